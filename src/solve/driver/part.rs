//! From a part to its plan, or to the reason why it has none.

use std::sync::OnceLock;

use super::budget::Budget;
use super::method::Method;
use super::neck_shares::neck_shares;
use super::solution::{Attempt, Solution};
use super::{drawn, feasibility, grid, relaxed, tidy};
use crate::error::{Error, ErrorKind};
use crate::model::{Part, PartPlan, Rules, Search, Untidied};
use crate::solve::bound::Bound;
use crate::solve::cells::Cells;
use crate::solve::constraints::Partition;
use crate::solve::problem::{Fit, Problem, Task, Trace};
use crate::work::both;

/// Whether the part needs any cut. `rules` are in the drawing's frame.
pub fn is_oversize(part: &Part, rules: &Rules) -> bool {
    !Fit::of(rules).holds(&part.shape.outer)
}

/// Splits the part at position `index` of its drawing. `rules` are in the drawing's frame.
pub fn solve_bare(
    part: &Part,
    index: usize,
    rules: &Rules,
    budget: Budget,
    search: &Search,
) -> Result<PartPlan, Error> {
    let (part, _) = drawn::settled(part, rules)?;
    let part = part.as_ref();
    if !part.seams.is_empty() {
        return drawn::solve(part, index, rules, budget, search);
    }
    let trace = Trace::new(index);
    let method = Method::for_part(part, rules);
    log::info!("{trace}: method: {method}");
    // The exact method, the grid and each thinner neck all need the same sweep.
    let swept = match method {
        Method::OneGrain(grain) => Cells::new(&part.shape, grain, rules.slack().snap),
        _ => None,
    };
    let solver = PartSolver { part, index, rules, budget, method, grid: OnceLock::new() };

    let shares = neck_shares(rules);
    for (number, share) in shares.iter().enumerate() {
        let min_neck = share * rules.neck();
        let problem = Problem::new(part, rules, min_neck, search, &trace);
        let task = Task { swept: swept.as_ref(), ..Task::new(&part.shape, &problem) };
        let is_first = number == 0;
        if is_first {
            feasibility::check_zones(task, rules)?;
        }
        if let Some(plan) = solver.plan_with_neck(task, min_neck) {
            log::info!("{trace}: result: {} pieces, at least {}", plan.pieces.len(), plan.lower_bound);
            search.announce(index, &plan);
            return Ok(plan);
        }
        log::info!("{trace}: no plan with necks of {min_neck:.3} mm");
        // A thinner neck shortens no chord, so this proof ends the attempts.
        if is_first {
            feasibility::check_chords(task, rules)?;
        }
        if number + 1 == shares.len() {
            feasibility::check_inseparable(task, rules, min_neck > 0.0)?;
        }
    }
    Err(gave_up(&trace))
}

/// What stays the same when a part is tried again with a thinner neck.
struct PartSolver<'a> {
    part: &'a Part,
    index: usize,
    rules: &'a Rules,
    budget: Budget,
    method: Method,
    grid: OnceLock<Option<usize>>,
}

impl PartSolver<'_> {
    fn plan_with_neck(&self, task: Task, min_neck: f64) -> Option<PartPlan> {
        let search = &task.problem.search;
        let announce = |partition: &Partition, bound: &Bound| {
            if search.has_listener() {
                let solution = Solution { partition: partition.clone(), bound: bound.clone() };
                search.announce(self.index, &self.part_plan(task, self.part.clone(), min_neck, solution));
            }
        };
        let attempt = Attempt { task, rules: self.rules, budget: self.budget, announce: &announce };
        // On a very large part, counting the grid and copying the part take long enough to run beside the method.
        let prepare = || {
            self.grid_pieces(task);
            self.part.clone()
        };
        let (solution, part) = both(task.size(), || self.method.solve(attempt), prepare);
        let solution = solution?;
        let first_cuts = solution.partition.cuts().to_vec();
        let (solution, square) = tidy::tidied(attempt, solution);
        let relaxed = relaxed::count(attempt, &solution);
        let untidied = Untidied(if solution.partition.cuts() == first_cuts { Vec::new() } else { first_cuts });
        Some(PartPlan { square, relaxed, untidied, ..self.part_plan(task, part, min_neck, solution) })
    }

    /// The grid ignores necks, so it is counted once.
    fn grid_pieces(&self, task: Task) -> Option<usize> {
        if let Some(known) = self.grid.get() {
            return *known;
        }
        // Counting may hand work to other threads, so it must not hold the lock.
        let count = if let Method::Whole(_) = self.method { Some(1) } else { grid::pieces(task) };
        *self.grid.get_or_init(|| count)
    }

    fn part_plan(&self, task: Task, part: Part, min_neck: f64, solution: Solution) -> PartPlan {
        let grid = if solution.partition.count() == 1 { Some(1) } else { self.grid_pieces(task) };
        solution.into_plan(task.problem, part, self.index, min_neck, grid)
    }
}

/// Tells a search that found nothing from one that was kept from looking.
fn gave_up(trace: &Trace) -> Error {
    let mishaps: Vec<String> = trace.mishaps().iter().map(ToString::to_string).collect();
    let mut message = "no plan was found, though one may exist".to_owned();
    let mut mend = "try --effort best, more --cuts directions, a lower --min-neck or smaller keep-out zones".to_owned();
    if !mishaps.is_empty() {
        message += &format!(": graincut failed on rounding in {}", mishaps.join(", and in "));
        mend =
            format!("a slightly different --width or --grain may get round that, and --verbose shows more; or {mend}");
    }
    Error::new(ErrorKind::GaveUp, "no-plan-found", message).with_mend(mend)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Shape};
    use crate::model::Effort;

    #[test]
    fn a_failed_step_of_geometry_is_named_and_not_taken_for_a_search_in_vain() {
        // `split` would refuse this outline, which crosses itself. Here it stands for one that rounding has spoilt.
        let corners = [[0.0, 0.0], [900.0, 0.0], [0.0, 300.0], [300.0, 300.0]];
        let part = Part::new(Shape::new(Contour::polygon(corners), []));
        let rules = Rules::new(200.0).with_grain("90".parse().unwrap()).with_min_neck(1.0);
        let error = solve_bare(&part, 0, &rules, Budget::new(Effort::Fast, 1), &Search::default()).unwrap_err();
        assert_eq!(error.code(), "no-plan-found");
        assert!(error.message().contains("failed on rounding in sweeping the outline"), "{error}");
        assert!(!gave_up(&Trace::new(0)).message().contains("rounding"));
    }
}
