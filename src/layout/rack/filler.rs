//! Fills one sheet after another, each with the kind that is cheapest for what it takes.

use fastrand::Rng;

use super::bin::{Bin, Blank, Pile};
use crate::model::{Rack, Tariff};
use crate::work::Meter;

/// Once the work is spent, so many kinds are tried for a sheet, and so many pieces may fail on it.
const HURRIED_KINDS: usize = 2;
const HURRIED_MISSES: usize = 12;
/// Where the rack is tight, the ranking of the kinds is disturbed by up to this factor.
const DISTURBANCE: f64 = 0.5;

/// The pieces, and the stock that they are to lie on.
pub struct Filler<'a> {
    pub rack: &'a Rack,
    pub pile: Pile<'a>,
    /// For each kind.
    pub blanks: Vec<Blank>,
    pub tariff: Tariff,
}

/// How the next sheet is chosen.
#[derive(Clone, Copy, PartialEq)]
pub enum Pick {
    /// The cheapest for what it takes, of those that hold the largest piece. Large pieces are then never left over.
    LargestPiece,
    /// The cheapest for what it takes, so that free remnants are used up on small pieces.
    Cheapest,
    /// The fullest of those that hold the largest piece, disturbed by this seed. It is for a rack that barely suffices.
    Fullest(u64),
}

impl Filler<'_> {
    pub fn largest_first(&self, items: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let bulk = |item: usize| self.pile.items[item].size(0).x * self.pile.items[item].size(0).y;
        let mut items: Vec<usize> = items.into_iter().collect();
        items.sort_by(|a, b| bulk(*b).total_cmp(&bulk(*a)).then(a.cmp(b)));
        items
    }

    pub fn worth(&self, bins: &[Bin]) -> f64 {
        bins.iter().map(|bin| self.worth_of(bin)).sum()
    }

    pub fn worth_of(&self, bin: &Bin) -> f64 {
        self.tariff.worth(bin.kind, self.blanks[bin.kind].with_margins(bin.used_length(&self.pile)))
    }

    /// What a square millimetre of this kind costs.
    pub fn rate(&self, kind: usize) -> f64 {
        self.tariff.worth(kind, 1.0) / self.tariff.area(kind, 1.0)
    }

    pub fn holds(&self, kind: usize, item: usize) -> bool {
        self.pile.items[item].orientations.iter().any(|it| self.blanks[kind].container.holds(it.size))
    }

    /// The kinds of which `bins` leave some in the rack, from the cheapest by area.
    pub fn still_there(&self, bins: &[Bin]) -> Vec<usize> {
        let mut left: Vec<usize> = self.rack.kinds.iter().map(|kind| kind.most_sheets()).collect();
        for bin in bins {
            left[bin.kind] = left[bin.kind].saturating_sub(1);
        }
        let mut kinds: Vec<usize> = (0..left.len()).filter(|kind| left[*kind] > 0).collect();
        kinds.sort_by(|a, b| self.rate(*a).total_cmp(&self.rate(*b)));
        kinds
    }

    /// `bins` with the `loose` pieces in their gaps and on further sheets; `None` if some find no room.
    pub fn completed(&self, mut bins: Vec<Bin>, loose: &[usize], pick: Pick, meter: &Meter) -> Option<Vec<Bin>> {
        let mut loose = loose.to_vec();
        for bin in &mut bins {
            let is_roll = self.blanks[bin.kind].container.stock.is_roll();
            let paid_for = if is_roll { bin.used_length(&self.pile) } else { f64::INFINITY };
            loose = self.fill(bin, &loose, paid_for, meter);
        }
        while !loose.is_empty() {
            let Some(bin) = self.next_bin(&self.still_there(&bins), &loose, pick, meter) else { break };
            let mut is_placed = vec![false; self.pile.items.len()];
            for placed in &bin.placed {
                is_placed[placed.item] = true;
            }
            loose.retain(|item| !is_placed[*item]);
            bins.push(bin);
        }
        // A roll that is begun is no longer in the rack, but it has no end.
        for bin in bins.iter_mut().filter(|bin| self.blanks[bin.kind].container.stock.is_roll()) {
            loose = self.fill(bin, &loose, f64::INFINITY, meter);
        }
        loose.is_empty().then_some(bins)
    }

    /// Adds what fits of `loose` before `end`, and gives the rest.
    fn fill(&self, bin: &mut Bin, loose: &[usize], end: f64, meter: &Meter) -> Vec<usize> {
        let blank = &self.blanks[bin.kind];
        let mut rest: Vec<usize> = Vec::new();
        let mut misses = 0;
        for &item in loose {
            let is_hurried = misses >= HURRIED_MISSES && meter.should_stop();
            if is_hurried || !self.holds(bin.kind, item) {
                rest.push(item);
            } else if !bin.try_add(item, end, blank, &self.pile, meter) {
                misses += 1;
                rest.push(item);
            }
        }
        rest
    }

    /// The best sheet of these kinds, filled from `loose`.
    pub fn next_bin(&self, kinds: &[usize], loose: &[usize], pick: Pick, meter: &Meter) -> Option<Bin> {
        let mut random = Rng::with_seed(if let Pick::Fullest(seed) = pick { seed + loose.len() as u64 } else { 0 });
        let mut ranked: Vec<(f64, Bin)> = Vec::new();
        for &kind in kinds {
            if ranked.len() >= HURRIED_KINDS && meter.should_stop() {
                break;
            }
            let mut bin = Bin::new(kind, Vec::new(), &self.pile);
            let takes_largest = bin.try_add(loose[0], f64::INFINITY, &self.blanks[kind], &self.pile, meter);
            if takes_largest || pick == Pick::Cheapest {
                self.fill(&mut bin, &loose[1..], f64::INFINITY, meter);
            }
            let spent = match pick {
                Pick::LargestPiece | Pick::Cheapest => self.worth_of(&bin),
                Pick::Fullest(0) => self.tariff.area(kind, bin.used_length(&self.pile)),
                Pick::Fullest(_) => {
                    self.tariff.area(kind, bin.used_length(&self.pile)) * (1.0 + DISTURBANCE * random.f64())
                }
            };
            if !bin.placed.is_empty() {
                ranked.push((spent / bin.area, bin));
            }
        }
        ranked.into_iter().min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, bin)| bin)
    }
}
