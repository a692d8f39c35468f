//! A plan's layout as JSON: where each piece lies, the sheets, and the settings that these hold for.

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};

use crate::geometry::{Point, Transform};
use crate::model::{Nesting, Rules, Spot, StockUse};

/// Stands for a sheet that is numbered 0, or beyond any job.
const NO_SHEET: usize = 1 << 30;
/// A `grain` within this many radians of what `rotation` says is the same, without the rounding.
const SAME_TURN: f64 = 1e-12;

/// The settings and the figures of a layout. With this key, each piece's `placement` and the `sheets` are part of the
/// plan: `export` keeps to them, and `verify` checks them.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Layout")]
pub struct LayoutEntry {
    /// The least gap between two finished pieces.
    spacing: f64,
    /// Whether no piece is turned end for end.
    #[serde(default)]
    one_way: bool,
    /// The cutter that the pieces were finished for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tool_diameter: Option<f64>,
    /// How much of the roll or of the last sheet's length is taken.
    #[serde(default)]
    used_length: f64,
    /// The pieces' area over that of the sheets or of the used roll.
    #[serde(default, rename = "yield")]
    yield_share: f64,
    /// No plan of these parts takes fewer sheets, or fewer millimetres of roll, as their area shows.
    #[serde(default)]
    lower_bound: f64,
    /// True exactly when the stock meets `lower_bound`.
    #[serde(default)]
    optimal: bool,
    /// The placements of loose keys, in their order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    keys: Vec<PlacementEntry>,
    /// A fingerprint of the rules and pieces. Once they no longer match it, the layout is dropped with a warning.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub made_for: Option<String>,
}

/// Where a piece lies on the stock: turn it about the origin, then move it.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Placement")]
pub struct PlacementEntry {
    /// Its entry in `sheets`, counted from 1.
    sheet: usize,
    /// Degrees counter-clockwise.
    rotation: f64,
    offset: [f64; 2],
    /// The direction in the drawing that runs along the stock. Nesting may choose another permitted grain than the plan's.
    #[serde(default)]
    pub grain: f64,
}

/// A sheet, or the used stretch of a roll, from the origin.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Sheet")]
pub struct SheetEntry {
    /// Along x and the grain.
    pub length: f64,
    /// Along y.
    pub width: f64,
}

/// Unknown keys are ignored, so a plan from another program may use a key of ours for something else.
pub fn or_nothing<'de, D: Deserializer<'de>, T: DeserializeOwned + Default>(deserializer: D) -> Result<T, D::Error> {
    Ok(T::deserialize(serde_json::Value::deserialize(deserializer)?).unwrap_or_default())
}

impl PlacementEntry {
    pub fn new(spot: Spot) -> Self {
        // Adding zero turns a negative zero into a plain one.
        let rotation = Transform::rotation(-spot.grain).x_axis.angle() + 0.0;
        Self { sheet: spot.sheet + 1, rotation, offset: spot.offset.into(), grain: spot.grain }
    }

    pub fn to_spot(&self) -> Spot {
        let agrees = Point::at_angle(self.grain).distance(Point::at_angle(-self.rotation)) < SAME_TURN;
        Spot {
            sheet: self.sheet.wrapping_sub(1).min(NO_SHEET),
            grain: if agrees { self.grain } else { (-self.rotation).rem_euclid(360.0) },
            offset: self.offset.into(),
        }
    }
}

impl SheetEntry {
    pub fn all(usage: StockUse, rules: &Rules) -> Vec<Self> {
        vec![Self { length: rules.stock.length.unwrap_or(usage.last_length), width: rules.stock.width }; usage.sheets]
    }
}

impl LayoutEntry {
    /// The spots after the first `piece_count` are those of keys.
    pub fn new(nesting: &Nesting, piece_count: usize, made_for: String) -> Self {
        Self {
            spacing: nesting.spacing,
            one_way: nesting.one_way,
            tool_diameter: nesting.tool_diameter,
            used_length: nesting.usage.last_length,
            yield_share: nesting.usage.yield_share,
            lower_bound: nesting.usage.lower_bound,
            optimal: nesting.usage.is_optimal(),
            keys: nesting.spots.iter().skip(piece_count).copied().map(PlacementEntry::new).collect(),
            made_for: Some(made_for),
        }
    }

    /// Its figures are claims, which `verify` checks. `spots` are those of the pieces that have one.
    pub fn into_nesting(self, mut spots: Vec<Spot>, sheets: &[SheetEntry], rules: &Rules) -> Nesting {
        spots.extend(self.keys.iter().map(PlacementEntry::to_spot));
        let is_roll = rules.stock.is_roll();
        let mut usage = StockUse {
            is_roll,
            sheets: sheets.len(),
            last_length: sheets.first().filter(|_| is_roll).map_or(self.used_length, |roll| roll.length),
            yield_share: self.yield_share,
            lower_bound: self.lower_bound,
        };
        // To call the stock optimal is to claim that it is the bound.
        if self.optimal && !usage.is_optimal() {
            usage.lower_bound = usage.amount();
        }
        Nesting { spacing: self.spacing, one_way: self.one_way, tool_diameter: self.tool_diameter, spots, usage }
    }
}
