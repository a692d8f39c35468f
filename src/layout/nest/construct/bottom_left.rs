//! Bottom-left fill: one item after another goes as far back along the strip as it fits, in a gap if there is one.
//!
//! An item scans rows across the strip. In each row it jumps past whatever it overlaps until it is free, much as in
//! Burke, Hellier, Kendall and Whitwell, *A new bottom-left-fill heuristic algorithm for the two-dimensional irregular
//! packing problem* (2006). Here only a sample of rows is scanned, and a slide closes the gap that this leaves.

use fastrand::Rng;

use super::slide::{FINEST_STEP, Gravity, slide};
use crate::geometry::Point;
use crate::layout::item::Item;
use crate::layout::nest::collision::Scene;
use crate::layout::packing::Position;
use crate::model::Search;

/// So few items take a moment and save much stock, so they are placed even when the search has been stopped.
pub const ALWAYS_FILLED: usize = 100;
/// The most rows that an item scans in each orientation. More find smaller gaps.
const MOST_ROWS: usize = 48;
/// An item scans this many rows, in one orientation each, even when its share of the work is spent.
const FEWEST_ROWS: usize = 4;
/// One row in this many lies on top of a recent item.
const STACKING_PERIOD: usize = 3;
/// How many of the latest items count as recent.
const RECENT_ITEMS: usize = 48;
/// A position must end sooner than the best by this share of the strip's width, so that a tie costs no slide.
const LEAST_GAIN: f64 = 1e-9;
/// The finest step of a slide in a rough fill, which only has to tell good orders from bad.
const ROUGH_STEP: f64 = 1e-3;

/// One step of a fill: which item comes next, and how it is placed.
#[derive(Clone, Copy, PartialEq)]
pub struct Insertion {
    pub item: usize,
    /// `None` tries every orientation.
    pub orientation: Option<usize>,
    pub gravity: Gravity,
}

/// The plain order: the bulkiest item first, each in its best orientation.
pub fn largest_first(scene: &Scene) -> Vec<Insertion> {
    // A long item is harder to place late than a compact one of the same area.
    let bulk = |item: usize| f64::from(scene.scale(item)) * scene.size(item, 0).length();
    let mut items: Vec<usize> = (0..scene.item_count()).collect();
    items.sort_by(|&a, &b| bulk(b).total_cmp(&bulk(a)));
    items.into_iter().map(|item| Insertion { item, orientation: None, gravity: Gravity::Bottom }).collect()
}

/// How a fill is made.
pub struct Fill<'a> {
    items: &'a [Item<'a>],
    /// For all items.
    work: u64,
    finest_step: f64,
    search: &'a Search,
}

impl<'a> Fill<'a> {
    /// With about `work` in all.
    pub fn careful(items: &'a [Item<'a>], work: u64, search: &'a Search) -> Self {
        Self { items, work, finest_step: FINEST_STEP, search }
    }

    /// On the fewest rows, since many rough trials gain more than a few careful ones.
    pub fn rough(items: &'a [Item<'a>], search: &'a Search) -> Self {
        Self { items, work: 0, finest_step: ROUGH_STEP, search }
    }

    /// Puts every item into an empty scene, and gives their positions. `None` if the search was stopped first.
    pub fn all(&self, scene: &mut Scene, order: &[Insertion]) -> Option<Vec<Position>> {
        self.resumed(scene, order, &[], f64::INFINITY)
    }

    /// The same, where the first of `order` take the `known` positions. `None` also once an item ends after `end`.
    pub fn resumed(
        &self,
        scene: &mut Scene,
        order: &[Insertion],
        known: &[Position],
        end: f64,
    ) -> Option<Vec<Position>> {
        debug_assert_eq!(order.len(), self.items.len());
        let strip = scene.strip;
        let sheet_area = strip.sheet_length * strip.width;
        // The last sheet is always empty, so every item finds a position.
        let mut free_areas = vec![sheet_area];
        for (rank, &insertion) in order.iter().enumerate() {
            if rank >= ALWAYS_FILLED && self.search.is_stopped() {
                return None;
            }
            let area = self.items[insertion.item].area;
            let scan = || RowScan {
                scene,
                insertion,
                recent: &order[rank.saturating_sub(RECENT_ITEMS)..rank],
                sheets: sheets_with_room(&free_areas, area),
                work_limit: scene.meter.spent() + self.work / order.len() as u64,
                finest_step: self.finest_step,
            };
            // With a generator for each rank, the rest of a fill does not depend on how much of it was known.
            let find = || scan().best_position(&mut Rng::with_seed(rank as u64));
            let position = known.get(rank).copied().unwrap_or_else(find);
            scene.put(insertion.item, position);
            if scene.bounds(insertion.item).max.x > end {
                return None;
            }
            let sheet = strip.sheet_at(position.at.x);
            free_areas[sheet] -= area;
            if sheet + 1 == free_areas.len() {
                free_areas.push(sheet_area);
            }
        }
        Some(scene.positions().to_vec())
    }
}

