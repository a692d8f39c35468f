//! The reduced visibility graph of the witnesses and the fence corners (Lozano-Pérez and Wesley, Communications of the
//! ACM 22, 1979): it has only the edges that a shortest path can use, which are tangent to the fences at both ends.
//!
//! A placement of the stock is convex, so the shortest path between two points of a piece stays inside it, and bends
//! only around fence corners. The graph restricted to a placement therefore has the same components as the placement.

use super::bit_set::{MOST_NODES, NodeSet, SLOTS, WitnessSet};
use super::whiskers::Witness;
use crate::geometry::{Bounds, Point};
use crate::work::Meter;

/// Fence edges that share one box. There are too few edges for a tree to be faster.
const EDGES_PER_STRETCH: usize = 12;

/// The work to see whether a line is tangent at both its nodes, or at one.
const NODE_PAIR_WORK: usize = 8;
const NODE_WORK: usize = 6;
/// The work to test a line against the box of a stretch, and against its edges.
const BOX_WORK: usize = 3;
const STRETCH_WORK: usize = 3 * EDGES_PER_STRETCH;
/// The work of one level of a breadth-first search, and for each node on it.
const LEVEL_WORK: usize = 40;
const VISIT_WORK: usize = 8;

/// Bits for the sides of a line on which a node's fence goes on.
const LEFT: u8 = 0b01;
const RIGHT: u8 = 0b10;
const BOTH_SIDES: u8 = LEFT | RIGHT;

pub struct VisibilityGraph {
    /// For each node. That of a free slot means nothing.
    places: Vec<Point>,
    whiskers: Vec<[Point; 4]>,
    /// The steps from each node to its neighbours on its fence; zero where it has none.
    arms: Vec<[Point; 2]>,
    neighbours: Vec<NodeSet>,
    stretches: Vec<Stretch>,
    /// The slots in use.
    witnesses: WitnessSet,
    corners: NodeSet,
}

impl VisibilityGraph {
    /// The graph of these fences, with no witnesses yet.
    pub fn new(fences: &[Vec<Point>], work: &Meter) -> Self {
        let mut graph = Self {
            places: vec![Point::default(); SLOTS],
            whiskers: vec![Default::default(); SLOTS],
            arms: vec![[Point::default(); 2]; SLOTS],
            neighbours: vec![NodeSet::EMPTY; SLOTS],
            stretches: fences.iter().flat_map(|fence| Stretch::all_of(fence)).collect(),
            witnesses: WitnessSet::EMPTY,
            corners: NodeSet::EMPTY,
        };
        for fence in fences {
            graph.add_corners(fence);
        }
        for corner in SLOTS..graph.places.len() {
            graph.link(corner, SLOTS..corner, work);
        }
        graph
    }

    pub fn place(&self, node: usize) -> Point {
        self.places[node]
    }

    /// Gives each corner the whiskers that `grow` returns for its place and its arms.
    pub fn grow_whiskers(&mut self, grow: impl Fn(Point, [Point; 2]) -> [Point; 4]) {
        for corner in self.corners.iter() {
            self.whiskers[corner] = grow(self.places[corner], self.arms[corner]);
        }
    }

    /// A node with its whiskers.
    pub fn witness(&self, node: usize) -> Witness {
        Witness { point: self.places[node], whiskers: self.whiskers[node] }
    }

    pub fn witnesses(&self) -> WitnessSet {
        self.witnesses
    }

    /// Adds a witness and gives its slot, if one is free.
    pub fn add_witness(&mut self, witness: Witness, work: &Meter) -> Option<usize> {
        let slot = (0..SLOTS).find(|&slot| !self.witnesses.contains(slot))?;
        debug_assert!(self.neighbours[slot].is_empty(), "a free slot has no edges");
        self.places[slot] = witness.point;
        self.whiskers[slot] = witness.whiskers;
        self.link(slot, self.nodes().iter(), work);
        self.witnesses.insert(slot);
        Some(slot)
    }

    pub fn remove_witness(&mut self, slot: usize) {
        debug_assert!(self.witnesses.contains(slot));
        self.witnesses.remove(slot);
        self.neighbours[slot] = NodeSet::EMPTY;
        for neighbours in &mut self.neighbours {
            neighbours.remove(slot);
        }
    }

    /// Whether the node can be the lowest point of a shortest path, measured along the unit vector `up`.
    pub fn can_be_lowest(&self, node: usize, up: Point, epsilon: f64) -> bool {
        // A path dips to a corner only to pass under its fence.
        self.arms[node].iter().all(|arm| arm.dot(up) >= -epsilon)
    }

    /// The nodes of `within` that `start` is joined to, by breadth-first search. It ends early once it has all of
    /// `wanted`.
    pub fn component(&self, start: usize, within: NodeSet, wanted: NodeSet, work: &Meter) -> NodeSet {
        let mut expanded = NodeSet::single(start);
        let mut found = expanded | (self.neighbours[start] & within);
        work.spend(LEVEL_WORK);
        while !wanted.is_subset(&found) {
            let frontier = found - expanded;
            if frontier.is_empty() {
                break;
            }
            work.spend(LEVEL_WORK + VISIT_WORK * frontier.len());
            expanded = found;
            for node in frontier.iter() {
                found = found | self.neighbours[node];
            }
            found = found & within;
        }
        found
    }

