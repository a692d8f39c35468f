//! What must be measured to draw a shape: its straight edges, its round corners and holes, and points on its curves.

use super::running::Stations;
use crate::geometry::{Contour, Point, Segment, Shape};

/// A turn of more radians than this is a corner; a smaller one may be a step in a flattened curve. It is 20 degrees.
const CORNER: f64 = 0.35;

/// A straight segment of this share of its ring's size is an edge even without corners at its ends.
const LONG_SHARE: f64 = 0.2;

/// A curve of fewer millimetres is no more than a blunt corner, as a kerf leaves.
const BLUNT: f64 = 2.0;

/// A curve gets a point for so many radians that it turns, and for this share of its piece's size that it runs.
/// Closer points give a truer curve, and take longer to mark.
const TURN_BETWEEN_POINTS: f64 = 0.3;
const SHARE_BETWEEN_POINTS: f64 = 0.25;

/// An arc of up to this radius in millimetres is struck with a compass, and needs no points.
const COMPASS: f64 = 150.0;

/// Arcs whose radii differ by fewer millimetres are the same to a pencil.
const SAME_RADIUS: f64 = 0.05;

/// A radius or diameter, with the place on the arc that it points at.
pub struct Callout {
    pub at: Point,
    /// The unit direction from the centre to that place.
    pub outward: Point,
    pub length: f64,
    pub is_diameter: bool,
}

#[derive(Default)]
pub struct Features {
    pub stations: Stations,
    pub callouts: Vec<Callout>,
    /// The centres of round holes.
    pub centers: Vec<Point>,
    /// To spring a batten through, in order along each curve.
    pub points: Vec<Point>,
}

impl Features {
    pub fn of(shape: &Shape) -> Self {
        let mut features = Self::default();
        features.stations.add_box(shape.bounds());
        for ring in shape.contours() {
            features.add_ring(ring, shape.bounds().size().length());
        }
        features
    }

    fn add_ring(&mut self, ring: &Contour, piece_size: f64) {
        if let Some(circle) = ring.as_circle(SAME_RADIUS) {
            let outward = Point::at_angle(45.0);
            let at = circle.center + outward * circle.radius;
            self.stations.add_point(circle.center);
            self.centers.push(circle.center);
            return self.callouts.push(Callout { at, outward, length: 2.0 * circle.radius, is_diameter: true });
        }
        let first_callout = self.callouts.len();
        let stretches = stretches(ring);
        for (index, stretch) in stretches.iter().enumerate() {
            if stretch.is_edge {
                self.stations.add_line(stretch.segments[0]);
                continue;
            }
            let before = &stretches[(index + stretches.len() - 1) % stretches.len()];
            let after = &stretches[(index + 1) % stretches.len()];
            let length: f64 = stretch.segments.iter().map(Segment::length).sum();
            if length < BLUNT && before.is_edge && after.is_edge {
                continue;
            }
            self.add_radius(&stretch.segments, first_callout);
            if !stretch.is_fillet(before, after) {
                self.add_curve(&stretch.segments, piece_size);
            }
        }
    }

    /// Names the radius of a curve that is one arc, unless it has been named for this ring.
    fn add_radius(&mut self, curve: &[Segment], first_callout: usize) {
        let [arc] = curve else { return };
        let Some(circle) = arc.circle() else { return };
        if self.callouts[first_callout..].iter().all(|other| (other.length - circle.radius).abs() > SAME_RADIUS) {
            let at = arc.point_at(0.5);
            let outward = (at - circle.center).unit();
            self.callouts.push(Callout { at, outward, length: circle.radius, is_diameter: false });
        }
    }

    /// Its ends, and points between them that lie the closer the more it bends.
    fn add_curve(&mut self, curve: &[Segment], piece_size: f64) {
        self.stations.add_point(curve[0].from);
        self.stations.add_point(curve[curve.len() - 1].to);
        if let [arc] = curve
            && arc.circle().is_some_and(|circle| circle.radius <= COMPASS)
        {
            return;
        }
        let weight = |(index, segment): (usize, &Segment)| {
            let kink = curve.get(index + 1).map_or(0.0, |next| turn(*segment, *next));
            let bend = (segment.sweep_radians().abs() + kink) / TURN_BETWEEN_POINTS;
            bend + segment.length() / (SHARE_BETWEEN_POINTS * piece_size)
        };
        let weights: Vec<f64> = curve.iter().enumerate().map(weight).collect();
        let total: f64 = weights.iter().sum();
        let step = total / total.ceil().max(2.0);
        let mut next = step;
        let mut passed = 0.0;
        for (segment, weight) in curve.iter().zip(weights) {
            while next < passed + weight && next < total - step / 2.0 {
                self.points.push(segment.point_at((next - passed) / weight));
                next += step;
            }
            passed += weight;
        }
    }
}

/// One straight edge, or a curve from corner to corner.
struct Stretch {
    segments: Vec<Segment>,
    is_edge: bool,
}

impl Stretch {
    /// Whether it is an arc that rounds off the corner of two square edges, so that its radius says all.
    fn is_fillet(&self, before: &Self, after: &Self) -> bool {
        let [arc] = self.segments[..] else { return false };
        let is_square = |other: &Self| other.is_edge && Stations::is_square(other.segments[0]);
        let is_quarter = (arc.sweep_radians().abs() - std::f64::consts::FRAC_PI_2).abs() < CORNER;
        let is_smooth = turn(before.segments[0], arc).max(turn(arc, after.segments[0])) < CORNER;
        is_square(before) && is_square(after) && is_quarter && is_smooth
    }
}

fn stretches(ring: &Contour) -> Vec<Stretch> {
    // A kerf rounds every outer corner, and each step of a flattened curve.
    let is_speck = |segment: &Segment| segment.circle().is_some_and(|circle| circle.radius < BLUNT / 2.0);
    let segments: Vec<Segment> = ring.segments().filter(|segment| !is_speck(segment)).collect();
    let count = segments.len();
    let size = ring.bounds().size().length();
    let before = |index: usize| segments[(index + count - 1) % count];
    let starts_at_corner = |index: usize| turn(before(index), segments[index % count]) > CORNER;
    let is_edge = |index: usize| {
        let segment = segments[index];
        let has_start = starts_at_corner(index) || before(index).is_arc();
        let has_end = starts_at_corner(index + 1) || segments[(index + 1) % count].is_arc();
        !segment.is_arc() && ((has_start && has_end) || segment.length() >= LONG_SHARE * size)
    };
    let edges: Vec<bool> = (0..count).map(is_edge).collect();
    let is_start = |index: usize| edges[index] || edges[(index + count - 1) % count] || starts_at_corner(index);
    let first = (0..count).find(|index| is_start(*index)).unwrap_or(0);
    let mut stretches: Vec<Stretch> = Vec::new();
    for index in (first..count).chain(0..first) {
        match stretches.last_mut().filter(|_| !is_start(index)) {
            Some(curve) => curve.segments.push(segments[index]),
            None => stretches.push(Stretch { segments: vec![segments[index]], is_edge: edges[index] }),
        }
    }
    stretches
}

/// The angle in radians, without its sign, where one segment meets the next.
fn turn(first: Segment, second: Segment) -> f64 {
    let arriving = first.tangent_at(1.0);
    let leaving = second.tangent_at(0.0);
    arriving.cross(leaving).atan2(arriving.dot(leaving)).abs()
}
