//! Copies, mirrored pairs, several inputs, and patterned stock.

mod command;
mod copies;
mod patterns;

use graincut::{Contour, Drawing, Effort, Error, Export, Part, Plan, Rules, Search, Shape};
use serde_json::Value;

fn solid(points: &[[f64; 2]]) -> Part {
    Part::new(Shape::new(Contour::polygon(points.iter().copied()), []))
}

fn plate(length: f64, width: f64) -> Part {
    solid(&[[0.0, 0.0], [length, 0.0], [length, width], [0.0, width]])
}

fn roll(width: f64, grain: &str) -> Rules {
    Rules::new(width).with_grain(grain.parse().unwrap())
}

fn fast() -> Search {
    Search::default().with_effort(Effort::Fast)
}

fn try_split(parts: impl IntoIterator<Item = Part>, rules: &Rules) -> Result<Plan, Error> {
    graincut::split(&Drawing::new(parts), rules, &fast())
}

/// A plan that is still sound, with all its proofs, once it is stored and read back.
#[track_caller]
fn split(parts: impl IntoIterator<Item = Part>, rules: &Rules) -> Plan {
    stored(&try_split(parts, rules).unwrap())
}

#[track_caller]
fn stored(plan: &Plan) -> Plan {
    let stored = Plan::from_json(&plan.to_json()).unwrap();
    assert_eq!(graincut::verify(&stored), []);
    stored
}

fn counts(plan: &Plan) -> Vec<usize> {
    plan.parts().iter().map(|part| part.pieces().len()).collect()
}

/// The code and message of the first fault in a plan's JSON after an edit.
fn fault_after(json: &str, edit: impl FnOnce(&mut Value)) -> String {
    let mut stored: Value = serde_json::from_str(json).unwrap();
    edit(&mut stored);
    let faults = graincut::verify(&Plan::from_json(&stored.to_string()).unwrap());
    faults.first().map(|fault| format!("{}: {}", fault.code(), fault.message())).unwrap_or_default()
}

/// The least and the most `x` and `y` of a shape's corners.
fn corners(shape: &Shape) -> [[f64; 2]; 2] {
    let points = || shape.outer().vertices().iter().map(|vertex| vertex.point);
    [f64::min, f64::max].map(|pick| {
        [points().map(|point| point.x).reduce(pick).unwrap(), points().map(|point| point.y).reduce(pick).unwrap()]
    })
}

/// Asserts that the two pieces at each seam show the same print there, as the plan is laid out with `export`.
///
/// The print is a pair of waves that repeat as the rules say, so this shares no arithmetic with the product.
#[track_caller]
pub fn assert_pattern_runs_on(plan: &Plan, export: &Export) {
    let rules = plan.rules();
    let job = export.lay_out(plan, &fast()).unwrap();
    let mut placements: Vec<_> = job.sheets().iter().flat_map(|sheet| sheet.placements()).collect();
    placements.retain(|placement| job.pieces()[placement.piece()].joins().is_none());
    let print = |at: graincut::Point| {
        let across = rules.repeat_across().map_or(0.0, |across| at.y / across);
        let along =
            rules.repeat().map_or(0.0, |along| at.x / along) - if rules.half_drop() { across / 2.0 } else { 0.0 };
        [along, across].map(|turns| (turns * std::f64::consts::TAU).sin_cos())
    };
    for (index, part) in plan.parts().iter().enumerate() {
        let own: Vec<_> =
            placements.iter().filter(|placement| job.pieces()[placement.piece()].part() == index).collect();
        for end in part.cuts().iter().flat_map(|cut| [cut.from, cut.to]) {
            for placement in &own {
                let waves = print(own[0].map_point(end)).into_iter().zip(print(placement.map_point(end)));
                let off = waves.map(|(first, other)| (first.0 - other.0).hypot(first.1 - other.1)).fold(0.0, f64::max);
                assert!(off < 1e-5, "piece {} shows another print at {end}", job.pieces()[placement.piece()].id());
            }
        }
    }
}
