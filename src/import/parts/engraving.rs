//! The strokes on layers of engraving to the paths that are engraved.

use std::collections::BTreeMap;

use crate::geometry::Path;
use crate::import::curves::Stroke;
use crate::import::outline::{self, Workshop};
use crate::model::Engraving;

/// Chained lines are believed if their length differs from what was drawn by less than this share.
const SAME_LENGTH: f64 = 1e-3;

/// One engraving for each layer and colour. Loose lines that close are chained, so that they can be filled.
pub fn gather(strokes: Vec<Stroke>, workshop: &mut Workshop) -> Vec<Engraving> {
    let mut by_layer: BTreeMap<usize, Vec<Stroke>> = BTreeMap::new();
    for stroke in strokes {
        by_layer.entry(stroke.layer).or_default().push(stroke);
    }
    let mut engravings = Vec::new();
    for (layer, strokes) in by_layer {
        let (closed, open): (Vec<Stroke>, _) = strokes.into_iter().partition(|stroke| stroke.path.closed);
        let mut paths: Vec<Path> = closed.into_iter().map(|stroke| stroke.path).collect();
        paths.extend(chained(open, workshop));
        for path in &mut paths {
            path.vertices.dedup_by_key(|vertex| vertex.point);
        }
        paths.retain(|path| path.vertices.len() > 1);
        let layer = &workshop.layers[layer];
        engravings.push(Engraving { layer: layer.name.clone(), colour: layer.paint(), paths });
    }
    engravings
}

/// Engraved lines may cross and branch as no outline does. Where chaining would change them, they stay as drawn.
fn chained(open: Vec<Stroke>, workshop: &mut Workshop) -> Vec<Path> {
    let drawn: Vec<Path> = open.iter().map(|stroke| stroke.path.clone()).collect();
    // What is mended here says nothing about the outlines.
    let repairs = std::mem::take(&mut workshop.repairs);
    let collected = outline::collect(open, workshop);
    workshop.repairs = repairs;
    let Ok((rings, strays)) = collected else { return drawn };
    let rings = rings.into_iter().map(|ring| Path::from(ring.contour));
    let chained: Vec<Path> = rings.chain(strays.into_iter().map(|stray| stray.path)).collect();
    let length = |paths: &[Path]| paths.iter().flat_map(Path::segments).map(|segment| segment.length()).sum::<f64>();
    if (length(&chained) - length(&drawn)).abs() <= SAME_LENGTH * length(&drawn) { chained } else { drawn }
}
