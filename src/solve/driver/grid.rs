//! What a blind grid needs, to set beside a plan.

use crate::geometry::{Point, Rounding, Segment, Span, UnionFind, is_convex, split_by_cuts};
use crate::solve::cells::Cells;
use crate::solve::problem::Task;

/// The grid starts at the left or at the bottom. This is not quite diagonal, so that a grain of 45 degrees has a side.
const AWAY_FROM_START: Point = Point::new(1.0, 1.001);

/// The pieces that a fixed grid from the bounding box's corner makes, at the best listed grain, or else along an axis.
/// `None` where the rules forbid such a grid, as keep-out zones and drawn seams do.
pub fn pieces(task: Task) -> Option<usize> {
    let problem = task.problem;
    if !problem.zones.is_empty() || !problem.must_cut.is_empty() {
        return None;
    }
    let along_axes = || [0.0, 90.0].map(|axis| problem.fit().nearest_grain(axis)).to_vec();
    let grains = problem.grain.listed().unwrap_or_else(along_axes);
    let may_cut_across = |grain: f64| problem.stock.is_roll() || problem.cuts.contains(grain + 90.0);
    let permitted = grains.into_iter().filter(|grain| problem.cuts.contains(*grain) && may_cut_across(*grain));
    permitted.filter_map(|grain| Grid::new(task, grain).pieces()).min()
}

struct Grid<'a> {
    task: Task<'a>,
    grain: f64,
    /// What a piece between two lines needs beyond them. The outer strips need only half of it.
    seam_room: f64,
}

impl<'a> Grid<'a> {
    fn new(task: Task<'a>, grain: f64) -> Self {
        let along = Point::at_angle(grain);
        let room = task.problem.seam_room;
        Self { task, grain, seam_room: room.towards(along) + room.towards(-along) }
    }

    fn pieces(&self) -> Option<usize> {
        let shape = self.task.shape;
        let stock = self.task.problem.stock;
        let along = Point::at_angle(self.grain);
        if let Some(length) = stock.length {
            let cuts = [self.lines(along.left(), stock.width), self.lines(along, length)].concat();
            return Some(split_by_cuts(shape, &cuts).len()).filter(|count| *count > 0);
        }
        // On a roll the pieces can be counted without tracing them, which matters on very large parts.
        if is_convex(shape, Rounding::Forgiven) {
            return Some(self.strip_count(shape.span(along.left()), stock.width));
        }
        Some(self.pieces_in_cells(&*self.task.cells(self.grain)?))
    }

    fn strip_count(&self, span: Span, limit: f64) -> usize {
        let pitch = limit - self.seam_room + self.task.problem.slack.fit;
        ((span.size() - self.seam_room) / pitch).ceil().max(1.0) as usize
    }

    /// The lines that leave no strip wider than `limit` along `axis`, each long enough to cross the whole shape.
    fn lines(&self, axis: Point, limit: f64) -> Vec<Segment> {
        let span = self.task.shape.span(axis);
        let along = axis.left();
        let length = self.task.shape.span(along);
        let line = |index: usize| {
            let foot = axis * (span.low + self.seam_room / 2.0 + (limit - self.seam_room) * index as f64);
            Segment::line(foot + along * (length.low - limit), foot + along * (length.high + limit))
        };
        (1..self.strip_count(span, limit)).map(line).collect()
    }

    /// Each cell falls into one fragment for each strip that it reaches. Fragments join where two cells share a portal.
    fn pieces_in_cells(&self, cells: &Cells) -> usize {
        let strips = self.strips_at_sides(cells);
        // Only a cell's outermost fragments can join another cell's, so only they are numbered.
        let left_fragment = |cell: usize| 2 * cell;
        let right_fragment = |cell: usize| 2 * cell + 1;
        let mut joined = UnionFind::new(2 * cells.list.len());
        let mut pieces = 0;
        for cell in 0..cells.list.len() {
            let [first, last] = strips(cell);
            pieces += first.abs_diff(last) + 1;
            if first == last {
                joined.join(left_fragment(cell), right_fragment(cell));
            }
        }
        for portal in &cells.portals {
            let [left, right] = portal.cells.map(|cell| cell as usize);
            let is_uncut = strips(left)[1] == strips(right)[0];
            if is_uncut && joined.join(right_fragment(left), left_fragment(right)) {
                pieces -= 1;
            }
        }
        pieces
    }

    /// A function from a cell's number to the strips in which its left and its right side lie.
    fn strips_at_sides(&self, cells: &Cells) -> impl Fn(usize) -> [usize; 2] {
        let slack = self.task.problem.slack.fit;
        let pitch = self.task.problem.stock.width - self.seam_room;
        let outer_extra = self.seam_room / 2.0;
        let whole = cells.list.iter().fold(Span::EMPTY, |whole, cell| whole.union(cell.x));
        let sense = cells.chains.frame.across.dot(AWAY_FROM_START).signum();
        let start = if sense > 0.0 { whole.low } else { whole.high };
        let last_strip = ((whole.size() - 2.0 * outer_extra - slack) / pitch).floor().max(0.0);
        let strip_at = move |x: f64| {
            let distance = (x - start) * sense - outer_extra;
            (distance / pitch).floor().clamp(0.0, last_strip) as usize
        };
        move |cell| {
            // A side that lies on a line belongs to the strip that the cell is in.
            let x = cells.list[cell].x;
            [strip_at((x.low + slack).min(x.middle())), strip_at((x.high - slack).max(x.middle()))]
        }
    }
}
