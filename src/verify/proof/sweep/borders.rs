//! Rings as monotone chains.

use std::cmp::Ordering;

use crate::geometry::{Contour, Point, Segment, Span};

pub const UP: Point = Point::new(0.0, 1.0);

/// A stretch of a ring on which `x` only rises or only falls.
pub struct Border {
    /// From left to right; at least one.
    curves: Vec<Segment>,
    pub x: Span,
    pub y: Span,
    /// Whether the ring's inside is above it.
    pub is_lower: bool,
}

impl Border {
    /// `None` if the segments, which all have one heading, stand upright.
    fn new(segments: &[Segment]) -> Option<Self> {
        let is_lower = match heading(&segments[0])? {
            Ordering::Greater => true,
            Ordering::Less => false,
            Ordering::Equal => return None,
        };
        let curves: Vec<Segment> =
            if is_lower { segments.to_vec() } else { segments.iter().rev().map(Segment::reversed).collect() };
        let x = Span::new(curves[0].from.x, curves[curves.len() - 1].to.x);
        let y = curves.iter().fold(Span::EMPTY, |y, curve| y.union(curve.span(UP)));
        Some(Self { curves, x, y, is_lower })
    }

    /// The curves that lie over some of `x`, from left to right.
    pub fn over(&self, x: Span) -> &[Segment] {
        let first = self.first_past(x.low);
        let more = self.curves[first + 1..].partition_point(|curve| curve.from.x < x.high);
        &self.curves[first..=first + more]
    }

    /// Beyond an end, the height of that end.
    pub fn height(&self, x: f64) -> f64 {
        let curve = self.curves[self.first_past(x)];
        let share = (x - curve.from.x) / (curve.to.x - curve.from.x);
        if share <= 0.0 {
            return curve.from.y;
        }
        if share >= 1.0 {
            return curve.to.y;
        }
        let on_chord = curve.from.lerp(curve.to, share).y;
        if curve.is_arc() { on_chord + rise_of_arc(&curve, Point::new(x, on_chord)) } else { on_chord }
    }

    /// The first curve that ends to the right of `x`, or else the last.
    fn first_past(&self, x: f64) -> usize {
        self.curves.partition_point(|curve| curve.to.x <= x).min(self.curves.len() - 1)
    }
}

/// The borders of these rings. Corners where `x` turns back or stands still are level if they are within `epsilon`.
pub fn borders(rings: impl IntoIterator<Item = Contour>, epsilon: f64) -> Vec<Border> {
    let with_monotone_arcs = |ring: Contour| Contour::from_segments(ring.segments().flat_map(monotone_parts));
    let mut rings: Vec<Contour> = rings.into_iter().map(with_monotone_arcs).collect();
    let turns = rings.iter_mut().flat_map(|ring| turning_points(ring, epsilon)).collect();
    make_level(turns, epsilon);

    let mut borders = Vec::new();
    for ring in rings {
        let segments: Vec<Segment> = ring.segments().collect();
        borders.extend(segments.chunk_by(|a, b| heading(a) == heading(b)).filter_map(Border::new));
    }
    borders
}

/// Whether `x` rises or falls along the segment.
fn heading(segment: &Segment) -> Option<Ordering> {
    segment.to.x.partial_cmp(&segment.from.x)
}

/// The segment, split where it is furthest to the left and to the right.
fn monotone_parts(segment: Segment) -> impl Iterator<Item = Segment> {
    let [right, left] = [1.0, -1.0].map(|x| segment.furthest_along(Point::new(x, 0.0)).unwrap_or(1.0));
    let stops = [0.0, right.min(left), right.max(left), 1.0];
    // A segment that stays whole is not computed again, which would round it.
    let is_whole = stops[1] == 1.0;
    let part = move |index: usize| if is_whole { segment } else { segment.between(stops[index], stops[index + 1]) };
    (0..3).filter(move |&index| stops[index] < stops[index + 1]).map(part)
}

/// The `x` of each vertex that the ring does not clearly pass from one side to the other.
fn turning_points(ring: &mut Contour, epsilon: f64) -> Vec<&mut f64> {
    let steps: Vec<f64> = ring.segments().map(|segment| segment.chord().x).collect();
    let mut arriving = steps.last().copied().unwrap_or(0.0);
    let mut turns = Vec::new();
    for (vertex, leaving) in ring.vertices.iter_mut().zip(steps) {
        let passes = arriving.min(leaving) > epsilon || arriving.max(leaving) < -epsilon;
        if !passes {
            turns.push(&mut vertex.point.x);
        }
        arriving = leaving;
    }
    turns
}

/// Moves each cluster of values to its middle. A cluster is measured from its lowest, so none moves by more than half
/// of `epsilon`.
fn make_level(mut values: Vec<&mut f64>, epsilon: f64) {
    values.sort_unstable_by(|a, b| a.total_cmp(b));
    let mut first = 0;
    while first < values.len() {
        let low = *values[first];
        let mut end = first + 1;
        while end < values.len() && *values[end] - low <= epsilon {
            end += 1;
        }
        let middle = low.midpoint(*values[end - 1]);
        for value in &mut values[first..end] {
            **value = middle;
        }
        first = end;
    }
}

/// How far above a point of its chord a monotone arc from left to right lies.
fn rise_of_arc(arc: &Segment, on_chord: Point) -> f64 {
    // An arc that turns left hangs below its chord, and the circle's other crossing is above.
    let crossings = arc.line_approaches(on_chord, UP);
    let nearest = if arc.bulge > 0.0 {
        crossings.filter(|&rise| rise <= 0.0).reduce(f64::max)
    } else {
        crossings.filter(|&rise| rise >= 0.0).reduce(f64::min)
    };
    // Near an end, rounding can put the true crossing on the wrong side and leave only the far one.
    nearest.filter(|rise| rise.abs() <= arc.chord().length()).unwrap_or(0.0)
}
