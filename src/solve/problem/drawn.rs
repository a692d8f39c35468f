//! Drawn seams, as far as they run through material.

use crate::geometry::{Path, Point, Segment, SegmentIndex, Span};
use crate::model::Part;

/// The straight lines of a part's drawn seams. They may overshoot it.
pub fn drawn_lines(part: &Part) -> Vec<Segment> {
    let segments = part.seams.iter().flat_map(Path::segments).filter(|segment| segment.from != segment.to);
    segments.map(|segment| Segment::line(segment.from, segment.to)).collect()
}

/// The stretches of `lines` that run inside `boundary`, and not along it.
pub fn stretches_inside(boundary: &SegmentIndex, lines: &[Segment], epsilon: f64) -> Vec<Segment> {
    let mut stretches = Vec::new();
    for line in lines {
        let meetings = boundary.along(*line, epsilon).flat_map(|(_, edge)| edge.intersections(line, epsilon));
        let mut stops: Vec<f64> = meetings.map(|point| line.fraction_of(point).clamp(0.0, 1.0)).collect();
        stops.extend([0.0, 1.0]);
        stops.sort_by(f64::total_cmp);
        // Between two meetings the line stays on one side, so its middle there speaks for it.
        let between = stops.array_windows().map(|&[from, to]| line.between(from, to));
        stretches.extend(between.filter(|stretch| is_inside(boundary, stretch.point_at(0.5), epsilon)));
    }
    stretches
}

/// Whether `point` is inside `boundary`, and more than `epsilon` from it.
pub fn is_inside(boundary: &SegmentIndex, point: Point, epsilon: f64) -> bool {
    !boundary.is_within(point, epsilon) && boundary.contains(point)
}

/// A point of `line` along which none of `others` runs.
pub fn uncovered_place(line: &Segment, others: &SegmentIndex, epsilon: f64) -> Option<Point> {
    let heading = line.chord().unit();
    let mut covered: Vec<Span> = Vec::new();
    for (_, other) in others.along(*line, epsilon) {
        // Only the stretch that they share is measured, since either may be much the longer.
        let span = Span::EMPTY.with(line.fraction_of(other.from)).with(line.fraction_of(other.to));
        let shared = [span.low, span.high].map(|fraction| line.point_at(fraction.clamp(0.0, 1.0)));
        if shared.iter().all(|end| other.distance(*end) <= epsilon) {
            let [low, high] = shared.map(|end| heading.dot(end - line.from));
            covered.push(Span::new(low, high));
        }
    }
    covered.sort_by(|first, second| first.low.total_cmp(&second.low));
    covered.push(Span::new(line.length(), line.length()));
    let mut done = 0.0_f64;
    for span in covered {
        if span.low > done + epsilon {
            return Some(line.from + heading * done.midpoint(span.low));
        }
        done = done.max(span.high);
    }
    None
}
