//! A plan from cuts that somebody else has chosen.

use std::fmt;

use super::solution::Solution;
use super::{drawn, grid};
use crate::error::{Error, ErrorKind};
use crate::geometry::{BoundaryTree, Division, ObbTree, Point, Seam, Segment, SegmentIndex, Span, half_turn};
use crate::model::{Part, PartPlan, Rules, Search};
use crate::solve::constraints::{Breach, Origin, Partition};
use crate::solve::problem::{Problem, Task, Trace, drawn_lines, uncovered_place};

/// What given cuts make of a part.
pub struct GivenPlan {
    pub plan: PartPlan,
    /// At most one for each cut.
    pub idle_stretches: Vec<IdleStretch>,
}

/// Where a cut runs through material that has the same piece on both sides.
pub struct IdleStretch {
    /// Counted from 1, among the cuts as they were given.
    cut: usize,
    place: Point,
}

impl fmt::Display for IdleStretch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "cut {} parts nothing at {}", self.cut, self.place)
    }
}

/// The pieces that `cuts` make of the part at position `index` of its drawing, with their grains, their ids and a quick
/// bound. They pass the same constraints as any method's. `rules` are in the drawing's frame.
pub fn plan_from_cuts(part: &Part, index: usize, rules: &Rules, cuts: &[Segment]) -> Result<GivenPlan, Error> {
    let (part, _) = drawn::settled(part, rules)?;
    let part = part.as_ref();
    let min_neck = rules.neck();
    let problem = Problem::new(part, rules, min_neck, &Search::default(), &Trace::new(index));
    let task = Task::new(&part.shape, &problem);
    let division = task.divide(&task.divider(), cuts).ok_or_else(|| {
        refusal("the pieces between the cuts cannot be traced")
            .with_mend("move a cut that all but touches the outline or another cut a little")
    })?;
    let idle_stretches = check_cuts(part, rules, cuts, &division)?;
    let partition = Partition::check(task, division, &[], Origin::Other).map_err(broken_rule)?;
    if let Some(breach) = partition.breaches().first() {
        return Err(broken_rule(*breach));
    }
    let bound = drawn::quick_bound(part, rules);
    let grid = if partition.count() == 1 { Some(1) } else { grid::pieces(task) };
    let plan = Solution { partition, bound }.into_plan(&problem, part.clone(), index, min_neck, grid);
    Ok(GivenPlan { plan, idle_stretches })
}

/// Checks what no method can get wrong, and so no constraint looks at: that each cut parts something, and in a
/// permitted direction. The validator would be too late, since a plan's cuts no longer have the caller's numbers.
fn check_cuts(part: &Part, rules: &Rules, cuts: &[Segment], division: &Division) -> Result<Vec<IdleStretch>, Error> {
    let epsilon = rules.slack().seam_gap;
    let permitted = rules.cut_directions();
    let seams = SegmentIndex::new(division.seams.iter().map(Seam::segment));
    let boundary = BoundaryTree::new(part.shape.contours()).tree;
    let drawn = SegmentIndex::new(drawn_lines(part));
    let mut idle_stretches = Vec::new();
    for (&cut, number) in cuts.iter().zip(1..) {
        let used = seams_on(cut, &seams, epsilon);
        let idle_place = idle_place(cut, &used, &boundary, epsilon);
        let Some(longest) = used.iter().map(|stretch| stretch.size()).reduce(f64::max) else {
            let idle = IdleStretch { cut: number, place: idle_place.unwrap_or(cut.point_at(0.5)) };
            return Err(refusal(idle.to_string()).with_mend("run it on to the outline or another cut, or drop it"));
        };
        let is_drawn = |stretch: &Span| {
            let seam = cut.between(stretch.low / cut.length(), stretch.high / cut.length());
            uncovered_place(&seam, &drawn, epsilon).is_none()
        };
        if !permitted.permits(cut.chord().unit() * longest, epsilon) && !used.iter().all(is_drawn) {
            let angle = half_turn(cut.chord().angle());
            let message = format!(
                "cut {number} runs at {angle:.4} degrees, where the rules permit {permitted}; it starts at {}",
                cut.from
            );
            return Err(refusal(message).with_mend("turn the cut, or permit its direction"));
        }
        idle_stretches.extend(idle_place.map(|place| IdleStretch { cut: number, place }));
    }
    Ok(idle_stretches)
}

/// The stretches of `cut` that are seams, in order, as distances from its start.
fn seams_on(cut: Segment, seams: &SegmentIndex, epsilon: f64) -> Vec<Span> {
    let length = cut.length();
    if length == 0.0 {
        return Vec::new();
    }
    let along = cut.chord().unit();
    let mut stretches = Vec::new();
    for (_, seam) in seams.along(cut, epsilon) {
        let ends = [seam.from - cut.from, seam.to - cut.from];
        if ends.iter().any(|end| along.cross(*end).abs() > epsilon) {
            continue;
        }
        let span = Span::EMPTY.with(along.dot(ends[0])).with(along.dot(ends[1]));
        let shared = Span::new(span.low.max(0.0), span.high.min(length));
        // A seam that only continues the cut shares its end, give or take rounding.
        if shared.size() > epsilon.min(seam.length() / 2.0) {
            stretches.push(shared);
        }
    }
    stretches.sort_by(|first, second| first.low.total_cmp(&second.low));
    stretches
}

/// A point of `cut` that is clearly inside the material and in none of its `used` stretches.
fn idle_place(cut: Segment, used: &[Span], boundary: &ObbTree, epsilon: f64) -> Option<Point> {
    let length = cut.length();
    let starts = [0.0].into_iter().chain(used.iter().map(|stretch| stretch.high));
    let ends = used.iter().map(|stretch| stretch.low).chain([length]);
    for (start, end) in starts.zip(ends) {
        if end - start <= epsilon {
            continue;
        }
        let unused = Segment::line(cut.point_at(start / length), cut.point_at(end / length));
        // From one crossing of the boundary to the next, it is all inside or all outside.
        for &[from, to] in boundary.stops_along(&unused, epsilon).array_windows() {
            let middle = unused.point_at(from.midpoint(to));
            if boundary.encloses(middle) && !boundary.is_within(middle, epsilon) {
                return Some(middle);
            }
        }
    }
    None
}

fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Fault, "bad-cuts", message)
}

fn broken_rule(breach: Breach) -> Error {
    refusal(breach.to_string()).with_mend("move or add a cut there, or change the rules")
}
