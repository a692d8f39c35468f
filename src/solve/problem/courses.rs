//! What the rules for guides, stagger and the least piece rest on.

use super::definition::Problem;
use crate::geometry::{Directions, Point, Segment, Shape, Span};
use crate::model::Guide;

/// A part counts as narrower than the least piece only by this many millimetres, on top of its flattening, so that the
/// validator is sure to agree.
const CLEARLY_NARROWER: f64 = 0.01;
/// Flattened arcs make a hull too narrow by less than this share of the stock's width.
const HULL_ERROR: f64 = 2e-5;

impl Problem {
    /// Whether guides, a stagger or a least piece apply.
    pub fn has_course_rules(&self) -> bool {
        self.stagger > 0.0 || self.min_piece > 0.0 || !self.guides.is_empty()
    }

    /// The same problem with no guides, no stagger and no least piece.
    pub fn without_course_rules(&self) -> Self {
        Self { stagger: 0.0, min_piece: 0.0, guides: Vec::new(), ..self.clone() }
    }

    /// Whether `point` lies on a drawn seam.
    pub fn is_on_drawn(&self, point: Point) -> bool {
        self.drawn.iter().any(|seam| seam.distance(point) <= self.slack.fit)
    }

    /// Whether a seam from one junction to the next was drawn. These rules leave such seams alone.
    pub fn is_drawn(&self, seam: &Segment) -> bool {
        [0.25, 0.75].into_iter().all(|fraction| self.is_on_drawn(seam.point_at(fraction)))
    }

    /// The guides that are parallel to the unit vector `heading`.
    pub fn guides_along(&self, heading: Point) -> impl Iterator<Item = &Segment> {
        let is_parallel = move |guide: &&Segment| {
            let chord = guide.chord();
            chord.cross(heading).abs() < Guide::PARALLEL * chord.length()
        };
        self.guides.iter().filter(is_parallel)
    }

    /// A point of `seam` that lies on no guide, although the seam is parallel to one.
    pub fn place_off_guides(&self, seam: &Segment) -> Option<Point> {
        let length = seam.length();
        if length <= Guide::TOLERANCE {
            return None;
        }
        let heading = seam.chord().unit();
        let mut parallel = self.guides_along(heading).peekable();
        parallel.peek()?;

        let is_in_line = |guide: &&Segment| {
            let along = guide.chord().unit();
            [seam.from, seam.to].iter().all(|end| along.cross(*end - guide.from).abs() <= Guide::TOLERANCE)
        };
        let start = seam.from.dot(heading);
        let mut borne: Vec<Span> = parallel.filter(is_in_line).map(|guide| guide.span(heading)).collect();
        borne.sort_by(|a, b| a.low.total_cmp(&b.low));
        // Guides in one line take over from each other.
        let mut covered = 0.0_f64;
        let mut bare_until = length;
        for span in borne {
            let from = span.low - start - Guide::RUN_ON;
            if from > covered {
                bare_until = from.min(length);
                break;
            }
            covered = covered.max(span.high - start + Guide::RUN_ON);
        }
        (covered < length).then(|| seam.from + heading * covered.midpoint(bare_until))
    }

    /// The least width of a shape in any direction. On arcs it errs a little on the narrow side.
    pub fn width_of(&self, shape: &Shape) -> f64 {
        let (_, width) = self.fit().hull(&[&shape.outer], &[]).narrowest(&Directions::any());
        width
    }

    /// Whether a whole part is itself narrower than the least piece, which lifts that rule.
    pub fn is_narrow(&self, part: &Shape) -> bool {
        self.min_piece > 0.0 && self.width_of(part) + HULL_ERROR * self.stock.width + CLEARLY_NARROWER < self.min_piece
    }
}
