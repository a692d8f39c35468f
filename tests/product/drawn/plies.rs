//! Laminated parts.

use graincut::{Cut, Drawing, ErrorKind, Plan, Rules};
use serde_json::json;

use super::{bounds, counts, faults_after, line, plate, ring, roll, split, try_split};

fn boards() -> Rules {
    roll(200.0, "0").with_length(2440.0)
}

#[test]
fn a_rim_wastes_no_piece() {
    let plan = split([ring(900.0, 780.0)], &Rules::new(1220.0).with_length(2440.0).with_plies(3).with_stagger(300.0));
    assert_eq!((counts(&plan), bounds(&plan)), (vec![2; 3], vec![2; 3]));
    assert_eq!(plan.parts()[2].pieces()[1].id(), "3B");
    let stack = |plan: &mut serde_json::Value| plan["parts"].as_array_mut().unwrap().swap(1, 2);
    assert_eq!(faults_after(&plan, stack), ["plies"]);
    assert_eq!(faults_after(&plan, |plan| plan["rules"]["plies"] = json!(2)), ["plies"]);
}

#[test]
fn both_plies_give_way() {
    // Each seam has 880 mm of play in the first beam, and 620 mm in the second.
    let plan = split([plate(4000.0, 150.0), plate(6700.0, 150.0)], &boards().with_plies(2).with_stagger(600.0));
    assert_eq!(counts(&plan), [2, 2, 3, 3]);
}

#[test]
fn without_a_stagger_plies_lap_by_a_quarter_of_the_stock() {
    let rules = roll(1220.0, "0").with_length(2440.0).with_plies(2);
    assert_eq!(rules.ply_stagger(), 305.0);
    assert_eq!(counts(&split([plate(4000.0, 2000.0), plate(500.0, 500.0)], &rules)), [4, 4, 1, 1]);
}

#[test]
fn drawn_seams_go_into_every_other_ply() {
    let beam = plate(4000.0, 150.0).with_seam(line([1600.0, 0.0], [1600.0, 150.0]));
    let plan = split([beam], &boards().with_plies(3).with_stagger(600.0));
    let places: Vec<f64> = plan.parts().iter().map(|ply| ply.cuts()[0].from.x).collect();
    assert!(counts(&plan) == [2; 3] && places[0] == 1600.0 && places[1] > 2199.9 && places[2] == 1600.0, "{places:?}");
}

#[test]
fn what_cannot_be_laminated_is_refused() {
    let error = try_split([plate(6000.0, 150.0)], &boards().with_plies(2).with_stagger(2000.0)).unwrap_err();
    assert!(error.kind() == ErrorKind::GaveUp && error.mend().unwrap().contains("--stagger"), "{error}");
    assert_eq!(try_split([plate(9.0, 9.0)], &boards().with_plies(0)).unwrap_err().code(), "bad-rule");
}

#[test]
fn given_cuts_come_ply_by_ply() {
    let rules = boards().with_plies(2).with_stagger(600.0);
    let cut_at = |places: [f64; 2]| places.map(|x| [Cut::new([x, 0.0], [x, 150.0])]);
    let drawing = Drawing::new([plate(4000.0, 150.0)]);
    let plan = Plan::from_cuts(&drawing, cut_at([1700.0, 2300.0]), &rules).unwrap();
    let in_plies = Drawing::new(plan.parts().iter().map(|ply| ply.part().clone()));
    assert_eq!(Plan::from_cuts(&in_plies, cut_at([1700.0, 2300.0]), &rules).unwrap(), plan);
    let error = Plan::from_cuts(&drawing, cut_at([1700.0, 2200.0]), &rules).unwrap_err();
    assert!(error.message().contains("500.000 mm from one of the ply before"), "{error}");
}
