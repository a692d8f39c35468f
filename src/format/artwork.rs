//! A tiled picture and engraving, as JSON.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::{Colour, Tiling};

/// A colour as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, JsonSchema)]
#[schemars(rename = "Colour")]
pub struct ColourEntry(#[schemars(with = "String")] pub Colour);

/// The drawing is one picture, and the pieces are its tiles.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
#[schemars(rename = "Tiling")]
pub struct TilingEntry {
    /// The tiles are the positions of one workpiece, which is fed along its grain.
    feed_through: bool,
    /// All tiles have one size, with their overlap.
    equal: bool,
    /// The drawing's colours were read as one.
    merge_colours: bool,
    /// How far outside each tile a border is cut; 0 for none.
    weed_border: f64,
    /// The diameter of the holes that line a fed workpiece up; 0 for marks.
    dowel: f64,
}

impl TilingEntry {
    pub fn new(tiling: Tiling) -> Self {
        let Tiling { is_fed, is_equal, merges_colours, weed_border, dowel } = tiling;
        Self { feed_through: is_fed, equal: is_equal, merge_colours: merges_colours, weed_border, dowel }
    }

    pub fn into_tiling(self) -> Tiling {
        let Self { feed_through, equal, merge_colours, weed_border, dowel } = self;
        Tiling { is_fed: feed_through, is_equal: equal, merges_colours: merge_colours, weed_border, dowel }
    }
}

impl Serialize for ColourEntry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for ColourEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(serde::de::Error::custom)
    }
}
