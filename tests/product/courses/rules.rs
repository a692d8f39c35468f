//! What each rule forbids, in the solver and in the validator, and what is said where no plan keeps it.

use graincut::{Cut, ErrorKind};
use serde_json::{Value, json};

use super::*;

type Line = [[f64; 2]; 2];

fn from_cuts(part: &Part, rules: &Rules, lines: &[Line]) -> Result<Plan, Error> {
    let cuts: Vec<Cut> = lines.iter().map(|&[from, to]| Cut::new(from, to)).collect();
    Plan::from_cuts(&Drawing::new([part.clone()]), [cuts], rules)
}

/// The codes that the validator gives for these cuts once `tighten` has changed their stored plan.
fn faults(part: &Part, lines: &[Line], tighten: impl Fn(&mut Value)) -> Vec<String> {
    let plan = from_cuts(part, &Rules::new(5000.0), lines).unwrap();
    let mut stored: Value = serde_json::from_str(&plan.to_json()).unwrap();
    tighten(&mut stored);
    let faults = graincut::verify(&Plan::from_json(&stored.to_string()).unwrap());
    faults.iter().map(|fault| fault.code().to_owned()).collect()
}

/// Whether the cuts keep the rule, on which the solver and the validator must agree.
#[track_caller]
fn keeps(part: &Part, lines: &[Line], key: &str, length: f64) -> bool {
    let (rules, code) = match key {
        "stagger" => (Rules::new(5000.0).with_stagger(length), "unstaggered"),
        _ => (Rules::new(5000.0).with_min_piece(length), "narrow-piece"),
    };
    let codes = faults(part, lines, |stored| stored["rules"][key] = json!(length));
    assert!(codes.iter().all(|found| found == code), "{codes:?}");
    let outcome = from_cuts(part, &rules, lines);
    assert!(outcome.as_ref().err().is_none_or(|error| error.code() == "bad-cuts"), "{outcome:?}");
    assert_eq!(outcome.is_ok(), codes.is_empty(), "{codes:?}");
    outcome.is_ok()
}

const MIDDLE: Line = [[0.0, 300.0], [1000.0, 300.0]];

fn joints(below: f64, above: f64) -> [Line; 3] {
    [MIDDLE, [[below, 0.0], [below, 300.0]], [[above, 300.0], [above, 600.0]]]
}

#[test]
fn joints_on_opposite_sides_of_a_seam_keep_the_stagger() {
    let top = plate(1000.0, 600.0);
    assert!(!keeps(&top, &joints(500.0, 500.0), "stagger", 200.0));
    assert!(!keeps(&top, &joints(400.0, 599.9), "stagger", 200.0));
    assert!(keeps(&top, &joints(400.0, 600.0), "stagger", 200.0));
    let same_side = [MIDDLE, [[400.0, 0.0], [400.0, 300.0]], [[450.0, 0.0], [450.0, 300.0]]];
    assert!(keeps(&top, &same_side, "stagger", 200.0));
}

#[test]
fn a_hole_between_two_joints_parts_their_seam() {
    let holed = Part::new(Shape::new(rectangle(0.0, 0.0, 1000.0, 600.0), [rectangle(480.0, 250.0, 40.0, 100.0)]));
    assert!(keeps(&holed, &joints(420.0, 580.0), "stagger", 200.0));
}

#[test]
fn drawn_seams_may_cross_each_other_but_no_added_one() {
    let drawn =
        |lines: &[Line]| lines.iter().map(|line| Mark::polyline(*line)).fold(plate(1000.0, 600.0), Part::with_seam);
    let cross = joints(500.0, 500.0);
    assert!(keeps(&drawn(&cross), &cross, "stagger", 200.0));
    assert!(!keeps(&drawn(&cross[..1]), &cross, "stagger", 200.0));
    assert!(keeps(&drawn(&[MIDDLE]), &[MIDDLE], "min_piece", 400.0));
}

#[test]
fn a_piece_is_measured_in_its_narrowest_direction() {
    let top = plate(1000.0, 600.0);
    assert!(keeps(&top, &[MIDDLE], "min_piece", 300.0));
    assert!(!keeps(&top, &[MIDDLE], "min_piece", 300.1));
    // The corner is 200 mm along each edge, and 141.4 mm from its tip to the seam.
    let corner = [[[0.0, 200.0], [200.0, 0.0]]];
    assert!(keeps(&top, &corner, "min_piece", 141.0));
    assert!(!keeps(&top, &corner, "min_piece", 142.0));
}

