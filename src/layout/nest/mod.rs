//! True-shape nesting, as irregular strip packing.
//!
//! The stock is taken as one [`strip`], and the items are dealt into [`batches`]. For each [`batch`], [`construct`]
//! gives a first layout by bottom-left fill, and [`improve`] shortens it by overlap minimisation. Both ask
//! [`collision`] where items overlap, and both end by the work that it counts, against a [`budget`], or at a [`bound`].

mod batch;
mod batches;
mod bound;
mod budget;
mod collision;
mod construct;
mod improve;
mod strip;
#[cfg(test)]
mod testing;

pub use batches::{pack, resume};
pub use budget::Budget;
pub use collision::Collider;
