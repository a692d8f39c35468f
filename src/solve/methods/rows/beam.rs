//! Chooses the joints of all courses by beam search: each of the best few ways to lay the courses so far is carried on
//! in every promising way, and the best few of those are kept.

use std::collections::{BTreeSet, HashMap};

use super::course::{Bay, Course};
use super::floor::Floor;
use super::ladder::{Ladder, Stretch};
use super::offcuts::{Blank, Offcuts, Saw};
use super::patterns::regularity;
use crate::geometry::Span;

/// The first joint is tried at so many even steps,
const EVEN_STARTS: usize = 12;
/// and where each of so many offcuts starts or ends the course.
const OFFCUT_STARTS: usize = 6;
/// About how many ways that makes, by which the work is priced.
pub const STARTS: usize = 30;
/// So many offcuts are kept while laying. More pair up better, and take longer.
const KEPT_OFFCUTS: usize = 16;
/// First joints fall into so many kinds, of which each keeps its best way. Only some leave room for the next row's.
const KINDS: f64 = 8.0;

/// Prices are in sheets. That of a piece narrower than the least is above all else.
const NARROW_PRICE: f64 = 1e6;
/// For a piece of no width, and falling to 0 at `THIN` of the stock's shorter side.
const SLIVER_PRICE: f64 = 3.0;
const THIN: f64 = 0.3;
/// For a joint that just misses a corner.
const GRAZE_PRICE: f64 = 0.2;
/// An end piece shorter than this share of a whole one looks mean, as much as a regular row does at most.
const SHORT: f64 = 0.25;
/// A piece in the middle of a row that is not whole counts as this much of a regular row.
const SHORTENED: f64 = 0.5;

/// What a search minds, beside the rules.
#[derive(Clone, Copy, Debug)]
pub struct Prices {
    /// In sheets.
    pub piece: f64,
    /// In sheets, for a row whose joints all make a pattern.
    pub blemish: f64,
    /// What is lost between two pieces on the stock, in millimetres.
    pub gap: f64,
}

/// What some courses come to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// The bays with a piece that is narrower than the least. A narrow arm of the part may excuse them.
    pub narrow: usize,
    pub pieces: usize,
    /// In sheets: what is worth some stock to avoid.
    pub flaws: f64,
    /// What is avoided only where that is free.
    pub blemishes: f64,
}

/// The joints of a whole floor.
pub struct Laying {
    /// For each course.
    pub joints: Vec<Vec<f64>>,
    pub tally: Tally,
    pub blanks: Vec<Blank>,
}

/// One way to lay the courses up to some step of the floor's order.
#[derive(Default)]
struct State {
    /// Its position among those of the step before.
    parent: usize,
    /// Those of its last course.
    joints: Vec<f64>,
    tally: Tally,
    offcuts: Offcuts,
    price: f64,
}

/// Bays that have been measured, by the bits of their ends.
type Bays = HashMap<[u64; 2], Bay, foldhash::fast::FixedState>;

pub struct Beam<'a> {
    floor: &'a Floor<'a>,
    prices: Prices,
    saw: Saw,
    /// The states that were kept after each step.
    steps: Vec<Vec<State>>,
    /// For each course.
    step_of: Vec<usize>,
}

impl<'a> Beam<'a> {
    /// Up to `width` ways to lay the floor, the best first. None if the stagger left some course no joints.
    pub fn search(floor: &'a Floor<'a>, prices: Prices, width: usize) -> Vec<Laying> {
        let mut step_of = vec![0; floor.courses.len()];
        for (step, &course) in floor.order.iter().enumerate() {
            step_of[course] = step + 1;
        }
        let saw = saw(floor, prices.gap, KEPT_OFFCUTS);
        let mut beam = Self { floor, prices, saw, steps: vec![vec![State::default()]], step_of };
        for &course in &floor.order {
            let mut bays = Bays::default();
            let mut states = Vec::new();
            for parent in 0..beam.last_step().len() {
                let ways = beam.ways(course, parent);
                states.extend(ways.into_iter().map(|joints| beam.laid(course, parent, joints, &mut bays)));
            }
            let kept = beam.fittest(&floor.courses[course], states, width);
            beam.steps.push(kept);
        }
        (0..beam.last_step().len()).map(|state| beam.laying(state)).collect()
    }

