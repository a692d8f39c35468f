//! Items on the strip, which may overlap while the search runs, and the queries about them.
//!
//! To move an item, lift it, ask about as many positions as needed, and put it down again.

use std::array::from_fn;

use super::band_index::{BandIndex, Candidates};
use super::catalogue::Catalogue;
use super::cell::Penetration;
use super::collider::Collider;
use super::single::{Bounds32, LANES, Point32};
use super::surroundings::{CONTACT_COST, Surroundings, relative_loss};
use super::tables::OverlapTables;
use crate::geometry::{Bounds, Point};
use crate::layout::nest::strip::{StockStrip, nearest_in};
use crate::layout::packing::Position;
use crate::work::Meter;

/// What rounding may take off the gap between two boxes, over the strip's size.
const ROUNDING: f64 = 1e-14;

/// A shift to an edge of the stock is longer by this factor, so that single precision cannot leave it short.
const OVERSHOOT: f64 = 1.0 + 1e-6;

/// The work of asking about one position, before any neighbour is looked at.
const QUERY_WORK: usize = 12;
/// The work of testing the box of one item that the index names.
const CANDIDATE_WORK: usize = 2;
/// The work of looking up one neighbour's table for several positions.
const LOOK_UP_WORK: usize = 6;
/// The work of lifting or putting down an item.
const MOVE_WORK: usize = 50;

/// An item that is overlapped, and what that costs.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub other: usize,
    pub loss: f32,
}

/// The state that a search changes: where each item of a batch lies.
#[derive(Clone)]
pub struct Scene<'a> {
    pub strip: StockStrip,
    /// Counts what was computed, in place of a clock.
    pub meter: Meter,
    /// For each item, a collider for each orientation.
    colliders: &'a [Vec<Collider>],
    tables: Option<&'a OverlapTables>,
    positions: Vec<Position>,
    /// The collider at each position, which spares the inner loop a look-up.
    placed: Vec<&'a Collider>,
    /// The boxes of the items that are not lifted.
    index: BandIndex,
    /// Two true boxes this far apart need no closer look. It lets rectangles fill the stock exactly.
    box_gap: f64,
}

impl<'a> Scene<'a> {
    /// A scene in which every item is lifted. Queries are quickest within `expected_length` of the strip's start.
    pub fn new(catalogue: &'a Catalogue, strip: StockStrip, expected_length: f64) -> Self {
        let colliders = &catalogue.colliders;
        Self {
            strip,
            meter: Meter::unlimited(),
            colliders,
            tables: catalogue.tables.as_ref(),
            positions: vec![Position::default(); colliders.len()],
            placed: colliders.iter().map(|orientations| &orientations[0]).collect(),
            index: BandIndex::new(colliders.len(), Point::new(expected_length, strip.width)),
            box_gap: strip.spacing - ROUNDING * expected_length.max(strip.width),
        }
    }

    /// Puts every item at its position, on a strip that ends at `end`.
    pub fn reset(&mut self, positions: &[Position], end: f64) {
        debug_assert_eq!(positions.len(), self.item_count());
        self.strip.end = end;
        self.index = BandIndex::new(positions.len(), Point::new(end, self.strip.width));
        for (item, &position) in positions.iter().enumerate() {
            self.put(item, position);
        }
    }

    /// Lifts every item.
    pub fn clear(&mut self) {
        self.index.clear();
    }

    pub fn item_count(&self) -> usize {
        self.positions.len()
    }

    pub fn orientation_count(&self, item: usize) -> usize {
        self.colliders[item].len()
    }

    pub fn positions(&self) -> &[Position] {
        &self.positions
    }

    /// The size of the item's box in this orientation.
    pub fn size(&self, item: usize, orientation: usize) -> Point {
        self.colliders[item][orientation].size
    }

    /// How large the item is, as a length.
    pub fn scale(&self, item: usize) -> f32 {
        self.colliders[item][0].scale
    }

    /// The item's box where it was last put down.
    pub fn bounds(&self, item: usize) -> Bounds {
        let min = self.positions[item].at;
        Bounds { min, max: min + self.placed[item].size }
    }

    /// How much of the strip the items take.
    pub fn used_length(&self) -> f64 {
        (0..self.item_count()).map(|item| self.bounds(item).max.x).fold(0.0, f64::max)
    }

    /// The position on the strip that is nearest to `at`.
    pub fn clamp(&self, item: usize, orientation: usize, at: Point) -> Position {
        Position { orientation, at: self.strip.clamp(at, self.size(item, orientation)) }
    }

    /// The shifts of up to `radius` along each axis that keep an item at `position` on its sheet.
    pub fn shift_limits(&self, item: usize, position: Position, radius: f64) -> Bounds32 {
        let room = self.strip.room_at(position.at, self.size(item, position.orientation));
        let within = Bounds { min: Point::default(), max: Point::default() }.grown(radius);
        let towards = |corner: Point| nearest_in(within, (corner - position.at) * OVERSHOOT);
        Bounds { min: towards(room.min), max: towards(room.max) }.into()
    }

