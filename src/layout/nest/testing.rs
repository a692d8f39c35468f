//! Small scenes for the nester's unit tests.

use super::collision::{Catalogue, Scene};
use super::strip::StockStrip;
use crate::geometry::{Point, Shape};
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::layout::orientation::Orientation;
use crate::layout::packing::Position;
use crate::model::Rules;

/// Shapes on a roll, each in the one orientation in which it was drawn.
pub struct Fixture<'a> {
    pub items: Vec<Item<'a>>,
    pub catalogue: Catalogue,
    container: Container,
}

impl<'a> Fixture<'a> {
    pub fn new(shapes: &'a [Shape], width: f64, spacing: f64) -> Self {
        let items: Vec<Item> =
            shapes.iter().map(|shape| Item::new(shape, vec![Orientation::new(shape, 0.0)])).collect();
        let catalogue = Catalogue::new(&items, 16, spacing, u64::MAX);
        Self { items, catalogue, container: Container::new(&Rules::new(width), spacing) }
    }

    pub fn empty_scene(&self) -> Scene<'_> {
        Scene::new(&self.catalogue, StockStrip::new(&self.container, &self.items), 1000.0)
    }

    /// The items with the low corners of their boxes at `corners`, on a strip that ends at `end`.
    pub fn scene(&self, corners: &[[f64; 2]], end: f64) -> Scene<'_> {
        let positions: Vec<Position> = corners.iter().map(|&[x, y]| at(x, y)).collect();
        let mut scene = self.empty_scene();
        scene.reset(&positions, end);
        scene
    }
}

pub fn at(x: f64, y: f64) -> Position {
    Position { orientation: 0, at: Point::new(x, y) }
}
