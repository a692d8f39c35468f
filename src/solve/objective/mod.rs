//! What makes one plan better than another: first that it keeps the rules, then fewer pieces, then a lower cost.

mod candidate;
mod cost;
mod edges;
mod estimate;
mod lines;
mod looks;
mod stance;

pub use candidate::Candidate;
pub use cost::Objective;
pub use estimate::Estimator;
pub use lines::bends;
pub use looks::Looks;
pub use stance::Stance;
