//! The widths of Helvetica, which every PDF reader has, for fitting text into its room.

use super::figure::Type;

/// The height of a capital, in sizes.
pub const CAPITAL: f64 = 0.72;

/// In thousandths of the size, from the space to the tilde.
const WIDTHS: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556,
    556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833,
    722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556,
    556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334,
    260, 334, 584,
];

/// Bold letters are about this much wider; its digits are not.
const BOLD: f64 = 1.08;

/// Exact for plain ASCII, and a generous guess for the rest.
pub fn width(text: &str, style: Type) -> f64 {
    text.chars().map(|letter| letter_width(letter, style)).sum()
}

fn letter_width(letter: char, style: Type) -> f64 {
    let thousandths = match letter {
        ' '..='~' => WIDTHS[letter as usize - ' ' as usize],
        '°' => 400,
        '\u{a0}'..='\u{1fff}' => 700,
        _ => 1000,
    };
    f64::from(thousandths) / 1000.0 * style.size * if style.is_bold && !letter.is_ascii_digit() { BOLD } else { 1.0 }
}

/// The text in at most `most_lines` lines of this width, ending in an ellipsis if that is too little.
pub fn wrapped(text: &str, style: Type, room: f64, most_lines: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut rest = text.trim();
    loop {
        let Some(overflow) = overflow(rest, style, room) else {
            lines.push(rest.to_owned());
            return lines;
        };
        if lines.len() + 1 >= most_lines {
            let end = self::overflow(rest, style, room - letter_width('…', style)).unwrap_or(overflow);
            lines.push(format!("{}…", &rest[..end]));
            return lines;
        }
        let end = rest[..overflow].rfind(' ').filter(|space| *space > overflow / 2).unwrap_or(overflow);
        lines.push(rest[..end].to_owned());
        rest = rest[end..].trim_start();
    }
}

/// The text on one line of this width.
pub fn shortened(text: &str, style: Type, room: f64) -> String {
    wrapped(text, style, room, 1).concat()
}

/// Where the first letter that does not fit starts.
fn overflow(text: &str, style: Type, room: f64) -> Option<usize> {
    let mut used = 0.0;
    text.char_indices().find_map(|(index, letter)| {
        used += letter_width(letter, style);
        (used > room).then_some(index)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_breaks_at_spaces_and_never_overflows() {
        let style = Type::plain(1.0, 0);
        assert_eq!(wrapped("000 000 000", style, 4.5, 3), ["000 000", "000"]);
        let lines = wrapped(&"板".repeat(1000), style, 4.5, 2);
        assert_eq!(lines, ["板板板板", "板板板…"]);
    }
}
