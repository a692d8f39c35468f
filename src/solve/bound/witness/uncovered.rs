//! Finds material that a cover of the witnesses misses, where the next witnesses go.
//!
//! Any point inside the material is a valid witness, so nothing here can make a bound false. It only decides how fast
//! the bound rises.

use fastrand::Rng;

use super::bit_set::NodeSet;
use super::fences::is_large;
use super::placement::Placement;
use super::regions::Region;
use super::visibility::VisibilityGraph;
use super::whiskers::{Growth, Witness, trimmed};
use crate::geometry::{Bounds, Point};
use crate::solve::bound::context::Context;
use crate::solve::bound::material::{Edge, Material, edges, with_neighbours};
use crate::work::Meter;

/// How far outside a cover points are looked for, as shares of the stock's shorter side. Deep ones rule out the most
/// covers.
const DEPTHS: [f64; 7] = [0.3, 0.1, 0.03, 0.01, 0.002, 0.0002, 0.0];
/// Points that lie at some depth outside one placement must lie this share of it outside all.
const DEPTH_SHARE: f64 = 0.8;
/// The shares of the way to its centred place by which a placement is moved, if the one before parts its witnesses.
const CENTRING_SHARES: [f64; 3] = [1.0, 0.5, 0.2];
/// A placement that is longer than so many diagonals of the part is a roll, which gains nothing by moving lengthwise.
const ROLL_DIAGONALS: f64 = 1.5;

/// What a point is worth as a witness, by its kind. The fewer ways there are to cover it, the more it rules out.
const TIP_WORTH: f64 = 4.0;
const BOUNDARY_WORTH: f64 = 2.0;
const INTERIOR_WORTH: f64 = 1.0;

/// Random points at which a fractional cover is tried: so many each of tips, on the boundary and inside.
const PROBES: usize = 300;
/// A point that a fractional cover covers less than this is worth a witness.
const THIN: f64 = 0.97;

/// The work to test a node against a placement, a point against a patch, and two lines against each other.
const NODE_WORK: usize = 6;
const POINT_WORK: usize = 4;
const CROSSING_WORK: usize = 3;

/// A region of a fractional cover, and how much of it is used.
pub struct RegionShare {
    pub region: Region,
    pub share: f64,
}

/// A point that may become a witness.
struct Candidate {
    witness: Witness,
    worth: f64,
}

/// The search for uncovered points in one part.
pub struct Prospector<'a> {
    material: &'a Material<'a>,
    work: &'a Meter,
    short_side: f64,
    bounds: Bounds,
    /// Lines just inside the boundary, and the length of the boundary up to the end of each.
    edges: Vec<Edge>,
    running_lengths: Vec<f64>,
    /// Points just inside the convex corners of the material.
    tips: Vec<Point>,
    /// A witness at the origin with each form of whiskers.
    forms: Vec<Witness>,
    has_whiskers: bool,
}

impl<'a> Prospector<'a> {
    pub fn new(context: Context<'a>, growth: &Growth) -> Self {
        let material = context.material;
        let mut prospector = Self {
            material,
            work: context.work,
            short_side: context.capacity.short_side(),
            bounds: material.bounds(),
            edges: Vec::new(),
            running_lengths: Vec::new(),
            tips: Vec::new(),
            forms: growth.forms(),
            has_whiskers: growth.has_whiskers(),
        };
        for (contour, ring) in material.shape.contours().zip(context.inner_rings) {
            if is_large(contour, prospector.short_side) {
                prospector.add_ring(ring);
            }
        }
        prospector
    }

    pub fn tips(&self) -> &[Point] {
        &self.tips
    }

    /// Points deep in the material that these regions miss, the most telling first; none if they cover the part.
    pub fn missed_by(&self, graph: &VisibilityGraph, cover: &[Region]) -> Vec<Witness> {
        let patcher = Patcher::new(graph, self.bounds, self.work);
        let centred: Vec<Region> = cover.iter().map(|region| patcher.centred(region)).collect();
        for share in DEPTHS {
            let depth = share * self.short_side + self.material.standoff;
            let mut missed = self.missed_at_depth(&patcher, &centred, depth);
            for candidate in &mut missed {
                // A point beside a witness rules out little that the witness does not.
                candidate.worth *= self.distance_to_witnesses(graph, candidate.witness.point);
            }
            missed.retain(|candidate| candidate.worth > 0.0);
            if !missed.is_empty() {
                return best_first(missed);
            }
        }
        Vec::new()
    }

