//! The report set on pages, each with a frame and a title block.

use std::ops::Range;

use super::panels::Rooms;
use super::report::Report;
use super::strips::{self, Strip};
use crate::export::paper::figure::{FAINT_INK, Figure, INK, Pen, Type};
use crate::export::paper::typeface::{shortened, width, wrapped};
use crate::geometry::Point;

const FRAME: f64 = 10.0;
const TITLE_BLOCK: f64 = 18.0;

/// The content's top left corner, and the paper that is left free beneath it.
const CORNER: Point = Point::new(15.0, 12.0);
const FOOT: f64 = FRAME + TITLE_BLOCK + 2.0;

/// The most height of a heading, with two lines of note.
const HEADING: f64 = 14.5;

/// A page that is filled to less than this share looks wasted.
const NEARLY_EMPTY: f64 = 0.4;

/// Unless every page is filled to this share, smaller drawings may save one.
const WELL_FILLED: f64 = 0.55;

/// The shares of their full height at which drawings are tried, to save a page or fill the last. Smaller ones would
/// be hard to read.
const ZOOMS: [f64; 4] = [1.0, 0.85, 0.7, 0.55];

/// Beyond so many pages one more matters little, and setting them again takes long.
const MOST_SET_AGAIN: usize = 12;

const BODY: Type = Type::plain(3.0, INK);
const HEAVY: Pen = Pen::solid(INK, 0.45);
const LIGHT: Pen = Pen::solid(INK, 0.18);

/// A report as strips, and the strips of each page.
struct Setting {
    report: Report,
    strips: Vec<Strip>,
    pages: Vec<Range<usize>>,
    /// Of a page's content.
    height: f64,
}

/// What drawings may take of paper of this size.
pub fn rooms(paper: Point) -> Rooms {
    Rooms { page: content(paper) - Point::new(0.0, HEADING), zoom: 1.0 }
}

/// The pages of the report that `report` makes for the rooms that it is given.
pub fn paginate(paper: Point, report: impl Fn(Rooms) -> Report) -> Vec<Figure> {
    let set = |zoom: f64| Setting::new(report(Rooms { zoom, ..rooms(paper) }), content(paper));
    let mut best = set(ZOOMS[0]);
    for zoom in &ZOOMS[1..] {
        if best.least_fill() >= WELL_FILLED || best.pages.len() > MOST_SET_AGAIN {
            break;
        }
        let other = set(*zoom);
        if other.pages.len() < best.pages.len() {
            best = other;
        }
    }
    best.even_out();
    (0..best.pages.len()).map(|index| best.page(index, paper)).collect()
}

fn content(paper: Point) -> Point {
    Point::new(paper.x - 2.0 * CORNER.x, paper.y - CORNER.y - FOOT)
}

impl Setting {
    fn new(report: Report, content: Point) -> Self {
        let strips = strips::of(&report, content.x);
        let mut setting = Self { report, strips, pages: Vec::new(), height: content.y };
        let mut start = 0;
        for end in 1..setting.strips.len() {
            if setting.fill(start..end + 1) > 1.0 {
                setting.pages.push(start..end);
                start = end;
            }
        }
        setting.pages.push(start..setting.strips.len());
        setting
    }

    /// The figures of a page with these strips, from the top.
    fn figures(&self, page: Range<usize>) -> impl Iterator<Item = &Figure> {
        let strips = &self.strips[page];
        let head = strips.first().and_then(|strip| strip.head.as_deref());
        head.into_iter().chain(strips.iter().map(|strip| &strip.figure))
    }

    fn fill(&self, page: Range<usize>) -> f64 {
        self.figures(page).map(|figure| figure.size.y).sum::<f64>() / self.height
    }

    fn least_fill(&self) -> f64 {
        self.pages.iter().map(|page| self.fill(page.clone())).fold(1.0, f64::min)
    }

    /// Hands strips on to a nearly empty page from the one before it, while that stays the fuller.
    fn even_out(&mut self) {
        for index in (1..self.pages.len()).rev() {
            loop {
                let before = self.pages[index - 1].clone();
                let page = self.pages[index].clone();
                let shorter = before.start..before.end - 1;
                let longer = before.end - 1..page.end;
                let fill = self.fill(page);
                if fill >= NEARLY_EMPTY || self.fill(shorter.clone()) <= fill || self.fill(longer.clone()) > 1.0 {
                    break;
                }
                self.pages[index - 1] = shorter;
                self.pages[index] = longer;
            }
        }
    }

    fn page(&self, index: usize, paper: Point) -> Figure {
        let mut page = Figure::new(paper);
        let mut corner = CORNER;
        for figure in self.figures(self.pages[index].clone()) {
            page.place(figure, corner);
            corner.y += figure.size.y;
        }
        title_block(&mut page, &self.report, &format!("{} of {}", index + 1, self.pages.len()));
        page
    }
}

/// The frame, and along its foot the title and two rows of fields.
fn title_block(page: &mut Figure, report: &Report, number: &str) {
    let top = page.size.y - FRAME - TITLE_BLOCK;
    let corner = page.size - Point::new(FRAME, FRAME);
    page.rectangle(Point::new(FRAME, FRAME), corner, None, Some(HEAVY));
    page.line([FRAME, corner.x].map(|x| Point::new(x, top)), HEAVY);
    let title_width = 77.0;
    let style = Type::bold(4.6);
    for (index, line) in wrapped(&report.title, style, title_width - 8.0, 2).into_iter().enumerate() {
        page.text(line, Point::new(FRAME + 4.0, top + 6.0 + 4.8 * index as f64), style);
    }
    page.text("Assembly sheet by graincut", Point::new(FRAME + 4.0, corner.y - 2.5), Type::plain(2.4, FAINT_INK));

    let own = [("Units", format!("{}, not to scale", report.units)), ("Page", number.to_owned())];
    let fields: Vec<_> = report.facts.iter().chain(&own).collect();
    let in_row = fields.len().div_ceil(2);
    let size = Point::new((corner.x - FRAME - title_width) / in_row as f64, TITLE_BLOCK / 2.0);
    for (index, (name, value)) in fields.into_iter().enumerate() {
        let at =
            Point::new(FRAME + title_width + size.x * (index % in_row) as f64, top + size.y * (index / in_row) as f64);
        page.rectangle(at, at + size, None, Some(LIGHT));
        page.text(name.to_uppercase(), at + Point::new(2.0, 3.1), Type::plain(2.0, FAINT_INK));
        let room = size.x - 4.0;
        let style = Type { size: (BODY.size * room / width(value, BODY) * 0.99).clamp(2.0, BODY.size), ..BODY };
        page.text(shortened(value, style, room), at + Point::new(2.0, 7.1), style);
    }
}
