//! One search for a shorter layout: a run of attempts, each on a strip that is a step shorter than the best.

use fastrand::Rng;

use super::relax::relax;
use super::separator::{Limits, Outcome, Separator};
use crate::geometry::Point;
use crate::layout::nest::bound::Bound;
use crate::layout::nest::budget::Budget;
use crate::layout::nest::collision::Scene;
use crate::layout::packing::Position;
use crate::model::Search;

/// A step is the share of the used length that an attempt takes off. This is the first.
const FIRST_STEP: f64 = 0.01;
/// The largest step of exploration. A larger one leaves little of the layout.
const LARGEST_STEP: f64 = 0.05;
/// The smallest step of compression.
const FINEST_STEP: f64 = 0.0002;
/// The factor on the step after an easy success.
const STEP_GROWTH: f64 = 1.5;
/// The factor on the step after a failure.
const STEP_DECAY: f64 = 0.6;

/// The idle rounds after which compression gives up an attempt.
const COMPRESSION_PATIENCE: usize = 100;
/// How often a failed attempt at the smallest step goes on after a swap, instead of from the best layout.
const SWAP_CHANCE: f64 = 0.8;
/// An item to swap is the largest of this many that are drawn.
const SWAP_DRAWS: usize = 4;
/// Items whose scales differ by less than this share are taken as copies, which it is no use to swap.
const SAME_SCALE: f32 = 1e-4;

/// The first and the last step by which a new best layout is pressed together as a whole,
const PRESSING_STEPS: [f64; 2] = [0.002, 0.0004];
/// and the same at the very end.
const POLISHING_STEPS: [f64; 2] = [0.001, 0.00001];
/// A failed attempt still counts if its items can be parted at this step.
const RESCUE_STEP: f64 = 0.0003;

/// How boldly an epoch searches.
#[derive(Clone, Copy)]
pub struct Phase {
    least_step: f64,
    most_step: f64,
    patience: usize,
    may_swap: bool,
}

impl Phase {
    pub fn exploration(budget: Budget) -> Self {
        Self { least_step: budget.least_step, most_step: LARGEST_STEP, patience: budget.patience, may_swap: true }
    }

    /// The largest step halves with each epoch.
    pub fn compression(epochs_left: u64) -> Self {
        let most_step = FINEST_STEP * f64::from(1 << epochs_left);
        Self { least_step: FINEST_STEP, most_step, patience: COMPRESSION_PATIENCE, may_swap: false }
    }
}

/// The state of that search.
#[derive(Clone)]
pub struct Worker<'a> {
    /// The shortest layout without overlaps so far.
    best_positions: Vec<Position>,
    best_length: f64,
    bound: Bound,
    /// The layout that is being separated.
    scene: Scene<'a>,
    separator: Separator,
    /// The step of the next attempt.
    step: f64,
    /// Whether an attempt is under way. One may span several epochs.
    is_separating: bool,
}

impl<'a> Worker<'a> {
    pub fn new(scene: Scene<'a>, bound: Bound) -> Self {
        Self {
            best_positions: scene.positions().to_vec(),
            best_length: scene.used_length(),
            bound,
            separator: Separator::new(scene.item_count()),
            scene,
            step: FIRST_STEP,
            is_separating: false,
        }
    }

    pub fn best_positions(&self) -> &[Position] {
        &self.best_positions
    }

    pub fn best_length(&self) -> f64 {
        self.best_length
    }

    pub fn is_optimal(&self) -> bool {
        self.bound.is_met_by(self.best_length)
    }

    /// Makes attempts until the meter reads `work`.
    pub fn run(&mut self, phase: Phase, work: u64, search: &Search, random: &mut Rng) {
        let limits = Limits { patience: phase.patience, work, search };
        // An attempt that is too bold for this phase is dropped.
        if self.step > phase.most_step {
            self.step = phase.most_step;
            self.is_separating = false;
        }
        while !self.is_optimal() && self.scene.meter.spent() < limits.work {
            if !self.is_separating {
                self.squeeze(random);
                self.separator.restart(&mut self.scene);
                self.is_separating = true;
            }
            match self.separator.run(&mut self.scene, random, limits) {
                Outcome::Separated => self.accept(phase, limits),
                Outcome::Stuck if self.rescue() => self.accept(phase, limits),
                Outcome::Stuck => self.recover(phase, random),
                Outcome::Paused => return,
            }
        }
    }

    /// Presses the last play out of the best layout, with about `work` more.
    pub fn polish(&mut self, work: u64, search: &Search) {
        self.press(POLISHING_STEPS, self.scene.meter.spent() + work, search);
    }

