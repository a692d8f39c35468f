//! What weights on the witnesses prove, by the weak duality of linear programs.
//!
//! The sets of a cover hold all weight between them, and none holds more than the heaviest. This is true of any
//! weights, so those of the simplex method are rounded to whole numbers and judged exactly.

use super::simplex::Simplex;
use super::weight_table::WeightTable;
use crate::model::Step;
use crate::solve::bound::witness::bit_set::{SLOTS, WitnessSet};
use crate::work::Meter;

/// The whole number that stands for a weight of 1. More proves nearer ties and makes plans longer.
pub const UNIT_WEIGHT: f64 = 20_000.0;
/// An unfinished simplex method can leave any weight. Cutting it off here keeps every sum exact in an `f64`.
const MOST_WEIGHT: f64 = 100.0;
/// The work to weigh one set and to judge it.
const SET_WORK: usize = 30;

/// Whole-number weights on the witnesses, and what each set weighs.
pub struct Weighing {
    weights: [f64; SLOTS],
    set_weights: Vec<f64>,
    total: f64,
    heaviest: f64,
}

/// A set that the weights do not rule out.
pub struct UsableSet {
    pub set: WitnessSet,
    /// How much lighter it could be and still be usable.
    pub spare_weight: f64,
}

impl Weighing {
    pub fn new(simplex: &Simplex, sets: &[WitnessSet], work: &Meter) -> Self {
        let weights = simplex.weights().map(whole_weight);
        let table = WeightTable::new(&weights, work);
        let set_weights: Vec<f64> = sets.iter().map(|set| table.weigh(set)).collect();
        work.spend(SET_WORK * sets.len());
        let heaviest = set_weights.iter().copied().fold(1.0, f64::max);
        Self { weights, set_weights, total: weights.iter().sum(), heaviest }
    }

    /// The fewest sets that can hold the whole weight.
    pub fn least_count(&self) -> usize {
        (self.total as u64).div_ceil(self.heaviest as u64) as usize
    }

    pub fn weights(&self) -> &[f64; SLOTS] {
        &self.weights
    }

    /// What the heaviest set weighs.
    pub fn heaviest(&self) -> f64 {
        self.heaviest
    }

    /// Those of the weighed `sets` that a cover by `count` may use: reduced-cost fixing.
    ///
    /// A set is ruled out if it falls short of the total even with the heaviest set as all the others.
    pub fn usable(&self, sets: &[WitnessSet], count: usize) -> impl Iterator<Item = UsableSet> {
        debug_assert!(count > 0 && sets.len() == self.set_weights.len());
        let others = (count - 1) as f64 * self.heaviest;
        let judged = move |(&set, weight): (&WitnessSet, &f64)| {
            let spare_weight = weight + others - self.total;
            (spare_weight >= 0.0).then_some(UsableSet { set, spare_weight })
        };
        sets.iter().zip(&self.set_weights).filter_map(judged)
    }

    /// The step of a proof from which the checker draws the same conclusions.
    pub fn step(&self) -> Step {
        Step::Weigh(self.listed())
    }

    /// Each slot that has weight, with that weight.
    pub fn listed(&self) -> Vec<(usize, u32)> {
        let weighted = self.weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0);
        weighted.map(|(slot, &weight)| (slot, weight as u32)).collect()
    }
}

fn whole_weight(weight: f64) -> f64 {
    let scaled = (weight.min(MOST_WEIGHT) * UNIT_WEIGHT).round();
    // The cast turns a negative weight into 0.
    f64::from(scaled as u32)
}
