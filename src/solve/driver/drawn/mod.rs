//! Parts with drawn seams.
//!
//! The seams are first carried on until each ends on something (`ends`). They then divide the part into *faces*, which
//! are solved one by one (`faces`), and whose bounds add up (`bound`). Seams that cannot stand alone, such as one cut
//! of a ring, get further cuts first (`completion`).

// Each imports only those above it.
mod ends;

mod bound;

mod completion;

mod faces;

mod plan;

pub use bound::quick_bound;
pub use ends::{drawn_cuts, settled};
pub use plan::solve;
