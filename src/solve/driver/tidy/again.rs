//! Solving a part again under stricter rules, until it has as few pieces as it had without them.

use crate::geometry::Directions;
use crate::model::{Proof, Rules};
use crate::solve::bound::{self, Bound};
use crate::solve::constraints::Partition;
use crate::solve::driver::budget::Budget;
use crate::solve::driver::improve::improve;
use crate::solve::driver::solution::Attempt;
use crate::solve::driver::start::Start;
use crate::solve::problem::{Problem, Task};

/// A search for looks is hopeless where the passes need more than this many times the pieces, and two more.
const HOPELESS: f64 = 1.5;

/// A part's rules, or stricter ones.
pub struct Stricter {
    problem: Problem,
    rules: Rules,
}

impl Stricter {
    /// The attempt's own rules.
    pub fn of(attempt: Attempt) -> Self {
        let mut problem = attempt.task.problem.clone();
        // The first search has reported its progress, which a second would set back.
        problem.search = problem.search.with_progress(|_| ());
        Self { problem, rules: attempt.rules.clone() }
    }

    /// With cuts only along and across `axis`. `None` if the rules permit neither.
    pub fn square_to(mut self, axis: f64) -> Option<Self> {
        let square = Directions::single(axis).union(&Directions::single(axis + 90.0));
        self.problem.cuts = self.problem.cuts.intersection(&square)?;
        self.rules.cuts = Some(self.problem.cuts.clone());
        // Pieces that lie askew between square cuts would make staircases of them.
        if let Some(grain) = self.problem.grain.intersection(&square) {
            self.rules.grain = grain.clone();
            self.problem.grain = grain;
        }
        Some(self)
    }

    /// With cuts only from edge to edge, which leave no steps.
    pub fn without_steps(mut self) -> Self {
        self.problem.guillotine = true;
        self
    }

    /// The plan with the fewest pieces that is found for the task's shape. The search ends once it has `pieces`.
    pub fn solve(&self, task: Task, budget: Budget, pieces: usize) -> Option<Partition> {
        if self.problem.search.is_stopped() {
            return None;
        }
        let task = Task { problem: &self.problem, ..task };
        let least = bound::quick(task.shape, &self.rules).count;
        let start = Start::find(task, &self.rules, budget, least.max(pieces))?;
        let count = start.partition.count();
        if count <= least.max(pieces) || count as f64 > HOPELESS * pieces as f64 + 2.0 {
            return Some(start.partition);
        }
        // This count only ends the search. It proves nothing, and goes no further than here.
        let enough = Bound { count: least.max(pieces), proof: Proof::Trivial };
        let attempt = Attempt { task, rules: &self.rules, budget, announce: &|_, _| () };
        Some(improve(attempt, Some(start), enough)?.partition)
    }
}
