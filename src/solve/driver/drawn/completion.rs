//! The further cuts without which drawn seams cannot be seams.
//!
//! A seam from the outline to a hole has the same material on both sides until the hole is tied to the outline a second
//! time. Under the guillotine rule, a seam that bends must run on from its corner.

use crate::geometry::{Contour, Divider, Point, Seam, Segment, SegmentIndex, Shape};
use crate::solve::problem::{Task, cuts_in_order, stretches_inside, uncovered_place};

/// Where cuts have a range of directions, ties are tried this many degrees apart. Halves, thirds, quarters and sixths
/// of a ring are among them.
const TIE_STEP: f64 = 15.0;
/// Where they have a few, ties are also tried at these shares of the hole's extent across them.
const TIE_PLACES: [f64; 5] = [0.5, 0.0, 1.0, 0.25, 0.75];
/// Each way costs a quick solve of the faces.
const MOST_WAYS: usize = 26;
/// Needless ties are looked for among at most so many, since each look divides the part again.
const MOST_PRUNED: usize = 16;

/// Completes the drawn seams of a task, whose divider this holds.
#[derive(Clone, Copy)]
pub struct Completer<'a> {
    pub task: Task<'a>,
    pub divider: &'a Divider<'a>,
}

/// A hole at which a drawn seam ends without parting anything.
struct Slit<'a> {
    face: &'a Shape,
    hole: &'a Contour,
    /// The seam, headed into the hole.
    seam: Segment,
}

