//! Random parts under random rules: a plan that `verify` accepts, or a refusal that holds when it is checked here.

use fastrand::Rng;
use geo::{Contains, Distance, Euclidean, Validation};
use graincut::{ErrorKind, Export, Joint, JointKind, Mark, Vertex};

use super::*;

/// Arcs are flattened within this for the checks, and rings that come a few times as near may be said to touch.
const FLATTENING: f64 = 0.001;

#[derive(Debug)]
struct Job {
    shape: Shape,
    zones: Vec<Contour>,
    guides: Vec<Mark>,
    seams: Vec<Mark>,
    /// As drawn, and mirrored.
    quantities: [usize; 2],
    width: f64,
    length: Option<f64>,
    grain: &'static str,
    rules: Rules,
}

/// A star with arcs, round and square holes, and zones. Half lie on a lattice, so that things coincide.
fn shape_and_zones(random: &mut Rng) -> (Shape, Vec<Contour>) {
    let step = if random.bool() { 50.0 } else { 1e-3 };
    let snap = |value: f64| (value / step).round() * step;
    let corners = random.usize(3..16);
    let mut star = Vec::new();
    for index in 0..corners {
        let radius = 250.0 + 650.0 * random.f64();
        let point = turned(Point::new(radius, 0.0), 360.0 * (index as f64 + 0.6 * random.f64()) / corners as f64);
        let bulge = random.choice([0.0, 0.0, 0.0, 0.0, 0.2, -0.15, 0.414_213_562_373_095]).unwrap();
        star.push(Vertex::new(Point::new(snap(point.x), snap(point.y)), bulge));
    }
    let blot = |random: &mut Rng| {
        let center = Point::new(snap(900.0 * random.f64() - 450.0), snap(900.0 * random.f64() - 450.0));
        let size = snap(10.0 + 140.0 * random.f64()).max(25.0);
        if random.bool() { Contour::circle(center, size) } else { rectangle(center.x, center.y, 2.0 * size, size) }
    };
    let holes: Vec<Contour> = (0..random.usize(..4)).map(|_| blot(random)).collect();
    let zones = (0..random.usize(..5).saturating_sub(2)).map(|_| blot(random)).collect();
    (Shape::new(Contour::new(star), holes), zones)
}

impl Job {
    fn draw(random: &mut Rng) -> Self {
        let (shape, zones) = shape_and_zones(random);
        let width = random.choice([300.0, 400.0, 450.0, 611.0]).unwrap();
        let grain = random.choice(["0", "90", "35", "0,90", "0,60,120", "-10..10", "any"]).unwrap();
        let length = (random.u8(..3) == 0).then(|| random.choice([500.0, 900.0]).unwrap());
        let mut rules = length.into_iter().fold(roll(width, grain), Rules::with_length);
        if random.u8(..5) == 0 {
            rules = rules.with_cuts(random.choice(["0,90", "45,135", "20", "any"]).unwrap().parse().unwrap());
        }
        if random.u8(..3) == 0 {
            rules = rules.with_min_neck(random.choice([0.0, 0.0, 25.0]).unwrap());
        }
        rules = match random.u8(..8) {
            0 => rules.with_allowance(12.0),
            1 => rules.with_joint(Joint::new(JointKind::Puzzle, 14.0)),
            2 => rules.with_kerf(0.3),
            _ => rules,
        };
        let rules = rules.with_guillotine(random.u8(..4) == 0);
        Self { shape, zones, guides: Vec::new(), seams: Vec::new(), quantities: [1, 0], width, length, grain, rules }
    }

