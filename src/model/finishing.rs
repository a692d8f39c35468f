//! Pieces as they are cut.

use super::artwork::{Artwork, Engraving, Figure};
use super::layer::Layer;
use super::mark::Mark;
use crate::geometry::{Circle, Path, Shape, Transform};

/// Where ids, grain arrows and neighbours' ids are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LabelPlace {
    /// On each piece, in its cut file.
    #[default]
    Face,
    /// Only the id, in the waste beside each piece.
    Waste,
    /// On each piece, in a mirrored file for the back of the stock.
    Back,
}

/// What is added to pieces without changing the plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Finishing {
    /// Ids, a grain arrow and neighbours' ids on each piece.
    pub labels: bool,
    pub label_place: LabelPlace,
    /// A router's cutter, for dog-bones in the inner corners of joints.
    pub tool_diameter: Option<f64>,
}

impl Default for Finishing {
    fn default() -> Self {
        Self { labels: true, label_place: LabelPlace::default(), tool_diameter: None }
    }
}

/// A piece as the machine cuts it, still in the drawing's frame.
#[derive(Clone, Debug, PartialEq)]
pub struct FinishedPiece {
    pub(crate) part: usize,
    pub(crate) id: String,
    pub(crate) grain: f64,
    pub(crate) shape: Shape,
    pub(crate) marks: Vec<Path>,
    /// Where the last mark, or else the last line for the back, is a grain arrow, the free circle within which it may turn.
    pub(crate) arrow: Option<Circle>,
    /// For a loose key, the ids of the two pieces that it holds together.
    pub(crate) joins: Option<[String; 2]>,
    pub(crate) artwork: Artwork,
}

impl FinishedPiece {
    /// The index of its part in [`Plan::parts`](crate::Plan::parts).
    pub fn part(&self) -> usize {
        self.part
    }

    /// For a loose key, which is no piece of the plan, the ids of the two pieces that it holds together.
    pub fn joins(&self) -> Option<[&str; 2]> {
        self.joins.as_ref().map(|ids| ids.each_ref().map(String::as_str))
    }

    /// Whether it is a loose key, whose grain must run along its length whatever the rules permit.
    pub(crate) fn is_key(&self) -> bool {
        self.joins.is_some()
    }

    /// The id of the plan's piece, such as `1A`, or of a key, such as `1K3`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The piece's grain in `0..360` degrees: of its two senses, the one nearer to the part's grain line.
    pub fn grain(&self) -> f64 {
        self.grain
    }

    /// The outline and holes with joints, allowance, trim, dog-bones and kerf.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The shapes that are cut out of a tile, with the overlap and kerf. [`Self::shape`] is then only the room that it takes.
    pub fn content(&self) -> &[Figure] {
        &self.artwork.figures
    }

    /// Labels, seam lines and the drawing's own marks.
    pub fn marks(&self) -> Vec<Mark> {
        self.marks.iter().map(|path| Mark { path: path.clone() }).collect()
    }

    /// The marks with the arrow turned to point along `grain`, which is what a cut file shows for
    /// [`Placement::grain`](crate::Placement::grain).
    pub fn marks_along(&self, grain: f64) -> Vec<Mark> {
        self.marks_at(grain).into_iter().map(|path| Mark { path }).collect()
    }

    /// [`Self::marks_along`] as bare paths.
    pub(crate) fn marks_at(&self, grain: f64) -> Vec<Path> {
        let mut marks = self.marks.clone();
        if let Some(arrow) = marks.last_mut().filter(|_| self.last_on_back().is_none()) {
            self.turn_arrow(arrow, grain);
        }
        marks
    }

    /// The artwork's lines, with an arrow on the back turned to point along `grain`.
    pub(crate) fn lines_at(&self, grain: f64) -> Vec<(Layer, Path)> {
        let mut lines = self.artwork.lines.clone();
        if let Some(index) = self.last_on_back() {
            self.turn_arrow(&mut lines[index].1, grain);
        }
        lines
    }

    fn last_on_back(&self) -> Option<usize> {
        self.artwork.lines.iter().rposition(|(layer, _)| *layer == Layer::Back)
    }

    fn turn_arrow(&self, arrow: &mut Path, grain: f64) {
        if let Some(Circle { center, .. }) = self.arrow {
            let turn = Transform::translation(-center).then(Transform::rotation(grain - self.grain));
            *arrow = arrow.transformed(&turn.then(Transform::translation(center)));
        }
    }
}

/// A plan's pieces, ready to be laid out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Finished {
    /// In the plan's order, and then any loose keys, part by part.
    pub pieces: Vec<FinishedPiece>,
    /// Each seam once, with its tongues but without clearance, allowance or kerf.
    pub seams: Vec<Path>,
    /// The layers of engraving, without their paths.
    pub engravings: Vec<Engraving>,
    /// A tiled picture in one piece, with its kerf.
    pub whole: Artwork,
    pub warnings: Vec<crate::error::Warning>,
}
