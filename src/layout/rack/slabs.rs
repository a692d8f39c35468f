//! A shape as level trapezoids that cover it, and where two such shapes collide.
//!
//! A polygon with few corners is covered exactly, by its trapezoidal decomposition. Any other shape gets a staircase.

use crate::geometry::{Bounds, Contour, Point, Span};
use crate::layout::polygon::{Edge, sides};
use crate::model::StockKind;

/// For a staircase, arcs are flattened to this share of the shape's diagonal.
const FLATTENING: f64 = 1e-4;
/// The steps of the staircase around what is missing of a remnant. There are few remnants, so they can be fine.
const WALL_STEPS: usize = 48;

/// A trapezoid whose bottom and top are level.
#[derive(Clone, Copy, Debug)]
pub struct Slab {
    pub y: Span,
    /// The x of its left side, at the bottom and at the top.
    left: [f64; 2],
    right: [f64; 2],
}

impl Slab {
    fn upright(x: Span, y: Span) -> Self {
        Self { y, left: [x.low; 2], right: [x.high; 2] }
    }

    /// The x of a side at this height, or at the nearer end.
    fn side_at(&self, side: [f64; 2], height: f64) -> f64 {
        let fraction = ((height - self.y.low) / self.y.size()).clamp(0.0, 1.0);
        side[0] + (side[1] - side[0]) * fraction
    }

    fn mirrored(&self) -> Self {
        Self { y: self.y, left: self.right.map(|x| -x), right: self.left.map(|x| -x) }
    }

    /// The moves along x at which this slab, raised by `lift`, comes nearer than `gap` to `fixed` along both axes.
    ///
    /// This is a level section of their no-fit polygon. `None` where they miss each other, give or take `slack`.
    pub fn blocked(&self, fixed: &Self, lift: f64, gap: f64, slack: f64) -> Option<Span> {
        let meeting = Span::new(fixed.y.low - self.y.high, fixed.y.high - self.y.low);
        if lift + gap <= meeting.low + slack || lift - gap >= meeting.high - slack {
            return None;
        }
        let lifts = Span::new((lift - gap).max(meeting.low), (lift + gap).min(meeting.high));
        let first = self.first_touch(fixed, lifts);
        let last = -self.mirrored().first_touch(&fixed.mirrored(), lifts);
        Some(Span::new(first - gap, last + gap))
    }

    /// The least move at which this slab's right side touches the left side of `fixed`, at any of `lifts`.
    fn first_touch(&self, fixed: &Self, lifts: Span) -> f64 {
        // The move is a convex function of the lift, and is least where the two outermost corners are level.
        let own_tip = if self.right[0] > self.right[1] { self.y.low } else { self.y.high };
        let other_tip = if fixed.left[0] < fixed.left[1] { fixed.y.low } else { fixed.y.high };
        let lift = (other_tip - own_tip).max(lifts.low).min(lifts.high);
        let move_at = |height: f64| fixed.side_at(fixed.left, height) - self.side_at(self.right, height - lift);
        move_at(fixed.y.low.max(self.y.low + lift)).min(move_at(fixed.y.high.min(self.y.high + lift)))
    }

    /// Boxes that cover it. A sloping side gets steps of about this size.
    pub fn boxes(&self, step: f64) -> impl Iterator<Item = Bounds> {
        let lean = (self.left[1] - self.left[0]).abs().max((self.right[1] - self.right[0]).abs());
        let count = (lean.min(self.y.size()) / step).ceil().clamp(1.0, WALL_STEPS as f64) as usize;
        steps_of(self.y, count).map(|y| {
            let [low, high] = [y.low, y.high];
            let left = self.side_at(self.left, low).min(self.side_at(self.left, high));
            let right = self.side_at(self.right, low).max(self.side_at(self.right, high));
            Bounds::from_spans(Span::new(left, right), y)
        })
    }
}

fn steps_of(span: Span, count: usize) -> impl Iterator<Item = Span> {
    let border =
        move |step: usize| if step == count { span.high } else { span.low + span.size() * step as f64 / count as f64 };
    (0..count).map(move |step| Span::new(border(step), border(step + 1)))
}

/// Slabs that cover what lies inside `rings` by the even-odd rule, from the bottom up, with about `steps` heights.
pub fn cover(rings: &[&Contour], steps: usize) -> Vec<Slab> {
    let bounds = rings.iter().fold(Bounds::EMPTY, |bounds, ring| bounds.union(ring.bounds()));
    let has_arcs = rings.iter().any(|ring| !ring.is_polygon());
    let tolerance = FLATTENING * bounds.size().length();
    let edges: Vec<Edge> =
        rings.iter().flat_map(|ring| sides(&ring.flattened(tolerance)).collect::<Vec<_>>()).collect();
    let heights = sorted(edges.iter().map(|[from, _]| from.y).collect());
    if !has_arcs && heights.len() <= steps {
        return heights.array_windows().flat_map(|&[low, high]| trapezoids(&edges, Span::new(low, high))).collect();
    }
    // Long level edges get borders of their own, so that pieces can lie right against them.
    let mut level: Vec<&Edge> = edges.iter().filter(|[from, to]| from.y == to.y).collect();
    level.sort_by(|[a, b], [c, d]| (d.x - c.x).abs().total_cmp(&(b.x - a.x).abs()));
    let all = Span::new(bounds.min.y, bounds.max.y);
    let even = steps_of(all, steps).map(|step| step.low).chain([all.high]);
    let borders = sorted(even.chain(level.iter().take(steps / 2).map(|[from, _]| from.y)).collect());
    let stray = if has_arcs { tolerance } else { 0.0 };
    borders.array_windows().flat_map(|&[low, high]| stair(&edges, Span::new(low, high), stray)).collect()
}

