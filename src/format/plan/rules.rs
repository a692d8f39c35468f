//! The rules, as a plan stores them.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::refusal::bad_plan;
use crate::error::Error;
use crate::format::artwork::TilingEntry;
use crate::format::outline::is_zero;
use crate::format::rack::KindEntry;
use crate::geometry::Directions;
use crate::model::{Joint, JointKind, Rack, Repeat, ReportUnits, Rules, Stock, Unit};

/// What the plan must meet. A rule that is left out has the default of its flag.
// A misspelt rule would go unchecked, so unknown keys are refused here.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Rules")]
pub struct RulesEntry {
    /// The most extent across the grain.
    width: f64,
    /// The most extent along the grain.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    length: Option<f64>,
    /// The kinds in the rack that the pieces are cut from. With these, `width` and `length` are the largest of any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stock: Vec<KindEntry>,
    /// An offcut from that rack is kept where it is at least this wide and long.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    least_offcut: Option<f64>,
    /// The permitted grains, from each outline's `grain_zero`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    grain: Option<AnglesEntry>,
    /// The permitted cut directions, from each outline's `grain_zero`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cuts: Option<AnglesEntry>,
    #[serde(default)]
    guillotine: bool,
    /// The least neck, if one was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    min_neck: Option<f64>,
    #[serde(default)]
    convex_pieces: bool,
    #[serde(default)]
    margin: f64,
    #[serde(default)]
    kerf: f64,
    #[serde(default)]
    allowance: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    joint: Option<JointEntry>,
    /// The least distance between joints on opposite sides of a seam.
    #[serde(default, skip_serializing_if = "is_zero")]
    stagger: f64,
    /// The least width of a piece.
    #[serde(default, skip_serializing_if = "is_zero")]
    min_piece: f64,
    /// A hem or wall trim outside the outline.
    #[serde(default, skip_serializing_if = "is_zero")]
    trim: f64,
    /// The one of the permitted grains that every piece has, measured as they are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    same_grain: Option<f64>,
    /// So many parts in a row are the plies of one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    plies: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tile: Option<TilingEntry>,
    /// The pattern's repeat along the grain.
    #[serde(default, skip_serializing_if = "is_zero")]
    repeat: f64,
    /// Its repeat across the grain. That of a half drop is by default the width inside the margins.
    #[serde(default, skip_serializing_if = "is_zero")]
    repeat_across: f64,
    /// Whether each repeat across is shifted along by half a repeat.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    half_drop: bool,
}

/// Directions in degrees: text such as `0,90`, `-5..5` or `any`, or a list of numbers. `square` is along and across each
/// outline's `axis`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "angles are text such as \"0,90\" or \"any\", or a list of numbers")]
#[schemars(rename = "Angles")]
enum AnglesEntry {
    Text(String),
    List(Vec<f64>),
}

/// How seams interlock.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Joint")]
struct JointEntry {
    kind: JointKindEntry,
    /// How far a tongue reaches past the seam.
    size: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pitch: Option<f64>,
    #[serde(default)]
    clearance: f64,
    /// Whether tongues point towards +x wherever they can, since the layout has left room only there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    keeps_side: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "JointKind")]
enum JointKindEntry {
    Dovetail,
    Puzzle,
    Finger,
    Key,
    Scarf,
}

impl AnglesEntry {
    const SQUARE: &str = "square";

    fn new(directions: &Directions, is_square: bool) -> Self {
        Self::Text(if is_square { Self::SQUARE.to_owned() } else { directions.to_string() })
    }

    fn is_square(&self) -> bool {
        matches!(self, Self::Text(text) if text == Self::SQUARE)
    }

    fn into_directions(self) -> Result<Directions, Error> {
        match self {
            _ if self.is_square() => Directions::from_angles([0.0, 90.0]),
            Self::Text(text) => text.parse(),
            Self::List(angles) => Directions::from_angles(angles),
        }
    }
}

impl JointEntry {
    fn new(joint: &Joint) -> Self {
        let kind = match joint.kind {
            JointKind::Dovetail => JointKindEntry::Dovetail,
            JointKind::Puzzle => JointKindEntry::Puzzle,
            JointKind::Finger => JointKindEntry::Finger,
            JointKind::Key => JointKindEntry::Key,
            JointKind::Scarf => JointKindEntry::Scarf,
        };
        Self { kind, size: joint.size, pitch: joint.pitch, clearance: joint.clearance, keeps_side: joint.keeps_side }
    }

