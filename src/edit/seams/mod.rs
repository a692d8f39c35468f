//! Moves, adds, removes and pins the seams of a plan, which may be unsound on the way.

// Each imports only those above it.
mod edit;

mod json;

mod choice;

mod heirs;

mod part;

mod solve;

mod edited;

pub use edit::{Edit, SeamRef};
pub use edited::EditedPlan;
