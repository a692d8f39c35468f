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

/// `1, 2, 5 to 9` for rising indices that start at zero, with at most about so many terms.
pub fn numbered(indices: &[usize], most: usize) -> String {
    let runs = indices.chunk_by(|before, after| before + 1 == *after);
    let terms = runs.flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{} to {}", first + 1, last + 1)],
        _ => run.iter().map(|index| (index + 1).to_string()).collect(),
    });
    let terms: Vec<String> = terms.collect();
    if terms.len() > most { terms[..most].join(", ") + ", …" } else { terms.join(", ") }
}

/// Whether the parts at these indices are all mirror images of what was drawn.
pub fn are_mirrored(plan: &Plan, mut parts: impl Iterator<Item = usize>) -> bool {
    parts.all(|index| plan.parts[index].part.instance.is_some_and(|instance| instance.is_mirrored))
}
