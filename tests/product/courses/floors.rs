//! Floors, walls and tops in rows.

use graincut::{Export, Joint, JointKind, Point, Vertex};

use super::*;

fn sheets(plan: &Plan, spacing: f64) -> usize {
    Export::default().with_spacing(spacing).lay_out(plan, &fast()).unwrap().sheets().len()
}

/// The joints of each row of 190 mm, from the bottom.
fn joints_by_row(plan: &Plan, rows: usize) -> Vec<Vec<f64>> {
    let mut joints = vec![Vec::new(); rows];
    for cut in plan.parts()[0].cuts().iter().filter(|cut| cut.from.x == cut.to.x) {
        joints[(cut.from.y.midpoint(cut.to.y) / 190.0) as usize].push(cut.from.x);
    }
    joints
}

#[test]
fn offcuts_start_other_rows() {
    let plan = attempt(&plate(4000.0, 1140.0), &planks().with_stagger(300.0).with_min_piece(150.0)).unwrap();
    assert_eq!(count(&plan), 24);
    // The area is that of exactly 20 planks, which leaves nothing for the spacing.
    assert_eq!(sheets(&plan, 5.0), 21);
}

#[test]
fn a_tight_stagger_costs_no_piece_where_rows_can_start_at_either_extreme() {
    let rules = planks().with_stagger(300.0);
    assert_eq!(count(&attempt(&plate(4500.0, 1900.0), &rules).unwrap()), 40);
    assert_eq!(count(&attempt(&plate(4501.0, 1900.0), &rules).unwrap()), 45);
    assert_eq!(count(&attempt(&plate(3600.0, 1710.0), &rules).unwrap()), 5 * 3 + 4 * 4);
}

#[test]
fn joints_make_no_h_and_no_staircase_where_that_is_free() {
    // However they are cut, two pieces a row take two planks less one offcut that fits nowhere.
    let plan = attempt(&plate(1900.0, 1140.0), &planks().with_stagger(100.0)).unwrap();
    assert_eq!(count(&plan), 12);
    for rows in joints_by_row(&plan, 6).windows(3) {
        let [first, second, third] = [rows[0][0], rows[1][0], rows[2][0]];
        assert!((third - first).abs() > 50.0, "an H: {rows:?}");
        assert!((third - 2.0 * second + first).abs() > 50.0, "a staircase: {rows:?}");
    }
}

#[test]
fn the_first_row_is_ripped_so_that_the_last_is_wide_enough() {
    let plan = attempt(&plate(4000.0, 1160.0), &planks().with_stagger(300.0).with_min_piece(100.0)).unwrap();
    let along = plan.parts()[0].cuts().iter().filter(|cut| cut.from.y == cut.to.y);
    let mut heights: Vec<f64> = along.map(|cut| cut.from.y).collect();
    heights.sort_by(f64::total_cmp);
    assert_eq!(count(&plan), 28);
    assert!((100.0..=110.0).contains(&heights[0]), "{heights:?}");
    assert!(heights.windows(2).all(|pair| (pair[1] - pair[0] - 190.0).abs() < 1e-6), "{heights:?}");
}

#[test]
fn a_subfloor_ends_its_sheets_on_joists() {
    let outline = [[0.0, 0.0], [7315.2, 0.0], [7315.2, 4876.8], [4064.0, 4876.8], [4064.0, 6705.6], [0.0, 6705.6]];
    let deck = Part::new(Shape::new(Contour::polygon(outline), [rectangle(4876.8, 1219.2, 1016.0, 2438.4)]));
    let deck = with_guides(deck, (0..19).map(|joist| 406.4 * f64::from(joist)), 6705.6);
    let plan = attempt(&deck, &roll(1219.2, "0").with_length(2438.4).with_stagger(406.4)).unwrap();
    assert_eq!((count(&plan), sheets(&plan, 0.0)), (18, 15));
    assert!(upright_cuts(&plan).iter().all(|x| (x / 406.4 - (x / 406.4).round()).abs() < 1e-9));
}

#[test]
fn a_small_top_keeps_its_four_pieces_without_a_crossing() {
    let rules = roll(1220.0, "0").with_length(2440.0);
    let dovetails = rules.default_joint(JointKind::Dovetail);
    let plan = attempt(&plate(3600.0, 1400.0), &rules.with_joint(dovetails).with_stagger(300.0)).unwrap();
    assert_eq!(count(&plan), 4);
}

#[test]
fn a_room_with_a_doorway_pillars_and_a_bow_is_laid_at_any_angle() {
    let corners = [
        ([0.0, 0.0], 0.0),
        ([4230.0, 0.0], 0.2),
        ([4030.0, 1610.0], 0.0),
        ([2600.0, 1610.0], 0.0),
        ([2600.0, 2870.0], 0.0),
        ([1900.0, 2870.0], 0.0),
        ([1900.0, 2980.0], 0.0),
        ([1050.0, 2980.0], 0.0),
        ([1050.0, 2870.0], 0.0),
        ([300.0, 2870.0], 0.0),
    ];
    let finishes = [
        (0.0, planks()),
        (27.0, planks().with_kerf(2.0).with_joint(Joint::new(JointKind::Puzzle, 12.0))),
        (-110.0, planks().with_allowance(6.0)),
    ];
    for (degrees, rules) in finishes {
        let (sin, cos) = f64::to_radians(degrees).sin_cos();
        let turned = |[x, y]: [f64; 2]| Point::new(x * cos - y * sin, x * sin + y * cos);
        let outline = Contour::new(corners.map(|(corner, bulge)| Vertex::new(turned(corner), bulge)));
        let post = Contour::polygon([[1500.0, 700.0], [1800.0, 700.0], [1800.0, 1000.0], [1500.0, 1000.0]].map(turned));
        let shape = Shape::new(outline, [post, Contour::circle(turned([3100.0, 900.0]), 60.0)]);
        let fewest_by_area = shape.area() / (190.0 * 1200.0);
        let room = Part::new(shape).with_grain_line(degrees);
        let plan = attempt(&room, &rules.with_stagger(300.0).with_min_piece(50.0)).unwrap();
        assert!((count(&plan) as f64) < 1.45 * fewest_by_area, "{} pieces at {degrees} degrees", count(&plan));
    }
}

#[test]
fn a_hall_of_five_hundred_planks_has_the_fewest_in_each_row() {
    let plan = attempt(&plate(11_400.0, 9_500.0), &planks().with_stagger(300.0).with_min_piece(150.0)).unwrap();
    assert_eq!(count(&plan), 500);
}

#[test]
fn a_least_piece_moves_a_seam_off_a_tip_at_no_cost() {
    let gable = Part::new(Shape::new(Contour::polygon([[0.0, 0.0], [1700.0, 0.0], [0.0, 700.0]]), []));
    let plan = attempt(&gable, &roll(700.0, "90").with_min_piece(250.0)).unwrap();
    assert_eq!(count(&plan), 3);
    assert!(plan.parts()[0].is_optimal());
}
