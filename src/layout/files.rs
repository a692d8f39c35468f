//! What each cut file holds, for each kind of layout.

use super::container::Container;
use super::orientation::Orientation;
use super::packer::Packer;
use super::pattern;
use super::rack::{self, RackSpots};
use super::sheet::{self, CheckedSheet};
use super::spots::Spots;
use crate::error::Error;
use crate::geometry::{Bounds, Point};
use crate::model::{Finished, Layout, LayoutKind, Placing, Plan, Search, Spot};
use crate::work::try_each;

/// Lays out a plan's finished pieces as the content of cut files.
pub fn lay_out(plan: &Plan, finished: &Finished, placing: &Placing, search: &Search) -> Result<Layout, Error> {
    let container = Container::checked(&plan.rules, placing.spacing)?;
    match placing.kind {
        LayoutKind::InPlace => Ok(sheet::in_place(plan, finished)),
        LayoutKind::Pieces => {
            let warnings = Vec::from_iter(pattern::unplaced_warning(&plan.rules));
            Ok(Layout { warnings, ..one_by_one(finished, &container)? })
        }
        LayoutKind::Stock if let Some(rack) = plan.rules.rack() => {
            rack::lay_out(RackSpots { plan, finished, placing, rack }, search)
        }
        LayoutKind::Stock => {
            let spots = Packer::new(plan, finished, placing)?.nest(search);
            on_stock(plan, finished, placing, &spots)
        }
    }
}

/// A sheet for each piece, just large enough for it and the margin.
fn one_by_one(finished: &Finished, container: &Container) -> Result<Layout, Error> {
    let sheets = try_each(&finished.pieces, |index, piece| {
        let orientation = Orientation::planned(piece, container)?;
        let page = Bounds { min: Point::default(), max: orientation.size + container.corner() * 2.0 };
        let placement = orientation.placement(index, container.corner());
        let checked = CheckedSheet::new(finished, Some(piece.id.clone()), page, &[placement], container)?;
        Ok::<_, Error>(checked.sheet)
    })?;
    Ok(Layout { kind: LayoutKind::Pieces, sheets, usage: None, warnings: Vec::new() })
}

/// The sheets with their toolpaths, for pieces that lie at `spots`.
pub fn on_stock(plan: &Plan, finished: &Finished, placing: &Placing, spots: &[Spot]) -> Result<Layout, Error> {
    let unmatched = pattern::checked(&plan.rules, finished, spots)?;
    let spots = Spots { plan, finished, placing, spots };
    let container = Container::checked(&plan.rules, placing.spacing)?;
    let usage = spots.usage();
    let page = container.page(usage.last_length - 2.0 * container.corner().x);
    let checked = try_each(&spots.by_sheet(), |index, placements| {
        let suffix = (usage.sheets > 1).then(|| (index + 1).to_string());
        CheckedSheet::new(finished, suffix, page, placements, &container)
    })?;
    let mut layout = sheet::on_sheets(checked, usage);
    layout.warnings.extend(unmatched);
    Ok(layout)
}
