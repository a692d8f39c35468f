//! A plan's layout as JSON: where each piece lies, the sheets, and the settings that these hold for.

use schemars::JsonSchema;
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize};

use crate::geometry::{Point, Transform};
use crate::model::{Nesting, Rules, Sheet, Spot, StockUse};

/// Stands for a sheet that is numbered 0, or beyond any job.
const NO_SHEET: usize = 1 << 30;
/// A `grain` within this many radians of what `rotation` says is the same, without the rounding.
const SAME_TURN: f64 = 1e-12;

/// The layout that a plan keeps. `export` keeps to it, and `verify` checks it.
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
    /// How many sheets are taken; 1 for a roll.
    sheets: usize,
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
    /// One for each piece, in the plan's order. If this is left out, each piece's own `placement` and the plan's
    /// `sheets` hold instead.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub placements: Option<Vec<PlacementEntry>>,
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
    length: f64,
    /// Along y.
    width: f64,
}

/// Unknown keys are ignored, so a plan from another program may use a key of ours for something else.
pub fn or_nothing<'de, D: Deserializer<'de>, T: DeserializeOwned + Default>(deserializer: D) -> Result<T, D::Error> {
    Ok(T::deserialize(serde_json::Value::deserialize(deserializer)?).unwrap_or_default())
}

/// A `layout` that has a `spacing` and `sheets` is ours, and must be readable. Any other is another program's.
pub fn ours_or_nothing<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<LayoutEntry>, D::Error> {
    let value = serde_json::Value::deserialize(deserializer)?;
    if value.get("spacing").is_none() || value.get("sheets").is_none() {
        return Ok(None);
    }
    LayoutEntry::deserialize(value).map(Some).map_err(|cause| D::Error::custom(format!("in the layout, {cause}")))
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
    pub fn new(sheet: &Sheet) -> Self {
        Self { length: sheet.length(), width: sheet.width() }
    }
}

impl LayoutEntry {
    /// The spots after the first `piece_count` are those of keys.
    pub fn new(nesting: &Nesting, piece_count: usize, made_for: String) -> Self {
        let mut placements: Vec<PlacementEntry> = nesting.spots.iter().copied().map(PlacementEntry::new).collect();
        let keys = placements.split_off(piece_count.min(placements.len()));
        Self {
            spacing: nesting.spacing,
            one_way: nesting.one_way,
            tool_diameter: nesting.tool_diameter,
            sheets: nesting.usage.sheets,
            used_length: nesting.usage.last_length,
            yield_share: nesting.usage.yield_share,
            lower_bound: nesting.usage.lower_bound,
            optimal: nesting.usage.is_optimal(),
            placements: Some(placements),
            keys,
            made_for: Some(made_for),
        }
    }

    /// Its figures are claims, which `verify` checks. `own_spots` and `sheets` are what the plan holds outside it.
    pub fn into_nesting(self, own_spots: Vec<Spot>, sheets: &[SheetEntry], rules: &Rules) -> Nesting {
        let is_roll = rules.stock.is_roll();
        let mut usage = StockUse {
            units: rules.report_units,
            is_roll,
            sheets: self.sheets,
            last_length: self.used_length,
            yield_share: self.yield_share,
            lower_bound: self.lower_bound,
        };
        let mut spots = own_spots;
        if let Some(placements) = &self.placements {
            spots = placements.iter().map(PlacementEntry::to_spot).collect();
        } else {
            usage.sheets = sheets.len();
            usage.last_length = sheets.first().filter(|_| is_roll).map_or(self.used_length, |roll| roll.length);
        }
        spots.extend(self.keys.iter().map(PlacementEntry::to_spot));
        // To call the stock optimal is to claim that it is the bound.
        if self.optimal && !usage.is_optimal() {
            usage.lower_bound = usage.amount();
        }
        Nesting { spacing: self.spacing, one_way: self.one_way, tool_diameter: self.tool_diameter, spots, usage }
    }
}
