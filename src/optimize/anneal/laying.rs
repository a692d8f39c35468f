//! Finds a piece another place in a draft.

use super::piece::Piece;
use super::walker::Walker;
use crate::geometry::Point;

/// A piece that is laid anew tries so many grains, and at each so many places.
const GRAIN_SAMPLES: usize = 4;
const PLACE_SAMPLES: usize = 8;
/// Those places spill over the stock's edges by this share of the room, so that edges and corners are tried often.
const SPILL: f64 = 0.35;
/// The same along a roll, whose ends are a small part of it.
const ROLL_SPILL: f64 = 0.05;

impl Walker<'_> {
    /// Lays a piece at the best of some random places and grains, on one sheet or on any.
    pub fn lay_anew(&mut self, index: usize, sheet: Option<usize>) {
        self.lay_best(index, |walker, size| {
            let sheet = sheet.unwrap_or_else(|| walker.random.usize(..walker.draft.sheets));
            let spare = walker.draft.room(sheet, walker.shop) - size;
            let spill = if walker.shop.stock.is_roll() { ROLL_SPILL } else { SPILL };
            (sheet, Point::new(walker.spilling(spare.x, spill), walker.spilling(spare.y, SPILL)))
        });
    }

    /// The same around a place on a roll.
    pub fn lay_near(&mut self, index: usize, x: f64) {
        self.lay_best(index, |walker, size| {
            let x = x - size.x / 2.0 + (walker.random.f64() - 0.5) * size.x / 2.0;
            (0, Point::new(x, walker.spilling(walker.shop.stock.width - size.y, SPILL)))
        });
    }

    fn spilling(&mut self, room: f64, spill: f64) -> f64 {
        room * (self.random.f64() * (1.0 + 2.0 * spill) - spill)
    }

    /// `place` draws a sheet and a low corner for a box of the given size.
    fn lay_best(&mut self, index: usize, place: impl Fn(&mut Self, Point) -> (usize, Point)) {
        let mut best = self.draft.pieces[index].clone();
        let mut least = f64::INFINITY;
        for _ in 0..GRAIN_SAMPLES {
            let grain = self.random_grain(index);
            let mut piece = self.draft.pieces[index].turned(grain, &self.meter);
            for _ in 0..PLACE_SAMPLES {
                (piece.sheet, piece.at) = place(self, piece.body.size);
                piece = self.draft.seated(piece, self.shop);
                let penalty = self.draft.penalty_as(index, &piece, least, self.shop, &self.meter);
                if penalty < least {
                    least = penalty;
                    best = piece.clone();
                }
            }
        }
        self.draft.update(&[(index, best)], f64::INFINITY, self.shop, &self.meter);
    }

    /// Lays a piece anew. On a roll, half the time, the others close up behind it and make way for it.
    pub fn take_elsewhere(&mut self, index: usize) {
        if !self.shop.stock.is_roll() || self.random.bool() {
            return self.lay_anew(index, None);
        }
        let from = self.draft.pieces[index].center().x;
        let to = self.random.f64() * self.draft.length;
        let length = self.length_taken_by(index);
        self.shift_between(from, to, length);
        self.lay_near(index, to + length / 2.0 * (from - to).signum());
    }

    /// The piece's share of the roll.
    fn length_taken_by(&self, index: usize) -> f64 {
        let all_area: f64 = self.draft.pieces.iter().map(Piece::area).sum();
        self.draft.length * self.draft.pieces[index].area() / all_area
    }

    /// Moves the pieces that lie between two places on the roll towards the first.
    fn shift_between(&mut self, from: f64, to: f64, distance: f64) {
        for piece in &mut self.draft.pieces {
            let x = piece.center().x;
            if (x - from) * (x - to) < 0.0 {
                piece.at.x += distance * (from - to).signum();
            }
        }
        self.draft.refresh(self.shop, &self.meter);
    }

    /// Exchanges a piece with any other. Gives both.
    pub fn swap(&mut self, first: usize) -> Option<Vec<usize>> {
        let second = Some(self.any_piece()).filter(|second| *second != first)?;
        let [first_place, second_place] = [first, second].map(|index| self.draft.pieces[index].clone());
        let [first_x, second_x] = [first_place.center().x, second_place.center().x];
        let surplus = self.length_taken_by(first) - self.length_taken_by(second);
        if self.shop.stock.is_roll() {
            self.shift_between(first_x, second_x, surplus);
        }
        for (index, place) in [(first, &second_place), (second, &first_place)] {
            let piece = &mut self.draft.pieces[index];
            piece.sheet = place.sheet;
            piece.at = place.center() - piece.body.size / 2.0;
        }
        self.draft.refresh(self.shop, &self.meter);
        if self.shop.stock.is_roll() {
            let drift = surplus / 2.0 * (first_x - second_x).signum();
            self.lay_near(first, second_x + drift);
            self.lay_near(second, first_x + drift);
        } else {
            self.lay_anew(first, Some(second_place.sheet));
            self.lay_anew(second, Some(first_place.sheet));
        }
        Some(vec![first, second])
    }
}
