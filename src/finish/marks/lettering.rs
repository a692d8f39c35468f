//! Text and signs in single strokes.

use vector_text_core::Renderer;
use vector_text_hershey::{HersheyFont, HersheyRenderer};

use crate::geometry::{Bounds, Path, Point, Transform};

/// The height of a capital in the font's units.
const CAPITAL: f64 = 21.0;
/// The most letters of an id that are written; only a plan from another program has longer ones.
const MOST_LETTERS: usize = 24;

/// Strokes in a box around the origin, in units of a capital's height.
pub struct Sign {
    pub strokes: Vec<Path>,
    pub size: Point,
}

impl Sign {
    /// Letters that the font lacks are written as question marks.
    pub fn text(text: &str) -> Self {
        let letters = text.chars().take(MOST_LETTERS);
        let text: String = letters
            .map(|letter| if letter.is_ascii_alphanumeric() || " -.+/".contains(letter) { letter } else { '?' })
            .collect();
        let points = HersheyRenderer::render_text(&text, HersheyFont::Romans);
        let strokes = points.chunk_by(|_, next| next.pen).map(|stroke| {
            Path::polyline(stroke.iter().map(|point| Point::new(point.x.into(), (-point.y).into()) / CAPITAL))
        });
        Self::centred(strokes.collect())
    }

    /// The text under a chevron that points up, at the seam beyond which that piece lies.
    pub fn neighbour(id: &str) -> Self {
        let Self { mut strokes, size } = Self::text(id);
        let chevron = [(-0.35, 0.25), (0.0, 0.6), (0.35, 0.25)];
        strokes.push(Path::polyline(chevron.map(|(x, y)| Point::new(x, y + size.y / 2.0))));
        Self::centred(strokes)
    }

    /// The sign as it must be drawn from the face to read well from the back, if that is asked for.
    #[must_use]
    pub fn mirrored_if(self, is_mirrored: bool) -> Self {
        if is_mirrored { Self { strokes: self.strokes_in(&Transform::scale(-1.0, 1.0)), ..self } } else { self }
    }

    /// The strokes in the drawing, given the map into it.
    pub fn strokes_in(&self, frame: &Transform) -> Vec<Path> {
        self.strokes.iter().map(|stroke| stroke.transformed(frame)).collect()
    }

    fn centred(strokes: Vec<Path>) -> Self {
        let bounds = strokes.iter().map(Path::bounds).reduce(Bounds::union);
        let bounds = bounds.filter(|bounds| bounds.min.is_finite()).unwrap_or(Bounds::EMPTY.with(Point::default()));
        let shift = Transform::translation(-bounds.center());
        Self { strokes: strokes.iter().map(|stroke| stroke.transformed(&shift)).collect(), size: bounds.size() }
    }
}

/// An arrow along +x across the circle of radius 1 around the origin, in one stroke that passes nothing twice.
pub fn arrow() -> Path {
    Path::polyline([[-1.0, 0.0], [0.35, 0.0], [0.35, 0.25], [1.0, 0.0], [0.35, -0.25], [0.35, 0.0]].map(Point::from))
}
