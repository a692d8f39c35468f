//! Layouts that are built item by item, and never have an overlap.

mod bottom_left;
mod reorder;
mod slide;

pub use bottom_left::{ALWAYS_FILLED, Fill, largest_first};
pub use reorder::reorder;
pub use slide::compact;
