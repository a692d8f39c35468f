//! From loose cuts to a plane graph: finding where they meet the boundary and each other.

use std::sync::OnceLock;

use super::cut_graph::{node_epsilon, rounding};
use super::nodes::Nodes;
use super::touches::Touches;
use super::{CutGraph, Division, Stop};
use crate::geometry::{Contour, Point, Segment, SegmentIndex, Shape};

/// The sine of the least angle at which a cut surely crosses the boundary instead of grazing it.
const CLEAR_CROSSING: f64 = 0.05;

/// The pieces that straight `cuts` make. Cuts may overshoot, cross, overlap, or end on each other.
///
/// The result is empty if the shape crosses itself.
pub fn split_by_cuts(shape: &Shape, cuts: &[Segment]) -> Vec<Shape> {
    Divider::new(shape).divide(cuts).map(|division| division.pieces).unwrap_or_default()
}

/// A shape made ready to be split many times.
pub struct Divider<'a> {
    pub shape: &'a Shape,
    pub boundary: SegmentIndex,
    /// The position in `boundary` of each contour's first segment, and then their total.
    starts: Vec<usize>,
    /// Points nearer than this are one node.
    pub epsilon: f64,
    touches: OnceLock<Touches>,
}

/// A place where a cut meets the boundary.
struct Hit {
    cut: usize,
    /// The segment's position in the boundary.
    segment: usize,
    point: Point,
    is_at_vertex: bool,
}

impl<'a> Divider<'a> {
    pub fn new(shape: &'a Shape) -> Self {
        let mut starts = vec![0];
        for contour in shape.contours() {
            starts.push(starts[starts.len() - 1] + contour.len());
        }
        let epsilon = node_epsilon(shape);
        Self { shape, boundary: SegmentIndex::new(shape.segments()), starts, epsilon, touches: OnceLock::new() }
    }

    /// The same, but moves no point by more than `epsilon`, unless rounding does.
    #[must_use]
    pub fn with_epsilon_at_most(self, epsilon: f64) -> Self {
        Self { epsilon: self.epsilon.min(epsilon + rounding(self.shape.bounds())), ..self }
    }

    /// `None` where the boundary and the cuts form no plane graph, as when the shape crosses itself.
    pub fn divide(&self, cuts: &[Segment]) -> Option<Division> {
        self.graph(cuts).faces_with(self.shape, &self.touches)
    }

    fn graph(&self, cuts: &[Segment]) -> CutGraph {
        let mut nodes = Nodes::new(self.shape.outer.vertices[0].point, self.epsilon);
        let mut nodes_on_cut: Vec<Vec<usize>> = vec![Vec::new(); cuts.len()];
        let mut stops = Vec::new();
        for hit in self.hits(cuts) {
            let node = nodes.at(hit.point);
            nodes_on_cut[hit.cut].push(node);
            stops.push(self.stop(hit.segment, node, nodes.points[node]));
        }
        self.add_crossings(cuts, &mut nodes, &mut nodes_on_cut);

        let nodes = nodes.points;
        let mut edges = edges_along(cuts, nodes_on_cut, &nodes);
        let normals = self.inward_normals(&stops, nodes.len());
        edges.retain(|edge| self.is_in_material(edge.map(|node| nodes[node]), edge.map(|node| normals[node])));
        CutGraph { nodes, stops, edges }
    }

    fn hits(&self, cuts: &[Segment]) -> Vec<Hit> {
        let mut hits = Vec::new();
        for (number, cut) in cuts.iter().enumerate() {
            for (index, segment) in self.boundary.along(*cut, self.epsilon) {
                for point in segment.intersections(cut, self.epsilon) {
                    let is_at_vertex = point == segment.from || point == segment.to;
                    hits.push(Hit { cut: number, segment: index, point, is_at_vertex });
                }
            }
        }
        // A node lies where its first point does. Vertices go first, so that they stay exactly where they are.
        hits.sort_by_key(|hit| !hit.is_at_vertex);
        hits
    }

    /// Adds a node to both cuts wherever two meet.
    fn add_crossings(&self, cuts: &[Segment], nodes: &mut Nodes, nodes_on_cut: &mut [Vec<usize>]) {
        let index = SegmentIndex::new(cuts.iter().copied());
        for (number, cut) in cuts.iter().enumerate() {
            let later = index.along(*cut, self.epsilon).filter(|(other, _)| *other > number);
            for (other, segment) in later {
                for point in cut.intersections(segment, self.epsilon) {
                    let node = nodes.at(point);
                    nodes_on_cut[number].push(node);
                    nodes_on_cut[other].push(node);
                }
            }
        }
    }

    /// The direction into the material at each node that lies on just one segment, clear of its ends.
    fn inward_normals(&self, stops: &[Stop], node_count: usize) -> Vec<Option<Point>> {
        let mut normals = vec![None; node_count];
        let mut is_seen = vec![false; node_count];
        for stop in stops {
            let is_plain = stop.fraction > 0.0 && !is_seen[stop.node];
            let segment = self.ring(stop.contour).segment(stop.segment);
            normals[stop.node] = is_plain.then(|| segment.tangent_at(stop.fraction).left());
            is_seen[stop.node] = true;
        }
        normals
    }

    /// Whether a stretch of cut between two nodes in a row runs through the material, and not along its edge.
    fn is_in_material(&self, [start, end]: [Point; 2], [start_normal, end_normal]: [Option<Point>; 2]) -> bool {
        let middle = start.lerp(end, 0.5);
        if self.boundary.is_within(middle, self.epsilon) {
            return false;
        }
        // Where a cut clearly crosses a segment, the side that it leaves to tells; a ray may have far to go.
        let heading = (end - start).unit();
        let slopes = [start_normal.map(|normal| normal.dot(heading)), end_normal.map(|normal| -normal.dot(heading))];
        match slopes.into_iter().flatten().find(|slope| slope.abs() > CLEAR_CROSSING) {
            Some(slope) => slope > 0.0,
            None => self.boundary.contains(middle),
        }
    }

    fn ring(&self, contour: usize) -> &Contour {
        contour.checked_sub(1).map_or(&self.shape.outer, |hole| &self.shape.holes[hole])
    }

    /// The stop for a node on the segment at `position` in the boundary.
    fn stop(&self, position: usize, node: usize, point: Point) -> Stop {
        let contour = self.starts.partition_point(|start| *start <= position) - 1;
        let segment = position - self.starts[contour];
        Stop::new(self.ring(contour), [contour, segment], node, point, self.epsilon)
    }
}

/// The stretches from node to node along each cut. Where cuts overlap, a stretch is given once.
fn edges_along(cuts: &[Segment], nodes_on_cut: Vec<Vec<usize>>, points: &[Point]) -> Vec<[usize; 2]> {
    let mut edges = Vec::new();
    for (cut, mut nodes) in cuts.iter().zip(nodes_on_cut) {
        nodes.sort_by(|&a, &b| cut.fraction_of(points[a]).total_cmp(&cut.fraction_of(points[b])));
        nodes.dedup();
        edges.extend(nodes.windows(2).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]));
    }
    edges.sort_unstable();
    edges.dedup();
    edges
}
