//! Finished pieces on the kinds of stock in a rack.
//!
//! This is bin packing with bins of several sizes and costs. A [`bin`] is one sheet, on which pieces are placed by their
//! true shapes, as [`slabs`]. The [`packer`] chooses the bins with the [`filler`] and [`repack`], [`checks`] has the last word on the true curves, and
//! [`least`] bounds the bill. [`offcuts`] finds what is left, from the [`rooms`] that are still free.

// Each imports only those above it.
mod slabs;

mod rooms;

mod bin;

mod least;

mod checks;

mod filler;

mod repack;

mod packer;

mod sheets;

mod offcuts;

pub use checks::{OnRack, RackSpots};
pub use least::usable_area;
pub use offcuts::offcuts;
pub use packer::RackPacker;
pub use rooms::Rooms;
pub use sheets::lay_out;
