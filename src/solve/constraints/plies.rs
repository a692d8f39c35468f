use super::constraint::{Breach, Constraint};
use super::draft::Draft;
use crate::solve::problem::Task;

pub struct Plies;

impl Constraint for Plies {
    fn breaches(&self, _task: Task, _draft: &Draft) -> Vec<Breach> {
        Vec::new()
    }
}
