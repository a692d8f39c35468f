use rayon::prelude::*;

use super::draft::Draft;
use crate::geometry::{Bounds, Point};
use crate::model::{Cut, Piece, piece_id};

/// Nobody reads through more pieces than this. They keep the order of their cuts, in which neighbours follow one another.
const MOST_IN_READING_ORDER: usize = 10_000;

/// The cuts, and the pieces with their ids.
pub fn named(draft: Draft, part: usize, side: f64) -> (Vec<Cut>, Vec<Piece>) {
    let Draft { division, grains, cuts } = draft;
    let unnamed = |(shape, grain)| Piece { id: String::new(), grain, shape };
    let mut pieces: Vec<Piece> = division.pieces.into_iter().zip(grains).map(unnamed).collect();
    if pieces.len() <= MOST_IN_READING_ORDER {
        pieces = in_reading_order(pieces, &cuts, side);
    }
    pieces.iter_mut().enumerate().for_each(|(index, piece)| piece.id = piece_id(part, index));
    (cuts, pieces)
}

/// Across parallel seams, or else in rows about `side` high.
fn in_reading_order(pieces: Vec<Piece>, cuts: &[Cut], side: f64) -> Vec<Piece> {
    let along = cuts.first().map_or(Point::new(0.0, 1.0), |cut| (cut.to - cut.from).unit());
    let are_parallel = cuts.iter().all(|cut| (cut.to - cut.from).unit().cross(along).abs() < 1e-3);
    let across = along.left() * along.left().dot(Point::new(1.0, -0.9)).signum();
    let bounds: Vec<Bounds> = pieces.par_iter().map(|piece| piece.shape.bounds()).collect();
    let top = bounds.iter().map(|bounds| bounds.max.y).fold(f64::NEG_INFINITY, f64::max);
    let place = |(piece, bounds): (Piece, Bounds)| {
        let center = bounds.center();
        // Rounding keeps pieces that are level from being ordered by noise.
        let (first, second) = if are_parallel {
            (piece.shape.span(across).middle() / side * 1e4, center.dot(Point::new(1.0, -1.0)))
        } else {
            ((top - center.y) / side * 0.99 - 0.5, center.x)
        };
        (first.round(), second, piece)
    };
    let mut placed: Vec<_> = pieces.into_par_iter().zip(bounds).map(place).collect();
    placed.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    placed.into_iter().map(|(.., piece)| piece).collect()
}
