//! One cooling of a draft.
//!
//! Temperatures and prices are areas, in units of the stock's shorter side squared.

use fastrand::Rng;

use super::draft::Draft;
use super::shop::Shop;
use super::walker::{Prices, Walker};
use crate::model::Search;
use crate::work::Meter;

/// The temperature at which a draft forgets its start, and the one at which kicks have ceased to succeed.
const HOT: f64 = 0.04;
const COLD: f64 = 0.004;
/// The pressure on a roll or last sheet falls from the first to the second. Under more, pieces would rather overlap.
const PRESSURES: [f64; 2] = [0.4, 0.12];
/// A run that starts cool starts at no less than this share of the first pressure.
const LEAST_PRESSURE_SHARE: f64 = 0.4;
/// Each run raises its first pressure by up to this factor. Some layouts give way only to more than others can bear.
const MOST_PRESSURE_BOOST: f64 = 3.0;
/// A piece costs this share of its price at first, since it often pays only together with others.
const FIRST_PIECE_SHARE: f64 = 0.2;
/// What a piece costs where only the fit counts. It makes a needless one give way to a useful one.
const PIECE: f64 = 0.005;
/// What a unit of the solver's cost of seams weighs meanwhile, and in choosing among drafts that fit.
const SEAM: f64 = 0.005;
const FINAL_SEAM: f64 = 0.03;

/// After each kick come so many steps, whose lengths lie between these shares of the shorter side.
const STEPS_PER_KICK: usize = 8;
const STEP_LENGTHS: [f64; 2] = [0.004, 0.2];

/// The last share of the work squeezes out the overlap that is left, by finer steps alone.
const FREEZING_SHARE: f64 = 0.12;
const FREEZING_LENGTHS: [f64; 2] = [0.0003, 0.06];
/// Meanwhile prices fade to this share, and the temperature to its square.
const FADING: f64 = 0.02;
/// A piece that fills its sheet cannot move, and its steps cost no work. So they are also counted, at this much each.
const LEAST_STEP_WORK: u64 = 100;

/// Rough pieces are larger than true ones, so a draft that overlaps by less than this may be sound or nearly so.
const NEAR_MISS: f64 = 0.012;
/// In choosing among drafts, the factor on such an overlap.
const MISS_WEIGHT: f64 = 15.0;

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
    /// Whether the true pieces may well fit.
    pub is_promising: bool,
    /// Less is better, among outcomes that are as promising.
    pub score: f64,
}

impl Outcome {
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        other.is_promising.cmp(&self.is_promising).then(self.score.total_cmp(&other.score))
    }
}

/// The value that lies this share of the way from `first` to `last`, on a logarithmic scale.
fn between(first: f64, last: f64, share: f64) -> f64 {
    first * (last / first).powf(share)
}

impl Run {
    /// Gives the best draft, and the work that was done.
    pub fn cool(self, shop: &Shop, search: &Search) -> (Outcome, u64) {
        let hottest = self.heat * HOT;
        let coldest = COLD.min(hottest);
        let mut walker = self.walker(shop, search);
        let boost = between(1.0, MOST_PRESSURE_BOOST, walker.random.f64());
        let first_pressure = PRESSURES[0] * boost * self.heat.sqrt().max(LEAST_PRESSURE_SHARE);
        let mut best = Outcome { draft: walker.draft.clone(), is_promising: false, score: f64::INFINITY };

        while !self.keep_if_better(&walker, &mut best) && walker.meter.share_spent() < 1.0 - FREEZING_SHARE {
            let done = walker.meter.share_spent() / (1.0 - FREEZING_SHARE);
            walker.temperature = between(hottest, coldest, done);
            walker.prices = self.prices(between(first_pressure, PRESSURES[1], done), SEAM, shop);
            walker.prices.piece *= between(FIRST_PIECE_SHARE, 1.0, done);
            walker.kick();
            for _ in 0..STEPS_PER_KICK {
                let index = walker.troubled_piece();
                walker.step(index, STEP_LENGTHS);
            }
        }
        if self.aim == Aim::Fit {
            walker.draft = best.draft.clone();
        }
        for _ in 0..self.work / LEAST_STEP_WORK {
            if self.keep_if_better(&walker, &mut best) {
                break;
            }
            let fading = between(1.0, FADING, 1.0 - (1.0 - walker.meter.share_spent()) / FREEZING_SHARE);
            walker.temperature = coldest / 3.0 * fading * fading;
            walker.prices = self.prices(PRESSURES[1] * fading, SEAM * fading, shop);
            let index = walker.troubled_piece();
            walker.step(index, FREEZING_LENGTHS);
        }
        (best, walker.meter.spent())
    }

    /// Tells whether the run is over.
    fn keep_if_better(&self, walker: &Walker, best: &mut Outcome) -> bool {
        let draft = &walker.draft;
        let penalty = draft.penalty();
        // A roll can always grow a little, whereas a sheet that is to be tidied holds its pieces already.
        let most_penalty = if self.aim == Aim::Fit || walker.shop.stock.is_roll() { NEAR_MISS } else { 0.0 };
        let is_promising = penalty <= most_penalty && draft.has_no_excess();
        let mut score = MISS_WEIGHT * penalty;
        if self.aim != Aim::Fit {
            score += self.prices(1.0, FINAL_SEAM, walker.shop).of(draft, walker.shop);
        }
        if (is_promising && !best.is_promising) || (is_promising == best.is_promising && score < best.score) {
            *best = Outcome { draft: draft.clone(), is_promising, score };
        }
        walker.meter.should_stop() || (self.aim == Aim::Fit && penalty == 0.0)
    }

    fn prices(&self, pressure: f64, seam: f64, shop: &Shop) -> Prices {
        match self.aim {
            Aim::Fit | Aim::Tidy => Prices { piece: PIECE, seam, pressure: 0.0 },
            Aim::Short { piece_worth } => Prices { piece: pressure * piece_worth / shop.scale(), seam, pressure },
        }
    }

    /// The start with a place for every piece. Where the places are new, pieces that are too large are cut at random.
    fn walker<'a>(&self, shop: &'a Shop, search: &Search) -> Walker<'a> {
        let mut walker = Walker {
            shop,
            draft: self.start.clone(),
            prices: self.prices(PRESSURES[0], SEAM, shop),
            temperature: HOT,
            most_pieces: self.most_pieces,
            keeps_counts: self.keeps_counts,
            random: Rng::with_seed(self.seed),
            meter: Meter::new(self.work).with_stop(&search.stop),
        };
        // Each goes on a sheet that is not there, so that it is in nobody's way until it has a place.
        for (&index, nowhere) in self.unplaced.iter().zip(self.start.sheets..) {
            walker.draft.pieces[index].sheet = nowhere;
        }
        let mut largest_first = self.unplaced.clone();
        largest_first.sort_by(|a, b| self.start.pieces[*b].area().total_cmp(&self.start.pieces[*a].area()));
        for index in largest_first {
            walker.lay_anew(index, None);
        }
        walker.draft.refresh(shop, &walker.meter);

        // Some cuts fail, so there are more tries than pieces.
        let tries = if self.unplaced.is_empty() { 0 } else { 3 * self.most_pieces };
        for _ in 0..tries {
            let oversize = walker.draft.pieces.iter().enumerate().filter(|(_, piece)| piece.excess > 0.0);
            let worst = oversize.max_by(|(_, a), (_, b)| a.excess.total_cmp(&b.excess));
            let Some((index, _)) = worst.filter(|_| !walker.meter.should_stop()) else { break };
            walker.split(index);
        }
        walker
    }
}
