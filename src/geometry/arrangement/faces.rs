//! The pieces and seams that a cut graph's closed walks make.

use std::sync::OnceLock;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::half_edges::{LoopSplitter, Walks};
use super::touches::Touches;
use super::tracing::Tracer;
use super::{CutGraph, Division, Junction, Seam, Stop};
use crate::geometry::{Contour, Shape};

/// Where on its first segment a hole is sampled: a generic fraction, at which no other ring is likely to touch it.
const GENERIC_FRACTION: f64 = 0.37;
/// An outline is larger than a hole only beyond this factor, which allows for rounding.
const SURELY_LARGER: f64 = 1.0 + 1e-9;

impl CutGraph {
    /// The pieces between the edges and the shape's boundary; `None` where they form no plane graph.
    pub fn faces(self, shape: &Shape) -> Option<Division> {
        self.faces_with(shape, &OnceLock::new())
    }

    /// The same, with a place that keeps the shape's `touches` from one call to the next.
    pub(super) fn faces_with(self, shape: &Shape, touches: &OnceLock<Touches>) -> Option<Division> {
        let edge_count = self.edges.len();
        let division = self.trace_faces(shape, touches);
        if division.is_none() {
            log::debug!("{edge_count} edges form no plane graph with the shape at {}", shape.bounds().center());
        }
        division
    }

    fn trace_faces(mut self, shape: &Shape, touches: &OnceLock<Touches>) -> Option<Division> {
        let contours: Vec<&Contour> = shape.contours().collect();
        if !self.edges.is_empty() {
            touches.get_or_init(|| Touches::of(shape)).add_to(&mut self, &contours);
        }
        self.stops.sort_unstable_by(Stop::order);
        self.stops.dedup();
        let is_touch = self.nodes_on_two_contours();
        loop {
            self.drop_idle_stops(&is_touch);
            let tracer = Tracer::new(&self, &contours);
            let walks = tracer.walks()?;
            // An edge with the same walk on both sides separates nothing. It is dropped, and the rest traced again.
            let separates = |edge: &usize| walks.walk_of(2 * edge) != walks.walk_of(2 * edge + 1);
            if (0..self.edges.len()).all(|edge| separates(&edge)) {
                return self.division(&tracer, &walks, &contours);
            }
            self.edges = (0..self.edges.len()).filter(separates).map(|edge| self.edges[edge]).collect();
        }
    }

    fn nodes_on_two_contours(&self) -> Vec<bool> {
        let mut first_contour = vec![None; self.nodes.len()];
        let mut is_on_two = vec![false; self.nodes.len()];
        for stop in &self.stops {
            let first = *first_contour[stop.node].get_or_insert(stop.contour);
            is_on_two[stop.node] |= first != stop.contour;
        }
        is_on_two
    }

    /// Drops the stops that are neither a touch nor the end of an edge. They would only add vertices to the pieces.
    fn drop_idle_stops(&mut self, is_touch: &[bool]) {
        let mut is_used = is_touch.to_vec();
        for &node in self.edges.iter().flatten() {
            is_used[node] = true;
        }
        self.stops.retain(|stop| is_used[stop.node]);
    }

    fn division(&self, tracer: &Tracer, walks: &Walks, contours: &[&Contour]) -> Option<Division> {
        let mut contour_at = vec![None; self.nodes.len()];
        let mut is_cut = vec![false; contours.len()];
        for stop in &self.stops {
            contour_at[stop.node] = Some(stop.contour);
            is_cut[stop.contour] = true;
        }
        let mut splitter = LoopSplitter::new(self.nodes.len());
        let walked = walks.iter().map(|walk| tracer.rings(walk, &mut splitter));
        // A contour without stops has no half-edge, and counts as one more walk.
        let uncut = (0..contours.len()).filter(|&ring| !is_cut[ring]).map(|ring| vec![contours[ring].clone()]);
        let Pieces { pieces, piece_of_walk } = Pieces::assemble(walked.chain(uncut))?;

        let seam = |(edge, nodes): (usize, &[usize; 2])| Seam {
            ends: nodes.map(|node| Junction { point: self.nodes[node], node, contour: contour_at[node] }),
            sides: [2 * edge, 2 * edge + 1].map(|half_edge| piece_of_walk[walks.walk_of(half_edge)]),
        };
        Some(Division { seams: self.edges.iter().enumerate().map(seam).collect(), pieces })
    }
}

struct Pieces {
    pieces: Vec<Shape>,
    piece_of_walk: Vec<usize>,
}

/// A walk without an outline, which lies somewhere inside a piece.
struct LooseHoles {
    walk: usize,
    holes: Vec<Contour>,
}

impl Pieces {
    /// Takes the rings of each walk. `None` where a walk has two outlines, or a hole lies in no piece.
    fn assemble(walks: impl Iterator<Item = Vec<Contour>>) -> Option<Self> {
        let is_outline = |ring: &Contour| ring.signed_area() >= 0.0;
        let mut pieces = Vec::new();
        let mut piece_of_walk = Vec::new();
        let mut loose = Vec::new();
        for (walk, mut rings) in walks.enumerate() {
            // For loose holes, this is put right below.
            piece_of_walk.push(pieces.len());
            let Some(position) = rings.iter().position(is_outline) else {
                loose.push(LooseHoles { walk, holes: rings });
                continue;
            };
            let outer = rings.remove(position);
            if rings[position..].iter().any(is_outline) {
                return None;
            }
            // Most pieces have no hole, and a plan may have a million.
            rings.shrink_to_fit();
            pieces.push(Shape { outer, holes: rings });
        }
        let hosts = hosts(&pieces, &loose)?;
        for (LooseHoles { walk, holes }, host) in loose.into_iter().zip(hosts) {
            piece_of_walk[walk] = host;
            pieces[host].holes.extend(holes);
        }
        Some(Self { pieces, piece_of_walk })
    }
}

/// For each set of loose holes, the piece with the smallest outline around it.
fn hosts(pieces: &[Shape], loose: &[LooseHoles]) -> Option<Vec<usize>> {
    if loose.is_empty() {
        return Some(Vec::new());
    }
    let areas: Vec<f64> = pieces.iter().map(|piece| piece.outer.signed_area()).collect();
    let leaf = |piece: usize| GeomWithData::new(Rectangle::from_aabb(pieces[piece].bounds().envelope()), piece);
    let tree = RTree::bulk_load((0..pieces.len()).map(leaf).collect());
    let host = |hole: &Contour| {
        let point = hole.segment(0).point_at(GENERIC_FRACTION);
        let hole_area = -hole.signed_area();
        let mut around: Vec<usize> = tree.locate_all_at_point(point.into()).map(|leaf| leaf.data).collect();
        // The piece that fills a hole has the same outline, and so is no larger.
        around.retain(|&piece| areas[piece] > hole_area * SURELY_LARGER);
        around.sort_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        // Some piece holds the hole, so the largest, which is the dearest to test, needs no test.
        let largest = around.pop()?;
        Some(around.into_iter().find(|&piece| pieces[piece].outer.contains(point)).unwrap_or(largest))
    };
    loose.iter().map(|set| host(&set.holes[0])).collect()
}
