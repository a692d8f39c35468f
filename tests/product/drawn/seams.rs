//! Drawn seams are kept, and the fewest others are added.

use graincut::{Contour, Cut, Drawing, ErrorKind, JointKind, Mark, Part, Plan, Point, ProofKind, Rules, Shape};
use serde_json::json;

use super::{bounds, codes, counts, faults_after, line, plate, ring, roll, split, try_split};

#[test]
fn the_faces_between_drawn_seams_are_split_and_proven() {
    let rules = Rules::new(400.0).with_length(400.0);
    let jointed = rules.clone().with_joint(rules.default_joint(JointKind::Puzzle));
    let plan = split([plate(1000.0, 250.0).with_seam(line([320.0, -10.0], [320.0, 260.0]))], &jointed);
    assert_eq!((counts(&plan), codes(&plan)), (vec![3], vec![]));

    // Alone it takes two strips; the seam leaves a face that still needs two.
    let plan = split([plate(780.0, 900.0).with_seam(line([100.0, 0.0], [130.0, 900.0]))], &roll(400.0, "90"));
    assert_eq!((counts(&plan), bounds(&plan)), (vec![3], vec![3]));
    assert_eq!(plan.parts()[0].proof_kind(), ProofKind::Faces);
    assert_eq!(faults_after(&plan, |plan| plan["parts"][0]["proof"]["faces"] = json!([])), ["unproven-bound"]);
    let moved = json!([[50, 0], [50, 900]]);
    let faults = faults_after(&plan, |plan| plan["parts"][0]["outline"]["seams"][0]["points"] = moved);
    assert_eq!(faults, ["cut-direction", "drawn-seam"]);
}

#[test]
fn a_part_that_fits_whole_is_cut_all_the_same() {
    let bent = Mark::polyline([[0.0, 100.0], [150.0, 100.0], [150.0, 300.0]]);
    let part = plate(400.0, 300.0).with_seam(bent);
    assert_eq!(counts(&split([part.clone()], &Rules::new(600.0))), [2]);
    assert_eq!(counts(&split([part.clone()], &Rules::new(600.0).with_guillotine(true))), [3]);
    let stuck = try_split([part], &roll(600.0, "45").with_guillotine(true)).unwrap_err();
    assert!(stuck.kind() == ErrorKind::GaveUp && stuck.message().contains("edge to edge at ("), "{stuck}");
}

#[test]
fn loose_ends_are_carried_on_trimmed_or_closed() {
    let upright = line([200.0, 0.0], [200.0, 300.0]);
    let with = |seam| split([plate(400.0, 300.0).with_seam(upright.clone()).with_seam(seam)], &Rules::new(600.0));
    for (seam, pieces, told) in [
        (line([0.0, 100.0], [120.0, 100.0]), 3, vec!["seam-carried-on"]),
        (line([0.0, 100.0], [199.95, 100.0]), 3, vec![]),
        (line([0.0, 100.0], [202.0, 100.0]), 3, vec!["seam-trimmed"]),
        (line([0.0, 100.0], [250.0, 100.0]), 4, vec!["seam-carried-on"]),
        (line([0.0, 0.0], [400.0, 0.0]), 2, vec!["seams-outside"]),
    ] {
        let plan = with(seam);
        assert_eq!((counts(&plan), bounds(&plan), codes(&plan)), (vec![pieces], vec![pieces], told));
    }
}

#[test]
fn one_cut_of_a_ring_is_completed() {
    let slit = line([0.0, 0.0], [800.0, 600.0]);
    let plan = split([ring(900.0, 780.0).with_seam(slit.clone())], &Rules::new(1220.0).with_length(2440.0));
    assert_eq!((counts(&plan), bounds(&plan)), (vec![2], vec![2]));
    let plan = split([ring(900.0, 780.0).with_seam(slit)], &roll(2000.0, "0"));
    assert_eq!((counts(&plan), bounds(&plan)), (vec![2], vec![2]));
}

#[test]
fn a_seam_in_a_zone_is_refused_with_its_place() {
    let guarded = plate(400.0, 300.0).with_keep_out(Contour::circle(Point::new(200.0, 200.0), 20.0));
    let up_to = |y| try_split([guarded.clone().with_seam(line([200.0, 0.0], [200.0, y]))], &Rules::new(600.0));
    let [drawn, carried] = [300.0, 100.0].map(|y| up_to(y).unwrap_err());
    assert_eq!((drawn.kind(), drawn.code(), carried.code()), (ErrorKind::Infeasible, "seam-in-zone", "loose-seam"));
    assert!(drawn.message().contains("(200.0, 200.0)"), "{drawn}");
}

#[test]
fn a_drawn_neck_relaxes_only_the_default() {
    let hole = Contour::circle(Point::new(200.0, 150.0), 20.0);
    let shape = Shape::new(plate(400.0, 300.0).shape().outer().clone(), [hole]);
    let part = Part::new(shape).with_seam(line([222.0, 0.0], [222.0, 300.0]));
    let plan = split([part.clone()], &Rules::new(600.0));
    assert_eq!(codes(&plan), ["neck-relaxed"]);
    assert!((plan.parts()[0].min_neck() - 2.0).abs() < 0.02);
    let error = try_split([part], &Rules::new(600.0).with_min_neck(6.0)).unwrap_err();
    assert!(error.message().contains("too thin a neck at (222.0, 150.0)"), "{error}");
}

#[test]
fn joints_are_staggered_across_a_drawn_seam() {
    let part = plate(3000.0, 1000.0).with_seam(line([0.0, 500.0], [3000.0, 500.0]));
    assert_eq!(counts(&split([part], &roll(600.0, "0").with_length(2400.0).with_stagger(400.0))), [4]);
}

#[test]
fn given_cuts_must_hold_the_drawn_seams() {
    let drawing = Drawing::new([plate(400.0, 300.0).with_seam(line([100.0, 0.0], [130.0, 300.0]))]);
    let plan_of = |cuts: &[Cut]| Plan::from_cuts(&drawing, [cuts], &roll(600.0, "0"));
    let plan = plan_of(&[Cut::new([99.0, -10.0], [131.0, 310.0])]).unwrap();
    assert_eq!((bounds(&plan), codes(&plan)), (vec![2], vec![]));
    assert!(plan_of(&[]).unwrap_err().message().contains("a drawn seam is not cut"));
}

#[test]
fn random_seams_give_sound_plans() {
    let mut random = fastrand::Rng::with_seed(16);
    for case in 0..24 {
        let outline = [[0.0, 0.0], [900.0, 0.0], [900.0, 400.0], [500.0, 400.0], [500.0, 700.0], [0.0, 700.0]];
        let hole = (case % 3 == 0).then(|| Contour::circle(Point::new(250.0, 300.0), 120.0));
        let mut part = Part::new(Shape::new(Contour::polygon(outline), hole));
        for _ in 0..=case % 4 {
            let [from, to] = [(); 2].map(|()| [random.f64() * 1000.0 - 50.0, random.f64() * 800.0 - 50.0]);
            part = part.with_seam(line(from, to));
        }
        let rules = if case % 2 == 0 { roll(350.0, "0").with_allowance(10.0) } else { roll(350.0, "90") };
        split([part], &rules);
    }
}
