//! The main job: a drawing and its rules to a plan that has been checked.

mod checks;
mod copies;
mod each_part;
mod fewest;
mod given;
mod pattern;
mod plies;
mod prepare;
mod same_grain;
mod size;
mod tiles;
mod twins;

pub use checks::{all_parts, check_job, validated};
pub use copies::Copies;
pub use fewest::split;
pub use given::{at_one_grain, parts_for_lists};
pub use prepare::prepared;
pub use size::reading_warnings;
