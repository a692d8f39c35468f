use super::constraint::{Breach, Constraint};
use super::draft::Draft;
use crate::solve::problem::Task;

pub struct DrawnSeams;

impl Constraint for DrawnSeams {
    fn breaches(&self, _task: Task, _draft: &Draft) -> Vec<Breach> {
        Vec::new()
    }
}
