//! The rules that every plan must meet, whichever method made it.
//!
//! A method's cuts become a plan only as a [`Partition`], and the only way to make one is through all constraints.
//! To add a rule, implement `Constraint` in a file of its own, and list it in `ALL` in `checked.rs`.

mod checked;
mod constraint;
mod draft;
mod drawn_seams;
mod fit;
mod guides;
mod guillotine;
mod keep_out;
mod least_neck;
mod least_piece;
mod plies;
mod stagger;

pub use checked::Partition;
pub use constraint::{Breach, Origin};
