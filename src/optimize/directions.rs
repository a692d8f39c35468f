//! Which way a plan's seams run.

use crate::model::{PartPlan, Rules};

/// Whether every seam of the part runs in a direction that `rules` permit.
pub fn keeps_directions(part: &PartPlan, rules: &Rules) -> bool {
    if part.cuts.is_empty() {
        return true;
    }
    let permitted = rules.for_part(&part.part).cut_directions();
    part.cuts.iter().all(|cut| permitted.permits(cut.to - cut.from, rules.slack().seam_gap))
}

/// Whether every seam of the part runs along or across its main edges.
pub fn has_square_seams(part: &PartPlan, rules: &Rules) -> bool {
    keeps_directions(part, &rules.clone().with_square_cuts())
}
