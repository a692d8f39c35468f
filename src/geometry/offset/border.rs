//! A band outside an outline, shared out among the pieces that seams make of the shape.
//!
//! Where a seam ends on the outline, a straight *parting* runs on from there to the band's outer edge. A piece gets the
//! band between the two partings at the ends of each of its stretches of outline. Where a parting finds no way out, as in
//! a narrow slot, each piece gets the whole band beside its own stretch, and the bands overlap.

use super::bands::{Run, with_bands};
use crate::geometry::validity::check_shape;
use crate::geometry::{Bounds, Contour, Path, Point, RingIndex, Segment, SegmentIndex, Shape};

/// The longest parting, in widths. A seam that meets the outline at less than about 15 degrees would need more, and so
/// would leave a long thin spike.
const LONGEST_PARTING: f64 = 4.0;
/// Where the bands of two walls just meet, the border is so much narrower that a slit of this many millimetres stays
/// between them, or of this share of the width.
const SLIT: f64 = 0.02;
const SLIT_SHARE: f64 = 0.01;
/// A bay belongs to a piece if it lies this many widths inside that piece's band.
const BAY_INSET: f64 = 0.01;

/// All that lies outside an outline and within some width of it, so its outer corners are round.
pub struct Border {
    width: f64,
    /// Points nearer than this are one point.
    epsilon: f64,
    outline: SegmentIndex,
    /// The outline moved out by the width. Its holes are bays whose mouths have closed.
    grown: Shape,
    /// The segments of `grown`, ring after ring.
    edge: SegmentIndex,
}

/// A piece with its share of a border.
pub struct Bordered {
    pub shape: Shape,
    /// The stretches of the piece's outline that have the border beside them.
    pub runs: Vec<Path>,
    /// Where the piece's seams run on through the border, each with the piece on its left.
    pub partings: Vec<Segment>,
    /// An end of a run in a slot or tight corner, where the bands of several pieces overlap.
    pub overlap: Option<Point>,
}

/// Where a line from the outline meets the border's outer edge.
#[derive(Clone, Copy)]
struct Parting {
    /// From the outline outwards.
    line: Segment,
    ring: usize,
    segment: usize,
    fraction: f64,
}

impl Border {
    /// `None` if the offset cannot be traced.
    pub fn new(outline: &Contour, width: f64, epsilon: f64) -> Option<Self> {
        let narrower = width - SLIT.min(width * SLIT_SHARE) / 2.0;
        let traced = [width, narrower].into_iter().find_map(|width| as_shape(outline.offset(width)));
        let grown = traced.or_else(|| as_shape(outline.buffered(narrower)))?;
        let edge = SegmentIndex::new(grown.segments());
        Some(Self { width, epsilon, outline: SegmentIndex::new(outline.segments()), grown, edge })
    }

    /// The shape that has this border's outline and these `holes`, with the whole border.
    pub fn around(&self, holes: &[Contour]) -> Shape {
        Shape { outer: self.grown.outer.clone(), holes: holes.iter().chain(&self.grown.holes).cloned().collect() }
    }

    /// The piece with its share. `seams` are those of all pieces, so that two neighbours agree on their parting.
    pub fn added_to(&self, piece: &Shape, seams: &SegmentIndex) -> Bordered {
        let mut edges: Vec<Segment> = piece.outer.segments().collect();
        let Some(first_other) = edges.iter().position(|edge| !self.is_on_outline(edge)) else {
            let runs = vec![Path::from(piece.outer.clone())];
            return Bordered { shape: self.around(&piece.holes), runs, partings: Vec::new(), overlap: None };
        };
        // No run then passes the end of the list.
        edges.rotate_left(first_other);

        let mut outer = Vec::new();
        let mut runs = Vec::new();
        let mut partings = Vec::new();
        let mut overlap = None;
        for stretch in edges.chunk_by(|first, second| self.is_on_outline(first) == self.is_on_outline(second)) {
            if !self.is_on_outline(&stretch[0]) {
                outer.extend(stretch);
                continue;
            }
            let from = stretch[0].from;
            let to = stretch[stretch.len() - 1].to;
            let start = self.parting(from, seams);
            let end = self.parting(to, seams);
            runs.push(Run { edges: stretch, ends: [start, end].map(|parting| Some(parting?.line)) });
            if let Some(detour) = start.zip(end).and_then(|(start, end)| self.detour(start, end)) {
                partings.extend([detour[0], detour[detour.len() - 1]]);
                outer.extend(detour);
            } else {
                overlap = overlap.or(Some(if start.is_none() { from } else { to }));
                partings.extend(start.map(|start| start.line));
                partings.extend(end.map(|end| end.line.reversed()));
                outer.extend(stretch);
            }
        }
        let banded = overlap.and_then(|_| with_bands(&edges, &runs, &self.edge, self.width, self.epsilon));
        let mut shape = banded.unwrap_or_else(|| {
            let outer = Contour::from_segments(outer.into_iter().filter(|edge| edge.chord().length() > self.epsilon));
            Shape { holes: self.bays_within(&outer), outer }
        });
        shape.holes.extend_from_slice(&piece.holes);
        Bordered { shape, runs: runs.iter().map(|run| Path::from_segments(run.edges)).collect(), partings, overlap }
    }

