//! A polygon with holes, and what one straight chord makes of it.

use crate::geometry::{Bounds, Point, Segment, Span};

/// A chord meets the boundary at 20 degrees or more, since a feather edge would break or fray. This is the sine,
const LEAST_SINE: f64 = 0.342;
/// and this the cosine.
const MOST_COSINE: f64 = 0.94;
/// Directions whose angle has a smaller sine are parallel.
const PARALLEL: f64 = 1e-6;

/// A corner of a ring, and the kind of edge that leaves it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub point: Point,
    pub is_seam: bool,
}

type Ring = Vec<Corner>;

/// Connected material, which lies to the left of each ring.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// The outline, and then the holes. A ring may run along both sides of a slit.
    pub rings: Vec<Ring>,
    pub bounds: Bounds,
    pub area: f64,
}

/// A line through the material, from boundary to boundary.
pub struct Chord {
    ends: [End; 2],
}

/// Where a line leaves the material.
#[derive(Clone, Copy)]
struct End {
    ring: usize,
    /// The corner at which it lies, or after which.
    index: usize,
    is_at_corner: bool,
    point: Point,
    /// Whether the line arrives through the material, and at a fair angle.
    is_clean: bool,
}

impl Chord {
    pub fn segment(&self) -> Segment {
        Segment::line(self.ends[0].point, self.ends[1].point)
    }

    /// For each end, whether it lies on a hole.
    pub fn ends_on_holes(&self) -> [bool; 2] {
        self.ends.map(|end| end.ring > 0)
    }
}

/// Each corner of a ring with the next one.
pub fn edges(ring: &[Corner]) -> impl Iterator<Item = (Corner, Corner)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

impl Region {
    pub fn new(rings: Vec<Ring>) -> Self {
        let bounds = rings[0].iter().fold(Bounds::EMPTY, |bounds, corner| bounds.with(corner.point));
        let area = rings.iter().map(|ring| signed_area(ring)).sum();
        Self { rings, bounds, area }
    }

