//! Cuts that leave all the spare stock at one end.

use crate::geometry::Segment;
use crate::model::{Part, Rules, Search};
use crate::solve::methods::passes;
use crate::solve::problem::{Problem, Task, Trace};

/// Only the ends of a range of grains are tried, and the shape's own directions.
const GRAIN_STEP: f64 = 90.0;

/// The passes' fewest cuts, each as far on as the stock allows. That leaves another ply the most room to lie beside
/// them. They have not been held against the rules, which are in the drawing's frame.
pub fn packed_cuts(part: &Part, rules: &Rules) -> Option<Vec<Segment>> {
    let problem = Problem::new(part, rules, rules.neck(), &Search::default(), &Trace::default());
    let task = Task::new(&part.shape, &problem);
    Some(passes::quickest(task, &passes::patterns(task, GRAIN_STEP))?.cuts)
}
