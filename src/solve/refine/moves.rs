//! The ways in which one cut of a plan can slide or turn, with the cuts that meet it following.

use crate::geometry::{Divider, Point, Segment};
use crate::solve::problem::Problem;

/// How far cuts turn, in degrees, where their direction is free.
const TURNS: [f64; 2] = [15.0, 4.0];
/// A cut is tried in line with this many of its nearest parallel neighbours.
const NEAREST_STEPS: usize = 2;
/// An end within this many times the divider's epsilon of a cut lies on it.
const TOUCH_EPSILONS: f64 = 16.0;
/// Cuts whose angle has a smaller sine run side by side, and neither follows the other.
const PARALLEL: f64 = 1e-3;
/// A moved cut looks for the boundary up to its own length and this many times the stock's shorter side away.
const SEARCH_SIDES: f64 = 4.0;

/// An endless line.
#[derive(Clone, Copy)]
pub struct Line {
    pub origin: Point,
    /// Of length 1.
    pub along: Point,
}

impl Line {
    pub fn through(cut: Segment) -> Self {
        Self { origin: cut.point_at(0.5), along: cut.chord().unit() }
    }

    /// How far `point` lies to the left.
    pub fn offset_of(self, point: Point) -> f64 {
        self.along.cross(point - self.origin)
    }

    pub fn shifted(self, to_the_left: f64) -> Self {
        Self { origin: self.origin + self.along.left() * to_the_left, ..self }
    }

    pub fn point_at(self, distance: f64) -> Point {
        self.origin + self.along * distance
    }

    /// The same line, headed like `cut` and with its origin beside that cut's middle.
    pub fn beside(self, cut: Segment) -> Self {
        let along = self.along * self.along.dot(cut.chord()).signum();
        let origin = self.origin + along * (cut.point_at(0.5) - self.origin).dot(along);
        Self { origin, along }
    }
}

/// The cuts of one plan, of which some are to move.
pub struct Moves<'a> {
    pub problem: &'a Problem,
    pub divider: &'a Divider<'a>,
    pub cuts: Vec<Segment>,
}

