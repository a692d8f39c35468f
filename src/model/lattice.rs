//! A pattern's repeat, and the places on the stock at which a piece shows the same pattern.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::Stock;
use crate::geometry::{Bounds, Point};

/// Phases that differ by less than this many millimetres are tried once.
const SAME_PHASE: f64 = 1e-9;

/// How a pattern repeats on the stock, as it was given. A length of 0 is none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Repeat {
    pub along: f64,
    pub across: f64,
    pub is_half_drop: bool,
}

/// The moves on the stock that leave its pattern as it is. The stock's length runs along x.
///
/// A part's *phase* is the move from its own frame, turned to the grain, onto the stock. Its pattern runs on if each
/// piece is moved by the phase and a step of the lattice.
#[derive(Clone, Copy, Debug)]
pub struct Lattice {
    /// `None` where any move will do.
    pub along: Option<f64>,
    pub across: Option<f64>,
    pub is_half_drop: bool,
}

impl Lattice {
    /// The rows in which a piece lies within `width`, if its box is `placed` in row 0.
    pub fn rows(&self, placed: Bounds, width: f64, slack: f64) -> RangeInclusive<i64> {
        let Some(across) = self.across else { return 0..=0 };
        let first = ((-slack - placed.min.y) / across).ceil();
        let last = ((width + slack - placed.max.y) / across).floor();
        first as i64..=last as i64
    }

    /// The step from row 0 to `row`.
    pub fn step_to(&self, row: i64) -> Point {
        let is_dropped = self.is_half_drop && row % 2 != 0;
        let drop = if is_dropped { self.along.unwrap_or(0.0) / 2.0 } else { 0.0 };
        Point::new(drop, row as f64 * self.across.unwrap_or(0.0))
    }

    /// The first place from `least` on that is a whole number of repeats from `start`, or within `slack` before it.
    pub fn next_along(&self, start: f64, least: f64, slack: f64) -> f64 {
        self.along.map_or(least, |along| start + ((least - slack - start) / along).ceil() * along)
    }

    /// Whether a piece with this box has a place on the stock at this phase. It is taken to be no larger than the stock.
    pub fn has_place(&self, piece: Bounds, phase: Point, stock: Stock, slack: f64) -> bool {
        let placed = Bounds { min: piece.min + phase, max: piece.max + phase };
        // The rows are of two kinds at most.
        self.rows(placed, stock.width, slack).take(2).any(|row| {
            let start = self.next_along(placed.min.x + self.step_to(row).x, 0.0, slack);
            start + piece.size().x <= stock.max_length() + slack
        })
    }

    /// Up to `most` phases at which every one of the `pieces` has a place; none only if there is none.
    ///
    /// Any such phase can be lowered until a piece touches the stock's edge, and then moved back until one touches its
    /// end. So only those need trying. Those at the other edge are added for the choice.
    pub fn phases(&self, pieces: &[Bounds], stock: Stock, slack: f64, most: usize) -> Vec<Point> {
        // The largest pieces rule out a phase soonest.
        let mut pieces = pieces.to_vec();
        let share = |piece: &Bounds| piece.size().y / stock.width + piece.size().x / stock.max_length();
        pieces.sort_by(|first, second| share(second).total_cmp(&share(first)));

        let at_edges = pieces.iter().flat_map(|piece| [-piece.min.y, stock.width - piece.max.y]);
        let at_end = pieces.iter().flat_map(|piece| [0, 1].map(|row| self.step_to(row).x - piece.min.x));
        let alongs = distinct(at_end, self.along.filter(|_| !stock.is_roll()));
        let all_fit =
            |phase: Point, stock: Stock| pieces.iter().all(|piece| self.has_place(*piece, phase, stock, slack));
        let roll = Stock { length: None, ..stock };
        let acrosses = distinct(at_edges, self.across).into_iter().filter(|y| all_fit(Point::new(0.0, *y), roll));
        let phases = acrosses.flat_map(|y| alongs.iter().map(move |x| Point::new(*x, y)));
        phases.filter(|phase| all_fit(*phase, stock)).take(most).collect()
    }
}

/// One of the `values` for each remainder by `period`. With no period all are alike.
fn distinct(values: impl Iterator<Item = f64>, period: Option<f64>) -> Vec<f64> {
    let Some(period) = period else { return vec![0.0] };
    let mut seen = HashSet::new();
    values.filter(|value| seen.insert((value.rem_euclid(period) / SAME_PHASE).round() as i64)).collect()
}
