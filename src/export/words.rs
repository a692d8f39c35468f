//! The phrases of the assembly sheet.

use crate::model::{PartPlan, Plan};
pub use crate::words::{counted, one_line, short_name, size, some_of};

/// `5 pieces, optimal (a grid needs 7)` or `8 pieces, at least 7`.
pub fn verdict(part: &PartPlan) -> String {
    let grid = part.grid.filter(|grid| *grid > part.pieces.len()).map(|grid| format!(" (a grid needs {grid})"));
    counted_against(part.pieces.len(), part.lower_bound) + &grid.unwrap_or_default()
}

/// `12 pieces, optimal` or `12 pieces, at least 11`, over all parts.
pub fn total(plan: &Plan) -> String {
    let count = plan.parts.iter().map(|part| part.pieces.len()).sum();
    counted_against(count, plan.parts.iter().map(PartPlan::lower_bound).sum())
}

fn counted_against(count: usize, lower_bound: usize) -> String {
    let bound = if count == lower_bound { "optimal".to_owned() } else { format!("at least {lower_bound}") };
    format!("{}, {bound}", counted(count, "piece"))
}
