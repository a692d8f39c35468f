//! Hill climbing on how a plan looks. Where its seams are symmetric, their images move with them.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::moves::Moves;
use super::polish::pair_at;
use super::recut::Recutter;
use super::spacing::evenly_spaced;
use super::squaring::Squaring;
use crate::geometry::{Divider, Point, Seam, Segment, Symmetry};
use crate::solve::constraints::Partition;
use crate::solve::objective::{Candidate, Estimator, Looks, Stance, bends};
use crate::solve::problem::Task;
use crate::work::Meter;

/// How far cuts slide in each round, as shares of the stock's shorter side. Later rounds take finer steps.
pub const SLIDES: [&[f64]; 4] = [&[0.3, 0.12, 0.04], &[0.45, 0.2, 0.07], &[0.1, 0.025, 0.008], &[0.05, 0.015, 0.003]];
/// Judging a plan costs this much for each cut, where a segment of the shape costs 1.
const WORK_PER_CUT: usize = 40;
/// Looking for other seams between two pieces counts as judging this many plans.
const TRIALS_PER_RECUT: usize = 8;
/// A lesser gain in cost is not worth leaving a place for.
const LEAST_GAIN: f64 = 2e-3;

/// A sound plan whose cost includes its looks.
#[derive(Clone)]
pub struct Neat {
    pub plan: Candidate,
    /// Whether any cut is square to nothing.
    pub leans: bool,
}

impl Neat {
    /// Fewer pieces, then no leaning cut, then the lower cost.
    pub fn order(&self, other: &Self) -> Ordering {
        let by_count = self.plan.count().cmp(&other.plan.count());
        by_count.then(self.leans.cmp(&other.leans)).then(self.plan.cost.total_cmp(&other.plan.cost))
    }

    /// Whether it is better by enough to be worth a change.
    pub fn beats(&self, other: &Self) -> bool {
        let is_like = self.plan.count() == other.plan.count() && self.leans == other.leans;
        if is_like { self.plan.cost < other.plan.cost - LEAST_GAIN } else { self.order(other).is_lt() }
    }
}

/// Judges and improves the plans of one shape.
pub struct Neatener<'a> {
    pub task: Task<'a>,
    pub divider: &'a Divider<'a>,
    pub looks: &'a Looks,
    /// The cuts of a sound plan. They may run in directions that no other cut may, as drawn seams do.
    pub given: Vec<Segment>,
}