    /// The witnesses, and the corners that a path from one can bend around. No other node matters to a region.
    pub fn active_nodes(&self, work: &Meter) -> NodeSet {
        let all = self.nodes();
        let mut active = NodeSet::EMPTY;
        for witness in self.witnesses.iter() {
            if !active.contains(witness) {
                active = active | self.component(witness, all, all, work);
            }
        }
        active
    }

    /// Whether a point of a placement belongs to the component with these nodes, which include a witness.
    pub fn is_joined(&self, point: Point, component: &NodeSet, work: &Meter) -> bool {
        // The shortest path to any one witness is straight or first bends at a corner, so the others need no test.
        let corners = *component & self.corners;
        component.first().into_iter().chain(corners.iter()).any(|node| {
            work.spend(NODE_WORK);
            let place = self.places[node];
            self.fence_sides(node, place - point) != BOTH_SIDES && self.is_open(point, place, work)
        })
    }

    fn nodes(&self) -> NodeSet {
        self.witnesses.as_nodes() | self.corners
    }

    fn add_corners(&mut self, fence: &[Point]) {
        debug_assert!(fence.len() >= 2 && self.places.len() + fence.len() <= MOST_NODES);
        let last = fence.len() - 1;
        let is_closed = fence[0] == fence[last];
        let corners = if is_closed { &fence[..last] } else { fence };
        // The ends of an open fence are their own neighbours, which gives them one arm of length zero.
        let mut before = if is_closed { fence[last - 1] } else { fence[0] };
        for (index, &corner) in corners.iter().enumerate() {
            let after = fence[last.min(index + 1)];
            self.corners.insert(self.places.len());
            self.places.push(corner);
            self.whiskers.push(Default::default());
            self.arms.push([before - corner, after - corner]);
            self.neighbours.push(NodeSet::EMPTY);
            before = corner;
        }
    }

    /// Adds the edges from `node` to those of `others` that a shortest path can go to directly.
    fn link(&mut self, node: usize, others: impl Iterator<Item = usize>, work: &Meter) {
        for other in others {
            work.spend(NODE_PAIR_WORK);
            if self.is_tangent(node, other) && self.is_open(self.places[node], self.places[other], work) {
                self.neighbours[node].insert(other);
                self.neighbours[other].insert(node);
            }
        }
    }

    /// Whether the line between two nodes passes the fence of each without entering it.
    fn is_tangent(&self, node: usize, other: usize) -> bool {
        let line = self.places[other] - self.places[node];
        let near_sides = self.fence_sides(node, line);
        let far_sides = self.fence_sides(other, line);
        // Along a fence, corners that turn opposite ways are passed on opposite sides of it.
        let changes_side = self.arms[node].contains(&line) && (near_sides | far_sides) == BOTH_SIDES;
        near_sides != BOTH_SIDES && far_sides != BOTH_SIDES && !changes_side
    }

    /// The sides of `line` on which the node's fence leaves it.
    fn fence_sides(&self, node: usize, line: Point) -> u8 {
        let side = |arm: Point| {
            let turn = line.cross(arm);
            (LEFT * u8::from(turn > 0.0)) | (RIGHT * u8::from(turn < 0.0))
        };
        let [before, after] = self.arms[node];
        side(before) | side(after)
    }

    /// Whether the line crosses no fence and passes through no corner. A path that brushes a corner is two lines.
    fn is_open(&self, from: Point, to: Point, work: &Meter) -> bool {
        let around = Bounds::EMPTY.with(from).with(to);
        work.spend(BOX_WORK * self.stretches.len());
        for stretch in self.stretches.iter().filter(|stretch| stretch.bounds.meets(around)) {
            work.spend(STRETCH_WORK);
            if stretch.blocks(from, to) {
                return false;
            }
        }
        true
    }
}

/// A few edges of a fence that follow one another.
struct Stretch {
    corners: Vec<Point>,
    bounds: Bounds,
}

impl Stretch {
    fn all_of(fence: &[Point]) -> impl Iterator<Item = Self> {
        let last = fence.len() - 1;
        (0..last).step_by(EDGES_PER_STRETCH).map(move |first| {
            let corners = fence[first..=last.min(first + EDGES_PER_STRETCH)].to_vec();
            let bounds = corners.iter().fold(Bounds::EMPTY, |bounds, &corner| bounds.with(corner));
            Self { corners, bounds }
        })
    }

    /// Whether the line crosses an edge, or has a corner strictly between its ends. On the lattice the signs are exact.
    fn blocks(&self, from: Point, to: Point) -> bool {
        let line = to - from;
        let mut side_before = 0.0;
        for (index, &corner) in self.corners.iter().enumerate() {
            let side = line.cross(corner - from);
            if side_before * side < 0.0 {
                let edge = corner - self.corners[index - 1];
                if edge.cross(from - corner) * edge.cross(to - corner) < 0.0 {
                    return true;
                }
            } else if side == 0.0 && (corner - from).dot(corner - to) < 0.0 {
                return true;
            }
            side_before = side;
        }
        false
    }
}
