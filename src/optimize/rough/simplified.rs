//! A region with few corners around a true shape.

use super::region::{Corner, Region};
use crate::geometry::simplify::{Leeway, around, guarded_pass};
use crate::geometry::{Point, Segment, Shape};

/// The share of the depth by which each pass may round off convex stretches. Their errors add up.
const BULGES: [f64; 7] = [0.01, 0.03, 0.06, 0.12, 0.2, 0.3, 0.3];

/// The region around `shape`, relative to `origin`, with details up to `depth` left out.
///
/// Edges that lie on one of `seams`, within `epsilon`, are marked as seams.
pub fn region_around(shape: &Shape, origin: Point, depth: f64, seams: &[Segment], epsilon: f64) -> Region {
    let mut rings = Vec::new();
    for mut ring in around(shape, origin, depth, 0.0) {
        for share in BULGES {
            let leeway = Leeway { notch: 0.0, bulge: share * depth, epsilon };
            ring = guarded_pass(&ring, leeway, |point| point, |_, _| true);
        }
        let next_points = ring.iter().cycle().skip(1);
        let corner = |(point, next): (&Point, &Point)| {
            let middle = point.lerp(*next, 0.5) + origin;
            Corner { point: *point, is_seam: seams.iter().any(|seam| seam.distance(middle) <= epsilon) }
        };
        rings.push(ring.iter().zip(next_points).map(corner).collect());
    }
    Region::new(rings)
}
