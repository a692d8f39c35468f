//! Chooses the witnesses, by constraint generation.
//!
//! To cover the part is a set cover problem with a constraint for each of its points. Each round solves it for the
//! witnesses alone, with as many regions as the bound so far. If there is no such cover, the bound rises. If there is
//! one, points that it misses become witnesses, which rules it out.

use std::ops::ControlFlow::{self, Break, Continue};

use fastrand::Rng;

use super::bit_set::{SLOTS, WitnessSet};
use super::certificate::certificate;
use super::fences::fences;
use super::regions::{Region, regions};
use super::saw::{Outcome, Saw};
use super::set_cover::{LocalSearch, Simplex, Verdict, Weighing, branch_and_bound};
use super::uncovered::{Prospector, RegionShare};
use super::visibility::VisibilityGraph;
use super::whiskers::{Growth, Witness};
use crate::geometry::{Point, Segment};
use crate::model::{Proof, Step};
use crate::solve::bound::context::Context;
use crate::solve::bound::lower_bound::Bound;

/// A proof needs at least about so many witnesses for each piece, and the search starts with as many.
const WITNESSES_PER_PIECE: usize = 2;
/// The first witnesses are at least this share of the width apart, and those of a later round this share.
const SEED_SPACING: f64 = 0.25;
const SPACING: f64 = 0.2;
/// Until a witness is nearer, a tip counts as so many times its distance from the middle away from one. So the
/// outermost tip is taken first.
const OUTWARD_BIAS: f64 = 4.0;
/// The witnesses that a round adds for each cover, and for the fractional cover. More take fewer but slower rounds.
const POINTS_PER_COVER: usize = 2;
const POINTS_PER_FRACTIONAL_COVER: usize = 1;

/// A sheet is first turned through a range of grains in steps of this many degrees, and at last of this many. Finer
/// steps grow the stock less, and list more regions.
const FIRST_ANGLE_STEP: f64 = 6.0;
const LAST_ANGLE_STEP: f64 = 0.2;

/// The covers that a round looks for by local search before it turns to branch and bound.
const COVERS: usize = 6;
/// The work of the first branch and bound. Each one that gives up lets the next take half as much again.
const FIRST_PATIENCE: u64 = 20_000_000;

/// Under the guillotine rule, covers get this share of the work first. Where they suffice, their proofs are shorter.
const SHARE_BEFORE_SAWING: f64 = 0.05;

/// A witness starts with a worth of 1, keeps this share of it each round, and is dropped below this worth.
const MEMORY: f64 = 0.93;
const LEAST_WORTH: f64 = 0.1;
/// Weights do not tell which witnesses stand in the saw's way, so it keeps them longer.
const LEAST_WORTH_IN_SAWING: f64 = 0.02;
/// Once all slots are full, weights that prove less than this share of the known bound will not catch up with it.
const HOPELESS: f64 = 0.85;

/// Why more rounds would be in vain.
type Reason = &'static str;

/// Raises `best` towards the goal. Under the guillotine rule it may come upon cuts that make only as many pieces.
pub fn raise(best: &mut Bound, context: Context) -> Option<Vec<Segment>> {
    if best.count >= context.goal.min(SLOTS / WITNESSES_PER_PIECE) {
        return None;
    }
    let mut search = WitnessSearch::new(context);
    search.seed();
    let mut rounds = 0;
    while !context.is_met(best.count) && !context.work.should_stop() {
        rounds += 1;
        if let Break(reason) = search.round(best) {
            log::debug!("bound: the search for witnesses ends because {reason}");
            break;
        }
        search.renew_witnesses();
        context.search.report(context.work.share_spent());
    }
    log::debug!("bound: at least {} after {rounds} rounds of witnesses", best.count);
    search.cuts
}

struct WitnessSearch<'a> {
    context: Context<'a>,
    fences: Vec<Vec<Point>>,
    growth: Growth,
    /// Only under the guillotine rule. It takes over once the regions are known to cover the part, or have had their time.
    saw: Option<Saw<'a>>,
    is_sawing: bool,
    /// Those that the saw has found.
    cuts: Option<Vec<Segment>>,
    graph: VisibilityGraph,
    prospector: Prospector<'a>,
    /// Only for a sheet with a range of grains.
    angle_step: Option<f64>,
    /// How much the witness in each slot has mattered of late.
    worth: [f64; SLOTS],
    /// The witnesses to add when this round ends.
    pending: Vec<Witness>,
    /// The work that the next branch and bound may take.
    patience: u64,
    random: Rng,
}

