//! A pattern that runs on across every seam.

use graincut::{Edit, EditedPlan, ErrorKind, Goal, Joint, JointKind, LayoutKind, Mark, SeamRef};
use serde_json::json;

use super::*;

fn wallpaper() -> Rules {
    roll(530.0, "90").with_repeat(640.0).with_repeat_across(530.0)
}

fn carpet() -> Rules {
    roll(3660.0, "0").with_repeat(460.0).with_repeat_across(457.5)
}

/// The length of roll, once the pattern was seen to run on.
#[track_caller]
fn length(plan: &Plan, export: &Export) -> f64 {
    assert_pattern_runs_on(plan, export);
    (export.lay_out(plan, &fast()).unwrap().roll_length().unwrap() * 100.0).round() / 100.0
}

fn widths(plan: &Plan) -> Vec<f64> {
    let boxes = plan.parts()[0].pieces().iter().map(|piece| corners(piece.shape()));
    boxes.map(|[low, high]| (high[0] - low[0]).round()).collect()
}

fn layout_codes(plan: &Plan, export: &Export) -> Vec<String> {
    export.lay_out(plan, &fast()).unwrap().warnings().iter().map(|warning| warning.code.clone()).collect()
}

#[test]
fn wallpaper_is_hung_in_full_widths_whether_or_not_its_width_is_given() {
    for rules in [wallpaper(), wallpaper().with_repeat_across(0.0)] {
        let plan = split([plate(3000.0, 2400.0)], &rules);
        assert_eq!(widths(&plan), [530.0, 530.0, 530.0, 530.0, 530.0, 350.0]);
        assert!(plan.parts()[0].is_optimal());
        assert_eq!(length(&plan, &Export::default()), 5.0 * 2560.0 + 2400.0);
        assert_eq!(layout_codes(&plan, &Export::default()), [""; 0]);
    }
}

#[test]
fn a_last_drop_is_no_sliver() {
    assert_eq!(widths(&split([plate(2140.0, 2400.0)], &wallpaper())), [275.0, 530.0, 530.0, 530.0, 275.0]);
}

#[test]
fn drops_of_whole_repeats_waste_nothing_if_they_may_touch() {
    let plan = split([plate(1590.0, 2560.0)], &wallpaper());
    assert_eq!(length(&plan, &Export::default().with_spacing(0.0)), 3.0 * 2560.0);
    assert_eq!(length(&plan, &Export::default()), 2.0 * 3200.0 + 2560.0);
}

#[test]
fn a_half_drop_is_cut_in_the_order_that_wastes_least() {
    let half_drop = wallpaper().with_repeat_across(0.0).with_half_drop(true);
    // Like drops follow each other after 2560 mm and unlike ones after 2880, so the kind changes once.
    assert_eq!(length(&split([plate(3180.0, 2400.0)], &half_drop), &Export::default()), 4.0 * 2560.0 + 2880.0 + 2400.0);
    // Here unlike ones follow after 2240 mm.
    assert_eq!(length(&split([plate(3180.0, 2200.0)], &half_drop), &Export::default()), 5.0 * 2240.0 + 2200.0);
}

#[test]
fn each_part_starts_the_pattern_where_it_saves_most() {
    let plan = split([plate(1060.0, 2400.0).with_quantity(2), plate(400.0, 100.0)], &wallpaper());
    // The second wall follows the first at once, and the whole part lies in a gap between two drops.
    assert_eq!(length(&plan, &Export::default()), 2.0 * (2560.0 + 2400.0) + 5.0);
}

#[test]
fn a_piece_that_the_repeat_costs_is_not_called_optimal() {
    // Only 800 mm of the width lie between whole repeats.
    let plan = split([plate(2000.0, 3000.0)], &roll(1000.0, "0").with_repeat(300.0).with_repeat_across(400.0));
    assert_eq!((counts(&plan), plan.parts()[0].lower_bound()), (vec![4], 3));
    assert_pattern_runs_on(&plan, &Export::default());
}

#[test]
fn what_finishing_adds_has_room_too() {
    let cloth = roll(1400.0, "90").with_repeat(320.0).with_repeat_across(340.0).with_half_drop(true);
    let sheets = roll(1220.0, "0").with_length(2440.0).with_repeat(300.0).with_repeat_across(300.0);
    let gable = solid(&[[0.0, 0.0], [4100.0, 0.0], [4100.0, 1500.0], [2000.0, 2300.0], [0.0, 1500.0]]);
    for rules in [
        cloth.clone().with_allowance(15.0).with_trim(40.0),
        cloth.with_joint(Joint::new(JointKind::Key, 20.0)).with_margin(10.0).with_kerf(0.3),
        sheets.with_joint(Joint::new(JointKind::Finger, 8.0)),
    ] {
        assert_pattern_runs_on(&split([gable.clone()], &rules), &Export::default());
    }
}

#[test]
fn a_drawn_seam_sets_where_the_drops_lie() {
    let seam = |x: f64| Mark::polyline([[x, -10.0], [x, 2410.0]]);
    let plan = split([plate(1500.0, 2400.0).with_seam(seam(450.0))], &wallpaper());
    assert_eq!(widths(&plan), [450.0, 530.0, 520.0]);
    assert_pattern_runs_on(&plan, &Export::default());
}

#[test]
fn pairs_have_mirrored_seams_and_the_pattern_one_way_up() {
    let wall = solid(&[[0.0, 0.0], [1400.0, 0.0], [1400.0, 1000.0], [0.0, 2000.0]]);
    let plan = split([wall.with_mirrored_quantity(1)], &wallpaper());
    assert_eq!(plan.parts()[0].seam_length().round(), plan.parts()[1].seam_length().round());
    let job = Export::default().lay_out(&plan, &fast()).unwrap();
    assert!(job.sheets()[0].placements().iter().all(|placement| placement.grain() == 90.0));
}

