//! The assembly sheet: the assembled parts, each sheet's layout, a cut list, each piece's dimensions and the proof.

mod choices;
mod csv;
mod dimensions;
mod html;
mod pages;
mod panels;
mod pieces;
mod report;
mod strips;
mod tables;
mod views;

use super::paper::Paper;
use super::paper::pdf::{self, Scaling};
use super::view::JobView;
use super::words::one_line;
use crate::error::Warning;
use crate::geometry::Point;
use crate::model::Fonts;
pub use choices::Column;
use pieces::Shown;
use report::Report;

/// One self-contained page.
pub fn html(job: &JobView, title: &str) -> Vec<u8> {
    html::page(&Report::new(&Shown::new(job), title, pages::rooms(lying(Paper::A4)))).into_bytes()
}

/// Pages, and a warning if a name has letters that no font holds.
pub fn pdf(job: &JobView, title: &str, paper: Paper, fonts: &Fonts) -> (Vec<u8>, Option<Warning>) {
    let shown = Shown::new(job);
    let paper = if paper == Paper::A0 { Paper::usual(shown.units()) } else { paper };
    let pages = pages::paginate(lying(paper), |rooms| Report::new(&shown, title, rooms));
    pdf::document(&one_line(title), &pages, Scaling::Free, fonts)
}

/// The cut list, for a spreadsheet.
pub fn csv(job: &JobView) -> Vec<u8> {
    csv::cut_list(&Shown::new(job)).into_bytes()
}

/// All parts where they were drawn, with coloured and numbered pieces, as SVG.
pub fn picture(job: &JobView, title: &str) -> Vec<u8> {
    let figure = views::overview(&Shown::new(job), views::OVERVIEW);
    super::svg::file(&html::drawing(&figure, &one_line(title)))
}

/// Plans side by side, as SVG.
pub fn choices_picture(columns: &[Column], title: &str) -> Vec<u8> {
    super::svg::file(&html::drawing(&choices::figure(columns, title), &one_line(title)))
}

/// The same on one page.
pub fn choices_pdf(columns: &[Column], title: &str, fonts: &Fonts) -> (Vec<u8>, Option<Warning>) {
    pdf::document(&one_line(title), &[choices::figure(columns, title)], Scaling::Free, fonts)
}

fn lying(paper: Paper) -> Point {
    Point::new(paper.size().y, paper.size().x)
}
