//! The shape as a graph of tiles, each with the regions that may have it.

use crate::geometry::{Adjacency, Division, Point, Segment, Shape, UnionFind};
use crate::solve::methods::cover::placement::{ACROSS, ALONG, StockPlacement};
use crate::solve::objective::Objective;
use crate::solve::problem::Task;

/// A tile may stick out of a placement by this share of the slack: just under half, as a piece may do so at both sides.
const OVERHANG_SHARE: f64 = 0.49;
/// For each end of a link on a small hole. It only breaks ties here, since seams can still slide off the hole later.
const SMALL_HOLE_COST: f64 = 0.1;

/// A region of a cover, which is to become one piece.
pub struct Claimant {
    /// In the drawing's frame.
    pub placement: StockPlacement,
    /// The whole stock around that, with the room for seams.
    pub stock: StockPlacement,
    /// Points of the connected stretch of material that it stands for.
    pub samples: Vec<Point>,
}

/// A face between the lines, or several that a keep-out zone ties together.
#[derive(Clone)]
pub struct Tile {
    /// The claimants that may have it, in order. They are few, however many there are in all.
    allowed: Vec<usize>,
    pub area: f64,
    /// The mean of a face's vertices.
    pub middle: Point,
}

impl Tile {
    pub fn allows(&self, claimant: usize) -> bool {
        self.allowed.contains(&claimant)
    }

    pub fn claimants(&self) -> &[usize] {
        &self.allowed
    }

    pub fn allow(&mut self, claimant: usize) {
        let position = self.allowed.partition_point(|&other| other < claimant);
        self.allowed.insert(position, claimant);
    }

    pub fn has_claimant(&self) -> bool {
        !self.allowed.is_empty()
    }

    pub fn has_one_claimant(&self) -> bool {
        self.allowed.len() == 1
    }
}

/// A stretch of line between two tiles.
pub struct Link {
    pub tiles: [usize; 2],
    pub segment: Segment,
    /// Too short to hold a piece together.
    pub is_frail: bool,
    /// What it costs as a seam.
    pub cost: f64,
}

/// The tiles that one claimant may have hang together.
pub struct Tiling {
    pub tiles: Vec<Tile>,
    pub links: Vec<Link>,
    pub adjacency: Adjacency,
    /// For each face of the division.
    pub tile_of: Vec<usize>,
}

impl Tiling {
    pub fn new(task: Task, division: &Division, claimants: &[Claimant]) -> Self {
        let (tile_of, count) = tiles_of_faces(task, division);
        let mut tiles = vec![Tile { allowed: Vec::new(), area: 0.0, middle: Point::default() }; count];
        // For each claimant, the tile of each sample.
        let mut sampled = vec![Vec::new(); claimants.len()];
        for (face, &number) in division.pieces.iter().zip(&tile_of) {
            let bounds = face.bounds();
            let mut allowed = Vec::new();
            for (index, claimant) in claimants.iter().enumerate() {
                if holds(&claimant.placement, face, task.problem.slack.fit) {
                    allowed.push(index);
                    let is_inside = |sample: &&Point| bounds.contains(**sample) && face.outer.contains(**sample);
                    sampled[index].extend(claimant.samples.iter().filter(is_inside).map(|_| number));
                }
            }
            let tile = &mut tiles[number];
            // A tile that has area already is one of several faces.
            allowed.retain(|claimant| tile.area == 0.0 || tile.allowed.contains(claimant));
            tile.allowed = allowed;
            tile.area += face.area();
            tile.middle = mean_vertex(face, bounds.min);
        }

        let links = links(task, division, &tile_of);
        let adjacency = Adjacency::new(count, links.iter().map(|link| link.tiles));
        let mut tiling = Self { tiles, links, adjacency, tile_of };
        for (claimant, sampled) in sampled.iter().enumerate() {
            tiling.keep_one_component(claimant, sampled);
        }
        tiling
    }

