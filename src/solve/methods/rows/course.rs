//! One connected stretch of a row, and the pieces that joints make of it.

use super::ladder::Stretch;
use super::offcuts::Blank;
use super::places::Places;
use crate::geometry::{Directions, Hull, Point, Segment, Shape, Span, UnionFind};
use crate::solve::cells::{Cells, Site};
use crate::solve::problem::Task;

/// Arcs are flattened within this share of the stock's shorter side to measure a piece.
const FLATTENING: f64 = 1e-4;
/// The shortest end piece that is wide enough is found to so many halvings of a whole piece.
const HALVINGS: usize = 16;

/// The direction of the rows, and the limits of a piece in it.
#[derive(Clone, Copy, Debug)]
pub struct Bond {
    /// In degrees.
    pub direction: f64,
    pub grain: f64,
    /// The most that a piece may take. On a roll, the length is one that no piece exceeds.
    pub sheet: Blank,
    /// No piece should be narrower.
    pub least_width: f64,
    /// No two cuts in one direction are nearer. This is never 0.
    pub least_step: f64,
}

impl Bond {
    pub fn along(&self) -> Point {
        Point::at_angle(self.direction)
    }

    pub fn across(&self) -> Point {
        self.along().left()
    }
}

/// The material of a course between two joints.
#[derive(Clone, Copy, Debug)]
pub struct Bay {
    /// More than one where the course forks.
    pub pieces: usize,
    /// That of its narrowest piece.
    pub width: f64,
    /// With the room for allowance and tongues.
    pub blank: Blank,
}

/// Places along a course are measured from the drawing's origin.
pub struct Course<'a> {
    pub stretch: Stretch,
    /// Where joints may lie, whatever the neighbours do. `None` for a course that needs no joint.
    pub places: Option<Places>,
    pub heights: Span,
    /// What its pieces need beyond the seams between the rows.
    side_room: f64,
    cells: Cells<'a>,
    /// From the cells' `x` to a place.
    shift: f64,
    flattening: f64,
}

impl<'a> Course<'a> {
    /// `None` where the sweep fails, which the task records.
    pub fn new(task: Task<'a>, shape: &'a Shape, bond: Bond, side_room: f64) -> Option<Self> {
        let problem = task.problem;
        let span = shape.span(bond.along());
        let stretch = Stretch::new(span, bond.least_step, bond.sheet.length, task.reserve(bond.along()));
        let task = task.for_piece(shape, &[]);
        let cells = task.cells(bond.direction + 90.0)?.into_owned();
        let frame = cells.chains.frame;
        let is_whole = stretch.taken(span) <= bond.sheet.length + 2.0 * problem.slack.snap;
        let mut course = Self {
            stretch,
            places: (!is_whole).then(|| Places::for_cuts(task, &cells, span)),
            heights: shape.span(bond.across()),
            side_room,
            shift: frame.origin.dot(frame.across),
            flattening: FLATTENING * problem.stock.short_side(),
            cells,
        };
        if !is_whole {
            course.keep_ends_wide(bond.least_width - problem.slack.snap);
        }
        Some(course)
    }

    /// At a slanted or curved wall, an end piece must be longer than `least` to be that wide.
    fn keep_ends_wide(&mut self, least: f64) {
        let Stretch { span, first, last, .. } = self.stretch;
        let head = |place| self.bay(Span::new(span.low, place)).width >= least;
        let tail = |place| self.bay(Span::new(place, span.high)).width >= least;
        let earliest = first_passing(first.low, first.high, head);
        let latest = first_passing(last.high, last.low, tail);
        self.stretch.first.low = earliest;
        self.stretch.last.high = latest;
    }

