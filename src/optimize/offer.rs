//! A plan with its layout, and which of two such is the better buy.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::rough::Carving;
use crate::model::{Plan, Stock, StockUse};
use crate::words::counted;

/// Less roll is a clear saving from this share on.
const CLEAR_SHARE: f64 = 0.02;
/// A further piece must save this share of the roll that the fewest pieces take,
const PIECE_SHARE_OF_ROLL: f64 = 0.005;
/// within these shares of the roll's width.
const PIECE_SHARES_OF_WIDTH: [f64; 2] = [0.02, 0.1];
/// On as many sheets, it must lengthen the offcut by this share of a sheet.
const PIECE_SHARE_OF_SHEET: f64 = 0.3;
/// Seams that follow no pattern must save as much as so many pieces.
const IRREGULAR_PIECES: f64 = 0.6;
/// So must a pattern, to replace the solver's plan of as many pieces.
const PATTERN_PIECES: f64 = 0.3;
/// And so must each unit of the solver's cost of seams.
const SEAM_PIECES: f64 = 0.1;

/// Where a plan's seams come from, from the most regular on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Solver,
    Pattern,
    Annealing,
}

/// A checked plan that keeps a layout.
#[derive(Clone)]
pub struct Offer {
    pub plan: Plan,
    pub usage: StockUse,
    pub source: Source,
    /// The same seams in the shop's rough parts. It is empty until those are made.
    pub carvings: Vec<Arc<Carving>>,
}

impl Offer {
    pub fn pieces(&self) -> usize {
        self.plan.piece_count()
    }

    /// Whether it takes a sheet less than `other`, or clearly less roll.
    pub fn clearly_saves_on(&self, other: &Self) -> bool {
        match self.usage.roll_length() {
            Some(length) => length <= (1.0 - CLEAR_SHARE) * other.usage.last_length,
            None => self.usage.sheets < other.usage.sheets,
        }
    }
}

impl fmt::Display for Offer {
    /// For the log.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} on {}, up to {:.1} mm",
            counted(self.pieces(), "piece"),
            self.usage,
            self.usage.last_length
        )
    }
}

/// Weighs stock against seams.
#[derive(Clone, Copy)]
pub struct Scales {
    /// The millimetres of roll or offcut that a further piece must save.
    pub piece_worth: f64,
    /// Whether the offcut of the last sheet counts. If not, the seams' looks decide between as many sheets.
    pub counts_offcut: bool,
}

impl Scales {
    /// `fewest` is what the plan with the fewest pieces takes.
    pub fn new(stock: Stock, fewest: StockUse) -> Self {
        let [least, most] = PIECE_SHARES_OF_WIDTH.map(|share| share * stock.width);
        let on_roll = (PIECE_SHARE_OF_ROLL * fewest.last_length).clamp(least, most);
        Self { piece_worth: stock.length.map_or(on_roll, |length| PIECE_SHARE_OF_SHEET * length), counts_offcut: true }
    }

    /// Sheets first, and then the length of the roll or of the last sheet, with the worth of the pieces added.
    pub fn price(self, offer: &Offer) -> (usize, f64) {
        let irregularity = match offer.source {
            Source::Solver => 0.0,
            Source::Pattern => PATTERN_PIECES,
            Source::Annealing => IRREGULAR_PIECES,
        };
        let seam_cost: f64 = offer.carvings.iter().map(|carving| carving.cost).sum();
        let pieces = offer.pieces() as f64 + irregularity + SEAM_PIECES * seam_cost;
        let length = if self.counts_offcut { offer.usage.last_length } else { 0.0 };
        (offer.usage.sheets, length + self.piece_worth * pieces)
    }

    pub fn order(self, first: &Offer, second: &Offer) -> Ordering {
        self.price(first).partial_cmp(&self.price(second)).unwrap_or(Ordering::Equal)
    }

    /// The first of the cheapest.
    pub fn cheapest<'a>(self, offers: impl IntoIterator<Item = &'a Offer>) -> Option<&'a Offer> {
        offers.into_iter().reduce(|best, next| if self.price(next) < self.price(best) { next } else { best })
    }
}
