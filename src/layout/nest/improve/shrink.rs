//! Shortens the strip step by step, and has the items separated again after each step.
//!
//! The two phases are sparrow's. *Exploration* takes bold steps and disrupts a layout that is stuck; *compression*
//! takes ever finer steps from the best layout. Several workers search side by side, and meet after each epoch. A phase
//! ends early when it has ceased to gain, and both end when the bound is met.

use fastrand::Rng;
use rayon::prelude::*;

use super::worker::{Phase, Worker};
use crate::layout::nest::bound::Bound;
use crate::layout::nest::budget::Budget;
use crate::layout::nest::collision::Scene;
use crate::model::Search;
use crate::work::Meter;

/// How often the workers meet and all go on from the shortest layout. More share gains sooner, but search less widely.
const EPOCHS: u64 = 20;
/// The last epochs compress.
const COMPRESSION_EPOCHS: u64 = 3;
/// A phase is idle until it has taken this share off the length.
const LEAST_GAIN: f64 = 5e-4;

/// Changes a scene without overlaps to the shortest such layout that is found within the budget.
pub fn shrink(scene: &mut Scene, bound: Bound, budget: Budget, search: &Search) {
    scene.meter = Meter::unlimited();
    let mut team = Team {
        workers: vec![Worker::new(scene.clone(), bound); budget.workers as usize],
        randoms: (0..budget.workers).map(Rng::with_seed).collect(),
        epoch_work: budget.shrink / budget.workers / EPOCHS,
        epochs_done: 0,
        most_idle_epochs: (budget.idle_share * EPOCHS as f64).round() as u64,
        search,
    };
    team.run((COMPRESSION_EPOCHS..EPOCHS).map(|_| Phase::exploration(budget)));
    team.run((1..=COMPRESSION_EPOCHS).rev().map(Phase::compression));

    let mut leader = team.workers.swap_remove(team.leader());
    leader.polish(team.epoch_work, search);
    scene.reset(leader.best_positions(), leader.best_length());
    search.report(1.0);
}

/// The searches that run side by side.
struct Team<'a> {
    workers: Vec<Worker<'a>>,
    /// They are not part of the workers, so that two copies of the leader go different ways.
    randoms: Vec<Rng>,
    /// For each worker.
    epoch_work: u64,
    epochs_done: u64,
    most_idle_epochs: u64,
    search: &'a Search,
}

impl Team<'_> {
    /// Runs an epoch in each of `phases`, for as long as they gain.
    fn run(&mut self, phases: impl Iterator<Item = Phase>) {
        let mut length_to_beat = (1.0 - LEAST_GAIN) * self.workers[self.leader()].best_length();
        let mut idle_epochs = 0;
        for phase in phases {
            if idle_epochs >= self.most_idle_epochs || self.workers[self.leader()].is_optimal() {
                return;
            }
            self.run_epoch(phase);
            let length = self.workers[self.leader()].best_length();
            if length < length_to_beat {
                length_to_beat = (1.0 - LEAST_GAIN) * length;
                idle_epochs = 0;
            } else {
                idle_epochs += 1;
            }
        }
    }

    /// Afterwards each worker that is behind is replaced by a copy of the best one.
    fn run_epoch(&mut self, phase: Phase) {
        self.epochs_done += 1;
        let work = self.epoch_work * self.epochs_done;
        let search = self.search;
        let workers = self.workers.par_iter_mut().zip(&mut self.randoms);
        workers.for_each(|(worker, random)| worker.run(phase, work, search, random));

        let leader = self.leader();
        for follower in 0..self.workers.len() {
            if self.workers[follower].best_length() > self.workers[leader].best_length() {
                self.workers[follower] = self.workers[leader].clone();
            }
        }
        search.report(self.epochs_done as f64 / EPOCHS as f64);
    }

    /// The index of the first worker with the shortest layout.
    fn leader(&self) -> usize {
        let length = |worker: usize| self.workers[worker].best_length();
        (0..self.workers.len()).min_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::nest::testing::Fixture;
    use crate::layout::tests::rectangle;
    use crate::model::Effort;
    use std::sync::{Arc, Mutex};

    /// The length that four squares of 10 reach from a row on a strip 21 wide, and how many epochs that takes.
    fn folded(bound: f64, idle_share: f64) -> (f64, usize) {
        let shapes = vec![rectangle(10, 10); 4];
        let fixture = Fixture::new(&shapes, 21.0, 0.0);
        let mut scene = fixture.scene(&[[0.0, 0.0], [10.0, 0.0], [20.0, 0.0], [30.0, 0.0]], 40.0);
        let budget = Budget { shrink: 40_000_000, idle_share, ..Budget::new(Effort::Normal, 4).unwrap() };
        let reports = Arc::new(Mutex::new(0));
        let heard = Arc::clone(&reports);
        let search = Search::default().with_progress(move |_| *heard.lock().unwrap() += 1);
        shrink(&mut scene, Bound { length: bound }, budget, &search);
        let epochs = *reports.lock().unwrap() - 1;
        (scene.used_length(), epochs)
    }

    #[test]
    fn a_row_of_squares_folds_into_two_rows() {
        let (length, epochs) = folded(400.0 / 21.0, 1.0);
        assert!((19.999..20.01).contains(&length), "{length}");
        assert_eq!(epochs, EPOCHS as usize);
    }

    #[test]
    fn it_stops_at_its_bound_or_when_it_has_ceased_to_gain() {
        let (length, epochs) = folded(400.0 / 21.0, 0.1);
        assert!(length < 20.01 && epochs <= 12, "{length} after {epochs}");
        let (length, epochs) = folded(31.0, 1.0);
        assert!(length <= 31.0 && epochs == 1, "{length} after {epochs}");
    }
}
