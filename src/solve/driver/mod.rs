//! Runs the methods and the bounds on a part, and turns what they reach into its plan.

mod budget;
mod conflicts;
mod drawn;
mod feasibility;
mod given_cuts;
mod grid;
mod improve;
mod method;
mod naming;
mod neck_shares;
mod packed;
mod part;
mod relaxed;
mod row_plans;
mod solution;
mod start;
mod tidy;
mod trim;
mod worker;

pub use budget::Budget;
pub use drawn::{drawn_cuts, quick_bound, settled};
pub use given_cuts::{GivenPlan, plan_from_cuts};
#[cfg(feature = "bench")]
pub use method::convex_cuts;
pub use packed::packed_cuts;
pub use part::is_oversize;
pub use row_plans::row_plans;
pub use trim::solve;
