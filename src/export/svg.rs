//! SVG cut files: hairlines in millimetres, with no transform, style sheet or fill.

use std::fmt::Write;

use svg::node::element::{self, Group};
use svg::{Document, Node};

use super::curves;
use super::layers::{self, Palette};
use crate::decimal::Decimal;
use crate::geometry::{Bounds, Path, Point, Transform};
use crate::model::Sheet;

/// Laser drivers cut a stroke this thin and engrave a wider one.
const HAIRLINE: f64 = 0.025;

/// Decimals of a millimetre: enough that an exact fit still fits when the file is read again.
const DECIMALS: u8 = 6;

/// The page reaches back to the origin, which keeps a drawing in its place, unless that makes it this many times larger.
const LARGEST_PAGE: f64 = 10.0;

pub fn write(sheet: &Sheet, palette: &Palette) -> Vec<u8> {
    let page = page(sheet.page);
    let to_page = Transform::translation(Point::new(-page.min.x, -page.max.y)).then(Transform::scale(1.0, -1.0));
    let mut document = document(page.size()).set("xmlns:inkscape", "http://www.inkscape.org/namespaces/inkscape");
    if let Some(note) = sheet.stock_note() {
        document.append(element::Title::new(note));
    }
    for layer in layers::used(sheet) {
        let style = palette.style(layer);
        let name = style.name.as_str();
        let colour = style.colour.to_string();
        let mut group = Group::new().set("id", name).set("inkscape:groupmode", "layer").set("inkscape:label", name);
        for toolpath in sheet.toolpaths.iter().filter(|toolpath| toolpath.layer == layer) {
            // Some machines' programs inherit nothing from a group.
            let mut shape = shape(&toolpath.path.transformed(&to_page));
            shape.assign("fill", "none");
            shape.assign("stroke", colour.as_str());
            shape.assign("stroke-width", palette.stroke_width.unwrap_or(HAIRLINE));
            group.append(shape);
        }
        document.append(group);
    }
    file(&document)
}

/// An empty page of this size, whose user unit is the millimetre.
pub fn document(size: Point) -> Document {
    let [width, height] = [size.x, size.y].map(|length| Decimal(length, DECIMALS));
    Document::new()
        .set("width", format!("{width}mm"))
        .set("height", format!("{height}mm"))
        .set("viewBox", format!("0 0 {width} {height}"))
}

pub fn file(document: &Document) -> Vec<u8> {
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}\n").into_bytes()
}

fn page(drawn: Bounds) -> Bounds {
    let anchored = Bounds { min: Point::default(), ..drawn };
    let keeps_place = anchored.contains(drawn.min) && anchored.size().length() <= LARGEST_PAGE * drawn.size().length();
    if keeps_place { anchored } else { drawn }
}

fn shape(path: &Path) -> element::Element {
    let text = |value| Decimal(value, DECIMALS).to_string();
    match curves::circle(path) {
        Some(circle) => element::Circle::new()
            .set("cx", text(circle.center.x))
            .set("cy", text(circle.center.y))
            .set("r", text(circle.radius))
            .into(),
        None => element::Path::new().set("d", path_data(path, DECIMALS)).into(),
    }
}

/// The `d` attribute of a path that is already in the page's frame. The crate's own builder holds only `f32`.
pub fn path_data(path: &Path, decimals: u8) -> String {
    let Some(first) = path.vertices.first() else { return String::new() };
    let mut data = format!("M{} {}", Decimal(first.point.x, decimals), Decimal(first.point.y, decimals));
    let mut segments = path.segments().flat_map(curves::quarters).peekable();
    while let Some(segment) = segments.next() {
        let x = Decimal(segment.to.x, decimals);
        let y = Decimal(segment.to.y, decimals);
        // Writing to a string cannot fail.
        let _ = match segment.circle() {
            Some(circle) => {
                let radius = Decimal(circle.radius, decimals);
                write!(data, " A{radius} {radius} 0 0 {} {x} {y}", u8::from(segment.bulge > 0.0))
            }
            None if path.closed && segments.peek().is_none() => Ok(()),
            None => write!(data, " L{x} {y}"),
        };
    }
    if path.closed {
        data.push_str(" Z");
    }
    data
}
