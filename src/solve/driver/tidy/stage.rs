//! Which plans are tried, and when.

use super::again::Stricter;
use super::ruled::ruled;
use super::ruler::Board;
use super::spokes::spokes;
use crate::geometry::{Segment, Symmetry};
use crate::model::{Cut, JointKind};
use crate::solve::constraints::Partition;
use crate::solve::driver::solution::{Attempt, Solution};
use crate::solve::objective::{Estimator, Looks, Objective, Stance, bends};
use crate::solve::refine::{Neat, Neatener, slide_strips};

/// A part with more segments or pieces than these keeps its seams, since each trial would go over all of it.
const MOST_SEGMENTS: usize = 20_000;
const MOST_PIECES: usize = 500;
/// A plan of more pieces than this is not tried as spokes, as ruled rows or as a mirrored half.
const MOST_FOR_FRESH_STARTS: usize = 48;
/// Each climb gets this fraction of the work for polishing. A part has up to seven.
const CLIMB_WORK_DIVISOR: usize = 2;
/// Cuts in one direction have been placed by their own method, and get only this fraction.
const STRIPS_WORK_DIVISOR: usize = 10;
/// They move only if they then look better by this much. Evening their areas alone would break up full strips.
const LEAST_STRIPS_GAIN: f64 = 0.1;
/// Ruled rows are neatened if they cost at most this much more than the best plan. Their cuts are well placed already.
const RULED_MARGIN: f64 = 1.0;
/// A cut whose blemishes cost more than this crosses a mark or a small hole, or leaves a thin neck.
const SPOILT: f64 = 0.5;
/// Halves are solved for this many of the outline's mirrors.
const MIRRORS: usize = 2;

/// The solution with seams where a tradesperson would put them, and no more pieces. Where leaning or stepped seams save
/// a piece, also the count with square ones.
pub fn tidied(attempt: Attempt, solution: Solution) -> (Solution, Option<usize>) {
    let task = attempt.task;
    let is_in_range = (2..=MOST_PIECES).contains(&solution.partition.count()) && task.size() <= MOST_SEGMENTS;
    if !is_in_range || task.problem.search.is_stopped() {
        return (solution, None);
    }
    let joint = attempt.rules.joint.as_ref().filter(|joint| joint.kind != JointKind::Scarf);
    let looks = Looks::of(task).with_joint_size(joint.map_or(0.0, |joint| joint.size));
    if needs_nothing(attempt, &looks, &solution.partition) {
        return (solution, None);
    }

    let Solution { partition, bound } = solution;
    log::info!("{}: tidy: starting at a cost of {:.3}", task.problem.trace, Objective::cost(task, &partition));
    let divider = task.divider();
    let neatener = Neatener { task, divider: &divider, looks: &looks, given: partition.segments() };
    let best = neatener.rated(partition.clone());
    let mut stage = Stage { attempt, neatener, best, square_count: None };
    stage.run();
    let tidy = &stage.best.plan.partition;
    let gain = looks.cost(&partition) - looks.cost(tidy);
    if task.problem.cuts.only().is_some() && tidy.count() == partition.count() && gain < LEAST_STRIPS_GAIN {
        log::info!("{}: tidy: the strips stay as they are", task.problem.trace);
        return (Solution { partition, bound }, None);
    }

    let square =
        stage.square_count.filter(|count| *count > stage.best.plan.count() && (stage.best.leans || stage.has_steps()));
    log::info!("{}: tidy: ending at a cost of {:.3}", task.problem.trace, stage.best.plan.cost);
    debug_assert!(stage.best.plan.is_sound() && stage.best.plan.count() >= bound.count);
    (Solution { partition: stage.best.plan.partition, bound }, square)
}

fn needs_nothing(attempt: Attempt, looks: &Looks, partition: &Partition) -> bool {
    let problem = attempt.task.problem;
    // Courses are laid out as a whole, and are not meant to be symmetric.
    if problem.stagger > 0.0 || !problem.guides.is_empty() {
        let may_turn_cuts = problem.guides.is_empty() && problem.cuts.listed().is_none();
        return !may_turn_cuts || !looks.stances(partition).any(Stance::leans);
    }
    // Strips have been placed with an eye on marks and holes, but cuts that may turn can also go round them.
    let estimator = Estimator { problem, looks };
    let is_spoilt = |cut: &Cut| problem.cuts.only().is_none() && estimator.blemishes(cut.segment()) > SPOILT;
    looks.cost(partition) <= 0.0 && !partition.cuts().iter().any(is_spoilt)
}

struct Stage<'a> {
    attempt: Attempt<'a>,
    neatener: Neatener<'a>,
    best: Neat,
    /// The pieces that the last search for square seams ended with.
    square_count: Option<usize>,
}

