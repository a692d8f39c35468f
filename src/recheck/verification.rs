//! The validator's faults, less the bounds that can be proven afresh.

use super::layout;
use crate::error::{Error, ErrorKind};
use crate::model::{Drawing, PartPlan, Plan, Proof, Rules, Search, StockUse};
use crate::split::split;
use crate::verify::convexity::relative_widths;
use crate::verify::{self as validator, Fault, Tolerances, proof};

/// Everything that is wrong with a plan, which may have been edited or written by another program; empty if it is sound.
///
/// It checks coverage, overlap, connectedness, fit, grain, cut directions, guillotine order, necks, keep-out zones,
/// convex pieces, the proof of each lower bound, and the layout if the plan keeps one. Numbers may be rounded to three decimals.
///
/// Where a bound is stated without a proof, one is searched for, which takes as long as splitting that part.
pub fn verify(plan: &Plan) -> Vec<Fault> {
    examine(plan).faults
}

/// What checking a [`StoredPlan`](crate::StoredPlan) has shown.
#[derive(Clone, Debug)]
pub struct Verification {
    plan: Plan,
    /// Sorted by part.
    faults: Vec<Fault>,
}

impl Verification {
    pub(crate) fn new(mut plan: Plan, text_faults: Vec<Fault>) -> Self {
        let Outcome { mut faults, fresh_proofs } = examine(&plan);
        for (index, proof) in fresh_proofs {
            plan.parts[index].proof = proof;
        }
        faults.extend(text_faults);
        faults.sort_by_key(Fault::part);
        Self { plan, faults }
    }

    /// Everything that is wrong, in the order of the parts; empty if the plan is sound.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// What the plan's layout takes of the stock, if it keeps one and nothing is wrong.
    pub fn stock_use(&self) -> Option<StockUse> {
        self.plan.stock_use().filter(|_| self.faults.is_empty())
    }

    /// What is known of each part that has no fault, in order.
    pub fn sound_parts(&self) -> impl Iterator<Item = SoundPart<'_>> {
        let is_sound = |index: &usize| self.faults.binary_search_by_key(index, Fault::part).is_err();
        (0..self.plan.parts.len()).filter(is_sound).map(|index| SoundPart { plan: &self.plan, index })
    }
}

/// A part in which no fault was found. It is displayed as `graincut verify` prints it.
#[derive(Clone, Copy, Debug)]
pub struct SoundPart<'a> {
    plan: &'a Plan,
    index: usize,
}

impl SoundPart<'_> {
    /// Its index in [`Plan::parts`].
    pub fn index(&self) -> usize {
        self.index
    }

    /// For a convex part, the sum over its pieces of the least share of the part's width that each spans across a
    /// permitted grain. No way to cut the part has a sum below 1.
    pub fn relative_widths(&self) -> Option<f64> {
        let part = self.part();
        // The bound of tiles rests on the picture, and not on their region.
        relative_widths(&part.part.shape, &part.pieces, &self.rules().grain, self.epsilon())
            .filter(|_| part.part.content.is_empty())
    }

    fn part(&self) -> &PartPlan {
        &self.plan.parts[self.index]
    }

    fn rules(&self) -> Rules {
        self.plan.rules.for_part(&self.part().part)
    }

    /// Lengths that differ by less may differ by a file's rounding alone.
    fn epsilon(&self) -> f64 {
        Tolerances::rounded(self.part(), &self.rules(), 0.0).gap
    }
}

impl std::fmt::Display for SoundPart<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let part = self.part();
        write!(formatter, "part {}: sound; {}", self.index + 1, crate::export::words::verdict(part))?;
        if part.proof != Proof::Trivial {
            write!(formatter, ", by {}", part.proof.describe())?;
        }
        let default = self.plan.rules.neck();
        if part.min_neck < default - self.epsilon() {
            let neck = part.min_neck;
            write!(formatter, "\n  necks are held to {neck:.3} mm, less than the default of {default:.3} mm")?;
        }
        if let Some(sum) = self.relative_widths() {
            write!(
                formatter,
                "\n  the part is convex; the sum of relative widths is {sum:.4}, and no way to cut it gives less than 1"
            )?;
        }
        Ok(())
    }
}

impl From<&Fault> for Error {
    /// An error of the kind [`ErrorKind::Fault`], with the fault's code, part and message.
    fn from(fault: &Fault) -> Self {
        Self::new(ErrorKind::Fault, fault.code, fault.to_string())
    }
}

struct Outcome {
    faults: Vec<Fault>,
    /// Each with its part's index.
    fresh_proofs: Vec<(usize, Proof)>,
}

fn examine(plan: &Plan) -> Outcome {
    let mut outcome = Outcome { faults: Vec::new(), fresh_proofs: Vec::new() };
    for fault in validator::verify(plan) {
        let index = fault.part();
        if fault.code() == "unproven-bound"
            && let Some(proof) = prove_afresh(&plan.parts[index], &plan.rules)
        {
            outcome.fresh_proofs.push((index, proof));
        } else {
            outcome.faults.push(fault);
        }
    }
    // Only sound pieces can be finished.
    if outcome.faults.is_empty() {
        outcome.faults.extend(layout::fault(plan));
    }
    outcome
}

/// A checked proof of a bound that the plan states without one. A stated proof that fails is not replaced.
fn prove_afresh(stated: &PartPlan, rules: &Rules) -> Option<Proof> {
    if stated.proof != Proof::Trivial {
        return None;
    }
    let drawing = Drawing::new([stated.part.clone()]);
    let rules_in_force = rules.clone().with_min_neck(stated.min_neck).with_plies(1);
    let fresh = split(&drawing, &rules_in_force, &Search::default())
        .inspect_err(|error| log::debug!("no fresh proof of a stated bound: {error}"));
    let PartPlan { lower_bound, proof, .. } = fresh.ok()?.parts.pop()?;
    // A certificate holds for its own count, which then covers a smaller one that is stated.
    let claim = PartPlan { lower_bound, proof, ..stated.clone() };
    let holds = lower_bound >= stated.lower_bound && proof::check(&claim, rules).is_ok();
    holds.then_some(claim.proof)
}
