//! A job as its writers see it.

use crate::error::Warning;
use crate::model::{Finished, Layout, Plan, StockLine, stock_list};

/// What the stages have made, borrowed for writing.
pub struct JobView<'a> {
    pub plan: &'a Plan,
    pub finished: &'a Finished,
    /// Without sheets where the pieces were only finished.
    pub layout: &'a Layout,
    /// Those of finishing and layout.
    pub warnings: &'a [Warning],
}

impl JobView<'_> {
    /// What to fetch and to buy, where pieces lie on a rack.
    pub fn stock_list(&self) -> Vec<StockLine> {
        let rules = &self.plan.rules;
        rules.rack().map(|rack| stock_list(&self.layout.taken(), rack, rules.report_units)).unwrap_or_default()
    }

    /// `3 sheets of 1200 x 600 mm, 71% yield, at least 2 sheets`, where pieces are laid out on stock.
    pub fn stock_used(&self) -> Option<String> {
        let usage = self.layout.usage?;
        let first = self.layout.sheets.first()?;
        let rules = &self.plan.rules;
        let stock = match usage.roll_length() {
            _ if rules.rack.is_some() => usage.to_string(),
            Some(_) => format!("{usage} of stock {} wide", rules.report_units.length(rules.stock.width)),
            None => format!("{usage} of {}", rules.report_units.size(first.page.size())),
        };
        Some(format!("{stock}, {:.0}% yield, {}", usage.yield_share * 100.0, usage.verdict()))
    }
}
