//! Seeded random parts and cuts. `geo` judges the results on flattened outlines.

use fastrand::Rng;
use geo::{Area, BooleanOps, LineString, MultiPolygon, Polygon, Validation, unary_union};

use super::*;
use crate::finish::extent::Extent;
use crate::finish::joints::widest_cutter;
use crate::finish::lane::Lane;
use crate::finish::seams::Seams;
use crate::geometry::{RingIndex, Span, Transform, Vertex};
use crate::model::{Joint, JointKind};

const SEEDS: u64 = 60;
const FLATNESS: f64 = 0.002;
const KINDS: [JointKind; 3] = [JointKind::Dovetail, JointKind::Puzzle, JointKind::Finger];

/// A star with arcs, or a comb on a lattice where everything coincides, with holes and with cuts that cross, end on
/// each other and turn corners. The stock is large.
fn random_plan(rng: &mut Rng) -> Plan {
    let on_lattice = rng.bool();
    let place =
        |rng: &mut Rng| if on_lattice { f64::from(rng.i32(-24..=24)) * 10.0 } else { rng.f64() * 480.0 - 240.0 };
    let outer = if on_lattice {
        let (x, y, slot) = (place(rng) - 20.0, place(rng), f64::from(rng.i32(1..5)) * 10.0);
        let slot = [[x + slot, 300.0], [x + slot, y], [x, y], [x, 300.0]];
        Contour::polygon([[-300.0, 300.0], [-300.0, -300.0], [300.0, -300.0], [300.0, 300.0]].into_iter().chain(slot))
    } else {
        let count = rng.u32(5..14);
        Contour::new((0..count).map(|index| {
            let point = Point::at_angle(f64::from(index * 360 / count)) * (190.0 + 140.0 * rng.f64());
            Vertex::new(point, if rng.bool() { 0.2 * rng.f64() - 0.1 } else { 0.0 })
        }))
    };
    let mut shape = Shape::new(outer, []);
    for _ in 0..rng.u32(0..14) {
        let (center, radius) = (Point::new(place(rng), place(rng)), f64::from(rng.i32(1..5)) * 10.0);
        let square = rectangle(center.x - radius, center.y - radius, 2.0 * radius, 2.0 * radius);
        if shape.contains(center) && !RingIndex::of(&shape).is_within(center, 1.5 * radius + 3.0) {
            shape.holes.push(if rng.bool() { Contour::circle(center, radius) } else { square }.reversed());
        }
    }
    let mut cuts = Vec::new();
    for _ in 0..rng.u32(1..5) {
        let corner = Point::new(place(rng), place(rng));
        let heading = if on_lattice { f64::from(rng.i32(0..4)) * 90.0 } else { rng.f64() * 360.0 };
        let turn = if rng.bool() {
            180.0
        } else if on_lattice {
            90.0
        } else {
            40.0 + 100.0 * rng.f64()
        };
        cuts.extend(
            [heading, heading + turn].map(|angle| Segment::line(corner, corner + Point::at_angle(angle) * 900.0)),
        );
    }
    let far = if rng.u32(0..4) == 0 { 1e7 } else { 0.0 };
    let map = Transform::rotation(*rng.choice(&[0.0, 0.0, 33.0]).unwrap())
        .then(Transform::translation(Point::new(far, -far)));
    let cuts: Vec<_> = cuts.iter().map(|cut| Segment::line(map.point(cut.from), map.point(cut.to))).collect();
    let mut plan = plan(Part::new(shape.transformed(&map)), &cuts, Rules::new(1000.0));
    for piece in &mut plan.parts[0].pieces {
        piece.grain = *rng.choice(&[0.0, 90.0, 33.0]).unwrap();
    }
    plan
}

