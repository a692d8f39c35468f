//! A piece with the room that it needs, and the area that two such pieces share.

use std::sync::Arc;

use super::region::{Corner, Region, edges};
use crate::geometry::{Bounds, Point};
use crate::solve::appraisal::SeamRoom;

/// A corner of a halo stands out by at most this many times the halo's width. A sharper one is cut off square.
const LONGEST_MITRE: f64 = 1.6;
/// An edge that spans less of x than this many millimetres bounds no area.
const UPRIGHT: f64 = 1e-9;

/// What must stay free around a piece, in millimetres.
#[derive(Clone, Copy)]
pub struct Room {
    pub at_seams: SeamRoom,
    /// Beyond the part's own outline.
    pub trim: f64,
    /// Beyond those, towards other pieces only: half the kerf and half the spacing.
    pub gap: f64,
}

/// A piece as finishing will leave it at most, in the part's frame.
pub struct Form {
    pub region: Arc<Region>,
    /// The rings that no other piece's halo may enter.
    halo: Vec<Vec<Point>>,
    /// The points that must lie on the stock.
    pub extremes: Vec<Point>,
}

/// An edge with the room beyond it.
#[derive(Clone, Copy)]
struct Side {
    /// Of length 1.
    heading: Point,
    width: f64,
}

impl Side {
    fn outward(self) -> Point {
        -self.heading.left()
    }
}

impl Room {
    fn side(self, from: Corner, to: Corner) -> Side {
        let heading = (to.point - from.point).unit();
        Side { heading, width: if from.is_seam { self.at_seams.towards(-heading.left()) } else { self.trim } }
    }

    fn halo(self, ring: &[Corner]) -> Vec<Point> {
        let widened = |side: Side| Side { width: side.width + self.gap, ..side };
        let mut halo = Vec::with_capacity(ring.len() + ring.len() / 2);
        let mut arriving = widened(self.side(ring[ring.len() - 1], ring[0]));
        for (from, to) in edges(ring) {
            let leaving = widened(self.side(from, to));
            push_corner(&mut halo, from.point, arriving, leaving);
            arriving = leaving;
        }
        halo
    }
}

/// Joins the outer lines of two sides that meet at `corner`.
fn push_corner(halo: &mut Vec<Point>, corner: Point, arriving: Side, leaving: Side) {
    let sine = arriving.heading.cross(leaving.heading);
    let mitre = (arriving.heading * leaving.width - leaving.heading * arriving.width) / sine;
    let longest = LONGEST_MITRE * arriving.width.max(leaving.width);
    // This is false for parallel sides too, whose mitre is no number.
    if mitre.dot(mitre) <= longest * longest {
        halo.push(corner + mitre);
        return;
    }
    // A sharp tip needs room ahead of it. In a notch the two lines cross, and the loop that this leaves is harmless.
    let is_tip = sine > 0.0 && arriving.heading.dot(leaving.heading) < 0.5;
    let ahead = if is_tip { arriving.width.min(leaving.width) } else { 0.0 };
    halo.push(corner + arriving.outward() * arriving.width + arriving.heading * ahead);
    halo.push(corner + leaving.outward() * leaving.width - leaving.heading * ahead);
}

impl Form {
    pub fn new(region: Arc<Region>, room: Room) -> Self {
        let mut extremes: Vec<Point> = region.rings[0].iter().map(|corner| corner.point).collect();
        if room.trim > 0.0 || !room.at_seams.is_zero() {
            for (from, to) in edges(&region.rings[0]) {
                let side = room.side(from, to);
                if side.width > 0.0 {
                    extremes.extend([from, to].map(|end| end.point + side.outward() * side.width));
                }
            }
        }
        let halo = region.rings.iter().map(|ring| room.halo(ring)).collect();
        Self { region, halo, extremes }
    }
}

/// A form turned so that one grain runs along x, with the low corner of its box at the origin.
pub struct Body {
    /// In `0..360` degrees, in the drawing's frame.
    pub grain: f64,
    /// Where that corner lay after the turn.
    pub corner: Point,
    /// Of the box around the form's extremes.
    pub size: Point,
    halo_box: Bounds,
    /// In the order of their left ends.
    slopes: Vec<Slope>,
}

/// An edge of a halo, as a function of x.
#[derive(Clone, Copy)]
struct Slope {
    left: f64,
    right: f64,
    /// The y at `left`.
    height: f64,
    gradient: f64,
    /// 1 for an edge with the material below it, and -1 for one with it above.
    sign: f64,
}

