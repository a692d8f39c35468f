//! From placed pieces to one cut file's toolpaths.

use std::collections::BTreeMap;

use super::artwork;
use super::check::check;
use super::depth::Holes;
use super::route::{Route, Unvisited, entry_points};
use crate::error::{Error, Warning};
use crate::geometry::{Bounds, Path, Shape};
use crate::layout::container::Container;
use crate::model::{
    Colour, Finished, FinishedPiece, Layer, Layout, LayoutKind, Placement, Sheet, StockUse, colours_of,
};

/// A sheet that has passed its check.
pub struct CheckedSheet {
    pub sheet: Sheet,
    /// How many of its pieces lie in holes of others.
    pub pieces_in_holes: usize,
}

impl CheckedSheet {
    /// Checks the placements, and cuts the pieces nearest first. One that lies in a hole comes before the hole.
    pub fn new(
        finished: &Finished,
        suffix: Option<String>,
        page: Bounds,
        placements: &[Placement],
        container: &Container,
    ) -> Result<Self, Error> {
        let piece = |placement: &Placement| &finished.pieces[placement.piece];
        let shapes: Vec<Shape> =
            placements.iter().map(|placement| piece(placement).shape.transformed(&placement.transform)).collect();
        let ids: Vec<&str> = placements.iter().map(|placement| piece(placement).id.as_str()).collect();
        check(&shapes, &ids, page, container)?;

        let colours = colours_of(&finished.whole.figures);
        let mut route = Route::default();
        let mut in_cutting_order = Vec::with_capacity(placements.len());
        let mut pieces_in_holes = 0;
        for (depth, level) in by_depth(&shapes).into_iter().rev() {
            if depth > 0 {
                pieces_in_holes += level.len();
            }
            let outlines = level.iter().map(|&index| Path::from(shapes[index].outer.clone()));
            let mut unvisited = Unvisited::new(outlines.map(|outline| entry_points(&outline)).collect());
            while let Some(nearest) = unvisited.take_nearest(route.tool()) {
                let index = level[nearest];
                let placement = &placements[index];
                cut_piece(&mut route, piece(placement), placement, &shapes[index], &colours);
                in_cutting_order.push(placement.clone());
            }
        }
        let sheet = Sheet { suffix, page, placements: in_cutting_order, toolpaths: route.toolpaths, kind: None };
        Ok(Self { sheet, pieces_in_holes })
    }
}

/// The layout on stock that these sheets make.
pub fn on_sheets(checked: Vec<CheckedSheet>, usage: StockUse) -> Layout {
    let pieces_in_holes = checked.iter().map(|checked| checked.pieces_in_holes).sum();
    let warnings = Vec::from_iter(in_holes_warning(pieces_in_holes));
    let sheets = checked.into_iter().map(|checked| checked.sheet).collect();
    Layout { kind: LayoutKind::Stock, sheets, usage: (usage.sheets > 0).then_some(usage), warnings }
}

fn in_holes_warning(count: usize) -> Option<Warning> {
    let subject = match count {
        0 => return None,
        1 => "1 piece is nested in a hole of another".to_owned(),
        _ => format!("{count} pieces are nested in holes of others"),
    };
    let advice = "cut in the file's order or inner shapes first, not layer by layer";
    Some(Warning::new("piece-in-hole", format!("{subject}; {advice}")))
}

/// The indices of the shapes, by the number of holes that enclose them.
fn by_depth(shapes: &[Shape]) -> BTreeMap<usize, Vec<usize>> {
    let holes = Holes::new(shapes.iter());
    let mut levels: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, shape) in shapes.iter().enumerate() {
        levels.entry(holes.depth_of(shape)).or_default().push(index);
    }
    levels
}

/// Marks, holes, and last the outline, since a piece that is cut free may shift.
fn cut_piece(
    route: &mut Route,
    piece: &FinishedPiece,
    placement: &Placement,
    placed_shape: &Shape,
    colours: &[Colour],
) {
    let owner = Some(placement.piece);
    artwork::draw(route, &piece.lines_at(placement.grain), owner, &placement.transform);
    let marks = piece.marks_at(placement.grain);
    route.visit(Layer::Mark, owner, marks.iter().map(|mark| mark.transformed(&placement.transform)));
    if piece.artwork.tile.is_some() {
        return artwork::cut(route, &piece.artwork, colours, owner, &placement.transform);
    }
    route.visit(Layer::CutInner, owner, placed_shape.holes.iter().cloned().map(Path::from));
    route.visit(Layer::CutOuter, owner, [Path::from(placed_shape.outer.clone())]);
}
