//! From seams and rough places to a checked plan that lies on the rack.

use std::fmt;

use super::bound;
use super::cutting::Work;
use super::state::{Laid, Sketch};
use crate::error::{Error, ErrorKind};
use crate::export::Export;
use crate::finish::finish;
use crate::geometry::{Point, half_turn};
use crate::layout::rack::{OnRack, RackPacker, RackSpots};
use crate::model::{
    Effort, Finished, Finishing, Nesting, PartPlan, Placing, Plan, Rack, Search, Spot, StockUse, Tariff,
};
use crate::optimize::pricer::Pricer;
use crate::optimize::rough::{Carving, Roots};
use crate::solve::quick_bound;
use crate::verify;
use crate::words::counted;

/// A checked plan that keeps a layout on the rack.
#[derive(Clone)]
pub struct Bid {
    pub plan: Plan,
    pub usage: StockUse,
    /// Of its stock, by the tariff.
    pub worth: f64,
    /// Whether its seams were cut to the stock, and not chosen for their looks.
    pub is_cut_to_fit: bool,
}

impl Bid {
    pub fn pieces(&self) -> usize {
        self.plan.piece_count()
    }
}

impl fmt::Display for Bid {
    /// For the log.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} on {}", counted(self.pieces(), "piece"), self.usage)
    }
}

/// What all bids for a job share.
pub struct Bidder<'a> {
    /// Its plan is the solver's for the rack's envelope, which has the bounds.
    pub pricer: Pricer<'a>,
    pub export: &'a Export,
    pub rack: &'a Rack,
    pub tariff: Tariff,
}

impl<'a> Bidder<'a> {
    pub fn new(bounded: &'a Plan, rack: &'a Rack, export: &'a Export) -> Result<Self, Error> {
        let mut pricer = Pricer::new(bounded, export)?;
        // Finishing knows only the envelope, so tongues must stay where the search has left room for them.
        if let Some(joint) = pricer.rules.joint.as_mut().filter(|joint| joint.depth() > 0.0) {
            joint.keeps_side = true;
        }
        // A setting that no plan can meet, such as too fine a joint, must not pass for a lack of stock.
        let bidder = Self { pricer, export, rack, tariff: Tariff::new(rack) };
        let packed = bidder
            .finished(bounded)
            .and_then(|finished| RackPacker::new(bidder.job(bounded, &finished), None).map(drop));
        match packed {
            Err(error) if error.kind() == ErrorKind::Usage => Err(error),
            _ => Ok(bidder),
        }
    }

    fn finished(&self, plan: &Plan) -> Result<Finished, Error> {
        // Labels take no room, and finding their places takes time.
        finish(plan, &Finishing { labels: false, ..self.pricer.finishing.clone() })
    }

