//! The best plan with the fewest pieces, and from there the least stock under a cap.
//!
//! The second search always starts from the result of the first, so it can never take more stock.

use super::offer::{Offer, Scales, Source};
use super::optimized::{Alternative, Optimized};
use super::pricer::{Packing, Pricer, segment_count};
use super::searched::Searched;
use super::stage::{Cap, Shortlist, Stage};
use crate::error::{Error, ErrorKind, Warning};
use crate::model::{Effort, Goal, Plan, Search};

/// With more pieces or more segments than this, a job is too large for the default goal to spend time on its stock.
const LARGE_JOB_PIECES: usize = 300;
const LARGE_JOB_SEGMENTS: usize = 100_000;
/// With more pieces than this, even the goal of stock only nests them.
const HUGE_JOB_PIECES: usize = 1_000;

/// The default goal must be quick, both for its own plan and for the one with more pieces that it mentions.
const BRIEF_SHORTLIST: Shortlist = Shortlist { quick: 3, full: 0 };
const STOCK_SHORTLIST: Shortlist = Shortlist { quick: 16, full: 2 };
/// The runs of annealing for each goal. More see more arrangements, and cool each less well.
const FEWEST_RUNS: f64 = 8.0;
const STOCK_RUNS: f64 = 48.0;
/// The share of the progress that nesting the solver's plan takes.
const NESTING_SHARE: f64 = 0.3;

pub fn is_large(plan: &Plan) -> bool {
    plan.piece_count() > LARGE_JOB_PIECES || segment_count(plan) > LARGE_JOB_SEGMENTS
}

/// What the search among the plans with the fewest pieces has reached.
pub struct Fewest<'a> {
    pricer: Pricer<'a>,
    scales: Scales,
    best: Offer,
    /// The plans that were seen to save stock clearly, with more pieces or with lopsided seams.
    hints: Vec<Offer>,
}

impl<'a> Fewest<'a> {
    pub fn find(pricer: Pricer<'a>, search: &Search) -> Result<Self, Error> {
        let plan = pricer.fewest;
        let is_cut = plan.piece_count() > plan.parts.len();
        let may_search = is_cut && !is_large(plan) && search.effort > Effort::Fast;
        let nesting = search.stage(0.0, if may_search { NESTING_SHARE } else { 1.0 });
        let solved = pricer.offer(plan.clone(), Source::Solver, Packing::Nested(&nesting))?;
        let solved = solved.ok_or_else(|| Error::new(ErrorKind::Fault, "bad-layout", "the pieces found no layout"))?;
        log::info!("stock: the solver's plan: {solved}");
        let scales = Scales::new(plan.rules.stock, solved.usage);
        let mut fewest = Self { pricer, scales, best: solved, hints: Vec::new() };
        if may_search && !fewest.best.usage.is_optimal() && !search.is_stopped() {
            fewest.try_other_seams(search.stage(NESTING_SHARE, 1.0));
            log::info!("stock: with the fewest pieces: {}", fewest.best);
            fewest.hints.extend(fewest.with_more_pieces(search.stage(1.0, 1.0)));
            let best = &fewest.best;
            fewest.hints.retain(|hint| hint.clearly_saves_on(best) && scales.order(hint, best).is_lt());
        }
        Ok(fewest)
    }

    /// The solver has put its seams where they look best, so they give way only to a clear saving.
    fn try_other_seams(&mut self, search: Search) {
        let work = search.effort.allotment().fewest_stock_work;
        let scales = Scales { counts_offcut: self.pricer.rules.stock.is_roll(), ..self.scales };
        let stage = Stage::new(&self.pricer, scales, Cap::Fewest, search).with_rows().with_mirrors_frozen();
        let solved = stage.adopt(&self.best);
        let mut best = stage.best_pattern(BRIEF_SHORTLIST).filter(|it| it.clearly_saves_on(&solved)).unwrap_or(solved);

        let annealed = stage.anneal(best.clone(), work, FEWEST_RUNS);
        if annealed.pieces() < best.pieces()
            || (annealed.clearly_saves_on(&best) && stage.keeps_mirrors(&annealed.plan))
        {
            best = annealed;
        } else {
            // Lopsided seams in a symmetric part look like a slip, so whether they are worth it is left to the user.
            self.hints.push(annealed);
        }
        if !best.usage.is_optimal() {
            best = stage.untidied().filter(|untidied| untidied.clearly_saves_on(&best)).unwrap_or(best);
        }
        self.best = best;
    }

    /// A look at the patterns alone.
    fn with_more_pieces(&self, search: Search) -> Option<Offer> {
        if self.best.usage.is_optimal() {
            return None;
        }
        let pricer = self.pricer.with_cross_seams();
        let cap = Cap::Total(Goal::DEFAULT_CAP * self.solved_pieces());
        Stage::new(&pricer, self.scales, cap, search).best_pattern(BRIEF_SHORTLIST)
    }

    fn too_large(&self, outcome: &str) -> Warning {
        let count = self.solved_pieces();
        let message =
            format!("the job has {count} pieces, so --goal stock has {outcome}; fewer parts at a time get more");
        Warning::new("large-for-goal", message)
    }
}

impl Searched for Fewest<'_> {
    fn plan(&self) -> &Plan {
        &self.best.plan
    }

    fn least_saving(&self) -> f64 {
        if self.best.usage.is_roll { self.scales.piece_worth } else { 1.0 }
    }

    fn solved_pieces(&self) -> usize {
        self.pricer.fewest.piece_count()
    }

    fn fewest_pieces(&self) -> Optimized {
        Optimized { other: self.scales.cheapest(&self.hints).map(Alternative::of), plan: self.best.plan.clone() }
    }

    fn least_stock(&self, most_pieces: usize, search: &Search) -> Optimized {
        if self.solved_pieces() > HUGE_JOB_PIECES {
            let mut plan = self.best.plan.clone();
            plan.warnings.push(self.too_large("only nested them"));
            return Optimized { plan, other: None };
        }
        let pricer = self.pricer.with_cross_seams();
        let stage = Stage::new(&pricer, self.scales, Cap::Total(most_pieces), search.clone()).with_rows();
        let fewest = stage.adopt(&self.best);
        let hint = self.hints.iter().filter(|hint| hint.pieces() <= most_pieces).map(|hint| stage.adopt(hint));
        let offers: Vec<Offer> =
            [fewest.clone()].into_iter().chain(hint).chain(stage.best_pattern(STOCK_SHORTLIST)).collect();
        let start = self.scales.cheapest(&offers).unwrap_or(&fewest).clone();
        log::info!("stock: patterns: {start}");
        let annealed = stage.anneal(start, search.effort.allotment().least_stock_work, STOCK_RUNS);
        log::info!("stock: annealing: {annealed}");

        // The scales also weigh looks, which must never buy more stock than the default goal takes.
        let best = if annealed.usage.amount() <= fewest.usage.amount() { annealed } else { fewest };
        let other = (best.pieces() > self.best.pieces()).then(|| Alternative::of(&self.best));
        let mut plan = best.plan;
        if plan.rules.cuts != self.pricer.rules.cuts {
            let message = "some seams run across the roll, to save stock; to forbid that, set --cuts to the grain";
            plan.warnings.push(Warning::new("cross-seams", message));
        }
        if stage.is_too_large_to_anneal() {
            plan.warnings.push(self.too_large("tried only regular patterns"));
        }
        Optimized { plan, other }
    }
}
