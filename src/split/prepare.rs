//! What is settled about a job's parts before any is cut: their axes, and the ends of their drawn seams.

use std::borrow::Cow;

use super::checks::all_parts;
use crate::error::{Error, Warning};
use crate::geometry::{Directions, Shape, common_axis, main_axis};
use crate::model::{Part, Rules};
use crate::solve;

/// Directions that differ by fewer degrees look square to each other.
const LOOKS_SQUARE: f64 = 0.5;

/// The parts as a plan holds them, and what was changed or overruled for that. Those of a plan stay as they are.
pub fn prepared<'a>(parts: &'a [Part], rules: &Rules) -> Result<(Cow<'a, [Part]>, Vec<Warning>), Error> {
    let is_square = rules.square_grain || rules.square_cuts;
    if !is_square && parts.iter().all(|part| part.seams.is_empty()) {
        return Ok((Cow::Borrowed(parts), Vec::new()));
    }
    let job_axis = (rules.square_grain && rules.same_grain).then(|| job_axis(parts));
    let mut prepared = Vec::with_capacity(parts.len());
    let mut warnings = Vec::new();
    let settled = all_parts(parts.iter().map(|part| solve::settled(part, rules)).collect())?;
    for ((part, mut own), number) in settled.into_iter().zip(1..) {
        let mut part = part.into_owned();
        if is_square {
            let own_axis = part.axis.unwrap_or_else(|| main_axis(&part.shape));
            let axis = job_axis.unwrap_or(own_axis);
            if part.axis.replace(axis) != Some(axis) && rules.square_grain {
                own.extend(overruled(&part, own_axis, axis));
            }
        }
        let subject = part.mirrored_name().unwrap_or_else(|| format!("part {number}"));
        warnings.extend(own.iter().map(|told| Warning::new(&told.code, format!("{subject}: {}", told.message))));
        prepared.push(part);
    }
    Ok((Cow::Owned(prepared), warnings))
}

/// A pile runs one way through a house, also in a room that lies at an angle. The most wall decides which way.
fn job_axis(parts: &[Part]) -> f64 {
    let shapes: Vec<&Shape> = parts.iter().map(|part| &part.shape).collect();
    parts.iter().find_map(|part| part.axis).unwrap_or_else(|| common_axis(&shapes))
}

/// Where a grain that is square to `axis` goes against the part's own edges or its grain line.
fn overruled(part: &Part, own_axis: f64, axis: f64) -> Vec<Warning> {
    let square = Directions::single(axis).union(&Directions::single(axis + 90.0));
    let is_askew = |angle: f64| square.nearest(angle).1 > LOOKS_SQUARE;
    let mut warnings = Vec::new();
    if is_askew(own_axis) {
        let message = format!(
            "its edges run at {own_axis:.1} degrees, and the job's one grain is square to {axis:.1}; \
             split it alone with --part, or drop --same-grain"
        );
        warnings.push(Warning::new("not-square", message));
    }
    if part.grain_zero % 180.0 != 0.0 && is_askew(part.grain_zero) {
        let message = format!(
            "its grain line at {:.1} degrees is not used, since --grain square follows the edges; --grain 0,90 follows \
             the line",
            part.grain_zero
        );
        warnings.push(Warning::new("grain-line-unused", message));
    }
    warnings
}
