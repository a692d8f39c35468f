use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use geo::{Area, BooleanOps, Distance, Euclidean};

use super::*;
use crate::geometry::{Bounds, Point};
use crate::geometry::{Contour, Path, Shape, Transform, Vertex};
use crate::model::{Effort, FinishedPiece, Layer, Part, PartPlan, Proof, Rules, Untidied};
use crate::model::{Finished, Layout, LayoutKind, Placing, Plan, Search, Sheet};

pub fn polygon(corners: &[[i32; 2]]) -> Shape {
    Shape::new(Contour::polygon(corners.iter().map(|corner| corner.map(f64::from))), [])
}

pub fn rectangle(x: i32, y: i32) -> Shape {
    polygon(&[[0, 0], [x, 0], [x, y], [0, y]])
}

fn disc(radius: f64, hole: Option<f64>) -> Shape {
    Shape::new(Contour::circle(Point::default(), radius), hole.map(|hole| Contour::circle(Point::default(), hole)))
}

/// A disc, a ring, or a star with some curved sides, within `radius` of the origin.
pub fn random_shape(random: &mut Rng, radius: f64) -> Shape {
    if random.u8(..4) == 0 {
        return disc(radius, random.bool().then_some(0.75 * radius));
    }
    let (count, has_arcs) = (random.usize(3..12), random.bool());
    let corners = (0..count).map(|index| {
        let way = Point::at_angle((index as f64 + 0.3 * random.f64()) * 360.0 / count as f64);
        let bulge = if has_arcs && random.bool() { 0.12 * random.f64() - 0.04 } else { 0.0 };
        Vertex::new(way * radius * (0.4 + 0.5 * random.f64()), bulge)
    });
    Shape::new(Contour::new(corners), [])
}

/// Each shape as a part of one piece at grain 0.
fn job(shapes: impl IntoIterator<Item = Shape>, rules: Rules) -> (Plan, Finished) {
    let mut plan = Plan { title: None, rules, tolerance: 0.01, parts: Vec::new(), warnings: Vec::new(), nesting: None };
    let mut finished = Finished::default();
    for (part, shape) in shapes.into_iter().enumerate() {
        plan.parts.push(PartPlan {
            part: Part::new(shape.clone()),
            min_neck: 0.0,
            cuts: Vec::new(),
            pieces: Vec::new(),
            lower_bound: 1,
            proof: Proof::Trivial,
            grid: None,
            square: None,
            relaxed: None,
            untidied: Untidied::default(),
        });
        let id = format!("{}A", part + 1);
        finished.pieces.push(FinishedPiece {
            part,
            id,
            grain: 0.0,
            shape,
            marks: Vec::new(),
            arrow: None,
            joins: None,
            artwork: Default::default(),
        });
    }
    (plan, finished)
}

fn roll(width: f64, grain: &str) -> Rules {
    Rules::new(width).with_grain(grain.parse().unwrap())
}

fn spaced(spacing: f64) -> Placing {
    Placing { spacing, ..Placing::default() }
}

fn quickly((plan, finished): &(Plan, Finished), placing: &Placing) -> Layout {
    lay_out(plan, finished, placing, &Search::default().with_effort(Effort::Fast)).unwrap()
}

fn roll_length(layout: &Layout) -> f64 {
    layout.usage.unwrap().roll_length().unwrap()
}

fn order(sheet: &Sheet) -> Vec<(Layer, Option<usize>)> {
    sheet.toolpaths.iter().map(|toolpath| (toolpath.layer, toolpath.piece)).collect()
}

/// A piece as its toolpaths cut it.
fn as_cut(sheet: &Sheet, piece: usize, tolerance: f64) -> geo::Polygon {
    let rings = |layer: Layer| {
        let paths = sheet.toolpaths.iter().filter(move |path| path.layer == layer && path.piece == Some(piece));
        let points = paths.map(|toolpath| toolpath.path.segments().flat_map(|side| side.flattened(tolerance)));
        points.map(|ring| ring.map(<[f64; 2]>::from).collect()).collect::<Vec<geo::LineString>>()
    };
    geo::Polygon::new(rings(Layer::CutOuter).remove(0), rings(Layer::CutInner))
}

