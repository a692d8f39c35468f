//! A drawing as one picture, in the fewest rectangles that hang together.
//!
//! At each grain the [`picture`] is laid out in a few ways by [`grids`], whose [`seams`] are chosen along one axis at a
//! time. The plan's part is the [`region`] that the tiles cover, and the [`bound`] rests on the picture alone.

mod bound;
mod grids;
mod picture;
mod plan;
mod region;
mod seams;

pub use plan::tiled;
