//! The start of a cover search: the size of its placements, its mesh and its first witnesses.

use std::collections::HashSet;

use super::dead_ends::{DeadEnds, Sides, Spot};
use super::mesh::{Mesh, MeshError};
use super::placement::StockPlacement;
use super::search::{Coverage, LocalSearch, Settings, Witness};
use crate::geometry::{Directions, Point, Segment, simplify};
use crate::solve::problem::{Mishap, Task, material_in_zones};

/// What a search leaves out of the shape, as shares of the stock's shorter side.
struct Detail {
    notch_depth: f64,
    hole_size: f64,
}

/// From coarse to fine. A coarse mesh is searched much faster, but its covers may fail on the true shape.
const DETAILS: [Detail; 3] = [
    Detail { notch_depth: 0.01, hole_size: 0.15 },
    Detail { notch_depth: 0.002, hole_size: 0.04 },
    Detail { notch_depth: 0.0003, hole_size: 0.0 },
];
/// How many levels of detail there are.
pub const DETAIL_LEVELS: usize = DETAILS.len();
/// The most corners that a search works on. With more, a round would make too few steps to be of use.
const MOST_CORNERS: usize = 20_000;
/// The first witnesses are about this share of the stock apart. Gaps supply the rest where they matter.
const WITNESS_SPACING: f64 = 0.2;
/// The material in a zone is found within this share of the stock.
const ZONE_TOLERANCE: f64 = 1e-4;
/// Placements are grown at each side by this share of the slack, so that rounding cannot spoil an exact fit. Gaps are
/// ignored up to twice as much again, which together stays well within what a tile may stick out.
const GROWTH_SHARE: f64 = 1.0 / 16.0;

/// What the placements of one search are like.
#[derive(Clone, Debug)]
pub struct CoverOptions {
    pub grain: Directions,
    /// The share of the stock that is kept for staircases, where cuts cannot follow a placement's sides.
    pub stair_share: f64,
    /// Whether room for tongues is kept on one of two opposite sides even where seams lean.
    pub is_hopeful: bool,
    pub seed: u64,
}

/// What stays the same at every level of detail.
pub struct Setup<'a> {
    pub task: Task<'a>,
    pub options: CoverOptions,
    /// The point of the drawing that is the mesh's origin. Small coordinates keep more digits.
    pub origin: Point,
    /// Half of what a piece may span, less the room that seams need.
    half_size: [f64; 2],
    sides: Sides,
}

impl<'a> Setup<'a> {
    pub fn new(task: Task<'a>, options: CoverOptions) -> Self {
        let stock = task.problem.stock;
        let bounds = task.shape.bounds();
        let sides = sides(task, &options);
        let room = [1.0, -1.0].map(|x| sides.room(task.problem.seam_room, Point::new(x, 0.0))).iter().sum::<f64>();
        let half_of = |limit: f64| (limit - room) / 2.0;
        // From any centre near the shape, this length takes in all of it.
        let endless = 2.0 * bounds.size().length();
        let half_size = [half_of(stock.width), stock.length.map_or(endless, half_of)];
        Self { task, options, origin: bounds.center(), half_size, sides }
    }

    pub fn has_stairs(&self) -> bool {
        self.options.stair_share != 0.0
    }

    /// A placement of the search in the drawing's frame, with the room that was kept for staircases given back.
    pub fn in_drawing(&self, placement: StockPlacement) -> StockPlacement {
        let center = std::array::from_fn(|axis| placement.center[axis] + self.origin.dot(placement.axes[axis]));
        StockPlacement { center, half_size: self.half_size, ..placement }
    }

    /// The whole stock around a placement.
    pub fn with_seam_room(&self, mut placement: StockPlacement) -> StockPlacement {
        for (axis, outward) in placement.axes.into_iter().enumerate() {
            let [low, high] = [-outward, outward].map(|side| self.sides.room(self.task.problem.seam_room, side));
            placement.center[axis] += (high - low) / 2.0;
            placement.half_size[axis] += (high + low) / 2.0;
        }
        placement
    }

