//! From a part with drawn seams to its plan, or to the place where it has none.

use rayon::prelude::*;

use super::bound;
use super::completion::Completer;
use super::faces::FaceSolver;
use crate::error::{Error, ErrorKind};
use crate::geometry::{Segment, SegmentIndex, Shape};
use crate::model::{Part, PartPlan, Rules, Search};
use crate::solve::constraints::Breach;
use crate::solve::driver::budget::Budget;
use crate::solve::driver::feasibility;
use crate::solve::driver::neck_shares::neck_shares;
use crate::solve::driver::solution::Solution;
use crate::solve::objective::Candidate;
use crate::solve::problem::{Problem, Task, Trace, necks, stretches_inside};

/// A neck that a drawn seam leaves is rounded down to so many parts of a millimetre.
const NECK_STEPS: f64 = 100.0;
/// So many ways to complete the seams share one fast budget. Fewer would judge them better, and take longer.
const WAYS_IN_A_BUDGET: usize = 3;

/// Splits a settled part with drawn seams. `rules` are in the drawing's frame.
pub fn solve(part: &Part, index: usize, rules: &Rules, budget: Budget, search: &Search) -> Result<PartPlan, Error> {
    let trace = Trace::new(index);
    let strict = Problem::new(part, rules, rules.neck(), search, &trace);
    log::info!("{trace}: method: the faces between {} drawn seams", strict.must_cut.len());
    let whole = Task::new(&part.shape, &strict);
    feasibility::check_zones(whole, rules)?;
    let divider = whole.divider();
    let drawn = FaceSolver { part, rules, task: whole, divider: &divider }.divide(&strict.drawn).map_err(gave_up)?;

    // Whoever draws a seam close by a hole means it, so the default neck gives way at once.
    let drawn_necks = necks(&drawn, rules.neck(), strict.slack.node / 4.0);
    let widths = drawn_necks.iter().map(|neck| (neck.width * NECK_STEPS).floor() / NECK_STEPS);
    let widest = rules.min_neck.unwrap_or_else(|| widths.fold(rules.neck(), f64::min));
    let mut levels: Vec<f64> = neck_shares(rules).iter().map(|share| widest.min(share * rules.neck())).collect();
    levels.dedup();

    let mut failure = Breach::fatal("no neck was tried", strict.drawn[0].from);
    for min_neck in levels {
        let problem = Problem::new(part, rules, min_neck, search, &trace);
        let solver = FaceSolver { part, rules, task: Task::new(&part.shape, &problem), divider: &divider };
        match solution(solver, &drawn.pieces, budget) {
            Ok(solution) => {
                let plan = solution.into_plan(&problem, part.clone(), index, min_neck, None);
                log::info!("{trace}: result: {} pieces, at least {}", plan.pieces.len(), plan.lower_bound);
                search.announce(index, &plan);
                return Ok(plan);
            }
            Err(breach) => failure = breach,
        }
        log::info!("{trace}: no plan with necks of {min_neck:.3} mm, since {failure}");
    }
    check_faces(&strict, rules, &drawn.pieces)?;
    Err(gave_up(failure))
}

/// `shapes` are the faces between the drawn seams.
fn solution(solver: FaceSolver, shapes: &[Shape], budget: Budget) -> Result<Solution, Breach> {
    let drawn = &solver.task.problem.drawn;
    let faces = solver.faces(drawn, budget)?;
    let bound = bound::sum(solver.part, solver.rules, faces.iter().map(|face| (&face.shape, face.bound.clone())));
    // The faces' own cuts may happen to complete the drawn seams.
    let plain = solver.assemble(drawn, &faces, budget);
    let plan = match plain {
        Ok(plan) if plan.count() <= bound.count => plan,
        _ => {
            let ways = Completer { task: solver.task, divider: solver.divider }.ways(shapes);
            if ways.is_empty() { plain? } else { completed(solver, plain, &ways, budget)? }
        }
    };
    Ok(Solution { partition: plan.partition, bound })
}

/// The best of the `plain` plan and of those on each way to complete the drawn seams.
fn completed(
    solver: FaceSolver,
    plain: Result<Candidate, Breach>,
    ways: &[Vec<Segment>],
    budget: Budget,
) -> Result<Candidate, Breach> {
    let plan_on = |fixed: &[Segment], budget| solver.assemble(fixed, &solver.faces(fixed, budget)?, budget);
    let brief = budget.for_trials(ways.len().div_ceil(WAYS_IN_A_BUDGET));
    let trials: Vec<_> = ways.par_iter().filter_map(|way| Some((plan_on(way, brief).ok()?, way))).collect();
    let (trial, way) = match trials.into_iter().min_by(|first, second| first.0.order(&second.0)) {
        Some((trial, way)) => (Some(trial), way),
        None => (None, &ways[0]),
    };
    let thorough = plan_on(way, budget);
    let failure = thorough.as_ref().err().copied();
    let plans = [thorough.ok(), trial, plain.ok()].into_iter().flatten();
    let best = plans.map(|plan| solver.polished(plan, budget)).min_by(Candidate::order);
    best.ok_or_else(|| failure.unwrap_or(Breach::fatal("no cut completes the drawn seam", way[0].from)))
}

/// Refuses a face that provably has no plan.
fn check_faces(problem: &Problem, rules: &Rules, faces: &[Shape]) -> Result<(), Error> {
    let for_face = problem.for_face();
    for face in faces {
        // A drawn seam through the face may shorten any chord.
        if stretches_inside(&SegmentIndex::new(face.segments()), &problem.drawn, problem.slack.node).is_empty() {
            feasibility::check_chords(Task::new(face, &for_face), rules)?;
        }
    }
    Ok(())
}

fn gave_up(breach: Breach) -> Error {
    let message = format!("no plan was found that keeps the drawn seams, though one may exist: {breach}");
    let mend = "move or add a drawn seam there, permit more --cuts directions, or relax --guillotine, --min-neck, \
                --stagger or --min-piece";
    Error::new(ErrorKind::GaveUp, "no-plan-found", message).with_mend(mend)
}