impl Stage<'_> {
    fn run(&mut self) {
        let looks = self.neatener.looks;
        let is_small = self.count() <= MOST_FOR_FRESH_STARTS;
        let starts_afresh = is_small && !self.is_in_strips();
        if starts_afresh {
            let spokes =
                self.neatener.best_of(&spokes(self.attempt.task.shape, looks.axis, self.count()), self.count());
            self.keep_if_better(spokes);
        }
        self.best = self.climbed(self.best.clone());
        if starts_afresh {
            self.try_ruled();
        }

        let is_off_axis =
            |stance: Stance| stance.leans() || matches!(stance, Stance::Edgewise | Stance::Flush | Stance::Radial);
        if looks.stances(&self.best.plan.partition).any(is_off_axis) {
            self.try_square(self.square_rules());
        }
        if !self.best.leans && self.has_steps() {
            self.try_square(self.square_rules().map(Stricter::without_steps));
        }
        for mirror in looks.symmetries.iter().filter(|symmetry| symmetry.is_mirror()).take(MIRRORS) {
            let is_mirrored = looks.symmetries_of(&self.best.plan.partition.segments()).iter().any(Symmetry::is_mirror);
            if is_small && !is_mirrored {
                let versions = self.mirrored_half(mirror);
                self.try_from(versions.as_slice());
            }
        }
        // A half with its image may look worse than the lopsided plan until it has been neatened too.
        let cuts = self.best.plan.partition.segments();
        if starts_afresh && looks.symmetries_of(&cuts).is_empty() {
            self.try_from(&self.neatener.symmetric_versions(&cuts));
        }
    }

    fn count(&self) -> usize {
        self.best.plan.count()
    }

    fn is_in_strips(&self) -> bool {
        self.attempt.task.problem.cuts.only().is_some()
    }

    fn has_steps(&self) -> bool {
        !bends(&self.best.plan.partition.division().seams).is_empty()
    }

    fn square_rules(&self) -> Option<Stricter> {
        Stricter::of(self.attempt).square_to(self.neatener.looks.axis)
    }

    fn try_ruled(&mut self) {
        let Neatener { task, divider, .. } = self.neatener;
        if task.problem.search.is_stopped() {
            return;
        }
        let options = ruled(Board { task, divider, estimator: self.neatener.estimator() }, self.count());
        let Some(start) = self.neatener.best_of(&options, self.count()) else { return };
        log::info!("{}: tidy: ruled rows cost {:.3}", task.problem.trace, start.plan.cost);
        if start.beats(&self.best) || start.plan.cost < self.best.plan.cost + RULED_MARGIN {
            // Its places are round ones, so it wins however little it gains.
            self.best = std::cmp::min_by(self.climbed(start), self.best.clone(), Neat::order);
        }
    }

    fn try_square(&mut self, rules: Option<Stricter>) {
        let Attempt { task, budget, .. } = self.attempt;
        let Some(rules) = rules else { return };
        log::info!("{}: tidy: looking for {} pieces with square seams", task.problem.trace, self.count());
        let Some(square) = rules.solve(task, budget.for_tidying(), self.count()) else { return };
        // A search that was cut short says nothing of what square seams take.
        self.square_count = (!task.problem.search.is_stopped()).then_some(square.count());
        self.try_from(&[square.segments()]);
    }

    /// The cuts of a plan with a seam on `mirror`, and the same seams on both sides of it.
    fn mirrored_half(&self, mirror: &Symmetry) -> Option<Vec<Segment>> {
        let Attempt { task, budget, .. } = self.attempt;
        if !self.count().is_multiple_of(2) || !task.problem.cuts.contains(mirror.along.angle()) {
            return None;
        }
        let middle = self.neatener.middle_cut(mirror);
        let halves = task.divide(self.neatener.divider, &[middle]).filter(|halves| halves.pieces.len() == 2)?;
        if self.count() == 2 {
            return Some(vec![middle]);
        }
        // The half that carries the tongues has the less room, so its plan is the likelier to suit both.
        let outward = -halves.seams.first()?.segment().chord().left();
        let room = task.problem.seam_room;
        let carrier = halves.seams.first()?.sides[usize::from(room.towards(outward) < room.towards(-outward))];
        let seams = task.seams_of(&halves);
        let half = task.for_piece(&halves.pieces[carrier], &seams[carrier]);

        let is_square = self.neatener.looks.stances(&self.best.plan.partition).all(|stance| stance == Stance::Square);
        let rules = if is_square { self.square_rules()? } else { Stricter::of(self.attempt) };
        log::info!("{}: tidy: looking for {} pieces in one half", task.problem.trace, self.count() / 2);
        let plan = rules.solve(half, budget.for_tidying().without_late_rounds(), self.count() / 2)?;
        let keeps_left = mirror.offset_of(half.shape.bounds().center()) > 0.0;
        let mut cuts = mirror.completed(&plan.segments(), keeps_left);
        cuts.push(middle);
        Some(cuts)
    }

    /// Neatens the best of these sets of cuts, and keeps the result if it is the best so far.
    fn try_from(&mut self, options: &[Vec<Segment>]) {
        let start = self.neatener.best_of(options, self.count());
        self.keep_if_better(start.map(|start| self.climbed(start)));
    }

    fn climbed(&self, start: Neat) -> Neat {
        let work = self.attempt.budget.polish_work(self.count());
        if self.is_in_strips() {
            slide_strips(&self.neatener, start, work / STRIPS_WORK_DIVISOR)
        } else {
            self.neatener.climb(start, work / CLIMB_WORK_DIVISOR)
        }
    }

    fn keep_if_better(&mut self, other: Option<Neat>) {
        if let Some(better) = other.filter(|other| other.beats(&self.best)) {
            self.best = better;
        }
    }
}
