//! The graph of the chords that may be cut.
//!
//! `blocks` and `notches` find the chords that the rules forbid. `graph` contracts those into nodes and leaves the
//! others as edges. `dead_ends` adjusts the graph where seams need room.

// Each imports only those above it.
mod blocks;

mod notches;

mod graph;

mod dead_ends;

pub use blocks::{Block, ending_on, near_dead_ends, off_guides, through_zones};
pub use dead_ends::with_dead_ends_shortened;
pub use graph::{Edge, EdgeCut, Pieces, ReebGraph, merged_spans, sort_cuts};
pub use notches::behind_notches;
