//! The moves of a router. The top of the stock is at height 0.
//!
//! `operations` takes a sheet through the steps: the `cutter`'s centre lines, leads, tabs, `roughing` and `milling`.

mod cutter;
mod milling;
mod operations;
mod roughing;
mod settings;

pub use milling::APPROACH;
pub use operations::moves;
pub use settings::RouterSettings;
