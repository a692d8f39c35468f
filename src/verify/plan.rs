//! Every check of a whole plan.

use std::borrow::Cow;
use std::collections::HashSet;

use foldhash::fast::RandomState;
use rayon::prelude::*;

use super::fault::{Fault, MOST_FAULTS};
use super::part::{part_faults, stored_faults};
use super::tolerances::Tolerances;
use super::{across_parts, proof};
use crate::model::{PartPlan, Plan, Proof, Rules};

/// What is wrong with the geometry of a plan that was just made.
pub fn faults(plan: &Plan) -> Vec<Fault> {
    let mut faults = each_part(plan, |part| part_faults(part, &plan.rules));
    faults.extend(across_parts::faults(plan, |part| Tolerances::exact(part, &plan.rules)));
    faults
}

/// Everything that is wrong with a plan, which may have been edited or written by another program; empty if it is sound.
///
/// It checks coverage, overlap, connectedness, fit, tongues, grain, cut directions, guillotine order, necks, keep-out zones,
/// convex pieces, drawn seams, plies and the proof of each lower bound. Numbers may be rounded to three decimals.
pub fn verify(plan: &Plan) -> Vec<Fault> {
    let mut faults = each_part(plan, |part| {
        let mut faults = stored_faults(part, plan);
        // A proof means nothing for a broken outline, and a bound above the count is already known to be false.
        let is_provable = !faults.iter().any(|fault| matches!(fault.code(), "broken-outline" | "lower-bound"));
        if is_provable && let Err(cause) = check_bound(part, &plan.rules) {
            faults.push(Fault::new("unproven-bound", cause));
        }
        faults
    });
    faults.extend(across_parts::faults(plan, |part| Tolerances::rounded(part, &plan.rules, plan.tolerance)));
    faults
}

/// Checks the stated proof, or where there is none, each proof that needs no certificate.
fn check_bound(plan: &PartPlan, rules: &Rules) -> Result<(), String> {
    let outcome = proof::check(plan, rules);
    if outcome.is_err() && plan.proof == Proof::Trivial {
        let plain_proofs = [Proof::Oversize, Proof::Area, Proof::Convex, Proof::OneGrain];
        if plain_proofs.iter().any(|other| proof::check_with(other, plan, rules).is_ok()) {
            return Ok(());
        }
    }
    outcome
}

/// The faults that `check` finds in each part, in order, and then the repeated ids.
fn each_part(plan: &Plan, check: impl Fn(&PartPlan) -> Vec<Fault> + Sync) -> Vec<Fault> {
    let numbered = |(index, part)| check(part).into_iter().map(move |fault| fault.in_part(index));
    let in_parts = || -> Vec<Fault> { plan.parts.par_iter().enumerate().flat_map_iter(numbered).collect() };
    let (mut faults, repeated) = rayon::join(in_parts, || repeated_ids(plan));
    faults.extend(repeated);
    faults
}

fn repeated_ids(plan: &Plan) -> Vec<Fault> {
    let count = plan.parts.iter().map(|part| part.pieces.len()).sum();
    let mut seen = HashSet::with_capacity_and_hasher(count, RandomState::default());
    let mut faults = Vec::new();
    for (index, part) in plan.parts.iter().enumerate() {
        for piece in &part.pieces {
            if faults.len() < MOST_FAULTS && !seen.insert(in_upper_case(&piece.id)) {
                faults.push(Fault::new("repeated-id", format!("another piece has the id {}", piece.id)).in_part(index));
            }
        }
    }
    faults
}

/// Ids name files, and some systems do not tell names apart by case. Most ids need no copy.
fn in_upper_case(id: &str) -> Cow<'_, str> {
    let has_lower_case = id.bytes().any(|letter| letter.is_ascii_lowercase());
    if has_lower_case { Cow::Owned(id.to_ascii_uppercase()) } else { Cow::Borrowed(id) }
}