    /// Points that a fractional cover covers less than once, the least covered first.
    pub fn thinly_covered(&self, graph: &VisibilityGraph, cover: &[RegionShare], random: &mut Rng) -> Vec<Witness> {
        let patcher = Patcher::new(graph, self.bounds, self.work);
        let patches: Vec<Patch> = cover.iter().map(|used| patcher.patch(&patcher.centred(&used.region))).collect();
        let probes = self.probes(random);
        self.work.spend(POINT_WORK * probes.len() * patches.len());

        let mut thin = Vec::new();
        let coverage_of = |witness: &Witness| -> f64 {
            let covering = cover.iter().zip(&patches).filter(|(_, patch)| patcher.covers(patch, witness));
            covering.map(|(used, _)| used.share).sum()
        };
        for (point, form) in probes.into_iter().zip(self.forms.iter().cycle()) {
            let mut witness = Witness { point, ..*form };
            let mut coverage = coverage_of(&witness);
            if coverage >= THIN || !self.material.contains(point) {
                continue;
            }
            if self.has_whiskers {
                witness = trimmed(witness, self.material);
                coverage = coverage_of(&witness);
            }
            if coverage < THIN {
                thin.push(Candidate { witness, worth: -coverage });
            }
        }
        best_first(thin)
    }

    fn add_ring(&mut self, ring: &[Point]) {
        for index in 0..ring.len() {
            let [before, corner, after] = with_neighbours(ring, (index + 1) % ring.len());
            self.running_lengths.push(self.boundary_length() + before.distance(corner));
            self.edges.push([before, corner]);
            // The material is on the ring's right, so it is convex where the ring turns right.
            let is_convex = (corner - before).cross(after - corner) < 0.0;
            if is_convex && self.material.contains(corner) {
                self.tips.push(corner);
            }
        }
    }

    fn boundary_length(&self) -> f64 {
        self.running_lengths.last().copied().unwrap_or(0.0)
    }

    /// Corners of the material that is left if each placement grows by `depth`.
    fn missed_at_depth(&self, patcher: &Patcher, cover: &[Region], depth: f64) -> Vec<Candidate> {
        // The patches grow a little less, or they would cover the corners that lie on their own sides.
        let grown = |region: &Region| Region { placement: region.placement.grown(DEPTH_SHARE * depth), ..*region };
        let patches: Vec<Patch> = cover.iter().map(|region| patcher.patch(&grown(region))).collect();
        let mut candidates = Vec::new();
        for form in &self.forms {
            let mut sides = Vec::new();
            for Region { placement, .. } in cover {
                sides.extend(edges(&placement.grown(depth).narrowed_by(form.bounds_in(placement)).corners()));
            }
            let candidate = |(point, worth)| Candidate { witness: Witness { point, ..*form }, worth };
            candidates.extend(self.arrangement_vertices(&sides).into_iter().map(candidate));
        }
        self.work.spend(POINT_WORK * candidates.len() * patches.len());
        let is_missed = |witness: &Witness| !patches.iter().any(|patch| patcher.covers(patch, witness));
        // The cheapest test comes first.
        candidates.retain(|Candidate { witness, .. }| {
            self.bounds.contains(witness.point) && is_missed(witness) && self.material.contains(witness.point)
        });
        if self.has_whiskers {
            for Candidate { witness, .. } in &mut candidates {
                *witness = trimmed(*witness, self.material);
            }
            candidates.retain(|candidate| is_missed(&candidate.witness));
        }
        candidates
    }

    /// The tips, and the points where a side crosses the boundary or another side, each with its worth.
    fn arrangement_vertices(&self, sides: &[Edge]) -> Vec<(Point, f64)> {
        let mut vertices: Vec<_> = self.tips.iter().map(|&point| (point, TIP_WORTH)).collect();
        for (index, &side) in sides.iter().enumerate() {
            let first = vertices.len();
            for (others, worth) in [(&self.edges[..], BOUNDARY_WORTH), (&sides[..index], INTERIOR_WORTH)] {
                self.work.spend(CROSSING_WORK * others.len());
                let crossings = others.iter().filter_map(|&other| crossing(side, other));
                vertices.extend(crossings.map(|point| (self.material.snapped(point), worth)));
            }
            // At the boundary whiskers are cut short, so that what is missed may lie only between two crossings.
            if self.has_whiskers {
                let mut stops: Vec<Point> = vertices[first..].iter().map(|&(point, _)| point).collect();
                stops.sort_by(|a, b| a.distance(side[0]).total_cmp(&b.distance(side[0])));
                let middles = stops.windows(2).map(|pair| self.material.snapped(pair[0].lerp(pair[1], 0.5)));
                vertices.extend(middles.map(|point| (point, INTERIOR_WORTH)));
            }
        }
        vertices
    }

