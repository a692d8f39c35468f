//! All kinds of stock that a job may take.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::kind::{Flaw, StockKind, bad_stock};
use crate::error::{Error, ErrorKind, Warning};
use crate::model::report_units::ReportUnits;
use crate::model::stock::Stock;
use crate::words::{grouped, short_name};

/// The most kinds in a rack. Each step of the search looks at all of them.
const MOST_KINDS: usize = 10_000;
/// No offcut is kept that has fewer millimetres, or every gap between two pieces would be one.
const LEAST_OFFCUT: f64 = 1.0;

/// The stock that a shop owns or can buy: sheets, boards, rolls and remnants, with their counts and prices.
///
/// ```
/// use graincut::{Contour, Drawing, Export, Goal, Part, Rack, Rules, Search, Shape, StockKind};
///
/// let rack = Rack::new([
///     StockKind::sheet("full", 1220.0, 2440.0).with_price(50.0),
///     StockKind::sheet("offcut", 400.0, 2100.0).with_count(1),
/// ]);
/// let panel = Shape::new(Contour::polygon([[0.0, 0.0], [2000.0, 0.0], [2000.0, 1500.0], [0.0, 1500.0]]), []);
/// let rules = Rules::from_rack(rack).with_grain("0".parse()?);
/// let (export, search) = (Export::default(), Search::default());
///
/// let drawing = Drawing::new([Part::new(panel)]);
/// let plan = graincut::split_and_optimize(&drawing, &rules, Goal::stock(), &export, &search)?.into_plan();
/// assert_eq!(plan.stock_use().and_then(|stock| stock.price()), Some(50.0));
///
/// let left = export.lay_out(&plan, &search)?.offcuts()?;
/// assert!(left.kinds().iter().all(|kind| kind.name() != "offcut"));
/// # Ok::<(), graincut::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rack {
    pub(crate) kinds: Vec<StockKind>,
    pub(crate) least_offcut: Option<f64>,
    /// Those in which its file gives sizes.
    pub(crate) report_units: ReportUnits,
    pub(crate) source: Source,
}

/// Where a rack was read from, and what reading its drawings has guessed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Warning>,
}

impl Rack {
    /// A rack of these kinds, each with a name of its own.
    pub fn new(kinds: impl IntoIterator<Item = StockKind>) -> Self {
        Self { kinds: kinds.into_iter().collect(), ..Self::default() }
    }

    /// An offcut is kept where it is at least this many millimetres wide and long. By default that is 100 mm, or half the
    /// shorter side of the stock that it comes from if that is less.
    #[must_use]
    pub fn with_least_offcut(self, least: f64) -> Self {
        Self { least_offcut: Some(least), ..self }
    }

    /// Its kinds, in order.
    pub fn kinds(&self) -> &[StockKind] {
        &self.kinds
    }

    /// The least width and length of an offcut that is kept, if one was set.
    pub fn least_offcut(&self) -> Option<f64> {
        self.least_offcut
    }

    /// The stock file that it was read from, and the drawings that this names. A program must not write over them.
    pub fn files(&self) -> &[PathBuf] {
        &self.source.files
    }

    /// The kinds that have not run out, with their indices.
    pub(crate) fn at_hand(&self) -> impl Iterator<Item = (usize, &StockKind)> + Clone {
        self.kinds.iter().enumerate().filter(|(_, kind)| kind.count != Some(0))
    }

    /// The least stock that holds each kind. No piece is larger, so a bound that holds for it holds for them all.
    pub(crate) fn envelope(&self) -> Stock {
        let sizes = self.at_hand().map(|(_, kind)| kind.stock);
        let width = sizes.clone().map(|stock| stock.width).fold(0.0, f64::max);
        let length = sizes.map(Stock::max_length).fold(0.0, f64::max);
        Stock { width, length: length.is_finite().then_some(length) }
    }

    /// Whether some kind has an end, so that seams must be able to run across the grain.
    pub(crate) fn has_sheets(&self) -> bool {
        self.at_hand().any(|(_, kind)| !kind.stock.is_roll())
    }

    /// The first kind that means nothing or repeats a name, by its index.
    pub(crate) fn first_flaw(&self) -> Option<(usize, Flaw)> {
        let mut names = BTreeSet::new();
        for (index, kind) in self.kinds.iter().enumerate() {
            if let Err(flaw) = kind.check() {
                return Some((index, flaw));
            }
            let error = if index == MOST_KINDS {
                bad_stock(format!("the rack has more than {} kinds", grouped(MOST_KINDS)))
                    .with_mend("give equal pieces of stock one entry with a count")
            } else if !names.insert(&kind.name) {
                bad_stock("an earlier kind has the same name").with_mend("rename one, or give one entry a count")
            } else {
                continue;
            };
            return Some((index, Flaw { key: "name", error }));
        }
        None
    }

    /// Refuses a rack that means nothing, or from which nothing can be cut.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if let Some((index, flaw)) = self.first_flaw() {
            return Err(flaw.error.about(format!("stock \"{}\"", short_name(&self.kinds[index].name))));
        }
        self.check_least_offcut()?;
        if self.at_hand().next().is_none() {
            return Err(Error::new(ErrorKind::Infeasible, "stock-short", "the rack is empty")
                .with_mend("add a [[stock]] entry, or raise a count"));
        }
        Ok(())
    }

    pub(crate) fn check_least_offcut(&self) -> Result<(), Error> {
        let Some(least) = self.least_offcut.filter(|least| !(LEAST_OFFCUT..f64::INFINITY).contains(least)) else {
            return Ok(());
        };
        Err(bad_stock(format!("the least offcut is {least} mm")).with_mend(format!("give {LEAST_OFFCUT} mm or more")))
    }

    /// What is probably a slip in the stock file.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let has_prices = self.kinds.iter().any(|kind| kind.price.is_some());
        let mut warnings = self.source.warnings.clone();
        for kind in self.kinds.iter().filter(|kind| kind.count.is_none()) {
            let name = short_name(&kind.name);
            if !kind.is_plain() {
                let message = format!("the remnant \"{name}\" has no count, so any number may be taken; add count = 1");
                warnings.push(Warning::new("endless-remnant", message));
            } else if has_prices && kind.price.is_none() {
                let message = format!("\"{name}\" has no count and no price, so any amount is free; give its price");
                warnings.push(Warning::new("free-stock", message));
            }
        }
        warnings
    }
}
