//! The layout that a plan keeps, and how much stock it takes.

use std::fmt;

use super::rack::{Measure, RackUse, Taken};
use super::report_units::ReportUnits;
use crate::geometry::{Point, Transform};
use crate::words::counted;

/// A length of roll within this share of its bound has met it.
const BOUND_ROUNDING: f64 = 1e-6;

/// Where each piece lies on the stock, and the settings that this depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Nesting {
    /// The least gap between two finished pieces.
    pub spacing: f64,
    pub one_way: bool,
    /// The cutter that the pieces were finished for.
    pub tool_diameter: Option<f64>,
    /// One for each finished piece.
    pub spots: Vec<Spot>,
    /// On a rack, one for each sheet.
    pub taken: Vec<Taken>,
    pub usage: StockUse,
}

/// Where one finished piece lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    /// Counted from 0. A roll is one sheet.
    pub sheet: usize,
    /// The direction in the drawing, in `0..360` degrees, that is turned onto x.
    pub grain: f64,
    /// The move that follows that turn.
    pub offset: Point,
}

impl Spot {
    /// From the drawing's frame to the sheet's.
    pub fn transform(self) -> Transform {
        Transform::rotation(-self.grain).then(Transform::translation(self.offset))
    }
}

/// How much stock a layout takes, and how much any plan of the same parts must take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StockUse {
    pub(crate) is_roll: bool,
    pub(crate) sheets: usize,
    /// How much of the roll or of the last sheet's length is taken, with the margins.
    pub(crate) last_length: f64,
    pub(crate) yield_share: f64,
    /// In sheets, millimetres of roll, or a rack's measure.
    pub(crate) lower_bound: f64,
    /// Those of its words.
    pub(crate) units: ReportUnits,
    pub(crate) rack: Option<RackUse>,
}

impl StockUse {
    /// The number of sheets; 1 for a roll.
    pub fn sheets(&self) -> usize {
        self.sheets
    }

    /// The millimetres of roll that are used, with the margins; `None` on sheets.
    pub fn roll_length(&self) -> Option<f64> {
        self.is_roll.then_some(self.last_length)
    }

    /// What the stock costs, where it comes from a [`Rack`](crate::Rack) with prices.
    pub fn price(&self) -> Option<f64> {
        self.rack.filter(|rack| rack.measure == Measure::Price).map(|rack| rack.amount)
    }

    /// The pieces' area over that of the sheets or of the used roll, from 0 to 1.
    pub fn yield_share(&self) -> f64 {
        self.yield_share
    }

    /// No plan takes fewer sheets, or fewer millimetres of roll, however many pieces it has. This follows from the
    /// parts' area.
    ///
    /// On a rack it bounds the price. Without prices it bounds the square millimetres that are taken, or those that are
    /// bought if only some kinds have a count.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the stock is proven to be the least.
    pub fn is_optimal(&self) -> bool {
        self.amount() <= self.lower_bound * (1.0 + BOUND_ROUNDING)
    }

    /// `the least possible`, `at least 2 sheets` or `at least 7.62 m`.
    pub fn verdict(&self) -> String {
        if self.is_optimal() {
            return "the least possible".to_owned();
        }
        let least = if let Some(rack) = self.rack {
            rack.measure.words(self.lower_bound, self.units, f64::floor)
        } else if self.is_roll {
            self.units.distance_at_least(self.lower_bound)
        } else {
            counted(self.lower_bound as usize, "sheet")
        };
        format!("at least {least}")
    }

    /// What is paid for: sheets, millimetres of roll, or a rack's measure.
    pub(crate) fn amount(&self) -> f64 {
        self.rack.map(|rack| rack.amount).or(self.roll_length()).unwrap_or(self.sheets as f64)
    }
}

impl fmt::Display for StockUse {
    /// `3 sheets` or `8.13 m`.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(rack) = self.rack {
            return formatter.write_str(&rack.words(self.sheets, self.units));
        }
        formatter.write_str(
            &self
                .roll_length()
                .map_or_else(|| counted(self.sheets, "sheet"), |length| self.units.distance_to_buy(length)),
        )
    }
}
