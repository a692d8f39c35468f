//! Small changes to a plan that exists.

mod moves;
mod neaten;
mod neighbourhood;
mod polish;
mod recut;
mod sliding;
mod spacing;
mod squaring;

pub use moves::{Line, Moves};
pub use neaten::{Neat, Neatener};
pub use neighbourhood::Neighbourhood;
pub use polish::{mend, polish};
pub use sliding::slide_strips;
