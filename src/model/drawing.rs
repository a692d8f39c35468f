//! The parts of one job.

use std::path::Path;

use super::Part;
use crate::error::Warning;
use crate::geometry::{Bounds, Point};

/// The parts that were read from a file, in millimetres with y up.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(crate) parts: Vec<Part>,
    /// The name of the file that it was read from.
    pub(crate) title: Option<String>,
    /// The unit that was used and why, such as `inches, as the file declares`.
    pub(crate) units: String,
    /// That unit in millimetres, if it rests on the word of a file.
    pub(crate) stated_unit: Option<f64>,
    /// The most deviation from a true curve, in reading and in flattening.
    pub(crate) tolerance: f64,
    pub(crate) warnings: Vec<Warning>,
    /// Whether every part is known to be valid, as it is after reading.
    pub(crate) is_checked: bool,
}

impl Drawing {
    pub(crate) const DEFAULT_TOLERANCE: f64 = 0.01;
    /// Below this, in millimetres, rounding in files outweighs the tolerance and flattened curves grow huge.
    pub(crate) const FINEST_TOLERANCE: f64 = 1e-6;

    /// A drawing of parts that a program made.
    pub fn new(parts: impl IntoIterator<Item = Part>) -> Self {
        Self {
            parts: parts.into_iter().collect(),
            title: None,
            units: "mm".to_owned(),
            stated_unit: None,
            tolerance: Self::DEFAULT_TOLERANCE,
            warnings: Vec::new(),
            is_checked: false,
        }
    }

    /// The most deviation from a true curve where arcs are flattened, in millimetres: 0.01 by default, and at least
    /// 0.000001.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, is_checked: false, ..self }
    }

    /// Names it in its plan and on paper, as [`read_file`](crate::read_file) does with the file's name.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Takes its title from the file's name. The folders stay out of it, since plans are handed on.
    pub(crate) fn named_after(self, file: &Path) -> Self {
        Self { title: file.file_name().map(|name| name.to_string_lossy().into_owned()), ..self }
    }

    /// The most deviation from a true curve, in millimetres.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The unit that the file's numbers were taken in and why, for people: `inches, as the file declares`.
    pub fn units(&self) -> &str {
        &self.units
    }

    /// The width (`x`) and height (`y`) of the box around all parts, in millimetres.
    pub fn size(&self) -> Point {
        if self.parts.is_empty() { Point::default() } else { self.bounds().size() }
    }

    /// The parts.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// What was skipped or guessed in reading.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.parts.iter().fold(Bounds::EMPTY, |bounds, part| bounds.union(part.shape.bounds()))
    }
}
