//! Whether and how deeply items overlap.
//!
//! An item's true curve gets a [`cover`] of convex [`cell`]s. In one orientation those make a [`collider`], and a batch
//! keeps all its colliders in a [`catalogue`]. A [`scene`] holds them on the strip: its [`band_index`] is the broad
//! phase of a query, and the separating-axis test between cells is the narrow phase. That errs only to the safe side:
//! where it finds no overlap, the true curves keep their spacing.
//!
//! Most positions are priced without that test: far ones roughly by [`tables`], and near ones by their
//! [`surroundings`]. Neither has the last word on whether a position is free.
//!
//! Each query charges its work to the scene's meter, in units of about four nanoseconds.

mod band_index;
mod catalogue;
mod cell;
mod collider;
mod cover;
mod scene;
mod single;
mod surroundings;
mod tables;

pub use catalogue::Catalogue;
pub use collider::Collider;
pub use scene::{Overlap, Scene};
pub use single::{Bounds32, LANES, Point32, greater, lesser};
pub use surroundings::{Contact, Surroundings};
