//! Pieces as they are cut.

use super::mark::Mark;
use crate::geometry::{Circle, Path, Shape, Transform};

/// What is added to pieces without changing the plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Finishing {
    /// Ids, a grain arrow and neighbours' ids on each piece.
    pub labels: bool,
    /// A router's cutter, for dog-bones in the inner corners of joints.
    pub tool_diameter: Option<f64>,
    /// Tongues stay on the side where the plan counted them wherever they can, since a layout has left room only there.
    pub keeps_tongue_side: bool,
}

impl Default for Finishing {
    fn default() -> Self {
        Self { labels: true, tool_diameter: None, keeps_tongue_side: false }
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
    /// Where the last mark is a grain arrow, the free circle within which it may turn.
    pub(crate) arrow: Option<Circle>,
    /// For a loose key, the ids of the two pieces that it holds together.
    pub(crate) joins: Option<[String; 2]>,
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
        if let (Some(Circle { center, .. }), Some(arrow)) = (self.arrow, marks.last_mut()) {
            let turn = Transform::translation(-center).then(Transform::rotation(grain - self.grain));
            *arrow = arrow.transformed(&turn.then(Transform::translation(center)));
        }
        marks
    }
}

/// A plan's pieces, ready to be laid out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Finished {
    /// In the plan's order, and then any loose keys, part by part.
    pub pieces: Vec<FinishedPiece>,
    /// Each seam once, with its tongues but without clearance, allowance or kerf.
    pub seams: Vec<Path>,
    pub warnings: Vec<crate::error::Warning>,
}
