//! Lowers the count and raises the bound.
//!
//! A short search comes first, because it often meets the quick bound. Then the deep bound tries to prove the count,
//! and the long search runs beside it if a thread is free, or else after it. Each ends the other only when the two
//! meet, so their timing changes neither the plan nor the proof.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::budget::Budget;
use super::solution::{Attempt, Solution};
pub use super::start::Start;
use super::start::stays_in_rows;
use super::worker::Team;
use crate::geometry::{Divider, Segment};
use crate::solve::bound::{self, Bound, Findings};
use crate::solve::constraints::Partition;
use crate::solve::methods::passes;
use crate::solve::methods::strips::PassOptions;
use crate::solve::objective::Candidate;
use crate::solve::problem::Task;
use crate::solve::refine::{mend, polish};

/// Where the passes find no plan, more pieces are allowed after this many rounds without one,
const ROUNDS_FOR_A_COUNT: usize = 3;
/// up to so many times,
const MOST_RAISES: usize = 6;
/// each time by one piece, and by one more for every so many that the plan has.
const PIECES_PER_RAISE: usize = 8;
/// Where the rows find no plan of more pieces than this, the searches, which know nothing of courses, will not either.
const MOST_PIECES_WITHOUT_ROWS: usize = 16;
/// A plan in rows of more pieces than this is too far above any deep bound for that to be worth its time.
const MOST_PIECES_TO_PROVE: usize = 60;

/// Searches from `start`, the passes' plan, or without one from a plan that ignores zones and necks.
pub fn improve(attempt: Attempt, start: Option<Start>, bound: Bound) -> Option<Solution> {
    let Attempt { task, budget, .. } = attempt;
    let divider = task.divider();
    let best = match start {
        Some(start) => start,
        None => Start::rough(first_plan(task, &divider, budget)?),
    };
    (attempt.announce)(&best.partition, &bound);

    let early = budget.early_rounds(best.partition.count());
    let all_rounds = early + budget.late_rounds(best.partition.count());
    let mut progress = Progress { attempt, best, bound, rounds: 0, all_rounds };
    if progress.best.is_polished && stays_in_rows(task.problem, progress.best.partition.count()) {
        if progress.best.partition.count() <= MOST_PIECES_TO_PROVE {
            progress.raise_bound(|_, _| ());
        }
    } else if progress.has_gap() {
        let mut team = Team::new(task, &divider);
        progress.search_until(early, &mut team, &Race::default());
        progress.raise_bound(|progress, race| progress.search_until(all_rounds, &mut team, race));
        log::info!("{}: searches: {} pieces after {team}", task.problem.trace, progress.best.partition.count());
    }

    let Progress { best: Start { mut partition, is_polished }, bound, .. } = progress;
    if !is_polished {
        let work = budget.polish_work(partition.count());
        let rough = Candidate::new(task, partition);
        let cost_before = rough.cost;
        let polished = polish(task, &divider, rough, work);
        log::info!("{}: polish: cost from {cost_before:.3} to {:.3}", task.problem.trace, polished.cost);
        partition = polished.partition;
    }
    Some(Solution { partition, bound })
}

/// The best plan and bound so far.
struct Progress<'a> {
    attempt: Attempt<'a>,
    best: Start,
    bound: Bound,
    rounds: usize,
    /// The most rounds that will be run.
    all_rounds: usize,
}

/// What the deep bound and the long search tell each other.
#[derive(Default)]
struct Race {
    best_count: AtomicUsize,
    /// Set when the bound has finished.
    bound: OnceLock<usize>,
}

