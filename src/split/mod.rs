//! The main job: a drawing and its rules to a plan that has been checked.

mod checks;
mod fewest;
mod size;
mod twins;

pub use checks::{all_parts, check_job, validated};
pub use fewest::split;
pub use size::reading_warnings;
