//! The numbers that let someone mark a drawing out with a tape.

mod corners;
mod features;
mod running;

pub use corners::from_corners;
pub use features::{Callout, Features};
pub use running::{FIGURES, LINE, Running, Stations};