    /// What lies over `range`.
    pub fn bay(&self, range: Span) -> Bay {
        let x = Span::new(range.low - self.shift, range.high - self.shift);
        let length = self.stretch.taken(range);
        if self.is_rectangle(x) {
            let height = self.heights.size();
            return Bay {
                pieces: 1,
                width: height.min(x.size()),
                blank: Blank { length, height: height + self.side_room },
            };
        }
        let hulls = self.hulls(x);
        let across = self.cells.chains.frame.along;
        let corners = hulls.iter().flat_map(|hull| &hull.corners);
        let heights = corners.fold(Span::EMPTY, |span, corner| span.with(corner.dot(across)));
        let any = Directions::any();
        let widths = hulls.iter().map(|hull| if hull.corners.len() < 3 { 0.0 } else { hull.narrowest(&any).1 });
        let blank = Blank { length, height: heights.size().max(0.0) + self.side_room };
        Bay { pieces: hulls.len(), width: widths.fold(f64::INFINITY, f64::min), blank }
    }

    /// Whether one cell spans `x`, and has the course's whole height at both ends. Most pieces of a floor are such.
    fn is_rectangle(&self, x: Span) -> bool {
        let chains = &self.cells.chains;
        let mut meeting = self.cells_over(x).map(|number| &self.cells.list[number]);
        let (Some(cell), None) = (meeting.next(), meeting.next()) else { return false };
        [x.low, x.high].into_iter().all(|end| {
            let end = end.clamp(cell.x.low, cell.x.high);
            chains.y_at(cell.ceiling, end) - chains.y_at(cell.floor, end) >= self.heights.size() - chains.epsilon
        })
    }

    fn cells_over(&self, x: Span) -> impl Iterator<Item = usize> {
        let epsilon = self.cells.chains.epsilon;
        let list = &self.cells.list;
        (0..list.len()).filter(move |&cell| list[cell].x.low < x.high - epsilon && list[cell].x.high > x.low + epsilon)
    }

    /// The hull of each connected piece over `x`.
    fn hulls(&self, x: Span) -> Vec<Hull> {
        let cells = &self.cells;
        let epsilon = cells.chains.epsilon;
        let mut joined = UnionFind::new(cells.list.len());
        for (number, portal) in (0..).zip(&cells.portals) {
            if (x.low + epsilon..x.high - epsilon).contains(&cells.portal_x(number)) {
                joined.join(portal.cells[0] as usize, portal.cells[1] as usize);
            }
        }
        let mut points = vec![Vec::new(); cells.list.len()];
        for number in self.cells_over(x) {
            let own = cells.list[number].x;
            let piece = &mut points[joined.leader(number)];
            for curve in cells.curves(number as u32, Span::new(own.low.max(x.low), own.high.min(x.high))) {
                piece.extend(curve.flattened(self.flattening));
                piece.push(curve.to);
            }
        }
        points.into_iter().filter(|points| !points.is_empty()).map(Hull::around).collect()
    }

    /// Whether a joint at `place` comes within `distance` of a corner without running through it.
    pub fn grazes_corner(&self, place: f64, distance: f64) -> bool {
        let near = self.cells.chains.epsilon..distance;
        let mut portals = 0..self.cells.portals.len() as u32;
        portals.any(|portal| near.contains(&(self.cells.portal_x(portal) + self.shift - place).abs()))
    }

    /// The cuts of a joint at `place`: one, or more where it meets a hole or a fork.
    pub fn chords(&self, place: f64) -> impl Iterator<Item = Segment> {
        let cells = &self.cells;
        let x = place - self.shift;
        let within = self.cells_over(Span::new(x, x)).map(move |cell| cells.chord(Site::Cell(cell as u32), x));
        let is_at_joint = move |portal: &u32| (cells.portal_x(*portal) - x).abs() <= cells.chains.epsilon;
        let portals = (0..cells.portals.len() as u32).filter(is_at_joint);
        within.chain(portals.map(|portal| cells.chord(Site::Portal(portal), cells.portal_x(portal))))
    }
}

/// By bisection, the first place from `start` towards `end` that passes. It is `start` if neither of the two does.
fn first_passing(start: f64, end: f64, passes: impl Fn(f64) -> bool) -> f64 {
    if passes(start) || !passes(end) {
        return start;
    }
    let mut failing = start;
    let mut passing = end;
    for _ in 0..HALVINGS {
        let middle = failing.midpoint(passing);
        if passes(middle) {
            passing = middle;
        } else {
            failing = middle;
        }
    }
    passing
}
