//! Parts items by moving all of them a little at once.
//!
//! Moving one item at a time hands an overlap on from neighbour to neighbour until it meets some room. Here each contact
//! is a linear inequality on the moves of its two items, and all are solved together by the relaxation method of Motzkin
//! and Schoenberg (1954): whichever is broken is mended, by more than it needs.

use crate::geometry::Point;
use crate::layout::nest::collision::{Bounds32, Contact, Point32, Scene, Surroundings};
use crate::layout::packing::Position;

/// Contacts are found within this share of an item's shorter side. More allow longer moves, and slow each sweep.
const RADIUS: f64 = 0.05;
/// An item moves at most so many radii between two surveys. What it then runs into is found by the next.
const LONGEST_SHIFT: f64 = 2.0;
/// How often the contacts are found afresh.
const MOST_SURVEYS: usize = 5;
/// The factor on each push. Near 2, room spreads fastest along a row of items; from 2 on, they never come to rest.
const OVER_RELAXATION: f32 = 1.8;
/// Each push is longer by so many least steps, so that the sweeps end instead of only converging.
const SPARE_STEPS: f32 = 4.0;
/// The constraints are given up unless so many sweeps bring what they lack down to this share.
const SWEEPS: usize = 12;
const HEADWAY: f32 = 0.85;
/// The work of one contact in one sweep.
const CONTACT_WORK: usize = 1;

/// A contact between two items, which the first leaves along its direction.
struct Constraint {
    items: [usize; 2],
    contact: Contact,
}

/// How far an item has moved, and may.
struct Shift {
    made: Point32,
    limits: Bounds32,
}

/// Sets the scene to `start`, stretched or squeezed to end at `end`, and tells whether small moves then part all items.
pub fn relax(scene: &mut Scene, start: &[Position], end: f64) -> bool {
    let Some(positions) = rescaled(scene, start, end) else { return false };
    scene.reset(&positions, end);
    for _ in 0..MOST_SURVEYS {
        let constraints = constraints(scene);
        if constraints.iter().all(|constraint| constraint.contact.depth <= 0.0) {
            return true;
        }
        let mut shifts: Vec<Shift> = (0..scene.item_count()).map(|item| shift_of(scene, item)).collect();
        if !solve(&constraints, &mut shifts, scene) {
            return false;
        }
        let moved = |(item, shift): (usize, &Shift)| scene.shifted(item, scene.positions()[item], shift.made);
        let positions: Vec<Position> = shifts.iter().enumerate().map(moved).collect();
        scene.reset(&positions, end);
    }
    false
}

/// The positions with those on the last sheet spread evenly up to `end`; `None` if an item is too long for that.
fn rescaled(scene: &Scene, start: &[Position], end: f64) -> Option<Vec<Position>> {
    let length_of = |item: usize| scene.size(item, start[item].orientation).x;
    let old_end = (0..start.len()).map(|item| start[item].at.x + length_of(item)).fold(0.0, f64::max);
    let sheet = scene.strip.sheet_at(old_end);
    let sheet_start = scene.strip.start_of(sheet);
    let end = end.min(sheet_start + scene.strip.sheet_length);
    let mut positions = start.to_vec();
    for (item, Position { at, .. }) in positions.iter_mut().enumerate() {
        if scene.strip.sheet_at(at.x) == sheet {
            let play = end - sheet_start - length_of(item);
            let old_play = old_end - sheet_start - length_of(item);
            if play < 0.0 {
                return None;
            }
            let share = if old_play > 0.0 { (at.x - sheet_start) / old_play } else { 0.0 };
            at.x = sheet_start + share.min(1.0) * play;
        }
    }
    Some(positions)
}

fn radius_of(scene: &Scene, item: usize) -> f64 {
    let Point { x, y } = scene.bounds(item).size();
    RADIUS * x.min(y)
}

/// Each near pair of cells, once.
fn constraints(scene: &mut Scene) -> Vec<Constraint> {
    let weights = vec![1.0; scene.item_count()];
    let positions = scene.positions().to_vec();
    let mut surroundings = Surroundings::default();
    let mut constraints = Vec::new();
    for item in 0..positions.len() {
        // Items stay lifted, so that no later one finds the same contact again.
        let position = scene.lift(item);
        scene.survey(item, position, radius_of(scene, item), &weights, &mut surroundings);
        for (other, contacts) in surroundings.by_neighbour() {
            constraints.extend(contacts.iter().map(|&contact| Constraint { items: [item, other], contact }));
        }
    }
    scene.reset(&positions, scene.strip.end);
    constraints
}

fn shift_of(scene: &Scene, item: usize) -> Shift {
    Shift {
        made: Point32::default(),
        limits: scene.shift_limits(item, scene.positions()[item], LONGEST_SHIFT * radius_of(scene, item)),
    }
}

/// Sweeps over the constraints for as long as what they lack falls. Tells whether it came to nothing.
fn solve(constraints: &[Constraint], shifts: &mut [Shift], scene: &Scene) -> bool {
    let mut before = f32::INFINITY;
    loop {
        let mut lacking = 0.0;
        for _ in 0..SWEEPS {
            scene.meter.spend(CONTACT_WORK * constraints.len());
            let in_sweep = sweep(constraints, shifts);
            if in_sweep == 0.0 {
                return true;
            }
            lacking += in_sweep;
        }
        if lacking < HEADWAY * before {
            before = lacking;
        } else {
            return false;
        }
    }
}

/// Mends each broken constraint in turn, and gives the sum of their depths.
fn sweep(constraints: &[Constraint], shifts: &mut [Shift]) -> f32 {
    let mut lacking = 0.0;
    for &Constraint { items: [first, second], contact } in constraints {
        let depth = contact.depth - contact.direction.dot(shifts[first].made - shifts[second].made);
        if depth > 0.0 {
            lacking += depth;
            let push = contact.direction * ((depth + SPARE_STEPS * contact.least_step) * OVER_RELAXATION / 2.0);
            shifts[first].add(push);
            shifts[second].add(-push);
        }
    }
    lacking
}

impl Shift {
    #[inline(always)]
    fn add(&mut self, push: Point32) {
        self.made = self.limits.nearest(self.made + push);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::nest::testing::{Fixture, at};
    use crate::layout::tests::polygon;

    #[test]
    fn a_row_is_parted_exactly_when_the_strip_is_long_enough() {
        // Slanted planks as wide as the stock, which follow each other at 20 and so need 130.
        let shapes = vec![polygon(&[[0, 0], [20, 0], [30, 40], [10, 40]]); 6];
        let fixture = Fixture::new(&shapes, 40.0, 0.0);
        let mut scene = fixture.empty_scene();
        let start = [0.0, 19.5, 39.0, 60.5, 81.0, 100.0].map(|x| at(x, 0.0));
        assert!(!relax(&mut scene, &start, 129.95));
        assert!(relax(&mut scene, &start, 130.05));
        assert!(scene.positions().windows(2).all(|pair| pair[1].at.x - pair[0].at.x >= 20.0));
        assert!(scene.used_length() <= 130.05);
    }
}
