//! The stock that a shop owns or can buy, and what a job takes of it.

mod inventory;
mod kind;
mod taken;
mod tariff;

pub use inventory::Rack;
pub use kind::{Flaw, StockKind, bad_stock};
pub use taken::{RackUse, StockLine, Taken, stock_list};
pub use tariff::{Measure, Tariff};
