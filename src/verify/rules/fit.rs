//! Each piece fits the stock at its grain, together with its allowance, scarf and trim.

use super::grain::permitted_grain;
use super::rule::{PartView, PieceView, Rule, first_faults};
use crate::geometry::{Border, Point, Segment, SegmentIndex, Shape};
use crate::model::Piece;
use crate::verify::fault::Fault;
use crate::verify::partition::Seam;

/// Where along each seam the allowance is measured.
const FRACTIONS: [f64; 3] = [0.0, 0.5, 1.0];

pub struct Fit;

impl Rule for Fit {
    fn piece_faults(&self, part: &PartView, view: &PieceView) -> Vec<Fault> {
        if part.rules.trim > 0.0 {
            return Vec::new();
        }
        let with = if part.rules.allowance > 0.0 { " with its allowance" } else { "" };
        let with = if part.rules.overhang() > part.rules.allowance { " with its scarf" } else { with };
        size_faults(part, view.piece, &view.piece.shape, &allowance_tips(part, view.seams), with)
    }

    /// The trim is traced once for all pieces, so with one they are measured here.
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        if part.rules.trim == 0.0 {
            return Vec::new();
        }
        let Some(border) = Border::new(&part.plan.part.shape.outer, part.rules.trim, part.tolerances.outline) else {
            return vec![Fault::new(
                "too-wide",
                "the outline cannot be offset by its trim, so no piece is known to fit",
            )];
        };
        let cuts = SegmentIndex::new(part.cuts.segments().iter().copied());
        let piece_faults = |(index, piece): (usize, &Piece)| {
            let start = part.seams.partition_point(|seam| seam.piece < index);
            let end = part.seams.partition_point(|seam| seam.piece <= index);
            let tips = allowance_tips(part, &part.seams[start..end]);
            size_faults(part, piece, &border.added_to(&piece.shape, &cuts).shape, &tips, " with its trim")
        };
        first_faults(part.plan.pieces.iter().enumerate().flat_map(piece_faults))
    }
}

/// Where `shape` and `tips`, which are `piece` together `with` what is added to it, exceed the stock.
fn size_faults(part: &PartView, piece: &Piece, shape: &Shape, tips: &[Point], with: &str) -> Vec<Fault> {
    // A grain that was rounded for a file would make a long exact fit too wide.
    let along = Point::at_angle(permitted_grain(part, piece.grain).unwrap_or(piece.grain));
    let corner = piece.shape.outer.vertices[0].point;
    let complaint = |direction: Point, limit: f64, code: &'static str, adjective: &str| {
        let span = tips.iter().fold(shape.span(direction), |span, tip| span.with(tip.dot(direction)));
        let extent = span.size();
        (extent > limit + part.tolerances.fit).then(|| {
            let id = &piece.id;
            let text =
                format!("piece {id} is {extent:.4} mm {adjective}{with}, where {limit:.4} mm fit; it has a corner");
            Fault::at(code, text, corner).of_piece(id).by(extent - limit)
        })
    };

    let stock = part.rules.usable_stock();
    let mut faults = Vec::from_iter(complaint(along.left(), stock.width, "too-wide", "wide"));
    faults.extend(stock.length.and_then(|length| complaint(along, length, "too-long", "long")));
    faults
}

/// The furthest points of the allowance, square to each seam's ends and middle.
pub fn allowance_tips(part: &PartView, seams: &[Seam]) -> Vec<Point> {
    let mut tips = Vec::new();
    if part.rules.overhang() > 0.0 {
        // The direction of a shorter seam is mostly rounding.
        for seam in seams.iter().filter(|seam| seam.segment.length() > part.tolerances.gap) {
            tips.extend(FRACTIONS.map(|fraction| allowance_tip(part, &seam.segment, fraction)));
        }
    }
    tips
}

/// The allowance ends early where the part does.
fn allowance_tip(part: &PartView, seam: &Segment, fraction: f64) -> Point {
    let outline = &part.outline.tree;
    let gap = part.tolerances.gap;
    let start = seam.point_at(fraction);
    let path = Segment::line(start, start - seam.chord().unit().left() * part.rules.overhang());
    let is_off_part = |point| !outline.is_within(point, gap) && !outline.encloses(point);
    let stops = outline.stops_along(&path, gap);
    let first_outside = stops.windows(2).find(|pair| is_off_part(path.point_at(pair[0].midpoint(pair[1]))));
    path.point_at(first_outside.map_or(1.0, |pair| pair[0]))
}
