//! What each edit does to the pieces.

use graincut::{Effort, Export, JointKind, Search};

use super::*;

/// 1A and 1B above 1C and 1D, with their joints 200 mm apart.
fn bricks() -> Plan {
    let lines = [level(400.0), [[400.0, 400.0], [400.0, 800.0]], [[600.0, 0.0], [600.0, 400.0]]];
    cut(plate(1000.0, 800.0), &lines, &roll(500.0, "0").with_length(700.0))
}

fn washer() -> Part {
    let center = Point::new(0.0, 0.0);
    Part::new(Shape::new(Contour::circle(center, 500.0), [Contour::circle(center, 100.0)]))
}

fn refusal(plan: &Plan, edit: Edit) -> String {
    EditedPlan::new(plan.clone()).unwrap().apply(&edit).unwrap_err().code().to_owned()
}

#[test]
fn seams_that_end_on_a_moved_one_follow_it() {
    let moved = edited(&bricks(), [Edit::move_to(at(100.0, 405.0), [0.0, 450.0])]);
    assert_eq!(ids(&moved), ["1A", "1B", "1C", "1D"]);
    assert_eq!(frames(&moved), [[0, 450, 400, 800], [400, 450, 1000, 800], [0, 0, 600, 450], [600, 0, 1000, 450]]);
    assert!(moved.faults().is_empty());
}

#[test]
fn a_seam_that_moves_alone_makes_a_step() {
    let moved = edited(&bricks(), [Edit::move_to(SeamRef::between("1b", "1d"), [0.0, 450.0]).alone()]);
    assert_eq!(frames(&moved), [[0, 400, 400, 800], [400, 400, 1000, 800], [0, 0, 600, 400], [600, 0, 1000, 450]]);
    assert_eq!(moved.parts()[0].pieces()[1].shape().area(), 600.0 * 400.0 - 400.0 * 50.0);
}

#[test]
fn untouched_pieces_stay_the_same_with_their_tongues() {
    let rules = roll(500.0, "0");
    let rules = rules.clone().with_joint(rules.default_joint(JointKind::Dovetail));
    let plan = cut(plate(1000.0, 1600.0), &[400.0, 800.0, 1200.0].map(level), &rules);
    let moved = edited(&plan, [Edit::move_to(at(500.0, 400.0), [0.0, 420.0])]);
    assert_eq!(moved.parts()[0].pieces()[..2], plan.parts()[0].pieces()[..2]);
    let [before, after] = [&plan, moved.plan().unwrap()].map(|plan| Export::default().finish(plan).unwrap());
    for index in 0..2 {
        assert_eq!(before.pieces()[index].shape(), after.pieces()[index].shape());
    }
}

#[test]
fn ids_stay_on_their_side_of_a_seam_that_moves_far() {
    let plan = cut(plate(1000.0, 500.0), &[upright(100.0)], &roll(900.0, "90"));
    let moved = edited(&plan, [Edit::move_to(at(100.0, 1.0), [900.0, 0.0])]);
    assert_eq!((ids(&moved), frames(&moved)), (vec!["1A", "1B"], vec![[0, 0, 900, 500], [900, 0, 1000, 500]]));
}

#[test]
fn a_seam_goes_through_a_hole_and_along_a_curve() {
    let plan = cut(washer(), &[level(0.0)], &roll(800.0, "0"));
    let clear = edited(&plan, [Edit::move_to(SeamRef::between("1A", "1B"), [0.0, 300.0])]);
    assert_eq!(ids(&clear), ["1A", "1B"]);
    assert!((clear.parts()[0].seam_length() - 800.0).abs() < 1e-6);
    assert_eq!(clear.parts()[0].pieces()[1].shape().holes().len(), 1);

    let back = edited(clear.plan().unwrap(), [Edit::move_to(at(0.0, 300.0), [0.0, 0.0])]);
    assert_eq!(back.parts()[0].cuts().len(), 2);
    assert!((back.parts()[0].seam_length() - 800.0).abs() < 1e-6);
}

#[test]
fn a_seam_that_is_moved_into_a_longer_arm_goes_on_beyond_a_hole_there() {
    let ell = [[0.0, 0.0], [600.0, 0.0], [600.0, 1400.0], [1500.0, 1400.0], [1500.0, 2000.0], [0.0, 2000.0]];
    let hob = Contour::polygon([[200.0, 400.0], [400.0, 400.0], [400.0, 1000.0], [200.0, 1000.0]]);
    let plan = cut(Part::new(Shape::new(Contour::polygon(ell), [hob])), &[upright(800.0)], &roll(1250.0, "90"));
    let moved = edited(&plan, [Edit::move_to(at(800.0, 1700.0), [300.0, 1700.0])]);
    assert_eq!(frames(&moved), [[0, 0, 300, 2000], [300, 0, 1500, 2000]]);
}