    /// Up to the stock's shorter side.
    fn distance_to_witnesses(&self, graph: &VisibilityGraph, point: Point) -> f64 {
        let witnesses = graph.witnesses();
        witnesses.iter().map(|slot| graph.place(slot).distance(point)).fold(self.short_side, f64::min)
    }

    /// Random tips, points along the boundary and points inside.
    fn probes(&self, random: &mut Rng) -> Vec<Point> {
        let size = self.bounds.size();
        let mut probes = random.choose_multiple(self.tips.iter().copied(), PROBES);
        for _ in 0..PROBES {
            let distance = random.f64() * self.boundary_length();
            let edge = self.running_lengths.partition_point(|&length| length < distance);
            if let Some(&[from, to]) = self.edges.get(edge) {
                probes.push(self.material.snapped(from.lerp(to, random.f64())));
            }
            let offset = Point::new(size.x * random.f64(), size.y * random.f64());
            let anywhere = self.material.snapped(self.bounds.min + offset);
            if self.material.contains(anywhere) {
                probes.push(anywhere);
            }
        }
        probes
    }
}

/// The material that a region stands for: the component of its placement that holds its witnesses.
struct Patch {
    placement: Placement,
    component: NodeSet,
}

/// Turns regions into patches, for one state of the graph.
struct Patcher<'a> {
    graph: &'a VisibilityGraph,
    active: NodeSet,
    part_diagonal: f64,
    work: &'a Meter,
}

impl<'a> Patcher<'a> {
    fn new(graph: &'a VisibilityGraph, part_bounds: Bounds, work: &'a Meter) -> Self {
        Self { graph, active: graph.active_nodes(work), part_diagonal: part_bounds.size().length(), work }
    }

    fn patch(&self, region: &Region) -> Patch {
        let placement = region.placement;
        self.work.spend(NODE_WORK * self.active.len());
        let inside = self.active.iter().filter(|&node| self.graph.witness(node).lies_in(&placement)).collect();
        let component = match region.witnesses.first() {
            Some(witness) => self.graph.component(witness, inside, inside, self.work),
            None => NodeSet::EMPTY,
        };
        Patch { placement, component }
    }

    fn covers(&self, patch: &Patch, witness: &Witness) -> bool {
        witness.lies_in(&patch.placement) && self.graph.is_joined(witness.point, &patch.component, self.work)
    }

    /// The region with its placement moved to have the witnesses in the middle, as far as they stay joined.
    ///
    /// A listed placement touches its witnesses. What it misses just beyond them, a slight move would cover.
    fn centred(&self, region: &Region) -> Region {
        let placement = region.placement;
        let boxes = region.witnesses.iter().map(|slot| self.graph.witness(slot).bounds_in(&placement));
        let mut shift = boxes.fold(Bounds::EMPTY, Bounds::union).center() - placement.bounds.center();
        if placement.bounds.size().x > ROLL_DIAGONALS * self.part_diagonal {
            shift.x = 0.0;
        }
        for share in CENTRING_SHARES {
            let moved = Region { placement: placement.shifted(shift * share), ..*region };
            if region.witnesses.is_subset(&self.patch(&moved).component.witnesses()) {
                return moved;
            }
        }
        *region
    }
}

fn best_first(mut candidates: Vec<Candidate>) -> Vec<Witness> {
    candidates.sort_by(|a, b| b.worth.total_cmp(&a.worth));
    candidates.into_iter().map(|candidate| candidate.witness).collect()
}

/// Where the second line passes from one side of the first to the other.
fn crossing([from, to]: Edge, [start, end]: Edge) -> Option<Point> {
    let start_side = (to - from).cross(start - from);
    let end_side = (to - from).cross(end - from);
    if start_side * end_side >= 0.0 {
        return None;
    }
    let point = start.lerp(end, start_side / (start_side - end_side));
    let is_between_ends = (point - from).dot(point - to) <= 0.0;
    is_between_ends.then_some(point)
}