    fn into_joint(self) -> Joint {
        let kind = match self.kind {
            JointKindEntry::Dovetail => JointKind::Dovetail,
            JointKindEntry::Puzzle => JointKind::Puzzle,
            JointKindEntry::Finger => JointKind::Finger,
            JointKindEntry::Key => JointKind::Key,
            JointKindEntry::Scarf => JointKind::Scarf,
        };
        Joint { kind, size: self.size, pitch: self.pitch, clearance: self.clearance, keeps_side: self.keeps_side }
    }
}

impl RulesEntry {
    pub fn new(rules: &Rules) -> Self {
        Self {
            width: rules.stock.width,
            length: rules.stock.length,
            stock: rules.rack().into_iter().flat_map(Rack::kinds).map(KindEntry::new).collect(),
            least_offcut: rules.rack().and_then(Rack::least_offcut),
            grain: Some(AnglesEntry::new(&rules.grain, rules.square_grain)),
            cuts: rules.cuts.as_ref().map(|cuts| AnglesEntry::new(cuts, rules.square_cuts)),
            guillotine: rules.guillotine,
            min_neck: rules.min_neck,
            convex_pieces: rules.convex_pieces,
            margin: rules.margin,
            kerf: rules.kerf,
            allowance: rules.allowance,
            joint: rules.joint.as_ref().map(JointEntry::new),
            stagger: rules.stagger,
            min_piece: rules.min_piece,
            trim: rules.trim,
            same_grain: rules.chosen_grain,
            plies: (rules.plies > 1).then_some(rules.plies),
            tile: rules.tiling.map(TilingEntry::new),
            repeat: rules.repeat.along,
            repeat_across: rules.repeat.across,
            half_drop: rules.repeat.is_half_drop,
        }
    }

    pub fn into_rules(self) -> Result<Rules, Error> {
        let refuse = |error: Error| bad_plan(format!("in the plan's rules, {}", error.message()));
        let directions =
            |entry: Option<AnglesEntry>| entry.map(AnglesEntry::into_directions).transpose().map_err(refuse);
        let kinds = self.stock.iter().map(|entry| entry.to_kind(Unit::Millimetre, None));
        let kinds: Vec<_> = kinds.collect::<Result<_, _>>().map_err(|flaw| refuse(flaw.error))?;
        let rack = (!kinds.is_empty()).then(|| Rack { least_offcut: self.least_offcut, ..Rack::new(kinds) });
        let rules = Rules {
            stock: rack.as_ref().map_or(Stock { width: self.width, length: self.length }, Rack::envelope),
            rack: rack.map(Arc::new),
            square_grain: self.grain.as_ref().is_some_and(AnglesEntry::is_square),
            square_cuts: self.cuts.as_ref().is_some_and(AnglesEntry::is_square),
            grain: directions(self.grain)?.unwrap_or_else(Directions::any),
            cuts: directions(self.cuts)?,
            guillotine: self.guillotine,
            min_neck: self.min_neck,
            convex_pieces: self.convex_pieces,
            margin: self.margin,
            kerf: self.kerf,
            allowance: self.allowance,
            joint: self.joint.map(JointEntry::into_joint),
            stagger: self.stagger,
            min_piece: self.min_piece,
            trim: self.trim,
            same_grain: self.same_grain.is_some(),
            chosen_grain: self.same_grain,
            plies: self.plies.unwrap_or(1),
            repeat: Repeat { along: self.repeat, across: self.repeat_across, is_half_drop: self.half_drop },
            report_units: ReportUnits::Metric,
            tiling: self.tile.map(TilingEntry::into_tiling),
            open_grain: None,
            ply_seams: Vec::new(),
        };
        rules.check().map_err(refuse)?;
        Ok(rules)
    }
}
