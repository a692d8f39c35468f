//! What a proof is to show.

use crate::model::{Part, Proof, Rules};

/// That no plan of a part has fewer than `count` pieces.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub part: &'a Part,
    pub min_neck: f64,
    pub count: usize,
}

/// Checks one step of a larger proof, under rules in the drawing's frame.
pub type StepCheck = fn(&Proof, Claim, &Rules) -> Result<(), String>;
