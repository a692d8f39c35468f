//! What the driver's steps are given, and what they hand back.

use super::budget::Budget;
use super::naming;
use crate::model::{Part, PartPlan, Rules, Untidied};
use crate::solve::bound::Bound;
use crate::solve::constraints::Partition;
use crate::solve::problem::{Problem, Task};

/// A sound plan, and how far its count is proven.
pub struct Solution {
    pub partition: Partition,
    pub bound: Bound,
}

impl Solution {
    /// The plan of `part`, which is at position `index` of its drawing. `grid` is the count that a fixed grid makes.
    pub fn into_plan(
        self,
        problem: &Problem,
        part: Part,
        index: usize,
        min_neck: f64,
        grid: Option<usize>,
    ) -> PartPlan {
        let Self { partition, bound } = self;
        debug_assert!(partition.is_sound(), "{:?}", partition.breaches());
        let (cuts, pieces) = naming::named(partition, index, problem.stock.short_side());
        PartPlan {
            part,
            min_neck,
            cuts,
            pieces,
            lower_bound: bound.count,
            proof: bound.proof,
            grid,
            square: None,
            relaxed: None,
            untidied: Untidied::default(),
        }
    }
}

/// One attempt at a whole part.
#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    pub task: Task<'a>,
    /// In the drawing's frame. The bounds read these, so that they owe nothing to the solver's view of them.
    pub rules: &'a Rules,
    pub budget: Budget,
    /// Is told of each plan with fewer pieces or a higher bound while a search goes on.
    pub announce: &'a (dyn Fn(&Partition, &Bound) + Sync),
}