    fn is_on_outline(&self, edge: &Segment) -> bool {
        self.outline.is_within(edge.point_at(0.5), self.epsilon)
    }

    /// The way out along one parting, along the border's edge and back along the other, if the edge joins the two.
    fn detour(&self, start: Parting, end: Parting) -> Option<Vec<Segment>> {
        let mut crossings = start.line.intersections(&end.line, self.epsilon).into_iter();
        if let Some(crossing) = crossings.find(|point| point.distance(start.line.from) > self.epsilon) {
            return Some(vec![Segment::line(start.line.from, crossing), Segment::line(crossing, end.line.from)]);
        }
        let edge = (start.ring == end.ring).then(|| self.edge_between(start, end))?;
        Some([start.line].into_iter().chain(edge).chain([end.line.reversed()]).collect())
    }

    fn edge_between(&self, start: Parting, end: Parting) -> Vec<Segment> {
        let ring = self.grown.contours().nth(start.ring).unwrap_or(&self.grown.outer);
        if start.segment == end.segment && start.fraction <= end.fraction {
            return vec![ring.segment(start.segment).between(start.fraction, end.fraction)];
        }
        let whole_count = (end.segment + ring.len() - start.segment - 1) % ring.len();
        let mut edge = vec![ring.segment(start.segment).between(start.fraction, 1.0)];
        edge.extend((1..=whole_count).map(|step| ring.segment((start.segment + step) % ring.len())));
        edge.push(ring.segment(end.segment).between(0.0, end.fraction));
        edge
    }

    /// The parting at a point of the outline: in line with a seam if it can be, else square to the outline or mitred.
    fn parting(&self, from: Point, seams: &SegmentIndex) -> Option<Parting> {
        let around = Bounds::EMPTY.with(from).grown(self.epsilon);
        let passes = |segment: &Segment| segment.distance(from) <= self.epsilon;
        let headings = seams.near(around).filter(passes).map(|seam| seam.chord().unit());
        let in_line =
            headings.flat_map(|heading| [heading, -heading]).filter_map(|heading| self.parting_towards(from, heading));
        // Of two that are as long, the choice must not depend on the order of the seams.
        let rank = |parting: &Parting| [(parting.line.length() / self.epsilon).round(), parting.line.chord().angle()];
        let shortest = in_line.reduce(|best, next| if rank(&next) < rank(&best) { next } else { best });
        shortest.or_else(|| {
            let outward = |edge: Segment| -edge.tangent_at(edge.fraction_of(from).clamp(0.0, 1.0)).left();
            let sum = self.outline.near(around).filter(passes).map(outward).reduce(|sum, normal| sum + normal)?;
            self.parting_towards(from, sum.unit())
        })
    }

    /// `None` unless the line leaves the border soon, and without touching the shape again.
    fn parting_towards(&self, from: Point, heading: Point) -> Option<Parting> {
        if !heading.is_finite() {
            return None;
        }
        let ray = Segment::line(from, from + heading * (LONGEST_PARTING * self.width));
        let mut hits = Vec::new();
        for (position, edge) in self.edge.along(ray, self.epsilon) {
            hits.extend(edge.intersections(&ray, self.epsilon).into_iter().map(|point| (position, *edge, point)));
        }
        let (position, edge, point) =
            hits.into_iter().min_by(|(_, _, a), (_, _, b)| a.distance(from).total_cmp(&b.distance(from)))?;
        let line = Segment::line(from, point);
        let touches =
            self.outline.along(line, self.epsilon).flat_map(|(_, edge)| edge.intersections(&line, self.epsilon));
        // A slanted line stays within epsilon of the outline for some way.
        let furthest_touch = touches.map(|touch| touch.distance(from)).fold(0.0, f64::max);
        if furthest_touch > 2.0 * LONGEST_PARTING * self.epsilon {
            return None;
        }
        let (ring, segment) = self.ring_and_segment(position);
        Some(Parting { line, ring, segment, fraction: edge.fraction_of(point).clamp(0.0, 1.0) })
    }

    fn ring_and_segment(&self, position: usize) -> (usize, usize) {
        let mut ring = 0;
        let mut segment = position;
        for contour in self.grown.contours() {
            if segment < contour.len() {
                break;
            }
            segment -= contour.len();
            ring += 1;
        }
        (ring, segment)
    }

    /// The closed bays that `outer` surrounds.
    fn bays_within(&self, outer: &Contour) -> Vec<Contour> {
        if self.grown.holes.is_empty() {
            return Vec::new();
        }
        let boundary = RingIndex::new([outer]);
        let is_inside = |point| boundary.contains(point) && !boundary.is_within(point, BAY_INSET * self.width);
        let is_surrounded =
            |bay: &&Contour| bay.segments().all(|edge| is_inside(edge.from) && is_inside(edge.point_at(0.5)));
        self.grown.holes.iter().filter(is_surrounded).cloned().collect()
    }
}

/// `None` unless exactly one of the rings is an outline, and none touches itself.
fn as_shape(rings: Vec<Contour>) -> Option<Shape> {
    let (outers, holes): (Vec<_>, Vec<_>) = rings.into_iter().partition(|ring| ring.signed_area() > 0.0);
    let [outer] = <[Contour; 1]>::try_from(outers).ok()?;
    Some(Shape { outer, holes }).filter(|shape| check_shape(shape).is_ok())
}
