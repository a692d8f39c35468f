//! The best courses: lines right through the shape, with cross cuts of their own in each course, like bricks.
//!
//! The patterns make courses of one width, from one end. Here the first line may lie anywhere, and where a sheet may be
//! turned, each course takes its width or its length. The lines are a shortest path over the places that such courses
//! can reach, on which a course costs its pieces.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::pattern::CutSet;
use crate::geometry::{Divider, Point, Segment, Span};
use crate::solve::constraints::Partition;
use crate::solve::methods::strips::{PassOptions, Strips};
use crate::solve::objective::Candidate;
use crate::solve::problem::Task;
use crate::solve::refine::mend;
use crate::work::Meter;

/// The most places that the first line is tried at, in each direction.
const MOST_STARTS: usize = 6;
/// What a course costs to count, in segments, besides those of the shape.
const COURSE_WORK: usize = 60;
/// So many sets of lines, with the fewest pieces, are held against the rules.
const FINALISTS: usize = 3;

/// One way to lay the stock in a course.
#[derive(Clone, Copy)]
struct Brick {
    /// From line to line, with room for the seams on both.
    width: f64,
    /// The most that a piece spans along the course.
    length: f64,
}

/// Courses in one direction.
struct Layer<'a> {
    task: Task<'a>,
    divider: &'a Divider<'a>,
    direction: f64,
    bricks: Vec<Brick>,
}

/// A course by its first line, which is measured to the left of the direction.
#[derive(Clone, Copy)]
struct Course {
    start: f64,
    brick: Brick,
}

/// The courses up to some line.
#[derive(Clone, Default)]
struct Route {
    courses: Vec<Course>,
    pieces: usize,
}

/// A sound plan in courses with fewer than `to_beat` pieces, if `work` segments suffice to find one.
pub fn courses(task: Task, to_beat: usize, work: usize) -> Option<Partition> {
    let problem = task.problem;
    let axis = problem.cuts.intersection(&problem.grain)?.square_axis().filter(|_| !problem.stock.is_roll())?;
    if !problem.cuts.contains(axis + 90.0) {
        return None;
    }
    let divider = task.divider();
    let layers = [axis, axis + 90.0].map(|direction| Layer::new(task, &divider, direction));
    let routes =
        layers.par_iter().flat_map_iter(|layer| layer.routes(work / 2).into_iter().map(move |route| (layer, route)));
    let mut routes: Vec<(&Layer, Route)> = routes.filter(|(_, route)| route.pieces < to_beat).collect();
    routes.sort_by_key(|(_, route)| route.pieces);
    let plan = routes
        .iter()
        .take(FINALISTS)
        .find_map(|(layer, route)| layer.plan(route).filter(|plan| plan.count() < to_beat))?;
    log::info!("{}: courses: {} pieces", problem.trace, plan.count());
    Some(plan)
}

impl<'a> Layer<'a> {
    fn new(task: Task<'a>, divider: &'a Divider<'a>, direction: f64) -> Self {
        let problem = task.problem;
        let room: f64 = task.reserve(Point::at_angle(direction).left()).sides.iter().sum();
        let [width, length] = [problem.stock.width, problem.stock.max_length()];
        let lengthwise = problem.grain.contains(direction).then_some(Brick { width: width - room, length });
        let crosswise =
            problem.grain.contains(direction + 90.0).then_some(Brick { width: length - room, length: width });
        Self { task, divider, direction, bricks: lengthwise.into_iter().chain(crosswise).collect() }
    }

    /// What the courses must span. The first and the last have no seam at their outer side, and so reach further.
    fn span(&self) -> Span {
        let across = Point::at_angle(self.direction).left();
        let [low, high] = self.task.reserve(across).sides;
        let span = self.task.shape.span(across);
        if self.task.seams.is_empty() { Span::new(span.low + low, span.high - high) } else { span }
    }

    /// The best route from each start that the work allows.
    fn routes(&self, work: usize) -> Vec<Route> {
        let work = Meter::new(work as u64).with_stop(&self.task.problem.search.stop);
        let narrowest = self.bricks.iter().map(|brick| brick.width).fold(f64::INFINITY, f64::min);
        let start = |step: usize| self.span().low - narrowest * step as f64 / MOST_STARTS as f64;
        (0..MOST_STARTS).map(start).filter_map(|start| self.route_from(start, &work)).collect()
    }

    fn route_from(&self, start: f64, work: &Meter) -> Option<Route> {
        let epsilon = self.task.problem.slack.snap;
        let end = self.span().high - epsilon;
        // Courses in another order reach the same line, which its distance in epsilons tells.
        let mut open = BTreeMap::from([(0, (start, Route::default()))]);
        let mut finished: Vec<Route> = Vec::new();
        while let Some((_, (line, route))) = open.pop_first() {
            for &brick in &self.bricks {
                if work.should_stop() {
                    return None;
                }
                work.spend(self.task.size() + COURSE_WORK);
                let course = Course { start: line, brick };
                let quick = PassOptions { slit_work: 0, spreads: false, lower_bound: 1 };
                let Some(CutSet { pieces, .. }) = self.cuts(course, quick) else { continue };
                let longer = Route { courses: [&route.courses[..], &[course]].concat(), pieces: route.pieces + pieces };
                let next = line + brick.width;
                let key = ((next - start) / epsilon).round() as u64;
                if next >= end {
                    finished.push(longer);
                } else if open.get(&key).is_none_or(|(_, known)| longer.pieces < known.pieces) {
                    open.insert(key, (next, longer));
                }
            }
        }
        finished.into_iter().min_by_key(|route| route.pieces)
    }

    /// The cuts along a course's far line and across the course.
    fn cuts(&self, Course { start, brick }: Course, options: PassOptions) -> Option<CutSet> {
        let task = self.task;
        let along = Point::at_angle(self.direction);
        let epsilon = task.problem.slack.snap;
        let span = self.span();
        let ends = task.shape.span(along);
        let line = |place: f64| {
            let [from, to] =
                [ends.low - brick.width, ends.high + brick.width].map(|end| along * end + along.left() * place);
            (span.low + epsilon < place && place < span.high - epsilon).then(|| Segment::line(from, to))
        };
        let [near, far] = [start, start + brick.width].map(line);
        let lines: Vec<Segment> = near.into_iter().chain(far).collect();
        let division = task.divide(self.divider, &lines)?;

        let mut all = CutSet { cuts: Vec::from_iter(far), pieces: 0 };
        for (shape, seams) in division.pieces.iter().zip(&task.seams_of(&division)) {
            let middle = shape.span(along.left()).middle();
            if (near.is_some() && middle < start) || (far.is_some() && middle > start + brick.width) {
                continue;
            }
            let stretch = task.for_piece(shape, seams);
            if stretch.grain(&[]).is_some() {
                all.pieces += 1;
                continue;
            }
            let chords = Strips::new(stretch, self.direction + 90.0)?.fewest(brick.length, options)?;
            all.cuts.extend(chords.segments());
            all.pieces += chords.pieces;
        }
        Some(all)
    }

    /// The route's pieces, with the cross cuts spread out, if they can be made to keep the rules.
    fn plan(&self, route: &Route) -> Option<Partition> {
        let options = PassOptions { slit_work: 0, spreads: true, lower_bound: 1 };
        let mut cuts = Vec::new();
        for &course in &route.courses {
            cuts.extend(self.cuts(course, options)?.cuts);
        }
        let (plan, _) = mend(self.task, self.divider, Candidate::from_cuts(self.task, self.divider, &cuts, &[])?);
        plan.is_sound().then_some(plan.partition)
    }
}
