//! A plan with its cost, and the order in which plans are preferred.

use std::cmp::Ordering;

use super::cost::Objective;
use crate::geometry::{Divider, Segment};
use crate::solve::constraints::{Origin, Partition};
use crate::solve::problem::Task;

/// A partition with its cost.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub partition: Partition,
    pub cost: f64,
}

impl Candidate {
    pub fn new(task: Task, partition: Partition) -> Self {
        let cost = Objective::search_cost(task, &partition);
        Self { partition, cost }
    }

    /// What `cuts` make of the task's shape, which is the divider's. `hints` are the grains to try first.
    /// `None` where they break a rule beyond mending.
    pub fn from_cuts(task: Task, divider: &Divider, cuts: &[Segment], hints: &[f64]) -> Option<Self> {
        Self::within(task, divider, cuts, hints, usize::MAX)
    }

    /// The same, but `None` too where they make more than so many `pieces`.
    pub fn within(task: Task, divider: &Divider, cuts: &[Segment], hints: &[f64], pieces: usize) -> Option<Self> {
        let division = task.divide(divider, cuts).filter(|division| division.pieces.len() <= pieces)?;
        let checked = Partition::check(task, division, hints, Origin::Other);
        let partition = checked.inspect_err(|breach| log::trace!("{}: dropped: {breach}", task.problem.trace)).ok()?;
        Some(Self::new(task, partition))
    }

    pub fn count(&self) -> usize {
        self.partition.count()
    }

    /// Whether it keeps every rule.
    pub fn is_sound(&self) -> bool {
        self.partition.is_sound()
    }

    /// Sound before unsound, then fewer pieces, then the lower cost.
    pub fn order(&self, other: &Self) -> Ordering {
        let by_soundness = other.is_sound().cmp(&self.is_sound());
        by_soundness.then(self.count().cmp(&other.count())).then(self.cost.total_cmp(&other.cost))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Point, Shape};
    use crate::model::{Part, Rules};
    use crate::solve::problem::Problem;

    /// Upright cuts through a 300 x 400 mm plate with a bolt hole at x = 140, on a roll of 290 mm.
    fn cut_at(places: &[f64]) -> Candidate {
        let outline = Contour::polygon([[0.0, 0.0], [300.0, 0.0], [300.0, 400.0], [0.0, 400.0]]);
        let part = Part::new(Shape::new(outline, [Contour::circle(Point::new(140.0, 200.0), 5.0)]));
        let problem = Problem::plain(&part, &Rules::new(290.0));
        let task = Task::new(&part.shape, &problem);
        let upright = |&x: &f64| Segment::line(Point::new(x, 0.0), Point::new(x, 400.0));
        let cuts: Vec<Segment> = places.iter().map(upright).collect();
        Candidate::from_cuts(task, &task.divider(), &cuts, &[]).unwrap()
    }

    #[test]
    fn plans_are_ordered_by_rules_then_count_then_cost() {
        let even = cut_at(&[160.0]);
        let uneven = cut_at(&[220.0]);
        let through_the_hole = cut_at(&[140.0]);
        let three_pieces = cut_at(&[100.0, 200.0]);
        let thin_neck = cut_at(&[146.0]);
        assert!(!thin_neck.is_sound());
        for pair in [even, uneven, through_the_hole, three_pieces, thin_neck].windows(2) {
            assert!(pair[0].order(&pair[1]).is_lt(), "{} and {}", pair[0].cost, pair[1].cost);
        }
    }
}
