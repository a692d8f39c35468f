//! Random racks, parts and rules, held against polygon booleans that share nothing with the product's checks.

use fastrand::Rng;
use geo::{Area, BooleanOps, MultiPolygon, Polygon};
use graincut::{
    Contour, Drawing, Effort, Export, Goal, JointKind, Part, Plan, Point, Rack, Rules, Search, Shape, StockKind,
};

fn kind(number: usize, random: &mut Rng) -> StockKind {
    let [x, y] = [random.u32(50..200), random.u32(20..90)].map(|tens| 10.0 * f64::from(tens));
    let name = format!("kind {number}");
    let kind = match random.u32(0..6) {
        0 => return StockKind::roll(name, y).with_price(f64::from(random.u32(10..40))),
        1 => StockKind::remnant(name, Contour::polygon([[0.0, 0.0], [x, 0.0], [0.3 * x, y], [0.0, y]])),
        2 => StockKind::remnant(name, Contour::circle(Point::new(x, y), 0.4 * x)),
        3 => StockKind::sheet(name, y, x).with_hole(Contour::circle(Point::new(0.6 * x, 0.1 * y), 40.0)),
        _ => StockKind::sheet(name, y, x).with_price(f64::from(random.u32(5..60))),
    };
    kind.with_count(random.usize(1..6))
}

fn part(random: &mut Rng) -> Part {
    let [x, y] = [random.u32(40..160), random.u32(30..110)].map(|tens| 10.0 * f64::from(tens));
    let middle = Point::new(x / 2.0, y / 2.0);
    let frame = Contour::polygon([[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]);
    Part::new(match random.u32(0..4) {
        0 => Shape::new(frame, [Contour::circle(middle, 0.3 * x.min(y))]),
        1 => Shape::new(Contour::circle(middle, y / 2.0), []),
        2 => Shape::new(
            Contour::polygon([[0.0, 0.0], [x, 0.0], [x, 0.4 * y], [0.3 * x, 0.5 * y], [0.3 * x, y], [0.0, y]]),
            [],
        ),
        _ => Shape::new(frame, []),
    })
}

fn rules(rack: Rack, random: &mut Rng) -> Rules {
    let rules = Rules::from_rack(rack).with_grain(["0", "0,90", "any"][random.usize(0..3)].parse().unwrap());
    let rules = rules.with_margin([0.0, 8.0][random.usize(0..2)]).with_kerf([0.0, 0.4][random.usize(0..2)]);
    match random.u32(0..9) {
        0 => rules.clone().with_joint(rules.default_joint(JointKind::Dovetail)),
        1 => rules.clone().with_joint(rules.default_joint(JointKind::Key)),
        2 => rules.with_allowance(12.0),
        3 => rules.with_trim(15.0),
        4 => rules.with_stagger(80.0),
        5 => rules.with_plies(2),
        6 => rules.with_guillotine(true).with_same_grain(true),
        _ => rules,
    }
}

fn assert_on_rack(plan: &Plan, export: &Export, seed: u64) {
    let job = export.lay_out(plan, &Search::default()).unwrap();
    assert!(job.warnings().iter().all(|warning| warning.code != "layout-changed"), "seed {seed}");
    let polygon = |ring: &Contour| MultiPolygon::from(Polygon::new(ring.to_geo(0.001), Vec::new()));
    for sheet in job.sheets() {
        let kind = sheet.stock().unwrap();
        let [x, y] = [sheet.length(), sheet.width()];
        let outline = kind.outline().cloned().unwrap_or(Contour::polygon([[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]));
        let mut free = kind.holes().iter().fold(polygon(&outline), |free, hole| free.difference(&polygon(hole)));
        for placement in sheet.placements() {
            let piece = MultiPolygon::from(placement.map_shape(job.pieces()[placement.piece()].shape()).to_geo(0.001));
            assert!(piece.difference(&free).unsigned_area() < 2.0, "seed {seed}");
            free = free.difference(&piece);
        }
    }
    for line in job.stock_list() {
        assert!(line.sheets().len() <= line.kind().count().unwrap_or(usize::MAX), "seed {seed}");
    }
    let left = job.offcuts().unwrap();
    assert_eq!(Rack::read(left.to_toml().as_bytes()).unwrap().kinds().len(), left.kinds().len(), "seed {seed}");
}

#[test]
fn any_rack_gives_a_sound_plan_or_says_that_it_is_short() {
    let seeds = std::env::var("GRAINCUT_SEEDS").unwrap_or("0..24".to_owned());
    let (first, last) = seeds.split_once("..").unwrap();
    let mut outcomes = Vec::new();
    for seed in first.parse().unwrap()..last.parse().unwrap() {
        let mut random = Rng::with_seed(seed);
        let rack = Rack::new((0..random.usize(2..6)).map(|number| kind(number, &mut random)));
        let drawing = Drawing::new([part(&mut random).with_quantity(random.usize(1..3))]);
        let rules = rules(rack, &mut random);
        let goal = if random.u32(0..4) == 0 { Goal::stock() } else { Goal::pieces() };
        let export = Export::default().with_spacing([0.0, 5.0][random.usize(0..2)]).with_one_way(random.bool());
        let search = Search::default().with_effort(Effort::Fast);
        let outcome = graincut::split_and_optimize(&drawing, &rules, goal, &export, &search);
        outcomes.push(outcome.is_ok());
        match outcome {
            Ok(optimized) => {
                let stored = Plan::from_json(&optimized.plan().to_json()).unwrap();
                assert_eq!(graincut::verify(&stored), [], "seed {seed}");
                assert_on_rack(&stored, &export, seed);
            }
            Err(error) => {
                eprintln!("seed {seed}: {error}");
                assert!(["stock-short", "no-plan-found"].contains(&error.code()), "seed {seed}: {error}");
            }
        }
    }
    assert!(4 * outcomes.iter().filter(|is_ok| **is_ok).count() >= 3 * outcomes.len(), "{outcomes:?}");
}
