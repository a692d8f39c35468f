//! A share of an item's outline, and the straight cut that best parts it into two more convex ones.

use crate::geometry::{Point, Segment, hull};
use crate::layout::nest::collision::cell::CORNERS;
use crate::layout::polygon::{Edge, area, circumscribed, perimeter, sides};

/// Cuts are tried through this many of a region's deepest notches. More find better cuts, in more time.
const NOTCHES: usize = 3;
/// What the square of two cells' summed perimeters counts as waste. Of cuts that gain alike, the plumpest cells win.
const PERIMETER_COST: f64 = 2e-4;

/// A convex polygon around the points, with no more corners than a cell may have.
pub fn cell_around(points: impl Iterator<Item = Point>) -> Vec<Point> {
    circumscribed(hull(points), CORNERS)
}

/// Some material, which need not be connected.
pub struct Region {
    /// In no order, each with the material on its left.
    edges: Vec<Edge>,
    /// The convex polygon around it.
    pub cell: Vec<Point>,
    /// The cell's area that is not material.
    pub waste: f64,
}

/// An endless line.
#[derive(Clone, Copy)]
struct Line {
    through: Point,
    along: Point,
}

/// A corner of a region, and how it lies in the region's cell.
struct Notch {
    corner: Point,
    /// The other end of the edge that leaves the corner.
    next: Point,
    /// The distance from the nearest side of the cell.
    depth: f64,
    /// The inward normal of that side.
    inward: Point,
}

impl Region {
    pub fn new(edges: Vec<Edge>) -> Self {
        let cell = cell_around(edges.iter().map(|&[from, _]| from));
        let waste = area(sides(&cell)) - area(edges.iter().copied());
        Self { edges, cell, waste }
    }

    /// The two sides of the best cut; `None` if every cut leaves one side empty.
    pub fn best_halves(&self, cut_width: f64) -> Option<[Self; 2]> {
        let mut cuts = self.cuts_through_notches();
        cuts.extend(self.cuts_across_middle().into_iter().flatten());
        let all_halves = cuts.into_iter().filter_map(|cut| self.halves(cut, cut_width));
        let priced = all_halves.map(|halves| (cost(&halves), halves));
        let (_, best) = priced.min_by(|(first, _), (second, _)| first.total_cmp(second))?;
        Some(best)
    }

    /// From each deep notch: straight inwards, along both of its edges, and to each deeper notch.
    fn cuts_through_notches(&self) -> Vec<Line> {
        let notches = self.deepest_notches();
        let mut cuts = Vec::new();
        for (rank, notch) in notches.iter().enumerate() {
            let through = notch.corner;
            cuts.push(Line { through, along: notch.inward });
            cuts.push(Line { through, along: notch.next - through });
            if let Some(&[previous, _]) = self.edges.iter().find(|&&[_, to]| to == through) {
                cuts.push(Line { through, along: through - previous });
            }
            for deeper in &notches[..rank] {
                cuts.push(Line { through, along: deeper.corner - through });
            }
        }
        cuts
    }

    /// Across and along the cell's longest side. These serve round regions, and those that have fallen apart.
    fn cuts_across_middle(&self) -> Option<[Line; 2]> {
        let cell_sides = sides(&self.cell).map(|[from, to]| Segment::line(from, to));
        let longest = cell_sides.max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let corner_sum = self.cell.iter().fold(Point::default(), |sum, &corner| sum + corner);
        let across = Line { through: longest.point_at(0.5), along: longest.chord().left() };
        let along = Line { through: corner_sum / self.cell.len() as f64, along: longest.chord() };
        Some([across, along])
    }

    /// The corners that lie furthest inside the cell, the deepest first.
    fn deepest_notches(&self) -> Vec<Notch> {
        let walls: Vec<Line> =
            sides(&self.cell).map(|[from, to]| Line { through: from, along: (to - from).unit() }).collect();
        let notch_at = |&[corner, next]: &Edge| {
            let from_each_wall = walls.iter().map(|wall| {
                let inward = wall.along.left();
                Notch { corner, next, depth: inward.dot(corner - wall.through), inward }
            });
            from_each_wall.min_by(|a, b| a.depth.total_cmp(&b.depth))
        };
        let mut notches: Vec<Notch> = self.edges.iter().filter_map(notch_at).collect();
        notches.sort_by(|a, b| b.depth.total_cmp(&a.depth));
        notches.truncate(NOTCHES);
        notches
    }

    /// What lies to the left and to the right of `cut`, if both are something.
    fn halves(&self, cut: Line, cut_width: f64) -> Option<[Self; 2]> {
        let side = |normal: Point| self.clipped(cut.through + normal * (cut_width / 2.0), normal);
        let normal = cut.along.unit().left();
        let left = side(normal);
        let right = side(-normal);
        if left.is_empty() || right.is_empty() {
            return None;
        }
        Some([Self::new(left), Self::new(right)])
    }

    /// The edges of what lies strictly beyond the line through `origin`, seen along `normal`, closed along that line.
    fn clipped(&self, origin: Point, normal: Point) -> Vec<Edge> {
        let mut kept = Vec::with_capacity(self.edges.len() + 2);
        let mut exits = Vec::new();
        let mut entries = Vec::new();
        for &[from, to] in &self.edges {
            let from_height = normal.dot(from - origin);
            let to_height = normal.dot(to - origin);
            let crossing = || from.lerp(to, from_height / (from_height - to_height));
            if from_height > 0.0 && to_height > 0.0 {
                kept.push([from, to]);
            } else if from_height > 0.0 {
                let exit = crossing();
                kept.push([from, exit]);
                exits.push(exit);
            } else if to_height > 0.0 {
                let entry = crossing();
                kept.push([entry, to]);
                entries.push(entry);
            }
        }
        // Pairing the nth exit along the line with the nth entry closes every ring, even where simplified edges cross.
        let along_line = |a: &Point, b: &Point| a.cross(normal).total_cmp(&b.cross(normal));
        exits.sort_by(along_line);
        entries.sort_by(along_line);
        debug_assert_eq!(exits.len(), entries.len(), "the edges form closed rings");
        kept.extend(exits.into_iter().zip(entries).map(Edge::from));
        kept
    }
}

fn cost([left, right]: &[Region; 2]) -> f64 {
    let perimeters = perimeter(sides(&left.cell).chain(sides(&right.cell)));
    left.waste + right.waste + PERIMETER_COST * perimeters * perimeters
}
