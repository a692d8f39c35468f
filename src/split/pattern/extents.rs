//! Whether a part's pieces, once they are finished, will have places at which the pattern runs on.

use crate::geometry::{Border, Bounds, Point, Segment, SegmentIndex, Shape};
use crate::model::{Lattice, Part, PartPlan, Piece, Rules};

/// A seam whose angle to the grain has a smaller sine or cosine is square to it.
const SQUARE: f64 = 1e-9;
/// Where oblique seams meet, the mitre of their allowance is taken to run on by so many times its width.
const MITRE: f64 = 3.0;

/// One part at one grain. Its boxes lie along the grain (`x`) and across it, and err on the large side.
pub struct Matcher<'a> {
    pub part: &'a Part,
    /// In the drawing's frame.
    pub rules: &'a Rules,
    /// The unit vector along the grain.
    pub along: Point,
    /// The box of the part with its trim.
    pub bounds: Bounds,
    grain: f64,
    border: Option<Border>,
}

impl<'a> Matcher<'a> {
    pub fn new(plan: &'a PartPlan, rules: &'a Rules) -> Self {
        let part = &plan.part;
        let grain = plan.pieces[0].grain;
        let along = Point::at_angle(grain);
        let border = (rules.trim > 0.0).then(|| Border::new(&part.shape.outer, rules.trim, rules.slack().seam_gap));
        let bounds = turned_box(&part.shape, along).grown(rules.trim);
        Self { part, rules, along, bounds, grain, border: border.flatten() }
    }

    pub fn matches(&self, plan: &PartPlan, lattice: Lattice) -> bool {
        let stock = self.rules.usable_stock();
        let slack = self.rules.slack().fit;
        let cuts = SegmentIndex::new(plan.cuts.iter().map(|cut| cut.segment()));
        // Finishing keeps each piece within the stock's size, wherever in its box that leaves it.
        let boxes: Vec<Bounds> = plan.pieces.iter().map(|piece| self.finished_box(piece, &cuts)).collect();
        plan.pieces.iter().all(|piece| Point::at_angle(piece.grain - self.grain).y.abs() < SQUARE)
            && !lattice.phases(&boxes, stock, slack, 1).is_empty()
    }

    fn finished_box(&self, piece: &Piece, cuts: &SegmentIndex) -> Bounds {
        let trimmed = self.border.as_ref().map(|border| border.added_to(&piece.shape, cuts));
        let mut bounds = turned_box(trimmed.as_ref().map_or(&piece.shape, |trimmed| &trimmed.shape), self.along);
        let past_seam = self.rules.past_seam();
        if past_seam == 0.0 {
            return bounds;
        }
        let is_seam =
            |edge: &Segment| !edge.is_arc() && cuts.is_within(edge.point_at(0.5), self.rules.slack().seam_gap);
        let partings = trimmed.iter().flat_map(|trimmed| trimmed.partings.iter().copied());
        for seam in piece.shape.outer.segments().filter(is_seam).chain(partings) {
            let [from, to] = [seam.from, seam.to].map(|end| Point::new(self.along.dot(end), self.along.cross(end)));
            let heading = (to - from).unit();
            let is_square = heading.x.abs().min(heading.y.abs()) < SQUARE;
            let onwards = heading * if is_square { 0.0 } else { MITRE * past_seam };
            let outwards = -heading.left() * past_seam;
            bounds = bounds.with(from + outwards - onwards).with(to + outwards + onwards);
        }
        // Neither an allowance nor a tongue leaves the part.
        let Bounds { min, max } = self.bounds;
        Bounds {
            min: Point::new(bounds.min.x.max(min.x), bounds.min.y.max(min.y)),
            max: Point::new(bounds.max.x.min(max.x), bounds.max.y.min(max.y)),
        }
    }
}

fn turned_box(shape: &Shape, along: Point) -> Bounds {
    Bounds::from_spans(shape.span(along), shape.span(along.left()))
}
