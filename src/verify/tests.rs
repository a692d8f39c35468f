//! Plans drawn by hand, sound and damaged.

use std::collections::BTreeSet;

use super::*;
use crate::geometry::{Contour, Divider, Point, Segment, Shape, Transform, Vertex};
use crate::model::{Cut, Joint, JointKind, Part, PartPlan, Piece, Plan, Proof, Rules, Untidied, piece_id};

pub fn rectangle([left, low]: [f64; 2], [right, high]: [f64; 2]) -> Contour {
    Contour::polygon([[left, low], [right, low], [right, high], [left, high]])
}

pub fn polygon(corners: &[[i32; 2]]) -> Shape {
    Shape::new(Contour::polygon(corners.iter().map(|corner| corner.map(f64::from))), [])
}

/// The plan that `lines` make of a shape, with every piece at the same grain.
pub fn plan(shape: &Shape, lines: &[[f64; 4]], grain: f64, rules: Rules) -> Plan {
    let lines: Vec<Segment> =
        lines.iter().map(|&[a, b, c, d]| Segment::line(Point::new(a, b), Point::new(c, d))).collect();
    let division = Divider::new(shape).divide(&lines).unwrap();
    let piece = |(index, shape)| Piece { id: piece_id(0, index), grain, shape };
    let part = PartPlan {
        part: Part::new(shape.clone()),
        min_neck: rules.neck(),
        cuts: division.seams.iter().map(|seam| Cut { from: seam.ends[0].point, to: seam.ends[1].point }).collect(),
        pieces: division.pieces.into_iter().enumerate().map(piece).collect(),
        lower_bound: 1,
        proof: Proof::Trivial,
        grid: None,
        square: None,
        relaxed: None,
        untidied: Untidied::default(),
    };
    Plan { title: None, rules, tolerance: 0.01, parts: vec![part], warnings: Vec::new(), nesting: None }
}

fn upright(width: f64) -> Rules {
    Rules::new(width).with_grain("90".parse().unwrap())
}

fn plate(holes: impl IntoIterator<Item = Contour>) -> Shape {
    Shape::new(rectangle([0.0, 0.0], [900.0, 500.0]), holes)
}

fn halved(shape: &Shape, rules: Rules) -> Plan {
    plan(shape, &[[450.0, -1.0, 450.0, 501.0]], 90.0, rules)
}

/// The kinds of fault, which must not depend on where the plan lies, how it is turned, or whether it is mirrored.
#[track_caller]
fn codes(plan: &Plan) -> Vec<&'static str> {
    let kinds = |faults: Vec<Fault>| Vec::from_iter(faults.iter().map(|fault| fault.code).collect::<BTreeSet<_>>());
    let found = kinds(faults(plan));
    for (degrees, mirror, far) in [(33.0, 1.0, 0.0), (0.0, -1.0, 0.0), (127.0, 1.0, 1e7)] {
        let map = Transform::scale(mirror, 1.0)
            .then(Transform::rotation(degrees))
            .then(Transform::translation(Point::new(far, -far)));
        let mut moved = plan.clone();
        let part = &mut moved.parts[0];
        (part.part.shape, part.part.grain_zero) = (part.part.shape.transformed(&map), degrees);
        part.part.keep_out.iter_mut().for_each(|zone| *zone = zone.transformed(&map));
        part.cuts.iter_mut().for_each(|cut| (cut.from, cut.to) = (map.point(cut.from), map.point(cut.to)));
        part.pieces
            .iter_mut()
            .for_each(|piece| (piece.shape, piece.grain) = (piece.shape.transformed(&map), piece.grain + degrees));
        assert_eq!(kinds(faults(&moved)), found, "turned by {degrees}");
        assert_eq!(kinds(stored_faults(&moved.parts[0], &moved)), found, "stored, turned by {degrees}");
    }
    found
}

const SOUND: [&str; 0] = [];

fn damaged(damage: impl FnOnce(&mut PartPlan)) -> Vec<&'static str> {
    let mut plan = halved(&plate([Contour::circle(Point::new(200.0, 250.0), 50.0)]), upright(600.0));
    plan.parts[0].pieces.sort_by_key(|piece| piece.shape.holes.is_empty());
    damage(&mut plan.parts[0]);
    codes(&plan)
}

#[test]
fn coverage_is_checked_to_a_hair() {
    let right =
        |left, right| move |part: &mut PartPlan| part.pieces[1].shape.outer = rectangle([left, 0.0], [right, 500.0]);
    assert_eq!(damaged(right(450.0, 900.0)), SOUND);
    assert_eq!(damaged(right(450.1, 900.0)), ["gap"]);
    assert_eq!(damaged(right(449.9, 900.0)), ["overlap"]);
    assert_eq!(damaged(right(450.0, 900.1)), ["outside"]);
    assert_eq!(damaged(|part| part.pieces.truncate(1)), ["gap"]);
    assert_eq!(damaged(|part| part.pieces[0].shape.holes.clear()), ["outside"]);
    assert_eq!(damaged(|part| part.pieces.push(Piece { id: "1C".to_owned(), ..part.pieces[1].clone() })), ["overlap"]);
}

