//! Figures as the pages of a PDF.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{LineCapStyle, LineJoinStyle, TextRenderingMode};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};
use usvg::tiny_skia_path::{self, PathSegment};

use super::figure::{Colour, Figure, Item, Pen, Type};
use super::lettering::Lettering;
use super::{outlines, typeface};
use crate::decimal::Decimal;
use crate::error::Warning;
use crate::geometry::{Path, Point};
use crate::model::Fonts;

const POINTS_PER_MILLIMETRE: f32 = 72.0 / 25.4;

/// The plain and the bold font: its name in a page, and among the fonts that every reader has.
const FONTS: [(&[u8], &[u8]); 2] = [(b"F1", b"Helvetica"), (b"F2", b"Helvetica-Bold")];

/// Whether a viewer may fit the pages to the printer's paper.
#[derive(Clone, Copy, PartialEq)]
pub enum Scaling {
    Free,
    FullSize,
}

struct Painter<'a> {
    content: Content,
    lettering: &'a Lettering,
    /// The first text with a letter that no font holds.
    incomplete: &'a mut Option<String>,
}

pub fn document(title: &str, pages: &[Figure], scaling: Scaling, fonts: &Fonts) -> (Vec<u8>, Option<Warning>) {
    let mut pdf = Pdf::new();
    let mut next = Ref::new(1);
    let [catalog, tree, info] = [(); 3].map(|()| next.bump());
    let base_fonts = FONTS.map(|(name, base)| {
        let id = next.bump();
        pdf.type1_font(id).base_font(Name(base)).encoding_predefined(Name(b"WinAnsiEncoding"));
        (Name(name), id)
    });
    let lettering = Lettering::new(fonts);
    let mut incomplete = None;
    let mut page_ids = Vec::new();
    for figure in pages {
        let id = next.bump();
        let stream = next.bump();
        let [width, height] = [figure.size.x, figure.size.y].map(|length| length as f32 * POINTS_PER_MILLIMETRE);
        let mut page = pdf.page(id);
        page.media_box(Rect::new(0.0, 0.0, width, height)).parent(tree).contents(stream);
        page.resources().fonts().pairs(base_fonts);
        drop(page);
        let mut painter = Painter { content: Content::new(), lettering: &lettering, incomplete: &mut incomplete };
        painter.content.transform([POINTS_PER_MILLIMETRE, 0.0, 0.0, -POINTS_PER_MILLIMETRE, 0.0, height]);
        painter.content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        for item in &figure.items {
            painter.item(item);
        }
        pdf.stream(stream, &deflated(&painter.content.finish())).filter(Filter::FlateDecode);
        page_ids.push(id);
    }
    let mut root = pdf.catalog(catalog);
    root.pages(tree);
    if scaling == Scaling::FullSize {
        let mut preferences = root.viewer_preferences();
        preferences.pair(Name(b"PrintScaling"), Name(b"None"));
        preferences.pair(Name(b"Duplex"), Name(b"Simplex"));
    }
    drop(root);
    pdf.pages(tree).count(page_ids.len() as i32).kids(page_ids);
    pdf.document_info(info).title(TextStr(title)).producer(TextStr("graincut"));
    (pdf.finish(), incomplete.map(|text| lettering.warning(&text)))
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}

fn channels(colour: Colour) -> [f32; 3] {
    [16, 8, 0].map(|shift| short(f64::from((colour >> shift) & 0xff) / 255.0))
}

fn short(value: f64) -> f32 {
    Decimal(value, 3).rounded() as f32
}

