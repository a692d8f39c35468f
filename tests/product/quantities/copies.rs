//! Copies and mirrored pairs, through the library.

use std::sync::mpsc;

use graincut::{Cut, Edit, EditedPlan, Mark, Point, SeamRef};

use super::*;

/// With everything that can travel with a part, and no symmetry.
fn side() -> Part {
    solid(&[[0.0, 0.0], [900.0, 0.0], [900.0, 300.0], [300.0, 1000.0], [0.0, 1000.0]])
        .with_grain_line(80.0)
        .with_mark(Mark::polyline([[100.0, 100.0], [200.0, 100.0]]))
        .with_keep_out(Contour::circle(Point::new(450.0, 350.0), 80.0))
        .with_seam(Mark::polyline([[-10.0, 700.0], [900.0, 600.0]]))
}

/// The ends of its cuts from the left edge of its box, or from the right one if it is mirrored, and from below.
fn seams(plan: &Plan, index: usize) -> Vec<[i64; 2]> {
    let part = &plan.parts()[index];
    let [low, high] = corners(part.part().shape());
    let place = |end: Point| [if part.part().is_mirrored() { high[0] - end.x } else { end.x - low[0] }, end.y - low[1]];
    let ends = part.cuts().iter().flat_map(|cut| [cut.from, cut.to]);
    let mut ends: Vec<_> = ends.map(|end| place(end).map(|number| number.round() as i64)).collect();
    ends.sort_unstable();
    ends
}

#[test]
fn copies_have_the_seams_of_one_alone_and_lie_apart() {
    let rules = roll(600.0, "0");
    let alone = split([side()], &rules);
    let plan = split([side().with_quantity(2).with_mirrored_quantity(2), plate(50.0, 50.0)], &rules);
    let origins: Vec<_> = plan.parts().iter().map(|copy| (copy.part().copy_of(), copy.part().is_mirrored())).collect();
    assert_eq!(origins, [(Some(0), false), (Some(0), false), (Some(0), true), (Some(0), true), (None, false)]);
    assert_eq!(plan.parts()[0].part().shape(), alone.parts()[0].part().shape());
    for index in 0..4 {
        assert_eq!(seams(&plan, index), seams(&alone, 0));
        assert_eq!(plan.parts()[index].lower_bound(), alone.parts()[0].lower_bound());
        assert_eq!(plan.parts()[index].pieces()[0].id(), format!("{}A", index + 1));
        let [low, high] = corners(plan.parts()[index].part().shape());
        for earlier in &plan.parts()[..index] {
            let [other_low, other_high] = corners(earlier.part().shape());
            assert!((0..2).any(|axis| low[axis] > other_high[axis] || high[axis] < other_low[axis]));
        }
    }
}

#[test]
fn all_that_travels_with_a_part_is_mirrored() {
    let plan = split([side().with_quantity(0).with_mirrored_quantity(1)], &roll(600.0, "0"));
    let part = plan.parts()[0].part();
    assert_eq!(corners(part.shape()), [[0.0, 0.0], [900.0, 1000.0]]);
    assert_eq!(part.grain_line(), 100.0);
    assert_eq!(part.marks().next(), Some(Mark::polyline([[800.0, 100.0], [700.0, 100.0]])));
    assert!(plan.warnings().iter().any(|warning| warning.code == "mirrored-marks"));
}

#[test]
fn the_nap_runs_the_same_way_in_both_hands() {
    let export = Export::default().with_one_way(true);
    // Each is laid the way in which it is shortest on the roll.
    for (part, expected) in [(plate(100.0, 250.0), [0.0, 180.0]), (plate(250.0, 100.0), [90.0, 90.0])] {
        let plan = split([part.with_mirrored_quantity(1)], &roll(600.0, "0,90"));
        let mut stored: Value = serde_json::from_str(&plan.to_json()).unwrap();
        stored["parts"][1]["pieces"][0]["grain"] = 0.into();
        let plan = Plan::from_json(&stored.to_string()).unwrap();
        let job = export.lay_out(&plan, &fast()).unwrap();
        let mut placements = job.sheets()[0].placements().to_vec();
        placements.sort_by_key(|placement| placement.piece());
        assert_eq!([0, 1].map(|piece| placements[piece].grain()), expected);
    }
}

