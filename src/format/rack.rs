//! A rack as a stock file holds it, and as a plan's rules do.

use std::fmt::Write;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::outline::{VertexEntry, contour};
use crate::decimal::Decimal;
use crate::error::Error;
use crate::geometry::{Contour, Point, Transform, Vertex};
use crate::model::{Flaw, Rack, ReportUnits, StockKind, Unit, bad_stock, parse_length};

/// The version that is written. Every earlier one is read too.
pub const VERSION: i64 = 1;
/// A length is written to so many decimals, which is far below the slack of a fit.
const DECIMALS: u8 = 9;

/// The stock that a shop owns or can buy, as TOML. The grain runs along x.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Stock")]
pub struct RackFile {
    /// The version of the format; 1 if it is left out.
    #[schemars(extend("const" = VERSION))]
    pub version: Option<i64>,
    /// The unit of every bare number that is a length: mm, cm, m, in, ft or yd. By default mm.
    pub units: Option<String>,
    /// An offcut is kept where it is at least this wide and long.
    pub least_offcut: Option<LengthEntry>,
    #[serde(default)]
    pub stock: Vec<KindEntry>,
}

/// A kind of sheet, board, roll or remnant. It has a `width`, an `outline` or a `file`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "StockKind")]
pub struct KindEntry {
    /// No two kinds have the same.
    pub name: String,
    /// Across the grain.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub width: Option<LengthEntry>,
    /// Along the grain; none for a roll.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<LengthEntry>,
    /// A remnant's corners, each `[x, y]`, or `[x, y, bulge]` where an arc leaves it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    outline: Option<Vec<Vec<LengthEntry>>>,
    /// A DXF, SVG or JSON drawing of a remnant, beside the stock file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Knots and flaws.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holes: Vec<HoleEntry>,
    /// How many the shop has. Without it, any number can be bought.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    count: Option<i64>,
    /// Of one, or of a metre of roll.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    price: Option<f64>,
}

/// A number in the file's units, or text with its own, such as `4ft` or `5 1/2in`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "a length is a number, or text such as \"4ft\"")]
#[schemars(rename = "Length")]
pub enum LengthEntry {
    Number(f64),
    Text(String),
}

/// The corners of a hole, as of an outline, or a round one.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "a hole is a list of corners, or { center = [x, y], diameter = d }")]
#[schemars(rename = "Hole")]
enum HoleEntry {
    Ring(Vec<Vec<LengthEntry>>),
    Round {
        #[serde(alias = "centre")]
        center: [LengthEntry; 2],
        diameter: LengthEntry,
    },
}

impl LengthEntry {
    pub fn millimetres(&self, unit: Unit) -> Result<f64, Error> {
        match self {
            Self::Number(number) => Ok(number * unit.millimetres()),
            Self::Text(text) => match text.trim().parse::<f64>() {
                Ok(number) => Ok(number * unit.millimetres()),
                Err(_) => parse_length(text),
            },
        }
    }

    /// The units of someone who writes it so.
    pub fn report_units(&self) -> ReportUnits {
        if let Self::Text(text) = self { ReportUnits::of_length(text) } else { ReportUnits::Metric }
    }
}

fn ring_entry(ring: &Contour) -> Vec<Vec<LengthEntry>> {
    let corner = |vertex: &Vertex| {
        let bulge = Some(vertex.bulge).filter(|bulge| *bulge != 0.0);
        [vertex.point.x, vertex.point.y].into_iter().chain(bulge).map(LengthEntry::Number).collect()
    };
    ring.vertices.iter().map(corner).collect()
}

fn ring_of(corners: &[Vec<LengthEntry>], unit: Unit) -> Result<Contour, Error> {
    let mut vertices = Vec::with_capacity(corners.len());
    for (corner, number) in corners.iter().zip(1..) {
        let (x, y, bulge) = match &corner[..] {
            [x, y] => (x, y, 0.0),
            [x, y, LengthEntry::Number(bulge)] => (x, y, *bulge),
            _ => return Err(bad_stock(format!("corner {number} is not [x, y]")).with_mend("write it as [520, 610]")),
        };
        vertices.push(VertexEntry(Vertex::new(Point::new(x.millimetres(unit)?, y.millimetres(unit)?), bulge)));
    }
    Ok(contour(vertices))
}

impl HoleEntry {
    fn ring(&self, unit: Unit) -> Result<Contour, Error> {
        let (center, diameter) = match self {
            Self::Ring(corners) => return ring_of(corners, unit),
            Self::Round { center, diameter } => (center, diameter.millimetres(unit)?),
        };
        if diameter <= 0.0 {
            return Err(bad_stock(format!("a hole's diameter is {diameter} mm")).with_mend("give more than 0"));
        }
        Ok(Contour::circle(Point::new(center[0].millimetres(unit)?, center[1].millimetres(unit)?), diameter / 2.0))
    }
}

