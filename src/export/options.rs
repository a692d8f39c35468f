//! The choices that change how files are written, and not what is cut.

use super::curves::Curves;
use super::dxf::DxfVersion;
use super::paper::Paper;
use crate::model::Fonts;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileOptions {
    pub curves: Curves,
    pub dxf_version: DxfVersion,
    /// The job's name on the assembly sheet and the picture, instead of the plan's.
    pub title: Option<String>,
    pub fonts: Fonts,
    /// `None` follows the units of the report.
    pub paper: Option<Paper>,
}
