//! What a proof must grant every piece.

use crate::geometry::Directions;
use crate::model::{Rules, Slack, Stock};

/// The most that a piece may span, exact fits included, and at which grains.
#[derive(Clone, Copy)]
pub struct PieceLimits<'a> {
    /// The usable stock, grown by [`Slack::fit`].
    pub stock: Stock,
    pub grain: &'a Directions,
    pub slack: Slack,
    /// Makes the part wider by twice this in every direction. A proof that ignores it still holds.
    pub trim: f64,
}

impl<'a> PieceLimits<'a> {
    /// `rules` are in the drawing's frame.
    pub fn new(rules: &'a Rules) -> Self {
        let slack = rules.slack();
        Self { stock: rules.usable_stock().grown(slack.fit), grain: &rules.grain, slack, trim: rules.trim }
    }

    /// The same for `count` pieces side by side, which between them must also span the trim at both sides.
    pub fn less_trim(self, count: usize) -> Self {
        Self { stock: self.stock.shrunk(2.0 * self.trim / count as f64), trim: 0.0, ..self }
    }
}
