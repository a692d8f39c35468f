//! From a cover to a partition.
//!
//! The shape is cut along `lines` into tiles, and `tiling` and `overhang` find which regions may have each.
//! `assignment` gives each tile to one of them so that every region's tiles hang together, and `tidy` then straightens the seams.

// Each imports only those above it.
mod lines;

mod tiling;

mod overhang;

mod assignment;

mod tidy;

#[cfg(test)]
mod tests;

pub use assignment::assign;
pub use lines::{along_sides, lattice};
pub use overhang::grant_dead_ends;
pub use tidy::tidy;
pub use tiling::{Claimant, Tiling};
