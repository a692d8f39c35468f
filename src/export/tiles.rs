//! What the operator must know about a tiled job.

use super::view::JobView;
use crate::cam::feed_steps;
use crate::geometry::Window;
use crate::model::{Colour, FinishedPiece, LayoutKind, colours_of};
use crate::words;

/// A line names so many tiles.
const MOST_NAMED: usize = 8;

/// A line on the tiles, and one on their colours or for each further position. None for a job without tiles.
pub fn instructions(job: &JobView) -> Vec<String> {
    let rules = &job.plan.rules;
    let Some(tiling) = rules.tiling else { return Vec::new() };
    let JobView { layout, finished, .. } = *job;
    let mut lines = Vec::new();
    if tiling.is_fed {
        for sheet in layout.sheets.iter().filter(|_| layout.kind == LayoutKind::Pieces) {
            if let Some([feed, check]) = feed_steps(sheet, layout, finished, tiling.dowel > 0.0) {
                lines.push(format!("position {}: {feed}; {check}", sheet.suffix().unwrap_or_default()));
            }
        }
        return lines;
    }
    let mut facts = Vec::new();
    if finished.pieces.len() > 1 {
        let shapes = job.plan.parts.iter().flat_map(|part| part.part.content.iter().map(move |figure| (part, figure)));
        let parted = shapes.filter(|(part, figure)| {
            let Some(first) = part.pieces.first() else { return false };
            let around = Window::around(figure.shape.outer.segments(), first.grain);
            !finished.pieces.iter().filter_map(|piece| piece.artwork.tile).any(|tile| tile.own.holds(around))
        });
        facts.push(match parted.count() {
            0 => "no seam crosses a shape".to_owned(),
            count => format!("seams cross {}", words::counted(count, "shape")),
        });
        facts.push(if rules.allowance > 0.0 {
            format!("neighbours overlap by {}", rules.report_units.length(2.0 * rules.allowance))
        } else {
            "neighbours butt, and --allowance makes them overlap".to_owned()
        });
    }
    if rules.stock.is_roll() && layout.kind == LayoutKind::Pieces {
        facts.push(format!(
            "{} of roll",
            rules.report_units.distance_to_buy(layout.sheets.iter().map(|sheet| sheet.length()).sum())
        ));
    }
    if !facts.is_empty() {
        lines.push(format!("tiles: {}", facts.join("; ")));
    }
    let is_bare = |piece: &&FinishedPiece| piece.artwork.figures.is_empty();
    let bare: Vec<String> = finished.pieces.iter().filter(is_bare).map(|piece| piece.id.clone()).collect();
    if !bare.is_empty() {
        lines.push(format!(
            "without shapes, only to carry the marks across a gap: {}",
            words::some_of(&bare, MOST_NAMED)
        ));
    }
    let colours: Vec<String> = colours_of(&finished.whole.figures).iter().map(Colour::to_string).collect();
    if !colours.is_empty() {
        lines.push(format!("colours, from the bottom up: {}; --merge-colours cuts them as one", colours.join(", ")));
    }
    lines
}
