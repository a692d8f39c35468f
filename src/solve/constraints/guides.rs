//! A seam that is parallel to a guide lies on one.

use super::constraint::{Breach, Constraint};
use super::draft::Draft;
use crate::solve::problem::Task;

pub struct Guides;

impl Constraint for Guides {
    /// No slide of a fixed length lands on a guide, so there is no repair.
    fn breaches(&self, task: Task, draft: &Draft) -> Vec<Breach> {
        let problem = task.problem;
        if problem.guides.is_empty() {
            return Vec::new();
        }
        let seams = draft.division.seams.iter().map(|seam| seam.segment());
        let place = seams.filter(|seam| !problem.is_drawn(seam)).find_map(|seam| problem.place_off_guides(&seam));
        place.map(|place| Breach::fatal("a seam lies on no guide", place)).into_iter().collect()
    }
}
