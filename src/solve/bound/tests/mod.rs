//! Sets the bounds against brute force, against plans that are known, and against the checker.

mod damage;
mod polyomino;
mod shop_rules;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::*;
use crate::geometry::{Contour, Directions, Point, Shape, Transform, Vertex};
use crate::model::{Effort, Part, PartPlan, Proof, Rules, Search, Untidied};
use crate::verify::proof::check;
use polyomino::Polyomino;

fn rules(width: f64, grain: &str) -> Rules {
    Rules::new(width).with_grain(grain.parse().unwrap())
}

fn polygon(points: &[[f64; 2]]) -> Shape {
    Shape::new(Contour::polygon(points.iter().copied()), [])
}

fn rectangle(low: [f64; 2], high: [f64; 2]) -> Contour {
    Contour::polygon([low, [high[0], low[1]], high, [low[0], high[1]]])
}

/// A square frame of side 300 with bars of 20.
fn frame() -> Shape {
    Shape::new(rectangle([0.0, 0.0], [300.0, 300.0]), [rectangle([20.0, 20.0], [280.0, 280.0])])
}

fn claim(shape: &Shape, bound: &Bound) -> PartPlan {
    let (part, proof) = (Part::new(shape.clone()), bound.proof.clone());
    PartPlan {
        part,
        min_neck: 0.0,
        cuts: Vec::new(),
        pieces: Vec::new(),
        lower_bound: bound.count,
        proof,
        grid: None,
        square: None,
        relaxed: None,
        untidied: Untidied::default(),
    }
}

/// The bound when the search claims to have `goal` pieces, which the checker must accept.
fn checked(shape: &Shape, rules: &Rules, goal: usize) -> Bound {
    let bound =
        deep(shape, rules, goal, &goal.into(), quick(shape, rules), &Search::default().with_effort(Effort::Fast)).bound;
    assert_eq!(check(&claim(shape, &bound), rules), Ok(()), "{shape:?} {rules:?}");
    bound
}

/// As [`checked`] where a plan of `known` pieces exists: nothing may prove more, and the checker may accept no more.
fn against(shape: &Shape, rules: &Rules, known: usize) -> usize {
    let bound = checked(shape, rules, known + 1);
    assert!(bound.count <= known, "{bound:?} for {shape:?} {rules:?}");
    assert!(check(&claim(shape, &Bound { count: known + 1, ..bound.clone() }), rules).is_err(), "{shape:?} {rules:?}");
    bound.count
}

fn placed(random: &mut Rng) -> (Transform, f64, f64) {
    let (scale, turn) =
        ([0.25, 100.0, 20_000.0][random.usize(..3)], [0.0, 90.0, 360.0 * random.f64()][random.usize(..3)]);
    let offset = Point::new(if random.bool() && scale > 1.0 { 1e7 } else { 0.0 }, -3.0 * scale);
    (Transform::scale(scale, scale).then(Transform::rotation(turn)).then(Transform::translation(offset)), scale, turn)
}

#[test]
fn bounds_stay_below_brute_force_and_mostly_meet_it() {
    let (mut random, mut met, mut listed) = (Rng::with_seed(1), 0, 0);
    for _ in 0..80 {
        let polyomino = Polyomino::random(random.usize(9..=13), &mut random);
        let (width, length) = (random.i32(1..=2), random.bool().then(|| random.i32(2..=4)));
        let boxes = [(length.unwrap_or(9), width), (width, length.unwrap_or(9))];
        let (grain, boxes) =
            [("0", &boxes[..1]), ("0,90", &boxes), ("-4..9,90", &boxes), ("any", &boxes)][random.usize(..4)];
        let (transform, scale, turn) = placed(&mut random);
        let mut rules =
            Rules::new(f64::from(width) * scale).with_grain(grain.parse::<Directions>().unwrap().turned(turn));
        rules.stock.length = length.map(|length| f64::from(length) * scale);
        let known = polyomino.fewest_sets(boxes);
        let count = against(&polyomino.shape.transformed(&transform), &rules, known);
        if rules.grain.listed().is_some() {
            (met, listed) = (met + usize::from(count == known), listed + 1);
        }
    }
    assert!(met * 10 >= listed * 7, "{met} of {listed}");
}

