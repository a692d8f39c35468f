//! What a plan's JSON can carry besides the plan: the pieces as they are cut.
//!
//! These keys are written for scripts and plugins, and never read back.

use schemars::JsonSchema;
use serde::Serialize;

use super::figure::FigureEntry;
use super::layout::PlacementEntry;
use super::outline::{MarkEntry, ShapeEntry};
use crate::error::Warning;
use crate::geometry::half_turn;
use crate::model::{Figure, FinishedPiece, Layer};

/// The codes of the warnings that finishing and layout give.
const FINISHING_CODES: [&str; 16] = [
    "detail-below-kerf",
    "hole-below-kerf",
    "in-place-unfinished",
    "kerf-without-arcs",
    "layout-changed",
    "narrow-allowance",
    "no-dog-bone",
    "no-room-for-label",
    "no-room-for-marks",
    "no-room-for-neighbour",
    "piece-in-hole",
    "repeat-along-only",
    "repeat-unplaced",
    "slot-in-trim",
    "spacing-widened",
    "straight-seam",
];

/// Whether a warning is about these keys. Like them it is not read back: the next export gives its own.
pub fn is_about_finishing(warning: &Warning) -> bool {
    FINISHING_CODES.contains(&warning.code.as_str())
}

/// A piece with its joints, allowance, trim and kerf, in the drawing's frame.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "Finished")]
pub struct FinishedEntry {
    #[serde(flatten)]
    shape: ShapeEntry,
    /// Labels, seam lines and the drawing's own marks.
    marks: Vec<MarkEntry>,
    /// Its share of the engraving, on all layers.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(default)]
    engraving: Vec<MarkEntry>,
    /// The shapes that are cut out of a tile, with the overlap. The tile's own outline is then only the room it takes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(default)]
    content: Vec<FigureEntry>,
    /// The middles of a tile's registration marks or dowel holes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(default)]
    registers: Vec<[f64; 2]>,
}

/// A loose key, which is cut from the same stock but is no piece of the plan.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "Key")]
pub struct KeyEntry {
    id: String,
    /// Its entry in `parts`, counted from 1.
    part: usize,
    /// The ids of the two pieces that it holds together.
    joins: [String; 2],
    /// The direction of its length in the drawing, in `0..180` degrees.
    grain: f64,
    /// Lying in its sockets.
    finished: FinishedEntry,
    #[serde(skip_serializing_if = "Option::is_none")]
    placement: Option<PlacementEntry>,
}

impl FinishedEntry {
    pub fn new(piece: &FinishedPiece, grain: f64, tolerance: f64) -> Self {
        let artwork = &piece.artwork;
        let engraved = artwork.lines.iter().filter(|(layer, _)| matches!(layer, Layer::Engrave(_)));
        let figure = |figure: &Figure| FigureEntry::new(figure, ShapeEntry::new(&figure.shape, tolerance));
        Self {
            engraving: engraved.map(|(_, path)| MarkEntry::new(path)).collect(),
            content: artwork.figures.iter().map(figure).collect(),
            registers: artwork.registers.iter().copied().map(Into::into).collect(),
            shape: ShapeEntry::new(&piece.shape, tolerance),
            marks: piece.marks_at(grain).iter().map(MarkEntry::new).collect(),
        }
    }
}

impl KeyEntry {
    /// `None` if `piece` is no key.
    pub fn new(piece: &FinishedPiece, placement: Option<PlacementEntry>, tolerance: f64) -> Option<Self> {
        let joins = piece.joins.clone()?;
        let laid_grain = placement.as_ref().map_or(piece.grain, |placement| placement.grain);
        let finished = FinishedEntry::new(piece, laid_grain, tolerance);
        Some(Self {
            id: piece.id.clone(),
            part: piece.part + 1,
            joins,
            grain: half_turn(piece.grain),
            finished,
            placement,
        })
    }
}
