//! Lengths as people read them.

use super::length::{Unit, parse_with_unit};
use crate::decimal::Decimal;
use crate::geometry::Point;
use crate::words;

const INCH: f64 = 25.4;

/// The marks to an inch on a tape, and on a machinist's rule.
const TAPE_MARKS: u64 = 16;
const RULE_MARKS: u64 = 64;

/// From this many millimetres a distance is told to the inch: a yard.
const LONG: f64 = 36.0 * INCH;

/// From this many millimetres a distance is told in feet even among inches, as rolls are sold: ten feet.
const VERY_LONG: f64 = 120.0 * INCH;

/// A length within this share of a mark lies on it.
const ROUNDING: f64 = 1e-3;

/// From this many millimetres a dimension has no decimal, since it is taken with a tape.
const WHOLE_MILLIMETRES: f64 = 100.0;

/// A length that overruns a mark by fewer millimetres is not rounded up: that is only the solver's slack.
const OVERRUN: f64 = 0.05;

/// The units in which summaries, messages and paper give lengths. Values and JSON are millimetres whatever it is.
///
/// Its texts are for people, and their wording may change.
///
/// ```
/// use graincut::ReportUnits;
///
/// let units = ReportUnits::of_length("12ft");
/// assert_eq!(units.length(3822.7), "12' 6 1/2\"");
/// assert_eq!(ReportUnits::Inches.length(3822.7), "150 1/2\"");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportUnits {
    /// Millimetres, and metres for long distances.
    #[default]
    Metric,
    /// Inches and their fractions, and feet for long distances.
    Inches,
    /// Feet, inches and their fractions.
    FeetAndInches,
}

impl ReportUnits {
    /// The units of someone who types this length, as [`parse_length`](crate::parse_length) reads it. Metric for text
    /// that is no length.
    pub fn of_length(text: &str) -> Self {
        match parse_with_unit(text) {
            Ok((_, Unit::Inch)) => Self::Inches,
            Ok((_, Unit::Foot | Unit::Yard)) => Self::FeetAndInches,
            _ => Self::Metric,
        }
    }

    /// `450.5 mm`, or `17 3/4"` to the nearest sixteenth. Less than an inch is told more finely.
    pub fn length(self, millimetres: f64) -> String {
        if self == Self::Metric {
            return format!("{} mm", words::millimetres(millimetres));
        }
        let inches = millimetres / INCH;
        let marks = inches * RULE_MARKS as f64;
        if inches.abs() >= 1.0 {
            self.in_fractions(millimetres, TAPE_MARKS)
        } else if (marks - marks.round()).abs() < ROUNDING {
            self.in_fractions(millimetres, RULE_MARKS)
        } else {
            format!("{}\"", Decimal(inches, 3))
        }
    }

    /// `900 x 500 mm` or `8' x 4'`.
    pub fn size(self, size: Point) -> String {
        if self == Self::Metric {
            words::size(size)
        } else {
            format!("{} x {}", self.length(size.x), self.length(size.y))
        }
    }

    /// A length of seam or of roll, more coarsely where it is long: `2.35 m` or `26' 8"`.
    pub fn distance(self, millimetres: f64) -> String {
        match self {
            Self::Metric => words::distance(millimetres),
            _ if millimetres < LONG => self.length(millimetres),
            _ if millimetres < VERY_LONG => self.in_fractions(millimetres, 1),
            _ => Self::FeetAndInches.in_fractions(millimetres, 1),
        }
    }

    /// A dimension as a tape shows it: `2438`, `38.1` or `8' 0 1/16"`.
    pub(crate) fn on_tape(self, millimetres: f64) -> String {
        match self {
            Self::Metric => Decimal(millimetres, u8::from(millimetres.abs() < WHOLE_MILLIMETRES)).to_string(),
            _ if (millimetres / INCH * TAPE_MARKS as f64).round() == 0.0 => "0".to_owned(),
            _ => self.in_fractions(millimetres, TAPE_MARKS),
        }
    }

    /// The same, rounded up to the next millimetre or sixteenth.
    pub(crate) fn on_tape_at_least(self, millimetres: f64) -> String {
        let step = if self == Self::Metric { 1.0 } else { INCH / TAPE_MARKS as f64 };
        self.on_tape(((millimetres - OVERRUN) / step).ceil() * step)
    }

    /// `2438 x 1219`.
    pub(crate) fn size_on_tape(self, size: Point) -> String {
        format!("{} x {}", self.on_tape(size.x), self.on_tape(size.y))
    }

    /// A distance to buy. An inch is too much to fall short by, so inches are rounded up.
    pub(crate) fn distance_to_buy(self, millimetres: f64) -> String {
        let is_coarse = self != Self::Metric && millimetres >= LONG;
        self.distance(if is_coarse { ((millimetres - OVERRUN) / INCH).ceil() * INCH } else { millimetres })
    }

    /// A distance rounded down to the centimetre or inch, so that the words claim no more than a proof.
    pub(crate) fn distance_at_least(self, millimetres: f64) -> String {
        let step = if self == Self::Metric { 10.0 } else { INCH };
        self.distance((millimetres / step).floor() * step)
    }

    /// To the nearest of so many marks to the inch, which are a power of two.
    fn in_fractions(self, millimetres: f64, marks: u64) -> String {
        let all = (millimetres.abs() / INCH * marks as f64).round() as u64;
        let feet = if self == Self::FeetAndInches { all / (12 * marks) } else { 0 };
        let inches = all / marks - 12 * feet;
        let rest = all % marks;
        let mut terms = Vec::new();
        if feet > 0 {
            terms.push(format!("{feet}'"));
        }
        if rest > 0 {
            // After feet, the zero keeps 4' 0 1/2" from being read as four and a half feet.
            terms.extend((inches > 0 || feet > 0).then(|| inches.to_string()));
            let twos = rest.trailing_zeros();
            terms.push(format!("{}/{}\"", rest >> twos, marks >> twos));
        } else if inches > 0 || feet == 0 {
            terms.push(format!("{inches}\""));
        }
        let sign = if millimetres < 0.0 && all > 0 { "-" } else { "" };
        format!("{sign}{}", terms.join(" "))
    }
}
