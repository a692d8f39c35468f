//! The overlap of every two shapes, tabled over a grid of their offsets.
//!
//! A look-up costs the same for any shapes, has no branch, and is many times as quick as the test of their cells. It is
//! only an estimate, so it chooses where to look, and never decides that a position is free.
//!
//! Where two shapes are apart, the table holds their gap as a negative overlap. So the values run on evenly through a
//! straight contact, and interpolation finds that exactly. It errs only near corners.

use std::array::from_fn;

use rayon::prelude::*;

use super::collider::Collider;
use super::single::{LANES, Point32, greater, lesser};
use crate::geometry::Point;

/// The nodes along each side of a table. More follow corners better, but fewer tables fit the cache.
const NODES: usize = 28;
/// The stored value for an overlap of the product of the two shapes' scales.
const UNIT: f32 = 8192.0;
/// The most tables of a batch, which then take 13 MB.
const MOST_TABLES: usize = 8192;
/// The work of a table, and of each pair of cells in it.
const TABLE_WORK: usize = 600;
const CELL_PAIR_WORK: usize = 100;

/// The coordinate of a table's middle, where the middles of the two boxes coincide.
const MIDDLE: f32 = (NODES - 1) as f32 / 2.0;
/// The highest coordinate that still has a node after it.
const LAST: f32 = ((NODES - 1) as f32).next_down();
/// A sum of this size is rounded to a whole number, which then stands in its lowest bits. A cast would saturate, and
/// so not become a vector instruction.
const ROUNDER: f32 = (3 << 22) as f32;

/// The bytes of an `i16`, so that one load can fetch two.
type Value = [u8; 2];

/// One of a batch's distinct shapes in one orientation.
pub struct Pose<'a> {
    pub collider: &'a Collider,
    /// The index of the same shape's pose after half a turn, if it may take that.
    pub half_turn: Option<usize>,
}

/// A table for each pair of poses.
pub struct OverlapTables {
    pose_count: usize,
    /// For each moving pose, a row with an entry for each fixed one.
    links: Vec<Link>,
    /// One table after another, each row by row.
    values: Vec<Value>,
}

/// How a pair of poses reads its table.
#[derive(Clone, Copy)]
pub struct Link {
    /// The index of its first value.
    start: u32,
    /// Negative where the table was made for the opposite offsets.
    nodes_per_millimetre: Point32,
    /// The product of the two poses' scales.
    pub scale_squared: f32,
}

impl OverlapTables {
    /// `None` if that would take more than `most_work`, or too much memory.
    pub fn new(poses: &[Pose], most_work: u64) -> Option<Self> {
        let pose_count = poses.len();
        // At most four pairs share a table.
        if pose_count * pose_count > 4 * MOST_TABLES {
            return None;
        }
        let mut links: Vec<Link> = Vec::with_capacity(pose_count * pose_count);
        let mut pairs: Vec<[&Collider; 2]> = Vec::new();
        for moving in 0..pose_count {
            for fixed in 0..pose_count {
                // To exchange the two, or to give both half a turn, only reverses their offsets.
                let exchanged = fixed * pose_count + moving;
                let turned = poses[moving].half_turn.zip(poses[fixed].half_turn);
                let turned = turned.map(|(moving, fixed)| moving * pose_count + fixed);
                if let Some(&link) = links.get(exchanged).or_else(|| links.get(turned?)) {
                    links.push(Link { nodes_per_millimetre: -link.nodes_per_millimetre, ..link });
                } else {
                    let pair = [poses[moving].collider, poses[fixed].collider];
                    links.push(Link::new(pairs.len() * NODES * NODES, pair));
                    pairs.push(pair);
                }
            }
        }
        let work_of = |[moving, fixed]: &[&Collider; 2]| {
            (TABLE_WORK + CELL_PAIR_WORK * moving.cell_count() * fixed.cell_count()) as u64
        };
        if pairs.len() > MOST_TABLES || pairs.iter().map(work_of).sum::<u64>() > most_work {
            return None;
        }
        let mut values = vec![[0; 2]; pairs.len() * NODES * NODES];
        values.par_chunks_mut(NODES * NODES).zip(pairs).for_each(|(table, pair)| tabulate(pair, table));
        Some(Self { pose_count, links, values })
    }

    /// The links of a moving pose to each fixed one.
    #[inline(always)]
    pub fn links_of(&self, pose: usize) -> &[Link] {
        &self.links[pose * self.pose_count..][..self.pose_count]
    }

