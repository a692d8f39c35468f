//! An item in one orientation as convex cells, and the narrow phase of a query: how two such items overlap.

use std::f32::consts::SQRT_2;
use std::ops::ControlFlow::{self, Break, Continue};

use super::cell::{Cell, CellPair, Penetration};
use super::cover::Decomposition;
use super::single::{Bounds32, BoxGroup, LANES, Point32, lanes_where};
use super::surroundings::{Contact, Surroundings};
use crate::geometry::{Bounds, Point, Transform};
use crate::layout::item::Item;
use crate::layout::orientation::Orientation;
use crate::work::Meter;

/// The gap kept beyond the spacing, over the item's diagonal. It pays for some thirty roundings of an `f32`.
const CLEARANCE: f64 = 2e-6;
/// The least scale over the item's diagonal, so that the overlaps of a needle still count.
const LEAST_SCALE: f64 = 1e-2;

/// The work of starting on two colliders.
const COLLIDER_PAIR_WORK: usize = 2;
/// The work of testing a cell's box against the box of a whole collider.
const CELL_BOX_WORK: usize = 1;
/// The work of testing it against a group of boxes.
const BOX_GROUP_WORK: usize = 2;
/// The work of one separating-axis test.
const CELL_PAIR_WORK: usize = 6;
/// The further work of finding which axis that is.
const CONTACT_WORK: usize = 4;

/// An item in one orientation, with the low corner of its true box at the origin.
pub struct Collider {
    /// Of the true box.
    pub size: Point,
    /// How large the item is, as a length: the square root of its cells' area.
    pub scale: f32,
    /// Its number among the distinct colliders of a batch.
    pub pose: usize,
    /// Half the spacing, and what the cells may miss of the true shape.
    padding: f32,
    cells: Vec<Cell>,
    /// The cells' padded boxes, in the same order.
    box_groups: Vec<BoxGroup>,
    /// The padded box of the whole item.
    outer_box: Bounds32,
}

impl Collider {
    /// A collider for each of the item's orientations. Holes of up to `least_hole_area` count as material.
    pub fn for_item(item: &Item, least_hole_area: f64, most_cells: usize, spacing: f64) -> Vec<Self> {
        let decomposition = Decomposition::new(item.shape, least_hole_area, most_cells);
        item.orientations.iter().map(|orientation| Self::new(&decomposition, orientation, spacing)).collect()
    }

    pub(super) fn new(decomposition: &Decomposition, orientation: &Orientation, spacing: f64) -> Self {
        let size = orientation.size;
        let half_gap = spacing / 2.0 + CLEARANCE * (size.length() + spacing);
        let padding = half_gap + decomposition.deviation;
        let outer_box = Bounds { min: Point::default(), max: size }.grown(half_gap);
        let transform = Transform::translation(decomposition.origin).then(orientation.transform);

        let mut cells = Vec::with_capacity(decomposition.cells.len());
        for corners in &decomposition.cells {
            let corners: Vec<Point> = corners.iter().map(|&corner| transform.point(corner)).collect();
            let own_box = corners.iter().copied().fold(Bounds::EMPTY, Bounds::with);
            // The item's box is exact, so whatever a cell claims beyond it is not material.
            cells.push(Cell::new(&corners, intersection(own_box.grown(padding), outer_box)));
        }
        // The plumpest come first, since they soonest show that a position is hopeless.
        cells.sort_by(|a, b| b.thickness.total_cmp(&a.thickness));
        let boxes: Vec<Bounds32> = cells.iter().map(|cell| cell.padded_box).collect();
        Self {
            size,
            scale: decomposition.area().sqrt().max(size.length() * LEAST_SCALE) as f32,
            pose: 0,
            padding: padding as f32,
            cells,
            box_groups: boxes.chunks(LANES).map(BoxGroup::new).collect(),
            outer_box: outer_box.into(),
        }
    }

    #[must_use]
    pub(super) fn of_pose(self, pose: usize) -> Self {
        Self { pose, ..self }
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// How far apart, along each axis, the middles of the two boxes lie when their paddings just touch.
    pub(super) fn touching_offset(&self, other: &Self) -> Point {
        let padded = |it: &Self| Point32 { x: it.outer_box.max_x, y: it.outer_box.max_y }.widened() - it.size / 2.0;
        padded(self) + padded(other)
    }

    /// Each of its cells with each of `other`, when the two have one origin.
    pub(super) fn all_cell_pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = CellPair<'a>> {
        let padding = self.padding + other.padding;
        self.cells.iter().flat_map(move |moving| {
            other.cells.iter().map(move |fixed| {
                let box_depth = moving.padded_box.penetration(fixed.padded_box);
                CellPair { moving, fixed, offset: Point32::default(), padding, box_depth }
            })
        })
    }

    /// A stand-in for the area shared with `other` at `offset`. Zero proves that the true shapes keep their spacing.
    ///
    /// The sum stops once it is above `enough`.
    pub fn overlap(&self, other: &Self, offset: Point, enough: f32, meter: &Meter) -> f32 {
        self.fold_cell_pairs(other, offset, 0.0, meter, 0.0, |sum, pair| {
            let sum = sum + pair.overlap();
            if sum <= enough { Continue(sum) } else { Break(sum) }
        })
    }

