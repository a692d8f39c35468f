//! The list of rules, and the loop that applies them.

use rayon::prelude::*;

use super::rule::{PartView, PieceView, Rule};
use crate::verify::fault::Fault;

/// In the order in which their faults are reported.
const ALL: &[&dyn Rule] = &[
    &super::grain::Grain,
    &super::fit::Fit,
    &super::tongues::Tongues,
    &super::rack::InRack,
    &super::connected::Connected,
    &super::cut_direction::CutDirection,
    &super::guillotine::Guillotine,
    &super::keep_out::KeepOut,
    &super::lower_bound::LowerBound,
    &super::least_neck::LeastNeck,
    &super::convex_pieces::ConvexPieces,
    &super::drawn_seams::DrawnSeams,
    &super::guides::Guides,
    &super::least_piece::LeastPiece,
    &super::stagger::Stagger,
    &super::repeat::Repeat,
];

/// The fewest pieces that are worth handing to another thread.
const BATCH: usize = 16;

/// The faults of each piece in turn, and then those of the part as a whole.
pub fn faults(part: &PartView) -> Vec<Fault> {
    let pieces = (0..part.plan.pieces.len()).into_par_iter().with_min_len(BATCH);
    let mut faults: Vec<Fault> = pieces.flat_map_iter(|index| piece_faults(part, index)).collect();
    for rule in ALL {
        faults.extend(rule.part_faults(part));
    }
    faults
}

fn piece_faults(part: &PartView, index: usize) -> Vec<Fault> {
    let piece = PieceView::new(part, index);
    let mut faults = Vec::new();
    for rule in ALL {
        faults.extend(rule.piece_faults(part, &piece).into_iter().map(|fault| fault.of_piece(&piece.piece.id)));
    }
    faults
}
