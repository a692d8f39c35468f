//! Room for allowance and tongues at seams only.
//!
//! The search's placements are smaller than the stock by the room that seams need. Where the material ends instead of
//! going on over a seam, a piece may use that room. So a witness that is near such a *dead end* is drawn back from it:
//! a small placement that holds the witness there has its true place within the whole stock.

use super::mesh::{Mesh, mean};
use crate::geometry::{Point, Segment};
use crate::solve::problem::SeamRoom;

/// A ray starts this share of the way to its cell's middle, since witnesses lie on sides and corners.
const RAY_INSET: f64 = 1e-6;
/// Where seams may run in any direction, dead ends are looked for in so many.
const FREE_DIRECTIONS: usize = 8;

/// How the seams of a cover lie to its placements, and so which sides of those need room.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sides {
    /// All placements and seams are square to this grain. Of two opposite sides, only one has tongues.
    Square(f64),
    /// The same is hoped for, although a leaning seam's tongues may stand out at a corner. Such a plan is dropped.
    OneOfTwo,
    /// Each side keeps room for tongues.
    All,
}

impl Sides {
    /// The room at the side of a placement through which `outward` leaves it.
    pub fn room(self, room: SeamRoom, outward: Point) -> f64 {
        if self == Self::All { room.most() } else { room.towards(outward) }
    }
}

/// A place in the mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub point: Point,
    pub cell: usize,
}

/// The dead ends of one mesh.
pub struct DeadEnds {
    /// Each direction in which a piece needs room, as a unit vector, with that room.
    rooms: Vec<(Point, f64)>,
    is_square: bool,
    /// The stretches of the boundary that are seams already, and so no dead ends.
    earlier_seams: Vec<Segment>,
    /// How far the mesh's boundary may lie off those.
    tolerance: f64,
}

impl DeadEnds {
    /// `earlier_seams` are in the mesh's frame. `None` where seams need no room.
    pub fn new(room: SeamRoom, sides: Sides, earlier_seams: Vec<Segment>, tolerance: f64) -> Option<Self> {
        let (first, count) = match sides {
            Sides::Square(grain) => (grain, 4),
            Sides::OneOfTwo | Sides::All => (0.0, FREE_DIRECTIONS),
        };
        let directions = (0..count).map(|step| Point::at_angle(first + 360.0 * step as f64 / count as f64));
        let mut rooms: Vec<(Point, f64)> = directions.map(|outward| (outward, sides.room(room, outward))).collect();
        rooms.retain(|&(_, room)| room > 0.0);
        let is_square = matches!(sides, Sides::Square(_));
        (!rooms.is_empty()).then_some(Self { rooms, is_square, earlier_seams, tolerance })
    }

    /// How many rays [`Self::drawn_back`] casts.
    pub fn rays(&self) -> usize {
        self.rooms.len()
    }

    /// Where a placement must hold the witness for `spot`.
    pub fn drawn_back(&self, mesh: &Mesh, spot: Spot) -> Spot {
        let start = spot.point.lerp(mean(&mesh.cells[spot.cell].corners), RAY_INSET);
        let mut shift = Point::default();
        let mut most_unused: f64 = 0.0;
        for &(outward, room) in &self.rooms {
            let (_, Some(end)) = mesh.walk(spot.cell, start, outward * room) else { continue };
            if self.earlier_seams.iter().all(|seam| seam.distance(end) > self.tolerance) {
                let unused = room - (end - spot.point).dot(outward).clamp(0.0, room);
                shift = shift - outward * unused;
                most_unused = most_unused.max(unused);
            }
        }
        if most_unused == 0.0 {
            return spot;
        }
        // A placement at any grain has only so much room, whichever way the witness is drawn.
        if !self.is_square && shift.length() > most_unused {
            shift = shift.unit() * most_unused;
        }
        let (cell, _) = mesh.walk(spot.cell, start, shift);
        Spot { point: spot.point + shift, cell }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn_back(room: SeamRoom, earlier_seams: Vec<Segment>, point: [f64; 2]) -> [f64; 2] {
        let mesh = Mesh::u_shape();
        let point = Point::from(point);
        let dead_ends = DeadEnds::new(room, Sides::Square(0.0), earlier_seams, 0.01).unwrap();
        let back = dead_ends.drawn_back(&mesh, Spot { point, cell: mesh.cell_at(point) });
        assert_eq!(back.cell, mesh.cell_at(back.point));
        <[f64; 2]>::from(back.point).map(|value| (value * 1e6).round() / 1e6)
    }

    #[test]
    fn a_witness_is_drawn_back_by_the_room_that_no_seam_can_need() {
        let allowance = SeamRoom { allowance: 3.0, tongue: 0.0 };
        assert_eq!(drawn_back(allowance, Vec::new(), [5.0, 15.0]), [5.0, 15.0]);
        assert_eq!(drawn_back(allowance, Vec::new(), [5.0, 29.0]), [5.0, 27.0]);
        assert_eq!(drawn_back(allowance, Vec::new(), [0.0, 0.0]), [3.0, 3.0]);
        let tongue = SeamRoom { allowance: 0.0, tongue: 3.0 };
        assert_eq!(drawn_back(tongue, Vec::new(), [0.0, 0.0]), [0.0, 0.0]);
        assert_eq!(drawn_back(tongue, Vec::new(), [30.0, 30.0]), [27.0, 27.0]);
    }

    #[test]
    fn an_earlier_seam_is_no_dead_end() {
        let top = Segment::line(Point::new(10.0, 30.0), Point::new(0.0, 30.0));
        assert_eq!(drawn_back(SeamRoom { allowance: 3.0, tongue: 0.0 }, vec![top], [5.0, 29.0]), [5.0, 29.0]);
    }
}
