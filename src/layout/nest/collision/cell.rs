//! A convex cell, and the separating-axis test between two of them.
//!
//! Two convex polygons are apart exactly when one of them has a side that the other lies wholly outside of. If there
//! is no such side, the least depth over all sides is their penetration depth: the shortest move that parts them
//! (Ericson, *Real-Time Collision Detection*, 2005).
//!
//! This is the nester's innermost loop. A cell is made of arrays of fixed size, so that the compiler tests all of its
//! sides at once with vector instructions.

use std::array::from_fn;

use super::single::{Bounds32, Point32, lanes_where, least, lesser};
use crate::geometry::{Bounds, Point};
use crate::layout::polygon::{area, perimeter, sides};

/// The most corners of a cell. Eight `f32` fill two vector registers.
pub const CORNERS: usize = 8;
/// The least thickness over the perimeter, so that overlap with a sliver still counts.
const LEAST_THICKNESS: f64 = 1e-3;

/// The directions in which one box can leave another.
const BOX_EXITS: [Point32; 4] =
    [Point32 { x: -1.0, y: 0.0 }, Point32 { x: 0.0, y: -1.0 }, Point32 { x: 1.0, y: 0.0 }, Point32 { x: 0.0, y: 1.0 }];

/// A convex polygon. Where it has fewer than [`CORNERS`] sides, the spare entries repeat the first ones.
pub struct Cell {
    corners: [Point32; CORNERS],
    corner_count: usize,
    /// The outward normal of each side.
    normal_x: [f32; CORNERS],
    normal_y: [f32; CORNERS],
    /// How far the cell extends along each normal.
    support: [f32; CORNERS],
    /// Its box, with the gap that other cells must keep.
    pub padded_box: Bounds32,
    /// Area over perimeter: a thin cell overlaps less than a plump one at the same depth.
    pub thickness: f32,
}

impl Cell {
    /// `corners` run counter-clockwise.
    pub fn new(corners: &[Point], padded_box: Bounds) -> Self {
        debug_assert!((1..=CORNERS).contains(&corners.len()));
        let outward: Vec<Point> = sides(corners).map(|[from, to]| -(to - from).unit().left()).collect();
        let normals: [Point; CORNERS] = from_fn(|side| outward[side % outward.len()]);
        let support = |normal: Point| corners.iter().map(|corner| corner.dot(normal)).fold(f64::MIN, f64::max);
        let perimeter = perimeter(sides(corners));
        let thickness = area(sides(corners)) / perimeter;
        Self {
            corners: from_fn(|index| corners[index % corners.len()].into()),
            corner_count: corners.len(),
            normal_x: normals.map(|normal| normal.x as f32),
            normal_y: normals.map(|normal| normal.y as f32),
            support: normals.map(|normal| support(normal) as f32),
            padded_box: padded_box.into(),
            thickness: thickness.max(perimeter * LEAST_THICKNESS) as f32,
        }
    }

    /// How far `other`, moved by `offset`, comes in past each side, once that side has moved out by `padding`.
    #[inline(always)]
    fn depths(&self, other: &Self, offset: Point32, padding: f32) -> [f32; CORNERS] {
        let mut lowest = [f32::MAX; CORNERS];
        for &corner in other.corners.iter().take(other.corner_count) {
            lowest = from_fn(|side| lesser(self.project(side, corner), lowest[side]));
        }
        // The offset is projected once, instead of being added to every corner.
        from_fn(|side| self.support[side] + padding - lowest[side] - self.project(side, offset))
    }

    #[inline(always)]
    fn project(&self, side: usize, point: Point32) -> f32 {
        self.normal_x[side] * point.x + self.normal_y[side] * point.y
    }

    #[inline(always)]
    fn normal(&self, side: usize) -> Point32 {
        Point32 { x: self.normal_x[side], y: self.normal_y[side] }
    }
}

/// A cell of the item that is being moved and one of an item that stays, whose padded boxes overlap.
pub struct CellPair<'a> {
    pub moving: &'a Cell,
    pub fixed: &'a Cell,
    /// From the moving item's origin to the fixed one's.
    pub offset: Point32,
    /// The gap that the cells must keep.
    pub padding: f32,
    /// The penetration of the padded boxes. Their sides are separating axes too, which blunt sharp padded corners.
    pub box_depth: f32,
}

/// The shortest move that parts two cells.
#[derive(Clone, Copy, Default)]
pub struct Penetration {
    /// Negative where they are apart.
    pub depth: f32,
    /// The unit vector along which the moving cell leaves.
    pub direction: Point32,
}

impl Penetration {
    /// From how far the moving box must go to leave the other: to the left, down, to the right and up.
    #[inline(always)]
    pub fn of_boxes(depths: [f32; 4]) -> Self {
        let depth = lesser(lesser(depths[0], depths[1]), lesser(depths[2], depths[3]));
        let side = lanes_where(depths, |other| other == depth).trailing_zeros() as usize;
        Self { depth, direction: BOX_EXITS[side % BOX_EXITS.len()] }
    }
}

/// The offsets at which two cells overlap. It is convex, and has the sides of both and of their boxes.
pub struct NoFitPolygon {
    /// At an offset, the depth past a side is its `depth` plus the offset along its `direction`.
    sides: [Penetration; 2 * CORNERS + BOX_EXITS.len()],
    side_count: usize,
}