impl<'a> WitnessSearch<'a> {
    fn new(context: Context<'a>) -> Self {
        let fences = fences(context);
        let turns_sheet = !context.capacity.stock.is_roll() && context.capacity.grain.listed().is_none();
        let growth = Growth::new(context.rules);
        let mut graph = VisibilityGraph::new(&fences, context.work);
        graph.grow_whiskers(|corner, arms| growth.of_corner(corner, arms, context.material));
        Self {
            context,
            prospector: Prospector::new(context, &growth),
            saw: Saw::new(context).filter(|_| !growth.has_whiskers()),
            is_sawing: false,
            cuts: None,
            growth,
            graph,
            fences,
            angle_step: turns_sheet.then_some(FIRST_ANGLE_STEP),
            worth: [0.0; SLOTS],
            pending: Vec::new(),
            patience: FIRST_PATIENCE,
            random: Rng::with_seed(0),
        }
    }

    fn seed(&mut self) {
        let count = (WITNESSES_PER_PIECE * self.context.goal).min(SLOTS);
        let spacing = SEED_SPACING * self.context.capacity.width();
        self.pending = farthest_first(self.prospector.tips(), count, spacing).into_iter().map(Witness::bare).collect();
        self.renew_witnesses();
    }

    /// Raises the bound or finds new witnesses.
    fn round(&mut self, best: &mut Bound) -> ControlFlow<Reason> {
        let Context { capacity, work, goal, .. } = self.context;
        let witnesses = self.graph.witnesses();
        let Ok(regions) = regions(&self.graph, capacity, self.angle_step, work) else {
            return Break("it was stopped or ran out of work");
        };
        if regions.is_empty() {
            return Break("the part has no room for any");
        }
        let sets: Vec<WitnessSet> = regions.iter().map(|region| region.witnesses).collect();

        // The linear program is cheap, and its weights are often proof enough.
        let mut simplex = Simplex::new(witnesses);
        simplex.solve(&sets, f64::INFINITY, work);
        let weighing = Weighing::new(&simplex, &sets, work);
        best.raise(weighing.least_count(), || self.proof(&[weighing.step()]));
        if best.count >= goal {
            return Break("the best plan is proven");
        }
        if witnesses.len() == SLOTS && (weighing.least_count() as f64) < HOPELESS * best.count as f64 {
            return Break("a proof would need too many");
        }
        self.learn_from_fractional_cover(&simplex, &regions);
        self.is_sawing |= self.saw.is_some() && work.share_spent() > SHARE_BEFORE_SAWING;
        if self.is_sawing {
            return self.learn_from_sawing(&sets, &weighing, best);
        }

        // Mostly a cover exists, and local search finds it far sooner than branch and bound.
        let mut covers = self.quick_covers(&sets, &weighing, best.count);
        if covers.is_empty() {
            match branch_and_bound(witnesses, sets, best.count, simplex, self.patience, work) {
                Verdict::Refuted(steps) => best.raise(best.count + 1, || self.proof(&steps)),
                Verdict::Covered(cover) => covers.push(cover),
                Verdict::Undecided => self.patience += self.patience / 2,
            }
        }
        self.learn_from_covers(&covers, &regions)
    }

    /// Adds a witness where the fractional cover is thin, and credits those that have weight.
    fn learn_from_fractional_cover(&mut self, simplex: &Simplex, regions: &[Region]) {
        let with_region = |(set, share)| Some(RegionShare { region: region_holding(set, regions)?, share });
        let cover: Vec<RegionShare> = simplex.cover().filter_map(with_region).collect();
        let thin = self.prospector.thinly_covered(&self.graph, &cover, &mut self.random);
        self.propose(thin, POINTS_PER_FRACTIONAL_COVER);
        for slot in self.graph.witnesses().iter() {
            // The root lets a witness stay that carries a little weight round after round.
            self.worth[slot] = MEMORY * self.worth[slot] + simplex.weights()[slot].max(0.0).sqrt();
        }
    }

    /// Some covers by `count` sets, from local search. Credits the witnesses that were hard to cover.
    fn quick_covers(&mut self, sets: &[WitnessSet], weighing: &Weighing, count: usize) -> Vec<Vec<WitnessSet>> {
        let work = self.context.work;
        let witnesses = self.graph.witnesses();
        let usable: Vec<WitnessSet> = weighing.usable(sets, count).map(|usable| usable.set).collect();
        let mut local_search = LocalSearch::new(witnesses, &usable, work);
        let covers = (0..COVERS).map_while(|_| local_search.cover(count, &mut self.random, work)).collect();
        for (slot, hardness) in local_search.hardness() {
            self.worth[slot] += hardness;
        }
        covers
    }

