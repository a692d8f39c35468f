//! What comes before a template's pages: how to print and join them, a test square, and a map of each board.

use super::boards::Board;
use super::page::Form;
use crate::export::paper::figure::{Anchor, FAINT_INK, Figure, INK, Pen, TINT, Type};
use crate::export::paper::typeface::{self, CAPITAL, shortened, wrapped};
use crate::export::words::counted;
use crate::geometry::{Bounds, Path, Point, Transform};
use crate::model::Unit;

/// The sides of the two test squares, which share a corner.
const SQUARE: f64 = 100.0;
const SQUARE_INCHES: f64 = 3.0;

/// The most width of a page on a map, and the least at which it still holds a number of four digits.
const LARGEST_CELL: f64 = 22.0;
const LEAST_NUMBERED: f64 = 4.0;

/// The least width of a map with its caption, the caption's height, and the gap around a map.
const LEAST_MAP: f64 = 38.0;
const CAPTION: f64 = 10.0;
const GAP: f64 = 6.0;

const BODY: Type = Type::plain(3.3, INK);
const LINE: f64 = 4.4;
const PIECE: u32 = 0xcfe3f5;

pub fn pages(boards: &[Board], form: &Form, kerf: f64) -> Vec<Figure> {
    let frame = form.frame();
    let mut pages = Vec::new();
    let mut page = Figure::new(form.paper.size());
    let mut top = opening(&mut page, boards, form, kerf);
    let mut left = frame.min.x;
    let mut bottom = top;
    // Every map fits under the opening, so that the first page never stays half empty.
    let room = Point::new(form.cell.x, frame.max.y - top - CAPTION);
    // A page that is not joined to others needs no map, and names its own pieces.
    for board in boards.iter().filter(|board| board.grid.cells.len() > 1) {
        let map = map(board, form, room, if boards.len() > 2 { LARGEST_CELL / 2.0 } else { LARGEST_CELL });
        if left > frame.min.x && left + map.size.x > frame.max.x {
            left = frame.min.x;
            top = bottom + GAP;
        }
        if top + map.size.y > frame.max.y + GAP {
            pages.push(std::mem::replace(&mut page, Figure::new(form.paper.size())));
            left = frame.min.x;
            top = frame.min.y;
            bottom = top;
        }
        page.place(&map, Point::new(left, top));
        left += map.size.x + GAP;
        bottom = bottom.max(top + map.size.y);
    }
    pages.push(page);
    pages
}

/// The title, the test squares and the instructions. Returns where the free paper starts.
fn opening(page: &mut Figure, boards: &[Board], form: &Form, kerf: f64) -> f64 {
    let corner = form.frame().min;
    let style = Type::bold(6.0);
    page.text(shortened(&form.title, style, form.cell.x), corner + Point::new(0.0, 5.0), style);
    let count = counted(boards.iter().map(|board| board.grid.cells.len()).sum(), "numbered page");
    let subtitle = format!("Full-size template by graincut: {count} of {}", form.paper.name());
    page.text(subtitle, corner + Point::new(0.0, 11.0), Type { colour: FAINT_INK, ..BODY });

    let corner = corner + Point::new(0.0, 16.0);
    let inches = SQUARE_INCHES * Unit::Inch.millimetres();
    for (side, name) in [(SQUARE, format!("{SQUARE} mm square")), (inches, format!("{SQUARE_INCHES} inch square"))] {
        let far = corner + Point::new(side, side);
        page.rectangle(corner, far, None, Some(Pen::solid(0x000000, 0.25)));
        page.text(name, far - Point::new(3.0, 3.0), BODY.anchored(Anchor::End));
    }

    let line = if kerf > 0.0 { "the middle of the cut" } else { "the edge of the piece" };
    let steps = [
        "Print this page at 100% or \"actual size\", never \"fit to page\". Measure a test square both ways."
            .to_owned(),
        "Print the rest in the same way, on one side of the paper.".to_owned(),
        "Cut off each page's upper and left margins, along the dashed frame.".to_owned(),
        "Lay the pages out as on the map. Match the halves of the round marks, and tape.".to_owned(),
        format!("The black line is {line}, seen from the face, with any joints and allowances. Arrows show the grain."),
    ];
    let mut at = corner + Point::new(SQUARE + GAP, CAPITAL * BODY.size);
    for (step, number) in steps.iter().zip(1..) {
        page.text(format!("{number}"), at, Type::bold(BODY.size));
        for line in wrapped(step, BODY, form.cell.x - SQUARE - 2.0 * GAP, 6) {
            page.text(line, at + Point::new(GAP, 0.0), BODY);
            at.y += LINE;
        }
        at.y += LINE / 2.0;
    }
    corner.y + SQUARE + GAP
}

fn map(board: &Board, form: &Form, room: Point, largest_cell: f64) -> Figure {
    let grid = &board.grid;
    let whole = Point::new(grid.columns as f64 * form.cell.x, grid.rows as f64 * form.cell.y);
    let scale = (largest_cell / form.cell.x).min(room.x / whole.x).min(room.y / whole.y);
    let to_paper = Transform::scale(scale, scale).then(Transform::translation(Point::new(0.0, CAPTION)));
    let mut map = Figure::new(Point::new((whole.x * scale).max(LEAST_MAP), CAPTION + whole.y * scale));
    let style = Type::bold(BODY.size);
    map.text(shortened(&board.caption(), style, map.size.x), Point::new(0.0, 3.5), style);
    let pages = format!("pages {} to {}", board.first_page, board.first_page + grid.cells.len() - 1);
    map.text(pages, Point::new(0.0, 7.8), Type::plain(2.8, FAINT_INK));

    let corners = |bounds: Bounds| [bounds.min, bounds.max].map(|corner| to_paper.point(corner));
    for cell in &grid.cells {
        let [from, to] = corners(cell.bounds(form.cell));
        map.rectangle(from, to, Some(TINT), None);
    }
    for pattern in &board.patterns {
        let rings = pattern.shape.contours().cloned().map(Path::from);
        map.draw(rings, &to_paper, Some(PIECE), Some(Pen::solid(INK, 0.3)));
        map.draw(pattern.cuts.iter().chain(&pattern.marks).cloned(), &to_paper, None, Some(Pen::solid(FAINT_INK, 0.1)));
    }
    let width = form.cell.x * scale;
    for (cell, number) in grid.cells.iter().zip(board.first_page..) {
        let [from, to] = corners(cell.bounds(form.cell));
        map.rectangle(from, to, None, Some(Pen::solid(FAINT_INK, 0.13)));
        if width >= LEAST_NUMBERED {
            let size = (0.9 * width / typeface::width("0000", Type::plain(1.0, INK))).min(BODY.size);
            let at = from.lerp(to, 0.5) + Point::new(0.0, CAPITAL * size / 2.0);
            map.text(number.to_string(), at, Type::plain(size, INK).anchored(Anchor::Middle));
        }
    }
    map
}
