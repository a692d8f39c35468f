//! The room that a piece needs beyond its seams.

use crate::geometry::Point;
use crate::model::{Joint, Rules};

/// What finishing adds beyond a seam, in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SeamRoom {
    /// On both pieces: the allowance, or half a scarf.
    pub allowance: f64,
    /// On one of them.
    pub tongue: f64,
}

impl SeamRoom {
    pub fn of(rules: &Rules) -> Self {
        Self { allowance: rules.overhang(), tongue: rules.tongue() }
    }

    /// Whether pieces end at their seams.
    pub fn is_zero(self) -> bool {
        self.most() == 0.0
    }

    /// The most that a piece grows beyond a seam.
    pub fn most(self) -> f64 {
        self.allowance + self.tongue
    }

    /// What a piece grows beyond a seam through which `outward` leaves it.
    pub fn towards(self, outward: Point) -> f64 {
        let has_tongue = outward.dot(Joint::TONGUE_SIDE) > 0.0;
        if has_tongue { self.most() } else { self.allowance }
    }
}
