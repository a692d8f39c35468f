//! Slides, turns and moves a fixed number of placements until they cover the mesh.
//!
//! This is a local search with constraint weighting, as in the breakout method (P. Morris, 1993) and guided local
//! search (C. Voudouris and E. Tsang, 1999). A step picks a bare witness and moves the placement that can cover it with
//! the best gain in weight. Where none gains, the bare witnesses get heavier until one does.

use std::ops::Range;

use fastrand::Rng;

use super::coverage::{Coverage, Witness};
use super::flood_fill::FloodFill;
use super::stabbing::{Stabber, Target};
use super::uncovered::{Gap, uncovered};
use crate::geometry::{Directions, Point};
use crate::solve::methods::cover::dead_ends::{DeadEnds, Spot};
use crate::solve::methods::cover::mesh::mean;
use crate::solve::methods::cover::placement::{ACROSS, ALONG, StockPlacement, axes};
use crate::work::Meter;

/// A bare witness's weight is multiplied by this, and raised by one, whenever the search is stuck. More escapes sooner,
/// and upsets more of what is right.
const GROWTH: f32 = 1.2;
/// Beyond this, a sum in single precision would no longer notice a witness of weight 1.
const MOST_WEIGHT: f32 = 1e6;
/// Once in about this many raises all weights fade, so that old bottlenecks are forgotten.
const FADING_PERIOD: u32 = 100;
/// The share of its added weight that a witness then keeps.
const FADING: f32 = 0.9;
/// A smaller gain in weight is rounding.
const LEAST_GAIN: f32 = 1e-3;
/// By this share two sums of the same weights may differ.
const SUM_ROUNDING: f32 = 1e-4;
/// How many gaps get witnesses at a time. More close a nearly complete cover sooner, and slow every later step.
const GAPS_AT_ONCE: usize = 4;
/// Past this many witnesses from gaps for each region, they are thinned out.
const WITNESSES_PER_REGION: usize = 60;
/// How many of the nearest regions are tried for a bare witness. More find better moves, and slow each step.
const NEAREST_REGIONS: usize = 3;
/// A region that jumps to a bare witness is the least useful of this many random ones.
const JUMP_SAMPLES: usize = 3;
/// Where the grain is free, a placement is turned by this many degrees, evenly on a logarithmic scale.
const TURNS: Range<f64> = 0.2..45.0;

// What each part of the search costs, in tests of a witness. The weights are meant to keep work in step with time on
// all kinds of shapes. They decide when a search stops, so changing one changes plans.
/// For choosing what a step tries.
const WORK_PER_STEP: usize = 50;
/// For each cell that a flood fill visits.
const WORK_PER_VISIT: usize = 3;
/// For sorting and sweeping one target on one axis.
const WORK_PER_TARGET: usize = 6;
/// For clipping one cell of a region when gaps are sought.
const WORK_PER_CLIP: usize = 12;
/// What each region adds to that, however small it is.
const WORK_PER_CLIPPED_REGION: usize = 20 * WORK_PER_CLIP;
/// For one ray that looks for a dead end.
const WORK_PER_RAY: usize = 8;

/// What the placements of a search are like.
pub struct Settings {
    pub grain: Directions,
    pub half_size: [f64; 2],
    /// On a roll, placements need not slide along the grain.
    pub is_roll: bool,
    /// A gap thinner than this is rounding.
    pub epsilon: f64,
    /// `None` where seams need no room.
    pub dead_ends: Option<DeadEnds>,
}

pub struct LocalSearch {
    pub coverage: Coverage,
    pub random: Rng,
    settings: Settings,
    /// Whether the grain is one of a few angles, and not from a range.
    is_grain_listed: bool,
    flood_fill: FloodFill,
    stabber: Stabber,
}

/// A region to move, and the grain to try for it.
#[derive(Clone, Copy)]
struct Trial {
    region: usize,
    grain: f64,
    /// Whether it comes from anywhere, so that its old place is no guide.
    is_jump: bool,
}

/// A new place for a region.
struct Move {
    region: usize,
    placement: StockPlacement,
    gain: f32,
}

impl LocalSearch {
    /// `coverage` must have a witness.
    pub fn new(coverage: Coverage, settings: Settings, seed: u64) -> Self {
        debug_assert!(!coverage.witnesses.is_empty());
        Self {
            random: Rng::with_seed(seed),
            is_grain_listed: settings.grain.listed().is_some(),
            flood_fill: FloodFill::new(&coverage.mesh, settings.half_size),
            stabber: Stabber::default(),
            coverage,
            settings,
        }
    }

    /// Searches until `meter` runs out. Returns whether the regions, of which there must be one, cover the mesh.
    pub fn run(&mut self, meter: &Meter) -> bool {
        debug_assert!(!self.coverage.regions.is_empty());
        while !meter.should_stop() {
            if self.coverage.bare.is_empty() {
                self.add_witnesses_in_gaps(meter);
                if self.coverage.bare.is_empty() {
                    return true;
                }
            }
            self.step(meter);
        }
        false
    }

