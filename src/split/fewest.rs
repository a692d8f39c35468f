//! The steps from a drawing to its checked plan with the fewest pieces.

use super::checks::{all_parts, check_job, validated};
use super::copies::Copies;
use super::each_part::solve_each;
use super::prepare::prepared;
use super::size::reading_warnings;
use super::{pattern, plies, same_grain, tiles, twins};
use crate::error::{Error, ErrorKind, Warning};
use crate::model::{Drawing, Effort, Part, PartPlan, Plan, Rack, Rules, Search};
use crate::verify::{self, Fault};

/// The plan with the fewest pieces that the search finds, checked. On a rack, its pieces only fit the envelope.
pub fn split(drawing: &Drawing, rules: &Rules, search: &Search) -> Result<Plan, Error> {
    check_job(drawing, rules)?;
    if let Some(rack) = rules.rack() {
        let mut plan = split(drawing, &rules.on_envelope(), &for_envelope(drawing, rack, search))?;
        plan.rules = Rules { chosen_grain: plan.rules.chosen_grain, ..rules.clone() };
        plan.warnings.extend(rack.warnings());
        return Ok(plan);
    }
    let mut warnings = reading_warnings(drawing, rules);
    if let Some(tiling) = rules.tiling {
        let (rules, part) = tiles::tiled(drawing, rules, tiling)?;
        let Drawing { title, tolerance, .. } = drawing;
        let plan =
            Plan { title: title.clone(), rules, tolerance: *tolerance, parts: vec![part], warnings, nesting: None };
        return validated(plan).map_err(|fault| unsound(&fault));
    }
    if let Some(copies) = Copies::new(drawing, rules) {
        warnings.extend(copies.warning(rules.plies));
        return split_copies(drawing, &copies, warnings, rules, search);
    }
    // An error must count the parts as they are given, and so is left to the plain way.
    let again =
        Copies::among(&drawing.parts).map(|copies| split_copies(drawing, &copies, warnings.clone(), rules, search));
    if let Some(Ok(plan)) = again {
        return Ok(plan);
    }
    let positions: Vec<usize> = (0..drawing.parts.len()).collect();
    split_once(drawing, &drawing.parts, &positions, warnings, rules, search)
}

/// Where no kind is as large as the envelope, its plan gives only bounds. On a large job the rack's own are better, so
/// the search is brief.
fn for_envelope(drawing: &Drawing, rack: &Rack, search: &Search) -> Search {
    /// A job is large from the area of so many envelopes on.
    const LARGE_JOB: f64 = 15.0;
    let envelope = rack.envelope();
    let area: f64 = drawing.parts.iter().map(|part| part.shape.area()).sum();
    let is_large = area > LARGE_JOB * envelope.width * envelope.max_length();
    let is_a_kind = rack.at_hand().any(|(_, kind)| kind.stock == envelope);
    if is_large && !is_a_kind { search.clone().with_effort(Effort::Fast) } else { search.clone() }
}

fn split_copies(
    drawing: &Drawing,
    copies: &Copies,
    warnings: Vec<Warning>,
    rules: &Rules,
    search: &Search,
) -> Result<Plan, Error> {
    let mut plan = split_once(drawing, &copies.hands, &copies.firsts(), warnings, rules, &search.without_listener())?;
    // A move changes no proof, so those are not checked again.
    plan.parts = copies.multiplied(&plan.parts, rules.plies);
    if let Some(fault) = verify::faults(&plan).first() {
        return Err(unsound(fault));
    }
    for (index, part) in plan.parts.iter().enumerate() {
        search.announce(index, part);
    }
    Ok(plan)
}

/// The checked plan in which each of `parts` is made once. Warnings name each by its entry in `positions`.
fn split_once(
    drawing: &Drawing,
    parts: &[Part],
    positions: &[usize],
    mut warnings: Vec<Warning>,
    rules: &Rules,
    search: &Search,
) -> Result<Plan, Error> {
    let (parts, changes) = prepared(parts, rules)?;
    warnings.extend(changes);
    let (chosen, singles) = solve_parts(&parts, rules, search)?;
    let rules = &chosen;
    let own_seams = rules.has_repeat().then(|| singles.clone());
    let mut singles = twins::alike(singles, rules);
    // A loan is held against every rule but the repeat.
    for (lent, own) in singles.iter_mut().zip(own_seams.unwrap_or_default()) {
        if !pattern::matches_as_well(lent, &own, &rules.for_part(&own.part)) {
            *lent = own;
        }
    }
    let parts = plies::laminated(singles, rules, search)?;
    let numbers = positions.iter().flat_map(|position| (1..=rules.plies).map(move |ply| position * rules.plies + ply));
    warnings.extend(parts.iter().zip(numbers).filter_map(|(part, number)| relaxed_neck(part, number, rules)));
    let plan = Plan {
        title: drawing.title.clone(),
        rules: rules.clone(),
        tolerance: drawing.tolerance,
        parts,
        warnings,
        nesting: None,
    };
    validated(plan).map_err(|fault| unsound(&fault))
}

fn unsound(fault: &Fault) -> Error {
    Error::new(ErrorKind::Fault, "unsound-plan", format!("the plan failed its own check: {fault}"))
        .with_mend("this is a fault in graincut; a slightly different --width or --min-neck may get round it")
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
