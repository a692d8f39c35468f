//! A hem or wall trim outside the outline.

use super::seams::Seams;
use crate::geometry::{Border, Bordered, Path, Point, RingIndex, Segment, SegmentIndex, Shape};
use crate::model::{PartPlan, Rules};

/// A piece's edge is on the outline within this many epsilons.
const ON_OUTLINE_EPSILONS: f64 = 4.0;
/// The pieces' fold lines may fall short of the outline's length by this share of it.
const LENGTH_ROUNDING: f64 = 1e-3;
/// A fold line that lies deeper than this many widths in the trim is in a closed slot. A notch of 39 degrees just passes.
const SLOT_DEPTH: f64 = 3.0;

/// The trim of one part.
pub struct Trim {
    border: Border,
    cuts: SegmentIndex,
    width: f64,
    /// For each piece, without its joints.
    pub pieces: Vec<Bordered>,
}

impl Trim {
    /// `None` if the outline cannot be offset, or if the pieces do not follow it closely enough to be given their share.
    pub fn of(split: &PartPlan, seams: &Seams, rules: &Rules) -> Option<Self> {
        let outline = &split.part.shape.outer;
        let border = Border::new(outline, rules.trim, ON_OUTLINE_EPSILONS * seams.epsilon)?;
        let cuts = SegmentIndex::new(split.cuts.iter().map(|cut| cut.segment()));
        let pieces: Vec<Bordered> = seams.shapes.iter().map(|shape| border.added_to(shape, &cuts)).collect();
        let folds = pieces.iter().flat_map(|piece| &piece.runs).flat_map(Path::segments);
        let fold_length: f64 = folds.map(|fold| fold.length()).sum();
        let is_whole = fold_length >= outline.length() * (1.0 - LENGTH_ROUNDING);
        is_whole.then_some(Self { border, cuts, width: rules.trim, pieces })
    }

    /// The whole part with its trim.
    pub fn around(&self, part: &Shape) -> Shape {
        self.border.around(&part.holes)
    }

    /// A piece that has its joints already, with its trim.
    pub fn added_to(&self, jointed: &Shape) -> Shape {
        self.border.added_to(jointed, &self.cuts).shape
    }

    /// The fold line, and at each corner the line to sew a mitre along or to clip. They may stand out of the piece.
    pub fn marks(&self, piece: usize) -> Vec<Path> {
        let mut marks = self.pieces[piece].runs.clone();
        for run in &self.pieces[piece].runs {
            let edges: Vec<Segment> = run.segments().collect();
            let following = edges.iter().skip(1).chain(edges.first().filter(|_| run.closed));
            marks.extend(edges.iter().zip(following).filter_map(|(before, after)| self.corner_mark(before, after)));
        }
        marks
    }

    /// A place where the trim has filled a slot that is too narrow for it, or would keep `interlocking` pieces apart.
    pub fn filled_slot(&self, piece: usize, interlocking: bool) -> Option<Point> {
        let Bordered { shape, runs, overlap, .. } = &self.pieces[piece];
        if interlocking && overlap.is_some() {
            return *overlap;
        }
        let boundary = RingIndex::new([&shape.outer]);
        let bays = RingIndex::new(&shape.holes);
        let depth = SLOT_DEPTH * self.width;
        let mut corners = runs.iter().flat_map(Path::segments).flat_map(|edge| [edge.from, edge.point_at(0.5)]);
        corners.find(|&corner| !boundary.is_within(corner, depth) && !bays.is_within(corner, depth))
    }

    /// `None` where the outline turns too little for the fold to need help, or turns right back.
    fn corner_mark(&self, before: &Segment, after: &Segment) -> Option<Path> {
        /// In degrees.
        const CORNERS: std::ops::Range<f64> = 40.0..140.0;
        let arriving = before.tangent_at(1.0);
        let leaving = after.tangent_at(0.0);
        let turn = arriving.cross(leaving).atan2(arriving.dot(leaving));
        if !CORNERS.contains(&turn.abs().to_degrees()) {
            return None;
        }
        let corner = after.from;
        let along = (arriving + leaving).unit();
        if turn > 0.0 {
            let half = along * (self.width / (turn / 2.0).sin());
            return Some(Path::polyline([corner - half, corner + half]));
        }
        Some(Path::polyline([corner, corner - along.left() * (self.width / (turn / 2.0).cos())]))
    }
}
