//! Which drafts are annealed, for how long, and towards what.
//!
//! Runs start from the best offer, from patterns and from random seams. Later ones go back to the drafts that came
//! nearest. On sheets each run tries for one sheet less than the best offer; on a roll it presses the length down.

use fastrand::Rng;
use rayon::prelude::*;

use super::anneal::{Aim, Draft, Outcome, Run};
use super::offer::{Offer, Scales};
use super::pricer::Pricer;
use super::starts::{Carvings, Starts};
use crate::model::{Effort, Search};

/// The runs of a round go side by side. Their number is fixed so that the result does not depend on the cores.
const RUNS_IN_ROUND: usize = 4;
/// How many of the best drafts are kept to go back to.
const ELITE: usize = 4;
/// Drafts whose scores differ by less are taken to be the same.
const SAME_SCORE: f64 = 2e-3;
/// How often a run goes back to one of them, over the share of the work that is done.
const ELITE_GROWTH: f64 = 1.2;
/// The least and the most heat of a run that does not start afresh.
const REHEATS: [f64; 2] = [0.2, 0.6];
/// How often a fresh run starts from a pattern, and not from random seams.
const PATTERN_CHANCE: f64 = 0.4;
/// A run counts as at least this share of its work, since even one that ends at once has cost its checks.
const LEAST_CHARGE: f64 = 0.25;
/// On sheets, the share of the work that tidies the best plan and lengthens its offcut.
const TIDYING_SHARE: f64 = 0.15;
/// The heats of those runs.
const TIDYING_HEATS: [f64; RUNS_IN_ROUND] = [0.06, 0.12, 0.25, 0.5];
/// A search for one sheet less is given up once its least penalty is above this, times the square of the share of work
/// that is left,
const HOPELESS: f64 = 0.6;
/// and this.
const NEAR_MISS: f64 = 0.05;
/// A fresh draft on a roll starts at this yield.
const FIRST_YIELD: f64 = 0.75;

/// One search by annealing.
pub struct Rounds<'a> {
    pub pricer: &'a Pricer<'a>,
    pub starts: &'a Starts<'a>,
    /// Seams to start from, which need not fit the stock.
    pub patterns: &'a [Carvings],
    pub scales: Scales,
    /// In the whole job.
    pub most_pieces: usize,
    /// Whether no part may have more pieces than its fewest.
    pub keeps_counts: bool,
    pub work: f64,
    /// Into how many runs that goes.
    pub runs: f64,
    pub search: &'a Search,
}

/// How far a search has come.
struct Progress {
    best: Offer,
    /// The best first.
    elite: Vec<Outcome>,
    spent: f64,
    random: Rng,
}

impl Progress {
    /// Whether the nearest draft is near enough for the share of `work` that is left.
    fn has_hope(&self, work: f64) -> bool {
        let left = 1.0 - self.spent / work;
        self.elite.first().is_none_or(|nearest| nearest.draft.penalty() < HOPELESS * left * left + NEAR_MISS)
    }
}

