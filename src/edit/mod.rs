//! Plans that are made from other plans or from given cuts.

mod checks;
mod from_cuts;
mod ids;
pub mod refit;
mod seams;

pub use refit::{Refit, Refitted, convex_partition, nonconvex_chord, refit};
pub use seams::{Edit, EditedPlan, SeamRef};
