//! Each sheet, or the roll, with its pieces and the places where they begin and end.

use super::panel::{COLUMNS, Panel, Rooms};
use crate::export::assembly::dimensions::{Running, Stations};
use crate::export::assembly::pieces::Shown;
use crate::export::assembly::views::View;
use crate::export::paper::fitted;
use crate::export::repeats::{firsts, groups, rounded};
use crate::export::words::{counted, numbered, short_name, some_of};
use crate::geometry::{Bounds, Point, Span};
use crate::model::{Placement, Sheet};

/// A roll is shown in stretches of about this many widths, so that its pieces stay large enough to read.
const STRETCH: f64 = 10.0;

/// The most pieces on a sheet that is drawn over one column, and over two.
const MOST_IN_SMALL: usize = 2;
const MOST_IN_MEDIUM: usize = 20;

/// Stock with up to so many pieces is drawn at this share of a page's height.
const MOST_IN_LOW: usize = 8;
const LOW: f64 = 0.55;

/// The most equal sheets that a caption or a note names.
const MOST_NAMED: usize = 12;

/// Pieces that overlap along a roll by fewer millimetres can still be parted by a cut across it.
const OVERLAP: f64 = 0.05;

/// A piece on the stock, with the box around it.
#[derive(Clone, Copy)]
struct Laid<'a> {
    placement: &'a Placement,
    bounds: Bounds,
}

/// A length of a roll that can be cut off right across, without touching a piece.
pub struct Length {
    pub span: Span,
    /// The indices of the finished pieces in it.
    pub pieces: Vec<usize>,
}

pub fn panels(shown: &Shown, rooms: Rooms) -> Vec<Panel> {
    let sheets = &shown.job.layout.sheets;
    if shown.is_roll() {
        return sheets.iter().flat_map(|roll| stretches(shown, roll, rooms)).collect();
    }
    let laid: Vec<Vec<Laid>> = sheets.iter().map(|sheet| laid(shown, sheet)).collect();
    let signature = |(sheet, laid): (&Sheet, &Vec<Laid>)| {
        let piece = |laid: &Laid| (shown.repeats.shapes[laid.placement.piece], rounded(laid.bounds.min));
        (
            sheet.kind.as_ref().map(|kind| kind.index),
            rounded(sheet.page.size()),
            laid.iter().map(piece).collect::<Vec<_>>(),
        )
    };
    let groups = groups(&firsts(sheets.iter().zip(&laid).map(signature)));
    let piece_count =
        |laid: &Vec<Laid>| laid.iter().filter(|laid| shown.pieces[laid.placement.piece].joins.is_none()).count();
    // Sheets of one size are drawn at one size.
    let most = laid.iter().map(piece_count).max().unwrap_or(0);
    let is_long = |sheet: &Sheet| sheet.length() > STRETCH * sheet.width();
    let columns = match groups.len() {
        _ if most > MOST_IN_MEDIUM || sheets.iter().any(is_long) => COLUMNS,
        0..=1 => COLUMNS,
        count if count > COLUMNS && most <= MOST_IN_SMALL => 1,
        _ => 2,
    };
    let room = room(rooms, columns, most);
    let runnings: Vec<Running> =
        groups.iter().map(|group| running(shown, sheets[group[0]].page, &laid[group[0]], room)).collect();
    let scale = runnings.iter().map(|running| running.scale(room)).fold(f64::INFINITY, f64::min);
    let panel = |(group, running): (&Vec<usize>, &Running)| {
        let view = view(shown, &sheets[group[0]], sheets[group[0]].page, &laid[group[0]], running, scale);
        let caption = format!("{} {}", if group.len() > 1 { "Sheets" } else { "Sheet" }, numbered(group, MOST_NAMED));
        let caption = caption + &kind_of(&sheets[group[0]]);
        let note = match group.len() {
            1 => contents(shown, &laid[group[0]]),
            count => format!("{count} alike: {}", listed(shown, group.iter().map(|index| &laid[*index][..]))),
        };
        Panel { caption, note, columns, figure: fitted(&view.figure, room) }
    };
    groups.iter().zip(&runnings).map(panel).collect()
}

/// In the order in which they come off the roll.
pub fn lengths(shown: &Shown, roll: &Sheet) -> Vec<Length> {
    let mut lengths: Vec<Length> = Vec::new();
    for Laid { placement, bounds } in laid(shown, roll) {
        let span = Span::new(bounds.min.x, bounds.max.x);
        match lengths.last_mut().filter(|last| last.span.high > span.low + OVERLAP) {
            Some(last) => {
                last.span = last.span.union(span);
                last.pieces.push(placement.piece);
            }
            None => lengths.push(Length { span, pieces: vec![placement.piece] }),
        }
    }
    lengths
}

/// A few pieces need no whole page, and leave room for the cut list beneath them.
fn room(rooms: Rooms, columns: usize, pieces: usize) -> Point {
    let room = rooms.over(columns);
    if columns == COLUMNS && pieces <= MOST_IN_LOW { Point::new(room.x, LOW * room.y) } else { rooms.zoomed(columns) }
}

