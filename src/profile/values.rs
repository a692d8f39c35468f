//! Parsers for the values that a profile's keys and the command's flags take, beside [`parse_length`].
//!
//! ```
//! assert_eq!(graincut::values::feed("20mm/s")?, 1200.0);
//! # Ok::<(), graincut::Error>(())
//! ```

use std::time::Duration;

use crate::error::Error;
use crate::geometry::Point;
use crate::model::{Colour, Role, parse_length};

/// The longest time limit, in seconds: a year.
const MOST_SECONDS: f64 = 3.2e7;

/// Lengths and speeds above this mean nothing to any machine, and would not fit on a line of its program.
const MOST_SETTING: f64 = 1e7;

/// The least length or speed that survives the rounding in a machine's program.
const LEAST_SETTING: f64 = 1e-3;

/// A length, or infinity for `none`.
pub fn limit(text: &str) -> Result<f64, Error> {
    if text.trim().eq_ignore_ascii_case("none") { Ok(f64::INFINITY) } else { parse_length(text) }
}

/// A length that a machine can be set to, which may be zero.
pub fn setting_or_zero(text: &str) -> Result<f64, Error> {
    parse_length(text).and_then(|length| if length == 0.0 { Ok(0.0) } else { setting(text) })
}

/// A length that a machine can be set to: from 0.001 mm to 10 km.
pub fn setting(text: &str) -> Result<f64, Error> {
    in_range(parse_length(text)?)
}

/// Millimetres a minute from `1200`, `50in`, `50in/min` or `20mm/s`.
pub fn feed(text: &str) -> Result<f64, Error> {
    let is_denominator = |after: &str| after.trim_start().starts_with(|letter: char| letter.is_ascii_digit());
    let (length, time) = text.rsplit_once('/').filter(|(_, after)| !is_denominator(after)).unwrap_or((text, "min"));
    let each_minute = match time.trim() {
        "min" => 1.0,
        "s" | "sec" => 60.0,
        _ => return Err(Error::usage("bad-machine", "that is not a feed").with_mend("write 1200, 50in/min or 20mm/s")),
    };
    in_range(parse_length(length)? * each_minute)
}

/// A plain number of more than zero.
pub fn amount(text: &str) -> Result<f64, Error> {
    in_range(text.trim().parse().map_err(|_| Error::usage("bad-machine", "that is not a number"))?)
}

/// Two lengths with a comma between them: `0,600` or `1in,24in`.
pub fn place(text: &str) -> Result<Point, Error> {
    let refusal =
        || Error::usage("bad-machine", "that is not a place").with_mend("write X,Y, such as 0,600 or 1in,24in");
    // With a second comma, either could be a decimal one.
    let (x, y) = text.split_once(',').filter(|(_, y)| !y.contains(',')).ok_or_else(refusal)?;
    let signed = |text: &str| match text.trim().strip_prefix('-') {
        Some(size) => parse_length(size).map(|length| -length),
        None => parse_length(text),
    };
    Ok(Point::new(signed(x)?, signed(y)?))
}

/// A pattern's repeat along the stock and across it: `640` or `640,530`. One that is left out is 0, which is none.
pub fn repeat(text: &str) -> Result<[f64; 2], Error> {
    let Some((along, across)) = text.split_once(',') else { return Ok([parse_length(text)?, 0.0]) };
    let is_bare = |text: &str| text.trim().parse::<f64>().is_ok();
    // In `64,5cm` the comma could be a decimal one.
    if across.contains(',') || (is_bare(along) && along.trim() != "0" && !is_bare(across)) {
        return Err(Error::usage("bad-rule", "that could be one length or two")
            .with_mend("write a decimal point, and a unit on both lengths or on neither: 64.5cm or 64cm,53cm"));
    }
    Ok([parse_length(along)?, parse_length(across)?])
}

/// A cut file's layer and its colour: `CUT_OUTER=black` or `MARK=#00ffff`.
pub fn layer_colour(text: &str) -> Result<(String, Colour), Error> {
    let refusal =
        || Error::usage("bad-colour", "that is not a layer with its colour").with_mend("write CUT_OUTER=black");
    let (layer, colour) = text.split_once('=').ok_or_else(refusal)?;
    Ok((layer.trim().to_owned(), colour.parse()?))
}

/// A point on an outline, and that outline's role: `120:340=mark` or `1in:-2in=ignore`.
pub fn outline_role(text: &str) -> Result<(Point, Role), Error> {
    let refusal = || Error::usage("bad-reading", "that is not a point with a role").with_mend("write 120:340=mark");
    let (point, role) = text.split_once('=').filter(|(point, _)| !point.contains(',')).ok_or_else(refusal)?;
    Ok((place(&point.replacen(':', ",", 1)).map_err(|_| refusal())?, role.parse()?))
}

/// `80` or `80%`.
pub fn percent(text: &str) -> Result<f64, Error> {
    let value = amount(text.trim().trim_end_matches('%')).ok().filter(|value| *value <= 100.0);
    value.ok_or_else(|| Error::usage("bad-machine", "a power is a percentage, more than 0 and at most 100"))
}

/// `30`, `30s`, `500ms`, `2min` or `1h`.
pub fn duration(text: &str) -> Result<Duration, Error> {
    let text = text.trim();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &text[number.len()..] {
        "ms" => Some(1e-3),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    };
    let seconds = number.trim().parse::<f64>().ok().zip(unit).map(|(count, unit)| count * unit);
    let seconds = seconds.filter(|seconds| (0.0..=MOST_SECONDS).contains(seconds));
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.abs()))
        .ok_or_else(|| Error::usage("bad-usage", "that is not a time").with_mend("write 30, 30s, 500ms, 2min or 1h"))
}

fn in_range(value: f64) -> Result<f64, Error> {
    if (LEAST_SETTING..=MOST_SETTING).contains(&value) {
        return Ok(value);
    }
    Err(Error::usage("bad-machine", "that is out of range")
        .with_mend(format!("give {LEAST_SETTING} to {MOST_SETTING}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn feeds_powers_and_times_take_units() {
        assert_eq!(["1200", "20mm/s", "1.2m/min"].map(|text| feed(text).unwrap()), [1200.0; 3]);
        assert_eq!(percent("80 %").unwrap(), 80.0);
        assert_eq!(["90", "1.5min", "90000ms"].map(|text| duration(text).unwrap().as_secs()), [90; 3]);
        for text in ["", "-1", "nan", "inf", "1e300", "3/fortnight"] {
            assert!(feed(text).is_err() && percent(text).is_err() && duration(text).is_err(), "{text}");
        }
    }
}
