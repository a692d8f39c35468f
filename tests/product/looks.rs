//! Where seams lie when no flag says so: square, radial, symmetric, and alike in parts that are alike.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use graincut::{
    Contour, Cut, Drawing, Effort, Joint, JointKind, Mark, Part, PartPlan, Point, Rules, Search, Shape, Vertex,
};

const L_TOP: [[f64; 2]; 6] =
    [[0.0, 0.0], [650.0, 0.0], [650.0, 1750.0], [3600.0, 1750.0], [3600.0, 2400.0], [0.0, 2400.0]];

fn rectangle([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Contour {
    Contour::polygon([[left, bottom], [right, bottom], [right, top], [left, top]])
}

fn solid(outline: Contour) -> Part {
    Part::new(Shape::new(outline, []))
}

fn sheet(width: f64, length: f64) -> Rules {
    Rules::new(width).with_length(length)
}

fn plans(parts: impl IntoIterator<Item = Part>, rules: &Rules) -> Vec<PartPlan> {
    graincut::split(&Drawing::new(parts), rules, &Search::default()).unwrap().parts().to_vec()
}

fn plan(part: Part, rules: &Rules) -> PartPlan {
    plans([part], rules).remove(0)
}

fn turned([x, y]: [f64; 2], degrees: f64) -> [f64; 2] {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

fn direction(cut: &Cut) -> f64 {
    (cut.to.y - cut.from.y).atan2(cut.to.x - cut.from.x).to_degrees()
}

fn middle(cut: &Cut) -> [f64; 2] {
    ((cut.from + cut.to) / 2.0).into()
}

fn is_square(plan: &PartPlan, axis: f64) -> bool {
    plan.cuts().iter().all(|cut| (2.0 * (direction(cut) - axis)).to_radians().sin().abs() < 1e-6)
}

/// Whether `map` takes the middle of each cut of `from` to the middle of one of `to`.
fn maps_onto(from: &PartPlan, to: &PartPlan, map: impl Fn([f64; 2]) -> [f64; 2]) -> bool {
    let is_a_middle = |[x, y]: [f64; 2]| to.cuts().iter().map(middle).any(|[u, v]| (x - u).hypot(y - v) < 0.1);
    from.cuts().len() == to.cuts().len() && from.cuts().iter().map(middle).map(map).all(is_a_middle)
}

/// Asserts that each cut points at the origin, and that they lie `pitch` degrees apart.
fn assert_radial(plan: &PartPlan, pitch: f64) {
    let bearing = |cut: &Cut| middle(cut)[1].atan2(middle(cut)[0]).to_degrees();
    for cut in plan.cuts() {
        assert!((direction(cut) - bearing(cut)).to_radians().sin().abs() < 1e-3, "{cut:?}");
    }
    let mut bearings: Vec<f64> = plan.cuts().iter().map(bearing).collect();
    bearings.sort_by(f64::total_cmp);
    assert!(bearings.windows(2).all(|pair| (pair[1] - pair[0] - pitch).abs() < 0.1), "{bearings:?}");
}

#[test]
fn seams_are_square_to_the_part_however_it_lies() {
    for angle in [0.0, 23.0] {
        let top = plan(solid(Contour::polygon(L_TOP.map(|corner| turned(corner, angle)))), &sheet(1600.0, 3200.0));
        assert_eq!((top.pieces().len(), top.square_count()), (2, None));
        assert!(is_square(&top, angle), "{:?}", top.cuts());
    }
}

#[test]
fn equal_arms_meet_square_and_not_in_a_mitre() {
    let ell = [[0.0, 0.0], [2000.0, 0.0], [2000.0, 100.0], [100.0, 100.0], [100.0, 2000.0], [0.0, 2000.0]];
    let corner = plan(solid(Contour::polygon(ell)), &sheet(280.0, 2000.0));
    assert_eq!(corner.pieces().len(), 2);
    assert!(is_square(&corner, 0.0), "{:?}", corner.cuts());
}

#[test]
fn a_jointed_panel_gets_square_seams_with_room_for_tongues() {
    let rules = sheet(600.0, 900.0).with_joint(Joint::new(JointKind::Puzzle, 15.0));
    let panel = plan(solid(rectangle([0.0, 0.0], [1410.0, 1410.0])), &rules);
    assert_eq!(panel.pieces().len(), 5);
    assert!(is_square(&panel, 0.0), "{:?}", panel.cuts());
    for piece in panel.pieces() {
        let corners = piece.shape().outer().flattened(0.01);
        let is_long = |side: &[Point]| (side[1].x - side[0].x).hypot(side[1].y - side[0].y) > 45.0;
        assert!(corners.windows(2).all(is_long), "{corners:?}");
    }
}

#[test]
fn a_ring_and_an_arch_get_radial_seams_at_even_angles() {
    let circle = |radius| Contour::circle(Point::default(), radius);
    let ring = plan(Part::new(Shape::new(circle(450.0), [circle(380.0)])), &sheet(280.0, 495.0));
    assert_radial(&ring, 360.0 / ring.pieces().len() as f64);

    let corners = [(1000.0, 1.0), (-1000.0, 0.0), (-880.0, -1.0), (880.0, 0.0)];
    let outline = Contour::new(corners.map(|(x, bulge)| Vertex::new(Point::new(x, 0.0), bulge)));
    let arch = plan(solid(outline), &sheet(400.0, 1100.0));
    assert_eq!(arch.pieces().len(), 3);
    assert_radial(&arch, 60.0);
}

#[test]
fn a_symmetric_top_gets_mirrored_seams() {
    let half = [[1700.0, 2400.0], [1700.0, 0.0], [1052.0, 0.0], [1052.0, 1752.0]];
    let corners = half.into_iter().chain(half.into_iter().rev().map(|[x, y]| [-x, y]));
    let part = Part::new(Shape::new(Contour::polygon(corners), [rectangle([-380.0, 1850.0], [380.0, 2280.0])]));
    let top = plan(part, &sheet(1600.0, 3200.0).with_grain("0,90".parse().unwrap()));
    assert_eq!(top.pieces().len(), 3);
    assert!(maps_onto(&top, &top, |[x, y]| [-x, y]), "{:?}", top.cuts());
}

#[test]
fn symmetry_gives_way_to_a_mortise_and_to_lettering() {
    let outline = || rectangle([-500.0, 0.0], [500.0, 300.0]);
    let mortised = Part::new(Shape::new(outline(), [rectangle([0.0, 50.0], [18.0, 250.0])]));
    let lettered = solid(outline()).with_mark(Mark::polyline([[0.0, 100.0], [-9.0, 200.0], [18.0, 200.0]]));
    for part in [mortised, lettered] {
        let plan = plan(part, &sheet(400.0, 700.0));
        let [cut] = plan.cuts() else { panic!("{:?}", plan.cuts()) };
        assert!(is_square(&plan, 0.0) && !(-9.0..=18.0).contains(&cut.from.x), "{cut:?}");
    }
}

/// The distinct places, to a millimetre, at which cuts run square to x (0) or to y (1).
fn lines_across(plan: &PartPlan, coordinate: usize) -> Vec<i64> {
    let ends = plan.cuts().iter().map(|cut| [cut.from, cut.to].map(|end| <[f64; 2]>::from(end)[coordinate]));
    let mut places: Vec<i64> =
        ends.filter(|[from, to]| (from - to).abs() < 1e-6).map(|[at, _]| at.round() as i64).collect();
    places.sort_unstable();
    places.dedup();
    places
}

#[test]
fn a_panel_is_ruled_into_even_rows() {
    let panel = plan(solid(rectangle([0.0, 0.0], [1410.0, 1410.0])), &sheet(600.0, 900.0));
    assert_eq!(panel.pieces().len(), 5);
    let is_even = |lines: Vec<i64>| {
        lines.len() == 3 && lines.iter().zip([470, 705, 940]).all(|(at, even)| (at - even).abs() < 10)
    };
    assert!(is_even(lines_across(&panel, 0)) || is_even(lines_across(&panel, 1)), "{:?}", panel.cuts());
}

#[test]
fn seams_run_straight_through_a_lattice() {
    let half = 38.184;
    let diamond = |[x, y]: [f64; 2]| Contour::polygon([[x - half, y], [x, y - half], [x + half, y], [x, y + half]]);
    let places = (0..17).flat_map(|column| (0..11).map(move |row| [column, row])).filter(|[x, y]| (x + y) % 2 == 0);
    let holes = places.map(|[column, row]| diamond([75.0 + 47.0 * f64::from(column), 65.0 + 47.0 * f64::from(row)]));
    let drawing = Drawing::new([Part::new(Shape::new(rectangle([0.0, 0.0], [900.0, 600.0]), holes))]);
    let rules = sheet(279.4, 495.3);
    let plan = graincut::split(&drawing, &rules, &Search::default().with_effort(Effort::Fast)).unwrap();
    let lattice = &plan.parts()[0];
    assert!(lattice.pieces().len() == 6 && is_square(lattice, 0.0), "{:?}", lattice.cuts());
    for lines in [0, 1].map(|coordinate| lines_across(lattice, coordinate)) {
        assert!(lines.array_windows().all(|[first, second]| second - first > 40), "{lines:?}");
    }
}

#[test]
fn seams_find_the_narrow_gaps_between_letters() {
    let lefts = [40.0, 190.0, 331.0, 470.0, 618.0, 866.0];
    let letter = |&[left, next]: &[f64; 2]| {
        Mark::polyline([[left, 170.0], [next - 6.0, 170.0], [next - 6.0, 330.0], [left, 330.0], [left, 170.0]])
    };
    let sign = lefts.array_windows().map(letter).fold(solid(rectangle([0.0, 0.0], [900.0, 420.0])), Part::with_mark);
    let plan = plan(sign, &sheet(340.0, 495.0));
    assert_eq!(plan.pieces().len(), 3);
    for cut in plan.cuts() {
        let [x, y] = middle(cut);
        let is_in_gap =
            (cut.from.x - cut.to.x).abs() < 1e-6 && lefts.iter().any(|left| (left - 6.0..*left).contains(&x));
        let is_off_the_text = (cut.from.y - cut.to.y).abs() < 1e-6 && !(170.0..=330.0).contains(&y);
        assert!(is_in_gap || is_off_the_text, "{cut:?}");
    }
}

#[test]
fn a_letter_is_cut_across_its_strokes_and_alike_on_both_sides() {
    let half = [[463.0, 540.0], [617.0, 100.0], [1228.0, 100.0], [360.0, 2440.0]];
    let corners = half.into_iter().chain(half.into_iter().rev().map(|[x, y]| [-x, y]));
    let counter = Contour::polygon([[-318.0, 965.0], [318.0, 965.0], [0.0, 1890.0]]);
    let letter = plan(Part::new(Shape::new(Contour::polygon(corners), [counter])), &sheet(983.0, 1470.0));
    assert_eq!(letter.pieces().len(), 4);
    assert!(maps_onto(&letter, &letter, |[x, y]| [-x, y]), "{:?}", letter.cuts());
    let length = |cut: &Cut| (cut.to.x - cut.from.x).hypot(cut.to.y - cut.from.y);
    assert!(letter.cuts().iter().all(|cut| length(cut) < 650.0), "{:?}", letter.cuts());
}

#[test]
fn a_strip_slides_to_the_corner_that_it_nearly_meets() {
    let stepped = [[0.0, 0.0], [1000.0, 0.0], [1000.0, 400.0], [520.0, 400.0], [520.0, 700.0], [0.0, 700.0]];
    let mirrored = stepped.map(|[x, y]| [1000.0 - x, y]);
    for (outline, corner) in [(stepped, 520), (mirrored, 480)] {
        let strips = plan(solid(Contour::polygon(outline)), &Rules::new(600.0).with_grain("90".parse().unwrap()));
        assert_eq!(lines_across(&strips, 0), [corner]);
    }
}

#[test]
fn equal_mirrored_and_turned_parts_get_the_same_seams() {
    let maps: [fn([f64; 2]) -> [f64; 2]; 4] =
        [|point| point, |[x, y]| [x + 5000.0, y], |[x, y]| [-100.0 - x, y], |[x, y]| turned([x + 9000.0, y], 37.0)];
    let parts = maps.map(|map| solid(Contour::polygon(L_TOP.map(map))));
    let plans = plans(parts, &sheet(900.0, 1500.0));
    for (twin, map) in plans.iter().zip(maps) {
        assert!(maps_onto(&plans[0], twin, map), "{:?} and {:?}", plans[0].cuts(), twin.cuts());
    }
}

#[test]
fn a_turned_twin_keeps_its_own_seams_where_the_grain_forbids_the_others() {
    let parts = [rectangle([0.0, 0.0], [1500.0, 900.0]), rectangle([2000.0, 0.0], [2900.0, 1500.0])].map(solid);
    let plans = plans(parts, &Rules::new(600.0).with_grain("0".parse().unwrap()));
    assert_eq!([plans[0].pieces().len(), plans[1].pieces().len()], [2, 3]);
    assert!(plans[1].cuts().iter().all(|cut| (cut.from.y - cut.to.y).abs() < 1e-6));
}

#[test]
fn where_a_leaning_seam_saves_a_piece_the_square_count_is_told() {
    // A stair, which runs at 45 degrees to all its edges and is less than two widths across.
    let lower = (0..8).flat_map(|step| [[step, step], [step + 1, step]]).map(|[x, y]| [x + 2, y]);
    let upper = (0..8).rev().flat_map(|step| [[step + 1, step + 1], [step, step + 1]]).map(|[x, y]| [x, y + 1]);
    let corners = lower.chain([[10, 9]]).chain(upper).chain([[0, 0]]);
    let stair = solid(Contour::polygon(corners.map(|corner: [i32; 2]| corner.map(|value| f64::from(value) * 320.0))));
    let plan = plan(stair, &Rules::new(620.0));
    assert_eq!(plan.pieces().len(), 2);
    assert!(!is_square(&plan, 0.0));
    assert!(plan.square_count().is_some_and(|count| count > 2), "{:?}", plan.square_count());
}

#[test]
fn a_stopped_search_keeps_the_seams_that_it_has() {
    let stop = Arc::new(AtomicBool::new(false));
    let raise = stop.clone();
    let search = Search::default().with_effort(Effort::Best).with_stop(stop);
    let search = search.with_listener(move |_, _| raise.store(true, Ordering::Relaxed));
    let drawing = Drawing::new([solid(rectangle([0.0, 0.0], [1410.0, 1410.0]))]);
    let plan = graincut::split(&drawing, &sheet(600.0, 900.0), &search).unwrap();
    assert_eq!((plan.parts()[0].pieces().len(), plan.parts()[0].square_count()), (6, None));
}
