//! The room into which items are packed.

use crate::error::Error;
use crate::geometry::{Bounds, Point};
use crate::model::{Rules, Stock};

/// The most spacing, in millimetres: far above any real job, and far below where sums lose their precision.
const MOST_SPACING: f64 = 1e6;

/// A roll, or any number of equal sheets. Positions in it are measured from the corner inside the margins.
#[derive(Clone, Copy, Debug)]
pub struct Container {
    /// Inside the margins.
    pub stock: Stock,
    /// The least gap between two items.
    pub spacing: f64,
    /// How far an item may pass an edge and still be an exact fit.
    pub slack: f64,
    /// The same for the last check, after the piece was turned and moved.
    pub checked_slack: f64,
    margin: f64,
}

impl Container {
    pub fn new(rules: &Rules, spacing: f64) -> Self {
        let slack = rules.slack();
        Self {
            stock: rules.stock_inside_margins(),
            spacing,
            slack: slack.placed,
            checked_slack: slack.on_sheet,
            margin: rules.margin,
        }
    }

    /// As [`Self::new`], but refuses a spacing that means nothing.
    pub fn checked(rules: &Rules, spacing: f64) -> Result<Self, Error> {
        if (0.0..=MOST_SPACING).contains(&spacing) {
            return Ok(Self::new(rules, spacing));
        }
        Err(Error::usage("bad-spacing", format!("the spacing is {spacing} mm"))
            .with_mend("give a length from 0 to 1000 m"))
    }

    /// The same on other stock, from which the margins are still to be taken.
    #[must_use]
    pub fn of_size(self, stock: Stock) -> Self {
        Self { stock: stock.shrunk(2.0 * self.margin), ..self }
    }

    /// The same container for a check that forgives `amount` more, as numbers from a file need.
    #[must_use]
    pub fn forgiving(self, amount: f64) -> Self {
        Self { slack: self.slack + amount, checked_slack: self.checked_slack + amount, ..self }
    }

    /// Where the container's origin lies on the page.
    pub fn corner(&self) -> Point {
        Point::new(self.margin, self.margin)
    }

    /// Whether a box of this size fits.
    pub fn holds(&self, size: Point) -> bool {
        let room = self.room();
        size.y <= room.width && size.x <= room.max_length()
    }

    /// The most area that the items on one sheet can have; infinite for a roll.
    pub fn most_area(&self) -> f64 {
        let room = self.room();
        room.max_length() * room.width
    }

    /// The whole sheet, or the used stretch of a roll, with its margins.
    pub fn page(&self, used_length: f64) -> Bounds {
        let inside = Point::new(self.stock.length.unwrap_or(used_length), self.stock.width);
        Bounds { min: Point::default(), max: inside + self.corner() * 2.0 }
    }

    /// The stock with the slack added.
    pub fn room(&self) -> Stock {
        self.stock.grown(self.slack)
    }
}
