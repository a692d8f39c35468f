//! DXF, SVG and JSON to curves, and curves to parts.

mod curves;
mod dxf;
mod findings;
mod graph;
mod json;
mod limits;
mod outline;
mod parts;
mod rack;
mod reading;
mod source;
mod svg;

use std::path::Path;

pub use dxf::indexed_colour;
pub use findings::{Defect, DrawnOutline, Findings, LayerUse};
pub use reading::Reading;
pub use source::{load_file, load_stream};

use crate::error::Error;
use crate::model::{Drawing, Part, check_part};
use crate::words::counted;
use source::Format;

/// Reads the parts in a DXF, SVG or JSON file's bytes, which are told apart by content.
///
/// ```
/// let drawing = graincut::read(br#"{"parts": [{"outer": [[0, 0], [9, 0], [0, 4]]}]}"#, &graincut::Reading::new())?;
/// assert_eq!(drawing.parts()[0].shape().area(), 18.0);
/// # Ok::<(), graincut::Error>(())
/// ```
pub fn read(bytes: &[u8], reading: &Reading) -> Result<Drawing, Error> {
    survey(bytes, reading, &mut Findings::default())
}

/// Reads the parts in a DXF, SVG or JSON file. Errors name the file.
pub fn read_file(path: impl AsRef<Path>, reading: &Reading) -> Result<Drawing, Error> {
    let path = path.as_ref();
    let drawing = load_file(path).and_then(|bytes| read(&bytes, reading));
    drawing.map(|drawing| drawing.named_after(path)).map_err(|error| error.about(path.display()))
}

/// [`read`], keeping what was found on the way even if it fails.
pub fn survey(bytes: &[u8], reading: &Reading, findings: &mut Findings) -> Result<Drawing, Error> {
    reading.check()?;
    let content = source::unwrap(bytes)?;
    let format = source::format_of(&content)?;
    if reading.size.is_some() && format != Format::Dxf {
        return Err(dxf::no_sizes());
    }
    if reading.dpi.is_some() && format != Format::Svg {
        findings.warn("dpi-unused", "--dpi applies only to SVG; --units sets the scale of other files");
    }
    let parts = match format {
        Format::Json => json::read(&content, reading, findings)?,
        Format::Dxf => {
            let mut sketch = dxf::read(&content, reading, findings)?;
            parts::pick(&mut sketch, &[], reading, findings)?;
            parts::from_sketch(sketch, reading, findings)?
        }
        Format::Svg => svg::read(&content, reading, findings)?,
    };
    check_flattened(&parts, reading.tolerance)?;
    findings.numbers =
        (1..=parts.len()).filter(|number| reading.parts.is_empty() || reading.parts.contains(number)).collect();
    let drawing = Drawing {
        parts: chosen(parts, reading, &findings.numbers)?,
        title: None,
        units: findings.units.clone(),
        stated_unit: findings.stated_unit,
        tolerance: reading.tolerance,
        warnings: findings.warnings.clone(),
        is_checked: true,
    };
    let drawing = drawing.with_copies(reading.copies);
    Ok(if reading.pairs { drawing.with_pairs() } else { drawing })
}

/// Refuses a drawing that a program built unless every part is valid. One that was read is not checked again.
pub fn check_drawing(drawing: &Drawing) -> Result<(), Error> {
    if drawing.is_checked {
        return Ok(());
    }
    let tolerance = drawing.tolerance;
    if !(tolerance.is_finite() && tolerance >= Drawing::FINEST_TOLERANCE) {
        let message = format!("the tolerance is {tolerance} mm, and must be at least 0.000001 mm");
        return Err(Error::usage("bad-reading", message).with_mend("0.01 suits most machines"));
    }
    for (part, number) in drawing.parts.iter().zip(1..) {
        check_part(part).map_err(|error| error.about(format!("part {number}")))?;
    }
    check_flattened(&drawing.parts, tolerance)
}

/// Refuses arcs that would turn into more points than memory holds.
fn check_flattened(parts: &[Part], tolerance: f64) -> Result<(), Error> {
    let segments = parts.iter().flat_map(|part| part.shape.segments());
    let chords = segments.map(|segment| segment.chord_count(tolerance));
    limits::FLATTENED.check(chords.fold(0, usize::saturating_add))
}

/// Refuses the text of a plan that would take too much memory to open.
pub fn check_plan_size(bytes: &[u8]) -> Result<(), Error> {
    limits::FILE_BYTES.check(bytes.len())?;
    limits::check_json(bytes, limits::JSON_PLAN)
}

fn chosen(parts: Vec<Part>, reading: &Reading, numbers: &[usize]) -> Result<Vec<Part>, Error> {
    if let Some(number) = reading.parts.iter().find(|number| **number > parts.len()) {
        let message = format!("there is no part {number} among {}", counted(parts.len(), "part"));
        return Err(Error::usage("no-such-part", message).with_mend("graincut inspect lists them"));
    }
    Ok((1..).zip(parts).filter(|(number, _)| numbers.binary_search(number).is_ok()).map(|(_, part)| part).collect())
}
