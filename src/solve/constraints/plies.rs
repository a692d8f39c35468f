//! Seams keep `--stagger` away from those of the neighbouring ply that run within 45 degrees of them.

use super::constraint::{Breach, Constraint, Repair};
use super::draft::Draft;
use crate::solve::problem::{Task, run_alike};

pub struct Plies;

impl Constraint for Plies {
    fn breaches(&self, task: Task, draft: &Draft) -> Vec<Breach> {
        let problem = task.problem;
        let least = problem.ply_stagger;
        let mut breaches = Vec::new();
        for zone in &problem.zones {
            let Some(other) = &zone.ply_seam else { continue };
            let cuts = draft.order.cuts.iter().map(|cut| cut.segment());
            for cut in cuts.filter(|cut| zone.bounds.meets(cut.bounds()) && run_alike(cut, other)) {
                let (place, facing) = cut.closest_pair(other);
                let distance = place.distance(facing);
                if distance < least - problem.slack.fit {
                    let repair = Some(Repair { depth: 1.0 - distance / least, radius: problem.slack.hairline });
                    breaches.push(Breach { cause: "a seam lies too near one of the next ply", place, repair });
                }
            }
        }
        breaches
    }
}
