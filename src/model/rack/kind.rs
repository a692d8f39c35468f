//! One kind of sheet, board, roll or remnant.

use crate::error::Error;
use crate::geometry::validity::{check_ring, check_shape};
use crate::geometry::{Bounds, Contour, Point, Shape};
use crate::model::report_units::ReportUnits;
use crate::model::stock::Stock;
use crate::words::short_name;

/// No side of any stock is longer, in millimetres. It is the limit on a drawing's coordinates.
const LONGEST: f64 = 1e9;
/// No price is higher, so that sums keep their cents.
const DEAREST: f64 = 1e12;

/// A sheet, board, roll or remnant in a [`Rack`](crate::Rack). Its grain runs along x, and lengths are millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct StockKind {
    pub(crate) name: String,
    /// Of a remnant, the box around its outline.
    pub(crate) stock: Stock,
    /// Counter-clockwise; `None` for a rectangle from the origin.
    pub(crate) outline: Option<Contour>,
    /// Clockwise. They may overlap each other and the edge.
    pub(crate) holes: Vec<Contour>,
    pub(crate) count: Option<usize>,
    pub(crate) price: Option<f64>,
}

/// What is wrong with a kind, and the key of a stock file that holds it.
pub struct Flaw {
    pub key: &'static str,
    pub error: Error,
}

impl StockKind {
    /// A sheet or board, in any number and with no price.
    pub fn sheet(name: impl Into<String>, width: f64, length: f64) -> Self {
        Self { stock: Stock { width, length: Some(length) }, ..Self::roll(name, width) }
    }

    /// A roll that has no end.
    pub fn roll(name: impl Into<String>, width: f64) -> Self {
        let stock = Stock { width, length: None };
        Self { name: name.into(), stock, outline: None, holes: Vec::new(), count: None, price: None }
    }

    /// A piece of any shape, of which there is one. Cut files keep the outline's coordinates.
    pub fn remnant(name: impl Into<String>, outline: Contour) -> Self {
        let size = outline.bounds().size();
        Self { outline: Some(outline.wound(true)), count: Some(1), ..Self::sheet(name, size.y, size.x) }
    }

    /// Adds a knot, flaw or hole that no piece may touch. It may reach over the edge.
    #[must_use]
    pub fn with_hole(mut self, hole: Contour) -> Self {
        self.holes.push(hole.wound(false));
        self
    }

    /// How many the shop has. Without a count, any number can be bought.
    #[must_use]
    pub fn with_count(self, count: usize) -> Self {
        Self { count: Some(count), ..self }
    }

    /// The price of one, or of a metre of roll.
    #[must_use]
    pub fn with_price(self, price: f64) -> Self {
        Self { price: Some(price), ..self }
    }

    /// The name by which it is fetched.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its size across the grain.
    pub fn width(&self) -> f64 {
        self.stock.width
    }

    /// Its size along the grain; `None` for a roll.
    pub fn length(&self) -> Option<f64> {
        self.stock.length
    }

    /// The outline of a remnant; `None` for a rectangle.
    pub fn outline(&self) -> Option<&Contour> {
        self.outline.as_ref()
    }

    /// Its knots, flaws and holes.
    pub fn holes(&self) -> &[Contour] {
        &self.holes
    }

    /// How many the shop has; `None` if any number can be bought.
    pub fn count(&self) -> Option<usize> {
        self.count
    }

    /// The price of one, or of a metre of roll.
    pub fn price(&self) -> Option<f64> {
        self.price
    }

    /// `"wide", 2400 x 210 mm`, on one line.
    pub fn describe(&self, units: ReportUnits) -> String {
        let size = match self.stock.length {
            Some(length) => units.size(Point::new(length, self.stock.width)),
            None => format!("{} wide", units.length(self.stock.width)),
        };
        let within = if self.outline.is_some() { "within " } else { "" };
        format!("\"{}\", {within}{size}", short_name(&self.name))
    }

    /// How many sheets a job may take. What it takes of a roll is one sheet.
    pub(crate) fn most_sheets(&self) -> usize {
        self.count.unwrap_or(usize::MAX).min(if self.stock.is_roll() { 1 } else { usize::MAX })
    }

    /// Whether a piece may lie anywhere in its box.
    pub(crate) fn is_plain(&self) -> bool {
        self.outline.is_none() && self.holes.is_empty()
    }

    /// The box around it, or around so much of a roll.
    pub(crate) fn page(&self, used_length: f64) -> Bounds {
        let size = Point::new(self.stock.length.unwrap_or(used_length), self.stock.width);
        self.outline.as_ref().map_or(Bounds { min: Point::default(), max: size }, Contour::bounds)
    }

    /// Its outer edge, or that of so much of a roll.
    pub(crate) fn edge(&self, used_length: f64) -> Contour {
        let Point { x, y } = self.page(used_length).max;
        self.outline.clone().unwrap_or_else(|| Contour::polygon([[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]))
    }

    /// At least the area of one, or of so much of a roll. Holes that overlap something are not taken off.
    pub(crate) fn area(&self, used_length: f64) -> f64 {
        let shape = Shape::new(self.edge(used_length), self.holes.iter().cloned());
        if self.holes.is_empty() || check_shape(&shape).is_ok() { shape.area() } else { shape.outer.signed_area() }
    }

    /// Refuses values that mean nothing.
    pub(crate) fn check(&self) -> Result<(), Flaw> {
        let flaw = |key, cause: String, mend: &str| Err(Flaw { key, error: bad_stock(cause).with_mend(mend) });
        if self.name.trim().is_empty() {
            return flaw("name", "a kind of stock has no name".to_owned(), "give it one, such as name = \"ply\"");
        }
        if let Some(outline) = &self.outline {
            check_edge(outline, "outline", "the outline")?;
        }
        for (key, size) in [("width", Some(self.stock.width)), ("length", self.stock.length)] {
            if let Some(size) = size.filter(|size| !(*size > 0.0 && *size <= LONGEST)) {
                return flaw(key, format!("the {key} is {size} mm"), "give a size of more than 0, and up to 1000 km");
            }
        }
        if let Some(price) = self.price.filter(|price| !(0.0..=DEAREST).contains(price)) {
            return flaw("price", format!("the price is {price}"), "give a number of 0 or more");
        }
        for (hole, number) in self.holes.iter().zip(1..) {
            if self.stock.is_roll() {
                return flaw("holes", "a roll without an end has holes".to_owned(), "give its length");
            }
            check_edge(hole, "holes", &format!("hole {number}"))?;
            if !hole.bounds().meets(self.page(0.0)) {
                let mend = "give its place with x along the grain, and y across it";
                return flaw("holes", format!("hole {number} lies off the stock, at {}", hole.bounds().center()), mend);
            }
        }
        Ok(())
    }
}

fn check_edge(ring: &Contour, key: &'static str, name: &str) -> Result<(), Flaw> {
    check_ring(ring, || name.to_owned()).map_err(|cause| {
        let mend = cause.mend().unwrap_or("correct its points");
        Flaw { key, error: bad_stock(cause.message()).with_mend(mend) }
    })
}

pub fn bad_stock(cause: impl Into<String>) -> Error {
    Error::usage("bad-stock", cause)
}