/// From left to right.
fn laid<'a>(shown: &Shown, sheet: &'a Sheet) -> Vec<Laid<'a>> {
    let lay = |placement: &'a Placement| Laid {
        placement,
        bounds: placement.map_shape(&shown.job.finished.pieces[placement.piece].shape).bounds(),
    };
    let mut laid: Vec<Laid> = sheet.placements.iter().map(lay).collect();
    laid.sort_by_key(|laid| rounded(laid.bounds.min));
    laid
}

fn stretches(shown: &Shown, roll: &Sheet, rooms: Rooms) -> Vec<Panel> {
    let room = room(rooms, COLUMNS, roll.placements.len());
    let size = roll.page.size();
    let laid = laid(shown, roll);
    let pitch = size.x / (size.x / (STRETCH * size.y)).ceil();
    let number = |laid: &Laid| (laid.bounds.min.x / pitch).floor();
    let stretches: Vec<&[Laid]> = laid.chunk_by(|first, second| number(first) == number(second)).collect();
    let stock_of = |index: usize| {
        let pieces = stretches[index].iter().fold(Bounds::EMPTY, |all, laid| all.union(laid.bounds));
        let start = if index == 0 { 0.0 } else { pieces.min.x };
        let end = if index + 1 == stretches.len() { size.x } else { pieces.max.x };
        Bounds::from_spans(Span::new(start, end), Span::new(0.0, size.y))
    };
    let runnings: Vec<Running> =
        stretches.iter().enumerate().map(|(index, laid)| running(shown, stock_of(index), laid, room)).collect();
    let scale = runnings.iter().map(|running| running.scale(room)).fold(f64::INFINITY, f64::min);
    let lengths = lengths(shown, roll);
    let panel = |(index, running): (usize, &Running)| {
        let stock = stock_of(index);
        let mut view = view(shown, roll, stock, stretches[index], running, scale);
        let ends = lengths.iter().map(|length| length.span.high);
        for end in ends.filter(|end| *end > stock.min.x + OVERLAP && *end <= stock.max.x + OVERLAP) {
            view.cross_cut(end);
        }
        let units = shown.units();
        let (caption, origin) = match stretches.len() {
            1 => ("Roll".to_owned(), ""),
            _ => (
                format!("Roll from {} to {}", units.length(stock.min.x), units.length(stock.max.x)),
                "; measured from the start of this stretch",
            ),
        };
        let note = contents(shown, stretches[index]) + origin;
        Panel { caption: caption + &kind_of(roll), note, columns: COLUMNS, figure: fitted(&view.figure, room) }
    };
    runnings.iter().enumerate().map(panel).collect()
}

/// Both ends of each piece if the paper holds so many numbers, or else its start, or else the stock's size alone.
fn running(shown: &Shown, stock: Bounds, laid: &[Laid], room: Point) -> Running {
    let mut overall = Stations::default();
    overall.add_box(stock);
    let mut starts = overall.clone();
    let mut both = overall.clone();
    for laid in laid.iter().filter(|laid| shown.pieces[laid.placement.piece].joins.is_none()) {
        starts.add_point(laid.bounds.min);
        both.add_point(laid.bounds.min);
        both.add_point(laid.bounds.max);
    }
    let running = |stations: &Stations| Running::new(stations, stock.min, stock, shown.units());
    // Numbers that spread far beyond the stock lose their way to their lines.
    let is_legible = |running: &Running| running.fits(room) && running.fits(stock.size() * running.scale(room) * 1.5);
    [both, starts].iter().map(running).find(is_legible).unwrap_or_else(|| running(&overall))
}

fn view(shown: &Shown, sheet: &Sheet, stock: Bounds, laid: &[Laid], running: &Running, scale: f64) -> View {
    let mut view = View::new(stock, scale, shown.units());
    let placements: Vec<&Placement> = laid.iter().map(|laid| laid.placement).collect();
    view.stock(shown, sheet, &placements);
    running.draw(&mut view.figure, &view.to_paper);
    // A key is too small for its id at this scale.
    for placement in placements.iter().filter(|placement| shown.pieces[placement.piece].joins.is_none()) {
        view.label(&shown.pieces[placement.piece], placement.transform);
    }
    view
}

/// `: full sheet`, to follow a caption, where the stock comes from a rack.
fn kind_of(sheet: &Sheet) -> String {
    sheet.stock().map(|kind| format!(": {}", short_name(&kind.name))).unwrap_or_default()
}

/// `3 pieces, 2 keys`.
fn contents(shown: &Shown, laid: &[Laid]) -> String {
    let keys = laid.iter().filter(|laid| shown.pieces[laid.placement.piece].joins.is_some()).count();
    let pieces = counted(laid.len() - keys, "piece");
    if keys > 0 { format!("{pieces}, {}", counted(keys, "key")) } else { pieces }
}

/// `1A + 1B, 2A + 2B`: the pieces of each sheet.
fn listed<'a>(shown: &Shown, sheets: impl Iterator<Item = &'a [Laid<'a>]>) -> String {
    let ids = |laid: &[Laid]| laid.iter().map(|laid| shown.id(laid.placement.piece)).collect::<Vec<_>>().join(" + ");
    some_of(&sheets.map(ids).collect::<Vec<_>>(), MOST_NAMED)
}
