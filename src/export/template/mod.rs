//! The pieces at full size, on pages to tape together.

mod boards;
mod cover;
mod grid;
mod page;

use super::paper::Paper;
use super::paper::figure::Figure;
use super::paper::pdf::{self, Scaling};
use super::view::JobView;
use super::words::one_line;
use crate::error::{Error, Warning};
use crate::model::Fonts;
use page::Form;

/// A test square and maps, then the pages of each piece. The warning tells of letters that no font holds.
pub fn pdf(job: &JobView, title: &str, paper: Paper, fonts: &Fonts) -> Result<(Vec<u8>, Option<Warning>), Error> {
    let form = Form::new(one_line(title), paper, job.plan.rules.report_units);
    let boards = boards::of(job, form.cell)?;
    let mut pages: Vec<Figure> = cover::pages(&boards, &form, job.plan.rules.kerf);
    for board in &boards {
        pages.extend(board.grid.cells.iter().map(|cell| page::draw(board, *cell, &form)));
    }
    Ok(pdf::document(&form.title, &pages, Scaling::FullSize, fonts))
}