impl Completer<'_> {
    /// Ways to complete the drawn seams, each with those seams first; none if they need nothing, or nothing helps.
    /// `faces` are what the drawn seams alone make.
    pub fn ways(&self, faces: &[Shape]) -> Vec<Vec<Segment>> {
        let drawn = &self.task.problem.drawn;
        let slits: Vec<Slit> = faces.iter().flat_map(|face| self.slits(face)).collect();
        let Some(first) = slits.first() else {
            return Vec::from_iter(self.edge_to_edge(drawn.clone()).filter(|cuts| cuts.len() > drawn.len()));
        };
        let straight_on = slits.iter().filter_map(|slit| self.tie(slit, slit.seam.to, slit.seam.chord().unit()));
        let mut all_ties: Vec<Vec<Segment>> = vec![straight_on.collect()];
        let places = if self.task.problem.cuts.listed().is_some() { &TIE_PLACES[..] } else { &TIE_PLACES[..1] };
        for &place in places {
            for heading in self.headings(first.seam.chord().angle()) {
                let across = heading.left();
                let tie = |slit: &Slit| {
                    let span = slit.hole.span(across);
                    let origin = across * (span.low + place * span.size()) + heading * slit.hole.span(heading).low;
                    self.tie(slit, origin, heading)
                };
                all_ties.push(slits.iter().filter_map(tie).collect());
            }
        }
        all_ties.into_iter().filter_map(|ties| self.edge_to_edge(self.pruned(ties)?)).take(MOST_WAYS).collect()
    }

    /// The permitted headings. Those from a range are counted from `start`, so that they part a ring evenly.
    fn headings(&self, start: f64) -> Vec<Point> {
        let cuts = &self.task.problem.cuts;
        let angles = match cuts.is_any() {
            true => cuts.sampled(TIE_STEP).into_iter().map(|angle| start + angle).collect(),
            false => cuts.sampled(TIE_STEP),
        };
        angles.into_iter().flat_map(|angle| [Point::at_angle(angle), -Point::at_angle(angle)]).collect()
    }

    fn slits<'a>(&self, face: &'a Shape) -> Vec<Slit<'a>> {
        if face.holes.is_empty() {
            return Vec::new();
        }
        let slack = self.task.problem.slack;
        let through = stretches_inside(&SegmentIndex::new(face.segments()), &self.task.problem.drawn, slack.node);
        let slit_at = |hole: &'a Contour| {
            let ends_on_hole = |seam: &Segment| hole.segments().any(|edge| edge.distance(seam.to) <= slack.fit);
            let seam = through.iter().flat_map(|seam| [*seam, seam.reversed()]).find(ends_on_hole)?;
            Some(Slit { face, hole, seam })
        };
        face.holes.iter().filter_map(slit_at).collect()
    }

    /// The cut on the ray from `origin`, from where that leaves the hole for good to the face's outline.
    fn tie(&self, slit: &Slit, origin: Point, heading: Point) -> Option<Segment> {
        let epsilon = self.divider.epsilon;
        let ray = Segment::line(origin, origin + heading * (2.0 * slit.face.bounds().size().length()));
        let stops_on = |ring: &Contour| -> Vec<f64> {
            let points = ring.segments().flat_map(|edge| edge.intersections(&ray, epsilon));
            points.map(|point| ray.fraction_of(point)).collect()
        };
        let start = stops_on(slit.hole).into_iter().reduce(f64::max)?;
        let end = stops_on(&slit.face.outer).into_iter().filter(|stop| *stop > start).reduce(f64::min)?;
        let tie = ray.between(start, end);
        self.task.problem.permits(&tie).then_some(tie)
    }

    /// The drawn seams with those of `ties` that they need; `None` if even all are too few.
    fn pruned(&self, mut ties: Vec<Segment>) -> Option<Vec<Segment>> {
        let with_drawn = |ties: &[Segment]| [&self.task.problem.drawn, ties].concat();
        if !self.are_all_seams(&with_drawn(&ties)) {
            return None;
        }
        for index in (0..ties.len().min(MOST_PRUNED)).rev() {
            let tie = ties.remove(index);
            if ties.is_empty() || !self.are_all_seams(&with_drawn(&ties)) {
                ties.insert(index, tie);
            }
        }
        Some(with_drawn(&ties))
    }

    /// Whether these cuts leave each drawn seam with different pieces on its sides.
    fn are_all_seams(&self, cuts: &[Segment]) -> bool {
        let Some(division) = self.divider.divide(cuts) else { return false };
        let seams = SegmentIndex::new(division.seams.iter().map(Seam::segment));
        let problem = self.task.problem;
        problem.must_cut.iter().all(|line| uncovered_place(line, &seams, problem.slack.fit).is_none())
    }

    /// Under the guillotine rule, the cuts with enough of them run on for all to go from edge to edge. `None` where
    /// that would take a forbidden direction.
    fn edge_to_edge(&self, mut cuts: Vec<Segment>) -> Option<Vec<Segment>> {
        let problem = self.task.problem;
        if !problem.guillotine {
            return Some(cuts);
        }
        // Each round frees at least one of the cuts, or of the stretches that others have parted them into.
        for _ in 0..=2 * cuts.len() {
            let order = cuts_in_order(&self.divider.divide(&cuts)?.seams, problem.slack.snap);
            let all: Vec<Segment> = order.cuts.iter().map(|cut| cut.segment()).collect();
            let (made, stuck) = all.split_at(order.guillotine_cuts);
            if stuck.is_empty() {
                return Some(cuts);
            }
            let runs = stuck.iter().filter(|cut| problem.cuts.contains(cut.chord().angle()));
            let lengthened = runs.map(|cut| (self.run_on(*cut, made), cut.length()));
            let added = |(longer, length): &(Segment, f64)| longer.length() - length;
            let (longer, _) = lengthened.min_by(|first, second| added(first).total_cmp(&added(second)))?;
            cuts.push(longer);
        }
        None
    }

    /// The cut with both its ends on the boundary or on one of the cuts that are `made`.
    fn run_on(&self, cut: Segment, made: &[Segment]) -> Segment {
        let epsilon = self.divider.epsilon;
        let across_the_part = self.task.shape.bounds().size().length();
        let end_of = |cut: Segment| {
            let ray = Segment::line(cut.to, cut.to + cut.chord().unit() * across_the_part);
            let edges = self.divider.boundary.along(ray, epsilon).map(|(_, edge)| edge).chain(made);
            let stops = edges.flat_map(|edge| edge.intersections(&ray, epsilon));
            stops.min_by(|first, second| first.distance(cut.to).total_cmp(&second.distance(cut.to))).unwrap_or(cut.to)
        };
        Segment::line(end_of(cut.reversed()), end_of(cut))
    }
}
