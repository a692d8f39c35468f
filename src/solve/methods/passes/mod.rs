//! Plans from one pass of parallel cuts, or from two: strips, and then cross cuts in each strip.
//!
//! On rectangles the latter are the two-stage cutting patterns of Gilmore and Gomory (Operations Research 13, 1965).

mod catalogue;
mod choice;
mod courses;
mod pattern;

pub use catalogue::{longest_edge_direction, oblique_patterns, patterns};
pub use choice::{Chosen, best, quickest};
pub use courses::courses;
pub use pattern::{CutSet, Pattern};
