//! Proofs for a tiled picture. They rest on its shapes and not on the plan's part, since other tiles may cover less.

use crate::geometry::{Directions, Point, RingIndex, Span};
use crate::model::{Part, Proof, Rules, Stock, Witnesses};

/// A witness may lie this many millimetres off the picture, which is rounding.
const EPSILON: f64 = 1e-6;

/// Says why `proof` does not show that the picture needs `count` tiles. `rules` are the plan's, as asked for.
pub fn check(proof: &Proof, part: &Part, count: usize, rules: &Rules) -> Result<(), String> {
    if count <= 1 {
        return Ok(());
    }
    for grain in rules.grain.listed().ok_or("the grains of tiles must be a list")? {
        let at_grain = match proof {
            Proof::EachGrain(cases) => {
                let case = cases.iter().find(|case| Directions::single(grain).contains(case.grain));
                &case.ok_or_else(|| format!("it has no bound at a grain of {grain} degrees"))?.proof
            }
            other => other,
        };
        let along = Point::at_angle(grain + rules.grain_zero(part));
        let room = rules.tile_room().grown(rules.slack().fit);
        match at_grain {
            Proof::Extent { .. } => extent(part, along, room, rules.allowance, count - 1)?,
            Proof::Witnesses(witnesses) => apart(part, along, room, witnesses, count)?,
            _ => return Err("tiles are proven only by an extent or by witnesses".to_owned()),
        }
    }
    Ok(())
}

/// Tiles hang together, so their shadows leave no gap in the picture's.
fn extent(part: &Part, along: Point, room: Stock, allowance: f64, fewer: usize) -> Result<(), String> {
    let size = |direction: Point| {
        let edges = part.content.iter().flat_map(|figure| figure.shape.outer.segments());
        let engraved = part.engravings.iter().flat_map(|engraving| &engraving.paths);
        let marks = part.marks.iter().chain(engraved).flat_map(|mark| mark.segments());
        edges.chain(marks).fold(Span::EMPTY, |span, segment| span.union(segment.span(direction))).size()
    };
    let count = fewer as f64;
    // Only on a roll does each further tile lie across the grain from the last, and so overlap it that way.
    let overlaps = if room.is_roll() { 2.0 * allowance * (count - 1.0) } else { 0.0 };
    if size(along.left()) > count * room.width - overlaps || size(along) > count * room.max_length() {
        return Ok(());
    }
    Err(format!("{fewer} tiles can span the picture"))
}

/// No two of the points fit on one tile.
fn apart(part: &Part, along: Point, room: Stock, witnesses: &Witnesses, count: usize) -> Result<(), String> {
    let points = &witnesses.points;
    if !(count..=Witnesses::MOST_POINTS).contains(&points.len()) {
        return Err(format!("it has {} points", points.len()));
    }
    let mut outside = points.clone();
    for shape in part.content.iter().map(|figure| &figure.shape) {
        let bounds = shape.bounds().grown(EPSILON);
        if outside.iter().any(|point| bounds.contains(*point)) {
            let edges = RingIndex::of(shape);
            outside.retain(|point| {
                !(bounds.contains(*point) && (edges.contains(*point) || edges.is_within(*point, EPSILON)))
            });
        }
    }
    if let Some(point) = outside.first() {
        return Err(format!("the point {point} is not in the picture"));
    }
    for (index, point) in points.iter().enumerate() {
        let fits_with = |other: &&Point| {
            let step = **other - *point;
            step.dot(along).abs() <= room.max_length() && along.cross(step).abs() <= room.width
        };
        if let Some(other) = points[..index].iter().find(fits_with) {
            return Err(format!("the points {other} and {point} fit on one tile"));
        }
    }
    Ok(())
}
