//! The cutting order of a picture's shapes and of engraving.

use super::depth::Holes;
use super::route::Route;
use crate::geometry::{Bounds, Path, Shape, Transform};
use crate::model::{Artwork, Colour, Finished, Layer, Sheet, colours_of};

/// Adds all that is drawn and not cut, and a knife's registration marks, which want stock that has not yet been cut.
pub fn draw(route: &mut Route, lines: &[(Layer, Path)], owner: Option<usize>, transform: &Transform) {
    for run in lines.chunk_by(|first, second| first.0 == second.0).filter(|run| run[0].0.is_drawn()) {
        route.visit(run[0].0, owner, run.iter().map(|(_, path)| path.transformed(transform)));
    }
}

/// Adds the shapes colour by colour, and then the other cuts. `colours` are those of the whole picture.
pub fn cut(route: &mut Route, artwork: &Artwork, colours: &[Colour], owner: Option<usize>, transform: &Transform) {
    let ranked = colours.iter().enumerate().map(|(rank, colour)| (Some(*colour), Some(Layer::Colour(rank, *colour))));
    for (colour, layer) in [(None, None)].into_iter().chain(ranked) {
        let own = artwork.figures.iter().filter(|figure| figure.colour == colour);
        let shapes: Vec<Shape> = own.map(|figure| figure.shape.transformed(transform)).collect();
        // Along the stock, so that a roll is not run to and fro. What lies in a hole comes before that hole.
        let holes = Holes::new(shapes.iter());
        let mut order: Vec<_> =
            shapes.iter().map(|shape| (holes.depth_of(shape), shape.bounds().min.x, shape)).collect();
        order.sort_by(|first, second| second.0.cmp(&first.0).then(first.1.total_cmp(&second.1)));
        for (_, _, shape) in order {
            route.visit(layer.unwrap_or(Layer::CutInner), owner, shape.holes.iter().cloned().map(Path::from));
            route.visit(layer.unwrap_or(Layer::CutOuter), owner, [Path::from(shape.outer.clone())]);
        }
    }
    // An open cut keeps its direction, which tells on which side the material is.
    for (layer, path) in artwork.lines.iter().filter(|(layer, _)| !layer.is_drawn()) {
        route.push(*layer, owner, path.transformed(transform));
    }
}

/// A tiled picture in one piece, under a map from the drawing.
pub fn whole_picture(finished: &Finished, transform: &Transform) -> Sheet {
    let mut route = Route::default();
    draw(&mut route, &finished.whole.lines, None, transform);
    cut(&mut route, &finished.whole, &colours_of(&finished.whole.figures), None, transform);
    let page = route.toolpaths.iter().fold(Bounds::EMPTY, |page, toolpath| page.union(toolpath.path.bounds()));
    Sheet { suffix: None, page, placements: Vec::new(), toolpaths: route.toolpaths, kind: None }
}
