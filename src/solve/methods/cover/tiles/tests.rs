//! Covers of a square of 90, cut into tiles of 10.

use fastrand::Rng;

use super::{Claimant, Tiling, assign, tidy};
use crate::geometry::{Contour, Point, Segment, Shape};
use crate::model::{Part, Rules};
use crate::solve::methods::cover::placement::StockPlacement;
use crate::solve::problem::{Problem, Task};

fn grid_lines() -> Vec<Segment> {
    let mut lines = Vec::new();
    for place in (10..90).step_by(10).map(f64::from) {
        lines.push(Segment::line(Point::new(place, 0.0), Point::new(place, 90.0)));
        lines.push(Segment::line(Point::new(0.0, place), Point::new(90.0, place)));
    }
    lines
}

fn claimant([left, bottom]: [i32; 2], [right, top]: [i32; 2]) -> Claimant {
    let [y, x] = [bottom + top, left + right].map(|sum| f64::from(sum) / 2.0);
    let half_size = [top - bottom, right - left].map(|size| f64::from(size) / 2.0);
    let placement = StockPlacement::new(0.0, [y, x], half_size);
    Claimant { placement, stock: placement, samples: vec![Point::new(x + 1.0, y + 1.0)] }
}

fn tiling(claimants: &[Claimant]) -> Option<Tiling> {
    let part = Part::new(Shape::new(Contour::polygon([[0.0, 0.0], [90.0, 0.0], [90.0, 90.0], [0.0, 90.0]]), []));
    let problem = Problem::plain(&part, &Rules::new(60.0));
    let task = Task::new(&part.shape, &problem);
    Some(Tiling::new(task, &task.divide(&task.divider(), &grid_lines()).unwrap(), claimants)).filter(Tiling::is_covered)
}

fn count_pieces(tiling: &Tiling, owners: &[usize]) -> usize {
    assert!(tiling.tiles.iter().zip(owners).all(|(tile, &owner)| tile.allows(owner)));
    let (_, count) = tiling.components(|[a, b]| owners[a] == owners[b]);
    count
}

#[test]
fn a_tile_that_no_placement_holds_whole_leaves_no_tiling() {
    assert!(tiling(&[claimant([0, 0], [45, 90]), claimant([45, 0], [90, 90])]).is_none());
}

#[test]
fn every_owner_keeps_its_tiles_connected() {
    // The first lies across the other two, and would part them if it took all that it may.
    let claimants = [claimant([0, 30], [90, 60]), claimant([0, 0], [40, 90]), claimant([40, 0], [90, 90])];
    let tiling = tiling(&claimants).unwrap();
    for seed in 0..30 {
        let mut owners = assign(&tiling, &claimants, &mut Rng::with_seed(seed)).unwrap();
        let count_owners = |owners: &[usize]| (0..3).filter(|owner| owners.contains(owner)).count();
        assert_eq!(count_pieces(&tiling, &owners), count_owners(&owners));
        tidy(&tiling, &grid_lines(), &mut owners);
        assert_eq!(count_pieces(&tiling, &owners), count_owners(&owners));
    }
}

#[test]
fn two_regions_that_must_cross_have_no_assignment() {
    let mut claimants = vec![claimant([0, 30], [90, 60]), claimant([30, 0], [60, 90])];
    claimants.extend([[0, 0], [60, 0], [0, 60], [60, 60]].map(|[x, y]| claimant([x, y], [x + 30, y + 30])));
    assert!(assign(&tiling(&claimants).unwrap(), &claimants, &mut Rng::with_seed(1)).is_none());
}

#[test]
fn tidying_turns_a_staircase_into_one_straight_seam() {
    let tiling = tiling(&[claimant([0, 0], [60, 90]), claimant([30, 0], [90, 90])]).unwrap();
    let is_right_of_slope = |point: Point| point.x > 30.0 + point.y / 3.0;
    let mut owners: Vec<usize> = tiling.tiles.iter().map(|tile| usize::from(is_right_of_slope(tile.middle))).collect();
    assert_eq!(tiling.cuts(&owners).len(), 12);
    tidy(&tiling, &grid_lines(), &mut owners);
    let cuts = tiling.cuts(&owners);
    assert_eq!(cuts.len(), 9);
    assert!(cuts.iter().all(|cut| (cut.to.x - cuts[0].from.x).abs() < 1e-9));
}