#[test]
fn each_seam_needs_room_for_tongues_on_one_of_its_sides() {
    let thirds = |first: f64, second: f64| {
        let rules = upright(310.0).with_joint(Joint::new(JointKind::Dovetail, 10.0));
        codes(&plan(&plate([]), &[[first, -1.0, first, 501.0], [second, -1.0, second, 501.0]], 90.0, rules))
    };
    assert_eq!(thirds(300.0, 600.0), SOUND);
    // The middle piece carries the tongues of both seams.
    assert_eq!(thirds(305.0, 595.0), SOUND);
    // It has room for those of either, but not of both.
    assert_eq!(thirds(302.0, 598.0), ["no-room-for-tongue"]);
    assert_eq!(thirds(305.0, 610.0), ["no-room-for-tongue"]);
    assert_eq!(thirds(311.0, 605.0), ["too-wide"]);
}

#[test]
fn a_hole_must_stay_with_its_piece() {
    assert_eq!(
        damaged(|part| part.pieces[1].shape.holes = std::mem::take(&mut part.pieces[0].shape.holes)),
        ["broken-piece"]
    );
}

#[test]
fn the_cuts_are_the_seams() {
    assert_eq!(damaged(|part| part.cuts.clear()), ["unlisted-seam"]);
    assert_eq!(damaged(|part| part.cuts[0].to = part.cuts[0].to.lerp(part.cuts[0].from, 0.01)), ["unlisted-seam"]);
    assert_eq!(
        damaged(|part| part.cuts.push(Cut { from: Point::new(700.0, 0.0), to: Point::new(700.0, 90.0) })),
        ["idle-cut"]
    );
    assert_eq!(damaged(|part| part.cuts.push(part.cuts[0])), ["double-cut"]);
}

#[test]
fn figures_and_ids_must_make_sense() {
    assert_eq!(damaged(|part| part.lower_bound = 3), ["lower-bound"]);
    assert_eq!(damaged(|part| part.lower_bound = 0), ["lower-bound"]);
    assert_eq!(damaged(|part| part.pieces[1].shape.outer.vertices.truncate(1)), ["broken-piece"]);
    let mut plan = halved(&plate([]), upright(600.0).with_min_neck(5.0));
    (plan.parts[0].min_neck, plan.parts[0].pieces[1].id) = (1.0, "1a".to_owned());
    assert_eq!(faults(&plan).iter().map(Fault::code).collect::<Vec<_>>(), ["neck", "repeated-id"]);
}

#[test]
fn the_true_arc_must_fit_with_kerf_margin_and_allowance() {
    let disc = Shape::new(Contour::circle(Point::new(450.0, 250.0), 200.0), []);
    let tilted = Shape::new(Contour::new([50.0, 450.0].map(|y| Vertex::new(Point::new(450.0, y), 1.0))), []);
    for shape in [disc, tilted] {
        assert_eq!(codes(&halved(&shape, upright(200.0).with_length(400.0))), SOUND);
        assert_eq!(codes(&halved(&shape, upright(199.99))), ["too-wide"]);
        assert_eq!(codes(&halved(&shape, upright(200.0).with_length(399.99))), ["too-long"]);
        let with_extras = |width| upright(width).with_kerf(1.0).with_margin(2.0).with_allowance(10.0);
        assert_eq!(codes(&halved(&shape, with_extras(215.0))), SOUND);
        assert_eq!(codes(&halved(&shape, with_extras(214.99))), ["too-wide"]);
    }
}

#[test]
fn grains_and_cuts_keep_their_directions() {
    assert_eq!(damaged(|part| part.pieces[1].grain = 0.0), ["grain"]);
    assert_eq!(codes(&plan(&plate([]), &[[450.0, 0.0, 450.1, 500.0]], 90.0, upright(600.0))), ["cut-direction"]);
}

#[test]
fn a_guillotine_cut_ends_on_earlier_ones() {
    let rules = upright(600.0).with_length(600.0).with_guillotine(true);
    let mut plan = plan(&plate([]), &[[450.0, 0.0, 450.0, 500.0], [0.0, 200.0, 450.0, 200.0]], 90.0, rules);
    let cut = |a, b, c, d| Cut { from: Point::new(a, b), to: Point::new(c, d) };
    plan.parts[0].cuts = vec![cut(450.0, 0.0, 450.0, 500.0), cut(0.0, 200.0, 450.0, 200.0)];
    assert_eq!(codes(&plan), SOUND);
    plan.parts[0].cuts.reverse();
    assert_eq!(codes(&plan), ["not-guillotine"]);
}

