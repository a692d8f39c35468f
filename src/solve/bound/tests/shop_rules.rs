//! The bounds that know an allowance, tongues or a saw, and those for many sheets: brute force, and damaged proofs.

use super::damage::refusal;
use super::*;
use crate::model::{Joint, JointKind, LatticeWeights, Step, Whiskers, Witnesses};

/// A square is 100 wide, so that the sizes of joints are usual ones.
fn enlarged(polyomino: &Polyomino) -> Shape {
    polyomino.shape.transformed(&Transform::scale(100.0, 100.0))
}

fn sheets([length, width]: [f64; 2]) -> Rules {
    rules(100.0 * width, "0,90").with_length(100.0 * length)
}

fn witnesses(bound: &Bound) -> Option<&Witnesses> {
    if let Proof::Witnesses(witnesses) = &bound.proof { Some(witnesses) } else { None }
}

fn saws(bound: &Bound) -> bool {
    witnesses(bound).is_some_and(|proof| proof.steps.iter().any(|step| matches!(step, Step::Saw(_))))
}

/// How often the bound under `rule` passes the best plan without it. `rooms` are the ways to meet the rule.
fn gains(seed: u64, rule: impl Fn(Rules) -> Rules, rooms: &[[f64; 4]]) -> usize {
    let mut random = Rng::with_seed(seed);
    let mut gains = 0;
    for _ in 0..120 {
        let polyomino = Polyomino::random(random.usize(8..=11), &mut random);
        // Some sizes leave room for a seam on one side, some on both, and some on none.
        let size = [random.i32(2..=3), 2].map(|squares| f64::from(squares) + [0.0, 0.125, 0.25][random.usize(..3)]);
        let boxes = [size, [size[1], size[0]]];
        let known = rooms.iter().map(|&room| polyomino.fewest_with_room(&boxes, room)).min().unwrap();
        let (transform, turn) =
            if random.bool() { (Transform::rotation(0.0), 0.0) } else { (Transform::rotation(37.0), 37.0) };
        let rules = rule(sheets(size));
        let rules = rules.clone().with_grain(rules.grain.turned(turn));
        let count = against(&enlarged(&polyomino).transformed(&transform), &rules, known);
        gains += usize::from(count > polyomino.fewest_with_room(&boxes, [0.0; 4]));
    }
    gains
}

fn with_tongues(rules: Rules) -> Rules {
    rules.with_joint(Joint::new(JointKind::Dovetail, 12.5))
}

#[test]
fn under_an_allowance_bounds_stay_below_brute_force_and_pass_the_plain_count() {
    let gains = gains(5, |rules| rules.with_allowance(12.5), &[[0.125; 4]]);
    assert!(gains >= 3, "{gains}");
}

#[test]
fn with_tongues_bounds_stay_below_brute_force_and_pass_the_plain_count() {
    let rooms = [[1.0, 1.0, 0.0, 0.0], [0.0, 1.0, 1.0, 0.0], [0.0, 0.0, 1.0, 1.0], [1.0, 0.0, 0.0, 1.0]];
    let gains = gains(6, with_tongues, &rooms.map(|room| room.map(|side| side * 0.125)));
    assert!(gains >= 2, "{gains}");
}

#[test]
fn damaged_whiskers_are_refused() {
    let bar = Shape::new(rectangle([0.0, 0.0], [395.0, 100.0]), []);
    let plain = sheets([2.0, 1.5]);
    for rules in [plain.clone().with_allowance(12.5), with_tongues(plain.clone())] {
        let bound = checked(&bar, &rules, 3);
        assert_eq!(bound.count, 3);
        let sound = witnesses(&bound).unwrap();
        type Damage = fn(&mut Whiskers);
        let damages: [(Damage, &str); 7] = [
            (|whiskers| whiskers.lengths.truncate(1), "but whiskers for 1"),
            (|whiskers| whiskers.lengths[0][0] = 12.6, "longer than the room"),
            (|whiskers| whiskers.lengths[0][1] = -1.0, "longer than the room"),
            (|whiskers| whiskers.lengths[0][2] = f64::NAN, "longer than the room"),
            (|whiskers| whiskers.direction += 10.0, "along or across"),
            (|whiskers| whiskers.direction = f64::NAN, "along or across"),
            (|whiskers| whiskers.lengths.fill([0.0; 4]), "do not rule out"),
        ];
        for (damage, words) in damages {
            let mut proof = sound.clone();
            damage(proof.whiskers.as_mut().unwrap());
            let sentence = refusal(&bar, &rules, 3, Proof::Witnesses(proof));
            assert!(sentence.contains(words), "{sentence}");
        }
        let mut outside = sound.clone();
        outside.points[0] = Point::new(1.0, 50.0);
        outside.whiskers.as_mut().unwrap().lengths[0] = [0.0, 0.0, 6.0, 0.0];
        assert!(refusal(&bar, &rules, 3, Proof::Witnesses(outside)).contains("leaves the material"));
        assert!(refusal(&bar, &plain, 3, bound.proof.clone()).contains("longer than the room"));
        assert!(refusal(&bar, &rules.with_cuts(Directions::any()), 3, bound.proof).contains("along or across"));
    }
}

