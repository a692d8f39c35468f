//! The faults and the lower bounds of parts that were made from those of another plan.

use std::cmp::Reverse;

use crate::error::{Error, ErrorKind};
use crate::model::{PartPlan, Plan, Proof, Rules};
use crate::solve::bound::Bound;
use crate::solve::quick_bound;
use crate::verify::{Fault, proof, verify};

/// All that `verify` would find in `parts` if they were those of `plan`, but for their lower bounds. `parts` hold all
/// plies of each part, and the faults count them from the first.
pub fn geometry_faults(parts: &[PartPlan], plan: &Plan) -> Vec<Fault> {
    let unbounded = |part: &PartPlan| PartPlan { lower_bound: 1, proof: Proof::Trivial, ..part.clone() };
    verify(&Plan {
        title: None,
        rules: plan.rules.clone(),
        tolerance: plan.tolerance,
        parts: parts.iter().map(unbounded).collect(),
        warnings: Vec::new(),
        nesting: None,
    })
}

/// The refusal of a plan that cannot be worked on.
pub fn faulty(fault: &Fault) -> Error {
    Error::new(ErrorKind::Fault, "faulty-plan", format!("the plan has a fault in {fault}"))
        .with_mend("`graincut verify` names each")
}

pub fn bound_of(plan: &PartPlan) -> Bound {
    Bound { count: plan.lower_bound, proof: plan.proof.clone() }
}

/// Gives `plan` the better of `known` and a quick bound, as far as they are `most` or less and their proofs hold for
/// it.
pub fn set_bound(plan: &mut PartPlan, known: Option<Bound>, most: usize, rules: &Rules) {
    let mut bounds = vec![quick_bound(&plan.part, &rules.for_part(&plan.part)), Bound::TRIVIAL];
    bounds.extend(known);
    bounds.sort_by_key(|bound| Reverse(bound.count));
    for Bound { count, proof } in bounds {
        plan.lower_bound = count;
        plan.proof = proof;
        if count <= most && proof::check(plan, rules).is_ok() {
            break;
        }
    }
}
