//! A piece's share of the engraving, with its filled shapes closed along the piece's edge.

use crate::geometry::{Contour, Path, RingIndex, Shape};
use crate::model::{Engraving, Layer, Plan};

/// Engraving that is this many millimetres outside a piece is on its edge.
const EDGE: f64 = 1e-6;

/// Each layer of the plan's engraving once, without paths.
pub fn layers_of(plan: &Plan) -> Vec<Engraving> {
    let mut layers: Vec<Engraving> = Vec::new();
    for engraving in plan.parts.iter().flat_map(|part| &part.part.engravings) {
        if position(&layers, engraving).is_none() {
            layers.push(Engraving { layer: engraving.layer.clone(), colour: engraving.colour, paths: Vec::new() });
        }
    }
    layers
}

/// The layer of an engraving, among those of its plan.
pub fn layer_of(layers: &[Engraving], engraving: &Engraving) -> Layer {
    Layer::Engrave(position(layers, engraving).unwrap_or(0))
}

fn position(layers: &[Engraving], engraving: &Engraving) -> Option<usize> {
    layers.iter().position(|layer| layer.layer == engraving.layer && layer.colour == engraving.colour)
}

/// What of `engravings` lies on `shape`. A ring that its edge crosses is flattened within `tolerance`.
pub fn engraved_on(
    shape: &Shape,
    engravings: &[Engraving],
    layers: &[Engraving],
    tolerance: f64,
) -> Vec<(Layer, Path)> {
    if engravings.is_empty() {
        return Vec::new();
    }
    let boundary = RingIndex::of(shape);
    let bounds = shape.bounds().grown(EDGE);
    let mut lines = Vec::new();
    for engraving in engravings {
        let mut paths = Vec::new();
        // Under the even-odd rule each ring can be dealt with alone, so those that are whole keep their arcs.
        let mut parted = Vec::new();
        for path in engraving.paths.iter().filter(|path| path.bounds().meets(bounds)) {
            let inside = boundary.clip(path, EDGE);
            if !path.closed || inside.first().is_some_and(|first| first.closed) {
                paths.extend(inside);
            } else {
                parted.push(Contour::new(path.vertices.iter().copied()));
            }
        }
        if !parted.is_empty() {
            let filled = shape.intersection_with(parted.iter(), tolerance);
            paths.extend(filled.iter().flat_map(Shape::contours).cloned().map(Path::from));
        }
        let layer = layer_of(layers, engraving);
        lines.extend(paths.into_iter().map(|path| (layer, path)));
    }
    lines
}
