//! Which items overlap, and the weights of guided local search.
//!
//! Guided local search (Voudouris and Tsang, 1999) leaves a local optimum by raising the price of its features. As in
//! sparrow's collision tracker, a feature is a pair of items. A pair that keeps overlapping grows heavier, until the
//! two would rather disturb other items than stay.

use crate::layout::nest::collision::Overlap;

/// Each round, the weight of a pair that barely overlaps grows by this factor.
const LEAST_GROWTH: f32 = 1.05;
/// The same for the worst pair. Faster growth leaves a dead end sooner, but breaks up what already fits.
const MOST_GROWTH: f32 = 1.3;
/// Each round, the weight of a pair that is apart falls by this factor, so that old conflicts are forgotten.
const DECAY: f32 = 0.995;
/// Far above any weight that still changes a choice, and far below overflow.
const MOST_WEIGHT: f32 = 1e12;

/// The overlaps in a scene, and a weight for every pair of its items.
#[derive(Clone)]
pub struct OverlapTracker {
    /// For each item. Every overlap is listed for both of its items.
    overlaps: Vec<Vec<Overlap>>,
    weights: Weights,
    /// The pairs whose weight is above 1, so that no round has to scan the whole matrix.
    heavy_pairs: Vec<[usize; 2]>,
}

impl OverlapTracker {
    pub fn new(item_count: usize) -> Self {
        Self { overlaps: vec![Vec::new(); item_count], weights: Weights::new(item_count), heavy_pairs: Vec::new() }
    }

    pub fn is_overlapping(&self, item: usize) -> bool {
        !self.overlaps[item].is_empty()
    }

    pub fn overlapping_items(&self) -> Vec<usize> {
        (0..self.overlaps.len()).filter(|&item| self.is_overlapping(item)).collect()
    }

    /// The sum of all losses, without weights.
    pub fn total_loss(&self) -> f32 {
        self.losses().sum()
    }

    /// The weight of the item's overlap with each other item.
    pub fn weights_of(&self, item: usize) -> &[f32] {
        self.weights.row(item)
    }

    pub fn heavy_pair_count(&self) -> usize {
        self.heavy_pairs.len()
    }

    /// Replaces what is known of an item's overlaps, after it has moved.
    pub fn record(&mut self, item: usize, overlaps: impl Iterator<Item = Overlap>) {
        while let Some(old) = self.overlaps[item].pop() {
            self.overlaps[old.other].retain(|overlap| overlap.other != item);
        }
        for overlap in overlaps {
            debug_assert!(overlap.other != item && overlap.loss > 0.0);
            self.overlaps[item].push(overlap);
            self.overlaps[overlap.other].push(Overlap { other: item, ..overlap });
        }
    }

    pub fn reset_weights(&mut self) {
        for pair in self.heavy_pairs.drain(..) {
            self.weights.set(pair, 1.0);
        }
    }

    /// Ends a round: pairs that are apart grow lighter, and those that overlap grow heavier.
    pub fn update_weights(&mut self) {
        self.lighten_parted_pairs();
        self.burden_overlapping_pairs();
    }

    fn lighten_parted_pairs(&mut self) {
        for &pair in &self.heavy_pairs {
            let [first, second] = pair;
            let is_apart = self.overlaps[first].iter().all(|overlap| overlap.other != second);
            if is_apart {
                let weight = self.weights.get(pair) * DECAY;
                self.weights.set(pair, weight.max(1.0));
            }
        }
        self.heavy_pairs.retain(|&pair| self.weights.get(pair) > 1.0);
    }

    fn burden_overlapping_pairs(&mut self) {
        let worst_loss = self.losses().fold(0.0, f32::max);
        for (item, overlaps) in self.overlaps.iter().enumerate() {
            // Each pair is listed twice, and must grow once.
            for overlap in overlaps.iter().filter(|overlap| item < overlap.other) {
                let pair = [item, overlap.other];
                let weight = self.weights.get(pair);
                if weight == 1.0 {
                    self.heavy_pairs.push(pair);
                }
                let growth = LEAST_GROWTH + (MOST_GROWTH - LEAST_GROWTH) * overlap.loss / worst_loss;
                self.weights.set(pair, (weight * growth).min(MOST_WEIGHT));
            }
        }
    }

    fn losses(&self) -> impl Iterator<Item = f32> {
        self.overlaps.iter().flatten().map(|overlap| overlap.loss)
    }
}

/// A symmetric matrix. Both halves are stored, so that an item's weights are one slice.
#[derive(Clone)]
struct Weights {
    size: usize,
    values: Vec<f32>,
}

impl Weights {
    fn new(size: usize) -> Self {
        Self { size, values: vec![1.0; size * size] }
    }

    fn row(&self, item: usize) -> &[f32] {
        &self.values[item * self.size..][..self.size]
    }

    fn get(&self, [first, second]: [usize; 2]) -> f32 {
        self.values[first * self.size + second]
    }

    fn set(&mut self, [first, second]: [usize; 2], weight: f32) {
        debug_assert!((1.0..=MOST_WEIGHT).contains(&weight));
        self.values[first * self.size + second] = weight;
        self.values[second * self.size + first] = weight;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_grow_with_the_overlap_and_fade_once_it_is_gone() {
        let mut tracker = OverlapTracker::new(4);
        tracker.record(0, [Overlap { other: 1, loss: 4.0 }, Overlap { other: 2, loss: 2.0 }].into_iter());
        assert_eq!(tracker.overlapping_items(), [0, 1, 2]);
        tracker.update_weights();
        assert!((tracker.weights_of(1)[0] - MOST_GROWTH).abs() < 1e-6);
        assert!((tracker.weights_of(0)[2] - LEAST_GROWTH.midpoint(MOST_GROWTH)).abs() < 1e-6);

        tracker.record(1, std::iter::empty());
        assert_eq!(tracker.overlapping_items(), [0, 2]);
        for _ in 0..200 {
            tracker.update_weights();
        }
        assert_eq!(tracker.weights_of(0), [1.0, 1.0, MOST_WEIGHT, 1.0]);
        assert_eq!(tracker.heavy_pair_count(), 1);

        tracker.reset_weights();
        assert_eq!(tracker.weights_of(2), [1.0; 4]);
    }
}
