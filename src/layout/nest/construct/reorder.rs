//! Hill climbing over the order of a bottom-left fill.
//!
//! Items that are nearly as wide as the stock cannot pass one another, so a search that moves one at a time keeps the
//! order that it starts from. Filling again in another order gets past that.

use fastrand::Rng;
use rayon::prelude::*;

use super::bottom_left::{Fill, Insertion, largest_first};
use super::slide::Gravity;
use crate::layout::item::Item;
use crate::layout::nest::budget::Budget;
use crate::layout::nest::collision::Scene;
use crate::layout::packing::Position;
use crate::model::Search;
use crate::work::Meter;

/// The most mutations between two fills. Several at once can leave a local optimum, but seldom do better.
const MOST_MUTATIONS: usize = 3;
/// One mutation in this many leaves the item where it is in the order.
const KEEP_RANK_ODDS: u8 = 4;
/// One climb runs for so many workers, since a few long climbs get further than many short ones.
const WORKERS_FOR_A_CLIMB: u64 = 2;
/// A fill that is longer by less than this share ties, and one that is shorter by less is no gain.
const SAME_LENGTH: f64 = 2e-4;

/// An order with its fill.
struct Trial {
    order: Vec<Insertion>,
    positions: Vec<Position>,
    used_length: f64,
}

/// The shortest layout that is found within the budget; `None` if there was no work or no time.
pub fn reorder(empty: &Scene, items: &[Item], budget: Budget, search: &Search) -> Option<Vec<Position>> {
    let count = budget.workers.div_ceil(WORKERS_FOR_A_CLIMB);
    let fill = Fill::rough(items, search);
    let climber = |seed: u64| {
        // A scene's meter belongs to one thread, so each climb gets a copy.
        let mut scene = empty.clone();
        scene.meter = Meter::new(budget.reorder / count).with_stop(&search.stop);
        (scene, Rng::with_seed(seed))
    };
    let climbers: Vec<(Scene, Rng)> = (0..count).map(climber).collect();
    let climbs = climbers.into_par_iter().filter_map(|(scene, random)| climb(scene, random, &fill, budget.idle_share));
    let trials: Vec<Trial> = climbs.collect();
    let shortest = trials.into_iter().min_by(|a, b| a.used_length.total_cmp(&b.used_length))?;
    Some(shortest.positions)
}

/// Climbs until the scene's meter is spent, or `idle_share` of it has gone by without a gain.
fn climb(mut scene: Scene, mut random: Rng, fill: &Fill, idle_share: f64) -> Option<Trial> {
    let mut best = Trial { order: largest_first(&scene), positions: Vec::new(), used_length: f64::INFINITY };
    let mut share_at_gain = 0.0;
    while !scene.meter.should_stop() && scene.meter.share_spent() < share_at_gain + idle_share {
        let mut order = best.order.clone();
        for _ in 0..random.usize(1..=MOST_MUTATIONS) {
            mutate(&mut order, &scene, &mut random);
        }
        // Up to the first change, the items lie as they did.
        let unchanged = order.iter().zip(&best.order).take_while(|(new, old)| new == old);
        let known: Vec<Position> = unchanged.filter_map(|(new, _)| best.positions.get(new.item).copied()).collect();
        scene.clear();
        // A tie is taken too, so that the climb can cross a plateau.
        let end = best.used_length * (1.0 + SAME_LENGTH);
        let Some(positions) = fill.resumed(&mut scene, &order, &known, end) else { continue };
        let used_length = scene.used_length();
        if used_length < best.used_length * (1.0 - SAME_LENGTH) {
            share_at_gain = scene.meter.share_spent();
        }
        // The least length is kept, so that ties cannot creep uphill.
        best = Trial { order, positions, used_length: used_length.min(best.used_length) };
    }
    best.used_length.is_finite().then_some(best)
}

/// Gives one item a random orientation and gravity, and mostly another place in the order.
fn mutate(order: &mut Vec<Insertion>, scene: &Scene, random: &mut Rng) {
    let old_rank = random.usize(..order.len());
    let item = order.remove(old_rank).item;
    let orientation = random.bool().then(|| random.usize(..scene.orientation_count(item)));
    let keeps_rank = random.u8(..KEEP_RANK_ODDS) == 0;
    let new_rank = if keeps_rank { old_rank } else { random.usize(..=order.len()) };
    let gravity = if random.bool() { Gravity::Top } else { Gravity::Bottom };
    order.insert(new_rank, Insertion { item, orientation, gravity });
}
