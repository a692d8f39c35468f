//! Letters as shapes.

use usvg::tiny_skia_path;

/// The size at which text is outlined.
pub const SIZE: f32 = 100.0;

/// A line of text with its baseline on the x axis and y down.
#[derive(Default)]
pub struct Outlines {
    pub paths: Vec<tiny_skia_path::Path>,
    pub width: f32,
    /// Whether every letter was found in some font.
    pub is_complete: bool,
}
