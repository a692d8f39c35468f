//! Messages, progress and safe writing.

pub mod console;
mod copies;
pub mod destination;
pub mod files;
pub mod logger;
pub mod outputs;
pub mod progress;
pub mod summary;
pub mod words;
