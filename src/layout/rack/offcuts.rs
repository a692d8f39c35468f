//! What is left of a rack after a job.
//!
//! An offcut is a union of free rectangles that are large enough to use. So its edges are square to the grain and can be
//! checked with a tape, and it always lies within what is truly left.

use std::collections::BTreeSet;

use super::rooms::Rooms;
use super::slabs::cover;
use crate::geometry::validity::check_shape;
use crate::geometry::{Bounds, Contour, Point, Shape, Transform};
use crate::model::{Finished, Layout, Rack, Sheet, StockKind};

/// By default an offcut is at least this many millimetres wide, or this share of its sheet's shorter side.
const USUAL_LEAST: f64 = 100.0;
const LEAST_SHARE: f64 = 0.5;
/// A step in an offcut's outline must add this share of the least offcut's square, or it only makes the list longer.
const LEAST_GAIN: f64 = 0.5;
/// A curved piece gets a staircase with at most so many steps.
const MOST_STEPS: f64 = 24.0;
/// An offcut's corners lie on a grid of so many steps to the millimetre.
const GRID: f64 = 1000.0;
/// A coordinate within this share of a step of the grid is on it.
const ON_GRID: f64 = 1e-3;

/// The rack without the sheets of `layout`, and with what is left of them. Nothing is kept within `gap` of a piece.
pub fn offcuts(rack: &Rack, layout: &Layout, finished: &Finished, gap: f64) -> Rack {
    let has_prices = rack.kinds.iter().any(|kind| kind.price.is_some());
    let mut left = Rack { source: Default::default(), ..rack.clone() };
    let mut names: BTreeSet<String> = rack.kinds.iter().map(|kind| kind.name.clone()).collect();
    let mut fresh: Vec<(&str, StockKind)> = Vec::new();
    for sheet in &layout.sheets {
        let kind_index = sheet.kind.as_ref().map_or(0, |kind| kind.index);
        let kind = &rack.kinds[kind_index];
        if let Some(count) = left.kinds[kind_index].count.as_mut().filter(|_| !kind.stock.is_roll()) {
            *count -= 1;
        }
        let least = rack.least_offcut.unwrap_or(USUAL_LEAST.min(LEAST_SHARE * kind.stock.short_side()));
        let source = family_name(&kind.name);
        for shape in free_shapes(kind, sheet, finished, gap, least) {
            let mut offcut = as_kind(&shape);
            // It has been paid for.
            offcut.price = has_prices.then_some(0.0);
            let is_alike = |known: &StockKind| {
                (known.stock, &known.outline, &known.holes) == (offcut.stock, &offcut.outline, &offcut.holes)
            };
            if let Some((_, known)) = fresh.iter_mut().find(|(from, known)| *from == source && is_alike(known)) {
                known.count = known.count.map(|count| count + 1);
                continue;
            }
            let mut candidates = (1..).map(|number| format!("{source} offcut {number}"));
            offcut.name = candidates.find(|name| !names.contains(name)).unwrap_or_default();
            names.insert(offcut.name.clone());
            fresh.push((source, offcut));
        }
    }
    // A kind that had run out before stays, as a note of its size and price.
    let mut before = rack.kinds.iter().map(|kind| kind.count);
    left.kinds.retain(|kind| before.next() == Some(kind.count) || kind.count != Some(0));
    left.kinds.extend(fresh.into_iter().map(|(_, kind)| kind));
    left
}

/// `ply` for `ply offcut 3`, so that names do not grow from job to job.
fn family_name(name: &str) -> &str {
    let numbered = name.rsplit_once(" offcut ").filter(|(_, number)| number.parse::<usize>().is_ok());
    numbered.map_or(name, |(family, _)| family)
}

/// With the low corner of its box at the origin.
fn as_kind(shape: &Shape) -> StockKind {
    let moved = shape.transformed(&Transform::translation(-shape.bounds().min));
    let on_grid =
        |ring: &Contour| Contour::polygon(ring.vertices.iter().map(|vertex| rounded(vertex.point, f64::round)));
    let mut kind = StockKind::remnant("", on_grid(&moved.outer));
    kind.outline.take_if(|outline| outline.len() == 4);
    moved.holes.iter().map(on_grid).fold(kind, StockKind::with_hole)
}

