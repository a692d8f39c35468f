//! Plans that are made from other plans or from given cuts, without a search.

mod checks;
mod from_cuts;
mod ids;
pub mod refit;

pub use refit::{Refit, Refitted, convex_partition, nonconvex_chord, refit};
