//! Witnesses under the guillotine rule, in a part without holes.
//!
//! Each cut from edge to edge lies on a chord of the whole part, and parts the witnesses of its piece as that chord
//! does. `chords` lists those partings. `recursion` decides whether they can saw the witnesses into so many regions. If
//! they can, `trial` makes those cuts in the true part. Either all pieces fit, which is a plan, or those that are too
//! large show where the next witnesses go.

// Each imports only those above it.
mod chords;

mod recursion;

mod trial;

mod round;

pub use round::{Outcome, Saw};
