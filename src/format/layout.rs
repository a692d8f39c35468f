//! A plan's layout as JSON: where each piece lies, the sheets, and the settings that these hold for.

use schemars::JsonSchema;
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize};

use crate::geometry::{Point, Transform};
use crate::model::{Nesting, Plan, Rack, RackUse, Rules, Sheet, Spot, StockLine, StockUse, Taken, stock_list};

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
    /// No plan of these parts takes fewer sheets, or fewer millimetres of roll, as their area shows. On a rack it
    /// bounds the price, or without prices the square millimetres that are bought, or else taken.
    #[serde(default)]
    lower_bound: f64,
    /// True exactly when the stock meets `lower_bound`.
    #[serde(default)]
    optimal: bool,
    /// On a rack with prices, what the stock costs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    price: Option<f64>,
    /// On a rack, what is taken of each kind.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stock: Vec<LineEntry>,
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
    /// On a rack, the name of its kind in the rules' `stock`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    stock: Option<String>,
}

/// What is taken of one kind of stock.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "StockLine")]
struct LineEntry {
    /// That of a kind in the rules' `stock`.
    name: String,
    /// The sheets that are of this kind, counted from 1.
    sheets: Vec<usize>,
    /// What is taken of a roll.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    roll_length: Option<f64>,
    /// Of all of it, if the kind has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    price: Option<f64>,
    /// Whether it must be bought, since the rack has no count of it.
    #[serde(default)]
    buy: bool,
}

impl LineEntry {
    fn new(line: &StockLine) -> Self {
        Self {
            name: line.kind().name.clone(),
            sheets: line.sheets().iter().map(|sheet| sheet + 1).collect(),
            roll_length: line.roll_length(),
            price: line.price(),
            buy: line.is_to_buy(),
        }
    }
}

/// The sheet of the kind that has this name, or of none. Only a roll's length is believed.
fn taken(name: Option<&str>, length: f64, rack: &Rack) -> Taken {
    let kind = rack.kinds.iter().position(|kind| Some(kind.name.as_str()) == name);
    let own_length = kind.and_then(|kind| rack.kinds[kind].stock.length);
    Taken { kind: kind.unwrap_or(usize::MAX), length: own_length.unwrap_or(length) }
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
        Self { length: sheet.length(), width: sheet.width(), stock: sheet.stock().map(|kind| kind.name.clone()) }
    }
}

impl LayoutEntry {
    /// The spots after those of the plan's pieces are those of keys.
    pub fn new(nesting: &Nesting, plan: &Plan, made_for: String) -> Self {
        let mut placements: Vec<PlacementEntry> = nesting.spots.iter().copied().map(PlacementEntry::new).collect();
        let keys = placements.split_off(plan.piece_count().min(placements.len()));
        let lines = plan.rules.rack().map(|rack| stock_list(&nesting.taken, rack, plan.rules.report_units));
        Self {
            spacing: nesting.spacing,
            one_way: nesting.one_way,
            tool_diameter: nesting.tool_diameter,
            sheets: nesting.usage.sheets,
            used_length: nesting.usage.last_length,
            yield_share: nesting.usage.yield_share,
            lower_bound: nesting.usage.lower_bound,
            optimal: nesting.usage.is_optimal(),
            price: nesting.usage.price(),
            stock: lines.iter().flatten().map(LineEntry::new).collect(),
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
            rack: None,
        };
        let mut spots = own_spots;
        if let Some(placements) = &self.placements {
            spots = placements.iter().map(PlacementEntry::to_spot).collect();
        } else {
            usage.sheets = sheets.len();
            usage.last_length = sheets.first().filter(|_| is_roll).map_or(self.used_length, |roll| roll.length);
        }
        spots.extend(self.keys.iter().map(PlacementEntry::to_spot));
        let taken = rules.rack().map(|rack| self.taken(sheets, rack)).unwrap_or_default();
        if let Some(rack) = rules.rack() {
            let sum = RackUse::of(&taken, rack);
            usage.rack = Some(RackUse { amount: self.price.unwrap_or(sum.amount), ..sum });
            usage.is_roll = taken.len() == 1 && sum.rolls == 1;
            usage.last_length = taken.last().map_or(0.0, |sheet| sheet.length);
        }
        // To call the stock optimal is to claim that it is the bound.
        if self.optimal && !usage.is_optimal() {
            usage.lower_bound = usage.amount();
        }
        Nesting { spacing: self.spacing, one_way: self.one_way, tool_diameter: self.tool_diameter, spots, taken, usage }
    }

    /// Each sheet's kind, from the plan's `sheets` where the pieces carry their own placements, and else from the list.
    fn taken(&self, sheets: &[SheetEntry], rack: &Rack) -> Vec<Taken> {
        if self.placements.is_none() {
            return sheets.iter().map(|sheet| taken(sheet.stock.as_deref(), sheet.length, rack)).collect();
        }
        let count = self.stock.iter().map(|line| line.sheets.len()).sum();
        let mut all = vec![taken(None, 0.0, rack); count];
        for line in &self.stock {
            for number in line.sheets.iter().filter(|number| (1..=count).contains(number)) {
                all[number - 1] = taken(Some(&line.name), line.roll_length.unwrap_or(0.0), rack);
            }
        }
        all
    }
}