#[test]
fn each_copy_has_its_plies_in_a_row() {
    let rules = roll(200.0, "0").with_length(2400.0).with_plies(2).with_stagger(600.0);
    let plan = split([plate(4000.0, 150.0).with_quantity(2)], &rules);
    assert_eq!(counts(&plan), [2; 4]);
    assert_ne!(seams(&plan, 0), seams(&plan, 1));
    assert_eq!([seams(&plan, 0), seams(&plan, 1)], [seams(&plan, 2), seams(&plan, 3)]);
}

#[test]
fn a_thousand_copies_are_solved_once() {
    let ring = Shape::new(Contour::circle(Point::new(0.0, 0.0), 500.0), [Contour::circle(Point::new(0.0, 0.0), 100.0)]);
    let reports = |count: usize| {
        let (sender, heard) = mpsc::channel();
        let search = fast().with_progress(move |done| sender.send(done).unwrap());
        let drawing = Drawing::new([Part::new(ring.clone())]).with_copies(count);
        let plan = graincut::split(&drawing, &roll(600.0, "0"), &search).unwrap();
        assert_eq!(counts(&plan), vec![2; count]);
        // Splitting a plan's parts again, as an edit does, knows them for copies too.
        let again = Drawing::new(plan.parts().iter().map(|copy| copy.part().clone()));
        assert_eq!(graincut::split(&again, plan.rules(), &search).unwrap().parts(), plan.parts());
        heard.try_iter().count()
    };
    assert_eq!(reports(1000), reports(1));
}

#[test]
fn one_outline_refits_all_copies_and_an_edit_changes_one() {
    let plan = split([plate(1000.0, 800.0).with_quantity(2).with_mirrored_quantity(1)], &roll(600.0, "0"));
    let measured = solid(&[[0.0, 0.0], [1000.0, 0.0], [800.0, 800.0], [0.0, 800.0]]);
    let refit = graincut::refit(&plan, &Drawing::new([measured.with_quantity(5)]), &fast()).unwrap();
    let refitted = stored(refit.plan());
    assert_eq!(refitted.warnings().iter().map(|warning| warning.code.as_str()).collect::<Vec<_>>(), ["quantities"]);
    assert!((0..3).all(|index| seams(&refitted, index) == [[0, 400], [900, 400]]));

    let edit = Edit::move_to(SeamRef::between("1A", "1B"), [0.0, 500.0]);
    let edited = EditedPlan::new(refitted).unwrap().apply(&edit).unwrap();
    assert_eq!([0, 1].map(|index| seams(edited.plan().unwrap(), index)[0]), [[0, 500], [0, 400]]);
}

#[test]
fn given_cuts_serve_every_copy() {
    let drawing = Drawing::new([plate(1000.0, 800.0)]).with_copies(2).with_pairs();
    let plan = Plan::from_cuts(&drawing, [[Cut::new([450.0, -1.0], [450.0, 801.0])]], &roll(600.0, "90")).unwrap();
    assert_eq!(counts(&stored(&plan)), [2; 4]);
    assert!((0..4).all(|index| seams(&plan, index) == [[450, 0], [450, 800]]));
}

#[test]
fn quantities_of_nothing_and_of_too_much_are_refused() {
    let code =
        |count| try_split([plate(9.0, 9.0).with_quantity(count)], &roll(600.0, "0")).unwrap_err().code().to_owned();
    assert_eq!([0, 200_000, usize::MAX].map(code), ["bad-quantity", "too-many-copies", "too-many-copies"]);
}
