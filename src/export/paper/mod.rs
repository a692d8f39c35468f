//! Figures of lines and text, and their way into a PDF. The assembly sheet and the template are drawn with them.

mod extent;
pub mod figure;
#[cfg_attr(not(feature = "text"), path = "no_lettering.rs")]
mod lettering;
mod outlines;
pub mod pdf;
mod size;
pub mod typeface;

pub use extent::{fitted, lettered, text_bounds};
pub use size::Paper;