    pub fn corner_count(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    pub fn edges(&self) -> impl Iterator<Item = (Corner, Corner)> {
        self.rings.iter().flat_map(|ring| edges(ring))
    }

    /// Each corner at which the material turns inwards, between the corners before and after it.
    pub fn reflex_corners(&self) -> impl Iterator<Item = [Point; 3]> {
        let all = self.rings.iter().flat_map(|ring| (0..ring.len()).map(|index| around(ring, index)));
        all.filter(|[before, corner, after]| (*corner - *before).cross(*after - *corner) < 0.0)
    }

    pub fn span(&self, direction: Point) -> Span {
        self.rings[0].iter().fold(Span::EMPTY, |span, corner| span.with(corner.point.dot(direction)))
    }

    /// Three areas over the perimeter, which is between 0.75 and 1.5 times the thickness of any rectangle.
    pub fn thickness(&self) -> f64 {
        3.0 * self.area / self.edges().map(|(from, to)| from.point.distance(to.point)).sum::<f64>()
    }

    pub fn contains(&self, point: Point) -> bool {
        self.bounds.contains(point) && self.rings.iter().filter(|ring| encloses(ring, point)).count() % 2 == 1
    }

    /// The middle of each stretch of a line that runs through the material, in order. `along` has length 1.
    pub fn middles_on(&self, origin: Point, along: Point, epsilon: f64) -> Vec<Point> {
        let mut stops = Vec::new();
        for (from, to) in self.edges() {
            let [from_side, to_side] = [from, to].map(|end| along.cross(end.point - origin));
            if from_side.abs() <= epsilon {
                stops.push(along.dot(from.point - origin));
            } else if to_side.abs() > epsilon && (from_side < 0.0) != (to_side < 0.0) {
                let crossing = from.point.lerp(to.point, from_side / (from_side - to_side));
                stops.push(along.dot(crossing - origin));
            }
        }
        stops.sort_by(f64::total_cmp);
        let stretches = stops.array_windows().filter(|[start, end]| end - start > epsilon);
        let middles = stretches.map(|[start, end]| origin + along * start.midpoint(*end));
        // A stretch along an edge has material on one side only.
        let aside = along.left() * (2.0 * epsilon);
        middles.filter(|middle| self.contains(*middle + aside) && self.contains(*middle - aside)).collect()
    }

    /// The chord through a point of the material. It ends at the first corner that it touches. `None` if it would run
    /// along an edge, or meet one at too fine an angle.
    pub fn chord(&self, anchor: Point, along: Point, epsilon: f64) -> Option<Chord> {
        // Behind the anchor, and ahead of it.
        let mut nearest: [Option<End>; 2] = [None; 2];
        let mut distances = [f64::INFINITY; 2];
        for (number, ring) in self.rings.iter().enumerate() {
            let mut to_side = along.cross(ring[0].point - anchor);
            for index in 0..ring.len() {
                let from = ring[index].point;
                let to = ring.get(index + 1).unwrap_or(&ring[0]).point;
                let from_side = to_side;
                to_side = along.cross(to - anchor);
                let is_at_corner = from_side.abs() <= epsilon;
                if !is_at_corner && (to_side.abs() <= epsilon || (from_side < 0.0) == (to_side < 0.0)) {
                    continue;
                }
                let point = if is_at_corner { from } else { from.lerp(to, from_side / (from_side - to_side)) };
                let distance = along.dot(point - anchor);
                let inwards = along * -distance.signum();
                let is_clean = if is_at_corner {
                    leads_cleanly_in(around(ring, index), inwards)
                } else {
                    (to - from).unit().cross(inwards) >= LEAST_SINE
                };
                // Both sides of a slit lie at one distance, and the one that faces the anchor must win.
                let rank = distance.abs() - if is_clean { epsilon } else { 0.0 };
                let side = usize::from(distance > 0.0);
                if rank < distances[side] {
                    distances[side] = rank;
                    nearest[side] = Some(End { ring: number, index, is_at_corner, point, is_clean });
                }
            }
        }
        let ends = [nearest[0]?, nearest[1]?];
        ends.iter().all(|end| end.is_clean).then_some(Chord { ends })
    }

    /// Whether a notch, a hole or a step comes nearer than `least` to the side of `seam`.
    pub fn has_neck_beside(&self, seam: Segment, least: f64, epsilon: f64) -> bool {
        let length = seam.chord().length();
        let along = seam.chord() / length;
        let side_of = |point: Point| along.cross(point - seam.from);
        for ring in &self.rings {
            for (index, corner) in ring.iter().enumerate() {
                let side = side_of(corner.point);
                if !(epsilon..least).contains(&side.abs())
                    || !(epsilon..length - epsilon).contains(&along.dot(corner.point - seam.from))
                {
                    continue;
                }
                // Where the boundary comes nearer still, it only runs into the seam's end.
                let [before, _, after] = around(ring, index);
                if [before, after].iter().all(|next| side_of(*next) * side.signum() >= side.abs() - epsilon) {
                    return true;
                }
            }
        }
        false
    }

    /// The two regions beside a chord; or one with a slit, if the chord joins two rings.
    pub fn split(&self, chord: &Chord) -> Vec<Self> {
        let [first, second] = chord.ends;
        let is_untouched = |(number, _): &(usize, &Ring)| *number != first.ring && *number != second.ring;
        let untouched = self.rings.iter().enumerate().filter(is_untouched).map(|(_, ring)| ring.clone());
        let traced = if first.ring == second.ring {
            vec![self.walk(second, first), self.walk(first, second)]
        } else {
            vec![[self.walk(first, first), self.walk(second, second)].concat()]
        };
        if self.rings.len() == 1 {
            return traced.into_iter().map(|ring| Self::new(vec![ring])).collect();
        }

        let (mut outlines, holes): (Vec<Ring>, Vec<Ring>) =
            traced.into_iter().chain(untouched).partition(|ring| signed_area(ring) > 0.0);
        // A chord across a bay of a hole makes an outline within the other, which has the first claim to a hole.
        outlines.sort_by(|a, b| signed_area(a).total_cmp(&signed_area(b)));
        let mut regions: Vec<Vec<Ring>> = outlines.into_iter().map(|outline| vec![outline]).collect();
        for hole in holes {
            let is_traced = hole.iter().any(|corner| corner.point == first.point);
            let is_in_first = !is_traced && regions.first().is_some_and(|rings| encloses(&rings[0], hole[0].point));
            let owner = if is_in_first { regions.first_mut() } else { regions.last_mut() };
            if let Some(rings) = owner {
                rings.push(hole);
            }
        }
        regions.into_iter().map(Self::new).collect()
    }

    /// The corners along a ring from one end to another, or all the way round to itself. A seam leaves the last.
    fn walk(&self, start: End, end: End) -> Ring {
        let ring = &self.rings[start.ring];
        let steps = (end.index + ring.len() - start.index - 1) % ring.len() + 1;
        let passed = steps - usize::from(end.is_at_corner);
        let mut corners = Vec::with_capacity(passed + 2);
        corners.push(Corner { point: start.point, is_seam: ring[start.index].is_seam });
        corners.extend(ring[start.index + 1..].iter().chain(ring).take(passed));
        corners.push(Corner { point: end.point, is_seam: true });
        corners
    }
}

/// The point at `index`, between its two neighbours.
fn around(ring: &[Corner], index: usize) -> [Point; 3] {
    let before = ring[index.checked_sub(1).unwrap_or(ring.len() - 1)];
    let after = ring.get(index + 1).unwrap_or(&ring[0]);
    [before.point, ring[index].point, after.point]
}

/// Whether `direction` leads from a corner into the material, clear of both its edges.
fn leads_cleanly_in([before, corner, after]: [Point; 3], direction: Point) -> bool {
    let arriving = (corner - before).unit();
    let leaving = (after - corner).unit();
    let [is_left_of_arriving, is_left_of_leaving] = [arriving, leaving].map(|edge| edge.cross(direction) > PARALLEL);
    let is_inside = if arriving.cross(leaving) >= 0.0 {
        is_left_of_arriving && is_left_of_leaving
    } else {
        is_left_of_arriving || is_left_of_leaving
    };
    is_inside && leaving.dot(direction) < MOST_COSINE && -arriving.dot(direction) < MOST_COSINE
}

fn signed_area(ring: &[Corner]) -> f64 {
    edges(ring).map(|(from, to)| from.point.cross(to.point)).sum::<f64>() / 2.0
}

/// By the even-odd rule.
fn encloses(ring: &[Corner], point: Point) -> bool {
    let mut is_inside = false;
    let mut from = ring[ring.len() - 1].point;
    for to in ring.iter().map(|corner| corner.point) {
        if (from.y > point.y) != (to.y > point.y) {
            is_inside ^= ((to - from).cross(point - from) > 0.0) == (to.y > from.y);
        }
        from = to;
    }
    is_inside
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn region(rings: &[&[[i32; 2]]]) -> Region {
        let corner = |point: &[i32; 2]| Corner { point: point.map(f64::from).into(), is_seam: false };
        Region::new(rings.iter().map(|ring| ring.iter().map(corner).collect()).collect())
    }

    fn areas_beside(region: &Region, anchor: [f64; 2], degrees: f64) -> Option<Vec<f64>> {
        let chord = region.chord(anchor.into(), Point::at_angle(degrees), 1e-9)?;
        let mut areas: Vec<f64> = region.split(&chord).iter().map(|region| region.area.round()).collect();
        areas.sort_by(f64::total_cmp);
        Some(areas)
    }

    const ELL: &[[i32; 2]] = &[[0, 0], [30, 0], [30, 10], [10, 10], [10, 30], [0, 30]];

    #[test]
    fn a_chord_ends_at_the_corner_whose_edge_it_continues() {
        assert_eq!(areas_beside(&region(&[ELL]), [10.0, 5.0], 90.0), Some(vec![200.0, 300.0]));
        assert_eq!(areas_beside(&region(&[ELL]), [10.0, 20.0], 90.0), None, "along the edge itself");
        assert_eq!(areas_beside(&region(&[ELL]), [20.0, 9.0], 10.0), None, "a feather edge");
    }

    #[test]
    fn a_seam_just_beside_a_step_leaves_a_neck() {
        let upright = |x| Segment::line(Point::new(x, 0.0), Point::new(x, 30.0));
        assert!(region(&[ELL]).has_neck_beside(upright(9.0), 2.0, 1e-9));
        assert!(!region(&[ELL]).has_neck_beside(upright(7.0), 2.0, 1e-9));
    }

    #[test]
    fn a_frame_takes_two_chords_and_holes_go_with_their_side() {
        let frame = region(&[&[[0, 0], [30, 0], [30, 30], [0, 30]], &[[10, 10], [10, 20], [20, 20], [20, 10]]]);
        assert_eq!(areas_beside(&frame, [5.0, 5.0], 90.0), Some(vec![150.0, 650.0]));
        let middles = frame.middles_on(Point::new(15.0, 0.0), Point::at_angle(90.0), 1e-9);
        assert_eq!(middles, [Point::new(15.0, 5.0), Point::new(15.0, 25.0)]);

        let chord = frame.chord(middles[0], Point::at_angle(90.0), 1e-9).unwrap();
        let [slit] = &frame.split(&chord)[..] else { panic!("one region") };
        assert_eq!(areas_beside(slit, [15.0, 25.0], 90.0), Some(vec![400.0, 400.0]));
        assert_eq!(areas_beside(slit, [20.0, 5.0], 0.0), Some(vec![75.0, 725.0]), "it ends on the slit");
    }
}
