//! Seams at which a pattern can run on.
//!
//! The solver knows no repeat, and its pieces may be too large to move to where the pattern matches. They then give
//! way to a [`grid`] of whole repeats, or to a plan for smaller stock. A further rule can only cost pieces, so the
//! solver's bound holds for these too.

mod extents;
mod grid;

use crate::error::{Error, ErrorKind};
use crate::model::{Lattice, PartPlan, Rules, Search, Stock, Untidied};
use crate::solve::{self, Budget};
use extents::Matcher;

/// The stock is made smaller by these shares of a repeat in turn. A whole one leaves every piece a place, unless
/// oblique seams stand out further than reckoned, which the last is for.
const SPARE_REPEATS: [f64; 3] = [0.5, 1.0, 1.5];
/// It keeps at least this share of each side, since less would take far more pieces than a grid.
const LEAST_SHARE: f64 = 0.2;

/// `plan`, or one of the part at position `index` whose pieces can match. `rules` are in the drawing's frame.
pub fn matched(
    plan: PartPlan,
    index: usize,
    rules: &Rules,
    budget: Budget,
    search: &Search,
) -> Result<PartPlan, Error> {
    if !rules.has_repeat() || plan.pieces.len() == 1 {
        return Ok(plan);
    }
    let rules = &rules.clone().with_min_neck(plan.min_neck);
    let matcher = Matcher::new(&plan, rules);
    let lattice = rules.lattice();
    let count = plan.pieces.len();
    let other = if !rules.repeat_limits_seams() || matcher.matches(&plan, lattice) {
        // Drops of the full width serve any pattern, and not only stripes.
        let wanted = rules.edge_to_edge().filter(|lattice| !matcher.matches(&plan, *lattice));
        wanted.and_then(|lattice| grid::best(&matcher, index, lattice)).filter(|grid| grid.pieces.len() <= count)
    } else {
        let grid = grid::best(&matcher, index, lattice);
        let is_enough = grid.as_ref().is_some_and(|grid| grid.pieces.len() <= count);
        let smaller = if is_enough { None } else { on_smaller_stock(&matcher, index, lattice, budget, search) };
        let best = grid.into_iter().chain(smaller).min_by_key(|plan| plan.pieces.len());
        Some(best.ok_or_else(|| unmatched(&plan))?)
    };
    let Some(PartPlan { cuts, pieces, .. }) = other else { return Ok(plan) };
    log::info!("part {}: {} pieces for the repeat, and {count} without", index + 1, pieces.len());
    Ok(PartPlan { cuts, pieces, square: None, relaxed: None, untidied: Untidied::default(), ..plan })
}

/// Whether `other` seams for the part of `own` match wherever those do. `rules` are in the drawing's frame.
pub fn matches_as_well(other: &PartPlan, own: &PartPlan, rules: &Rules) -> bool {
    if other.cuts == own.cuts {
        return true;
    }
    let matcher = Matcher::new(own, rules);
    let is_lost = |lattice: Lattice| matcher.matches(own, lattice) && !matcher.matches(other, lattice);
    matcher.matches(other, rules.lattice()) && !rules.edge_to_edge().is_some_and(is_lost)
}

fn on_smaller_stock(
    matcher: &Matcher,
    index: usize,
    lattice: Lattice,
    mut budget: Budget,
    search: &Search,
) -> Option<PartPlan> {
    let rules = matcher.rules;
    let quiet = search.without_listener().with_progress(|_| ());
    budget.bound_effort = None;
    SPARE_REPEATS.into_iter().find_map(|share| {
        let less = |side: f64, repeat: Option<f64>| side - repeat.map_or(0.0, |repeat| share * repeat + rules.tongue());
        let width = less(rules.stock.width, lattice.across);
        let stock = Stock { width, length: rules.stock.length.map(|length| less(length, lattice.along)) };
        if width < LEAST_SHARE * rules.stock.width || stock.max_length() < LEAST_SHARE * rules.stock.max_length() {
            return None;
        }
        let smaller = Rules { stock, repeat: Default::default(), ..rules.clone() };
        smaller.check().ok()?;
        let plan = solve::solve(matcher.part, index, &smaller, budget, &quiet);
        let plan =
            plan.inspect_err(|error| log::debug!("part {}: with room for the repeat, {error}", index + 1)).ok()?;
        matcher.matches(&plan, lattice).then_some(plan)
    })
}

fn unmatched(plan: &PartPlan) -> Error {
    let place = plan.cuts.first().map(|cut| format!(": without it, a seam passes {}", cut.segment().point_at(0.5)));
    let message = format!(
        "no plan was found in which the pattern runs on across every seam, though one may exist{}",
        place.unwrap_or_default()
    );
    Error::new(ErrorKind::GaveUp, "repeat-unmatched", message).with_mend(
        "permit --cuts along the grain, or relax --min-neck, --min-piece, drawn seams, guides or keep-out zones",
    )
}
