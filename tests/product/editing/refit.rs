//! A refitted plan keeps each rule, on its old seams or on new ones.

use graincut::{Effort, Export, JointKind, Refit, Search};

use super::*;

/// The result is sound once it is stored, and has the old rules.
#[track_caller]
fn refitted(plan: &Plan, outlines: impl IntoIterator<Item = Part>) -> Refit {
    let refit = graincut::refit(plan, &Drawing::new(outlines), &Search::default().with_effort(Effort::Fast)).unwrap();
    assert_eq!(graincut::verify(&Plan::from_json(&refit.plan().to_json()).unwrap()), []);
    assert_eq!(refit.plan().rules(), plan.rules());
    refit
}

fn is_fresh(refit: &Refit) -> bool {
    refit.plan().warnings().iter().any(|warning| warning.code == "seams-not-kept")
}

/// The height of each cut's start, for each part.
fn levels(refit: &Refit) -> Vec<Vec<f64>> {
    refit.plan().parts().iter().map(|part| part.cuts().iter().map(|cut| cut.from.y.round()).collect()).collect()
}

/// A plate of 1000 by 800 with a notch from the top, down to y = 300.
fn notched() -> Part {
    let notch = [[600.0, 800.0], [600.0, 300.0], [400.0, 300.0], [400.0, 800.0]];
    polygon(&[&[[0.0, 0.0], [1000.0, 0.0], [1000.0, 800.0]], &notch[..], &[[0.0, 800.0]]].concat())
}

#[test]
fn drawn_seams_stay_unless_the_new_outline_brings_its_own() {
    let leaning = [[0.0, 350.0], [1000.0, 450.0]];
    let plan = cut(plate(1000.0, 800.0).with_seam(mark(leaning)), &[leaning], &roll(600.0, "0"));
    let kept = refitted(&plan, [plate(900.0, 700.0)]);
    assert!(!is_fresh(&kept) && !kept.parts()[0].is_guaranteed());
    assert_eq!((kept.plan().parts()[0].part().seams().len(), kept.plan().piece_count()), (1, 2));

    let redrawn = refitted(&plan, [plate(900.0, 700.0).with_seam(mark([[100.0, 200.0], [800.0, 200.0]]))]);
    assert!(is_fresh(&redrawn));
    assert_eq!(levels(&redrawn), [[200.0]]);

    let without = refitted(&plan, [plate(900.0, 300.0)]);
    assert_eq!((without.plan().piece_count(), without.plan().parts()[0].lower_bound()), (1, 1));
}

#[test]
fn seams_stay_on_guides_and_move_with_them() {
    let plan = cut(plate(1000.0, 800.0).with_guide(mark(level(400.0))), &[level(400.0)], &roll(600.0, "0,90"));
    let kept = refitted(&plan, [notched()]);
    assert!(!is_fresh(&kept));
    assert_eq!(levels(&kept), [[400.0, 400.0]], "a corridor would leave the guide");

    let plan = cut(plate(1000.0, 800.0).with_guide(mark(level(400.0))), &[level(400.0)], &roll(600.0, "0"));
    let measured = refitted(&plan, [plate(990.0, 790.0).with_guide(mark(level(410.0)))]);
    assert!(is_fresh(&measured));
    assert_eq!(levels(&measured), [[410.0]]);
}

#[test]
fn a_stagger_holds() {
    let lines = [level(400.0), [[300.0, 400.0], [300.0, 800.0]], [[650.0, 0.0], [650.0, 400.0]]];
    let plan = cut(plate(1000.0, 800.0), &lines, &roll(600.0, "0").with_length(700.0).with_stagger(300.0));
    let kept = refitted(&plan, [plate(950.0, 750.0)]);
    assert!(!is_fresh(&kept) && kept.parts()[0].to_string().contains("--stagger"));
    refitted(&plan, [notched()]);
}

#[test]
fn a_sliver_below_the_least_piece_is_split_afresh() {
    let plan = cut(plate(1000.0, 1100.0), &[level(600.0)], &roll(600.0, "0").with_min_piece(100.0));
    assert!(!is_fresh(&refitted(&plan, [plate(1000.0, 700.0)])));
    let fresh = refitted(&plan, [plate(1000.0, 650.0)]);
    assert!(is_fresh(&fresh) && (100.0..=550.0).contains(&levels(&fresh)[0][0]));
}

