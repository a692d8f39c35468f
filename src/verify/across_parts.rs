//! The rules that tie the parts of a plan to each other: plies, and one grain that is square to them all.

use super::fault::{Fault, MOST_FAULTS};
use super::tolerances::Tolerances;
use crate::geometry::{ObbTree, OrientedBox, Segment, Shape};
use crate::model::{PartPlan, Plan, Rules};

/// How many degrees the axes of two parts may differ by a file's rounding.
const SAME_AXIS: f64 = 1e-3;

/// `tolerances_of` gives those of a part.
pub fn faults(plan: &Plan, tolerances_of: impl Fn(&PartPlan) -> Tolerances) -> Vec<Fault> {
    let mut faults = Vec::from_iter(other_axis(plan));
    let plies = plan.rules.plies;
    if !plan.parts.len().is_multiple_of(plies) {
        let text = format!("the plan's parts are no whole number of times {plies} plies");
        faults.push(Fault::new("plies", text).in_part(plan.parts.len() - 1));
    }
    for index in (0..plan.parts.len()).filter(|index| !index.is_multiple_of(plies)) {
        let lower = &plan.parts[index - 1];
        let upper = &plan.parts[index];
        let found = ply_faults(lower, upper, &plan.rules, tolerances_of(upper));
        faults.extend(found.into_iter().map(|fault| fault.in_part(index)));
    }
    faults
}

/// Each part's grain is measured from its own axis, so it is one grain only if they have one axis.
fn other_axis(plan: &Plan) -> Option<Fault> {
    let rules = &plan.rules;
    if !(rules.square_grain && rules.same_grain) {
        return None;
    }
    let first = rules.grain_zero(&plan.parts.first()?.part);
    let differs = |part: &PartPlan| (rules.grain_zero(&part.part) - first).to_radians().sin().abs();
    let index = plan.parts.iter().position(|part| differs(part) > SAME_AXIS.to_radians())?;
    Some(Fault::new("grain", "its axis is not that of part 1, so they do not have the same grain").in_part(index))
}

fn ply_faults(lower: &PartPlan, upper: &PartPlan, rules: &Rules, tolerances: Tolerances) -> Vec<Fault> {
    if !are_same(&lower.part.shape, &upper.part.shape, tolerances.outline) {
        return vec![Fault::new("plies", "it is a ply of the part before it, but has another outline")];
    }
    let least = rules.ply_stagger();
    let gap = tolerances.gap;
    let below = ObbTree::new(lower.cuts.iter().map(|cut| cut.segment()).collect());
    let fault_of = |(index, cut): (usize, Segment)| {
        below.find(&OrientedBox::around(&cut).grown(least), |_, other| {
            let (place, facing) = cut.closest_pair(other);
            let distance = place.distance(facing);
            (distance < least - tolerances.fit - 2.0 * gap && surely_run_alike(&cut, other, gap)).then(|| {
                let number = index + 1;
                let text = format!("cut {number} lies {distance:.3} mm from one of the ply before, not {least} mm,");
                Fault::at("plies", text, place).by(least - distance)
            })
        })
    };
    upper.cuts.iter().map(|cut| cut.segment()).enumerate().filter_map(fault_of).take(MOST_FAULTS).collect()
}

/// Whether two cuts run within 45 degrees of each other, even if each end has been rounded by `gap`.
fn surely_run_alike(first: &Segment, second: &Segment, gap: f64) -> bool {
    let doubt = 2.0 * gap * (first.length() + second.length());
    first.chord().cross(second.chord()).abs() + doubt < first.chord().dot(second.chord()).abs()
}

fn are_same(first: &Shape, second: &Shape, tolerance: f64) -> bool {
    let lies_on = |shape: &Shape, other: &Shape| {
        let boundary = ObbTree::new(other.segments().collect());
        let mut points = shape.segments().flat_map(|segment| [segment.from, segment.point_at(0.5)]);
        points.all(|point| boundary.is_within(point, tolerance))
    };
    first == second || (lies_on(first, second) && lies_on(second, first))
}
