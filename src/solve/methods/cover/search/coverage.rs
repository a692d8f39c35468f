//! Regions, and the weighted witnesses that they must cover.

use crate::geometry::Point;
use crate::solve::methods::cover::dead_ends::Spot;
use crate::solve::methods::cover::index_set::IndexSet;
use crate::solve::methods::cover::mesh::Mesh;
use crate::solve::methods::cover::placement::StockPlacement;
use crate::work::Meter;

/// The work for each cell of a new region. The search's unit of work is one test of a witness.
const WORK_PER_CELL: usize = 2;
/// Thinning drops one in this many of the witnesses that are allowed. Dropping more forgets gaps that will open again.
const THINNING_DIVISOR: usize = 3;

/// A point of the material, or the corners of a keep-out zone, that one region must hold.
#[derive(Clone, Debug)]
pub struct Witness {
    pub point: Point,
    /// The cell that holds `point`.
    pub cell: usize,
    /// At least 1.
    pub weight: f32,
    /// Empty, or `point` and the zone's corners.
    zone: Box<[Point]>,
    /// How many regions hold it.
    holders: u32,
    /// Whether it stays when witnesses are thinned out.
    is_lasting: bool,
}

impl Witness {
    pub fn lasting(point: Point, cell: usize) -> Self {
        Self { point, cell, weight: 1.0, zone: Box::default(), holders: 0, is_lasting: true }
    }

    /// One that may be thinned out again.
    pub fn temporary(point: Point, cell: usize) -> Self {
        Self { is_lasting: false, ..Self::lasting(point, cell) }
    }

    /// One that is held only together with the `corners` of its zone.
    pub fn of_zone(point: Point, cell: usize, corners: impl Iterator<Item = Point>) -> Self {
        Self { zone: std::iter::once(point).chain(corners).collect(), ..Self::lasting(point, cell) }
    }

    /// All that a placement must hold, starting with `point`.
    pub fn points(&self) -> &[Point] {
        if self.zone.is_empty() { std::slice::from_ref(&self.point) } else { &self.zone }
    }
}

/// A placement with the one connected stretch of material in it that it stands for.
#[derive(Clone, Debug)]
pub struct Region {
    pub placement: StockPlacement,
    /// Never empty: the first is the one that it was grown from.
    pub cells: Vec<usize>,
    pub witnesses: Vec<usize>,
}

/// Which region holds which witness.
pub struct Coverage {
    pub mesh: Mesh,
    pub regions: Vec<Region>,
    pub witnesses: Vec<Witness>,
    /// The witnesses that no region holds.
    pub bare: Vec<usize>,
    /// The witnesses in each cell.
    by_cell: Vec<Vec<usize>>,
    visited: IndexSet,
}

impl Coverage {
    pub fn new(mesh: Mesh) -> Self {
        Self {
            regions: Vec::new(),
            witnesses: Vec::new(),
            bare: Vec::new(),
            by_cell: vec![Vec::new(); mesh.cells.len()],
            visited: IndexSet::new(mesh.cells.len()),
            mesh,
        }
    }

    /// Adds a witness, which counts as bare until a region is placed over it.
    pub fn add_witness(&mut self, witness: Witness) {
        let number = self.witnesses.len();
        self.by_cell[witness.cell].push(number);
        self.bare.push(number);
        self.witnesses.push(Witness { holders: 0, ..witness });
    }

    /// If more than `most` witnesses are temporary, drops the lightest of those.
    pub fn thin_witnesses(&mut self, most: usize, meter: &Meter) {
        if self.witnesses.iter().filter(|witness| !witness.is_lasting).count() <= most {
            return;
        }
        // The witnesses get new numbers, so everything that refers to them is built again.
        let regions = std::mem::take(&mut self.regions);
        let mut witnesses = std::mem::take(&mut self.witnesses);
        self.bare.clear();
        for in_cell in &mut self.by_cell {
            in_cell.clear();
        }
        witnesses.sort_by(|a, b| a.is_lasting.cmp(&b.is_lasting).then(a.weight.total_cmp(&b.weight)));
        for witness in witnesses.into_iter().skip(most / THINNING_DIVISOR) {
            self.add_witness(witness);
        }
        for region in regions {
            self.add_region(region.placement, region.cells[0], meter);
        }
    }

