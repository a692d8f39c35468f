//! Courses, as floor layers and masons make them: rows from wall to wall, with end joints chosen together.
//!
//! 1. `lines` offers ways to lay the rows. Each divides the part into the courses of a `floor`.
//! 2. `beam` lays one `course` after another. It keeps the joints staggered, takes pieces from the `offcuts` where it
//!    can, and avoids the `patterns` that catch the eye.
//! 3. `choice` tries the best ways to lay the rows, and holds the results against the rules.
//!
//! Both the lines between rows and the joints in a row are stops on an axis, which `ladder` finds among the permitted
//! `places`.

// Each imports only those above it.
mod places;

mod ladder;

mod offcuts;

mod patterns;

mod course;

mod floor;

mod lines;

mod beam;

mod choice;

pub use choice::{RowOptions, best, thrifty};
