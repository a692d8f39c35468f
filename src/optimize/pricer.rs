//! From rough seams and places to a checked plan with its layout.

use std::sync::Arc;

use super::anneal::{Draft, Shop};
use super::directions::{has_square_seams, keeps_directions};
use super::offer::{Offer, Source};
use super::rough::{Carving, Region, RoughPart};
use crate::error::Error;
use crate::export::Export;
use crate::finish::finish;
use crate::geometry::{Bounds, Contour, Seam, Segment};
use crate::layout::{Packer, Spots};
use crate::model::{Finishing, LayoutKind, Nesting, PartPlan, Placing, Plan, Rules, Search, Spot};
use crate::solve::{plan_from_cuts, quick_bound};
use crate::verify;

/// How a plan's pieces find their places.
#[derive(Clone, Copy)]
pub enum Packing<'a> {
    Shelves,
    Nested(&'a Search),
    /// From these spots of the plan's pieces.
    Resumed(&'a [Option<Spot>], &'a Search),
}

/// What all offers for a job share.
#[derive(Clone)]
pub struct Pricer<'a> {
    /// The solver's plan.
    pub fewest: &'a Plan,
    /// Its rules, or the same with cross seams permitted.
    pub rules: Rules,
    pub finishing: Finishing,
    pub placing: Placing,
}

impl<'a> Pricer<'a> {
    pub fn new(fewest: &'a Plan, export: &Export) -> Result<Self, Error> {
        let placing = Placing { kind: LayoutKind::Stock, ..export.placing(fewest.rules.kerf).0 };
        Ok(Self { fewest, rules: fewest.rules.clone(), finishing: export.checked_finishing()?, placing })
    }

    /// The same, but with seams across a roll too.
    pub fn with_cross_seams(&self) -> Self {
        Self { rules: self.rules.with_cross_seams(), ..self.clone() }
    }

    /// The plan with a layout; `None` if one that is resumed cannot be made sound.
    pub fn offer(&self, mut plan: Plan, source: Source, packing: Packing) -> Result<Option<Offer>, Error> {
        if let Some(joint) = plan.rules.joint.as_mut().filter(|joint| joint.depth() > 0.0) {
            joint.keeps_side |= source == Source::Annealing;
        }
        // Labels take no room, and finding their places takes time.
        let finished = finish(&plan, &Finishing { labels: false, ..self.finishing.clone() })?;
        let packer = Packer::new(&plan, &finished, &self.placing)?;
        let spots = match packing {
            Packing::Shelves => Some(packer.shelve()),
            Packing::Nested(search) => Some(packer.nest(search)),
            Packing::Resumed(start, search) => packer.nest_from(start, search),
        };
        let Some(spots) = spots else { return Ok(None) };
        let usage = Spots { plan: &plan, finished: &finished, placing: &self.placing, spots: &spots }.usage();
        let Placing { spacing, one_way, .. } = self.placing;
        let tool_diameter = self.finishing.tool_diameter;
        plan.nesting = Some(Nesting { spacing, one_way, tool_diameter, spots, taken: Vec::new(), usage });
        Ok(Some(Offer { plan, usage, source, carvings: Vec::new() }))
    }

    /// As [`Self::offer`], for a plan that may just as well be dropped.
    pub fn try_offer(&self, plan: Plan, source: Source, packing: Packing) -> Option<Offer> {
        self.offer(plan, source, packing).inspect_err(|error| log::debug!("stock: a plan is dropped: {error}")).ok()?
    }

    /// The offer with the best layout that `search` finds. Annealed seams suit their own layout, so that is kept to.
    pub fn renested(&self, offer: &Offer, search: &Search) -> Offer {
        let start: Vec<_> = offer.plan.nesting.iter().flat_map(|nesting| &nesting.spots).copied().map(Some).collect();
        let is_annealed = offer.source == Source::Annealing;
        let packing = if is_annealed { Packing::Resumed(&start, search) } else { Packing::Nested(search) };
        let size = |offer: &Offer| (offer.usage.sheets, offer.usage.last_length);
        match self.try_offer(offer.plan.clone(), offer.source, packing) {
            Some(other) if size(&other) < size(offer) => Offer { carvings: offer.carvings.clone(), ..other },
            _ => offer.clone(),
        }
    }

