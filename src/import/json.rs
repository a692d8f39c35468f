//! Parts from JSON, in their order and with their numbers unchanged.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::findings::{Findings, listed};
use super::limits;
use super::reading::Reading;
use crate::error::Error;
use crate::format::outline::{OutlinesFile, PartEntry};
use crate::geometry::Transform;
use crate::model::{Part, check_part};

/// Below this many bytes, starting threads costs more than they save.
const PARALLEL_BYTES: usize = 200_000;

pub fn read(content: &[u8], reading: &Reading, findings: &mut Findings) -> Result<Vec<Part>, Error> {
    let layers = [
        &reading.layers,
        &reading.mark_layers,
        &reading.keep_out_layers,
        &reading.grain_layers,
        &reading.seam_layers,
        &reading.guide_layers,
    ];
    if layers.iter().any(|names| !names.is_empty()) || !reading.roles.is_empty() {
        return Err(Error::usage("no-such-layer", "JSON has no layers")
            .with_mend("give a part \"marks\", \"keep_out\", \"seams\", \"guides\" or \"grain_zero\" instead"));
    }
    limits::check_json(content, limits::JSON_OUTLINES)?;
    let example = r#"write {"parts": [{"outer": [[0, 0], [900, 0], [900, 500]], "holes": []}]}"#;
    let text = str::from_utf8(content).map_err(|cause| {
        let line = content[..cause.valid_up_to()].split(|byte| *byte == b'\n').count();
        Error::input("bad-json", format!("line {line} is not UTF-8")).with_mend("save the file as UTF-8")
    })?;
    let file: OutlinesFile = serde_json::from_str(text)
        .map_err(|cause| Error::input("bad-json", format!("these are not outlines: {cause}")).with_mend(example))?;
    if file.parts.is_empty() {
        return Err(Error::input("no-closed-outline", "the list of parts is empty").with_mend(example));
    }
    note_unused(&file.parts, findings);

    findings.units = reading.units.map_or("mm".to_owned(), |unit| format!("{}, as --units says", unit.name()));
    let scale = reading.units.map(|unit| Transform::scale(unit.millimetres(), unit.millimetres()));
    let convert = |(index, entry): (usize, PartEntry)| {
        let part = entry.into_drawn_part();
        let part = if let Some(scale) = &scale { part.transformed(scale) } else { part };
        check_part(&part).map_err(|error| error.about(format!("part {}", index + 1))).map(|()| part)
    };
    if file.parts.len() == 1 || content.len() < PARALLEL_BYTES {
        return file.parts.into_iter().enumerate().map(convert).collect();
    }
    file.parts.into_par_iter().enumerate().map(convert).collect::<Vec<_>>().into_iter().collect()
}

fn note_unused(entries: &[PartEntry], findings: &mut Findings) {
    let unknown: BTreeSet<_> = entries.iter().flat_map(|entry| entry.unknown.0.iter()).collect();
    if !unknown.is_empty() {
        let keys = listed(unknown.iter().map(|key| format!("{key:?}")));
        let known = "outer, holes, exact, name, grain_zero, axis, marks, keep_out, seams, guides, colour, engraving, quantity and mirrored_quantity";
        findings.warn("unknown-key", format!("ignored {keys} in the parts, whose keys are {known}"));
    }
    if let Some(index) = entries.iter().position(PartEntry::has_stale_arcs) {
        let message = "\"exact\" does not agree with \"outer\" and \"holes\", so those are read, without arcs";
        findings.warn("stale-arcs", format!("part {}: {message}", index + 1));
    }
}
