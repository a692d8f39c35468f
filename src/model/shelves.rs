//! Room beside a drawing, for copies and for the parts of other drawings.

use crate::geometry::{Bounds, Point};

/// The gap between two things is this share of the larger side of the largest,
const GAP_SHARE: f64 = 0.05;
/// and at least so many millimetres, since moves are whole ones.
const LEAST_GAP: f64 = 2.0;
/// The whole is about so many times as wide as high, like a screen or a page.
const ASPECT: f64 = 2.0;

/// The move for each of `boxes` that lays them in rows, to the right of `taken` and below it.
///
/// Each box stays `border` further from the next on all sides. Moves are whole millimetres, which keeps round numbers.
pub fn moves_beside(taken: Bounds, boxes: &[Bounds], border: f64) -> Vec<Point> {
    let largest = boxes.iter().map(|bounds| bounds.size().x.max(bounds.size().y)).fold(0.0, f64::max);
    let gap = (GAP_SHARE * largest).max(LEAST_GAP) + 2.0 * border;
    let area: f64 = boxes.iter().chain([&taken]).map(|bounds| (bounds.size().x + gap) * (bounds.size().y + gap)).sum();
    let right = taken.min.x + (ASPECT * area).sqrt().max(taken.size().x);

    let mut corner = Point::new(taken.max.x + gap, taken.max.y);
    let mut bottom = taken.min.y;
    let mut moves = Vec::with_capacity(boxes.len());
    for bounds in boxes {
        if corner.x + bounds.size().x / 2.0 > right {
            corner = Point::new(taken.min.x, bottom - gap);
        }
        // Adding zero turns a negative zero into a plain one.
        moves.push(Point::new((corner.x - bounds.min.x).round() + 0.0, (corner.y - bounds.max.y).round() + 0.0));
        bottom = bottom.min(corner.y - bounds.size().y);
        corner.x += bounds.size().x + gap;
    }
    moves
}
