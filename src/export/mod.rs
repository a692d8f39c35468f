//! A plan to its files: cut files, machine programs, JSON, the assembly sheet and the template.
//!
//! `pipeline` runs finishing and layout, and `job` hands the result to the writer of each format.

mod assembly;
mod curves;
mod cut_sheets;
mod dxf;
mod files;
mod finished;
mod job;
mod json;
mod kept;
mod layers;
mod options;
mod paper;
mod pipeline;
mod repeats;
mod side_by_side;
pub mod svg;
mod template;
mod tiles;
mod toolpath;
mod view;
pub mod words;

pub use crate::decimal::Decimal;
pub use curves::Curves;
pub use dxf::DxfVersion;
pub use files::{CutFile, Document, Programs};
pub use finished::FinishedPlan;
pub use job::Job;
pub use paper::Paper;
pub use pipeline::Export;
pub use side_by_side::side_by_side;
