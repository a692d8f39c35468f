//! The distance along an edge from a corner to a seam, for a room in which the datum lies behind a wall.

use super::running::{FIGURES, Stations};
use crate::export::paper::figure::{Anchor, Figure, INK, Pen, Type};
use crate::export::paper::{lettered, text_bounds, typeface};
use crate::geometry::{Bounds, Point, RingIndex, Segment, Shape, Transform};
use crate::model::ReportUnits;

/// Points within so many millimetres are one to a tape.
const NEAR: f64 = 0.5;

/// An outline runs on smoothly where the cosine of its turn is more: 18 degrees.
const SMOOTH: f64 = 0.95;

/// Millimetres of paper from an edge to its dimension line, which lies on the material.
const INSET: f64 = 1.6;

const PEN: Pen = Pen::solid(INK, 0.13);

/// Dimensions each seam that ends on a square edge of `outline`, where the paper has room. All is in the view's frame.
pub fn from_corners(figure: &mut Figure, outline: &Shape, seams: &[Segment], to_paper: &Transform, units: ReportUnits) {
    let boundary = RingIndex::of(outline);
    let datum = outline.bounds().min;
    let ends: Vec<Point> = seams.iter().flat_map(|seam| [seam.from, seam.to]).collect();
    let mut taken = lettered(figure);
    for seam in seams {
        let mut stretches: Vec<Segment> =
            [seam.from, seam.to].into_iter().flat_map(|end| to_corners(end, &boundary)).collect();
        // The running dimension already gives a distance from the datum's own edge.
        let starts_at_datum = |stretch: &Segment| {
            let along = stretch.chord().unit();
            [stretch.from, stretch.to].iter().any(|end| (*end - datum).dot(along).abs() < NEAR)
        };
        stretches.retain(|stretch| !starts_at_datum(stretch));
        stretches.retain(|stretch| !ends.iter().any(|end| lies_within(*end, *stretch)));
        stretches.sort_by(|first, second| first.length().total_cmp(&second.length()));
        for stretch in stretches {
            if draw(figure, stretch, to_paper, units, &mut taken) {
                break;
            }
        }
    }
}

/// The two stretches into which a seam's end parts its edge, with the material on their left. None at a corner.
fn to_corners(end: Point, boundary: &RingIndex) -> Vec<Segment> {
    let mut edges = boundary.near(Bounds::EMPTY.with(end).grown(NEAR));
    let edge = edges.find(|edge| Stations::is_square(*edge) && lies_within(end, *edge));
    let Some(edge) = edge else { return Vec::new() };
    let along = edge.chord().unit();
    let before = corner(edge.from, -along, boundary).map(|corner| Segment::line(corner, end));
    let after = corner(edge.to, along, boundary).map(|corner| Segment::line(end, corner));
    before.into_iter().chain(after).collect()
}

/// Where a tape is held for the edge that runs `onward` to `end`. A rounded corner is measured from the edge beyond it,
/// and any other curve gives no hold.
fn corner(end: Point, onward: Point, boundary: &RingIndex) -> Option<Point> {
    let near = boundary.near(Bounds::EMPTY.with(end).grown(NEAR));
    let mut leaving = near.flat_map(|edge| [edge, edge.reversed()]).filter(|edge| edge.from.distance(end) < NEAR);
    let Some(curve) = leaving.find(|edge| edge.tangent_at(0.0).dot(onward) > SMOOTH) else { return Some(end) };
    let is_quarter = curve.is_arc() && curve.tangent_at(1.0).dot(onward).abs() < 1.0 - SMOOTH;
    is_quarter.then(|| end + onward * curve.chord().dot(onward))
}

fn lies_within(point: Point, line: Segment) -> bool {
    line.distance(point) < NEAR && point.distance(line.from).min(point.distance(line.to)) > NEAR
}

/// Says whether there was room for the number.
fn draw(
    figure: &mut Figure,
    stretch: Segment,
    to_paper: &Transform,
    units: ReportUnits,
    taken: &mut Vec<Bounds>,
) -> bool {
    let inward = to_paper.vector(stretch.chord().left()).unit();
    let ends = [stretch.from, stretch.to].map(|end| to_paper.point(end) + inward * INSET);
    let text = units.on_tape(stretch.length());
    let style = Type { is_upright: inward.x.abs() > inward.y.abs(), ..FIGURES.anchored(Anchor::Middle) };
    let hangs = inward.dot(style.direction().left()) > 0.0;
    let lift = 0.7 + if hangs { typeface::CAPITAL * style.size } else { 0.0 };
    let at = ends[0].lerp(ends[1], 0.5) + inward * lift;
    let bounds = text_bounds(&text, at, style);
    let is_short = ends[0].distance(ends[1]) < typeface::width(&text, style) + 1.0;
    if is_short || taken.iter().any(|other| other.meets(bounds)) {
        return false;
    }
    taken.push(bounds);
    figure.line(ends, PEN);
    for (tip, tail) in [(ends[0], ends[1]), (ends[1], ends[0])] {
        let barb = (tail - tip).unit() * 1.4;
        figure.line([tip + barb + barb.left() * 0.3, tip, tip + barb - barb.left() * 0.3], PEN);
    }
    figure.text(text, at, style);
    true
}
