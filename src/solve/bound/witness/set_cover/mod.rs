//! The set cover problem: can `k` of some sets hold all witnesses? Nothing here knows of geometry.
//!
//! The *fractional* cover, which may use shares of sets, is a linear program (`simplex`). Its dual gives each witness a
//! weight such that no set weighs more than 1, so every cover needs at least as many sets as the total weight
//! (`weighing`). Where that is not enough, `local_search` looks for a cover, and `branch_and_bound` decides.

mod branch_and_bound;
mod local_search;
mod maximal;
mod simplex;
#[cfg(test)]
mod tests;
mod weighing;
mod weight_table;

pub use branch_and_bound::{Verdict, branch_and_bound};
pub use local_search::LocalSearch;
pub use maximal::maximal;
pub use simplex::Simplex;
pub use weighing::Weighing;
pub use weight_table::WeightTable;