    fn last_step(&self) -> &[State] {
        &self.steps[self.steps.len() - 1]
    }

    /// The joints that a state of the last step has given to an earlier `course`.
    fn joints_of(&self, course: usize, state: usize) -> &[f64] {
        let step = self.step_of[course];
        let ancestor = self.steps[step + 1..].iter().rev().fold(state, |state, later| later[state].parent);
        &self.steps[step][ancestor].joints
    }

    /// The promising joints for a course, after the state `parent`.
    fn ways(&self, number: usize, parent: usize) -> Vec<Vec<f64>> {
        let course = &self.floor.courses[number];
        let Some(mut places) = course.places.clone() else { return vec![Vec::new()] };
        let problem = self.floor.task.problem;
        let epsilon = problem.slack.snap;
        for support in &self.floor.supports[number] {
            // A joint at the very end of a seam ends on the outline.
            let on_seam = support.theirs.low + epsilon..support.theirs.high - epsilon;
            for joint in self.joints_of(support.course, parent).iter().filter(|joint| on_seam.contains(joint)) {
                let low = (joint - problem.stagger).max(support.ours.low);
                places.remove(Span::new(low, (joint + problem.stagger).min(support.ours.high)));
            }
        }
        let Some(ladder) = Ladder::new(course.stretch, &places) else { return Vec::new() };
        let aims = aims(course, &self.last_step()[parent].offcuts);
        ladder.footholds(&aims, epsilon).into_iter().filter_map(|start| ladder.walk(start)).collect()
    }

    /// The state `parent` with one more course.
    fn laid(&self, number: usize, parent: usize, joints: Vec<f64>, bays: &mut Bays) -> State {
        let floor = self.floor;
        let course = &floor.courses[number];
        let before = &self.last_step()[parent];
        let mut tally = before.tally;
        let mut offcuts = before.offcuts.clone();
        for range in course.stretch.ranges(&joints) {
            let bay = *bays.entry([range.low, range.high].map(f64::to_bits)).or_insert_with(|| course.bay(range));
            tally.add(floor, &course.stretch, range, bay);
            offcuts.take(bay.blank, self.saw);
        }
        let grazes = joints.iter().filter(|joint| course.grazes_corner(**joint, floor.task.problem.clearance));
        tally.flaws += GRAZE_PRICE * grazes.count() as f64;

        let main_support = |course: usize| floor.supports[course].first().map(|support| support.course);
        if let Some(last) = main_support(number)
            && let Some(before_last) = main_support(last)
        {
            let [last, before_last] = [last, before_last].map(|course| self.joints_of(course, parent));
            tally.blemishes += regularity(&joints, last, before_last, course.stretch.step.high);
        }
        let counts = NARROW_PRICE * tally.narrow as f64 + self.prices.piece * tally.pieces as f64;
        let price = counts + offcuts.spent(self.saw) + tally.flaws + self.prices.blemish * tally.blemishes;
        State { parent, joints, tally, offcuts, price }
    }

    /// The cheapest state of each kind, and then the cheapest others up to `width`, in order of price.
    fn fittest(&self, course: &Course, mut states: Vec<State>, width: usize) -> Vec<State> {
        let stretch = course.stretch;
        // Where the stagger is tight, only rows that start at one extreme and the other in turn have the fewest pieces.
        let free = course.places.as_ref().and_then(|places| Ladder::new(stretch, places));
        let extremes = free.map_or([None; 2], |ladder| ladder.extremes());
        let epsilon = self.floor.task.problem.slack.snap;
        let kind = |state: &State| {
            let first = state.joints.first().copied().unwrap_or(stretch.span.low);
            let extreme =
                extremes.iter().position(|extreme| extreme.is_some_and(|place| (place - first).abs() <= epsilon));
            (extreme, ((first - stretch.span.low) / stretch.step.high * KINDS) as usize)
        };

        states.sort_by(|a, b| a.price.total_cmp(&b.price));
        let mut seen = BTreeSet::new();
        let is_first_of_kind: Vec<bool> = states.iter().map(|state| seen.insert(kind(state))).collect();
        let mut others = width.saturating_sub(seen.len());
        let mut kept = Vec::new();
        for (state, is_first) in states.into_iter().zip(is_first_of_kind) {
            if is_first || others > 0 {
                others -= usize::from(!is_first);
                kept.push(state);
            }
        }
        kept
    }

