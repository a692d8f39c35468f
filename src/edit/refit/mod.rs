//! Carries a plan over to an outline inside the old one, and the paper's other ways to remake a partition.

mod containment;
mod convex;
mod copies;
mod corridor;
mod links;
mod outcome;
mod part;
mod partition;
mod track;
mod trial;

pub use containment::nonconvex_chord;
pub use convex::convex_partition;
pub use outcome::{Refit, Refitted};

use super::checks::{faulty, geometry_faults};
use super::ids::Ids;
use crate::error::{Error, Warning};
use crate::geometry::{BoundaryTree, Bounds};
use crate::import::check_drawing;
use crate::model::{Drawing, Part, Plan, Search};
use crate::verify::{Fault, Tolerances, stored_faults};
use containment::Subpolygon;
use part::PartRefit;

/// Carries `plan` over to the outlines of `drawing`, keeping seams and ids where it can.
///
/// Each new outline must lie inside a part of the plan, in the same frame. A part that holds none stays as it is.
/// An outline in the first copy of a part serves every copy that has none of its own.
/// The new plan keeps every rule of the old one, and no layout.
///
/// # Errors
///
/// The plan has a fault, or an outline reaches outside the plan's.
pub fn refit(plan: &Plan, drawing: &Drawing, search: &Search) -> Result<Refit, Error> {
    plan.rules.check_untiled("refit", "split the new drawing; --seam-layer keeps seams where they were")?;
    check_drawing(drawing)?;
    check_plan(plan)?;
    let plies = plan.rules.plies;
    let boxes: Vec<Bounds> = plan.parts.iter().map(|old| old.part.shape.bounds()).collect();
    let host_of = |part: &Part, subject: String| {
        host(plan, &boxes, part, drawing.tolerance).map_err(|error| error.about(subject))
    };
    let outlines = || drawing.parts.iter().zip(1..);
    let hosts =
        outlines().map(|(part, number)| host_of(part, format!("outline {number}"))).collect::<Result<Vec<_>, _>>()?;
    let served: Vec<usize> = hosts.iter().map(|(host, _)| *host).collect();

    let mut warnings = drawing.warnings.clone();
    let mut passed_on = Vec::new();
    for ((part, number), host) in outlines().zip(&served) {
        warnings.extend(copies::warning(part, number, *host, plan));
        for moved in copies::in_other_copies(part, *host, &served, plan) {
            passed_on.push((host_of(&moved, format!("outline {number}, moved to a copy"))?, moved));
        }
    }
    let mut trims = vec![Vec::new(); plan.parts.len()];
    let passed_on = passed_on.iter().map(|(host, part)| (*host, part));
    for ((host, epsilon), part) in hosts.into_iter().zip(&drawing.parts).chain(passed_on) {
        // An outline serves all plies of its part.
        trims[host - host % plies].push((part, epsilon));
    }

    let mut ids = Ids::new(plan);
    let mut parts = Vec::new();
    let mut outcomes = Vec::new();
    for (first, trims) in trims.into_iter().enumerate().step_by(plies) {
        let hosts = first..first + plies;
        for host in hosts.clone().filter(|_| trims.is_empty()) {
            let message = format!("no new outline lies in part {} of the plan, so it stays as it was", host + 1);
            warnings.push(Warning::new("part-unchanged", message));
            parts.push(part::unchanged(&plan.parts[host], &plan.rules));
        }
        for (trim, epsilon) in trims {
            let job = |(host, number)| PartRefit { plan, host, number, trim, epsilon, search };
            let jobs: Vec<PartRefit> = hosts.clone().zip(parts.len()..).map(job).collect();
            let results =
                part::run(&jobs, &mut ids).map_err(|error| error.about(format!("part {}", parts.len() + 1)))?;
            for result in results {
                parts.push(result.plan);
                outcomes.push(result.outcome);
                let numbered = |told: &Warning| Warning::new(&told.code, format!("part {}: {told}", parts.len()));
                warnings.extend(result.warnings.iter().map(numbered));
            }
        }
    }
    let tolerance = plan.tolerance.min(drawing.tolerance);
    let title = drawing.title.clone().or_else(|| plan.title.clone());
    Ok(Refit {
        plan: Plan { title, rules: plan.rules.clone(), tolerance, parts, warnings, nesting: None },
        parts: outcomes,
    })
}

/// Refuses a plan with a fault in its geometry. Its bounds are not carried over, and so are not checked.
fn check_plan(plan: &Plan) -> Result<(), Error> {
    // A seam without room for its tongues still parts the outline soundly, which is all that is carried over.
    let matters = |fault: &Fault| fault.code() != "no-room-for-tongue";
    for (index, part) in plan.parts.iter().enumerate() {
        if let Some(fault) = stored_faults(part, plan).into_iter().find(matters) {
            return Err(faulty(&fault.in_part(index)));
        }
    }
    let has_tied_parts = plan.rules.plies > 1 || plan.rules.same_grain;
    let across_parts = if has_tied_parts { geometry_faults(&plan.parts, plan) } else { Vec::new() };
    across_parts.into_iter().find(matters).map_or(Ok(()), |fault| Err(faulty(&fault)))
}

/// The part of the plan that holds a new outline, and how near to its outline counts as on it.
fn host(plan: &Plan, boxes: &[Bounds], part: &Part, tolerance: f64) -> Result<(usize, f64), Error> {
    let bounds = part.shape.bounds();
    let inner = BoundaryTree::new(part.shape.contours());
    let point = partition::inner_point(&part.shape);
    let mut near: Vec<_> = plan.parts.iter().enumerate().filter(|(index, _)| boxes[*index].meets(bounds)).collect();
    near.sort_by_cached_key(|(_, old)| !old.part.shape.contains(point));
    let mut first_excess = None;
    for (index, old) in near {
        // Each of the two drawings may be off the true curve.
        let epsilon = Tolerances::rounded(old, &plan.rules, plan.tolerance + tolerance).outline;
        match Subpolygon::new(&inner, &BoundaryTree::new(old.part.shape.contours()), epsilon).excess() {
            None => return Ok((index, epsilon)),
            Some(place) => {
                first_excess =
                    first_excess.or(Some(format!("reaches outside part {} of the plan at {place}", index + 1)))
            }
        }
    }
    let cause = first_excess.unwrap_or_else(|| format!("lies outside every part of the plan, at {point}"));
    Err(Error::input("outside-outline", format!("it {cause}"))
        .with_mend("draw it inside the old outline, with the same origin and units, or split it afresh"))
}

#[cfg(test)]
mod tests;
