//! Chooses the one grain that serves a whole job, and bounds each part over all that could have.

use super::checks::all_parts;
use super::each_part::solve_each;
use crate::error::{Error, ErrorKind};
use crate::geometry::{half_turn, main_axis};
use crate::model::{GrainProof, Part, PartPlan, Proof, Rules, Search};
use crate::solve::bound::Bound;
use crate::solve::{self, Budget};

/// Up to so many grains each get the whole budget. More get a brief trial, and only the best the whole.
const MOST_SOLVED_IN_FULL: usize = 4;
/// A range of grains is tried in steps of this many degrees,
const GRAIN_STEP: f64 = 15.0;
/// and square to so many of the largest parts.
const MOST_AXES: usize = 4;
/// Seam lengths are compared in steps of this many millimetres, so that rounding does not choose the grain.
const LENGTH_STEP: f64 = 1.0;

/// What one grain makes of each part.
struct Trial {
    grain: f64,
    plans: Vec<Result<PartPlan, Error>>,
}

impl Trial {
    /// Less is better: the parts without a plan, then the pieces, then the seams.
    fn rank(&self) -> [usize; 3] {
        let plans = || self.plans.iter().flatten();
        let seams: f64 = plans().map(PartPlan::seam_length).sum();
        let pieces = plans().map(|plan| plan.pieces.len()).sum();
        [self.plans.len() - plans().count(), pieces, (seams / LENGTH_STEP).round() as usize]
    }
}

/// The grains worth trying for a job, measured as those of the rules are. One that is chosen already comes alone.
pub fn candidates(parts: &[Part], rules: &Rules) -> Vec<f64> {
    if let Some(chosen) = rules.chosen_grain {
        return vec![chosen];
    }
    if let Some(listed) = rules.grain.listed() {
        return listed;
    }
    let mut largest: Vec<&Part> = parts.iter().collect();
    largest.sort_by(|first, second| second.shape.area().total_cmp(&first.shape.area()));
    let axes = largest.into_iter().take(MOST_AXES).map(|part| main_axis(&part.shape) - rules.grain_zero(part));
    // These come first, to win a tie.
    let square = axes.flat_map(|axis| [axis, axis + 90.0]).map(half_turn).filter(|grain| rules.grain.contains(*grain));
    let mut grains: Vec<f64> = Vec::new();
    for grain in square.chain(rules.grain.sampled(GRAIN_STEP)) {
        if !grains.contains(&grain) {
            grains.push(grain);
        }
    }
    grains
}

/// The rules with their grain chosen, and each part's plan at it.
pub fn solve(parts: &[Part], rules: &Rules, search: &Search) -> Result<(Rules, Vec<PartPlan>), Error> {
    let grains = candidates(parts, rules);
    let is_brief = grains.len() > MOST_SOLVED_IN_FULL;
    let searches = search.without_listener().shared_between(grains.len() + usize::from(is_brief));
    let trial = |grain: f64, search: &Search, adapt: &(dyn Fn(Budget) -> Budget + Sync)| Trial {
        grain,
        plans: solve_each(parts, &rules.with_chosen_grain(grain), search, adapt),
    };
    let adapt = |budget: Budget| if is_brief { budget.for_trials(1) } else { budget };
    let mut trials: Vec<Trial> = grains.iter().zip(&searches).map(|(grain, own)| trial(*grain, own, &adapt)).collect();
    let best = (0..trials.len()).min_by_key(|index| trials[*index].rank()).unwrap_or(0);
    if is_brief {
        let thorough = trial(grains[best], &searches[grains.len()], &|budget| budget);
        if thorough.rank() <= trials[best].rank() {
            trials[best] = thorough;
        }
    }

    let chosen = rules.with_chosen_grain(grains[best]);
    let mut plans = all_parts(trials[best].plans.clone()).map_err(|error| refusal(error, &trials, best, rules))?;
    for (index, plan) in plans.iter_mut().enumerate() {
        let Bound { count, proof } = bound_over_grains(plan, index, &trials, rules);
        plan.lower_bound = count;
        plan.proof = proof;
        search.announce(index, plan);
    }
    Ok((chosen, plans))
}

/// Whether the trials are of every permitted grain.
fn are_all(trials: &[Trial], rules: &Rules) -> bool {
    rules.grain.listed().is_some_and(|listed| listed.len() == trials.len())
}

/// The bound of the part at `index`, whose plan this is, whichever grain is chosen.
fn bound_over_grains(plan: &PartPlan, index: usize, trials: &[Trial], rules: &Rules) -> Bound {
    let quick = |rules: &Rules| solve::quick_bound(&plan.part, &rules.for_part(&plan.part));
    let open = quick(&rules.with_open_grain());
    if !are_all(trials, rules) || open.count >= plan.pieces.len() {
        return open;
    }
    let case = |trial: &Trial| {
        let Bound { count, proof } = match &trial.plans[index] {
            // A proof is checked at the plan's least neck, and may rest on a wider one.
            Ok(own) if own.min_neck <= plan.min_neck => Bound { count: own.lower_bound, proof: own.proof.clone() },
            _ => {
                let own = rules.with_chosen_grain(trial.grain).for_part(&plan.part);
                solve::quick_bound(&plan.part, &Rules { open_grain: None, ..own })
            }
        };
        GrainProof { grain: trial.grain, count, proof }
    };
    let cases: Vec<GrainProof> = trials.iter().map(case).collect();
    let count = cases.iter().map(|case| case.count).min().unwrap_or(1);
    if count > open.count { Bound { count, proof: Proof::EachGrain(cases) } } else { open }
}

/// The `error` of the best trial. It proves that there is no plan only if every grain has such a proof.
fn refusal(error: Error, trials: &[Trial], best: usize, rules: &Rules) -> Error {
    let is_proof = |error: &Error| error.kind() == ErrorKind::Infeasible;
    let has_proof = |trial: &Trial| trial.plans.iter().any(|plan| plan.as_ref().is_err_and(is_proof));
    let is_about_grain = matches!(error.kind(), ErrorKind::Infeasible | ErrorKind::GaveUp);
    if !is_about_grain || trials.len() == 1 {
        return error;
    }
    let is_proven = is_proof(&error) && are_all(trials, rules) && trials.iter().all(has_proof);
    let subject = format!("no one grain was found for all parts; at {} degrees", trials[best].grain);
    let mend = format!("drop --same-grain, or {}", error.mend().unwrap_or("permit more grains"));
    if is_proven {
        return error.about(subject).with_mend(mend);
    }
    Error::new(ErrorKind::GaveUp, "no-plan-found", error.message()).about(subject).with_mend(mend)
}
