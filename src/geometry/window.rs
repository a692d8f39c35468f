//! What of a shape or a path lies in a rectangle.

use geo::{BooleanOps, MultiPolygon, Polygon};

use super::{Bounds, Contour, Divider, Path, Point, RingIndex, Segment, Shape, Span, Transform};

/// What passes a window's side by less than this many millimetres does not pass it.
const EPSILON: f64 = 1e-6;
/// How finely, in millimetres, a shape is flattened that cannot be divided with its arcs.
const FALLBACK_TOLERANCE: f64 = 1e-3;

/// A rectangle whose sides run along and across a grain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// In degrees.
    pub grain: f64,
    /// In the grain's frame: x along it, and y to its left.
    pub bounds: Bounds,
}

impl Window {
    /// The least window that holds the segments.
    pub fn around(segments: impl Iterator<Item = Segment>, grain: f64) -> Self {
        let along = Point::at_angle(grain);
        let boxes = segments.map(|segment| Bounds::from_spans(segment.span(along), segment.span(along.left())));
        Self { grain, bounds: boxes.fold(Bounds::EMPTY, Bounds::union) }
    }

    #[must_use]
    pub fn grown(self, margin: f64) -> Self {
        Self { bounds: self.bounds.grown(margin), ..self }
    }

    /// The map from the grain's frame into the drawing.
    pub fn to_drawing(self) -> Transform {
        Transform::rotation(self.grain)
    }

    /// Counter-clockwise, in the drawing.
    pub fn outline(self) -> Contour {
        let Bounds { min, max } = self.bounds;
        Contour::polygon([min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]).transformed(&self.to_drawing())
    }

    pub fn shape(self) -> Shape {
        Shape::new(self.outline(), [])
    }

    /// Whether another window at this grain lies in this one.
    pub fn holds(self, other: Self) -> bool {
        let room = self.bounds.grown(EPSILON);
        room.contains(other.bounds.min) && room.contains(other.bounds.max)
    }

    /// Whether another window at this grain comes further into this one than its edge.
    pub fn overlaps(self, other: Self) -> bool {
        self.bounds.grown(-EPSILON).meets(other.bounds)
    }

    /// The pieces of `shape` that lie inside, closed along the window's sides. Arcs stay arcs.
    pub fn shapes_in(self, shape: &Shape) -> Vec<Shape> {
        let around = Self::around(shape.outer.segments(), self.grain);
        if !self.overlaps(around) {
            return Vec::new();
        }
        if self.holds(around) {
            return vec![shape.clone()];
        }
        let Some(division) = Divider::new(shape).divide(&self.sides_through(around)) else {
            log::debug!("a shape could not be divided with its arcs, so it is flattened");
            return self.shape().intersection_with(shape.contours(), FALLBACK_TOLERANCE);
        };
        // The sides run right through the shape, so each piece lies wholly on one hand of each.
        let middle = |piece: &Shape| Self::around(piece.outer.segments(), self.grain).bounds.center();
        division.pieces.into_iter().filter(|piece| self.bounds.contains(middle(piece))).collect()
    }

    /// The stretches of `path` that lie inside, left open.
    pub fn paths_in(self, path: &Path) -> Vec<Path> {
        let around = Self::around(path.segments(), self.grain);
        if !self.bounds.grown(EPSILON).meets(around.bounds) {
            return Vec::new();
        }
        if self.holds(around) {
            return vec![path.clone()];
        }
        RingIndex::new([&self.outline()]).clip(path, EPSILON)
    }

    /// The lines of those sides that pass through `other`, long enough to leave it at both ends.
    fn sides_through(self, other: Self) -> Vec<Segment> {
        let Bounds { min, max } = other.bounds.grown(1.0);
        let inner = other.bounds.grown(-EPSILON);
        let is_within = |value: f64, span: Span| span.low < value && value < span.high;
        let mut sides = Vec::new();
        for Point { x, y } in [self.bounds.min, self.bounds.max] {
            if is_within(x, Span::new(inner.min.x, inner.max.x)) {
                sides.push([Point::new(x, min.y), Point::new(x, max.y)]);
            }
            if is_within(y, Span::new(inner.min.y, inner.max.y)) {
                sides.push([Point::new(min.x, y), Point::new(max.x, y)]);
            }
        }
        let map = self.to_drawing();
        sides.into_iter().map(|[from, to]| Segment::line(map.point(from), map.point(to))).collect()
    }
}

impl Shape {
    /// What of this shape `rings` fill by the even-odd rule, flattened within `tolerance`. The rings may cross.
    pub(crate) fn intersection_with<'a>(&self, rings: impl Iterator<Item = &'a Contour>, tolerance: f64) -> Vec<Self> {
        let origin = self.bounds().center();
        let polygon = |ring: &Contour| Polygon::new(ring.to_geo_ring(origin, tolerance), Vec::new());
        let own: MultiPolygon = self.contours().map(polygon).collect();
        let filled: MultiPolygon = rings.map(polygon).collect();
        let contour = |ring| Contour::from_geo_ring(ring, origin);
        let common = own.intersection(&filled);
        let shapes = common.iter().map(|it| Self::new(contour(it.exterior()), it.interiors().iter().map(contour)));
        shapes.filter(|shape| shape.area() > tolerance * tolerance).collect()
    }
}
