//! The step `saw`: too few pieces cannot be sawn out by cuts from edge to edge.
//!
//! In a part without holes, each such cut lies on a chord of the whole part, and parts the witnesses of its piece as
//! that chord does. `chords` lists the ways in which a chord can part them, and `recursion` tries them all.

mod chords;
mod recursion;

pub use chords::partings;
pub use recursion::Recursion;
