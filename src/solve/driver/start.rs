//! The first plan of a part that no exact method solves: that of the passes, or of the rows.

use super::budget::Budget;
use crate::model::{Placing, Rules};
use crate::solve::constraints::Partition;
use crate::solve::methods::passes::{self, Chosen};
use crate::solve::methods::rows::{self, RowOptions};
use crate::solve::methods::strips::PassOptions;
use crate::solve::problem::{Problem, Task};

/// A part with more segments than this gets only its most promising passes.
pub const MANY_SEGMENTS: usize = 20_000;
/// With this step in degrees, a range of grains gets only those: its ends, and the shape's own directions.
pub const COARSEST_STEP: f64 = 90.0;
/// Where the usual passes fail, oblique ones are tried up to so many pieces. Among more, some neck is always too thin.
const MANY_PIECES: usize = 5_000;
/// A staggered plan of more pieces is a floor or a wall, whose rows are worth more than a piece that a search may save.
const MOST_FREE_PIECES: usize = 12;
/// With so few pieces there is no bond, and the passes' even pieces look better than a full row and a remainder.
const MOST_UNBONDED_PIECES: usize = 3;
/// A plan of no more pieces is not laid in the best courses first. The searches find as good a plan sooner.
const LEAST_FOR_COURSES: usize = 16;

/// A sound plan to improve on.
pub struct Start {
    pub partition: Partition,
    /// Whether its cuts are already at good places.
    pub is_polished: bool,
}

impl Start {
    /// A plan that a search has found.
    pub fn rough(partition: Partition) -> Self {
        Self { partition, is_polished: false }
    }

    /// `lower_bound` is a count that no plan beats.
    pub fn find(task: Task, rules: &Rules, budget: Budget, lower_bound: usize) -> Option<Self> {
        let problem = task.problem;
        let by_rows = problem.has_course_rules().then(|| Self::by_rows(task, rules, budget)).flatten();
        let Some(by_rows) = by_rows else { return Self::by_passes(task, budget, lower_bound) };
        let count = by_rows.partition.count();
        if stays_in_rows(problem, count) {
            return Some(by_rows);
        }
        let has_bond = problem.stagger > 0.0 || !problem.guides.is_empty();
        let wins_ties = has_bond && !problem.stock.is_roll() && count > MOST_UNBONDED_PIECES;
        let to_beat = if wins_ties { count } else { count + 1 };
        let by_passes = Self::by_passes(task, budget, lower_bound).filter(|start| start.partition.count() < to_beat);
        by_passes.or(Some(by_rows))
    }

    fn by_rows(task: Task, rules: &Rules, budget: Budget) -> Option<Self> {
        // The layout is not known here. Pieces should pair up at its default spacing, and better still at none.
        let gaps = [0.0, Placing::default().spacing].map(|spacing| spacing + rules.kerf);
        let partition = rows::best(task, RowOptions { work: budget.polish_work(1), gaps })?;
        Some(Self { partition, is_polished: true })
    }

    fn by_passes(task: Task, budget: Budget, lower_bound: usize) -> Option<Self> {
        let step = if task.size() > MANY_SEGMENTS { COARSEST_STEP } else { budget.grain_step };
        let options = PassOptions { slit_work: budget.slit_work, spreads: true, lower_bound };
        let mut chosen = passes::best(task, &passes::patterns(task, step), options);
        if chosen.is_none() && lower_bound <= MANY_PIECES {
            chosen = passes::best(task, &passes::oblique_patterns(task), options);
        }
        let Chosen { partition, pattern } = chosen?;
        let count = partition.count();
        let is_large = count > LEAST_FOR_COURSES.max(lower_bound) && !task.problem.has_course_rules();
        let in_courses = is_large.then(|| passes::courses(task, count, budget.course_work(count))).flatten();
        Some(in_courses.map_or(Self { partition, is_polished: pattern.is_single() }, Self::rough))
    }
}

/// Whether a plan in rows with so many pieces is to be left as it is, although a search might save a piece.
pub fn stays_in_rows(problem: &Problem, pieces: usize) -> bool {
    let is_floor = problem.stagger > 0.0 && pieces > MOST_FREE_PIECES && !problem.stock.is_roll();
    // Where cuts may turn freely, a search would slip off the guides by leaning its seams.
    let could_evade = !problem.guides.is_empty() && problem.cuts.listed().is_none();
    is_floor || could_evade
}
