//! What the searches for a deep bound work on.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::capacity::Capacity;
use super::material::Material;
use crate::geometry::Point;
use crate::model::{Rules, Search};
use crate::work::Meter;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub material: &'a Material<'a>,
    /// For each contour of the part, the outer one first, a ring that hugs it from inside the material.
    pub inner_rings: &'a [Vec<Point>],
    /// In the drawing's frame.
    pub rules: &'a Rules,
    pub capacity: &'a Capacity,
    /// The count of the best plan when the searches began. No bound can be higher, so they end there.
    pub goal: usize,
    /// The same count now, if plans are searched for meanwhile.
    pub best_count: &'a AtomicUsize,
    /// In units of about a nanosecond. All work weights in this folder are in that unit.
    pub work: &'a Meter,
    /// Who is told of progress.
    pub search: &'a Search,
}

impl Context<'_> {
    /// Whether a plan with no more pieces than `bound` is known.
    ///
    /// The answer may depend on the timing of threads, so it must do no more than end a search that can only be in vain.
    pub fn is_met(&self, bound: usize) -> bool {
        bound >= self.best_count.load(Ordering::Relaxed)
    }
}
