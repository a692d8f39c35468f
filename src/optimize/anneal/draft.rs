//! Rough pieces on a given amount of stock, and the price of what is wrong with them.

use std::sync::Arc;

use super::piece::Piece;
use super::shop::Shop;
use crate::geometry::Point;
use crate::layout::with_the_nap;
use crate::optimize::rough::{Body, Carving, Form, Region};
use crate::work::Meter;

/// The work, in about nanoseconds, of testing the boxes of two pieces,
const BOX_WORK: usize = 3;
/// and of any change.
const CHANGE_WORK: usize = 130;

/// Two pieces that overlap.
#[derive(Clone, Copy)]
pub struct Contact {
    pub pieces: [usize; 2],
    pub penalty: f64,
}

/// What is to stand at an index of the draft's pieces.
pub type Update = (usize, Piece);

/// A plan and its layout in the making.
#[derive(Clone)]
pub struct Draft {
    /// One for each of the shop's parts.
    pub carvings: Vec<Arc<Carving>>,
    pub pieces: Vec<Piece>,
    pub contacts: Vec<Contact>,
    pub sheets: usize,
    /// How much of the last sheet, or of the roll, may be used.
    pub length: f64,
}

impl Draft {
    /// A draft of more pieces is not annealed, since each would get too few moves.
    pub const MOST_PIECES: usize = 120;

    /// All pieces of `carvings` in a heap on the first sheet.
    pub fn new(carvings: Vec<Arc<Carving>>, sheets: usize, length: f64, shop: &Shop) -> Self {
        let mut pieces = Vec::new();
        for (index, (carving, part)) in carvings.iter().zip(&shop.parts).enumerate() {
            let grain = with_the_nap(part.grains.nearest(part.axis).0, part.grain_zero());
            for region in &carving.pieces {
                let form = Arc::new(Form::new(region.clone(), part.room));
                let body = Arc::new(Body::new(&form, grain));
                pieces.push(Piece { part: index, form, body, sheet: 0, at: Point::default(), excess: 0.0 });
            }
        }
        Self { carvings, pieces, contacts: Vec::new(), sheets, length }
    }

    /// The price of all overlaps and excesses. Without any, the draft can be cut.
    pub fn penalty(&self) -> f64 {
        let overlaps: f64 = self.contacts.iter().map(|contact| contact.penalty).sum();
        overlaps + self.pieces.iter().map(|piece| piece.excess).sum::<f64>()
    }

    /// Whether every piece by itself fits its sheet.
    pub fn has_no_excess(&self) -> bool {
        self.pieces.iter().all(|piece| piece.excess == 0.0)
    }

    /// The index of the piece that has this form.
    pub fn index_of(&self, form: &Arc<Form>) -> Option<usize> {
        self.pieces.iter().position(|piece| Arc::ptr_eq(&piece.form, form))
    }

    pub fn seam_cost(&self) -> f64 {
        self.carvings.iter().map(|carving| carving.cost).sum()
    }

    /// The room on one sheet.
    pub fn room(&self, sheet: usize, shop: &Shop) -> Point {
        let length = if sheet + 1 == self.sheets { self.length } else { shop.stock.max_length() };
        Point::new(length, shop.stock.width)
    }

    /// The piece moved onto its sheet, with the price of what does not fit there.
    pub fn seated(&self, mut piece: Piece, shop: &Shop) -> Piece {
        let size = piece.body.size;
        let spare = self.room(piece.sheet, shop) - size;
        piece.at = Point::new(piece.at.x.min(spare.x).max(0.0), piece.at.y.min(spare.y).max(0.0));
        let lacking = |spare: f64| (-spare - shop.slack).max(0.0);
        // What stands out is priced as if it were as wide as the stock, since no move of the piece can mend it.
        piece.excess = shop.penalty((lacking(spare.x) + lacking(spare.y)) * shop.scale());
        piece
    }

    /// What the piece at `index` would cost as `piece`. The sum stops at some value above `bound`.
    pub fn penalty_as(&self, index: usize, piece: &Piece, bound: f64, shop: &Shop, meter: &Meter) -> f64 {
        meter.spend(CHANGE_WORK / 2 + BOX_WORK * self.pieces.len());
        let mut penalty = piece.excess;
        for (other_index, other) in self.pieces.iter().enumerate() {
            if other_index != index && penalty <= bound {
                penalty += piece.penalty_with(other, shop, meter);
            }
        }
        penalty
    }

