//! Checks the layout that a plan keeps: its places on the true curves, and what it claims of the stock.

use crate::finish::finish;
use crate::layout::Spots;
use crate::layout::rack::{OnRack, RackPacker, RackSpots};
use crate::model::{Finishing, LayoutKind, Nesting, Placing, Plan, Rack, Search, StockUse};
use crate::verify::Fault;
use crate::words::millimetres;

/// What rounding a file's placements to three decimals may do, in millimetres and in degrees.
const ROUNDING: f64 = 0.05;
/// A bound in sheets may exceed its proof by this much rounding.
const SHEET_ROUNDING: f64 = 1e-9;
/// A price or an area may be off by this share, since the length of a roll is rounded.
const PRICE_ROUNDING: f64 = 1e-4;
/// No offset or setting is larger. Past it, sums lose every digit of a gap.
const LARGEST_NUMBER: f64 = 1e11;

/// The first thing that is wrong with the layout of a plan whose pieces are sound.
pub fn fault(plan: &Plan) -> Option<Fault> {
    let Some(nesting) = &plan.nesting else { return no_room(plan, plan.rules.rack()?) };
    if !has_sane_numbers(nesting) {
        return Some(bad_layout("a spacing, cutter or offset is negative or far too large".to_owned()));
    }
    let finished = match finish(
        plan,
        &Finishing { labels: false, tool_diameter: nesting.tool_diameter, ..Finishing::default() },
    ) {
        Ok(finished) => finished,
        Err(error) => return Some(bad_layout(error.message().to_owned())),
    };
    let placing = Placing { kind: LayoutKind::Stock, spacing: nesting.spacing, one_way: nesting.one_way };
    if let Some(rack) = plan.rules.rack() {
        return on_rack(RackSpots { plan, finished: &finished, placing: &placing, rack }, nesting);
    }
    let spots = Spots { plan, finished: &finished, placing: &placing, spots: &nesting.spots };
    if let Some(misplaced) = spots.first_fault(ROUNDING) {
        return Some(bad_layout(misplaced.message).in_part(misplaced.part));
    }
    let stated = nesting.usage;
    let measured = spots.usage();
    if stated.sheets != measured.sheets || (stated.amount() - measured.amount()).abs() > ROUNDING {
        return Some(bad_layout(format!("the stock is given as {stated}, but the pieces take {measured}")));
    }
    false_bound(plan, stated)
}

fn bad_layout(message: String) -> Fault {
    Fault::new("bad-layout", format!("in the layout, {message}"))
}

fn on_rack(job: RackSpots, nesting: &Nesting) -> Option<Fault> {
    let layout = OnRack::of(nesting);
    if let Some(misplaced) = job.first_fault(&layout, ROUNDING) {
        return Some(bad_layout(misplaced.message).in_part(misplaced.part));
    }
    let taken = job.taken(&layout);
    let stated = nesting.usage;
    let measured = job.usage(&taken);
    let rolls_agree = taken.iter().zip(&nesting.taken).all(|(own, told)| (own.length - told.length).abs() <= ROUNDING);
    let forgiven = PRICE_ROUNDING * (measured.amount() + 1.0);
    if stated.sheets != measured.sheets || !rolls_agree || (stated.amount() - measured.amount()).abs() > forgiven {
        return Some(bad_layout(format!("the stock is given as {stated}, but the pieces take {measured}")));
    }
    (stated.lower_bound > job.least_amount() + forgiven).then(|| {
        let message = format!("the layout calls its stock {}, but the parts' area fits on less", stated.verdict());
        Fault::new("false-stock-bound", message)
    })
}

/// A plan without a layout, such as an edited one, is sound only if its pieces find room on its rack.
fn no_room(plan: &Plan, rack: &Rack) -> Option<Fault> {
    // The spacing is not the plan's, so the least is tried.
    let placing = Placing { spacing: 0.0, ..Placing::default() };
    let packed =
        finish(plan, &Finishing { labels: false, tool_diameter: None, ..Finishing::default() }).and_then(|finished| {
            let job = RackSpots { plan, finished: &finished, placing: &placing, rack };
            Ok(RackPacker::new(job, None)?.pack(&Search::default()))
        });
    let message = match packed {
        Ok(Some(_)) => return None,
        Ok(None) => "the plan has no layout, and its pieces found no room on its rack".to_owned(),
        Err(error) => error.message().to_owned(),
    };
    Some(Fault::new("no-room", message))
}

fn has_sane_numbers(nesting: &Nesting) -> bool {
    let mut offsets = nesting.spots.iter().flat_map(|spot| <[f64; 2]>::from(spot.offset));
    offsets.all(|number| number.abs() < LARGEST_NUMBER)
        && (0.0..LARGEST_NUMBER).contains(&nesting.spacing)
        && nesting.tool_diameter.is_none_or(|diameter| diameter.is_normal() && diameter > 0.0)
}

/// The bound holds if the parts' area cannot lie on any less stock.
fn false_bound(plan: &Plan, stated: StockUse) -> Option<Fault> {
    let area: f64 = plan.parts.iter().map(|part| part.part.shape.area()).sum();
    let room = plan.rules.stock_inside_margins();
    let room_below_bound = match room.length {
        Some(length) => ((stated.lower_bound - SHEET_ROUNDING).ceil() - 1.0) * length * room.width,
        None => (stated.lower_bound - ROUNDING - 2.0 * plan.rules.margin) * room.width,
    };
    (room_below_bound >= area).then(|| {
        let unit = if stated.is_roll { "mm" } else { "sheets" };
        let bound = millimetres(stated.lower_bound);
        Fault::new(
            "false-stock-bound",
            format!("the layout claims that the job needs {bound} {unit}, but its area fits on less"),
        )
    })
}
