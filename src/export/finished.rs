//! What can be had without the search for a layout.

use super::files::Document;
use super::options::FileOptions;
use super::view::JobView;
use super::{assembly, json};
use crate::error::Warning;
use crate::model::{Finished, FinishedPiece, Layout, LayoutKind, Mark, Plan};

static NO_SHEETS: Layout = Layout { kind: LayoutKind::InPlace, sheets: Vec::new(), usage: None, warnings: Vec::new() };

/// A plan's pieces as they are cut, still where they lie in the drawing. [`Export::finish`](crate::Export::finish)
/// makes it.
#[derive(Clone, Debug)]
pub struct FinishedPlan<'a> {
    pub(crate) plan: &'a Plan,
    pub(super) finished: Finished,
    pub(super) options: FileOptions,
}

impl FinishedPlan<'_> {
    /// The pieces of all parts, in the plan's order, and then any loose keys, which [`FinishedPiece::joins`] tells apart.
    pub fn pieces(&self) -> &[FinishedPiece] {
        &self.finished.pieces
    }

    /// Each seam once, with its tongues but without clearance, allowance or kerf.
    pub fn seams(&self) -> Vec<Mark> {
        self.finished.seams.iter().map(|path| Mark { path: path.clone() }).collect()
    }

    /// What finishing skipped or changed.
    pub fn warnings(&self) -> &[Warning] {
        &self.finished.warnings
    }

    /// The plan as JSON, with the finished pieces and seams.
    pub fn to_json(&self) -> String {
        json::write(&self.view())
    }

    /// All parts where they were drawn, with coloured and numbered pieces, as SVG.
    pub fn picture(&self) -> Document {
        Document::new(assembly::picture(&self.view(), self.title()))
    }

    /// The job's name on the assembly sheet and the picture.
    pub(crate) fn title(&self) -> &str {
        self.options.title.as_deref().or(self.plan.title()).unwrap_or("graincut plan")
    }

    fn view(&self) -> JobView<'_> {
        JobView { plan: self.plan, finished: &self.finished, layout: &NO_SHEETS, warnings: self.warnings() }
    }
}
