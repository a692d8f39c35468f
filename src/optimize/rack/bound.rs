//! Raises a part's bound with what the rack's kinds and counts show.

use crate::model::{PartPlan, Proof, Rules};
use crate::verify::proof;

/// Gives the part the highest bound, up to its count, that the proof from the rack holds for.
pub fn raise(part: &mut PartPlan, rules: &Rules) {
    let mut proven = part.lower_bound;
    let mut refuted = part.pieces.len() + 1;
    let known = part.lower_bound;
    // The proof needs no certificate and holds for every lower count, so its checker is bisected.
    while refuted > proven + 1 {
        part.lower_bound = proven.midpoint(refuted);
        match proof::check_with(&Proof::Rack, part, rules) {
            Ok(()) => proven = part.lower_bound,
            Err(_) => refuted = part.lower_bound,
        }
    }
    part.lower_bound = proven;
    if proven > known {
        part.proof = Proof::Rack;
    }
}
