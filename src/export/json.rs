//! The plan's JSON, with the finished pieces and any places that they have.

use super::view::JobView;
use crate::format::finished::{KeyEntry, PlacementEntry, SheetEntry};
use crate::format::outline::MarkEntry;
use crate::format::plan::{PlanFile, WarningEntry};
use crate::model::LayoutKind;

pub fn write(job: &JobView) -> String {
    let mut file = PlanFile::new(job.plan);
    let mut placements = vec![None; job.finished.pieces.len()];
    // A drawing in place lies on no stock.
    if job.layout.kind != LayoutKind::InPlace {
        for (index, sheet) in job.layout.sheets.iter().enumerate() {
            file.sheets.push(SheetEntry::new(sheet));
            for placement in &sheet.placements {
                placements[placement.piece] = Some(PlacementEntry::new(index, placement));
            }
        }
    }
    let mut finished = job.finished.pieces.iter().zip(placements);
    for (entry, (piece, placement)) in file.parts.iter_mut().flat_map(|part| &mut part.pieces).zip(&mut finished) {
        debug_assert!(!piece.is_key());
        entry.finished = Some(piece);
        entry.placement = placement.map(Box::new);
    }
    file.keys = finished.filter_map(|(key, placement)| KeyEntry::new(key, placement, job.plan.tolerance)).collect();
    file.seams = job.finished.seams.iter().map(MarkEntry::new).collect();
    file.warnings.extend(job.warnings.iter().map(WarningEntry::new));
    file.to_text()
}
