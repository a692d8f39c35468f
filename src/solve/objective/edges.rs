//! The part's boundary as the eye sees it where a seam ends: its direction, its corners and its mortises.

use crate::geometry::{BoundaryTree, OrientedBox, Point, Segment};
use crate::solve::problem::Task;

/// The boundary has a corner where it turns by more degrees than this. Less is a curve that was drawn in facets.
const CORNER_TURN: f64 = 20.0;
/// A facet is no longer than this share of the stock's shorter side,
const LONGEST_FACET: f64 = 0.3;
/// nor than this many times its neighbour. A longer edge is straight, although a curve leads into it.
const FACET_RATIO: f64 = 4.0;
/// An edge that is shorter than this share of the stock's shorter side is a ripple, whose corners nobody aims at.
const LONGEST_RIPPLE: f64 = 0.03;
/// An end within this many times the slack of the boundary lies on it.
const TOUCH_SLACKS: f64 = 16.0;
/// A hole is a mortise, a slot or a letter if it is thinner than this share of the stock's shorter side.
const THICKEST_MORTISE: f64 = 0.08;
/// Directions whose angle has a smaller sine are parallel.
const PARALLEL: f64 = 1e-6;

pub struct Edges {
    boundary: BoundaryTree,
    /// For each contour, whether it is a small or thin hole.
    is_feature: Vec<bool>,
    touch: f64,
    scale: f64,
}

/// Where a seam ends on the boundary.
#[derive(Clone, Copy)]
pub struct Landing {
    pub point: Point,
    /// Into the material, of length 1. At a corner it halves the angle.
    pub normal: Point,
    pub is_curved: bool,
    /// Whether it is on a small or thin hole.
    pub is_on_feature: bool,
    /// At a corner, the edges that arrive and leave.
    pub corner: Option<[Segment; 2]>,
    /// The outline is 0.
    pub contour: usize,
    index: usize,
}

impl Edges {
    pub fn of(task: Task) -> Self {
        let scale = task.problem.stock.short_side();
        let mut is_feature = task.small_holes();
        for (hole, is_feature) in task.shape.holes.iter().zip(&mut is_feature[1..]) {
            // Two areas over the perimeter is the thickness of a long slot.
            *is_feature |= 2.0 * hole.signed_area().abs() / hole.length() < THICKEST_MORTISE * scale;
        }
        let touch = TOUCH_SLACKS * task.problem.slack.fit;
        Self { boundary: BoundaryTree::new(task.shape.contours()), is_feature, touch, scale }
    }

    /// `None` for a point inside the material.
    pub fn landing(&self, point: Point) -> Option<Landing> {
        let index = self.boundary.nearest(point, self.touch)?;
        let edge = self.boundary.segment(index);
        let contour = self.boundary.ring_of(index);
        let is_on_feature = self.is_feature[contour];
        let corner = self.corners_of(index).find(|[_, leaving]| leaving.from.distance(point) <= self.touch);
        let fraction = edge.fraction_of(point).clamp(0.0, 1.0);
        let facet_turn = self.facet_turn(index, fraction);
        let tangent = match corner {
            Some([arriving, leaving]) => (arriving.tangent_at(1.0) + leaving.tangent_at(0.0)).unit(),
            None => edge.tangent_at(fraction).turned_radians(facet_turn.unwrap_or(0.0).to_radians()),
        };
        let is_curved = edge.is_arc() || facet_turn.is_some();
        Some(Landing { point, normal: tangent.left(), is_curved, is_on_feature, corner, contour, index })
    }

    /// The nearest corner of the edge that `landing` lies on, unless it is at a corner.
    pub fn corner_beside(&self, landing: &Landing) -> Option<Point> {
        let corners = self.corners_of(landing.index).map(|[_, leaving]| leaving.from);
        let nearest = corners.min_by(|a, b| a.distance(landing.point).total_cmp(&b.distance(landing.point)));
        let is_ripple = self.boundary.segment(landing.index).length() < LONGEST_RIPPLE * self.scale;
        nearest.filter(|_| landing.corner.is_none() && !is_ripple)
    }

