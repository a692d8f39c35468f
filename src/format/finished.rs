//! What a plan's JSON can carry besides the plan: the pieces as they are cut, and their places on the stock.
//!
//! These keys are written for scripts and plugins, and never read back.

use schemars::JsonSchema;
use serde::Serialize;

use super::outline::{MarkEntry, ShapeEntry};
use crate::error::Warning;
use crate::model::{FinishedPiece, Placement, Sheet};

/// The codes of the warnings that finishing and layout give.
const FINISHING_CODES: [&str; 12] = [
    "detail-below-kerf",
    "hole-below-kerf",
    "in-place-unfinished",
    "kerf-without-arcs",
    "layout-changed",
    "narrow-allowance",
    "no-dog-bone",
    "no-room-for-label",
    "no-room-for-neighbour",
    "piece-in-hole",
    "spacing-widened",
    "straight-seam",
];

/// Whether a warning is about these keys. Like them it is not read back: the next export gives its own.
pub fn is_about_finishing(warning: &Warning) -> bool {
    FINISHING_CODES.contains(&warning.code.as_str())
}

/// A piece with its joints, allowance and kerf, in the drawing's frame.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "Finished")]
pub struct FinishedEntry {
    #[serde(flatten)]
    shape: ShapeEntry,
    /// Labels, seam lines and the drawing's own marks.
    marks: Vec<MarkEntry>,
}

/// Where a piece lies on the stock: turn it about the origin, then move it.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "Placement")]
pub struct PlacementEntry {
    /// Its entry in `sheets`, counted from 1.
    sheet: usize,
    /// Degrees counter-clockwise.
    rotation: f64,
    offset: [f64; 2],
    /// The direction in the drawing that runs along the stock. Nesting may choose another permitted grain than the plan's.
    pub grain: f64,
}

/// A sheet, or the used stretch of a roll, from the origin.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "Sheet")]
pub struct SheetEntry {
    /// Along x and the grain.
    length: f64,
    /// Along y.
    width: f64,
}

impl FinishedEntry {
    pub fn new(piece: &FinishedPiece, grain: f64, tolerance: f64) -> Self {
        Self {
            shape: ShapeEntry::new(&piece.shape, tolerance),
            marks: piece.marks_at(grain).iter().map(MarkEntry::new).collect(),
        }
    }
}

impl PlacementEntry {
    pub fn new(sheet_index: usize, placement: &Placement) -> Self {
        Self {
            sheet: sheet_index + 1,
            rotation: placement.rotation(),
            offset: placement.offset().into(),
            grain: placement.grain(),
        }
    }
}

impl SheetEntry {
    pub fn new(sheet: &Sheet) -> Self {
        Self { length: sheet.length(), width: sheet.width() }
    }
}