    /// Adds a contact for each pair of cells that a move of up to `radius` along each axis could make overlap.
    ///
    /// No contact is deeper than `boxes`, which is the penetration of the true boxes.
    pub(super) fn survey(
        &self,
        other: &Self,
        offset: Point,
        boxes: Penetration,
        radius: f32,
        surroundings: &mut Surroundings,
        meter: &Meter,
    ) {
        let least_step = self.least_step(other);
        self.fold_cell_pairs(other, offset, radius, meter, surroundings, |surroundings, pair| {
            meter.spend(CONTACT_WORK);
            if let Some(cells) = pair.penetration_beyond(-SQRT_2 * radius) {
                let Penetration { depth, direction } = if boxes.depth < cells.depth { boxes } else { cells };
                surroundings.add(Contact { direction, depth, least_step, thickness: pair.thickness() });
            }
            Continue(surroundings)
        });
    }

    /// How far this item must move along +x to leave the cells of `other` that it overlaps; zero if there are none.
    pub fn exit_distance(&self, other: &Self, offset: Point, meter: &Meter) -> f32 {
        self.fold_cell_pairs(other, offset, 0.0, meter, 0.0, |furthest: f32, pair| match pair.exit_distance() {
            Some(distance) => Continue(furthest.max(distance + self.least_step(other))),
            None => Continue(furthest),
        })
    }

    /// A move that rounding cannot swallow.
    fn least_step(&self, other: &Self) -> f32 {
        CLEARANCE as f32 * (self.size + other.size).length() as f32
    }

    /// Folds `step` over the pairs of cells whose boxes are nearer than `radius` with `other` at `offset`, until it breaks.
    ///
    /// Being a fold and not an iterator, it compiles to three plain loops around each caller's step.
    #[inline(always)]
    fn fold_cell_pairs<T>(
        &self,
        other: &Self,
        offset: Point,
        radius: f32,
        meter: &Meter,
        mut value: T,
        step: impl Fn(T, CellPair) -> ControlFlow<T, T>,
    ) -> T {
        let offset = Point32::from(offset);
        let padding = self.padding + other.padding;
        // The work is summed in a register, and charged once.
        let mut work = COLLIDER_PAIR_WORK;
        for moving in &self.cells {
            work += CELL_BOX_WORK;
            let moving_box = moving.padded_box.relative_to(offset);
            if moving_box.penetration(other.outer_box) <= -radius {
                continue;
            }
            for (group, boxes) in other.box_groups.iter().enumerate() {
                work += BOX_GROUP_WORK;
                let box_depths = boxes.penetrations(moving_box);
                let mut lanes = lanes_where(box_depths, |depth| depth > -radius);
                while lanes != 0 {
                    work += CELL_PAIR_WORK;
                    // The remainder changes nothing, but spares a bounds check.
                    let lane = lanes.trailing_zeros() as usize % LANES;
                    lanes &= lanes - 1;
                    let fixed = &other.cells[group * LANES + lane];
                    match step(value, CellPair { moving, fixed, offset, padding, box_depth: box_depths[lane] }) {
                        Continue(next) => value = next,
                        Break(last) => {
                            meter.spend(work);
                            return last;
                        }
                    }
                }
            }
        }
        meter.spend(work);
        value
    }
}

fn intersection(first: Bounds, second: Bounds) -> Bounds {
    Bounds {
        min: Point::new(first.min.x.max(second.min.x), first.min.y.max(second.min.y)),
        max: Point::new(first.max.x.min(second.max.x), first.max.y.min(second.max.y)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Shape;
    use crate::layout::nest::testing::Fixture;
    use crate::layout::tests::{random_shape, rectangle};

    #[test]
    fn overlapping_squares_part_by_their_depth_and_the_spacing() {
        let shapes = [rectangle(10, 10)];
        let square = &Fixture::new(&shapes, 100.0, 1.0).catalogue.colliders[0][0];
        let meter = Meter::unlimited();
        let offset = Point::new(2.0, 7.0);
        // They lack 4 in y, and a square of 10 has a thickness of 2.5.
        assert!((square.overlap(square, offset, f32::INFINITY, &meter) - 10.0).abs() < 1e-3);
        assert_eq!(meter.spent(), (COLLIDER_PAIR_WORK + CELL_BOX_WORK + BOX_GROUP_WORK + CELL_PAIR_WORK) as u64);
        assert!((square.exit_distance(square, offset, &meter) - 13.0).abs() < 1e-3);
        assert_eq!(square.overlap(square, Point::new(2.0, 11.001), f32::INFINITY, &meter), 0.0);
    }

    /// The least distance between two outlines, from every pair of segments.
    fn distance(first: &Shape, second: &Shape) -> f64 {
        let pairs = first.segments().flat_map(|side| second.segments().map(move |other| side.closest_pair(&other)));
        pairs.map(|(a, b)| a.distance(b)).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn no_overlap_proves_the_spacing_on_the_true_curves() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut near_misses = 0;
        for _ in 0..20 {
            let shapes = [random_shape(&mut random, 50.0), random_shape(&mut random, 50.0)];
            let fixture = Fixture::new(&shapes, 500.0, 2.0);
            let placed = |item: usize, at: Point| {
                shapes[item].transformed(&fixture.items[item].orientations[0].placement(item, at).transform)
            };
            for _ in 0..100 {
                let offset = Point::new(random.f64() - 0.5, random.f64() - 0.5) * 180.0;
                if fixture.catalogue.colliders[0][0].overlap(
                    &fixture.catalogue.colliders[1][0],
                    offset,
                    0.0,
                    &Meter::unlimited(),
                ) == 0.0
                {
                    let gap = distance(&placed(0, Point::default()), &placed(1, offset));
                    assert!(gap >= 2.0, "{gap} at {offset}");
                    near_misses += usize::from(gap < 4.0);
                }
            }
        }
        assert!(near_misses > 10, "only {near_misses} samples came near");
    }
}
