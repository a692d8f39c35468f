//! The layers and parts of a drawing, in columns.

use crate::export::Decimal;
use crate::export::words::{counted, one_line, size};
use crate::import::Findings;
use crate::model::{Drawing, Part, Quantity};

/// `sign.dxf: 2 parts, 1800 x 900 mm; units: inches, as the file declares`.
pub fn headline(name: &str, drawing: &Drawing) -> String {
    let parts = counted(drawing.parts.len(), "part");
    format!("{}: {parts}, {}; units: {}", one_line(name), size(drawing.size()), drawing.units)
}

/// A refused drawing still has its layers, which are what the user chooses from next.
pub fn table(name: &str, drawing: Option<&Drawing>, findings: &Findings) -> String {
    let mut blocks = Vec::from_iter(drawing.map(|drawing| headline(name, drawing) + "\n"));
    let layers = findings.layers.iter().map(|layer| {
        [
            one_line(&layer.name),
            layer.colour.clone().unwrap_or_default(),
            layer.curves.to_string(),
            layer.purpose.to_owned(),
        ]
    });
    blocks.extend(columns(["layer", "colour", "curves", "read as"], layers.collect()));
    let parts = drawing.into_iter().flat_map(|drawing| findings.numbers.iter().zip(&drawing.parts));
    let headings = [
        "part",
        "size",
        "corner at",
        "holes",
        "area",
        "grain 0",
        "marks",
        "keep-out",
        "seams",
        "guides",
        "quantity",
        "name",
    ];
    blocks.extend(columns(headings, parts.map(|(number, part)| row(*number, part)).collect()));
    blocks.join("\n")
}

fn row(number: usize, part: &Part) -> [String; 12] {
    let bounds = part.shape.bounds();
    let area = part.shape.area();
    let unless_none = |count: usize| if count == 0 { String::new() } else { count.to_string() };
    [
        number.to_string(),
        size(bounds.size()),
        bounds.min.to_string(),
        part.shape.holes.len().to_string(),
        if area < 1e5 { format!("{} mm2", Decimal(area, 1)) } else { format!("{} m2", Decimal(area / 1e6, 3)) },
        if part.grain_zero == 0.0 { String::new() } else { format!("{} deg", Decimal(part.grain_zero, 2)) },
        unless_none(part.marks.len()),
        unless_none(part.keep_out.len()),
        unless_none(part.seams.len()),
        unless_none(part.guides.len()),
        if part.quantity == Quantity::ONCE { String::new() } else { part.quantity.to_string() },
        one_line(part.name().unwrap_or_default()),
    ]
}

/// The rows under their headings, without the columns that are empty.
fn columns<const COUNT: usize>(headings: [&str; COUNT], rows: Vec<[String; COUNT]>) -> Option<String> {
    /// One long name does not push every other row apart.
    const WIDEST: usize = 48;
    let widths: [usize; COUNT] = std::array::from_fn(|column| {
        let widest = rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        if widest == 0 { 0 } else { widest.clamp(headings[column].len(), WIDEST) }
    });
    let line = |row: &[String; COUNT]| {
        let cells = row.iter().zip(widths).filter(|(_, width)| *width > 0);
        cells.map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>().trim_end().to_owned() + "\n"
    };
    (!rows.is_empty()).then(|| line(&headings.map(str::to_owned)) + &rows.iter().map(line).collect::<String>())
}