    fn job<'b>(&'b self, plan: &'b Plan, finished: &'b Finished) -> RackSpots<'b> {
        RackSpots { plan, finished, placing: &self.pricer.placing, rack: self.rack }
    }

    /// The bid of a plan that was made for one size. Its layout, if it has one, is on `kind`.
    pub fn of_plan(&self, plan: Plan, kind: Option<usize>, search: &Search) -> Option<Bid> {
        let start = plan
            .nesting
            .zip(kind)
            .map(|(nesting, kind)| OnRack { kinds: vec![kind; nesting.usage.sheets], spots: nesting.spots });
        let mut adopted = self.with_parts(plan.parts);
        let has_cross_seams = plan.warnings.iter().find(|warning| warning.code == "cross-seams");
        if let Some(warning) = has_cross_seams.filter(|_| adopted.rules.is_all_roll()) {
            adopted.rules = adopted.rules.with_cross_seams();
            adopted.warnings.push(warning.clone());
        }
        self.bid(self.with_bounds(adopted), |_, _| start, false, search)
    }

    /// The bid that a sketch stands for, made again from the true curves.
    pub fn of_sketch(&self, sketch: &Sketch, works: &[Work], search: &Search) -> Option<Bid> {
        let mut parts = self.pricer.fewest.parts.clone();
        let mut laid_by_part: Vec<Vec<&Laid>> = vec![Vec::new(); works.len()];
        for laid in &sketch.pieces {
            laid_by_part[laid.work].push(laid);
        }
        let mut twins: Vec<&Laid> = Vec::new();
        for ((work, laid), part) in works.iter().zip(&laid_by_part).zip(&mut parts) {
            if laid.len() > 1 || part.pieces.len() > 1 {
                let chords = laid.iter().flat_map(|laid| &laid.chords).map(|chord| work.part.in_drawing(*chord));
                let cuts = work.drawn_cuts.iter().copied().chain(chords).collect();
                let regions = laid.iter().map(|laid| laid.region.clone()).collect();
                *part = self.pricer.recut(&work.part, &Carving::uncut(Roots { regions, cuts }))?;
            }
            for piece in &mut part.pieces {
                let unlikeness = |laid: &Laid| work.part.unlikeness(&laid.region, piece.shape.bounds());
                let twin = laid.iter().min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)))?;
                piece.grain = half_turn(twin.grain);
                twins.push(twin);
            }
        }
        let start = |plan: &Plan, finished: &Finished| {
            // Loose keys have no place in a sketch.
            (finished.pieces.len() == plan.piece_count()).then(|| layout_of(&twins, finished))
        };
        self.bid(self.with_bounds(self.with_parts(parts)), start, true, search)
    }

    fn with_parts(&self, parts: Vec<PartPlan>) -> Plan {
        let Plan { title, tolerance, warnings, .. } = self.pricer.fewest;
        let mut warnings = warnings.clone();
        warnings.retain(|warning| warning.code != "cross-seams");
        let rules = self.pricer.rules.clone();
        Plan { title: title.clone(), rules, tolerance: *tolerance, parts, warnings, nesting: None }
    }

    /// A part keeps the envelope's bound if it was cut under the same rules, and else gets a quick one.
    fn with_bounds(&self, mut plan: Plan) -> Plan {
        let bounded = self.pricer.fewest;
        for (part, known) in plan.parts.iter_mut().zip(&bounded.parts) {
            if part.min_neck == known.min_neck && plan.rules.cuts == bounded.rules.cuts {
                part.lower_bound = known.lower_bound;
                part.proof = known.proof.clone();
            } else {
                let bound = quick_bound(&part.part, &plan.rules.for_part(&part.part));
                part.lower_bound = bound.count;
                part.proof = bound.proof;
            }
            bound::raise(part, &plan.rules);
            // These are counts on one size of stock.
            part.grid = None;
            part.square = None;
            part.relaxed = None;
        }
        plan
    }

    /// The plan with its cheapest layout; `None` if it breaks a rule, or finds no room.
    fn bid(
        &self,
        mut plan: Plan,
        start: impl FnOnce(&Plan, &Finished) -> Option<OnRack>,
        is_cut_to_fit: bool,
        search: &Search,
    ) -> Option<Bid> {
        let dropped = |cause: &dyn fmt::Display| log::debug!("rack: a plan is dropped: {cause}");
        if let Some(fault) = verify::faults(&plan).first() {
            dropped(fault);
            return None;
        }
        let finished = self.finished(&plan).inspect_err(|error| dropped(error)).ok()?;
        let start = start(&plan, &finished);
        let job = self.job(&plan, &finished);
        let packer = RackPacker::new(job, start.as_ref()).inspect_err(|error| dropped(error)).ok()?;
        let mended = start.and_then(|start| packer.pack_from(&start, search));
        // With a sound start, a fresh packing only has to find what that has plainly missed.
        let effort = if mended.is_some() { search.effort.min(Effort::Fast) } else { search.effort };
        let fresh = packer.pack(&search.clone().with_effort(effort));

        let worth =
            |layout: &OnRack| job.taken(layout).iter().map(|it| self.tariff.worth(it.kind, it.length)).sum::<f64>();
        let layouts = mended.into_iter().chain(fresh).map(|layout| (worth(&layout), layout));
        let Some((worth, layout)) = layouts.min_by(|(a, _), (b, _)| a.total_cmp(b)) else {
            dropped(&"its pieces find no room");
            return None;
        };
        let taken = job.taken(&layout);
        let usage = job.usage(&taken);
        let Placing { spacing, one_way, .. } = self.pricer.placing;
        let tool_diameter = self.pricer.finishing.tool_diameter;
        plan.nesting = Some(Nesting { spacing, one_way, tool_diameter, spots: layout.spots, taken, usage });
        Some(Bid { plan, usage, worth, is_cut_to_fit })
    }
}

/// Each finished piece with the low corner of its box where that of its twin lies.
fn layout_of(twins: &[&Laid], finished: &Finished) -> OnRack {
    let mut layout = OnRack::default();
    for (piece, laid) in finished.pieces.iter().zip(twins) {
        let along = Point::at_angle(laid.grain);
        let corner = Point::new(piece.shape.span(along).low, piece.shape.span(along.left()).low);
        layout.spots.push(Spot { sheet: laid.sheet, grain: laid.grain.rem_euclid(360.0), offset: laid.at - corner });
        layout.kinds.resize(layout.kinds.len().max(laid.sheet + 1), laid.kind);
        layout.kinds[laid.sheet] = laid.kind;
    }
    layout
}
