//! A captioned drawing, and the paper that it may take.

use crate::export::paper::figure::Figure;
use crate::geometry::Point;

/// The columns that panels are set in.
pub const COLUMNS: usize = 4;

/// Millimetres between two panels, and above each for its caption.
const GAP: f64 = 5.0;
const CAPTION: f64 = 12.0;

pub struct Panel {
    pub caption: String,
    pub note: String,
    pub columns: usize,
    pub figure: Figure,
}

/// The most paper that a figure takes.
#[derive(Clone, Copy)]
pub struct Rooms {
    /// What a page has below a heading.
    pub page: Point,
    /// The share of a page's height for drawings that can give some up, so that a page is saved.
    pub zoom: f64,
}

impl Rooms {
    /// Three rows of one column fill a page, and two rows of two.
    pub fn over(self, columns: usize) -> Point {
        let rows = match columns {
            1 => 3.0,
            COLUMNS => 1.0,
            _ => 2.0,
        };
        Point::new(self.page.x * columns as f64 / COLUMNS as f64 - GAP, self.page.y / rows - CAPTION)
    }

    /// The same for a drawing that can give up height. The small ones have none to spare.
    pub fn zoomed(self, columns: usize) -> Point {
        let room = self.over(columns);
        if columns == COLUMNS { Point::new(room.x, room.y * self.zoom) } else { room }
    }

    /// The fewest columns, from `least`, whose room is enough; or all.
    pub fn columns_for(self, least: usize, is_enough: impl Fn(Point) -> bool) -> usize {
        [1, 2].into_iter().find(|columns| *columns >= least && is_enough(self.over(*columns))).unwrap_or(COLUMNS)
    }
}
