//! Changes to the seams of a plan, as JSON.

use std::num::NonZeroUsize;

use schemars::JsonSchema;
use serde::Deserialize;

/// Changes to the seams of a plan. Points are millimetres in the drawing's frame. A key that is not known is refused.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Edits")]
pub struct EditsFile {
    /// Carried out in order.
    pub edits: Vec<EditEntry>,
}

/// One change. `part` counts from 1, and is needed only where parts lie on each other, as plies do.
#[derive(Deserialize, JsonSchema)]
#[serde(tag = "op", rename_all = "lowercase", deny_unknown_fields)]
#[schemars(rename = "Edit")]
pub enum EditEntry {
    /// Moves a seam with those that continue it in a straight line, or `alone`.
    Move {
        seam: SeamEntry,
        to: TargetEntry,
        #[serde(default)]
        alone: bool,
        part: Option<NonZeroUsize>,
    },
    /// Adds seams along a line or polyline. An end inside a piece is carried straight on.
    Add {
        #[schemars(length(min = 2))]
        points: Vec<[f64; 2]>,
        part: Option<NonZeroUsize>,
    },
    /// Joins the two pieces beside a seam.
    Remove { seam: SeamEntry, part: Option<NonZeroUsize> },
    /// Makes a drawn seam of a seam with those that continue it in a straight line, or `alone`.
    Pin {
        seam: SeamEntry,
        #[serde(default)]
        alone: bool,
        part: Option<NonZeroUsize>,
    },
    /// Drops a straight line of the drawn seams.
    Unpin { seam: SeamEntry, part: Option<NonZeroUsize> },
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged, expecting = "a seam is a point such as [0, 600], or two ids such as [\"1A\", \"1B\"]")]
#[schemars(rename = "Seam")]
pub enum SeamEntry {
    /// A point on or near it.
    At([f64; 2]),
    /// The ids of the pieces beside it.
    Between([String; 2]),
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged, expecting = "\"to\" is a point such as [0, 600], or a list of two")]
#[schemars(rename = "Target")]
pub enum TargetEntry {
    /// The seam keeps its direction, and its line passes through this point.
    Point([f64; 2]),
    /// The seam turns onto the endless line through these two points.
    Line([[f64; 2]; 2]),
}

impl EditsFile {
    pub fn parse(bytes: &[u8]) -> serde_json::Result<Self> {
        serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes))
    }
}
