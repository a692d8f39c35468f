//! The stock as the one strip of a strip-packing problem: a roll, or sheets laid end to end.
//!
//! Fewer sheets is then a shorter strip, so one search serves both. x runs along the strip and y across it.

use crate::geometry::{Bounds, Point};
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::layout::packing::{Packing, PlacedItem, Position};

/// Sheets start this many times their length and spacing apart, so items on two sheets are never neighbours.
const PITCH_FACTOR: f64 = 1.01;
/// A point that rounding has put this share of the pitch before a sheet's start is still on that sheet.
const PITCH_ROUNDING: f64 = 1e-9;
/// Sheets may hold this share more than their area, since items may pass their edges by the slack.
const FULL_SHEET_ROUNDING: f64 = 1e-5;

/// Equal sheets in a row, up to an end that the search moves.
#[derive(Clone, Copy, Debug)]
pub struct StockStrip {
    pub width: f64,
    /// A roll is one sheet that is long enough for anything.
    pub sheet_length: f64,
    /// The least gap between two items.
    pub spacing: f64,
    /// No item may pass this x.
    pub end: f64,
    /// From one sheet's start to the next one's.
    pitch: f64,
    slack: f64,
}

impl StockStrip {
    /// An endless strip for these items.
    pub fn new(container: &Container, items: &[Item]) -> Self {
        let Container { stock, spacing, slack, .. } = *container;
        // An item is never longer than its diagonal, however it turns.
        let in_one_row: f64 = items.iter().map(|item| item.size(0).length() + spacing).sum();
        let sheet_length = stock.length.unwrap_or(2.0 * in_one_row);
        let pitch = PITCH_FACTOR * (sheet_length + spacing);
        Self { width: stock.width, sheet_length, spacing, end: f64::MAX, pitch, slack }
    }

    /// The sheet that `x` is on, or has just left.
    pub fn sheet_at(&self, x: f64) -> usize {
        (x / self.pitch + PITCH_ROUNDING) as usize
    }

    pub fn start_of(&self, sheet: usize) -> f64 {
        sheet as f64 * self.pitch
    }

    /// The x at which so much of the sheets' length is used up.
    pub fn end_after(&self, length: f64) -> f64 {
        let full_sheets = (length / self.sheet_length * (1.0 - FULL_SHEET_ROUNDING)) as usize;
        self.start_of(full_sheets) + length - full_sheets as f64 * self.sheet_length
    }

    /// The highest y for a box of this size.
    pub fn max_y(&self, size: Point) -> f64 {
        (self.width - size.y).max(0.0)
    }

    /// The last x on a whole sheet for a box of this size.
    pub fn max_x_on(&self, sheet: usize, size: Point) -> f64 {
        self.start_of(sheet) + (self.sheet_length - size.x).max(0.0)
    }

    /// Whether a box of this size has room before the end.
    pub fn holds(&self, size: Point) -> bool {
        size.x <= self.end + self.slack
    }

    /// The nearest low corner at which the strip holds a box, on the sheet that its middle is on if that has room.
    pub fn clamp(&self, at: Point, size: Point) -> Point {
        let max_x = (self.end - size.x).max(0.0);
        let x = if self.end <= self.sheet_length {
            // With one sheet, the division that finds the sheet is spared.
            at.x.min(max_x).max(0.0)
        } else {
            let middle = at.x + size.x / 2.0;
            let sheet = self.sheet_at(middle.min(max_x + self.slack));
            at.x.min(max_x).min(self.max_x_on(sheet, size)).max(self.start_of(sheet))
        };
        let y = at.y.min(self.max_y(size)).max(0.0);
        Point::new(x, y)
    }

    /// The low corners that a box of this size can move to from `at`, without leaving its sheet.
    #[inline(always)]
    pub fn room_at(&self, at: Point, size: Point) -> Bounds {
        let sheet = if self.end <= self.sheet_length { 0 } else { self.sheet_at(at.x) };
        let min_x = self.start_of(sheet);
        let max_x = self.max_x_on(sheet, size).min(self.end - size.x).max(min_x);
        Bounds { min: Point::new(min_x, 0.0), max: Point::new(max_x, self.max_y(size)) }
    }

    /// How much of the strip a packing takes.
    pub fn used_length(&self, packing: &Packing, items: &[Item]) -> f64 {
        let last_sheet = packing.sheets.len().saturating_sub(1);
        self.start_of(last_sheet) + packing.last_used_length(items)
    }

    /// Each item's position on the strip, once the packing's sheets lie end to end.
    pub fn positions(&self, packing: &Packing) -> Vec<Position> {
        let mut positions = vec![Position::default(); packing.item_count()];
        for (sheet, placed_items) in packing.sheets.iter().enumerate() {
            let sheet_start = Point::new(self.start_of(sheet), 0.0);
            for &PlacedItem { item, position } in placed_items {
                positions[item] = Position { at: position.at + sheet_start, ..position };
            }
        }
        positions
    }

    /// The reverse of [`Self::positions`]. Sheets that have become empty are dropped.
    pub fn cut_into_sheets(&self, positions: &[Position]) -> Packing {
        let mut packing = Packing::default();
        for (item, mut position) in positions.iter().copied().enumerate() {
            let sheet = self.sheet_at(position.at.x);
            position.at.x = (position.at.x - self.start_of(sheet)).max(0.0);
            packing.add(sheet, PlacedItem { item, position });
        }
        packing.sheets.retain(|sheet| !sheet.is_empty());
        packing
    }
}

/// The point of `bounds` that is nearest to `point`. Plain comparisons spare the inner loop the care for NaN.
#[inline(always)]
pub fn nearest_in(bounds: Bounds, point: Point) -> Point {
    let between = |value: f64, low: f64, high: f64| {
        let value = if value < high { value } else { high };
        if value > low { value } else { low }
    };
    Point::new(between(point.x, bounds.min.x, bounds.max.x), between(point.y, bounds.min.y, bounds.max.y))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Rules;

    /// Sheets of 100 by 50, which start 101 apart.
    fn sheets() -> StockStrip {
        StockStrip::new(&Container::new(&Rules::new(50.0).with_length(100.0), 0.0), &[])
    }

    #[test]
    fn a_box_is_clamped_to_the_sheet_of_its_middle_and_before_the_end() {
        let strip = StockStrip { end: 250.0, ..sheets() };
        let clamp = |x, y| strip.clamp(Point::new(x, y), Point::new(20.0, 10.0));
        assert_eq!(clamp(-5.0, -5.0), Point::new(0.0, 0.0));
        assert_eq!(clamp(85.0, 45.0), Point::new(80.0, 40.0));
        assert_eq!(clamp(95.0, 7.0), Point::new(101.0, 7.0));
        assert_eq!(clamp(900.0, 7.0), Point::new(230.0, 7.0));
    }

    #[test]
    fn an_empty_sheet_is_dropped_and_the_next_moves_up() {
        let strip = sheets();
        let at = |x| Position { orientation: 0, at: Point::new(x, 3.0) };
        let packing = strip.cut_into_sheets(&[at(212.0), at(5.0)]);
        assert_eq!(packing.sheets.len(), 2);
        assert_eq!(strip.positions(&packing), [at(111.0), at(5.0)]);
    }
}
