//! The sheet's content, which the PDF and the page both show.

use super::panels::{Panel, Rooms, assembled, marking, stock};
use super::pieces::Shown;
use super::tables::{self, Table};
use crate::export::view::JobView;
use crate::export::words::{self, one_line};
use crate::geometry::{Directions, Point};
use crate::model::{JointKind, LayoutKind, ReportUnits, Rules};

pub struct Report {
    pub title: String,
    /// The fields of the title block.
    pub facts: Vec<(&'static str, String)>,
    /// What the numbers count.
    pub units: &'static str,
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

impl Report {
    /// In the order of the work: where the seams go, what to cut from the stock, and how to mark each piece.
    pub fn new(shown: &Shown, title: &str, rooms: Rooms) -> Self {
        let job = shown.job;
        let mut sections = assembly(shown, rooms);
        if job.layout.kind == LayoutKind::Stock {
            sections.extend(layout(shown, rooms));
        }
        let (panels, left_out) = marking::panels(shown, rooms);
        sections.push(cut_list(shown, &left_out));
        if !panels.is_empty() {
            sections.push(Section::new("Marking out", marking_note(&job.plan.rules), Body::Panels(panels)));
        }
        sections.extend(tables::tiles(job).map(|table| Section::new("Tiles", "", Body::Table(table))));
        sections.extend(tables::notes(job).map(|table| Section::new("Notes", "", Body::Table(table))));
        let meaning = "No plan under these rules has fewer pieces than the lower bound.";
        sections.push(Section::new("Proof", meaning, Body::Table(tables::proof(shown))));
        let units = match shown.units() {
            ReportUnits::Metric => "mm",
            ReportUnits::Inches => "inches",
            ReportUnits::FeetAndInches => "feet and inches",
        };
        Self { title: one_line(title), facts: facts(job), units, sections }
    }
}

impl Section {
    fn new(heading: &'static str, note: impl Into<String>, body: Body) -> Self {
        Self { heading, note: note.into(), body }
    }
}

fn assembly(shown: &Shown, rooms: Rooms) -> Vec<Section> {
    let rules = &shown.job.plan.rules;
    let mut key = "Seen from the face. Red lines are seams, and arrows show the grain. Numbers along the sides are \
                   measured from the circle."
        .to_owned();
    if shown.job.plan.parts.iter().any(|part| !part.part.guides.is_empty()) {
        key.push_str(" Brown dashes are joists or studs.");
    }
    if rules.guillotine {
        key.push_str(" Saw in the order of the ringed numbers.");
    }
    key.push_str(match rules.joint.as_ref().map(|joint| joint.kind) {
        Some(JointKind::Key) => " Brown bow ties are loose keys.",
        Some(JointKind::Scarf) => " Plane each scarf from its line: on the face where it is hatched, else on the back.",
        _ => "",
    });
    let (panels, crowded) = assembled::panels(shown, rooms);
    let mut sections = vec![Section::new("Assembly", key, Body::Panels(panels))];
    if !crowded.is_empty() {
        let note =
            "Too many to dimension on the drawing. Each end is measured from the part's left and lower edges there.";
        sections.push(Section::new("Seams", note, Body::Table(tables::seams(shown, &crowded))));
    }
    sections
}

fn layout(shown: &Shown, rooms: Rooms) -> Vec<Section> {
    let Some(used) = shown.job.stock_used() else { return Vec::new() };
    let mut note = format!("{used}. The grain runs from left to right. Numbers show where pieces begin and end.");
    note.extend(repeat_note(&shown.job.plan.rules));
    let mut sections = Vec::from_iter(
        tables::stock(shown).map(|table| Section::new("Stock to fetch and buy", "", Body::Table(table))),
    );
    sections.push(Section::new("Layout", note, Body::Panels(stock::panels(shown, rooms))));
    if shown.is_roll() {
        let note = "Cut right across the roll, at the dashed red lines. Lengths are rounded up.";
        sections.push(Section::new("Lengths to cut off", note, Body::Table(tables::lengths(shown))));
    }
    sections
}

fn repeat_note(rules: &Rules) -> Option<String> {
    let units = rules.report_units;
    let repeat = match (rules.repeat(), rules.repeat_across()) {
        (Some(along), Some(across)) => units.size(Point::new(along, across)),
        (Some(along), None) => units.length(along) + " along",
        (None, Some(across)) => units.length(across) + " across",
        (None, None) => return None,
    };
    let drop = if rules.half_drop() { ", half drop" } else { "" };
    Some(format!(" The gaps match the pattern (repeat {repeat}{drop}): cut each piece just where it is shown."))
}

fn cut_list(shown: &Shown, left_out: &[usize]) -> Section {
    let trim = if shown.job.plan.rules.trim > 0.0 { ", trim" } else { "" };
    let shaped = if left_out.is_empty() {
        String::new()
    } else {
        format!(" Not for a tape, so use --template: {}.", shown.ids(left_out))
    };
    let rectangles = match shown.job.plan.rules.has_repeat() {
        true => "The layout says where each lies in the pattern.",
        false => "A rectangle needs no more than its size.",
    };
    let note = format!("Sizes are as cut, with joints, allowance{trim} and kerf. {rectangles}{shaped}");
    Section::new("Cut list", note, Body::Table(tables::cut_list(shown)))
}

fn marking_note(rules: &Rules) -> String {
    let mut note =
        "Face up, as on the stock. Hook the tape at the circle. Draw a fair curve through numbered points.".to_owned();
    if rules.joint.is_some() && rules.overhang() == 0.0 {
        note.push_str(" Numbers lead to the red seam lines; trace the joints from --template.");
    } else if rules.kerf > 0.0 {
        note.push_str(" Numbers lead to the middle of the cut.");
    }
    note
}

fn facts(job: &JobView) -> Vec<(&'static str, String)> {
    let rules = &job.plan.rules;
    let units = rules.report_units;
    let stock = match rules.stock.length {
        _ if rules.rack.is_some() => "from the rack".to_owned(),
        Some(length) => units.size(Point::new(length, rules.stock.width)),
        None => format!("{} wide", units.length(rules.stock.width)),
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
        ("Stock", stock + &length_if_any(rules, ", margin", rules.margin)),
        ("Grain", angles(&grain) + from_edges(rules.square_grain)),
        ("Cuts", angles(&cuts) + from_edges(are_cuts_square) + guillotine),
        ("Seams", seams(rules) + &length_if_any(rules, ", trim", rules.trim)),
        ("Kerf", if rules.kerf > 0.0 { units.length(rules.kerf) } else { "none".to_owned() }),
    ]
}

fn seams(rules: &Rules) -> String {
    let Some(joint) = &rules.joint else {
        return "straight".to_owned() + &length_if_any(rules, ", allowance", rules.allowance);
    };
    let kind = match joint.kind {
        JointKind::Dovetail => "dovetail",
        JointKind::Puzzle => "puzzle",
        JointKind::Finger => "finger",
        JointKind::Key => "key",
        JointKind::Scarf => "scarf",
    };
    length_if_any(rules, kind, joint.size) + &length_if_any(rules, ", gap", joint.clearance)
}

fn length_if_any(rules: &Rules, name: &str, length: f64) -> String {
    if length > 0.0 { format!("{name} {}", rules.report_units.length(length)) } else { String::new() }
}
