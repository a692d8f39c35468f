//! A part and its rules to a plan and a lower bound.
//!
//! Passes of parallel cuts give the first plan, which is optimal for convex parts and for one grain without holes.
//! Otherwise searches lower the count and bounds rise to meet it, until they meet or the budget is spent.
//! `docs/architecture.md` has a map and a glossary.

// Each imports only those above it.
mod cells;

mod problem;

mod constraints;

mod objective;

mod refine;

mod methods;

pub mod bound;

mod driver;

pub mod appraisal;

pub mod by_hand;

#[cfg(feature = "bench")]
pub use driver::convex_cuts;
pub use driver::{
    Budget, GivenPlan, drawn_cuts, is_oversize, packed_cuts, plan_from_cuts, quick_bound, row_plans, settled, solve,
};
pub use problem::{MOST_PIECES, run_alike};
