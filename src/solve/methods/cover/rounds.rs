//! The cover search in rounds: find a cover, try to make a plan of it, and go on if that fails.

use super::mesh::mean;
use super::placement::{StockPlacement, axes};
use super::search::LocalSearch;
use super::setup::{CoverOptions, DETAIL_LEVELS, Setup};
use super::tiles::{Claimant, Tiling, along_sides, assign, grant_dead_ends, lattice, tidy};
use crate::geometry::{Divider, Point, Segment, Shape, half_turn};
use crate::solve::methods::Round;
use crate::solve::objective::Candidate;
use crate::solve::problem::Task;
use crate::solve::refine::mend;
use crate::work::Meter;

/// The work of one round, in tests of a witness.
const ROUND: u64 = 6_000_000;
/// Covers that miss the true shape before the next level of detail is used. The first few may be bad luck.
const MOST_MISSES: usize = 6;
/// Lattices for oblique cuts, as shares of the stock, from the fewest corners to the closest fit.
const LATTICES: [f64; 5] = [0.5, 0.35, 0.22, 0.14, 0.08];
/// How often the tiles of one cover are given out. Another try is cheaper than a new cover, but likelier to fail alike.
const ASSIGNMENTS: usize = 2;
/// A region is recognised among the tiles by this many witnesses that only it holds, and as many of any kind.
const SAMPLES: usize = 24;
/// Each sample moves this share of the way to its cell's middle, since witnesses lie on the boundary.
const SAMPLE_INSET: f64 = 0.05;

// What each step from a cover to a plan costs, in tests of a witness. The weights are meant to keep work in step with
// time on all kinds of shapes. They decide when a search stops, so changing one changes plans.
/// For each segment of the shape, when it is cut into tiles.
const WORK_PER_SEGMENT: usize = 400;
/// For each line along which it is cut.
const WORK_PER_LINE: usize = 5000;
/// For testing a tile against the placements, and giving it out.
const WORK_PER_TILE: usize = 1500;
/// For each visit to a tile while seams are tidied.
const WORK_PER_TIDYING: usize = 4;
/// For each segment of a plan that is traced and checked.
const WORK_PER_CHECK: usize = 250;

/// A search that goes on from round to round, with as many regions as each asks for.
pub struct CoverSearch<'a> {
    setup: Setup<'a>,
    divider: &'a Divider<'a>,
    search: LocalSearch,
    /// The level of detail.
    level: usize,
    /// The covers at this level that left some of the true shape without a region.
    misses: usize,
}

impl<'a> CoverSearch<'a> {
    /// Starts from a placement around each of `pieces`, at its grain. `None` if the shape has no mesh.
    pub fn new(
        task: Task<'a>,
        divider: &'a Divider<'a>,
        options: CoverOptions,
        pieces: &[Shape],
        grains: &[f64],
    ) -> Option<Self> {
        let setup = Setup::new(task, options);
        let (level, search) = (0..DETAIL_LEVELS).find_map(|level| Some((level, setup.search_at(level)?)))?;
        let mut cover = Self { setup, divider, search, level, misses: 0 };
        for (piece, &grain) in pieces.iter().zip(grains) {
            cover.add_region_around(piece, grain)?;
        }
        Some(cover)
    }

    fn add_region_around(&mut self, piece: &Shape, grain: f64) -> Option<()> {
        let origin = self.setup.origin;
        let (grain, _) = self.setup.options.grain.nearest(grain);
        let center = axes(grain).map(|axis| piece.span(axis).middle() - origin.dot(axis));
        let placement = self.search.placement(grain, center);
        // The piece's middle may lie outside it, but a point just within its longest edge does not.
        let edge = piece.outer.segments().max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let inside = edge.point_at(0.5) + edge.tangent_at(0.5).left() * self.setup.task.problem.neck;
        let cell = self.search.coverage.mesh.cell_at(inside - origin);
        self.search.coverage.add_region(placement, cell, &Meter::unlimited());
        Some(())
    }

    /// Looks for a plan of at most `pieces` for about a round.
    pub fn round(&mut self, pieces: usize) -> Round {
        // Setting regions up takes little time beside searching, and is not charged.
        let free = Meter::unlimited();
        self.search.set_region_count(pieces, &free);
        if pieces == 0 {
            return Round::default();
        }
        let meter = Meter::new(ROUND);
        let mut plan = None;
        while plan.is_none() && self.search.run(&meter) {
            plan = self.plan(&meter);
            if plan.is_none() && !self.refine_mesh(&free) {
                self.search.perturb(&free);
            }
        }
        Round { plan, work: meter.spent() as f64 / ROUND as f64 }
    }

    /// Moves the regions to a finer mesh, if too many covers have missed the true shape. Returns whether it did.
    fn refine_mesh(&mut self, meter: &Meter) -> bool {
        if self.misses < MOST_MISSES || self.level + 1 == DETAIL_LEVELS {
            return false;
        }
        self.level += 1;
        self.misses = 0;
        let Some(mut finer) = self.setup.search_at(self.level) else { return false };
        log::debug!("{}: the cover search goes on at detail {}", self.setup.task.problem.trace, self.level);
        let coarse = &self.search.coverage;
        for (number, region) in coarse.regions.iter().enumerate() {
            // A witness that only this region holds tells best which material it stands for.
            let any_corner = coarse.mesh.cells[region.cells[0]].corners[0];
            let point = coarse.held_only_by(number).next().map_or(any_corner, |witness| witness.point);
            let cell = finer.coverage.mesh.cell_at(point);
            finer.coverage.add_region(region.placement, cell, meter);
        }
        self.search = finer;
        true
    }

