//! Parts the items of a layout that was made from other shapes, and so overlaps a little.

use fastrand::Rng;

use super::relax::relax;
use super::separator::{Limits, Outcome, Separator};
use crate::layout::nest::collision::Scene;
use crate::model::Search;

/// The shares of the stock's width by which the strip is lengthened for each attempt.
const GROWTHS: [f64; 5] = [0.0, 0.01, 0.04, 0.2, 1.0];
/// The idle rounds after which an attempt is given up.
const PATIENCE: usize = 40;

/// Drives the scene's overlap to zero, on no further sheet. Tells whether `work` was enough for that.
pub fn repair(scene: &mut Scene, work: u64, search: &Search) -> bool {
    let start = scene.positions().to_vec();
    let start_end = scene.strip.end;
    let strip = scene.strip;
    let last_sheet_end = strip.start_of(strip.sheet_at(start_end)) + strip.sheet_length;
    let limits = Limits { patience: PATIENCE, work: scene.meter.spent() + work, search };
    let mut separator = Separator::new(scene.item_count());
    let mut random = Rng::with_seed(0);
    for growth in GROWTHS {
        let end = (start_end + growth * strip.width).min(last_sheet_end);
        // Small moves of all items keep the layout, for which the seams may have been made.
        if relax(scene, &start, end.max(start_end)) {
            return true;
        }
        scene.reset(&start, end.max(start_end));
        separator.restart(scene);
        match separator.run(scene, &mut random, limits) {
            Outcome::Separated => return true,
            Outcome::Paused => return false,
            Outcome::Stuck => {}
        }
    }
    false
}
