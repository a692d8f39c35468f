//! A picture of where a program takes its tool.

use std::collections::HashSet;

use svg::Node;
use svg::node::element::{Circle, Group, Path as PathElement, Rectangle, Text};

use super::svg::{document, file, path_data};
use crate::cam::Trace;
use crate::decimal::Decimal;
use crate::geometry::{Bounds, Path, Point, Segment, Transform};
use crate::model::{Layer, Sheet};

/// Decimals of a millimetre.
const DECIMALS: u8 = 2;

/// Lines are this share of the side of a square as large as the picture. All other sizes are in such widths.
const LINE_SHARE: f64 = 1.0 / 600.0;
const BORDER: f64 = 12.0;
const LETTER_HEIGHT: f64 = 14.0;
const TAB_RADIUS: f64 = 3.5;
const DASH: f64 = 4.0;

/// The colours are of Okabe and Ito's palette, which the colour-blind can tell apart.
const CUT: &str = "#000000";
const MARK: &str = "#0072b2";
const TRAVEL: &str = "#009e73";
const TAB: &str = "#d55e00";
const STOCK: &str = "#f2f2f2";
const PIECE: &str = "#f0dfb8";

/// What a picture shows of one sheet.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    page: Bounds,
    edges: Vec<Path>,
    pub trace: Trace,
}

impl Scene {
    pub fn new(sheet: &Sheet, trace: Trace) -> Self {
        let edges = sheet
            .toolpaths
            .iter()
            .filter(|toolpath| toolpath.layer.is_edge() && toolpath.path.closed && toolpath.layer != Layer::Weed);
        Self { page: sheet.page, edges: edges.map(|toolpath| toolpath.path.clone()).collect(), trace }
    }

    /// The stock and the pieces, with the cuts, marks, travels and tabs over them and a key below.
    pub fn picture(&self) -> Vec<u8> {
        let trace = &self.trace;
        let shown = trace.travels.iter().fold(self.page.union(trace.bounds()), |bounds, way| bounds.with(way.to));
        let line = (shown.size().x * shown.size().y).sqrt() * LINE_SHARE;
        let view = shown.grown(BORDER * line);
        let to_page = Transform::translation(Point::new(-view.min.x, -view.max.y)).then(Transform::scale(1.0, -1.0));
        let size = view.size() + Point::new(0.0, (LETTER_HEIGHT + BORDER) * line);
        let data = |path: &Path| path_data(&path.transformed(&to_page), DECIMALS);
        let strokes = |id: &str, segments: &[Segment], colour: &str| {
            let path = PathElement::new().set("id", id).set("d", runs(segments).iter().map(data).collect::<String>());
            path.set("fill", "none").set("stroke", colour).set("stroke-width", number(line))
        };

        let mut picture = document(size).add(rectangle(Point::default(), size, "#ffffff"));
        let top_left = to_page.point(Point::new(self.page.min.x, self.page.max.y));
        picture.append(rectangle(top_left, self.page.size(), STOCK).set("id", "stock"));
        let pieces = PathElement::new().set("id", "pieces").set("d", self.edges.iter().map(data).collect::<String>());
        picture.append(pieces.set("fill", PIECE).set("fill-rule", "evenodd"));
        picture.append(strokes("travels", &trace.travels, TRAVEL).set("stroke-dasharray", number(DASH * line)));
        picture.append(strokes("marks", &trace.marks, MARK));
        picture.append(strokes("cuts", &trace.cuts, CUT));
        let mut tabs = Group::new().set("id", "tabs").set("fill", TAB);
        for middle in trace.tabs.iter().map(|middle| to_page.point(*middle)) {
            let dot = Circle::new().set("cx", number(middle.x)).set("cy", number(middle.y));
            tabs.append(dot.set("r", number(TAB_RADIUS * line)));
        }
        picture.append(tabs);
        picture.append(key(Point::new(BORDER * line, size.y - BORDER * line), LETTER_HEIGHT * line));
        file(&picture)
    }
}

/// The segments as paths, without those that a later pass repeats.
fn runs(segments: &[Segment]) -> Vec<Path> {
    let mut seen = HashSet::new();
    let bits = |way: &Segment| [way.from.x, way.from.y, way.to.x, way.to.y, way.bulge].map(f64::to_bits);
    let once: Vec<Segment> = segments.iter().copied().filter(|segment| seen.insert(bits(segment))).collect();
    once.chunk_by(|first, second| first.to == second.from).map(Path::from_segments).collect()
}

/// Each kind of line's name in its colour.
fn key(start: Point, height: f64) -> Group {
    const PITCH: f64 = 4.0;
    let mut key = Group::new().set("font-family", "sans-serif").set("font-size", number(height));
    let entries = [("cut", CUT), ("mark", MARK), ("travel", TRAVEL), ("tab", TAB)];
    for (index, (name, colour)) in entries.into_iter().enumerate() {
        let x = start.x + index as f64 * PITCH * height;
        key.append(Text::new(name).set("x", number(x)).set("y", number(start.y)).set("fill", colour));
    }
    key
}

fn rectangle(corner: Point, size: Point, colour: &str) -> Rectangle {
    let placed = Rectangle::new().set("x", number(corner.x)).set("y", number(corner.y));
    placed.set("width", number(size.x)).set("height", number(size.y)).set("fill", colour)
}

fn number(value: f64) -> String {
    Decimal(value, DECIMALS + 1).to_string()
}
