//! Uniting two neighbours and parting them again somewhere else, which no slide or turn of their seam would reach.
//!
//! The new seam is one that the eye expects: from an inner corner, along or square to its edges, or square to the part.

use super::polish::pair_at;
use crate::geometry::{Contour, Divider, Point, Seam, Segment, Shape};
use crate::solve::constraints::Partition;
use crate::solve::objective::Estimator;
use crate::solve::problem::{Task, cuts_in_order, stretches_inside};

/// The boundary has an inner corner where it turns right by an angle with a larger sine.
const CORNER_SINE: f64 = 0.3;
/// So many inner corners are tried, those of the longest edges first.
const MOST_CORNERS: usize = 12;
/// Square lines are tried at these shares of the union's extent.
const SHARES: [f64; 7] = [0.5, 0.42, 0.58, 0.33, 0.67, 0.22, 0.78];
/// A seam that costs this much more than the old one is not made up for by the pieces or by symmetry.
const MOST_LOSS: f64 = 0.6;
/// So many of the cheapest seams are tested for whether both pieces fit,
const MOST_TESTED: usize = 32;
/// until so many do.
const MOST_OFFERED: usize = 4;

pub struct Recutter<'a> {
    pub task: Task<'a>,
    pub divider: &'a Divider<'a>,
    pub estimator: Estimator<'a>,
}

/// Cuts that may part a union in two.
struct Parting {
    cuts: Vec<Segment>,
    estimate: f64,
}

impl Recutter<'_> {
    /// The plan's cuts with other seams between the two pieces at `seam`.
    pub fn options(&self, plan: &Partition, seam: &Seam) -> Option<Vec<Vec<Segment>>> {
        let seams = plan.division().seams.iter().copied();
        let (removed, kept): (Vec<Seam>, Vec<Seam>) = seams.partition(|other| pair_at(other) == pair_at(seam));
        let kept = self.joined(&kept);
        let united = self.task.divide(self.divider, &kept)?;
        let position = united.pieces.iter().position(|piece| piece.contains(seam.segment().point_at(0.5)))?;
        let borders = self.task.seams_of(&united).swap_remove(position);
        let union = self.task.for_piece(&united.pieces[position], &borders);
        let divider = union.divider();

        let most = self.estimator.cuts(&self.joined(&removed)) + MOST_LOSS;
        let estimated = |cuts: Vec<Segment>| Parting { estimate: self.estimator.cuts(&cuts), cuts };
        let mut partings: Vec<Parting> = self.partings(&divider, &kept).into_iter().map(estimated).collect();
        partings.retain(|parting| parting.estimate < most);
        partings.sort_by(|first, second| first.estimate.total_cmp(&second.estimate));

        let fitting = partings.iter().take(MOST_TESTED).filter(|parting| parts_in_two(union, &divider, &parting.cuts));
        Some(fitting.take(MOST_OFFERED).map(|parting| [&kept[..], &parting.cuts].concat()).collect())
    }

    /// Seams that run straight on become one cut, so that no junction is left where another seam used to end.
    fn joined(&self, seams: &[Seam]) -> Vec<Segment> {
        cuts_in_order(seams, self.task.problem.slack.snap).cuts.iter().map(|cut| cut.segment()).collect()
    }

    /// Each once. `union` is the divider of the two pieces together, and `kept` are the plan's other cuts.
    fn partings(&self, union: &Divider, kept: &[Segment]) -> Vec<Vec<Segment>> {
        let problem = self.task.problem;
        let diagonal = union.shape.bounds().size().length();
        let mut partings: Vec<Vec<Segment>> = Vec::new();
        for (origin, along) in self.lines(union, kept) {
            if !problem.cuts.contains(along.angle()) {
                continue;
            }
            let line = Segment::line(origin - along * diagonal, origin + along * diagonal);
            let chords = stretches_inside(&union.boundary, &[line], union.epsilon);
            // One chord parts nothing where it ends on a hole.
            let together = (chords.len() > 1 && !union.shape.holes.is_empty()).then(|| chords.clone());
            for cuts in chords.into_iter().map(|chord| vec![chord]).chain(together) {
                let is_same = |known: &Vec<Segment>| {
                    known.len() == cuts.len()
                        && known[0].distance(cuts[0].from).max(known[0].distance(cuts[0].to)) <= problem.slack.fit
                };
                if !partings.iter().any(is_same) {
                    partings.push(cuts);
                }
            }
        }
        partings
    }

    /// Each as a point and a direction.
    fn lines(&self, union: &Divider, kept: &[Segment]) -> Vec<(Point, Point)> {
        let axis = Point::at_angle(self.estimator.looks.axis);
        let axes = [axis, axis.left()];
        let mut lines = Vec::new();
        for [arriving, leaving] in inner_corners(union.shape) {
            let tangents = [arriving.tangent_at(1.0), leaving.tangent_at(0.0)];
            let directions = axes.into_iter().chain(tangents).chain(tangents.map(Point::left));
            lines.extend(directions.map(|along| (leaving.from, along)));
        }
        for cut in kept {
            let ends = [cut.from, cut.to].into_iter();
            let junctions = ends.filter(|end| union.boundary.is_within(*end, self.task.problem.slack.fit));
            lines.extend(junctions.map(|junction| (junction, cut.chord().unit())));
        }
        for along in axes {
            let across = along.left();
            let span = union.shape.span(across);
            let middle = along * union.shape.span(along).middle();
            lines.extend(SHARES.map(|share| (middle + across * (span.low + share * span.size()), along)));
        }
        lines
    }
}

/// Whether `cuts` make two pieces of the task's shape that both fit.
fn parts_in_two(task: Task, divider: &Divider, cuts: &[Segment]) -> bool {
    let Some(halves) = task.divide(divider, cuts).filter(|halves| halves.pieces.len() == 2) else { return false };
    let seams = task.seams_of(&halves);
    halves.pieces.iter().zip(&seams).all(|(half, seams)| task.for_piece(half, seams).grain(&[]).is_some())
}

/// The edges that arrive at and leave the most striking inner corners.
fn inner_corners(shape: &Shape) -> Vec<[Segment; 2]> {
    let joins = |ring: &Contour| -> Vec<[Segment; 2]> {
        (0..ring.len()).map(|index| [ring.segment(index), ring.segment((index + 1) % ring.len())]).collect()
    };
    let is_inner =
        |[arriving, leaving]: &[Segment; 2]| arriving.tangent_at(1.0).cross(leaving.tangent_at(0.0)) < -CORNER_SINE;
    let mut corners: Vec<[Segment; 2]> = shape.contours().flat_map(joins).filter(is_inner).collect();
    let size = |[arriving, leaving]: &[Segment; 2]| arriving.length() + leaving.length();
    corners.sort_by(|first, second| size(second).total_cmp(&size(first)));
    corners.truncate(MOST_CORNERS);
    corners
}
