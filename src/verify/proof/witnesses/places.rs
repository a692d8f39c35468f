//! Witnesses must lie strictly inside the material, and fences strictly outside it.

use crate::geometry::{Bounds, Point, Segment, Shape};
use crate::model::Witnesses;
use crate::verify::proof::boundary::Boundary;
use crate::work::Meter;

/// A fence may lie so many diagonals from the part. Further out, its coordinates would swamp the part's in rounding.
const NEARBY_DIAGONALS: f64 = 1e3;

/// What meets the boundary is on neither side.
pub fn check(shape: &Shape, proof: &Witnesses, boundary: &Boundary, work: &Meter) -> Result<(), String> {
    check_figures(proof)?;
    let bounds = shape.bounds();
    // This box also keeps what is no number away from the index.
    let nearby = bounds.grown(NEARBY_DIAGONALS * bounds.size().length());
    for &point in &proof.points {
        if !nearby.contains(point) || !boundary.strictly_encloses(point) {
            return Err(format!("its point {point} is not strictly inside the material"));
        }
    }
    for fence in &proof.fences {
        check_fence(fence, boundary, nearby, work)?;
    }
    Ok(())
}

fn check_figures(proof: &Witnesses) -> Result<(), String> {
    let fence_points: usize = proof.fences.iter().map(Vec::len).sum();
    if proof.points.len() > Witnesses::MOST_POINTS || fence_points > Witnesses::MOST_FENCE_POINTS {
        return Err(format!(
            "a proof may have {} points and {} fence points, and this has more",
            Witnesses::MOST_POINTS,
            Witnesses::MOST_FENCE_POINTS
        ));
    }
    if let Some(step) = proof.angle_step.filter(|step| !(step.is_finite() && *step > 0.0)) {
        return Err(format!("its step of {step} degrees is not more than 0"));
    }
    Ok(())
}

fn check_fence(fence: &[Point], boundary: &Boundary, nearby: Bounds, work: &Meter) -> Result<(), String> {
    let is_line = fence.len() >= 2 && fence.windows(2).all(|edge| edge[0] != edge[1]);
    if !is_line || !fence.iter().all(|&post| nearby.contains(post)) {
        return Err("one of its fences is no line through distinct points near the part".to_owned());
    }
    // A fence that never meets the boundary lies wholly on the side of its first post.
    let edges = fence.windows(2).map(|edge| Segment::line(edge[0], edge[1]));
    let contact = boundary.contact(edges, work)?;
    match contact.or_else(|| boundary.encloses(fence[0]).then_some(fence[0])) {
        Some(place) => Err(format!("one of its fences meets the material at {place}")),
        None => Ok(()),
    }
}
