//! Follows the steps of a proof, which are the tree of a branch and bound in depth-first order, in whole numbers.

use super::members::Members;
use super::saw::Recursion;
use crate::model::{Step, Witnesses};
use crate::verify::proof::work_limit::charge;
use crate::work::Meter;

/// The work to open a case, and for each of its regions. Weighing costs 1 for each region and weight.
const CASE_WORK: usize = 100;
const REGION_WORK: usize = 60;

/// Checks that the steps refute the claim that `fewer` of the regions hold all witnesses. `partings` gives, for
/// each direction of cuts, one side of each chord.
pub fn follow(
    proof: &Witnesses,
    regions: Vec<Members>,
    partings: impl Fn() -> Result<Vec<Vec<Members>>, String>,
    fewer: usize,
    work: &Meter,
) -> Result<(), String> {
    let count = proof.points.len();
    // The cases that are still to be refuted. Each step applies to the innermost.
    let mut cases = vec![Case { pieces: fewer, open: Members::of(0..count), regions }];
    for (number, step) in (1..).zip(&proof.steps) {
        let Some(case) = cases.last_mut() else { break };
        if !names_only(step, |witness| witness < count && case.open.contains(witness)) {
            return Err(format!("step {number} names a point that does not exist or is already held"));
        }
        match step {
            Step::Weigh(weights) => {
                charge(work, (case.regions.len() + 1) * (weights.len() + 1))?;
                if case.weigh(weights) == Outcome::Refuted {
                    cases.pop();
                }
            }
            Step::Saw(_) if number > 1 => return Err(format!("step {number} saws, which only the first may")),
            Step::Saw(weights) => {
                let partings = partings()?;
                charge(work, (case.regions.len() + 1) * (weights.len() + count))?;
                if case.weigh(weights) == Outcome::Refuted || !case.can_be_sawn(&partings, weights, work)? {
                    cases.pop();
                }
            }
            Step::Take(taken) => {
                if case.pieces == 0 {
                    return Err(format!("step {number} spends a piece where none is left"));
                }
                charge(work, CASE_WORK + REGION_WORK * case.regions.len())?;
                let inner = case.split(Members::of(taken.iter().copied()));
                cases.push(inner);
            }
        }
    }
    if cases.is_empty() {
        return Ok(());
    }
    Err(format!("its steps do not rule out that {fewer} pieces hold its points"))
}

fn names_only(step: &Step, is_open: impl Fn(usize) -> bool) -> bool {
    match step {
        Step::Weigh(weights) | Step::Saw(weights) => weights.iter().all(|&(witness, _)| is_open(witness)),
        Step::Take(taken) => taken.iter().all(|&witness| is_open(witness)),
    }
}

/// The claim that `pieces` of the regions hold all open witnesses.
struct Case {
    pieces: usize,
    open: Members,
    /// Each holds open witnesses only.
    regions: Vec<Members>,
}

#[derive(PartialEq)]
enum Outcome {
    Refuted,
    StillOpen,
}

impl Case {
    /// Refutes the case if the pieces cannot hold the weight. If they might, drops the regions that leave too much for
    /// the others.
    fn weigh(&mut self, weights: &[(usize, u32)]) -> Outcome {
        let total = weight_of(&self.open, weights);
        let region_weights: Vec<u128> = self.regions.iter().map(|region| weight_of(region, weights)).collect();
        let heaviest = region_weights.iter().copied().max().unwrap_or(0);
        if total > self.pieces as u128 * heaviest {
            return Outcome::Refuted;
        }
        let others = self.pieces.saturating_sub(1) as u128 * heaviest;
        let weighed = self.regions.iter().zip(region_weights);
        self.regions = weighed.filter(|(_, weight)| weight + others >= total).map(|(&region, _)| region).collect();
        Outcome::StillOpen
    }

    /// Whether chords can part the witnesses, which must all be open, into the case's regions. The weights only shorten
    /// the search.
    fn can_be_sawn(&self, partings: &[Vec<Members>], weights: &[(usize, u32)], work: &Meter) -> Result<bool, String> {
        let mut by_witness = vec![0; self.open.count() as usize];
        for &(witness, weight) in weights {
            by_witness[witness] = u64::from(weight);
        }
        Recursion::new(partings, &self.regions, by_witness, work).can_saw(self.open, self.pieces)
    }

    /// Returns the case in which a piece holds no open witnesses but `taken`, and becomes the case in which none does.
    fn split(&mut self, taken: Members) -> Self {
        debug_assert!(self.pieces > 0 && taken.is_subset(&self.open));
        self.regions.retain(|region| !region.is_subset(&taken));
        let mut regions: Vec<Members> = self.regions.iter().map(|region| region.without(&taken)).collect();
        regions.sort_unstable();
        regions.dedup();
        Self { pieces: self.pieces - 1, open: self.open.without(&taken), regions }
    }
}

/// It has 128 bits so that no count of pieces can make a product overflow.
fn weight_of(members: &Members, weights: &[(usize, u32)]) -> u128 {
    // Multiplying by 0 or 1 spares the hottest loop a branch.
    let held = weights.iter().map(|&(witness, weight)| u64::from(weight) * u64::from(members.contains(witness)));
    u128::from(held.sum::<u64>())
}
