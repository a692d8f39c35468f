//! Stands in for `lettering` in a build without the feature `text`: no letter has an outline.

use super::outlines::Outlines;
use crate::error::Warning;
use crate::model::Fonts;

pub struct Lettering;

impl Lettering {
    pub fn new(_: &Fonts) -> Self {
        Self
    }

    pub fn outlines(&self, _text: &str, _is_bold: bool) -> Outlines {
        Outlines::default()
    }

    /// Tells that `text` could not be set.
    pub fn warning(&self, text: &str) -> Warning {
        let message = format!(
            "the PDF shows ? for letters of {text:?}, since this graincut was built without its feature \"text\"; \
             write .html, or build it with that feature"
        );
        Warning::new("missing-font", message)
    }
}
