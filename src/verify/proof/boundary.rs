//! Where a proof's points and lines lie with respect to the part.
//!
//! This uses the validator's index. The search that made the proof used another, so a fault in either shows.

use super::work_limit::charge;
use crate::geometry::{BoundaryTree, ObbTree, OrientedBox, Point, Segment, Shape};
use crate::work::Meter;

/// The work to intersect a line with one segment.
const INTERSECTION_WORK: usize = 100;

pub struct Boundary {
    tree: ObbTree,
    /// What comes this near to the boundary meets it.
    epsilon: f64,
}

impl Boundary {
    pub fn new(shape: &Shape, epsilon: f64) -> Self {
        Self { tree: BoundaryTree::new(shape.contours()).tree, epsilon }
    }

    /// Whether the point is in the material. One on the boundary may go either way.
    pub fn encloses(&self, point: Point) -> bool {
        self.tree.encloses(point)
    }

    pub fn strictly_encloses(&self, point: Point) -> bool {
        self.encloses(point) && !self.tree.is_within(point, self.epsilon)
    }

    /// Whether the line passes from the material to the outside anywhere.
    pub fn is_left_by(&self, line: &Segment) -> bool {
        let stops = self.tree.stops_along(line, self.epsilon);
        let middles = stops.windows(2).map(|pair| line.point_at(pair[0].midpoint(pair[1])));
        let mut from_entry =
            middles.skip_while(|&middle| !self.encloses(middle) || self.tree.is_within(middle, self.epsilon));
        from_entry.any(|middle| !self.encloses(middle) && !self.tree.is_within(middle, self.epsilon))
    }

    /// A place where one of the lines meets the boundary.
    pub fn contact(&self, mut lines: impl Iterator<Item = Segment>, work: &Meter) -> Result<Option<Point>, String> {
        lines.find_map(|line| self.contact_of(&line, work)).transpose()
    }

    /// The search ends at a contact, or with an error when the work runs out.
    fn contact_of(&self, line: &Segment, work: &Meter) -> Option<Result<Point, String>> {
        let area = OrientedBox::around(line).grown(self.epsilon);
        self.tree.find(&area, |_, edge| match charge(work, INTERSECTION_WORK) {
            Ok(()) => line.intersections(edge, self.epsilon).first().copied().map(Ok),
            Err(cause) => Some(Err(cause)),
        })
    }
}