    /// The overlap over the link's squared scale, for several offsets from the moving box's middle to the fixed one's.
    ///
    /// Only the loads are made lane by lane; the compiler does the rest with vector instructions.
    #[inline(always)]
    pub fn overlaps(&self, link: Link, x: [f32; LANES], y: [f32; LANES]) -> [f32; LANES] {
        let (columns, right) = nodes_before(x, link.nodes_per_millimetre.x);
        let (rows, up) = nodes_before(y, link.nodes_per_millimetre.y);
        let nodes: [u32; LANES] = from_fn(|lane| link.start + whole(rows[lane] * NODES as f32 + columns[lane]));
        let below = self.between_nodes(nodes, right);
        let above = self.between_nodes(nodes.map(|node| node + NODES as u32), right);
        between(below, above, up).map(|value| greater(value, 0.0) / UNIT)
    }

    /// The values at these shares of the way from each node to the next. One load fetches both.
    #[inline(always)]
    fn between_nodes(&self, nodes: [u32; LANES], shares: [f32; LANES]) -> [f32; LANES] {
        let pairs = nodes.map(|node| {
            let [[first, second], [third, fourth]] = self.values[node as usize..node as usize + 2] else { return 0 };
            i32::from_le_bytes([first, second, third, fourth])
        });
        between(pairs.map(|pair| (pair << 16 >> 16) as f32), pairs.map(|pair| (pair >> 16) as f32), shares)
    }
}

#[inline(always)]
fn whole(value: f32) -> u32 {
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits())
}

/// For each offset, the node before it and the share of the way to the next. Beyond the table, its edge serves.
#[inline(always)]
fn nodes_before(offsets: [f32; LANES], nodes_per_millimetre: f32) -> ([f32; LANES], [f32; LANES]) {
    let coordinates = offsets.map(|offset| lesser(greater(offset * nodes_per_millimetre + MIDDLE, 0.0), LAST));
    let nodes = coordinates.map(|coordinate| coordinate - 0.5 + ROUNDER - ROUNDER);
    (nodes, from_fn(|lane| coordinates[lane] - nodes[lane]))
}

#[inline(always)]
fn between(first: [f32; LANES], second: [f32; LANES], shares: [f32; LANES]) -> [f32; LANES] {
    from_fn(|lane| first[lane] + (second[lane] - first[lane]) * shares[lane])
}

impl Link {
    fn new(start: usize, [moving, fixed]: [&Collider; 2]) -> Self {
        let extent = moving.touching_offset(fixed);
        Self {
            start: start as u32,
            nodes_per_millimetre: Point::new(f64::from(MIDDLE) / extent.x, f64::from(MIDDLE) / extent.y).into(),
            scale_squared: moving.scale * fixed.scale,
        }
    }
}

/// Fills the table of two colliders. At its edges their boxes just touch.
fn tabulate([moving, fixed]: [&Collider; 2], table: &mut [Value]) {
    let pitch = Point32::from(moving.touching_offset(fixed) / f64::from(MIDDLE));
    let centred = Point32::from((moving.size - fixed.size) / 2.0);
    let columns: [f32; NODES] = from_fn(|node| centred.x + (node as f32 - MIDDLE) * pitch.x);
    let rows: [f32; NODES] = from_fn(|node| centred.y + (node as f32 - MIDDLE) * pitch.y);

    let mut sums = [[0.0; NODES]; NODES];
    let mut greatest = [[f32::MIN; NODES]; NODES];
    for pair in moving.all_cell_pairs(fixed) {
        let no_fit = pair.no_fit_polygon();
        let thickness = pair.thickness();
        for (row, &y) in rows.iter().enumerate() {
            // Interpolation needs the gap only at the nodes next to an overlap.
            if no_fit.is_clear_of_row(y, pitch.y) {
                continue;
            }
            let depths = no_fit.depths_in_row(&columns, y);
            for column in 0..NODES {
                let overlap = depths[column] * thickness;
                sums[row][column] += greater(overlap, 0.0);
                greatest[row][column] = greater(overlap, greatest[row][column]);
            }
        }
    }
    let units = UNIT / (moving.scale * fixed.scale);
    // Where any cells overlap the sum counts, and elsewhere the narrowest gap.
    for (row, values) in table.chunks_mut(NODES).enumerate() {
        for (column, value) in values.iter_mut().enumerate() {
            let overlap = sums[row][column] + lesser(greatest[row][column], 0.0);
            *value = ((overlap * units) as i16).to_le_bytes();
        }
    }
}
