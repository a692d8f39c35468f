//! The stock laid on the part.

use crate::geometry::{Bounds, Point};

/// A rectangle at any angle.
#[derive(Clone, Copy)]
pub struct Placement {
    /// The unit vector of the grain.
    pub along: Point,
    /// The stock, in the frame whose x is the grain.
    pub bounds: Bounds,
}

impl Placement {
    /// The point in the frame of [`Self::bounds`].
    pub fn local(&self, point: Point) -> Point {
        Point::new(self.along.dot(point), self.along.cross(point))
    }

    pub fn contains(&self, point: Point) -> bool {
        self.bounds.contains(self.local(point))
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { bounds: self.bounds.grown(margin), ..self }
    }

    /// Where a point must lie for a box around it to be within this placement. `around` is measured from the point.
    pub fn narrowed_by(self, around: Bounds) -> Self {
        Self { bounds: Bounds { min: self.bounds.min - around.min, max: self.bounds.max - around.max }, ..self }
    }

    /// `shift` is in the frame of [`Self::bounds`].
    pub fn shifted(self, shift: Point) -> Self {
        Self { bounds: Bounds { min: self.bounds.min + shift, max: self.bounds.max + shift }, ..self }
    }

    /// Counter-clockwise, in the frame of the material.
    pub fn corners(&self) -> [Point; 4] {
        let Bounds { min, max } = self.bounds;
        let corner = |x: f64, y: f64| self.along * x + self.along.left() * y;
        [corner(min.x, min.y), corner(max.x, min.y), corner(max.x, max.y), corner(min.x, max.y)]
    }
}
