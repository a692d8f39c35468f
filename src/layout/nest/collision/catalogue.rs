//! All that is worked out about a batch's shapes before any is placed. Copies of one shape share that work.

use rayon::prelude::*;

use super::collider::Collider;
use super::cover::Decomposition;
use super::tables::{OverlapTables, Pose};
use crate::geometry::Contour;
use crate::layout::item::Item;
use crate::layout::orientation::Orientation;

/// Copies may differ by this share of their diagonal. A collider's clearance is a thousand times as much.
const SAME_SHAPE: f64 = 1e-9;
/// Two turns that differ by fewer degrees are the same.
const SAME_TURN: f64 = 1e-9;

/// The colliders of a batch, and the tables of their overlaps.
pub struct Catalogue {
    /// For each item, a collider for each orientation.
    pub colliders: Vec<Vec<Collider>>,
    /// `None` where the shapes are too many for tables to pay.
    pub tables: Option<OverlapTables>,
}

impl Catalogue {
    /// The tables are made only if that takes no more than `table_work`.
    pub fn new(items: &[Item], most_cells: usize, spacing: f64, table_work: u64) -> Self {
        let (originals, original_of) = originals(items);
        // A hole that cannot take even the smallest item is not worth any cells.
        let least_hole_area = items.iter().map(|item| item.area).fold(f64::INFINITY, f64::min);
        let decompose = |original: &&Item| Decomposition::new(original.shape, least_hole_area, most_cells);
        let decompositions: Vec<Decomposition> = originals.par_iter().map(decompose).collect();

        let mut first_poses = Vec::with_capacity(originals.len());
        let mut half_turns = Vec::new();
        for original in &originals {
            let first = half_turns.len();
            first_poses.push(first);
            let half_turn = |orientation| half_turn_of(orientation, original).map(|other| first + other);
            half_turns.extend(original.orientations.iter().map(half_turn));
        }
        let of_item = |(item, &original): (&Item, &usize)| {
            let collider = |(index, own): (usize, &Orientation)| {
                // The box stays the item's own, since boxes are tested without any clearance.
                let orientation = Orientation { size: own.size, ..originals[original].orientations[index] };
                Collider::new(&decompositions[original], &orientation, spacing).of_pose(first_poses[original] + index)
            };
            item.orientations.iter().enumerate().map(collider).collect()
        };
        let colliders: Vec<Vec<Collider>> = items.par_iter().zip(&original_of).map(of_item).collect();

        let mut poses = Vec::with_capacity(half_turns.len());
        for collider in colliders.iter().flatten() {
            if collider.pose == poses.len() {
                poses.push(Pose { collider, half_turn: half_turns[collider.pose] });
            }
        }
        let tables = OverlapTables::new(&poses, table_work);
        Self { colliders, tables }
    }
}

/// The items that are no copy of an earlier one, and for each item the index of its own among those.
fn originals<'a>(items: &'a [Item<'a>]) -> (Vec<&'a Item<'a>>, Vec<usize>) {
    let mut originals: Vec<&Item> = Vec::new();
    let mut original_of = Vec::with_capacity(items.len());
    for item in items {
        let known = originals.iter().position(|original| is_copy(item, original));
        original_of.push(known.unwrap_or(originals.len()));
        if known.is_none() {
            originals.push(item);
        }
    }
    (originals, original_of)
}

/// Whether the two lie alike in each orientation, vertex by vertex.
fn is_copy(item: &Item, original: &Item) -> bool {
    let [own, other] = [item, original].map(|item| &item.orientations[0]);
    let epsilon = SAME_SHAPE * (own.size.x + own.size.y) / 2.0;
    let turns_alike = |(first, second): (&Orientation, &Orientation)| {
        is_same_turn(first.grain - own.grain, second.grain - other.grain)
    };
    let lies_alike = |(first, second): (&Contour, &Contour)| {
        let mut sides = first.segments().zip(second.segments());
        first.len() == second.len()
            && sides.all(|(first, second)| {
                let gap_at =
                    |share| own.transform.point(first.point_at(share)) - other.transform.point(second.point_at(share));
                gap_at(0.0).length() <= epsilon && gap_at(0.5).length() <= epsilon
            })
    };
    (own.size.x - other.size.x).abs() <= epsilon
        && (own.size.y - other.size.y).abs() <= epsilon
        && item.shape.holes.len() == original.shape.holes.len()
        && item.orientations.len() == original.orientations.len()
        && item.orientations.iter().zip(&original.orientations).all(turns_alike)
        && item.shape.contours().zip(original.shape.contours()).all(lies_alike)
}

/// The index of the item's orientation that is half a turn from this one.
fn half_turn_of(orientation: &Orientation, item: &Item) -> Option<usize> {
    item.orientations.iter().position(|other| is_same_turn(other.grain, orientation.grain + 180.0))
}

fn is_same_turn(first: f64, second: f64) -> bool {
    (first - second + SAME_TURN).rem_euclid(360.0) <= 2.0 * SAME_TURN
}
