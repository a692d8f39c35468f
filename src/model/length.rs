//! Lengths as people write them.

use std::str::FromStr;

use crate::error::Error;

/// A unit of length that a user can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `mm`
    Millimetre,
    /// `cm`
    Centimetre,
    /// `m`
    Metre,
    /// `in`
    Inch,
    /// `ft`
    Foot,
    /// `yd`
    Yard,
}

impl Unit {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Metre => "metres",
            Self::Inch => "inches",
            Self::Foot => "feet",
            Self::Yard => "yards",
        }
    }

    pub(crate) fn is_metric(self) -> bool {
        matches!(self, Self::Millimetre | Self::Centimetre | Self::Metre)
    }

    /// How many millimetres one of this unit is.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Millimetre => 1.0,
            Self::Centimetre => 10.0,
            Self::Metre => 1000.0,
            Self::Inch => 25.4,
            Self::Foot => 304.8,
            Self::Yard => 914.4,
        }
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_lowercase().as_str() {
            "mm" | "millimetre" | "millimetres" | "millimeter" | "millimeters" => Ok(Self::Millimetre),
            "cm" | "centimetre" | "centimetres" | "centimeter" | "centimeters" => Ok(Self::Centimetre),
            "m" | "metre" | "metres" | "meter" | "meters" => Ok(Self::Metre),
            "in" | "inch" | "inches" | "\"" => Ok(Self::Inch),
            "ft" | "foot" | "feet" | "'" => Ok(Self::Foot),
            "yd" | "yds" | "yard" | "yards" => Ok(Self::Yard),
            _ => {
                Err(Error::usage("bad-unit", format!("{text:?} is not a unit"))
                    .with_mend("use mm, cm, m, in, ft or yd"))
            }
        }
    }
}

/// Millimetres from text such as `600`, `60cm`, `1,2m`, `5/8in`, `12ft 6in` or `12' 6 1/2"`, as the command's flags take it.
///
/// A bare number is millimetres. A fraction or a decimal comma needs a unit.
///
/// ```
/// assert_eq!(graincut::parse_length("10in")?, 254.0);
/// assert_eq!(graincut::parse_length("2 1/2 in")?, 63.5);
/// assert!(graincut::parse_length("1,200").is_err());
/// # Ok::<(), graincut::Error>(())
/// ```
///
/// # Errors
///
/// `bad-length` unless the length is finite, not negative and can be read in only one way, and `bad-unit` for a unit
/// that is no [`Unit`].
pub fn parse_length(text: &str) -> Result<f64, Error> {
    parse_with_unit(text).map(|(millimetres, _)| millimetres)
}

/// The millimetres, and the largest unit that they were written in.
pub fn parse_with_unit(text: &str) -> Result<(f64, Unit), Error> {
    let text = text.trim();
    let refuse = |mend: &str| Error::usage("bad-length", format!("{text:?} is not a length")).with_mend(mend);
    let plain = plainly(text);
    let mut rest = plain.trim();
    let mut millimetres = 0.0;
    let mut units: Vec<Unit> = Vec::new();
    loop {
        let (number, name, after) = first_term(rest);
        let value = quantity(number, !name.is_empty() || !units.is_empty()).map_err(refuse)?;
        let unit = match (name, units.last()) {
            ("", None) => Unit::Millimetre,
            ("", Some(Unit::Foot)) => Unit::Inch,
            ("", Some(_)) => return Err(refuse("give each number its unit, such as 1m 20cm")),
            _ => name.parse()?,
        };
        let follows = |last: &Unit| last.is_metric() == unit.is_metric() && last.millimetres() > unit.millimetres();
        if !units.last().is_none_or(follows) {
            return Err(refuse("write one length, with the larger unit first, such as 12ft 6in or 1m 20cm"));
        }
        millimetres += value * unit.millimetres();
        units.push(unit);
        if after.is_empty() {
            return if millimetres.is_finite() { Ok((millimetres, units[0])) } else { Err(refuse(USUAL_FORMS)) };
        }
        // Builders' drawings have a dash between feet and inches.
        rest = after.strip_prefix('-').filter(|_| unit == Unit::Foot).unwrap_or(after).trim_start();
    }
}

const USUAL_FORMS: &str =
    "write a number of zero or more with an optional unit, such as 600, 60.5cm, 5/8in or 12ft 6in";

/// The text without the signs that phones and word processors put in.
fn plainly(text: &str) -> String {
    let mut plain = String::new();
    for letter in text.chars() {
        match letter {
            '’' | '‘' | '′' => plain.push('\''),
            '”' | '“' | '″' => plain.push('"'),
            '⁄' => plain.push('/'),
            '½' => plain.push_str(" 1/2"),
            '¼' => plain.push_str(" 1/4"),
            '¾' => plain.push_str(" 3/4"),
            '⅛' => plain.push_str(" 1/8"),
            '⅜' => plain.push_str(" 3/8"),
            '⅝' => plain.push_str(" 5/8"),
            '⅞' => plain.push_str(" 7/8"),
            _ => plain.push(if letter.is_whitespace() { ' ' } else { letter }),
        }
    }
    plain.replace("''", "\"")
}

/// The first number, the name of its unit, and what follows.
fn first_term(text: &str) -> (&str, &str, &str) {
    let is_name = |letter: char| letter.is_alphabetic() || "\"'".contains(letter);
    // No unit starts with an e, so that is an exponent's.
    let start = text.find(|letter| is_name(letter) && !"eE".contains(letter)).unwrap_or(text.len());
    let (number, rest) = text.split_at(start);
    let (name, after) = rest.split_at(rest.find(|letter| !is_name(letter)).unwrap_or(rest.len()));
    // A full stop may end an abbreviation, unless it starts the next number.
    let is_stop = after == "." || after.starts_with(". ");
    (number.trim(), name, after[usize::from(is_stop)..].trim_start())
}

/// The value of `1.5`, `1,5`, `1/2`, `1 1/2` or `1-1/2`, or how to mend it.
fn quantity(text: &str, has_unit: bool) -> Result<f64, &'static str> {
    if let Some((above, below)) = text.split_once('/') {
        let value = mixed_number(above.trim(), below.trim())?;
        return if has_unit { Ok(value) } else { Err("give a fraction its unit, such as 5/8in") };
    }
    if let Some((whole, decimals)) = text.split_once(',') {
        whole_number(whole).and(whole_number(decimals))?;
        if whole != "0" && decimals.len() > 2 {
            return Err("its comma could part thousands or decimals, so write it as 1200 or as 1.2");
        }
        if !has_unit {
            return Err("its comma could part two numbers, so write a decimal point or add the unit: 1.5 or 1,5mm");
        }
    }
    let value = text.replace(',', ".").parse::<f64>().ok();
    value.filter(|value| *value >= 0.0).ok_or(USUAL_FORMS)
}

/// The value of what stands before and after the stroke of a fraction.
fn mixed_number(above: &str, below: &str) -> Result<f64, &'static str> {
    let (whole, numerator) = above.rsplit_once([' ', '-']).unwrap_or(("0", above));
    let whole = whole_number(whole.trim_end())?;
    let numerator = whole_number(numerator)?;
    let denominator = whole_number(below)?;
    // `11/2` is more likely one and a half that lost its space than five and a half.
    if numerator >= denominator {
        return Err("write a fraction of less than one, after any whole number and a space, such as 1 1/2in");
    }
    Ok(whole + numerator / denominator)
}

fn whole_number(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit())).ok_or(USUAL_FORMS)
}
