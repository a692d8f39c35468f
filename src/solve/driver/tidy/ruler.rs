//! The places at which a straight line could run right through a part, or through one row of it, and the best choice
//! among them.

use std::ops::Range;

use crate::geometry::{Contour, Divider, Point, Segment, Span};
use crate::solve::objective::Estimator;
use crate::solve::problem::{Task, stretches_inside};

/// Lines are tried at so many even steps. Halves, thirds, quarters, fifths and sixths are among them.
const STEPS: usize = 60;
/// They are also tried through at most so many corners, and so many gaps between marks or holes.
const MOST_CORNERS: usize = 60;
const MOST_GAPS: usize = 40;
/// The boundary has a corner where it turns by an angle with a larger sine.
const CORNER_SINE: f64 = 0.3;
/// The cheapest one in so many lines is well placed.
const WELL_PLACED: usize = 16;
/// Places within this share of the stock's shorter side are one.
const SAME_PLACE: f64 = 1e-4;

/// What lines are drawn on.
#[derive(Clone, Copy)]
pub struct Board<'a> {
    pub task: Task<'a>,
    pub divider: &'a Divider<'a>,
    pub estimator: Estimator<'a>,
}

/// Parallel lines of one length.
pub struct Ruler {
    /// The lines' direction, of length 1.
    pub along: Point,
    /// From where to where they run in that direction.
    run: Span,
    /// In order. The first and the last lie at the material's ends, and cut nothing.
    pub places: Vec<Place>,
}

pub struct Place {
    /// To the left of the origin.
    pub offset: f64,
    /// The estimate of all its cuts.
    cost: f64,
    /// The material's area up to here, by the trapezoid rule.
    area: f64,
}

/// What the material between two lines comes to.
#[derive(Clone, Copy)]
pub struct Row {
    pub pieces: usize,
    pub cost: f64,
}

/// The cheapest way to a place with some number of pieces.
#[derive(Clone, Copy)]
struct Way {
    cost: f64,
    previous: usize,
    pieces_in_row: usize,
}

impl Ruler {
    /// Lines that run `along` for the length of `run`, at offsets `within` a span that is to be parted at least every
    /// `pitch`.
    pub fn new(board: Board, along: Point, run: Span, within: Span, pitch: f64) -> Self {
        let mut ruler = Self { along, run, places: Vec::new() };
        let offsets = offsets(board.task, along, run, within, pitch);
        let mut area = 0.0;
        let mut length_before = None;
        for (number, &offset) in offsets.iter().enumerate() {
            if number == 0 {
                ruler.places.push(Place { offset, cost: 0.0, area });
                continue;
            }
            let is_last = number + 1 == offsets.len();
            let lines = if is_last { Vec::new() } else { vec![ruler.line_at(offset)] };
            let cuts = stretches_inside(&board.divider.boundary, &lines, board.divider.epsilon);
            let length = if is_last { length_before.unwrap_or(0.0) } else { cuts.iter().map(Segment::length).sum() };
            area += (offset - offsets[number - 1]) * length.midpoint(length_before.unwrap_or(length));
            length_before = Some(length);
            ruler.places.push(Place { offset, cost: board.estimator.cuts(&cuts), area });
        }
        ruler
    }

    pub fn line_at(&self, offset: f64) -> Segment {
        let origin = self.along.left() * offset;
        Segment::line(origin + self.along * self.run.low, origin + self.along * self.run.high)
    }

    /// The offsets at the ends of `row`, which runs from one place to another.
    pub fn span_of(&self, row: &Range<usize>) -> Span {
        Span::new(self.places[row.start].offset, self.places[row.end].offset)
    }

    pub fn area_of(&self, row: &Range<usize>) -> f64 {
        self.places[row.end].area - self.places[row.start].area
    }

    /// What a well placed line costs for each millimetre. That is high in a lattice, where none is free of blemishes.
    pub fn usual_rate(&self) -> f64 {
        let mut costs: Vec<f64> = self.places.iter().map(|place| place.cost).filter(|cost| *cost > 0.0).collect();
        costs.sort_by(f64::total_cmp);
        let usual = costs.get(costs.len() / WELL_PLACED).filter(|cost| cost.is_finite());
        usual.map_or(0.0, |cost| cost / self.run.size())
    }

    /// From the first place to the last.
    pub fn whole(&self) -> Range<usize> {
        0..self.places.len() - 1
    }