    /// A sound plan from the present cover.
    fn plan(&mut self, meter: &Meter) -> Option<Candidate> {
        let task = self.setup.task;
        let regions = 0..self.search.coverage.regions.len();
        let claimants: Vec<Claimant> = regions.map(|region| self.claimant(region)).collect();
        let placements: Vec<StockPlacement> = claimants.iter().map(|claimant| claimant.placement).collect();
        let sides = along_sides(task, &placements);
        if !self.setup.has_stairs() {
            return self.plan_on(&sides, &claimants, meter);
        }
        LATTICES.iter().find_map(|share| {
            let mut lines = sides.clone();
            lines.extend(lattice(task, share * task.problem.stock.short_side(), &mut self.search.random));
            self.plan_on(&lines, &claimants, meter)
        })
    }

    /// A region of the mesh, as the true shape's tiles will know it.
    fn claimant(&self, region: usize) -> Claimant {
        let coverage = &self.search.coverage;
        let witnesses = coverage.held_only_by(region).take(SAMPLES).chain(coverage.held_by(region).take(SAMPLES));
        let samples = witnesses.map(|witness| -> Point {
            let middle = mean(&coverage.mesh.cells[witness.cell].corners);
            self.setup.origin + witness.point.lerp(middle, SAMPLE_INSET)
        });
        let placement = self.setup.in_drawing(coverage.regions[region].placement);
        Claimant { placement, stock: self.setup.with_seam_room(placement), samples: samples.collect() }
    }

    /// A sound plan whose cuts lie on `lines`, with at most one piece for each claimant.
    fn plan_on(&mut self, lines: &[Segment], claimants: &[Claimant], meter: &Meter) -> Option<Candidate> {
        let task = self.setup.task;
        meter.spend(WORK_PER_SEGMENT * task.size() + WORK_PER_LINE * lines.len());
        let division = task.divide(self.divider, lines)?;
        meter.spend(WORK_PER_TILE * division.pieces.len());
        let mut tiling = Tiling::new(task, &division, claimants);
        grant_dead_ends(task, &mut tiling, &division, claimants);
        if !tiling.is_covered() {
            log::trace!("{}: a cover leaves a tile without a region", task.problem.trace);
            // With staircases it is the lattice that is too coarse, and not the mesh.
            if !self.setup.has_stairs() {
                self.misses += 1;
            }
            return None;
        }
        (0..ASSIGNMENTS).find_map(|_| self.plan_from(&tiling, lines, claimants, meter))
    }

    /// Gives the tiles out once, and checks the plan that this makes.
    fn plan_from(
        &mut self,
        tiling: &Tiling,
        lines: &[Segment],
        claimants: &[Claimant],
        meter: &Meter,
    ) -> Option<Candidate> {
        let task = self.setup.task;
        let Some(mut owners) = assign(tiling, claimants, &mut self.search.random) else {
            log::trace!("{}: no way was found to keep a cover's pieces connected", task.problem.trace);
            return None;
        };
        let visits = tidy(tiling, lines, &mut owners);
        meter.spend(WORK_PER_TIDYING * visits);
        let grains: Vec<f64> = claimants.iter().map(|claimant| half_turn(claimant.placement.grain)).collect();
        let plan = Candidate::from_cuts(task, self.divider, &tiling.cuts(&owners), &grains)?;
        let (plan, checks) = mend(task, self.divider, plan);
        meter.spend(WORK_PER_CHECK * (checks + task.size()));
        (plan.is_sound() && plan.count() <= claimants.len()).then_some(plan)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Contour;
    use crate::model::{Part, Rules};
    use crate::solve::problem::Problem;

    fn square(low: f64, high: f64) -> Contour {
        Contour::polygon([[low, low], [high, low], [high, high], [low, high]])
    }

    /// One round on a square of 500 with a hole of 100, which four sheets of 200 by 300 make only as a pinwheel.
    fn round_on_a_frame(pieces: usize) -> Round {
        let part = Part::new(Shape::new(square(0.0, 500.0), [square(200.0, 300.0)]));
        let rules = Rules::new(200.0).with_length(300.0).with_grain("0,90".parse().unwrap());
        last_round(&part, &rules, pieces, 1)
    }

    /// The first round that finds a plan, or else the last of `rounds`.
    fn last_round(part: &Part, rules: &Rules, pieces: usize, rounds: usize) -> Round {
        let problem = Problem::plain(part, rules);
        let task = Task::new(&part.shape, &problem);
        let divider = task.divider();
        let options = CoverOptions { grain: problem.grain.clone(), stair_share: 0.0, is_hopeful: false, seed: 1 };
        let mut search = CoverSearch::new(task, &divider, options, &[], &[]).unwrap();
        let early = (1..rounds).map(|_| search.round(pieces)).find(|round| round.plan.is_some());
        early.unwrap_or_else(|| search.round(pieces))
    }

    #[test]
    fn the_search_finds_the_pinwheel() {
        let plan = round_on_a_frame(4).plan.unwrap();
        let areas: Vec<f64> = plan.partition.pieces().iter().map(|piece| piece.area().round()).collect();
        assert_eq!(areas, [60_000.0; 4]);
    }

    /// Four pieces of 190 by 290 have room for 10 mm beyond each seam, but not beyond the frame's edges too.
    #[test]
    fn room_is_kept_at_seams_only() {
        let part = Part::new(Shape::new(square(0.0, 480.0), [square(190.0, 290.0)]));
        let rules = Rules::new(201.0).with_length(301.0).with_grain("0,90".parse().unwrap()).with_allowance(10.0);
        assert_eq!(last_round(&part, &rules, 4, 4).plan.unwrap().count(), 4);
    }

    #[test]
    fn too_few_pieces_use_up_the_round_and_give_no_plan() {
        let round = round_on_a_frame(3);
        assert!(round.plan.is_none());
        assert!((1.0..1.01).contains(&round.work));
    }
}
