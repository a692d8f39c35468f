//! A band outside an outline, shared out among the pieces that seams make of the shape.
//!
//! Where a seam ends on the outline, a straight *parting* runs on from there to the band's outer edge. A piece gets the
//! band between the two partings at the ends of each of its stretches of outline.

use super::traced::offset_open;
use crate::geometry::{Bounds, Contour, Path, Point, RingIndex, Segment, SegmentIndex, Shape};

/// The longest parting, in widths. A seam that meets the outline at less than about 15 degrees would need more, and so
/// would leave a long thin spike.
const LONGEST_PARTING: f64 = 4.0;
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
        let grown = as_shape(outline.offset(width)).or_else(|| as_shape(outline.buffered(width)))?;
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
        let is_on_outline = |edge: &Segment| self.outline.is_within(edge.point_at(0.5), self.epsilon);
        let Some(first_other) = edges.iter().position(|edge| !is_on_outline(edge)) else {
            let runs = vec![Path::from(piece.outer.clone())];
            return Bordered { shape: self.around(&piece.holes), runs, partings: Vec::new() };
        };
        // No run then passes the end of the list.
        edges.rotate_left(first_other);

        let mut outer = Vec::new();
        let mut runs = Vec::new();
        let mut partings = Vec::new();
        for run in edges.chunk_by(|first, second| is_on_outline(first) == is_on_outline(second)) {
            if !is_on_outline(&run[0]) {
                outer.extend(run);
                continue;
            }
            let from = run[0].from;
            let to = run[run.len() - 1].to;
            let start = self.parting(from, seams);
            let end = self.parting(to, seams);
            let beside = self.outer_edge(run, start, end);
            let (Some(first), Some(last)) = (beside.first(), beside.last()) else {
                // The run lies deep in a slot, which the bands of the slot's walls fill.
                outer.extend(run);
                runs.push(Path::from_segments(run));
                continue;
            };
            let ends = [Segment::line(from, first.from), Segment::line(last.to, to)];
            outer.push(ends[0]);
            outer.extend(&beside);
            outer.push(ends[1]);
            partings.extend(ends);
            runs.push(Path::from_segments(run));
        }
        let outer = Contour::from_segments(without_crumbs(&outer, self.epsilon));
        let holes = piece.holes.iter().cloned().chain(self.bays_within(&outer)).collect();
        Bordered { shape: Shape { outer, holes }, runs, partings }
    }

    /// The band's outer edge beside `run`. Its segments may leave gaps, which stand for straight lines.
    fn outer_edge(&self, run: &[Segment], start: Option<Parting>, end: Option<Parting>) -> Vec<Segment> {
        if let (Some(start), Some(end)) = (start, end) {
            let mut crossings = start.line.intersections(&end.line, self.epsilon).into_iter();
            if let Some(crossing) = crossings.find(|point| point.distance(start.line.from) > self.epsilon) {
                return vec![Segment::line(crossing, crossing)];
            }
            if start.ring == end.ring {
                return self.edge_between(start, end);
            }
        }
        // An end lies in a slot or tight corner, where the bands of several pieces overlap. Each gets all of its own.
        let mut own = offset_open(run, self.width);
        if let Some(start) = start {
            own = starting_on(start.line, own, self.epsilon);
        }
        if let Some(end) = end {
            own = backwards(&starting_on(end.line, backwards(&own), self.epsilon));
        }
        own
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

/// `None` unless exactly one of the rings is an outline.
fn as_shape(rings: Vec<Contour>) -> Option<Shape> {
    let (outers, holes): (Vec<_>, Vec<_>) = rings.into_iter().partition(|ring| ring.signed_area() > 0.0);
    let [outer] = <[Contour; 1]>::try_from(outers).ok()?;
    Some(Shape { outer, holes })
}

/// `path` from where `line` crosses it, or else all of it after the line's end.
fn starting_on(line: Segment, mut path: Vec<Segment>, epsilon: f64) -> Vec<Segment> {
    let crossing = |(index, edge): (usize, &Segment)| Some((index, *edge.intersections(&line, epsilon).first()?));
    if let Some((index, point)) = path.iter().enumerate().find_map(crossing) {
        path[index] = path[index].between(path[index].fraction_of(point).clamp(0.0, 1.0), 1.0);
        return path.split_off(index);
    }
    path.insert(0, Segment::line(line.to, path.first().map_or(line.to, |first| first.from)));
    path
}

fn backwards(path: &[Segment]) -> Vec<Segment> {
    path.iter().rev().map(Segment::reversed).collect()
}

/// The segments with their gaps bridged, less those of no length.
fn without_crumbs(segments: &[Segment], epsilon: f64) -> Vec<Segment> {
    let mut kept = Vec::with_capacity(segments.len());
    for (index, &segment) in segments.iter().enumerate() {
        let bridge = Segment::line(segment.to, segments[(index + 1) % segments.len()].from);
        kept.extend([segment, bridge].into_iter().filter(|edge| edge.chord().length() > epsilon));
    }
    kept
}
