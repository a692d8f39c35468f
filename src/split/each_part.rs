//! Solves each part of a drawing, side by side.

use rayon::prelude::*;

use super::pattern::matched;
use crate::error::Error;
use crate::geometry::{Rounding, is_convex};
use crate::model::{Part, PartPlan, Rules, Search};
use crate::solve::{self, Budget};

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
        let rules = rules.for_part(part);
        let plan = solve::solve(part, index, &rules, budget, &searches[index]);
        let plan = plan.and_then(|plan| matched(plan, index, &rules, budget, &searches[index]));
        searches[index].report(1.0);
        plan.map_err(|error| part.mirrored_name().into_iter().fold(error, Error::about))
    };
    parts.par_iter().enumerate().map(solve_part).collect()
}

fn check_convex(part: &Part, rules: &Rules) -> Result<(), Error> {
    if !rules.convex_pieces || is_convex(&part.shape, Rounding::Forgiven) {
        return Ok(());
    }
    let cause = if part.shape.holes.is_empty() { "its outline is not convex" } else { "it has holes" };
    Err(Error::usage("not-convex", format!("--convex-pieces serves only convex parts, and {cause}"))
        .with_mend("use --guillotine for cuts that a saw or shear can make"))
}
