//! The exact method against brute force, on polyominoes, where equal coordinates are the rule.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::*;

type Cells = BTreeSet<(i32, i32)>;

const CELL: f64 = 100.0;

/// A random polyomino and its outline, with no hole and no corner where it touches itself.
fn polyomino(random: &mut Rng, size: usize) -> (Cells, Vec<Point>) {
    let mut cells = Cells::from([(0, 0)]);
    while cells.len() < size {
        let (x, y) = *random.choice(&cells).unwrap();
        let (right, up) = random.choice([(1, 0), (-1, 0), (1, 0), (-1, 0), (0, 1), (0, -1)]).unwrap();
        let cell = (x + right, y + up);
        let neighbours = [(1, 0), (-1, 0), (0, 1), (0, -1)]
            .iter()
            .filter(|(x, y)| cells.contains(&(cell.0 + x, cell.1 + y)))
            .count();
        if (neighbours == 1 || random.u8(..8) == 0) && cells.insert(cell) && outline(&cells).is_none() {
            cells.remove(&cell);
        }
    }
    let ring = outline(&cells).unwrap();
    (cells, ring)
}

fn outline(cells: &Cells) -> Option<Vec<Point>> {
    let mut next = BTreeMap::new();
    for &(x, y) in cells {
        let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
        for (side, beyond) in [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)].iter().enumerate() {
            if !cells.contains(beyond) && next.insert(corners[side], corners[(side + 1) % 4]).is_some() {
                return None;
            }
        }
    }
    let start = *next.keys().next()?;
    let ring: Vec<_> =
        std::iter::successors(Some(start), |corner| Some(next[corner]).filter(|corner| *corner != start)).collect();
    (ring.len() == next.len())
        .then(|| ring.iter().map(|&(x, y)| Point::new(f64::from(x) * CELL, f64::from(y) * CELL)).collect())
}

/// Tries every set of upright chords on lines `1 / steps` of a cell apart, the smallest sets first.
fn brute_force(cells: &Cells, steps: i32, width: i32) -> usize {
    // A column is an upright run of thin slices; two that overlap in neighbouring lines share a chord.
    let mut columns = Vec::new();
    for &(x, y) in cells.iter().filter(|(x, y)| !cells.contains(&(*x, y - 1))) {
        let top = (y..).find(|top| !cells.contains(&(x, *top))).unwrap();
        columns.extend((0..steps).map(|step| (x * steps + step, y, top)));
    }
    let pairs = (0..columns.len()).flat_map(|a| (0..columns.len()).map(move |b| (a, b)));
    let chords: Vec<_> = pairs
        .filter(|&(a, b)| {
            columns[a].0 + 1 == columns[b].0 && columns[a].1.max(columns[b].1) < columns[a].2.min(columns[b].2)
        })
        .collect();
    let spans: Vec<_> = columns.iter().map(|column| (column.0, column.0 + 1)).collect();
    (0..).find(|&cuts| fits(&chords, &(0..columns.len()).collect::<Vec<_>>(), &spans, cuts, width)).unwrap() + 1
}

/// Whether cutting at most `cuts` of `chords`, and joining across the rest, leaves every piece narrow enough.
fn fits(chords: &[(usize, usize)], piece_of: &[usize], spans: &[(i32, i32)], cuts: usize, width: i32) -> bool {
    let Some((&(a, b), rest)) = chords.split_first() else { return true };
    let (a, b) = (piece_of[a], piece_of[b]);
    let both = (spans[a].0.min(spans[b].0), spans[a].1.max(spans[b].1));
    let joined = || {
        let mut spans = spans.to_vec();
        spans[a] = both;
        fits(
            rest,
            &piece_of.iter().map(|&piece| if piece == b { a } else { piece }).collect::<Vec<_>>(),
            &spans,
            cuts,
            width,
        )
    };
    both.1 - both.0 <= width && joined() || cuts > 0 && fits(rest, piece_of, spans, cuts - 1, width)
}

fn count(ring: impl IntoIterator<Item = Point>, width: f64, grain: f64, neck: f64) -> usize {
    optimum(&Part::new(Shape::new(Contour::polygon(ring), [])), &roll(width, &grain.to_string()).with_min_neck(neck))
}

#[test]
fn the_count_is_that_of_brute_force() {
    let mut random = Rng::with_seed(2);
    for _ in 0..150 {
        let size = random.usize(5..15);
        let (cells, ring) = polyomino(&mut random, size);
        // With a neck of half a cell, every cut that matters lies on a half cell.
        let halves = random.i32(3..8);
        let counted = count(ring, f64::from(halves) * CELL / 2.0, 90.0, CELL / 2.0);
        assert_eq!(counted, brute_force(&cells, 2, halves), "{cells:?} on {halves} halves");
    }
    for _ in 0..150 {
        let size = random.usize(8..24);
        let (cells, ring) = polyomino(&mut random, size);
        let width = random.i32(2..5);
        assert_eq!(
            count(ring, f64::from(width) * CELL, 90.0, CELL),
            brute_force(&cells, 1, width),
            "{cells:?} on {width}"
        );
    }
}

