//! The best position within a short move of an item, found exactly.
//!
//! Over a short move, each pair of near cells is parted by one straight line. The loss is concave between those lines,
//! so it is least where two of them cross: where the item touches two neighbours, or one and an edge of the stock.
//! All those crossings are priced, several at a time, without another look at the scene.

use std::array::from_fn;

use crate::layout::nest::collision::{Bounds32, Contact, Point32, Scene, Surroundings, greater, lesser};
use crate::layout::packing::Position;

/// How many moves are priced at once.
const MOVES: usize = 8;
/// The nearest lines whose crossings are tried. With its two ends, a line then has as many moves as are priced at once.
const LINES: usize = MOVES - 2;
/// The work of pricing [`MOVES`] moves, and for each contact in that.
const PRICING_WORK: usize = 16;
const CONTACT_WORK: usize = 1;

/// A position and its weighted loss.
#[derive(Clone, Copy)]
pub struct Sample {
    pub position: Position,
    pub loss: f32,
}

impl Sample {
    /// A tie keeps `self`.
    pub fn or_better(self, other: Self) -> Self {
        if other.loss < self.loss { other } else { self }
    }
}

/// The best position of a lifted item within `radius` of `start` along each axis. Its true loss is at most that given.
pub fn snap(
    scene: &Scene,
    item: usize,
    start: Position,
    radius: f64,
    weights: &[f32],
    near: &mut Surroundings,
) -> Sample {
    scene.survey(item, start, radius, weights, near);
    let limits = scene.shift_limits(item, start, radius);

    let mut best = Choice { shift: Point32::default(), loss: f32::INFINITY };
    best.consider(&Moves::to_limits(limits), near);
    let (lines, line_count) = nearest_lines(near.contacts());
    for line in &lines[..line_count] {
        if best.loss == 0.0 {
            break;
        }
        best.consider(&Moves::along(line, &lines, limits), near);
    }
    scene.meter.spend((1 + line_count) * (PRICING_WORK + CONTACT_WORK * near.contacts().len()));
    Sample { position: scene.shifted(item, start, best.shift), loss: best.loss }
}

/// The contacts that the shortest moves make or break, and how many they are.
fn nearest_lines(contacts: &[Contact]) -> ([Contact; LINES], usize) {
    let mut lines = [Contact::default(); LINES];
    let count = contacts.len().min(LINES);
    lines[..count].copy_from_slice(&contacts[..count]);
    for contact in &contacts[count..] {
        let mut furthest = 0;
        for index in 1..LINES {
            if lines[index].depth.abs() > lines[furthest].depth.abs() {
                furthest = index;
            }
        }
        if contact.depth.abs() < lines[furthest].depth.abs() {
            lines[furthest] = *contact;
        }
    }
    (lines, count)
}

/// Several moves, side by side for vector instructions.
struct Moves {
    x: [f32; MOVES],
    y: [f32; MOVES],
}

impl Moves {
    /// No move, and those into the corners of `limits`.
    fn to_limits(Bounds32 { min_x, min_y, max_x, max_y }: Bounds32) -> Self {
        Self {
            x: [0.0, min_x, min_x, max_x, max_x, 0.0, 0.0, 0.0],
            y: [0.0, min_y, max_y, min_y, max_y, 0.0, 0.0, 0.0],
        }
    }

    /// Those that just part `line`: the shortest, those that also just part one of `others`, and the two longest.
    #[inline(always)]
    fn along(line: &Contact, others: &[Contact; LINES], limits: Bounds32) -> Self {
        let foot = line.direction * line.way_out();
        let heading = Point32 { x: -line.direction.y, y: line.direction.x };
        let crossing = |other: &Contact| {
            let rate = other.direction.dot(heading);
            if rate == 0.0 { 0.0 } else { (other.way_out() - other.direction.dot(foot)) / rate }
        };
        let [first, last] = stretch_within(limits, foot, heading);
        let distances: [f32; MOVES] = from_fn(|index| match index {
            0..LINES => lesser(greater(crossing(&others[index]), first), last),
            LINES => first,
            _ => last,
        });
        // The line may miss the limits altogether.
        Self {
            x: distances.map(|distance| lesser(greater(foot.x + heading.x * distance, limits.min_x), limits.max_x)),
            y: distances.map(|distance| lesser(greater(foot.y + heading.y * distance, limits.min_y), limits.max_y)),
        }
    }
}

