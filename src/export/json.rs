//! The plan's JSON, with the finished pieces and their places on request.

use super::Job;
use crate::format::finished::{PlacementEntry, SheetEntry};
use crate::format::outline::MarkEntry;
use crate::format::plan::{PlanFile, WarningEntry};
use crate::model::LayoutKind;

pub fn write(job: &Job, with_finished: bool, with_placement: bool) -> Vec<u8> {
    let mut file = PlanFile::new(job.plan);
    let mut pieces: Vec<_> = file.parts.iter_mut().flat_map(|part| &mut part.pieces).collect();
    let sheets = if with_placement && job.layout.kind != LayoutKind::InPlace { &job.layout.sheets[..] } else { &[] };
    for (index, sheet) in sheets.iter().enumerate() {
        file.sheets.push(SheetEntry::new(sheet));
        for placement in &sheet.placements {
            pieces[placement.piece].placement = Some(Box::new(PlacementEntry::new(index, placement)));
        }
    }
    if with_finished {
        for (entry, piece) in pieces.into_iter().zip(&job.finished.pieces) {
            entry.finished = Some(piece);
        }
        file.seams = job.finished.seams.iter().map(MarkEntry::new).collect();
        // The plan's bytes do not depend on which other outputs the run has.
        let warnings = if with_placement { &job.warnings } else { &job.finished.warnings };
        file.warnings.extend(warnings.iter().map(WarningEntry::new));
    }
    file.to_text().into_bytes()
}
