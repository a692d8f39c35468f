//! Plans as one would draw them with a ruler: rows right through the part, each parted by square cuts.
//!
//! Small moves never straighten a whole line of cuts through a lattice, nor carry a seam past a letter to the next gap.
//! Here all lines in one direction are chosen together.

use std::ops::Range;

use super::ruler::{Board, Row, Ruler};
use crate::geometry::{Point, Segment, Span};
use crate::solve::objective::Objective;

/// Arcs are flattened to this share of the stock's shorter side to measure how long a row is.
const FLATNESS: f64 = 1e-4;
/// Offsets within this share of the part are one.
const SAME_OFFSET: f64 = 1e-9;

/// Sets of cuts that seem to make `count` pieces. A row that falls apart makes more, so each has yet to be judged.
pub fn ruled(board: Board, count: usize) -> Vec<Vec<Segment>> {
    let axis = Point::at_angle(board.estimator.looks.axis);
    let is_permitted = |along: &Point| board.task.problem.cuts.contains(along.angle());
    let directions = [axis, axis.left()].into_iter().filter(is_permitted);
    directions.filter_map(|along| Rows::new(board, along)).flat_map(|rows| rows.plans(count)).collect()
}

/// How large a piece may be, along the rows and across them.
#[derive(Clone, Copy)]
struct Limits {
    length: f64,
    height: f64,
}

struct Rows<'a> {
    board: Board<'a>,
    ruler: Ruler,
    /// For each way in which the stock may lie, the longest first.
    limits: Vec<Limits>,
    /// From each place to the next, where the material lies along the rows.
    runs: Vec<Span>,
}

impl<'a> Rows<'a> {
    /// `None` if no permitted grain is square to the rows.
    fn new(board: Board<'a>, along: Point) -> Option<Self> {
        let task = board.task;
        let stock = task.problem.stock.grown(task.problem.slack.snap);
        let lengthwise = (along, Limits { length: stock.max_length(), height: stock.width });
        let crosswise = (along.left(), Limits { length: stock.width, height: stock.max_length() });
        let permitted =
            [lengthwise, crosswise].into_iter().filter(|(grain, _)| task.problem.grain.contains(grain.angle()));
        let mut limits: Vec<Limits> = permitted.map(|(_, limits)| limits).collect();
        limits.sort_by(|first, second| second.length.total_cmp(&first.length));

        let pitch = limits.first()?.height;
        let ruler = Ruler::new(board, along, task.shape.span(along), task.shape.span(along.left()), pitch);
        let corners = task.shape.outer.flattened(FLATNESS * stock.short_side());
        Some(Self { board, runs: runs_between(&ruler, &corners), ruler, limits })
    }

    /// What the cuts across a row will cost is not known while the rows are chosen. So they are chosen twice: as if
    /// those had no blemish, and as if they were like the lines between the rows. The plainest grid is tried as well.
    fn plans(&self, count: usize) -> Vec<Vec<Segment>> {
        let mean_area = self.ruler.area_of(&self.ruler.whole()) / count as f64;
        let best_rows = |rate: f64| self.ruler.best_rows(count, |row| self.row(&row, mean_area, rate));
        let mut choices: Vec<_> = [0.0, self.ruler.usual_rate()].into_iter().filter_map(best_rows).collect();
        let grid = |columns: usize| {
            let row = |row| self.row(&row, mean_area, 0.0).filter(|row| row.pieces <= columns);
            self.ruler.best_rows(count, |places| row(places).map(|row| Row { pieces: columns, ..row }))
        };
        let plainest = (2..count).filter(|columns| count.is_multiple_of(*columns)).find_map(grid);
        choices.dedup();
        if let Some(plainest) = plainest.filter(|plainest| !choices.contains(plainest)) {
            choices.push(plainest);
        }
        choices.iter().flat_map(|rows| self.parted(rows)).collect()
    }

    /// The `rows`, each with its own best cuts, and with cuts that run on through all rows that are alike.
    fn parted(&self, rows: &[(Range<usize>, usize)]) -> Vec<Vec<Segment>> {
        let lines: Vec<Segment> =
            rows[1..].iter().map(|(row, _)| self.ruler.line_at(self.ruler.span_of(row).low)).collect();

        let mut plans = Vec::new();
        let alike: Vec<_> = rows.chunk_by(|(_, first), (_, second)| first == second).collect();
        let alone: Vec<_> = rows.chunks(1).collect();
        let has_alike = alike.iter().any(|block| block.len() > 1 && block[0].1 > 1);
        for blocks in [alone].into_iter().chain(has_alike.then_some(alike)) {
            let cuts: Option<Vec<Vec<Segment>>> = blocks.into_iter().map(|block| self.cross_cuts(block)).collect();
            plans.extend(cuts.map(|cuts| [lines.clone(), cuts.concat()].concat()));
        }
        plans
    }

