//! Parts as plain polygons that can be cut and tested for overlap in microseconds.
//!
//! A rough [`part`] has a [`region`] around its true outline. A [`carving`] slices that into pieces, and each piece has
//! a [`body`] that is grown by all that must stay free around it. Everything here errs on the large side, and nothing is
//! trusted: a plan is made from the true curves, and checked like any other.

mod body;
mod carving;
mod part;
mod region;
mod simplified;

pub use body::{Body, Form};
pub use carving::{Carving, Roots, Slice, Step};
pub use part::RoughPart;
pub use region::Region;
