//! The way in: which search a goal gets.

use super::fewest::{Fewest, is_large};
use super::optimized::Optimized;
use super::pricer::Pricer;
use crate::error::{Error, ErrorKind};
use crate::export::Export;
use crate::model::{Effort, Goal, LayoutKind, PartPlan, Plan, Search};
use crate::words::counted;

/// Where stock is the goal, the share of the progress that the search at the fewest pieces takes.
const FEWEST_SHARE: f64 = 0.1;

/// Chooses a plan's seams and its layout together, so that it takes less stock.
///
/// `plan` comes from [`split`](crate::split()). With [`Goal::pieces`] the result has no more pieces, and other seams
/// only where those save a sheet or 2% of the roll and keep a symmetric part symmetric. With [`Goal::stock`] it may have more pieces, and never takes more
/// stock than that. It keeps its layout, which is made for the spacing, nap and cutter of `export`.
///
/// Where the goal is pieces, the plan comes back as it is at [`Effort::Fast`], for a layout other than
/// [`LayoutKind::Stock`], and if it has over 300 pieces or 100,000 segments.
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
        let most_pieces = checked_cap(&plan, goal.most_pieces())?;
        let fewest = Fewest::find(Pricer::new(&plan, export)?, &search.stage(0.0, FEWEST_SHARE))?;
        return Ok(fewest.least_stock(most_pieces, &search.stage(FEWEST_SHARE, 1.0)));
    }
    if is_large(&plan) || search.effort == Effort::Fast || export.layout() != LayoutKind::Stock {
        return Ok(Optimized { plan, other: None });
    }
    let found = Pricer::new(&plan, export).and_then(|pricer| Fewest::find(pricer, search)).map(Fewest::into_optimized);
    // Whichever output needs the layout will tell the same error, and the others can do without.
    let found = found.inspect_err(|error| log::info!("stock: no layout, since {error}"));
    Ok(found.unwrap_or(Optimized { plan, other: None }))
}

/// The cap on the pieces with its default filled in, unless no plan is known to meet it.
pub fn checked_cap(plan: &Plan, most_pieces: Option<usize>) -> Result<usize, Error> {
    let count = plan.piece_count();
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
