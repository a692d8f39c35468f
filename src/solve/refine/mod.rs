//! Small changes to a plan that exists.

mod moves;
mod neighbourhood;
mod polish;

pub use moves::{Line, Moves};
pub use neighbourhood::Neighbourhood;
pub use polish::{mend, polish};