#[test]
fn random_pieces_keep_apart_on_the_stock_at_permitted_grains() {
    for seed in 0..30 {
        let mut random = Rng::with_seed(seed);
        let unit = [0.01, 1.0, 1.0, 500.0][random.usize(..4)];
        let away = Transform::translation(Point::new(1e7, -1e7) * f64::from(u8::from(random.bool())));
        let grain = ["0", "0,90", "-10..10", "any", "0,60,120"][random.usize(..5)];
        let margin = 7.0 * unit * f64::from(random.u8(..2));
        let mut rules = roll(220.0 * unit, grain).with_margin(margin);
        rules.stock.length = random.bool().then_some(300.0 * unit);
        let shapes: Vec<Shape> = (0..random.usize(2..12))
            .map(|_| {
                let radius = (10.0 + 90.0 * random.f64()) * unit;
                random_shape(&mut random, radius).transformed(&away)
            })
            .collect();
        let placing = Placing { one_way: random.bool(), ..spaced(4.0 * unit * f64::from(random.u8(..2))) };
        let layout = quickly(&job(shapes.clone(), rules.clone()), &placing);

        let (tolerance, mut seen) = (0.01 * unit, Vec::new());
        for sheet in &layout.sheets {
            let length = rules.stock.length.unwrap_or_else(|| roll_length(&layout));
            let room =
                Bounds { min: Point::default(), max: Point::new(length, rules.stock.width) }.grown(1e-6 - margin);
            let cut: Vec<_> = sheet.placements.iter().map(|placed| as_cut(sheet, placed.piece, tolerance)).collect();
            for (index, (placed, outline)) in sheet.placements.iter().zip(&cut).enumerate() {
                seen.push(placed.piece);
                let along = placed.transform.vector(Point::at_angle(placed.grain));
                assert!(rules.grain.contains(placed.grain) && along.distance(Point::new(1.0, 0.0)) < 1e-9, "{seed}");
                assert!(placed.transform.determinant() > 0.0, "{seed}: mirrored");
                assert!(!placing.one_way || Point::at_angle(placed.grain).x > -1e-9, "{seed}: against the nap");
                assert!((outline.unsigned_area() / shapes[placed.piece].area() - 1.0).abs() < 0.01, "{seed}");
                assert!(outline.exterior().coords().all(|at| room.contains(Point::new(at.x, at.y))), "{seed}");
                for other in &cut[..index] {
                    assert!(outline.intersection(other).unsigned_area() < 2.0 * tolerance * unit, "{seed}");
                    assert!(Euclidean.distance(outline, other) >= placing.spacing - 2.0 * tolerance, "{seed}");
                }
            }
        }
        seen.sort_unstable();
        assert_eq!(seen, (0..shapes.len()).collect::<Vec<_>>());
    }
}

#[test]
fn triangles_interlock_unless_the_half_turn_is_forbidden() {
    let job = job(vec![polygon(&[[0, 0], [400, 0], [0, 300]]); 2], roll(300.0, "0"));
    assert!(roll_length(&quickly(&job, &spaced(0.0))) < 400.1);
    assert!(roll_length(&quickly(&job, &Placing { one_way: true, ..spaced(0.0) })) > 799.99);
}

#[test]
fn full_width_pieces_find_the_order_in_which_their_ends_match() {
    // A strip of 2400 mm, cut at these slants. Order by size leaves wedges.
    let cuts = [[0, 0], [300, 420], [1100, 850], [1250, 1550], [2150, 2100], [2400, 2400]];
    let shapes =
        cuts.windows(2).map(|ends| polygon(&[[ends[0][0], 0], [ends[1][0], 0], [ends[1][1], 300], [ends[0][1], 300]]));
    let (plan, finished) = job(shapes, roll(300.0, "0"));
    let layout = lay_out(&plan, &finished, &Placing { one_way: true, ..spaced(0.0) }, &Search::default()).unwrap();
    assert!(roll_length(&layout) < 2401.0, "{}", roll_length(&layout));
}

#[test]
fn a_piece_turns_only_to_a_permitted_grain() {
    let length = |grain| roll_length(&quickly(&job([rectangle(500, 100)], roll(600.0, grain)), &spaced(0.0)));
    assert_eq!([length("0"), length("0,90"), length("any")], [500.0, 100.0, 100.0]);
}

#[test]
fn rectangles_fill_a_sheet_exactly() {
    let shapes = [rectangle(300, 600), rectangle(600, 300), rectangle(300, 300), rectangle(300, 300)];
    let layout = quickly(&job(shapes, roll(620.0, "0").with_length(920.0).with_margin(10.0)), &spaced(0.0));
    assert_eq!((layout.sheets.len(), &layout.sheets[0].suffix), (1, &None));
    let usage = layout.usage.unwrap();
    assert_eq!((usage.roll_length(), usage.yield_share), (None, 900.0 * 600.0 / (920.0 * 620.0)));
}

#[test]
fn an_exact_fit_is_a_fit_and_more_is_refused() {
    let exact = disc(300.0 + Rules::new(600.0).slack().fit / 2.0, None);
    let layout = quickly(&job([exact.clone(), exact, disc(40.0, None)], roll(600.0, "0")), &spaced(5.0));
    assert!((roll_length(&layout) - 1205.0).abs() < 0.01);

    let (plan, finished) = job([disc(300.001, None)], roll(600.0, "0"));
    assert_eq!(lay_out(&plan, &finished, &spaced(0.0), &Search::default()).unwrap_err().code(), "piece-too-large");
    for spacing in [-1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(lay_out(&plan, &finished, &spaced(spacing), &Search::default()).unwrap_err().code(), "bad-spacing");
    }
}

