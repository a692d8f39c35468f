//! Bounds that take a few passes over the outline.

use super::capacity::{Capacity, pieces_for};
use super::fit::{Fit, fit};
use super::lower_bound::Bound;
use crate::geometry::{Contour, Point, Rounding, Shape, is_convex};
use crate::model::{Proof, Rules, Stock};
use crate::solve::cells::Cells;

/// The most directions along which the extent is measured. Each costs a pass over the outline.
const MOST_DIRECTIONS: usize = 8;
/// Where a fit is too near to decide, the count gives up one piece, and one more in so many, to get clear of the tie.
const PIECES_PER_RETREAT: usize = 100;

/// The best of the bounds from size, area, extent and convexity.
pub fn quick(shape: &Shape, rules: &Rules) -> Bound {
    let capacity = Capacity::new(shape, rules);
    let mut best = Bound::TRIVIAL;
    if is_convex(shape, Rounding::Counts) {
        best.raise(convex_count(&shape.outer, &capacity), || Proof::Convex);
    }
    for direction in directions(&capacity) {
        // The part is connected, so the pieces' shadows on a line leave no gap in its own.
        let extent = shape.span(Point::at_angle(direction)).size();
        best.raise(pieces_for(extent, capacity.greatest_extent(direction)), || Proof::Extent { direction });
    }
    best.raise(pieces_for(shape.area(), capacity.width() * capacity.length()), || Proof::Area);
    if let Some(count) = run_count(shape, rules, &capacity) {
        best.raise(count, || Proof::Run);
    }
    // This comes last because it costs the most passes and proves the least.
    if best.count == 1 && fit(&shape.outer, &capacity.grain, capacity.stock) == Fit::Nowhere {
        best.raise(2, || Proof::Oversize);
    }
    best
}

/// Across and along the middle of each range of grains, where a piece's extent is least.
fn directions(capacity: &Capacity) -> impl Iterator<Item = f64> {
    let ranges = capacity.grain.ranges().iter();
    ranges.flat_map(|range| [range.middle() + 90.0, range.middle()]).take(MOST_DIRECTIONS)
}

/// Where all cuts run along the only grain, a path that keeps going across it loses the allowance twice at each seam.
///
/// `None` where the rules are otherwise, or have no allowance.
fn run_count(shape: &Shape, rules: &Rules, capacity: &Capacity) -> Option<usize> {
    let grain = rules.grain.only()?;
    let cuts_follow_grain = rules.cut_directions().union(&rules.grain).only().is_some();
    let overlap = 2.0 * rules.overhang();
    if overlap == 0.0 || !cuts_follow_grain {
        return None;
    }
    let Some(cells) = Cells::new(shape, grain, capacity.slack.snap) else {
        log::debug!("bound: the part has no cells along {grain} degrees, so its longest run is not measured");
        return None;
    };
    Some(pieces_for(longest_run(&cells) - overlap, capacity.width() - overlap))
}

/// The extent of the longest path through the cells on which `x` only rises.
fn longest_run(cells: &Cells) -> f64 {
    // The portals come in order of `x`, so a cell's earliest start is final before it is handed on.
    let mut starts: Vec<f64> = cells.list.iter().map(|cell| cell.x.low).collect();
    for portal in &cells.portals {
        let [left, right] = portal.cells.map(|cell| cell as usize);
        starts[right] = starts[right].min(starts[left]);
    }
    let runs = cells.list.iter().zip(starts).map(|(cell, start)| cell.x.high - start);
    runs.fold(0.0, f64::max)
}

/// Theorem 1: a convex ring needs its least extent across a permitted grain over the width, whatever the cuts.
fn convex_count(ring: &Contour, capacity: &Capacity) -> usize {
    let count_at = |grain: f64| {
        let extent = ring.span(Point::at_angle(grain + 90.0)).size();
        pieces_for(extent, capacity.width())
    };
    // Any grain gives a count to start from. It falls until one piece fewer is too narrow at every grain.
    let mut count = count_at(capacity.grain.ranges()[0].low);
    while count > 1 {
        let fewer = count - 1;
        let side_by_side = Stock { width: fewer as f64 * capacity.width(), length: None };
        count = match fit(ring, &capacity.grain, side_by_side) {
            Fit::Nowhere => break,
            Fit::At(grain) => count_at(grain).min(fewer),
            Fit::Undecided => fewer - count / PIECES_PER_RETREAT,
        };
    }
    count
}
