//! Each piece fits the stock at a permitted grain. This rule comes before the others, since it gives the grains.

use super::constraint::Breach;
use crate::geometry::{Division, Seam, Segment, SegmentIndex, Shape};
use crate::solve::problem::Task;

/// A grain for each piece, with room for its allowance, tongues and trim. `hints` are tried first.
pub fn grains(task: Task, division: &Division, hints: &[f64]) -> Result<Vec<f64>, Breach> {
    let fit = task.problem.fit();
    let border = task.problem.border.as_deref();
    let all_seams = border.map(|_| SegmentIndex::new(division.seams.iter().map(Seam::segment)));
    let grain_of = |(piece, seams): (&Shape, Vec<Segment>)| {
        let grain = match border.zip(all_seams.as_ref()) {
            Some((border, all_seams)) => fit.grain_with_trim(&border.added_to(piece, all_seams), &seams, hints),
            None => fit.grain_for(&[&piece.outer], &seams, hints),
        };
        grain.ok_or_else(|| Breach::fatal("a piece fits the stock at no permitted grain", piece.bounds().center()))
    };
    division.pieces.iter().zip(task.seams_of(division)).map(grain_of).collect()
}