impl Neatener<'_> {
    /// `partition` must be sound.
    pub fn rated(&self, partition: Partition) -> Neat {
        self.with_looks(Candidate::new(self.task, partition))
    }

    /// The best sound plan of at most `pieces` among these sets of cuts.
    pub fn best_of(&self, options: &[Vec<Segment>], pieces: usize) -> Option<Neat> {
        let judged: Vec<Neat> = options.par_iter().filter_map(|cuts| self.judged(cuts, pieces)).collect();
        judged.into_iter().min_by(Neat::order)
    }

    /// The best plan that small moves reach. `work` is in segments of the shape, over all plans that are tried.
    pub fn climb(&self, mut best: Neat, work: usize) -> Neat {
        let trials = self.trials(&best, work);
        for (round, slides) in SLIDES.into_iter().enumerate() {
            self.change_whole(&mut best, &trials);
            // A move may change the number of cuts, so that is looked up anew each time.
            let mut index = 0;
            while index < best.plan.partition.cuts().len() && !trials.should_stop() {
                let squaring = self.squaring(&best);
                let cuts = &squaring.moves.cuts;
                // Holes and marks need not be symmetric, so at first a cut may also leave its image behind.
                let options =
                    self.with_images(cuts, cuts[index].point_at(0.5), squaring.of_cut(index, slides), round == 0);
                self.take_best_of(&mut best, &options, &trials);
                index += 1;
            }
            // The rounds of long slides are each followed by one of finer ones, which settles the new seams.
            if round < 2 {
                self.recut(&mut best, &trials);
            }
        }
        self.change_whole(&mut best, &trials);
        best
    }

    /// Counts the plans like this one that `work` allows to be judged.
    pub fn trials(&self, plan: &Neat, work: usize) -> Meter {
        let trials = work / (self.task.size() + WORK_PER_CUT * plan.plan.partition.cuts().len());
        Meter::new(trials as u64).with_stop(&self.task.problem.search.stop)
    }

    pub fn estimator(&self) -> Estimator<'_> {
        Estimator { problem: self.task.problem, looks: self.looks }
    }

    /// Each half of `cuts` with its image, for each of the outline's symmetries, with and without a cut between them.
    pub fn symmetric_versions(&self, cuts: &[Segment]) -> Vec<Vec<Segment>> {
        let mut versions = Vec::new();
        for symmetry in &self.looks.symmetries {
            for keeps_left in [true, false] {
                let completed = symmetry.completed(cuts, keeps_left);
                versions.push([completed.as_slice(), &[self.middle_cut(symmetry)]].concat());
                versions.push(completed);
            }
        }
        versions
    }

    /// Right through the shape, between the halves that `symmetry` swaps.
    pub fn middle_cut(&self, symmetry: &Symmetry) -> Segment {
        let half = symmetry.along * self.task.shape.bounds().size().length();
        Segment::line(symmetry.origin - half, symmetry.origin + half)
    }

    /// The changes that move many cuts at once. They are few, and are tried even when the moves have used up the work.
    fn change_whole(&self, best: &mut Neat, trials: &Meter) {
        if self.task.problem.search.is_stopped() {
            return;
        }
        for bend in bends(&best.plan.partition.division().seams) {
            if !trials.should_stop() {
                let options = self.squaring(best).straightened(bend);
                self.take_best_of(best, &options, trials);
            }
        }
        let cuts = best.plan.partition.segments();
        let mut options = Vec::new();
        if self.looks.symmetries_of(&cuts).len() < self.looks.symmetries.len() {
            options = self.symmetric_versions(&cuts);
        }
        if let Some(even) = evenly_spaced(self.task, self.divider, self.looks, best.plan.partition.division()) {
            options.extend(self.symmetric_versions(&even));
            options.push(even);
        }
        self.take_best_of(best, &options, trials);
    }

    /// Tries other seams between each two neighbours.
    fn recut(&self, best: &mut Neat, trials: &Meter) {
        let recutter = Recutter { task: self.task, divider: self.divider, estimator: self.estimator() };
        // A gain numbers the seams anew. One that is missed for that has its turn in the next round.
        let mut index = 0;
        while let Some(&seam) = best.plan.partition.division().seams.get(index).filter(|_| !trials.should_stop()) {
            let partition = &best.plan.partition;
            let is_like = |earlier: &Seam| pair_at(earlier) == pair_at(&seam);
            if !partition.division().seams[..index].iter().any(is_like) {
                trials.spend(TRIALS_PER_RECUT);
                let alone = recutter.options(partition, &seam).unwrap_or_default();
                let options = self.with_images(&partition.segments(), seam.segment().point_at(0.5), alone, true);
                self.take_best_of(best, &options, trials);
            }
            index += 1;
        }
    }

    /// The outcomes of changing a plan's `cuts` around `place` `alone`, with the images of the change made too. If it
    /// `may_go_alone`, they are also given as they are.
    pub fn with_images(
        &self,
        cuts: &[Segment],
        place: Point,
        alone: Vec<Vec<Segment>>,
        may_go_alone: bool,
    ) -> Vec<Vec<Segment>> {
        let mut symmetries = self.looks.symmetries_of(cuts);
        // A cut on or across a mirror is its own image.
        symmetries.retain(|symmetry| symmetry.offset_of(place).abs() > symmetry.tolerance);
        if symmetries.is_empty() {
            return alone;
        }
        let complete =
            |cuts: Vec<Segment>, symmetry: &Symmetry| symmetry.completed(&cuts, symmetry.offset_of(place) > 0.0);
        let with_images = |cuts: &Vec<Segment>| symmetries.iter().take(2).fold(cuts.clone(), complete);
        let mut options: Vec<Vec<Segment>> = alone.iter().map(with_images).collect();
        if may_go_alone {
            options.extend(alone);
        }
        options
    }

    pub fn squaring(&self, plan: &Neat) -> Squaring<'_> {
        let moves = Moves { problem: self.task.problem, divider: self.divider, cuts: plan.plan.partition.segments() };
        Squaring { moves, looks: self.looks }
    }

    /// Judges each set of cuts, and takes the best if it beats the plan. Tells whether it did.
    pub fn take_best_of(&self, best: &mut Neat, options: &[Vec<Segment>], trials: &Meter) -> bool {
        trials.spend(options.len());
        let Some(winner) = self.best_of(options, best.plan.count()).filter(|winner| winner.beats(best)) else {
            return false;
        };
        *best = winner;
        true
    }

    fn judged(&self, cuts: &[Segment], pieces: usize) -> Option<Neat> {
        let hints = [self.looks.axis, self.looks.axis + 90.0];
        let plan = Candidate::within(self.task, self.divider, cuts, &hints, pieces)?;
        let is_permitted = plan.partition.cuts().iter().all(|cut| self.may_cut(cut.segment()));
        (plan.is_sound() && is_permitted).then(|| self.with_looks(plan))
    }

    /// No constraint looks at directions, since the methods make no others. An image or a normal may have any.
    fn may_cut(&self, cut: Segment) -> bool {
        let problem = self.task.problem;
        let lies_on = |given: &Segment| given.distance(cut.from).max(given.distance(cut.to)) <= problem.slack.snap;
        problem.cuts.permits(cut.chord(), problem.slack.snap) || self.given.iter().any(lies_on)
    }

    fn with_looks(&self, mut plan: Candidate) -> Neat {
        plan.cost += self.looks.cost(&plan.partition);
        let leans = self.looks.stances(&plan.partition).any(Stance::leans);
        Neat { plan, leans }
    }
}