#[test]
fn the_recount_for_one_grain_equals_brute_force() {
    let mut random = Rng::with_seed(2);
    for _ in 0..600 {
        let polyomino = Polyomino::random(random.usize(8..=18), &mut random);
        let (width, neck) = (random.i32(1..=3), random.i32(1..=2));
        let zone = random.bool().then(|| (random.i32(1..6), random.i32(0..5)));
        let (transform, scale, turn) = placed(&mut random);
        let rules = Rules::new(f64::from(width) * scale).with_grain(Directions::single(90.0 + turn));
        let mut plan = claim(&polyomino.shape.transformed(&transform), &Bound { count: 2, proof: Proof::OneGrain });
        plan.min_neck = f64::from(neck) * scale;
        plan.part.keep_out.extend(zone.map(|(x, y)| {
            let (x, y) = (f64::from(x), f64::from(y));
            rectangle([x - 1.0, y], [x + 1.0, y + 1.0]).transformed(&transform)
        }));
        let Some(fewest) = polyomino.fewest_by_chords(width, neck, zone).filter(|_| polyomino.shape.holes.is_empty())
        else {
            assert!(check(&plan, &rules).is_err());
            continue;
        };
        for (count, holds) in [(fewest, true), (fewest + 1, false)] {
            plan.lower_bound = count;
            let outcome = check(&plan, &rules);
            assert_eq!(outcome.is_ok(), holds, "{count} {outcome:?} {width} {neck} {zone:?} {:?}", polyomino.shape);
        }
    }
}

#[test]
fn slack_along_ten_exact_fits_does_not_make_a_neck() {
    let fork = polygon(&[
        [-50.0, 0.0],
        [1e3, 0.0],
        [1e3, 10.0],
        [0.0, 10.0],
        [0.0, 20.0],
        [1e3, 20.0],
        [1e3, 30.0],
        [-50.0, 30.0],
    ]);
    for (count, holds) in [(21, true), (22, false)] {
        assert_eq!(check(&claim(&fork, &Bound { count, proof: Proof::OneGrain }), &rules(100.0, "90")).is_ok(), holds);
    }
}

/// A band of `count` stretches at random angles, each of which fits 100 mm stock exactly and a length of 600 mm.
fn band(count: usize, random: &mut Rng) -> (Shape, Vec<f64>) {
    let grains: Vec<f64> = (0..count).map(|index| (10.0 + 50.0 * random.f64()) * [1.0, -1.0][index % 2]).collect();
    let (mut at, mut left, mut right) = (Point::default(), Vec::new(), Vec::new());
    for index in 0..=count {
        let [before, after] =
            [index.saturating_sub(1), index.min(count - 1)].map(|index| Point::at_angle(grains[index]));
        let mitre = (before + after).left() * (50.0 / (1.0 + before.dot(after)));
        left.push(at + mitre);
        right.push(at - mitre);
        at = at + after * (300.0 + 120.0 * random.f64());
    }
    (Shape::new(Contour::polygon(right.into_iter().chain(left.into_iter().rev())), []), grains)
}

#[test]
fn a_band_of_exact_fits_at_odd_angles_needs_a_piece_for_each_stretch() {
    let mut random = Rng::with_seed(3);
    for count in [2, 3, 4] {
        let (shape, grains) = band(count, &mut random);
        let listed = grains.iter().map(f64::to_string).collect::<Vec<_>>().join(",");
        for grain in [&listed, "-60..60", "any"] {
            assert_eq!(against(&shape, &rules(100.0, grain), count), count);
            against(&shape, &rules(100.0, grain).with_length(600.0), count);
        }
    }
}

/// Witnesses and fences of such outlines line up exactly, where the solver and the checker must still agree.
#[test]
fn edges_in_one_line_let_no_path_through_a_fence() {
    let mut random = Rng::with_seed(4);
    for _ in 0..40 {
        let shape = Polyomino::random(18, &mut random).shape.transformed(&Transform::scale(64.0, 64.0));
        checked(&shape, &rules(random.f64().mul_add(100.0, 65.0), ["0", "90", "0,90"][random.usize(..3)]), 18);
    }
}

#[test]
fn the_windmill_needs_four() {
    let arm = [[2.0, 0.0], [3.0, -1.0], [5.0, -1.0]].map(|[x, y]| Point::new(x / 3_f64.sqrt(), y - 4.0 / 3.0) * 100.0);
    let arms =
        [0.0, 120.0, 240.0].map(Transform::rotation).into_iter().flat_map(|turn| arm.map(|point| turn.point(point)));
    assert_eq!(against(&Shape::new(Contour::polygon(arms), []), &rules(100.0, "0,60,120"), 4), 4);
}

