//! The checker refuses each kind of damaged proof, and says why.

use super::*;
use crate::model::{Step, Witnesses};

pub fn refusal(shape: &Shape, rules: &Rules, count: usize, proof: Proof) -> String {
    check(&claim(shape, &Bound { count, proof }), rules).unwrap_err()
}

#[test]
fn damaged_witnesses_are_refused() {
    let (shape, rules) = (frame(), rules(100.0, "0"));
    let Bound { count: 4, proof: Proof::Witnesses(sound) } = checked(&shape, &rules, 4) else { panic!("no witnesses") };
    type Damage = fn(&mut Witnesses);
    let damages: [(Damage, &str); 13] = [
        (|proof| proof.points[0] = Point::new(150.0, 150.0), "not strictly inside"),
        (|proof| proof.points[0] = Point::new(0.0, 150.0), "not strictly inside"),
        (|proof| proof.points[0].x = f64::NAN, "not strictly inside"),
        (|proof| proof.points.resize(300, Point::new(5.0, 5.0)), "has more"),
        (|proof| proof.fences.clear(), "do not rule out"),
        (|proof| proof.fences.push(vec![Point::new(-5.0, 150.0), Point::new(25.0, 150.0)]), "meets the material"),
        (|proof| proof.fences.push(vec![Point::new(5.0, 150.0), Point::new(15.0, 150.0)]), "meets the material"),
        (|proof| proof.fences.push(Vec::new()), "no line"),
        (|proof| proof.fences[0][1].y = f64::INFINITY, "no line"),
        (|proof| proof.angle_step = Some(0.0), "not more than 0"),
        (|proof| proof.steps.clear(), "do not rule out"),
        (|proof| proof.steps.insert(0, Step::Take(vec![999])), "does not exist"),
        (|proof| proof.steps = vec![Step::Take(Vec::new()); 9], "none is left"),
    ];
    for (damage, words) in damages {
        let mut proof = sound.clone();
        damage(&mut proof);
        let sentence = refusal(&shape, &rules, 4, Proof::Witnesses(proof));
        assert!(sentence.contains(words), "{sentence}");
    }
    assert!(refusal(&shape, &super::rules(150.0, "0"), 4, Proof::Witnesses(sound)).contains("do not rule out"));
}

/// Five points of which a piece holds only two neighbours: weights alone prove 3, and so does branching.
#[test]
fn each_branch_must_be_closed() {
    let shape = Shape::new(Contour::circle(Point::default(), 101.0), []);
    let points = (0..5).map(|index| Point::at_angle(72.0 * f64::from(index)) * 100.0).collect();
    let proof = Witnesses { points, whiskers: None, fences: Vec::new(), angle_step: Some(1.0), steps: Vec::new() };
    let rules = rules(10.0, "any").with_length(125.0);
    let holds = |steps: &[Step]| {
        let proof = Proof::Witnesses(Witnesses { steps: steps.to_vec(), ..proof.clone() });
        check(&claim(&shape, &Bound { count: 3, proof }), &rules).is_ok()
    };
    let weigh = |points: &[usize]| Step::Weigh(points.iter().map(|&point| (point, 1)).collect());
    assert!(holds(&[weigh(&[0, 1, 2, 3, 4])]));
    let steps = [Step::Take(vec![0, 1]), weigh(&[2, 4]), Step::Take(vec![0, 4]), weigh(&[1, 3]), weigh(&[0])];
    assert!(holds(&steps));
    for gone in [0..2, 1..2, 2..4, 3..4, 4..5] {
        assert!(!holds(&[&steps[..gone.start], &steps[gone.end..]].concat()), "{gone:?}");
    }
}

#[test]
fn a_subpolygon_must_be_convex_wide_and_inside() {
    let rules = rules(100.0, "any");
    let plate = Shape::new(rectangle([0.0, 0.0], [600.0, 300.0]), [Contour::circle(Point::new(450.0, 150.0), 10.0)]);
    let inner =
        |corners: &[[f64; 2]]| Proof::Subpolygon { corners: corners.iter().map(|&corner| corner.into()).collect() };
    let up_to = |x: f64, y: f64| inner(&[[1.0, 1.0], [x, 1.0], [x, y], [1.0, y]]);
    assert_eq!(check(&claim(&plate, &Bound { count: 3, proof: up_to(400.0, 299.0) }), &rules), Ok(()));
    let star =
        (0..5).map(|index| (Point::new(150.0, 150.0) + Point::at_angle(144.0 * f64::from(index)) * 140.0).into());
    for (proof, words) in [
        (up_to(400.0, 201.0), "no wider than 2"),
        (up_to(450.0, 299.0), "meets the boundary"),
        (up_to(500.0, 299.0), "encloses the hole"),
        (up_to(400.0, 301.0), "inside the material"),
        (inner(&[]), "three or more"),
        (inner(&[[1.0, 1.0], [400.0, 1.0], [400.0, 299.0], [200.0, 250.0], [1.0, 299.0]]), "not convex"),
        (inner(&star.collect::<Vec<_>>()), "not convex"),
    ] {
        let sentence = refusal(&plate, &rules, 3, proof);
        assert!(sentence.contains(words), "{sentence}");
    }
}

#[test]
fn a_proof_is_refused_for_a_job_that_it_is_not_for() {
    let corner = polygon(&[[0.0, 0.0], [900.0, 0.0], [900.0, 10.0], [10.0, 10.0], [10.0, 900.0], [0.0, 900.0]]);
    for (shape, rules, proof, words) in [
        (&corner, rules(100.0, "0,90"), Proof::Trivial, "no proof"),
        (&corner, rules(100.0, "0,90"), Proof::Oversize, "may still fit in two"),
        (&corner, rules(100.0, "0,90"), Proof::Convex, "not convex"),
        (&corner, rules(100.0, "0,90"), Proof::OneGrain, "for one grain"),
        (&corner, rules(100.0, "0,90"), Proof::Extent { direction: 90.0 }, "can span"),
        (&corner, rules(100.0, "0"), Proof::Extent { direction: f64::NAN }, "can span"),
        (&corner, rules(100.0, "0").with_cuts(Directions::any()), Proof::OneGrain, "for one grain"),
        (&frame(), rules(100.0, "0"), Proof::OneGrain, "without holes"),
        (&frame(), rules(100.0, "0"), Proof::Convex, "has a hole"),
    ] {
        let sentence = refusal(shape, &rules, 3, proof);
        assert!(sentence.contains(words), "{sentence}");
    }
}