impl Progress<'_> {
    fn has_gap(&self) -> bool {
        self.best.partition.count() > self.bound.count
    }

    fn search_until(&mut self, last_round: usize, team: &mut Team, race: &Race) {
        let problem = self.attempt.task.problem;
        let is_proven = |count: usize| race.bound.get().is_some_and(|&bound| bound >= count);
        while self.rounds < last_round
            && self.has_gap()
            && !is_proven(self.best.partition.count())
            && !problem.search.is_stopped()
        {
            self.rounds += 1;
            let known = &self.best.partition;
            if let Some(better) = team.round(known, known.count() - 1) {
                race.best_count.store(better.count(), Ordering::Relaxed);
                self.best = Start::rough(better.partition);
                (self.attempt.announce)(&self.best.partition, &self.bound);
            }
            // The last step of the progress is kept for polishing.
            problem.search.report(self.rounds as f64 / (self.all_rounds + 1) as f64);
        }
    }

    /// Runs the deep bound, and the search that may go on `meanwhile`.
    fn raise_bound(&mut self, meanwhile: impl FnOnce(&mut Self, &Race) + Send) {
        let Attempt { task, rules, budget, announce } = self.attempt;
        let goal = self.best.partition.count();
        let race = Race { best_count: goal.into(), bound: OnceLock::new() };
        let Some(effort) = budget.bound_effort.filter(|_| self.has_gap()) else { return meanwhile(self, &race) };
        // The rounds report the progress, which the bound's own share would set back.
        let search = task.problem.search.clone().with_effort(effort).with_progress(|_| ());
        let known = self.bound.clone();
        let prove = || {
            let findings = bound::deep(task.shape, rules, goal, &race.best_count, known, &search);
            race.bound.get_or_init(|| findings.bound.count);
            findings
        };
        let (Findings { bound: deep, cuts }, ()) = rayon::join(prove, || meanwhile(self, &race));
        log::info!("{}: deep bound: {}, by {}", task.problem.trace, deep.count, deep.proof.describe());
        let is_higher = deep.count > self.bound.count;
        self.bound = deep;
        let sawn = cuts.and_then(|cuts| self.better_plan(&cuts));
        let has_news = is_higher || sawn.is_some();
        if let Some(partition) = sawn {
            log::info!("{}: the bound's own cuts make {} pieces", task.problem.trace, partition.count());
            self.best = Start::rough(partition);
        }
        if has_news {
            announce(&self.best.partition, &self.bound);
        }
    }

    /// The plan that `cuts` make, if it can be mended to keep every rule and has fewer pieces than the best.
    fn better_plan(&self, cuts: &[Segment]) -> Option<Partition> {
        let task = self.attempt.task;
        let divider = task.divider();
        let (plan, _) = mend(task, &divider, Candidate::from_cuts(task, &divider, cuts, &[])?);
        (plan.is_sound() && plan.count() < self.best.partition.count()).then_some(plan.partition)
    }
}

/// A plan where zones, necks or the rules for courses defeat every pass. The searches start from one that ignores them, and are allowed more
/// and more pieces until they find a sound one.
fn first_plan(task: Task, divider: &Divider, budget: Budget) -> Option<Partition> {
    log::info!("{}: starting from a plan that ignores zones and necks", task.problem.trace);
    let relaxed = task.problem.without_obstacles().without_course_rules();
    let free = Task { problem: &relaxed, ..task };
    let options = PassOptions { slit_work: 0, spreads: false, lower_bound: 1 };
    let start = passes::best(free, &passes::patterns(free, budget.grain_step), options)?.partition;
    if task.problem.has_course_rules() && start.count() > MOST_PIECES_WITHOUT_ROWS {
        return None;
    }

    let raise = 1 + start.count() / PIECES_PER_RAISE;
    let rounds = Budget::for_pieces((MOST_RAISES + 1) * ROUNDS_FOR_A_COUNT, start.count());
    let mut team = Team::new(task, divider);
    for round in 0..rounds {
        if task.problem.search.is_stopped() {
            break;
        }
        let pieces = start.count() + round / ROUNDS_FOR_A_COUNT * raise;
        if let Some(plan) = team.round(&start, pieces) {
            return Some(plan.partition);
        }
    }
    log::info!("{}: searches: no plan after {team}", task.problem.trace);
    None
}
