//! Hill climbing on a plan: joins neighbours that fit together, and slides and turns cuts while the cost falls.

use rayon::prelude::*;

use super::moves::Moves;
use crate::geometry::{Divider, Seam, Segment};
use crate::solve::objective::Candidate;
use crate::solve::problem::Task;
use crate::work::Meter;

/// How far cuts slide in each round, as shares of the stock's shorter side. Later rounds take finer steps.
const SLIDES: [&[f64]; 4] =
    [&[0.3, 0.12, 0.05, 0.015], &[0.2, 0.08, 0.025, 0.008], &[0.1, 0.035, 0.012, 0.004], &[0.06, 0.02, 0.006, 0.002]];
/// Mending tries the finest steps first, since a breach is seldom deep.
const MENDING_SLIDES: [&[f64]; 2] = [SLIDES[3], SLIDES[2]];

/// Judging a plan costs this much for each cut, where a segment of the shape costs 1.
const WORK_PER_CUT: usize = 30;
/// The most plans that are tried to mend one.
const MENDING_TRIALS: usize = 100;
/// A plan with more breaches than this is not worth mending.
const MOST_BREACHES: usize = 6;
/// The most pairs of neighbours that are tried at once for joining.
const JOINS_AT_ONCE: usize = 8;
/// A lesser gain in cost is not worth leaving a tidy place for.
const LEAST_GAIN: f64 = 2e-3;

/// The best plan that small moves reach. `work` is in segments of the shape, over all plans that are tried.
pub fn polish(task: Task, divider: &Divider, plan: Candidate, work: usize) -> Candidate {
    let trials = work / work_per_trial(task, &plan);
    let mut climb = Climb::new(task, divider, plan, trials);
    climb.join_neighbours();
    for slides in SLIDES {
        // A move may change the number of cuts, so that is looked up anew each time.
        let mut index = 0;
        while index < climb.best.partition.cuts().len() && climb.may_go_on() {
            climb.move_cut(index, slides);
            index += 1;
        }
        climb.join_neighbours();
    }
    climb.best
}

/// Slides the cuts near a plan's breaches for as long as it has any. Also returns the work that this took.
pub fn mend(task: Task, divider: &Divider, plan: Candidate) -> (Candidate, usize) {
    if plan.partition.breaches().len() > MOST_BREACHES {
        return (plan, 0);
    }
    let work_per_trial = work_per_trial(task, &plan);
    let mut climb = Climb::new(task, divider, plan, MENDING_TRIALS);
    for slides in MENDING_SLIDES {
        for breach in climb.best.partition.breaches().to_vec() {
            let radius = breach.repair.map_or(0.0, |repair| repair.radius);
            for index in 0..climb.best.partition.cuts().len() {
                let cut = climb.best.partition.cuts().get(index);
                let is_to_blame = cut.is_some_and(|cut| cut.segment().distance(breach.place) <= radius);
                if is_to_blame && !climb.best.is_sound() && climb.may_go_on() {
                    climb.move_cut(index, slides);
                }
            }
        }
    }
    let trials = (climb.trials.spent() as usize).min(MENDING_TRIALS);
    (climb.best, trials * work_per_trial)
}

fn work_per_trial(task: Task, plan: &Candidate) -> usize {
    task.size() + WORK_PER_CUT * plan.partition.cuts().len()
}

struct Climb<'a> {
    task: Task<'a>,
    divider: &'a Divider<'a>,
    best: Candidate,
    /// Counts the plans that are judged.
    trials: Meter,
}

impl<'a> Climb<'a> {
    fn new(task: Task<'a>, divider: &'a Divider<'a>, start: Candidate, trials: usize) -> Self {
        let trials = Meter::new(trials as u64).with_stop(&task.problem.search.stop);
        Self { task, divider, best: start, trials }
    }

    fn may_go_on(&self) -> bool {
        !self.trials.should_stop()
    }

    fn move_cut(&mut self, index: usize, slides: &[f64]) {
        let moves = Moves { problem: self.task.problem, divider: self.divider, cuts: self.best.partition.segments() };
        self.take_best_of(&moves.of_cut(index, slides));
    }

