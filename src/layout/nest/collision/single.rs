//! Points and boxes in single precision, of which twice as many fit a vector register.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

use crate::geometry::{Bounds, Point};

/// How many boxes are tested at once.
pub const LANES: usize = 4;

/// The lesser of two numbers, without the care for NaN that keeps `f32::min` from being one instruction.
#[inline(always)]
pub fn lesser(first: f32, second: f32) -> f32 {
    if first < second { first } else { second }
}

/// The greater of two numbers, in the same way.
#[inline(always)]
pub fn greater(first: f32, second: f32) -> f32 {
    if first > second { first } else { second }
}

/// The least of eight numbers, found by halving so that each round is one vector instruction.
#[inline(always)]
pub fn least(values: [f32; 8]) -> f32 {
    let halved: [f32; 4] = from_fn(|lane| lesser(values[lane], values[lane + 4]));
    lesser(lesser(halved[0], halved[2]), lesser(halved[1], halved[3]))
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Point32 {
    pub x: f32,
    pub y: f32,
}

impl From<Point> for Point32 {
    #[inline(always)]
    fn from(point: Point) -> Self {
        Self { x: point.x as f32, y: point.y as f32 }
    }
}

impl Point32 {
    pub fn widened(self) -> Point {
        Point::new(self.x.into(), self.y.into())
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }
}

impl Add for Point32 {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point32 {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f32> for Point32 {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl Neg for Point32 {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { x: -self.x, y: -self.y }
    }
}

#[derive(Clone, Copy)]
pub struct Bounds32 {
    pub min_x: f32,
    pub min_y: f32,
    pub max_x: f32,
    pub max_y: f32,
}

impl From<Bounds> for Bounds32 {
    fn from(Bounds { min, max }: Bounds) -> Self {
        Self { min_x: min.x as f32, min_y: min.y as f32, max_x: max.x as f32, max_y: max.y as f32 }
    }
}

impl Bounds32 {
    /// The same box, measured from `origin`.
    #[inline(always)]
    pub fn relative_to(self, origin: Point32) -> Self {
        Self {
            min_x: self.min_x - origin.x,
            min_y: self.min_y - origin.y,
            max_x: self.max_x - origin.x,
            max_y: self.max_y - origin.y,
        }
    }

    /// The point of the box that is nearest to `point`.
    #[inline(always)]
    pub fn nearest(self, point: Point32) -> Point32 {
        Point32 {
            x: lesser(greater(point.x, self.min_x), self.max_x),
            y: lesser(greater(point.y, self.min_y), self.max_y),
        }
    }

    /// The shortest move that parts two boxes; not positive if they are apart.
    #[inline(always)]
    pub fn penetration(self, other: Self) -> f32 {
        let backwards = lesser(self.max_x - other.min_x, self.max_y - other.min_y);
        let forwards = lesser(other.max_x - self.min_x, other.max_y - self.min_y);
        lesser(backwards, forwards)
    }
}

/// A bit for each value that passes the test. Walking the bits spares a badly predicted branch for each lane.
#[inline(always)]
pub fn lanes_where<const N: usize>(values: [f32; N], test: impl Fn(f32) -> bool) -> u32 {
    (0..N).fold(0, |bits, lane| bits | u32::from(test(values[lane])) << lane)
}

/// Several boxes, stored side by side for vector instructions.
pub struct BoxGroup {
    min_x: [f32; LANES],
    min_y: [f32; LANES],
    max_x: [f32; LANES],
    max_y: [f32; LANES],
}

impl BoxGroup {
    /// Spare lanes hold an empty box, which meets nothing.
    pub fn new(boxes: &[Bounds32]) -> Self {
        debug_assert!(boxes.len() <= LANES);
        let boxes: [Bounds32; LANES] = from_fn(|lane| boxes.get(lane).copied().unwrap_or(Bounds::EMPTY.into()));
        Self {
            min_x: boxes.map(|bounds| bounds.min_x),
            min_y: boxes.map(|bounds| bounds.min_y),
            max_x: boxes.map(|bounds| bounds.max_x),
            max_y: boxes.map(|bounds| bounds.max_y),
        }
    }

    /// The penetration of `bounds` into each box.
    #[inline(always)]
    pub fn penetrations(&self, bounds: Bounds32) -> [f32; LANES] {
        from_fn(|lane| bounds.penetration(self.lane(lane)))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> Bounds32 {
        Bounds32 { min_x: self.min_x[lane], min_y: self.min_y[lane], max_x: self.max_x[lane], max_y: self.max_y[lane] }
    }
}
