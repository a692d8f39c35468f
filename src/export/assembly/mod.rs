//! The assembly sheet: the assembled parts, each sheet's layout, a cut list and the proof.

mod choices;
mod figure;
mod html;
#[cfg_attr(not(feature = "text"), path = "no_lettering.rs")]
mod lettering;
mod outlines;
mod pages;
mod pdf;
mod pieces;
mod report;
mod tables;
mod typeface;
mod views;

use super::view::JobView;
use crate::error::Warning;
use crate::model::Fonts;
pub use choices::Column;
use report::Report;

/// One self-contained page.
pub fn html(job: &JobView, title: &str) -> Vec<u8> {
    html::page(&Report::new(job, title)).into_bytes()
}

/// A4 pages, and a warning if a name has letters that no font holds.
pub fn pdf(job: &JobView, title: &str, fonts: &Fonts) -> (Vec<u8>, Option<Warning>) {
    let report = Report::new(job, title);
    pdf::document(&report.title, &pages::paginate(&report), fonts)
}

/// All parts where they were drawn, with coloured and numbered pieces, as SVG.
pub fn picture(job: &JobView, title: &str) -> Vec<u8> {
    let figure = views::overview(job, &pieces::shown(job));
    super::svg::file(&html::drawing(&figure, &super::words::one_line(title)))
}

/// Plans side by side, as SVG.
pub fn choices_picture(columns: &[Column], title: &str) -> Vec<u8> {
    super::svg::file(&html::drawing(&choices::figure(columns, title), &super::words::one_line(title)))
}

/// The same on one page.
pub fn choices_pdf(columns: &[Column], title: &str, fonts: &Fonts) -> (Vec<u8>, Option<Warning>) {
    pdf::document(&super::words::one_line(title), &[choices::figure(columns, title)], fonts)
}
