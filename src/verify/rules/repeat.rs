//! Under a repeat, a part's pieces have one grain, and places on the stock at which the pattern runs on.
//!
//! Tongues are not counted, since their side is chosen later. The layout itself is checked in `verify::pattern`.

use super::fit::allowance_tips;
use super::grain::permitted_grain;
use super::rule::{PartView, Rule};
use crate::geometry::{Border, Bounds, Point, SegmentIndex};
use crate::model::{Piece, Rules};
use crate::verify::fault::Fault;

pub struct Repeat;

impl Rule for Repeat {
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        let pieces = &part.plan.pieces;
        if !part.rules.has_repeat() || pieces.len() < 2 {
            return Vec::new();
        }
        let fault = |piece: &Piece, text: String| {
            vec![
                Fault::at("repeat", text + "; it has a corner", piece.shape.outer.vertices[0].point)
                    .of_piece(&piece.id),
            ]
        };
        let grain = permitted_grain(part, pieces[0].grain).unwrap_or(pieces[0].grain);
        let is_turned =
            |piece: &&Piece| (piece.grain - grain).to_radians().sin().abs() > 2.0 * part.tolerances.grain.to_radians();
        if let Some(piece) = pieces.iter().find(is_turned) {
            return fault(
                piece,
                format!("piece {} has another grain than piece {}, and so another pattern", piece.id, pieces[0].id),
            );
        }
        if !part.rules.repeat_limits_seams() {
            return Vec::new();
        }
        let tolerance = part.tolerances.fit + part.tolerances.gap;
        let Some(index) = misfit(&boxes(part, grain), part.rules, tolerance) else { return Vec::new() };
        let piece = &pieces[index];
        fault(
            piece,
            format!("piece {} has no place on the stock at which its pattern meets that of the others", piece.id),
        )
    }
}

/// Each piece with its allowance and trim, along the grain (`x`) and across it.
fn boxes(part: &PartView, grain: f64) -> Vec<Bounds> {
    let along = Point::at_angle(grain);
    let trim = part.rules.trim;
    let border =
        (trim > 0.0).then(|| Border::new(&part.plan.part.shape.outer, trim, part.tolerances.outline)).flatten();
    let cuts = SegmentIndex::new(part.cuts.segments().iter().copied());
    let of_piece = |(index, piece): (usize, &Piece)| {
        let trimmed = border.as_ref().map(|border| border.added_to(&piece.shape, &cuts).shape);
        let shape = trimmed.as_ref().unwrap_or(&piece.shape);
        let start = part.seams.partition_point(|seam| seam.piece < index);
        let end = part.seams.partition_point(|seam| seam.piece <= index);
        let tips = allowance_tips(part, &part.seams[start..end]);
        let turned = tips.into_iter().map(|tip| Point::new(along.dot(tip), along.cross(tip)));
        turned.fold(Bounds::from_spans(shape.span(along), shape.span(along.left())), Bounds::with)
    };
    part.plan.pieces.iter().enumerate().map(of_piece).collect()
}

/// Where no start of the pattern suits all boxes, the one that the best start fails at.
///
/// Think of the stock as lying on the part, once at each step of the repeat: each box must lie within one of those.
/// They can be slid until the far edge of one touches a box, and then until a far end does, so only those are tried.
fn misfit(boxes: &[Bounds], rules: &Rules, tolerance: f64) -> Option<usize> {
    let stock = rules.usable_stock();
    let along = rules.repeat().filter(|_| !stock.is_roll());
    let drop = if rules.half_drop() { along.unwrap_or(0.0) / 2.0 } else { 0.0 };
    // How far the first far edge at or after `high` lies beyond it.
    let beyond = |edge: f64, high: f64, repeat: f64| (edge - high + tolerance).rem_euclid(repeat) - tolerance;
    let fits_along = |piece: &Bounds, end: f64| {
        along.is_none_or(|along| beyond(end, piece.max.x, along) + piece.size().x <= stock.max_length() + tolerance)
    };
    let fits = |piece: &Bounds, edge: f64, end: Option<f64>| {
        let Some(across) = rules.repeat_across() else { return end.is_none_or(|end| fits_along(piece, end)) };
        let nearest = beyond(edge, piece.max.y, across);
        [nearest, nearest + across].into_iter().any(|spare| {
            let steps = ((piece.max.y + spare - edge) / across).round();
            spare + piece.size().y <= stock.width + tolerance
                && end.is_none_or(|end| fits_along(piece, end + steps * drop))
        })
    };

    // A box that is too large has a fault of its own, and one with a whole repeat to spare each way fits at any start.
    let is_tight = |index: &usize| {
        let spare = Point::new(stock.max_length(), stock.width) - boxes[*index].size();
        spare.x.min(spare.y) >= -tolerance
            && (spare.x < along.unwrap_or(0.0) || spare.y < rules.repeat_across().unwrap_or(0.0))
    };
    let tight: Vec<usize> = (0..boxes.len()).filter(is_tight).collect();
    let first_misfit = |edge: f64, end: Option<f64>| tight.iter().position(|index| !fits(&boxes[*index], edge, end));
    let edges = if rules.repeat_across().is_some() { tight.len() } else { 1 };
    let mut furthest = 0;
    for edge in tight.iter().take(edges).map(|index| boxes[*index].max.y) {
        if let Some(position) = first_misfit(edge, None) {
            furthest = furthest.max(position);
            continue;
        }
        for end in tight.iter().flat_map(|index| [boxes[*index].max.x, boxes[*index].max.x + drop]) {
            furthest = furthest.max(first_misfit(edge, Some(end))?);
        }
    }
    tight.get(furthest).copied()
}
