//! Large changes to a draft, which are judged after it has settled.

use std::sync::Arc;

use super::walker::Walker;
use crate::geometry::Point;
use crate::optimize::rough::{Carving, Slice};

/// The lengths of the steps by which a draft settles, as shares of the stock's shorter side.
const SETTLING_LENGTHS: [f64; 2] = [0.01, 0.3];
/// The temperature meanwhile, as a share of that for the kick.
const SETTLING_HEAT: f64 = 0.1;
/// A draft settles in up to so many rounds of so many steps.
const SETTLING_ROUNDS: usize = 10;
const ROUND_STEPS: usize = 12;
/// It is given up if it lacks more than this many times the last round's gain.
const HOPE: f64 = 2.0;
/// How often a step then moves a piece that a kicked one overlaps.
const NEIGHBOUR_CHANCE: f64 = 0.35;

/// A new slice is the first of up to so many random ones that can be cut.
const SLICE_DRAWS: usize = 6;
/// How often it goes through an inner corner, and how often it lies square to the outline beside it.
const CORNER_CHANCE: f64 = 0.25;
const ACROSS_CHANCE: f64 = 0.5;
/// It lies on a guide if the sine of their angle is below this.
const GUIDE_PARALLEL: f64 = 1e-6;
/// How often it is the smaller of the two new pieces that leaves.
const SMALLER_LEAVES: f64 = 0.75;
/// How often the seam that makes way for a new one is a seam of the same piece.
const OWN_SEAM_CHANCE: f64 = 0.6;

/// The work of copying a draft, for each piece.
const COPY_WORK: usize = 30;
/// The work of drawing a slice, for each corner.
const DRAW_WORK: usize = 40;

impl Walker<'_> {
    /// Tries one large change.
    pub fn kick(&mut self) {
        let limit = self.energy() + self.allowance();
        self.meter.spend(COPY_WORK * self.draft.pieces.len());
        let before = self.draft.clone();
        let index = self.troubled_piece();
        // The ranges are how often each kind is tried, out of twenty.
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
        let mut energy = self.energy();
        for _ in 0..SETTLING_ROUNDS {
            for _ in 0..ROUND_STEPS {
                let index = self.piece_among(kicked);
                self.step(index, SETTLING_LENGTHS);
            }
            let gain = energy - self.energy();
            energy -= gain;
            if energy <= limit || energy - HOPE * gain > limit {
                break;
            }
        }
        self.temperature = temperature;
        energy <= limit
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

    fn jump(&mut self, index: usize) -> Option<Vec<usize>> {
        self.take_elsewhere(index);
        Some(vec![index])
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
        let leaving = if self.chance(SMALLER_LEAVES) { changed.last() } else { changed.first() };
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
        let joining = if self.chance(OWN_SEAM_CHANCE) { index } else { self.any_piece() };
        let form = self.draft.pieces[index].form.clone();
        let joined = self.join(joining)?;
        let forms: Vec<_> = joined.iter().map(|index| self.draft.pieces[*index].form.clone()).collect();
        let mut changed = self.split(self.draft.index_of(&form).unwrap_or(joined[0]))?;
        changed.extend(forms.iter().filter_map(|form| self.draft.index_of(form)));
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
        let mut carvings = self.draft.carvings.clone();
        carvings[part] = Arc::new(carving);
        let is_allowed =
            self.may_have(part, carvings[part].pieces.len()) && self.shop.admits(part, &carvings, &self.meter);
        is_allowed.then(|| self.draft.recarve(part, carvings.swap_remove(part), self.shop, &self.meter))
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
        self.meter.spend(DRAW_WORK * region.corner_count());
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
        if let Some(guide) = self.random.choice(&rough.plan.part.guides) {
            let end = guide.vertices[0].point - rough.origin;
            let is_parallel = guide.segments().any(|line| line.chord().unit().cross(along).abs() < GUIDE_PARALLEL);
            point = if is_parallel { end } else { point };
        }
        let middles = region.middles_on(point, along, rough.epsilon);
        let anchor = *middles.get(self.random.usize(..middles.len().max(1)))?;
        if rough.cuts.listed().is_none() && self.chance(ACROSS_CHANCE) {
            along = rough.across_at(anchor);
        }
        Some(Slice { anchor, along, is_through: self.random.bool() })
    }
}
