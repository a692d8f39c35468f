//! Which method a part gets, and how each is run.

use std::fmt;

use super::improve::improve;
use super::solution::{Attempt, Solution};
use super::start::{COARSEST_STEP, MANY_SEGMENTS, Start};
use crate::geometry::{Division, Rounding, is_convex};
use crate::model::{Part, Proof, Rules};
use crate::solve::bound::{self, Bound};
use crate::solve::constraints::{Origin, Partition};
use crate::solve::methods::convex::{Narrowest, equal_strips, narrowest_grain};
use crate::solve::methods::passes;
use crate::solve::methods::strips::{PassOptions, Strips};
use crate::solve::problem::{Fit, Task};

#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// The part fits as it is, at this grain.
    Whole(f64),
    /// Equally spaced cuts. A smaller convex part with a choice of grains gets them by way of the passes, which look for
    /// the shortest seams among the directions that need no more pieces.
    Convex(Narrowest),
    /// The exact method for cuts along this one grain.
    OneGrain(f64),
    /// The passes, and then searches.
    Search,
}

impl Method {
    /// `rules` are in the drawing's frame.
    pub fn for_part(part: &Part, rules: &Rules) -> Self {
        let shape = &part.shape;
        let fit = Fit::of(rules);
        let cuts = rules.cut_directions();
        let is_solid_on_roll = fit.stock.is_roll() && shape.holes.is_empty();
        let is_bare = part.keep_out.is_empty() && part.marks.is_empty() && fit.seam_room.is_zero();
        let skips_the_passes = shape.outer.len() > MANY_SEGMENTS || fit.grain.only().is_some();
        if is_solid_on_roll
            && is_bare
            && skips_the_passes
            && fit.grain.intersection(&cuts).as_ref() == Some(fit.grain)
            && is_convex(shape, Rounding::Forgiven)
            && let Some(narrowest) = narrowest_grain(&shape.outer, fit, &cuts)
        {
            return Self::Convex(narrowest);
        }
        if let Some(grain) = fit.grain_for(&[&shape.outer], &[], &[]) {
            return Self::Whole(grain);
        }
        match fit.grain.only() {
            Some(grain) if is_solid_on_roll && cuts.only().is_some() && cuts.contains(grain) => Self::OneGrain(grain),
            _ => Self::Search,
        }
    }

    /// `None` where no plan was found.
    pub fn solve(self, attempt: Attempt) -> Option<Solution> {
        let (division, grain, bound) = match self {
            Self::Whole(grain) => {
                let whole = Division { pieces: vec![attempt.task.shape.clone()], seams: Vec::new() };
                (whole, grain, Bound::TRIVIAL)
            }
            Self::Convex(narrowest) => {
                let (division, bound) = convex(attempt, narrowest)?;
                (division, narrowest.grain, bound)
            }
            Self::OneGrain(grain) if attempt.task.problem.has_course_rules() => {
                return search(attempt, relaxed_bound(attempt, grain)?);
            }
            Self::OneGrain(grain) => {
                let (division, bound) = one_grain(attempt, grain)?;
                (division, grain, bound)
            }
            Self::Search => return search(attempt, bound::quick(attempt.task.shape, attempt.rules)),
        };
        // An exact method knows only some of the rules. If its plan breaks another, its count is still a bound, since a
        // further rule can only cost pieces, and the search takes over.
        let breach = match Partition::check(attempt.task, division, &[grain], Origin::OnePass) {
            Ok(partition) if partition.is_sound() => return Some(Solution { partition, bound }),
            Ok(partition) => partition.breaches()[0],
            Err(breach) => breach,
        };
        log::info!("{}: the exact plan is dropped, since {breach}", attempt.task.problem.trace);
        search(attempt, bound)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(grain) => write!(formatter, "none, since it fits whole at {grain:.1} degrees"),
            Self::Convex(narrowest) => write!(formatter, "equal strips at {:.1} degrees (exact)", narrowest.grain),
            Self::OneGrain(grain) => write!(formatter, "the tree of chords at {grain:.1} degrees (exact)"),
            Self::Search => formatter.write_str("passes, then searches"),
        }
    }
}

fn convex(Attempt { task, rules, .. }: Attempt, narrowest: Narrowest) -> Option<(Division, Bound)> {
    let width = task.problem.stock.width;
    let division = task.faces(equal_strips(task, narrowest.grain, width)?.cut_graph())?;
    let bound = match narrowest.exact_width {
        Some(least) => {
            let count = (least / (width + task.problem.slack.fit)).ceil() as usize;
            Bound { count, proof: Proof::Convex }
        }
        None => bound::quick(task.shape, rules),
    };
    Some((division, bound))
}

fn one_grain(attempt: Attempt, grain: f64) -> Option<(Division, Bound)> {
    let task = attempt.task;
    let options = PassOptions { slit_work: 0, spreads: true, lower_bound: 1 };
    let pattern = *passes::patterns(task, COARSEST_STEP).first()?;
    let division = pattern.division(task, options)?;
    if task.problem.seam_room.is_zero() {
        let bound = Bound { count: division.pieces.len(), proof: Proof::OneGrain };
        return Some((division, bound));
    }
    Some((division, relaxed_bound(attempt, grain)?))
}

/// The exact count for one grain if seams needed no room, and there were no guides and no least piece. That is the count
/// which the validator can make again, and it bounds the count under all rules. `None` where even that has no plan.
fn relaxed_bound(Attempt { task, rules, .. }: Attempt, grain: f64) -> Option<Bound> {
    let relaxed = task.problem.without_seam_room().without_course_rules();
    let strips = Strips::new(Task { problem: &relaxed, ..task }, grain)?;
    let options = PassOptions { slit_work: 0, spreads: false, lower_bound: 1 };
    let count = strips.fewest(relaxed.stock.width, options)?.pieces;
    let quick = bound::quick(task.shape, rules);
    Some(if count > quick.count { Bound { count, proof: Proof::OneGrain } } else { quick })
}

fn search(attempt: Attempt, bound: Bound) -> Option<Solution> {
    let Attempt { task, rules, budget, .. } = attempt;
    log::info!("{}: bound: {}, by {}", task.problem.trace, bound.count, bound.proof.describe());
    match Start::find(task, rules, budget, bound.count) {
        Some(Start { partition, is_polished: true, .. }) if partition.count() <= bound.count => {
            Some(Solution { partition, bound })
        }
        start => improve(attempt, start, bound),
    }
}

/// The convex solver as Corollary 17 has it, from a part to its cuts, and how many pieces those make.
#[cfg(feature = "bench")]
pub fn convex_cuts(part: &Part, rules: &Rules) -> Option<usize> {
    let Method::Convex(narrowest) = Method::for_part(part, rules) else { return None };
    let problem = crate::solve::problem::Problem::plain(part, rules);
    Some(equal_strips(Task::new(&part.shape, &problem), narrowest.grain, problem.stock.width)?.pieces)
}