    /// Adds some of the rules on where a trade puts its seams.
    fn with_trade_rules(mut self, random: &mut Rng) -> Self {
        if random.u8(..5) < 2 {
            self.rules = self.rules.with_stagger(random.choice([20.0, 100.0, 200.0]).unwrap());
        }
        if random.u8(..3) == 0 {
            self.rules = self.rules.with_min_piece(random.choice([20.0, 50.0, 100.0]).unwrap());
        }
        if random.u8(..4) == 0 {
            let pitch = random.choice([50.0, 150.0, 200.0, 406.4]).unwrap();
            let degrees = random.choice([0.0, 90.0, 35.0]).unwrap();
            let line = |offset: f64| [-1500.0, 1500.0].map(|end| turned(Point::new(end, offset), degrees));
            self.guides = (-30..=30).map(|number| Mark::polyline(line(pitch * f64::from(number)))).collect();
        }
        self
    }

    /// Adds some of drawn seams, plies, a square or same grain, a trim and loose joints.
    fn with_making_rules(mut self, random: &mut Rng) -> Self {
        for _ in 0..random.usize(..5).saturating_sub(2) {
            let degrees = random.choice([0.0, 90.0, 35.0, 117.0]).unwrap();
            let offset = 50.0 * f64::from(random.i32(-4..=4));
            // Some end inside the material.
            let ends = [-1500.0, random.choice([1500.0, 1500.0, 100.0]).unwrap()];
            self.seams.push(Mark::polyline(ends.map(|end| turned(Point::new(end, offset), degrees))));
        }
        if random.u8(..5) == 0 {
            self.rules = self.rules.with_plies(random.usize(2..=3));
        }
        if random.u8(..6) == 0 {
            self.rules = self.rules.with_square_grain();
        }
        if random.u8(..5) == 0 {
            self.rules = self.rules.with_same_grain(true);
        }
        if random.u8(..4) == 0 {
            self.rules = self.rules.with_trim(random.choice([5.0, 30.0]).unwrap());
        }
        if random.u8(..3) == 0 && self.rules.allowance() == 0.0 {
            let kind = random.choice([JointKind::Key, JointKind::Scarf]).unwrap();
            self.rules = self.rules.with_joint(Joint::new(kind, 14.0));
        }
        self
    }

    /// Adds copies, or a repeat, or both.
    fn with_quantities(mut self, random: &mut Rng) -> Self {
        if random.bool() {
            self.quantities = random.choice([[2, 0], [1, 1], [2, 1]]).unwrap();
        }
        if self.rules.plies() == 1 && (self.quantities == [1, 0] || random.bool()) {
            let across = random.choice([0.0, 0.0, 7.0, 60.0, 125.0, 240.0]).unwrap();
            let along = random.choice([11.0, 100.0, 320.0]).unwrap();
            let is_half_drop = across > 0.0 && random.bool();
            self.rules = self.rules.with_repeat(along).with_repeat_across(across).with_half_drop(is_half_drop);
        }
        self
    }

    /// Whether it has rules under which no search is sure to find a plan that exists.
    fn may_defeat_the_search(&self) -> bool {
        !self.seams.is_empty() || self.rules.plies() > 1 || self.rules.trim() > 0.0 || self.rules.repeat().is_some()
    }

    fn run(&self, effort: Effort) -> Result<(), Error> {
        let part = self.zones.iter().cloned().fold(Part::new(self.shape.clone()), Part::with_keep_out);
        let part = self.guides.iter().cloned().fold(part, Part::with_guide);
        let part = self.seams.iter().cloned().fold(part, Part::with_seam);
        let [as_drawn, mirrored] = self.quantities;
        let plan = attempt(&part.with_quantity(as_drawn).with_mirrored_quantity(mirrored), &self.rules, effort)?;
        assert_eq!(plan.parts().len(), (as_drawn + mirrored) * self.rules.plies());
        if self.rules.repeat().is_some() {
            crate::quantities::assert_pattern_runs_on(&plan, &Export::default());
        }
        Export::default().lay_out(&plan, &Search::default().with_effort(Effort::Fast))?.dxf().map(drop)
    }

    fn polygon(&self) -> geo::Polygon {
        geo::Polygon::new(ring(self.shape.outer()), self.shape.holes().iter().map(ring).collect())
    }