    /// Takes the separated scene as the best layout.
    fn accept(&mut self, phase: Phase, limits: Limits) {
        self.keep_scene();
        self.press(PRESSING_STEPS, limits.work, limits.search);
        if self.separator.was_easy() {
            self.step = (self.step * STEP_GROWTH).min(phase.most_step);
        }
        self.is_separating = false;
    }

    fn keep_scene(&mut self) {
        self.best_positions.copy_from_slice(self.scene.positions());
        self.best_length = self.scene.used_length();
    }

    /// Shortens the best layout without changing which items are neighbours, until the meter reads `work`.
    fn press(&mut self, [first_step, last_step]: [f64; 2], work: u64, search: &Search) {
        let mut step = first_step;
        while step >= last_step && !self.is_optimal() && self.scene.meter.spent() < work && !search.is_stopped() {
            if relax(&mut self.scene, &self.best_positions, self.best_length * (1.0 - step)) {
                self.keep_scene();
            } else {
                step /= 2.0;
            }
        }
    }

    /// Whether the items of a failed attempt can be parted on a longer strip that still beats the best.
    fn rescue(&mut self) -> bool {
        let stuck = self.scene.positions().to_vec();
        let end = self.scene.strip.end;
        let is_parted = relax(&mut self.scene, &stuck, self.best_length * (1.0 - RESCUE_STEP));
        if !is_parted {
            self.scene.reset(&stuck, end);
        }
        is_parted
    }

    /// After a failure, takes a smaller step. Where there is none, it mostly disrupts the layout and tries on.
    fn recover(&mut self, phase: Phase, random: &mut Rng) {
        if phase.may_swap && self.step <= phase.least_step && random.f64() < SWAP_CHANCE {
            swap_large_items(&mut self.scene, random);
            self.separator.restart(&mut self.scene);
        } else {
            self.step = (self.step * STEP_DECAY).max(phase.least_step);
            self.is_separating = false;
        }
    }

    /// Sets the scene to the best layout on a strip that is shorter by the step.
    ///
    /// The items past a random line on the last sheet move back together, so overlaps arise only along that line.
    fn squeeze(&mut self, random: &mut Rng) {
        let end = (self.best_length * (1.0 - self.step)).max(self.bound.length);
        let shortening = self.best_length - end;
        let scene = &mut self.scene;
        scene.strip.end = end;
        let sheet_start = scene.strip.start_of(scene.strip.sheet_at(self.best_length));
        let line = sheet_start + random.f64() * (self.best_length - sheet_start);

        let mut squeezed = Vec::with_capacity(scene.item_count());
        for (item, &Position { mut orientation, mut at }) in self.best_positions.iter().enumerate() {
            let size = scene.size(item, orientation);
            if at.x + size.x / 2.0 > line {
                at.x = (at.x - shortening).max(sheet_start);
            }
            if !scene.strip.holds(size) {
                orientation = shortest_orientation(scene, item);
            }
            debug_assert!(scene.strip.holds(scene.size(item, orientation)), "the lower bound holds the longest item");
            squeezed.push(scene.clamp(item, orientation, at));
        }
        scene.reset(&squeezed, end);
    }
}

fn shortest_orientation(scene: &Scene, item: usize) -> usize {
    let length = |orientation: usize| scene.size(item, orientation).x;
    (0..scene.orientation_count(item)).min_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or(0)
}

/// Swaps two large items, which moving one at a time would hardly ever do.
fn swap_large_items(scene: &mut Scene, random: &mut Rng) {
    let Some(first) = draw_large_item(scene, random, |_| true) else { return };
    let differs = |item: usize| (scene.scale(first) / scene.scale(item) - 1.0).abs() > SAME_SCALE;
    let Some(second) = draw_large_item(scene, random, differs) else { return };
    let first_center = scene.bounds(first).center();
    let second_center = scene.bounds(second).center();
    center_on(scene, first, second_center);
    center_on(scene, second, first_center);
}

/// The largest eligible item among a few random ones.
fn draw_large_item(scene: &Scene, random: &mut Rng, is_eligible: impl Fn(usize) -> bool) -> Option<usize> {
    let drawn = (0..SWAP_DRAWS).map(|_| random.usize(..scene.item_count()));
    drawn.filter(|&item| is_eligible(item)).max_by(|&a, &b| scene.scale(a).total_cmp(&scene.scale(b)))
}

fn center_on(scene: &mut Scene, item: usize, center: Point) {
    let orientation = scene.lift(item).orientation;
    let corner = center - scene.size(item, orientation) / 2.0;
    let position = scene.clamp(item, orientation, corner);
    scene.put(item, position);
}
