//! The cut list, the proof and the notes.

use super::figure::Colour;
use super::pieces::ShownPiece;
use crate::decimal::Decimal;
use crate::export::view::JobView;
use crate::export::words::{distance, millimetres, one_line, short_name, some_of};
use crate::geometry::{Point, half_turn};
use crate::model::{FinishedPiece, PartPlan};

/// The most neighbours that a piece's row names.
const MOST_NEIGHBOURS: usize = 16;

pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

pub struct Column {
    pub name: &'static str,
    /// Its share of the table's width, against the other columns'.
    pub share: f64,
    /// Numbers stand flush right.
    pub is_number: bool,
}

pub struct Row {
    /// Shown before the first cell.
    pub colour: Option<Colour>,
    pub cells: Vec<String>,
}

const fn words(name: &'static str, share: f64) -> Column {
    Column { name, share, is_number: false }
}

const fn number(name: &'static str, share: f64) -> Column {
    Column { name, share, is_number: true }
}

pub fn cut_list(job: &JobView, pieces: &[ShownPiece]) -> Table {
    let has_sheets = job.plan.rules.stock.length.is_some() && pieces.iter().any(|piece| piece.sheet.is_some());
    let mut columns = vec![
        words("Piece", 2.0),
        words("Part", 5.0),
        number("Along grain", 2.4),
        number("Across grain", 2.4),
        number("Grain", 1.6),
        number("Holes", 1.4),
    ];
    columns.extend(has_sheets.then_some(number("Sheet", 1.4)));
    columns.push(words("Joins", 6.0));
    let row = |(piece, finished): (&ShownPiece, &FinishedPiece)| {
        let along = Point::at_angle(piece.grain);
        let [length, width] = [along, along.left()].map(|direction| millimetres(finished.shape.span(direction).size()));
        let digits = |length: Decimal| format!("{:.*}", usize::from(length.1), length.0);
        let mut cells = vec![
            one_line(piece.id),
            part_name(job, piece.part),
            digits(length),
            digits(width),
            format!("{}°", half_turn(Decimal(half_turn(piece.grain), 1).rounded())),
            finished.shape.holes.len().to_string(),
        ];
        cells.extend(piece.sheet.filter(|_| has_sheets).map(|sheet| (sheet + 1).to_string()));
        let across_seams = piece.neighbours.iter().map(|other| pieces[*other].id);
        let neighbours: Vec<String> = across_seams.chain(piece.joins.into_iter().flatten()).map(one_line).collect();
        cells.push(some_of(&neighbours, MOST_NEIGHBOURS));
        Row { colour: Some(piece.colour), cells }
    };
    Table { columns, rows: pieces.iter().zip(&job.finished.pieces).map(row).collect() }
}

pub fn proof(job: &JobView) -> Table {
    let columns = vec![
        words("Part", 5.0),
        number("Pieces", 1.4),
        number("Lower bound", 2.4),
        number("Fixed grid", 1.9),
        number("Seams", 1.9),
        words("Verdict", 2.6),
        words("The bound rests on", 7.0),
    ];
    let row = |(index, part): (usize, &PartPlan)| Row {
        colour: None,
        cells: vec![
            part_name(job, index),
            part.pieces.len().to_string(),
            part.lower_bound.to_string(),
            part.grid.map(|grid| grid.to_string()).unwrap_or_default(),
            distance(part.seam_length()),
            if part.is_optimal() { "optimal" } else { "not proven" }.to_owned(),
            part.proof.describe(),
        ],
    };
    Table { columns, rows: job.plan.parts.iter().enumerate().map(row).collect() }
}

pub fn notes(job: &JobView) -> Option<Table> {
    let warnings = job.plan.warnings.iter().chain(job.warnings);
    let rows: Vec<Row> =
        warnings.map(|warning| Row { colour: None, cells: vec![one_line(&warning.message)] }).collect();
    (!rows.is_empty()).then(|| Table { columns: vec![words("Skipped, guessed or changed", 1.0)], rows })
}

/// `2`, or `2: Lid`.
pub fn part_name(job: &JobView, index: usize) -> String {
    let name = job.plan.parts[index].part.name().map(|name| format!(": {}", short_name(name)));
    format!("{}{}", index + 1, name.unwrap_or_default())
}
