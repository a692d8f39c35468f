//! The plans that are worth choosing between.

use super::directions::has_square_seams;
use super::driver::{checked_cap, searched};
use super::searched::Searched;
use crate::error::Error;
use crate::export::{Document, Export, side_by_side};
use crate::model::{Drawing, Goal, LayoutKind, Plan, Rules, Search, StockUse};
use crate::split::split;

/// So many caps on the pieces are tried. Each takes as long as the goal of stock does.
const CAPS: usize = 3;
/// The shares of the progress at which the first plan is split, and then nested, and the last cap is done.
const SHARES: [f64; 3] = [0.08, 0.12, 0.9];

/// Plans of one job, from the fewest pieces to the least stock. [`compare`] makes it.
#[derive(Clone, Debug)]
pub struct Comparison {
    choices: Vec<Choice>,
    export: Export,
}

/// One plan of a [`Comparison`], and how to get it again.
#[derive(Clone, Debug)]
pub struct Choice {
    plan: Plan,
    stock: StockUse,
    goal: Goal,
    /// Whether it was split with its cuts held square, and not under the rules as they were given.
    holds_cuts_square: bool,
    is_square: bool,
}

/// Splits a drawing for the fewest pieces and for the least stock under some caps, and with square seams.
///
/// Each plan has clearly less stock than the one before, except that the best with square seams is there
/// whatever it takes. None has more than `most_pieces`, which by default is twice the fewest.
///
/// ```
/// use graincut::{Contour, Drawing, Effort, Export, Part, Rules, Search, Shape};
///
/// let room = Shape::new(Contour::polygon([[0.0, 0.0], [6000.0, 0.0], [6000.0, 4500.0], [0.0, 4500.0]]), []);
/// let rules = Rules::new(3660.0).with_grain("0".parse()?);
/// let search = Search::default().with_effort(Effort::Fast);
///
/// let comparison = graincut::compare(&Drawing::new([Part::new(room)]), &rules, None, &Export::default(), &search)?;
/// let metres: Vec<String> = comparison.choices().iter().map(|choice| choice.stock_use().to_string()).collect();
/// assert_eq!(metres, ["12.01 m", "9.01 m", "8.01 m"]);
/// assert_eq!(comparison.choices()[1].flags(), ["--goal", "stock", "--most-pieces", "3"]);
/// # Ok::<(), graincut::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`split`](crate::split()) and of [`optimize`](crate::optimize()) for the goal of stock.
pub fn compare(
    drawing: &Drawing,
    rules: &Rules,
    most_pieces: Option<usize>,
    export: &Export,
    search: &Search,
) -> Result<Comparison, Error> {
    rules.check_untiled("compare", "run split, which gives the fewest tiles")?;
    let export = export.clone().with_layout(LayoutKind::Stock);
    let plan = split(drawing, rules, &search.stage(0.0, SHARES[0]))?;
    let fewest = searched(&plan, &export, &search.stage(SHARES[0], SHARES[1]))?;
    let most_pieces = checked_cap(&plan, fewest.solved_pieces(), most_pieces)?;
    let first = Choice::new(fewest.plan().clone(), Goal::pieces(), false);

    let mut choices = Vec::from_iter(first);
    let mut capped = under_caps(fewest.as_ref(), most_pieces, &search.stage(SHARES[1], SHARES[2]));
    capped.sort_by_key(|choice| choice.plan.piece_count());
    for choice in capped {
        let saving = choices.last().map(|last| last.stock.amount() - choice.stock.amount());
        if saving.is_none_or(|saving| saving > 0.0 && saving >= fewest.least_saving()) {
            choices.push(choice);
        }
    }
    if choices.first().is_some_and(|first| !first.is_square) && permits_square(&plan) {
        let square = with_square_seams(drawing, rules, &export, &search.stage(SHARES[2], 1.0));
        let is_new = |square: &Choice| !choices.iter().any(|other| other.is_square && other.is_as_good_as(square));
        let square = square.filter(|square| square.plan.piece_count() <= most_pieces).filter(is_new);
        choices.extend(square);
        choices.sort_by_key(|choice| choice.plan.piece_count());
    }
    drop(fewest);
    Ok(Comparison { choices, export })
}

