//! What a layout takes from the rack, and the list of what to fetch and to buy.

use std::fmt;

use super::inventory::Rack;
use super::kind::StockKind;
use super::tariff::{Measure, Tariff};
use crate::decimal::Decimal;
use crate::model::report_units::ReportUnits;
use crate::words::{counted, some_of};

/// A line of the list names at most so many sheets.
const MOST_NAMED: usize = 12;

/// One sheet of a layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Taken {
    /// An index into the rack's kinds. In a stored plan it may be beyond them.
    pub kind: usize,
    /// The sheet's length, or what is used of a roll.
    pub length: f64,
}

/// The sum over a layout's sheets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RackUse {
    pub measure: Measure,
    /// In that measure.
    pub amount: f64,
    /// How many of the sheets are rolls, and their millimetres.
    pub rolls: usize,
    pub roll_length: f64,
}

impl RackUse {
    /// Sheets of no kind count for nothing.
    pub fn of(taken: &[Taken], rack: &Rack) -> Self {
        let tariff = Tariff::new(rack);
        let mut sum = Self { measure: tariff.measure, amount: 0.0, rolls: 0, roll_length: 0.0 };
        for sheet in taken.iter().filter(|sheet| sheet.kind < rack.kinds.len()) {
            sum.amount += tariff.charge(sheet.kind, sheet.length);
            if rack.kinds[sheet.kind].stock.is_roll() {
                sum.rolls += 1;
                sum.roll_length += sheet.length;
            }
        }
        sum
    }

    /// `2 sheets and 3.2 m of roll, at a price of 80`, where the layout has so many `sheets` in all.
    pub fn words(&self, sheets: usize, units: ReportUnits) -> String {
        let flat = (sheets > self.rolls).then(|| counted(sheets - self.rolls, "sheet"));
        let rolled = (self.rolls > 0).then(|| format!("{} of roll", units.distance_to_buy(self.roll_length)));
        let stock = flat.into_iter().chain(rolled).collect::<Vec<_>>().join(" and ");
        let amount = self.measure.words(self.amount, units, f64::round);
        match self.measure {
            Measure::Price => format!("{stock} at {amount}"),
            Measure::BoughtArea if self.amount == 0.0 => format!("{stock} with nothing to buy"),
            Measure::BoughtArea => format!("{stock} with {amount}"),
            Measure::Area => format!("{stock} ({amount})"),
        }
    }
}

/// What a job takes of one kind of stock. It is displayed as `buy 2 of "full", 2440 x 1220 mm, for 100: sheets 1, 2`.
#[derive(Clone, Debug, PartialEq)]
pub struct StockLine {
    kind: StockKind,
    sheets: Vec<usize>,
    length: f64,
    price: Option<f64>,
    units: ReportUnits,
}

/// A line for each kind that is taken, in the rack's order.
pub fn stock_list(taken: &[Taken], rack: &Rack, units: ReportUnits) -> Vec<StockLine> {
    let tariff = Tariff::new(rack);
    let mut lines = Vec::new();
    for (index, kind) in rack.kinds.iter().enumerate() {
        let sheets: Vec<usize> = (0..taken.len()).filter(|sheet| taken[*sheet].kind == index).collect();
        if sheets.is_empty() {
            continue;
        }
        let lengths = sheets.iter().map(|sheet| taken[*sheet].length);
        let price = kind.price.map(|_| lengths.clone().map(|length| tariff.charge(index, length)).sum());
        lines.push(StockLine { kind: kind.clone(), length: lengths.sum(), sheets, price, units });
    }
    lines
}

impl StockLine {
    /// The kind.
    pub fn kind(&self) -> &StockKind {
        &self.kind
    }

    /// The job's sheets that are of this kind, counted from 0.
    pub fn sheets(&self) -> &[usize] {
        &self.sheets
    }

    /// The millimetres that are taken of a roll; `None` for sheets.
    pub fn roll_length(&self) -> Option<f64> {
        self.kind.stock.is_roll().then_some(self.length)
    }

    /// What all of it costs; `None` if the kind has no price.
    pub fn price(&self) -> Option<f64> {
        self.price
    }

    /// Whether it must be bought, since the rack has no count of it.
    pub fn is_to_buy(&self) -> bool {
        self.kind.count.is_none()
    }
}

impl fmt::Display for StockLine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.is_to_buy() { "buy" } else { "fetch" };
        let count = self.sheets.len();
        let amount = self.roll_length().map_or_else(|| count.to_string(), |length| self.units.distance_to_buy(length));
        write!(formatter, "{verb} {amount} of {}", self.kind.describe(self.units))?;
        if let Some(price) = self.price.filter(|price| *price > 0.0) {
            write!(formatter, ", for {}", Decimal(price, 2))?;
        }
        let numbers: Vec<String> = self.sheets.iter().map(|sheet| (sheet + 1).to_string()).collect();
        let noun = if count == 1 { "sheet" } else { "sheets" };
        write!(formatter, ": {noun} {}", some_of(&numbers, MOST_NAMED))
    }
}
