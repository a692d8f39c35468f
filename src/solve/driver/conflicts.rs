//! Why guides, a stagger or a least piece leave no plan: a proof where there is one, and else the rule to relax.

use super::budget::Budget;
use super::start::Start;
use crate::error::{Error, ErrorKind};
use crate::geometry::{Contour, Point, RingIndex, Segment};
use crate::model::{Effort, Guide, Rules};
use crate::solve::cells::Site;
use crate::solve::constraints::{Breach, Origin, Partition};
use crate::solve::problem::{Problem, Task};

/// The proofs hold by this many millimetres, which is more than a seam may stray from a guide.
const MARGIN: f64 = 0.1;
/// They look at the chords at these fractions of each cell, of so many cells at most.
const CHORD_PLACES: [f64; 3] = [0.5, 0.1, 0.9];
const MOST_CELLS: usize = 1_000;
/// Advice tries these shares of a length that cannot be met.
const SHARES: [f64; 4] = [0.75, 0.5, 0.25, 0.1];

/// Refuses a least piece that the stock cannot give, and guides that it cannot span.
pub fn check_provable(task: Task) -> Result<(), Error> {
    // Drawn seams are bound by neither rule.
    if !task.problem.drawn.is_empty() {
        return Ok(());
    }
    check_least_piece(task)?;
    check_guide_gaps(task)
}

/// Every piece that fits is then too narrow, and only short chords are excused. None of those comes near a point that
/// lies deep in the material, so a disc around it stays whole, and is too large.
fn check_least_piece(task: Task) -> Result<(), Error> {
    let least = task.problem.min_piece;
    let side = task.problem.stock.short_side();
    if least <= side + MARGIN {
        return Ok(());
    }
    let boundary = RingIndex::of(task.shape);
    let mut middles = sample_chords(task, 0.0).into_iter().map(|chord| chord.point_at(0.5));
    let Some(place) = middles.find(|point| !boundary.is_within(*point, least.midpoint(side) + MARGIN)) else {
        return Ok(());
    };
    let cause = format!("the stock gives no piece wider than {side:.1} mm at {place}, and --min-piece is {least} mm");
    Err(impossible("min-piece-too-large", &cause).with_mend("lower --min-piece, or take larger stock"))
}

/// Where cuts run only along the guides and square to them, a line square to them is parted on guides alone.
fn check_guide_gaps(task: Task) -> Result<(), Error> {
    let problem = task.problem;
    let directions = problem.cuts.listed().unwrap_or_default();
    let lenient = problem.fit().lenient(MARGIN);
    for &direction in &directions {
        let heading = Point::at_angle(direction);
        let is_square = |other: &f64| *other == direction || heading.dot(Point::at_angle(*other)).abs() < 1e-12;
        if !directions.iter().all(is_square) || problem.guides_along(heading).next().is_none() {
            continue;
        }
        let gaps = sample_chords(task, direction + 90.0).into_iter().map(|chord| widest_gap(problem, chord, heading));
        let widest = gaps.max_by(|a, b| a.length().total_cmp(&b.length()));
        if let Some(gap) = widest.filter(|gap| !lenient.holds(&Contour::polygon([gap.from, gap.to]))) {
            let cause = format!(
                "no guide crosses the {:.1} mm from {} to {}, which fit the stock at no permitted grain",
                gap.length(),
                gap.from,
                gap.to
            );
            let mend = "draw a guide there, take larger stock, or drop --guide-layer";
            return Err(impossible("guides-too-far-apart", &cause).with_mend(mend));
        }
    }
    Ok(())
}

/// The longest stretch of `chord` that no guide along `heading` crosses.
fn widest_gap(problem: &Problem, chord: Segment, heading: Point) -> Segment {
    let mut stops = vec![0.0, 1.0];
    for guide in problem.guides_along(heading) {
        let beyond = guide.chord().unit() * (Guide::RUN_ON + MARGIN);
        let crossings = chord.intersections(&Segment::line(guide.from - beyond, guide.to + beyond), problem.slack.snap);
        stops.extend(crossings.into_iter().map(|point| chord.fraction_of(point)));
    }
    stops.sort_by(f64::total_cmp);
    let gaps = stops.windows(2).map(|pair| chord.between(pair[0], pair[1]));
    gaps.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or(chord)
}

fn sample_chords(task: Task, direction: f64) -> Vec<Segment> {
    let Some(cells) = task.cells(direction) else { return Vec::new() };
    let mut chords = Vec::new();
    for (number, cell) in (0..).zip(cells.list.iter().take(MOST_CELLS)) {
        let places = CHORD_PLACES.map(|fraction| cell.x.low + fraction * cell.x.size());
        chords.extend(places.map(|x| cells.chord(Site::Cell(number), x)));
    }
    chords.retain(|chord| chord.length() > MARGIN);
    chords
}

fn impossible(code: &'static str, cause: &str) -> Error {
    Error::new(ErrorKind::Infeasible, code, format!("no plan can meet the rules: {cause}"))
}

/// After a search in vain, names the rule without which there is a plan, and a place where that plan breaks it.
pub fn check_relaxed(task: Task, rules: &Rules) -> Result<(), Error> {
    let problem = task.problem;
    if !problem.has_course_rules() {
        return Ok(());
    }
    let breach_under = |relaxed: Problem| breach_of_plan_for(task, &relaxed, rules);
    let with_stagger = |stagger| Problem { stagger, ..problem.clone() };
    let with_min_piece = |min_piece| Problem { min_piece, ..problem.clone() };
    let lengths: [(&str, f64, &dyn Fn(f64) -> Problem); 2] =
        [("--stagger", problem.stagger, &with_stagger), ("--min-piece", problem.min_piece, &with_min_piece)];
    for (flag, length, relaxed) in lengths.into_iter().filter(|(_, length, _)| *length > 0.0) {
        let Some(breach) = breach_under(relaxed(0.0)) else { continue };
        let mut lesser = SHARES.map(|share| (share * length).floor()).into_iter().filter(|lesser| *lesser > 0.0);
        return Err(match lesser.find_map(|lesser| Some((lesser, breach_under(relaxed(lesser))?))) {
            Some((lesser, breach)) => gave_up(flag, breach).with_mend(format!("{flag} {lesser} has a plan")),
            None => gave_up(flag, breach).with_mend(format!("there is a plan without {flag}")),
        });
    }
    if !problem.guides.is_empty()
        && let Some(breach) = breach_under(Problem { guides: Vec::new(), ..problem.clone() })
    {
        return Err(gave_up("the guides", breach).with_mend("draw more or longer guides, or drop --guide-layer"));
    }
    match breach_under(problem.without_course_rules()) {
        Some(breach) => {
            Err(gave_up("all rules", breach).with_mend("relax more than one of --stagger, --min-piece and the guides"))
        }
        None => Ok(()),
    }
}

/// Where a quick plan for the `relaxed` problem breaks the task's own rules. `None` if none is found.
fn breach_of_plan_for(task: Task, relaxed: &Problem, rules: &Rules) -> Option<Breach> {
    let plan = Start::find(Task { problem: relaxed, ..task }, rules, Budget::new(Effort::Fast, 1), 1)?.partition;
    match Partition::check(task, plan.division().clone(), &plan.distinct_grains(), Origin::Other) {
        Ok(partition) => partition.breaches().first().copied(),
        Err(breach) => Some(breach),
    }
}

fn gave_up(rule: &str, breach: Breach) -> Error {
    let message = format!("no plan was found that keeps to {rule}, though one may exist: in the nearest, {breach}");
    Error::new(ErrorKind::GaveUp, "no-plan-found", message)
}
