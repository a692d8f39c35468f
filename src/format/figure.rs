//! A shape of a tiled picture, as JSON.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::artwork::ColourEntry;
use super::outline::ShapeEntry;
use crate::model::Figure;

/// A shape of the picture, or a tile's share of one.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Figure")]
pub struct FigureEntry {
    #[serde(flatten)]
    shape: ShapeEntry,
    /// Only in a picture of several colours.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    colour: Option<ColourEntry>,
}

impl FigureEntry {
    /// `shape` is the figure's own, flattened.
    pub fn new(figure: &Figure, shape: ShapeEntry) -> Self {
        Self { shape, colour: figure.colour.map(ColourEntry) }
    }

    /// Not checked for validity.
    pub fn into_figure(self) -> Figure {
        Figure { shape: self.shape.into_shape(), colour: self.colour.map(|entry| entry.0) }
    }
}
