//! The sum of the bounds of the faces between drawn seams.

use super::claim::{Claim, StepCheck};
use crate::geometry::{BoundaryTree, Divider, ObbTree, OrientedBox, Path, Segment, Shape};
use crate::model::{FaceProof, Part, Proof, Rules};
use crate::verify::part::partition_fault;

/// A seam runs through a face if it gets this many millimetres inside, which is more than a file's rounding.
const CLEARLY_INSIDE: f64 = 0.005;

/// No piece crosses a drawn seam, so each lies in one face. `rules` are in the drawing's frame.
pub fn check(proofs: &[FaceProof], claim: Claim, rules: &Rules, check_claim: StepCheck) -> Result<(), String> {
    let drawn = ObbTree::new(claim.part.seams.iter().flat_map(Path::segments).collect());
    if drawn.segments().is_empty() || drawn.segments().iter().any(Segment::is_arc) {
        return Err("the proof is for a part with straight drawn seams".to_owned());
    }
    // A face has a trim along only some of its edges, so no proof may count on one.
    let rules = &rules.clone().with_trim(0.0);
    let mut total = 0_usize;
    for face in faces(&claim.part.shape, &drawn, rules)? {
        let boundary = BoundaryTree::new(face.contours()).tree;
        let through = seams_through(&boundary, &drawn, rules.slack().node);
        // A seam has a different piece on each side.
        let mut count = if through.is_empty() { 1 } else { 2 };
        if let Some(FaceProof { point, count: stated, proof }) = proofs.iter().find(|own| boundary.encloses(own.point))
        {
            if matches!(proof, Proof::Faces(_)) {
                return Err("a face has no faces of its own".to_owned());
            }
            let part = Part { keep_out: claim.part.keep_out.clone(), seams: through, ..Part::new(face) };
            check_claim(proof, Claim { part: &part, count: *stated, ..claim }, rules)
                .map_err(|cause| format!("in the face at {point}, {cause}"))?;
            count = count.max(*stated);
        }
        total = total.saturating_add(count);
    }
    if total >= claim.count {
        return Ok(());
    }
    Err(format!("the bounds of the faces between the drawn seams add up to {total}"))
}

/// The faces come from the routine that the solver uses too, so they are trusted only once they are seen to cover the
/// part exactly, and to have no edge but the outline and the drawn seams.
fn faces(shape: &Shape, drawn: &ObbTree, rules: &Rules) -> Result<Vec<Shape>, String> {
    const UNTRACED: &str = "the faces between the drawn seams cannot be traced";
    let lines: Vec<Segment> = drawn.segments().iter().copied().filter(|line| line.from != line.to).collect();
    let faces = Divider::new(shape).with_epsilon_at_most(rules.slack().node).divide(&lines).ok_or(UNTRACED)?.pieces;
    let outline = BoundaryTree::new(shape.contours()).tree;
    let gap = rules.slack().seam_gap;
    let is_given = |edge: Segment| {
        let points = [0.25, 0.5, 0.75].map(|fraction| edge.point_at(fraction));
        points.into_iter().all(|point| outline.is_within(point, gap) || drawn.is_within(point, gap))
    };
    let is_sound = faces.iter().flat_map(Shape::segments).all(is_given) && partition_fault(shape, &faces).is_none();
    if is_sound { Ok(faces) } else { Err(UNTRACED.to_owned()) }
}

/// The drawn seams that run through the inside of a face.
fn seams_through(boundary: &ObbTree, drawn: &ObbTree, epsilon: f64) -> Vec<Path> {
    let mut through = Vec::new();
    drawn.each(&OrientedBox::around_all(boundary.segments()), |_, seam| {
        let stops = boundary.stops_along(seam, epsilon);
        let mut middles = stops.windows(2).map(|pair| seam.point_at(pair[0].midpoint(pair[1])));
        if middles.any(|point| boundary.encloses(point) && !boundary.is_within(point, CLEARLY_INSIDE)) {
            through.push(Path::from_segments(&[*seam]));
        }
    });
    through
}
