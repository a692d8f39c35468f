//! The outlines where they were drawn, with each seam once.

use rayon::prelude::*;

use super::artwork;
use super::depth::Holes;
use super::route::Route;
use crate::error::Warning;
use crate::geometry::{Bounds, Path, Shape, Transform};
use crate::model::{Finished, JointKind, Layer, Layout, LayoutKind, Placement, Plan, Rules, Sheet};

/// The parts that equally many holes enclose, and their seams.
#[derive(Clone, Default)]
struct Level<'a> {
    shapes: Vec<&'a Shape>,
    seams: Vec<&'a Path>,
}

/// Marks, then holes, seams and outlines. A part that lies in a hole of another is cut before that hole.
pub fn in_place(plan: &Plan, finished: &Finished) -> Layout {
    let mut route = Route::default();
    if plan.rules.tiling.is_some() {
        route.toolpaths = artwork::whole_picture(finished, &Transform::IDENTITY).toolpaths;
        route.visit(Layer::Seam, None, finished.seams.iter().cloned());
    } else {
        cut_parts(&mut route, plan, finished);
    }

    let boxes = route.toolpaths.par_iter().map(|toolpath| toolpath.path.bounds());
    let page = boxes.reduce(|| Bounds::EMPTY, Bounds::union);
    let mut placements = Vec::with_capacity(finished.pieces.len());
    for (index, piece) in finished.pieces.iter().enumerate() {
        placements.push(Placement { piece: index, grain: piece.grain, transform: Transform::IDENTITY });
    }
    let sheet = Sheet { suffix: None, page, placements, toolpaths: route.toolpaths, kind: None };
    let warnings = Vec::from_iter(unfinished_warning(&plan.rules));
    Layout { kind: LayoutKind::InPlace, sheets: vec![sheet], usage: None, warnings }
}

fn cut_parts(route: &mut Route, plan: &Plan, finished: &Finished) {
    for (index, piece) in finished.pieces.iter().enumerate() {
        artwork::draw(route, &piece.artwork.lines, Some(index), &Transform::IDENTITY);
    }
    let marks: Vec<&[Path]> = finished.pieces.iter().map(|piece| piece.marks.as_slice()).collect();
    route.visit_by_piece(Layer::Mark, &marks);
    for level in levels(plan, finished).iter().rev() {
        cut_level(route, level, &plan.rules);
    }
}

/// From the outermost level inwards.
fn levels<'a>(plan: &'a Plan, finished: &'a Finished) -> Vec<Level<'a>> {
    let shapes = plan.parts.iter().map(|part| &part.part.shape);
    let holes = Holes::new(shapes.clone());
    let depths: Vec<usize> = shapes.clone().map(|shape| holes.depth_of(shape)).collect();
    let deepest = depths.iter().copied().max().unwrap_or(0);

    let mut levels = vec![Level::default(); deepest + 1];
    for (shape, depth) in shapes.zip(depths) {
        levels[depth].shapes.push(shape);
    }
    for seam in &finished.seams {
        // A seam may end on a hole, so it is judged by a point along its way. Most jobs need no judging at all.
        let depth = match seam.segments().next() {
            Some(first) if deepest > 0 => holes.depth_at(first.point_at(0.5)).min(deepest),
            _ => 0,
        };
        levels[depth].seams.push(seam);
    }
    levels
}

fn cut_level(route: &mut Route, level: &Level, rules: &Rules) {
    let holes = level.shapes.iter().flat_map(|shape| &shape.holes);
    route.visit(Layer::CutInner, None, holes.cloned().map(Path::from));
    let seams = level.seams.iter().map(|&seam| seam.clone());
    if rules.guillotine {
        // Each cut runs from edge to edge only after those before it.
        for seam in seams {
            route.push(Layer::Seam, None, seam);
        }
    } else {
        route.visit(Layer::Seam, None, seams);
    }
    route.visit(Layer::CutOuter, None, level.shapes.iter().map(|shape| Path::from(shape.outer.clone())));
}

fn unfinished_warning(rules: &Rules) -> Option<Warning> {
    let has_keys = rules.joint.as_ref().is_some_and(|joint| joint.kind == JointKind::Key);
    let lack = if rules.tiling.is_some() {
        "without the overlap and marks of tiles"
    } else if has_keys {
        "and keys in their sockets whatever the grain"
    } else if rules.kerf + rules.overhang() + rules.trim > 0.0 {
        "without kerf, allowance, scarf or trim"
    } else {
        return None;
    };
    let message = format!("the in-place layout shows outlines as drawn, {lack}; use --layout stock or pieces to cut");
    Some(Warning::new("in-place-unfinished", message))
}
