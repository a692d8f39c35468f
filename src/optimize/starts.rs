//! The rough side of a job: its shop, and the carvings and drafts that a search starts from.

use std::sync::Arc;

use super::anneal::{Draft, Shop};
use super::offer::Offer;
use super::patterns::{Pattern, is_ring};
use super::pricer::{Pricer, twins};
use super::rough::{Carving, Roots, RoughPart, Slice};
use crate::geometry::{Point, Segment};
use crate::model::{Cut, PartPlan, Rules, Search};
use crate::solve::{drawn_cuts, row_plans};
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
            let is_small = plan.part.shape.area() < SMALL_PART * stock.short_side().powi(2);
            // Plies are held against each other, so none is left out.
            if plan.pieces.len() > 1 || !is_small || rules.plies > 1 {
                parts.push(RoughPart::new(index, plan, rules, &pricer.placing));
            }
        }
        let drawn: Vec<Option<Carving>> = parts.iter().map(|part| as_drawn(part, rules)).collect();
        let is_frozen = parts.iter().zip(&drawn).map(|(part, drawn)| drawn.is_none() || is_ring(part)).collect();
        let uncut: Carvings = (parts.iter().zip(drawn))
            .map(|(part, drawn)| Arc::new(drawn.unwrap_or_else(|| Carving::whole(part))))
            .collect();
        let solved = parts.iter().zip(&uncut).map(|(part, uncut)| Arc::new(as_solved(part, uncut))).collect();
        Self { shop: Shop::new(parts, is_frozen, rules, pricer.placing.one_way), uncut, solved }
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
                let carving = is_cut
                    .then(|| pattern.carve(&self.uncut[index], part, self.shop.ply_of(index), self.shop.stock))
                    .flatten();
                carving.map_or_else(|| self.solved[index].clone(), Arc::new)
            };
            let carvings: Carvings = self.shop.parts.iter().enumerate().map(carve).collect();
            let is_known = all.iter().chain([&self.solved]).any(|known| self.are_same(known, &carvings));
            if !is_known && (0..carvings.len()).all(|index| self.shop.admits(index, &carvings, &Meter::unlimited())) {
                all.push(carvings);
            }
        }
        all
    }

    /// The seams as the solver had them before it tidied any; `None` if it changed none.
    pub fn untidied(&self) -> Option<Carvings> {
        let carve = |(part, solved): (&RoughPart, &Arc<Carving>)| {
            let cuts: Vec<Segment> = part.plan.untidied.0.iter().copied().map(Cut::segment).collect();
            let carving = Some(cuts).filter(|cuts| !cuts.is_empty()).and_then(|cuts| as_cut(part, cuts));
            carving.filter(|it| it.pieces.len() <= solved.pieces.len()).map_or_else(|| solved.clone(), Arc::new)
        };
        let carvings: Carvings = self.shop.parts.iter().zip(&self.solved).map(carve).collect();
        carvings.iter().zip(&self.solved).any(|(own, solved)| !Arc::ptr_eq(own, solved)).then_some(carvings)
    }

    /// Where seams are staggered or lie on guides, plans in rows that have more pieces and whose offcuts pair up.
    pub fn row_patterns(&self, most_pieces: usize, pricer: &Pricer, search: &Search) -> Vec<Carvings> {
        let spare = most_pieces.saturating_sub(pricer.fewest.piece_count());
        let plans_of = |part: &RoughPart| {
            let PartPlan { part: true_part, pieces, .. } = part.plan;
            if pieces.len() == 1 || !part.appraiser.ties_seams() {
                return Vec::new();
            }
            let rules = pricer.rules.for_part(true_part);
            let plans = row_plans(true_part, &rules, pricer.placing.spacing, pieces.len() + spare, search);
            plans.into_iter().filter_map(|cuts| as_cut(part, cuts).map(Arc::new)).collect()
        };
        let plans: Vec<Carvings> = self.shop.parts.iter().map(plans_of).collect();
        let at_rank = |rank: usize| {
            let of_part = plans.iter().zip(&self.solved);
            of_part.map(|(own, solved)| own.get(rank).or(own.last()).unwrap_or(solved).clone()).collect()
        };
        (0..plans.iter().map(Vec::len).max().unwrap_or(0)).map(at_rank).collect()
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
            draft.pieces[index] = draft.pieces[index].at_spot(spots[twin], shop);
        }
        draft
    }
}

/// The part with its drawn seams alone. `None` if some of them part nothing until another seam is added.
pub fn as_drawn(part: &RoughPart, rules: &Rules) -> Option<Carving> {
    let cuts = drawn_cuts(&part.plan.part, &rules.for_part(&part.plan.part)).ok()?;
    if cuts.is_empty() {
        return Some(Carving::whole(part));
    }
    let parting: f64 = part.appraiser.divide(&cuts)?.seams.iter().map(|seam| seam.segment().length()).sum();
    let all: f64 = cuts.iter().map(Segment::length).sum();
    if parting < all - part.clearance { None } else { as_cut(part, cuts) }
}

/// The pieces between cuts that cannot move.
fn as_cut(part: &RoughPart, cuts: Vec<Segment>) -> Option<Carving> {
    let pieces = part.appraiser.divide(&cuts)?.pieces;
    let regions = pieces.iter().map(|piece| Arc::new(part.region_of(piece, &cuts))).collect();
    Some(Carving::uncut(Roots { regions, cuts }))
}

/// The solver's seams as slices, which can move. Where slices cannot make its pieces, those pieces as they are.
fn as_solved(part: &RoughPart, uncut: &Carving) -> Carving {
    let cuts: Vec<Segment> = part.plan.cuts.iter().copied().map(Cut::segment).collect();
    let mut carving = uncut.clone();
    for cut in cuts.iter().filter(|_| part.plan.pieces.len() <= Draft::MOST_PIECES) {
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
