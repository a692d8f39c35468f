//! What the sheet says and shows of each piece.

use rayon::prelude::*;

use super::figure::Colour;
use crate::export::view::JobView;
use crate::finish::{Seams, label_spot};
use crate::geometry::{Circle, Shape};
use crate::model::{LayoutKind, PartPlan};

/// Light enough for black lettering, and unlike their neighbours in the list.
const PALETTE: [Colour; 10] =
    [0xa9d0f0, 0xf9cf9a, 0xb5e0ad, 0xf3b7bd, 0xd0c2ec, 0xf5eba0, 0xa3dfd9, 0xdcc3a8, 0xeec4e6, 0xd3dc9b];

/// Darker than any piece, since keys are small.
const KEY: Colour = 0xc08a52;

pub struct ShownPiece<'a> {
    pub id: &'a str,
    pub part: usize,
    /// For a loose key, the ids of the pieces that it holds together.
    pub joins: Option<[&'a str; 2]>,
    /// As it is seen in the assembled part: with its joints, unless it has an overlap or a trim, which is hidden there.
    pub assembled: &'a Shape,
    pub colour: Colour,
    /// Room for its id, in the drawing's frame.
    pub spot: Circle,
    /// As it is laid on the stock, in the drawing's frame.
    pub grain: f64,
    /// The index of its sheet, where pieces are laid out on stock.
    pub sheet: Option<usize>,
    /// The indices of the pieces that it shares a seam with, in order.
    pub neighbours: Vec<usize>,
}

/// In the order of the finished pieces.
pub fn shown<'a>(job: &'a JobView) -> Vec<ShownPiece<'a>> {
    let planned: Vec<_> = job.plan.parts.iter().flat_map(|part| &part.pieces).collect();
    let rules = &job.plan.rules;
    let shows_joints = rules.joint.is_some() && rules.overhang() + rules.trim == 0.0;
    let mut pieces: Vec<ShownPiece> = (job.finished.pieces.par_iter().enumerate())
        .map(|(index, finished)| {
            let assembled = planned.get(index).filter(|_| !shows_joints).map_or(&finished.shape, |piece| &piece.shape);
            ShownPiece {
                id: &finished.id,
                part: finished.part,
                assembled,
                joins: finished.joins(),
                colour: if finished.is_key() { KEY } else { 0 },
                spot: label_spot(assembled),
                grain: finished.grain,
                sheet: None,
                neighbours: Vec::new(),
            }
        })
        .collect();
    let mut first = 0;
    for part in &job.plan.parts {
        for (piece, neighbours) in pieces[first..].iter_mut().zip(neighbours(part, job.plan.rules.slack().fit)) {
            piece.neighbours = neighbours.into_iter().map(|neighbour| first + neighbour).collect();
        }
        first += part.pieces.len();
    }
    // Greedy colouring, from a different colour for each piece so that the whole palette is used.
    for index in 0..planned.len() {
        let is_free = |colour: &Colour| pieces[index].neighbours.iter().all(|other| pieces[*other].colour != *colour);
        let mut turns = (index..index + PALETTE.len()).map(|turn| PALETTE[turn % PALETTE.len()]);
        pieces[index].colour = turns.find(is_free).unwrap_or(PALETTE[0]);
    }
    for (number, sheet) in job.layout.sheets.iter().enumerate().filter(|_| job.layout.kind == LayoutKind::Stock) {
        for placement in &sheet.placements {
            pieces[placement.piece].grain = placement.grain;
            pieces[placement.piece].sheet = Some(number);
        }
    }
    pieces
}

/// The pieces of the part at this index, and its keys.
pub fn of_part<'a>(pieces: &'a [ShownPiece<'a>], part: usize) -> [&'a [ShownPiece<'a>]; 2] {
    let (planned, keys) = pieces.split_at(pieces.partition_point(|piece| piece.joins.is_none()));
    [planned, keys].map(|all| {
        let start = all.partition_point(|piece| piece.part < part);
        &all[start..all.partition_point(|piece| piece.part <= part)]
    })
}

fn neighbours(part: &PartPlan, epsilon: f64) -> Vec<Vec<usize>> {
    let seams = Seams::of(part, epsilon);
    let across = |sides: &Vec<usize>| {
        let mut pieces: Vec<usize> = sides.iter().map(|side| seams.sides[side ^ 1].piece).collect();
        pieces.sort_unstable();
        pieces.dedup();
        pieces
    };
    seams.of_piece.iter().map(across).collect()
}
