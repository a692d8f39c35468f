//! Several plans of one job side by side, each assembled and on its stock.

use super::pieces::Shown;
use super::views;
use crate::export::paper::figure::{FAINT_INK, Figure, Pen, RULE, Type, WHITE};
use crate::export::view::JobView;
use crate::export::words;
use crate::geometry::{Point, Transform};

/// The width of a plan's column, and the room around it, in millimetres of paper.
const COLUMN: f64 = 120.0;
const PADDING: f64 = 6.0;
/// The most height of the assembled parts.
const OVERVIEW_HEIGHT: f64 = 85.0;
/// The height that the stock of the most wasteful plan should take.
const STOCK_HEIGHT: f64 = 110.0;
/// The gap between two sheets.
const GAP: f64 = 2.0;

/// A plan and the words that give it.
pub struct Column<'a> {
    pub job: JobView<'a>,
    pub caption: String,
}

/// All stock is drawn to one scale, so that less of it looks less.
pub fn figure(columns: &[Column], title: &str) -> Figure {
    let scale = columns.iter().map(|column| stock_scale(&column.job)).fold(f64::INFINITY, f64::min);
    let drawn: Vec<Figure> = columns.iter().map(|column| column_figure(column, scale)).collect();
    let top = 2.5 * PADDING;
    let height = drawn.iter().map(|column| column.size.y).fold(0.0, f64::max);
    let pitch = COLUMN + 2.0 * PADDING;

    let mut page = Figure::new(Point::new(pitch * drawn.len() as f64, top + height + PADDING));
    page.rectangle(Point::default(), page.size, Some(WHITE), None);
    page.text(words::short_name(title), Point::new(PADDING, 1.5 * PADDING), Type::plain(4.0, FAINT_INK));
    for (index, column) in drawn.iter().enumerate() {
        let left = pitch * index as f64;
        if index > 0 {
            page.line([Point::new(left, top), Point::new(left, top + height)], Pen::solid(RULE, 0.2));
        }
        page.place(column, Point::new(left + PADDING, top));
    }
    page
}

/// The largest scale at which the job's sheets fit their room, in rows.
fn stock_scale(job: &JobView) -> f64 {
    let count = job.layout.sheets.len();
    let sizes = job.layout.sheets.iter().map(|sheet| sheet.page.size());
    let size =
        sizes.reduce(|most, size| Point::new(most.x.max(size.x), most.y.max(size.y))).unwrap_or(Point::new(1.0, 1.0));
    let scale_for = |in_row: usize| {
        let rows = count.div_ceil(in_row);
        let room = Point::new(COLUMN / in_row as f64 - GAP, STOCK_HEIGHT / rows as f64 - GAP);
        (room.x / size.x).min(room.y / size.y)
    };
    // Hundreds of sheets make the page longer, since they cannot get any smaller.
    (1..=count).map(scale_for).fold(GAP / size.x, f64::max)
}

fn column_figure(Column { job, caption }: &Column, scale: f64) -> Figure {
    let shown = Shown::new(job);
    let mut figure = Figure::new(Point::new(COLUMN, 0.0));
    let count = words::counted(job.plan.piece_count(), "piece");
    if let Some(stock) = job.layout.usage {
        let seams = shown.units().distance(job.plan.seam_length());
        let figures = format!("{:.0}% yield, {seams} of seam", stock.yield_share * 100.0);
        // A rack's price makes the line longer.
        let height = if stock.rack.is_some() { 4.0 } else { 5.5 };
        figure.text(format!("{count} on {stock}"), Point::new(0.0, 5.0), Type::bold(height));
        figure.text(figures, Point::new(0.0, 11.0), Type::plain(3.5, FAINT_INK));
    }
    figure.text(caption, Point::new(0.0, 16.0), Type::plain(3.5, FAINT_INK));
    let overview = views::overview(&shown, Point::new(COLUMN, OVERVIEW_HEIGHT));
    figure.place(&overview, Point::new(0.0, 20.0));

    let mut corner = Point::new(0.0, 20.0 + overview.size.y + PADDING);
    for sheet in &job.layout.sheets {
        let size = sheet.page.size() * scale;
        if corner.x > 0.0 && corner.x + size.x > COLUMN {
            corner = Point::new(0.0, figure.size.y + GAP);
        }
        let to_origin = Transform::translation(-sheet.page.min).then(Transform::scale(scale, -scale));
        let to_paper = to_origin.then(Transform::translation(corner + Point::new(0.0, size.y)));
        views::bare_stock(&mut figure, &shown, sheet, to_paper);
        figure.size.y = figure.size.y.max(corner.y + size.y);
        corner.x += size.x + GAP;
    }
    figure
}
