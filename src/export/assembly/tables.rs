//! The cut list, the lengths to cut off a roll, the seams, the proof and the notes.

use super::panels::{assembled, stock};
use super::pieces::Shown;
use crate::export::paper::figure::Colour;
use crate::export::repeats::{firsts, groups};
use crate::export::tiles::instructions;
use crate::export::view::JobView;
use crate::export::words::{numbered, one_line, some_of};
use crate::geometry::{Point, Transform};
use crate::model::StockLine;

/// The most neighbours that a piece's row names.
const MOST_NEIGHBOURS: usize = 16;

/// The most sheets that it names.
const MOST_SHEETS: usize = 6;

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

/// Equal pieces of equal parts share a row.
pub fn cut_list(shown: &Shown) -> Table {
    let has_sheets = !shown.is_roll() && shown.pieces.iter().any(|piece| piece.sheet.is_some());
    let mut columns = vec![
        words("Piece", 3.0),
        number("Count", 1.6),
        number("Along grain", 2.8),
        number("Across grain", 2.8),
        words("Shape", 2.0),
        number("Grain", 1.7),
        number("Holes", 1.6),
    ];
    columns.extend(has_sheets.then_some(words("Sheet", 1.8)));
    let has_names = shown.job.plan.parts.iter().any(|part| part.part.name().is_some());
    let part_share = if has_names { 4.0 } else { 1.6 };
    columns.extend([words("Part", part_share), words("Joins", 8.5 - part_share)]);
    let row = |group: &Vec<usize>| {
        let piece = &shown.pieces[group[0]];
        let mut cells = vec![
            shown.ids(group),
            group.len().to_string(),
            shown.units().on_tape(piece.size.x),
            shown.units().on_tape(piece.size.y),
            piece.kind().to_owned(),
            format!("{}°", piece.rounded_grain()),
            shown.job.finished.pieces[group[0]].shape.holes.len().to_string(),
        ];
        if has_sheets {
            let sheets = distinct(group.iter().filter_map(|index| shown.pieces[*index].sheet));
            cells.push(numbered(&sheets, MOST_SHEETS));
        }
        cells.push(shown.part_names(&distinct(group.iter().map(|index| shown.pieces[*index].part))));
        let others = if group.len() > 1 && !shown.joined(group[0]).is_empty() { ", and so on" } else { "" };
        cells.push(some_of(&shown.joined(group[0]), MOST_NEIGHBOURS) + others);
        Row { colour: Some(piece.colour), cells }
    };
    Table { columns, rows: groups(&shown.repeats.pieces).iter().map(row).collect() }
}

