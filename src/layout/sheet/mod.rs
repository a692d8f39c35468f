//! The content of one cut file: its last check, and its toolpaths in cutting order.

mod artwork;
mod check;
mod depth;
mod in_place;
mod placed;
mod route;
mod waste_labels;

pub use artwork::whole_picture;
pub use check::first_clash;
pub use in_place::in_place;
pub use placed::{CheckedSheet, on_sheets};
pub use waste_labels::label_in_waste;