#[test]
fn a_piece_in_a_hole_saves_a_sheet_and_is_cut_first() {
    let mut job = job([disc(300.0, Some(220.0)), disc(180.0, None)], roll(600.0, "0").with_length(600.0));
    job.1.pieces[0].marks.push(Path::polyline([Point::new(240.0, 0.0), Point::new(280.0, 0.0)]));
    let layout = quickly(&job, &spaced(5.0));
    let expected = [(Layer::CutOuter, 1), (Layer::Mark, 0), (Layer::CutInner, 0), (Layer::CutOuter, 0)];
    assert_eq!(order(&layout.sheets[0]), expected.map(|(layer, piece)| (layer, Some(piece))));
    assert_eq!(layout.warnings[0].code, "piece-in-hole");
}

#[test]
fn holes_are_cut_with_short_travel() {
    let mut centers: Vec<Point> = (1..50).map(|index| Point::new(f64::from(index) * 20.0, 25.0)).collect();
    Rng::with_seed(0).shuffle(&mut centers);
    let bar = Shape::new(rectangle(1000, 50).outer, centers.into_iter().map(|center| Contour::circle(center, 3.0)));
    let layout = quickly(&job([bar], roll(100.0, "0")), &spaced(0.0));
    let starts: Vec<Point> = layout.sheets[0].toolpaths.iter().map(|cut| cut.path.vertices[0].point).collect();
    assert_eq!(starts.len(), 50);
    assert!(starts.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>() < 1010.0);
}

#[test]
fn in_place_cuts_an_island_before_its_hole_and_seams_before_outlines() {
    let mut job = job([disc(300.0, Some(220.0)), disc(180.0, None)], roll(400.0, "0").with_kerf(0.2));
    job.1.seams = [[220.0, 300.0], [-180.0, 180.0]].map(|ends| Path::polyline(ends.map(|x| Point::new(x, 0.0)))).into();
    let layout = quickly(&job, &Placing { kind: LayoutKind::InPlace, ..Placing::default() });
    let cuts: Vec<_> = layout.sheets[0].toolpaths.iter().map(|cut| (cut.layer, cut.path.bounds().max.x)).collect();
    let island = [(Layer::Seam, 180.0), (Layer::CutOuter, 180.0)];
    let ring = [(Layer::CutInner, 220.0), (Layer::Seam, 300.0), (Layer::CutOuter, 300.0)];
    assert_eq!(cuts, [&island[..], &ring].concat());
    assert_eq!(layout.warnings[0].code, "in-place-unfinished");
}

#[test]
fn each_piece_gets_a_file_with_its_grain_along_x() {
    let mut job = job([rectangle(100, 700), rectangle(50, 20)], roll(200.0, "0,90").with_margin(5.0));
    job.1.pieces[0].grain = 90.0;
    let layout = quickly(&job, &Placing { kind: LayoutKind::Pieces, ..Placing::default() });
    let pages: Vec<_> = layout.sheets.iter().map(|sheet| (sheet.suffix.as_deref(), sheet.page.max)).collect();
    assert_eq!(pages, [(Some("1A"), Point::new(710.0, 110.0)), (Some("2A"), Point::new(60.0, 30.0))]);
}

#[test]
fn the_layout_is_the_same_on_any_number_of_threads() {
    let mut random = Rng::with_seed(7);
    let job = job((0..10).map(|_| random_shape(&mut random, 80.0)), roll(300.0, "any"));
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| quickly(&job, &spaced(2.0)))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn a_stopped_search_still_nests_and_reports_its_end() {
    let (plan, finished) = job(vec![polygon(&[[0, 0], [400, 0], [0, 300]]); 30], roll(300.0, "0"));
    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&reports);
    let search = Search::default()
        .with_effort(Effort::Best)
        .with_stop(Arc::new(AtomicBool::new(true)))
        .with_progress(move |done| heard.lock().unwrap().push(done));
    assert!(roll_length(&lay_out(&plan, &finished, &spaced(0.0), &search).unwrap()) < 15.0 * 401.0);
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted() && reports.last() == Some(&1.0));
}

#[test]
fn batches_and_shelves_place_every_piece_of_a_large_job() {
    for (count, length) in [(320, None), (320, Some(500.0)), (2500, Some(500.0))] {
        let shapes = (0..count).map(|index| polygon(&[[0, 0], [400 - index % 7 * 20, 0], [0, 300]]));
        let rules = Rules { stock: crate::model::Stock { width: 300.0, length }, ..roll(300.0, "0") };
        let layout = quickly(&job(shapes, rules), &spaced(1.0));
        let mut pieces: Vec<_> = layout.sheets.iter().flat_map(|sheet| &sheet.placements).map(|at| at.piece).collect();
        pieces.sort_unstable();
        assert!(pieces.into_iter().eq(0..count as usize));
        // Boxes alone waste at least half of the stock on triangles.
        if count == 320 {
            assert!(layout.usage.unwrap().yield_share > 0.6);
        }
    }
}
