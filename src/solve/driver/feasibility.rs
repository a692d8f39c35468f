//! Proofs that no plan can meet the rules, each with its place and the nearest rule that would work.

use super::conflicts;
use crate::error::{Error, ErrorKind};
use crate::geometry::{Bounds, Contour, Point, RingIndex, Shape, UnionFind, half_turn};
use crate::model::{ReportUnits, Rules, Stock, Unit};
use crate::solve::methods::strips::Strips;
use crate::solve::problem::{Task, material_in_zones};

/// Curves are flattened within this share of the stock's width.
const FLATTENING: f64 = 1e-5;
/// A proof must hold on the true curves, so it is made on stock that is larger by this many times that tolerance.
const ZONE_MARGIN: f64 = 8.0;
/// The same for chords, whose ends are exact but were made level, in times the slack.
const CHORD_MARGIN: f64 = 16.0;
/// Chords that only just fit would make each piece a sliver, so advice takes them as this much longer.
const ROOMY_CHORD: f64 = 1.1;
/// Advice tries ranges of grain in steps of this many degrees.
const ADVICE_STEP: f64 = 0.5;

/// Before any search, refuses a zone that no piece can hold, and guides or a least piece that the stock cannot serve.
pub fn check_zones(task: Task, rules: &Rules) -> Result<(), Error> {
    conflicts::check_provable(task)?;
    let tolerance = task.problem.stock.width * FLATTENING;
    let margin = ZONE_MARGIN * tolerance;
    let lenient = task.problem.fit().lenient(margin);
    let stretches = material_in_zones(task.shape, &task.problem.zones, tolerance);
    let Some(zone) = overlapping_groups(&stretches, margin).into_iter().find(|group| !lenient.holds(group)) else {
        return Ok(());
    };
    let size = zone.bounds().size();
    let center = zone.bounds().center();
    let cause = format!(
        "the keep-out zone at {center} covers {} of the part, which fits the stock at no permitted grain",
        rules.report_units.size(size)
    );
    let mend = format!("shrink the zone, or try {}", larger_stock(task, rules, &[&zone]));
    Err(impossible("zone-too-large", &cause, mend))
}

/// Refuses a chord that no cut can shorten and no piece can hold. With one direction, no cut shortens a chord that runs
/// along it.
pub fn check_chords(task: Task, rules: &Rules) -> Result<(), Error> {
    let problem = task.problem;
    let Some(direction) = problem.cuts.only() else { return Ok(()) };
    if problem.stock.is_roll() && problem.grain.contains(direction) {
        return Ok(());
    }
    let longest = Strips::new(task, direction).and_then(|strips| strips.longest_chord());
    let Some(chord) = longest.filter(|chord| !problem.fit().holds(&Contour::polygon([chord.from, chord.to]))) else {
        return Ok(());
    };
    let cause = format!(
        "cuts at {direction} degrees cannot shorten the {} chord from {} to {}, and it fits the stock at no \
         permitted grain",
        rules.report_units.length(chord.length()),
        chord.from,
        chord.to
    );
    let roomy = Contour::polygon([chord.from, chord.point_at(ROOMY_CHORD)]);
    let larger = larger_stock(task, rules, &[&roomy, &task.shape.outer]);
    let second =
        if problem.stock.is_roll() { problem.fit().nearest_grain(direction) } else { half_turn(direction + 90.0) };
    let mend = format!("permit another direction with --cuts {direction},{second}, or try {larger}");
    Err(impossible("chord-too-long", &cause, mend))
}

/// After the last search, names the rule that holds material together: with a proof if there is one.
pub fn check_inseparable(task: Task, rules: &Rules, has_neck: bool) -> Result<(), Error> {
    let relaxed = task.problem.without_course_rules();
    check_zones_and_necks(Task { problem: &relaxed, ..task }, rules, has_neck)?;
    conflicts::check_relaxed(task, rules)
}

