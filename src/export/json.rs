//! The plan's JSON, with the finished pieces and any places that they have.

use super::view::JobView;
use crate::format::finished::KeyEntry;
use crate::format::layout::{PlacementEntry, SheetEntry};
use crate::format::outline::MarkEntry;
use crate::format::plan::{PlanFile, WarningEntry};
use crate::model::{LayoutKind, Nesting};

/// `nesting` is the job's layout, if that is on stock. Otherwise the plan keeps its own.
pub fn write(job: &JobView, nesting: Option<&Nesting>) -> String {
    let mut file = PlanFile::new(job.plan);
    if let Some(nesting) = nesting {
        file.keep(nesting, job.plan);
    }
    let mut spots = Vec::new();
    // A drawing in place lies on no stock.
    if job.layout.kind != LayoutKind::InPlace {
        spots = job.layout.spots();
        file.sheets = job.layout.sheets.iter().map(SheetEntry::new).collect();
    }
    let placement = |index: usize| spots.get(index).copied().map(PlacementEntry::new);

    let mut finished = job.finished.pieces.iter().enumerate();
    for (entry, (index, piece)) in file.parts.iter_mut().flat_map(|part| &mut part.pieces).zip(&mut finished) {
        debug_assert!(!piece.is_key());
        entry.finished = Some(piece);
        entry.placement = placement(index).map(Box::new);
    }
    file.keys = finished.filter_map(|(index, key)| KeyEntry::new(key, placement(index), job.plan.tolerance)).collect();
    file.seams = job.finished.seams.iter().map(MarkEntry::new).collect();
    file.warnings.extend(job.warnings.iter().map(WarningEntry::new));
    file.to_text()
}
