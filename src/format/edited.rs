//! A plan with its faults, as JSON.

use schemars::JsonSchema;
use serde::Serialize;

use super::plan::PlanFile;
use super::plan::entries::{PieceEntry, PieceView};

/// A plan after edits. It is read as any plan is, and its faults are then found afresh.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "EditedPlan")]
pub struct EditedFile<P = PieceEntry> {
    #[serde(flatten)]
    pub plan: PlanFile<P>,
    /// The rules that it breaks; left out if it is sound.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub faults: Vec<FaultEntry>,
}

/// A rule that a plan breaks.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Fault")]
pub struct FaultEntry {
    /// A name for its kind that stays the same in later releases.
    pub code: String,
    /// What is wrong and where, for people. The wording may change.
    pub message: String,
    /// Counted from 1.
    pub part: usize,
    /// The id of the piece, where the fault is one piece's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub piece: Option<String>,
    /// A point of the drawing that shows it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<[f64; 2]>,
    /// By how many millimetres the rule is missed, where it sets a length.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amount: Option<f64>,
}

impl EditedFile<PieceView<'_>> {
    /// One line of JSON, ended.
    pub fn to_text(&self) -> String {
        serde_json::to_string(self).expect("a plan's keys are all text") + "\n"
    }
}