fn rounded(point: Point, round: impl Fn(f64) -> f64) -> Point {
    Point::new(round(point.x * GRID) / GRID + 0.0, round(point.y * GRID) / GRID + 0.0)
}

/// The offcuts of one sheet, in its frame.
fn free_shapes(kind: &StockKind, sheet: &Sheet, finished: &Finished, gap: f64, least: f64) -> Vec<Shape> {
    let mut rooms = Rooms::within(kind, sheet.page, 0.0, least);
    for placement in &sheet.placements {
        let piece = placement.map_shape(&finished.pieces[placement.piece].shape);
        let is_large = |hole: &&Contour| hole.bounds().size().x.min(hole.bounds().size().y) > least;
        let rings: Vec<&Contour> = [&piece.outer].into_iter().chain(piece.holes.iter().filter(is_large)).collect();
        let steps = (2.0 * piece.bounds().size().y / least).clamp(2.0, MOST_STEPS) as usize;
        for slab in cover(&rings, steps) {
            for step in slab.boxes(least / 2.0) {
                rooms.take(in_whole_millimetres(step.grown(gap)));
            }
        }
    }
    let inwards = |room: &Bounds| Bounds {
        min: rounded(room.min, |steps| (steps - ON_GRID).ceil()),
        max: rounded(room.max, |steps| (steps + ON_GRID).floor()),
    };
    rooms.keep_adding(LEAST_GAIN * least * least);
    let rooms: Vec<Bounds> = rooms.list.iter().map(inwards).collect();
    let mut shapes = united(&rooms);
    // A lone square of the least size is not worth a place in the rack.
    shapes.retain(|shape| shape.area() >= 2.0 * least * least);
    shapes.sort_by(|a, b| b.area().total_cmp(&a.area()));
    shapes
}

/// The least box around this one whose sides a tape shows.
fn in_whole_millimetres(bounds: Bounds) -> Bounds {
    let Bounds { min, max } = bounds.grown(-ON_GRID / GRID);
    Bounds { min: Point::new(min.x.floor(), min.y.floor()), max: Point::new(max.x.ceil(), max.y.ceil()) }
}

/// The connected shapes that the rooms cover.
fn united(rooms: &[Bounds]) -> Vec<Shape> {
    let rectangle = |room: &Bounds| geo::Rect::new(room.min, room.max).to_polygon();
    let polygons: Vec<geo::Polygon> = rooms.iter().map(rectangle).collect();
    // The union moves a corner by far less than a step of the grid, so rounding puts it back.
    let ring = |ring: &geo::LineString| {
        corners_only(ring.coords().skip(1).map(|&coord| rounded(coord.into(), f64::round)).collect())
    };
    let mut shapes = Vec::new();
    for polygon in geo::unary_union(&polygons) {
        let shape = Shape::new(ring(polygon.exterior()), polygon.interiors().iter().map(ring));
        if check_shape(&shape).is_ok() {
            shapes.push(shape);
            continue;
        }
        // Rooms that touch at a corner make no simple outline, so the largest stands for them.
        let inside = rooms.iter().filter(|room| shape.contains(room.center()));
        let largest = inside.max_by(|a, b| Rooms::area(**a).total_cmp(&Rooms::area(**b)));
        shapes.extend(largest.map(|room| Shape::new(ring(rectangle(room).exterior()), [])));
    }
    shapes
}

/// The ring without the points at which it runs straight on.
fn corners_only(mut points: Vec<Point>) -> Contour {
    points.dedup();
    let count = points.len();
    let turns = |index: &usize| {
        let [before, point, after] = [count - 1, 0, 1].map(|ahead| points[(index + ahead) % count]);
        (point - before).cross(after - point) != 0.0
    };
    Contour::polygon((0..count).filter(turns).map(|index| points[index]))
}
