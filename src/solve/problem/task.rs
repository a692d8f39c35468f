//! A shape to split under a problem's rules.

use std::borrow::Cow;

use super::definition::Problem;
use super::trace::Mishap;
use crate::geometry::{CutGraph, Divider, Division, Point, Segment, SegmentIndex, Shape, Span};
use crate::solve::cells::Cells;

/// Directions whose sine differs by less than this are parallel.
const PARALLEL: f64 = 1e-6;

/// A part, or some of it, to be split.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub shape: &'a Shape,
    pub problem: &'a Problem,
    /// The stretches of its boundary that are seams already. Only kept where seams need room.
    pub seams: &'a [Segment],
    /// A sweep that is kept because several steps need it. It may be of another shape.
    pub swept: Option<&'a Cells<'a>>,
}

/// The room that pieces need beyond cuts that are square to one axis.
#[derive(Clone, Copy, Debug)]
pub struct Reserve {
    /// Beyond a cut at a piece's low end, and at its high end.
    pub sides: [f64; 2],
    /// Where on the axis the task's earlier seams lie, which need that room too.
    pub seamed: Span,
}

impl<'a> Task<'a> {
    pub fn new(shape: &'a Shape, problem: &'a Problem) -> Self {
        Self { shape, problem, seams: &[], swept: None }
    }

    /// The task of splitting one piece of this shape further. `seams` come from [`Self::seams_of`].
    pub fn for_piece(self, shape: &'a Shape, seams: &'a [Segment]) -> Self {
        Self { shape, seams, ..self }
    }

    /// The number of segments in the shape, by which work on it is priced.
    pub fn size(&self) -> usize {
        self.shape.contours().map(|contour| contour.len()).sum()
    }

    /// The shape's cells for cuts in this direction.
    pub fn cells(&self, direction: f64) -> Option<Cow<'a, Cells<'a>>> {
        if let Some(kept) = self.swept.filter(|cells| cells.is_of(self.shape, direction)) {
            return Some(Cow::Borrowed(kept));
        }
        let cells = Cells::new(self.shape, direction, self.problem.slack.snap);
        self.problem.trace.expecting(Mishap::Sweep, cells).map(Cow::Owned)
    }

    /// The shape made ready to be split. On stock much smaller than the part, the usual epsilon would spoil an exact
    /// fit.
    pub fn divider(&self) -> Divider<'a> {
        Divider::new(self.shape).with_epsilon_at_most(self.problem.slack.node)
    }

    /// The pieces that any straight `cuts` make. `divider` is this task's.
    pub fn divide(&self, divider: &Divider, cuts: &[Segment]) -> Option<Division> {
        debug_assert!(std::ptr::eq(divider.shape, self.shape), "the divider is of another shape");
        self.problem.trace.expecting(Mishap::Tracing, divider.divide(cuts))
    }

    /// The pieces between cuts whose crossings are known already.
    pub fn faces(&self, cuts: CutGraph) -> Option<Division> {
        self.problem.trace.expecting(Mishap::Tracing, cuts.faces(self.shape))
    }

    /// A grain at which the shape needs no cut; `hints` are tried first.
    pub fn grain(&self, hints: &[f64]) -> Option<f64> {
        self.problem.fit().grain_for(&[&self.shape.outer], self.seams, hints)
    }

    /// For each piece of a division of this shape, the seams on its boundary, with the piece on their left. They are
    /// left out where seams need no room.
    pub fn seams_of(&self, division: &Division) -> Vec<Vec<Segment>> {
        let mut seams = vec![Vec::new(); division.pieces.len()];
        if self.problem.seam_room.is_zero() {
            return seams;
        }
        for seam in &division.seams {
            let [left, right] = seam.sides;
            seams[left].push(seam.segment());
            seams[right].push(seam.segment().reversed());
        }
        for (own, earlier) in seams.iter_mut().zip(self.earlier_seams_of(division)) {
            own.extend(earlier);
        }
        seams
    }

    /// For each piece of a division of this shape, its edges that lie on the task's own seams.
    pub fn earlier_seams_of(&self, division: &Division) -> Vec<Vec<Segment>> {
        if self.seams.is_empty() {
            return vec![Vec::new(); division.pieces.len()];
        }
        // New cuts may have parted an earlier seam, so each piece takes the edges that lie on one.
        let earlier = SegmentIndex::new(self.seams.iter().copied());
        let is_on_earlier = |edge: &Segment| earlier.is_within(edge.point_at(0.5), self.problem.slack.fit);
        division.pieces.iter().map(|piece| piece.segments().filter(is_on_earlier).collect()).collect()
    }

    /// The room that pieces need along `axis`, between cuts that are square to it.
    pub fn reserve(&self, axis: Point) -> Reserve {
        let mut seamed = Span::EMPTY;
        let mut has_oblique_seam = false;
        for seam in self.seams {
            let heading = seam.chord().unit();
            // What grows from a seam that runs along the axis adds nothing along it.
            if heading.cross(axis).abs() < PARALLEL {
                continue;
            }
            seamed = seamed.union(seam.span(axis));
            has_oblique_seam |= heading.dot(axis).abs() >= PARALLEL;
        }
        let room = self.problem.seam_room;
        // An oblique seam may have its tongues on either side of the axis.
        let sides = if has_oblique_seam { [room.most(); 2] } else { [room.towards(-axis), room.towards(axis)] };
        Reserve { sides, seamed }
    }

    /// For the outline and then each hole, whether it is a small hole.
    pub fn small_holes(&self) -> Vec<bool> {
        let sizes = self.shape.holes.iter().map(|hole| hole.bounds().size());
        let are_small = sizes.map(|size| self.problem.is_small_hole(size.x.max(size.y)));
        std::iter::once(false).chain(are_small).collect()
    }
}
