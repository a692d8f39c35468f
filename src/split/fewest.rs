//! The steps from a drawing to its checked plan with the fewest pieces.

use super::checks::{all_parts, check_job, validated};
use super::each_part::solve_each;
use super::prepare::prepared;
use super::size::reading_warnings;
use super::{plies, same_grain, twins};
use crate::error::{Error, ErrorKind, Warning};
use crate::model::{Drawing, Part, PartPlan, Plan, Rules, Search};

/// The plan with the fewest pieces that the search finds, checked. On a rack, its pieces only fit the envelope.
pub fn split(drawing: &Drawing, rules: &Rules, search: &Search) -> Result<Plan, Error> {
    check_job(drawing, rules)?;
    let mut warnings = reading_warnings(drawing, rules);
    let (parts, changes) = prepared(&drawing.parts, rules)?;
    warnings.extend(changes);
    let (chosen, singles) = solve_parts(&parts, rules, search)?;
    let rules = &chosen;
    // A loan is held against every rule but the repeat.
    let singles = if rules.has_repeat() { singles } else { twins::alike(singles, rules) };
    let parts = plies::laminated(singles, rules, search)?;
    warnings.extend(parts.iter().zip(1..).filter_map(|(part, number)| relaxed_neck(part, number, rules)));
    let plan = Plan {
        title: drawing.title.clone(),
        rules: rules.clone(),
        tolerance: drawing.tolerance,
        parts,
        warnings,
        nesting: None,
    };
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
