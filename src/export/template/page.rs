//! One page of a template: its share of the lines, its frame and marks, and its name.

use super::boards::{Board, Pattern};
use super::grid::Cell;
use crate::export::paper::Paper;
use crate::export::paper::figure::{Anchor, FAINT_INK, Figure, INK, Pen, Type};
use crate::export::paper::typeface::{self, CAPITAL, shortened};
use crate::geometry::{Bounds, Contour, Path, Point, RingIndex, Transform};
use crate::model::{ReportUnits, Unit};

/// The least millimetres from the paper's edge to the frame. They hold the overlap, a line of text, and the quarter
/// inch that printers leave blank.
const MARGIN: f64 = 15.0;

/// How far the lines run on beyond the frame, so that they can be seen to meet.
const OVERLAP: f64 = 5.0;

/// The radius of a matching mark, and of its cross.
const MARK_RADIUS: f64 = 3.0;
const CROSS: f64 = 4.5;

/// The size of the pale id on each page, and half the length of the arrow beneath it.
const ID_SIZE: f64 = 14.0;
const HALF_ARROW: f64 = 22.0;

/// The id of a small piece may overrun it to stay legible.
const LEAST_ID_SIZE: f64 = 2.5;

const OUTLINE: Pen = Pen::solid(0x000000, 0.5);
const MARK: Pen = Pen::solid(0x777777, 0.25);
const FRAME: Pen = Pen { is_dashed: true, ..Pen::solid(0x999999, 0.15) };
const MATCH: Pen = Pen::solid(0x0050ff, 0.25);
const PALE: Pen = Pen::solid(0xaaaaaa, 0.4);
const NOTE: Type = Type::plain(3.0, INK);

/// What all pages of a template share.
pub struct Form {
    pub title: String,
    pub paper: Paper,
    pub units: ReportUnits,
    /// The size of the frame, which is round so that a rule can check it.
    pub cell: Point,
}

impl Form {
    pub fn new(title: String, paper: Paper, units: ReportUnits) -> Self {
        let step = if units == ReportUnits::Metric { 1.0 } else { Unit::Inch.millimetres() / 8.0 };
        let inside = |side: f64| ((side - 2.0 * MARGIN) / step).floor() * step;
        Self { title, paper, units, cell: Point::new(inside(paper.size().x), inside(paper.size().y)) }
    }

    /// The frame on the paper.
    pub fn frame(&self) -> Bounds {
        let min = (self.paper.size() - self.cell) / 2.0;
        Bounds { min, max: min + self.cell }
    }
}

pub fn draw(board: &Board, cell: Cell, form: &Form) -> Figure {
    let mut page = Figure::new(form.paper.size());
    let frame = form.frame();
    let shown = cell.bounds(form.cell);
    let to_paper = Transform::translation(frame.min - shown.min);
    page.rectangle(frame.min, frame.max, None, Some(FRAME));
    for pattern in &board.patterns {
        name_piece(&mut page, pattern, shown, &to_paper);
        let window = shown.grown(OVERLAP);
        page.draw(within(&pattern.marks, window), &to_paper, None, Some(MARK));
        page.draw(within(&pattern.cuts, window), &to_paper, None, Some(OUTLINE));
    }
    joins(&mut page, board, cell, frame);
    name_page(&mut page, board, cell, form);
    page
}

fn within(paths: &[Path], window: Bounds) -> Vec<Path> {
    let Bounds { min, max } = window;
    let ring = Contour::polygon([min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]);
    let boundary = RingIndex::new([&ring]);
    paths.iter().filter(|path| path.bounds().meets(window)).flat_map(|path| boundary.clip(path, 1e-6)).collect()
}