impl NoFitPolygon {
    /// Whether all offsets with this `y` are further than `radius` from it.
    pub fn is_clear_of_row(&self, y: f32, radius: f32) -> bool {
        let [_, down, _, up, ..] = self.sides;
        lesser(down.depth - y, up.depth + y) < -radius
    }

    /// The penetration depth at each of a row of offsets.
    #[inline(always)]
    pub fn depths_in_row<const N: usize>(&self, x: &[f32; N], y: f32) -> [f32; N] {
        let mut depths = [f32::MAX; N];
        for side in &self.sides[..self.side_count] {
            let at_zero = side.depth + side.direction.y * y;
            for lane in 0..N {
                depths[lane] = lesser(at_zero + side.direction.x * x[lane], depths[lane]);
            }
        }
        depths
    }
}

impl CellPair<'_> {
    /// The overlap for each unit of depth.
    #[inline(always)]
    pub fn thickness(&self) -> f32 {
        lesser(self.moving.thickness, self.fixed.thickness)
    }

    /// A stand-in for the area that the cells share; zero if they are apart.
    #[inline(always)]
    pub fn overlap(&self) -> f32 {
        let in_moving = least(self.depths_in_moving());
        // One cell's sides often separate the pair already, which spares the other half of the test.
        if in_moving > 0.0 {
            let in_fixed = least(self.depths_in_fixed());
            let depth = lesser(lesser(in_moving, self.box_depth), in_fixed);
            depth.max(0.0) * self.thickness()
        } else {
            0.0
        }
    }

    /// The cells' penetration, if it is deeper than `least_depth`, which may be negative.
    #[inline(always)]
    pub fn penetration_beyond(&self, least_depth: f32) -> Option<Penetration> {
        let in_moving = self.depths_in_moving();
        let in_fixed = self.depths_in_fixed();
        let depth = lesser(least(in_moving), least(in_fixed));
        if depth <= least_depth {
            return None;
        }
        if self.box_depth <= depth {
            return Some(Penetration::of_boxes(self.box_depths()));
        }
        let is_least = |other: f32| other == depth;
        let side = (lanes_where(in_moving, is_least) | lanes_where(in_fixed, is_least) << CORNERS).trailing_zeros();
        let (cell, sign) = [(self.moving, -1.0), (self.fixed, 1.0)][side as usize / CORNERS % 2];
        Some(Penetration { depth, direction: cell.normal(side as usize % CORNERS) * sign })
    }

    /// Its offsets are measured from the pair's own.
    pub fn no_fit_polygon(&self) -> NoFitPolygon {
        let mut polygon = NoFitPolygon { sides: Default::default(), side_count: 0 };
        let mut add = |depth: f32, direction: Point32| {
            polygon.sides[polygon.side_count] = Penetration { depth, direction };
            polygon.side_count += 1;
        };
        for (depth, direction) in self.box_depths().into_iter().zip(BOX_EXITS) {
            add(depth, direction);
        }
        for (side, depth) in self.depths_in_moving().into_iter().enumerate().take(self.moving.corner_count) {
            add(depth, -self.moving.normal(side));
        }
        for (side, depth) in self.depths_in_fixed().into_iter().enumerate().take(self.fixed.corner_count) {
            add(depth, self.fixed.normal(side));
        }
        polygon
    }

    /// How far the moving cell must go along +x to leave the fixed one; `None` if they are apart.
    #[inline(always)]
    pub fn exit_distance(&self) -> Option<f32> {
        let in_moving = self.depths_in_moving();
        let in_fixed = self.depths_in_fixed();
        let is_overlapping = lesser(least(in_moving), least(in_fixed)) > 0.0;
        if !is_overlapping {
            return None;
        }
        // The depth at a side falls at the rate of its normal's x, and the first side to reach zero separates.
        let distance = |depth: f32, rate: f32| if rate > 0.0 { depth / rate } else { f32::MAX };
        let by_sides = least(from_fn(|side| {
            let by_moving = distance(in_moving[side], -self.moving.normal_x[side]);
            let by_fixed = distance(in_fixed[side], self.fixed.normal_x[side]);
            lesser(by_moving, by_fixed)
        }));
        let by_boxes = self.fixed.padded_box.max_x + self.offset.x - self.moving.padded_box.min_x;
        Some(lesser(by_sides, by_boxes).max(0.0))
    }

    /// For each of [`BOX_EXITS`].
    #[inline(always)]
    fn box_depths(&self) -> [f32; 4] {
        let moving = self.moving.padded_box.relative_to(self.offset);
        let fixed = self.fixed.padded_box;
        [moving.max_x - fixed.min_x, moving.max_y - fixed.min_y, fixed.max_x - moving.min_x, fixed.max_y - moving.min_y]
    }

    #[inline(always)]
    fn depths_in_moving(&self) -> [f32; CORNERS] {
        self.moving.depths(self.fixed, self.offset, self.padding)
    }

    #[inline(always)]
    fn depths_in_fixed(&self) -> [f32; CORNERS] {
        self.fixed.depths(self.moving, -self.offset, self.padding)
    }
}
