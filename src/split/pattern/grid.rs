//! Straight seams that lie a whole number of repeats apart, as a paperhanger's or a carpet fitter's do.

use super::extents::Matcher;
use crate::geometry::{Contour, Path, Point, Segment, Span};
use crate::model::{Lattice, PartPlan};
use crate::solve;

/// The first seam is tried on so many of the part's edges, and at so many even steps.
const MOST_EDGES: usize = 16;
const EVEN_STEPS: usize = 12;
/// Each try divides the part, so a large one gets only as many as have this many corners and seams in all,
const TRIED_CORNERS: usize = 200_000;
/// but at least these.
const LEAST_TRIES: usize = 4;
/// On sheets, every set of seams along the grain is tried with so many across it.
const CROSS_TRIES: usize = 3;
/// An end strip below this share of the stock is a sliver, which is hard to hang or lay.
const SLIVER: f64 = 0.2;
/// Seam lengths are compared in steps of this share of the stock's width, so that a trifle does not move the seams.
const LENGTH_STEP: f64 = 0.5;
/// An edge whose angle to the seams has a smaller sine is parallel to them.
const PARALLEL: f64 = 1e-9;
/// Beside drawn seams, up to so many lines are each tried for whether they are needed.
const MOST_PRUNED: usize = 24;

/// The grid with the fewest pieces that keeps all rules and matches, for the part at position `index`.
pub fn best(matcher: &Matcher, index: usize, lattice: Lattice) -> Option<PartPlan> {
    let Matcher { rules, along, bounds, .. } = *matcher;
    let stock = rules.usable_stock();
    let across_span = Span::new(bounds.min.y, bounds.max.y);
    let along_span = Span::new(bounds.min.x, bounds.max.x);
    // The columns of a half drop share their cross seams only if they have half a repeat to spare.
    let length = stock.max_length() - lattice.step_to(1).x;
    let long_sets = Axis::new(matcher, along.left(), across_span, stock.width, lattice.across)?.line_sets(matcher);
    let cross_sets = Axis::new(matcher, along, along_span, length, lattice.along)?.line_sets(matcher);

    let drawn = solve::drawn_cuts(matcher.part, rules).ok()?;
    let grids = Grids { matcher, index, lattice, drawn };
    let pairs = cross_sets.iter().take(CROSS_TRIES).flat_map(|cross| long_sets.iter().map(move |long| [long, cross]));
    let first = pairs.filter_map(|sets| grids.trial(sets)).min_by_key(|trial| trial.rank)?;
    let long = first.sets[0];
    let others = cross_sets.iter().skip(CROSS_TRIES).filter_map(|cross| grids.trial([long, cross]));
    [first].into_iter().chain(others).min_by_key(|trial| trial.rank).map(|trial| trial.plan)
}

/// Parallel lines through the whole part.
struct LineSet {
    lines: Vec<Segment>,
    has_sliver: bool,
}

/// One of the two directions in which the stock is limited.
struct Axis {
    /// A unit vector, square to the seams.
    direction: Point,
    /// Of the part with its trim.
    span: Span,
    /// From one seam to the next.
    pitch: f64,
    /// The most from the start of the span to the first seam,
    first: f64,
    /// and from the last seam to its end.
    last: f64,
    is_needed: bool,
}

impl Axis {
    /// `None` if the part needs seams, and `side` has no room for a repeat between two.
    fn new(matcher: &Matcher, direction: Point, span: Span, side: f64, repeat: Option<f64>) -> Option<Self> {
        let slack = matcher.rules.slack().snap;
        let past_seam = matcher.rules.past_seam();
        let between = side - 2.0 * past_seam;
        let pitch = repeat.map_or(between, |repeat| ((between + slack) / repeat).floor() * repeat);
        let is_needed = span.size() > side + slack;
        let axis = Self { direction, span, pitch, first: side - past_seam, last: pitch + past_seam + slack, is_needed };
        (!is_needed || pitch > 0.0).then_some(axis)
    }

