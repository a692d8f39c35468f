use super::*;
use crate::finish::{allowance::widen, seams::Seams};
use crate::geometry::Path;
use crate::model::{Joint, JointKind};

fn dovetails(width: f64) -> Rules {
    Rules::new(width).with_joint(Joint::new(JointKind::Dovetail, 10.0))
}

fn upright(x: f64) -> Segment {
    line([x, -1e4, x, 1e4])
}

/// The finished pieces' spans along x, from left to right.
fn spans(finished: &Finished) -> Vec<[f64; 2]> {
    let bounds = finished.pieces.iter().map(|piece| piece.shape.bounds());
    let mut spans: Vec<_> =
        bounds.map(|bounds| [bounds.min.x, bounds.max.x].map(|x| (x * 1e6).round() / 1e6)).collect();
    spans.sort_by(|first, second| first[0].total_cmp(&second[0]));
    spans
}

#[test]
fn tongues_go_where_the_whole_row_has_room() {
    // Each piece but one has room for one row of tongues, so all must point towards that one.
    let rightwards = plan(plate(370.0, 300.0), &[90.0, 180.0, 270.0].map(upright), dovetails(100.0));
    assert_eq!(spans(&unlabelled(&rightwards)), [[0.0, 100.0], [90.0, 190.0], [180.0, 280.0], [270.0, 370.0]]);
    let leftwards = plan(plate(370.0, 300.0), &[100.0, 190.0, 280.0].map(upright), dovetails(100.0));
    assert_eq!(spans(&unlabelled(&leftwards)), [[0.0, 100.0], [90.0, 190.0], [180.0, 280.0], [270.0, 370.0]]);
    assert!(unlabelled(&leftwards).warnings.is_empty());
}

#[test]
fn a_long_seam_has_tongues_at_the_pitch_and_a_short_one_is_reported() {
    let long = unlabelled(&plan(plate(150.0, 300.0), &[upright(75.0)], dovetails(100.0)));
    assert_eq!(long.seams[0].vertices.len(), 2 + 4 * 6);
    assert!((long.seams[0].vertices[1].point.distance(long.seams[0].vertices[5].point) - 50.0).abs() < 1e-9);
    let short = unlabelled(&plan(plate(150.0, 5.0), &[upright(75.0)], dovetails(100.0)));
    assert_eq!((short.seams[0].vertices.len(), codes(&short)), (2, vec!["straight-seam"]));
}

#[test]
fn tongues_keep_away_from_holes_and_zones() {
    let (hole, zone) = (Contour::circle(Point::new(85.0, 75.0), 4.0), rectangle(76.0, 200.0, 30.0, 50.0));
    let part = Part::new(Shape::new(rectangle(0.0, 0.0, 175.0, 300.0), [hole.clone()])).with_keep_out(zone.clone());
    let finished = unlabelled(&plan(part, &[upright(75.0)], dovetails(100.0)));
    let tongues: Vec<_> = finished.seams[0].segments().filter(|edge| edge.bounds().max.x > 75.1).collect();
    assert!(tongues.len() >= 9);
    for (edge, obstacle) in
        tongues.iter().flat_map(|edge| hole.segments().chain(zone.segments()).map(move |at| (edge, at)))
    {
        let (near, far) = edge.closest_pair(&obstacle);
        assert!(near.distance(far) >= 6.0 - 1e-9);
    }
}

#[test]
fn a_cutter_reaches_every_corner_of_a_relieved_joint() {
    for kind in [JointKind::Dovetail, JointKind::Finger] {
        let rules = Rules::new(200.0).with_joint(Joint::new(kind, 10.0));
        let plan =
            plan(plate(200.0, 200.0), &[line([100.0, -1.0, 100.0, 100.0]), line([100.0, 100.0, -1.0, 100.0])], rules);
        let relieved =
            finish(&plan, &Finishing { labels: false, tool_diameter: Some(8.0), ..Finishing::default() }).unwrap();
        assert!(relieved.warnings.is_empty());
        for (sharp, piece) in unlabelled(&plan).pieces.iter().zip(&relieved.pieces) {
            let [path] = &piece.shape.outer.offset(4.0)[..] else { panic!("one path") };
            for corner in &sharp.shape.outer.vertices {
                assert!(path.segments().any(|edge| edge.distance(corner.point) <= 4.0 + 1e-6), "{}", corner.point);
            }
        }
        let error =
            finish(&plan, &Finishing { labels: false, tool_diameter: Some(8.1), ..Finishing::default() }).unwrap_err();
        assert_eq!(error.code(), "joint-too-small");
    }
}

