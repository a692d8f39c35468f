//! The choices that change how files are written, and not what is cut.

use super::curves::Curves;
use super::dxf::DxfVersion;
use super::paper::Paper;
use crate::model::{Colour, Fonts};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileOptions {
    pub curves: Curves,
    pub dxf_version: DxfVersion,
    pub dxf_is_in_inches: bool,
    /// By the name of a cut file's layer. A later one overrides an earlier.
    pub layer_colours: Vec<(String, Colour)>,
    /// `None` is a hairline.
    pub stroke_width: Option<f64>,
    /// Whether a tile's colours share its file.
    pub colours_as_layers: bool,
    /// The job's name on the assembly sheet and the picture, instead of the plan's.
    pub title: Option<String>,
    pub fonts: Fonts,
    /// `None` follows the units of the report.
    pub paper: Option<Paper>,
}
