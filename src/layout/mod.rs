//! Finished pieces on stock, and the order in which they are cut.
//!
//! Packing has the words of its field. Each finished piece is an [`item`] with a few [`orientation`]s, the stock is a
//! [`container`], and a solution is a [`packing`]. The [`packer`] has [`shelf`] pack the items' boxes and [`nest`] their
//! true shapes, and gives a spot for each piece. [`spots`] checks those, and [`sheet`] turns them into toolpaths.
//! Under a repeat, [`pattern`] packs instead. Where the
//! stock is of several kinds, [`rack`] takes the place of the packer.

mod container;
mod files;
mod item;
mod nest;
mod orientation;
mod packer;
mod packing;
mod pattern;
mod polygon;
pub mod rack;
mod sheet;
mod shelf;
mod spots;
#[cfg(test)]
mod tests;

pub use files::{lay_out, on_stock};
pub use orientation::with_the_nap;
pub use packer::Packer;
pub use sheet::{label_in_waste, whole_picture};
pub use spots::Spots;
