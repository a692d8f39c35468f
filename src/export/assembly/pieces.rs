//! What the sheet says and shows of each piece.

use rayon::prelude::*;

use crate::decimal::Decimal;
use crate::export::paper::figure::Colour;
use crate::export::repeats::{Repeats, grains, is_rectangle, laid_shape};
use crate::export::view::JobView;
use crate::export::words::{numbered, one_line, short_name, some_of};
use crate::finish::{Seams, label_spot};
use crate::geometry::{Circle, Point, Segment, Shape, half_turn};
use crate::model::{LayoutKind, ReportUnits};

/// Light enough for black lettering, and unlike their neighbours in the list.
const PALETTE: [Colour; 10] =
    [0xa9d0f0, 0xf9cf9a, 0xb5e0ad, 0xf3b7bd, 0xd0c2ec, 0xf5eba0, 0xa3dfd9, 0xdcc3a8, 0xeec4e6, 0xd3dc9b];

/// Darker than any piece, since keys are small.
const KEY: Colour = 0xc08a52;

/// The most pieces or parts that a caption or a cell names.
const MOST_NAMED: usize = 12;

/// A job with what the sheet needs to know of its pieces.
pub struct Shown<'a> {
    pub job: &'a JobView<'a>,
    /// In the order of the finished pieces.
    pub pieces: Vec<ShownPiece<'a>>,
    pub repeats: Repeats,
}

pub struct ShownPiece<'a> {
    pub id: &'a str,
    pub part: usize,
    /// For a loose key, the ids of the pieces that it holds together.
    pub joins: Option<[&'a str; 2]>,
    /// As it is seen in the assembled part: with its joints, unless it has an overlap or a trim, which is hidden there.
    pub assembled: &'a Shape,
    /// What a tape can mark: the piece as it is cut, or without its tongues where it has some.
    pub measured: &'a Shape,
    /// As it is cut, along and across the grain.
    pub size: Point,
    pub is_rectangle: bool,
    /// Its edges that lie on seams, before any joint or allowance.
    pub seams: Vec<Segment>,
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

impl ShownPiece<'_> {
    /// What a list calls its shape.
    pub fn kind(&self) -> &'static str {
        match self.joins {
            Some(_) => "key",
            None if self.is_rectangle => "rectangle",
            None => "shaped",
        }
    }

    /// In `0..180` degrees, to a tenth.
    pub fn rounded_grain(&self) -> Decimal {
        Decimal(half_turn(Decimal(half_turn(self.grain), 1).rounded()), 1)
    }
}

impl<'a> Shown<'a> {
    pub fn new(job: &'a JobView) -> Self {
        Self { job, pieces: pieces(job), repeats: Repeats::of(job) }
    }

    pub fn units(&self) -> ReportUnits {
        self.job.plan.rules.report_units
    }

    pub fn is_roll(&self) -> bool {
        self.job.layout.usage.map_or(self.job.plan.rules.stock.is_roll(), |usage| usage.is_roll)
    }

    /// The pieces of the part at this index, and its keys.
    pub fn of_part(&self, part: usize) -> [&[ShownPiece<'a>]; 2] {
        let (planned, keys) = self.pieces.split_at(self.pieces.partition_point(|piece| piece.joins.is_none()));
        [planned, keys].map(|all| {
            let start = all.partition_point(|piece| piece.part < part);
            &all[start..all.partition_point(|piece| piece.part <= part)]
        })
    }

    pub fn id(&self, piece: usize) -> String {
        one_line(self.pieces[piece].id)
    }

    /// `1A, 2A, 3A`.
    pub fn ids(&self, pieces: &[usize]) -> String {
        some_of(&pieces.iter().map(|piece| self.id(*piece)).collect::<Vec<_>>(), MOST_NAMED)
    }

    /// The ids of the pieces across its seams, or of those that a key holds together.
    pub fn joined(&self, piece: usize) -> Vec<String> {
        let piece = &self.pieces[piece];
        let across_seams = piece.neighbours.iter().map(|other| self.pieces[*other].id);
        across_seams.chain(piece.joins.into_iter().flatten()).map(one_line).collect()
    }

    /// `2`, `2: Lid` or `2, 3: Lid`.
    pub fn part_names(&self, parts: &[usize]) -> String {
        let mut names: Vec<String> =
            parts.iter().filter_map(|part| self.job.plan.parts[*part].part.name()).map(short_name).collect();
        names.dedup();
        let numbers = numbered(parts, MOST_NAMED);
        if names.is_empty() { numbers } else { format!("{numbers}: {}", some_of(&names, MOST_NAMED)) }
    }
}

fn pieces<'a>(job: &'a JobView) -> Vec<ShownPiece<'a>> {
    let planned: Vec<_> = job.plan.parts.iter().flat_map(|part| &part.pieces).collect();
    let rules = &job.plan.rules;
    let shows_joints = rules.joint.is_some() && rules.overhang() + rules.trim == 0.0;
    let has_tongues = rules.joint.is_some() && rules.overhang() == 0.0;
    let grains = grains(job);
    let mut pieces: Vec<ShownPiece> = (job.finished.pieces.par_iter().enumerate())
        .map(|(index, finished)| {
            let assembled = planned.get(index).filter(|_| !shows_joints).map_or(&finished.shape, |piece| &piece.shape);
            let measured = planned.get(index).filter(|_| has_tongues).map_or(&finished.shape, |piece| &piece.shape);
            let laid = laid_shape(finished, grains[index]);
            ShownPiece {
                measured,
                size: laid.bounds().size(),
                is_rectangle: is_rectangle(&laid),
                seams: Vec::new(),
                id: &finished.id,
                part: finished.part,
                assembled,
                joins: finished.joins(),
                colour: if finished.is_key() { KEY } else { 0 },
                spot: label_spot(assembled),
                grain: grains[index],
                sheet: None,
                neighbours: Vec::new(),
            }
        })
        .collect();
    let mut first = 0;
    for part in &job.plan.parts {
        let seams = Seams::of(part, rules.slack().fit);
        for (piece, sides) in pieces[first..].iter_mut().zip(&seams.of_piece) {
            piece.seams = sides.iter().map(|side| seams.sides[*side].line).collect();
            piece.neighbours = sides.iter().map(|side| first + seams.neighbour(*side)).collect();
            piece.neighbours.sort_unstable();
            piece.neighbours.dedup();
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
            pieces[placement.piece].sheet = Some(number);
        }
    }
    pieces
}
