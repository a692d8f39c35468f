use std::fmt;
use std::str::FromStr;

use super::{Point, Span};
use crate::error::Error;

/// Angles closer than this many degrees are the same direction.
const SAME_ANGLE: f64 = 1e-9;

/// The angle modulo 180 degrees, in `0..180`.
pub fn half_turn(degrees: f64) -> f64 {
    let angle = degrees.rem_euclid(180.0);
    if angle >= 180.0 { 0.0 } else { angle + 0.0 }
}

/// A set of directions, in degrees counter-clockwise from +x, modulo 180. Never empty.
///
/// Parsed from `0`, `0,90`, `-5..5,90` or `any`.
#[derive(Clone, Debug, PartialEq)]
pub struct Directions {
    /// Sorted and apart. Each starts in `0..180` and may end past 180.
    ranges: Vec<Span>,
}

impl Directions {
    /// Every direction.
    pub fn any() -> Self {
        Self { ranges: vec![Span::new(0.0, 180.0)] }
    }

    pub(crate) fn single(degrees: f64) -> Self {
        Self::from_ranges([Span::new(degrees, degrees)])
    }

    fn from_ranges(ranges: impl IntoIterator<Item = Span>) -> Self {
        let mut sorted: Vec<Span> = ranges
            .into_iter()
            .map(|range| Span::new(half_turn(range.low), half_turn(range.low) + range.size()))
            .collect();
        sorted.sort_by(|a, b| a.low.total_cmp(&b.low));
        let mut ranges: Vec<Span> = Vec::new();
        for range in sorted {
            match ranges.last_mut() {
                Some(last) if range.high <= last.high + SAME_ANGLE => {}
                Some(last) if range.low <= last.high + SAME_ANGLE => last.high = range.high,
                _ => ranges.push(range),
            }
        }
        while let [first, .., last] = ranges.as_mut_slice()
            && first.low + 180.0 <= last.high + SAME_ANGLE
        {
            last.high = last.high.max(first.high + 180.0);
            ranges.remove(0);
        }
        if ranges.iter().any(|range| range.size() >= 180.0) { Self::any() } else { Self { ranges } }
    }

    /// The closed ranges, sorted and apart; a single direction has size zero. Each starts in `0..180`.
    pub(crate) fn ranges(&self) -> &[Span] {
        &self.ranges
    }

    pub(crate) fn is_any(&self) -> bool {
        self.ranges[0].size() >= 180.0
    }

    /// The directions, if there is no range among them.
    pub(crate) fn listed(&self) -> Option<Vec<f64>> {
        self.ranges.iter().map(|range| (range.size() <= SAME_ANGLE).then_some(range.low)).collect()
    }

    /// The direction, if there is just one.
    pub(crate) fn only(&self) -> Option<f64> {
        self.listed().filter(|angles| angles.len() == 1).map(|angles| angles[0])
    }

    /// The first of these directions, if it is the only one or the other is square to it.
    pub(crate) fn square_axis(&self) -> Option<f64> {
        let listed = self.listed()?;
        let first = *listed.first()?;
        let axes = Self::single(first).union(&Self::single(first + 90.0));
        listed.iter().all(|&direction| axes.contains(direction)).then_some(first)
    }

