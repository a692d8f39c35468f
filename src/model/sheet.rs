//! Pieces on stock, and the cuts that free them.

use std::sync::Arc;

use super::layer::Layer;
use super::nesting::{Spot, StockUse};
use super::rack::{StockKind, Taken};
use super::report_units::ReportUnits;
use crate::error::Warning;
use crate::geometry::{Bounds, Path, Point, Shape, Transform};

/// What a cut file shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LayoutKind {
    /// Pieces turned so that their grain runs along x, nested on the stock.
    #[default]
    Stock,
    /// The outlines where they were drawn, and each seam once.
    InPlace,
    /// One file for each piece.
    Pieces,
}

/// How pieces are laid out. Lengths are millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct Placing {
    pub kind: LayoutKind,
    /// The least gap between two pieces.
    pub spacing: f64,
    /// Forbids the half turn, for nap and print.
    pub one_way: bool,
}

impl Default for Placing {
    fn default() -> Self {
        Self { kind: LayoutKind::default(), spacing: 5.0, one_way: false }
    }
}

/// One pass of the tool. On a closed cut the material to keep is on the left.
#[derive(Clone, Debug, PartialEq)]
pub struct Toolpath {
    pub layer: Layer,
    pub path: Path,
    /// The index of the finished piece that it belongs to; `None` for a whole part drawn in place.
    pub piece: Option<usize>,
}

/// Where a finished piece lies on a sheet: it is turned about the origin, and then moved. It is never mirrored.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    pub(crate) piece: usize,
    pub(crate) grain: f64,
    /// From the drawing's frame to the sheet's.
    pub(crate) transform: Transform,
}

impl Placement {
    /// The piece's index in [`Job::pieces`](crate::Job::pieces).
    pub fn piece(&self) -> usize {
        self.piece
    }

    /// The direction in the drawing, in `0..360` degrees, that runs along x on the stock. Nesting may choose another
    /// permitted grain than the plan's.
    pub fn grain(&self) -> f64 {
        self.grain
    }

    /// The turn, in degrees counter-clockwise.
    pub fn rotation(&self) -> f64 {
        // Adding zero turns a negative zero into a plain one.
        self.transform.x_axis.angle() + 0.0
    }

    /// The move that follows the turn.
    pub fn offset(&self) -> Point {
        self.transform.offset
    }

    /// Where a point of the drawing lies on the sheet. A vertex keeps its bulge.
    pub fn map_point(&self, point: Point) -> Point {
        self.transform.point(point)
    }

    /// A shape of the drawing as it lies on the sheet.
    pub fn map_shape(&self, shape: &Shape) -> Shape {
        shape.transformed(&self.transform)
    }
}

/// The content of one cut file.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    pub(crate) suffix: Option<String>,
    /// The sheet, the used stretch of the roll, or the box around what is drawn.
    pub(crate) page: Bounds,
    pub(crate) placements: Vec<Placement>,
    /// In cutting order, in the sheet's frame.
    pub(crate) toolpaths: Vec<Toolpath>,
    /// Only on a rack.
    pub(crate) kind: Option<SheetKind>,
}

/// The kind of stock that a sheet is, and its index in the rack.
#[derive(Clone, Debug, PartialEq)]
pub struct SheetKind {
    pub index: usize,
    pub stock: Arc<StockKind>,
}

impl Sheet {
    /// What tells this sheet's files from the others, such as `2` or `1A`; `None` where there is only one.
    pub fn suffix(&self) -> Option<&str> {
        self.suffix.as_deref()
    }

    /// Its size along x, which on stock is along the grain. Of a roll, the used stretch.
    pub fn length(&self) -> f64 {
        self.page.size().x
    }

    /// Its size along y.
    pub fn width(&self) -> f64 {
        self.page.size().y
    }

    /// The stock to fetch for it, where that comes from a [`Rack`](crate::Rack).
    pub fn stock(&self) -> Option<&StockKind> {
        self.kind.as_ref().map(|kind| kind.stock.as_ref())
    }

    /// The pieces on it.
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    /// `stock: "wide", 2400 x 210 mm`, for a note in its cut file.
    pub(crate) fn stock_note(&self) -> Option<String> {
        self.stock().map(|kind| format!("stock: {}", kind.describe(ReportUnits::Metric)))
    }

    /// `sheet 2`, or `the sheet` where there is only one.
    pub(crate) fn name(&self) -> String {
        self.suffix.as_ref().map_or_else(|| "the sheet".to_owned(), |suffix| format!("sheet {suffix}"))
    }

    /// ` on sheet 2` to follow a place, or nothing where there is only one.
    pub(crate) fn mention(&self) -> String {
        self.suffix.as_ref().map(|suffix| format!(" on sheet {suffix}")).unwrap_or_default()
    }
}

/// All cut files of a job.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub kind: LayoutKind,
    pub sheets: Vec<Sheet>,
    /// Only where pieces are laid out on stock.
    pub usage: Option<StockUse>,
    pub warnings: Vec<Warning>,
}

impl Layout {
    /// On a rack, what each sheet is; else nothing.
    pub fn taken(&self) -> Vec<Taken> {
        let taken = |sheet: &Sheet| Some(Taken { kind: sheet.kind.as_ref()?.index, length: sheet.length() });
        self.sheets.iter().filter_map(taken).collect()
    }

    /// Where each piece lies, in the order of the finished pieces.
    pub fn spots(&self) -> Vec<Spot> {
        let mut spots = Vec::new();
        for (sheet, placements) in self.sheets.iter().map(Sheet::placements).enumerate() {
            let spot =
                |placed: &Placement| (placed.piece, Spot { sheet, grain: placed.grain, offset: placed.offset() });
            spots.extend(placements.iter().map(spot));
        }
        spots.sort_by_key(|(piece, _)| *piece);
        spots.into_iter().map(|(_, spot)| spot).collect()
    }
}
