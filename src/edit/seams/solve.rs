//! Splits a plan's parts again, around their pinned seams.

use super::edit::bad_edit;
use super::heirs::{forebears, named};
use crate::edit::ids::Ids;
use crate::error::Error;
use crate::geometry::Shape;
use crate::model::{Drawing, PartPlan, Plan, Search};
use crate::split::split;

/// Warnings about seams and bounds that a new search replaces.
const OUTDATED: [&str; 3] = ["neck-relaxed", "bound-withdrawn", "idle-cut"];

pub fn solved(old: &Plan, search: &Search) -> Result<Plan, Error> {
    check_plies(old)?;
    let mut drawing = Drawing::new(old.parts.iter().step_by(old.rules.plies).map(|plan| plan.part.clone()));
    drawing.title.clone_from(&old.title);
    drawing.tolerance = old.tolerance;
    let mut plan = split(&drawing, &old.rules, search)?;

    let mut ids = Ids::new(old);
    for (index, (new, old)) in plan.parts.iter_mut().zip(&old.parts).enumerate() {
        let (shapes, grains): (Vec<Shape>, Vec<f64>) =
            new.pieces.drain(..).map(|piece| (piece.shape, piece.grain)).unzip();
        let forebears = forebears(&old.pieces, &shapes, None);
        new.pieces = named(shapes.into_iter().zip(grains), &forebears, &old.pieces, index, &mut ids);
    }
    let mut warnings = old.warnings.clone();
    warnings.retain(|warning| !OUTDATED.contains(&warning.code.as_str()) && !plan.warnings.contains(warning));
    plan.warnings.splice(..0, warnings);
    Ok(plan)
}

/// A search lays two plans in turn, and only the first has drawn seams. Any other pin would be lost.
fn check_plies(plan: &Plan) -> Result<(), Error> {
    let is_lost = |(index, ply): &(usize, &PartPlan)| {
        let number = index % plan.rules.plies;
        let first = &plan.parts[index - number].part;
        ply.part.seams.iter().any(|seam| !(number.is_multiple_of(2) && first.seams.contains(seam)))
    };
    let Some((index, _)) = plan.parts.iter().enumerate().find(is_lost) else { return Ok(()) };
    Err(bad_edit(format!("part {} has a pinned seam, and a search keeps only those of a part's first ply", index + 1))
        .with_mend("unpin it, and pin seams of the first ply"))
}
