//! What is cut or drawn besides a piece's outline and marks: a picture's shapes, and engraving.

use super::colour::Colour;
use super::layer::Layer;
use crate::geometry::{Path, Point, Shape, Transform, Window};

/// One shape of a tiled picture, or a tile's share of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub(crate) shape: Shape,
    pub(crate) colour: Option<Colour>,
}

impl Figure {
    /// The outline and holes, in the drawing's frame.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Its colour; `None` in a picture of only one.
    pub fn colour(&self) -> Option<Colour> {
        self.colour
    }

    /// What lies in the window, closed along its sides.
    pub(crate) fn within(&self, window: Window) -> impl Iterator<Item = Self> {
        window.shapes_in(&self.shape).into_iter().map(|shape| Self { shape, colour: self.colour })
    }
}

/// The paths of one layer of engraving. The closed ones bound what is filled, by the even-odd rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Engraving {
    /// Text from the input; never trusted as markup.
    pub layer: String,
    pub colour: Colour,
    pub paths: Vec<Path>,
}

impl Engraving {
    /// The same under a map that keeps circles round.
    pub fn transformed(&self, transform: &Transform) -> Self {
        let paths = self.paths.iter().map(|path| path.transformed(transform)).collect();
        Self { layer: self.layer.clone(), colour: self.colour, paths }
    }
}

/// What a finished piece carries besides its outline and marks, in the drawing's frame.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Artwork {
    /// Only for a tile, whose own outline is not cut.
    pub tile: Option<Tile>,
    /// The shapes that are cut out of a tile.
    pub figures: Vec<Figure>,
    /// Everything else, each layer's paths together.
    pub lines: Vec<(Layer, Path)>,
    /// The middles of a tile's registration marks or dowel holes.
    pub registers: Vec<Point>,
}

/// A tile's rectangles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    /// Up to its seams.
    pub own: Window,
    /// With the allowance past each seam.
    pub overlapping: Window,
}

/// The colours of the figures, each once, in their order.
pub fn colours_of(figures: &[Figure]) -> Vec<Colour> {
    let mut seen = std::collections::HashSet::new();
    figures.iter().filter_map(|figure| figure.colour).filter(|colour| seen.insert(*colour)).collect()
}