#[test]
fn a_disc_is_measured_on_its_true_curve() {
    for (diameter, count) in [(600.0, 1), (1200.0, 2), (1200.5, 3), (1800.0, 3)] {
        let disc = Shape::new(Contour::circle(Point::new(7.0, 9.0), diameter / 2.0), []);
        for grain in ["33", "0,90", "any"] {
            assert_eq!(against(&disc, &rules(600.0, grain), count), count, "{diameter} {grain}");
        }
    }
}

#[test]
fn the_checker_tells_a_disc_that_is_over_by_a_hair_from_an_exact_fit() {
    for (radius, holds) in [(600.0, false), (600.000_1, true)] {
        let disc = Shape::new(Contour::circle(Point::new(7.0, 9.0), radius), []);
        for (proof, grain) in [(Proof::Convex, "any"), (Proof::OneGrain, "20")] {
            assert_eq!(check(&claim(&disc, &Bound { count: 3, proof }), &rules(600.0, grain)).is_ok(), holds);
        }
    }
}

#[test]
fn arcs_keep_the_sides_of_a_ring_apart() {
    let ring = Shape::new(Contour::circle(Point::default(), 150.0), [Contour::circle(Point::default(), 140.0)]);
    assert_eq!(against(&ring, &rules(100.0, "0"), 4), 4);
    let corners = [(150.0, 1.0), (-150.0, 0.0), (-140.0, -1.0), (140.0, 0.0)];
    let arch = Shape::new(Contour::new(corners.map(|(x, bulge)| Vertex::new(Point::new(x, 0.0), bulge))), []);
    assert_eq!(against(&arch, &rules(100.0, "0"), 3), 3);
    for (count, holds) in [(3, true), (4, false)] {
        assert_eq!(check(&claim(&arch, &Bound { count, proof: Proof::OneGrain }), &rules(100.0, "0")).is_ok(), holds);
    }
}

#[test]
fn each_quick_bound_has_its_case() {
    let corner = polygon(&[[0.0, 0.0], [150.0, 0.0], [150.0, 10.0], [10.0, 10.0], [10.0, 150.0], [0.0, 150.0]]);
    let slab = Shape::new(rectangle([0.0, 0.0], [400.0, 300.0]), []);
    for (shape, rules, count, proof) in [
        (&corner, rules(100.0, "any"), 2, Proof::Oversize),
        (&corner, rules(114.0, "any"), 1, Proof::Trivial),
        (&corner, rules(114.0, "any").with_length(212.2), 1, Proof::Trivial),
        (&corner, rules(114.0, "any").with_length(200.0), 2, Proof::Oversize),
        (&corner, rules(40.0, "0"), 4, Proof::Extent { direction: 90.0 }),
        (&corner, rules(40.0, "0").with_allowance(2.0), 5, Proof::Run),
        (&frame(), rules(110.0, "0").with_allowance(7.5), 3, Proof::Extent { direction: 90.0 }),
        (&frame(), rules(110.0, "0").with_allowance(7.6), 4, Proof::Run),
        (&slab, rules(100.0, "any"), 3, Proof::Convex),
        (&slab, rules(100.0, "any").with_kerf(0.2), 4, Proof::Convex),
        (&slab, rules(100.0, "0,90").with_length(200.0), 6, Proof::Area),
    ] {
        let bound = quick(shape, &rules);
        assert_eq!(bound, Bound { count, proof }, "{rules:?}");
        assert_eq!(check(&claim(shape, &bound), &rules), Ok(()));
        assert!(check(&claim(shape, &Bound { count: count + 1, ..bound }), &rules).is_err());
    }
}

#[test]
fn the_same_job_gives_the_same_proof() {
    let rules = rules(100.0, "0,90").with_length(150.0);
    assert_eq!(checked(&frame(), &rules, 9), checked(&frame(), &rules, 9));
}

#[test]
fn a_stopped_search_keeps_what_was_known() {
    let stopped = Search::default().with_stop(Arc::new(AtomicBool::new(true)));
    assert_eq!(deep(&frame(), &rules(100.0, "0"), 4, &4.into(), Bound::TRIVIAL, &stopped).bound, Bound::TRIVIAL);
}
