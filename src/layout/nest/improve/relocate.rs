//! A better position for one item.
//!
//! As in sparrow, random samples are drawn near the item and all over the strip, and the best few are refined by
//! descent. Here that runs on estimates, and only what then looks good is [snapped](super::snap) into exact contact.

use fastrand::Rng;

use super::snap::{Sample, snap};
use crate::geometry::Point;
use crate::layout::nest::collision::{LANES, Scene, Surroundings};
use crate::layout::nest::strip::nearest_in;
use crate::layout::packing::Position;

/// Samples around the item's position. Each is the best of [`LANES`] positions.
const NEAR_SAMPLES: usize = 3;
/// Samples over the whole strip. More find rarer gaps, but leave work for fewer moves.
const FAR_SAMPLES: usize = 7;
/// Those spill over the strip's edges by this share of the item, so that positions against an edge are tried often.
const SPILL: f64 = 0.15;
/// How many samples get a descent.
const FINALISTS: usize = 2;
/// Samples nearer than this share of the item's shorter side would descend to the same position.
const SAME_BASIN: f64 = 0.1;

/// A step is a share of the item's size along each axis. The positions of a sample lie this far from its middle.
const SAMPLE_STEP: f64 = 0.3;
/// The first and the last step of a descent.
const FIRST_STEP: f64 = 0.2;
const LAST_STEP: f64 = 0.03;
/// The factor on the step after a gain, and without one.
const GAINING_DECAY: f64 = 0.9;
const IDLE_DECAY: f64 = 0.5;
/// A descent is given up while its estimate is over this many times the loss to beat,
const HOPELESS: f32 = 2.0;
/// and its end is snapped only below this many, since a snap costs as much as the whole descent.
const PROMISING: f32 = 1.4;

/// A snap moves an item by at most this share of its shorter side. More meets more cells.
const SNAP_RADIUS: f64 = 0.12;
/// A snap that goes further than this share of its radius is followed by another, up to so many in all.
const CUT_SHORT: f64 = 0.9;
const MOST_SNAPS: usize = 3;
/// A finalist within this share of the shorter side from the best position would snap to that very one.
const SAME_CORNER: f64 = 0.05;

/// The directions in which a descent looks, by turns.
const COMPASSES: [[Point; LANES]; 2] = [
    [Point::new(1.0, 0.0), Point::new(0.0, 1.0), Point::new(-1.0, 0.0), Point::new(0.0, -1.0)],
    [Point::new(0.7, 0.7), Point::new(-0.7, 0.7), Point::new(-0.7, -0.7), Point::new(0.7, -0.7)],
];

/// The search for one lifted item.
pub struct Relocation<'a> {
    pub scene: &'a Scene<'a>,
    pub item: usize,
    /// The factor on its overlap with each other item.
    pub weights: &'a [f32],
    /// Room for each snap to work in.
    pub surroundings: &'a mut Surroundings,
}

