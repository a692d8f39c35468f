//! The solver's tools for seams that a person places. Nothing here refuses a plan for breaking a rule.

use rayon::prelude::*;

use super::problem::{Fit, Problem, SeamRoom, Task, Trace, cuts_in_order, is_inside, stretches_inside};
use super::refine::{Line, Moves};
use crate::geometry::{Contour, Divider, Division, Point, Seam, Segment, SegmentIndex, Shape};
use crate::model::{Cut, PartPlan, Rules, Search};

/// The least excess of a piece that does not fit is found by halving its size so many times. More would choose better
/// between grains that are nearly as bad, and slow a drag down.
const HALVINGS: usize = 14;

/// One part, made ready to be divided by any cuts.
pub struct Workbench<'a> {
    problem: Problem,
    divider: Divider<'a>,
}

impl<'a> Workbench<'a> {
    /// `rules` are in the drawing's frame.
    pub fn new(plan: &'a PartPlan, rules: &Rules) -> Self {
        let problem = Problem::new(&plan.part, rules, plan.min_neck, &Search::default(), &Trace::default());
        let divider = Divider::new(&plan.part.shape).with_epsilon_at_most(problem.slack.node);
        Self { problem, divider }
    }

    /// Points nearer than this are one.
    pub fn epsilon(&self) -> f64 {
        self.problem.slack.seam_gap.max(self.divider.epsilon)
    }

    pub fn divide(&self, cuts: &[Segment]) -> Option<Division> {
        self.divider.divide(cuts)
    }

    /// The seams joined into straight cuts, in an order that works under the guillotine rule if there is one.
    pub fn cuts(&self, seams: &[Seam]) -> Vec<Cut> {
        cuts_in_order(seams, self.problem.slack.snap).cuts
    }

    /// The stretches of `line` that run through material.
    pub fn in_material(&self, line: Segment) -> Vec<Segment> {
        stretches_inside(&self.divider.boundary, &[line], self.epsilon())
    }

    /// A grain for each piece: its hint if it fits there, else one at which it fits, else the one of the least excess.
    pub fn grains(&self, division: &Division, hints: &[Option<f64>]) -> Vec<f64> {
        let seams = Task::new(self.divider.shape, &self.problem).seams_of(division);
        let border = self.problem.border.as_deref();
        let trim = border.map(|border| (border, SegmentIndex::new(division.seams.iter().map(Seam::segment))));
        let grain_of = |((piece, seams), hint): ((&Shape, Vec<Segment>), &Option<f64>)| {
            let bordered = trim.as_ref().map(|(border, all_seams)| border.added_to(piece, all_seams));
            self.best_grain(piece, |fit| match &bordered {
                Some(bordered) => fit.grain_with_trim(bordered, &seams, hint.as_slice()),
                None => fit.grain_for(&[&piece.outer], &seams, hint.as_slice()),
            })
        };
        division.pieces.par_iter().zip(seams).zip(hints).map(grain_of).collect()
    }

    /// `grain_under` gives a grain at which the piece passes a test of fit.
    fn best_grain(&self, piece: &Shape, grain_under: impl Fn(Fit) -> Option<f64>) -> f64 {
        let fit = self.problem.fit();
        // Finishing can put a tongue on the other piece, so a piece may be sound without room for one.
        let bare = Fit { seam_room: SeamRoom { tongue: 0.0, ..fit.seam_room }, ..fit };
        if let Some(grain) = grain_under(fit).or_else(|| grain_under(bare)) {
            return grain;
        }
        let mut too_little = 0.0;
        let mut enough = piece.bounds().size().length() + fit.stock.short_side();
        let mut best = fit.nearest_grain(0.0);
        for _ in 0..HALVINGS {
            let excess = f64::midpoint(too_little, enough);
            match grain_under(bare.lenient(excess)) {
                Some(grain) => {
                    best = grain;
                    enough = excess;
                }
                None => too_little = excess,
            }
        }
        best
    }

