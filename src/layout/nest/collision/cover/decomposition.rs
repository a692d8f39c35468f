//! An approximate convex decomposition: a few convex cells that together cover an item.
//!
//! The outline is cut by straight lines, always in the region whose cell wastes the most, and each region is wrapped in
//! a convex cell. A poor cut only makes the cells looser, never too small.

use super::outline::Outline;
use super::region::{Region, cell_around};
use crate::geometry::{Point, Shape};
use crate::layout::polygon::{area, sides};

/// A cell that wastes less than this share of the item's hull is not cut. Less follows curves better, with more cells.
const LEAST_WASTE: f64 = 0.0015;
/// The width of a cut, over the item's diagonal. It keeps an edge that lies along the cut from leaving a spike.
const CUT_WIDTH: f64 = 1e-9;

/// Every point of the item is within `deviation` of a cell.
pub struct Decomposition {
    /// Convex, counter-clockwise and measured from `origin`. They may overlap.
    pub cells: Vec<Vec<Point>>,
    pub origin: Point,
    pub deviation: f64,
}

impl Decomposition {
    /// Holes of up to `least_hole_area` are covered too.
    pub fn new(shape: &Shape, least_hole_area: f64, most_cells: usize) -> Self {
        let outline = Outline::new(shape, least_hole_area);
        let cut_width = CUT_WIDTH * shape.bounds().size().length();
        let whole = Region::new(outline.rings.iter().flat_map(|ring| sides(ring)).collect());
        let least_waste = LEAST_WASTE * area(sides(&whole.cell));

        let mut regions = vec![whole];
        while regions.len() < most_cells {
            let Some(worst) = most_wasteful(&regions, least_waste) else { break };
            if let Some([left, right]) = regions[worst].best_halves(cut_width) {
                regions[worst] = left;
                regions.push(right);
            } else {
                // No line parts it, so it must not be chosen again.
                regions[worst].waste = 0.0;
            }
        }
        let mut cells = regions.into_iter().map(|region| region.cell).collect();
        merge(&mut cells, least_waste / 2.0);
        Self { cells, origin: outline.origin, deviation: outline.deviation + cut_width }
    }

    /// The sum of the cells' areas.
    pub fn area(&self) -> f64 {
        self.cells.iter().map(|cell| area(sides(cell))).sum()
    }
}

/// The index of the region that wastes the most, if that is above `least_waste`.
fn most_wasteful(regions: &[Region], least_waste: f64) -> Option<usize> {
    let worst = (0..regions.len()).max_by(|&a, &b| regions[a].waste.total_cmp(&regions[b].waste))?;
    (regions[worst].waste > least_waste).then_some(worst)
}

/// Joins cells that a cut parted to no gain: those for which one cell has at most `most_added` more area.
fn merge(cells: &mut Vec<Vec<Point>>, most_added: f64) {
    for later in (1..cells.len()).rev() {
        for earlier in 0..later {
            let joined = cell_around(cells[earlier].iter().chain(&cells[later]).copied());
            let area_apart = area(sides(&cells[earlier])) + area(sides(&cells[later]));
            if area(sides(&joined)) <= area_apart + most_added {
                cells[earlier] = joined;
                cells.remove(later);
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Segment};
    use crate::layout::nest::collision::cell::CORNERS;
    use crate::layout::tests::{polygon, random_shape};

    fn distance(decomposition: &Decomposition, point: Point) -> f64 {
        let point = point - decomposition.origin;
        let to_cell = |cell: &Vec<Point>| {
            let is_inside = sides(cell).all(|[from, to]| (to - from).cross(point - from) > 0.0);
            let to_sides = sides(cell).map(|[from, to]| Segment::line(from, to).distance(point));
            if is_inside { 0.0 } else { to_sides.fold(f64::INFINITY, f64::min) }
        };
        decomposition.cells.iter().map(to_cell).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn the_cells_hold_the_true_curve_and_its_inside() {
        let mut random = fastrand::Rng::with_seed(1);
        let ragged = |count: usize, teeth: f64| {
            let corner = |index: usize| {
                let angle = index as f64 / count as f64 * 360.0;
                Point::at_angle(angle) * (100.0 + 20.0 * Point::at_angle(angle * teeth).y)
            };
            Shape::new(Contour::polygon((0..count).map(corner)), [])
        };
        let mut shapes = vec![ragged(3000, 7.0), ragged(3000, 500.0), ragged(20_000, 5000.0)];
        shapes.extend((0..40).map(|_| random_shape(&mut random, 100.0)));
        for shape in shapes {
            let decomposition = Decomposition::new(&shape, 0.0, random.usize(1..24));
            assert!(decomposition.deviation < 0.5 && decomposition.cells.iter().all(|cell| cell.len() <= CORNERS));
            let Point { x, y } = shape.bounds().size();
            let scattered = (0..200).map(|_| shape.bounds().min + Point::new(x * random.f64(), y * random.f64()));
            let rim = shape.contours().flat_map(|contour| contour.flattened(0.002));
            for point in scattered.filter(|point| shape.contains(*point)).chain(rim) {
                assert!(distance(&decomposition, point) <= decomposition.deviation + 1e-9, "{point} is uncovered");
            }
        }
    }

    #[test]
    fn a_polygon_is_covered_exactly_and_a_ring_closely() {
        let channel = polygon(&[[0, 0], [90, 0], [90, 50], [70, 50], [70, 20], [20, 20], [20, 50], [0, 50]]);
        let decomposition = Decomposition::new(&channel, 0.0, 16);
        assert_eq!(decomposition.cells.len(), 3);
        assert!((decomposition.area() - channel.area()).abs() < 1e-3 && decomposition.deviation < 1e-6);

        let ring = Shape::new(Contour::circle(Point::default(), 100.0), [Contour::circle(Point::default(), 70.0)]);
        assert!(Decomposition::new(&ring, 0.0, 16).area() < 1.06 * ring.area());
    }
}
