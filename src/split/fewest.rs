//! Solves each part of a drawing, side by side.

use rayon::prelude::*;

use super::checks::{all_parts, check_job, validated};
use super::prepare::prepared;
use super::size::reading_warnings;
use super::{plies, same_grain, twins};
use crate::error::{Error, ErrorKind, Warning};
use crate::geometry::{Rounding, is_convex};
use crate::model::{Drawing, Part, PartPlan, Plan, Rules, Search};
use crate::solve::{self, Budget};

/// Splits each part of `drawing` into the fewest pieces that the search finds, and checks the plan.
///
/// # Errors
///
/// [`ErrorKind::Infeasible`] if it is proven that no plan can meet the rules, and [`ErrorKind::GaveUp`] if none was
/// found. Wrong rules and invalid shapes are refused.
pub fn split(drawing: &Drawing, rules: &Rules, search: &Search) -> Result<Plan, Error> {
    check_job(drawing, rules)?;
    let mut warnings = reading_warnings(drawing, rules);
    let (parts, changes) = prepared(&drawing.parts, rules)?;
    warnings.extend(changes);
    let (chosen, singles) = solve_parts(&parts, rules, search)?;
    let rules = &chosen;
    let parts = plies::laminated(twins::alike(singles, rules), rules, search)?;
    warnings.extend(parts.iter().zip(1..).filter_map(|(part, number)| relaxed_neck(part, number, rules)));
    let plan =
        Plan { title: drawing.title.clone(), rules: rules.clone(), tolerance: drawing.tolerance, parts, warnings };
    validated(plan).map_err(|fault| {
        Error::new(ErrorKind::Fault, "unsound-plan", format!("the plan failed its own check: {fault}"))
            .with_mend("this is a fault in graincut; a slightly different --width or --min-neck may get round it")
    })
}

/// The rules as the plan holds them, and the plan of one ply of each part.
fn solve_parts(parts: &[Part], rules: &Rules, search: &Search) -> Result<(Rules, Vec<PartPlan>), Error> {
    // The listener counts parts as the plan does, so it hears of plies only once they are all there.
    let search = &if rules.plies > 1 { search.without_listener() } else { search.clone() };
    if rules.same_grain {
        return same_grain::solve(parts, rules, search);
    }
    // All results are gathered first, so that which error is told does not depend on the threads.
    Ok((rules.clone(), all_parts(solve_each(parts, rules, search, &|budget| budget))?))
}

/// Each part's plan or error. `adapt` turns a part's share of the effort into its budget.
pub fn solve_each(
    parts: &[Part],
    rules: &Rules,
    search: &Search,
    adapt: &(dyn Fn(Budget) -> Budget + Sync),
) -> Vec<Result<PartPlan, Error>> {
    // Only the parts that need cutting share the budget. A lone part has all of it, and need not be measured.
    let oversize = match parts {
        [_] => 1,
        _ => parts.par_iter().filter(|part| solve::is_oversize(part, &rules.for_part(part))).count(),
    };
    let budget = adapt(Budget::new(search.effort, oversize));
    let searches = search.shared_between(parts.len());
    let solve_part = |(index, part): (usize, &Part)| {
        check_convex(part, rules)?;
        let plan = solve::solve(part, index, &rules.for_part(part), budget, &searches[index]);
        searches[index].report(1.0);
        plan
    };
    parts.par_iter().enumerate().map(solve_part).collect()
}

fn relaxed_neck(part: &PartPlan, number: usize, rules: &Rules) -> Option<Warning> {
    let default = rules.neck();
    if part.min_neck >= default {
        return None;
    }
    let message = format!(
        "part {number}: no plan was found with necks of {default:.2} mm, so they may be as thin as {:.2} mm; \
         look at the seams, or set --min-neck",
        part.min_neck
    );
    Some(Warning::new("neck-relaxed", message))
}

fn check_convex(part: &Part, rules: &Rules) -> Result<(), Error> {
    if !rules.convex_pieces || is_convex(&part.shape, Rounding::Forgiven) {
        return Ok(());
    }
    let cause = if part.shape.holes.is_empty() { "its outline is not convex" } else { "it has holes" };
    Err(Error::usage("not-convex", format!("--convex-pieces serves only convex parts, and {cause}"))
        .with_mend("use --guillotine for cuts that a saw or shear can make"))
}
