//! No seam enters a keep-out zone.

use super::constraint::{Breach, Constraint};
use super::draft::Draft;
use crate::solve::problem::Task;

pub struct KeepOut;

impl Constraint for KeepOut {
    fn breaches(&self, task: Task, draft: &Draft) -> Vec<Breach> {
        let zones = || task.problem.zones.iter().filter(|zone| zone.ply_seam.is_none());
        for cut in &draft.order.cuts {
            if let Some(place) = zones().find_map(|zone| zone.entry_of(&cut.segment())) {
                return vec![Breach::fatal("a seam enters a keep-out zone", place)];
            }
        }
        Vec::new()
    }
}
