//! The rough side of a job: its shop, and the carvings and drafts that a search starts from.

use std::sync::Arc;

use super::anneal::{Draft, Shop};
use super::offer::Offer;
use super::patterns::{Pattern, is_ring};
use super::pricer::{Pricer, twins};
use super::rough::{Carving, Roots, RoughPart, Slice};
use crate::geometry::{Point, Segment, Transform};
use crate::model::Cut;
use crate::work::Meter;

/// A whole part below this share of the stock's shorter side squared is left to the nester, which finds it a gap.
const SMALL_PART: f64 = 0.02;
/// Two patterns whose seams end within this share of that side of each other are the same.
const SAME_PLACE: f64 = 1e-6;

/// For each of the shop's parts, how it is cut.
pub type Carvings = Vec<Arc<Carving>>;

pub struct Starts<'a> {
    pub shop: Shop<'a>,
    /// With only the seams that must be there.
    pub uncut: Carvings,
    /// As the solver has cut them.
    pub solved: Carvings,
}

impl<'a> Starts<'a> {
    pub fn new(pricer: &Pricer<'a>) -> Self {
        let rules = &pricer.rules;
        let stock = rules.usable_stock();
        let mut parts = Vec::new();
        for (index, plan) in pricer.fewest.parts.iter().enumerate() {
            if plan.pieces.len() > 1 || plan.part.shape.area() >= SMALL_PART * stock.short_side().powi(2) {
                parts.push(RoughPart::new(index, plan, rules, &pricer.placing));
            }
        }
        let uncut: Carvings = parts.iter().map(|part| Arc::new(Carving::whole(part))).collect();
        let solved = parts.iter().zip(&uncut).map(|(part, uncut)| Arc::new(as_solved(part, uncut))).collect();
        let inset = rules.margin + rules.kerf / 2.0;
        let shop = Shop {
            is_frozen: parts.iter().map(is_ring).collect(),
            parts,
            stock,
            corner: Point::new(inset, inset),
            slack: rules.slack().snap,
            one_way: pricer.placing.one_way,
            contact: Shop::default_contact(),
        };
        Self { shop, uncut, solved }
    }

    /// The pieces in all, with the parts that are left to the nester.
    pub fn piece_count(&self, carvings: &[Arc<Carving>], pricer: &Pricer) -> usize {
        pricer.fewest.parts.len() - carvings.len() + carvings.iter().map(|carving| carving.pieces.len()).sum::<usize>()
    }

    /// What each pattern makes of the parts that need cutting, each outcome once.
    pub fn patterns(&self) -> Vec<Carvings> {
        let mut all: Vec<Carvings> = Vec::new();
        for pattern in Pattern::all(self.shop.stock) {
            let carve = |(index, part): (usize, &RoughPart)| {
                let is_cut = part.plan.pieces.len() > 1;
                let carving = is_cut.then(|| pattern.carve(&self.uncut[index], part, self.shop.stock)).flatten();
                carving.map_or_else(|| self.solved[index].clone(), Arc::new)
            };
            let carvings: Carvings = self.shop.parts.iter().enumerate().map(carve).collect();
            if !all.iter().chain([&self.solved]).any(|known| self.are_same(known, &carvings)) {
                all.push(carvings);
            }
        }
        all
    }

    fn are_same(&self, first: &[Arc<Carving>], second: &[Arc<Carving>]) -> bool {
        let is_among = |carving: &Carving, chord: Segment| {
            let middle = chord.point_at(0.5);
            carving.chords().any(|other| other.point_at(0.5).distance(middle) < SAME_PLACE * self.shop.scale())
        };
        let is_same = |(first, second): (&Arc<Carving>, &Arc<Carving>)| {
            first.pieces.len() == second.pieces.len()
                && Arc::ptr_eq(&first.roots, &second.roots)
                && first.chords().all(|chord| is_among(second, chord))
        };
        first.iter().zip(second).all(is_same)
    }

    /// The draft in which pieces lie as they do in the offer.
    pub fn draft_of(&self, offer: &Offer) -> Draft {
        let shop = &self.shop;
        let length = (offer.usage.last_length - 2.0 * shop.corner.x).min(shop.stock.max_length());
        let mut draft = Draft::new(offer.carvings.clone(), offer.usage.sheets, length, shop);
        let spots = offer.plan.nesting.as_ref().map_or(&[][..], |nesting| &nesting.spots);
        for (index, twin) in twins(&draft, &offer.plan, shop).into_iter().enumerate() {
            let spot = spots[twin];
            let mut piece = draft.pieces[index].turned(spot.grain, &Meter::unlimited());
            let origin = Transform::rotation(-spot.grain).point(shop.parts[piece.part].origin);
            piece.at = spot.offset + origin + piece.body.corner - shop.corner;
            piece.sheet = spot.sheet;
            draft.pieces[index] = piece;
        }
        draft
    }
}

/// The solver's seams as slices, which can move. Where slices cannot make its pieces, those pieces as they are.
fn as_solved(part: &RoughPart, uncut: &Carving) -> Carving {
    let cuts: Vec<Segment> = part.plan.cuts.iter().copied().map(Cut::segment).collect();
    let mut carving = uncut.clone();
    for cut in &cuts {
        let line = Slice::new(cut.from - part.origin, part.cut_near(cut.chord().angle()));
        let is_on_cut = |middle: Point| cut.distance(middle + part.origin) < part.clearance;
        for piece in carving.pieces.clone() {
            carving = carving.with_line(&piece, line, is_on_cut, part).unwrap_or(carving);
        }
    }
    let has_twin = |bounds| carving.pieces.iter().any(|region| part.unlikeness(region, bounds) < part.clearance);
    let pieces = &part.plan.pieces;
    if carving.pieces.len() == pieces.len() && pieces.iter().all(|piece| has_twin(piece.shape.bounds())) {
        return carving;
    }
    let regions = pieces.iter().map(|piece| Arc::new(part.region_of(&piece.shape, &cuts))).collect();
    Carving::uncut(Roots { regions, cuts })
}