/// Shrinks the stock until the largest piece, with its strips and kerf, just fits.
fn tighten(plan: &mut Plan) {
    let (split, rules) = (&plan.parts[0], &mut plan.rules);
    let seams = Seams::of(split, 1e-4);
    let (mut width, mut length) = (0.0_f64, 0.0_f64);
    for (index, piece) in split.pieces.iter().enumerate() {
        let strips =
            seams.around(index).map(|side| Lane::beside(side.line, Span::new(-rules.allowance, 0.0)).outline());
        let extent =
            strips.fold(Extent::of(piece.shape.segments(), piece.grain), |all, strip| all.with(strip.segments()));
        (width, length) = (width.max(extent.across.size()), length.max(extent.along.size()));
    }
    (rules.stock.width, rules.stock.length) = (width + rules.kerf, Some(length + rules.kerf));
}

/// Flattened, and moved near the origin with the part.
fn polygon(shape: &Shape, plan: &Plan) -> Polygon {
    let origin = plan.parts[0].part.shape.bounds().center();
    let ring = |ring: &Contour| {
        LineString::from_iter(ring.flattened(FLATNESS).into_iter().map(|at| <[f64; 2]>::from(at - origin)))
    };
    Polygon::new(ring(&shape.outer), shape.holes.iter().map(ring).collect())
}

fn each_job(mut check: impl FnMut(u64, Plan, &mut Rng)) {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        check(seed, random_plan(&mut rng), &mut rng);
    }
}

/// Finishes on stock that just fits, and checks what holds for every finished piece.
fn finished(seed: u64, plan: &mut Plan, tool_diameter: Option<f64>) -> Finished {
    tighten(plan);
    let finished = finish(plan, &Finishing { labels: true, tool_diameter, ..Finishing::default() })
        .unwrap_or_else(|error| panic!("{seed}: {error}"));
    for (piece, bare) in finished.pieces.iter().zip(&plan.parts[0].pieces) {
        let along = Point::at_angle(piece.grain);
        assert!(piece.shape.span(along.left()).size() <= plan.rules.stock.width + 1e-4, "{seed}");
        assert!(piece.shape.span(along).size() <= plan.rules.stock.length.unwrap() + 1e-4, "{seed}");
        // Flattening alone spoils a piece in which an arc touches something.
        let is_simple = |shape: &Shape| Polygon::new(polygon(shape, plan).exterior().clone(), Vec::new()).is_valid();
        assert!(is_simple(&piece.shape) || !is_simple(&bare.shape), "{seed} {}", piece.id);
        let rim = RingIndex::of(&piece.shape);
        for point in
            piece.marks.iter().flat_map(|mark| mark.segments()).flat_map(|edge| [edge.from, edge.point_at(0.5)])
        {
            assert!(rim.contains(point) || rim.is_within(point, 2e-4), "{seed}: a mark at {point}");
        }
    }
    finished
}

fn assert_covers_the_part(seed: u64, plan: &Plan, finished: &Finished) {
    let pieces: Vec<_> = finished.pieces.iter().map(|piece| polygon(&piece.shape, plan)).collect();
    let part = &plan.parts[0].part.shape;
    let stray = unary_union(&pieces).xor(&MultiPolygon::from(polygon(part, plan))).unsigned_area();
    assert!(stray < FLATNESS * part.contours().map(Contour::length).sum::<f64>(), "{seed}: {stray}");
}

#[test]
fn jointed_pieces_reassemble_to_the_part() {
    let mut tongues = 0;
    each_job(|seed, mut plan, rng| {
        plan.rules.joint = Some(Joint::new(KINDS[seed as usize % 3], 4.0 + 16.0 * rng.f64()));
        let finished = finished(seed, &mut plan, None);
        assert_covers_the_part(seed, &plan, &finished);
        let area: f64 = finished.pieces.iter().map(|piece| piece.shape.area()).sum();
        assert!((area - plan.parts[0].part.shape.area()).abs() < 1e-3, "{seed}");
        tongues += finished.seams.iter().map(|seam| (seam.vertices.len() as u64 - 2) / 4).sum::<u64>();
    });
    assert!(tongues > 10 * SEEDS, "{tongues}");
}