impl Moves<'_> {
    /// The plan's cuts after each move of the cut at `index`. `slides` are shares of the stock, the longest first.
    pub fn of_cut(&self, index: usize, slides: &[f64]) -> Vec<Vec<Segment>> {
        let line = Line::through(self.cuts[index]);
        let shifts = self.shifts(line, slides);
        let mut outcomes = Vec::new();
        for shift in &shifts {
            outcomes.extend(self.laid_on(&[index], line.shifted(*shift)));
        }
        // Cuts that lie in one line also move together, when the first of them has its turn.
        let in_line = self.cuts_on(line);
        if in_line.len() > 1 && in_line[0] == index {
            for shift in &shifts {
                outcomes.extend(self.laid_on(&in_line, line.shifted(*shift)));
            }
        }
        let heading = line.along.angle();
        for angle in TURNS.into_iter().flat_map(|turn| [heading + turn, heading - turn]) {
            if self.problem.cuts.contains(angle) {
                outcomes.extend(self.laid_on(&[index], Line { along: Point::at_angle(angle), ..line }));
            }
        }
        outcomes
    }

    /// The distances by which to slide a cut on `line`: each of `slides` both ways, and onto its neighbours' lines.
    pub fn shifts(&self, line: Line, slides: &[f64]) -> Vec<f64> {
        let side = self.problem.stock.short_side();
        let mut shifts: Vec<f64> = slides.iter().flat_map(|share| [share * side, -share * side]).collect();
        // Lining up with a neighbour removes a step.
        let mut steps: Vec<f64> = self.cuts.iter().filter_map(|cut| self.parallel_offset(cut, line)).collect();
        steps.retain(|step| step.abs() > self.problem.slack.fit && step.abs() < slides[0] * side);
        steps.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        shifts.extend(steps.into_iter().take(NEAREST_STEPS));
        shifts
    }

    /// The numbers of the cuts that lie on `line`.
    pub fn cuts_on(&self, line: Line) -> Vec<usize> {
        let is_on_line = |number: &usize| {
            let offset = self.parallel_offset(&self.cuts[*number], line);
            offset.is_some_and(|offset| offset.abs() <= self.problem.slack.fit)
        };
        (0..self.cuts.len()).filter(is_on_line).collect()
    }

    /// How far `cut` lies to the left of `line`, if they are parallel.
    fn parallel_offset(&self, cut: &Segment, line: Line) -> Option<f64> {
        let offset = line.offset_of(cut.from);
        let lean = (offset - line.offset_of(cut.to)).abs();
        (lean <= self.problem.slack.fit).then_some(offset)
    }

    /// All cuts, after those in `group` have moved onto `line`. `None` where one of them then finds no end.
    pub fn laid_on(&self, group: &[usize], line: Line) -> Option<Vec<Segment>> {
        let mut cuts = self.cuts.clone();
        for &index in group {
            let old = cuts[index];
            let line = line.beside(old);
            let [back, ahead] = self.stretch_neighbours(&mut cuts, index, line)?;
            let from = self.new_end(old.from, back, line, -self.search_length(old))?;
            let to = self.new_end(old.to, ahead, line, self.search_length(old))?;
            cuts[index] = Segment::line(from, to);
        }
        Some(cuts)
    }

    /// Lengthens each cut that meets the one at `index` until it meets `line`. What then overshoots parts nothing, and
    /// is dropped when the pieces are traced.
    ///
    /// For each end of the moving cut that rests on other cuts, returns where along `line` the furthest of them lies.
    pub fn stretch_neighbours(&self, cuts: &mut [Segment], index: usize, line: Line) -> Option<[Option<f64>; 2]> {
        let moving = cuts[index];
        let touch = self.touch();
        let mut supports = [None::<f64>; 2];
        for (number, other) in cuts.iter_mut().enumerate() {
            let bears_end = [moving.from, moving.to].map(|end| other.distance(end) <= touch);
            let ends_on_it = moving.distance(other.from) <= touch || moving.distance(other.to) <= touch;
            if number == index || !(ends_on_it || bears_end.contains(&true)) {
                continue;
            }
            if moving.chord().unit().cross(other.chord().unit()).abs() < PARALLEL {
                continue;
            }
            let distance = other.line_approaches(line.origin, line.along).next()?;
            let fraction = other.fraction_of(line.point_at(distance));
            *other = other.between(fraction.min(0.0), fraction.max(1.0));
            for (support, bears) in supports.iter_mut().zip(bears_end) {
                if bears && support.is_none_or(|known| distance.abs() > known.abs()) {
                    *support = Some(distance);
                }
            }
        }
        Some(supports)
    }

    /// Where an end that was at `old` lies now: on the cut that supports it, or else on the boundary, which is looked
    /// for up to `search_distance` along `line`.
    fn new_end(&self, old: Point, support: Option<f64>, line: Line, search_distance: f64) -> Option<Point> {
        let boundary = &self.divider.boundary;
        if let Some(distance) = support
            && !boundary.is_within(old, self.touch())
        {
            return Some(line.point_at(distance));
        }
        let ray = Segment::line(line.origin, line.point_at(search_distance));
        let edges = boundary.along(ray, self.touch());
        let hits = edges.flat_map(|(_, edge)| edge.intersections(&ray, self.divider.epsilon));
        hits.min_by(|a, b| a.distance(line.origin).total_cmp(&b.distance(line.origin)))
    }

    fn search_length(&self, cut: Segment) -> f64 {
        cut.length() + SEARCH_SIDES * self.problem.stock.short_side()
    }

    fn touch(&self) -> f64 {
        TOUCH_EPSILONS * self.divider.epsilon
    }
}
