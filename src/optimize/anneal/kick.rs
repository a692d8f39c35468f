//! Large changes to a draft, which are judged after it has settled.

use super::draft::Piece;
use super::walker::Walker;
use crate::geometry::Point;
use crate::optimize::knob;
use crate::optimize::rough::{Carving, Slice};

/// The lengths of the steps by which a draft settles, as shares of the stock's shorter side.
const SETTLING_LENGTHS: [f64; 2] = [0.01, 0.3];
/// The temperature meanwhile, as a share of that for the kick.
const SETTLING_HEAT: f64 = 0.1;
/// How often a step then moves a piece that a kicked one overlaps.
const NEIGHBOUR_CHANCE: f64 = 0.35;

/// A piece that is laid anew tries so many grains, and at each so many places.
const GRAIN_SAMPLES: usize = 4;
const PLACE_SAMPLES: usize = 8;
/// Those places spill over the stock's edges by this share of the room, so that edges and corners are tried often.
const SPILL: f64 = 0.35;

/// A new slice is the first of up to so many random ones that can be cut.
const SLICE_DRAWS: usize = 6;
/// How often it goes through an inner corner, and how often it lies square to the outline beside it.
const CORNER_CHANCE: f64 = 0.25;
const ACROSS_CHANCE: f64 = 0.5;

/// The work of copying a draft, for each piece.
const COPY_WORK: usize = 30;

