//! Rechecks the proof behind a lower bound from the plan alone. `docs/bounds.md` explains the kinds of proof.
//!
//! Each check shows that `fewer` pieces, one less than the bound, are too few. Its error is a clause that says why not.

mod boundary;
mod claim;
mod convex;
mod faces;
mod kinds;
mod lattice;
mod measures;
mod one_grain;
mod piece_limits;
mod rack;
mod sweep;
mod tiles;
mod turning;
mod witnesses;
mod work_limit;

pub use kinds::{check, check_with};
pub use rack::fits_no_kind;
