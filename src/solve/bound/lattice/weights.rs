//! The heaviest weights under which no block holds more than 1.
//!
//! This linear program has thousands of variables, too many for the simplex method. It is solved by the primal-dual
//! hybrid gradient method (A. Chambolle and T. Pock, Journal of Mathematical Imaging and Vision 40, 2011), which needs
//! only sums over blocks. Its dual is a cover of the points by shares of blocks.

use super::grid::{Block, Grid};
use crate::work::Meter;

/// So many additions in a long row are one unit of work.
const ADDITIONS_PER_UNIT: usize = 6;
/// The additions that a step's other arithmetic on one point is worth.
const STEP_ADDITIONS: usize = 12;

/// One way to lay a sheet.
struct Orientation {
    block: Block,
    /// How much of the block that starts at each point the cover uses.
    shares: Grid,
}

pub struct Solver {
    /// 1 for each point in the material, and else 0.
    mask: Grid,
    weights: Grid,
    /// The weights, carried on by their last step.
    ahead: Grid,
    orientations: Vec<Orientation>,
    weight_step: f32,
    share_step: f32,
    sums: Grid,
    scratch: Grid,
}

impl Solver {
    /// `mask` must have a blank margin, as large as the largest block, before its first row and column.
    pub fn new(mask: Grid, blocks: &[Block]) -> Self {
        let blank = Grid::zeros(mask.size());
        let points = blocks.iter().map(|[columns, rows]| columns * rows).max().unwrap_or(1) as f32;
        // The method converges if the two steps' product is at most 1 over the square of the operator's norm.
        Self {
            weights: blank.clone(),
            ahead: blank.clone(),
            orientations: blocks.iter().map(|&block| Orientation { block, shares: blank.clone() }).collect(),
            weight_step: 1.0 / (points * blocks.len() as f32),
            share_step: 1.0 / points,
            sums: blank.clone(),
            scratch: blank,
            mask,
        }
    }

    /// The work of one step.
    pub fn step_work(&self) -> usize {
        let additions =
            |Orientation { block: [columns, rows], .. }: &Orientation| 2 * (columns + rows) + STEP_ADDITIONS;
        self.mask.values.len() * self.orientations.iter().map(additions).sum::<usize>() / ADDITIONS_PER_UNIT
    }

    pub fn run(&mut self, steps: usize, work: &Meter) {
        for _ in (0..steps).take_while(|_| !work.should_stop()) {
            self.step();
            work.spend(self.step_work());
        }
    }

    /// What the cover uses in all. Once it is nearly whole, no weights can prove much more.
    pub fn cover_size(&self) -> f64 {
        self.orientations.iter().map(|orientation| orientation.shares.total()).sum()
    }

    /// Blocks that are too heavy get a larger share, and then points that are covered too thinly get heavier.
    fn step(&mut self) {
        for Orientation { block, shares } in &mut self.orientations {
            self.ahead.sum_blocks(*block, &mut self.scratch, &mut self.sums);
            for (share, load) in shares.values.iter_mut().zip(&self.sums.values) {
                *share = (*share + self.share_step * (load - 1.0)).max(0.0);
            }
        }
        self.sums.values.fill(0.0);
        for Orientation { block, shares } in &self.orientations {
            shares.spread_blocks(*block, &mut self.scratch, &mut self.sums);
        }
        let points = self.weights.values.iter_mut().zip(&mut self.ahead.values);
        for ((weight, ahead), (coverage, inside)) in points.zip(self.sums.values.iter().zip(&self.mask.values)) {
            let next = (*weight + self.weight_step * (1.0 - coverage)).max(0.0) * inside;
            *ahead = 2.0 * next - *weight;
            *weight = next;
        }
    }

    /// The present weights, each divided by the weight of the heaviest block that holds it. Then none holds more than 1.
    pub fn feasible_weights(&mut self) -> Grid {
        let mut heaviest = vec![0.0; self.weights.values.len()];
        for Orientation { block: [columns, rows], .. } in &self.orientations {
            self.weights.sum_blocks([*columns, *rows], &mut self.scratch, &mut self.sums);
            self.scratch.values.fill(0.0);
            raise_ahead(&self.sums.values, *columns, 1, &mut self.scratch.values);
            raise_ahead(&self.scratch.values, *rows, self.sums.columns, &mut heaviest);
        }
        let scaled = |(&weight, load): (&f32, f32)| if weight > 0.0 { weight / load } else { 0.0 };
        Grid { columns: self.weights.columns, values: self.weights.values.iter().zip(heaviest).map(scaled).collect() }
    }
}

/// Raises `count` of the `maxima` to each value, from its own place onwards in steps of `stride`.
fn raise_ahead(values: &[f32], count: usize, stride: usize, maxima: &mut [f32]) {
    for step in 0..count {
        let Some(shifted) = maxima.get_mut(step * stride..) else { return };
        for (most, &value) in shifted.iter_mut().zip(values) {
            *most = most.max(value);
        }
    }
}