/// The sheets with `area` to spare, and in any case the last.
fn sheets_with_room(free_areas: &[f64], area: f64) -> Vec<usize> {
    let last = free_areas.len() - 1;
    (0..=last).filter(|&sheet| free_areas[sheet] >= area || sheet == last).collect()
}

/// The search for the position of one item.
struct RowScan<'a> {
    scene: &'a Scene<'a>,
    insertion: Insertion,
    /// The items that were placed last.
    recent: &'a [Insertion],
    /// Those that may have room, in order.
    sheets: Vec<usize>,
    /// The reading of the scene's meter at which this item's share of the work is spent.
    work_limit: u64,
    /// Of a slide.
    finest_step: f64,
}

impl RowScan<'_> {
    /// Of the free positions that it finds, the one at which the item ends soonest.
    fn best_position(&self, random: &mut Rng) -> Position {
        let Insertion { item, gravity, .. } = self.insertion;
        let mut best = Position::default();
        let mut best_end = f64::INFINITY;
        for row in 0..MOST_ROWS {
            for orientation in 0..self.scene.orientation_count(item) {
                if !self.is_tried(row, orientation, best_end.is_finite()) {
                    continue;
                }
                let size = self.scene.size(item, orientation);
                let Some(y) = self.height_of(row, size, random) else { continue };
                let x_to_beat = best_end - size.x - LEAST_GAIN * self.scene.strip.width;
                if let Some(free) = self.first_free(orientation, y, x_to_beat) {
                    best = slide(self.scene, item, free, gravity, self.finest_step);
                    best_end = best.at.x + size.x;
                }
            }
            if row + 1 >= FEWEST_ROWS && self.is_out_of_work() {
                break;
            }
        }
        debug_assert!(best_end.is_finite(), "the empty last sheet holds any item");
        best
    }

    fn is_out_of_work(&self) -> bool {
        self.scene.meter.spent() > self.work_limit
    }

    /// Whether this row is scanned in this orientation.
    fn is_tried(&self, row: usize, orientation: usize, has_position: bool) -> bool {
        match self.insertion.orientation {
            Some(only) => orientation == only,
            // In a hurry, the orientations take turns.
            None if has_position && self.is_out_of_work() => {
                orientation == row % self.scene.orientation_count(self.insertion.item)
            }
            None => true,
        }
    }

    /// The y of a row for a box of this size; `None` if it could only repeat the first row.
    fn height_of(&self, row: usize, size: Point, random: &mut Rng) -> Option<f64> {
        let strip = &self.scene.strip;
        let max_y = strip.max_y(size);
        if row > 0 && max_y == 0.0 {
            return None;
        }
        let is_stacking = (row + 1).is_multiple_of(STACKING_PERIOD) && !self.recent.is_empty();
        // The edge that the item leans to comes first, and so wins ties.
        let y = match (row, self.insertion.gravity) {
            (0, Gravity::Bottom) | (1, Gravity::Top) => 0.0,
            (0, Gravity::Top) | (1, Gravity::Bottom) => max_y,
            // Boxes stack exactly only at such a height, which chance would never hit.
            _ if is_stacking => {
                let below = self.recent[random.usize(..self.recent.len())].item;
                max_y.min(self.scene.bounds(below).max.y + strip.spacing)
            }
            _ => max_y * random.f64(),
        };
        Some(y)
    }

    /// The first free position at height `y` that lies before `x_to_beat`.
    fn first_free(&self, orientation: usize, y: f64, x_to_beat: f64) -> Option<Position> {
        let item = self.insertion.item;
        let strip = &self.scene.strip;
        for &sheet in &self.sheets {
            let max_x = strip.max_x_on(sheet, self.scene.size(item, orientation));
            let mut x = strip.start_of(sheet);
            while x < x_to_beat {
                let position = Position { orientation, at: Point::new(x, y) };
                let Some(distance) = self.scene.blocked_distance(item, position) else { return Some(position) };
                if x >= max_x {
                    break;
                }
                // Far along the strip, rounding could swallow a tiny jump.
                x = (x + distance).max(x.next_up()).min(max_x);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::nest::testing::{Fixture, at};
    use crate::layout::tests::{polygon, rectangle};

    #[test]
    fn a_small_item_fills_the_bay_of_a_large_one() {
        let bracket = polygon(&[[0, 0], [60, 0], [60, 10], [10, 10], [10, 40], [60, 40], [60, 50], [0, 50]]);
        let shapes = [rectangle(20, 20), bracket];
        let fixture = Fixture::new(&shapes, 50.0, 1.0);
        let mut scene = fixture.empty_scene();
        let order = largest_first(&scene);
        let positions = Fill::careful(&fixture.items, 1_000_000, &Search::default()).all(&mut scene, &order).unwrap();
        assert_eq!(positions[1], at(0.0, 0.0));
        assert!((positions[0].at.x - 11.0).abs() < 0.01, "{}", positions[0].at);
        assert_eq!(scene.used_length(), 60.0);
    }
}