    /// Whether the claimants cover the true shape.
    pub fn is_covered(&self) -> bool {
        self.tiles.iter().all(Tile::has_claimant)
    }

    /// A placement may hold several stretches of material. Leaves its claimant the one with the most `sampled` tiles.
    fn keep_one_component(&mut self, claimant: usize, sampled: &[usize]) {
        let allows = |tile: usize| self.tiles[tile].allows(claimant);
        let (component_of, count) = self.components(|[first, second]| allows(first) && allows(second));
        let mut votes = vec![0_usize; count];
        for &tile in sampled {
            votes[component_of[tile]] += 1;
        }
        let chosen = (0..count).max_by_key(|&component| votes[component]);
        for (tile, component) in self.tiles.iter_mut().zip(component_of) {
            if Some(component) != chosen {
                tile.allowed.retain(|&other| other != claimant);
            }
        }
    }

    /// Each tile's connected component, where neighbours count only if they `are_joined`, and how many there are.
    pub fn components(&self, are_joined: impl Fn([usize; 2]) -> bool) -> (Vec<usize>, usize) {
        let mut groups = UnionFind::new(self.tiles.len());
        for link in self.links.iter().filter(|link| are_joined(link.tiles)) {
            groups.join(link.tiles[0], link.tiles[1]);
        }
        groups.numbered()
    }

    /// The links between tiles of different `owners`.
    pub fn cuts(&self, owners: &[usize]) -> Vec<Segment> {
        let seams = self.links.iter().filter(|link| owners[link.tiles[0]] != owners[link.tiles[1]]);
        seams.map(|link| link.segment).collect()
    }
}

/// Each face's tile, and how many tiles there are. Faces are one tile where no seam may part them.
fn tiles_of_faces(task: Task, division: &Division) -> (Vec<usize>, usize) {
    let mut groups = UnionFind::new(division.pieces.len());
    for seam in &division.seams {
        if task.problem.zones.iter().any(|zone| zone.is_entered_by(&seam.segment())) {
            groups.join(seam.sides[0], seam.sides[1]);
        }
    }
    groups.numbered()
}

pub fn holds(placement: &StockPlacement, face: &Shape, slack: f64) -> bool {
    let holds_on = |axis: usize| {
        let span = face.span(placement.axes[axis]);
        let limits = placement.span(axis);
        (limits.low - span.low).max(span.high - limits.high) <= OVERHANG_SHARE * slack
    };
    // One vertex rules most faces out, without measuring them.
    placement.excess(face.outer.vertices[0].point) <= slack && holds_on(ACROSS) && holds_on(ALONG)
}

/// Summed from a point that is `near`, which keeps more digits.
fn mean_vertex(face: &Shape, near: Point) -> Point {
    let sum = face.outer.vertices.iter().fold(Point::default(), |sum, vertex| sum + (vertex.point - near));
    near + sum / face.outer.len() as f64
}

fn links(task: Task, division: &Division, tile_of: &[usize]) -> Vec<Link> {
    let objective = Objective::of(task.problem);
    let is_small_hole = task.small_holes();
    let mut links = Vec::new();
    for seam in &division.seams {
        let tiles = seam.sides.map(|face| tile_of[face]);
        if tiles[0] == tiles[1] {
            continue;
        }
        let segment = seam.segment();
        let contours = seam.ends.iter().filter_map(|end| end.contour);
        let on_small_holes = contours.filter(|&contour| is_small_hole[contour]).count();
        // A short link from boundary to boundary is one of the part's own thin places, and breaks no rule.
        let ends_on_a_line = seam.ends.iter().any(|end| end.contour.is_none());
        let is_frail = segment.length() < task.problem.neck && ends_on_a_line;
        let cost = objective.seam(&segment, 0) + SMALL_HOLE_COST * on_small_holes as f64;
        links.push(Link { tiles, segment, is_frail, cost });
    }
    links
}
