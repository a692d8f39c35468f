//! Keep-out zones.

use geo::BooleanOps;

use crate::geometry::{Bounds, Contour, Point, Segment, Shape, Vertex};

/// Seams count as within 45 degrees of each other by this much more, so that the validator is sure to agree.
const ANGLE_MARGIN: f64 = 1e-6;

/// Whether two seams run within 45 degrees of each other.
pub fn run_alike(first: &Segment, second: &Segment) -> bool {
    let ahead = first.chord().dot(second.chord()).abs();
    first.chord().cross(second.chord()).abs() <= ahead * (1.0 + ANGLE_MARGIN)
}

/// A keep-out zone. Seams may touch it or run along its edge.
#[derive(Clone, Debug)]
pub struct Zone {
    pub contour: Contour,
    pub bounds: Bounds,
    /// If the zone surrounds a seam of the neighbouring ply, that seam. Only seams that run like it must keep out.
    pub ply_seam: Option<Segment>,
    /// A seam that goes no deeper than this only touches.
    epsilon: f64,
}

impl Zone {
    pub fn new(contour: &Contour, epsilon: f64) -> Self {
        Self { contour: contour.clone(), bounds: contour.bounds(), ply_seam: None, epsilon }
    }

    /// All that lies within `radius` of a seam of the neighbouring ply.
    pub fn around_ply_seam(seam: Segment, radius: f64, epsilon: f64) -> Self {
        let aside = seam.chord().unit().left() * radius;
        let contour = Contour::new([
            Vertex::new(seam.from - aside, 0.0),
            Vertex::new(seam.to - aside, 1.0),
            Vertex::new(seam.to + aside, 0.0),
            Vertex::new(seam.from + aside, 1.0),
        ]);
        Self { ply_seam: Some(seam), ..Self::new(&contour, epsilon) }
    }

    pub fn is_entered_by(&self, seam: &Segment) -> bool {
        self.entry_of(seam).is_some()
    }

    /// A point of `seam` that is inside the zone.
    pub fn entry_of(&self, seam: &Segment) -> Option<Point> {
        if !self.bounds.meets(seam.bounds()) || self.ply_seam.is_some_and(|other| !run_alike(&other, seam)) {
            return None;
        }
        // Most edges of a zone lie well to one side of a straight seam, which is far cheaper to see than a crossing.
        let across = seam.chord().unit().left();
        let may_meet = |edge: &Segment| {
            let [from, to] = [edge.from, edge.to].map(|end| across.dot(end - seam.from));
            let is_aside = from.min(to) > 2.0 * self.epsilon || from.max(to) < -2.0 * self.epsilon;
            !is_aside || edge.is_arc() || seam.is_arc()
        };
        let crossings =
            self.contour.segments().filter(may_meet).flat_map(|edge| edge.intersections(seam, self.epsilon));
        let mut fractions: Vec<f64> = crossings.map(|point| seam.fraction_of(point)).collect();
        fractions.extend([0.0, 1.0]);
        fractions.sort_by(f64::total_cmp);
        // Between two crossings the seam stays on one side, so its middle there speaks for it.
        let mut middles = fractions.windows(2).map(|pair| seam.point_at(pair[0].midpoint(pair[1])));
        middles.find(|point| self.holds(*point))
    }

    fn holds(&self, point: Point) -> bool {
        self.contour.contains(point) && self.contour.segments().all(|edge| edge.distance(point) > self.epsilon)
    }
}

/// The connected stretches of `shape` in `zones`, each of which must lie in one piece. Their outlines are flattened, and
/// so may be out by `tolerance`.
pub fn material_in_zones(shape: &Shape, zones: &[Zone], tolerance: f64) -> Vec<Shape> {
    if zones.is_empty() {
        return Vec::new();
    }
    let bounds = shape.bounds();
    // geo's booleans snap to a grid that is finer near the origin.
    let origin = bounds.center();
    let to_geo = |contour: &Contour| contour.to_geo_ring(origin, tolerance);
    let from_geo = |ring: &geo::LineString| Contour::from_geo_ring(ring, origin);
    let material = geo::Polygon::new(to_geo(&shape.outer), shape.holes.iter().map(to_geo).collect());
    let mut stretches = Vec::new();
    // Zones that only abut leave room for a seam between them, so each is clipped alone.
    for zone in zones.iter().filter(|zone| zone.ply_seam.is_none() && zone.bounds.meets(bounds)) {
        let outline = geo::Polygon::new(to_geo(&zone.contour), Vec::new());
        for polygon in material.intersection(&outline) {
            stretches.push(Shape::new(from_geo(polygon.exterior()), polygon.interiors().iter().map(from_geo)));
        }
    }
    stretches
}
