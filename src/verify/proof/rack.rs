//! Proofs from the kinds in a rack, where the other proofs know only a size that holds them all.

use super::measures::{longest_piece, oversize};
use super::piece_limits::PieceLimits;
use crate::geometry::Shape;
use crate::model::{Rules, StockKind};

/// Sockets, clearances and dog-bones take less than this share off the pieces of a part.
const MOST_LOST_TO_JOINTS: f64 = 0.1;

/// Either the part fits no kind whole, or so few pieces lie on too few sheets to hold its area.
pub fn check(shape: &Shape, rules: &Rules, fewer: usize) -> Result<(), String> {
    let rack = rules.rack().ok_or("the proof is for a rack")?;
    if fewer == 1 && fits_no_kind(shape, rules, rules.trim) {
        return Ok(());
    }
    // Each piece lies on one sheet. A roll stands for as many as are wanted, each of the longest piece.
    let sheets_of = |kind: &StockKind| {
        let limits = limits_on(kind, rules);
        let inside = limits.stock.width.max(0.0) * longest_piece(shape, &PieceLimits::new(rules)).max(0.0);
        match limits.stock.length {
            None => (inside, usize::MAX),
            Some(length) => {
                let rim = limits.slack.on_sheet * kind.edge(0.0).length();
                let by_box = limits.stock.width.max(0.0) * length.max(0.0);
                (by_box.min(kind.area(0.0)) + rim, kind.most_sheets())
            }
        }
    };
    let mut sheets: Vec<(f64, usize)> = rack.at_hand().map(|(_, kind)| sheets_of(kind)).collect();
    sheets.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    let mut room = 0.0;
    let mut left = fewer;
    for (area, count) in sheets {
        room += area * count.min(left) as f64;
        left -= count.min(left);
    }
    let area = shape.area() * if rules.joint.is_some() { 1.0 - MOST_LOST_TO_JOINTS } else { 1.0 };
    if area > room {
        return Ok(());
    }
    Err(format!("the {fewer} largest sheets of the rack have {room:.0} mm2, and can hold the part's area"))
}

/// Whether it is proven that the shape, with `trim` all round, fits the box of no kind at a permitted grain.
pub fn fits_no_kind(shape: &Shape, rules: &Rules, trim: f64) -> bool {
    let kinds = rules.rack().into_iter().flat_map(|rack| rack.at_hand());
    kinds
        .map(|(_, kind)| PieceLimits { trim, ..limits_on(kind, rules) }.less_trim(1))
        .all(|limits| limits.stock.short_side() <= 0.0 || oversize(shape, &limits, 1).is_ok())
}

fn limits_on<'a>(kind: &StockKind, rules: &'a Rules) -> PieceLimits<'a> {
    let limits = PieceLimits::new(rules);
    let stock = kind.stock.shrunk(2.0 * rules.margin + rules.kerf).grown(2.0 * limits.slack.on_sheet);
    PieceLimits { stock, ..limits }
}
