//! What the search for less stock hands back.

use super::offer::Offer;
use crate::model::{Plan, StockUse};

/// The plan that [`optimize`](crate::optimize()) has chosen, and what else it has seen.
#[derive(Clone, Debug)]
pub struct Optimized {
    pub(super) plan: Plan,
    pub(super) other: Option<Alternative>,
}

/// A plan that was not chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alternative {
    pub(super) pieces: usize,
    pub(super) stock: StockUse,
}

impl Optimized {
    /// The plan, which keeps its layout unless none was searched for.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The plan alone.
    pub fn into_plan(self) -> Plan {
        self.plan
    }

    /// The other end of the choice, where that clearly differs.
    ///
    /// If the goal was pieces, a plan on less stock that the search came across, with more pieces or lopsided seams; the goal of stock finds
    /// one at least as good. If the goal was stock, the plan with the fewest pieces.
    pub fn alternative(&self) -> Option<Alternative> {
        self.other
    }
}

impl Alternative {
    pub(super) fn of(offer: &Offer) -> Self {
        Self { pieces: offer.pieces(), stock: offer.usage }
    }

    /// The number of its pieces.
    pub fn pieces(&self) -> usize {
        self.pieces
    }

    /// What it takes of the stock.
    pub fn stock_use(&self) -> StockUse {
        self.stock
    }
}
