//! Several jobs on one picture.

use super::assembly::{self, Column};
use super::files::Document;
use super::job::Job;

/// Each job under its caption, as SVG or else as PDF. The title and fonts are the first job's.
pub fn side_by_side(jobs: &[(Job, String)], is_pdf: bool) -> Document {
    let Some((first, _)) = jobs.first() else { return Document::new(Vec::new()) };
    let columns: Vec<Column> =
        jobs.iter().map(|(job, caption)| Column { job: job.view(), caption: caption.clone() }).collect();
    let title = first.finished.title();
    if !is_pdf {
        return Document::new(assembly::choices_picture(&columns, title));
    }
    let (bytes, warning) = assembly::choices_pdf(&columns, title, &first.finished.options.fonts);
    Document { bytes, warnings: Vec::from_iter(warning) }
}