impl Walker<'_> {
    /// Tries one large change.
    pub fn kick(&mut self) {
        let limit = self.energy() + self.allowance();
        self.meter.spend(COPY_WORK * self.draft.pieces.len());
        let before = self.draft.clone();
        let index = self.troubled_piece();
        let kicked = match self.random.u8(..20) {
            0..3 => self.jump(index),
            3..7 => self.swap(index),
            7..9 => self.flip(index),
            9..12 => self.split(index),
            12..14 => self.join(index),
            14..19 => self.recut(index),
            _ => self.reorder(index),
        };
        if !kicked.is_some_and(|kicked| self.settles_below(limit, &kicked)) {
            self.draft = before;
        }
    }

    /// Takes steps around the kicked pieces for as long as there is hope of an energy below `limit`.
    fn settles_below(&mut self, limit: f64, kicked: &[usize]) -> bool {
        if kicked.is_empty() {
            return false;
        }
        let temperature = self.temperature;
        self.temperature *= SETTLING_HEAT;
        let round_steps = self.knobs.0;
        let mut energy = self.energy();
        for _ in 0..self.knobs.1 {
            for _ in 0..round_steps {
                let index = self.piece_among(kicked);
                self.step(index, SETTLING_LENGTHS);
            }
            let gain = energy - self.energy();
            energy -= gain;
            if energy <= limit || energy - self.knobs.2 * gain > limit {
                break;
            }
        }
        self.temperature = temperature;
        energy <= limit
    }

    pub fn default_knobs() -> (usize, usize, f64) {
        (knob("ROUND", 12.0) as usize, knob("ROUNDS", 10.0) as usize, knob("HOPE", 3.0))
    }

    fn piece_among(&mut self, kicked: &[usize]) -> usize {
        let index = kicked[self.random.usize(..kicked.len())];
        if !self.chance(NEIGHBOUR_CHANCE) {
            return index;
        }
        let touching = || self.draft.contacts.iter().filter(|contact| contact.pieces.contains(&index));
        let chosen = touching().nth(self.random.usize(..touching().count().max(1)));
        chosen.map_or(index, |contact| contact.pieces[0] + contact.pieces[1] - index)
    }

    /// Lays a piece at the best of some random places and grains, on one sheet or on any.
    pub fn lay_anew(&mut self, index: usize, sheet: Option<usize>) {
        self.lay_best(index, |walker, size| {
            let sheet = sheet.unwrap_or_else(|| walker.random.usize(..walker.draft.sheets));
            let spare = walker.draft.room(sheet, walker.shop) - size;
            let spill = if walker.shop.stock.is_roll() { 0.05 } else { SPILL };
            (sheet, Point::new(walker.spilling(spare.x, spill), walker.spilling(spare.y, SPILL)))
        });
    }

    /// The same around a place on a roll.
    fn lay_near(&mut self, index: usize, x: f64) {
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

    fn jump(&mut self, index: usize) -> Option<Vec<usize>> {
        self.take_elsewhere(index);
        Some(vec![index])
    }

    /// Lays a piece anew. On a roll, half the time, the others close up behind it and make way for it.
    fn take_elsewhere(&mut self, index: usize) {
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

    fn swap(&mut self, first: usize) -> Option<Vec<usize>> {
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

    /// Gives a piece another grain where it lies.
    fn flip(&mut self, index: usize) -> Option<Vec<usize>> {
        let grain = self.random_grain(index);
        let piece = Some(&self.draft.pieces[index]).filter(|piece| piece.body.grain != grain)?;
        let turned = self.draft.seated(piece.turned(grain, &self.meter), self.shop);
        self.draft.update(&[(index, turned)], f64::INFINITY, self.shop, &self.meter);
        Some(vec![index])
    }

    /// Cuts a piece in two, and takes one of them elsewhere.
    pub fn split(&mut self, index: usize) -> Option<Vec<usize>> {
        let part = self.draft.pieces[index].part;
        if !self.may_have(part, self.draft.carvings[part].pieces.len() + 1) {
            return None;
        }
        let carving = (0..SLICE_DRAWS).find_map(|_| self.sliced_at_random(index))?;
        let changed = self.recarve(part, carving)?;
        let leaving = if self.chance(0.75) { changed.last() } else { changed.first() };
        self.take_elsewhere(*leaving?);
        Some(changed)
    }

    /// Takes out one of a piece's seams.
    fn join(&mut self, index: usize) -> Option<Vec<usize>> {
        let (slice, _) = self.seam_of(index)?;
        let part = self.draft.pieces[index].part;
        let before = &self.draft.carvings[part];
        let mut slices = before.slices();
        slices.remove(slice);
        let carving = before.with_slices(&slices, &self.shop.parts[part], &self.meter)?;
        let changed = self.recarve(part, carving)?;
        // The joined piece may fit only the other way round.
        let largest = *changed.first()?;
        let piece = self.draft.pieces[largest].clone();
        if piece.excess > 0.0 && self.random.bool() {
            if self.shop.stock.is_roll() {
                self.lay_near(largest, piece.center().x);
            } else {
                self.lay_anew(largest, Some(piece.sheet));
            }
        }
        Some(changed)
    }

    /// Takes out a seam here or elsewhere, and puts one into this piece.
    fn recut(&mut self, index: usize) -> Option<Vec<usize>> {
        let joining = if self.chance(0.6) { index } else { self.any_piece() };
        let form = self.draft.pieces[index].form.clone();
        let joined = self.join(joining)?;
        let forms: Vec<_> = joined.iter().map(|index| self.draft.pieces[*index].form.clone()).collect();
        let index_of =
            |walker: &Self, form| walker.draft.pieces.iter().position(|it| std::sync::Arc::ptr_eq(&it.form, form));
        let mut changed = self.split(index_of(self, &form).unwrap_or(joined[0]))?;
        changed.extend(forms.iter().filter_map(|form| index_of(self, form)));
        Some(changed)
    }

    /// Makes a seam earlier or later, and so changes which of two that meet runs through.
    fn reorder(&mut self, index: usize) -> Option<Vec<usize>> {
        let (slice, _) = self.seam_of(index)?;
        let part = self.draft.pieces[index].part;
        let before = &self.draft.carvings[part];
        let mut slices = before.slices();
        let moved = slices.remove(slice);
        slices.insert(self.random.usize(..=slices.len()), moved);
        let carving = before.with_slices(&slices, &self.shop.parts[part], &self.meter)?;
        self.recarve(part, carving)
    }

    fn may_have(&self, part: usize, pieces: usize) -> bool {
        let others = self.draft.pieces.len() - self.draft.carvings[part].pieces.len();
        let is_over_own = self.keeps_counts && pieces > self.shop.parts[part].plan.pieces.len();
        !self.shop.is_frozen[part] && !is_over_own && others + pieces <= self.most_pieces
    }

    fn recarve(&mut self, part: usize, carving: Carving) -> Option<Vec<usize>> {
        let is_allowed = self.may_have(part, carving.pieces.len());
        is_allowed.then(|| self.draft.recarve(part, carving, self.shop, &self.meter))
    }

    /// The piece's part with one more seam through it, or two where the first only opens a hole.
    fn sliced_at_random(&mut self, index: usize) -> Option<Carving> {
        let part = self.draft.pieces[index].part;
        let rough = &self.shop.parts[part];
        let before = self.draft.carvings[part].clone();
        let carving = before.with_slice(self.random_slice(index)?, rough, &self.meter)?;
        if carving.pieces.len() > before.pieces.len() {
            return Some(carving);
        }
        let carving = carving.with_slice(self.random_slice(index)?, rough, &self.meter)?;
        (carving.pieces.len() > before.pieces.len()).then_some(carving)
    }

    fn random_slice(&mut self, index: usize) -> Option<Slice> {
        let piece = self.draft.pieces[index].clone();
        let region = &piece.form.region;
        let rough = &self.shop.parts[piece.part];
        self.meter.spend(40 * region.corner_count());
        let size = region.bounds.size();
        let mut point = region.bounds.min + Point::new(self.random.f64() * size.x, self.random.f64() * size.y);
        let quarter_turns = f64::from(self.random.u8(..2));
        let mut along = match rough.cuts.listed() {
            Some(angles) => Point::at_angle(angles[self.random.usize(..angles.len())]),
            None => rough.cut_near(rough.axis + 90.0 * quarter_turns),
        };
        if self.chance(CORNER_CHANCE) {
            let chosen = self.random.usize(..region.reflex_corners().count().max(1));
            point = region.reflex_corners().nth(chosen).map_or(point, |[_, corner, _]| corner);
        }
        let middles = region.middles_on(point, along, rough.epsilon);
        let anchor = *middles.get(self.random.usize(..middles.len().max(1)))?;
        if rough.cuts.listed().is_none() && self.chance(ACROSS_CHANCE) {
            along = rough.across_at(anchor);
        }
        Some(Slice { anchor, along, is_through: self.random.bool() })
    }
}
