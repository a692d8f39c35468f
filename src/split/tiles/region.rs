//! The tiles that are needed, and the shape that they cover.

use std::collections::BTreeMap;

use super::grids::LEAST_SHARE;
use super::picture::{Picture, meets};
use crate::geometry::{Bounds, Contour, Point, Shape, Span, UnionFind};
use crate::model::shared_side;

/// What comes less than this many millimetres into a tile is its neighbour's.
const EPSILON: f64 = 1e-6;
/// Sides of different rows that are nearer than this many millimetres are made one.
const SAME_SIDE: f64 = 1e-5;

/// Tiles in the grain's frame, and their union.
pub struct Region {
    pub tiles: Vec<Bounds>,
    pub shape: Shape,
}

/// Leaves out each empty tile that the others do not need in order to hang together.
pub fn without_empty(tiles: Vec<Bounds>, picture: &Picture) -> Option<Region> {
    let tiles = aligned(tiles);
    let mut links = Vec::new();
    for (index, tile) in tiles.iter().enumerate() {
        for (earlier, other) in tiles[..index].iter().enumerate() {
            let least = LEAST_SHARE * tile.size().x.min(tile.size().y).min(other.size().x).min(other.size().y);
            links.extend(shared_side(*tile, *other).filter(|side| side.length() >= least).map(|_| [earlier, index]));
        }
    }
    let mut is_kept = vec![true; tiles.len()];
    let mut empty: Vec<usize> = (0..tiles.len()).filter(|index| is_empty(tiles[*index], picture)).collect();
    // An empty tile may be needed only to hold another, so this goes on until none can be spared.
    loop {
        let count = empty.len();
        empty.retain(|&index| {
            is_kept[index] = false;
            is_kept[index] = !hang_together(&is_kept, &links);
            is_kept[index]
        });
        if empty.len() == count {
            break;
        }
    }
    loop {
        let kept: Vec<Bounds> = (0..tiles.len()).filter(|index| is_kept[*index]).map(|index| tiles[index]).collect();
        match union(&kept) {
            Ok(shape) => return Some(Region { tiles: kept, shape }),
            Err(pinch) => {
                let filler = (0..tiles.len()).find(|index| !is_kept[*index] && tiles[*index].contains(pinch))?;
                is_kept[filler] = true;
            }
        }
    }
}

/// The tiles with sides that differ only by rounding made equal, which leaves no hairline steps in their union.
fn aligned(tiles: Vec<Bounds>) -> Vec<Bounds> {
    let xs = sides(&tiles, |point| point.x);
    let ys = sides(&tiles, |point| point.y);
    let snapped = |point: Point| Point::new(xs[index_of(&xs, point.x)], ys[index_of(&ys, point.y)]);
    tiles.into_iter().map(|tile| Bounds { min: snapped(tile.min), max: snapped(tile.max) }).collect()
}

fn sides(tiles: &[Bounds], coordinate: fn(Point) -> f64) -> Vec<f64> {
    let mut sides: Vec<f64> = tiles.iter().flat_map(|tile| [tile.min, tile.max]).map(coordinate).collect();
    sides.sort_by(f64::total_cmp);
    sides.dedup_by(|later, kept| *later - *kept < SAME_SIDE);
    sides
}

fn index_of(sides: &[f64], side: f64) -> usize {
    sides.partition_point(|other| *other <= side) - 1
}

fn is_empty(tile: Bounds, picture: &Picture) -> bool {
    // A curve that is near enough to be mistaken for its chords counts, unless its own box keeps it out.
    let inner = tile.grown(-EPSILON);
    let near = tile.grown(picture.tolerance);
    let heights = Span::new(near.min.y, near.max.y);
    let chords =
        picture.curves.iter().filter(|curve| curve.bounds.meets(inner)).flat_map(|curve| curve.points.windows(2));
    let mut chords = chords.filter(|chord| meets(Bounds::EMPTY.with(chord[0]).with(chord[1]), heights));
    let middle = tile.center();
    !chords.any(|chord| crosses(chord[0], chord[1], near))
        && !picture.material_at(middle.y).iter().any(|stretch| stretch.low < middle.x && middle.x < stretch.high)
}

/// Whether a line meets a box: their boxes meet, and the line has corners on both hands.
fn crosses(from: Point, to: Point, bounds: Bounds) -> bool {
    let Bounds { min, max } = bounds;
    let corners = [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)];
    let hands = corners.into_iter().fold(Span::EMPTY, |hands, corner| hands.with((to - from).cross(corner - from)));
    Bounds::EMPTY.with(from).with(to).meets(bounds) && hands.low <= 0.0 && hands.high >= 0.0
}

fn hang_together(is_kept: &[bool], links: &[[usize; 2]]) -> bool {
    let mut groups = UnionFind::new(is_kept.len());
    for &[first, second] in links.iter().filter(|link| link.iter().all(|tile| is_kept[*tile])) {
        groups.join(first, second);
    }
    let mut roots = (0..is_kept.len()).filter(|tile| is_kept[*tile]).map(|tile| groups.leader(tile));
    roots.next().is_some_and(|first| roots.all(|root| root == first))
}

/// The union of tiles that hang together, or a point at which it would touch itself.
pub fn union(tiles: &[Bounds]) -> Result<Shape, Point> {
    let xs = sides(tiles, |point| point.x);
    let ys = sides(tiles, |point| point.y);
    let point = |[x, y]: [usize; 2]| Point::new(xs[x], ys[y]);
    // Each tile's outline in steps between neighbouring sides. Steps along a seam come both ways, and cancel.
    let mut steps = std::collections::BTreeSet::new();
    for tile in tiles {
        let [left, right] = [tile.min.x, tile.max.x].map(|x| index_of(&xs, x));
        let [bottom, top] = [tile.min.y, tile.max.y].map(|y| index_of(&ys, y));
        let level = (left..right).flat_map(|x| [([x, bottom], [x + 1, bottom]), ([x + 1, top], [x, top])]);
        let upright = (bottom..top).flat_map(|y| [([right, y], [right, y + 1]), ([left, y + 1], [left, y])]);
        for (from, to) in level.chain(upright) {
            if !steps.remove(&(to, from)) {
                steps.insert((from, to));
            }
        }
    }
    let mut next = BTreeMap::new();
    for (from, to) in steps {
        if next.insert(from, to).is_some() {
            return Err(point(from));
        }
    }
    // The lowest node is a corner of its ring, and the first ring is the outline.
    let mut rings = Vec::new();
    while let Some((start, mut at)) = next.pop_first() {
        let mut corners = vec![start];
        while let Some(to) = next.remove(&at) {
            let before = corners[corners.len() - 1];
            if before[0] != to[0] && before[1] != to[1] {
                corners.push(at);
            }
            at = to;
        }
        rings.push(Contour::polygon(corners.into_iter().map(point)));
    }
    let mut rings = rings.into_iter();
    Ok(Shape::new(rings.next().ok_or(Point::default())?, rings))
}
