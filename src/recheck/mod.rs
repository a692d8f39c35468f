//! A stored plan to its faults: its text, the validator, and a fresh proof for a bound that is stated without one.
//!
//! A fresh proof takes the solver, which `verify` must not import. It is trusted only once `verify` has checked it.

mod layout;
mod stored;
mod verification;

pub use stored::StoredPlan;
pub use verification::{SoundPart, Verification, verify};
