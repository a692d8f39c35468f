//! No piece is narrower than the least piece, unless the part itself is: as a whole, or in the arm where the piece lies.

use super::given::Given;
use super::rule::{PartView, Rule, first_faults};
use crate::geometry::{Directions, Hull, Point, Segment, Shape};
use crate::verify::fault::Fault;

/// Arcs are flattened within so many millimetres to measure a width.
const FLATTENING: f64 = 1e-3;

pub struct LeastPiece;

impl Rule for LeastPiece {
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        let least = part.rules.min_piece;
        if least == 0.0 {
            return Vec::new();
        }
        let enough = least - part.tolerances.fit - 2.0 * (FLATTENING + part.tolerances.outline);
        if width(&part.plan.part.shape) < least - 2.0 * (FLATTENING + part.tolerances.gap) {
            return Vec::new();
        }
        let given = Given::of(part);
        let by_piece = part.seams.chunk_by(|a, b| a.piece == b.piece);
        first_faults(by_piece.filter_map(|seams| {
            let piece = &part.plan.pieces[seams[0].piece];
            let width = Some(width(&piece.shape)).filter(|width| *width < enough)?;
            let is_to_blame = |seam: &Segment| {
                let is_long_enough = piece.shape.span(seam.chord().unit().left()).size() >= enough;
                !(given.is_drawn(seam) || (is_long_enough && crosses_narrow_arm(part, &given, seam)))
            };
            let seam = seams.iter().map(|seam| seam.segment).find(is_to_blame)?;
            let text = format!("piece {} is {width:.3} mm wide, where the least piece is {least} mm,", piece.id);
            Some(Fault::at("narrow-piece", text, seam.point_at(0.5)).of_piece(&piece.id).by(least - width))
        }))
    }
}

/// In the direction in which it is least.
fn width(shape: &Shape) -> f64 {
    let (_, width) = Hull::around(shape.outer.flattened(FLATTENING)).narrowest(&Directions::any());
    width
}

/// Whether the seam runs from edge to edge and is shorter than the least piece.
fn crosses_narrow_arm(part: &PartView, given: &Given, seam: &Segment) -> bool {
    let is_on_edge = |end: Point| part.outline.tree.is_within(end, part.tolerances.outline) || given.holds(end);
    seam.length() < part.rules.min_piece + part.tolerances.gap && is_on_edge(seam.from) && is_on_edge(seam.to)
}
