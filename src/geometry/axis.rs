//! The direction that a shape's edges are square to.

use super::{Directions, Hull, Point, Segment, Shape};

/// Edges within this many degrees of each other count as one direction: more than a file's rounding, less than a slant.
const SAME_DIRECTION: f64 = 0.05;
/// Edges set the axis if they make up this share of the outline. Fewer are the chords of a curve.
const LEAST_SHARE: f64 = 0.15;
/// Lengths and widths that differ by less than this share are equal, and the drawing's own axes break the tie.
const TIE: f64 = 1e-3;
/// A shape without main edges keeps the drawing's axes unless a box at another angle is smaller by this share.
const WORTH_TURNING: f64 = 0.02;
/// The axis is rounded to so many parts of a degree, so that a level edge gives exactly 0.
const STEPS_IN_DEGREE: f64 = 1e9;
/// Arcs are flattened within this share of the shape's size.
const FLATNESS: f64 = 1e-4;

/// A straight edge, with its direction modulo 90 degrees.
#[derive(Clone, Copy)]
struct Edge {
    angle: f64,
    length: f64,
}

/// The direction, in `-45..45` degrees, along and across which most of the outline's straight edges run.
///
/// A shape that has no such edges, such as an ellipse, takes its long axis, and a round one takes 0. Holes do not count.
pub fn main_axis(shape: &Shape) -> f64 {
    common_axis(&[shape])
}

/// The [`main_axis`] of several shapes together. Without main edges, the largest shape decides.
pub fn common_axis(shapes: &[&Shape]) -> f64 {
    let largest = || shapes.iter().max_by(|first, second| first.area().total_cmp(&second.area()));
    axis_of_edges(shapes).unwrap_or_else(|| largest().map_or(0.0, |shape| long_axis(shape)))
}

/// The angle modulo 90 degrees, in `-45..45`.
fn quarter_turn(degrees: f64) -> f64 {
    let rounded = (degrees * STEPS_IN_DEGREE).round() / STEPS_IN_DEGREE;
    rounded - 90.0 * (rounded / 90.0 + 0.5).floor() + 0.0
}

fn axis_of_edges(shapes: &[&Shape]) -> Option<f64> {
    let segments = || shapes.iter().flat_map(|shape| shape.outer.segments());
    let edge = |line: Segment| Edge { angle: quarter_turn(line.chord().angle()), length: line.length() };
    let mut edges: Vec<Edge> = segments().filter(|segment| !segment.is_arc()).map(edge).collect();
    edges.sort_by(|first, second| first.angle.total_cmp(&second.angle));
    let count = edges.len();
    // A second lap lets a bundle of directions run on past 45 degrees.
    edges.extend_from_within(..);
    for edge in &mut edges[count..] {
        edge.angle += 90.0;
    }

    let mut best = 0..0;
    let mut most = 0.0;
    let mut end = 0;
    let mut length = 0.0;
    for start in 0..count {
        while end < start + count && edges[end].angle <= edges[start].angle + SAME_DIRECTION {
            length += edges[end].length;
            end += 1;
        }
        let is_nearer_level = edges[start].angle.abs() < edges[best.start].angle.abs() - SAME_DIRECTION;
        let needed = if is_nearer_level { most * (1.0 - TIE) } else { most * (1.0 + TIE) };
        if length > needed {
            best = start..end;
            most = length;
        }
        length -= edges[start].length;
    }
    // The longest edge has the most exact direction.
    let longest = edges[best].iter().max_by(|first, second| first.length.total_cmp(&second.length))?;
    let perimeter: f64 = segments().map(|segment| segment.length()).sum();
    (most >= LEAST_SHARE * perimeter).then(|| quarter_turn(longest.angle))
}

/// The direction across which the shape is narrowest, unless the drawing's axes box it about as well.
fn long_axis(shape: &Shape) -> f64 {
    let tolerance = FLATNESS * shape.bounds().size().length();
    let points: Vec<Point> = shape.outer.segments().flat_map(|segment| segment.flattened(tolerance)).collect();
    let hull = Hull::around(points);
    if hull.corners.len() < 3 {
        return 0.0;
    }
    let (angle, _) = hull.narrowest(&Directions::any());
    let box_area = |angle: f64| hull.width(angle) * hull.width(angle + 90.0);
    if box_area(angle) < (1.0 - WORTH_TURNING) * box_area(0.0) { quarter_turn(angle) } else { 0.0 }
}
