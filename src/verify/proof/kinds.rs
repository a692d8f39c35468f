//! Hands each kind of proof to its check.

use super::claim::Claim;
use super::piece_limits::PieceLimits;
use super::{convex, faces, lattice, measures, one_grain, rack, tiles, witnesses};
use crate::geometry::Directions;
use crate::model::{GrainProof, PartPlan, Proof, Rules};

/// Says in a sentence why the proof does not give the part's lower bound. `rules` are the plan's, as asked for.
pub fn check(plan: &PartPlan, rules: &Rules) -> Result<(), String> {
    check_with(&plan.proof, plan, rules)
}

/// As [`check`], with `proof` in place of the plan's own.
pub fn check_with(proof: &Proof, plan: &PartPlan, rules: &Rules) -> Result<(), String> {
    let claim = Claim { part: &plan.part, min_neck: plan.min_neck, count: plan.lower_bound };
    let outcome = match proof {
        _ if rules.tiling.is_some() => tiles::check(proof, &plan.part, claim.count, rules),
        Proof::EachGrain(cases) if claim.count > 1 => each_grain(cases, claim, rules),
        // Another grain might have served the job, so the proof must allow for them all.
        _ => check_claim(proof, claim, &rules.with_open_grain().for_part(&plan.part)),
    };
    outcome.map_err(|cause| format!("the lower bound of {} is not proven: {cause}", claim.count))
}

/// `rules` are in the drawing's frame.
fn check_claim(proof: &Proof, claim: Claim, rules: &Rules) -> Result<(), String> {
    if claim.count <= 1 {
        return Ok(());
    }
    let limits = PieceLimits::new(rules);
    let shape = &claim.part.shape;
    let fewer = claim.count - 1;
    match proof {
        Proof::Trivial => Err("the plan gives no proof of more than 1".to_owned()),
        Proof::OneGrain | Proof::Run if !claim.part.seams.is_empty() => {
            Err("the proof is for cuts along the grain, and drawn seams run in any direction".to_owned())
        }
        Proof::Oversize => measures::oversize(shape, &limits.less_trim(fewer), fewer),
        Proof::Area => measures::area(shape, &limits, fewer),
        Proof::Extent { direction } => measures::extent(shape, &limits, *direction, fewer),
        Proof::Convex => convex::part(shape, &limits.less_trim(fewer), fewer),
        Proof::OneGrain => one_grain::count(claim.part, claim.min_neck, rules, &limits, fewer),
        Proof::Run => one_grain::run(shape, rules, &limits, fewer),
        Proof::Subpolygon { corners } => convex::subpolygon(shape, corners, &limits, fewer),
        Proof::Witnesses(proof) => witnesses::check(claim.part, proof, rules, fewer),
        Proof::Lattice(proof) => lattice::check(shape, proof, &limits, fewer),
        Proof::Rack => rack::check(shape, rules, fewer),
        Proof::Faces(proofs) => faces::check(proofs, claim, rules, check_claim),
        Proof::EachGrain(_) => Err("a proof for each grain cannot be a step of another".to_owned()),
    }
}

/// One grain serves the job, and each that is permitted needs as many pieces.
fn each_grain(cases: &[GrainProof], claim: Claim, rules: &Rules) -> Result<(), String> {
    let grains = rules.grain.listed().filter(|_| rules.same_grain);
    for grain in grains.ok_or("the proof is for the same grain, out of a list")? {
        let case =
            cases.iter().find(|case| Directions::single(grain).contains(case.grain) && case.count >= claim.count);
        let case = case.ok_or_else(|| format!("it has no such bound at a grain of {grain} degrees"))?;
        let at_grain = rules.with_chosen_grain(grain).for_part(claim.part);
        check_claim(&case.proof, Claim { count: case.count, ..claim }, &at_grain)
            .map_err(|cause| format!("at a grain of {grain} degrees, {cause}"))?;
    }
    Ok(())
}
