//! Says how much stock is missing.

use super::beam::PieceCap;
use super::bidder::Bidder;
use super::sizes::sizes;
use super::tender::Thrift;
use crate::error::{Error, ErrorKind};
use crate::export::Export;
use crate::layout::rack::usable_area;
use crate::model::{Effort, Measure, Plan, Rack, Rules, Search, StockKind};

/// Sockets, clearances and dog-bones take material off pieces, but never more than this share.
const MOST_LOST_TO_JOINTS: f64 = 0.1;
/// Sums of areas are trusted to this share.
const ROUNDING: f64 = 1e-9;

fn parts_area(plan: &Plan) -> f64 {
    plan.parts.iter().map(|part| part.part.shape.area()).sum()
}

/// The most that pieces can cover; infinite if any kind can be bought.
fn rack_area(rack: &Rack, rules: &Rules) -> f64 {
    let area = |kind: &StockKind| {
        let count = kind.count.filter(|_| !kind.stock.is_roll()).map_or(f64::INFINITY, |count| count as f64);
        Some(usable_area(kind, rules)).filter(|area| *area > 0.0).map_or(0.0, |area| area * count)
    };
    rack.at_hand().map(|(_, kind)| area(kind)).sum()
}

/// Refuses a job whose parts have more area than the whole rack. That is a proof.
pub fn check_area(bounded: &Plan, rack: &Rack, export: &Export, search: &Search) -> Result<(), Error> {
    let rules = &bounded.rules;
    let needed = parts_area(bounded);
    let there = rack_area(rack, rules);
    if needed * (1.0 - ROUNDING - if rules.joint.is_some() { MOST_LOST_TO_JOINTS } else { 0.0 }) <= there {
        return Ok(());
    }
    let words = |area: f64, round: fn(f64) -> f64| Measure::Area.words(area, rules.report_units, round);
    let inside = if rules.margin > 0.0 { " inside its margins" } else { "" };
    let cause = format!(
        "the stock does not suffice: the parts have {}, and the rack has {}{inside}, so {} are missing before any waste",
        words(needed, f64::round),
        words(there, f64::round),
        words(needed - there, f64::ceil)
    );
    Err(Error::new(ErrorKind::Infeasible, "stock-short", cause).with_mend(mend(bounded, rack, export, search)))
}

/// The failure of a search that proves nothing.
pub fn gave_up(bounded: &Plan, rack: &Rack, export: &Export, search: &Search) -> Error {
    let rules = &bounded.rules;
    let mut cause = "no plan was found that fits the rack, though one may exist".to_owned();
    let there = rack_area(rack, rules);
    if there.is_finite() {
        let [needed, there] =
            [parts_area(bounded), there].map(|area| Measure::Area.words(area, rules.report_units, f64::round));
        cause += &format!(": the parts have {needed}, and the rack has {there}");
    }
    let mend =
        format!("{}; or try a smaller --spacing, more grains or --effort best", mend(bounded, rack, export, search));
    Error::new(ErrorKind::GaveUp, "stock-short", cause).with_mend(mend)
}

fn mend(bounded: &Plan, rack: &Rack, export: &Export, search: &Search) -> String {
    enough_more(bounded, rack, export, search).unwrap_or_else(|| "add stock, or larger stock".to_owned())
}

/// `2 more of "wide", 2400 x 210 mm, would do`, from a plan in which only those cost anything.
fn enough_more(bounded: &Plan, rack: &Rack, export: &Export, search: &Search) -> Option<String> {
    let area = |kind: &StockKind| kind.stock.width * kind.stock.max_length();
    let counted = rack.at_hand().map(|(_, kind)| kind).filter(|kind| kind.count.is_some() && !kind.stock.is_roll());
    let model = counted.max_by(|a, b| a.is_plain().cmp(&b.is_plain()).then(area(a).total_cmp(&area(b))))?;
    let extra = StockKind { stock: model.stock, price: Some(1.0), ..StockKind::roll("", 0.0) };
    let free = rack.kinds.iter().map(|kind| StockKind { price: None, ..kind.clone() });
    let larger = Rack::new(free.chain([extra]));

    let search = search.clone().with_effort(search.effort.min(Effort::Normal)).with_progress(|_| ());
    let bidder = Bidder::new(bounded, &larger, export).ok()?;
    let thrift = Thrift { piece_worth: 0.02, cap: PieceCap::Times(2), work: 0.5 };
    let mut bids = bidder.cut_to_fit(&[thrift], &search);
    if bids.is_empty() {
        let size = sizes(bounded, &larger).into_iter().next()?;
        bids.extend(bidder.on_size(size, None, &search.with_effort(Effort::Fast)));
    }
    let count = bids.iter().filter_map(|bid| bid.usage.price()).reduce(f64::min)?.max(1.0);
    let units = bounded.rules.report_units;
    Some(if model.is_plain() {
        format!("{count} more of {}, would do", model.describe(units))
    } else {
        format!("{count} more of {} would do", units.size(model.page(0.0).size()))
    })
}