    /// The pieces once `cut` lies on the endless line through `onto`. Its ends follow the outline and the `others`, and
    /// those that end on it follow. `None` if it parts nothing there.
    pub fn moved(&self, cut: Segment, others: &[Segment], onto: Segment) -> Option<Division> {
        let line = Line::through(onto).beside(cut);
        let mut cuts = [others, &[cut]].concat();
        let before = SegmentIndex::new(cuts.iter().copied());
        let moves = Moves { problem: &self.problem, divider: &self.divider, cuts: Vec::new() };
        let [back, ahead] = moves.stretch_neighbours(&mut cuts, others.len(), line)?;
        cuts.pop();

        // A search drops a move whose cut meets a hole or misses the part's middle. A person means it to go through.
        let beside = |point: Point| line.point_at((point - line.origin).dot(line.along));
        let rough = Segment::line(beside(cut.from), beside(cut.to));
        let end = |old: Point, support: Option<f64>, rough: Segment, heading: Point| {
            let is_on_seam = |point: &Point| self.is_in_material(old) || self.is_in_material(*point);
            let on_seam = support.map(|distance| line.point_at(distance)).filter(is_on_seam);
            on_seam.unwrap_or_else(|| self.end_on_edge(rough, heading, &cuts))
        };
        let from = end(cut.from, back, rough.reversed(), -line.along);
        let to = end(cut.to, ahead, rough, line.along);
        let lies_on =
            |moved: Segment, seam: &Seam| seam.ends.iter().all(|end| moved.distance(end.point) <= self.epsilon());
        let parting = |moved: Segment| {
            let division = self.divide(&[&cuts[..], &[moved]].concat())?;
            division.seams.iter().any(|seam| lies_on(moved, seam)).then_some((moved, division))
        };
        // A cut that has run into a hole only slits the part, and so goes on beyond it.
        let beyond =
            || Segment::line(self.past_holes(from, -line.along, &cuts), self.past_holes(to, line.along, &cuts));
        let (moved, division) = parting(Segment::line(from, to)).or_else(|| parting(beyond()))?;

        let is_moved = |seam: &Seam| lies_on(moved, seam);
        let holds_moved = |division: &Division| division.seams.iter().any(is_moved);
        let is_stretched =
            |seam: &Seam| !is_moved(seam) && !before.is_within(seam.segment().point_at(0.5), self.epsilon());
        let tidied = self.without_crumbs(&division, [Line::through(cut), line], is_stretched);
        Some(tidied.filter(holds_moved).unwrap_or(division))
    }

    fn is_in_material(&self, point: Point) -> bool {
        is_inside(&self.divider.boundary, point, self.epsilon())
    }

    /// Where a cut that lies about at `rough` ends along `heading`, if it ended on the outline or on a hole before.
    fn end_on_edge(&self, rough: Segment, heading: Point, cuts: &[Segment]) -> Point {
        let end = rough.to;
        if !self.is_in_material(end) {
            return end;
        }
        let way = Segment::line(end, end + heading * self.divider.shape.bounds().size().length());
        let edges = self.divider.boundary.along(way, self.divider.epsilon).map(|(_, edge)| edge);
        let stops = edges.chain(cuts).flat_map(|other| other.intersections(&way, self.divider.epsilon));
        let ahead = stops.min_by(|a, b| a.distance(end).total_cmp(&b.distance(end))).unwrap_or(end);
        // An end that has only just jumped a slanted slot stays on its own side of it.
        match self.in_material(rough)[..] {
            [.., own, beyond] if beyond.length() < end.distance(ahead) => own.to,
            _ => ahead,
        }
    }

    /// Where a cut whose `end` lies on a hole next meets the outline or another cut. Any other end stays.
    fn past_holes(&self, end: Point, heading: Point, cuts: &[Segment]) -> Point {
        let Divider { shape, boundary, epsilon, .. } = &self.divider;
        let way = Segment::line(end, end + heading * shape.bounds().size().length());
        let outline =
            boundary.along(way, *epsilon).filter(|(index, _)| *index < shape.outer.len()).map(|(_, edge)| edge);
        let stops = outline.chain(cuts).flat_map(|other| other.intersections(&way, *epsilon));
        let is_on_hole =
            shape.holes.iter().flat_map(Contour::segments).any(|edge| edge.distance(end) <= self.epsilon());
        stops.min_by(|a, b| a.distance(end).total_cmp(&b.distance(end))).filter(|_| is_on_hole).unwrap_or(end)
    }

    /// Where three seams meet at an angle, or a cut has passed another, the stretched ones close in new pieces between
    /// the old line and the new. This joins those to their neighbours. `None` if there are none.
    fn without_crumbs(
        &self,
        division: &Division,
        lines: [Line; 2],
        is_stretched: impl Fn(&Seam) -> bool,
    ) -> Option<Division> {
        let is_swept = |point: Point| {
            let [old, new] = lines.map(|line| line.offset_of(point));
            old * new <= 0.0 || old.abs().min(new.abs()) <= self.epsilon()
        };
        let is_crumb = |piece: &Shape| piece.segments().all(|edge| is_swept(edge.from) && is_swept(edge.point_at(0.5)));
        let crumbs: Vec<bool> = division.pieces.iter().map(is_crumb).collect();
        let is_kept = |seam: &&Seam| !(seam.sides.iter().any(|side| crumbs[*side]) && is_stretched(seam));
        let kept: Vec<Segment> = division.seams.iter().filter(is_kept).map(Seam::segment).collect();
        if kept.len() == division.seams.len() { None } else { self.divide(&kept) }
    }
}