    /// A search with its first witnesses and no regions, unless there is no mesh at this `level` of detail.
    pub fn search_at(&self, level: usize) -> Option<LocalSearch> {
        let problem = self.task.problem;
        let mut coverage = Coverage::new(self.mesh_at(level)?);
        self.add_zone_witnesses(&mut coverage);
        let dead_ends = self.dead_ends_at(level);
        add_spaced_witnesses(&mut coverage, dead_ends.as_ref(), WITNESS_SPACING * problem.stock.short_side());

        let growth = problem.slack.fit * GROWTH_SHARE;
        let stair_room = self.options.stair_share * problem.stock.short_side();
        let settings = Settings {
            grain: self.options.grain.clone(),
            half_size: self.half_size.map(|half| half - stair_room / 2.0 + growth),
            is_roll: problem.stock.is_roll(),
            epsilon: 2.0 * growth,
            dead_ends,
        };
        Some(LocalSearch::new(coverage, settings, self.options.seed))
    }

    fn dead_ends_at(&self, level: usize) -> Option<DeadEnds> {
        let problem = self.task.problem;
        let in_mesh = |seam: &Segment| Segment::line(seam.from - self.origin, seam.to - self.origin);
        let tolerance = DETAILS[level].notch_depth * problem.stock.short_side();
        DeadEnds::new(problem.seam_room, self.sides, self.task.seams.iter().map(in_mesh).collect(), tolerance)
    }

    fn mesh_at(&self, level: usize) -> Option<Mesh> {
        let problem = self.task.problem;
        let side = problem.stock.short_side();
        let detail = &DETAILS[level];
        let rings = simplify::around(self.task.shape, self.origin, detail.notch_depth * side, detail.hole_size * side);
        let corners: usize = rings.iter().map(Vec::len).sum();
        if corners > MOST_CORNERS {
            log::debug!("{}: {corners} corners at detail {level} are too many for the cover search", problem.trace);
            return None;
        }
        let mesh = Mesh::new(&rings, problem.neck);
        if let Err(error) = &mesh {
            log::debug!("{}: no mesh at detail {level}: {error:?}", problem.trace);
            // Filling a notch may close a narrow slot. That is no failure while a finer level is left.
            if *error == MeshError::RingsCross && level + 1 < DETAIL_LEVELS {
                return None;
            }
        }
        problem.trace.expecting(Mishap::Mesh, mesh.ok())
    }

    /// The material in a keep-out zone must lie in one region, so all its corners make one witness.
    fn add_zone_witnesses(&self, coverage: &mut Coverage) {
        let problem = self.task.problem;
        let tolerance = problem.stock.short_side() * ZONE_TOLERANCE;
        for material in material_in_zones(self.task.shape, &problem.zones, tolerance) {
            let point = material.outer.vertices[0].point - self.origin;
            let hull = problem.fit().hull(&[&material.outer], &[]);
            let corners = hull.corners.into_iter().map(|corner| corner - self.origin);
            coverage.add_witness(Witness::of_zone(point, coverage.mesh.cell_at(point), corners));
        }
    }
}

/// Which sides of the placements keep room for tongues.
fn sides(task: Task, options: &CoverOptions) -> Sides {
    let follows_seams = |axis: &f64| {
        let axes = Directions::single(*axis).union(&Directions::single(axis + 90.0));
        task.seams.iter().all(|seam| axes.permits(seam.chord(), task.problem.slack.seam_gap))
    };
    match options.grain.square_axis().filter(follows_seams) {
        Some(axis) if options.stair_share == 0.0 => Sides::Square(axis),
        _ if options.is_hopeful => Sides::OneOfTwo,
        _ => Sides::All,
    }
}

/// Adds witnesses along the cells' sides, at most one in each square of a grid.
fn add_spaced_witnesses(coverage: &mut Coverage, dead_ends: Option<&DeadEnds>, spacing: f64) {
    let mut taken = HashSet::new();
    let mut witnesses = Vec::new();
    for (number, cell) in coverage.mesh.cells.iter().enumerate() {
        for [from, to] in cell.sides() {
            let steps = (from.distance(to) / spacing).ceil();
            for step in 0..steps as usize {
                let point = from.lerp(to, step as f64 / steps);
                let square = [point.x, point.y].map(|value| (value / spacing).floor() as i64);
                if taken.insert(square) {
                    let spot = Spot { point, cell: number };
                    let spot = dead_ends.map_or(spot, |dead_ends| dead_ends.drawn_back(&coverage.mesh, spot));
                    witnesses.push(Witness::lasting(spot.point, spot.cell));
                }
            }
        }
    }
    for witness in witnesses {
        coverage.add_witness(witness);
    }
}