/// Slabs that cover all in the box of a remnant that is not sound material.
pub fn walls(kind: &StockKind) -> Vec<Slab> {
    let mut slabs: Vec<Slab> = kind.holes.iter().flat_map(|hole| cover(&[hole], WALL_STEPS / 4)).collect();
    if let Some(outline) = &kind.outline {
        let Bounds { min, max } = outline.bounds().grown(1.0);
        let frame = Contour::polygon([min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]);
        slabs.extend(cover(&[&frame, outline], WALL_STEPS));
    }
    slabs
}

fn sorted(mut numbers: Vec<f64>) -> Vec<f64> {
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    numbers
}

fn x_at([from, to]: Edge, height: f64) -> f64 {
    from.x + (to.x - from.x) * ((height - from.y) / (to.y - from.y))
}

/// The edges that cross this height, from left to right. They pair up around the material.
fn crossing(edges: &[Edge], height: f64) -> Vec<Edge> {
    let mut found: Vec<Edge> =
        edges.iter().copied().filter(|[from, to]| (from.y > height) != (to.y > height)).collect();
    found.sort_by(|a, b| x_at(*a, height).total_cmp(&x_at(*b, height)));
    found
}

/// The material in a band in which no corner lies.
fn trapezoids(edges: &[Edge], band: Span) -> Vec<Slab> {
    let side = |edge: Edge| [band.low, band.high].map(|height| x_at(edge, height));
    let found = crossing(edges, band.middle());
    found.chunks_exact(2).map(|pair| Slab { y: band, left: side(pair[0]), right: side(pair[1]) }).collect()
}

/// Boxes around the material in any band, where the true curve may `stray` from the edges.
fn stair(edges: &[Edge], band: Span, stray: f64) -> Vec<Slab> {
    // Material is either straight above or below some on the middle line, or an edge passes between them.
    let middle = band.middle();
    let found = crossing(edges, middle);
    let mut spans: Vec<Span> =
        found.chunks_exact(2).map(|pair| Span::new(x_at(pair[0], middle), x_at(pair[1], middle))).collect();
    for &[from, to] in edges.iter().filter(|[from, to]| from.y.max(to.y) > band.low && from.y.min(to.y) < band.high) {
        let clipped =
            |end: Point| if from.y == to.y { end.x } else { x_at([from, to], end.y.clamp(band.low, band.high)) };
        spans.push(Span::EMPTY.with(clipped(from)).with(clipped(to)));
    }
    spans.sort_by(|a, b| a.low.total_cmp(&b.low));
    let mut merged: Vec<Span> = Vec::new();
    for span in spans {
        match merged.last_mut() {
            Some(last) if span.low <= last.high + 2.0 * stray => *last = last.union(span),
            _ => merged.push(span),
        }
    }
    let grown = |span: Span| Span::new(span.low - stray, span.high + stray);
    merged.into_iter().map(|x| Slab::upright(grown(x), grown(band))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(slabs: &[Slab], point: Point) -> bool {
        let holds = |slab: &Slab| {
            (slab.y.low..=slab.y.high).contains(&point.y)
                && (slab.side_at(slab.left, point.y)..=slab.side_at(slab.right, point.y)).contains(&point.x)
        };
        slabs.iter().any(holds)
    }

    #[test]
    fn a_staircase_covers_a_ring_and_leaves_its_hole_free() {
        let [outer, hole] = [100.0, 60.0].map(|radius| Contour::circle(Point::default(), radius));
        let slabs = cover(&[&outer, &hole], 16);
        for degrees in 0..360 {
            let heading = Point::at_angle(f64::from(degrees));
            assert!(holds(&slabs, heading * 100.0) && holds(&slabs, heading * 60.0), "{degrees}");
            assert!(!holds(&slabs, heading * 44.0) && !holds(&slabs, heading * 116.0), "{degrees}");
        }
    }

    #[test]
    fn two_triangles_slide_together_along_their_slopes() {
        let [lower] = cover(&[&Contour::polygon([[0.0, 0.0], [10.0, 0.0], [0.0, 10.0]])], 8)[..] else { panic!() };
        let [upper] = cover(&[&Contour::polygon([[10.0, 0.0], [10.0, 10.0], [0.0, 10.0]])], 8)[..] else { panic!() };
        let blocked = |lift, gap| upper.blocked(&lower, lift, gap, 1e-9).map(|span| [span.low, span.high]);
        assert_eq!(blocked(0.0, 0.0), Some([-10.0, 0.0]));
        assert_eq!(blocked(0.0, 1.0), Some([-11.0, 2.0]));
        assert_eq!(blocked(-4.0, 0.0), Some([-10.0, 4.0]));
        assert_eq!(blocked(11.0, 1.0), None);
    }
}
