//! An item as a few straight edges, with a bound on what that loses.

use crate::geometry::simplify::douglas_peucker;
use crate::geometry::{Contour, Point, Shape, hull};

/// How far edges may stray from the true curve, over the item's diagonal. Neighbours keep this much further away.
const TOLERANCE: f64 = 8e-4;
/// Arcs are flattened to this share of the tolerance, which leaves nearly all of it to simplification.
const FLATTENING_SHARE: f64 = 1.0 / 8.0;
/// A ring of up to so many corners keeps to this share of the tolerance.
const FEW_CORNERS: usize = 48;
const FINE_SHARE: f64 = 1.0 / 16.0;
/// Only the largest holes are offered to other items; each costs several cells.
const MOST_HOLES: usize = 4;

/// Every point of the true shape is inside `rings` by the even-odd rule, or within `deviation` of one.
pub struct Outline {
    /// Measured from `origin`, so that an item far out in its drawing loses no precision.
    pub rings: Vec<Vec<Point>>,
    pub origin: Point,
    pub deviation: f64,
}

impl Outline {
    /// Holes of up to `least_hole_area` are filled.
    pub fn new(shape: &Shape, least_hole_area: f64) -> Self {
        let bounds = shape.bounds();
        let origin = bounds.center();
        let tolerance = TOLERANCE * bounds.size().length();

        let outer = Ring::flattened(&shape.outer, origin, tolerance);
        let outer = outer.simplified(tolerance).unwrap_or_else(|| outer.convex(tolerance));
        let mut outline = Self { rings: vec![outer.corners], origin, deviation: outer.deviation };
        for hole in largest_holes(shape, least_hole_area) {
            // A hole that is too ragged to simplify is filled, which is always safe.
            if let Some(ring) = Ring::flattened(hole, origin, tolerance).simplified(tolerance) {
                outline.rings.push(ring.corners);
                outline.deviation = outline.deviation.max(ring.deviation);
            }
        }
        outline
    }
}

fn largest_holes(shape: &Shape, least_area: f64) -> Vec<&Contour> {
    let area = |hole: &Contour| -hole.signed_area();
    let mut holes: Vec<(f64, &Contour)> = shape.holes.iter().map(|hole| (area(hole), hole)).collect();
    holes.retain(|&(area, _)| area > least_area);
    holes.sort_by(|(first, _), (second, _)| second.total_cmp(first));
    holes.into_iter().take(MOST_HOLES).map(|(_, hole)| hole).collect()
}

/// A polygon that stands for a contour.
struct Ring {
    corners: Vec<Point>,
    /// How far the contour may lie from it.
    deviation: f64,
}

impl Ring {
    fn flattened(contour: &Contour, origin: Point, tolerance: f64) -> Self {
        let sagitta = tolerance * FLATTENING_SHARE;
        let corners = contour.flattened(sagitta).into_iter().map(|point| point - origin).collect();
        let has_arcs = contour.segments().any(|segment| segment.is_arc());
        Self { corners, deviation: if has_arcs { sagitta } else { 0.0 } }
    }

    /// `None` if too many corners remain.
    fn simplified(&self, tolerance: f64) -> Option<Self> {
        // Few corners are worth keeping, since to drop any costs a deviation all round.
        let tolerance = if self.corners.len() <= FEW_CORNERS { FINE_SHARE * tolerance } else { tolerance };
        let simplified = douglas_peucker(&self.corners, tolerance)?;
        Some(Self { corners: simplified.corners, deviation: self.deviation + simplified.deviation })
    }

    /// The convex hull, simplified if it can be.
    fn convex(self, tolerance: f64) -> Self {
        let convex = Self { corners: hull(self.corners), ..self };
        convex.simplified(tolerance).unwrap_or(convex)
    }
}
