//! Splitting by chords in one direction. Exact for one grain on a part without holes.
//!
//! 1. `reeb` contracts each chord of the shape's cells to a point, which leaves a graph. A cut is a point on an edge.
//! 2. `count` finds the fewest cuts on that graph that keep each piece within a width. Where the stock lies oblique to
//!    the cuts, width alone does not decide the fit, and the greedy pass in `oblique` takes its place.
//! 3. `spread` moves those cuts to better places without adding a piece.
//!
//! `pass` runs these steps and returns `chords`. `partings` lists single cuts for the guillotine search.

// Each imports only those above it.
mod chords;

mod reeb;

mod count;

mod oblique;

mod partings;

mod spread;

mod pass;

#[cfg(test)]
mod tests;

pub use chords::Chords;
pub use pass::{PassOptions, Strips, forbidden};
