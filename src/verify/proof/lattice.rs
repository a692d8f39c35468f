//! The proof from weights on a lattice: the points weigh more than too few sheets can hold.

use super::boundary::Boundary;
use super::piece_limits::PieceLimits;
use super::work_limit::{charge, meter};
use crate::geometry::{Directions, Shape};
use crate::model::LatticeWeights;

/// The work to see whether one point is in the material.
const POINT_WORK: usize = 2000;
/// A sheet is taken to be larger by this share, so that rounding loses it no row of points.
const ROUNDING: f64 = 1e-9;

pub fn check(shape: &Shape, lattice: &LatticeWeights, limits: &PieceLimits, fewer: usize) -> Result<(), String> {
    check_figures(shape, lattice)?;
    check_places(shape, lattice, limits.slack.fit)?;
    let sums = Sums::new(&lattice.rows);
    let heaviest = sheet_sizes(lattice, limits)?.into_iter().map(|size| sums.heaviest(size)).max().unwrap_or(0);
    let total = sums.heaviest([usize::MAX; 2]);
    if u128::from(total) > fewer as u128 * u128::from(heaviest) {
        return Ok(());
    }
    Err(format!("{fewer} pieces that weigh up to {heaviest} can hold its points, which weigh {total}"))
}

fn check_figures(shape: &Shape, lattice: &LatticeWeights) -> Result<(), String> {
    let columns = lattice.rows.iter().map(Vec::len).max().unwrap_or(0);
    if columns.max(1).saturating_mul(lattice.rows.len()) > LatticeWeights::MOST_POINTS {
        return Err(format!("a lattice may have {} points, and this has more", LatticeWeights::MOST_POINTS));
    }
    // From further away, rounding would move the points off the lattice.
    let nearby = shape.bounds().grown(shape.bounds().size().length());
    let has_pitch = lattice.pitch.iter().all(|pitch| pitch.is_normal() && *pitch > 0.0);
    if !(has_pitch && lattice.direction.abs() <= 360.0 && nearby.contains(lattice.origin)) {
        return Err("its lattice has no pitch, no direction, or does not start near the part".to_owned());
    }
    Ok(())
}

fn check_places(shape: &Shape, lattice: &LatticeWeights, epsilon: f64) -> Result<(), String> {
    let work = meter();
    let boundary = Boundary::new(shape, epsilon);
    let bounds = shape.bounds();
    for (row, weights) in lattice.rows.iter().enumerate() {
        for column in (0..weights.len()).filter(|&column| weights[column] > 0) {
            charge(&work, POINT_WORK)?;
            let point = lattice.point(column, row);
            if !bounds.contains(point) || !boundary.strictly_encloses(point) {
                return Err(format!("its point {point} is not strictly inside the material"));
            }
        }
    }
    Ok(())
}

/// For each permitted grain, the most columns and rows of points that one sheet holds.
fn sheet_sizes(lattice: &LatticeWeights, limits: &PieceLimits) -> Result<Vec<[usize; 2]>, String> {
    const CAUSE: &str = "a lattice is for sheets whose grain runs along or across its rows";
    let width = limits.stock.width;
    let length = limits.stock.length.ok_or(CAUSE)?;
    let count = |size: f64, pitch: f64| ((size / pitch * (1.0 + ROUNDING)).floor() as usize).saturating_add(1);
    let size_at = |grain: f64| {
        let runs = |turn: f64| Directions::single(lattice.direction + turn).contains(grain);
        let [x, y] = if runs(0.0) { [length, width] } else { runs(90.0).then_some([width, length]).ok_or(CAUSE)? };
        Ok([count(x, lattice.pitch[0]), count(y, lattice.pitch[1])])
    };
    limits.grain.listed().ok_or(CAUSE)?.into_iter().map(size_at).collect()
}

/// A summed-area table: the weight below each row and to the left of each column.
struct Sums(Vec<Vec<u64>>);

impl Sums {
    fn new(rows: &[Vec<u32>]) -> Self {
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let mut table = vec![vec![0; columns + 1]; rows.len() + 1];
        for (row, weights) in rows.iter().enumerate() {
            let mut in_row = 0;
            for column in 0..columns {
                in_row += u64::from(weights.get(column).copied().unwrap_or(0));
                table[row + 1][column + 1] = table[row][column + 1] + in_row;
            }
        }
        Self(table)
    }

    /// The most weight in any block of so many columns and rows.
    fn heaviest(&self, [columns, rows]: [usize; 2]) -> u64 {
        let Self(table) = self;
        let mut heaviest = 0;
        for (top, upper) in table.iter().enumerate() {
            let lower = &table[top.saturating_sub(rows)];
            for right in 0..upper.len() {
                let left = right.saturating_sub(columns);
                heaviest = heaviest.max(upper[right] + lower[left] - upper[left] - lower[right]);
            }
        }
        heaviest
    }
}
