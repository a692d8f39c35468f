//! A number for each point of a lattice, and sums over blocks of them.

/// So many columns and rows of points.
pub type Block = [usize; 2];

/// Row by row. Single precision is enough to find weights, since they are judged in whole numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub columns: usize,
    pub values: Vec<f32>,
}

impl Grid {
    pub fn zeros([columns, rows]: Block) -> Self {
        Self { columns, values: vec![0.0; columns * rows] }
    }

    pub fn size(&self) -> Block {
        [self.columns, self.values.len() / self.columns]
    }

    pub fn total(&self) -> f64 {
        self.values.iter().map(|&value| f64::from(value)).sum()
    }

    /// Sets each value of `sums` to that of the block that starts there. `scratch` has the same size.
    pub fn sum_blocks(&self, [columns, rows]: Block, scratch: &mut Self, sums: &mut Self) {
        sum_ahead(&self.values, columns, 1, &mut scratch.values);
        sum_ahead(&scratch.values, rows, self.columns, &mut sums.values);
    }

    /// Adds each value to all of `sums` in the block that starts there. This is the transpose of [`Self::sum_blocks`].
    pub fn spread_blocks(&self, [columns, rows]: Block, scratch: &mut Self, sums: &mut Self) {
        scratch.values.fill(0.0);
        add_ahead(&self.values, columns, 1, &mut scratch.values);
        add_ahead(&scratch.values, rows, self.columns, &mut sums.values);
    }
}

// Both take the grid as one long row, so that their loops are long and use vector instructions. A block then runs on
// into the next row, which does no harm if the grid has a blank margin as wide as a block.

fn sum_ahead(values: &[f32], count: usize, stride: usize, sums: &mut [f32]) {
    sums.copy_from_slice(values);
    for shifted in (1..count).map_while(|step| values.get(step * stride..)) {
        for (sum, value) in sums.iter_mut().zip(shifted) {
            *sum += value;
        }
    }
}

fn add_ahead(values: &[f32], count: usize, stride: usize, sums: &mut [f32]) {
    for step in 0..count {
        let Some(shifted) = sums.get_mut(step * stride..) else { return };
        for (sum, value) in shifted.iter_mut().zip(values) {
            *sum += value;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_is_in_as_many_blocks_as_a_block_has_points() {
        let mut one = Grid::zeros([7, 6]);
        one.values[3 * 7 + 3] = 1.0;
        let [mut scratch, mut sums, mut spread] = [(); 3].map(|()| Grid::zeros([7, 6]));
        let places = |grid: &Grid| -> Vec<Block> {
            (0..42).filter(|&index| grid.values[index] == 1.0).map(|index| [index % 7, index / 7]).collect()
        };
        one.sum_blocks([3, 2], &mut scratch, &mut sums);
        assert_eq!(places(&sums), [[1, 2], [2, 2], [3, 2], [1, 3], [2, 3], [3, 3]]);
        one.spread_blocks([3, 2], &mut scratch, &mut spread);
        assert_eq!(places(&spread), [[3, 3], [4, 3], [5, 3], [3, 4], [4, 4], [5, 4]]);
    }
}
