//! What a part would take without the rules that the bounds know least about.
//!
//! That count tells whether a gap between a plan and its bound is the rule's doing, and what the rule costs.

use super::improve::{Start, improve};
use super::solution::{Attempt, Solution};
use crate::model::{Proof, Rules};
use crate::solve::bound::{self, Bound};
use crate::solve::constraints::{Origin, Partition};
use crate::solve::problem::{Problem, Task};

/// The fewest pieces that a short search finds without joints, allowance and the guillotine rule. `None` where the
/// count is proven, there is no such rule, or no piece is saved.
pub fn count(attempt: Attempt, solution: &Solution) -> Option<usize> {
    let Attempt { task, rules, budget, .. } = attempt;
    let count = solution.partition.count();
    // With one cut direction, every cut runs from edge to edge.
    let is_sawn = rules.guillotine && !rules.convex_pieces && task.problem.cuts.only().is_none();
    let has_rule = is_sawn || !task.problem.seam_room.is_zero();
    if count <= solution.bound.count || !has_rule || task.problem.search.is_stopped() {
        return None;
    }
    let rules = Rules { joint: None, allowance: 0.0, guillotine: false, ..rules.clone() };
    // The first search has reported its progress, which a second would set back.
    let search = task.problem.search.clone().with_progress(|_| ());
    let problem = Problem { guillotine: rules.convex_pieces, search, ..task.problem.without_seam_room() };
    let task = Task { problem: &problem, ..task };
    log::info!("{}: looking for fewer than {count} pieces without joints, allowance and the saw's rule", problem.trace);

    // This count only ends the search. Fewer pieces than the bound would say no more about the gap.
    let enough = bound::quick(task.shape, &rules).count.max(solution.bound.count);
    let budget = budget.for_tidying().without_late_rounds();
    let own = Partition::check(
        task,
        solution.partition.division().clone(),
        &solution.partition.distinct_grains(),
        Origin::Other,
    );
    let own = own.ok().filter(Partition::is_sound).map(Start::rough);
    let start =
        own.into_iter().chain(Start::find(task, &rules, budget, enough)).min_by_key(|start| start.partition.count())?;
    let attempt = Attempt { task, rules: &rules, budget, announce: &|_, _| () };
    let relaxed = improve(attempt, Some(start), Bound { count: enough, proof: Proof::Trivial })?;
    Some(relaxed.partition.count()).filter(|relaxed| *relaxed < count)
}
