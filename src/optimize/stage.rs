//! A search under one cap on the pieces: patterns first, and then annealing.

use rayon::prelude::*;

use super::anneal::{Draft, Shop};
use super::offer::{Offer, Scales, Source};
use super::pricer::{Packing, Pricer, segment_count};
use super::rounds::Rounds;
use super::starts::{Carvings, Starts};
use crate::model::{Effort, Plan, Search};

/// The work of annealing grows with the cap on the pieces, between these numbers.
const PAID_PIECES: [usize; 2] = [4, 12];
/// Each pattern is checked on the true outlines, so there are only as many as have this many segments in all.
const PATTERN_SEGMENTS: usize = 1_000_000;

/// How many pieces a plan may have.
#[derive(Clone, Copy, PartialEq)]
pub enum Cap {
    /// Each part no more than in the solver's plan.
    Fewest,
    /// So many in the whole job.
    Total(usize),
}

/// How many patterns are nested quickly, of those that look best on shelves, and how many of these in full.
#[derive(Clone, Copy)]
pub struct Shortlist {
    pub quick: usize,
    pub full: usize,
}

pub struct Stage<'a> {
    pricer: &'a Pricer<'a>,
    starts: Starts<'a>,
    /// Those within the cap.
    patterns: Vec<Carvings>,
    scales: Scales,
    cap: Cap,
    search: Search,
}

impl<'a> Stage<'a> {
    pub fn new(pricer: &'a Pricer<'a>, scales: Scales, cap: Cap, search: Search) -> Self {
        let starts = Starts::new(pricer);
        let patterns = if search.is_stopped() { Vec::new() } else { starts.patterns() };
        let mut stage = Self { pricer, starts, patterns: Vec::new(), scales, cap, search };
        stage.add(patterns);
        stage
    }

    /// Adds the plans in rows, which take the solver some time.
    #[must_use]
    pub fn with_rows(mut self) -> Self {
        self.add(self.starts.row_patterns(self.most_pieces(), self.pricer, &self.quiet()));
        self
    }

    fn add(&mut self, mut patterns: Vec<Carvings>) {
        patterns.retain(|carvings| match self.cap {
            Cap::Fewest => {
                carvings.iter().zip(&self.starts.solved).all(|(new, old)| new.pieces.len() <= old.pieces.len())
            }
            Cap::Total(most) => self.starts.piece_count(carvings, self.pricer) <= most,
        });
        self.patterns.append(&mut patterns);
        self.patterns.truncate((PATTERN_SEGMENTS / segment_count(self.pricer.fewest).max(1)).max(1));
    }

    fn most_pieces(&self) -> usize {
        match self.cap {
            Cap::Fewest => self.pricer.fewest.piece_count(),
            Cap::Total(most) => most,
        }
    }

    /// For steps that must not set the progress back.
    fn quiet(&self) -> Search {
        self.search.clone().with_progress(|_| ())
    }

    /// Keeps annealing away from the parts whose seams are mirrored, unless no other part is cut.
    #[must_use]
    pub fn with_mirrors_frozen(mut self) -> Self {
        let Shop { parts, is_frozen, .. } = &mut self.starts.shop;
        let are_mirrored: Vec<bool> = parts.iter().map(|part| part.appraiser.are_mirrored(&part.plan.cuts)).collect();
        if parts.iter().zip(&are_mirrored).any(|(part, is_mirrored)| !is_mirrored && !part.plan.cuts.is_empty()) {
            for (is_frozen, is_mirrored) in is_frozen.iter_mut().zip(are_mirrored) {
                *is_frozen |= is_mirrored;
            }
        }
        self
    }

    /// Whether each part that the solver gave mirrored seams has such seams in `plan` too.
    pub fn keeps_mirrors(&self, plan: &Plan) -> bool {
        self.starts.shop.parts.iter().all(|part| {
            let cuts = &plan.parts[part.index].cuts;
            *cuts == part.plan.cuts
                || !part.appraiser.are_mirrored(&part.plan.cuts)
                || part.appraiser.are_mirrored(cuts)
        })
    }

    /// An offer from an earlier stage, in which the solver's seams are this stage's own.
    pub fn adopt(&self, offer: &Offer) -> Offer {
        let mut carvings = self.starts.solved.clone();
        for (index, part) in self.starts.shop.parts.iter().enumerate() {
            if offer.plan.parts[part.index].cuts != part.plan.cuts {
                carvings[index] = offer.carvings[index].clone();
            }
        }
        Offer { carvings, ..offer.clone() }
    }

    /// The solver's plan before it was tidied, nested in full, so that looks never cost stock.
    pub fn untidied(&self) -> Option<Offer> {
        let carvings = self.starts.untidied()?;
        let plan = self.pricer.plan_of(&carvings, &self.starts.solved, &self.starts.shop)?;
        Some(Offer { carvings, ..self.pricer.try_offer(plan, Source::Pattern, Packing::Nested(&self.quiet()))? })
    }

    /// Ranks the patterns cheaply, and nests few.
    pub fn best_pattern(&self, shortlist: Shortlist) -> Option<Offer> {
        let Starts { shop, solved, .. } = &self.starts;
        let shelve = |carvings: &Carvings| {
            let carvings = Some(carvings).filter(|_| !self.search.is_stopped())?;
            let plan = self.pricer.plan_of(carvings, solved, shop);
            let plan = plan.filter(|plan| self.cap != Cap::Fewest || self.keeps_mirrors(plan))?;
            Some(Offer {
                carvings: carvings.clone(),
                ..self.pricer.try_offer(plan, Source::Pattern, Packing::Shelves)?
            })
        };
        let mut offers: Vec<Offer> = self.patterns.par_iter().filter_map(shelve).collect();
        log::info!("stock: {} of {} patterns keep the rules", offers.len(), self.patterns.len());
        let full = self.quiet();
        let quick = self.quiet().with_effort(Effort::Fast);
        for (count, search) in [(shortlist.quick, &quick), (shortlist.full, &full)] {
            offers.sort_by(|a, b| self.scales.order(a, b));
            offers.par_iter_mut().take(count).for_each(|offer| *offer = self.pricer.renested(offer, search));
        }
        self.scales.cheapest(&offers).cloned()
    }

    pub fn is_too_large_to_anneal(&self) -> bool {
        self.starts.solved.iter().map(|carving| carving.pieces.len()).sum::<usize>() > Draft::MOST_PIECES
    }

    /// The cheapest offer that so many runs find, with `work` for each piece; or else `start`.
    pub fn anneal(&self, start: Offer, work: f64, runs: f64) -> Offer {
        // Annealing slides pieces freely, which a repeat forbids.
        if start.carvings.is_empty() || self.is_too_large_to_anneal() || self.pricer.rules.has_repeat() {
            return start;
        }
        let rounds = Rounds {
            pricer: self.pricer,
            starts: &self.starts,
            patterns: &self.patterns,
            scales: self.scales,
            // A cap far above any use would only make the first runs cut without end.
            most_pieces: self.most_pieces().min(self.pricer.fewest.piece_count() + Draft::MOST_PIECES),
            keeps_counts: self.cap == Cap::Fewest,
            work: work * self.most_pieces().clamp(PAID_PIECES[0], PAID_PIECES[1]) as f64,
            runs,
            search: &self.search,
        };
        let best = rounds.improve(start.clone());
        if best.plan == start.plan { start } else { self.pricer.renested(&best, &self.quiet()) }
    }
}
