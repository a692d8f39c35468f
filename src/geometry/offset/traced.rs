//! The true offset, with arcs, by cavalier_contours.

use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline};

use super::tidy::{NOISE, blunted, noise_for, thinned, without_flat_corners};
use crate::geometry::{Contour, Point, Vertex};

/// Points nearer than this many millimetres are one point to the offset. Less would keep the noise of files as corners.
const EPSILON: f64 = 1e-5;
/// For a small offset, the epsilon is at most this share of it.
const EPSILON_SHARE: f64 = 1e-3;
/// A stretch of the offset may come this many epsilons too near to the ring and still be kept.
const DISTANCE_EPSILONS: f64 = 10.0;
/// The crate cannot tell which way a ring turns at a cusp. If need be, cusps end where they are so many epsilons wide.
const BLUNT_EPSILONS: f64 = 20.0;

/// A slight change to the question, in epsilons.
struct Attempt {
    /// How much less the distance is.
    nearer: f64,
    /// How near points are one.
    epsilon: f64,
}

/// The crate may break a ring where the distance just closes a slot, or where the ring all but touches itself. These are
/// tried in turn.
const ATTEMPTS: [Attempt; 5] = [
    Attempt { nearer: 0.0, epsilon: 1.0 },
    Attempt { nearer: 10.0, epsilon: 1.0 },
    Attempt { nearer: 37.0, epsilon: 1.0 },
    Attempt { nearer: 0.0, epsilon: 10.0 },
    Attempt { nearer: 0.0, epsilon: 100.0 },
];

impl Contour {
    /// The rings at `distance`, more than 0, to the right of this one: away from a shape's material.
    ///
    /// Arcs stay arcs, and corners are rounded. Each ring has the material on its left. A hole gives no ring where it is
    /// too small and several where it has a waist; an outline gives clockwise rings too where a bay closes at its mouth.
    pub(crate) fn offset(&self, distance: f64) -> Vec<Self> {
        let epsilon = EPSILON.min(distance * EPSILON_SHARE);
        let is_outline = self.signed_area() > 0.0;
        if let Some(circle) = self.as_circle(epsilon) {
            let radius = circle.radius + if is_outline { distance } else { -distance };
            let survives = radius > epsilon;
            return if survives { vec![Self::circle(circle.center, radius).wound(is_outline)] } else { Vec::new() };
        }
        let must_survive = self.must_survive(distance);
        let is_plausible =
            |rings: &Vec<Self>| !must_survive || rings.iter().any(|ring| (ring.signed_area() > 0.0) == is_outline);
        let first_plausible = |ring: &Self| {
            let attempt = |it: &Attempt| trace(ring, distance - it.nearer * epsilon, it.epsilon * epsilon);
            ATTEMPTS.iter().filter_map(attempt).find(is_plausible)
        };
        let ring = thinned(self, noise_for(distance));
        let rings = first_plausible(&ring).or_else(|| first_plausible(&blunted(&ring, BLUNT_EPSILONS * epsilon)));
        rings.unwrap_or_else(|| {
            log::debug!("no offset by {distance} mm could be traced for the ring at {}", self.bounds().center());
            Vec::new()
        })
    }

    /// Whether the offset is sure to leave a ring: a hole holds a circle whose radius is its area over its length.
    pub(crate) fn must_survive(&self, distance: f64) -> bool {
        let area = self.signed_area();
        area > 0.0 || -area > distance * self.length()
    }
}

/// `None` if a ring came out broken.
fn trace(ring: &Contour, distance: f64, epsilon: f64) -> Option<Vec<Contour>> {
    // The crate's tolerances are absolute, so it works near the origin.
    let origin = ring.bounds().center();
    let options = PlineOffsetOptions {
        pos_equal_eps: epsilon,
        offset_dist_eps: DISTANCE_EPSILONS * epsilon,
        ..Default::default()
    };
    let mut offsets = to_polyline(ring, origin, epsilon).parallel_offset_opt(-distance, &options);
    if offsets.iter().any(|offset| !offset.is_closed() && offset.path_length() > NOISE) {
        return None;
    }
    offsets.retain(|offset| offset.is_closed() && offset.area().abs() > epsilon * offset.path_length());
    Some(offsets.iter().map(|offset| without_flat_corners(&from_polyline(offset, origin), distance)).collect())
}

fn to_polyline(ring: &Contour, origin: Point, epsilon: f64) -> Polyline {
    let mut polyline = Polyline::new_closed();
    for segment in ring.segments().filter(|segment| segment.chord().length() > epsilon) {
        // The crate takes no arc of more than half a turn, and misplaces one that is all but straight.
        let stops: &[f64] = if segment.bulge.abs() > 1.0 { &[0.0, 0.5, 1.0] } else { &[0.0, 1.0] };
        let is_straight = segment.bulge.abs() * segment.chord().length() < epsilon;
        for pair in stops.windows(2) {
            let part = segment.between(pair[0], pair[1]);
            let from = part.from - origin;
            polyline.add(from.x, from.y, if is_straight { 0.0 } else { part.bulge });
        }
    }
    polyline
}

fn from_polyline(polyline: &Polyline, origin: Point) -> Contour {
    Contour::new(polyline.iter_vertexes().map(|at| Vertex::new(Point::new(at.x, at.y) + origin, at.bulge)))
}