    /// The solver's plan with the shop's parts carved so, if it keeps every rule. `solved` is the solver's own carving.
    pub fn plan_of(&self, carvings: &[Arc<Carving>], solved: &[Arc<Carving>], shop: &Shop) -> Option<Plan> {
        let mut plan = Plan { rules: self.rules.clone(), ..self.fewest.clone() };
        let mut has_cross_seams = false;
        let mut recut_parts = Vec::new();
        for ((part, carving), solved) in shop.parts.iter().zip(carvings).zip(solved) {
            if Arc::ptr_eq(carving, solved) || (carving.pieces.len() == 1 && part.plan.pieces.len() == 1) {
                continue;
            }
            let mut recut = self.recut(part, carving)?;
            recut.square =
                part.plan.square.filter(|count| *count > recut.pieces.len() && !has_square_seams(&recut, &self.rules));
            recut.relaxed = part.plan.relaxed.filter(|_| recut.pieces.len() == part.plan.pieces.len());
            has_cross_seams |= self.has_cross_seams(&recut);
            recut_parts.push(part.index);
            plan.parts[part.index] = recut;
        }
        if has_cross_seams {
            self.withdraw_bounds(&mut plan, &recut_parts);
        } else {
            plan.rules = self.fewest.rules.clone();
            for index in recut_parts {
                let solved = &self.fewest.parts[index];
                plan.parts[index].lower_bound = solved.lower_bound;
                plan.parts[index].proof = solved.proof.clone();
            }
        }
        let fault = verify::faults(&plan).into_iter().next();
        fault.inspect(|fault| log::debug!("stock: a plan is dropped: {fault}")).is_none().then_some(plan)
    }

    /// The plan of the true part with a carving's seams, if it keeps the solver's rules. Its bound is a quick one.
    pub fn recut(&self, part: &RoughPart, carving: &Carving) -> Option<PartPlan> {
        let PartPlan { part: true_part, min_neck, .. } = part.plan;
        let rules = self.rules.for_part(true_part).with_min_neck(*min_neck);
        let seams: Vec<Segment> = part.appraiser.divide(&carving.cuts(part))?.seams.iter().map(Seam::segment).collect();
        let given = plan_from_cuts(true_part, part.index, &rules, &seams)
            .inspect_err(|error| log::debug!("stock: seams of part {} are dropped: {error}", part.index + 1));
        // The true outline may hold scraps that the rough one has filled in.
        given.ok().map(|given| given.plan).filter(|plan| plan.pieces.len() <= carving.pieces.len())
    }

    /// Whether a seam runs in a direction that the solver was not permitted.
    fn has_cross_seams(&self, plan: &PartPlan) -> bool {
        self.rules.cuts != self.fewest.rules.cuts && !keeps_directions(plan, &self.fewest.rules)
    }

    /// The solver's bounds need not hold once seams may run across, so the parts that still have one get a quick one.
    fn withdraw_bounds(&self, plan: &mut Plan, fresh: &[usize]) {
        for (_, part) in plan.parts.iter_mut().enumerate().filter(|(index, _)| !fresh.contains(index)) {
            let bound = quick_bound(&part.part, &self.rules.for_part(&part.part));
            part.lower_bound = bound.count;
            part.proof = bound.proof;
        }
    }

    /// The offer that a draft without overlaps stands for.
    pub fn realize(&self, draft: &Draft, solved: &[Arc<Carving>], shop: &Shop, search: &Search) -> Option<Offer> {
        let plan = self.plan_of(&draft.carvings, solved, shop)?;
        let mut start = vec![None; plan.piece_count()];
        for (piece, twin) in draft.pieces.iter().zip(twins(draft, &plan, shop)) {
            start[twin] = Some(piece.spot(shop));
        }
        let offer = self.try_offer(plan, Source::Annealing, Packing::Resumed(&start, search));
        if offer.is_none() {
            log::debug!("stock: a draft is dropped, since its true pieces overlap");
        }
        Some(Offer { carvings: draft.carvings.clone(), ..offer? })
    }
}

pub fn segment_count(plan: &Plan) -> usize {
    plan.parts.iter().flat_map(|part| part.part.shape.contours()).map(Contour::len).sum()
}

/// For each piece of a draft, the index among all the plan's pieces of the one that it stands for.
pub fn twins(draft: &Draft, plan: &Plan, shop: &Shop) -> Vec<usize> {
    let boxes: Vec<(usize, Bounds)> = (plan.parts.iter().enumerate())
        .flat_map(|(index, part)| part.pieces.iter().map(move |piece| (index, piece.shape.bounds())))
        .collect();
    let twin = |part: &RoughPart, region: &Region| {
        let own = boxes.iter().enumerate().filter(|(_, (index, _))| *index == part.index);
        let unlikeness = own.map(|(number, (_, bounds))| (number, part.unlikeness(region, *bounds)));
        unlikeness.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(number, _)| number)
    };
    draft.pieces.iter().map(|piece| twin(&shop.parts[piece.part], &piece.form.region)).collect()
}