    /// Whether geo too finds the shape broken, or two of its rings all but touching.
    fn is_broken(&self) -> bool {
        let polygon = self.polygon();
        let rings: Vec<_> = std::iter::once(polygon.exterior()).chain(polygon.interiors()).collect();
        let touches_earlier = |index: usize| {
            rings[..index].iter().any(|other| Euclidean.distance(rings[index], *other) < 4.0 * FLATTENING)
        };
        let corners = self.shape.outer().vertices();
        let repeats_a_point = (0..corners.len()).any(|at| corners[at].point == corners[(at + 1) % corners.len()].point);
        repeats_a_point || !polygon.is_valid() || (0..rings.len()).any(touches_earlier)
    }

    /// Whether these points surely fit the stock together, at one of many permitted grains.
    fn holds(&self, points: &[Point]) -> bool {
        let grains: Vec<i32> = match self.grain {
            "any" => (0..180).collect(),
            "-10..10" => (-10..=10).collect(),
            listed => listed.split(',').map(|grain| grain.parse().unwrap()).collect(),
        };
        let extent = |degrees: i32| {
            let along = points.iter().map(|point| turned(*point, -f64::from(degrees)).x);
            along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
        };
        // The margin is for the kerf, and for the digits that a message leaves out.
        let fits =
            |grain| extent(grain + 90) < self.width - 1.0 && self.length.is_none_or(|most| extent(grain) < most - 1.0);
        // A square grain is not known here, and the same grain may be any one of them.
        !self.rules.square_grain()
            && if self.rules.same_grain() { grains.into_iter().all(fits) } else { grains.into_iter().any(fits) }
    }

    /// Whether a claim that there is no plan holds, as far as it can be checked without the solver.
    fn is_truly_infeasible(&self, error: &Error) -> bool {
        match error.code() {
            "chord-too-long" | "guides-too-far-apart" => {
                let [from, to] = points_in(error.message())[..] else { return false };
                let polygon = self.polygon();
                let is_in_material = |step: i32| {
                    let point = from + (to - from) * (f64::from(step) / 50.0);
                    let point = geo::Point::new(point.x, point.y);
                    polygon.contains(&point) || Euclidean.distance(&point, &polygon) < 0.2
                };
                (0..=50).all(is_in_material) && !self.holds(&[from, to])
            }
            // Both say that the rule which they name is to blame, so the same claim must not come without it.
            "zone-too-large" => !self.zones.is_empty() && self.with(Vec::new(), self.rules.clone()).clears(error),
            "neck-too-wide" => self.with(self.zones.clone(), self.rules.clone().with_min_neck(0.0)).clears(error),
            "seam-in-zone" => {
                let [place] = points_in(error.message())[..] else { return false };
                let place = geo::Point::new(place.x, place.y);
                let is_there =
                    |zone: &Contour| Euclidean.distance(&place, &geo::Polygon::new(ring(zone), Vec::new())) < 0.2;
                !self.seams.is_empty() && self.zones.iter().any(is_there)
            }
            _ => false,
        }
    }

    /// Whether a search that gave up names a place and a rule to relax, and whether that gives a plan.
    fn is_well_advised(&self, error: &Error) -> bool {
        let mend = error.mend().unwrap_or_default();
        let mut relaxed = self.with(self.zones.clone(), self.rules.clone());
        match mend.split(' ').collect::<Vec<_>>()[..] {
            ["--stagger", length, ..] => relaxed.rules = relaxed.rules.with_stagger(length.parse().unwrap()),
            ["--min-piece", length, ..] => relaxed.rules = relaxed.rules.with_min_piece(length.parse().unwrap()),
            [.., "--guide-layer"] => relaxed.guides.clear(),
            ["relax", ..] => {
                relaxed.rules = relaxed.rules.with_stagger(0.0).with_min_piece(0.0);
                relaxed.guides.clear();
            }
            _ => return false,
        }
        !points_in(error.message()).is_empty() && relaxed.run(Effort::Fast).is_ok()
    }