#[test]
fn clearance_and_dog_bones_only_take_material_away() {
    each_job(|seed, mut plan, rng| {
        let size = 4.0 + 16.0 * rng.f64();
        let joint = Joint::new(KINDS[seed as usize % 3], size).with_pitch(3.0 * size);
        plan.rules.joint = Some(joint.with_clearance(size * *rng.choice(&[0.0, 0.01, 0.1]).unwrap()));
        let cutter = size * crate::finish::joints::widest_cutter(KINDS[seed as usize % 3]) * 0.999;
        let finished = finished(seed, &mut plan, Some(cutter));
        let pieces: Vec<_> = finished.pieces.iter().map(|piece| polygon(&piece.shape, &plan)).collect();
        let twice = pieces.iter().map(Area::unsigned_area).sum::<f64>() - unary_union(&pieces).unsigned_area();
        assert!(twice < FLATNESS * plan.parts[0].seam_length() + 0.01, "{seed}: {twice}");
    });
}

#[test]
fn pieces_with_allowance_hold_their_strips_and_cover_just_the_part() {
    each_job(|seed, mut plan, rng| {
        let width = *rng.choice(&[3.3, 10.0, 20.0]).unwrap();
        plan.rules.allowance = width;
        let finished = finished(seed, &mut plan, None);
        assert_covers_the_part(seed, &plan, &finished);
        assert!(!codes(&finished).contains(&"narrow-allowance"), "{seed}");
        let (seams, part) = (Seams::of(&plan.parts[0], 1e-4), RingIndex::of(&plan.parts[0].part.shape));
        for side in &seams.sides {
            let point = side.line.point_at(0.43) - side.line.chord().unit().left() * (0.99 * width);
            let is_open = !part.is_within(side.line.point_at(0.43), width);
            assert!(!is_open || finished.pieces[side.piece].shape.contains(point), "{seed}: {point}");
        }
        for (index, piece) in finished.pieces.iter().enumerate() {
            let bare = RingIndex::of(&seams.shapes[index]);
            let is_added = |point| !bare.contains(point) && !bare.is_within(point, 1e-3);
            for point in piece.shape.segments().map(|edge| edge.from).filter(|&point| is_added(point)) {
                assert!(seams.around(index).any(|side| side.line.distance(point) < 1.42 * width), "{seed}: {point}");
            }
        }
    });
}

#[test]
fn the_kerf_keeps_its_distance_everywhere() {
    each_job(|seed, mut plan, rng| {
        let kerf = *rng.choice(&[0.02, 0.2, 6.0]).unwrap();
        let tool_diameter = rng.bool().then_some(6.0);
        match seed % 5 {
            0..3 => {
                let kind = KINDS[seed as usize % 5];
                // The kerf limits how small a tongue gets. This clearance sets the same limit where there is no kerf.
                let least_size = if tool_diameter.is_none() { kerf / widest_cutter(kind) } else { 0.0 };
                let clearance = (least_size * Joint::MOST_CLEARANCE).max(0.1);
                plan.rules.joint = Some(Joint::new(kind, 14.0).with_clearance(clearance));
            }
            3 => plan.rules.allowance = 10.0,
            _ => {}
        }
        let sharp = finished(seed, &mut plan, tool_diameter);
        plan.rules.kerf = kerf;
        for (piece, sharp) in finished(seed, &mut plan, tool_diameter).pieces.iter().zip(&sharp.pieces) {
            let rim = RingIndex::of(&sharp.shape);
            for point in piece.shape.segments().flat_map(|edge| [edge.from, edge.point_at(0.5)]) {
                let is_at_distance =
                    rim.is_within(point, kerf / 2.0 + 3e-4) && !rim.is_within(point, kerf / 2.0 - 3e-4);
                assert!(is_at_distance && !rim.contains(point), "{seed}: {point}");
            }
        }
    });
}
