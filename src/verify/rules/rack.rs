//! On a rack, each piece fits some kind. Whether there is room for them all is a matter of the layout.

use super::rule::{PartView, PieceView, Rule};
use crate::geometry::Point;
use crate::verify::fault::Fault;
use crate::verify::proof::fits_no_kind;

pub struct InRack;

impl Rule for InRack {
    fn piece_faults(&self, part: &PartView, view: &PieceView) -> Vec<Fault> {
        let Some(rack) = part.rules.rack() else { return Vec::new() };
        let piece = view.piece;
        let along = Point::at_angle(piece.grain);
        let lost = 2.0 * part.rules.margin + part.rules.kerf - part.tolerances.fit;
        let [length, width] = [along, along.left()].map(|direction| piece.shape.span(direction).size() + lost);
        let excesses = rack.at_hand().map(|(_, kind)| (length - kind.stock.max_length()).max(width - kind.stock.width));
        let excess = excesses.fold(f64::INFINITY, f64::min);
        // What is too large for the envelope has its fault already.
        let fits_envelope = length <= part.rules.stock.max_length() && width <= part.rules.stock.width;
        if excess <= 0.0 || !fits_envelope || !fits_no_kind(&piece.shape, part.rules, 0.0) {
            return Vec::new();
        }
        let text = format!("piece {} fits no kind of stock in the rack; it has a corner", piece.id);
        vec![Fault::at("no-kind-fits", text, view.first_corner()).by(excess)]
    }
}
