//! The cut list as comma-separated values, by RFC 4180.

use super::pieces::Shown;
use crate::decimal::Decimal;
use crate::export::words::one_line;
use crate::model::{ReportUnits, Unit};

/// What a spreadsheet takes for the start of a formula.
const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];

/// With a number beside them, these make a date.
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// A row for each piece. Inches are decimal, since a spreadsheet takes a fraction for a date.
pub fn cut_list(shown: &Shown) -> String {
    let (unit, symbol, decimals) = match shown.units() {
        ReportUnits::Metric => (Unit::Millimetre, "mm", 2),
        _ => (Unit::Inch, "in", 4),
    };
    // Without the byte-order mark, Excel reads the file in the computer's code page.
    let mut file = "\u{feff}piece,part,name,length,width,unit,shape,grain,holes,sheet,joins,stock\r\n".to_owned();
    for (index, piece) in shown.pieces.iter().enumerate() {
        let length = |millimetres: f64| Decimal(millimetres / unit.millimetres(), decimals).to_string();
        let cells = [
            text(piece.id),
            (piece.part + 1).to_string(),
            text(shown.job.plan.parts[piece.part].part.name().unwrap_or_default()),
            length(piece.size.x),
            length(piece.size.y),
            symbol.to_owned(),
            piece.kind().to_owned(),
            piece.rounded_grain().to_string(),
            shown.job.finished.pieces[index].shape.holes.len().to_string(),
            piece.sheet.map(|sheet| (sheet + 1).to_string()).unwrap_or_default(),
            text(&shown.joined(index).join(" ")),
            text(piece.sheet.and_then(|sheet| shown.job.layout.sheets[sheet].stock()).map_or("", |kind| &kind.name)),
        ];
        file += &cells.join(",");
        file += "\r\n";
    }
    file
}

/// A quoted cell. Quotes do not keep a spreadsheet from evaluating it, but an apostrophe before the text does.
fn text(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let text = one_line(text);
    // Where the semicolon parts cells, a formula could start after one.
    let guard = |(index, stretch): (usize, &str)| {
        let is_formula = stretch.trim_start_matches([' ', '"']).starts_with(FORMULA_SIGNS);
        let is_at_risk = if index == 0 { !reads_as_text(stretch) } else { is_formula };
        if is_at_risk { format!("'{stretch}") } else { stretch.to_owned() }
    };
    let guarded: Vec<String> = text.split(';').enumerate().map(guard).collect();
    format!("\"{}\"", guarded.join(";").replace('"', "\"\""))
}

/// Whether no spreadsheet takes it for a formula, number, date, time or truth value.
fn reads_as_text(text: &str) -> bool {
    let lower = text.trim_end().to_lowercase();
    if !lower.starts_with(char::is_alphabetic) {
        return lower.split(' ').all(is_plain_id);
    }
    let is_date =
        MONTHS.iter().any(|month| lower.starts_with(month)) && lower.contains(|letter: char| letter.is_ascii_digit());
    !is_date && !["true", "false"].contains(&lower.as_str())
}

/// Whether it is like `1a`, `12ab` or `1k3`, and unlike `1e5` and `1am`.
fn is_plain_id(id: &str) -> bool {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let letters = id.trim_matches(is_digit);
    let is_word = (1..=2).contains(&letters.len()) && letters.chars().all(|letter| letter.is_ascii_alphabetic());
    is_word && !["am", "pm"].contains(&letters) && (letters == "k" || !id.ends_with(is_digit))
}
