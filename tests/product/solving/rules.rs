//! Each rule, on a part whose answer can be worked out by hand.

use graincut::{ErrorKind, Joint, JointKind, Vertex};

use super::*;

fn disc(diameter: f64) -> Part {
    Part::new(Shape::new(Contour::circle(Point::new(35.5, -12.25), diameter / 2.0), []))
}

fn refusal(part: &Part, rules: &Rules) -> Error {
    attempt(part, rules, Effort::Fast).unwrap_err()
}

#[test]
fn the_true_curve_must_fit_and_an_exact_fit_is_a_fit() {
    for grain in ["any", "0", "35", "-5..5", "0,90"] {
        assert_eq!(optimum(&disc(1200.0), &roll(600.0, grain)), 2, "{grain}");
        assert_eq!(optimum(&disc(600.0), &roll(600.0, grain)), 1, "{grain}");
        assert_eq!(plan(&disc(1200.004), &roll(600.0, grain)).pieces().len(), 3, "{grain}");
    }
    assert_eq!(optimum(&plate(1800.0, 1200.0), &roll(600.0, "0").with_length(900.0)), 4);
}

#[test]
fn a_convex_part_is_cut_across_its_narrowest_permitted_direction() {
    let corners =
        [[0.0, 0.0], [5000.0, 0.0], [5000.0, 1200.0], [0.0, 1200.0]].map(|corner| turned(corner.into(), 23.4));
    let part = Part::new(Shape::new(Contour::polygon(corners), []));
    for (grain, pieces) in [("any", 2), ("20..30", 2), ("0..20", 3), ("0,90", 6)] {
        assert_eq!(optimum(&part, &roll(600.0, grain)), pieces, "{grain}");
    }
    let lens = Contour::new([-2000.0, 2000.0].map(|x| Vertex::new(turned(Point::new(x, 0.0), 61.7), 0.3)));
    assert_eq!(optimum(&Part::new(Shape::new(lens, [])), &roll(600.0, "any")), 2);
}

#[test]
fn a_long_part_fits_a_bed_on_the_diagonal() {
    assert_eq!(optimum(&plate(1000.0, 40.0), &roll(600.0, "any").with_length(900.0)), 1);
    assert_eq!(optimum(&plate(1000.0, 40.0), &roll(600.0, "0,90").with_length(900.0)), 2);
}

#[test]
fn room_is_kept_only_at_seams() {
    let sewn = roll(600.0, "90").with_allowance(10.0);
    let notched = |width: f64| solid(&[[0.0, 0.0], [width, 0.0], [width, 900.0], [300.0, 850.0], [0.0, 900.0]]);
    for (width, pieces) in [(600.0, 1), (1180.0, 2), (1181.0, 3), (1760.0, 3), (1761.0, 4)] {
        assert_eq!(optimum(&plate(width, 900.0), &sewn), pieces, "{width}");
        assert_eq!(plan(&notched(width), &sewn).pieces().len(), pieces, "{width}");
    }
    let jointed = roll(600.0, "90").with_joint(Joint::new(JointKind::Dovetail, 15.0));
    for (width, pieces) in [(600.0, 1), (1185.0, 2), (1186.0, 3)] {
        assert_eq!(plan(&plate(width, 900.0), &jointed).pieces().len(), pieces, "{width}");
    }
    assert_eq!(optimum(&plate(600.0, 900.0), &roll(600.0, "90").with_kerf(0.2)), 2);
}

#[test]
fn seams_keep_out_of_zones() {
    let part = plate(1100.0, 800.0).with_keep_out(rectangle(480.0, 300.0, 110.0, 100.0));
    let places = cut_places(&plan(&part, &roll(600.0, "90")));
    assert!(places.len() == 1 && (590.0 - 1e-3..=600.0).contains(&places[0]), "{places:?}");
    let part = plate(1100.0, 800.0).with_keep_out(Contour::circle(Point::new(550.0, 400.0), 80.0));
    assert_eq!(optimum(&part, &roll(600.0, "90")), 3);
}

#[test]
fn zones_that_block_every_straight_pass_are_passed_by_free_cuts() {
    let zones = [
        (100.0, 100.0, 450.0, 60.0),
        (450.0, 440.0, 450.0, 60.0),
        (700.0, 50.0, 60.0, 300.0),
        (150.0, 250.0, 60.0, 600.0),
    ];
    let part = zones
        .into_iter()
        .fold(plate(1000.0, 900.0), |part, (x, y, width, height)| part.with_keep_out(rectangle(x, y, width, height)));
    assert!(plan(&part, &roll(620.0, "0,90").with_length(620.0)).pieces().len() <= 6);
}

