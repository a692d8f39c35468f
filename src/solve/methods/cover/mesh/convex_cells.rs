//! A convex decomposition by the Hertel-Mehlhorn algorithm: triangulate, then remove each diagonal that leaves its cell
//! convex (S. Hertel and K. Mehlhorn, "Fast triangulation of simple polygons", 1983).

use super::triangles::{HalfEdge, MeshError, triangle_of, triangulate};
use crate::geometry::{Point, UnionFind};

/// A convex polygon of material.
#[derive(Default)]
pub struct Cell {
    /// Counter-clockwise.
    pub corners: Vec<Point>,
    pub portals: Vec<Portal>,
}

/// A side that a cell shares with another.
pub struct Portal {
    /// The cell beyond.
    pub cell: usize,
    /// The number of the side in its own cell.
    side: usize,
    /// The stretch that is at least a neck from both ends, so that a piece which passes it is thick enough.
    pub ends: [Point; 2],
}

/// At least one cell.
pub struct Mesh {
    pub cells: Vec<Cell>,
}

impl Mesh {
    /// The mesh of the material on the left of `rings`.
    pub fn new(rings: &[Vec<Point>], neck: f64) -> Result<Self, MeshError> {
        let mut faces = Faces::new(triangulate(rings)?);
        // Removing the longest diagonals first leaves few and short portals.
        for diagonal in faces.diagonals_longest_first() {
            faces.remove_if_convex(diagonal);
        }
        Ok(Self { cells: faces.into_cells(neck) })
    }

    /// The cell that holds `point`, or misses it by least.
    pub fn cell_at(&self, point: Point) -> usize {
        let depths = self.cells.iter().map(|cell| cell.depth_of(point)).enumerate();
        depths.max_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(cell, _)| cell)
    }

    /// Goes by `step` from `start`, which lies in `cell`. Gives the last cell, and where the material ends on the way,
    /// if it does.
    pub fn walk(&self, mut cell: usize, start: Point, step: Point) -> (usize, Option<Point>) {
        // A line enters no convex cell twice, unless rounding turns it round at a corner.
        for _ in 0..self.cells.len() {
            let Some((side, share)) = self.cells[cell].exit(start, step) else { break };
            match self.cells[cell].portals.iter().find(|portal| portal.side == side) {
                Some(portal) => cell = portal.cell,
                None => return (cell, Some(start + step * share)),
            }
        }
        (cell, None)
    }
}

impl Cell {
    /// The start and end of each side.
    pub fn sides(&self) -> impl Iterator<Item = [Point; 2]> {
        let ends = self.corners.iter().cycle().skip(1);
        self.corners.iter().zip(ends).map(|(&from, &to)| [from, to])
    }

    /// The side by which a `step` from `start` leaves, and the share of the step up to there.
    fn exit(&self, start: Point, step: Point) -> Option<(usize, f64)> {
        let mut first = None;
        let mut least_share = 1.0;
        for (side, [from, to]) in self.sides().enumerate() {
            let approach = step.cross(to - from);
            let depth = (to - from).cross(start - from);
            if approach > 0.0 && depth < least_share * approach {
                least_share = depth / approach;
                first = Some(side);
            }
        }
        first.map(|side| (side, least_share))
    }

    /// How far `point` lies inside; negative outside.
    fn depth_of(&self, point: Point) -> f64 {
        let depths = self.sides().map(|[from, to]| (to - from).unit().cross(point - from));
        depths.fold(f64::INFINITY, f64::min)
    }
}

/// The mean of a convex polygon's corners, which lies inside it.
pub fn mean(corners: &[Point]) -> Point {
    corners.iter().fold(Point::default(), |sum, corner| sum + *corner) / corners.len() as f64
}

/// The two half-edges of a side between two triangles.
#[derive(Clone, Copy)]
struct Diagonal {
    halves: [usize; 2],
    length: f64,
}

/// Triangles on their way to becoming cells.
struct Faces {
    half_edges: Vec<HalfEdge>,
    is_removed: Vec<bool>,
    /// The triangles of each face.
    groups: UnionFind,
}

impl Faces {
    fn new(half_edges: Vec<HalfEdge>) -> Self {
        let count = half_edges.len();
        Self { half_edges, is_removed: vec![false; count], groups: UnionFind::new(count / 3) }
    }

    fn diagonals_longest_first(&self) -> Vec<Diagonal> {
        let mut diagonals = Vec::new();
        for (number, half_edge) in self.half_edges.iter().enumerate() {
            if let Some(twin) = half_edge.twin.filter(|&twin| twin > number) {
                let [from, to] = ends_of(&self.half_edges, number);
                diagonals.push(Diagonal { halves: [number, twin], length: from.distance(to) });
            }
        }
        diagonals.sort_by(|a, b| b.length.total_cmp(&a.length));
        diagonals
    }

