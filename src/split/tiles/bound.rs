//! How many tiles a picture needs at one grain, wherever they lie.

use super::picture::{CurveKind, Picture, exchanged};
use super::seams::Limits;
use crate::geometry::{Point, Transform};
use crate::model::{Proof, Witnesses};

/// So many heights are tried for the lowest line of witnesses.
const SHIFTS: usize = 24;
/// The most points of the outlines among which witnesses are looked for.
const MOST_CORNERS: usize = 3000;

/// The best bound with its proof. `grain` is in the drawing's frame.
pub fn lower_bound(picture: &Picture, grain: f64, [along, across]: [Limits; 2], slack: f64) -> (usize, Proof) {
    let size = picture.bounds.size();
    // On a roll all seams run one way. On sheets, tiles side by side gain ground without an overlap in that direction.
    let allowance = if along.room.is_infinite() { across.allowance } else { 0.0 };
    let rows = Limits { allowance, slack, ..across }.fewest(size.y) as usize;
    let columns = Limits { allowance, slack, ..along }.fewest(size.x) as usize;
    let mut best = (rows.max(columns), Proof::Extent { direction: if rows >= columns { grain + 90.0 } else { grain } });
    if along.room.is_finite() {
        let apart = Point::new(along.room, across.room) + Point::new(slack, slack) * 2.0;
        let level = witnesses(picture, apart);
        let upright = witnesses(&picture.turned(), exchanged(apart));
        let mut points = if upright.len() > level.len() { upright.into_iter().map(exchanged).collect() } else { level };
        let at_corners = corners(picture, apart);
        if at_corners.len() > points.len() {
            points = at_corners;
        }
        points.truncate(Witnesses::MOST_POINTS);
        if points.len() > best.0 {
            let to_drawing = Transform::rotation(grain);
            let points: Vec<Point> = points.into_iter().map(|point| to_drawing.point(point)).collect();
            let count = points.len();
            best = (
                count,
                Proof::Witnesses(Witnesses {
                    points,
                    whiskers: None,
                    fences: Vec::new(),
                    angle_step: None,
                    steps: Vec::new(),
                }),
            );
        }
    }
    if best.0 > 1 { best } else { (1, Proof::Trivial) }
}

/// Points of the material of which no two fit on one tile: on lines that are a tile apart, and a tile apart on each.
fn witnesses(picture: &Picture, apart: Point) -> Vec<Point> {
    // A point on a chord may lie off the true shape, so each keeps this far from the edge of its stretch.
    let inset = 2.0 * picture.tolerance;
    let height = picture.bounds.size().y;
    let lines = (height / apart.y).floor() as usize + 1;
    let play = height - (lines - 1) as f64 * apart.y;
    let on_lines = |(lowest, pitch): (f64, f64)| {
        let mut points = Vec::new();
        for y in (0..lines).map(|line| lowest + line as f64 * pitch) {
            let mut stretches = picture.material_at(y);
            stretches.sort_by(|a, b| a.low.total_cmp(&b.low));
            let mut x = f64::NEG_INFINITY;
            for stretch in stretches {
                let mut place = x.max(stretch.low + inset);
                while place <= stretch.high - inset {
                    points.push(Point::new(place, y));
                    place += apart.x;
                    x = place;
                }
            }
        }
        points
    };
    let close = (0..SHIFTS).map(|shift| (picture.bounds.min.y + play * (shift as f64 + 0.5) / SHIFTS as f64, apart.y));
    // Lines near both edges find what runs around an empty middle.
    let edge = play / (2.0 * SHIFTS as f64);
    let spread = (picture.bounds.min.y + edge, (height - 2.0 * edge) / (lines - 1).max(1) as f64);
    close.chain([spread]).map(on_lines).max_by_key(Vec::len).unwrap_or_default()
}

/// The same among points of the outlines, which suits thin and scattered shapes: greedily, from each side in turn.
fn corners(picture: &Picture, apart: Point) -> Vec<Point> {
    let rings = picture.curves.iter().filter(|curve| curve.kind != CurveKind::Mark);
    let all: Vec<Point> = rings.flat_map(|ring| ring.points.iter().copied()).collect();
    let mut points: Vec<Point> = all.iter().copied().step_by(all.len().div_ceil(MOST_CORNERS).max(1)).collect();
    let mut best = Vec::new();
    for heading in (0..16).map(|step| Point::at_angle(22.5 * f64::from(step))) {
        points.sort_by(|first, second| first.dot(heading).total_cmp(&second.dot(heading)));
        let mut taken: Vec<Point> = Vec::new();
        for point in &points {
            let is_apart = |other: &Point| (other.x - point.x).abs() > apart.x || (other.y - point.y).abs() > apart.y;
            if taken.len() < Witnesses::MOST_POINTS && taken.iter().rev().all(is_apart) {
                taken.push(*point);
            }
        }
        if taken.len() > best.len() {
            best = taken;
        }
    }
    best
}
