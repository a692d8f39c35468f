//! One cooling of a draft.

use fastrand::Rng;

use super::draft::{Draft, Shop};
use super::walker::{Prices, Walker};
use crate::model::Search;
use crate::optimize::knob;
use crate::work::Meter;

/// What a run is to reach.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Any draft without a penalty. The run ends there.
    Fit,
    /// The shortest roll or last sheet, where a piece is worth this many millimetres of it.
    Short { piece_worth: f64 },
    /// The best seams that fit.
    Tidy,
}

/// A run's settings.
#[derive(Clone)]
pub struct Run {
    pub start: Draft,
    /// The pieces that have no place yet.
    pub unplaced: Vec<usize>,
    /// How many pieces are cut at random first.
    pub first_splits: usize,
    pub aim: Aim,
    /// The first temperature, as a share of the one at which a draft forgets its start.
    pub heat: f64,
    pub most_pieces: usize,
    /// Whether no part may have more pieces than its fewest.
    pub keeps_counts: bool,
    pub seed: u64,
    pub work: u64,
}

/// The best draft of a run.
#[derive(Clone)]
pub struct Outcome {
    pub draft: Draft,
    pub penalty: f64,
    /// In the run's own unit; less is better.
    pub price: f64,
}

impl Run {
    /// Gives the best draft, and the work that was done.
    pub fn cool(self, shop: &Shop, search: &Search) -> (Outcome, u64) {
        let is_roll = shop.stock.is_roll();
        let hottest = self.heat * if is_roll { knob("RHOT", 0.04) } else { knob("HOT", 0.03) };
        let coldest = if is_roll { knob("RCOLD", 0.003) } else { knob("COLD", 0.003) }.min(hottest);
        let first_pressure = knob("P0", 0.5) * self.heat.sqrt().max(0.3);
        let last_pressure = knob("P1", 0.15);
        let freeze = knob("FREEZE", 0.12);
        let steps = knob("STEPS", 10.0) as usize;
        let seam = knob("SEAM", 0.005);
        let piece = knob("PIECE", 0.005);
        let final_prices = self.prices(1.0, 0.03, piece, shop);
        let mut walker = Walker {
            shop,
            draft: self.start.clone(),
            prices: final_prices,
            temperature: hottest,
            most_pieces: self.most_pieces,
            keeps_counts: self.keeps_counts,
            random: Rng::with_seed(self.seed),
            meter: Meter::new(self.work).with_stop(&search.stop),
            knobs: Walker::default_knobs(),
        };
        self.prepare(&mut walker);

        let mut best = Outcome { draft: walker.draft.clone(), penalty: f64::INFINITY, price: f64::INFINITY };
        let mut is_freezing = false;
        loop {
            let penalty = walker.draft.penalty();
            let price = final_prices.of(&walker.draft, shop);
            if penalty < best.penalty || (penalty == 0.0 && price < best.price) {
                best = Outcome { draft: walker.draft.clone(), penalty, price };
            }
            if walker.meter.should_stop() || (self.aim == Aim::Fit && penalty == 0.0) {
                return (best, walker.meter.spent());
            }
            let done = walker.meter.share_spent() / (1.0 - freeze);
            let between = |first: f64, last: f64, share: f64| first * (last / first).powf(share);
            if done < 1.0 {
                walker.temperature = between(hottest, coldest, done);
                walker.prices = self.prices(between(first_pressure, last_pressure, done), seam, piece, shop);
                walker.kick();
                for _ in 0..steps {
                    let index = walker.troubled_piece();
                    walker.step(index, [0.004, 0.2]);
                }
                continue;
            }
            if !is_freezing && self.aim == Aim::Fit {
                walker.draft = best.draft.clone();
            }
            is_freezing = true;
            let frozen = (done - 1.0) * (1.0 - freeze) / freeze;
            let fading = between(1.0, 0.02, frozen);
            walker.temperature = coldest * 0.3 * fading * fading;
            walker.prices = self.prices(last_pressure * fading, seam * fading, piece, shop);
            let index = walker.troubled_piece();
            walker.step(index, [0.0003, 0.06]);
        }
    }

    fn prices(&self, pressure: f64, seam: f64, piece: f64, shop: &Shop) -> Prices {
        match self.aim {
            Aim::Fit | Aim::Tidy => Prices { piece, seam, pressure: 0.0 },
            Aim::Short { piece_worth } => Prices { piece: pressure * piece_worth / shop.scale(), seam, pressure },
        }
    }

    fn prepare(&self, walker: &mut Walker) {
        // Out of the way, so that each finds only those that have a place.
        for (&index, nowhere) in self.unplaced.iter().zip(walker.draft.sheets..) {
            walker.draft.pieces[index].sheet = nowhere;
        }
        let mut largest_first = self.unplaced.clone();
        largest_first.sort_by(|a, b| walker.draft.pieces[*b].area().total_cmp(&walker.draft.pieces[*a].area()));
        for index in largest_first {
            walker.lay_anew(index, None);
        }
        walker.draft.refresh(walker.shop, &walker.meter);
        for _ in 0..self.first_splits {
            let pieces = walker.draft.pieces.iter().enumerate();
            let worst = pieces.max_by(|(_, a), (_, b)| a.excess.total_cmp(&b.excess));
            if let Some((index, _)) = worst.filter(|(_, piece)| piece.excess > 0.0) {
                walker.split(index);
            }
        }
    }
}
