//! No piece crosses a drawn seam, so the bounds of the faces between them add up.

use crate::geometry::{Divider, Point, Segment, SegmentIndex, Shape};
use crate::model::{FaceProof, Part, Proof, Rules};
use crate::solve::bound::{self, Bound};
use crate::solve::problem::{drawn_lines, is_inside, stretches_inside};

/// A seam counts as running through a face, and a point as naming one, this many millimetres inside it. The validator
/// asks for half as much.
const CLEARLY_INSIDE: f64 = 0.01;
/// A point inside a face is looked for beside this many of its edges, at distances that fall by this factor.
const TRIED_EDGES: usize = 16;
const APPROACH: f64 = 4.0;

/// A bound that takes a few passes over the outline, and holds with drawn seams and whichever grain serves the job.
/// The part is settled, and `rules` are in the drawing's frame.
pub fn quick_bound(part: &Part, rules: &Rules) -> Bound {
    let rules = &rules.with_open_grain();
    if part.seams.is_empty() {
        return bound::quick(&part.shape, rules);
    }
    let divider = Divider::new(&part.shape).with_epsilon_at_most(rules.slack().node);
    let faces = divider.divide(&drawn_lines(part)).map(|division| division.pieces).unwrap_or_default();
    let bounds = faces.iter().map(|face| bound::quick(face, rules));
    sum(part, rules, faces.iter().zip(bounds))
}

/// The part's bound from that of each face by itself.
pub fn sum<'a>(part: &Part, rules: &Rules, faces: impl Iterator<Item = (&'a Shape, Bound)>) -> Bound {
    let drawn = drawn_lines(part);
    let mut total = 0;
    let mut proofs = Vec::new();
    for (face, bound) in faces {
        let boundary = SegmentIndex::new(face.segments());
        let through = stretches_inside(&boundary, &drawn, rules.slack().node);
        let is_parted = through.iter().any(|seam| !boundary.is_within(seam.point_at(0.5), CLEARLY_INSIDE));
        let least = 1 + usize::from(is_parted);
        let is_of_use = bound.count > least && (through.is_empty() || holds_for_any_cuts(&bound.proof));
        match is_of_use.then(|| inner_point(face, &boundary)).flatten() {
            Some(point) => {
                total += bound.count;
                proofs.push(FaceProof { point, count: bound.count, proof: bound.proof });
            }
            None => total += least,
        }
    }
    // A convex part may have faces of which less is known.
    let whole = bound::quick(&part.shape, rules);
    if total <= 1 || (whole.count > total && holds_for_any_cuts(&whole.proof)) {
        return if holds_for_any_cuts(&whole.proof) { whole } else { Bound::TRIVIAL };
    }
    Bound { count: total, proof: Proof::Faces(proofs) }
}

/// Drawn seams run in any direction, which some kinds of proof do not allow for.
fn holds_for_any_cuts(proof: &Proof) -> bool {
    match proof {
        Proof::OneGrain | Proof::Run => false,
        Proof::Witnesses(witnesses) => !witnesses.knows_cuts(),
        _ => true,
    }
}

fn inner_point(face: &Shape, boundary: &SegmentIndex) -> Option<Point> {
    let mut edges: Vec<Segment> = face.outer.segments().collect();
    edges.sort_by(|first, second| second.length().total_cmp(&first.length()));
    let beside = |edge: Segment| {
        let depths = std::iter::successors(Some(edge.length() / APPROACH), |depth| Some(depth / APPROACH));
        let inwards = move |depth: f64| edge.point_at(0.5) + edge.tangent_at(0.5).left() * depth;
        depths.take_while(|depth| *depth > CLEARLY_INSIDE).map(inwards)
    };
    edges.into_iter().take(TRIED_EDGES).flat_map(beside).find(|point| is_inside(boundary, *point, CLEARLY_INSIDE))
}
