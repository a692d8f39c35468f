//! Proofs from the size of the whole part.

use super::piece_limits::PieceLimits;
use super::turning::{fits_nowhere, furthest};
use crate::geometry::{Point, Shape, half_turn};

/// Turning the stock around an outline makes as many stops as visit so many segments, within these limits.
const MOST_VISITS: usize = 200_000_000;
const LEAST_STOPS: usize = 8;
const MOST_STOPS: usize = 10_000;

/// The part fits the stock at no permitted grain.
pub fn oversize(shape: &Shape, limits: &PieceLimits, fewer: usize) -> Result<(), String> {
    if fewer > 1 {
        return Err("a part that does not fit in one piece may still fit in two".to_owned());
    }
    let stops = (MOST_VISITS / shape.outer.len().max(1)).clamp(LEAST_STOPS, MOST_STOPS);
    let extreme = |direction| furthest(shape.outer.segments(), direction);
    fits_nowhere(extreme, limits.grain, limits.stock, stops)
        .map_err(|grain| format!("the part may fit in one piece at a grain of {:.2} degrees", half_turn(grain)))
}

/// The pieces have too little area between them.
pub fn area(shape: &Shape, limits: &PieceLimits, fewer: usize) -> Result<(), String> {
    let area = shape.area();
    let each = limits.stock.width * longest_piece(shape, limits);
    if area > fewer as f64 * each {
        return Ok(());
    }
    Err(format!("{fewer} pieces of up to {each:.0} mm2 can have the part's area of {area:.0} mm2"))
}

/// The part is connected, so the pieces' shadows on a line leave no gap in its own.
pub fn extent(shape: &Shape, limits: &PieceLimits, direction: f64, fewer: usize) -> Result<(), String> {
    let line = Point::at_angle(direction);
    let width = limits.stock.width;
    let length = longest_piece(shape, limits);
    let shadow = |grain: f64| {
        let along = Point::at_angle(grain);
        length * along.dot(line).abs() + width * along.cross(line).abs()
    };
    // The shadow is longest at the end of a range, or where a diagonal of the stock lies along the line.
    let tilt = width.atan2(length).to_degrees();
    let diagonals = [direction - tilt, direction + tilt].into_iter().filter(|&grain| limits.grain.contains(grain));
    let range_ends = limits.grain.ranges().iter().flat_map(|range| [range.low, range.high]);
    let each = range_ends.chain(diagonals).map(shadow).fold(0.0, f64::max);
    let extent = shape.span(line).size() + 2.0 * limits.trim;
    if extent > fewer as f64 * each {
        return Ok(());
    }
    Err(format!("{fewer} pieces of up to {each:.3} mm can span the part's {extent:.3} mm at {direction} degrees"))
}

/// No piece is longer than the stock or than the diagonal of the box around the part and its trim.
pub fn longest_piece(shape: &Shape, limits: &PieceLimits) -> f64 {
    shape.bounds().grown(limits.trim).size().length().min(limits.stock.max_length())
}