#[test]
fn allowance_lies_along_seams_only_and_notches_match() {
    let finished = unlabelled(&plan(plate(180.0, 1000.0), &[upright(90.0)], Rules::new(100.0).with_allowance(10.0)));
    assert_eq!(spans(&finished), [[0.0, 100.0], [80.0, 180.0]]);
    let [first, second] = [0, 1].map(|index| {
        let piece = &finished.pieces[index];
        assert!(piece.shape.outer.len() == 4 && (piece.shape.area() - 1e5).abs() < 1e-6);
        assert!((piece.marks[0].bounds().size().y - 1000.0).abs() < 1e-9);
        piece.marks[1..].iter().map(|notch| notch.vertices[0].point.to_string()).collect::<Vec<_>>()
    });
    assert_eq!((first.len(), &first), (4, &second));
}

#[test]
fn the_corner_between_two_strips_is_filled_as_far_as_the_stock_goes() {
    let cuts = [line([0.0, 200.0, 100.0, 300.0]), line([100.0, 300.0, 0.0, 400.0])];
    for (width, tip) in [(500.0, 100.0 + 200_f64.sqrt()), (110.0, 110.0)] {
        let plan = plan(plate(600.0, 600.0), &cuts, Rules::new(width).with_allowance(10.0));
        let wedge = plan.parts[0].pieces.iter().position(|piece| piece.shape.area() < 2e4).unwrap();
        let seams = Seams::of(&plan.parts[0], 1e-5);
        let widened = widen(&seams, wedge, None, 90.0, &Divider::new(&plan.parts[0].part.shape), &plan.rules).unwrap();
        assert!((widened.shape.bounds().max.x - tip).abs() < 1e-5 && widened.narrowed.is_empty());
    }
}

#[test]
fn what_the_kerf_cannot_cut_is_reported() {
    let outline =
        [[0.0, 0.0], [50.0, 0.0], [50.0, 50.0], [25.2, 50.0], [25.2, 30.0], [25.0, 30.0], [25.0, 50.0], [0.0, 50.0]];
    let holes = [(10.0, 0.2), (30.0, 3.0)].map(|(x, radius)| Contour::circle(Point::new(x, 10.0), radius));
    let part = Part::new(Shape::new(Contour::polygon(outline), holes));
    let finished = unlabelled(&plan(part, &[], Rules::new(50.5).with_kerf(0.5)));
    assert_eq!(codes(&finished), ["hole-below-kerf", "detail-below-kerf"]);
    assert_eq!(spans(&finished), [[-0.25, 50.25]]);
    let [hole] = &finished.pieces[0].shape.holes[..] else { panic!("one hole") };
    assert!((hole.as_circle(1e-9).unwrap().radius - 2.75).abs() < 1e-9);
}

#[test]
fn a_mark_travels_with_the_tongue_that_it_crosses() {
    let mut part = plate(190.0, 40.0);
    part.marks.push(Path::polyline([Point::new(10.0, 20.0), Point::new(180.0, 20.0)]));
    let finished = unlabelled(&plan(part, &[upright(90.0)], dovetails(100.0)));
    let mut lengths: Vec<_> = finished.pieces.iter().map(|piece| piece.marks[0].bounds().size().x.round()).collect();
    lengths.sort_by(f64::total_cmp);
    assert_eq!(lengths, [80.0, 90.0]);
}

#[test]
fn the_arrow_turns_with_the_grain_and_a_crumb_is_reported() {
    let finished = finish(&plan(plate(100.0, 100.0), &[], Rules::new(600.0)), &Finishing::default()).unwrap();
    for grain in [90.0, 0.0, 225.0] {
        let arrow = finished.pieces[0].marks_at(grain).pop().unwrap();
        assert!(arrow.segments().next().unwrap().chord().unit().distance(Point::at_angle(grain)) < 1e-9);
    }
    let crumb = finish(&plan(plate(2.0, 2.0), &[], Rules::new(600.0)), &Finishing::default()).unwrap();
    assert_eq!((crumb.pieces[0].marks.len(), codes(&crumb)), (0, vec!["no-room-for-label"]));
}

#[test]
fn a_piece_that_outgrows_the_stock_is_an_error() {
    let plan = plan(plate(100.0, 100.0), &[], Rules::new(100.0).with_kerf(1.0));
    assert_eq!(finish(&plan, &Finishing::default()).unwrap_err().code(), "cannot-finish");
}

#[test]
fn tongues_keep_the_counted_side_when_asked() {
    // The right piece has more room to spare, so it would carry the tongues.
    let mut plan = plan(plate(140.0, 300.0), &[upright(90.0)], dovetails(100.0));
    assert_eq!(spans(&unlabelled(&plan)), [[0.0, 90.0], [80.0, 140.0]]);
    plan.rules.joint.as_mut().unwrap().keeps_side = true;
    assert_eq!(spans(&unlabelled(&plan)), [[0.0, 100.0], [90.0, 140.0]]);
}
