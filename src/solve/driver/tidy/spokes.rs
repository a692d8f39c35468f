//! Radial cuts at even angles, for rings, discs and wheels.

use crate::geometry::{Point, Segment, Shape, Span, box_center};

/// A part is round if its extents in all directions differ by less than this share.
const ROUNDNESS: f64 = 0.15;
/// The extents are measured in steps of this many degrees.
const EXTENT_STEP: usize = 15;
/// The spokes are tried in this many positions between one and the next, to miss holes and marks.
const PHASES: usize = 12;

/// Sets of `count` spokes, of which the first has one square to `axis`. There are none unless the shape is round.
pub fn spokes(shape: &Shape, axis: f64, count: usize) -> Vec<Vec<Segment>> {
    let extent = |degrees: usize| shape.span(Point::at_angle(degrees as f64)).size();
    let extents = (0..180).step_by(EXTENT_STEP).map(extent).fold(Span::EMPTY, Span::with);
    if extents.size() > ROUNDNESS * extents.high {
        return Vec::new();
    }
    let center = box_center(&shape.outer, Point::at_angle(axis));
    let pitch = 360.0 / count as f64;
    let set = |phase: usize| {
        let first = axis + 90.0 + pitch * phase as f64 / PHASES as f64;
        let spoke = |number: usize| Point::at_angle(first + pitch * number as f64) * extents.high;
        (0..count).map(|number| Segment::line(center, center + spoke(number))).collect()
    };
    (0..PHASES).map(set).collect()
}
