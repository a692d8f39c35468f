//! A bound for plans of many sheets, which counts the waste along the boundary.
//!
//! Points of a lattice in the material get weights, such that no sheet holds more than 1. Every plan then has at least
//! as many pieces as the total weight. Even weights give the bound by area. The best weights lean towards the boundary,
//! where a sheet cannot be filled.
//!
//! `grid` sums over the blocks of points that a sheet holds, `weights` solves the linear program, and `search` chooses
//! the lattice.

// Each imports only those above it.
mod grid;

mod weights;

mod search;

pub use search::raise;