#[test]
fn the_count_does_not_depend_on_how_the_part_is_drawn() {
    let mut random = Rng::with_seed(3);
    for _ in 0..60 {
        let size = random.usize(10..60);
        let (_, mut ring) = polyomino(&mut random, size);
        let (width, neck) = (random.choice([100.0, 150.0, 200.0, 273.0]).unwrap(), random.choice([0.0, 2.0]).unwrap());
        let expected = count(ring.clone(), width, 90.0, neck);
        assert_eq!(count(ring.iter().rev().copied(), width, 90.0, neck), expected);
        let start = random.usize(..ring.len());
        ring.rotate_left(start);
        assert_eq!(count(ring.clone(), width, 90.0, neck), expected);
        for shift in [Point::new(-1234.567, 89.1), Point::new(1e7, -1e7)] {
            assert_eq!(count(ring.iter().map(|point| *point + shift), width, 90.0, neck), expected);
        }
        for turn in [90.0, 180.0, 360.0 * random.f64()] {
            assert_eq!(
                count(ring.iter().map(|point| turned(*point, turn)), width, 90.0 + turn, neck),
                expected,
                "{turn} {ring:?}"
            );
        }
        for scale in [1e-3, 100.0] {
            assert_eq!(count(ring.iter().map(|point| *point * scale), width * scale, 90.0, neck * scale), expected);
        }
    }
}

/// A spine 30 wide with three teeth 170 long.
fn comb() -> Part {
    let teeth =
        [0.0, 60.0, 120.0].into_iter().flat_map(|y| [[30.0, y], [200.0, y], [200.0, y + 25.0], [30.0, y + 25.0]]);
    solid(&[[0.0, 145.0], [0.0, 0.0]].into_iter().chain(teeth).collect::<Vec<_>>())
}

#[test]
fn arms_stay_together_only_with_material_behind_them() {
    for (width, neck, pieces) in [(170.0, 0.0, 4), (170.5, 0.0, 2), (175.0, 5.0, 2), (175.0, 5.1, 4)] {
        assert_eq!(optimum(&comb(), &roll(width, "90").with_min_neck(neck)), pieces, "{width} {neck}");
    }
    assert_eq!(optimum(&comb(), &roll(171.0, "90")), 4, "the default neck is 1.71");
}

#[test]
fn slack_is_spread() {
    assert_eq!(cut_places(&plan(&plate(1203.0, 2000.0), &roll(600.0, "90"))), [401.0, 802.0]);
    let notched = solid(&[[0.0, 0.0], [1203.0, 0.0], [1203.0, 800.0], [60.0, 800.0], [50.0, 790.0], [0.0, 800.0]]);
    let places = cut_places(&plan(&notched, &roll(600.0, "90")));
    assert!((places[0] - 401.0).abs() < 1e-3 && (places[1] - 802.0).abs() < 1e-3, "{places:?}");
}

/// A band 0.04 wide that winds round a square of 100 or more.
fn square_spiral(turns: usize) -> Part {
    let side = |start: f64| {
        (0..4 * turns).map(move |corner| {
            let reach = start + 0.08 * (corner / 4) as f64;
            [[reach, -reach], [reach, reach], [-reach, reach], [-reach, -reach - 0.08]][corner % 4]
        })
    };
    solid(&side(50.04).chain(side(50.0).rev()).collect::<Vec<_>>())
}

#[test]
fn a_long_thin_part_is_judged_by_its_length_and_not_its_size() {
    // The 750 turns that are wider than the stock are each cut twice. An even share of the size would be a hair.
    assert_eq!(optimum(&square_spiral(2000), &roll(300.0, "0")), 1501);
    let error = attempt(&square_spiral(2000), &roll(0.5, "0"), Effort::Fast).unwrap_err();
    assert_eq!(error.code(), "too-many-pieces");
}

#[test]
fn each_of_very_many_teeth_is_cut_off_whichever_way_they_point() {
    let (mut random, teeth) = (Rng::with_seed(4), 12_000);
    let mut ring = vec![[0.0, 0.0]];
    for left in (0..teeth).map(|tooth| 4.0 * tooth as f64) {
        let (root, tip) = (ring[ring.len() - 1][1], 1000.0 + 100.0 * random.f64());
        ring.extend([[left, root], [left, tip], [left + 2.0, tip], [left + 2.0, 100.0 + 300.0 * random.f64()]]);
    }
    ring[0] = [ring[ring.len() - 1][0], 0.0];
    for sign in [1.0, -1.0] {
        let part = solid(&ring.iter().map(|[x, y]| [*x, sign * y]).collect::<Vec<_>>());
        assert_eq!(optimum(&part, &roll(600.0, "0")), teeth + 1);
    }
}