    /// The cheapest rows that come to exactly `count` pieces, each with its own number of them. `row` tells what the
    /// material between two places comes to, or `None` if they are too far apart.
    ///
    /// This is a shortest path, by dynamic programming over the place and the pieces so far.
    pub fn best_rows(
        &self,
        count: usize,
        row: impl Fn(Range<usize>) -> Option<Row>,
    ) -> Option<Vec<(Range<usize>, usize)>> {
        let mut ways = vec![vec![None::<Way>; count + 1]; self.places.len()];
        ways[0][0] = Some(Way { cost: 0.0, previous: 0, pieces_in_row: 0 });
        for end in (1..self.places.len()).filter(|&end| self.places[end].cost.is_finite()) {
            for start in (0..end).rev() {
                let Some(Row { pieces, cost }) = row(start..end) else { break };
                for total in pieces..=count {
                    let Some(before) = ways[start][total - pieces] else { continue };
                    let cost = before.cost + cost + self.places[end].cost;
                    if ways[end][total].is_none_or(|known| cost < known.cost) {
                        ways[end][total] = Some(Way { cost, previous: start, pieces_in_row: pieces });
                    }
                }
            }
        }

        let mut rows = Vec::new();
        let mut end = self.whole().end;
        let mut total = count;
        while end > 0 {
            let way = ways[end][total]?;
            rows.push((way.previous..end, way.pieces_in_row));
            total -= way.pieces_in_row;
            end = way.previous;
        }
        rows.reverse();
        Some(rows)
    }
}

/// In order, from one end of `within` to the other.
fn offsets(task: Task, along: Point, run: Span, within: Span, pitch: f64) -> Vec<f64> {
    let across = along.left();
    let same = SAME_PLACE * task.problem.stock.short_side();
    let at_steps = |steps: usize| (1..steps).map(move |step| within.low + within.size() * step as f64 / steps as f64);
    let is_in_run = |segment: &Segment| segment.span(along).high > run.low && segment.span(along).low < run.high;

    // Of places that are one, the first is kept, so those that must be met exactly come first.
    let mut wanted = thinned(corners(task.shape.contours(), across, is_in_run), same, MOST_CORNERS);
    // On a tight job, only the fewest even rows fit.
    wanted.extend(at_steps((within.size() / pitch).ceil() as usize));
    wanted.extend(at_steps(STEPS));
    let marks = task.problem.marks.iter().flat_map(|marks| marks.near(task.shape.bounds()));
    let obstacles = marks.chain(task.shape.holes.iter().flat_map(Contour::segments)).filter(is_in_run);
    wanted.extend(thinned(gaps(obstacles.map(|segment| segment.span(across)), same), same, MOST_GAPS));

    let mut offsets = vec![within.low, within.high];
    for offset in wanted.into_iter().filter(|offset| (within.low..within.high).contains(offset)) {
        if offsets.iter().all(|known| (known - offset).abs() > same) {
            offsets.push(offset);
        }
    }
    offsets.sort_by(f64::total_cmp);
    offsets
}

/// The offsets of the inner corners, at the ends of edges that `counts`.
fn corners<'a>(rings: impl Iterator<Item = &'a Contour>, across: Point, counts: impl Fn(&Segment) -> bool) -> Vec<f64> {
    let mut offsets = Vec::new();
    for ring in rings {
        for (arriving, leaving) in ring.segments().zip(ring.segments().cycle().skip(1)) {
            if counts(&arriving) && arriving.tangent_at(1.0).cross(leaving.tangent_at(0.0)) < -CORNER_SINE {
                offsets.push(arriving.to.dot(across));
            }
        }
    }
    offsets
}

/// The middles of the stretches, wider than `least`, over which fewer of the `spans` lie than to either side.
fn gaps(spans: impl Iterator<Item = Span>, least: f64) -> Vec<f64> {
    let mut events: Vec<(f64, i32)> = spans.flat_map(|span| [(span.low, 1), (span.high, -1)]).collect();
    events.sort_by(|first, second| first.0.total_cmp(&second.0));
    // Where one segment of a path ends and the next starts, nothing changes.
    let net = |together: &[(f64, i32)]| (together[0].0, together.iter().map(|(_, change)| change).sum::<i32>());
    let bunches = events.chunk_by(|(first, _), (second, _)| second - first <= least);
    let changes: Vec<(f64, i32)> = bunches.map(net).filter(|(_, change)| *change != 0).collect();
    let gap = |&[(low, fall), (high, rise)]: &[(f64, i32); 2]| (fall < 0 && rise > 0).then(|| low.midpoint(high));
    changes.array_windows().filter_map(gap).collect()
}

/// At most `most` of `offsets`, spread over all of them, and none within `same` of another.
fn thinned(mut offsets: Vec<f64>, same: f64, most: usize) -> Vec<f64> {
    offsets.sort_by(f64::total_cmp);
    offsets.dedup_by(|next, kept| *next - *kept <= same);
    let step = offsets.len().div_ceil(most).max(1);
    offsets.into_iter().step_by(step).collect()
}
