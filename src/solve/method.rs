//! Which method a job gets.

use super::bound::{self, Bound};
use super::budget::Budget;
use super::convex::{equal_strips, is_convex, narrowest_grain};
use super::draft::Draft;
use super::improve::improve;
use super::passes;
use super::stock::Stock;
use super::strips::{Care, Strips};
use super::task::Task;
use crate::geometry::Directions;
use crate::model::{Part, Proof, Rules};

/// A part with more segments than this gets only its most promising passes.
const MANY_SEGMENTS: usize = 20_000;
/// Where the usual passes fail, oblique ones are tried up to so many pieces. Among more, some neck is always too thin.
const MANY_PIECES: usize = 5_000;

pub struct Solution {
    pub draft: Draft,
    pub bound: Bound,
}

/// Each variant holds the grain that it works at.
#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// The part fits as it is.
    Whole(f64),
    /// Equally spaced cuts. A smaller convex part with a choice of grains gets them by way of the passes, which look for
    /// the shortest seams among the directions that need no more pieces.
    Convex {
        grain: f64,
        /// The extent across that grain, where it is known to be the least.
        least: Option<f64>,
    },
    OneGrain(f64),
    Search,
}

impl Method {
    pub fn for_part(part: &Part, stock: &Stock, cuts: &Directions) -> Self {
        let (shape, outer) = (&part.shape, &part.shape.outer);
        let is_plain_roll = stock.length.is_infinite() && shape.holes.is_empty();
        let is_bare = part.keep_out.is_empty() && part.marks.is_empty() && stock.reach() == 0.0;
        if is_plain_roll
            && is_bare
            && (outer.len() > MANY_SEGMENTS || stock.grain.only().is_some())
            && stock.grain.intersection(cuts).as_ref() == Some(&stock.grain)
            && is_convex(shape)
            && let Some((grain, least)) = narrowest_grain(outer, stock, cuts)
        {
            return Self::Convex { grain, least };
        }
        match (stock.grain_for(&[outer], &[], &[]), stock.grain.only()) {
            (Some(grain), _) => Self::Whole(grain),
            (None, Some(grain)) if is_plain_roll && cuts.only().is_some() && cuts.contains(grain) => {
                Self::OneGrain(grain)
            }
            _ => Self::Search,
        }
    }

    pub fn solve(self, task: Task, rules: &Rules, budget: Budget) -> Option<Solution> {
        match self {
            Self::Whole(grain) => Some(Solution { draft: Draft::whole(task.shape, grain), bound: Bound::TRIVIAL }),
            Self::Convex { grain, least } => {
                let stock = &task.terms.stock;
                let division = equal_strips(task, grain, stock.width)?.network().faces(task.shape)?;
                let by_theorem = |least: f64| Bound {
                    count: (least / (stock.width + stock.slack)).ceil() as usize,
                    proof: Proof::Convex,
                };
                let bound = least.map_or_else(|| bound::quick(task.shape, rules), by_theorem);
                Some(Solution { draft: Draft::new(task, division, &[grain])?, bound })
            }
            Self::OneGrain(grain) => one_grain(task, rules, grain),
            Self::Search => search(task, rules, budget),
        }
    }
}

fn one_grain(task: Task, rules: &Rules, grain: f64) -> Option<Solution> {
    let care = Care { walk: 0, spreads: true, enough: 1 };
    let (draft, _) = passes::best(task, &passes::recipes(task, 90.0), care)?;
    if task.terms.stock.reach() == 0.0 {
        return Some(Solution { bound: Bound { count: draft.count(), proof: Proof::OneGrain }, draft });
    }
    // The exact count if seams needed no room bounds the count where they do.
    let terms = task.terms.without_reserve();
    let strips = Strips::new(Task { terms: &terms, ..task }, grain)?;
    let count = strips.fewest(terms.stock.width, Care { spreads: false, ..care })?.pieces;
    let quick = bound::quick(task.shape, rules);
    Some(Solution { draft, bound: if count > quick.count { Bound { count, proof: Proof::OneGrain } } else { quick } })
}

fn search(task: Task, rules: &Rules, budget: Budget) -> Option<Solution> {
    let bound = bound::quick(task.shape, rules);
    let recipes = passes::recipes(task, if task.size() > MANY_SEGMENTS { 90.0 } else { budget.angle_step });
    let care = Care { walk: budget.walk, spreads: true, enough: bound.count };
    let oblique = || (bound.count <= MANY_PIECES).then(|| passes::best(task, &passes::oblique_recipes(task), care))?;
    match passes::best(task, &recipes, care).or_else(oblique) {
        Some((draft, recipe)) if recipe.is_single() && draft.count() <= bound.count => Some(Solution { draft, bound }),
        first => improve(task, rules, budget, first.map(|(draft, recipe)| (draft, recipe.is_single())), bound),
    }
}

/// The convex solver as Corollary 17 has it, from a part to its cuts, and how many pieces those make.
#[cfg(feature = "bench")]
pub fn convex_cuts(part: &Part, rules: &Rules) -> Option<usize> {
    let terms = super::task::Terms::new(part, rules, 0.0, &crate::model::Search::default());
    let Method::Convex { grain, .. } = Method::for_part(part, &terms.stock, &terms.cuts) else { return None };
    Some(equal_strips(Task::new(&part.shape, &terms), grain, terms.stock.width)?.pieces)
}
