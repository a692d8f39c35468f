//! Bounds that have to be searched for.

use std::sync::atomic::AtomicUsize;

use super::capacity::Capacity;
use super::context::Context;
use super::lower_bound::Bound;
use super::material::{Material, Side};
use super::{lattice, subpolygon, witness};
use crate::geometry::{Contour, Point, Segment, Shape};
use crate::model::{Rules, Search};
use crate::work::Meter;

/// Proofs follow the boundary within this share of the stock's shorter side. Less decides nearer ties, more slowly.
const TOLERANCE_SHARE: f64 = 1e-4;
/// A ring with more points than this is followed less closely, by this factor at a time.
const MOST_RING_POINTS: usize = 2000;
const COARSENING: f64 = 4.0;
/// The work to prepare one segment, with room left to search. An outline that would cost more keeps its quick bound.
const SEGMENT_WORK: u64 = 10_000;

/// What the searches have found.
pub struct Findings {
    pub bound: Bound,
    /// Guillotine cuts that make only as many pieces, which fit. They have been held against no other rule.
    pub cuts: Option<Vec<Segment>>,
}

/// Raises `known` towards `goal`, the count of the best plan, as far as the effort allows. Another thread may lower
/// `best_count` from there.
pub fn deep(
    shape: &Shape,
    rules: &Rules,
    goal: usize,
    best_count: &AtomicUsize,
    known: Bound,
    search: &Search,
) -> Findings {
    let work = Meter::new(search.effort.allotment().bound_work).with_stop(&search.stop);
    if known.count >= goal || work.should_stop() {
        return Findings { bound: known, cuts: None };
    }
    let segments: usize = shape.contours().map(Contour::len).sum();
    if segments as u64 > work.limit() / SEGMENT_WORK {
        log::debug!("bound: {segments} segments are too many to search at this effort");
        return Findings { bound: known, cuts: None };
    }

    let capacity = Capacity::new(shape, rules);
    let material = Material::new(shape, &capacity, &work);
    let inner_rings: Vec<_> =
        shape.contours().map(|contour| inner_ring(&material, contour, capacity.short_side())).collect();
    if work.should_stop() {
        log::debug!("bound: stopped while following the outline");
        return Findings { bound: known, cuts: None };
    }

    let context = Context {
        material: &material,
        inner_rings: &inner_rings,
        rules,
        capacity: &capacity,
        goal,
        best_count,
        work: &work,
        search,
    };
    let mut best = known;
    // Subpolygons go first: they take a small share of the work, and their proofs are short.
    subpolygon::raise(&mut best, context);
    log::debug!("bound: at least {} after the search for a subpolygon", best.count);
    lattice::raise(&mut best, context);
    let cuts = witness::raise(&mut best, context);
    Findings { bound: best, cuts }
}

/// A ring just inside the material that follows `contour` as closely as the limit on its points allows.
fn inner_ring(material: &Material, contour: &Contour, short_side: f64) -> Vec<Point> {
    let mut tolerance = TOLERANCE_SHARE * short_side;
    let mut ring = material.hug(contour, Side::Inside, tolerance);
    loop {
        material.simplify(&mut ring, tolerance, tolerance);
        tolerance *= COARSENING;
        let needs_coarsening = ring.len() > MOST_RING_POINTS && tolerance < short_side;
        if !needs_coarsening {
            return ring;
        }
    }
}
