//! Counting work, stopping it, and sharing it between threads.

mod meter;
mod stop;
mod threads;

pub use meter::Meter;
pub use stop::StopSignal;
pub use threads::{both, try_each};
