//! The mirrors and half turns that take an outline to itself, and the motions that take one shape to another.
//!
//! Both are found by trying a few likely maps on samples of the boundary, so they hold within a tolerance and prove
//! nothing. Whatever is built with them has to be checked on the true shape.

use super::{Contour, Point, RingIndex, Segment, Shape, Transform};

/// A map is tried on about this many segments. More tell near twins apart more surely.
const SAMPLES: usize = 200;
/// An arc is weighed in stretches of at most this many radians, which finds its middle within 1e-6 of its radius.
const LONGEST_SWEEP: f64 = 0.2;
/// The two places of Gauss-Legendre quadrature on a stretch, as fractions. They are exact on a line.
const GAUSS_PLACES: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];
/// Mirrors whose angle has a smaller sine are the same one.
const SAME_MIRROR: f64 = 0.02;
/// The most corners of one shape onto which the furthest corner of another is turned.
const MOST_TURNS: usize = 12;

/// A mirror or a half turn, with a line that parts the two halves that it swaps.
#[derive(Clone, Copy, Debug)]
pub struct Symmetry {
    pub map: Transform,
    pub origin: Point,
    /// The direction of the line, of length 1.
    pub along: Point,
    /// How far the image of the outline may lie from it.
    pub tolerance: f64,
}

impl Symmetry {
    /// Those of `outline`, the mirrors first. `axis` is its main axis in degrees.
    pub fn all_of(outline: &Contour, axis: f64, tolerance: f64) -> Vec<Self> {
        let boundary = RingIndex::new([outline]);
        let holds = |symmetry: &Self| lands_on(outline.segments(), outline.len(), &symmetry.map, &boundary, tolerance);
        let Moments { centroid, principal } = Moments::of(outline);
        // A mirror is a principal axis. Where those are undecided, as in a star, it passes a furthest corner.
        let to_corner = (furthest_corner(outline, centroid) - centroid).angle();
        let angles = [axis + 90.0, axis, axis + 45.0, axis - 45.0, principal, principal + 90.0, to_corner];

        let mut found: Vec<Self> = Vec::new();
        for along in angles.map(Point::at_angle) {
            let origin = box_center(outline, along);
            let mirror = Self { map: about(origin, reflection(along), origin), origin, along, tolerance };
            if found.iter().all(|known| known.along.cross(along).abs() > SAME_MIRROR) && holds(&mirror) {
                found.push(mirror);
            }
        }
        let along = Point::at_angle(axis + 90.0);
        let origin = box_center(outline, along);
        let half_turn = Self { map: about(origin, Transform::rotation(180.0), origin), origin, along, tolerance };
        found.extend(Some(half_turn).filter(holds));
        found
    }

    pub fn is_mirror(&self) -> bool {
        self.map.determinant() < 0.0
    }

    /// How far `point` lies to the left of the line.
    pub fn offset_of(&self, point: Point) -> f64 {
        self.along.cross(point - self.origin)
    }

    /// The stretches of straight `cuts` to the left of the line, or to its right, together with their images.
    ///
    /// An image overshoots by the tolerance, so that it meets a boundary that is not quite symmetric.
    pub fn completed(&self, cuts: &[Segment], keeps_left: bool) -> Vec<Segment> {
        let height = |point: Point| if keeps_left { self.offset_of(point) } else { -self.offset_of(point) };
        let mut completed = Vec::new();
        for &cut in cuts {
            let outward = if height(cut.from) <= height(cut.to) { cut } else { cut.reversed() };
            let low = height(outward.from);
            let high = height(outward.to);
            if high <= self.tolerance {
                completed.extend((low >= -self.tolerance).then_some(cut));
                continue;
            }
            let kept = if low < 0.0 { outward.between(low / (low - high), 1.0) } else { outward };
            let image = Segment::line(self.map.point(kept.from), self.map.point(kept.to));
            // A cut that runs straight on into its image stays one cut, with no junction in the middle.
            let through = Segment::line(image.to, kept.to);
            let meets_image = kept.from.distance(image.from) <= self.tolerance;
            if meets_image && through.distance(kept.from) <= self.tolerance {
                completed.push(lengthened(through, self.tolerance));
            } else {
                completed.extend([kept, lengthened(image, self.tolerance)]);
            }
        }
        completed
    }
}

/// A straight `line`, longer by `amount` at each end.
pub fn lengthened(line: Segment, amount: f64) -> Segment {
    let step = line.chord().unit() * amount;
    Segment::line(line.from - step, line.to + step)
}

