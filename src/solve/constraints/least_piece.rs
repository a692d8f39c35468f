//! No piece is narrower than `--min-piece`, unless the part itself is: as a whole, or in the arm where the piece lies.

use super::constraint::{Breach, Constraint, Repair};
use super::draft::Draft;
use crate::geometry::{Junction, Seam, Shape};
use crate::solve::problem::{Problem, Task};

pub struct LeastPiece;

impl Constraint for LeastPiece {
    fn breaches(&self, task: Task, draft: &Draft) -> Vec<Breach> {
        let problem = task.problem;
        let least = problem.min_piece;
        if least == 0.0 {
            return Vec::new();
        }
        let division = &draft.division;
        let mut seams_of = vec![Vec::new(); division.pieces.len()];
        for seam in &division.seams {
            for side in seam.sides {
                seams_of[side].push(seam);
            }
        }

        let mut breaches = Vec::new();
        for (piece, seams) in division.pieces.iter().zip(seams_of) {
            let width = problem.width_of(piece);
            if width >= least - problem.slack.fit {
                continue;
            }
            let to_blame = seams.into_iter().filter(|seam| !is_blameless(problem, piece, seam));
            let longest = to_blame.map(Seam::segment).max_by(|a, b| a.length().total_cmp(&b.length()));
            breaches.extend(longest.map(|seam| Breach {
                cause: "a piece is narrower than --min-piece",
                place: seam.point_at(0.5),
                repair: Some(Repair { depth: 1.0 - width / least, radius: least }),
            }));
        }
        // Measuring the whole shape takes longer than all its pieces, and is seldom needed.
        if !breaches.is_empty() && problem.is_narrow(task.shape) {
            breaches.clear();
        }
        breaches
    }
}

/// Whether the seam is drawn, or runs right across an arm that is too narrow itself and leaves the piece long enough.
fn is_blameless(problem: &Problem, piece: &Shape, seam: &Seam) -> bool {
    let segment = seam.segment();
    let least = problem.min_piece - problem.slack.fit;
    let is_on_edge = |end: &Junction| end.contour.is_some() || problem.is_on_drawn(end.point);
    let crosses_arm = segment.length() < least && seam.ends.iter().all(is_on_edge);
    problem.is_drawn(&segment) || (crosses_arm && piece.span(segment.chord().unit().left()).size() >= least)
}