#[test]
fn a_seam_turns_and_a_piece_takes_a_grain_that_fits() {
    let plan = cut(plate(1000.0, 800.0), &[level(400.0)], &roll(600.0, "0,90"));
    let turned = edited(&plan, [Edit::move_onto(at(0.0, 400.0), [500.0, 0.0], [500.0, 1.0])]);
    let grains: Vec<f64> = turned.plan().unwrap().parts()[0].pieces().iter().map(Piece::grain).collect();
    assert_eq!(grains, [90.0, 90.0]);
}

#[test]
fn a_move_at_a_fork_makes_no_crumb() {
    let fork = [[[500.0, 0.0], [500.0, 400.0]], [[500.0, 400.0], [0.0, 700.0]], [[500.0, 400.0], [1000.0, 700.0]]];
    let plan = cut(plate(1000.0, 800.0), &fork, &Rules::new(900.0));
    for x in [400.0, 650.0] {
        let moved = edited(&plan, [Edit::move_to(at(500.0, 100.0), [x, 0.0])]);
        assert_eq!((ids(&moved).len(), moved.faults()), (3, [].as_slice()));
    }
}

#[test]
fn a_seam_passes_its_neighbour() {
    let plan = cut(plate(900.0, 500.0), &[upright(300.0), upright(600.0)], &roll(700.0, "90"));
    let mut found = frames(&edited(&plan, [Edit::move_to(at(300.0, 9.0), [700.0, 0.0])]));
    found.sort();
    assert_eq!(found, [[0, 0, 600, 500], [600, 0, 700, 500], [700, 0, 900, 500]]);
}

#[test]
fn an_unsound_plan_is_edited_further_and_keeps_its_bound() {
    let plan = cut(plate(1000.0, 800.0), &[level(400.0)], &roll(600.0, "0"));
    let whole = edited(&plan, [Edit::remove(at(0.0, 400.0))]);
    assert_eq!((codes(&whole), whole.parts()[0].lower_bound()), (vec!["too-wide"], 2));
    assert_eq!(whole.plan().unwrap_err().code(), "faulty-plan");

    let stored = Plan::from_json(&whole.to_json()).unwrap();
    let again = edited(&stored, [Edit::add([[300.0, 500.0], [600.0, 500.0]])]);
    assert_eq!(frames(&again), [[0, 0, 1000, 500], [0, 500, 1000, 800]]);
    assert!(again.plan().unwrap().parts()[0].is_optimal());
    assert_eq!(again.warnings()[0].code.as_str(), "seam-carried-on");
}

#[test]
fn an_added_seam_stops_at_the_next_and_its_new_piece_gets_a_new_id() {
    let added = edited(&bricks(), [Edit::add([[900.0, 700.0], [900.0, 500.0]])]);
    assert_eq!(ids(&added), ["1A", "1B", "1C", "1D", "1E"]);
    assert_eq!([frames(&added)[1], frames(&added)[4]], [[400, 400, 900, 800], [900, 400, 1000, 800]]);
}

#[test]
fn a_ring_is_parted_by_a_polyline_and_not_by_one_seam() {
    let plan = cut(washer(), &[], &Rules::new(1000.0));
    assert_eq!(refusal(&plan, Edit::add([[0.0, 0.0], [600.0, 0.0]])), "bad-edit");
    assert_eq!(ids(&edited(&plan, [Edit::add([[0.0, 600.0], [0.0, 0.0], [600.0, 0.0]])])).len(), 2);
}

#[test]
fn pinned_seams_stay_while_the_rest_is_solved() {
    let search = Search::default().with_effort(Effort::Fast);
    let plan = cut(plate(1000.0, 1100.0), &[level(550.0)], &roll(600.0, "0"));
    let pinned = edited(&plan, [Edit::move_to(at(0.0, 550.0), [0.0, 100.0]), Edit::pin(at(500.0, 100.0))]);
    let solved = pinned.solve(&search).unwrap();
    assert!(frames(&solved).contains(&[0, 0, 1000, 100]));
    assert_eq!((ids(&solved), solved.parts()[0].lower_bound()), (vec!["1A", "1B", "1C"], 3));

    // The bound of three rested on the pin.
    let free = edited(solved.plan().unwrap(), [Edit::unpin(at(500.0, 100.0))]);
    assert_eq!(free.parts()[0].lower_bound(), 2);
    assert_eq!(ids(&free.solve(&search).unwrap()).len(), 2);
}