impl KindEntry {
    pub fn new(kind: &StockKind) -> Self {
        let size = |size: Option<f64>| size.filter(|_| kind.outline.is_none()).map(LengthEntry::Number);
        Self {
            name: kind.name.clone(),
            width: size(Some(kind.stock.width)),
            length: size(kind.stock.length),
            outline: kind.outline.as_ref().map(ring_entry),
            file: None,
            holes: kind.holes.iter().map(ring_entry).map(HoleEntry::Ring).collect(),
            count: kind.count.map(|count| i64::try_from(count).unwrap_or(i64::MAX)),
            price: kind.price,
        }
    }

    /// The kind, whose values are not yet checked. `drawn` are the rings in its `file`, the outline first.
    pub fn to_kind(&self, unit: Unit, drawn: Option<Vec<Contour>>) -> Result<StockKind, Flaw> {
        let under = |key: &'static str| move |error: Error| Flaw { key, error };
        let refuse = |key, cause: &str, mend: &str| Err(Flaw { key, error: bad_stock(cause).with_mend(mend) });
        let name = self.name.clone();
        let mut kind = match (&self.width, &self.length, &self.outline, &self.file) {
            (Some(width), length, None, None) => {
                let mut kind = StockKind::roll(name, width.millimetres(unit).map_err(under("width"))?);
                kind.stock.length =
                    length.as_ref().map(|it| it.millimetres(unit)).transpose().map_err(under("length"))?;
                kind
            }
            (None, None, Some(outline), None) => {
                StockKind::remnant(name, ring_of(outline, unit).map_err(under("outline"))?)
            }
            (None, None, None, Some(_)) => match drawn {
                Some(rings) => drawn_kind(name, &rings),
                None => return refuse("file", "a drawing can only be named in a stock file", "list its outline"),
            },
            (None, _, None, None) => return refuse("name", "it has no width", "give a width, an outline or a file"),
            (_, _, outline, _) => {
                let key = if outline.is_some() { "outline" } else { "file" };
                return refuse(key, "its shape is given twice", "keep one of width and length, outline, and file");
            }
        };
        for hole in &self.holes {
            kind = kind.with_hole(hole.ring(unit).map_err(under("holes"))?);
        }
        if let Some(count) = self.count.filter(|count| *count < 0) {
            return refuse("count", &format!("the count is {count}"), "give 0 or more, or leave it out for any number");
        }
        kind.count = self.count.map(|count| usize::try_from(count).unwrap_or(usize::MAX));
        kind.price = self.price;
        Ok(kind)
    }
}

/// A drawing may lie anywhere, so the corner of its box becomes the origin.
fn drawn_kind(name: String, rings: &[Contour]) -> StockKind {
    let to_origin = Transform::translation(-rings[0].bounds().min);
    let moved = |ring: &Contour| ring.transformed(&to_origin);
    rings[1..].iter().map(moved).fold(StockKind::remnant(name, moved(&rings[0])), StockKind::with_hole)
}

/// On one line whatever it holds. TOML escapes text as JSON does, but for the control character DEL.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

impl Rack {
    /// The rack as a stock file. A remnant that was drawn is listed, so the text needs no other file.
    pub fn to_toml(&self) -> String {
        let is_metric = self.report_units == ReportUnits::Metric;
        let unit = if is_metric { Unit::Millimetre } else { Unit::Inch };
        let length = |millimetres: f64| Decimal(millimetres / unit.millimetres(), DECIMALS);
        let ring = |ring: &Contour| {
            let corner = |vertex: &Vertex| {
                let bulge = if vertex.bulge == 0.0 { String::new() } else { format!(", {:?}", vertex.bulge) };
                format!("[{}, {}{bulge}]", length(vertex.point.x), length(vertex.point.y))
            };
            format!("[{}]", ring.vertices.iter().map(corner).collect::<Vec<_>>().join(", "))
        };
        let mut lines = vec![format!("version = {VERSION}")];
        lines.extend((!is_metric).then(|| "units = \"in\"".to_owned()));
        lines.extend(self.least_offcut.map(|least| format!("least_offcut = {}", length(least))));
        for kind in &self.kinds {
            lines.push(format!("\n[[stock]]\nname = {}", quoted(&kind.name)));
            if let Some(outline) = &kind.outline {
                lines.push(format!("outline = {}", ring(outline)));
            } else {
                lines.push(format!("width = {}", length(kind.stock.width)));
                lines.extend(kind.stock.length.map(|along| format!("length = {}", length(along))));
            }
            if !kind.holes.is_empty() {
                let mut list = "holes = [\n".to_owned();
                for hole in &kind.holes {
                    // Writing to a string cannot fail.
                    let _ = writeln!(list, "    {},", ring(hole));
                }
                lines.push(list + "]");
            }
            lines.extend(kind.count.map(|count| format!("count = {}", count.min(i64::MAX as usize))));
            lines.extend(kind.price.map(|price| format!("price = {price}")));
        }
        lines.join("\n") + "\n"
    }
}