    fn with(&self, zones: Vec<Contour>, rules: Rules) -> Self {
        Self {
            shape: self.shape.clone(),
            zones,
            guides: self.guides.clone(),
            seams: self.seams.clone(),
            rules,
            ..*self
        }
    }

    fn clears(&self, error: &Error) -> bool {
        self.run(Effort::Fast).err().is_none_or(|other| other.code() != error.code())
    }
}

fn ring(contour: &Contour) -> geo::LineString {
    // Adding zero turns -0 into 0, which geo's sweep cannot put in order.
    let mut ring: geo::LineString =
        contour.flattened(FLATTENING).iter().map(|point| [point.x + 0.0, point.y + 0.0]).collect();
    ring.close();
    ring
}

/// Each `(x, y)` in a message.
fn points_in(message: &str) -> Vec<Point> {
    let point = |text: &str| {
        let (x, y) = text.split_once(')')?.0.split_once(", ")?;
        Some(Point::new(x.parse().ok()?, y.parse().ok()?))
    };
    message.split('(').filter_map(point).collect()
}

/// Draws jobs until one has a valid shape, and tells whether that one got a plan.
fn is_planned(seed: u64, draw: fn(&mut Rng) -> Job) -> Result<bool, String> {
    let mut random = Rng::with_seed(seed);
    let effort = if seed.is_multiple_of(20) { Effort::Normal } else { Effort::Fast };
    loop {
        let job = draw(&mut random);
        match job.run(effort) {
            Ok(()) => return Ok(true),
            Err(error) if error.kind() == ErrorKind::Input && job.is_broken() => {}
            Err(error) if error.kind() == ErrorKind::Infeasible && job.is_truly_infeasible(&error) => return Ok(false),
            Err(error) if error.kind() == ErrorKind::GaveUp && job.is_well_advised(&error) => return Ok(false),
            Err(error) if error.kind() == ErrorKind::GaveUp && job.may_defeat_the_search() => return Ok(false),
            Err(error) => return Err(format!("{error}; {job:?}")),
        }
    }
}

#[test]
fn every_job_ends_in_a_sound_plan_or_a_true_refusal() {
    run_seeds(100, Job::draw);
}

#[test]
fn every_job_under_a_trades_rules_does_too_or_names_the_rule_to_relax() {
    run_seeds(100, |random| Job::draw(random).with_trade_rules(random));
}

#[test]
fn every_job_under_all_rules_at_once_does_too() {
    run_seeds(100, |random| {
        let job = Job::draw(random).with_making_rules(random);
        if random.u8(..3) == 0 { job.with_trade_rules(random) } else { job }
    });
}

#[test]
fn every_job_with_copies_or_a_repeat_does_too() {
    run_seeds(23, |random| {
        let job = Job::draw(random);
        if random.bool() { job.with_making_rules(random) } else { job }.with_quantities(random)
    });
}

/// Set `GRAINCUT_SEEDS=FIRST..END` for a longer run.
fn run_seeds(count: u64, draw: fn(&mut Rng) -> Job) {
    let seeds = std::env::var("GRAINCUT_SEEDS").unwrap_or(format!("0..{count}"));
    let (first, end) = seeds.split_once("..").unwrap();
    let seeds = first.parse::<u64>().unwrap()..end.parse().unwrap();
    let mut planned = 0;
    let mut failures = Vec::new();
    for seed in seeds.clone() {
        match std::panic::catch_unwind(|| is_planned(seed, draw)) {
            Ok(Ok(has_plan)) => planned += usize::from(has_plan),
            Ok(Err(failure)) => failures.push(format!("seed {seed}: {failure}")),
            Err(_) => failures.push(format!("seed {seed}: a panic")),
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(10 * planned >= 8 * seeds.count(), "only {planned} of the jobs got a plan");
}
