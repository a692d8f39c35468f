//! Where each item lies, and which of two such solutions is better.

use super::container::Container;
use super::item::Item;
use crate::geometry::Point;

/// How and where an item lies.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    /// An index into the item's orientations.
    pub orientation: usize,
    /// The low corner of its box.
    pub at: Point,
}

/// An item, by its index, at a position on a sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlacedItem {
    pub item: usize,
    pub position: Position,
}

/// The items on each sheet. A roll is one sheet.
#[derive(Clone, Debug, Default)]
pub struct Packing {
    pub sheets: Vec<Vec<PlacedItem>>,
}

/// How much of a sheet's length these items take.
pub fn used_length(sheet: &[PlacedItem], items: &[Item]) -> f64 {
    let end = |&PlacedItem { item, position }: &PlacedItem| position.at.x + items[item].size(position.orientation).x;
    sheet.iter().map(end).fold(0.0, f64::max)
}

impl Packing {
    /// Adds an item to a sheet, and any sheets that are missing up to that one.
    pub fn add(&mut self, sheet: usize, placed: PlacedItem) {
        if sheet >= self.sheets.len() {
            self.sheets.resize(sheet + 1, Vec::new());
        }
        self.sheets[sheet].push(placed);
    }

    pub fn item_count(&self) -> usize {
        self.sheets.iter().map(Vec::len).sum()
    }

    /// How much of the last sheet's length is taken.
    pub fn last_used_length(&self, items: &[Item]) -> f64 {
        self.sheets.last().map_or(0.0, |last| used_length(last, items))
    }

    /// `other` if it has fewer sheets, or as many and leaves more of the last one by over the slack; else `self`.
    #[must_use]
    pub fn or_better(self, other: Self, items: &[Item], container: &Container) -> Self {
        let is_beaten = if other.sheets.len() == self.sheets.len() {
            other.last_used_length(items) + container.slack < self.last_used_length(items)
        } else {
            other.sheets.len() < self.sheets.len()
        };
        if is_beaten { other } else { self }
    }

    /// The same packing, with each item's index replaced by its entry in `numbers`.
    #[must_use]
    pub fn renumbered(mut self, numbers: &[usize]) -> Self {
        for placed in self.sheets.iter_mut().flatten() {
            placed.item = numbers[placed.item];
        }
        self
    }

    /// Numbers the sheets as their items are numbered.
    pub fn sort_sheets(&mut self, items: &[Item]) {
        // Where items share sheets, the one with the longest offcut comes last.
        let is_shared = self.sheets.iter().any(|sheet| sheet.len() > 1);
        if is_shared {
            self.sheets.sort_by(|a, b| used_length(b, items).total_cmp(&used_length(a, items)));
        }
        let sorted_count = self.sheets.len() - usize::from(is_shared);
        self.sheets[..sorted_count].sort_by_cached_key(|sheet| sheet.iter().map(|placed| placed.item).min());
    }

    /// What it takes of the stock, for the log.
    pub fn describe(&self, items: &[Item], container: &Container) -> String {
        let length = self.last_used_length(items);
        match self.sheets.len() {
            _ if container.stock.is_roll() => format!("{length:.1} mm of the roll"),
            1 => format!("{length:.1} mm of one sheet"),
            count => format!("{count} sheets, with {length:.1} mm of the last"),
        }
    }
}