/// A pale id and grain arrow, where the middle of the page lies well within the piece and nothing else is drawn.
/// Elsewhere a piece without a label gets a small id.
fn name_piece(page: &mut Figure, pattern: &Pattern, shown: Bounds, to_paper: &Transform) {
    let middle = shown.center();
    let radius = 2.0 * HALF_ARROW;
    let boundary = RingIndex::of(&pattern.shape);
    let is_clear = |paths: &[Path]| within(paths, Bounds::EMPTY.with(middle).grown(radius)).is_empty();
    if !(boundary.contains(middle) && is_clear(&pattern.cuts) && is_clear(&pattern.marks)) {
        if let Some(spot) = pattern.spot.filter(|spot| shown.contains(spot.center)) {
            let size = spot.radius.clamp(LEAST_ID_SIZE, ID_SIZE / 2.0);
            let at = to_paper.point(spot.center) + Point::new(0.0, CAPITAL * size / 2.0);
            page.text(&pattern.id, at, Type::plain(size, FAINT_INK).anchored(Anchor::Middle));
        }
        return;
    }
    let center = to_paper.point(middle);
    let style = Type { colour: PALE.colour, ..Type::bold(ID_SIZE).anchored(Anchor::Middle) };
    let rise = 4.0 + HALF_ARROW * pattern.grain.y.abs();
    page.text(shortened(&pattern.id, style, radius), center - Point::new(0.0, rise), style);
    let tip = center + pattern.grain * HALF_ARROW;
    let barb = pattern.grain * 5.0;
    page.line([center - pattern.grain * HALF_ARROW, tip], PALE);
    page.line([tip - barb + barb.left() * 0.4, tip, tip - barb - barb.left() * 0.4], PALE);
}

/// Along each side that another page joins, two matching marks and that page's number.
fn joins(page: &mut Figure, board: &Board, cell: Cell, frame: Bounds) {
    for (down, right) in [(-1, 0), (1, 0), (0, -1), (0, 1)] {
        let place = cell.row.checked_add_signed(down).zip(cell.column.checked_add_signed(right));
        let Some(number) = place.and_then(|(row, column)| board.page_at(Cell { row, column })) else { continue };
        let half = frame.size() / 2.0;
        let outward = Point::new(right as f64, down as f64);
        let middle = frame.center() + Point::new(outward.x * half.x, outward.y * half.y);
        // Far apart, they set the angle well. Off the corners, they stay clear of a third page's edge.
        let to_mark = Point::new(outward.y * (half.x - MARGIN), outward.x * (half.y - MARGIN));
        matching_mark(page, middle - to_mark);
        matching_mark(page, middle + to_mark);
        let style = Type { is_upright: right != 0, colour: FAINT_INK, ..NOTE.anchored(Anchor::Middle) };
        let centered = style.direction().left() * (CAPITAL * style.size / 2.0);
        page.text(format!("joins page {number}"), middle + outward * (OVERLAP / 2.0) + centered, style);
    }
}

fn matching_mark(page: &mut Figure, center: Point) {
    page.draw([Path::from(Contour::circle(center, MARK_RADIUS))], &Transform::IDENTITY, None, Some(MATCH));
    for arm in [Point::new(CROSS, 0.0), Point::new(0.0, CROSS)] {
        page.line([center - arm, center + arm], MATCH);
    }
}

/// The page's name stands inside the frame too, where it is still seen once the margins are cut off.
fn name_page(page: &mut Figure, board: &Board, cell: Cell, form: &Form) {
    let frame = form.frame();
    let number = board.page_at(cell).unwrap_or_default();
    let bold = Type::bold(NOTE.size);
    let mut name = format!("Page {number}");
    if board.grid.cells.len() > 1 {
        page.text(
            number.to_string(),
            frame.min + Point::new(2.0, 6.0),
            Type { colour: PALE.colour, ..Type::bold(5.5) },
        );
        name += &format!(", row {}, column {}", cell.row + 1, cell.column + 1);
    }
    let above = Point::new(frame.min.x, frame.min.y - OVERLAP - 1.0);
    let indent = typeface::width(&name, bold) + 4.0;
    page.text(name, above, bold);
    page.text(shortened(&board.caption(), NOTE, form.cell.x - indent), above + Point::new(indent, 0.0), NOTE);

    let small = Type::plain(2.6, FAINT_INK);
    let below = frame.max.y + OVERLAP + 2.8;
    let check = format!("At full size the dashed frame is {}", form.units.size(form.cell));
    let room = form.cell.x - typeface::width(&check, small) - 4.0;
    page.text(shortened(&form.title, small, room), Point::new(frame.min.x, below), small);
    page.text(check, Point::new(frame.max.x, below), small.anchored(Anchor::End));
}
