//! Shapes as the data of SVG paths, with y up, so that the page needs to know no geometry to draw them.

use std::fmt::Write;

use graincut::{Contour, Mark, Point, Shape, Vertex};

/// Arcs are flattened this finely, in millimetres, where that serves only to frame a picture or to place a label.
pub const ROUGH: f64 = 0.5;

/// The least x and y, and the greatest.
pub type Frame = [f64; 4];

pub fn of_shape(shape: &Shape) -> String {
    of_contours([shape.outer()].into_iter().chain(shape.holes()))
}

pub fn of_contours<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> String {
    contours.into_iter().map(|contour| data(contour.vertices(), true)).collect()
}

pub fn of_marks(marks: impl IntoIterator<Item = Mark>) -> String {
    marks.into_iter().map(|mark| data(mark.vertices(), mark.is_closed())).collect()
}

/// The frame around some points; `None` if there are none.
pub fn frame(points: impl IntoIterator<Item = Point>) -> Option<Frame> {
    let frames = points.into_iter().map(|Point { x, y }| [x, y, x, y]);
    frames.reduce(|[left, bottom, right, top], [x, y, ..]| [left.min(x), bottom.min(y), right.max(x), top.max(y)])
}

fn data(vertices: &[Vertex], is_closed: bool) -> String {
    let Some(first) = vertices.first() else { return String::new() };
    let mut text = format!("M{} {}", rounded(first.point.x), rounded(first.point.y));
    let ends = vertices[1..].iter().chain(is_closed.then_some(first));
    for (from, to) in vertices.iter().zip(ends) {
        // Writing to a string cannot fail.
        write!(text, "{}{} {}", command(from, to.point), rounded(to.point.x), rounded(to.point.y)).ok();
    }
    text + if is_closed { "Z" } else { "" }
}

/// What stands before the end point of a segment.
fn command(from: &Vertex, to: Point) -> String {
    /// A flatter arc has a radius that a browser's single precision cannot hold.
    const LEAST_BULGE: f64 = 1e-4;
    let bulge = from.bulge.abs();
    if bulge < LEAST_BULGE {
        return "L".to_owned();
    }
    let chord = to - from.point;
    let radius = rounded(chord.x.hypot(chord.y) * (1.0 + bulge * bulge) / (4.0 * bulge));
    format!("A{radius} {radius} 0 {} {} ", u8::from(bulge > 1.0), u8::from(from.bulge > 0.0))
}

fn rounded(millimetres: f64) -> f64 {
    (millimetres * 1000.0).round() / 1000.0 + 0.0
}
