//! The pattern of the stock runs on across every seam of a layout.

use crate::model::{FinishedPiece, Rules, Spot};

/// How far, in millimetres, a pattern may be off at a seam: far below what is seen, and above all rounding.
const OFF: f64 = 1e-3;
/// How many degrees two pieces' turns may differ by a file's rounding.
const SAME_TURN: f64 = 1e-3;

/// The first piece that does not show the pattern of its part's first one, as its part's index and a sentence.
///
/// `forgiven` is how far a file's rounding may have moved a piece.
pub fn unmatched_piece(
    rules: &Rules,
    pieces: &[FinishedPiece],
    spots: &[Spot],
    forgiven: f64,
) -> Option<(usize, String)> {
    if !rules.has_repeat() {
        return None;
    }
    let placed: Vec<(&FinishedPiece, &Spot)> = pieces.iter().zip(spots).filter(|(piece, _)| !piece.is_key()).collect();
    for part in placed.chunk_by(|(first, _), (second, _)| first.part == second.part) {
        let (first, first_spot) = part[0];
        for (piece, spot) in &part[1..] {
            if let Some(cause) = mismatch(rules, first_spot, spot, OFF + 2.0 * forgiven) {
                return Some((piece.part, format!("piece {} {cause} of piece {}", piece.id, first.id)));
            }
        }
    }
    None
}

/// Two pieces that are turned alike show one pattern if their moves differ by whole repeats.
fn mismatch(rules: &Rules, first: &Spot, second: &Spot, tolerance: f64) -> Option<String> {
    if off_multiple(second.grain - first.grain, 360.0) > SAME_TURN {
        return Some("is turned against the pattern".to_owned());
    }
    let shift = second.offset - first.offset;
    let repeats_across = rules.repeat_across().map_or(0.0, |across| (shift.y / across).round());
    let drops = if rules.half_drop() { repeats_across / 2.0 } else { 0.0 };
    let off_across = rules.repeat_across().map(|across| ("across", off_multiple(shift.y, across)));
    let off_along = rules.repeat().map(|along| ("along", off_multiple(shift.x - drops * along, along)));
    let (way, off) = off_across.into_iter().chain(off_along).find(|(_, off)| *off > tolerance)?;
    Some(format!("lies {} {way} from the pattern", rules.report_units.length(off)))
}

/// How far `value` is from the nearest multiple of `period`.
fn off_multiple(value: f64, period: f64) -> f64 {
    (value - (value / period).round() * period).abs()
}
