//! The whole drawing with its parts in place, and each split part with the places of its seams.

use super::panel::{COLUMNS, Panel, Rooms};
use crate::decimal::Decimal;
use crate::export::assembly::dimensions::{Running, Stations, from_corners};
use crate::export::assembly::pieces::Shown;
use crate::export::assembly::views::{self, View};
use crate::export::paper::fitted;
use crate::export::repeats::groups;
use crate::export::words::{self, counted};
use crate::geometry::{BoxIndex, Segment, Transform, main_axis};
use crate::model::PartPlan;

/// A view of more pieces than this gets all columns.
const MOST_IN_MEDIUM: usize = 10;

/// The panels, and the parts that have too many seams for their numbers to stand around a drawing.
pub fn panels(shown: &Shown, rooms: Rooms) -> (Vec<Panel>, Vec<usize>) {
    let parts = &shown.job.plan.parts;
    let mut groups = groups(&shown.repeats.parts);
    let overview = overview(shown, rooms).filter(|_| groups.len() > 1);
    // A whole part has no seam to find, and is drawn among the pieces.
    if overview.is_some() {
        groups.retain(|group| parts[group[0]].pieces.len() > 1);
    }
    let mut panels = Vec::new();
    let mut crowded = Vec::new();
    for group in &groups {
        let count = parts[group[0]].pieces.len();
        let is_large = (groups.len() == 1 && count > 1) || count > MOST_IN_MEDIUM;
        let (panel, has_numbers) = part(shown, group, if is_large { COLUMNS } else { 2 }, rooms);
        panels.push(panel);
        crowded.extend((!has_numbers).then_some(group[0]));
    }
    // The large ones come first, so that rows fill up.
    panels.sort_by_key(|panel| std::cmp::Reverse(panel.columns));
    (overview.into_iter().chain(panels).collect(), crowded)
}

/// `None` unless several parts can be seen.
fn overview(shown: &Shown, rooms: Rooms) -> Option<Panel> {
    let parts = &shown.job.plan.parts;
    let boxes = BoxIndex::new(parts.iter().map(|part| part.part.shape.bounds()));
    // Plies, copies and the parts of several files may lie on each other.
    let is_covered = |index: usize| {
        let [pieces, _] = shown.of_part(index);
        let Some(inside) = pieces.first().map(|piece| piece.spot.center) else { return false };
        let mut near = boxes.meeting(parts[index].part.shape.bounds()).into_iter();
        near.any(|other| other < index && parts[other].part.shape.contains(inside))
    };
    let visible: Vec<usize> = (0..parts.len()).filter(|index| !is_covered(*index)).collect();
    if visible.len() < 2 {
        return None;
    }
    let mut note = counted(visible.len(), "part") + " in place";
    if visible.len() < parts.len() {
        note += &format!("; not shown, since they lie on these: {} more", parts.len() - visible.len());
    }
    let figure = views::in_place(shown, &visible, rooms.over(COLUMNS));
    Some(Panel { caption: "The whole drawing".to_owned(), note, columns: COLUMNS, figure })
}

/// The first of a group of equal parts, and whether its seams are dimensioned.
fn part(shown: &Shown, group: &[usize], least_columns: usize, rooms: Rooms) -> (Panel, bool) {
    let plan = &shown.job.plan.parts[group[0]];
    let units = shown.units();
    let turn = squaring_turn(plan);
    let placed = Transform::rotation(turn);
    let outline = plan.part.shape.transformed(&placed);
    let bounds = outline.bounds();
    let seams = seams(plan, &placed);

    let mut stations = Stations::default();
    stations.add_box(bounds);
    let overall = Running::new(&stations, bounds.min, bounds, units);
    for seam in &seams {
        stations.add_line(*seam);
    }
    let running = Running::new(&stations, bounds.min, bounds, units);
    let columns = rooms.columns_for(least_columns, |room| running.fits(room));
    let room = rooms.over(columns);
    let has_numbers = running.fits(room);
    let running = if has_numbers { running } else { overall };

    let mut view = View::new(bounds, running.scale(room), units);
    view.fill(shown, group[0], placed);
    view.guides(&plan.part, placed);
    running.draw(&mut view.figure, &view.to_paper);
    if shown.job.plan.rules.joint.is_none() {
        view.seams(&seams);
    }
    view.outline(shown, group[0], placed);
    if has_numbers {
        from_corners(&mut view.figure, &outline, &seams, &view.to_paper, units);
    }

    let mut note = match plan.pieces.len() {
        1 => "whole".to_owned(),
        _ => format!("{}, {} of seam", words::verdict(plan), units.distance(plan.seam_length())),
    };
    if words::are_mirrored(shown.job.plan, group.iter().copied()) {
        note += "; mirrored";
    }
    if turn != 0.0 {
        note += &format!("; turned by {}° to stand square", Decimal(turn, 1));
    }
    if group.len() > 1 {
        note = format!("make {}, each {note}", group.len());
    }
    let caption = format!("{} {}", if group.len() > 1 { "Parts" } else { "Part" }, shown.part_names(group));
    (Panel { caption, note, columns, figure: fitted(&view.figure, room) }, has_numbers)
}

/// The turn in degrees that makes most of a part's seams square, so that each takes one number.
pub fn squaring_turn(plan: &PartPlan) -> f64 {
    let square_count = |turn: f64| {
        seams(plan, &Transform::rotation(turn)).into_iter().filter(|seam| Stations::is_square(*seam)).count()
    };
    let turn = -main_axis(&plan.part.shape);
    if square_count(turn) > square_count(0.0) { turn } else { 0.0 }
}

pub fn seams(plan: &PartPlan, placed: &Transform) -> Vec<Segment> {
    plan.cuts.iter().map(|cut| Segment::line(placed.point(cut.from), placed.point(cut.to))).collect()
}
