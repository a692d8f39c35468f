//! A draft on its random walk, and the prices that steer it.

use fastrand::Rng;

use super::draft::Draft;
use super::shop::Shop;
use crate::geometry::{Point, hull};
use crate::layout::with_the_nap;
use crate::work::Meter;

/// How often the piece to move is one that overlaps or stands out.
const TROUBLE_CHANCE: f64 = 0.6;
/// Where the grain is free, how often it lays a side of the piece's hull along an edge of the stock.
const ALIGNED_CHANCE: f64 = 0.85;
/// The work of finding a hull, in about nanoseconds for each point.
const HULL_WORK: usize = 30;

/// What a draft costs besides its penalty. The unit is the stock's shorter side squared.
#[derive(Clone, Copy)]
pub struct Prices {
    pub piece: f64,
    /// For each unit of the solver's cost of seams.
    pub seam: f64,
    /// For each shorter side's length of the roll or of the last sheet. Without it, that length is fixed.
    pub pressure: f64,
}

impl Prices {
    pub fn of(self, draft: &Draft, shop: &Shop) -> f64 {
        let stock = self.pressure * draft.length / shop.scale();
        stock + self.piece * draft.pieces.len() as f64 + self.seam * draft.seam_cost()
    }
}

pub struct Walker<'a> {
    pub shop: &'a Shop<'a>,
    pub draft: Draft,
    pub prices: Prices,
    pub temperature: f64,
    /// The most pieces in all.
    pub most_pieces: usize,
    /// Whether no part may have more pieces than its fewest.
    pub keeps_counts: bool,
    pub random: Rng,
    pub meter: Meter,
}

impl Walker<'_> {
    pub fn energy(&self) -> f64 {
        self.draft.penalty() + self.prices.of(&self.draft, self.shop)
    }

    /// By how much the next change may raise the energy, by the rule of Metropolis.
    pub fn allowance(&mut self) -> f64 {
        -self.temperature * (1.0 - self.random.f64()).ln()
    }

    pub fn chance(&mut self, chance: f64) -> bool {
        self.random.f64() < chance
    }

    pub fn any_piece(&mut self) -> usize {
        self.random.usize(..self.draft.pieces.len())
    }

    /// Mostly a piece that overlaps or stands out, and the worse the likelier.
    pub fn troubled_piece(&mut self) -> usize {
        if !self.chance(TROUBLE_CHANCE) {
            return self.any_piece();
        }
        let mut left = self.random.f64() * self.draft.penalty();
        for contact in &self.draft.contacts {
            left -= contact.penalty;
            if left < 0.0 {
                return contact.pieces[self.random.usize(..2)];
            }
        }
        for (index, piece) in self.draft.pieces.iter().enumerate() {
            left -= piece.excess;
            if left < 0.0 {
                return index;
            }
        }
        self.any_piece()
    }

    /// A length of either sign, whose logarithm is evenly spread between those of two shares of the shorter side.
    pub fn random_length(&mut self, [least, most]: [f64; 2]) -> f64 {
        let length = self.shop.scale() * least * (most / least).powf(self.random.f64());
        if self.random.bool() { length } else { -length }
    }

    /// A permitted grain for the piece at `index`.
    pub fn random_grain(&mut self, index: usize) -> f64 {
        let part = &self.shop.parts[self.draft.pieces[index].part];
        let ranges = part.grains.ranges();
        let range = ranges[self.random.usize(..ranges.len())];
        let grain = if range.size() > 0.0 && self.chance(ALIGNED_CHANCE) {
            let quarter_turns = f64::from(self.random.u8(..2));
            part.grains.nearest(self.random_hull_side(index).angle() + 90.0 * quarter_turns).0
        } else {
            range.low + self.random.f64() * range.size()
        };
        let half_turn = if !self.shop.one_way && self.random.bool() { 180.0 } else { 0.0 };
        with_the_nap(grain, part.grain_zero()) + half_turn
    }

    /// The longer a side, the likelier.
    fn random_hull_side(&mut self, index: usize) -> Point {
        let corners = hull(self.draft.pieces[index].form.extremes.iter().copied());
        self.meter.spend(HULL_WORK * self.draft.pieces[index].form.extremes.len());
        let sides = corners.iter().zip(corners.iter().cycle().skip(1)).map(|(from, to)| *to - *from);
        let mut left = self.random.f64() * sides.clone().map(|side| side.dot(side)).sum::<f64>();
        for side in sides {
            left -= side.dot(side);
            if left <= 0.0 {
                return side;
            }
        }
        Point::new(1.0, 0.0)
    }
}
