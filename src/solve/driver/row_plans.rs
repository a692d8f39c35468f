//! Plans in rows for the search for the least stock, which knows the layout's spacing and may spend pieces.

use super::budget::Budget;
use crate::geometry::Segment;
use crate::model::{Part, Rules, Search};
use crate::solve::constraints::Partition;
use crate::solve::methods::rows::{self, RowOptions};
use crate::solve::problem::{Problem, Task, Trace};

/// The cuts of sound plans in rows, of at most `most_pieces` each, whose offcuts pair up when pieces lie `spacing`
/// apart. Each has more pieces than the one before, and is expected to take less stock. `rules` are in the drawing's
/// frame.
pub fn row_plans(part: &Part, rules: &Rules, spacing: f64, most_pieces: usize, search: &Search) -> Vec<Vec<Segment>> {
    let problem = Problem::new(part, rules, rules.neck(), search, &Trace::default());
    let work = Budget::new(search.effort, 1).polish_work(1);
    let options = RowOptions { work, gaps: [spacing + rules.kerf; 2] };
    rows::thrifty(Task::new(&part.shape, &problem), options, most_pieces).iter().map(Partition::segments).collect()
}