impl Rounds<'_> {
    /// The cheapest offer that is found, which is `start` itself if none is better.
    pub fn improve(&self, start: Offer) -> Offer {
        let mut progress = Progress { best: start, elite: Vec::new(), spent: 0.0, random: Rng::with_seed(0) };
        if self.starts.shop.stock.is_roll() {
            while self.may_go_on(&progress, self.work) {
                self.round(&mut progress, self.work, Aim::Short { piece_worth: self.scales.piece_worth });
            }
            return progress.best;
        }
        let first_sheets = progress.best.usage.sheets;
        let fitting_work = (1.0 - TIDYING_SHARE) * self.work;
        while self.may_go_on(&progress, fitting_work) && progress.has_hope(fitting_work) {
            self.round(&mut progress, fitting_work, Aim::Fit);
        }
        if progress.best.usage.sheets < first_sheets || !self.keeps_counts {
            self.tidy(&mut progress);
        }
        progress.best
    }

    fn may_go_on(&self, progress: &Progress, work: f64) -> bool {
        progress.spent < work && !progress.best.usage.is_optimal() && !self.search.is_stopped()
    }

    fn round(&self, progress: &mut Progress, work: f64, aim: Aim) {
        let runs: Vec<Run> = (0..RUNS_IN_ROUND).map(|number| self.next_run(progress, work, aim, number)).collect();
        let sheets = progress.best.usage.sheets;
        self.cool_all(runs, progress);
        if progress.best.usage.sheets < sheets {
            progress.elite.clear();
        }
    }

    fn tidy(&self, progress: &mut Progress) {
        let Scales { piece_worth, counts_offcut } = self.scales;
        let aim = if counts_offcut { Aim::Short { piece_worth } } else { Aim::Tidy };
        let work = (TIDYING_SHARE * self.work / RUNS_IN_ROUND as f64) as u64;
        let mut start = self.starts.draft_of(&progress.best);
        start.length = self.starts.shop.stock.max_length();
        let runs =
            TIDYING_HEATS.map(|heat| Run { heat, work, ..self.run_from(start.clone(), aim, &mut progress.random) });
        progress.elite.clear();
        self.cool_all(runs.into(), progress);
    }

    /// Makes the runs, and keeps what they reach.
    fn cool_all(&self, runs: Vec<Run>, progress: &mut Progress) {
        let Starts { shop, solved, .. } = self.starts;
        let quick = self.search.clone().with_effort(Effort::Fast).with_progress(|_| ());
        let to_beat = progress.elite.first();
        let cool = |run: Run| {
            let (outcome, work) = run.cool(shop, self.search);
            let is_worth_it = outcome.is_promising && to_beat.is_none_or(|best| outcome.order(best).is_lt());
            let offer = is_worth_it.then(|| self.pricer.realize(&outcome.draft, solved, shop, &quick));
            (outcome, work, offer)
        };
        for (mut outcome, work, offer) in runs.into_par_iter().map(cool).collect::<Vec<_>>() {
            let Draft { pieces, sheets, length, .. } = &outcome.draft;
            let penalty = outcome.draft.penalty();
            log::debug!("stock: a run: {} pieces, {sheets} sheets, {length:.0} mm, overlap {penalty:.4}", pieces.len());
            progress.spent += (work as f64).max(LEAST_CHARGE * self.work / self.runs);
            match offer {
                // A draft that seems sound and is not would lead the later runs astray.
                Some(None) if penalty == 0.0 => continue,
                Some(None) => outcome.is_promising = !shop.stock.is_roll(),
                Some(Some(offer)) if self.scales.order(&offer, &progress.best).is_lt() => progress.best = offer,
                _ => {}
            }
            progress.elite.push(outcome);
        }
        progress.elite.sort_by(Outcome::order);
        // A run that has only kept its start must not crowd out the others.
        progress.elite.dedup_by(|later, earlier| (later.score - earlier.score).abs() < SAME_SCORE);
        progress.elite.truncate(ELITE);
        self.search.report((progress.spent / self.work).min(1.0));
    }

    fn next_run(&self, progress: &mut Progress, work: f64, aim: Aim, number: usize) -> Run {
        let done = progress.spent / work;
        let random = &mut progress.random;
        if progress.elite.is_empty() && number < REHEATS.len() {
            return Run { heat: REHEATS[number], ..self.run_from_offer(&progress.best, aim, random) };
        }
        if !progress.elite.is_empty() && random.f64() < ELITE_GROWTH * done {
            let rank = (random.f64() * random.f64() * progress.elite.len() as f64) as usize;
            let heat = REHEATS[0] + (REHEATS[1] - REHEATS[0]) * random.f64();
            return Run { heat, ..self.run_from(progress.elite[rank].draft.clone(), aim, random) };
        }
        self.fresh_run(&progress.best, aim, random)
    }

    fn run_from(&self, start: Draft, aim: Aim, random: &mut Rng) -> Run {
        let left_to_nester = self.pricer.fewest.parts.len() - self.starts.shop.parts.len();
        Run {
            start,
            unplaced: Vec::new(),
            aim,
            heat: 1.0,
            most_pieces: self.most_pieces - left_to_nester,
            keeps_counts: self.keeps_counts,
            seed: random.u64(..),
            work: (self.work / self.runs) as u64,
        }
    }

    /// From the offer's own layout. To save a sheet, the emptiest is cleared.
    fn run_from_offer(&self, offer: &Offer, aim: Aim, random: &mut Rng) -> Run {
        let mut draft = self.starts.draft_of(offer);
        if aim != Aim::Fit {
            return self.run_from(draft, aim, random);
        }
        let mut areas = vec![0.0; draft.sheets];
        for piece in &draft.pieces {
            areas[piece.sheet] += piece.area();
        }
        let emptiest = (0..draft.sheets).min_by(|a, b| areas[*a].total_cmp(&areas[*b])).unwrap_or(0);
        let unplaced = (0..draft.pieces.len()).filter(|index| draft.pieces[*index].sheet == emptiest).collect();
        for piece in &mut draft.pieces {
            piece.sheet -= usize::from(piece.sheet > emptiest);
        }
        draft.sheets -= 1;
        draft.length = self.starts.shop.stock.max_length();
        Run { unplaced, ..self.run_from(draft, aim, random) }
    }

    /// From a pattern or from random seams, with no piece in its place.
    fn fresh_run(&self, best: &Offer, aim: Aim, random: &mut Rng) -> Run {
        let Starts { shop, uncut, solved } = self.starts;
        let is_all_frozen = shop.is_frozen.iter().all(|is_frozen| *is_frozen);
        let takes_pattern = is_all_frozen || random.f64() < PATTERN_CHANCE;
        // Random seams would hardly ever keep the rules that tie seams to each other.
        let is_bound = |index: usize| shop.is_frozen[index] || shop.ties_seams(index);
        let start = |index: usize| if is_bound(index) { solved[index].clone() } else { uncut[index].clone() };
        let pattern = random.choice(self.patterns).filter(|_| takes_pattern).cloned();
        let carvings = pattern.unwrap_or_else(|| (0..uncut.len()).map(start).collect());
        let area: f64 = shop.parts.iter().map(|part| part.outline.area).sum();
        let on_roll = (area / shop.stock.width / FIRST_YIELD).max(FIRST_YIELD * best.usage.last_length);
        let sheets = best.usage.sheets - usize::from(aim == Aim::Fit);
        let draft = Draft::new(carvings, sheets, shop.stock.length.unwrap_or(on_roll), shop);
        let unplaced = (0..draft.pieces.len()).collect();
        Run { unplaced, ..self.run_from(draft, aim, random) }
    }
}