/// The least stock under the highest cap, and then under lower ones, spread down to the fewest pieces.
fn under_caps(fewest: &dyn Searched, most_pieces: usize, search: &Search) -> Vec<Choice> {
    // No cap may be below the solver's count, even where the search has since found fewer.
    let least_pieces = fewest.solved_pieces();
    let Some(usage) = fewest.plan().stock_use() else { return Vec::new() };
    let mut choices = Vec::new();
    let mut cap = most_pieces;
    for number in 0..CAPS {
        if usage.is_optimal() || search.is_stopped() {
            break;
        }
        let stage = search.stage(number as f64 / CAPS as f64, (number + 1) as f64 / CAPS as f64);
        let plan = fewest.least_stock(cap, &stage).into_plan();
        let extra = plan.piece_count().saturating_sub(least_pieces);
        let saves = plan.stock_use().is_some_and(|stock| stock.amount() < usage.amount());
        let is_default = cap == Goal::DEFAULT_CAP * fewest.solved_pieces();
        let goal = if is_default { Goal::stock() } else { Goal::stock().with_most_pieces(cap) };
        choices.extend(Choice::new(plan, goal, false));
        cap = least_pieces + extra - extra.div_ceil(CAPS - number);
        if !saves || cap == least_pieces {
            break;
        }
    }
    choices
}

fn with_square_seams(drawing: &Drawing, rules: &Rules, export: &Export, search: &Search) -> Option<Choice> {
    let tell = |error: &Error| log::info!("stock: no plan with square seams: {error}");
    let plan = split(drawing, &rules.clone().with_square_cuts(), &search.stage(0.0, 0.5)).inspect_err(tell).ok()?;
    let fewest = searched(&plan, export, &search.stage(0.5, 1.0)).inspect_err(tell).ok()?;
    Choice::new(fewest.plan().clone(), Goal::pieces(), true)
}

/// Whether square cuts would only narrow the rules, and permit nothing that the user has forbidden.
fn permits_square(plan: &Plan) -> bool {
    let square_rules = plan.rules.clone().with_square_cuts();
    plan.parts.iter().all(|part| {
        let square = square_rules.for_part(&part.part).cut_directions();
        let permitted = plan.rules.for_part(&part.part).cut_directions();
        part.cuts.is_empty() || square.listed().into_iter().flatten().all(|angle| permitted.contains(angle))
    })
}

impl Comparison {
    /// The fewest pieces first.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    /// The plans side by side, each assembled and on its stock, as SVG.
    pub fn picture(&self) -> Result<Document, Error> {
        self.draw(false)
    }

    /// The same on one page.
    pub fn pdf(&self) -> Result<Document, Error> {
        self.draw(true)
    }

    fn draw(&self, is_pdf: bool) -> Result<Document, Error> {
        let export = self.export.clone().with_labels(false);
        let mut jobs = Vec::new();
        for choice in &self.choices {
            let flags = choice.flags();
            let caption = if flags.is_empty() { "the default".to_owned() } else { flags.join(" ") };
            jobs.push((export.lay_out(&choice.plan, &Search::default())?, caption));
        }
        Ok(side_by_side(&jobs, is_pdf))
    }
}

impl Choice {
    /// `None` for a plan without a layout.
    fn new(plan: Plan, goal: Goal, holds_cuts_square: bool) -> Option<Self> {
        let is_square = plan.parts.iter().all(|part| has_square_seams(part, &plan.rules));
        Some(Self { stock: plan.stock_use()?, plan, goal, holds_cuts_square, is_square })
    }

    fn is_as_good_as(&self, other: &Self) -> bool {
        self.plan.piece_count() <= other.plan.piece_count() && self.stock.amount() <= other.stock.amount()
    }

    /// The plan, which keeps its layout.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// What it takes of the stock.
    pub fn stock_use(&self) -> StockUse {
        self.stock
    }

    /// The goal for which [`optimize`](crate::optimize()) gives this plan.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// Whether every seam runs along or across its part's main edges.
    pub fn is_square(&self) -> bool {
        self.is_square
    }

    /// The words to add to `graincut split` for this plan; none for the default.
    pub fn flags(&self) -> Vec<String> {
        let mut words = Vec::new();
        if self.holds_cuts_square {
            words.extend(["--cuts", "square"].map(str::to_owned));
        }
        if self.goal.is_stock() {
            words.extend(["--goal", "stock"].map(str::to_owned));
        }
        if let Some(most) = self.goal.most_pieces() {
            words.extend(["--most-pieces".to_owned(), most.to_string()]);
        }
        words
    }
}
