//! The form of one tongue and of its socket.

use std::f64::consts::FRAC_PI_2;

use crate::finish::lane::Lane;
use crate::geometry::{Path, Point, Segment, Span, Vertex};
use crate::model::{Joint, JointKind};

/// Half the width of a finger, in sizes. At the default pitch, fingers and gaps are equal.
const FINGER_HALF_WIDTH: f64 = 0.75;
/// Half the width of a dovetail's neck, in sizes.
const DOVETAIL_HALF_NECK: f64 = 0.6;
/// How far a dovetail's flanks lean, in degrees. More holds better, but the tips chip.
const DOVETAIL_FLARE: f64 = 15.0;
/// Half the width of a key's waist, in sizes.
const KEY_HALF_WAIST: f64 = 0.3;
/// How far a key's flanks lean, in degrees. More would leave short grain at its corners.
const KEY_FLARE: f64 = 12.0;
/// The radii of a puzzle tongue's head and of the fillets at its neck, in sizes. Larger fillets pass a larger cutter
/// but lock less.
const PUZZLE_HEAD: f64 = 0.38;
const PUZZLE_FILLET: f64 = 0.25;
/// The width of the stem that those radii leave, in sizes.
const PUZZLE_STEM: f64 = 0.52;
/// The length over which the clearance beside a puzzle tongue runs out into the seam, in clearances.
const PUZZLE_RAMP: f64 = 3.0;

/// The path of a tongue that stands on the origin and points along +y, grown by `gap`, from -x to +x.
///
/// For a key it is one half. A scarf has none.
pub fn profile(joint: &Joint, gap: f64) -> Path {
    let size = joint.size;
    let half = match joint.kind {
        JointKind::Finger => flank(FINGER_HALF_WIDTH * size, size, 0.0, gap),
        JointKind::Dovetail => flank(DOVETAIL_HALF_NECK * size, size, DOVETAIL_FLARE, gap),
        JointKind::Key => flank(KEY_HALF_WAIST * size, size, KEY_FLARE, gap),
        JointKind::Scarf => Vec::new(),
        JointKind::Puzzle => lobe(size, gap),
    };
    let mut vertices = half.clone();
    for (index, vertex) in half.iter().enumerate().rev() {
        // A vertex on the axis is its own mirror image.
        if vertex.point.x != 0.0 {
            // A mirrored arc that is also run backwards keeps its bulge, which moves to its other end.
            let bulge = if index == 0 { 0.0 } else { half[index - 1].bulge };
            vertices.push(Vertex::new(Point::new(-vertex.point.x, vertex.point.y), bulge));
        }
    }
    Path { vertices, closed: false }
}

/// A profile at this distance along a line, pointing to its left.
pub fn stood_on(profile: &Path, line: Segment, place: f64) -> Path {
    profile.transformed(&Lane::beside(line, Span::EMPTY).frame(place, 0.0, 1.0))
}

/// The widest cutter that can cut this joint, dog-bones included, in sizes.
pub fn widest_cutter(kind: JointKind) -> f64 {
    match kind {
        JointKind::Dovetail | JointKind::Finger => 0.8,
        JointKind::Puzzle => 1.92 * PUZZLE_FILLET,
        JointKind::Key => 0.5,
        JointKind::Scarf => f64::INFINITY,
    }
}

/// The width of a tongue where it is narrowest, in sizes.
pub fn neck(kind: JointKind) -> f64 {
    match kind {
        JointKind::Finger => 2.0 * FINGER_HALF_WIDTH,
        JointKind::Dovetail => 2.0 * DOVETAIL_HALF_NECK,
        JointKind::Puzzle => PUZZLE_STEM,
        JointKind::Key => 2.0 * KEY_HALF_WAIST,
        JointKind::Scarf => f64::INFINITY,
    }
}

/// The left half of a tongue with straight sides, which lean outwards by `flare` degrees.
fn flank(half_neck: f64, size: f64, flare: f64, gap: f64) -> Vec<Vertex> {
    let Point { x: cosine, y: sine } = Point::at_angle(flare);
    let height = size + gap;
    let root_x = -(half_neck + gap / cosine);
    let tip_x = root_x - height * sine / cosine;
    vec![Vertex::new(Point::new(root_x, 0.0), 0.0), Vertex::new(Point::new(tip_x, height), 0.0)]
}

/// The left half of a puzzle tongue: a fillet that rises from the seam, and the head that it meets at a tangent.
fn lobe(size: f64, gap: f64) -> Vec<Vertex> {
    let head = PUZZLE_HEAD * size;
    let fillet = PUZZLE_FILLET * size;
    // The two circles touch, so their centres are the sum of their radii apart, on a line that rises by this angle.
    let rise = ((size - head - fillet) / (head + fillet)).asin();
    let towards_head = Point::new(rise.cos(), rise.sin());
    let fillet_center = Point::new(0.0, size - head) - towards_head * (head + fillet);
    let bulge = ((FRAC_PI_2 + rise) / 4.0).tan();

    let mut vertices = Vec::new();
    if gap > 0.0 {
        vertices.push(Vertex::new(Point::new(fillet_center.x - PUZZLE_RAMP * gap, 0.0), 0.0));
    }
    vertices.push(Vertex::new(Point::new(fillet_center.x, gap), bulge));
    vertices.push(Vertex::new(fillet_center + towards_head * (fillet - gap), -bulge));
    vertices.push(Vertex::new(Point::new(0.0, size + gap), -bulge));
    vertices
}

#[cfg(test)]
mod tests {
    use super::*;

    const KINDS: [JointKind; 3] = [JointKind::Dovetail, JointKind::Puzzle, JointKind::Finger];

    #[test]
    fn a_tongue_reaches_its_size_and_its_socket_keeps_the_clearance() {
        for joint in KINDS.map(|kind| Joint::new(kind, 10.0)) {
            let tongue = profile(&joint, 0.0);
            let socket = profile(&joint, 0.3);
            let bounds = tongue.bounds();
            assert!(
                bounds.min.y.abs() < 1e-12 && (bounds.max.y - 10.0).abs() < 1e-12 && bounds.center().x.abs() < 1e-12
            );
            for point in tongue.segments().flat_map(|segment| [0.1, 0.5, 0.9].map(|at| segment.point_at(at))) {
                let gap = socket.segments().map(|segment| segment.distance(point)).fold(f64::INFINITY, f64::min);
                assert!((gap - 0.3).abs() < 1e-9, "{joint:?} {point} {gap}");
            }
        }
    }

    #[test]
    fn a_puzzle_tongue_has_no_corner_and_locks() {
        let arcs: Vec<Segment> = profile(&Joint::new(JointKind::Puzzle, 10.0), 0.0).segments().collect();
        assert!(arcs.windows(2).all(|pair| pair[0].tangent_at(1.0).distance(pair[1].tangent_at(0.0)) < 1e-9));
        assert!(arcs[0].tangent_at(0.0).distance(Point::new(1.0, 0.0)) < 1e-9);
        assert!(arcs[1].bounds().min.x < arcs[0].bounds().max.x - 1.0);
    }
}