#[test]
fn one_outline_serves_all_plies() {
    let rules = roll(600.0, "0").with_plies(3).with_min_piece(100.0);
    let lists = [300.0, 550.0, 300.0].map(|y| cuts(&[level(y)]));
    let plan = Plan::from_cuts(&Drawing::new([plate(1000.0, 800.0)]), lists, &rules).unwrap();
    assert_eq!(levels(&refitted(&plan, [plate(900.0, 700.0)])), [[300.0], [550.0], [300.0]]);

    // Only the middle ply is left with a sliver, but the others must make room for its new seam.
    let fresh = refitted(&plan, [plate(900.0, 620.0)]);
    assert_eq!(fresh.plan().warnings().iter().filter(|warning| warning.code == "seams-not-kept").count(), 3);

    let right = polygon(&[[500.0, 0.0], [900.0, 0.0], [900.0, 700.0], [500.0, 700.0]]);
    assert_eq!(refitted(&plan, [plate(400.0, 700.0), right]).plan().parts().len(), 6);
}

#[test]
fn a_corridor_does_not_break_the_lap_of_plies() {
    let rules = roll(700.0, "0,90").with_plies(2).with_stagger(200.0);
    let lists = [400.0, 200.0].map(|y| cuts(&[level(y)]));
    let plan = Plan::from_cuts(&Drawing::new([plate(1000.0, 800.0)]), lists, &rules).unwrap();
    assert_eq!(refitted(&plan, [notched()]).plan().parts().len(), 2);
}

#[test]
fn a_plan_whose_plies_do_not_lap_is_refused() {
    let lists = [300.0, 500.0].map(|y| cuts(&[level(y)]));
    let rules = roll(600.0, "0").with_plies(2).with_stagger(200.0);
    let plan = Plan::from_cuts(&Drawing::new([plate(1000.0, 800.0)]), lists, &rules).unwrap();
    let stricter = Plan::from_json(&plan.to_json().replace(r#""stagger":200"#, r#""stagger":250"#)).unwrap();
    let error = graincut::refit(&stricter, &Drawing::new([plate(900.0, 700.0)]), &Search::default()).unwrap_err();
    assert_eq!(error.code(), "faulty-plan");
}

#[test]
fn a_square_grain_and_the_same_grain_do_not_turn_with_the_new_outline() {
    let askew = || polygon(&[[200.0, 0.0], [1000.0, 200.0], [850.0, 800.0], [50.0, 600.0]]);
    let zone = || Contour::circle(Point::new(500.0, 400.0), 20.0);
    for rules in [Rules::new(600.0).with_square_grain(), roll(600.0, "0,90").with_same_grain(true)] {
        let plan = cut(plate(1000.0, 800.0), &[level(400.0)], &rules);
        for (outline, is_split_afresh) in [(askew(), false), (askew().with_keep_out(zone()), true)] {
            let refit = refitted(&plan, [outline]);
            assert_eq!(is_fresh(&refit), is_split_afresh);
            let is_kept = |piece: &Piece| piece.grain() == 0.0 || (rules.square_grain() && piece.grain() == 90.0);
            assert!(refit.plan().parts()[0].pieces().iter().all(is_kept));
        }
    }
}

#[test]
fn a_trim_that_no_longer_fits_is_split_afresh() {
    let plan = cut(plate(1000.0, 1100.0), &[level(550.0)], &roll(600.0, "0").with_trim(50.0));
    assert!(!is_fresh(&refitted(&plan, [plate(900.0, 1000.0)])));
    // Where the new outline runs along the seam, a hem takes its place.
    let stepped =
        polygon(&[[0.0, 0.0], [1000.0, 0.0], [1000.0, 540.0], [500.0, 540.0], [500.0, 1000.0], [0.0, 1000.0]]);
    assert!(is_fresh(&refitted(&plan, [stepped])));
}

#[test]
fn keys_and_scarfs_are_cut_as_before() {
    for kind in [JointKind::Key, JointKind::Scarf] {
        let rules = roll(600.0, "0");
        let plan = cut(plate(1000.0, 1000.0), &[level(500.0)], &rules.clone().with_joint(rules.default_joint(kind)));
        let refit = refitted(&plan, [plate(900.0, 900.0)]);
        assert!(!is_fresh(&refit));
        let finished = Export::default().finish(refit.plan()).unwrap();
        let keys = finished.pieces().iter().filter(|piece| piece.joins().is_some()).count();
        let area: f64 = finished.pieces().iter().map(|piece| piece.shape().area()).sum();
        assert_eq!((keys > 0, area > 900.0 * 950.0), (kind == JointKind::Key, kind == JointKind::Scarf));
        assert_eq!(finished.warnings(), []);
    }
}
