//! The report as strips of a page's width, between any two of which a page may end.

use std::rc::Rc;

use super::panels::{COLUMNS, Panel};
use super::report::{Body, Report, Section};
use super::tables::{Column, Table};
use super::views;
use crate::export::paper::figure::{Anchor, FAINT_INK, Figure, INK, Pen, RULE, TINT, Type};
use crate::export::paper::typeface::{self, shortened, wrapped};
use crate::geometry::Point;

const NOTE_LINE: f64 = 3.4;
const ROW_GAP: f64 = 2.5;
const TABLE_LINE: f64 = 3.6;
const CELL_PADDING: Point = Point::new(2.0, 1.3);
/// Keeps a number off the words in the next column.
const AFTER_NUMBER: f64 = 4.0;
const SWATCH: f64 = 4.5;

/// So many rows of a table stay with its heading.
const FIRST_ROWS: usize = 4;

/// A cell is cut short after this many lines.
const MOST_LINES: usize = 4;

const BODY: Type = Type::plain(3.0, INK);
const SMALL: Type = Type::plain(2.7, FAINT_INK);

/// A row of panels or of a table. The first of a section includes its heading.
pub struct Strip {
    pub figure: Figure,
    /// What stands above it if it opens a page in the middle of its section.
    pub head: Option<Rc<Figure>>,
}

pub fn of(report: &Report, width: f64) -> Vec<Strip> {
    report.sections.iter().flat_map(|section| of_section(section, width)).collect()
}

fn of_section(section: &Section, width: f64) -> Vec<Strip> {
    let (names, rows) = match &section.body {
        Body::Panels(panels) => (Figure::default(), panel_rows(panels, width)),
        Body::Table(table) => table_rows(table, width),
    };
    let opening = stacked(heading(section.heading, &section.note, width), &names);
    let continued = Rc::new(stacked(heading(section.heading, "continued", width), &names));
    let strip = |(index, row): (usize, Figure)| match index {
        0 => Strip { figure: stacked(opening.clone(), &row), head: None },
        _ => Strip { figure: row, head: Some(Rc::clone(&continued)) },
    };
    rows.into_iter().enumerate().map(strip).collect()
}

fn stacked(mut above: Figure, below: &Figure) -> Figure {
    above.place(below, Point::new(0.0, above.size.y));
    above.size.y += below.size.y;
    above
}

fn heading(heading: &str, note: &str, width: f64) -> Figure {
    let style = Type::bold(4.4);
    let mut figure = Figure::default();
    let mut baseline = 6.8;
    figure.text(heading, Point::new(0.0, baseline), style);
    let indent = typeface::width(heading, style) + 4.0;
    for (index, line) in wrapped(note, SMALL, width - indent, 2).into_iter().enumerate() {
        baseline += if index > 0 { NOTE_LINE } else { 0.0 };
        figure.text(line, Point::new(indent, baseline), SMALL);
    }
    figure.line([0.0, width].map(|x| Point::new(x, baseline + 2.0)), Pen::solid(INK, 0.18));
    figure.size = Point::new(width, baseline + 3.5);
    figure
}

fn panel_rows(panels: &[Panel], width: f64) -> Vec<Figure> {
    let mut rows: Vec<Figure> = Vec::new();
    let mut used = COLUMNS;
    for panel in panels {
        if used + panel.columns > COLUMNS {
            rows.push(Figure::default());
            used = 0;
        }
        let Some(row) = rows.last_mut() else { continue };
        let captioned = captioned(panel, width * panel.columns as f64 / COLUMNS as f64);
        row.place(&captioned, Point::new(width * used as f64 / COLUMNS as f64, 0.0));
        row.size = Point::new(width, row.size.y.max(captioned.size.y + ROW_GAP));
        used += panel.columns;
    }
    rows
}

/// The note follows the caption on its line if both fit there.
fn captioned(panel: &Panel, width: f64) -> Figure {
    let style = Type::bold(3.3);
    let room = width - 4.0;
    let mut figure = Figure::default();
    let mut baseline = 3.3;
    figure.text(shortened(&panel.caption, style, room), Point::new(0.0, baseline), style);
    let indent = typeface::width(&panel.caption, style) + 3.0;
    if indent + typeface::width(&panel.note, SMALL) <= room {
        figure.text(&panel.note, Point::new(indent, baseline), SMALL);
    } else {
        for line in wrapped(&panel.note, SMALL, room, 2) {
            baseline += NOTE_LINE;
            figure.text(line, Point::new(0.0, baseline), SMALL);
        }
    }
    let left = if panel.columns == COLUMNS { (width - panel.figure.size.x) / 2.0 } else { 0.0 };
    let top = baseline + 1.8;
    figure.place(&panel.figure, Point::new(left, top));
    figure.size = Point::new(width, top + panel.figure.size.y);
    figure
}

/// The names of the columns, and the rows.
fn table_rows(table: &Table, width: f64) -> (Figure, Vec<Figure>) {
    let unit = width / table.columns.iter().map(|column| column.share).sum::<f64>();
    let indent = if table.rows.iter().any(|row| row.colour.is_some()) { SWATCH } else { 0.0 };
    let names: Vec<String> = table.columns.iter().map(|column| column.name.to_owned()).collect();
    let names = table_row(&table.columns, &names, unit, 0.0, Type::bold(2.7));
    let mut head = Figure::new(names.size);
    head.rectangle(Point::default(), names.size, Some(TINT), None);
    head.place(&names, Point::default());
    let mut rows = Vec::new();
    for row in &table.rows {
        let mut figure = table_row(&table.columns, &row.cells, unit, indent, BODY);
        if let Some(colour) = row.colour {
            views::swatch(&mut figure, Point::new(CELL_PADDING.x + 1.5, (TABLE_LINE + CELL_PADDING.y) / 2.0), colour);
        }
        rows.push(figure);
    }
    // A few rows at the foot of a page are easily missed, so the first ones stay together.
    let rest = rows.split_off(rows.len().min(FIRST_ROWS));
    let first = rows.iter().fold(Figure::default(), stacked);
    (head, [first].into_iter().chain(rest).collect())
}

fn table_row(columns: &[Column], cells: &[String], unit: f64, indent: f64, style: Type) -> Figure {
    let mut figure = Figure::default();
    let mut left = 0.0;
    let mut most_lines = 1;
    for (place, (column, cell)) in columns.iter().zip(cells).enumerate() {
        let indent = if place == 0 { indent } else { 0.0 };
        let width = column.share * unit;
        let (x, anchor) = match column.is_number {
            true => (left + width - CELL_PADDING.x - AFTER_NUMBER, Anchor::End),
            false => (left + CELL_PADDING.x + indent, Anchor::Start),
        };
        let lines = wrapped(cell, style, width - 2.0 * CELL_PADDING.x - indent, MOST_LINES);
        most_lines = most_lines.max(lines.len());
        for (index, line) in lines.into_iter().enumerate() {
            figure.text(line, Point::new(x, TABLE_LINE * (index + 1) as f64), style.anchored(anchor));
        }
        left += width;
    }
    figure.size = Point::new(left, most_lines as f64 * TABLE_LINE + CELL_PADDING.y);
    figure.line([0.0, left].map(|x| Point::new(x, figure.size.y)), Pen::solid(RULE, 0.13));
    figure
}