#[test]
fn a_seam_may_touch_a_zone_but_not_enter_it() {
    let zone = |x| {
        move |part: &mut PartPlan| {
            part.part.keep_out =
                vec![Contour::circle(Point::new(x, 90.0), 20.0), rectangle([450.0, 300.0], [470.0, 320.0])]
        }
    };
    assert_eq!(damaged(zone(430.0)), SOUND);
    assert_eq!(damaged(zone(430.1)), ["keep-out"]);
    assert_eq!(damaged(|part| part.part.keep_out = vec![rectangle([400.0, -9.0], [500.0, 509.0])]), ["keep-out"]);
}

#[test]
fn a_hole_near_a_seam_is_a_neck_unless_it_touches() {
    let round = |gap: f64| Contour::circle(Point::new(400.0 - gap, 250.0), 50.0);
    let turned = |gap: f64| Contour::new([200.0, 300.0].map(|y| Vertex::new(Point::new(400.0 - gap, y), 1.0)));
    let diamond = |gap: f64| Contour::polygon([[450.0 - gap, 250.0], [400.0, 300.0], [400.0, 200.0]]);
    let square = |gap: f64| rectangle([300.0, 200.0], [450.0 - gap, 300.0]);
    for hole in [round, turned, diamond, square] {
        for (gap, expected) in [(0.0, &SOUND[..]), (0.1, &["neck"]), (5.9, &["neck"]), (6.0, &[])] {
            assert_eq!(codes(&halved(&plate([hole(gap)]), upright(600.0))), expected, "{gap} {:?}", hole(gap));
        }
    }
}

#[test]
fn the_parts_own_thin_places_and_wedges_are_no_necks() {
    let shape = polygon(&[[0, 0], [900, 0], [900, 500], [460, 500], [440, 20], [200, 1], [0, 500]]);
    assert_eq!(codes(&halved(&shape, upright(600.0))), SOUND);
}

#[test]
fn two_seams_can_make_a_neck() {
    let steps = |y| [[450.0, 0.0, 450.0, y], [450.0, y, 900.0, y], [0.0, 300.0, 900.0, 300.0]];
    let rules = || upright(900.0).with_length(600.0).with_min_neck(6.0);
    assert_eq!(codes(&plan(&plate([]), &steps(294.0), 90.0, rules())), SOUND);
    assert_eq!(codes(&plan(&plate([]), &steps(296.0), 90.0, rules())), ["neck"]);
    assert_eq!(
        codes(&plan(&plate([]), &[[450.0, 500.0, 450.0, 3.0], [450.0, 3.0, 900.0, 3.0]], 90.0, rules())),
        ["neck"]
    );
}

#[test]
fn a_piece_is_connected_through_its_interior() {
    let notched = |tip: f64| {
        Shape::new(Contour::polygon([[0.0, 0.0], [900.0, 0.0], [900.0, 500.0], [0.0, 500.0], [tip, 250.0]]), [])
    };
    let rules = || upright(600.0).with_min_neck(0.0);
    assert_eq!(codes(&halved(&notched(450.0 - 8.0 * rules().slack().fit), rules())), SOUND);
    assert_eq!(codes(&halved(&notched(450.0 - 0.5 * rules().slack().fit), rules())), ["broken-piece"]);

    let mut pinched = halved(&notched(450.0), rules());
    assert_eq!((pinched.parts[0].pieces.len(), codes(&pinched)), (3, vec![]));
    pinched.parts[0].pieces.retain(|piece| piece.shape.bounds().max.x > 451.0);
    let shape = polygon(&[[0, 0], [450, 0], [450, 500], [0, 500], [450, 250]]);
    pinched.parts[0].pieces.push(Piece { id: "1Z".to_owned(), grain: 90.0, shape });
    assert_eq!(codes(&pinched), ["broken-piece"]);
}

#[test]
fn a_hole_that_touches_twice_parts_its_piece() {
    let hole = Contour::circle(Point::new(450.0, 250.0), 50.0);
    let mut plan = plan(&plate([]), &[[400.0, 0.0, 400.0, 500.0], [500.0, 0.0, 500.0, 500.0]], 90.0, upright(600.0));
    plan.parts[0].part.shape = plate([hole.clone()]);
    let middle = plan.parts[0].pieces.iter_mut().find(|piece| piece.shape.bounds().size().x < 101.0).unwrap();
    middle.shape.holes.push(hole.reversed());
    assert_eq!(codes(&plan), ["broken-piece"]);
}

#[test]
fn convex_pieces_have_no_corner_or_hole() {
    let rules = || upright(900.0).with_length(600.0).with_convex_pieces(true);
    assert_eq!(codes(&halved(&Shape::new(Contour::circle(Point::new(450.0, 250.0), 200.0), []), rules())), SOUND);
    assert_eq!(
        codes(&plan(&plate([]), &[[450.0, 0.0, 450.0, 90.0], [450.0, 90.0, 900.0, 90.0]], 90.0, rules())),
        ["not-convex"]
    );
}
