//! The sheet's content, which the PDF and the page both show.

use super::figure::Figure;
use super::pieces::{self, ShownPiece};
use super::tables::{self, Table};
use super::views;
use crate::export::view::JobView;
use crate::export::words::{self, counted, millimetres, one_line};
use crate::geometry::{Bounds, Directions, Point, Span};
use crate::model::{JointKind, LayoutKind, Placement, Rules, Sheet};

/// The columns that panels are set in.
pub const COLUMNS: usize = 4;

/// The most paper that a figure over 1, 2 and all columns takes.
const SMALL: (usize, Point) = (1, Point::new(62.0, 35.0));
const MEDIUM: (usize, Point) = (2, Point::new(128.0, 59.0));
const LARGE: (usize, Point) = (COLUMNS, Point::new(261.0, 131.0));

/// A view of more pieces than this gets all columns.
const MOST_IN_MEDIUM: usize = 10;

/// A roll is shown in stretches of about this many widths, so that its pieces stay large enough to read.
const STRETCH: f64 = 10.0;

pub struct Report {
    pub title: String,
    /// The fields of the title block.
    pub facts: Vec<(&'static str, String)>,
    pub sections: Vec<Section>,
}

pub struct Section {
    pub heading: &'static str,
    pub note: String,
    pub body: Body,
}

pub enum Body {
    Panels(Vec<Panel>),
    Table(Table),
}

pub struct Panel {
    pub caption: String,
    pub note: String,
    pub columns: usize,
    pub figure: Figure,
}

impl Report {
    pub fn new(job: &JobView, title: &str) -> Self {
        let pieces = pieces::shown(job);
        let mut key = "Seen from the face. Red lines are seams, and arrows show the grain.".to_owned();
        if job.plan.rules.guillotine {
            key.push_str(" Saw in the order of the ringed numbers.");
        }
        key.push_str(match job.plan.rules.joint.as_ref().map(|joint| joint.kind) {
            Some(JointKind::Key) => " Brown bow ties are loose keys.",
            Some(JointKind::Scarf) => {
                " Plane each scarf from its line: on the face where it is hatched, else on the back."
            }
            _ => "",
        });
        let section = |heading, note: &str, body| Section { heading, note: note.to_owned(), body };
        let mut sections = vec![section("Assembly", &key, Body::Panels(parts(job, &pieces)))];
        if let Some(used) = job.stock_used().filter(|_| job.layout.kind == LayoutKind::Stock) {
            let panels = job.layout.sheets.iter().flat_map(|sheet| stock(job, sheet, &pieces)).collect();
            sections.push(section(
                "Layout",
                &format!("{used}. The grain runs from left to right."),
                Body::Panels(panels),
            ));
        }
        let trim = if job.plan.rules.trim > 0.0 { ", trim" } else { "" };
        let sizes = &format!("Sizes are millimetres as cut, with joints, allowance{trim} and kerf.");
        sections.push(section("Cut list", sizes, Body::Table(tables::cut_list(job, &pieces))));
        let meaning = "No plan under these rules has fewer pieces than the lower bound.";
        sections.push(section("Proof", meaning, Body::Table(tables::proof(job))));
        sections.extend(tables::notes(job).map(|table| section("Notes", "", Body::Table(table))));
        Self { title: one_line(title), facts: facts(job), sections }
    }
}

fn parts(job: &JobView, pieces: &[ShownPiece]) -> Vec<Panel> {
    let split_count = job.plan.parts.iter().filter(|part| part.pieces.len() > 1).count();
    let each = job.plan.parts.iter().enumerate();
    let mut panels: Vec<Panel> = each
        .map(|(index, part)| {
            let (columns, room) = match part.pieces.len() {
                _ if job.plan.parts.len() == 1 => LARGE,
                1 => SMALL,
                count if count > MOST_IN_MEDIUM || split_count == 1 => LARGE,
                _ => MEDIUM,
            };
            let note = match part.pieces.len() {
                1 => "whole".to_owned(),
                _ => format!("{}, {} of seam", words::verdict(part), words::distance(part.seam_length())),
            };
            Panel {
                caption: format!("Part {}", tables::part_name(job, index)),
                note,
                columns,
                figure: views::part(job, index, pieces, room),
            }
        })
        .collect();
    // What has to be assembled comes first, and rows fill up.
    panels.sort_by_key(|panel| std::cmp::Reverse(panel.columns));
    panels
}

fn stock(job: &JobView, sheet: &Sheet, pieces: &[ShownPiece]) -> Vec<Panel> {
    let is_roll = job.plan.rules.stock.length.is_none();
    let span = |placement: &Placement| {
        let along = placement.transform.inverse().vector(Point::new(1.0, 0.0));
        let Span { low, high } = job.finished.pieces[placement.piece].shape.span(along);
        Span::new(low + placement.transform.offset.x, high + placement.transform.offset.x)
    };
    let mut placed: Vec<(Span, &Placement)> =
        sheet.placements.iter().map(|placement| (span(placement), placement)).collect();
    placed.sort_by(|a, b| a.0.middle().total_cmp(&b.0.middle()));
    let size = sheet.page.size();
    let stretch = size.x / if is_roll { (size.x / (STRETCH * size.y)).ceil() } else { 1.0 };
    let stretches: Vec<_> =
        placed.chunk_by(|a, b| (a.0.middle() / stretch).floor() == (b.0.middle() / stretch).floor()).collect();

    let most = job.layout.sheets.iter().map(|sheet| sheet.placements.len()).max().unwrap_or(0);
    let (columns, room) = match job.layout.sheets.len() {
        _ if is_roll || most > 2 * MOST_IN_MEDIUM || size.x > STRETCH * size.y => LARGE,
        0..=1 => LARGE,
        count if count > COLUMNS && most <= COLUMNS => SMALL,
        _ => MEDIUM,
    };
    let span_of = |index: usize| {
        let ends = [(index == 0, 0.0), (index + 1 == stretches.len(), size.x)];
        let pieces = stretches[index].iter().fold(Span::EMPTY, |all, (span, _)| all.union(*span));
        ends.into_iter().filter(|(is_end, _)| *is_end).fold(pieces, |all, (_, end)| all.with(end))
    };
    let longest = (0..stretches.len()).map(|index| span_of(index).size()).fold(0.0, f64::max);
    let panel = |(index, placed): (usize, &&[(Span, &Placement)])| {
        let along = span_of(index);
        let caption = match (is_roll, stretches.len()) {
            (false, _) => format!("Sheet {}", sheet.suffix.as_deref().unwrap_or("1")),
            (true, 1) => "Stock".to_owned(),
            (true, _) => format!("Stock from {} to {} mm", millimetres(along.low), millimetres(along.high)),
        };
        let placements: Vec<&Placement> = placed.iter().map(|(_, placement)| *placement).collect();
        let shown = Bounds::from_spans(along, Span::new(0.0, size.y));
        let scale = views::scale(Point::new(longest, size.y), room);
        let figure = views::stock(job, shown, &placements, pieces, scale);
        let keys = placements.iter().filter(|placement| pieces[placement.piece].joins.is_some()).count();
        let mut note = counted(placed.len() - keys, "piece");
        if keys > 0 {
            note += &format!(", {}", counted(keys, "key"));
        }
        Panel { caption, note, columns, figure }
    };
    stretches.iter().enumerate().map(panel).collect()
}

fn facts(job: &JobView) -> Vec<(&'static str, String)> {
    let rules = &job.plan.rules;
    let stock = match rules.stock.length {
        Some(length) => words::size(Point::new(length, rules.stock.width)),
        None => format!("{} mm wide", millimetres(rules.stock.width)),
    };
    let angles = |directions: &Directions| match directions.is_any() {
        true => "any".to_owned(),
        false => format!("{}°", directions.to_string().replace(',', "°, ").replace("..", " to ")),
    };
    let guillotine = if rules.guillotine { ", guillotine" } else { "" };
    // Under square rules, angles are measured from each part's main edges.
    let from_edges = |is_square: bool| if is_square { " to the edges" } else { "" };
    let grain = rules.chosen_grain.map_or_else(|| rules.grain.clone(), Directions::single);
    let cuts = Rules { grain: grain.clone(), ..rules.clone() }.cut_directions();
    let are_cuts_square = if rules.cuts.is_some() { rules.square_cuts } else { rules.square_grain };
    vec![
        ("Pieces", words::total(job.plan)),
        ("Stock", stock + &length_if_any(", margin", rules.margin)),
        ("Grain", angles(&grain) + from_edges(rules.square_grain)),
        ("Cuts", angles(&cuts) + from_edges(are_cuts_square) + guillotine),
        ("Seams", seams(rules) + &length_if_any(", trim", rules.trim)),
        ("Kerf", if rules.kerf > 0.0 { format!("{} mm", millimetres(rules.kerf)) } else { "none".to_owned() }),
    ]
}

fn seams(rules: &Rules) -> String {
    let Some(joint) = &rules.joint else {
        return "straight".to_owned() + &length_if_any(", allowance", rules.allowance);
    };
    let kind = match joint.kind {
        JointKind::Dovetail => "dovetail",
        JointKind::Puzzle => "puzzle",
        JointKind::Finger => "finger",
        JointKind::Key => "key",
        JointKind::Scarf => "scarf",
    };
    length_if_any(kind, joint.size) + &length_if_any(", gap", joint.clearance)
}

fn length_if_any(name: &str, length: f64) -> String {
    if length > 0.0 { format!("{name} {} mm", millimetres(length)) } else { String::new() }
}
