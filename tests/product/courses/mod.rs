//! Guides, stagger and the least piece. `split` has run the validator on every plan that it returns.

mod brute_force;
mod floors;
mod rules;

use graincut::{Contour, Drawing, Effort, Error, Mark, Part, Plan, Rules, Search, Shape};

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Contour {
    Contour::polygon([[x, y], [x + width, y], [x + width, y + height], [x, y + height]])
}

fn plate(width: f64, height: f64) -> Part {
    Part::new(Shape::new(rectangle(0.0, 0.0, width, height), []))
}

fn roll(width: f64, grain: &str) -> Rules {
    Rules::new(width).with_grain(grain.parse().unwrap())
}

fn planks() -> Rules {
    roll(190.0, "0").with_length(1200.0)
}

/// Adds upright guides from 0 to `height`.
fn with_guides(part: Part, places: impl IntoIterator<Item = f64>, height: f64) -> Part {
    places.into_iter().map(|x| Mark::polyline([[x, 0.0], [x, height]])).fold(part, Part::with_guide)
}

fn fast() -> Search {
    Search::default().with_effort(Effort::Fast)
}

fn attempt(part: &Part, rules: &Rules) -> Result<Plan, Error> {
    let plan = graincut::split(&Drawing::new([part.clone()]), rules, &fast())?;
    assert_eq!(graincut::verify(&plan), []);
    assert!(plan.warnings().iter().all(|warning| warning.code != "bound-withdrawn"), "{:?}", plan.warnings());
    Ok(plan)
}

fn count(plan: &Plan) -> usize {
    plan.parts()[0].pieces().len()
}

/// The `x` of each upright cut, in order.
fn upright_cuts(plan: &Plan) -> Vec<f64> {
    let upright = plan.parts()[0].cuts().iter().filter(|cut| (cut.from.x - cut.to.x).abs() < 1e-6);
    let mut places: Vec<f64> = upright.map(|cut| cut.from.x).collect();
    places.sort_by(f64::total_cmp);
    places
}
