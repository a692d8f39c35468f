//! Which new piece carries on which old one, and so keeps its id.
//!
//! An edge that leaves a corner in some direction has just one piece on its left. So pieces are matched by the corners
//! that they share, and no id crosses a seam that has moved. Overlap would swap two ids when a seam moves far.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::edit::SAME_PLACE;
use crate::edit::ids::Ids;
use crate::geometry::{Bounds, Segment, SegmentIndex, Shape};
use crate::model::Piece;

/// Unit vectors that differ by less are the same heading.
const SAME_HEADING: f64 = 1e-2;

/// For each of `shapes`, the index of the piece in `old` that it carries on. No piece has two heirs.
///
/// `moved` is the old and the new line of a seam that has moved, headed alike.
pub fn forebears(old: &[Piece], shapes: &[Shape], moved: Option<[Segment; 2]>) -> Vec<Option<usize>> {
    let old_sides: Vec<i8> = old.iter().map(|piece| moved.map_or(0, |[line, _]| side_of(&piece.shape, line))).collect();
    let sides: Vec<i8> = shapes.iter().map(|shape| moved.map_or(0, |[_, line]| side_of(shape, line))).collect();
    let agreement = |heir: usize, forebear: usize| sides[heir] * old_sides[forebear];

    let mut claims: Vec<([usize; 2], usize)> = shared_corners(old, shapes).into_iter().collect();
    claims.retain(|&([heir, forebear], _)| agreement(heir, forebear) >= 0);
    let areas: Vec<f64> = shapes.iter().map(Shape::area).collect();
    let old_areas: Vec<f64> = old.iter().map(|piece| piece.shape.area()).collect();
    // Between equal claims, the id goes to the larger half of a piece, and comes from the larger of two that are
    // joined.
    let size = |[heir, forebear]: [usize; 2]| areas[heir].min(old_areas[forebear]);
    claims.sort_by(|a, b| Reverse(a.1).cmp(&Reverse(b.1)).then(size(b.0).total_cmp(&size(a.0))));

    let mut forebears = vec![None; shapes.len()];
    let mut has_heir = vec![false; old.len()];
    for ([heir, forebear], _) in claims {
        if forebears[heir].is_none() && !has_heir[forebear] {
            forebears[heir] = Some(forebear);
            has_heir[forebear] = true;
        }
    }
    // All corners of a disc's cap move with its seam.
    let mut left: Vec<(usize, Bounds)> =
        (0..old.len()).filter(|index| !has_heir[*index]).map(|index| (index, old[index].shape.bounds())).collect();
    for (heir, forebear) in forebears.iter_mut().enumerate().filter(|(_, forebear)| forebear.is_none()) {
        let bounds = shapes[heir].bounds();
        let distance = |position: &usize| left[*position].1.center().distance(bounds.center());
        let is_akin = |position: &usize| match agreement(heir, left[*position].0) {
            0 => left[*position].1.meets(bounds),
            sign => sign > 0,
        };
        let nearest = (0..left.len()).filter(is_akin).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        *forebear = nearest.map(|position| left.remove(position).0);
    }
    forebears
}

/// 1 if the shape borders the endless `line` on its left, -1 if on its right, and 0 if on neither or both.
fn side_of(shape: &Shape, line: Segment) -> i8 {
    let along = line.chord().unit();
    let is_on_line = |edge: &Segment| {
        [edge.from, edge.to].iter().all(|end| along.cross(*end - line.from).abs() <= SAME_PLACE) && !edge.is_arc()
    };
    let has_edge =
        |sign: f64| shape.segments().filter(is_on_line).any(|edge| sign * edge.chord().dot(along) > SAME_PLACE);
    i8::from(has_edge(1.0)) - i8::from(has_edge(-1.0))
}

/// For a shape and an old piece, by their indices, how many edges start alike in both.
fn shared_corners(old: &[Piece], shapes: &[Shape]) -> BTreeMap<[usize; 2], usize> {
    let edges_of =
        |(index, piece): (usize, &Piece)| piece.shape.segments().map(|edge| (index, edge)).collect::<Vec<_>>();
    let edges: Vec<(usize, Segment)> = old.iter().enumerate().flat_map(edges_of).collect();
    let corners = SegmentIndex::new(edges.iter().map(|(_, edge)| Segment::line(edge.from, edge.from)));
    let mut counts = BTreeMap::new();
    for (heir, shape) in shapes.iter().enumerate() {
        for edge in shape.segments() {
            for (number, _) in corners.numbered_near(Bounds::EMPTY.with(edge.from).grown(SAME_PLACE)) {
                let (forebear, old_edge) = edges[number];
                if old_edge.tangent_at(0.0).distance(edge.tangent_at(0.0)) < SAME_HEADING {
                    *counts.entry([heir, forebear]).or_default() += 1;
                }
            }
        }
    }
    counts
}

/// The pieces of the part at index `part` with their ids: the heirs in their old order, and then the new ones.
pub fn named(
    pieces: impl Iterator<Item = (Shape, f64)>,
    forebears: &[Option<usize>],
    old: &[Piece],
    part: usize,
    ids: &mut Ids,
) -> Vec<Piece> {
    let mut ranked: Vec<(usize, Piece)> = Vec::new();
    for ((shape, grain), forebear) in pieces.zip(forebears) {
        let id = forebear.map_or_else(|| ids.unused(part), |index| old[index].id.clone());
        ranked.push((forebear.unwrap_or(usize::MAX), Piece { id, grain, shape }));
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, piece)| piece).collect()
}

/// Whether two shapes have the same edges within `epsilon`, from whichever corner each ring starts.
pub fn are_same(first: &Shape, second: &Shape, epsilon: f64) -> bool {
    let is_like =
        |a: Segment, b: Segment| [0.0, 0.5].iter().all(|at| a.point_at(*at).distance(b.point_at(*at)) <= epsilon);
    first.holes.len() == second.holes.len()
        && first.contours().zip(second.contours()).all(|(mine, theirs)| {
            let start = theirs.segments().position(|edge| is_like(edge, mine.segment(0)));
            let in_step = |start: usize| theirs.segments().cycle().skip(start).zip(mine.segments());
            mine.len() == theirs.len() && start.is_some_and(|start| in_step(start).all(|(a, b)| is_like(a, b)))
        })
}