#[test]
fn a_piece_may_be_narrow_where_the_part_is() {
    let across = |x: f64| [[x, 0.0], [x, 40.0]];
    assert!(keeps(&plate(1000.0, 40.0), &[across(500.0)], "min_piece", 100.0));
    let corners = [[0.0, 0.0], [1000.0, 0.0], [1000.0, 40.0], [300.0, 40.0], [300.0, 300.0], [0.0, 300.0]];
    let flag = Part::new(Shape::new(Contour::polygon(corners), []));
    assert!(keeps(&flag, &[across(500.0)], "min_piece", 100.0));
    assert!(!keeps(&flag, &[across(950.0)], "min_piece", 100.0), "a stub is the seam's doing");
}

#[test]
fn a_seam_along_the_guides_lies_on_one_all_the_way() {
    let holds = |guides: &[Line], seam: Line| {
        let bare = plate(1000.0, 600.0);
        let guided = guides.iter().map(|guide| Mark::polyline(*guide)).fold(bare.clone(), Part::with_guide);
        let listed: Vec<Value> = guides.iter().map(|guide| json!({ "points": guide })).collect();
        let codes = faults(&bare, &[seam], |stored| stored["parts"][0]["outline"]["guides"] = json!(listed));
        assert!(codes.iter().all(|code| code == "off-guide"), "{codes:?}");
        assert_eq!(from_cuts(&guided, &Rules::new(5000.0), &[seam]).is_ok(), codes.is_empty(), "{guides:?} {seam:?}");
        codes.is_empty()
    };
    let upright = |x: f64, low: f64, high: f64| [[x, low], [x, high]];
    let seam = upright(400.0, 0.0, 600.0);
    assert!(holds(&[seam], seam));
    assert!(holds(&[seam], MIDDLE));
    assert!(!holds(&[seam], upright(401.0, 0.0, 600.0)));
    assert!(!holds(&[seam], [[398.0, 0.0], [402.0, 600.0]]), "a slight lean is no way out");
    assert!(holds(&[upright(400.0, 38.0, 524.0)], seam), "a stud ends at its plates");
    assert!(!holds(&[upright(400.0, 0.0, 300.0)], seam));
    assert!(holds(&[upright(400.0, 0.0, 300.0), upright(400.0, 300.0, 600.0)], seam));
}

#[test]
fn guides_on_a_roll_raise_the_count_but_not_the_bound() {
    let wall = with_guides(plate(3000.0, 2400.0), (1..5).map(|stud| 600.0 * f64::from(stud)), 2400.0);
    let plan = attempt(&wall, &roll(1000.0, "90")).unwrap();
    assert_eq!(upright_cuts(&plan), [600.0, 1200.0, 1800.0, 2400.0]);
    assert_eq!(plan.parts()[0].lower_bound(), 3);
}

#[test]
fn a_free_grain_does_not_slip_off_the_guides() {
    let wall = with_guides(plate(6000.0, 2400.0), (0..16).map(|stud| 400.0 * f64::from(stud)), 2400.0);
    let plan = attempt(&wall, &Rules::new(1250.0).with_length(2500.0)).unwrap();
    assert_eq!(upright_cuts(&plan), [1200.0, 2400.0, 3600.0, 4800.0]);
    assert_eq!(plan.parts()[0].cuts().len(), 4);
}

#[test]
fn what_the_stock_cannot_give_is_refused_with_a_proof() {
    let floor = plate(4000.0, 1140.0);
    let too_wide = attempt(&floor, &planks().with_min_piece(200.0)).unwrap_err();
    assert_eq!((too_wide.kind(), too_wide.code()), (ErrorKind::Infeasible, "min-piece-too-large"));

    let joists = with_guides(floor, [1200.0, 2500.0, 3500.0], 1140.0);
    let too_far = attempt(&joists, &planks()).unwrap_err();
    assert_eq!((too_far.kind(), too_far.code()), (ErrorKind::Infeasible, "guides-too-far-apart"));
    assert!(too_far.message().contains("1300.0 mm from (2500.0, "), "{too_far}");
}

#[test]
fn rules_that_are_not_met_name_a_place_and_a_value_that_works() {
    let floor = plate(4000.0, 1140.0);
    let error = attempt(&floor, &planks().with_stagger(700.0)).unwrap_err();
    assert_eq!((error.kind(), error.code()), (ErrorKind::GaveUp, "no-plan-found"));
    assert!(error.message().contains("two joints are nearer than --stagger at ("), "{error}");
    assert_eq!(error.mend(), Some("--stagger 525 has a plan"));
    assert!(attempt(&floor, &planks().with_stagger(525.0)).is_ok());

    let error = attempt(&plate(4000.0, 200.0), &planks().with_stagger(300.0).with_min_piece(120.0)).unwrap_err();
    assert_eq!(error.mend(), Some("--min-piece 90 has a plan"), "{error}");
}
