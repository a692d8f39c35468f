//! Each piece's id in the waste beside it, where it leaves the show face clean.

use rayon::prelude::*;

use crate::error::Warning;
use crate::finish::{Sign, Waste, least_height};
use crate::geometry::{Bounds, Path, Point, Shape, Transform, Window};
use crate::model::{Finished, Layer, Layout, LayoutKind, Sheet, Toolpath};
use crate::words::{counted, some_of};

/// The heights in millimetres that are tried. The least fits into the default spacing.
const HEIGHTS: [f64; 4] = [10.0, 6.0, 3.0, 1.8];
/// The free room around a label, in heights.
const PADDING: f64 = 0.25;
/// The most places that are tried around a piece at each height.
const MOST_TRIES: f64 = 300.0;
/// The most ids that the warning lists.
const LISTED: usize = 5;

/// Adds the labels before all else on each sheet. Tiles have theirs in the waste already.
pub fn label_in_waste(layout: &mut Layout, finished: &Finished, tool_diameter: Option<f64>) {
    let is_bounded = layout.kind != LayoutKind::InPlace;
    let label = |sheet: &mut Sheet| label_sheet(sheet, finished, tool_diameter, is_bounded);
    let unlabelled: Vec<String> = layout.sheets.par_iter_mut().flat_map_iter(label).collect();
    if !unlabelled.is_empty() {
        let message = format!(
            "{} with no room for a label in the waste: {}; raise --spacing or --margin, or use --labels back",
            counted(unlabelled.len(), "piece"),
            some_of(&unlabelled, LISTED)
        );
        layout.warnings.push(Warning::new("no-room-for-label", message));
    }
}

/// Gives the ids that found no room.
fn label_sheet(sheet: &mut Sheet, finished: &Finished, tool_diameter: Option<f64>, is_bounded: bool) -> Vec<String> {
    let shapes: Vec<Shape> =
        sheet.placements.iter().map(|placement| placement.map_shape(&finished.pieces[placement.piece].shape)).collect();
    let mut waste = Waste::around(shapes.iter(), std::iter::empty());
    let remnant = sheet.stock().and_then(|kind| kind.outline.clone());
    let page = sheet.page;
    let is_on_stock =
        |point: Point| !is_bounded || (page.contains(point) && remnant.as_ref().is_none_or(|it| it.contains(point)));
    let mut labels = Vec::new();
    let mut unlabelled = Vec::new();
    for (placement, shape) in sheet.placements.iter().zip(&shapes) {
        let piece = &finished.pieces[placement.piece];
        if piece.artwork.tile.is_some() {
            continue;
        }
        let sign = Sign::neighbour(&piece.id);
        let fits = |(window, _): &(Window, f64)| {
            window.outline().vertices.iter().all(|corner| is_on_stock(corner.point)) && waste.is_free(*window)
        };
        let heights = HEIGHTS.into_iter().map(|height| height.max(least_height(tool_diameter)));
        let mut places =
            heights.flat_map(|height| beside(shape, sign.size, height, tool_diameter).map(move |it| (it, height)));
        let Some((window, height)) = places.find(fits) else {
            unlabelled.push(piece.id.clone());
            continue;
        };
        waste.take(window);
        let in_window = Transform::scale(height, height).then(Transform::translation(window.bounds.center()));
        let toolpath = |path: Path| Toolpath { layer: Layer::Mark, path, piece: Some(placement.piece) };
        labels.extend(sign.strokes_in(&in_window.then(window.to_drawing())).into_iter().map(toolpath));
    }
    sheet.page =
        labels.iter().fold(page, |page, label| if is_bounded { page } else { page.union(label.path.bounds()) });
    sheet.toolpaths.splice(0..0, labels);
    unlabelled
}

/// Boxes for a sign just outside the outline, each with its top towards the piece, and those at its longest sides first.
fn beside(shape: &Shape, size: Point, height: f64, tool_diameter: Option<f64>) -> impl Iterator<Item = Window> {
    // The room holds the cutter's way round this piece and round the next.
    let half = size * (height / 2.0) + Point::new(1.0, 1.0) * (PADDING * height + tool_diameter.unwrap_or(0.0));
    let step = (shape.outer.length() / MOST_TRIES).max(height);
    let mut sides: Vec<_> = shape.outer.segments().collect();
    sides.sort_by(|first, second| second.length().total_cmp(&first.length()));
    let places = sides.into_iter().flat_map(move |side| {
        let count = (side.length() / step) as usize | 1;
        // From the middle outwards.
        let offset = move |index: usize| index.div_ceil(2) as f64 * if index.is_multiple_of(2) { 1.0 } else { -1.0 };
        (0..count).map(move |index| (side, 0.5 + offset(index) / count as f64))
    });
    places.take(2 * MOST_TRIES as usize).map(move |(side, fraction)| {
        let heading = side.tangent_at(fraction);
        let point = side.point_at(fraction);
        let center = Point::new(point.dot(heading), point.dot(heading.left()) - half.y - PADDING * height);
        Window { grain: heading.angle(), bounds: Bounds { min: center - half, max: center + half } }
    })
}