#[test]
fn seams_avoid_small_holes_where_that_costs_no_piece() {
    let holes = [(550.0, 200.0), (520.0, 500.0), (585.0, 700.0)].map(|(x, y)| Contour::circle(Point::new(x, y), 8.0));
    let plan = plan(&Part::new(Shape::new(rectangle(0.0, 0.0, 1100.0, 900.0), holes)), &roll(600.0, "90"));
    assert_eq!(plan.pieces().len(), 2);
    assert_eq!(plan.pieces().iter().map(|piece| piece.shape().holes().len()).sum::<usize>(), 3);
}

#[test]
fn an_impossible_job_names_its_obstacle_and_a_rule_that_works() {
    let across = |width| roll(width, "90").with_cuts("45".parse().unwrap());
    let error = refusal(&plate(3000.0, 500.0), &across(400.0));
    assert_eq!((error.kind(), error.code()), (ErrorKind::Infeasible, "chord-too-long"));
    assert!(error.message().contains("707.1 mm chord"), "{error}");
    let width: f64 = error.mend().unwrap().rsplit("--width ").next().unwrap().parse().unwrap();
    assert!(width < 600.0 && attempt(&plate(3000.0, 500.0), &across(width), Effort::Fast).is_ok(), "{error}");

    let error =
        refusal(&plate(2000.0, 2000.0).with_keep_out(rectangle(100.0, 100.0, 700.0, 800.0)), &roll(600.0, "any"));
    assert_eq!((error.kind(), error.code()), (ErrorKind::Infeasible, "zone-too-large"));
    assert!(error.to_string().contains("(450.0, 500.0)") && error.to_string().contains("--width 700.1"), "{error}");

    let staggered = plate(2000.0, 900.0)
        .with_keep_out(rectangle(100.0, 100.0, 400.0, 50.0))
        .with_keep_out(rectangle(450.0, 500.0, 400.0, 50.0));
    assert_eq!(refusal(&staggered, &roll(600.0, "90")).kind(), ErrorKind::Infeasible);
    let chained = [0.0, 400.0]
        .into_iter()
        .fold(plate(2000.0, 2000.0), |part, shift| part.with_keep_out(rectangle(shift, shift, 500.0, 500.0)));
    assert_eq!(refusal(&chained, &roll(600.0, "0,90")).code(), "zone-too-large");
    // The zone fits, and so does each chord, but not all the chords through the zone together.
    let zoned = plate(3000.0, 500.0).with_keep_out(rectangle(1000.0, 200.0, 200.0, 100.0));
    assert_eq!(refusal(&zoned, &across(600.0)).code(), "zone-too-large");
}

#[test]
fn the_default_neck_is_relaxed_with_a_warning_and_a_given_one_is_not() {
    // Slits 4 mm apart leave no line that is 6 mm from all of them.
    let slits = (1..300).flat_map(|slit| {
        [[4.0, 0.0], [4.1, 50.0], [4.1, 60.0], [4.2, 60.0], [4.2, 0.0]].map(|[x, y]| [x + 4.0 * f64::from(slit), y])
    });
    let part =
        solid(&[[1300.0, 0.0], [1300.0, 300.0], [0.0, 300.0], [0.0, 0.0]].into_iter().chain(slits).collect::<Vec<_>>());
    let lintel = |y: f64| {
        (0..320).map(move |index| Contour::circle(Point::new(6.0 + 4.0 * f64::from(index) + y / 50.0, y), 0.5))
    };
    let part = Part::new(Shape::new(part.shape().outer().clone(), lintel(100.0).chain(lintel(200.0))));
    let relaxed = attempt(&part, &roll(600.0, "90"), Effort::Fast).unwrap();
    assert_eq!(relaxed.warnings()[0].code, "neck-relaxed");
    let error = refusal(&part, &roll(600.0, "90").with_min_neck(6.0));
    assert_eq!((error.kind(), error.code()), (ErrorKind::Infeasible, "neck-too-wide"));
}

#[test]
fn stock_that_is_absurdly_small_is_refused() {
    assert_eq!(refusal(&plate(200.0, 200.0), &roll(0.001, "any")).code(), "too-many-pieces");
    assert_eq!(refusal(&plate(9000.0, 9000.0), &roll(1.0, "0").with_length(1.0)).code(), "too-many-pieces");
}

#[test]
fn a_hole_that_touches_the_outline_beside_a_seam_makes_no_neck() {
    // The only cut lies 1 mm from the touch, where the material's edge runs straight on from the hole's.
    let outer = Contour::polygon([[0.0, 0.0], [99.0, 0.0], [200.0, -101.0], [200.0, 100.0], [0.0, 100.0]]);
    let part = Part::new(Shape::new(outer, [Contour::polygon([[99.0, 0.0], [79.0, 20.0], [69.0, 20.0]])]));
    assert_eq!(optimum(&part, &roll(100.0, "90").with_min_neck(4.0)), 2);
}
