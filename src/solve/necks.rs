//! The places where a seam leaves a piece thin.

use std::collections::HashSet;

use crate::geometry::{Contour, Division, Point, Rim, Segment};

/// Directions that differ by less than this many radians are parallel.
const PARALLEL: f64 = 1e-6;

/// For each side of each seam, the narrowest neck below `limit` and its place, if it has one.
///
/// A neck joins a point of a seam to another point of the piece's boundary, through the piece, at a locally least
/// distance. Two points of the part's own boundary make no neck.
pub fn necks(division: &Division, limit: f64, reach: f64) -> Vec<(f64, Point)> {
    let key = |point: Point| [point.x.to_bits(), point.y.to_bits()];
    let ends = || division.seams.iter().map(|seam| seam.ends.map(|end| key(end.point)));
    let seams: HashSet<_> = ends().chain(ends().map(|[from, to]| [to, from])).collect();
    let on_boundary: HashSet<_> = division
        .seams
        .iter()
        .flat_map(|seam| &seam.ends)
        .filter(|end| end.contour.is_some())
        .map(|end| key(end.point))
        .collect();
    let is_seam = |segment: &Segment| !segment.is_arc() && seams.contains(&[key(segment.from), key(segment.to)]);

    let mut widths = Vec::new();
    for piece in &division.pieces {
        let (rim, contours) = (Rim::of(piece), piece.contours().collect::<Vec<_>>());
        for contour in &contours {
            for (index, seam) in contour.segments().enumerate().filter(|(_, segment)| is_seam(segment)) {
                let near = seam.bounds().grown(limit);
                let necks = rim.numbered_near(near).filter(|(_, other)| other.bounds().meets(near)).flat_map(
                    |((ring, number), other)| {
                        let facing =
                            other.furthest_along(-seam.chord().left()).map(|fraction| other.point_at(fraction));
                        let from_other = [Some(other.from), facing]
                            .into_iter()
                            .flatten()
                            .map(move |point| (seam.closest_point(point), point));
                        let pairs = from_other.chain([(seam.from, other.closest_point(seam.from))]);
                        pairs.map(move |(here, there)| (here, there, other, ring, number))
                    },
                );
                let narrowest = necks.filter_map(|(here, there, other, ring, number)| {
                    let width = Some(here.distance(there)).filter(|width| *width > reach && *width < limit)?;
                    let is_own =
                        on_boundary.contains(&key(here)) && (!is_seam(&other) || on_boundary.contains(&key(there)));
                    let across = (there - here) / width;
                    // An arc that bends round a seam comes nearer still to each side, unless the seam has a corner.
                    let bends_round =
                        other.bulge > 0.0 && here != seam.from && there != other.from && there != other.to;
                    let is_facing =
                        || faces(contour, index, here, across) && faces(contours[ring], number, there, -across);
                    (!is_own && !bends_round && is_facing()).then_some((width, here))
                });
                widths.extend(narrowest.min_by(|a, b| a.0.total_cmp(&b.0)));
            }
        }
    }
    widths
}

/// Whether `direction` leads from a point of segment `index` into the piece, and the boundary there falls away from it.
fn faces(contour: &Contour, index: usize, point: Point, direction: Point) -> bool {
    let segment = contour.segment(index);
    let (arriving, leaving) = if point == segment.from {
        (contour.segment((index + contour.len() - 1) % contour.len()).tangent_at(1.0), segment.tangent_at(0.0))
    } else if point == segment.to {
        (segment.tangent_at(1.0), contour.segment((index + 1) % contour.len()).tangent_at(0.0))
    } else {
        let tangent = segment.tangent_at(segment.fraction_of(point));
        (tangent, tangent)
    };
    let is_inward =
        arriving.cross(direction).max(leaving.cross(direction)) > PARALLEL && arriving.cross(leaving) <= PARALLEL;
    is_inward && leaving.dot(direction) <= PARALLEL && arriving.dot(direction) >= -PARALLEL
}
