//! The sheets of a plan that keeps its layout.

use crate::error::{Error, Warning};
use crate::layout::{Packer, Spots, on_stock};
use crate::model::{Finished, Layout, Nesting, Placing, Plan, Search};

/// The kept layout if it still holds for these pieces and settings, and else the best new one, with a warning.
pub fn lay_out(
    plan: &Plan,
    finished: &Finished,
    placing: &Placing,
    nesting: &Nesting,
    search: &Search,
) -> Result<Layout, Error> {
    let Some(fault) = (Spots { plan, finished, placing, spots: &nesting.spots }).first_fault(0.0) else {
        return on_stock(plan, finished, placing, &nesting.spots);
    };
    let packer = Packer::new(plan, finished, placing)?;
    let fresh = packer.nest(search);
    // The seams were chosen for the kept layout, which a nesting from nothing may not find again.
    let start: Vec<_> = nesting.spots.iter().map(|spot| Some(*spot).filter(|spot| spot.sheet < fresh.len())).collect();
    let mended = packer.nest_from(&start, search);
    let amount = |spots: &[_]| Spots { plan, finished, placing, spots }.usage().amount();
    let spots = mended.filter(|mended| amount(mended) <= amount(&fresh)).unwrap_or(fresh);

    let mut layout = on_stock(plan, finished, placing, &spots)?;
    let message =
        format!("the plan's layout does not hold with these settings ({}), so it is made anew", fault.message);
    layout.warnings.push(Warning::new("layout-changed", message));
    Ok(layout)
}
