//! Whether a place is waste, where a mark or a label spoils nothing.

use crate::geometry::{Bounds, BoxIndex, Contour, Path, Segment, Shape, Window};

/// Lines that come within this many millimetres meet. Without it, rounding would hide their crossing.
const EPSILON: f64 = 1e-6;

/// Shapes, which may overlap, and lines, indexed by place.
pub struct Waste<'a> {
    shapes: Vec<&'a Shape>,
    shape_index: BoxIndex,
    edges: Vec<Segment>,
    edge_index: BoxIndex,
    /// The outlines of what has been put into the waste so far.
    taken: Vec<Contour>,
}

impl<'a> Waste<'a> {
    pub fn around(shapes: impl Iterator<Item = &'a Shape>, lines: impl Iterator<Item = &'a Path>) -> Self {
        let shapes: Vec<&Shape> = shapes.collect();
        let edges: Vec<Segment> =
            shapes.iter().flat_map(|shape| shape.segments()).chain(lines.flat_map(Path::segments)).collect();
        Self {
            shape_index: BoxIndex::new(shapes.iter().map(|shape| shape.bounds())),
            edge_index: BoxIndex::new(edges.iter().map(Segment::bounds)),
            shapes,
            edges,
            taken: Vec::new(),
        }
    }

    pub fn is_free(&self, window: Window) -> bool {
        let outline = window.outline();
        let bounds = outline.bounds();
        let to_frame = window.to_drawing().inverse();
        let enters = |edge: Segment| {
            window.bounds.contains(to_frame.point(edge.from))
                || outline.segments().any(|side| !side.intersections(&edge, EPSILON).is_empty())
        };
        let middle = bounds.center();
        let covers =
            |ring: &Contour| ring.bounds().meets(bounds) && (ring.contains(middle) || ring.segments().any(enters));
        let holders = || self.shape_index.meeting(Bounds { min: middle, max: middle });
        !self.edge_index.meeting(bounds).into_iter().any(|edge| enters(self.edges[edge]))
            && !holders().into_iter().any(|shape| self.shapes[shape].contains(middle))
            && !self.taken.iter().any(covers)
    }

    pub fn take(&mut self, window: Window) {
        self.taken.push(window.outline());
    }
}