    /// The fewest even pieces in a row, between cuts that cost at least `rate` for a millimetre. `None` if it is too high.
    fn row(&self, row: &Range<usize>, mean_area: f64, rate: f64) -> Option<Row> {
        let problem = self.board.task.problem;
        let room = problem.seam_room.towards(self.ruler.along) + problem.seam_room.towards(-self.ruler.along);
        let length = self.run_of(row).size();
        let pieces = ((length - room) / (self.longest_piece(row)? - room)).ceil().max(1.0);

        let height = self.ruler.span_of(row).size();
        let area = self.ruler.area_of(row) / pieces;
        let objective = Objective::of(problem);
        let of_pieces = pieces * objective.block(area / mean_area, length / pieces, height);
        Some(Row {
            pieces: pieces as usize,
            cost: of_pieces + (pieces - 1.0) * objective.plain_cut(height).max(rate * height),
        })
    }

    /// The cuts that run through a `block` of neighbouring rows, which all have as many pieces.
    fn cross_cuts(&self, block: &[(Range<usize>, usize)]) -> Option<Vec<Segment>> {
        let (first, pieces) = block.first()?;
        if *pieces == 1 {
            return Some(Vec::new());
        }
        let all = first.start..block.last()?.0.end;
        let pitch = block.iter().filter_map(|(row, _)| self.longest_piece(row)).reduce(f64::min)?;
        // These lines run to the rows' left, so their own left is back along the rows.
        let run = Some(self.run_of(&all)).filter(|run| run.size() > 0.0)?;
        let within = Span::new(-run.high, -run.low);
        let ruler = Ruler::new(self.board, self.ruler.along.left(), self.ruler.span_of(&all), within, pitch);

        let objective = Objective::of(self.board.task.problem);
        let mean_area = ruler.area_of(&ruler.whole()) / *pieces as f64;
        let height = self.ruler.span_of(&all).size() / block.len() as f64;
        let column = |column: Range<usize>| {
            let cost = objective.block(ruler.area_of(&column) / mean_area, ruler.span_of(&column).size(), height);
            (self.taken(&ruler, &column) <= pitch).then_some(Row { pieces: 1, cost: cost * block.len() as f64 })
        };
        let columns = ruler.best_rows(*pieces, column)?;
        Some(columns[1..].iter().map(|(column, _)| ruler.line_at(ruler.span_of(column).low)).collect())
    }

    fn longest_piece(&self, row: &Range<usize>) -> Option<f64> {
        let height = self.taken(&self.ruler, row);
        self.limits.iter().find(|limits| height <= limits.height).map(|limits| limits.length)
    }

    /// How much stock a row takes from line to line, with the room beyond its seams.
    fn taken(&self, ruler: &Ruler, row: &Range<usize>) -> f64 {
        let room = self.board.task.problem.seam_room;
        let below = if row.start > 0 { room.towards(-ruler.along.left()) } else { 0.0 };
        let above = if row.end < ruler.whole().end { room.towards(ruler.along.left()) } else { 0.0 };
        below + ruler.span_of(row).size() + above
    }

    fn run_of(&self, row: &Range<usize>) -> Span {
        self.runs[row.clone()].iter().copied().fold(Span::EMPTY, Span::union)
    }
}

/// From each of the ruler's places to the next, where the polygon with these `corners` lies along its lines.
fn runs_between(ruler: &Ruler, corners: &[Point]) -> Vec<Span> {
    let across = ruler.along.left();
    let mut runs = vec![Span::EMPTY; ruler.whole().end];
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let edge = Segment::line(from, to);
        let span = edge.span(across);
        let first = ruler.places.partition_point(|place| place.offset <= span.low).saturating_sub(1);
        for (number, run) in runs.iter_mut().enumerate().skip(first) {
            let slab = ruler.span_of(&(number..number + 1));
            let shared = Span::new(slab.low.max(span.low), slab.high.min(span.high));
            if shared.size() < 0.0 {
                break;
            }
            // An edge along the rows adds nothing to those that lead to it, and rounding could put it in either row.
            if shared.size() > SAME_OFFSET * ruler.span_of(&ruler.whole()).size() {
                let fractions =
                    [shared.low, shared.high].map(|offset| (offset - from.dot(across)) / edge.chord().dot(across));
                *run = run.union(edge.between(fractions[0], fractions[1]).span(ruler.along));
            }
        }
    }
    runs
}
