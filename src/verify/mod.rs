//! A plan to its faults.
//!
//! This shares no logic and no spatial index with the solver, so that a mistake there cannot hide itself. Where the two
//! seem to do the same thing twice, that is on purpose.
//!
//! | Folder | What it asks |
//! | --- | --- |
//! | `partition` | Do the pieces cover the part exactly once, and are their seams the cuts? |
//! | `rules` | Do the pieces and cuts keep each rule? |
//! | `across_parts` | Do plies keep their seams apart, and does one grain serve all parts? |
//! | `pattern` | Does the stock's pattern run on, as the pieces lie in a layout? |
//! | `tiles` | Are tiles rectangles that fit, and do they hold the whole picture? |
//! | `proof` | Does the proof give the lower bound? |

mod across_parts;
pub mod convexity;
mod fault;
mod part;
mod partition;
mod pattern;
mod plan;
pub mod proof;
mod rules;
#[cfg(test)]
pub mod tests;
mod tiles;
mod tolerances;

pub use fault::{Fault, Neck};
pub use part::{faults_within, part_faults, partition_fault, stored_faults};
pub use pattern::unmatched_piece;
pub use plan::{faults, verify};
pub use tiles::false_contents;
pub use tolerances::Tolerances;
