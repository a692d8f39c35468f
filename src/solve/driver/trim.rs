use super::budget::Budget;
use super::part::solve_bare;
use crate::error::Error;
use crate::model::{Part, PartPlan, Rules, Search};

/// Splits the part at position `index` of its drawing. `rules` are in the drawing's frame.
pub fn solve(part: &Part, index: usize, rules: &Rules, budget: Budget, search: &Search) -> Result<PartPlan, Error> {
    solve_bare(part, index, rules, budget, search)
}
