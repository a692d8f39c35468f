//! What each cut file holds, where pieces lie on a rack.

use std::sync::Arc;

use super::checks::{OnRack, RackSpots};
use super::packer::RackPacker;
use crate::error::{Error, ErrorKind, Warning};
use crate::layout::container::Container;
use crate::layout::sheet::{CheckedSheet, on_sheets};
use crate::model::{Layout, Nesting, Search, SheetKind, StockKind};
use crate::work::try_each;

impl OnRack {
    /// The layout that a plan keeps.
    pub fn of(nesting: &Nesting) -> Self {
        Self { kinds: nesting.taken.iter().map(|sheet| sheet.kind).collect(), spots: nesting.spots.clone() }
    }
}

/// The plan's own layout if it has one that holds for these pieces and settings, and else the best new one.
pub fn lay_out(job: RackSpots, search: &Search) -> Result<Layout, Error> {
    let kept = job.plan.nesting.as_ref().map(OnRack::of);
    let fault = kept.as_ref().and_then(|kept| job.first_fault(kept, 0.0));
    if let Some(kept) = kept.filter(|_| fault.is_none()) {
        return sheets_of(job, &kept);
    }
    let cause = fault.map(|fault| format!("the plan's layout does not hold with these settings ({})", fault.message));
    let Some(fresh) = RackPacker::new(job, None)?.pack(search) else {
        let cause = cause.map(|cause| cause + ", and ").unwrap_or_default();
        return Err(Error::new(ErrorKind::GaveUp, "no-room", format!("{cause}the pieces found no room on the rack"))
            .with_mend("split the drawing again with --stock and these settings, so that its seams suit the stock"));
    };
    let mut layout = sheets_of(job, &fresh)?;
    layout.warnings.extend(cause.map(|cause| Warning::new("layout-changed", cause + ", so it is made anew")));
    Ok(layout)
}

fn sheets_of(job: RackSpots, layout: &OnRack) -> Result<Layout, Error> {
    let container = Container::checked(&job.plan.rules, job.placing.spacing)?;
    let taken = job.taken(layout);
    let kinds: Vec<Arc<StockKind>> = job.rack.kinds.iter().cloned().map(Arc::new).collect();
    let checked = try_each(&job.by_sheet(layout), |index, placements| {
        let suffix = (taken.len() > 1).then(|| (index + 1).to_string());
        let kind = &kinds[taken[index].kind];
        let mut checked =
            CheckedSheet::new(job.finished, suffix, kind.page(taken[index].length), placements, &container)?;
        checked.sheet.kind = Some(SheetKind { index: taken[index].kind, stock: kind.clone() });
        Ok::<_, Error>(checked)
    })?;
    Ok(on_sheets(checked, job.usage(&taken)))
}
