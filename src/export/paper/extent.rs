//! The paper that a figure's items really take.

use super::figure::{Figure, Item, Type};
use super::typeface;
use crate::geometry::{Bounds, Point};

/// The room around a figure for the width of its lines, in millimetres.
const BLEED: f64 = 0.5;

/// How far letters hang below their baseline, in sizes.
const DESCENT: f64 = 0.2;

/// The box around a line of text.
pub fn text_bounds(text: &str, at: Point, style: Type) -> Bounds {
    let along = style.direction();
    let up = -along.left();
    let width = typeface::width(text, style);
    let start = at - along * (width * style.anchor.share());
    let end = start + along * width;
    Bounds::EMPTY.with(start - up * (DESCENT * style.size)).with(end + up * (typeface::CAPITAL * style.size))
}

/// The boxes around all of a figure's text.
pub fn lettered(figure: &Figure) -> Vec<Bounds> {
    let around = |item: &Item| match item {
        Item::Text { text, at, style } => Some(text_bounds(text, *at, *style)),
        Item::Lines { .. } => None,
    };
    figure.items.iter().filter_map(around).collect()
}

/// The figure trimmed to its items, and made smaller if they overrun `room`.
pub fn fitted(figure: &Figure, room: Point) -> Figure {
    let mut bounds = Bounds::EMPTY;
    for item in &figure.items {
        bounds = match item {
            Item::Lines { paths, .. } => paths.iter().fold(bounds, |all, path| all.union(path.bounds())),
            Item::Text { text, at, style } => bounds.union(text_bounds(text, *at, *style)),
        };
    }
    if figure.items.is_empty() {
        return Figure::default();
    }
    let bounds = bounds.grown(BLEED);
    let size = bounds.size();
    let scale = (room.x / size.x).min(room.y / size.y).min(1.0);
    let mut fitted = Figure::new(size * scale);
    fitted.place_scaled(figure, -bounds.min * scale, scale);
    fitted
}