    /// Adds the region that hangs together with `cell` within `placement`.
    pub fn add_region(&mut self, placement: StockPlacement, cell: usize, meter: &Meter) {
        let cells = placement.connected_cells(&self.mesh, cell, &mut self.visited);
        let mut witnesses: Vec<usize> = cells.iter().flat_map(|&cell| &self.by_cell[cell]).copied().collect();
        meter.spend(WORK_PER_CELL * cells.len() + witnesses.len());
        let is_inside = |point: &Point| placement.excess(*point) <= 0.0;
        witnesses.retain(|&witness| self.witnesses[witness].points().iter().all(is_inside));
        for &witness in &witnesses {
            self.witnesses[witness].holders += 1;
        }
        self.bare.retain(|&witness| self.witnesses[witness].holders == 0);
        self.regions.push(Region { placement, cells, witnesses });
    }

    /// Removes region `number`; the last one takes its place.
    pub fn remove_region(&mut self, number: usize) {
        for witness in self.regions.swap_remove(number).witnesses {
            let holders = &mut self.witnesses[witness].holders;
            debug_assert!(*holders > 0, "a region counts among the holders of its witnesses");
            *holders -= 1;
            if *holders == 0 {
                self.bare.push(witness);
            }
        }
    }

    /// Puts a new region in the place of region `number`.
    pub fn replace_region(&mut self, number: usize, placement: StockPlacement, cell: usize, meter: &Meter) {
        debug_assert!(number < self.regions.len());
        self.add_region(placement, cell, meter);
        self.remove_region(number);
    }

    /// The witnesses that region `number` holds.
    pub fn held_by(&self, number: usize) -> impl Iterator<Item = &Witness> {
        self.regions[number].witnesses.iter().map(|&witness| &self.witnesses[witness])
    }

    /// The witnesses that region `number` holds and no other.
    pub fn held_only_by(&self, number: usize) -> impl Iterator<Item = &Witness> {
        self.held_by(number).filter(|witness| witness.holders == 1)
    }

    /// Whether some region would hold a witness at `spot`, if it were grown by `epsilon`.
    pub fn holds(&self, spot: Spot, epsilon: f64) -> bool {
        let holds =
            |region: &Region| region.placement.excess(spot.point) <= epsilon && region.cells.contains(&spot.cell);
        self.regions.iter().any(holds)
    }

    pub fn bare_witnesses(&self) -> impl Iterator<Item = &Witness> {
        self.bare.iter().map(|&witness| &self.witnesses[witness])
    }

    pub fn bare_weight(&self) -> f32 {
        self.bare_witnesses().map(|witness| witness.weight).sum()
    }

    /// The weight that would become bare without region `number`.
    pub fn worth(&self, number: usize) -> f32 {
        self.held_only_by(number).map(|witness| witness.weight).sum()
    }

    /// The first of `regions` that is worth least, and its worth.
    pub fn least_worth(&self, regions: impl IntoIterator<Item = usize>) -> Option<(usize, f32)> {
        let worths = regions.into_iter().map(|region| (region, self.worth(region)));
        worths.min_by(|(_, a), (_, b)| a.total_cmp(b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bare_witnesses_follow_the_regions() {
        let meter = Meter::unlimited();
        let mut coverage = Coverage::new(Mesh::u_shape());
        for point in [[5.0, 25.0], [25.0, 25.0], [15.0, 5.0]].map(Point::from) {
            coverage.add_witness(Witness::lasting(point, coverage.mesh.cell_at(point)));
        }
        let left_arm = coverage.witnesses[0].cell;
        let at_height = |y| StockPlacement::new(0.0, [y, 15.0], [12.0, 20.0]);

        coverage.add_region(at_height(25.0), left_arm, &meter);
        assert_eq!(coverage.bare, [1, 2], "the right arm is within the placement, but not connected");
        coverage.add_region(at_height(15.0), left_arm, &meter);
        assert!(coverage.bare.is_empty());
        assert_eq!([coverage.worth(0), coverage.worth(1)], [0.0, 2.0]);
        coverage.replace_region(1, at_height(0.0), left_arm, &meter);
        assert_eq!(coverage.bare, [1]);
        assert_eq!([coverage.worth(0), coverage.worth(1)], [1.0, 1.0]);
    }
}
