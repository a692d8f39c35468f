//! The least that any plan must take from a rack, since the stock must have the parts' area.
//!
//! That is a covering knapsack problem. It is solved by branch and bound, with Dantzig's bound from taking fractions.

use crate::model::{Rack, Rules, StockKind, Tariff};
use crate::work::Meter;

/// After so many steps the search gives up, and the bound from fractions stands.
const MOST_STEPS: u64 = 300_000;
/// Its depth is the number of kinds, so with more it is not tried.
const MOST_KINDS: usize = 500;
/// Sums of areas are trusted to this share.
const ROUNDING: f64 = 1e-9;

/// One kind, as the knapsack sees it.
#[derive(Clone, Copy)]
struct Lot {
    /// Of a sheet inside its margins, or of a millimetre of roll.
    area: f64,
    charge: f64,
    count: f64,
    is_roll: bool,
}

/// The most area that pieces can have on one sheet, or on a millimetre of roll.
pub fn usable_area(kind: &StockKind, rules: &Rules) -> f64 {
    let slack = rules.slack().on_sheet;
    let inside = kind.stock.shrunk(2.0 * rules.margin).grown(2.0 * slack);
    let Some(length) = inside.length else { return inside.width.max(0.0) };
    let by_outline =
        kind.area(0.0) + slack * (kind.edge(0.0).length() + kind.holes.iter().map(|hole| hole.length()).sum::<f64>());
    by_outline.min(length.max(0.0) * inside.width.max(0.0))
}

/// No stock that holds this area costs less, in the rack's measure. It is infinite if the whole rack has less.
pub fn least_amount(area: f64, rack: &Rack, rules: &Rules) -> f64 {
    let tariff = Tariff::new(rack);
    let lot = |(index, kind): (usize, &StockKind)| {
        let is_roll = kind.stock.is_roll();
        let count = kind.count.filter(|_| !is_roll).map_or(f64::INFINITY, |count| count as f64);
        Lot { area: usable_area(kind, rules), charge: tariff.charge(index, 1.0), count, is_roll }
    };
    let mut lots: Vec<Lot> = rack.at_hand().map(lot).filter(|lot| lot.area > 0.0).collect();
    lots.sort_by(|a, b| (a.charge / a.area).total_cmp(&(b.charge / b.area)).then(b.area.total_cmp(&a.area)));

    let area = area * (1.0 - ROUNDING);
    let by_fractions = in_fractions(&lots, area);
    if lots.len() > MOST_KINDS {
        return by_fractions;
    }
    let meter = Meter::new(MOST_STEPS);
    let whole = cheapest(&lots, area, f64::INFINITY, &meter);
    if meter.is_overdrawn() { by_fractions } else { whole }
}

/// What the area costs if any fraction of a sheet can be had. `lots` are sorted from the cheapest by area.
fn in_fractions(lots: &[Lot], mut area: f64) -> f64 {
    let mut charge = 0.0;
    for lot in lots {
        if area <= lot.count * lot.area {
            return charge + lot.charge * area.max(0.0) / lot.area;
        }
        charge += lot.count * lot.charge;
        area -= lot.count * lot.area;
    }
    f64::INFINITY
}

/// What the area costs in whole sheets, or `to_beat` if that is less.
fn cheapest(lots: &[Lot], area: f64, mut to_beat: f64, meter: &Meter) -> f64 {
    if area <= 0.0 {
        return to_beat.min(0.0);
    }
    let Some((lot, dearer)) = lots.split_first() else { return to_beat };
    if lot.is_roll {
        // A roll can be had in any amount, so nothing that is dearer is worth taking.
        return to_beat.min(lot.charge * area / lot.area);
    }
    let most = (area / lot.area).ceil().min(lot.count);
    for count in (0..=most as u64).rev().map(|count| count as f64) {
        meter.spend(1);
        let rest = area - count * lot.area;
        let charge = count * lot.charge;
        let is_hopeless = rest > 0.0 && charge + in_fractions(dearer, rest) >= to_beat;
        // With fewer of this kind, the rest only gets dearer.
        if is_hopeless || meter.is_overdrawn() {
            break;
        }
        to_beat = to_beat.min(charge + cheapest(dearer, rest, to_beat - charge, meter));
    }
    to_beat
}