    /// Removes the seams between two pieces, for as long as that gives a better plan.
    fn join_neighbours(&mut self) {
        while self.may_go_on() {
            let pairs = self.joinable_pairs();
            let joined: Vec<Vec<Segment>> = pairs.into_iter().map(|pair| self.seams_except_between(pair)).collect();
            if !self.take_best_of(&joined) {
                return;
            }
        }
    }

    /// The first few pairs of neighbours that fit the stock together.
    fn joinable_pairs(&self) -> Vec<[usize; 2]> {
        let division = self.best.partition.division();
        let mut pairs: Vec<[usize; 2]> = division.seams.iter().map(pair_at).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let fit = self.task.problem.fit();
        let fit_together = |pair: &[usize; 2]| {
            let outlines = pair.map(|piece| &division.pieces[piece].outer);
            fit.grain_for(&outlines, &[], &[]).is_some()
        };
        pairs.into_iter().filter(fit_together).take(JOINS_AT_ONCE).collect()
    }

    fn seams_except_between(&self, pair: [usize; 2]) -> Vec<Segment> {
        let seams = &self.best.partition.division().seams;
        seams.iter().filter(|seam| pair_at(seam) != pair).map(Seam::segment).collect()
    }

    /// Judges each set of cuts, and takes the best if it beats the plan. Tells whether it did.
    fn take_best_of(&mut self, options: &[Vec<Segment>]) -> bool {
        self.trials.spend(options.len());
        let hints = self.best.partition.distinct_grains();
        let judge = |cuts: &Vec<Segment>| Candidate::from_cuts(self.task, self.divider, cuts, &hints);
        let mut candidates: Vec<Candidate> = options.par_iter().filter_map(judge).collect();
        // Not even mending a breach may cost a piece: the caller has asked for this count.
        candidates.retain(|candidate| candidate.count() <= self.best.count());
        let Some(winner) = candidates.into_iter().min_by(Candidate::order) else { return false };

        let is_worth_it = winner.count() < self.best.count() || winner.cost < self.best.cost - LEAST_GAIN;
        let is_better = is_worth_it && winner.order(&self.best).is_lt();
        if is_better {
            self.best = winner;
        }
        is_better
    }
}

/// The pieces at a seam, the lower number first.
pub fn pair_at(seam: &Seam) -> [usize; 2] {
    let [left, right] = seam.sides;
    [left.min(right), left.max(right)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Point, Shape};
    use crate::model::{Part, Rules};
    use crate::solve::problem::Problem;

    /// Calls `change` on upright cuts through a 300 x 400 mm plate on a roll of 200 mm, and returns where they end up.
    fn changed(holes: &[Contour], places: &[f64], change: fn(Task, &Divider, Candidate) -> Candidate) -> Vec<f64> {
        let outline = Contour::polygon([[0.0, 0.0], [300.0, 0.0], [300.0, 400.0], [0.0, 400.0]]);
        let part = Part::new(Shape::new(outline, holes.iter().cloned()));
        let problem = Problem::plain(&part, &Rules::new(200.0).with_grain("90".parse().unwrap()));
        let task = Task::new(&part.shape, &problem);
        let divider = task.divider();
        let upright = |&x: &f64| Segment::line(Point::new(x, 0.0), Point::new(x, 400.0));
        let cuts: Vec<Segment> = places.iter().map(upright).collect();
        let plan = change(task, &divider, Candidate::from_cuts(task, &divider, &cuts, &[]).unwrap());
        assert!(plan.is_sound());
        plan.partition.cuts().iter().map(|cut| cut.from.x).collect()
    }

    #[test]
    fn polishing_joins_a_needless_piece_and_evens_the_rest() {
        let places = changed(&[], &[20.0, 195.0], |task, divider, plan| polish(task, divider, plan, 100_000));
        assert!(matches!(places[..], [x] if (x - 150.0).abs() < 15.0), "{places:?}");
    }

    #[test]
    fn mending_slides_a_cut_away_from_a_hole() {
        let hole = Contour::circle(Point::new(140.0, 200.0), 5.0);
        let places = changed(&[hole], &[146.0], |task, divider, plan| mend(task, divider, plan).0);
        assert!(matches!(places[..], [x] if x >= 147.0), "{places:?}");
    }
}
