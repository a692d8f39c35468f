//! The JSON Schemas of the stored formats.

use schemars::{Schema, schema_for};

use super::edited::EditedFile;
use super::edits::EditsFile;
use super::outline::OutlinesFile;
use super::plan::PlanFile;
use super::rack::RackFile;

/// The JSON Schema of the outlines that [`read`](crate::read) takes, as indented text.
pub fn outlines_schema() -> String {
    text(&schema_for!(OutlinesFile))
}

/// The JSON Schema of a plan, as indented text.
pub fn plan_schema() -> String {
    text(&schema_for!(PlanFile))
}

/// The JSON Schema of the edits that [`Edit::read_stream`](crate::Edit::read_stream) takes, as indented text.
pub fn edits_schema() -> String {
    text(&schema_for!(EditsFile))
}

/// The JSON Schema of a plan with its faults, as [`EditedPlan::to_json`](crate::EditedPlan::to_json) writes it.
pub fn edited_plan_schema() -> String {
    text(&schema_for!(EditedFile))
}

/// The JSON Schema of a stock file, which [`Rack::read`](crate::Rack::read) takes as TOML, as indented text.
pub fn stock_schema() -> String {
    text(&schema_for!(RackFile))
}

fn text(schema: &Schema) -> String {
    serde_json::to_string_pretty(schema).expect("a schema is JSON already")
}
