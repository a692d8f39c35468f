//! Reading for tiles: each colour is assembled by itself, and nothing is clipped to a part.

use super::attach::Extras;
use crate::import::curves::{Ink, Layer, Stroke};
use crate::import::outline::OUTER_LAYER;
use crate::model::{Colour, Part};

/// The strokes of each colour, in the order in which the colours first appear. One group has no colour.
pub fn by_colour(strokes: Vec<Stroke>, layers: &[Layer]) -> Vec<(Option<Colour>, Vec<Stroke>)> {
    let paints: Vec<Colour> = layers.iter().map(Layer::paint).collect();
    let mut colours = Vec::new();
    for stroke in strokes.iter().filter(|stroke| stroke.ink != Ink::Dashed) {
        if !colours.contains(&paints[stroke.layer]) {
            colours.push(paints[stroke.layer]);
        }
    }
    // In a cut file of our own, colours tell outlines from holes.
    if colours.len() < 2 || strokes.iter().any(|stroke| layers[stroke.layer].name == OUTER_LAYER) {
        return vec![(None, strokes)];
    }
    let mut groups: Vec<_> = colours.iter().map(|colour| (Some(*colour), Vec::new())).collect();
    for stroke in strokes {
        // A colour that is only dashed draws guides, which are known as such beside solid lines.
        let group = colours.iter().position(|colour| *colour == paints[stroke.layer]).unwrap_or(0);
        groups[group].1.push(stroke);
    }
    groups
}

/// Gives the first part all that belongs to the picture as a whole, since a seam between two letters lies in neither.
pub fn attach_whole(first: &mut Part, extras: Extras) {
    let Extras { mut marks, seams, guides, zones, engravings, .. } = extras;
    for mark in &mut marks {
        mark.vertices.dedup_by_key(|vertex| vertex.point);
    }
    marks.retain(|mark| mark.vertices.len() > 1);
    first.marks = marks;
    first.seams = seams;
    first.guides = guides;
    first.keep_out = zones.into_iter().map(|zone| zone.wound(true)).collect();
    first.engravings = engravings;
}
