//! Turns a plan's pieces into what the machine cuts.
//!
//! For each [`part`], [`seams`] finds where its pieces meet. Each piece then gets its [`joints`] or its [`allowance`],
//! and its [`trim`], grows by the [`kerf`], passes a [`check`], and gets its [`marks`]. What had to be left out goes
//! into [`notes`]. Loose [`keys`] follow the pieces. Last, each gets its [`engraving`]. A picture's [`tiles`] go a way of their own.

mod allowance;
mod check;
mod engraving;
mod extent;
mod joints;
mod kerf;
mod keys;
mod lane;
mod marks;
mod notes;
mod part;
mod rings;
mod seams;
#[cfg(test)]
mod tests;
mod tiles;
mod trim;
mod waste;

use rayon::prelude::*;

use crate::error::Error;
use crate::model::{Finished, Finishing, PartPlan, Plan};
pub use marks::{Sign, label_spot, least_height};
pub use seams::Seams;
pub use waste::Waste;

/// The most tongues in one job: far above any real one, and still a file that opens.
const MOST_TONGUES: f64 = 200_000.0;

/// The plan's pieces as they are cut, still in the drawing's frame. A tool's diameter must be positive and finite.
pub fn finish(plan: &Plan, finishing: &Finishing) -> Result<Finished, Error> {
    if let Some(tiling) = plan.rules.tiling {
        return tiles::finish_tiles(plan, tiling, finishing);
    }
    check_joint(plan, finishing)?;
    let finish_part = |(number, split)| part::finish_part(number, split, &plan.rules, finishing);
    // Errors are looked at in order, so the same one is given whichever thread met it.
    let parts: Vec<_> = plan.parts.par_iter().enumerate().map(finish_part).collect();
    let mut finished = Finished::default();
    let mut keys = Vec::new();
    let mut all_notes = Vec::new();
    for part in parts {
        let part = part?;
        finished.pieces.extend(part.pieces);
        keys.extend(part.keys);
        finished.seams.extend(part.seams);
        all_notes.extend(part.notes);
    }
    finished.engravings = engraving::layers_of(plan);
    finished.pieces.par_iter_mut().for_each(|piece| {
        let engravings = &plan.parts[piece.part].part.engravings;
        piece.artwork.lines.extend(engraving::engraved_on(
            &piece.shape,
            engravings,
            &finished.engravings,
            plan.tolerance,
        ));
    });
    finished.pieces.extend(keys);
    finished.warnings = notes::warnings(all_notes);
    Ok(finished)
}

/// Refuses a joint that is too fine for the cutter, or for the length of the seams.
fn check_joint(plan: &Plan, finishing: &Finishing) -> Result<(), Error> {
    let seam_length: f64 = plan.parts.iter().map(PartPlan::seam_length).sum();
    let Some(joint) = plan.rules.joint.as_ref().filter(|_| seam_length > 0.0) else { return Ok(()) };
    let cutter = finishing.tool_diameter.unwrap_or(0.0).max(plan.rules.kerf);
    let least_size = cutter / joints::widest_cutter(joint.kind);
    if joint.size < least_size {
        let next_tenth = (least_size * 10.0).floor() / 10.0 + 0.1;
        let message = format!("a tool {cutter} mm wide cannot cut a joint of {:.2} mm", joint.size);
        let mend = format!("use --joint-size {next_tenth:.1} or more, or a finer tool");
        return Err(Error::usage("joint-too-small", message).with_mend(mend));
    }
    if seam_length / joint.spacing() > MOST_TONGUES {
        let message = format!("the seams would need more than {MOST_TONGUES} tongues, which is the limit");
        return Err(Error::usage("too-many-tongues", message).with_mend("raise --joint-size or --joint-pitch"));
    }
    Ok(())
}