    /// The item's position after one of those shifts.
    pub fn shifted(&self, item: usize, position: Position, shift: Point32) -> Position {
        let room = self.strip.room_at(position.at, self.size(item, position.orientation));
        Position { at: nearest_in(room, position.at + shift.widened()), ..position }
    }

    /// Puts down a lifted item.
    pub fn put(&mut self, item: usize, position: Position) {
        self.meter.spend(MOVE_WORK);
        self.positions[item] = position;
        self.placed[item] = &self.colliders[item][position.orientation];
        self.index.insert(item, self.bounds(item));
    }

    /// Hides an item from queries, and gives the position that it had.
    pub fn lift(&mut self, item: usize) -> Position {
        self.meter.spend(MOVE_WORK);
        self.index.remove(item, self.bounds(item));
        self.positions[item]
    }

    /// Whether a lifted item would overlap nothing at `position`.
    pub fn is_free(&self, item: usize, position: Position) -> bool {
        let collider = self.lifted(item, position);
        let mut neighbours = self.neighbours(collider, position.at, 0.0);
        neighbours.all(|other| collider.overlap(other.collider, other.offset, 0.0, &self.meter) == 0.0)
    }

    /// What a lifted item would overlap at `position`.
    pub fn overlaps(&self, item: usize, position: Position) -> impl Iterator<Item = Overlap> {
        let collider = self.lifted(item, position);
        self.neighbours(collider, position.at, 0.0).filter_map(move |other| {
            let loss = self.loss(collider, &other, f32::INFINITY);
            (loss > 0.0).then_some(Overlap { other: other.item, loss })
        })
    }

    /// The sum of a lifted item's losses at `position`, each times the other item's weight.
    ///
    /// Most samples are far worse than the best, so the sum stops at some value of at least `bound`.
    fn weighted_loss(&self, item: usize, position: Position, weights: &[f32], bound: f32) -> f32 {
        let collider = self.lifted(item, position);
        let mut sum = 0.0;
        for other in self.neighbours(collider, position.at, 0.0) {
            let weight = weights[other.item];
            sum += weight * self.loss(collider, &other, (bound - sum) / weight);
            if sum >= bound {
                break;
            }
        }
        sum
    }

    /// About the weighted loss of a lifted item at each of a few corners that lie near one another.
    ///
    /// Of those that are not the least, or not below `bound`, it may tell no more than that.
    #[inline(always)]
    pub fn estimates(
        &self,
        item: usize,
        orientation: usize,
        corners: [Point; LANES],
        weights: &[f32],
        mut bound: f32,
    ) -> [f32; LANES] {
        let Some(tables) = self.tables else {
            return corners.map(|at| {
                let loss = self.weighted_loss(item, Position { orientation, at }, weights, bound);
                bound = bound.min(loss);
                loss
            });
        };
        let collider = &self.colliders[item][orientation];
        let links = tables.links_of(collider.pose);
        let lesser = |a: f64, b: f64| if a < b { a } else { b };
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        let low = corners.into_iter().fold(corners[0], |a, b| Point::new(lesser(a.x, b.x), lesser(a.y, b.y)));
        let high = corners.into_iter().fold(corners[0], |a, b| Point::new(greater(a.x, b.x), greater(a.y, b.y)));
        let shifts = corners.map(|corner| Point32::from(corner - low));
        let center = low + collider.size / 2.0;

        let mut losses = [0.0; LANES];
        let mut work = QUERY_WORK;
        for other in self.index.near(Bounds { min: low, max: high + collider.size }.grown(self.strip.spacing)) {
            work += LOOK_UP_WORK;
            let fixed = self.placed[other];
            let link = links[fixed.pose];
            let offset = Point32::from(self.positions[other].at + fixed.size / 2.0 - center);
            let overlaps =
                tables.overlaps(link, shifts.map(|shift| offset.x - shift.x), shifts.map(|shift| offset.y - shift.y));
            let factor = weights[other] * link.scale_squared;
            losses = from_fn(|lane| losses[lane] + factor * relative_loss(overlaps[lane]));
        }
        self.meter.spend(work);
        losses
    }

    /// Finds what a lifted item could meet within `radius` of `position` along each axis.
    pub fn survey(&self, item: usize, position: Position, radius: f64, weights: &[f32], found: &mut Surroundings) {
        let collider = self.lifted(item, position);
        found.clear();
        for other in self.neighbours(collider, position.at, radius) {
            let ahead = other.offset - collider.size;
            let behind = -other.offset - other.collider.size;
            let depths = [ahead.x, ahead.y, behind.x, behind.y].map(|gap| (self.box_gap - gap) as f32);
            let boxes = Penetration::of_boxes(depths);
            collider.survey(other.collider, other.offset, boxes, radius as f32, found, &self.meter);
            found.close_neighbour(other.item, collider.scale * other.collider.scale, weights[other.item]);
        }
    }

