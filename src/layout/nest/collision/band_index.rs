//! The broad phase of a query: which boxes may meet a box.
//!
//! Each axis is cut into bands, and each band has two bit sets: the boxes that start no later, and those that end no
//! earlier. The boxes near a query are the intersection of four such sets, which takes four loads for 64 boxes. Unlike
//! a tree it needs no rebalancing, which matters since the search moves items all the time.

use crate::geometry::{Bounds, Point};

/// Bands along each axis. More name fewer boxes in vain, and make each move dearer.
const BANDS: usize = 128;
/// The boxes in one block: a bit of a word for each.
const BLOCK_SIZE: usize = u64::BITS as usize;

/// Numbered boxes that can be added and removed cheaply.
#[derive(Clone)]
pub struct BandIndex {
    bands_per_millimetre: Point,
    blocks: Vec<Block>,
}

/// The bit sets of [`BLOCK_SIZE`] boxes.
#[derive(Clone)]
struct Block {
    x: AxisSets,
    y: AxisSets,
}

/// For each band of one axis, two sets of boxes.
#[derive(Clone)]
struct AxisSets {
    /// Those that start in the band or before it.
    started: [u64; BANDS],
    /// Those that end in the band or after it.
    unfinished: [u64; BANDS],
}

/// The bands of one axis in which a box starts and ends.
#[derive(Clone, Copy)]
struct BandRange {
    first: usize,
    last: usize,
}

impl BandRange {
    /// From coordinates that are measured in bands. What lies outside of all bands counts to the nearest.
    #[inline(always)]
    fn new(low: f64, high: f64) -> Self {
        // The cast saturates at zero, and is cheaper to `u32` than to `usize`.
        let band = |coordinate: f64| (coordinate as u32 as usize).min(BANDS - 1);
        Self { first: band(low), last: band(high) }
    }
}

impl AxisSets {
    const EMPTY: Self = Self { started: [0; BANDS], unfinished: [0; BANDS] };

    fn toggle(&mut self, bit: u64, range: BandRange) {
        for set in &mut self.started[range.first..] {
            *set ^= bit;
        }
        for set in &mut self.unfinished[..=range.last] {
            *set ^= bit;
        }
    }

    /// The boxes that share a band with `range`.
    #[inline(always)]
    fn meeting(&self, range: BandRange) -> u64 {
        self.started[range.last] & self.unfinished[range.first]
    }
}

impl BandIndex {
    /// For up to `count` boxes between the origin and `extent`. Those beyond are still found, only less sharply.
    pub fn new(count: usize, extent: Point) -> Self {
        Self {
            bands_per_millimetre: Point::new(BANDS as f64 / extent.x, BANDS as f64 / extent.y),
            blocks: vec![Block { x: AxisSets::EMPTY, y: AxisSets::EMPTY }; count.div_ceil(BLOCK_SIZE)],
        }
    }

    pub fn clear(&mut self) {
        self.blocks.fill(Block { x: AxisSets::EMPTY, y: AxisSets::EMPTY });
    }

    pub fn contains(&self, number: usize) -> bool {
        // Every box has started by the last band.
        self.blocks[number / BLOCK_SIZE].x.started[BANDS - 1] & bit_of(number) != 0
    }

    pub fn insert(&mut self, number: usize, bounds: Bounds) {
        debug_assert!(!self.contains(number));
        self.toggle(number, bounds);
    }

    /// `bounds` must be those with which the box was inserted.
    pub fn remove(&mut self, number: usize, bounds: Bounds) {
        debug_assert!(self.contains(number));
        self.toggle(number, bounds);
    }

    /// The number of every box that meets `bounds`, and of a few that nearly do, in order.
    #[inline(always)]
    pub fn near(&self, bounds: Bounds) -> Candidates<'_> {
        let [x, y] = self.ranges(bounds);
        Candidates { blocks: &self.blocks, x, y, blocks_read: 0, pending: 0 }
    }

    fn toggle(&mut self, number: usize, bounds: Bounds) {
        let [x, y] = self.ranges(bounds);
        let block = &mut self.blocks[number / BLOCK_SIZE];
        block.x.toggle(bit_of(number), x);
        block.y.toggle(bit_of(number), y);
    }

    #[inline(always)]
    fn ranges(&self, Bounds { min, max }: Bounds) -> [BandRange; 2] {
        let scale = self.bands_per_millimetre;
        [BandRange::new(min.x * scale.x, max.x * scale.x), BandRange::new(min.y * scale.y, max.y * scale.y)]
    }
}

fn bit_of(number: usize) -> u64 {
    1 << (number % BLOCK_SIZE)
}

/// The answer to [`BandIndex::near`].
pub struct Candidates<'a> {
    blocks: &'a [Block],
    x: BandRange,
    y: BandRange,
    blocks_read: usize,
    /// The boxes of the latest block that are still to be given.
    pending: u64,
}

impl Iterator for Candidates<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.pending == 0 {
            let block = self.blocks.get(self.blocks_read)?;
            self.pending = block.x.meeting(self.x) & block.y.meeting(self.y);
            self.blocks_read += 1;
        }
        let lowest_bit = self.pending.trailing_zeros() as usize;
        self.pending &= self.pending - 1;
        Some((self.blocks_read - 1) * BLOCK_SIZE + lowest_bit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Some lie outside the index's extent.
    fn random_box(random: &mut fastrand::Rng) -> Bounds {
        let min = Point::new(random.f64() * 150.0 - 10.0, random.f64() * 150.0 - 10.0);
        Bounds { min, max: min + Point::new(random.f64(), random.f64()) * 20.0 }
    }

    #[test]
    fn it_finds_what_a_scan_finds_and_little_more() {
        let mut random = fastrand::Rng::with_seed(0);
        let boxes: Vec<Bounds> = (0..150).map(|_| random_box(&mut random)).collect();
        let mut index = BandIndex::new(boxes.len(), Point::new(128.0, 128.0));
        for (number, &bounds) in boxes.iter().enumerate() {
            index.insert(number, bounds);
        }
        for number in (0..boxes.len()).step_by(3) {
            index.remove(number, boxes[number]);
        }
        for _ in 0..200 {
            let query = random_box(&mut random);
            let found: Vec<usize> = index.near(query).collect();
            assert!(found.is_sorted());
            let is_within_extent = query.min.x.min(query.min.y) > 1.0 && query.max.x.max(query.max.y) < 127.0;
            for (number, bounds) in boxes.iter().enumerate() {
                if number % 3 == 0 || (is_within_extent && !bounds.meets(query.grown(1.0))) {
                    assert!(!found.contains(&number));
                } else if bounds.meets(query) {
                    assert!(found.contains(&number));
                }
            }
        }
    }
}
