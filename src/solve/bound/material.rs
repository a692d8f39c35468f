//! The part on a fine lattice, and polylines that hug its boundary from inside or outside.
//!
//! Every point of a proof lies on the lattice, where cross products are exact. So the search and the checker agree on
//! which side of a line a point lies, although only the checker pays for exact predicates.

use super::capacity::Capacity;
use crate::geometry::simplify::{Leeway, guarded_pass};
use crate::geometry::{Bounds, Contour, Point, RingIndex, Segment, Shape, Span};
use crate::work::Meter;

/// Lattice steps along the part's diagonal, at most. A product of two such coordinates fits the 53 bits of an `f64`.
const LATTICE_STEPS: f64 = (1 << 25) as f64;
/// Far from the origin the pitch is at least this share of the coordinates, so that lattice points can be stored.
const LEAST_RELATIVE_PITCH: f64 = 4.0 * f64::EPSILON;

/// Hugging polylines start this share of the width off the boundary. Nearer ties than that are not decided.
const STANDOFF_SHARE: f64 = 4e-6;
/// The standoff is at least so many pitches, so that snapping leaves a point on its side of the boundary.
const LEAST_STANDOFF_PITCHES: f64 = 16.0;
/// It is also at least so many slacks, so that what is clear here is clear for the checker, which asks for one.
const LEAST_STANDOFF_SLACKS: f64 = 32.0;
/// Points and lines must stay this share of the standoff clear of the boundary.
const CLEARANCE_SHARE: f64 = 1.0 / 8.0;
/// Meetings with the boundary that are within this share of that clearance are one.
const VERTEX_SHARE: f64 = 1e-3;
/// How many standoffs a sharp corner's offset may move it.
const LONGEST_MITRE: f64 = 200.0;

/// The work of one question to the boundary's index, of each segment that it offers, and of intersecting with one.
const QUERY_WORK: usize = 500;
const SEGMENT_WORK: usize = 12;
const INTERSECTION_WORK: usize = 120;

/// A side of the boundary.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Inside,
    Outside,
}

/// A part's material. All points that it takes and gives are measured from a lattice point in the middle of the part.
pub struct Material<'a> {
    pub shape: &'a Shape,
    /// How far off the boundary a hugging polyline starts.
    pub standoff: f64,
    boundary: RingIndex<'a>,
    origin: Point,
    /// The lattice's step: a power of two, so that scaling by it is exact.
    pitch: f64,
    work: &'a Meter,
}

impl<'a> Material<'a> {
    pub fn new(shape: &'a Shape, capacity: &Capacity, work: &'a Meter) -> Self {
        let center = shape.bounds().center();
        let least_pitch = (capacity.diagonal / LATTICE_STEPS).max(LEAST_RELATIVE_PITCH * center.length());
        let pitch = 2_f64.powi(least_pitch.log2().ceil() as i32);
        let least_standoff = (LEAST_STANDOFF_PITCHES * pitch).max(LEAST_STANDOFF_SLACKS * capacity.slack.fit);
        let standoff = (STANDOFF_SHARE * capacity.width()).max(least_standoff);
        Self { shape, standoff, boundary: RingIndex::of(shape), origin: snapped(center, pitch), pitch, work }
    }

    /// The nearest lattice point.
    pub fn snapped(&self, point: Point) -> Point {
        snapped(point, self.pitch)
    }

    /// The same point in the drawing's coordinates.
    pub fn in_drawing(&self, point: Point) -> Point {
        point + self.origin
    }

    /// The point of the drawing, measured as all others here are.
    pub fn local(&self, point: Point) -> Point {
        point - self.origin
    }

    pub fn bounds(&self) -> Bounds {
        let bounds = self.shape.bounds();
        Bounds { min: bounds.min - self.origin, max: bounds.max - self.origin }
    }

    /// Whether `point` is in the material and clear of its boundary.
    pub fn contains(&self, point: Point) -> bool {
        let point = self.in_drawing(point);
        let ray = Bounds::EMPTY.with(point).with(Point::new(f64::MAX, point.y));
        let crossings = self.edges_near(ray).filter(|edge| edge.flips_inside(point)).count();
        crossings % 2 == 1 && !self.boundary.is_within(point, self.clearance())
    }

    /// Whether the line between two different points stays clear of the boundary.
    pub fn is_clear(&self, from: Point, to: Point) -> bool {
        let line = Segment::line(self.in_drawing(from), self.in_drawing(to));
        let clearance = self.clearance();
        let around = line.bounds().grown(clearance);
        let mut edges = self.edges_near(around).filter(|edge| edge.bounds().meets(around));

        // A slanted line's box holds many edges that lie wholly to one side of it, which is cheaper to see.
        let across = line.chord().unit().left();
        let level = line.from.dot(across);
        let is_beside = |edge: &Segment| {
            let span = edge.span(across);
            span.low > level + clearance || span.high < level - clearance
        };
        let misses = |edge: &Segment| {
            self.work.spend(INTERSECTION_WORK);
            line.intersections(edge, clearance).is_empty()
        };
        from != to && edges.all(|edge| is_beside(&edge) || misses(&edge))
    }

    /// Whether the line from a point outside the material enters it once, and stays there.
    pub fn enters_for_good(&self, from: Point, to: Point) -> bool {
        let line = Segment::line(self.in_drawing(from), self.in_drawing(to));
        let clearance = self.clearance();
        let meetings =
            self.edges_near(line.bounds().grown(clearance)).flat_map(|edge| line.intersections(&edge, clearance));
        let span = meetings.fold(Span::EMPTY, |span, meeting| span.with(meeting.distance(line.from)));
        // Two edges meet it at one place where it enters through a vertex.
        span.size() < clearance * VERTEX_SHARE && self.contains(to)
    }

