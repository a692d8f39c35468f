//! Counts, times and names as the summary says them. The wording is no part of the library's promise, so it is here.

use std::time::Duration;

/// The most letters of a name that are shown.
const LONGEST_NAME: usize = 100;

/// `1 hole` or `3 holes`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// `40 s`, `26 min` or `2 h 5 min`, rounded up.
pub fn duration(time: Duration) -> String {
    let seconds = time.as_secs_f64().ceil() as u64;
    let minutes = seconds.div_ceil(60);
    match minutes {
        0 | 1 => format!("{seconds} s"),
        2..60 => format!("{minutes} min"),
        _ => format!("{} h {} min", minutes / 60, minutes % 60),
    }
}

/// Text from an input on one line, without the characters that reorder the text around it.
pub fn one_line(text: &str) -> String {
    let is_unfit = |letter: char| {
        letter.is_control()
            || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_unfit, " ")
}

/// A name from an input on one line, cut short if it is very long.
pub fn short_name(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => one_line(&name[..end]) + "…",
        None => one_line(name),
    }
}

/// The first few names of files, and how many more there are.
pub fn some_files(names: &[String]) -> String {
    const MOST_LISTED: usize = 8;
    match names.len().checked_sub(MOST_LISTED) {
        None | Some(0 | 1) => names.join(", "),
        Some(rest) => format!("{} and {rest} more", names[..MOST_LISTED].join(", ")),
    }
}
