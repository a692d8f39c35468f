//! A part and its rules to a plan and a lower bound.
//!
//! Passes of parallel cuts give the first plan, which is optimal for convex parts and for one grain without holes.
//! Otherwise searches lower the count and bounds rise to meet it, until they meet or the budget is spent.

pub mod bound;
mod budget;
mod calipers;
mod convex;
mod cover;
mod draft;
mod feasibility;
mod grid;
mod guillotine;
mod improve;
mod incidence;
mod method;
mod naming;
mod necks;
mod order;
mod passes;
mod polish;
mod regroup;
mod stock;
mod strips;
mod task;
mod taste;
mod threads;
mod worker;
mod zone;

pub use budget::Budget;
pub use convex::is_convex;
#[cfg(feature = "bench")]
pub use method::convex_cuts;

use self::bound::Bound;
use self::method::{Method, Solution};
use self::stock::Stock;
use self::strips::Cells;
use self::task::{Task, Terms};
use self::threads::both;
use crate::error::{Error, ErrorKind};
use crate::model::{Part, PartPlan, Rules, Search};

/// The most pieces in a job. A pass that would make more gives no plan.
pub const MOST_PIECES: usize = 1_000_000;

/// Where no plan meets the default neck, these shares of it are tried in turn.
const NECK_SHARES: [f64; 4] = [1.0, 0.5, 0.1, 0.0];

/// Whether the part needs any cut. `rules` are in the drawing's frame.
pub fn is_oversize(part: &Part, rules: &Rules) -> bool {
    Stock::new(rules).grain_for(&[&part.shape.outer], &[], &[]).is_none()
}

/// Splits the part at position `index` of its drawing. `rules` are in the drawing's frame.
pub fn solve(part: &Part, index: usize, rules: &Rules, budget: Budget, search: &Search) -> Result<PartPlan, Error> {
    let shares = if rules.min_neck.is_some() { &NECK_SHARES[..1] } else { &NECK_SHARES[..] };
    let (shape, stock) = (&part.shape, Stock::new(rules));
    let method = Method::for_part(part, &stock, &rules.cut_directions());
    let swept = if let Method::OneGrain(grain) = method { Cells::new(shape, grain, stock.level()) } else { None };
    let mut refusal = None;
    for (attempt, min_neck) in shares.iter().map(|share| share * rules.neck()).enumerate() {
        let terms = Terms::new(part, rules, min_neck, search);
        let task = Task { swept: swept.as_ref(), ..Task::new(shape, &terms) };
        if attempt == 0 {
            feasibility::check_zones(task)?;
        }
        let grid = || if let Method::Whole(_) = method { Some(1) } else { grid::pieces(task) };
        let (solution, (grid, part)) =
            both(task.size(), || method.solve(task, rules, budget), || (grid(), part.clone()));
        if let Some(Solution { draft, bound: Bound { count: lower_bound, proof } }) = solution {
            let grid = if draft.count() == 1 { Some(1) } else { grid };
            let (cuts, pieces) = naming::named(draft, index, terms.taste.side);
            return Ok(PartPlan { part, min_neck, cuts, pieces, lower_bound, proof, grid });
        }
        if attempt == 0 {
            feasibility::check_chords(task)?;
        }
        if attempt + 1 == shares.len() {
            refusal = feasibility::held_together(task, min_neck > 0.0);
        }
    }
    Err(refusal.unwrap_or_else(|| {
        Error::new(ErrorKind::GaveUp, "no-plan-found", "no plan was found, though one may exist")
            .with_mend("try --effort best, more --cuts directions, a lower --min-neck or smaller keep-out zones")
    }))
}
