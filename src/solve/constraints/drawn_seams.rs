//! Each drawn seam is cut, and only drawn seams run in a direction that the rules do not permit.

use super::constraint::{Breach, Constraint};
use super::draft::Draft;
use crate::geometry::{Seam, SegmentIndex};
use crate::solve::problem::{Task, uncovered_place};

pub struct DrawnSeams;

impl Constraint for DrawnSeams {
    fn breaches(&self, task: Task, draft: &Draft) -> Vec<Breach> {
        let problem = task.problem;
        if problem.must_cut.is_empty() {
            return Vec::new();
        }
        let seams = || draft.division.seams.iter().map(Seam::segment);
        let index = SegmentIndex::new(seams());
        if let Some(place) = problem.must_cut.iter().find_map(|line| uncovered_place(line, &index, problem.slack.fit)) {
            return vec![Breach::fatal("a drawn seam is not cut, or has one piece on both sides,", place)];
        }
        // A move that lengthens a drawn seam makes a cut in its direction, which no method could otherwise do.
        let astray = seams().find(|seam| !problem.permits(seam));
        Vec::from_iter(astray.map(|seam| Breach::fatal("a cut runs in a forbidden direction", seam.point_at(0.5))))
    }
}
