//! Finished pieces at given spots: what they take of the stock, and whether they may lie there.

use super::container::Container;
use super::orientation::with_the_nap;
use super::sheet::first_clash;
use crate::geometry::{Directions, Point, Shape};
use crate::model::{Finished, FinishedPiece, Placement, Placing, Plan, Spot, StockUse};
use crate::verify::unmatched_piece;

/// What rounding may add to an angle, in degrees.
const ANGLE_ROUNDING: f64 = 1e-6;
/// A grain within this many degrees of square to the nap has no right and wrong way round.
const ACROSS_THE_NAP: f64 = 1e-3;

/// A plan's finished pieces, each with its spot.
pub struct Spots<'a> {
    pub plan: &'a Plan,
    pub finished: &'a Finished,
    pub placing: &'a Placing,
    pub spots: &'a [Spot],
}

/// What is wrong with a layout.
pub struct Misplaced {
    /// The index of a part that has a piece there.
    pub part: usize,
    pub message: String,
}

impl Spots<'_> {
    /// The placements on each sheet.
    pub fn by_sheet(&self) -> Vec<Vec<Placement>> {
        let mut sheets = vec![Vec::new(); self.sheet_count()];
        for (piece, spot) in self.spots.iter().enumerate() {
            sheets[spot.sheet].push(Placement { piece, grain: spot.grain, transform: spot.transform() });
        }
        sheets
    }

    pub fn usage(&self) -> StockUse {
        let rules = &self.plan.rules;
        let sheets = self.sheet_count();
        let on_last = self.finished.pieces.iter().zip(self.spots).filter(|(_, spot)| spot.sheet + 1 == sheets);
        let ends = on_last.map(|(piece, spot)| piece.shape.span(Point::at_angle(spot.grain)).high + spot.offset.x);
        let last_length = ends.fold(0.0, f64::max) + rules.margin;

        let stock_area = sheets as f64 * rules.stock.length.unwrap_or(last_length) * rules.stock.width;
        let piece_area: f64 = self.finished.pieces.iter().map(|piece| piece.shape.area()).sum();
        let mut usage = StockUse {
            units: self.plan.rules.report_units,
            is_roll: rules.stock.is_roll(),
            sheets,
            last_length,
            // An exact fit may exceed the stock by the slack.
            yield_share: (piece_area / stock_area).min(1.0),
            lower_bound: 0.0,
            rack: None,
        };
        // Sockets with a clearance take a little less than the parts' area, if pieces may touch.
        usage.lower_bound = self.least_stock().min(usage.amount());
        usage
    }

    /// The sheets or the length of roll that the parts' area fills.
    fn least_stock(&self) -> f64 {
        let rules = &self.plan.rules;
        let area: f64 = self.plan.parts.iter().map(|part| part.part.shape.area()).sum();
        let room = rules.stock_inside_margins().grown(rules.slack().on_sheet);
        match room.length {
            Some(length) => (area / (length * room.width)).ceil(),
            None => area / room.width + 2.0 * rules.margin,
        }
    }

    /// The first piece that is off the stock, turned wrongly or too near another. `forgiven` is how far, in millimetres
    /// and in degrees, a file's rounding may have moved it.
    pub fn first_fault(&self, forgiven: f64) -> Option<Misplaced> {
        let pieces = &self.finished.pieces;
        if self.spots.len() != pieces.len() {
            let message = format!("the layout places {} pieces of {}", self.spots.len(), pieces.len());
            return Some(Misplaced { part: 0, message });
        }
        let most_sheets = if self.plan.rules.stock.is_roll() { 1 } else { pieces.len() };
        for (piece, spot) in pieces.iter().zip(self.spots) {
            let is_lost = spot.sheet >= most_sheets;
            let cause = if is_lost { Some("lies on no sheet") } else { self.wrong_turn(piece, spot.grain, forgiven) };
            if let Some(cause) = cause {
                return Some(Misplaced { part: piece.part, message: format!("piece {} {cause}", piece.id) });
            }
        }
        if let Some((part, message)) = unmatched_piece(&self.plan.rules, pieces, self.spots, forgiven) {
            return Some(Misplaced { part, message });
        }
        let container = Container::new(&self.plan.rules, self.placing.spacing).forgiving(forgiven);
        let page = container.page(self.usage().last_length);
        for (placements, number) in self.by_sheet().iter().zip(1..) {
            if placements.is_empty() {
                return Some(Misplaced { part: 0, message: format!("sheet {number} holds no piece") });
            }
            let placed = |placement: &Placement| placement.map_shape(&pieces[placement.piece].shape);
            let shapes: Vec<Shape> = placements.iter().map(placed).collect();
            let ids: Vec<&str> = placements.iter().map(|placement| pieces[placement.piece].id.as_str()).collect();
            if let Some((index, message)) = first_clash(&shapes, &ids, page, &container) {
                let part = pieces[placements[index].piece].part;
                return Some(Misplaced { part, message: format!("on sheet {number}, {message}") });
            }
        }
        None
    }

    /// Why the piece may not lie with this grain along the stock.
    pub(super) fn wrong_turn(&self, piece: &FinishedPiece, grain: f64, forgiven: f64) -> Option<&'static str> {
        let part = &self.plan.parts[piece.part].part;
        let permitted =
            if piece.is_key() { Directions::single(piece.grain) } else { self.plan.rules.for_part(part).grain };
        let (_, degrees_off) = permitted.nearest(grain);
        if degrees_off > ANGLE_ROUNDING + forgiven {
            return Some("lies across its grain");
        }
        let heading = Point::at_angle(grain);
        let has_nap = heading.dot(Point::at_angle(part.grain_zero)).abs() > ACROSS_THE_NAP.to_radians();
        let is_backwards = heading.dot(Point::at_angle(with_the_nap(grain, part.grain_zero))) < 0.0;
        // Across the nap, one way is as good as the other, but all pieces must take the same.
        let is_planned = heading.dot(Point::at_angle(piece.grain)) > 1.0 - ANGLE_ROUNDING;
        (self.placing.one_way && is_backwards && (has_nap || !is_planned)).then_some("is turned end for end")
    }

    fn sheet_count(&self) -> usize {
        self.spots.iter().map(|spot| spot.sheet + 1).max().unwrap_or(0)
    }
}
