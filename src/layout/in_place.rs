//! The outlines where they were drawn, with each seam once.

use rayon::prelude::*;

use super::depth::Holes;
use super::route::Route;
use crate::error::Warning;
use crate::geometry::{Bounds, Contour, Path, Shape, Transform};
use crate::model::{Finished, Layer, Layout, LayoutKind, Placement, Plan, Sheet};

/// Marks, then holes, seams and outlines. A part that lies in a hole of another is cut before that hole.
pub fn layout(plan: &Plan, finished: &Finished) -> Layout {
    let shapes = || plan.parts.iter().map(|part| &part.part.shape);
    let holes = Holes::new(shapes());
    let depths: Vec<usize> = shapes().map(|shape| holes.depth_of(shape)).collect();
    let deepest = depths.iter().copied().max().unwrap_or(0);
    let mut levels: Vec<(Vec<&Shape>, Vec<&Path>)> = vec![Default::default(); deepest + 1];
    for (shape, depth) in shapes().zip(depths) {
        levels[depth].0.push(shape);
    }
    for seam in &finished.seams {
        let first = seam.segments().next().filter(|_| deepest > 0);
        levels[first.map_or(0, |first| holes.depth_at(first.point_at(0.5)).min(deepest))].1.push(seam);
    }

    let mut route = Route::default();
    let pieces = || finished.pieces.iter().enumerate();
    route.visit_groups(Layer::Mark, pieces().map(|(index, piece)| (&piece.marks[..], Some(index))).collect());
    let ring = |contour: &Contour| (Path::from(contour.clone()), None);
    for (shapes, seams) in levels.into_iter().rev() {
        route.visit(Layer::CutInner, shapes.iter().flat_map(|shape| &shape.holes).map(ring));
        if plan.rules.guillotine {
            seams.into_iter().for_each(|seam| route.push(Layer::Seam, seam.clone(), None));
        } else {
            route.visit(Layer::Seam, seams.into_iter().map(|seam| (seam.clone(), None)));
        }
        route.visit(Layer::CutOuter, shapes.iter().map(|shape| ring(&shape.outer)));
    }

    let page =
        route.toolpaths.par_iter().map(|toolpath| toolpath.path.bounds()).reduce(|| Bounds::EMPTY, Bounds::union);
    let placements =
        pieces().map(|(index, piece)| Placement { piece: index, grain: piece.grain, transform: Transform::IDENTITY });
    let sheet = Sheet { suffix: None, page, placements: placements.collect(), toolpaths: route.toolpaths };
    let warnings = (plan.rules.kerf > 0.0 || plan.rules.allowance > 0.0).then(|| {
        let message = "the in-place layout shows outlines as drawn, without kerf or allowance; \
                       use --layout stock or pieces to cut with them";
        Warning::new("in-place-unfinished", message)
    });
    Layout { kind: LayoutKind::InPlace, sheets: vec![sheet], usage: None, warnings: warnings.into_iter().collect() }
}
