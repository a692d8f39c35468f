//! What must hold of a tiled plan besides the rules of any plan: rectangles that fit, and the whole picture on them.

use super::fault::{Fault, MOST_FAULTS};
use super::tolerances::Tolerances;
use crate::geometry::{Contour, Point, RingIndex, Shape, Window};
use crate::model::{Figure, PartPlan, Plan, Rules, Tile, Tiling};

/// How far, in millimetres, a stated share may lie off the true one, besides the flattening of its curves.
const FILE_GAP: f64 = 2e-3;
/// The most that is allowed for that flattening.
const MOST_FLATTENING: f64 = 0.1;

/// The faults of a part whose pieces are known to cover it.
pub fn faults(plan: &PartPlan, rules: &Rules, tolerances: Tolerances) -> Vec<Fault> {
    let bad_tiles = |message: &str| vec![Fault::new("bad-tiles", message)];
    let tiling = match (rules.tiling, plan.part.content.is_empty()) {
        (None, true) => return Vec::new(),
        (None, false) => return bad_tiles("the part has a picture, but the rules have no \"tile\""),
        (Some(_), true) => return bad_tiles("the rules ask for tiles, but the part has no \"picture\""),
        (Some(tiling), false) => tiling,
    };
    if plan.pieces.len() > Tiling::MOST_TILES {
        return bad_tiles(&format!("there are more than {} tiles", Tiling::MOST_TILES));
    }
    if rules.allowance < tiling.dowel / 2.0 {
        return bad_tiles("the allowance is less than the radius of the dowels");
    }
    let tiles = plan.tiles(rules);
    let mut faults = Vec::new();
    for (index, piece) in plan.pieces.iter().enumerate() {
        if let Some(cause) = tile_fault(plan, &tiles, index, rules, tolerances) {
            let corner = piece.shape.outer.vertices[0].point;
            faults.push(
                Fault::at("bad-tiles", format!("tile {} {cause}; it has a corner", piece.id), corner)
                    .of_piece(&piece.id),
            );
        }
    }
    if faults.is_empty() {
        let lost = uncovered(plan, tolerances.gap);
        faults
            .extend(lost.map(|place| Fault::at("picture-outside", "a shape of the picture lies off the tiles", place)));
    }
    faults.truncate(MOST_FAULTS);
    faults
}

fn tile_fault(
    plan: &PartPlan,
    tiles: &[Tile],
    index: usize,
    rules: &Rules,
    tolerances: Tolerances,
) -> Option<&'static str> {
    let Tile { own, overlapping } = tiles[index];
    let first = tiles[0];
    let shape = &plan.pieces[index].shape;
    let size = overlapping.bounds.size();
    let room = rules.tile_room().grown(tolerances.fit);
    let gap = tolerances.gap;
    let is_equal = rules.tiling.is_some_and(|tiling| tiling.is_equal);
    let follows = |before: Window| {
        let corner = Point::new(before.bounds.max.x, before.bounds.min.y);
        corner.distance(own.bounds.min) <= gap && (before.bounds.max.y - own.bounds.max.y).abs() <= gap
    };
    if own.grain != first.own.grain {
        Some("has another grain than the first")
    } else if own.shape().area() - shape.area() > gap * shape.outer.length() {
        Some("is no rectangle along its grain")
    } else if size.y > room.width || size.x > room.max_length() {
        Some("does not fit the stock with its allowance and weeding border")
    } else if is_equal && size.distance(first.overlapping.bounds.size()) > 2.0 * gap {
        Some("has another size than the first")
    } else if rules.is_fed() && index > 0 && !follows(tiles[index - 1].own) {
        Some("does not follow the position before it along the grain")
    } else {
        None
    }
}

/// A place where a shape of the picture is not in the part.
fn uncovered(plan: &PartPlan, gap: f64) -> Option<Point> {
    let region = &plan.part.shape;
    let boundary = RingIndex::of(region);
    for shape in plan.part.content.iter().map(|figure| &figure.shape) {
        for ring in shape.contours() {
            let inside = boundary.clip(&ring.clone().into(), gap);
            let length: f64 = inside.iter().flat_map(|path| path.segments()).map(|segment| segment.length()).sum();
            if ring.length() - length > gap.max(1e-9 * length) {
                return Some(ring.vertices[0].point);
            }
        }
        // A shape may also lie over a gap in the tiles with all of its edges on them.
        let beside_corner = |hole: &Contour| {
            let side = hole.segment(0);
            side.point_at(0.5) - side.chord().unit().left() * (4.0 * gap)
        };
        if let Some(place) = region.holes.iter().map(beside_corner).find(|place| shape.contains(*place)) {
            return Some(place);
        }
    }
    None
}

/// The tiles whose `stated` content, listed part by part and piece by piece, is not their share of the picture.
pub fn false_contents(plan: &Plan, stated: &[Vec<Vec<Figure>>]) -> Vec<Fault> {
    let gap = FILE_GAP + plan.tolerance.min(MOST_FLATTENING);
    let mut faults = Vec::new();
    for (index, (part, stated)) in plan.parts.iter().zip(stated).enumerate() {
        for (piece, stated) in part.pieces.iter().zip(stated).take(Tiling::MOST_TILES) {
            let is_polygon = piece.shape.outer.len() > 2 && piece.shape.area() > 0.0;
            let share = if is_polygon { part.content_of(piece) } else { continue };
            if let Some(place) = unmatched(&share, stated, gap).or_else(|| unmatched(stated, &share, gap)) {
                let message = format!("the \"content\" of {} is not its share of the picture", piece.id);
                faults.push(Fault::at("false-content", message, place).of_piece(&piece.id).in_part(index));
            }
        }
    }
    faults.truncate(MOST_FAULTS);
    faults
}

/// A corner of the first figure that is not among `others`.
fn unmatched(figures: &[Figure], others: &[Figure], gap: f64) -> Option<Point> {
    let corner = |figure: &Figure| figure.shape.outer.vertices.first().map(|vertex| vertex.point).unwrap_or_default();
    if figures.len() > others.len() {
        return figures.last().map(corner);
    }
    let is_among = |(index, figure): &(usize, &Figure)| {
        // Unless the list was reordered, the match is the first that is tried.
        let (before, after) = others.split_at(*index);
        after
            .iter()
            .chain(before)
            .any(|other| other.colour == figure.colour && follows(&figure.shape, &other.shape, gap))
    };
    figures.iter().enumerate().find(|entry| !is_among(entry)).map(|(_, figure)| corner(figure))
}

/// Whether all of one shape's edges lie on the other's.
fn follows(shape: &Shape, other: &Shape, gap: f64) -> bool {
    if shape.holes.len() != other.holes.len() || shape.bounds().center().distance(other.bounds().center()) > 2.0 * gap {
        return false;
    }
    let edges = RingIndex::of(other);
    shape.segments().flat_map(|segment| [segment.from, segment.point_at(0.5)]).all(|point| edges.is_within(point, gap))
}
