//! The free space on a sheet as its largest rectangles, which may overlap.
//!
//! These are the *maximal rectangles* of Jylänki, *A Thousand Ways to Pack the Bin* (2010).

use super::slabs::walls;
use crate::geometry::{Bounds, Point};
use crate::model::StockKind;

/// A roll's room ends after so many millimetres, which is beyond any job.
const ENDLESS: f64 = 1e12;
/// Boxes that overlap by less than this many millimetres only touch.
const TOUCH: f64 = 1e-7;

/// Rectangles in the sheet's frame, none inside another.
#[derive(Clone, Debug)]
pub struct Rooms {
    pub list: Vec<Bounds>,
    /// Those that are narrower or shorter than this are forgotten.
    least: f64,
}

impl Rooms {
    /// Those of a whole sheet, `margin` away from its edges and holes. Sloping edges get steps of about `least` / 2.
    pub fn of(kind: &StockKind, margin: f64, least: f64) -> Self {
        Self::within(kind, kind.page(ENDLESS), margin, least)
    }

    /// The same, for a stretch of it.
    pub fn within(kind: &StockKind, page: Bounds, margin: f64, least: f64) -> Self {
        let mut rooms = Self { list: vec![page.grown(-margin)], least };
        rooms.list.retain(|room| is_roomy(*room, least));
        for wall in walls(kind) {
            for step in wall.boxes(least / 2.0) {
                rooms.take(step.grown(margin));
            }
        }
        rooms
    }

    /// Takes a box out of the free space.
    pub fn take(&mut self, taken: Bounds) {
        let mut fresh: Vec<Bounds> = Vec::new();
        self.list.retain(|&room| {
            let is_hit = room.meets(taken.grown(-TOUCH));
            if is_hit {
                fresh.extend(beside(room, taken).into_iter().filter(|side| is_roomy(*side, self.least)));
            }
            !is_hit
        });
        // A room that was not hit was maximal, and so lies in no new one. The larger new ones go first.
        fresh.sort_by(|a, b| Self::area(*b).total_cmp(&Self::area(*a)));
        for room in fresh {
            let holds = |other: &Bounds| [room.min, room.max].iter().all(|end| other.grown(TOUCH).contains(*end));
            if !self.list.iter().any(holds) {
                self.list.push(room);
            }
        }
    }

    /// Forgets all but so many of the largest, and puts those first.
    pub fn keep_largest(&mut self, count: usize) {
        self.list.sort_by(|a, b| Self::area(*b).total_cmp(&Self::area(*a)));
        self.list.truncate(count);
    }

    /// Keeps, from the largest on, those rooms that add at least this much area to the ones before.
    pub fn keep_adding(&mut self, least_area: f64) {
        self.keep_largest(usize::MAX);
        let mut kept: Vec<Bounds> = Vec::new();
        for &room in &self.list {
            let mut uncovered = vec![room];
            for &other in &kept {
                uncovered = uncovered.into_iter().flat_map(|part| without(part, other)).collect();
            }
            if uncovered.into_iter().map(Self::area).sum::<f64>() >= least_area {
                kept.push(room);
            }
        }
        self.list = kept;
    }

    /// Of one room; 0 for one that is empty.
    pub fn area(room: Bounds) -> f64 {
        room.size().x.max(0.0) * room.size().y.max(0.0)
    }
}

fn is_roomy(room: Bounds, least: f64) -> bool {
    room.size().x.min(room.size().y) >= least - TOUCH
}

/// What is left of a room on each side of a box.
fn beside(room: Bounds, taken: Bounds) -> [Bounds; 4] {
    [
        Bounds { max: Point::new(taken.min.x, room.max.y), ..room },
        Bounds { min: Point::new(taken.max.x, room.min.y), ..room },
        Bounds { max: Point::new(room.max.x, taken.min.y), ..room },
        Bounds { min: Point::new(room.min.x, taken.max.y), ..room },
    ]
}

/// The same as boxes that do not overlap.
fn without(room: Bounds, taken: Bounds) -> Vec<Bounds> {
    if !room.meets(taken.grown(-TOUCH)) {
        return vec![room];
    }
    let [left, right, ..] = beside(room, taken);
    let between = Bounds {
        min: Point::new(room.min.x.max(taken.min.x), room.min.y),
        max: Point::new(room.max.x.min(taken.max.x), room.max.y),
    };
    let [.., below, above] = beside(between, taken);
    [left, right, below, above].into_iter().filter(|side| Rooms::area(*side) > 0.0).collect()
}