#[test]
fn under_the_guillotine_rule_bounds_stay_below_brute_force_and_the_saw_needs_that_rule() {
    let mut random = Rng::with_seed(7);
    let (mut sawn, mut met, mut tried) = (0, 0, 0);
    while tried < 60 {
        let polyomino = Polyomino::random(random.usize(14..=22), &mut random);
        if !polyomino.shape.holes.is_empty() {
            continue;
        }
        let (length, width) = (random.i32(3..=4), random.i32(2..=3));
        let known = polyomino.fewest_sawn(&[(length, width), (width, length)]);
        let shape = enlarged(&polyomino);
        let free = sheets([length, width].map(f64::from));
        let rules = free.clone().with_guillotine(true);
        met += usize::from(against(&shape, &rules, known) == known);
        tried += 1;

        let bound = checked(&shape, &rules, known);
        if saws(&bound) {
            sawn += 1;
            assert!(refusal(&shape, &free, bound.count, bound.proof.clone()).contains("guillotine"));
            let any_cuts = rules.clone().with_cuts(Directions::any());
            assert!(refusal(&shape, &any_cuts, bound.count, bound.proof.clone()).contains("guillotine"));
            let mut fewer_points = witnesses(&bound).unwrap().clone();
            let first = fewer_points.points[0];
            fewer_points.points.fill(first);
            assert!(refusal(&shape, &rules, bound.count, Proof::Witnesses(fewer_points)).contains("do not rule out"));
        }
    }
    assert!(sawn >= 1 && met >= 50, "{sawn} sawn, {met} met");
}

#[test]
fn lattices_stay_below_brute_force() {
    let mut random = Rng::with_seed(8);
    let mut lattices = 0;
    for _ in 0..24 {
        let polyomino = Polyomino::random(random.usize(10..=13), &mut random);
        let (length, width) = (random.i32(2..=3), random.i32(1..=2));
        let known = polyomino.fewest_sets(&[(length, width), (width, length)]);
        let (transform, scale, turn) = placed(&mut random);
        let grain = "0,90".parse::<Directions>().unwrap().turned(turn);
        let rules = Rules::new(f64::from(width) * scale).with_length(f64::from(length) * scale).with_grain(grain);
        let shape = polyomino.shape.transformed(&transform);
        // Only for a plan of many pieces is a lattice tried.
        let bound = checked(&shape, &rules, 20);
        assert!(bound.count <= known, "{bound:?}");
        assert!(check(&claim(&shape, &Bound { count: known + 1, ..bound.clone() }), &rules).is_err());
        lattices += usize::from(matches!(bound.proof, Proof::Lattice(_)));
    }
    assert!(lattices >= 8, "{lattices}");
}

#[test]
fn a_lattice_counts_the_waste_along_the_boundary_and_is_refused_when_damaged() {
    // Five rows of five sheets, where the area would take 17.
    let slab = Shape::new(rectangle([0.0, 0.0], [810.0, 410.0]), []);
    let rules = rules(100.0, "0").with_length(200.0);
    let Bound { count, proof: Proof::Lattice(sound) } = checked(&slab, &rules, 25) else { panic!("no lattice") };
    assert!((23..=25).contains(&count), "{count}");
    type Damage = fn(&mut LatticeWeights);
    let damages: [(Damage, &str); 8] = [
        (|lattice| lattice.rows.clear(), "can hold"),
        (|lattice| lattice.rows[0][0] = u32::MAX, "can hold"),
        (|lattice| lattice.pitch[0] /= 2.0, "can hold"),
        (|lattice| lattice.pitch[1] *= 2.0, "not strictly inside"),
        (|lattice| lattice.pitch[1] = 0.0, "no pitch"),
        (|lattice| lattice.origin.x = f64::NAN, "does not start near"),
        (|lattice| lattice.direction = 1e9, "no direction"),
        (|lattice| lattice.rows = vec![vec![0; 600]; 600], "has more"),
    ];
    for (damage, words) in damages {
        let mut lattice = sound.clone();
        damage(&mut lattice);
        let sentence = refusal(&slab, &rules, count, Proof::Lattice(lattice));
        assert!(sentence.contains(words), "{sentence}");
    }
    for (other, words) in [
        (rules.clone().with_length(210.0), "can hold"),
        (super::rules(100.0, "0"), "is for sheets"),
        (super::rules(100.0, "0,45").with_length(200.0), "is for sheets"),
    ] {
        let sentence = refusal(&slab, &other, count, Proof::Lattice(sound.clone()));
        assert!(sentence.contains(words), "{sentence}");
    }
}
