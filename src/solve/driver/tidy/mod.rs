//! Among plans with as many pieces, looks for the one that a tradesperson would cut.
//!
//! The plans that come to mind first are tried outright: spokes on a round part, ruled rows, seams square to the main
//! axis, and a half that is mirrored. Each is then neatened by small moves, and the best is kept.

mod again;
mod ruled;
mod ruler;
mod spokes;
mod stage;

pub use stage::tidied;