    /// The sets that are worth trying, the plainest first.
    fn line_sets(&self, matcher: &Matcher) -> Vec<LineSet> {
        if !self.is_needed {
            return vec![LineSet { lines: Vec::new(), has_sliver: false }];
        }
        let size = self.span.size();
        let flush = self.places(self.first);
        // Seen from the face of a wall, drops are hung from the left, where the span ends.
        let flush_at_end = flush.iter().rev().map(|place| size - place).collect();
        let centred = [size / 2.0, (size + self.pitch) / 2.0];
        let even = (0..EVEN_STEPS).map(|step| self.first - self.pitch * step as f64 / EVEN_STEPS as f64);
        let through = |place: f64| self.places(self.first - (self.first - place).rem_euclid(self.pitch));

        let corners: usize = matcher.part.shape.contours().map(Contour::len).sum();
        let most = (TRIED_CORNERS / (corners + flush.len() * matcher.part.shape.contours().count())).max(LEAST_TRIES);
        let mut sets: Vec<Vec<f64>> = vec![flush_at_end, flush];
        sets.extend(centred.into_iter().chain(self.edges(matcher)).chain(even).map(through));
        let mut distinct: Vec<Vec<f64>> = Vec::new();
        for set in sets {
            if distinct.len() < most && !distinct.contains(&set) {
                distinct.push(set);
            }
        }
        distinct.iter().map(|places| self.line_set(places, matcher)).collect()
    }

    /// The seams' distances from the start of the span, from `first` on.
    fn places(&self, first: f64) -> Vec<f64> {
        let mut places = vec![first];
        while self.span.size() - places[places.len() - 1] > self.last {
            places.push(first + places.len() as f64 * self.pitch);
        }
        places
    }

    /// The places of drawn seams, and of the longest guides and edges of the part and its zones, that run as seams do.
    fn edges(&self, matcher: &Matcher) -> Vec<f64> {
        let part = matcher.part;
        let is_parallel = |edge: &Segment| !edge.is_arc() && edge.chord().unit().dot(self.direction).abs() < PARALLEL;
        let guides = part.guides.iter().flat_map(Path::segments);
        let zones = part.keep_out.iter().flat_map(Contour::segments);
        let mut edges: Vec<Segment> = guides.chain(zones).chain(part.shape.segments()).filter(is_parallel).collect();
        edges.sort_by(|first, second| second.length().total_cmp(&first.length()));
        let drawn = part.seams.iter().flat_map(Path::segments).filter(is_parallel);
        drawn.chain(edges).take(MOST_EDGES).map(|edge| edge.from.dot(self.direction) - self.span.low).collect()
    }

    fn line_set(&self, places: &[f64], matcher: &Matcher) -> LineSet {
        let heading = self.direction.left();
        let extent = matcher.part.shape.span(heading);
        let line = |place: &f64| {
            let foot = self.direction * (self.span.low + place);
            Segment::line(foot + heading * (extent.low - self.pitch), foot + heading * (extent.high + self.pitch))
        };
        let narrowest = places[0].min(self.span.size() - places[places.len() - 1]) - matcher.rules.trim;
        LineSet { lines: places.iter().map(line).collect(), has_sliver: narrowest < SLIVER * self.first }
    }
}

struct Trial<'a> {
    sets: [&'a LineSet; 2],
    plan: PartPlan,
    /// Less is better: the pieces, then the slivers, then the seams.
    rank: [usize; 3],
}

struct Grids<'a> {
    matcher: &'a Matcher<'a>,
    index: usize,
    lattice: Lattice,
    drawn: Vec<Segment>,
}

impl Grids<'_> {
    fn trial<'s>(&self, sets: [&'s LineSet; 2]) -> Option<Trial<'s>> {
        let mut lines: Vec<Segment> = sets.iter().flat_map(|set| set.lines.iter().copied()).collect();
        let mut plan = self.plan(&lines);
        // A drawn seam may do the work of a line.
        if !self.drawn.is_empty() && lines.len() <= MOST_PRUNED {
            for index in (0..lines.len()).rev() {
                let line = lines.remove(index);
                match self.plan(&lines) {
                    Some(pruned) => plan = Some(pruned),
                    None => lines.insert(index, line),
                }
            }
        }
        let plan = plan?;
        let slivers = sets.iter().filter(|set| set.has_sliver).count();
        let seams = plan.seam_length() / (LENGTH_STEP * self.matcher.rules.stock.width);
        Some(Trial { sets, rank: [plan.pieces.len(), slivers, seams.round() as usize], plan })
    }

    fn plan(&self, lines: &[Segment]) -> Option<PartPlan> {
        let Matcher { part, rules, .. } = *self.matcher;
        let given = solve::plan_from_cuts(part, self.index, rules, &[&self.drawn, lines].concat()).ok()?;
        self.matcher.matches(&given.plan, self.lattice).then_some(given.plan)
    }
}