    pub fn placement(&self, grain: f64, center: [f64; 2]) -> StockPlacement {
        StockPlacement::new(grain, center, self.settings.half_size)
    }

    /// Drops the least useful regions, or adds random ones, until there are `count`.
    pub fn set_region_count(&mut self, count: usize, meter: &Meter) {
        while self.coverage.regions.len() > count
            && let Some((region, _)) = self.coverage.least_worth(0..self.coverage.regions.len())
        {
            self.coverage.remove_region(region);
        }
        while self.coverage.regions.len() < count {
            let (placement, cell) = self.random_placement();
            self.coverage.add_region(placement, cell, meter);
        }
    }

    /// Moves a random region to a random place.
    pub fn perturb(&mut self, meter: &Meter) {
        let region = self.random_index(self.coverage.regions.len());
        let (placement, cell) = self.random_placement();
        self.coverage.replace_region(region, placement, cell, meter);
    }

    fn gaps_largest_first(&mut self, meter: &Meter) -> Vec<Gap> {
        let coverage = &mut self.coverage;
        coverage.thin_witnesses(coverage.regions.len() * WITNESSES_PER_REGION, meter);
        for region in &coverage.regions {
            meter.spend(WORK_PER_CLIPPED_REGION + WORK_PER_CLIP * region.cells.len());
        }
        let mut gaps = uncovered(&coverage.mesh, &coverage.regions, self.settings.epsilon);
        gaps.sort_by(|a, b| b.area.total_cmp(&a.area));
        gaps
    }

    /// Adds a witness at a corner of each of the largest gaps, and one in its middle.
    fn add_witnesses_in_gaps(&mut self, meter: &Meter) {
        let mut gaps_left = GAPS_AT_ONCE;
        for gap in self.gaps_largest_first(meter) {
            let corners = self.still_bare(&gap.corners, gap.cell, meter);
            let middle = self.still_bare(&[mean(&gap.corners)], gap.cell, meter);
            if corners.is_empty() && middle.is_empty() {
                continue;
            }
            for spot in self.random.choice(corners).into_iter().chain(middle) {
                self.coverage.add_witness(Witness::temporary(spot.point, spot.cell));
            }
            gaps_left -= 1;
            if gaps_left == 0 {
                break;
            }
        }
    }

    /// The witnesses for some points of a gap, less those in a dead end that a piece has room for.
    fn still_bare(&self, points: &[Point], cell: usize, meter: &Meter) -> Vec<Spot> {
        let spots = points.iter().map(|&point| Spot { point, cell });
        let Some(dead_ends) = &self.settings.dead_ends else { return spots.collect() };
        meter.spend(points.len() * (WORK_PER_RAY * dead_ends.rays() + self.coverage.regions.len()));
        let drawn_back = spots.map(|spot| dead_ends.drawn_back(&self.coverage.mesh, spot));
        // A gap's corners lie one epsilon off the placements.
        drawn_back.filter(|&spot| !self.coverage.holds(spot, 2.0 * self.settings.epsilon)).collect()
    }

    fn step(&mut self, meter: &Meter) {
        meter.spend(WORK_PER_STEP);
        let position = self.random_index(self.coverage.bare.len());
        let witness = self.coverage.witnesses[self.coverage.bare[position]].clone();
        let bare_weight = self.coverage.bare_weight();
        let mut trials = self.trials_nearby(&witness);
        trials.extend(self.jump(bare_weight));

        if let Some(best) = self.best_move(&witness, trials, meter).filter(|best| best.gain > LEAST_GAIN) {
            self.coverage.replace_region(best.region, best.placement, witness.cell, meter);
            // The flood fill may have promised too much, and such moves could go round in a circle.
            if self.coverage.bare_weight() < bare_weight {
                return;
            }
        }
        self.raise_weights();
    }

    /// The regions whose sides are nearest to `witness`, each at its own grain and perhaps at another.
    fn trials_nearby(&mut self, witness: &Witness) -> Vec<Trial> {
        let distances = self.coverage.regions.iter().map(|region| region.placement.excess(witness.point).abs());
        let mut nearest: Vec<(usize, f64)> = distances.enumerate().collect();
        nearest.sort_unstable_by(|(first, a), (second, b)| a.total_cmp(b).then(first.cmp(second)));
        let mut trials = Vec::new();
        for (region, _) in nearest.into_iter().take(NEAREST_REGIONS) {
            let grain = self.coverage.regions[region].placement.grain;
            trials.push(Trial { region, grain, is_jump: false });
            if let Some(grain) = self.other_grain(grain) {
                trials.push(Trial { region, grain, is_jump: false });
            }
        }
        trials
    }

