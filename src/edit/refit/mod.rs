//! Carries a plan over to an outline inside the old one, and the paper's other ways to remake a partition.

mod containment;
mod convex;
mod corridor;
mod ids;
mod links;
mod outcome;
mod part;
mod partition;
mod track;
mod trial;

pub use containment::nonconvex_chord;
pub use convex::convex_partition;
pub use outcome::{Refit, Refitted};

use crate::error::{Error, ErrorKind, Warning};
use crate::geometry::{BoundaryTree, Bounds};
use crate::import::check_drawing;
use crate::model::{Drawing, Part, Plan, Search};
use crate::verify::{Tolerances, stored_faults};
use containment::Subpolygon;
use ids::Ids;

/// Carries `plan` over to the outlines of `drawing`, keeping seams and ids where it can.
///
/// Each new outline must lie inside a part of the plan, in the same frame. A part that holds none stays as it is.
///
/// # Errors
///
/// The plan has a fault, or an outline reaches outside the plan's.
pub fn refit(plan: &Plan, drawing: &Drawing, search: &Search) -> Result<Refit, Error> {
    check_drawing(drawing)?;
    for (index, part) in plan.parts.iter().enumerate() {
        if let Some(fault) = stored_faults(part, plan).into_iter().next() {
            let cause = format!("the plan has a fault in {}", fault.in_part(index));
            return Err(Error::new(ErrorKind::Fault, "faulty-plan", cause).with_mend("`graincut verify` names each"));
        }
    }
    let boxes: Vec<Bounds> = plan.parts.iter().map(|old| old.part.shape.bounds()).collect();
    let mut trims = vec![Vec::new(); plan.parts.len()];
    for (index, part) in drawing.parts.iter().enumerate() {
        let (host, epsilon) = host(plan, &boxes, part, drawing.tolerance)
            .map_err(|error| error.about(format!("outline {}", index + 1)))?;
        trims[host].push((part, epsilon));
    }

    let mut ids = Ids::new(plan);
    let mut warnings = drawing.warnings.clone();
    let mut parts = Vec::new();
    let mut outcomes = Vec::new();
    for (host, (old, trims)) in plan.parts.iter().zip(trims).enumerate() {
        if trims.is_empty() {
            let message = format!("no new outline lies in part {} of the plan, so it stays as it was", host + 1);
            warnings.push(Warning::new("part-unchanged", message));
            parts.push(part::unchanged(old, &plan.rules));
        }
        for (trim, epsilon) in trims {
            let subject = format!("part {}", parts.len() + 1);
            let job = part::PartRefit { plan, host, number: parts.len(), trim, epsilon, search };
            let (part, outcome, relaxed) = job.run(&mut ids).map_err(|error| error.about(&subject))?;
            warnings.extend(
                relaxed
                    .into_iter()
                    .map(|Warning { code, message }| Warning::new(&code, format!("{subject}: {message}"))),
            );
            parts.push(part);
            outcomes.push(outcome);
        }
    }
    let tolerance = plan.tolerance.min(drawing.tolerance);
    let title = drawing.title.clone().or_else(|| plan.title.clone());
    Ok(Refit {
        plan: Plan { title, rules: plan.rules.clone(), tolerance, parts, warnings, nesting: None },
        parts: outcomes,
    })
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