    fn remove_if_convex(&mut self, diagonal: Diagonal) {
        let [first, second] = diagonal.halves.map(|half| self.half_edges[half]);
        // The half-edges that would then follow each other, at each end of the diagonal.
        let corners = [[first.previous, second.next], [second.previous, first.next]];
        if !corners.iter().all(|&[arriving, leaving]| self.is_convex(arriving, leaving)) {
            return;
        }
        let [one, other] = diagonal.halves.map(triangle_of);
        if !self.groups.join(one, other) {
            return;
        }
        for [arriving, leaving] in corners {
            self.half_edges[arriving].next = leaving;
            self.half_edges[leaving].previous = arriving;
        }
        for half in diagonal.halves {
            self.is_removed[half] = true;
        }
    }

    fn is_convex(&self, arriving: usize, leaving: usize) -> bool {
        let [corner, after] = ends_of(&self.half_edges, leaving);
        (corner - self.half_edges[arriving].from).cross(after - corner) >= 0.0
    }

    fn into_cells(self, neck: f64) -> Vec<Cell> {
        let Self { half_edges, is_removed, groups } = self;
        let (cell_of, count) = groups.numbered();
        let mut cells: Vec<Cell> = std::iter::repeat_with(Cell::default).take(count).collect();
        for first in (0..half_edges.len()).filter(|&half| !is_removed[half]) {
            let cell = &mut cells[cell_of[triangle_of(first)]];
            if !cell.corners.is_empty() {
                continue;
            }
            let next = |half: &usize| Some(half_edges[*half].next).filter(|&next| next != first);
            for half in std::iter::successors(Some(first), next) {
                let [from, to] = ends_of(&half_edges, half);
                cell.corners.push(from);
                if let Some(twin) = half_edges[half].twin {
                    // Of a side shorter than two necks, the middle is left.
                    let inset = (neck / from.distance(to)).min(0.5);
                    let ends = [from.lerp(to, inset), to.lerp(from, inset)];
                    cell.portals.push(Portal { cell: cell_of[triangle_of(twin)], side: cell.corners.len() - 1, ends });
                }
            }
        }
        debug_assert!(cells.iter().all(|cell| cell.corners.len() >= 3));
        cells
    }
}

fn ends_of(half_edges: &[HalfEdge], number: usize) -> [Point; 2] {
    let half_edge = &half_edges[number];
    [half_edge.from, half_edges[half_edge.next].from]
}

#[cfg(test)]
impl Mesh {
    /// A square of 30 with a notch of 10 by 20 from the middle of its top, which leaves two arms.
    pub fn u_shape() -> Self {
        let corners = [[0, 0], [30, 0], [30, 30], [20, 30], [20, 10], [10, 10], [10, 30], [0, 30]];
        Self::new(&[corners.map(|corner| Point::from(corner.map(f64::from))).to_vec()], 0.1).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::geometry::{Contour, Shape};

    fn ring(corners: &[[i32; 2]]) -> Vec<Point> {
        corners.iter().map(|corner| Point::from(corner.map(f64::from))).collect()
    }

    #[test]
    fn the_cells_are_convex_and_tile_the_polygon() {
        let mut random = Rng::with_seed(1);
        for _ in 0..20 {
            let corner = |step| Point::at_angle(15.0 * f64::from(step)) * (40.0 + 60.0 * random.f64());
            let star: Vec<Point> = (0..24).map(corner).collect();
            let hole = ring(&[[-10, -10], [-10, 10], [10, 10], [10, -10]]);
            let shape = Shape::new(Contour::polygon(star.clone()), [Contour::polygon(hole.clone())]);
            let mesh = Mesh::new(&[star, hole], 0.1).unwrap();

            let mut area = 0.0;
            for (number, cell) in mesh.cells.iter().enumerate() {
                assert!(cell.corners.iter().all(|&corner| cell.depth_of(corner) > -1e-9), "convex");
                assert!(shape.contains(mean(&cell.corners)));
                assert_eq!(mesh.cell_at(mean(&cell.corners)), number);
                for portal in &cell.portals {
                    assert!(mesh.cells[portal.cell].portals.iter().any(|back| back.cell == number));
                }
                area += Contour::polygon(cell.corners.clone()).signed_area();
            }
            assert!((area - shape.area()).abs() < 1e-6);
        }
    }

    #[test]
    fn only_reflex_corners_keep_a_diagonal() {
        assert_eq!(Mesh::new(&[ring(&[[0, 0], [9, 0], [12, 5], [9, 9], [0, 9]])], 0.1).unwrap().cells.len(), 1);
        assert_eq!(Mesh::u_shape().cells.len(), 3);
    }

    #[test]
    fn each_failure_has_its_reason() {
        let error = |ring: Vec<Point>| Mesh::new(&[ring], 0.1).err();
        assert_eq!(error(ring(&[[0, 0], [9, 9], [9, 0], [0, 9]])), Some(MeshError::RingsCross));
        assert_eq!(error(ring(&[[0, 0], [0, 9], [9, 0]])), Some(MeshError::NoInside));
        assert_eq!(error(vec![Point::new(f64::NAN, 0.0)]), Some(MeshError::BadCoordinate));
    }
}