    /// Makes the updates, unless that raises the penalty by more than `allowed`. Tells whether it did.
    pub fn update(&mut self, updates: &[Update], allowed: f64, shop: &Shop, meter: &Meter) -> bool {
        meter.spend(CHANGE_WORK + BOX_WORK * self.pieces.len() * updates.len());
        let is_updated = |index: usize| updates.iter().any(|(updated, _)| *updated == index);
        let is_stale = |contact: &Contact| contact.pieces.into_iter().any(is_updated);
        let mut left = allowed + self.contacts.iter().filter(|it| is_stale(it)).map(|it| it.penalty).sum::<f64>();
        left += updates.iter().map(|(index, piece)| self.pieces[*index].excess - piece.excess).sum::<f64>();

        let mut fresh = Vec::new();
        for (number, (index, piece)) in updates.iter().enumerate() {
            let on_sheet = self.pieces.iter().enumerate().filter(|(_, other)| other.sheet == piece.sheet);
            let unchanged = on_sheet.filter(|(other, _)| !is_updated(*other));
            let earlier = updates[..number].iter().map(|(other, piece)| (*other, piece));
            for (other_index, other) in unchanged.chain(earlier) {
                if left < 0.0 {
                    return false;
                }
                let penalty = piece.penalty_with(other, shop, meter);
                if penalty > 0.0 {
                    left -= penalty;
                    fresh.push(Contact { pieces: [*index, other_index], penalty });
                }
            }
        }
        if left < 0.0 {
            return false;
        }
        self.contacts.retain(|contact| !is_stale(contact));
        self.contacts.append(&mut fresh);
        for (index, piece) in updates {
            self.pieces[*index] = piece.clone();
        }
        true
    }

    /// Seats every piece and finds all contacts, after a change that did not go through [`Self::update`].
    pub fn refresh(&mut self, shop: &Shop, meter: &Meter) {
        self.contacts.clear();
        meter.spend(BOX_WORK * self.pieces.len() * self.pieces.len() / 2);
        for index in 0..self.pieces.len() {
            self.pieces[index] = self.seated(self.pieces[index].clone(), shop);
            for other in 0..index {
                let penalty = self.pieces[index].penalty_with(&self.pieces[other], shop, meter);
                if penalty > 0.0 {
                    self.contacts.push(Contact { pieces: [index, other], penalty });
                }
            }
        }
    }

    /// How the pieces of a part change if it is carved as `carving`: each changed piece takes the place of the old one
    /// that it is most like.
    pub fn reshaping(&self, part: usize, carving: &Carving, shop: &Shop, meter: &Meter) -> Reshaping {
        let is_kept = |piece: &Piece| carving.pieces.iter().any(|region| Arc::ptr_eq(region, &piece.form.region));
        let is_changed = |index: &usize| self.pieces[*index].part == part && !is_kept(&self.pieces[*index]);
        let changed: Vec<usize> = (0..self.pieces.len()).filter(is_changed).collect();
        let is_new = |region: &&Arc<Region>| !self.carvings[part].pieces.iter().any(|old| Arc::ptr_eq(old, region));
        let mut regions: Vec<&Arc<Region>> = carving.pieces.iter().filter(is_new).collect();
        regions.sort_by(|a, b| b.area.total_cmp(&a.area));

        let mut reshaping = Reshaping { updates: Vec::new(), added: Vec::new(), gone: changed.clone() };
        for region in regions {
            let unlikeness = |index: &usize| {
                let old = self.pieces[*index].form.region.bounds;
                old.min.distance(region.bounds.min) + old.max.distance(region.bounds.max)
            };
            let likest = |among: &[usize]| among.iter().copied().min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)));
            let heir_of = |index: usize| self.seated(self.pieces[index].reshaped(region, shop, meter), shop);
            if let Some(index) = likest(&reshaping.gone) {
                reshaping.gone.retain(|other| *other != index);
                reshaping.updates.push((index, heir_of(index)));
            } else {
                reshaping.added.extend(likest(&changed).map(heir_of));
            }
        }
        reshaping
    }

    /// Carves a part anew, whatever that costs. Gives the indices of the pieces that have changed, the largest first.
    pub fn recarve(&mut self, part: usize, carving: Arc<Carving>, shop: &Shop, meter: &Meter) -> Vec<usize> {
        let Reshaping { updates, added, gone } = self.reshaping(part, &carving, shop, meter);
        let forms: Vec<Arc<Form>> =
            updates.iter().map(|(_, piece)| piece).chain(&added).map(|piece| piece.form.clone()).collect();
        for (index, piece) in updates {
            self.pieces[index] = piece;
        }
        for index in gone.into_iter().rev() {
            self.pieces.remove(index);
        }
        self.pieces.extend(added);
        self.carvings[part] = carving;
        self.refresh(shop, meter);
        forms.iter().filter_map(|form| self.index_of(form)).collect()
    }
}

/// The answer of [`Draft::reshaping`].
pub struct Reshaping {
    pub updates: Vec<Update>,
    pub added: Vec<Piece>,
    /// In rising order.
    pub gone: Vec<usize>,
}