/// With one direction, refuses material that zones or the least neck hold together and that no grain can take.
fn check_zones_and_necks(task: Task, rules: &Rules, has_neck: bool) -> Result<(), Error> {
    let problem = task.problem;
    let Some(direction) = problem.cuts.only() else { return Ok(()) };
    let Some(strips) = Strips::new(task, direction) else { return Ok(()) };
    let lenient = problem.fit().lenient(CHORD_MARGIN * problem.slack.fit);
    let mut stretches = strips.inseparable(problem.stock.width * FLATTENING).into_iter().map(Contour::polygon);
    let Some(stretch) = stretches.find(|points| !lenient.holds(points)) else { return Ok(()) };

    let (code, obstacle, remedy) = if has_neck {
        ("neck-too-wide", "leaves a neck below --min-neck or crosses a keep-out zone", "lower --min-neck")
    } else {
        ("zone-too-large", "crosses a keep-out zone", "shrink the zones")
    };
    let size = stretch.bounds().size();
    let center = stretch.bounds().center();
    let cause = format!(
        "every cut at {direction} degrees through {} of material around {center} {obstacle}, and it fits \
         the stock at no permitted grain",
        rules.report_units.size(size)
    );
    let larger = larger_stock(task, rules, &[&stretch]);
    Err(impossible(code, &cause, format!("{remedy}, permit another direction with --cuts, or try {larger}")))
}

fn impossible(code: &'static str, cause: &str, mend: String) -> Error {
    Error::new(ErrorKind::Infeasible, code, format!("no plan can meet the rules: {cause}")).with_mend(mend)
}

/// Stretches that overlap by more than `margin` must lie in one piece too. Returns the corners of each such group; they
/// form no ring, but only their extent matters.
fn overlapping_groups(stretches: &[Shape], margin: f64) -> Vec<Contour> {
    let boxes: Vec<Bounds> = stretches.iter().map(Shape::bounds).collect();
    let mut groups = UnionFind::new(stretches.len());
    for (host, stretch) in stretches.iter().enumerate() {
        let boundary = RingIndex::of(stretch);
        let is_inside = |point: Point| boundary.contains(point) && !boundary.is_within(point, margin);
        for guest in (0..stretches.len()).filter(|&guest| guest != host && boxes[guest].meets(boxes[host])) {
            if stretches[guest].segments().any(|edge| is_inside(edge.from) || is_inside(edge.point_at(0.5))) {
                groups.join(guest, host);
            }
        }
    }
    let (group_of, count) = groups.numbered();
    let mut corners = vec![Contour::default(); count];
    for (stretch, group) in stretches.iter().zip(group_of) {
        corners[group].vertices.extend(&stretch.outer.vertices);
    }
    corners
}

/// As flags, the least larger stock that takes one of `outlines` at a permitted grain.
fn larger_stock(task: Task, rules: &Rules, outlines: &[&Contour]) -> String {
    let fit = task.problem.fit();
    let mut needs = Vec::new();
    for outline in outlines {
        let hull = fit.hull(&[outline], &[]);
        let (narrowest, _) = hull.narrowest(fit.grain);
        for grain in fit.grain.sampled(ADVICE_STEP).into_iter().chain([narrowest]) {
            needs.push(Stock { width: hull.width(grain), length: Some(hull.width(grain + 90.0)) });
        }
    }
    let excess = |need: &Stock| (need.width / fit.stock.width).max(need.max_length() / fit.stock.max_length());
    let Some(need) = needs.into_iter().min_by(|a, b| excess(a).total_cmp(&excess(b))) else { return String::new() };

    let margins_and_kerf = rules.stock.width - fit.stock.width;
    let sides = [("--width", need.width, fit.stock.width), ("--length", need.max_length(), fit.stock.max_length())];
    let too_small = sides.into_iter().filter(|(_, needed, limit)| needed > limit);
    let flags =
        too_small.map(|(flag, needed, _)| format!("{flag} {}", typed(needed + margins_and_kerf, rules.report_units)));
    flags.collect::<Vec<_>>().join(" ")
}

/// A little more than `length`, as a flag takes it. Inches go up to the next eighth.
fn typed(length: f64, units: ReportUnits) -> String {
    let length = rounded_up(length);
    if units == ReportUnits::Metric {
        return format!("{length:.1}");
    }
    format!("{}in", (8.0 * length / Unit::Inch.millimetres()).ceil() / 8.0)
}

/// The next tenth of a millimetre above `length`, as a limit that is sure to hold it.
fn rounded_up(length: f64) -> f64 {
    /// Keeps a length that is a whole number of tenths but for rounding from being taken as the tenth below.
    const NUDGE: f64 = 1e-6;
    (length * 10.0 + NUDGE).floor() / 10.0 + 0.1
}
