//! Drawn seams, square and same grain, and plies.

mod brute_force;
mod grain;
mod plies;
mod reading;
mod seams;

use graincut::{Contour, Drawing, Effort, Error, Mark, Part, Plan, Point, Rules, Search, Shape};
use serde_json::Value;

fn plate(length: f64, width: f64) -> Part {
    Part::new(Shape::new(Contour::polygon([[0.0, 0.0], [length, 0.0], [length, width], [0.0, width]]), []))
}

fn ring(outer: f64, inner: f64) -> Part {
    let center = Point::new(0.0, 0.0);
    Part::new(Shape::new(Contour::circle(center, outer), [Contour::circle(center, inner)]))
}

fn line(from: [f64; 2], to: [f64; 2]) -> Mark {
    Mark::polyline([from, to])
}

fn roll(width: f64, grain: &str) -> Rules {
    Rules::new(width).with_grain(grain.parse().unwrap())
}

fn try_split(parts: impl IntoIterator<Item = Part>, rules: &Rules) -> Result<Plan, Error> {
    graincut::split(&Drawing::new(parts), rules, &Search::default().with_effort(Effort::Fast))
}

/// A plan that keeps its bounds, and is still sound once it is stored and read back.
#[track_caller]
fn split(parts: impl IntoIterator<Item = Part>, rules: &Rules) -> Plan {
    let plan = try_split(parts, rules).unwrap();
    assert!(!codes(&plan).contains(&"bound-withdrawn"), "{:?}", plan.warnings());
    assert_eq!(faults_after(&plan, |_| ()), [""; 0]);
    plan
}

fn counts(plan: &Plan) -> Vec<usize> {
    plan.parts().iter().map(|part| part.pieces().len()).collect()
}

fn bounds(plan: &Plan) -> Vec<usize> {
    plan.parts().iter().map(|part| part.lower_bound()).collect()
}

fn codes(plan: &Plan) -> Vec<&str> {
    plan.warnings().iter().map(|warning| warning.code.as_str()).collect()
}

/// The codes of the faults in the stored plan after an edit.
fn faults_after(plan: &Plan, edit: impl FnOnce(&mut Value)) -> Vec<String> {
    let mut stored: Value = serde_json::from_str(&plan.to_json()).unwrap();
    edit(&mut stored);
    let faults = graincut::verify(&Plan::from_json(&stored.to_string()).unwrap());
    let mut codes: Vec<String> = faults.iter().map(|fault| fault.code().to_owned()).collect();
    codes.dedup();
    codes
}
