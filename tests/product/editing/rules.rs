//! Each rule that an edit can break.

use graincut::Search;

use super::*;

/// Moves the seam at `from` through `to`, and expects one fault.
#[track_caller]
fn fault_after(plan: &Plan, from: [f64; 2], to: [f64; 2], code: &str) -> graincut::Fault {
    let moved = edited(plan, [Edit::move_to(SeamRef::at(from), to)]);
    assert_eq!(codes(&moved), [code]);
    assert!(moved.faults()[0].place().is_some());
    moved.faults()[0].clone()
}

fn halves(part: Part, rules: &Rules) -> Plan {
    cut(part, &[level(400.0)], rules)
}

#[test]
fn a_piece_that_is_too_large_is_named_at_its_best_grain() {
    let plan = halves(plate(1000.0, 800.0), &roll(600.0, "0,90"));
    let fault = fault_after(&plan, [0.0, 400.0], [0.0, 650.0], "too-wide");
    assert_eq!((fault.piece(), fault.amount()), (Some("1B"), Some(50.0)));
    assert!(fault.message().contains("650.0000 mm wide"), "{fault}");
}

#[test]
fn the_allowance_and_the_trim_count() {
    for rules in [roll(600.0, "0").with_allowance(20.0), roll(600.0, "0").with_trim(20.0)] {
        let fault = fault_after(&halves(plate(1000.0, 800.0), &rules), [0.0, 400.0], [0.0, 590.0], "too-wide");
        assert_eq!((fault.piece(), fault.amount().map(f64::round)), (Some("1B"), Some(10.0)));
    }
}

#[test]
fn a_thin_neck_is_named() {
    let notched = polygon(&[
        [0.0, 0.0],
        [450.0, 0.0],
        [500.0, 300.0],
        [550.0, 0.0],
        [1000.0, 0.0],
        [1000.0, 800.0],
        [0.0, 800.0],
    ]);
    let plan = halves(notched, &roll(600.0, "0").with_min_neck(20.0));
    let fault = fault_after(&plan, [0.0, 400.0], [0.0, 305.0], "neck");
    assert_eq!((fault.piece(), fault.amount()), (Some("1B"), Some(15.0)));
}

#[test]
fn zones_guides_and_the_least_piece_bind() {
    let zoned = plate(1000.0, 800.0).with_keep_out(Contour::circle(Point::new(500.0, 500.0), 50.0));
    fault_after(&halves(zoned, &roll(600.0, "0")), [0.0, 400.0], [0.0, 500.0], "keep-out");
    let guided = plate(1000.0, 800.0).with_guide(mark(level(400.0)));
    let fault = fault_after(&halves(guided, &roll(600.0, "0")), [0.0, 400.0], [0.0, 430.0], "off-guide");
    assert_eq!(fault.amount().map(f64::round), Some(30.0));
    let plan = halves(plate(1000.0, 800.0), &roll(750.0, "0").with_min_piece(100.0));
    let fault = fault_after(&plan, [0.0, 400.0], [0.0, 730.0], "narrow-piece");
    assert_eq!(fault.amount().map(f64::round), Some(30.0));
}

#[test]
fn joints_keep_their_stagger() {
    let lines = [level(400.0), [[400.0, 400.0], [400.0, 800.0]], [[600.0, 0.0], [600.0, 400.0]]];
    let plan = cut(plate(1000.0, 800.0), &lines, &roll(500.0, "0").with_length(700.0).with_stagger(150.0));
    let fault = fault_after(&plan, [400.0, 600.0], [490.0, 0.0], "unstaggered");
    assert_eq!(fault.amount().map(f64::round), Some(40.0));
}

#[test]
fn a_leaning_seam_is_sound_once_it_is_pinned_and_must_then_stay() {
    let plan = halves(plate(1000.0, 800.0), &roll(600.0, "0"));
    let leaning = edited(&plan, [Edit::move_onto(at(0.0, 400.0), [0.0, 350.0], [1000.0, 450.0])]);
    assert_eq!(codes(&leaning), ["cut-direction"]);
    assert_eq!(leaning.faults()[0].amount().map(f64::round), Some(100.0));
    let pinned = leaning.apply(&Edit::pin(at(500.0, 400.0))).unwrap();
    let removed = edited(pinned.plan().unwrap(), [Edit::remove(at(500.0, 400.0))]);
    assert_eq!(codes(&removed), ["too-wide", "drawn-seam"]);
    assert_eq!(codes(&removed.apply(&Edit::unpin(at(500.0, 400.0))).unwrap()), ["too-wide"]);
}

#[test]
fn plies_are_told_apart_and_keep_their_distance() {
    let rules = roll(600.0, "0").with_plies(2);
    let lists = [cuts(&[level(300.0)]), cuts(&[level(500.0)])];
    let plan = Plan::from_cuts(&Drawing::new([plate(1000.0, 800.0)]), lists, &rules).unwrap();
    let fault = fault_after(&plan, [0.0, 300.0], [0.0, 400.0], "plies");
    assert_eq!((fault.part(), fault.amount()), (1, Some(50.0)));

    let start = EditedPlan::new(plan).unwrap();
    assert_eq!(start.apply(&Edit::add(level(100.0))).unwrap_err().code(), "ambiguous-seam");
    assert_eq!(start.apply(&Edit::add(level(100.0)).in_part(1)).unwrap().parts()[1].pieces().len(), 3);
    let upper_pin = start.apply(&Edit::pin(at(0.0, 500.0))).unwrap();
    assert_eq!(upper_pin.solve(&Search::default()).unwrap_err().code(), "bad-edit");
}

#[test]
fn a_false_bound_is_withdrawn_and_a_repeated_id_refused() {
    let text = halves(plate(1000.0, 800.0), &roll(600.0, "0")).to_json();
    let boastful = text.replace(r#""lower_bound":2,"optimal":true"#, r#""lower_bound":5,"optimal":false"#);
    let honest = EditedPlan::new(Plan::from_json(&boastful).unwrap()).unwrap();
    assert_eq!((honest.parts()[0].lower_bound(), honest.warnings()[0].code.as_str()), (2, "bound-withdrawn"));
    let repeated = Plan::from_json(&text.replace("1B", "1A")).unwrap();
    assert_eq!(EditedPlan::new(repeated).unwrap_err().code(), "faulty-plan");
}
