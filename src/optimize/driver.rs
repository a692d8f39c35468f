//! The way in: which search a goal gets.

use super::fewest::{Fewest, is_large};
use super::optimized::Optimized;
use super::pricer::Pricer;
use super::rack::RackSearch;
use super::searched::Searched;
use crate::error::{Error, ErrorKind};
use crate::export::Export;
use crate::model::{Drawing, Effort, Goal, LayoutKind, PartPlan, Plan, Rules, Search};
use crate::words::counted;

/// Where stock is the goal, the share of the progress that the search at the fewest pieces takes.
const FEWEST_SHARE: f64 = 0.1;
/// Where both are done at once, the share that splitting takes.
const SPLIT_SHARE: f64 = 0.2;

/// Splits each part of `drawing` into the fewest pieces that the search finds, and checks the plan.
///
/// On a [`Rack`](crate::Rack), seams and layout can only be chosen together. That is done for the default spacing, with
/// no nap and no cutter; [`split_and_optimize`] takes other settings.
///
/// # Errors
///
/// [`ErrorKind::Infeasible`] if it is proven that no plan can meet the rules, and [`ErrorKind::GaveUp`] if none was
/// found. Wrong rules and invalid shapes are refused.
pub fn split(drawing: &Drawing, rules: &Rules, search: &Search) -> Result<Plan, Error> {
    if rules.rack.is_none() {
        return crate::split::split(drawing, rules, search);
    }
    split_and_optimize(drawing, rules, Goal::pieces(), &Export::default(), search).map(Optimized::into_plan)
}

/// [`split`] and [`optimize`] in one. On a [`Rack`](crate::Rack) it searches only once, and for the settings of `export`.
///
/// # Errors
///
/// Those of both. `stock-short` says how much is missing of a rack: as [`ErrorKind::Infeasible`] if the parts have more
/// area than it, and as [`ErrorKind::GaveUp`] if no plan was found.
pub fn split_and_optimize(
    drawing: &Drawing,
    rules: &Rules,
    goal: Goal,
    export: &Export,
    search: &Search,
) -> Result<Optimized, Error> {
    // A listener must not hear of pieces that no kind may hold.
    let splitting = if rules.rack.is_some() { search.without_listener() } else { search.clone() };
    let plan = crate::split::split(drawing, rules, &splitting.stage(0.0, SPLIT_SHARE))?;
    let optimized = optimize(plan, goal, export, &search.stage(SPLIT_SHARE, 1.0))?;
    for (index, part) in optimized.plan.parts.iter().enumerate().filter(|_| rules.rack.is_some()) {
        search.announce(index, part);
    }
    Ok(optimized)
}

/// The search for the fewest pieces that suits the plan's stock.
pub fn searched<'a>(plan: &'a Plan, export: &'a Export, search: &Search) -> Result<Box<dyn Searched + 'a>, Error> {
    Ok(match plan.rules.rack() {
        Some(rack) => Box::new(RackSearch::find(plan, rack, export, search)?),
        None => Box::new(Fewest::find(Pricer::new(plan, export)?, search)?),
    })
}

/// Chooses a plan's seams and its layout together, so that it takes less stock.
///
/// `plan` comes from [`split`](crate::split()). With [`Goal::pieces`] the result has no more pieces, and other seams
/// only where those save a sheet or 2% of the roll and keep a symmetric part symmetric. With [`Goal::stock`] it may have more pieces, and never takes more
/// stock than that. It keeps its layout, which is made for the spacing, nap and cutter of `export`.
///
/// Where the goal is pieces, the plan comes back as it is at [`Effort::Fast`], for a layout other than
/// [`LayoutKind::Stock`], and if it has over 300 pieces or 100,000 segments. On a [`Rack`](crate::Rack) it is
/// always searched, and gets as many pieces as that stock needs.
///
/// ```
/// use graincut::{Contour, Drawing, Export, Goal, Part, Rules, Search, Shape};
///
/// // A room of 6 x 4.5 m, from carpet that is 3.66 m wide.
/// let room = Shape::new(Contour::polygon([[0.0, 0.0], [6000.0, 0.0], [6000.0, 4500.0], [0.0, 4500.0]]), []);
/// let rules = Rules::new(3660.0).with_grain("0".parse()?);
/// let export = Export::default().with_one_way(true);
/// let search = Search::default();
///
/// let fewest = graincut::split(&Drawing::new([Part::new(room)]), &rules, &search)?;
/// let plan = graincut::optimize(fewest, Goal::stock(), &export, &search)?.into_plan();
/// assert_eq!(plan.piece_count(), 4);
/// assert!(export.lay_out(&plan, &search)?.roll_length() < Some(8010.0));
/// # Ok::<(), graincut::Error>(())
/// ```
///
/// # Errors
///
/// `too-few-pieces` where the goal's cap is below the plan's count, and for the goal of stock those of
/// [`Export::lay_out`].
pub fn optimize(plan: Plan, goal: Goal, export: &Export, search: &Search) -> Result<Optimized, Error> {
    let plan = Plan { nesting: None, ..plan };
    if goal.is_stock() {
        plan.rules.check_untiled("--goal stock", "drop it; --layout stock nests the fewest tiles")?;
        let fewest = searched(&plan, export, &search.stage(0.0, FEWEST_SHARE))?;
        let most_pieces = checked_cap(&plan, fewest.solved_pieces(), goal.most_pieces())?;
        return Ok(fewest.least_stock(most_pieces, &search.stage(FEWEST_SHARE, 1.0)));
    }
    if plan.rules.rack.is_some() {
        return Ok(searched(&plan, export, search)?.fewest_pieces());
    }
    if plan.rules.tiling.is_some()
        || is_large(&plan)
        || search.effort == Effort::Fast
        || export.layout() != LayoutKind::Stock
    {
        return Ok(Optimized { plan, other: None });
    }
    let found = searched(&plan, export, search).map(|fewest| fewest.fewest_pieces());
    // Whichever output needs the layout will tell the same error, and the others can do without.
    let found = found.inspect_err(|error| log::info!("stock: no layout, since {error}"));
    Ok(found.unwrap_or(Optimized { plan, other: None }))
}

/// The cap on the pieces with its default filled in, unless it is below the `count` that was reached. `plan` has the
/// bounds.
pub fn checked_cap(plan: &Plan, count: usize, most_pieces: Option<usize>) -> Result<usize, Error> {
    let most = most_pieces.unwrap_or(Goal::DEFAULT_CAP * count);
    if most >= count {
        return Ok(most);
    }
    let bound: usize = plan.parts.iter().map(PartPlan::lower_bound).sum();
    // The solver's bound does not know the seams across a roll.
    let is_proven = most < bound && plan.rules.with_cross_seams() == plan.rules;
    let (kind, cause) = if is_proven {
        (ErrorKind::Infeasible, format!("no plan has fewer than {}", counted(bound, "piece")))
    } else {
        (ErrorKind::GaveUp, format!("the best plan that was found has {}", counted(count, "piece")))
    };
    Err(Error::new(kind, "too-few-pieces", format!("--most-pieces is {most}, but {cause}"))
        .with_mend(format!("give {count} or more")))
}
