//! What lies on the machine.

use std::sync::OnceLock;

use crate::geometry::{Bounds, ObbTree, Point, RingIndex};
use crate::model::{Finished, Layer, Layout, LayoutKind, Plan, Sheet};

/// A cut that is no deeper in a piece than this many millimetres follows its edge, with curves flattened.
const LEAST_SOCKET_DEPTH: f64 = 0.1;

/// The pieces to cut and where they lie.
pub struct Setup<'a> {
    pub plan: &'a Plan,
    pub finished: &'a Finished,
    pub layout: &'a Layout,
    /// The cutter that the dog-bones and the spacing were made for.
    pub tool_diameter: Option<f64>,
    /// Whether arcs are written as arcs, and not as chords.
    pub keeps_arcs: bool,
    /// All seams in the drawing's frame, indexed when tabs first ask for them.
    pub seams: OnceLock<ObbTree>,
}

impl Setup<'_> {
    /// A piece's id, or words for a part that is drawn in place.
    pub fn piece_name(&self, piece: Option<usize>) -> &str {
        piece.map_or("a part", |index| &self.finished.pieces[index].id)
    }

    /// `1A at (40.0, 40.0) on sheet 2`.
    pub fn place(&self, sheet: &Sheet, piece: Option<usize>, point: Point) -> String {
        format!("{} at {point}{}", self.piece_name(piece), sheet.mention())
    }

    /// Where there is sure to be material: a sheet, the stretch of a roll that the summary tells, or everywhere if the
    /// pieces are not placed on stock.
    pub fn material(&self, sheet: &Sheet) -> Bounds {
        if self.layout.usage.is_some() { sheet.page } else { sheet.page.grown(f64::INFINITY) }
    }

    /// Whether the stock ends where the page does.
    pub fn is_on_sheets(&self) -> bool {
        self.layout.usage.is_some_and(|usage| usage.roll_length().is_none())
    }

    /// A test of whether a point of the sheet lies within `radius` of an edge where this piece meets another.
    pub fn seam_test(&self, sheet: &Sheet, piece: Option<usize>, radius: f64) -> impl Fn(Point) -> bool {
        let seams = &self.finished.seams;
        let placements = if seams.is_empty() { &[][..] } else { &sheet.placements };
        let placement = placements.iter().find(|placement| Some(placement.piece) == piece);
        let to_drawing = placement.map(|placement| placement.transform.inverse());
        let radius = radius + self.plan.rules.overhang();
        move |point| {
            let index = || ObbTree::new(seams.iter().flat_map(|seam| seam.segments()).collect());
            to_drawing.is_some_and(|map| self.seams.get_or_init(index).is_within(map.point(point), radius))
        }
    }

    /// A test of whether a point of this piece's cut lies in one of its sockets, where no file can get at a tab's stub.
    pub fn socket_test(&self, sheet: &Sheet, piece: Option<usize>) -> impl Fn(Point) -> bool {
        let piece = piece.filter(|_| self.plan.rules.joint.is_some());
        // A key has no piece in the plan, and no socket.
        let planned = piece.and_then(|index| self.plan.parts.iter().flat_map(|part| &part.pieces).nth(index));
        let placement = planned.and_then(|_| sheet.placements.iter().find(|placement| Some(placement.piece) == piece));
        let to_drawing = placement.map(|placement| placement.transform.inverse());
        let bare = planned.map(|planned| RingIndex::of(&planned.shape));
        move |point| {
            let (Some(bare), Some(to_drawing)) = (&bare, to_drawing) else { return false };
            // Only in a socket does the cut enter the plan's piece.
            let point = to_drawing.point(point);
            !bare.is_within(point, LEAST_SOCKET_DEPTH) && bare.contains(point)
        }
    }

    /// Whether each sheet is a position of one workpiece.
    pub fn is_fed(&self) -> bool {
        self.plan.rules.is_fed() && self.layout.kind == LayoutKind::Pieces
    }

    pub fn has_registers(&self) -> bool {
        self.layout.sheets.iter().flat_map(|sheet| &sheet.toolpaths).any(|toolpath| toolpath.layer == Layer::Register)
    }

    /// Whether there are labels, marks or engraving.
    pub fn has_marks(&self) -> bool {
        let mut toolpaths = self.layout.sheets.iter().flat_map(|sheet| &sheet.toolpaths);
        toolpaths.any(|toolpath| toolpath.layer.is_drawn() && toolpath.layer != Layer::Register)
    }
}
