//! The drawings of the sheet: the assembled parts, the stock with its pieces, and each piece to mark out.

pub mod assembled;
pub mod marking;
mod panel;
pub mod stock;

pub use panel::{COLUMNS, Panel, Rooms};