impl Relocation<'_> {
    /// A position whose weighted loss is no more than at `current`.
    pub fn best_position(&mut self, current: Position, random: &mut Rng) -> Position {
        let size = self.size(current.orientation);
        let short_side = size.x.min(size.y);
        let mut best = self.settle(current, short_side);
        if best.loss == 0.0 {
            return best.position;
        }
        let mut finalists = self.finalists(current, short_side, random).map(|sample| self.descend(sample, best.loss));
        finalists.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        for Sample { position, loss } in finalists {
            if loss < PROMISING * best.loss && !is_beside(position, best.position, SAME_CORNER * short_side) {
                best = best.or_better(self.settle(position, short_side));
            }
        }
        best.position
    }

    /// The best samples that lie apart.
    fn finalists(&self, current: Position, short_side: f64, random: &mut Rng) -> [Sample; FINALISTS] {
        // They stay sorted, with the best first.
        let mut finalists = [Sample { position: current, loss: f32::INFINITY }; FINALISTS];
        for draw in 0..NEAR_SAMPLES + FAR_SAMPLES {
            let center = if draw < NEAR_SAMPLES { self.near(current, random) } else { self.anywhere(current, random) };
            let worst_loss = finalists[FINALISTS - 1].loss;
            let sample = self.best_around(center, draw, SAMPLE_STEP, worst_loss);
            if sample.loss < worst_loss {
                let rival = rival_of(sample.position, &finalists, SAME_BASIN * short_side);
                finalists[rival] = finalists[rival].or_better(sample);
                finalists.sort_by(|a, b| a.loss.total_cmp(&b.loss));
            }
        }
        finalists
    }

    /// Snaps the item for as long as it has further to go.
    fn settle(&mut self, start: Position, short_side: f64) -> Sample {
        let radius = SNAP_RADIUS * short_side;
        let mut best = Sample { position: start, loss: f32::INFINITY };
        for _ in 0..MOST_SNAPS {
            let before = best.position;
            best = snap(self.scene, self.item, before, radius, self.weights, self.surroundings);
            if best.loss == 0.0 || is_beside(best.position, before, CUT_SHORT * radius) {
                break;
            }
        }
        best
    }

    /// A position whose middle lies within the item's box at `current`.
    fn near(&self, current: Position, random: &mut Rng) -> Position {
        let orientation = self.random_orientation(current, random);
        let size = self.size(current.orientation);
        let shift_x = (random.f64() - 0.5) * size.x;
        let shift_y = (random.f64() - 0.5) * size.y;
        // The item turns about its middle, whereas a position gives its corner.
        let recentring = (size - self.size(orientation)) / 2.0;
        self.scene.clamp(self.item, orientation, current.at + Point::new(shift_x, shift_y) + recentring)
    }

    fn anywhere(&self, current: Position, random: &mut Rng) -> Position {
        let orientation = self.random_orientation(current, random);
        let size = self.size(orientation);
        let x = random_start(self.scene.strip.end, size.x, random);
        let y = random_start(self.scene.strip.width, size.y, random);
        self.scene.clamp(self.item, orientation, Point::new(x, y))
    }

    /// One that the strip has room for.
    fn random_orientation(&self, current: Position, random: &mut Rng) -> usize {
        let orientation = random.usize(..self.scene.orientation_count(self.item));
        if self.scene.strip.holds(self.size(orientation)) { orientation } else { current.orientation }
    }

    /// Compass search: goes to the best of the positions around while that gains, and then takes shorter steps.
    fn descend(&self, start: Sample, loss_to_beat: f32) -> Sample {
        let mut best = start;
        let mut step = FIRST_STEP;
        let mut turn = 0;
        while step > LAST_STEP && best.loss > 0.0 {
            let next = self.best_around(best.position, turn, step, best.loss);
            step *= if next.loss < best.loss { GAINING_DECAY } else { IDLE_DECAY };
            best = best.or_better(next);
            turn += 1;
            if best.loss > HOPELESS * loss_to_beat {
                break;
            }
        }
        best
    }

    /// The best estimate among the positions that lie `step` times the item's size from `center`.
    ///
    /// It means nothing unless it is below `bound`.
    #[inline(always)]
    fn best_around(&self, center: Position, turn: usize, step: f64, bound: f32) -> Sample {
        let size = self.size(center.orientation);
        let room = self.scene.strip.room_at(center.at, size);
        let corners: [Point; LANES] = COMPASSES[turn % COMPASSES.len()].map(|direction| {
            let x = center.at.x + direction.x * step * size.x;
            let y = center.at.y + direction.y * step * size.y;
            nearest_in(room, Point::new(x, y))
        });
        let losses = self.scene.estimates(self.item, center.orientation, corners, self.weights, bound);
        let mut best = 0;
        for lane in 1..LANES {
            best = if losses[lane] < losses[best] { lane } else { best };
        }
        Sample { position: Position { at: corners[best], ..center }, loss: losses[best] }
    }

    fn size(&self, orientation: usize) -> Point {
        self.scene.size(self.item, orientation)
    }
}

fn is_beside(first: Position, second: Position, radius: f64) -> bool {
    let offset = first.at - second.at;
    first.orientation == second.orientation && offset.x.abs() < radius && offset.y.abs() < radius
}

/// The finalist that a sample must beat: one within `radius` of it, which keeps them diverse, or else the worst.
fn rival_of(position: Position, finalists: &[Sample; FINALISTS], radius: f64) -> usize {
    finalists.iter().position(|finalist| is_beside(finalist.position, position, radius)).unwrap_or(FINALISTS - 1)
}

/// Where something of length `size` starts within `room`, give or take the spill.
fn random_start(room: f64, size: f64, random: &mut Rng) -> f64 {
    let play = room - (1.0 - 2.0 * SPILL) * size;
    random.f64() * play - SPILL * size
}
