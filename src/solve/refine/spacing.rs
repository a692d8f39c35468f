//! Even spacing of the cuts across a band, such as an arch, a ring or a plank.
//!
//! The pieces of a band follow one another in a chain. A cut that slides along the band passes area from one piece to
//! the next at the rate of its own length, which gives Newton's step towards equal areas.

use super::moves::{Line, Moves};
use super::squaring::Squaring;
use crate::geometry::{Adjacency, Divider, Division, Segment};
use crate::solve::objective::Looks;
use crate::solve::problem::Task;

/// Newton's steps. On a band of one width, each leaves a small share of the error.
const STEPS: usize = 6;
/// A cut slides by at most this share of its length at a time, so that it follows the band round a curve,
const STRIDE: f64 = 0.5;
/// unless that takes more strides than this.
const MOST_STRIDES: f64 = 24.0;

/// The cuts of `division`, square to the band and with equal areas between them. `None` unless its pieces are a chain.
pub fn evenly_spaced(task: Task, divider: &Divider, looks: &Looks, division: &Division) -> Option<Vec<Segment>> {
    let mut cuts = step(task, divider, looks, division)?;
    for _ in 1..STEPS {
        let moved = task.divide(divider, &cuts).filter(|moved| moved.pieces.len() == division.pieces.len())?;
        cuts = step(task, divider, looks, &moved)?;
    }
    Some(cuts)
}

fn step(task: Task, divider: &Divider, looks: &Looks, division: &Division) -> Option<Vec<Segment>> {
    let Division { pieces, seams } = division;
    let adjacency = Adjacency::new(pieces.len(), seams.iter().map(|seam| seam.sides));
    let seam_count = |piece: usize| adjacency.at(piece).count();
    let has_junction = seams.iter().flat_map(|seam| seam.ends).any(|end| end.contour.is_none());
    if has_junction || (0..pieces.len()).any(|piece| seam_count(piece) > 2) {
        return None;
    }
    let mean = pieces.iter().map(|piece| piece.outer.signed_area()).sum::<f64>() / pieces.len() as f64;

    // A closed chain starts anywhere, and its last cut stays where it is.
    let mut piece = (0..pieces.len()).find(|&piece| seam_count(piece) == 1).unwrap_or(0);
    let mut behind = None;
    let mut surplus = 0.0;
    let mut cuts = Vec::new();
    while cuts.len() < seams.len() {
        let (number, next) = adjacency.at(piece).find(|(number, _)| Some(*number) != behind)?;
        surplus += pieces[piece].outer.signed_area() - mean;
        let seam = seams[number];
        let cut = if seam.sides[0] == piece { seam.segment() } else { seam.segment().reversed() };
        cuts.push(slid(task, divider, looks, cut, surplus / cut.length())?);
        behind = Some(number);
        piece = next;
    }
    Some(cuts)
}

/// `cut` after it has slid `distance` to its left along the band.
fn slid(task: Task, divider: &Divider, looks: &Looks, mut cut: Segment, distance: f64) -> Option<Segment> {
    let strides = (distance.abs() / (STRIDE * cut.length())).ceil().clamp(1.0, MOST_STRIDES);
    for _ in 0..strides as usize {
        let squaring = Squaring { moves: Moves { problem: task.problem, divider, cuts: vec![cut] }, looks };
        cut = squaring.squared(0, Line::through(cut).shifted(distance / strides))?[0];
    }
    Some(cut)
}