    fn other_grain(&mut self, grain: f64) -> Option<f64> {
        let turn = TURNS.end * (TURNS.start / TURNS.end).powf(self.random.f64());
        if self.is_grain_listed {
            // Another listed grain is a large change and needs a flood fill of its own, so it is tried only half the
            // time.
            let other = self.random_grain();
            return (other != grain && self.random.bool()).then_some(other);
        }
        let turned = if self.random.bool() { grain + turn } else { grain - turn };
        let (permitted, _) = self.settings.grain.nearest(turned);
        (permitted != grain).then_some(permitted)
    }

    /// A region from anywhere that is worth less than all that is bare, if one is found.
    fn jump(&mut self, bare_weight: f32) -> Option<Trial> {
        let samples: [usize; JUMP_SAMPLES] = std::array::from_fn(|_| self.random_index(self.coverage.regions.len()));
        let (region, worth) = self.coverage.least_worth(samples)?;
        (worth < bare_weight).then(|| Trial { region, grain: self.random_grain(), is_jump: true })
    }

    /// The best move among `trials` that covers `witness`, if any gains. Of equal ones it is the last.
    fn best_move(&mut self, witness: &Witness, mut trials: Vec<Trial>, meter: &Meter) -> Option<Move> {
        // Trials of one grain share a flood fill.
        trials.sort_by(|a, b| a.grain.total_cmp(&b.grain));
        let mut best: Option<Move> = None;
        for same_grain in trials.chunk_by(|a, b| a.grain == b.grain) {
            let visits = self.flood_fill.fill(&self.coverage.mesh, same_grain[0].grain, witness);
            meter.spend(WORK_PER_VISIT * visits);
            if self.flood_fill.start.is_empty() {
                continue;
            }
            for &trial in same_grain {
                let to_beat = best.as_ref().map_or(LEAST_GAIN, |best| best.gain);
                best = self.best_place(trial, to_beat, meter).or(best);
            }
        }
        best
    }

    /// The best place for a trial's region among those that the last flood fill allows, if it gains `to_beat`.
    fn best_place(&mut self, trial: Trial, to_beat: f32, meter: &Meter) -> Option<Move> {
        let coverage = &self.coverage;
        let fill = &self.flood_fill;
        let region = &coverage.regions[trial.region];
        // What another region holds too is neither won nor lost.
        let at_stake = coverage.held_only_by(trial.region).chain(coverage.bare_witnesses());
        let target = |witness: &Witness| Some(Target { centers: fill.centers_for(witness)?, weight: witness.weight });
        self.stabber.targets.clear();
        self.stabber.targets.extend(at_stake.filter_map(target));

        let start = if trial.is_jump || self.settings.is_roll {
            fill.start.middle()
        } else {
            fill.axes.map(|axis| axis.dot(region.placement.middle()))
        };
        let order: &[usize] = if self.settings.is_roll {
            &[ACROSS]
        } else if self.random.bool() {
            &[ACROSS, ALONG]
        } else {
            &[ALONG, ACROSS]
        };
        meter.spend(region.witnesses.len() + coverage.bare.len());
        meter.spend(WORK_PER_TARGET * order.len() * self.stabber.targets.len());
        let worth = coverage.worth(trial.region);
        // Sorting the targets takes most of a step, and often even all of them together would not gain enough.
        let all_targets: f32 = self.stabber.targets.iter().map(|target| target.weight).sum();
        if all_targets * (1.0 + SUM_ROUNDING) - worth < to_beat {
            return None;
        }
        let held = self.stabber.stab(fill.start, start, order);
        // The middle leaves the most room for the material between the witnesses.
        let placement = self.placement(fill.grain, held.centers.middle());
        let gain = held.weight - worth;
        (gain >= to_beat).then_some(Move { region: trial.region, placement, gain })
    }

    fn raise_weights(&mut self) {
        for &witness in &self.coverage.bare {
            let weight = &mut self.coverage.witnesses[witness].weight;
            *weight = (*weight * GROWTH + 1.0).min(MOST_WEIGHT);
        }
        if self.random.u32(..FADING_PERIOD) == 0 {
            for witness in &mut self.coverage.witnesses {
                witness.weight = 1.0 + (witness.weight - 1.0) * FADING;
            }
        }
    }

    /// A placement round a random witness, and that witness's cell.
    fn random_placement(&mut self) -> (StockPlacement, usize) {
        let grain = self.random_grain();
        let number = self.random_index(self.coverage.witnesses.len());
        let witness = &self.coverage.witnesses[number];
        let center = axes(grain).map(|axis| axis.dot(witness.point));
        (self.placement(grain, center), witness.cell)
    }

    fn random_grain(&mut self) -> f64 {
        let number = self.random_index(self.settings.grain.ranges().len());
        let range = self.settings.grain.ranges()[number];
        range.low + range.size() * self.random.f64()
    }

    /// Drawn in 32 bits, so that it is the same on every platform.
    fn random_index(&mut self, count: usize) -> usize {
        self.random.u32(..count as u32) as usize
    }
}
