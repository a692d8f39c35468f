//! The drawing in the frame of one grain, in the form that the choice of seams needs.

use crate::error::Error;
use crate::geometry::{Bounds, Path, Point, Span, Transform};
use crate::model::Part;

/// A drawn seam whose ends differ by less than this many millimetres across an axis runs along it.
const SQUARE: f64 = 0.01;

/// A shape that passes a tile's side by less than this many millimetres does not pass it.
const EPSILON: f64 = 1e-6;

/// A ring or a mark, flattened.
#[derive(Clone)]
pub struct Curve {
    /// A ring ends where it starts, and has its material on the left.
    pub points: Vec<Point>,
    /// Of the true curve.
    pub bounds: Bounds,
    pub kind: CurveKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CurveKind {
    Outline,
    Hole,
    Mark,
}

/// What seams that stand across x must respect. [`Self::turned`] serves the other axis.
#[derive(Clone)]
pub struct Picture {
    /// The rings of each shape follow its outline.
    pub curves: Vec<Curve>,
    pub bounds: Bounds,
    pub keep_out: Vec<Bounds>,
    /// Where seams were drawn across x, and across y.
    pub drawn: [Vec<f64>; 2],
    pub tolerance: f64,
}

impl Picture {
    /// `whole` holds the picture as its content.
    pub fn new(whole: &Part, grain: f64, tolerance: f64) -> Result<Self, Error> {
        let to_frame = Transform::rotation(-grain);
        let curve = |path: &Path, kind| {
            let path = path.transformed(&to_frame);
            let mut points: Vec<Point> = path.segments().flat_map(|segment| segment.flattened(tolerance)).collect();
            points.extend(path.segments().next_back().map(|last| last.to));
            Curve { points, bounds: path.bounds(), kind }
        };
        let mut curves = Vec::new();
        for shape in whole.content.iter().map(|figure| &figure.shape) {
            curves.push(curve(&shape.outer.clone().into(), CurveKind::Outline));
            curves.extend(shape.holes.iter().map(|hole| curve(&hole.clone().into(), CurveKind::Hole)));
        }
        let engraved = whole.engravings.iter().flat_map(|engraving| &engraving.paths);
        curves.extend(whole.marks.iter().chain(engraved).map(|mark| curve(mark, CurveKind::Mark)));

        let mut drawn = [Vec::new(), Vec::new()];
        for seam in whole.seams.iter().flat_map(Path::segments) {
            let from = to_frame.point(seam.from);
            let chord = to_frame.vector(seam.chord());
            if chord.x.abs() < SQUARE {
                drawn[0].push(from.x);
            } else if chord.y.abs() < SQUARE {
                drawn[1].push(from.y);
            } else {
                return Err(Error::input(
                    "bad-seam",
                    format!("the seam from {} is not square to the grain", seam.from),
                )
                .with_mend("tiles are rectangles, so draw each seam along or across --grain"));
            }
        }
        Ok(Self {
            bounds: curves.iter().fold(Bounds::EMPTY, |bounds, curve| bounds.union(curve.bounds)),
            curves,
            keep_out: whole.keep_out.iter().map(|zone| zone.transformed(&to_frame).bounds()).collect(),
            drawn,
            tolerance,
        })
    }

    /// The same with x and y exchanged.
    pub fn turned(&self) -> Self {
        // That is a mirror, so rings run backwards to keep their material on the left.
        let curve = |curve: &Curve| Curve {
            points: curve.points.iter().rev().copied().map(exchanged).collect(),
            bounds: turned(curve.bounds),
            kind: curve.kind,
        };
        Self {
            curves: self.curves.iter().map(curve).collect(),
            bounds: turned(self.bounds),
            keep_out: self.keep_out.iter().copied().map(turned).collect(),
            drawn: [self.drawn[1].clone(), self.drawn[0].clone()],
            tolerance: self.tolerance,
        }
    }

    pub fn heights(&self) -> Span {
        Span::new(self.bounds.min.y, self.bounds.max.y)
    }

    pub fn span(&self) -> Span {
        Span::new(self.bounds.min.x, self.bounds.max.x)
    }

    /// The stretches of x in which the picture has anything between two heights, joined over gaps below `least_gap`.
    pub fn filled_between(&self, heights: Span, least_gap: f64) -> Vec<Span> {
        let mut stretches = self.material_at(heights.middle());
        let heights = Span::new(heights.low - self.tolerance, heights.high + self.tolerance);
        for curve in self.curves.iter().filter(|curve| meets(curve.bounds, heights)) {
            for chord in curve.points.windows(2) {
                let [low, high] = if chord[0].y <= chord[1].y { [chord[0], chord[1]] } else { [chord[1], chord[0]] };
                if high.y < heights.low || low.y > heights.high {
                    continue;
                }
                let from = if low.y < heights.low { x_at(low, high, heights.low) } else { low.x };
                let to = if high.y > heights.high { x_at(low, high, heights.high) } else { high.x };
                // The true curves may stand out beyond their chords.
                let start = (from.min(to) - 2.0 * self.tolerance).max(self.bounds.min.x);
                stretches.push(Span::new(start, (from.max(to) + 2.0 * self.tolerance).min(self.bounds.max.x)));
            }
        }
        joined(stretches, least_gap)
    }

    /// How many shapes lie in no one of these tiles.
    pub fn parted_by(&self, tiles: &[Bounds]) -> usize {
        let holds = |tile: &Bounds, shape: Bounds| {
            tile.grown(EPSILON).contains(shape.min) && tile.grown(EPSILON).contains(shape.max)
        };
        let shapes = self.curves.iter().filter(|curve| curve.kind != CurveKind::Hole);
        shapes.filter(|shape| !tiles.iter().any(|tile| holds(tile, shape.bounds))).count()
    }

    /// The stretches of x in which the line at this height runs through material, in no order.
    pub fn material_at(&self, height: f64) -> Vec<Span> {
        let mut stretches = Vec::new();
        for shape in self.curves.chunk_by(|_, next| next.kind == CurveKind::Hole) {
            if shape[0].kind == CurveKind::Mark || !meets(shape[0].bounds, Span::new(height, height)) {
                continue;
            }
            let chords = shape.iter().flat_map(|ring| ring.points.windows(2));
            let crossing = chords.filter(|chord| (chord[0].y <= height) != (chord[1].y <= height));
            let mut crossings: Vec<f64> = crossing.map(|chord| x_at(chord[0], chord[1], height)).collect();
            crossings.sort_by(f64::total_cmp);
            stretches.extend(crossings.chunks_exact(2).map(|ends| Span::new(ends[0], ends[1])));
        }
        stretches
    }
}

/// The stretches in order, as one wherever less than `least_gap` lies between them.
pub fn joined(mut stretches: Vec<Span>, least_gap: f64) -> Vec<Span> {
    stretches.sort_by(|first, second| first.low.total_cmp(&second.low));
    stretches.dedup_by(|later, kept| {
        let is_near = later.low - kept.high < least_gap;
        if is_near {
            *kept = kept.union(*later);
        }
        is_near
    });
    stretches
}

/// Whether a box comes between two heights.
pub fn meets(bounds: Bounds, heights: Span) -> bool {
    bounds.min.y <= heights.high && heights.low <= bounds.max.y
}

fn x_at(from: Point, to: Point, height: f64) -> f64 {
    from.lerp(to, (height - from.y) / (to.y - from.y)).x
}

pub fn exchanged(point: Point) -> Point {
    Point::new(point.y, point.x)
}

pub fn turned(bounds: Bounds) -> Bounds {
    Bounds { min: exchanged(bounds.min), max: exchanged(bounds.max) }
}