/// The rigid motions, mirrored or not, that take `from` to within `tolerance` of `to`. A plain shift comes first, and
/// then the quarter turns.
pub fn congruences<'a>(from: &'a Shape, to: &'a Shape, tolerance: f64) -> impl Iterator<Item = Transform> + 'a {
    let start = Moments::of(&from.outer).centroid;
    let end = Moments::of(&to.outer).centroid;
    let mut turns = Vec::new();
    for quarter in [0.0, 90.0, 180.0, 270.0] {
        turns.extend([
            Transform::rotation(quarter),
            reflection(Point::new(0.0, 1.0)).then(Transform::rotation(quarter)),
        ]);
    }
    let arm = furthest_corner(&from.outer, start) - start;
    let arms = to.outer.vertices.iter().map(|vertex| vertex.point - end);
    for other in arms.filter(|other| (other.length() - arm.length()).abs() <= tolerance).take(MOST_TURNS) {
        let turn = Transform::rotation(other.angle() - arm.angle());
        turns.extend([turn, reflection(arm.unit()).then(turn)]);
    }
    let boundary = RingIndex::of(to);
    let count = from.contours().map(Contour::len).sum();
    let motions = turns.into_iter().map(move |turn| about(start, turn, end));
    motions.filter(move |motion| lands_on(from.segments(), count, motion, &boundary, tolerance))
}

/// Whether `map` takes samples of `count` segments onto `boundary`.
fn lands_on(
    segments: impl Iterator<Item = Segment>,
    count: usize,
    map: &Transform,
    boundary: &RingIndex,
    tolerance: f64,
) -> bool {
    let sampled = segments.step_by(count / SAMPLES + 1);
    let mut points = sampled.flat_map(|segment| [0.0, 0.3, 0.5].map(|fraction| segment.point_at(fraction)));
    points.all(|point| boundary.is_within(map.point(point), tolerance))
}

/// Turns or mirrors by `linear` about `from`, and moves that point to `to`.
fn about(from: Point, linear: Transform, to: Point) -> Transform {
    Transform::translation(-from).then(linear).then(Transform::translation(to))
}

/// In the line through the origin along the unit vector `along`.
fn reflection(along: Point) -> Transform {
    let x_axis = Point::new(along.x * along.x - along.y * along.y, 2.0 * along.x * along.y);
    Transform { x_axis, y_axis: -x_axis.left(), ..Transform::IDENTITY }
}

/// The middle of the box round `outline` that has a side along the unit vector `along`.
pub fn box_center(outline: &Contour, along: Point) -> Point {
    along * outline.span(along).middle() + along.left() * outline.span(along.left()).middle()
}

fn furthest_corner(outline: &Contour, center: Point) -> Point {
    let corners = outline.vertices.iter().map(|vertex| vertex.point);
    corners.max_by(|a, b| a.distance(center).total_cmp(&b.distance(center))).unwrap_or(center)
}

/// A point that stands for a stretch of wire as long as its `weight`.
struct Mass {
    point: Point,
    weight: f64,
}

fn masses_along(segment: Segment) -> impl Iterator<Item = Mass> {
    let stretches = (segment.sweep_radians().abs() / LONGEST_SWEEP).ceil().max(1.0);
    let weight = segment.length() / stretches / 2.0;
    let in_stretch = move |number: usize| GAUSS_PLACES.map(|place| (number as f64 + place) / stretches);
    (0..stretches as usize).flat_map(in_stretch).map(move |fraction| Mass { point: segment.point_at(fraction), weight })
}

/// Of an outline as a wire of even weight.
struct Moments {
    centroid: Point,
    /// The direction of an axis of inertia, in degrees.
    principal: f64,
}

impl Moments {
    fn of(outline: &Contour) -> Self {
        let masses: Vec<Mass> = outline.segments().flat_map(masses_along).collect();
        let length: f64 = masses.iter().map(|mass| mass.weight).sum();
        let centroid = masses.iter().fold(Point::default(), |sum, mass| sum + mass.point * (mass.weight / length));

        // As complex numbers, squares double each angle, so that opposite directions add up.
        let square = |arm: Point| Point::new(arm.x * arm.x - arm.y * arm.y, 2.0 * arm.x * arm.y);
        let doubled =
            masses.iter().fold(Point::default(), |sum, mass| sum + square(mass.point - centroid) * mass.weight);
        Self { centroid, principal: doubled.angle() / 2.0 }
    }
}