    /// Whether the contour with this number is a small or thin hole.
    pub fn is_feature(&self, contour: usize) -> bool {
        self.is_feature[contour]
    }

    /// Whether the boundary comes within `radius` of `point`.
    pub fn is_within(&self, point: Point, radius: f64) -> bool {
        self.boundary.tree.is_within(point, radius)
    }

    /// The same, unless the nearest edge is a small or thin hole's.
    pub fn is_near_plain_edge(&self, point: Point, radius: f64) -> bool {
        self.boundary.nearest(point, radius).is_some_and(|index| !self.is_feature[self.boundary.ring_of(index)])
    }

    /// How near a corner or the summit of an arc comes to the side of `cut`, or `limit` if none comes nearer. This
    /// foresees most of the necks that the cut would leave.
    pub fn neck_beside(&self, cut: Segment, limit: f64) -> f64 {
        let left = cut.chord().unit().left();
        let mut least = limit;
        self.boundary.tree.each(&OrientedBox::around(&cut).grown(limit), |index, edge| {
            let away = left * left.dot(edge.from - cut.from).signum();
            let arriving = self.boundary.segment(self.boundary.previous(index)).tangent_at(1.0);
            let leaving = edge.tangent_at(0.0);
            let is_tip = arriving.dot(away) <= PARALLEL
                && leaving.dot(away) >= -PARALLEL
                && arriving.cross(leaving) <= PARALLEL
                && (arriving + leaving).left().dot(away) < 0.0;
            let summit =
                edge.furthest_along(-away).filter(|_| edge.bulge < 0.0).map(|fraction| edge.point_at(fraction));
            for point in summit.into_iter().chain(is_tip.then_some(edge.from)) {
                let width = away.dot(point - cut.from);
                let foot = cut.fraction_of(point) * cut.length();
                if width > self.touch && (self.touch..cut.length() - self.touch).contains(&foot) {
                    least = least.min(width);
                }
            }
        });
        least
    }

    /// The pairs of edges that meet at the two ends of the edge at `index`.
    fn joins_of(&self, index: usize) -> [[Segment; 2]; 2] {
        let numbers = [self.boundary.previous(index), index, self.boundary.next(index)];
        let [before, edge, after] = numbers.map(|number| self.boundary.segment(number));
        [[before, edge], [edge, after]]
    }

    fn corners_of(&self, index: usize) -> impl Iterator<Item = [Segment; 2]> {
        self.joins_of(index).into_iter().filter(|join| turn_at(*join).abs() > CORNER_TURN)
    }

    /// The degrees by which the curve that a facet stands for differs from it, interpolated between its ends as in
    /// Phong's shading. `None` if the edge is no facet.
    fn facet_turn(&self, index: usize, fraction: f64) -> Option<f64> {
        let joins = self.joins_of(index);
        let [[before, edge], [_, after]] = joins;
        let [start_turn, end_turn] = joins.map(turn_at);
        let is_short =
            edge.length() <= (LONGEST_FACET * self.scale).min(FACET_RATIO * before.length().max(after.length()));
        let is_smooth = start_turn.abs().max(end_turn.abs()) <= CORNER_TURN && start_turn * end_turn != 0.0;
        let share = |other: Segment| edge.length() / (edge.length() + other.length());
        let turn = fraction * end_turn * share(after) - (1.0 - fraction) * start_turn * share(before);
        (!edge.is_arc() && is_short && is_smooth).then_some(turn)
    }
}

/// In degrees, to the left.
fn turn_at([arriving, leaving]: [Segment; 2]) -> f64 {
    let before = arriving.tangent_at(1.0);
    let after = leaving.tangent_at(0.0);
    Point::new(before.dot(after), before.cross(after)).angle()
}
