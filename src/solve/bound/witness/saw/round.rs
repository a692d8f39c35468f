//! One round of the search for witnesses under the guillotine rule.

use fastrand::Rng;

use super::chords::{Parting, partings};
use super::recursion::Recursion;
use super::trial::{Bench, Piece, Trial};
use crate::geometry::{Directions, Point, Segment, SegmentIndex};
use crate::solve::bound::context::Context;
use crate::solve::bound::witness::bit_set::WitnessSet;
use crate::solve::bound::witness::set_cover::Weighing;
use crate::solve::bound::witness::visibility::VisibilityGraph;
use crate::solve::cells::Cells;
use crate::solve::problem::stretches_inside;

/// No chord passes between witnesses that are nearer than this share of the slack. The checker's share is larger.
const TIE_SHARE: f64 = 1.0 / 256.0;
/// The work to test a witness against a cell.
const CELL_WORK: usize = 4;
/// So many of the pieces that are too large get a witness at both ends. Fewer take more rounds, and more fill the slots.
const MISFITS: usize = 3;
/// A new witness lies this share of its piece's excess within that piece, and at least so many standoffs.
const DEPTH_SHARE: f64 = 1.0 / 16.0;
const LEAST_DEPTH_STANDOFFS: f64 = 2.0;

pub enum Outcome {
    /// The witnesses cannot be sawn into so many pieces.
    Refuted,
    /// These cuts make so many pieces that fit, though they may break other rules.
    Sawn(Vec<Segment>),
    /// Points that tell against the cuts that were found.
    Witnesses(Vec<Point>),
    /// The work ran out, or the pieces miss a fit by too little to tell.
    Undecided,
}

pub struct Saw<'a> {
    context: Context<'a>,
    bench: Bench<'a>,
}

impl<'a> Saw<'a> {
    /// `None` unless the rules ask for guillotine cuts along and across the grains, in a part without holes.
    pub fn new(context: Context<'a>) -> Option<Self> {
        let Context { rules, capacity, work, material, .. } = context;
        let shape = material.shape;
        let directions: [f64; 2] = rules.cut_directions().listed()?.try_into().ok()?;
        let is_square = rules.cut_directions().union(&capacity.grain).square_axis().is_some();
        if !(rules.guillotine && is_square && shape.holes.is_empty()) {
            return None;
        }
        let cells_along = |direction| {
            Cells::new(shape, direction, capacity.slack.snap)
                .filter(|cells| cells.portals.len() + 1 == cells.list.len())
        };
        let limits_at = |grain: f64| {
            let follows = |direction: f64| Directions::single(direction).contains(grain);
            directions.map(|direction| if follows(direction) { capacity.width() } else { capacity.length() })
        };
        let cells = [cells_along(directions[0])?, cells_along(directions[1])?];
        let limits = capacity.grain.listed()?.into_iter().map(limits_at).collect();
        Some(Self { context, bench: Bench { shape, cells, limits, epsilon: capacity.slack.node, work } })
    }

    /// Tries to saw the graph's witnesses into so many `pieces`, each within one of `regions`.
    pub fn round(
        &self,
        graph: &VisibilityGraph,
        regions: &[WitnessSet],
        weighing: &Weighing,
        pieces: usize,
        random: &mut Rng,
    ) -> Outcome {
        let Context { material, capacity, work, .. } = self.context;
        let all = graph.witnesses();
        let witnesses: Vec<(usize, Point)> =
            all.iter().map(|slot| (slot, material.in_drawing(graph.place(slot)))).collect();
        let partings_of = |cells: &Cells| {
            work.spend(CELL_WORK * cells.list.len() * witnesses.len());
            partings(cells, &witnesses, TIE_SHARE * capacity.slack.fit)
        };
        let Some(partings) = self.bench.cells.iter().map(partings_of).collect::<Option<Vec<Vec<Parting>>>>() else {
            log::debug!("bound: a witness lies in no cell");
            return Outcome::Undecided;
        };
        let usable: Vec<WitnessSet> = weighing.usable(regions, pieces).map(|usable| usable.set).collect();
        let forks = match Recursion::new(all, &partings, &usable, weighing, work).forks(all, pieces) {
            Ok(Some(forks)) => forks,
            Ok(None) => return Outcome::Refuted,
            Err(_) => return Outcome::Undecided,
        };
        let Some(trial) = self.bench.trial(&forks, &partings, &witnesses) else {
            log::debug!("bound: the part could not be cut as its witnesses were");
            return Outcome::Undecided;
        };
        self.judge(trial, random)
    }

    fn judge(&self, trial: Trial, random: &mut Rng) -> Outcome {
        let mut misfits: Vec<(f64, usize, &Piece)> = Vec::new();
        for piece in &trial.pieces {
            let excess = self.bench.excess(piece.spans.map(|span| span.size()));
            let axis = usize::from(excess[1] > excess[0]);
            misfits.extend((excess[axis] > 0.0).then_some((excess[axis], axis, piece)));
        }
        if misfits.is_empty() {
            return Outcome::Sawn(trial.seams);
        }
        misfits.sort_by(|(a, ..), (b, ..)| b.total_cmp(a));
        let mut points = Vec::new();
        for (excess, axis, piece) in misfits.into_iter().take(MISFITS) {
            let depth = (DEPTH_SHARE * excess).max(LEAST_DEPTH_STANDOFFS * self.context.material.standoff);
            if 2.0 * depth < excess {
                let span = piece.spans[axis];
                points.extend([span.low + depth, span.high - depth].map(|x| self.point_in(piece, axis, x, random)));
            }
        }
        let points: Vec<Point> = points.into_iter().flatten().collect();
        if points.is_empty() { Outcome::Undecided } else { Outcome::Witnesses(points) }
    }

    /// A random point of a piece at this `x`.
    fn point_in(&self, piece: &Piece, axis: usize, x: f64, random: &mut Rng) -> Option<Point> {
        let material = self.context.material;
        let frame = self.bench.cells[axis].chains.frame;
        let far = self.context.capacity.diagonal;
        let line = Segment::line(frame.point(x, -far), frame.point(x, far));
        let stretches = stretches_inside(&SegmentIndex::new(piece.shape.segments()), &[line], self.bench.epsilon);
        let point = material.snapped(material.local(random.choice(stretches)?.point_at(random.f64())));
        material.contains(point).then_some(point)
    }
}