/// How far from `origin` a line enters and leaves `limits`.
#[inline(always)]
fn stretch_within(limits: Bounds32, origin: Point32, heading: Point32) -> [f32; 2] {
    let on_axis = |low: f32, high: f32, rate: f32| {
        if rate == 0.0 {
            [f32::MIN, f32::MAX]
        } else {
            [lesser(low / rate, high / rate), greater(low / rate, high / rate)]
        }
    };
    let limits = limits.relative_to(origin);
    let [first_x, last_x] = on_axis(limits.min_x, limits.max_x, heading.x);
    let [first_y, last_y] = on_axis(limits.min_y, limits.max_y, heading.y);
    [greater(first_x, first_y), lesser(last_x, last_y)]
}

/// The best move so far.
struct Choice {
    shift: Point32,
    loss: f32,
}

impl Choice {
    /// A tie keeps the earlier move.
    #[inline(always)]
    fn consider(&mut self, moves: &Moves, near: &Surroundings) {
        let losses = near.losses(&moves.x, &moves.y);
        for (index, loss) in losses.into_iter().enumerate() {
            if loss < self.loss {
                *self = Self { shift: Point32 { x: moves.x[index], y: moves.y[index] }, loss };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, Shape};
    use crate::layout::nest::testing::{Fixture, at};
    use crate::layout::tests::{polygon, random_shape, rectangle};

    #[test]
    fn an_item_leaves_two_slanted_sides_in_one_move() {
        let funnel = polygon(&[[0, 0], [60, 0], [60, 10], [20, 30], [60, 50], [60, 60], [0, 60]]);
        let shapes = [funnel, rectangle(10, 10)];
        let fixture = Fixture::new(&shapes, 60.0, 0.0);
        let mut scene = fixture.scene(&[[0.0, 0.0], [27.0, 24.5]], 100.0);
        let start = scene.lift(1);
        let snapped = snap(&scene, 1, start, 3.1, &[1.0; 2], &mut Surroundings::default());
        assert!(snapped.loss == 0.0 && scene.is_free(1, snapped.position));
        assert!(snapped.position.at.distance(Point::new(30.0, 25.0)) < 0.15, "{}", snapped.position.at);
    }

    #[test]
    fn the_true_loss_is_at_most_the_price_and_that_at_most_the_loss_before() {
        let mut random = fastrand::Rng::with_seed(5);
        let shapes: Vec<Shape> = (0..8).map(|_| random_shape(&mut random, 40.0)).collect();
        let fixture = Fixture::new(&shapes, 150.0, 2.0);
        let mut gains = 0;
        for _ in 0..300 {
            let corners: Vec<[f64; 2]> = (0..8).map(|_| [random.f64() * 200.0, random.f64() * 70.0]).collect();
            let mut scene = fixture.scene(&corners, 300.0);
            scene.lift(0);
            let start = at(corners[0][0], corners[0][1]);
            let loss_at = |position| scene.overlaps(0, position).map(|overlap| overlap.loss).sum::<f32>();
            let snapped = snap(&scene, 0, start, 6.0, &[1.0; 8], &mut Surroundings::default());
            assert!(loss_at(snapped.position) <= 1.001 * snapped.loss, "{}", start.at);
            assert!(snapped.loss <= 1.001 * loss_at(start), "{}", start.at);
            gains += usize::from(snapped.loss < 0.9 * loss_at(start));
        }
        assert!(gains > 100, "{gains}");
    }
}
