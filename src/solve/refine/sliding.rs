//! Neatening cuts that all run in one direction.
//!
//! Such a plan is found in a moment, and tracing its pieces once more takes about as long. But its cuts do not meet, so
//! each can be estimated by itself, and only a slide that promises a gain is traced.

use super::moves::Line;
use super::neaten::{Neat, Neatener, SLIDES};
use super::spacing::evenly_spaced;
use crate::geometry::{Seam, Segment, Span};
use crate::solve::objective::Looks;
use crate::solve::problem::stretches_inside;
use crate::work::Meter;

/// A slide is traced if it promises this much. The strips' own method has already taken the small gains.
const LEAST_PROMISE: f64 = 0.05;
/// A cut that cannot slide by this share of the stock's shorter side stays where it is.
const LEAST_PLAY: f64 = 1e-3;
/// So many of one cut's most promising slides are traced in a round, until one is a gain.
const MOST_TRACED: usize = 2;

/// The best plan that slides and symmetry reach. `work` is as for [`Neatener::climb`].
pub fn slide_strips(neatener: &Neatener, best: Neat, work: usize) -> Neat {
    let trials = neatener.trials(&best, work);
    let mut slider = Slider { neatener, best, trials, traced: Vec::new() };
    slider.make_symmetric();
    for (round, slides) in SLIDES.into_iter().enumerate() {
        // A slide past a fork changes the number of cuts, so that is looked up anew each time.
        let mut index = 0;
        while index < slider.best.plan.partition.cuts().len() && !slider.trials.should_stop() {
            slider.slide(index, slides, round == 0);
            index += 1;
        }
    }
    slider.make_symmetric();
    slider.best
}

struct Slider<'a> {
    neatener: &'a Neatener<'a>,
    best: Neat,
    trials: Meter,
    /// The sets of cuts that have been judged, so that none is judged twice.
    traced: Vec<Vec<Segment>>,
}

/// A plan's cuts after a slide, and by how much that seems to lower the cost.
struct Slide {
    cuts: Vec<Segment>,
    promise: f64,
}

impl Slider<'_> {
    fn make_symmetric(&mut self) {
        let Neatener { task, divider, looks, .. } = *self.neatener;
        let partition = &self.best.plan.partition;
        let cuts = partition.segments();
        if task.problem.search.is_stopped() || looks.symmetries_of(&cuts).len() == looks.symmetries.len() {
            return;
        }
        let mut versions = self.neatener.symmetric_versions(&cuts);
        if let Some(even) = evenly_spaced(task, divider, looks, partition.division()) {
            versions.extend(self.neatener.symmetric_versions(&even));
        }
        let estimator = self.neatener.estimator();
        let most = estimator.cuts(&cuts) + Looks::LOPSIDED;
        for version in versions.iter().filter(|version| version.iter().all(|cut| task.problem.permits(cut))) {
            let chords = stretches_inside(&divider.boundary, version, divider.epsilon);
            // A chord parts off one piece at most.
            if chords.len() + 1 >= self.best.plan.count() && estimator.cuts(&chords) < most {
                self.trace(chords);
            }
        }
    }

    /// In the first round a cut may also leave its image behind, and one without a blemish looks for a corner to meet.
    fn slide(&mut self, index: usize, slides: &[f64], is_first_round: bool) {
        let squaring = self.neatener.squaring(&self.best);
        let old = &squaring.moves.cuts;
        if !is_first_round && self.neatener.estimator().blemishes(old[index]) < LEAST_PROMISE {
            return;
        }
        // Most slides would overfill a strip. The longest that does not is tried in their place.
        let side = self.neatener.task.problem.stock.short_side();
        let play = self.play(old[index]);
        let most = play.high.max(-play.low) / side;
        if most < LEAST_PLAY {
            return;
        }
        let mut slides: Vec<f64> = slides.iter().map(|share| share.min(most)).collect();
        slides.dedup();
        self.trials.spend(1);
        let promising = self.promising(old, squaring.of_cut(index, &slides));
        let middle = old[index].point_at(0.5);
        for slide in promising.into_iter().take(MOST_TRACED) {
            let options = self.neatener.with_images(old, middle, vec![slide.cuts], is_first_round);
            let gains = options.into_iter().map(|cuts| self.trace(cuts)).filter(|is_gain| *is_gain).count();
            if gains > 0 {
                return;
            }
        }
    }

    /// The best first. Each of the `outcomes` has its cuts in the order of the `old` ones.
    fn promising(&self, old: &[Segment], outcomes: Vec<Vec<Segment>>) -> Vec<Slide> {
        let estimator = self.neatener.estimator();
        let slack = self.neatener.task.problem.slack.fit;
        let mut estimates = vec![None; old.len()];
        let mut plays = vec![None; old.len()];
        let mut slides = Vec::new();
        for cuts in outcomes {
            let moved: Vec<usize> = (0..old.len()).filter(|&index| cuts[index] != old[index]).collect();
            let overfills = |&index: &usize| {
                let play = *plays[index].get_or_insert_with(|| self.play(old[index]));
                let shift = Line::through(old[index]).offset_of(cuts[index].from);
                shift < play.low - slack || shift > play.high + slack
            };
            if moved.iter().any(overfills) {
                continue;
            }
            let mut promise = 0.0;
            for index in moved {
                promise += *estimates[index].get_or_insert_with(|| estimator.cut(old[index]));
                promise -= estimator.cut(cuts[index]);
            }
            if promise >= LEAST_PROMISE {
                slides.push(Slide { cuts, promise });
            }
        }
        slides.sort_by(|first, second| second.promise.total_cmp(&first.promise));
        slides
    }

    /// How far `cut` can slide, to its left, before the piece behind it is surely wider than the stock.
    fn play(&self, cut: Segment) -> Span {
        let problem = self.neatener.task.problem;
        let line = Line::through(cut);
        let division = self.best.plan.partition.division();
        let runs_with_grain = problem.grain.only().is_some() && problem.grain.permits(cut.chord(), problem.slack.fit);
        let is_cut = |seam: &&Seam| seam.segment().distance(line.origin) <= problem.slack.fit;
        let Some(seam) = division.seams.iter().find(is_cut).filter(|_| runs_with_grain) else {
            return Span::new(f64::NEG_INFINITY, f64::INFINITY);
        };
        let [mut left, mut right] = seam.sides.map(|side| division.pieces[side].span(line.along.left()));
        if seam.segment().chord().dot(line.along) < 0.0 {
            std::mem::swap(&mut left, &mut right);
        }
        let here = line.origin.dot(line.along.left());
        Span::new(left.high - problem.stock.width - here, right.low + problem.stock.width - here)
    }

    /// Judges `cuts`, and keeps them if they beat the plan. Tells whether they did.
    fn trace(&mut self, cuts: Vec<Segment>) -> bool {
        let slack = self.neatener.task.problem.slack.fit;
        let is_among = |cut: &Segment, others: &[Segment]| {
            others.iter().any(|other| other.point_at(0.5).distance(cut.point_at(0.5)) <= slack)
        };
        let is_same = |known: &Vec<Segment>| known.len() == cuts.len() && cuts.iter().all(|cut| is_among(cut, known));
        if self.traced.iter().any(is_same) {
            return false;
        }
        let is_gain = self.neatener.take_best_of(&mut self.best, std::slice::from_ref(&cuts), &self.trials);
        self.traced.push(cuts);
        is_gain
    }
}
