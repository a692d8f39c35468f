//! A ring with a band beside some stretches of it, by geo's polygon booleans. They cope with bands that overlap each
//! other or the ring, but lose all arcs.

use geo::{Area, LineString, Polygon, unary_union};

use super::tidy::thinned;
use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex, Shape, clip_to_half_plane, hull};

/// How far chords may stray from arcs, in millimetres.
const TOLERANCE: f64 = 0.005;

/// A stretch of a ring that gets a band on its right.
pub struct Run<'a> {
    pub edges: &'a [Segment],
    /// The lines, from the run's two ends outwards, at which the band ends. Without one it ends square.
    pub ends: [Option<Segment>; 2],
}

/// The counter-clockwise ring of these `edges` with a band beside each of its `runs`. What the bands close in is a hole.
///
/// The lines at which bands end lead to `limit`, which a band follows on its way from its square end to such a line.
pub fn with_bands(edges: &[Segment], runs: &[Run], limit: &SegmentIndex, width: f64, epsilon: f64) -> Option<Shape> {
    let mut patches = vec![flattened(edges).collect()];
    for run in runs {
        patches.extend(band(run, limit, width, epsilon));
    }
    // The booleans snap to a grid that is finer near zero. Patches share their corners exactly, so no crack opens.
    let origin = edges.first()?.from;
    let polygon = |corners: Vec<Point>| {
        Polygon::new(Contour::polygon(corners).wound(true).to_geo_ring(origin, TOLERANCE), Vec::new())
    };
    let polygons: Vec<Polygon> = patches.into_iter().filter(|corners| corners.len() > 2).map(polygon).collect();
    let contour = |ring: &LineString| thinned(&Contour::from_geo_ring(ring, origin), epsilon / 8.0);
    let shape = |united: &Polygon| {
        let holes = united.interiors().iter().map(contour);
        Shape::new(
            contour(united.exterior()),
            holes.filter(|hole| hole.signed_area().abs() > TOLERANCE * hole.length()),
        )
    };
    let united = unary_union(&polygons);
    let largest = united.iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()))?;
    Some(shape(largest))
}

/// The start of each chord.
fn flattened(edges: &[Segment]) -> impl Iterator<Item = Point> {
    edges.iter().flat_map(|edge| edge.flattened(TOLERANCE))
}

/// Convex patches that cover the band. The first two corners of each lie on the run, or only the first for a corner's.
fn band(run: &Run, limit: &SegmentIndex, width: f64, epsilon: f64) -> Vec<Vec<Point>> {
    let points: Vec<Point> = flattened(run.edges).chain(run.edges.last().map(|last| last.to)).collect();
    let outwards: Vec<Point> = points.windows(2).map(|pair| (pair[0] - pair[1]).unit().left() * width).collect();
    let mut patches = Vec::new();
    for (index, &outward) in outwards.iter().enumerate() {
        let from = points[index];
        let to = points[index + 1];
        patches.push(vec![to, from, from + outward, to + outward]);
        if let Some(&next) = outwards.get(index + 1).filter(|next| outward.cross(**next) > 0.0) {
            patches.push(sector(to, outward, next));
        }
    }

    let squares = [outwards[0], outwards[outwards.len() - 1]];
    // The band lies left of the line at its start, and right of the one at its end.
    for ((end, square), sense) in run.ends.into_iter().zip(squares).zip([1.0, -1.0]) {
        let Some(end) = end else { continue };
        let heading = end.chord().unit();
        let height = |point: Point| sense * heading.cross(point - end.from);
        let lean = height(end.from + square);
        if lean > epsilon {
            patches.push(wedge(end, square, limit));
        } else if lean < -epsilon {
            // Further on, the run may itself cross the line, and its band must stay there.
            let is_near = |patch: &&mut Vec<Point>| {
                let is_behind = patch.iter().take(2).all(|&corner| height(corner) >= -epsilon);
                is_behind && patch.iter().take(2).any(|corner| corner.distance(end.from) <= end.length())
            };
            for patch in patches.iter_mut().filter(is_near) {
                *patch = clip_to_half_plane(patch, height);
            }
            // In a corner the line runs on through the next wall's band, and its piece leaves this side to the run.
            let depth = end.chord().dot(square) / width;
            if depth > width + TOLERANCE {
                patches.push(vec![end.from, end.to, end.to - square * (depth / width - 0.5)]);
            }
        }
    }
    patches
}

/// What lies within `limit` between a band's `square` end and the `line` from the same point.
fn wedge(line: Segment, square: Point, limit: &SegmentIndex) -> Vec<Point> {
    let radius = line.length() + square.length();
    let sense = square.cross(line.chord()).signum();
    let is_between = |point: &Point| {
        let spoke = *point - line.from;
        sense * square.cross(spoke) > 0.0 && sense * spoke.cross(line.chord()) > 0.0 && spoke.length() <= radius
    };
    let near = limit.near(Bounds::EMPTY.with(line.from).grown(radius));
    let between = near.flat_map(|edge| edge.flattened(TOLERANCE)).filter(is_between);
    hull(between.chain([line.from, line.from + square, line.to]))
}

/// The sector around `center` between two radii, the shorter way round.
fn sector(center: Point, first: Point, last: Point) -> Vec<Point> {
    let sweep = first.cross(last).atan2(first.dot(last));
    let arc = Segment { from: center + first, to: center + last, bulge: (sweep / 4.0).tan() };
    [center].into_iter().chain(arc.flattened(TOLERANCE)).chain([arc.to]).collect()
}
