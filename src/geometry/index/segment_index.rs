//! Loose segments in an R-tree, found along a line.

use rstar::{AABB, RTreeObject, SelectionFunction};

use super::segment_tree::{Leaf, Runs, SegmentTree};
use crate::geometry::{Bounds, Point, Segment};

/// Boxes count as this much larger, so that one whose side lies on the line is not lost to rounding.
const BOX_MARGIN: f64 = 1.001;

/// Loose segments, indexed for questions about a line.
pub type SegmentIndex = SegmentTree<LooseSegments, usize>;

/// Segments that need not follow one another, so that each is a run by itself.
#[derive(Clone)]
pub struct LooseSegments(Vec<Segment>);

/// A segment's key is its position in the list.
impl Runs<usize> for LooseSegments {
    fn firsts(&self) -> impl Iterator<Item = usize> {
        0..self.0.len()
    }

    fn run(&self, first: usize) -> impl Iterator<Item = (usize, Segment)> {
        std::iter::once((first, self.0[first]))
    }
}

impl SegmentIndex {
    pub fn new(segments: impl IntoIterator<Item = Segment>) -> Self {
        Self::of_runs(LooseSegments(segments.into_iter().collect()))
    }

    /// The segments, with their positions in the list, whose boxes come within `radius` of the straight `line`.
    pub fn along(&self, line: Segment, radius: f64) -> impl Iterator<Item = (usize, &Segment)> {
        let LooseSegments(segments) = self.runs();
        let normal = line.chord().unit().left();
        let band = Band { bounds: line.bounds().grown(radius), origin: line.from, normal, radius };
        self.select(band).map(|index| (index, &segments[index]))
    }

    /// The segments that the straight `line` crosses or touches, where points within `epsilon` are one.
    pub fn met_by(&self, line: Segment, epsilon: f64) -> impl Iterator<Item = &Segment> {
        let near = self.along(line, epsilon).map(|(_, segment)| segment);
        near.filter(move |segment| !segment.intersections(&line, epsilon).is_empty())
    }
}

/// The surroundings of a straight line. The box of a long slanted line alone would select far too much.
struct Band {
    bounds: Bounds,
    origin: Point,
    normal: Point,
    radius: f64,
}

impl SelectionFunction<Leaf<usize>> for Band {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let other = Bounds { min: envelope.lower().into(), max: envelope.upper().into() };
        let size = other.size();
        let half_extent = (size.x * self.normal.x.abs() + size.y * self.normal.y.abs()) / 2.0;
        let offset = (other.center() - self.origin).dot(self.normal);
        self.bounds.meets(other) && offset.abs() <= half_extent * BOX_MARGIN + self.radius
    }

    fn should_unpack_leaf(&self, leaf: &Leaf<usize>) -> bool {
        self.should_unpack_parent(&leaf.envelope())
    }
}
