//! Lower bounds that hold for every plan under the rules in force. `docs/bounds.md` explains the proofs.
//!
//! [`quick()`] measures the part in a few passes over its outline. [`deep()`] searches for a wide convex polygon inside
//! the material (`subpolygon`), and then for points that few pieces cannot hold (`witness`). On many sheets it
//! weighs the points of a `lattice` instead.
//!
//! Every rounding here errs towards a lower bound, and `verify::proof` checks each proof with code of its own.

mod capacity;
mod context;
mod deep;
mod fit;
mod lattice;
mod lower_bound;
mod material;
mod quick;
mod subpolygon;
#[cfg(test)]
mod tests;
mod witness;

pub use deep::{Findings, deep};
pub use lower_bound::Bound;
pub use quick::quick;
