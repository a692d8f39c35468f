//! A length of strip that no layout can beat, at which every search may stop.

use super::strip::StockStrip;
use crate::layout::item::Item;

/// An item that lacks less than this share of its box's area is a rectangle.
const FULL_BOX: f64 = 1e-9;
/// A length within this share of the bound has met it.
const ROUNDING: f64 = 1e-9;

/// A lower bound on the used length.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub length: f64,
}

impl Bound {
    /// By the area, by the longest item, and by the rectangles that must lie one behind another.
    pub fn new(items: &[Item], strip: &StockStrip) -> Self {
        let area: f64 = items.iter().map(|item| item.area).sum();
        let by_area = strip.end_after(area / strip.width);
        let by_longest = items.iter().map(Item::least_length).fold(0.0, f64::max);
        let in_file = items.iter().filter(|item| blocks_the_way(item, strip));
        let by_file = in_file.map(|item| item.least_length() + strip.spacing).sum::<f64>() - strip.spacing;
        Self { length: by_area.max(by_longest).max(by_file) }
    }

    pub fn is_met_by(self, used_length: f64) -> bool {
        used_length <= self.length * (1.0 + ROUNDING)
    }
}

/// Whether the item is a rectangle over the middle line of the strip, however it lies.
fn blocks_the_way(item: &Item, strip: &StockStrip) -> bool {
    item.orientations.iter().all(|orientation| {
        let size = orientation.size;
        2.0 * size.y > strip.width * (1.0 + ROUNDING) && item.area >= (1.0 - FULL_BOX) * size.x * size.y
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Shape;
    use crate::layout::container::Container;
    use crate::layout::nest::testing::Fixture;
    use crate::layout::tests::{polygon, rectangle};
    use crate::model::Rules;

    fn bound(shapes: &[Shape], rules: Rules) -> f64 {
        let items = Fixture::new(shapes, 50.0, 2.0).items;
        Bound::new(&items, &StockStrip::new(&Container::new(&rules, 2.0), &items)).length
    }

    #[test]
    fn only_rectangles_wider_than_half_the_stock_add_up() {
        let roll = || Rules::new(50.0);
        assert_eq!(bound(&[rectangle(40, 30), rectangle(20, 26), rectangle(10, 5)], roll()), 62.0);
        assert_eq!(bound(&[rectangle(40, 25), rectangle(20, 25)], roll()), 40.0);
        assert_eq!(bound(&vec![polygon(&[[0, 0], [40, 0], [0, 50]]); 2], roll()), 40.0);
    }

    #[test]
    fn area_fills_whole_sheets_first() {
        let sheets = || Rules::new(50.0).with_length(98.0);
        // Sheets start 101 apart.
        assert!((bound(&vec![rectangle(49, 25); 5], sheets()) - 125.5).abs() < 1e-9);
        assert!((bound(&vec![rectangle(49, 25); 4], sheets()) - 98.0).abs() < 1e-9);
    }
}