    /// A ring just off `contour`, within about `tolerance` of it, that has the boundary on its left.
    ///
    /// Where the part leaves no room the ring may touch or cross the boundary; see [`Self::clear_runs`].
    pub fn hug(&self, contour: &Contour, side: Side, tolerance: f64) -> Vec<Point> {
        let contour = match side {
            Side::Outside => contour.clone(),
            Side::Inside => contour.reversed(),
        };
        let mut corners = flattened_on_right(&contour, tolerance);
        // A shorter edge would be turned round by the offset.
        corners.dedup_by(|next, kept| next.distance(*kept) < self.standoff);
        let offset_corner = |index: usize| {
            let [before, corner, after] = with_neighbours(&corners, index);
            let mitre = right_mitre(before, corner, after);
            let distance = mitre.length().min(LONGEST_MITRE) * self.standoff;
            self.snapped(corner - self.origin + mitre.unit() * distance)
        };
        (0..corners.len()).map(offset_corner).collect()
    }

    /// Drops corners of a hugging ring by moving it away from the boundary: across right turns by up to `notch` at a
    /// time, and around left turns by up to `bulge`.
    pub fn simplify(&self, ring: &mut Vec<Point>, notch: f64, bulge: f64) {
        let leeway = Leeway { notch, bulge, epsilon: self.standoff / 2.0 };
        while !self.work.should_stop() {
            let count_before = ring.len();
            *ring = guarded_pass(ring, leeway, |point| self.snapped(point), |from, to| self.is_clear(from, to));
            if ring.len() == count_before {
                return;
            }
        }
    }

    /// The stretches of a ring that lie wholly on this side of the boundary. A whole ring repeats its first point.
    pub fn clear_runs(&self, ring: &[Point], side: Side) -> Vec<Vec<Point>> {
        let edges: Vec<Edge> = edges(ring).collect();
        let is_clear: Vec<bool> = edges.iter().map(|&[from, to]| self.is_clear(from, to)).collect();
        // Starting at a blocked edge keeps a run whole that passes the ring's first point.
        let start = is_clear.iter().position(|is_clear| !is_clear).unwrap_or(0);
        let mut runs: Vec<Vec<Point>> = Vec::new();
        for index in (start..ring.len()).chain(0..start).filter(|&index| is_clear[index]) {
            let [from, to] = edges[index];
            match runs.last_mut() {
                Some(run) if run.last() == Some(&from) => run.push(to),
                _ => runs.push(vec![from, to]),
            }
        }
        // A clear run never changes sides, so one point speaks for all of it.
        runs.retain(|run| self.contains(run[0]) == (side == Side::Inside));
        runs
    }

    fn clearance(&self) -> f64 {
        CLEARANCE_SHARE * self.standoff
    }

    /// The boundary's segments in `bounds` and some beside it, in the drawing's coordinates. Each is paid as it is taken.
    fn edges_near(&self, bounds: Bounds) -> impl Iterator<Item = Segment> {
        self.work.spend(QUERY_WORK);
        let edges = self.boundary.numbered_near(bounds).map(|(_, edge)| edge);
        edges.inspect(|_| self.work.spend(SEGMENT_WORK))
    }
}

/// The two ends of a straight line.
pub type Edge = [Point; 2];

/// The sides of a closed ring.
pub fn edges(ring: &[Point]) -> impl Iterator<Item = Edge> {
    let following = ring.iter().cycle().skip(1);
    ring.iter().zip(following).map(|(&from, &to)| [from, to])
}

/// A corner of a closed ring, between the one before it and the one after.
pub fn with_neighbours(ring: &[Point], index: usize) -> [Point; 3] {
    let count = ring.len();
    [ring[(index + count - 1) % count], ring[index], ring[(index + 1) % count]]
}

fn snapped(point: Point, pitch: f64) -> Point {
    Point::new((point.x / pitch).round(), (point.y / pitch).round()) * pitch
}

/// A polygon within `tolerance` of the contour that never passes to its left.
fn flattened_on_right(contour: &Contour, tolerance: f64) -> Vec<Point> {
    let mut corners = Vec::new();
    for segment in contour.segments() {
        if segment.bulge <= 0.0 {
            corners.extend(segment.flattened(tolerance));
            continue;
        }
        // The chords of an arc that turns left lie on its left, so its tangents are followed instead.
        corners.push(segment.from);
        let count = segment.chord_count(tolerance);
        for index in 0..count {
            let arc = segment.between(index as f64 / count as f64, (index + 1) as f64 / count as f64);
            corners.push(meeting_of_tangents(&arc));
        }
    }
    corners
}

/// Where the tangents at the two ends of an arc meet.
fn meeting_of_tangents(arc: &Segment) -> Point {
    let height_over_chord = (arc.sweep_radians() / 2.0).tan() / 2.0;
    arc.from.lerp(arc.to, 0.5) - arc.chord().left() * height_over_chord
}

/// How a corner moves when both its edges move to the right by 1.
fn right_mitre(before: Point, corner: Point, after: Point) -> Point {
    let first_normal = -(corner - before).unit().left();
    let second_normal = -(after - corner).unit().left();
    (first_normal + second_normal) / (1.0 + first_normal.dot(second_normal)).max(f64::EPSILON)
}