    fn laying(&self, mut state: usize) -> Laying {
        let tally = self.last_step()[state].tally;
        let mut joints = vec![Vec::new(); self.floor.courses.len()];
        let mut blanks = Vec::with_capacity(tally.pieces);
        for (&number, step) in self.floor.order.iter().zip(&self.steps[1..]).rev() {
            let course = &self.floor.courses[number];
            joints[number].clone_from(&step[state].joints);
            blanks.extend(course.stretch.ranges(&joints[number]).map(|range| course.bay(range).blank));
            state = step[state].parent;
        }
        Laying { joints, tally, blanks }
    }
}

/// How the floor's pieces are cut, with this `gap` between them.
pub fn saw(floor: &Floor, gap: f64, most_kept: usize) -> Saw {
    Saw { sheet: floor.bond.sheet, gap, least: floor.bond.least_step, most_kept, slack: floor.task.problem.slack.fit }
}

/// The places worth trying for a course's first joint.
fn aims(course: &Course, offcuts: &Offcuts) -> Vec<f64> {
    let stretch = course.stretch;
    let whole = stretch.step.high + stretch.room[0] + stretch.room[1];
    let mut aims = vec![stretch.first.high, stretch.first_towards(stretch.last.low)];
    let usable = offcuts.kept().filter(|offcut| offcut.height >= course.heights.size() / 2.0);
    for offcut in usable.take(OFFCUT_STARTS) {
        let shortfall = whole - offcut.length;
        aims.extend([stretch.first.high - shortfall, stretch.first_towards(stretch.last.low + shortfall)]);
    }
    aims.extend(
        (1..=EVEN_STARTS).map(|step| stretch.first.high - stretch.step.high * step as f64 / EVEN_STARTS as f64),
    );
    aims
}

impl Tally {
    /// What the floor would come to at best if its rows did not mind each other. `None` if some course has no joints.
    pub fn estimate(floor: &Floor) -> Option<Self> {
        let mut total = Self::default();
        for course in &floor.courses {
            let stretch = &course.stretch;
            let ways = match &course.places {
                None => vec![Vec::new()],
                Some(places) => {
                    let ladder = Ladder::new(*stretch, places)?;
                    let starts = ladder.footholds(&aims(course, &Offcuts::default()), floor.task.problem.slack.snap);
                    starts.into_iter().filter_map(|start| ladder.walk(start)).collect()
                }
            };
            let tallies = ways.iter().map(|joints| {
                let mut tally = total;
                for range in stretch.ranges(joints) {
                    tally.add(floor, stretch, range, course.bay(range));
                }
                tally
            });
            total = tallies
                .min_by(|a, b| (a.narrow, a.pieces).cmp(&(b.narrow, b.pieces)).then(a.flaws.total_cmp(&b.flaws)))?;
        }
        Some(total)
    }

    fn add(&mut self, floor: &Floor, stretch: &Stretch, range: Span, bay: Bay) {
        let problem = floor.task.problem;
        self.pieces += bay.pieces;
        self.narrow += usize::from(bay.width < floor.bond.least_width - 2.0 * problem.slack.snap);
        let thinness = (1.0 - bay.width / (THIN * problem.stock.short_side())).max(0.0);
        self.flaws += SLIVER_PRICE * thinness * thinness;

        let share = range.size() / stretch.step.high;
        let joints = usize::from(range.low > stretch.span.low) + usize::from(range.high < stretch.span.high);
        if joints > 0 {
            self.blemishes += (1.0 - share / SHORT).max(0.0);
        }
        if joints == 2 && range.size() < stretch.step.high - problem.slack.hairline {
            self.blemishes += SHORTENED;
        }
    }
}