    /// Adds witnesses that rule out these covers.
    fn learn_from_covers(&mut self, covers: &[Vec<WitnessSet>], regions: &[Region]) -> ControlFlow<Reason> {
        for cover in covers {
            let cover: Vec<Region> = cover.iter().filter_map(|&set| region_holding(set, regions)).collect();
            let missed = self.prospector.missed_by(&self.graph, &cover);
            if missed.is_empty() {
                return self.tighten();
            }
            self.propose(missed, POINTS_PER_COVER);
        }
        Continue(())
    }

    /// Raises the bound if the witnesses cannot be sawn into as many pieces, and else adds some that rule out one way.
    fn learn_from_sawing(&mut self, sets: &[WitnessSet], weighing: &Weighing, best: &mut Bound) -> ControlFlow<Reason> {
        let outcome = self.saw.as_ref().map(|saw| saw.round(&self.graph, sets, weighing, best.count, &mut self.random));
        match outcome {
            Some(Outcome::Refuted) => best.raise(best.count + 1, || self.proof(&[Step::Saw(weighing.listed())])),
            Some(Outcome::Witnesses(points)) => self.pending.extend(points.into_iter().map(Witness::bare)),
            Some(Outcome::Sawn(cuts)) => {
                self.cuts = Some(cuts);
                return Break("the part can be sawn into as many pieces as the bound");
            }
            Some(Outcome::Undecided) | None => return Break("it cannot tell whether the part can be sawn"),
        }
        Continue(())
    }

    /// What is left to try once as many regions as the bound cover the whole part.
    fn tighten(&mut self) -> ControlFlow<Reason> {
        match self.angle_step {
            // The stock is then grown less.
            Some(step) if step > LAST_ANGLE_STEP => {
                self.angle_step = Some(step / 2.0);
                Continue(())
            }
            _ if self.saw.is_some() => {
                self.is_sawing = true;
                Continue(())
            }
            _ => Break("as many regions as the bound cover the whole part"),
        }
    }

    /// Takes up to `count` of the first `witnesses` that are not beside another new witness.
    fn propose(&mut self, witnesses: Vec<Witness>, count: usize) {
        let enough = self.pending.len() + count;
        let spacing = SPACING * self.context.capacity.width();
        for witness in witnesses {
            let is_apart = |other: &Witness| other.point.distance(witness.point) > spacing;
            if self.pending.len() < enough && self.pending.iter().all(is_apart) {
                self.pending.push(witness);
            }
        }
    }

    /// Adds the new witnesses in place of those that have mattered least.
    fn renew_witnesses(&mut self) {
        let mut by_worth: Vec<usize> = self.graph.witnesses().iter().collect();
        by_worth.sort_by(|&a, &b| self.worth[a].total_cmp(&self.worth[b]));
        let excess = (by_worth.len() + self.pending.len()).saturating_sub(SLOTS);
        let least_worth = if self.is_sawing { LEAST_WORTH_IN_SAWING } else { LEAST_WORTH };
        for (rank, slot) in by_worth.into_iter().enumerate() {
            // Idle witnesses go even where there is room, since each makes every round slower.
            if rank < excess || self.worth[slot] < least_worth {
                self.graph.remove_witness(slot);
            }
        }
        for witness in self.pending.drain(..) {
            if let Some(slot) = self.graph.add_witness(witness, self.context.work) {
                self.worth[slot] = 1.0;
            }
        }
    }

    fn proof(&self, steps: &[Step]) -> Proof {
        Proof::Witnesses(certificate(
            steps,
            &self.graph,
            &self.fences,
            &self.growth,
            self.angle_step,
            self.context.material,
        ))
    }
}

fn region_holding(set: WitnessSet, regions: &[Region]) -> Option<Region> {
    regions.iter().find(|region| set.is_subset(&region.witnesses)).copied()
}

/// Up to `count` points, each as far as can be from those before it and further than `spacing`: the farthest-first
/// traversal (Gonzalez, Theoretical Computer Science 38, 1985).
fn farthest_first(points: &[Point], count: usize, spacing: f64) -> Vec<Point> {
    let mut distances: Vec<f64> = points.iter().map(|point| point.length() * OUTWARD_BIAS).collect();
    let mut chosen = Vec::new();
    while chosen.len() < count
        && let Some(farthest) = (0..points.len()).max_by(|&a, &b| distances[a].total_cmp(&distances[b]))
        && distances[farthest] > spacing
    {
        chosen.push(points[farthest]);
        for (distance, point) in distances.iter_mut().zip(points) {
            *distance = distance.min(point.distance(points[farthest]));
        }
    }
    chosen
}