    /// The member nearest to `degrees`, in `0..180`, and how many degrees away it is.
    pub(crate) fn nearest(&self, degrees: f64) -> (f64, f64) {
        let candidates = self.ranges.iter().map(|range| {
            let past_start = half_turn(degrees - range.low);
            let past_end = past_start - range.size();
            let before_start = 180.0 - past_start;
            if past_end <= 0.0 {
                (half_turn(degrees), 0.0)
            } else if past_end <= before_start {
                (half_turn(range.high), past_end)
            } else {
                (range.low, before_start)
            }
        });
        candidates.fold((0.0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// Whether a line with this `chord` runs in one of the directions, with its far end at most `slack` to the side.
    pub(crate) fn permits(&self, chord: Point, slack: f64) -> bool {
        let (_, degrees_off) = self.nearest(chord.angle());
        chord.length() * degrees_off.to_radians().sin() <= slack
    }

    pub(crate) fn contains(&self, degrees: f64) -> bool {
        self.nearest(degrees).1 <= SAME_ANGLE
    }

    pub(crate) fn turned(&self, degrees: f64) -> Self {
        Self::from_ranges(self.ranges.iter().map(|range| Span::new(range.low + degrees, range.high + degrees)))
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges.iter().chain(&other.ranges).copied())
    }

    /// The directions in both sets, if there are any.
    pub(crate) fn intersection(&self, other: &Self) -> Option<Self> {
        let mut shared = Vec::new();
        for (mine, theirs) in self.ranges.iter().flat_map(|mine| other.ranges.iter().map(move |theirs| (mine, theirs)))
        {
            for shift in [-180.0, 0.0, 180.0] {
                let low = mine.low.max(theirs.low + shift);
                let high = mine.high.min(theirs.high + shift);
                if low <= high + SAME_ANGLE {
                    shared.push(Span::new(low, high.max(low)));
                }
            }
        }
        (!shared.is_empty()).then(|| Self::from_ranges(shared))
    }

    /// Each single direction, and each range from end to end in steps of at most `step` degrees.
    pub(crate) fn sampled(&self, step: f64) -> Vec<f64> {
        let mut angles = Vec::new();
        for range in &self.ranges {
            let steps = ((range.size() - SAME_ANGLE) / step).ceil().max(0.0) as usize;
            let count = if self.is_any() { steps } else { steps + 1 };
            angles.extend(
                (0..count).map(|index| half_turn(range.low + range.size() * index as f64 / steps.max(1) as f64)),
            );
        }
        angles
    }
}

impl FromStr for Directions {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |cause: String| {
            Error::usage("bad-angles", cause)
                .with_mend("write degrees such as 0, 0,90 or -5..5, or the word any or square")
        };
        let angle = |word: &str| {
            let number = word.trim().trim_end_matches('°').parse::<f64>().ok().filter(|number| number.abs() <= 1e6);
            number.ok_or_else(|| refuse(format!("{:?} is not an angle", word.trim())))
        };
        let mut ranges = Vec::new();
        for item in text.split(',') {
            let range = match item.split_once("..") {
                Some((low, high)) => Span::new(angle(low)?, angle(high)?),
                None if item.trim().eq_ignore_ascii_case("any") => Span::new(0.0, 180.0),
                None => Span::EMPTY.with(angle(item)?),
            };
            if range.size() < 0.0 {
                return Err(refuse(format!("the range {} runs backwards", item.trim())));
            }
            ranges.push(range);
        }
        Ok(Self::from_ranges(ranges))
    }
}

impl fmt::Display for Directions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_any() {
            return formatter.write_str("any");
        }
        let items = self.ranges.iter().map(|&Span { low, high }| {
            if low == high {
                low.to_string()
            } else if high > 180.0 {
                format!("{}..{}", low - 180.0, high - 180.0)
            } else {
                format!("{low}..{high}")
            }
        });
        formatter.write_str(&items.collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Directions {
        text.parse().unwrap()
    }

    #[test]
    fn equal_sets_print_alike() {
        for (text, printed) in
            [("180,90,-90", "0,90"), ("175..185,2", "-5..5"), ("0..100,90..180", "any"), ("ANY", "any")]
        {
            assert_eq!(parse(text).to_string(), printed);
        }
    }

    #[test]
    fn ranges_wrap_at_a_half_turn() {
        let near_zero = parse("-5..5");
        assert!(near_zero.contains(3.0) && near_zero.contains(177.0) && !near_zero.contains(6.0));
        assert_eq!(near_zero.nearest(20.0), (5.0, 15.0));
        assert_eq!(near_zero.intersection(&parse("0..90")), Some(parse("0..5")));
        assert_eq!(near_zero.intersection(&parse("90")), None);
        assert_eq!(near_zero.sampled(5.0), [175.0, 0.0, 5.0]);
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", "0,,90", "nan", "5..-5", "north"] {
            assert!(text.parse::<Directions>().is_err(), "{text}");
        }
    }
}
