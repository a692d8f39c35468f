//! Guided local search that drives overlap to zero, after sparrow's separator.
//!
//! In each round, every overlapping item moves to where its weighted overlap is least, and then the weights change.

use fastrand::Rng;

use super::relocate::Relocation;
use super::tracker::OverlapTracker;
use crate::layout::nest::collision::{Scene, Surroundings};
use crate::layout::packing::Position;
use crate::model::Search;

/// A round is idle unless the loss falls below this share of the least so far.
const HEADWAY: f32 = 0.98;
/// A separation of no more rounds met no real resistance.
const EASY_ROUNDS: usize = 15;
/// The work of a round's bookkeeping, for each item and each heavy pair.
const BOOKKEEPING_WORK: usize = 4;

/// When a separation ends although items still overlap.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// It is stuck after this many idle rounds in a row.
    pub patience: usize,
    /// It pauses at this reading of the scene's meter.
    pub work: u64,
    /// It pauses once this is stopped.
    pub search: &'a Search,
}

/// How a separation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// No items overlap.
    Separated,
    /// The overlap stopped falling. The scene holds the least that was seen, and the separator needs a restart.
    Stuck,
    /// The work ran out or the search was stopped; another call goes on from here.
    Paused,
}

/// The state of one attempt to part the items in a scene.
#[derive(Clone)]
pub struct Separator {
    tracker: OverlapTracker,
    /// Only room for each move to work in.
    surroundings: Surroundings,
    /// The least total loss in this attempt.
    least_loss: f32,
    /// Where the items lay then.
    best_positions: Vec<Position>,
    rounds: usize,
    /// Rounds since the loss last fell by much.
    idle_rounds: usize,
}

impl Separator {
    pub fn new(item_count: usize) -> Self {
        Self {
            tracker: OverlapTracker::new(item_count),
            surroundings: Surroundings::default(),
            least_loss: f32::INFINITY,
            best_positions: Vec::new(),
            rounds: 0,
            idle_rounds: 0,
        }
    }

    /// Begins an attempt from what is in the scene.
    pub fn restart(&mut self, scene: &mut Scene) {
        self.tracker.reset_weights();
        for item in 0..scene.item_count() {
            let position = scene.lift(item);
            self.put(scene, item, position);
        }
        self.least_loss = self.tracker.total_loss();
        self.best_positions = scene.positions().to_vec();
        self.rounds = 0;
        self.idle_rounds = 0;
    }

    /// Goes on with the attempt, round by round.
    pub fn run(&mut self, scene: &mut Scene, random: &mut Rng, limits: Limits) -> Outcome {
        debug_assert_eq!(self.best_positions.len(), scene.item_count(), "an attempt begins with a restart");
        loop {
            let mut overlapping = self.tracker.overlapping_items();
            if overlapping.is_empty() {
                return Outcome::Separated;
            }
            if self.idle_rounds >= limits.patience {
                scene.reset(&self.best_positions, scene.strip.end);
                return Outcome::Stuck;
            }
            if scene.meter.spent() >= limits.work || limits.search.is_stopped() {
                return Outcome::Paused;
            }
            random.shuffle(&mut overlapping);
            for item in overlapping {
                // An earlier move of this round may have freed it.
                if self.tracker.is_overlapping(item) {
                    self.relocate(scene, item, random);
                }
            }
            self.end_round(scene);
        }
    }

    /// Whether the attempt has taken so few rounds that the next may be bolder.
    pub fn was_easy(&self) -> bool {
        self.rounds <= EASY_ROUNDS
    }

    fn relocate(&mut self, scene: &mut Scene, item: usize, random: &mut Rng) {
        let current = scene.lift(item);
        let weights = self.tracker.weights_of(item);
        let mut relocation = Relocation { scene, item, weights, surroundings: &mut self.surroundings };
        let position = relocation.best_position(current, random);
        self.put(scene, item, position);
    }

    /// Puts down a lifted item and records what it overlaps.
    fn put(&mut self, scene: &mut Scene, item: usize, position: Position) {
        self.tracker.record(item, scene.overlaps(item, position));
        scene.put(item, position);
    }

    fn end_round(&mut self, scene: &Scene) {
        scene.meter.spend(BOOKKEEPING_WORK * (scene.item_count() + self.tracker.heavy_pair_count()));
        // Progress is judged without the weights, since they change from round to round.
        let loss = self.tracker.total_loss();
        if loss < HEADWAY * self.least_loss {
            self.idle_rounds = 0;
        } else {
            self.idle_rounds += 1;
        }
        if loss < self.least_loss {
            self.least_loss = loss;
            self.best_positions.copy_from_slice(scene.positions());
        }
        self.rounds += 1;
        self.tracker.update_weights();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::nest::testing::Fixture;
    use crate::layout::tests::rectangle;

    /// Separates four squares of 10 that start in one heap, on a strip 21 wide. Gives their low corners too.
    fn separate_heap(end: f64, work: u64) -> (Outcome, Vec<Position>) {
        let shapes = vec![rectangle(10, 10); 4];
        let fixture = Fixture::new(&shapes, 21.0, 0.0);
        let mut scene = fixture.scene(&[[3.0, 3.0]; 4], end);
        let mut separator = Separator::new(4);
        separator.restart(&mut scene);
        let limits = Limits { patience: 50, work, search: &Search::default() };
        let outcome = separator.run(&mut scene, &mut Rng::with_seed(0), limits);
        (outcome, scene.positions().to_vec())
    }

    #[test]
    fn a_heap_is_parted_where_there_is_room() {
        let (outcome, positions) = separate_heap(21.0, u64::MAX);
        assert_eq!(outcome, Outcome::Separated);
        for (index, position) in positions.iter().enumerate() {
            assert!((0.0..=11.0).contains(&position.at.x) && (0.0..=11.0).contains(&position.at.y));
            for other in &positions[..index] {
                let offset = other.at - position.at;
                assert!(offset.x.abs().max(offset.y.abs()) >= 10.0 - 1e-9);
            }
        }
    }

    #[test]
    fn it_tells_a_lack_of_room_from_a_lack_of_work() {
        assert_eq!(separate_heap(19.0, u64::MAX).0, Outcome::Stuck);
        assert_eq!(separate_heap(21.0, 0).0, Outcome::Paused);
    }
}
