//! Lowers the count and raises the bound in turn.
//!
//! Searches run side by side in rounds of fixed work and are read in a fixed order, so threads do not change the result.

use rayon::prelude::*;

use super::bound::{self, Bound};
use super::budget::Budget;
use super::draft::{Draft, Rated};
use super::method::Solution;
use super::naming::named;
use super::passes;
use super::polish::polish;
use super::strips::Care;
use super::task::{Task, Terms};
use super::worker::{self, Worker};
use crate::geometry::Divider;
use crate::model::Rules;

/// Where the passes find no plan, one more piece is allowed after this many rounds without one.
const ROUNDS_FOR_A_COUNT: usize = 3;
const MOST_EXTRA_PIECES: usize = 6;

/// The best plan so far.
struct Best {
    draft: Draft,
    /// Whether its cuts are already at good places.
    is_tidy: bool,
}

/// `first` is the passes' plan, and whether it is tidy.
pub fn improve(
    task: Task,
    rules: &Rules,
    budget: Budget,
    first: Option<(Draft, bool)>,
    mut bound: Bound,
) -> Option<Solution> {
    let (divider, search) = (task.divider(), &task.terms.search);
    let mut best = match first {
        Some((draft, is_tidy)) => Best { draft, is_tidy },
        None => Best { draft: first_plan(task, &divider, budget)?, is_tidy: false },
    };
    if best.draft.count() > bound.count {
        let mut workers = worker::team(task, &divider);
        // Few pieces leave few arrangements to try, and very many have many neighbourhoods.
        let count = best.draft.count();
        let later = budget.rounds[1] * (count.clamp(2, 10) + count.min(200) / 25 * 3) / 10;
        let [early, later] = [budget.rounds[0], later].map(|rounds| Budget::for_pieces(rounds, count));
        let mut rounds = 0;
        for (stage, until) in [early, early + later].into_iter().enumerate() {
            while rounds < until && best.draft.count() > bound.count && !search.is_stopped() {
                rounds += 1;
                if let Some(plan) = round(&mut workers, &best.draft, best.draft.count() - 1) {
                    best = Best { draft: plan.draft, is_tidy: false };
                }
                search.report(rounds as f64 / (early + later + 1) as f64);
            }
            if let Some(effort) = budget.bound.filter(|_| stage == 0 && best.draft.count() > bound.count) {
                let (_, pieces) = named(best.draft.clone(), 0, task.terms.taste.side);
                bound = bound::deep(
                    task.shape,
                    rules,
                    &pieces,
                    bound,
                    &search.clone().with_effort(effort).with_progress(|_| ()),
                );
            }
        }
    }
    let work = Budget::for_pieces(budget.polish, best.draft.count());
    let draft = if best.is_tidy { best.draft } else { polish(task, &divider, best.draft.rated(task), work).draft };
    Some(Solution { draft, bound })
}

fn round(workers: &mut [Worker], known: &Draft, pieces: usize) -> Option<Rated> {
    let found: Vec<Rated> = workers.par_iter_mut().filter_map(|worker| worker.round(known, pieces)).collect();
    found.into_iter().min_by(Rated::order)
}

/// A plan where zones or necks defeat every pass, starting from one that ignores them.
fn first_plan(task: Task, divider: &Divider, budget: Budget) -> Option<Draft> {
    let terms: Terms = task.terms.unhindered();
    let (free, care) = (Task { terms: &terms, ..task }, Care { walk: 0, spreads: false, enough: 1 });
    let (start, _) = passes::best(free, &passes::recipes(free, budget.angle_step), care)?;
    let mut workers = worker::team(task, divider);
    let counts =
        (0..=MOST_EXTRA_PIECES).flat_map(|extra| [start.count() + extra * (1 + start.count() / 8); ROUNDS_FOR_A_COUNT]);
    counts
        .take(Budget::for_pieces((MOST_EXTRA_PIECES + 1) * ROUNDS_FOR_A_COUNT, start.count()))
        .take_while(|_| !task.terms.search.is_stopped())
        .find_map(|pieces| round(&mut workers, &start, pieces))
        .map(|plan| plan.draft)
}