fn distinct(indices: impl Iterator<Item = usize>) -> Vec<usize> {
    indices.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// What the job takes of each kind in its rack, if it has one.
pub fn stock(shown: &Shown) -> Option<Table> {
    let columns = vec![
        words("What to do", 2.4),
        number("Amount", 2.4),
        words("Kind", 11.0),
        number("Price", 2.0),
        words("Sheets", 6.0),
    ];
    let units = shown.units();
    let row = |line: &StockLine| {
        let cells = vec![
            if line.is_to_buy() { "buy" } else { "fetch" }.to_owned(),
            line.roll_length().map_or_else(|| line.sheets().len().to_string(), |length| units.distance_to_buy(length)),
            line.kind().describe(units),
            line.price().map(|price| format!("{price:.2}")).unwrap_or_default(),
            numbered(line.sheets(), MOST_NEIGHBOURS),
        ];
        Row { colour: None, cells }
    };
    let rows: Vec<Row> = shown.job.stock_list().iter().map(row).collect();
    (!rows.is_empty()).then_some(Table { columns, rows })
}

/// Equal lengths that follow one another share a row.
pub fn lengths(shown: &Shown) -> Table {
    let columns = vec![
        number("Count", 1.6),
        number("Length", 3.0),
        number("From", 3.0),
        number("To", 3.0),
        words("For the pieces", 15.2),
    ];
    let units = shown.units();
    let lengths: Vec<_> = shown.job.layout.sheets.iter().flat_map(|roll| stock::lengths(shown, roll)).collect();
    let text = |length: &stock::Length| units.on_tape_at_least(length.span.size());
    let row = |run: &[stock::Length]| {
        let pieces: Vec<usize> = run.iter().flat_map(|length| length.pieces.iter().copied()).collect();
        let cells = vec![
            run.len().to_string(),
            text(&run[0]),
            units.on_tape(run[0].span.low),
            units.on_tape(run[run.len() - 1].span.high),
            shown.ids(&pieces),
        ];
        Row { colour: None, cells }
    };
    // Under a repeat, where each one starts matters as much as its length.
    let is_plain = !shown.job.plan.rules.has_repeat();
    Table {
        columns,
        rows: lengths.chunk_by(|first, second| is_plain && text(first) == text(second)).map(row).collect(),
    }
}

/// The ends of each seam of these parts, as they lie in their drawings.
pub fn seams(shown: &Shown, parts: &[usize]) -> Table {
    let columns = vec![
        words("Part", 4.0),
        number("Start, from left", 3.0),
        number("Start, from below", 3.0),
        number("End, from left", 3.0),
        number("End, from below", 3.0),
        number("Length", 3.0),
    ];
    let mut rows = Vec::new();
    for &index in parts {
        let plan = &shown.job.plan.parts[index];
        let placed = Transform::rotation(assembled::squaring_turn(plan));
        let datum: Point = plan.part.shape.transformed(&placed).bounds().min;
        for seam in assembled::seams(plan, &placed) {
            let [from, to] = [seam.from - datum, seam.to - datum];
            let mut cells = vec![shown.part_names(&[index])];
            cells.extend([from.x, from.y, to.x, to.y, seam.length()].map(|length| shown.units().on_tape(length)));
            rows.push(Row { colour: None, cells });
        }
    }
    Table { columns, rows }
}

pub fn proof(shown: &Shown) -> Table {
    let columns = vec![
        words("Part", 5.0),
        number("Pieces", 1.4),
        number("Lower bound", 2.4),
        number("Fixed grid", 1.9),
        number("Seams", 1.9),
        words("Verdict", 2.6),
        words("The bound rests on", 7.0),
    ];
    let row = |group: &Vec<usize>| {
        let part = &shown.job.plan.parts[group[0]];
        Row {
            colour: None,
            cells: vec![
                shown.part_names(group),
                part.pieces.len().to_string(),
                part.lower_bound.to_string(),
                part.grid.map(|grid| grid.to_string()).unwrap_or_default(),
                if part.cuts.is_empty() { "none".to_owned() } else { shown.units().distance(part.seam_length()) },
                if part.is_optimal() { "optimal" } else { "not proven" }.to_owned(),
                part.proof.describe(),
            ],
        }
    };
    let claims = shown.job.plan.parts.iter().zip(&shown.repeats.parts).map(|(part, first)| (first, part.lower_bound));
    Table { columns, rows: groups(&firsts(claims)).iter().map(row).collect() }
}

/// How tiles are laid together, or how far a workpiece is fed.
pub fn tiles(job: &JobView) -> Option<Table> {
    let rows: Vec<Row> = instructions(job).into_iter().map(|line| Row { colour: None, cells: vec![line] }).collect();
    (!rows.is_empty()).then(|| Table { columns: vec![words("To line them up", 1.0)], rows })
}

pub fn notes(job: &JobView) -> Option<Table> {
    let warnings = job.plan.warnings.iter().chain(job.warnings);
    let rows: Vec<Row> =
        warnings.map(|warning| Row { colour: None, cells: vec![one_line(&warning.message)] }).collect();
    (!rows.is_empty()).then(|| Table { columns: vec![words("Skipped, guessed or changed", 1.0)], rows })
}
