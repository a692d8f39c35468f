//! The report as one web page, and a figure as SVG.

use svg::node::element;
use svg::{Document, Node};

use super::panels::Panel;
use super::report::{Body, Report, Section};
use super::tables::{Column, Row, Table};
use crate::decimal::Decimal;
use crate::export::paper::figure::{Anchor, Colour, Figure, Item, Pen, Type};
use crate::export::svg::{document, path_data};
use crate::geometry::{Path, Point};

/// Decimals of a millimetre of paper.
const DECIMALS: u8 = 2;

/// The page runs nothing and loads nothing, whatever a name might hold.
const HEAD: &str = r#"<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"#;

pub fn page(report: &Report) -> String {
    let title = escaped(&report.title);
    let units = report.units;
    let style = include_str!("page.css");
    let facts = joined(&report.facts, |(name, value)| format!("<div><dt>{name}</dt><dd>{}</dd></div>", escaped(value)));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n{HEAD}\n<title>{title}</title>\n<style>\n{style}</style>\n</head>\n\
         <body>\n<main>\n<header>\n<div><h1>{title}</h1><p>Assembly sheet by graincut. Sizes in {units}, not to scale.</p></div>\n\
         <dl>\n{facts}\n</dl>\n</header>\n{}\n</main>\n</body>\n</html>\n",
        joined(&report.sections, section)
    )
}

fn joined<T>(items: impl IntoIterator<Item = T>, markup: impl Fn(T) -> String) -> String {
    items.into_iter().map(markup).collect::<Vec<_>>().join("\n")
}

/// Text that is safe between tags. No text from an input goes into an attribute.
fn escaped(text: &str) -> String {
    svg::node::Text::new(text).to_string()
}

fn section(section: &Section) -> String {
    let body = match &section.body {
        Body::Panels(panels) => format!("<div class=\"panels\">\n{}\n</div>", joined(panels, panel)),
        Body::Table(rows) => table(rows),
    };
    format!("<section>\n<h2>{} <small>{}</small></h2>\n{body}\n</section>", section.heading, escaped(&section.note))
}

fn panel(panel: &Panel) -> String {
    format!(
        "<figure class=\"span-{}\"><figcaption><b>{}</b><small>{}</small></figcaption>\n{}</figure>",
        panel.columns,
        escaped(&panel.caption),
        escaped(&panel.note),
        drawing(&panel.figure, &panel.caption)
    )
}

fn table(table: &Table) -> String {
    let class = |column: &Column| if column.is_number { " class=\"number\"" } else { "" };
    let row = |row: &Row| {
        let swatch =
            row.colour.map(|colour| format!("<i style=\"background:{}\"></i>", hex(colour))).unwrap_or_default();
        let cells = table.columns.iter().zip(&row.cells).enumerate().map(|(place, (column, cell))| {
            format!("<td{}>{}{}</td>", class(column), if place == 0 { &swatch } else { "" }, escaped(cell))
        });
        format!("<tr>{}</tr>", cells.collect::<String>())
    };
    let whole: f64 = table.columns.iter().map(|column| column.share).sum();
    let head = joined(&table.columns, |column| {
        format!("<th{} style=\"width:{:.1}%\">{}</th>", class(column), 100.0 * column.share / whole, column.name)
    });
    format!("<table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{}\n</tbody>\n</table>", joined(&table.rows, row))
}

pub fn drawing(figure: &Figure, title: &str) -> Document {
    let mut drawing = document(Point::new(figure.size.x.ceil(), figure.size.y.ceil()))
        .set("role", "img")
        .set("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif")
        .set("fill-rule", "evenodd")
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
        .add(element::Title::new(title));
    for item in &figure.items {
        match item {
            Item::Lines { paths, fill, pen } => drawing.append(lines(paths, *fill, *pen)),
            Item::Text { text, at, style } => drawing.append(words(text, *at, *style)),
        }
    }
    drawing
}

fn lines(paths: &[Path], fill: Option<Colour>, pen: Option<Pen>) -> element::Path {
    let data: String = paths.iter().map(|path| path_data(path, DECIMALS)).collect();
    let mut lines = element::Path::new().set("d", data).set("fill", fill.map_or("none".to_owned(), hex));
    if let Some(pen) = pen {
        lines = lines.set("stroke", hex(pen.colour)).set("stroke-width", number(pen.width));
        if pen.is_dashed {
            lines.assign("stroke-dasharray", Pen::DASH);
        }
    }
    lines
}

fn words(text: &str, at: Point, style: Type) -> element::Text {
    let anchor = match style.anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    let mut words = element::Text::new(text).set("x", number(at.x)).set("y", number(at.y)).set("text-anchor", anchor);
    words = words.set("font-size", number(style.size)).set("fill", hex(style.colour));
    if style.is_bold {
        words.assign("font-weight", "bold");
    }
    if style.is_upright {
        words.assign("transform", format!("rotate(-90 {} {})", number(at.x), number(at.y)));
    }
    words
}

fn number(value: f64) -> String {
    Decimal(value, DECIMALS).to_string()
}

fn hex(colour: Colour) -> String {
    format!("#{colour:06x}")
}