#[test]
fn the_goal_of_stock_and_compare_keep_the_pattern() {
    let room = Drawing::new([plate(6096.0, 4572.0)]);
    let export = Export::default();
    let fewest = graincut::split(&room, &carpet(), &fast()).unwrap();
    let least = stored(graincut::optimize(fewest.clone(), Goal::stock(), &export, &fast()).unwrap().plan());
    assert!(length(&fewest, &export) > 12_192.0 && length(&least, &export) < 8_600.0);
    // Another spacing makes the layout anew.
    assert_pattern_runs_on(&least, &export.clone().with_spacing(500.0));
    let comparison = graincut::compare(&room, &carpet(), None, &export, &fast()).unwrap();
    assert!(comparison.choices().len() > 1);
    for choice in comparison.choices() {
        assert_pattern_runs_on(&stored(choice.plan()), &export);
    }
}

#[test]
fn a_match_that_holds_only_for_stripes_or_for_no_file_is_told() {
    let plan = split([plate(2000.0, 2400.0)], &roll(1400.0, "90").with_repeat(320.0).with_allowance(15.0));
    assert_eq!(layout_codes(&plan, &Export::default()), ["repeat-along-only"]);
    assert_eq!(layout_codes(&plan, &Export::default().with_layout(LayoutKind::Pieces)), ["repeat-unplaced"]);
}

#[test]
fn verify_finds_a_piece_that_is_off_the_pattern() {
    let plan = split([plate(1000.0, 2400.0)], &wallpaper().with_half_drop(true));
    let json = Export::default().lay_out(&plan, &fast()).unwrap().to_json();
    assert_eq!(fault_after(&json, |_| ()), "");
    let moved = |axis: usize, by: f64| {
        fault_after(&json, |plan| {
            let number = &mut plan["parts"][0]["pieces"][1]["placement"]["offset"][axis];
            *number = json!(number.as_f64().unwrap() + by);
        })
    };
    assert_eq!(moved(0, -320.0), "bad-layout: in the layout, piece 1B lies 320 mm along from the pattern of piece 1A");
    assert!(moved(1, -2.0).contains("piece 1B lies 2 mm across from"));

    // The even drops of plain paper have no such places, wherever they are laid.
    let even = split([plate(3000.0, 2400.0)], &roll(530.0, "90")).to_json();
    assert_eq!(fault_after(&even, |plan| plan["rules"]["repeat"] = json!(640)), "");
    assert!(fault_after(&even, |plan| plan["rules"]["repeat_across"] = json!(530)).starts_with("repeat: piece 1"));
}

#[test]
fn edit_and_refit_keep_the_rule() {
    let plan = split([plate(1500.0, 2400.0)], &wallpaper());
    let narrower = Edit::move_to(SeamRef::between("1B", "1C"), [1000.0, 0.0]);
    let edited = EditedPlan::new(plan.clone()).unwrap().apply(&narrower).unwrap();
    assert_eq!(edited.faults().iter().map(|fault| fault.code()).collect::<Vec<_>>(), ["repeat"]);

    let measured = solid(&[[20.0, 0.0], [1480.0, 0.0], [1490.0, 2390.0], [10.0, 2380.0]]);
    let refit = graincut::refit(&plan, &Drawing::new([measured]), &fast()).unwrap();
    assert_eq!(widths(refit.plan()), [520.0, 530.0, 430.0]);
    // The shortest drop comes last.
    assert_eq!(length(&stored(refit.plan()), &Export::default()).floor(), 2.0 * 2560.0 + 2383.0);
}

#[test]
fn settings_that_cannot_match_are_refused() {
    let refusal = |rules: Rules| try_split([plate(3000.0, 2400.0)], &rules).unwrap_err();
    for (rules, words) in [
        (wallpaper().with_repeat(-1.0), "the repeat is -1 mm"),
        (wallpaper().with_repeat_across(f64::NAN), "the repeat is NaN mm"),
        (roll(530.0, "90").with_half_drop(true), "a half drop needs a repeat"),
        (wallpaper().with_allowance(10.0), "leave 510 mm from seam to seam"),
        (wallpaper().with_length(600.0), "every 640 mm along"),
        (wallpaper().with_plies(2), "--plies"),
    ] {
        let error = refusal(rules);
        assert!(error.code() == "bad-rule" && error.message().contains(words), "{error}");
    }
    let askew = try_split([plate(900.0, 900.0)], &wallpaper().with_cuts("85".parse().unwrap())).unwrap_err();
    assert_eq!((askew.code(), askew.kind()), ("repeat-unmatched", ErrorKind::GaveUp));
}

#[test]
fn the_pattern_is_level_on_walls_that_are_drawn_side_by_side() {
    let wall = |left: f64, right: f64, bottom: f64| {
        Part::new(Shape::new(Contour::polygon([[left, bottom], [right, bottom], [right, 2400.0], [left, 2400.0]]), []))
    };
    let plan = split([wall(0.0, 1000.0, 0.0), wall(1100.0, 2000.0, 900.0), wall(2100.0, 2400.0, 2050.0)], &wallpaper());
    let job = Export::default().lay_out(&plan, &fast()).unwrap();
    let starts: Vec<f64> = job.sheets()[0].placements().iter().map(|placement| placement.offset().x).collect();
    assert_eq!(starts.len(), 5);
    for start in &starts {
        let repeats = (start - starts[0]) / 640.0;
        assert!((repeats - repeats.round()).abs() < 1e-9, "{starts:?}");
    }
}
