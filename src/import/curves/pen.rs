use std::f64::consts::FRAC_PI_2;

use super::Bezier;
use crate::error::Error;
use crate::geometry::{Path, Point, Segment, Transform, Vertex};
use crate::import::limits;

/// Points this near, in millimetres, are one point, and an arc this near to its chord is a line.
const NOISE: f64 = 1e-7;
/// A circle that a map distorts by less than this share of the tolerance stays a circle.
const ROUND: f64 = 0.1;
/// Half circles with a rounded bulge stay whole; longer arcs are halved, since their chord says little about them.
const LONGEST_BULGE: f64 = 1.001;

/// Draws one path: takes curves in a file's frame and keeps lines and arcs in the drawing's.
pub struct Pen {
    pub transform: Transform,
    tolerance: f64,
    /// Where it is, in the file's frame.
    pub at: Point,
    vertices: Vec<Vertex>,
    /// How many of them come from fitting.
    fitted: usize,
}

impl Pen {
    pub fn new(start: Point, transform: Transform, tolerance: f64) -> Self {
        let mut vertices = Vec::with_capacity(2);
        vertices.push(Vertex::new(transform.point(start), 0.0));
        Self { transform, tolerance, at: start, vertices, fitted: 0 }
    }

    /// Draws a path that has a vertex.
    pub fn trace(path: &Path, transform: Transform, tolerance: f64) -> Result<Option<Path>, Error> {
        let mut pen = Self::new(path.vertices[0].point, transform, tolerance);
        path.segments().try_for_each(|segment| pen.arc_to(segment.to, segment.bulge))?;
        Ok(pen.finish(path.closed))
    }

    pub fn line_to(&mut self, to: Point) {
        self.push(self.transform.point(to), 0.0);
        self.at = to;
    }

    pub fn arc_to(&mut self, to: Point, bulge: f64) -> Result<(), Error> {
        if bulge == 0.0 || to == self.at {
            self.line_to(to);
            return Ok(());
        }
        self.arc_under(Segment { from: self.at, to, bulge }, self.transform)?;
        self.at = to;
        Ok(())
    }

    /// Draws the image of `arc` under `transform`, which leads straight to the drawing's frame.
    pub fn arc_under(&mut self, arc: Segment, transform: Transform) -> Result<(), Error> {
        let side = transform.determinant().signum();
        let distortion = (transform.x_axis.left() * side).distance(transform.y_axis);
        if distortion * arc.length() <= ROUND * self.tolerance {
            let halves = if arc.bulge.abs() > LONGEST_BULGE {
                &[arc.between(0.0, 0.5), arc.between(0.5, 1.0)][..]
            } else {
                &[arc]
            };
            halves.iter().for_each(|half| self.push(transform.point(half.to), half.bulge * side));
            return Ok(());
        }
        // Stretches end where the ellipse is furthest along x or y, so that its size is exact, and are short.
        let rows =
            [Point::new(transform.x_axis.x, transform.y_axis.x), Point::new(transform.x_axis.y, transform.y_axis.y)];
        let extremes = rows.into_iter().flat_map(|row| [row, -row]).filter_map(|side| arc.furthest_along(side));
        let mut stops: Vec<f64> = extremes.filter(|stop| (1e-4..1.0 - 1e-4).contains(stop)).chain([0.0, 1.0]).collect();
        stops.sort_by(f64::total_cmp);
        for pair in stops.windows(2) {
            let stretch = arc.between(pair[0], pair[1]);
            let count = (stretch.sweep_radians().abs() / FRAC_PI_2 - 0.01).ceil().max(1.0);
            for index in (0..count as u8).map(f64::from) {
                self.fit(
                    &Bezier::from_arc(stretch.between(index / count, (index + 1.0) / count)).transformed(&transform),
                )?;
            }
        }
        Ok(())
    }

    /// Draws a curve, after a line to its start if the pen is elsewhere.
    pub fn curve(&mut self, curve: &Bezier) -> Result<(), Error> {
        self.line_to(curve.start());
        self.at = curve.end();
        self.fit(&curve.transformed(&self.transform))
    }

    fn fit(&mut self, curve: &Bezier) -> Result<(), Error> {
        if curve.0.iter().any(|(control, _)| limits::check_point(*control).is_err()) {
            // The control points stand in for it, and are refused if its layer is used.
            curve.0.iter().for_each(|(control, _)| self.push(*control, 0.0));
            return Ok(());
        }
        let segments = curve.fitted(self.tolerance);
        self.fitted += segments.len();
        segments.into_iter().for_each(|segment| self.push(segment.to, segment.bulge));
        limits::ARCS.check(self.fitted)
    }

    fn push(&mut self, to: Point, bulge: f64) {
        let last = self.vertices.len() - 1;
        let chord = self.vertices[last].point.distance(to);
        if chord > NOISE || chord.is_nan() {
            self.vertices[last].bulge = if (bulge * chord).abs() < 2.0 * NOISE { 0.0 } else { bulge };
            self.vertices.push(Vertex::new(to, 0.0));
        }
    }

    /// The path, unless it has no length. One that ends where it began is closed, asked or not.
    pub fn finish(mut self, close: bool) -> Option<Path> {
        let returns = self.vertices[0].point.distance(self.vertices[self.vertices.len() - 1].point) <= NOISE;
        if returns {
            self.vertices.pop();
        }
        let is_line = self.vertices.len() == 2 && self.vertices.iter().all(|vertex| vertex.bulge == 0.0);
        (self.vertices.len() > 1).then_some(Path { closed: (close || returns) && !is_line, vertices: self.vertices })
    }
}