    /// A distance along +x short of which a lifted item stays blocked; `None` if it is free at `position`.
    pub fn blocked_distance(&self, item: usize, position: Position) -> Option<f64> {
        let collider = self.lifted(item, position);
        for other in self.neighbours(collider, position.at, 0.0) {
            let past_cells = f64::from(collider.exit_distance(other.collider, other.offset, &self.meter));
            if past_cells > 0.0 {
                // The true box has no padding for rounding, so it may let the item in a little sooner.
                let past_box = other.offset.x + other.collider.size.x + self.strip.spacing;
                return Some(past_cells.min(past_box));
            }
        }
        None
    }

    /// What it costs that two items overlap: zero if they do not, and infinite if it is above `bound`.
    #[inline(always)]
    fn loss(&self, collider: &Collider, other: &Neighbour, bound: f32) -> f32 {
        let scale_squared = collider.scale * other.collider.scale;
        // The loss, solved for the overlap, tells the narrow phase when to stop.
        let most_root = (bound / scale_squared - CONTACT_COST).max(0.0);
        let most_overlap = most_root * most_root * scale_squared;
        let overlap = collider.overlap(other.collider, other.offset, most_overlap, &self.meter);
        if overlap == 0.0 {
            0.0
        } else if overlap > most_overlap {
            f32::INFINITY
        } else {
            // However slight the overlap, its quotient must not round to zero.
            scale_squared * relative_loss((overlap / scale_squared).max(f32::MIN_POSITIVE))
        }
    }

    #[inline(always)]
    fn lifted(&self, item: usize, position: Position) -> &'a Collider {
        debug_assert!(!self.index.contains(item), "an item that is not lifted would overlap itself");
        &self.colliders[item][position.orientation]
    }

    /// The items whose boxes are nearer than the spacing and `radius` to that of `collider` at `at`.
    #[inline(always)]
    fn neighbours(&self, collider: &Collider, at: Point, radius: f64) -> Neighbours<'_> {
        self.meter.spend(QUERY_WORK);
        let size = collider.size;
        let within_spacing = Bounds { min: at, max: at + size }.grown(self.strip.spacing + radius);
        Neighbours { scene: self, candidates: self.index.near(within_spacing), at, size, gap: self.box_gap + radius }
    }
}

/// An item near the one that a query is about.
struct Neighbour<'a> {
    item: usize,
    collider: &'a Collider,
    /// From the queried position to this item's.
    offset: Point,
}

/// The answer to [`Scene::neighbours`]. It is a type of its own so that `next` can be inlined into every query.
struct Neighbours<'a> {
    scene: &'a Scene<'a>,
    candidates: Candidates<'a>,
    at: Point,
    size: Point,
    /// Boxes that are this far apart are left out.
    gap: f64,
}

impl<'a> Iterator for Neighbours<'a> {
    type Item = Neighbour<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Neighbour<'a>> {
        let scene = self.scene;
        loop {
            let item = self.candidates.next()?;
            scene.meter.spend(CANDIDATE_WORK);
            let collider = scene.placed[item];
            let offset = scene.positions[item].at - self.at;
            // With `&` for `&&` there is one branch instead of four badly predicted ones.
            let is_near = (offset.x - self.size.x < self.gap)
                & (offset.y - self.size.y < self.gap)
                & (-offset.x - collider.size.x < self.gap)
                & (-offset.y - collider.size.y < self.gap);
            if is_near {
                return Some(Neighbour { item, collider, offset });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::layout::nest::testing::{Fixture, at};
    use crate::layout::tests::rectangle;

    #[test]
    fn boxes_may_lie_exactly_the_spacing_apart() {
        let shapes = [rectangle(10, 10), rectangle(10, 10)];
        let fixture = Fixture::new(&shapes, 50.0, 2.0);
        let mut scene = fixture.scene(&[[0.0, 0.0], [30.0, 0.0]], 100.0);
        scene.lift(1);
        assert!(scene.is_free(1, at(12.0, 0.0)));
        assert!(!scene.is_free(1, at(11.999, 0.0)));
        assert_eq!(scene.blocked_distance(1, at(3.0, 4.0)), Some(9.0));
        assert_eq!(scene.blocked_distance(1, at(3.0, 12.0)), None);
    }

    #[test]
    fn the_weighted_loss_is_exact_below_its_bound() {
        let shapes = [rectangle(10, 10), rectangle(10, 10), rectangle(10, 10)];
        let fixture = Fixture::new(&shapes, 50.0, 0.0);
        let mut scene = fixture.scene(&[[0.0, 0.0], [15.0, 0.0], [8.0, 0.0]], 100.0);
        let position = scene.lift(2);
        let losses: Vec<f32> = scene.overlaps(2, position).map(|overlap| overlap.loss).collect();
        assert!(losses.len() == 2 && losses[0] < losses[1]);

        let weights = [3.0, 1.0, 1.0];
        let exact = 3.0 * losses[0] + losses[1];
        assert_eq!(scene.weighted_loss(2, position, &weights, 1.01 * exact), exact);
        assert!(scene.weighted_loss(2, position, &weights, 0.5 * exact) >= 0.5 * exact);
    }
}
