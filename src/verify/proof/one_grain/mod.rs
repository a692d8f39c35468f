//! Proofs for one grain with cuts along it only. The grain is stood upright, so every cut is a chord at some `x`.

mod bans;
mod proofs;
mod recount;

pub use proofs::{count, run};
