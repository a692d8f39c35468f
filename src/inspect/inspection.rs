//! A reading's outcome together with what it found on the way.

use std::io::Read;
use std::path::Path;

use super::{json, picture, table};
use crate::error::{Error, ErrorKind, Warning};
use crate::geometry::Point;
use crate::import::{self, Defect, DrawnOutline, Findings, LayerUse, Reading};
use crate::model::Drawing;

/// A file as it was read: its drawing or the refusal, and either way its layers, defects and warnings.
///
/// This is `graincut inspect`. It tells a person which layer to choose, or where an outline fails to close.
///
/// ```
/// use graincut::{Defect, Inspection, Reading};
///
/// let open = br#"<svg width="100mm" height="100mm" viewBox="0 0 100 100">
///     <g id="cut"><path d="M10 10 H90 V90 H10 V13" fill="none" stroke="red"/></g></svg>"#;
/// let inspection = Inspection::read(open, &Reading::new());
///
/// assert!(inspection.drawing().is_err());
/// assert_eq!(inspection.layers()[0].name, "cut");
/// assert!(inspection.defects().iter().any(|(defect, _place)| *defect == Defect::OpenGap));
/// ```
#[derive(Clone, Debug)]
pub struct Inspection {
    outcome: Result<Drawing, Error>,
    findings: Findings,
}

impl Inspection {
    /// Inspects the bytes of a DXF, SVG or JSON file.
    pub fn read(bytes: &[u8], reading: &Reading) -> Self {
        let mut findings = Findings::default();
        let outcome = import::survey(bytes, reading, &mut findings);
        Self { outcome, findings }
    }

    /// As [`Self::read`], and also keeps the [outlines](Self::outlines), for a person to pick from.
    pub fn read_with_outlines(bytes: &[u8], reading: &Reading) -> Self {
        let mut findings = Findings { lists_outlines: true, ..Findings::default() };
        let outcome = import::survey(bytes, reading, &mut findings);
        Self { outcome, findings }
    }

    /// Inspects a file. The error, if there is one, names the file.
    pub fn read_file(path: impl AsRef<Path>, reading: &Reading) -> Self {
        let path = path.as_ref();
        let Self { outcome, findings } = Self::from_loaded(import::load_file(path), reading);
        let outcome = outcome.map(|drawing| drawing.named_after(path));
        Self { outcome: outcome.map_err(|error| error.about(path.display())), findings }
    }

    /// Inspects a stream, and gives up once that is longer than any file may be.
    pub fn read_stream(stream: impl Read, reading: &Reading) -> Self {
        Self::from_loaded(import::load_stream(stream), reading)
    }

    fn from_loaded(loaded: Result<Vec<u8>, Error>, reading: &Reading) -> Self {
        match loaded {
            Ok(bytes) => Self::read(&bytes, reading),
            Err(error) => Self { outcome: Err(error), findings: Findings::default() },
        }
    }

    /// The parts, or why they were refused.
    pub fn drawing(&self) -> Result<&Drawing, &Error> {
        self.outcome.as_ref()
    }

    /// What [`read`](crate::read) would have returned.
    pub fn into_drawing(self) -> Result<Drawing, Error> {
        self.outcome
    }

    /// The unit that was used and why, for people; `None` if reading failed before that was settled.
    pub fn units(&self) -> Option<&str> {
        let units = self.findings.units.as_str();
        (!units.is_empty()).then_some(units)
    }

    /// Each layer that draws something. JSON has none.
    pub fn layers(&self) -> &[LayerUse] {
        &self.findings.layers
    }

    /// All that a DXF or SVG file draws, whatever became of it. Only [`Self::read_with_outlines`] keeps it.
    pub fn outlines(&self) -> &[DrawnOutline] {
        &self.findings.outlines
    }

    /// For each of the drawing's parts, the number by which [`Reading::with_parts`] chooses it.
    pub fn part_numbers(&self) -> &[usize] {
        &self.findings.numbers
    }

    /// The places for a person to look at, in millimetres.
    pub fn defects(&self) -> &[(Defect, Point)] {
        &self.findings.spots
    }

    /// What was skipped or guessed. After a refusal these often say why.
    pub fn warnings(&self) -> &[Warning] {
        &self.findings.warnings
    }

    /// The layers and parts in columns, for people. `name` is what to call the file.
    pub fn to_table(&self, name: &str) -> String {
        table::table(name, self.drawing().ok(), &self.findings)
    }

    /// An SVG picture with what was left out in red and the defects circled; `None` if there is nothing to show.
    pub fn to_picture(&self, name: &str) -> Option<Vec<u8>> {
        let has_content = match self.drawing() {
            Ok(_) => true,
            Err(error) => error.kind() == ErrorKind::Input && !self.findings.unused.is_empty(),
        };
        has_content.then(|| picture::draw(name, self.drawing().ok(), &self.findings))
    }

    /// The outlines as JSON that [`read`](crate::read) takes, with units, layers and warnings; `None` after a refusal.
    pub fn to_json(&self) -> Option<String> {
        let drawing = self.drawing().ok()?;
        Some(json::report(drawing, &self.findings))
    }
}
