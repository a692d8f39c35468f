//! Grains that are square to a part, and one grain for a whole job.

use graincut::{Contour, Cut, Drawing, Part, Plan, ProofKind, Rules, Search, Shape};
use serde_json::json;

use super::{bounds, codes, counts, faults_after, plate, roll, split};
use crate::runner::Folder;

fn room(length: f64, width: f64, degrees: f64) -> Part {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let corners = [[0.0, 0.0], [length, 0.0], [length, width], [0.0, width]];
    Part::new(Shape::new(Contour::polygon(corners.map(|[x, y]| [x * cos - y * sin, x * sin + y * cos])), []))
}

fn grains(plan: &Plan) -> Vec<f64> {
    plan.parts().iter().flat_map(|part| part.pieces()).map(|piece| (piece.grain() * 1e3).round() / 1e3).collect()
}

#[test]
fn square_follows_each_parts_edges_and_the_same_grain_most_edges() {
    let rooms = [room(9000.0, 3000.0, 17.0), room(3000.0, 5000.0, 50.0).with_grain_line(5.0)];
    let square = Rules::new(4000.0).with_square_grain();
    let plan = split(rooms.clone(), &square);
    assert_eq!((grains(&plan), codes(&plan)), (vec![17.0, 140.0], vec!["grain-line-unused"]));

    let plan = split(rooms, &square.with_same_grain(true));
    assert!(grains(&plan).iter().all(|grain| *grain == 17.0) && codes(&plan).contains(&"not-square"));
    assert!(faults_after(&plan, |plan| plan["parts"][1]["outline"]["axis"] = json!(50)).contains(&"grain".to_owned()));
}

#[test]
fn the_same_grain_is_bounded_over_all_that_are_permitted() {
    // The first two fit only along x, the third only along y, and the last needs two pieces either way.
    let parts = [plate(1500.0, 500.0), plate(1500.0, 500.0), plate(500.0, 1100.0), plate(1000.0, 1000.0)];
    let plan = split(parts, &roll(600.0, "0,90").with_same_grain(true));
    assert_eq!((counts(&plan), bounds(&plan)), (vec![1, 1, 2, 2], vec![1, 1, 1, 2]));
    assert_eq!((plan.rules().chosen_grain(), grains(&plan)), (Some(0.0), vec![0.0; 6]));
    assert!(faults_after(&plan, |plan| plan["rules"]["same_grain"] = json!(90)).contains(&"grain".to_owned()));
    let claim = |plan: &mut serde_json::Value| {
        plan["parts"][2]["lower_bound"] = json!(2);
        plan["parts"][2]["optimal"] = json!(true);
        plan["parts"][2]["proof"] = json!({"kind": "convex"});
    };
    assert_eq!(faults_after(&plan, claim), ["unproven-bound"]);
    assert_eq!(counts(&split([room(1500.0, 500.0, 33.0)], &Rules::new(510.0).with_same_grain(true))), [1]);
}

#[test]
fn each_grain_gets_its_own_proof() {
    // With a free grain each arm is a piece.
    let outline = [[0.0, 0.0], [1700.0, 0.0], [1700.0, 500.0], [500.0, 500.0], [500.0, 1700.0], [0.0, 1700.0]];
    let plan =
        split([Part::new(Shape::new(Contour::polygon(outline), []))], &roll(600.0, "0,90").with_same_grain(true));
    assert_eq!((counts(&plan), bounds(&plan)), (vec![3], vec![3]));
    assert_eq!(plan.parts()[0].proof_kind(), ProofKind::EachGrain);
    let drop_one = |plan: &mut serde_json::Value| plan["parts"][0]["proof"]["grains"][1]["grain"] = json!(0);
    assert_eq!(faults_after(&plan, drop_one), ["unproven-bound"]);
}

#[test]
fn given_cuts_find_their_grain_and_a_trim_keeps_the_axis() {
    let rules = roll(600.0, "0,90").with_same_grain(true);
    let cuts = [[Cut::new([500.0, 0.0], [500.0, 1500.0])]];
    let plan = Plan::from_cuts(&Drawing::new([plate(1000.0, 1500.0)]), cuts, &rules).unwrap();
    assert_eq!((plan.rules().chosen_grain(), codes(&plan)), (Some(90.0), vec![]));

    let plan = split([plate(1000.0, 1000.0)], &Rules::new(600.0).with_square_grain());
    let diamond = Contour::polygon([[500.0, 50.0], [950.0, 400.0], [600.0, 850.0], [150.0, 500.0]]);
    let trimmed = Drawing::new([Part::new(Shape::new(diamond, []))]);
    let refit = graincut::refit(&plan, &trimmed, &Search::default()).unwrap();
    assert!(grains(refit.plan()).iter().all(|grain| grain % 90.0 == 0.0));
    assert_eq!(faults_after(refit.plan(), |_| ()), [""; 0]);
}

#[test]
fn the_layout_keeps_the_same_grain() {
    let folder = Folder::new();
    let rectangle = |length: u32, width: u32| json!({"outer": [[0, 0], [length, 0], [length, width], [0, width]]});
    folder.write("rooms.json", json!({"parts": [rectangle(900, 500), rectangle(550, 60)]}).to_string());
    folder.write("shop.toml", "width = 600\ngrain = 'square'\ncuts = 'square'\nsame-grain = true");
    for flags in ["--profile shop.toml", "--width 600 --grain square --cuts square --same-grain"] {
        let plan = folder.run(&format!("split rooms.json {flags} --plan-with placement -o -")).exits(0).json();
        assert_eq!([&plan["rules"]["grain"], &plan["rules"]["cuts"]], ["square"; 2]);
        for part in plan["parts"].as_array().unwrap() {
            assert_eq!(part["pieces"][0]["placement"]["grain"].as_f64().unwrap() % 180.0, 0.0);
        }
    }
}