#[test]
fn a_plan_with_rounded_numbers_is_edited() {
    let plan = cut(washer(), &[level(-170.0), level(170.0)], &roll(400.0, "0"));
    let mut stored: serde_json::Value = serde_json::from_str(&plan.to_json()).unwrap();
    for cut in stored["parts"][0]["cuts"].as_array_mut().unwrap() {
        for end in ["from", "to"] {
            cut[end][0] = ((cut[end][0].as_f64().unwrap() * 1e3).trunc() / 1e3).into();
        }
    }
    let moved = edited(&Plan::from_json(&stored.to_string()).unwrap(), [Edit::move_to(at(0.0, 170.0), [0.0, 200.0])]);
    assert_eq!((ids(&moved), moved.faults()), (vec!["1A", "1B", "1C"], [].as_slice()));
}

#[test]
fn edits_that_mean_nothing_are_refused() {
    let plan = bricks();
    let between = SeamRef::between;
    let cases = [
        ("no-such-seam", Edit::remove(at(200.0, 200.0))),
        ("no-such-seam", Edit::remove(between("1A", "1D"))),
        ("no-such-seam", Edit::remove(between("1A", "1A"))),
        ("no-such-seam", Edit::remove(between("1A", "9Z"))),
        ("no-such-seam", Edit::unpin(at(100.0, 400.0))),
        ("no-such-seam", Edit::unpin(between("1A", "1B"))),
        ("ambiguous-seam", Edit::remove(at(400.0, 400.0))),
        ("ambiguous-seam", Edit::move_to(at(400.0, 400.0), [0.0, 0.0])),
        ("bad-edit", Edit::move_to(at(100.0, 400.0), [0.0, 900.0])),
        ("bad-edit", Edit::move_to(at(100.0, 400.0), [0.0, f64::NAN])),
        ("bad-edit", Edit::move_onto(at(100.0, 400.0), [1.0, 1.0], [1.0, 1.0])),
        ("bad-edit", Edit::add(Vec::<Point>::new())),
        ("bad-edit", Edit::add(level(400.0))),
        ("bad-edit", Edit::add(level(900.0))),
        ("bad-edit", Edit::remove(at(100.0, 400.0)).alone()),
        ("bad-edit", Edit::remove(at(100.0, 400.0)).in_part(usize::MAX)),
    ];
    for (code, edit) in cases {
        assert_eq!(refusal(&plan, edit.clone()), code, "{edit:?}");
    }
}

#[test]
fn wild_edits_always_leave_pieces_that_cover_the_part() {
    const COVERAGE: [&str; 5] = ["gap", "overlap", "idle-cut", "repeated-id", "lower-bound"];
    let mut state = 1_u64;
    let mut random = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize
    };
    let mut done = 0;
    for plan in [bricks(), cut(washer(), &[level(0.0), upright(0.0)], &Rules::new(600.0))] {
        let mut current = EditedPlan::new(plan).unwrap();
        for _ in 0..150 {
            // On a coarse grid, so that seams often land on corners and on each other.
            let [first, second] = [(); 2].map(|()| [(); 2].map(|()| (random() % 16) as f64 * 100.0 - 500.0));
            let cuts = current.parts()[0].cuts();
            let seam = cuts.get(random() % cuts.len().max(1)).map(|cut| cut.from * 0.7 + cut.to * 0.3);
            let edit = match (seam.map(SeamRef::at), random() % 6) {
                (Some(seam), 0 | 1) => Edit::move_to(seam, first),
                (Some(seam), 2) => Edit::move_to(seam, first).alone(),
                (Some(seam), 3) => Edit::move_onto(seam, first, second),
                (Some(seam), 4) => Edit::remove(seam),
                _ => Edit::add([first, second]),
            };
            let Ok(next) = current.apply(&edit) else { continue };
            let part = &next.parts()[0];
            let area: f64 = part.pieces().iter().map(|piece| piece.shape().area()).sum();
            assert!((area - part.part().shape().area()).abs() < 1e-3, "{edit:?}");
            assert!(!codes(&next).iter().any(|code| COVERAGE.contains(code)), "{edit:?}: {:?}", next.faults());
            current = next;
            done += 1;
        }
    }
    assert!(done > 150, "only {done} edits were carried out");
}