impl Body {
    pub fn new(form: &Form, grain: f64) -> Self {
        let along = Point::at_angle(grain);
        let turned = |point: Point| Point::new(along.dot(point), along.cross(point));
        let bounds = form.extremes.iter().fold(Bounds::EMPTY, |bounds, point| bounds.with(turned(*point)));

        let mut halo_box = Bounds::EMPTY;
        let mut slopes = Vec::with_capacity(form.halo.iter().map(Vec::len).sum());
        for ring in &form.halo {
            let mut from = turned(ring[ring.len() - 1]) - bounds.min;
            for to in ring.iter().map(|point| turned(*point) - bounds.min) {
                halo_box = halo_box.with(to);
                if (to.x - from.x).abs() > UPRIGHT {
                    let (left, right, sign) = if from.x < to.x { (from, to, -1.0) } else { (to, from, 1.0) };
                    let gradient = (right.y - left.y) / (right.x - left.x);
                    slopes.push(Slope { left: left.x, right: right.x, height: left.y, gradient, sign });
                }
                from = to;
            }
        }
        slopes.sort_unstable_by(|a, b| a.left.total_cmp(&b.left));
        Self { grain, corner: bounds.min, size: bounds.size(), halo_box, slopes }
    }

    pub fn edge_count(&self) -> usize {
        self.slopes.len()
    }

    /// Whether the boxes of the two halos overlap, when `other` lies at `offset`.
    #[inline]
    pub fn is_near(&self, other: &Self, offset: Point) -> bool {
        let ahead = other.halo_box.min + offset - self.halo_box.max;
        let behind = self.halo_box.min - other.halo_box.max - offset;
        ahead.x.max(ahead.y).max(behind.x).max(behind.y) < 0.0
    }

    /// The area that the two halos share, when `other` lies at `offset`.
    ///
    /// A polygon is the signed sum of what lies below each of its edges, so the shared area is the signed sum over
    /// pairs of edges of what lies below both. Since the signs cancel at each x, the gap between the two serves as
    /// well. No crossing has to be found, so no coincidence can upset this.
    pub fn shared_area(&self, other: &Self, offset: Point) -> f64 {
        let mut sum = 0.0;
        let mut others = other.slopes.as_slice();
        let end = other.halo_box.max.x + offset.x;
        for own in self.slopes.iter().take_while(|own| own.left < end) {
            let own_left = own.left - offset.x;
            let own_right = own.right - offset.x;
            while others.first().is_some_and(|first| first.right <= own_left) {
                others = &others[1..];
            }
            for their in others.iter().take_while(|their| their.left < own_right) {
                let left = own_left.max(their.left);
                let width = own_right.min(their.right) - left;
                if width > 0.0 {
                    let own_height = own.height - offset.y + own.gradient * (left - own_left);
                    let left_gap = own_height - their.height - their.gradient * (left - their.left);
                    let right_gap = left_gap + (own.gradient - their.gradient) * width;
                    sum -= own.sign * their.sign * width * mean_size(left_gap, right_gap);
                }
            }
        }
        sum / 2.0
    }
}

/// The mean absolute value of what changes evenly from `start` to `end`.
#[inline]
fn mean_size(start: f64, end: f64) -> f64 {
    if start * end >= 0.0 {
        (start + end).abs() / 2.0
    } else {
        (start * start + end * end) / (2.0 * (start - end).abs())
    }
}

#[cfg(test)]
mod tests {
    use geo::{Area, BooleanOps};

    use super::*;
    use crate::optimize::rough::region::tests::region;

    fn body(region: &Region, gap: f64, grain: f64) -> Body {
        let room = Room { at_seams: SeamRoom::default(), trim: 0.0, gap };
        Body::new(&Form::new(Arc::new(region.clone()), room), grain)
    }

    #[test]
    fn halos_meet_exactly_at_the_spacing() {
        let square = body(&region(&[&[[0, 0], [10, 0], [10, 10], [0, 10]]]), 1.0, 0.0);
        assert!((square.shared_area(&square, Point::new(11.0, 0.0)) - 12.0).abs() < 1e-9);
        assert!(square.shared_area(&square, Point::new(3.0, 12.0)).abs() < 1e-9);
    }

    #[test]
    fn the_shared_area_is_that_of_the_intersection() {
        let hooked = region(&[
            &[[0, 0], [40, 3], [37, 30], [25, 28], [26, 12], [14, 11], [12, 35], [-2, 31]],
            &[[3, 4], [4, 20], [9, 6]],
        ]);
        let mut random = fastrand::Rng::with_seed(1);
        let polygon = |body: &Body, at: Point| {
            let along = Point::at_angle(body.grain);
            let placed = |point: Point| Point::new(along.dot(point), along.cross(point)) - body.corner + at;
            let ring = |ring: &Vec<Corner>| ring.iter().map(|corner| <[f64; 2]>::from(placed(corner.point))).collect();
            geo::Polygon::new(ring(&hooked.rings[0]), vec![ring(&hooked.rings[1])])
        };
        for _ in 0..200 {
            let first = body(&hooked, 0.0, 360.0 * random.f64());
            let second = body(&hooked, 0.0, 90.0 * f64::from(random.u8(..4)));
            let offset = Point::new(random.f64() - 0.5, random.f64() - 0.5) * 80.0;
            let expected = polygon(&first, Point::default()).intersection(&polygon(&second, offset)).unsigned_area();
            assert!((first.shared_area(&second, offset) - expected).abs() < 1e-3, "at {offset}");
        }
    }
}
