//! What each kind of stock costs a job.

use super::inventory::Rack;
use crate::decimal::Decimal;
use crate::model::report_units::ReportUnits;

/// A roll's price is for so many millimetres.
const METRE: f64 = 1000.0;
/// Area counts for this share of what it costs on average, so that of two equal bills the one with less stock wins.
const AREA_SHARE: f64 = 1e-3;
const SQUARE_METRE: f64 = 1e6;
const SQUARE_FOOT: f64 = 304.8 * 304.8;

/// What "the least stock" counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// Where any kind has a price.
    Price,
    /// Without prices, where some stock is owned and some can be bought: the square millimetres to buy.
    BoughtArea,
    /// Otherwise, those of all stock that is taken.
    Area,
}

/// For one sheet, or for a millimetre of roll.
#[derive(Clone, Copy, Debug)]
struct Rate {
    is_roll: bool,
    area: f64,
    charge: f64,
}

/// The rack's kinds with their areas and charges.
#[derive(Clone, Debug)]
pub struct Tariff {
    pub measure: Measure,
    rates: Vec<Rate>,
    /// The mean charge for a square millimetre, of the kinds that have any.
    pub usual_rate: f64,
}

impl Tariff {
    pub fn new(rack: &Rack) -> Self {
        let measure = Measure::of(rack);
        let mut rates = Vec::with_capacity(rack.kinds.len());
        for kind in &rack.kinds {
            let is_roll = kind.stock.is_roll();
            let area = kind.area(1.0);
            let charge = match measure {
                Measure::Price => kind.price.unwrap_or(0.0) / if is_roll { METRE } else { 1.0 },
                Measure::BoughtArea if kind.count.is_some() => 0.0,
                Measure::BoughtArea | Measure::Area => area,
            };
            rates.push(Rate { is_roll, area, charge });
        }
        let charged = rates.iter().filter(|rate| rate.charge > 0.0).map(|rate| rate.charge / rate.area);
        let count = charged.clone().count();
        let usual_rate = if count == 0 { 1.0 } else { charged.sum::<f64>() / count as f64 };
        Self { measure, rates, usual_rate }
    }

    /// Of one sheet of the kind at this index, or of so much of a roll.
    pub fn area(&self, kind: usize, used_length: f64) -> f64 {
        self.rates[kind].area * self.units(kind, used_length)
    }

    /// What that adds to the job's bill, in the tariff's measure.
    pub fn charge(&self, kind: usize, used_length: f64) -> f64 {
        self.rates[kind].charge * self.units(kind, used_length)
    }

    /// What searches keep low: the charge, and a little for the area.
    pub fn worth(&self, kind: usize, used_length: f64) -> f64 {
        self.charge(kind, used_length) + AREA_SHARE * self.usual_rate * self.area(kind, used_length)
    }

    fn units(&self, kind: usize, used_length: f64) -> f64 {
        if self.rates[kind].is_roll { used_length } else { 1.0 }
    }
}

impl Measure {
    pub fn of(rack: &Rack) -> Self {
        let is_owned = || rack.at_hand().map(|(_, kind)| kind.count.is_some());
        if rack.at_hand().any(|(_, kind)| kind.price.is_some()) {
            Self::Price
        } else if is_owned().any(|is_owned| is_owned) && is_owned().any(|is_owned| !is_owned) {
            Self::BoughtArea
        } else {
            Self::Area
        }
    }

    /// `a price of 42.5`, `2.98 m² to buy` or `32 sq ft`. `round` takes hundredths to a whole number.
    pub fn words(self, amount: f64, units: ReportUnits, round: fn(f64) -> f64) -> String {
        let (unit, name) = if units == ReportUnits::Metric { (SQUARE_METRE, "m²") } else { (SQUARE_FOOT, "sq ft") };
        let hundredths = |number: f64| Decimal(round(number * 100.0) / 100.0, 2);
        match self {
            Self::Price => format!("a price of {}", hundredths(amount)),
            Self::BoughtArea => format!("{} {name} to buy", hundredths(amount / unit)),
            Self::Area => format!("{} {name}", hundredths(amount / unit)),
        }
    }
}
