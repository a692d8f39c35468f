//! Hands each kind of proof to its check.

use super::piece_limits::PieceLimits;
use super::{convex, measures, one_grain, witnesses};
use crate::model::{PartPlan, Proof, Rules};

/// Says in a sentence why the proof does not give the part's lower bound. `rules` are the plan's, as asked for.
pub fn check(plan: &PartPlan, rules: &Rules) -> Result<(), String> {
    check_with(&plan.proof, plan, rules)
}

/// As [`check`], with `proof` in place of the plan's own.
pub fn check_with(proof: &Proof, plan: &PartPlan, rules: &Rules) -> Result<(), String> {
    let claim = plan.lower_bound;
    if claim <= 1 {
        return Ok(());
    }
    let rules = rules.for_part(&plan.part);
    let limits = PieceLimits::new(&rules);
    let shape = &plan.part.shape;
    let fewer = claim - 1;
    let outcome = match proof {
        Proof::Trivial => Err("the plan gives no proof of more than 1".to_owned()),
        Proof::Oversize => measures::oversize(shape, &limits.less_trim(fewer), fewer),
        Proof::Area => measures::area(shape, &limits, fewer),
        Proof::Extent { direction } => measures::extent(shape, &limits, *direction, fewer),
        Proof::Convex => convex::part(shape, &limits.less_trim(fewer), fewer),
        Proof::OneGrain => one_grain::count(plan, &rules, &limits, fewer),
        Proof::Run => one_grain::run(shape, &rules, &limits, fewer),
        Proof::Subpolygon { corners } => convex::subpolygon(shape, corners, &limits, fewer),
        Proof::Witnesses(proof) => witnesses::check(shape, proof, &limits, fewer),
    };
    outcome.map_err(|cause| format!("the lower bound of {claim} is not proven: {cause}"))
}
