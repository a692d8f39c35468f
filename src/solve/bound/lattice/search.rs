//! Chooses lattices, and turns their weights into a proof.

use super::grid::{Block, Grid};
use super::weights::Solver;
use crate::geometry::{Directions, Point};
use crate::model::{LatticeWeights, Proof};
use crate::solve::bound::capacity::Capacity;
use crate::solve::bound::context::Context;
use crate::solve::bound::lower_bound::Bound;

/// The pitch is larger than a sheet's size over its points by this share, so that no sheet holds one point more.
const PITCH_MARGIN: f64 = 1e-6;
/// The whole number that stands for a weight of 1. Sums of a block stay exact in an `f32`.
const UNIT_WEIGHT: f32 = 5000.0;

/// Witnesses know more, such as what hangs together, and are enough for a plan of fewer pieces than this.
const LEAST_PIECES: usize = 20;
/// About so many points lie along a sheet's shorter side, and in a plan of many pieces so many. A lattice follows the
/// boundary to within its pitch, which matters the less the more pieces lie inside.
const FINE_POINTS: usize = 8;
const COARSE_POINTS: usize = 4;
const MANY_PIECES: usize = 150;
/// Where each lattice starts within the part's box, in pitches. A straight edge counts most if a row lies just inside it.
const SHIFTS: [Point; 3] = [Point::new(0.001, 0.001), Point::new(0.7, 0.5), Point::new(0.35, 0.75)];
/// The weights are judged after every so many steps, at most so often.
const STEPS: usize = 250;
const MOST_JUDGEMENTS: usize = 8;
/// By this share a cover may still grow.
const COVER_GROWTH: f64 = 0.002;
/// The lattices get this share of the work, and leave the rest to the witnesses.
const WORK_SHARE: f64 = 0.35;

/// Raises `best` as far as the weights on some lattice allow.
pub fn raise(best: &mut Bound, context: Context) {
    let Context { goal, work, .. } = context;
    let Some(sheet) = Sheet::new(context.capacity).filter(|_| goal >= LEAST_PIECES) else { return };
    let points = if goal < MANY_PIECES { FINE_POINTS } else { COARSE_POINTS };
    let limit = work.share_spent() + WORK_SHARE;
    let may_go_on = |best: &Bound| !context.is_met(best.count) && work.share_spent() < limit && !work.should_stop();
    for shift in SHIFTS {
        let Some(mut trial) = may_go_on(best).then(|| Trial::new(&sheet, points, shift, context)).flatten() else {
            break;
        };
        for _ in 0..MOST_JUDGEMENTS {
            trial.solver.run(STEPS, work);
            let (pieces, lattice) = trial.weighed();
            best.raise(pieces, || Proof::Lattice(lattice));
            // The cover's size rises a little as it settles, so one that is just short of the bound may yet pass it.
            if trial.solver.cover_size() * (1.0 + COVER_GROWTH) <= best.count as f64 || !may_go_on(best) {
                break;
            }
        }
    }
    log::debug!("bound: at least {} after the weights on lattices", best.count);
}

/// The stock, along and across one direction.
struct Sheet {
    direction: f64,
    /// For each permitted grain.
    sizes: Vec<Point>,
}

impl Sheet {
    /// `None` on a roll, and where grains are not square to each other.
    fn new(capacity: &Capacity) -> Option<Self> {
        let direction = capacity.grain.square_axis()?;
        let along = Point::new(capacity.stock.length?, capacity.width());
        let size_at = |grain: f64| {
            if Directions::single(direction).contains(grain) { along } else { Point::new(along.y, along.x) }
        };
        Some(Self { direction, sizes: capacity.grain.listed()?.into_iter().map(size_at).collect() })
    }

    /// A pitch that puts about `points` along the shorter side. A sheet holds as many points as if it were up to a
    /// pitch larger, so the pitch that leaves the least over is taken.
    fn pitch(&self, points: usize) -> [f64; 2] {
        let Point { x, y } = self.sizes[0];
        let short = x.min(y);
        let pitch = if self.sizes.len() == 1 {
            [x, y].map(|size| size / (points as f64 * (size / short).sqrt()).round())
        } else {
            let long = x.max(y);
            let common = |count: usize| {
                let on_long = (count as f64 * long / short).round();
                let pitch = (short / count as f64).max(long / on_long);
                (pitch, pitch * pitch * count as f64 * on_long * (1.0 + PITCH_MARGIN * count as f64))
            };
            let pitches = (points..=points + points / 2).map(common);
            [pitches.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(short, |(pitch, _)| pitch); 2]
        };
        pitch.map(|pitch| pitch * (1.0 + PITCH_MARGIN))
    }
}

/// One lattice, and the search for its weights.
struct Trial {
    /// Without weights.
    lattice: LatticeWeights,
    blocks: Vec<Block>,
    /// The blank columns and rows before the lattice's first.
    margin: Block,
    solver: Solver,
}

impl Trial {
    /// `shift` is the first point's place in the part's box, in pitches. `None` if there would be too many points.
    fn new(sheet: &Sheet, points: usize, shift: Point, context: Context) -> Option<Self> {
        let material = context.material;
        let pitch = sheet.pitch(points);
        let along = Point::at_angle(sheet.direction);
        let [x, y] = [along, along.left()].map(|axis| material.shape.span(axis));
        let [columns, rows] = [x.size() / pitch[0], y.size() / pitch[1]].map(|steps| steps as usize + 1);
        if columns.saturating_mul(rows) > LatticeWeights::MOST_POINTS {
            return None;
        }
        let origin = along * (x.low + shift.x * pitch[0]) + along.left() * (y.low + shift.y * pitch[1]);
        let lattice = LatticeWeights { origin, direction: sheet.direction, pitch, rows: Vec::new() };

        let block = |size: &Point| [size.x / pitch[0], size.y / pitch[1]].map(|steps| steps as usize + 1);
        let blocks: Vec<Block> = sheet.sizes.iter().map(block).collect();
        let margin = [0, 1].map(|axis| blocks.iter().map(|block| block[axis] - 1).max().unwrap_or(0));
        let mut mask = Grid::zeros([margin[0] + columns, margin[1] + rows]);
        for (row, values) in mask.values.chunks_mut(mask.columns).skip(margin[1]).enumerate() {
            for (column, value) in values[margin[0]..].iter_mut().enumerate() {
                *value = f32::from(material.contains(material.local(lattice.point(column, row))));
            }
        }
        Some(Self { lattice, solver: Solver::new(mask, &blocks), blocks, margin })
    }

    /// The fewest sheets that can hold the lattice, and that lattice with whole weights.
    fn weighed(&mut self) -> (usize, LatticeWeights) {
        let mut weights = self.solver.feasible_weights();
        for weight in &mut weights.values {
            *weight = (*weight * UNIT_WEIGHT).round();
        }
        let mut scratch = weights.clone();
        let mut sums = weights.clone();
        let mut heaviest: f32 = 1.0;
        for &block in &self.blocks {
            weights.sum_blocks(block, &mut scratch, &mut sums);
            heaviest = sums.values.iter().copied().fold(heaviest, f32::max);
        }
        let whole_row = |row: &[f32]| {
            let end = row.iter().rposition(|&weight| weight > 0.0).map_or(0, |last| last + 1);
            row[..end].iter().skip(self.margin[0]).map(|&weight| weight as u32).collect()
        };
        let rows = weights.values.chunks(weights.columns).skip(self.margin[1]).map(whole_row).collect();
        ((weights.total() as u64).div_ceil(heaviest as u64) as usize, LatticeWeights { rows, ..self.lattice.clone() })
    }
}
