//! Finds the parts and pieces that are alike, so that paper shows each once.

use std::collections::BTreeMap;

use super::view::JobView;
use crate::geometry::{Path, Point, Segment, Shape, Transform, Vertex};
use crate::model::{FinishedPiece, LayoutKind, PartPlan};

/// Shapes are compared in so many steps to the millimetre, and bulges in so many to 1. Two equal shapes that round
/// apart are merely shown twice.
const STEPS: f64 = 50.0;
const BULGE_STEPS: f64 = 1e5;

/// A piece is a rectangle if no edge leaves the box around it by more millimetres.
const RECTANGULAR: f64 = 0.1;

/// The same for two shapes or paths if one is the other, moved.
type Signature = Vec<[i64; 5]>;

pub struct Repeats {
    /// For each part, the first with the same pieces and marks.
    pub parts: Vec<usize>,
    /// For each finished piece, the first that has the same outline and holes as it lies on the stock.
    pub shapes: Vec<usize>,
    /// For each finished piece, the first that can stand in for it: the same piece of an equal part, or an equal key.
    pub pieces: Vec<usize>,
}

impl Repeats {
    pub fn of(job: &JobView) -> Self {
        let finished = &job.finished.pieces;
        let parts = firsts(job.plan.parts.iter().map(part_signature));
        let grains = grains(job);
        let laid = finished.iter().zip(&grains).map(|(piece, grain)| laid_shape(piece, *grain));
        // Tiles of one size differ in what is cut out of them.
        let tiles = finished.iter().enumerate().map(|(index, piece)| piece.artwork.tile.map(|_| index));
        let shapes = firsts(laid.map(|shape| shape_signature(&shape)).zip(tiles));
        let places = job.plan.parts.iter().zip(&parts).flat_map(|(part, first)| {
            // Keys follow the planned pieces, and have no place.
            (0..part.pieces.len()).map(move |index| Some((*first, index)))
        });
        let pieces = firsts(shapes.iter().zip(places.chain(std::iter::repeat(None))));
        Self { parts, shapes, pieces }
    }
}

/// For each finished piece, the direction in the drawing that runs along the stock.
pub fn grains(job: &JobView) -> Vec<f64> {
    let mut grains: Vec<f64> = job.finished.pieces.iter().map(|piece| piece.grain).collect();
    if job.layout.kind == LayoutKind::Stock {
        for placement in job.layout.sheets.iter().flat_map(|sheet| &sheet.placements) {
            grains[placement.piece] = placement.grain;
        }
    }
    grains
}

/// The piece turned as it lies on the stock.
pub fn laid_shape(piece: &FinishedPiece, grain: f64) -> Shape {
    piece.shape.transformed(&Transform::rotation(-grain))
}

/// Whether every edge runs along a side of the box around it.
pub fn is_rectangle(shape: &Shape) -> bool {
    let bounds = shape.bounds();
    let is_on_side = |edge: Segment| {
        let own = edge.bounds();
        let gaps = [own.max - bounds.min, bounds.max - own.min];
        gaps.iter().any(|gap| gap.x.min(gap.y) <= RECTANGULAR)
    };
    shape.holes.is_empty() && shape.segments().all(is_on_side)
}

/// For each key, the index of the first that equals it.
pub fn firsts<Key: Ord>(keys: impl Iterator<Item = Key>) -> Vec<usize> {
    let mut seen = BTreeMap::new();
    keys.enumerate().map(|(index, key)| *seen.entry(key).or_insert(index)).collect()
}

/// The indices that share each first, in order.
pub fn groups(firsts: &[usize]) -> Vec<Vec<usize>> {
    let mut groups = vec![Vec::new(); firsts.len()];
    for (index, first) in firsts.iter().enumerate() {
        groups[*first].push(index);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// A point as it is compared.
pub fn rounded(point: Point) -> [i64; 2] {
    [point.x, point.y].map(|value| (value * STEPS).round() as i64)
}

fn part_signature(part: &PartPlan) -> Vec<Signature> {
    let origin = part.part.shape.bounds().min;
    let pieces = part.pieces.iter().map(|piece| signature(&piece.shape, origin));
    let content = part.part.content.iter().map(|figure| signature(&figure.shape, origin));
    let engraved = part.part.engravings.iter().flat_map(|engraving| &engraving.paths);
    let lines = part.part.marks.iter().chain(engraved).map(|line| path_signature(line, origin));
    pieces.chain(content).chain(lines).collect()
}

/// A rectangle is known by its size, whatever vertices the ends of seams have left on its sides.
fn shape_signature(shape: &Shape) -> Signature {
    let bounds = shape.bounds();
    if is_rectangle(shape) {
        return vec![edge_signature(Vertex::new(bounds.min, 0.0), bounds.max, bounds.min)];
    }
    signature(shape, bounds.min)
}

/// Sorted, since a ring may start at any of its corners.
fn signature(shape: &Shape, origin: Point) -> Signature {
    let mut edges: Signature =
        shape.segments().map(|edge| edge_signature(Vertex::new(edge.from, edge.bulge), edge.to, origin)).collect();
    edges.sort_unstable();
    edges
}

fn path_signature(path: &Path, origin: Point) -> Signature {
    path.segments().map(|edge| edge_signature(Vertex::new(edge.from, edge.bulge), edge.to, origin)).collect()
}

fn edge_signature(from: Vertex, to: Point, origin: Point) -> [i64; 5] {
    let [from_x, from_y] = rounded(from.point - origin);
    let [to_x, to_y] = rounded(to - origin);
    [from_x, from_y, to_x, to_y, (from.bulge * BULGE_STEPS).round() as i64]
}
