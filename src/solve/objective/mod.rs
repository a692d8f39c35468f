//! What makes one plan better than another: first that it keeps the rules, then fewer pieces, then a lower cost.

mod candidate;
mod cost;
mod edges;
mod looks;
mod stance;

pub use candidate::Candidate;
pub use cost::Objective;
pub use looks::{Looks, bends};
pub use stance::Stance;