impl Painter<'_> {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Lines { paths, fill, pen } => self.lines(paths, *fill, *pen),
            Item::Text { text, at, style } => self.text(text, *at, *style),
        }
    }

    fn set_fill(&mut self, colour: Colour) {
        let [red, green, blue] = channels(colour);
        self.content.set_fill_rgb(red, green, blue);
    }

    fn lines(&mut self, paths: &[Path], fill: Option<Colour>, pen: Option<Pen>) {
        if let Some(colour) = fill {
            self.set_fill(colour);
        }
        if let Some(pen) = pen {
            let [red, green, blue] = channels(pen.colour);
            self.content.set_stroke_rgb(red, green, blue).set_line_width(short(pen.width));
            self.content.set_dash_pattern(pen.is_dashed.then_some(Pen::DASH as f32), 0.0);
        }
        for path in paths {
            for (index, vertex) in path.vertices.iter().enumerate() {
                let step = if index == 0 { Content::move_to } else { Content::line_to };
                step(&mut self.content, short(vertex.point.x), short(vertex.point.y));
            }
            if path.closed {
                self.content.close_path();
            }
        }
        match (fill, pen) {
            (Some(_), Some(_)) => self.content.fill_even_odd_and_stroke(),
            (Some(_), None) => self.content.fill_even_odd(),
            (None, _) => self.content.stroke(),
        };
    }

    fn text(&mut self, text: &str, at: Point, style: Type) {
        let share = style.anchor.share();
        let along = style.direction();
        let width = typeface::width(text, style);
        let frame =
            [along.x, along.y, -along.y, along.x, at.x - along.x * width * share, at.y - along.y * width * share];
        self.set_fill(style.colour);
        self.content.save_state().transform(frame.map(short));
        let (bytes, _, is_foreign) = encoding_rs::WINDOWS_1252.encode(text);
        if is_foreign {
            self.foreign_text(text, width, style);
        } else {
            self.show(&bytes, style);
        }
        self.content.restore_state();
    }

    fn show(&mut self, bytes: &[u8], style: Type) {
        self.content.begin_text().set_font(Name(FONTS[usize::from(style.is_bold)].0), short(style.size));
        self.content.set_text_matrix([1.0, 0.0, 0.0, -1.0, 0.0, 0.0]).show(Str(bytes)).end_text();
    }

    /// Draws outlines over an invisible stand-in, which readers search and copy as the true text.
    fn foreign_text(&mut self, text: &str, room: f64, style: Type) {
        let outlines = self.lettering.outlines(text, style.is_bold);
        if !outlines.is_complete {
            self.incomplete.get_or_insert_with(|| text.to_owned());
        }
        self.content.begin_marked_content_with_properties(Name(b"Span")).properties().actual_text(TextStr(text));
        if !outlines.paths.is_empty() {
            self.content.set_text_rendering_mode(TextRenderingMode::Invisible);
        }
        let stand_in = text.chars().map(|letter| if letter.is_ascii() { letter as u8 } else { b'?' });
        self.show(&stand_in.collect::<Vec<_>>(), style);
        self.content.end_marked_content();
        // The room was reckoned from guessed widths, so letters are narrowed where they would overrun it.
        let scale = style.size as f32 / outlines::SIZE;
        self.content.transform([scale.min(room as f32 / outlines.width), 0.0, 0.0, scale, 0.0, 0.0]);
        for path in &outlines.paths {
            self.glyphs(path);
        }
    }

    fn glyphs(&mut self, path: &tiny_skia_path::Path) {
        let mut at = tiny_skia_path::Point::zero();
        for segment in path.segments() {
            match segment {
                PathSegment::MoveTo(to) => self.content.move_to(to.x, to.y),
                PathSegment::LineTo(to) => self.content.line_to(to.x, to.y),
                PathSegment::QuadTo(control, to) => {
                    // PDF has only cubic curves, to which a quadratic is raised exactly.
                    let third = |end: f32, control: f32| (end + 2.0 * control) / 3.0;
                    let [a, b] = [at, to].map(|end| (third(end.x, control.x), third(end.y, control.y)));
                    self.content.cubic_to(a.0, a.1, b.0, b.1, to.x, to.y)
                }
                PathSegment::CubicTo(a, b, to) => self.content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
                PathSegment::Close => self.content.close_path(),
            };
            if let PathSegment::MoveTo(to)
            | PathSegment::LineTo(to)
            | PathSegment::QuadTo(_, to)
            | PathSegment::CubicTo(_, _, to) = segment
            {
                at = to;
            }
        }
        self.content.fill_nonzero();
    }
}
