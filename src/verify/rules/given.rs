//! The seams that the user drew, which the rules for guides, stagger and the least piece leave alone.

use super::rule::PartView;
use crate::geometry::{ObbTree, Path, Point, Segment};

pub struct Given {
    seams: ObbTree,
    gap: f64,
}

impl Given {
    pub fn of(part: &PartView) -> Self {
        let seams = part.plan.part.seams.iter().flat_map(Path::segments);
        Self { seams: ObbTree::new(seams.collect()), gap: part.tolerances.gap }
    }

    pub fn holds(&self, point: Point) -> bool {
        self.seams.is_within(point, self.gap)
    }

    /// Whether a stretch of seam, from one junction to the next at most, was drawn.
    pub fn is_drawn(&self, stretch: &Segment) -> bool {
        [0.25, 0.75].into_iter().all(|fraction| self.holds(stretch.point_at(fraction)))
    }

    /// Whether a drawn seam leaves `point` with this heading.
    pub fn leaves(&self, point: Point, heading: Point) -> bool {
        /// Far enough to be clear of a drawn seam that only passes the point, in times the gap.
        const STEP: f64 = 20.0;
        self.holds(point + heading * (STEP * self.gap))
    }

    /// The fractions of `cut` at which drawn seams begin, end or cross, in order, with 0 and 1.
    pub fn stops_along(&self, cut: &Segment) -> Vec<f64> {
        self.seams.stops_along(cut, self.gap)
    }
}
