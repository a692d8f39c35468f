//! Each piece that is no plain rectangle, with the lengths that mark it out.

use super::panel::{COLUMNS, Panel, Rooms};
use crate::export::assembly::dimensions::{Callout, FIGURES, Features, LINE, Running};
use crate::export::assembly::pieces::Shown;
use crate::export::assembly::views::View;
use crate::export::paper::figure::{Anchor, FAINT_INK, Figure, INK, Pen, Type};
use crate::export::paper::{fitted, lettered, text_bounds, typeface};
use crate::export::repeats::groups;
use crate::geometry::{Bounds, Contour, Path, Point, RingIndex, Shape, Transform};
use crate::model::ReportUnits;

/// Nobody marks more points, or more radii, on one piece by tape. A template serves better.
const MOST_POINTS: usize = 36;
const MOST_CALLOUTS: usize = 40;

/// A piece with more points gets twice the paper.
const MANY_POINTS: usize = 16;

/// A curved piece of fewer millimetres from corner to corner fits one page of a template, which is quicker and truer.
const LEAST_CURVED: f64 = 180.0;

/// A job with more pieces to draw is one for a machine.
const MOST_DRAWN: usize = 200;

/// The list of points beneath a piece.
const LIST: Type = Type::plain(2.6, INK);
const LIST_LINE: f64 = 3.4;
const LIST_GAP: f64 = 4.0;

/// The length of a callout's leader on paper.
const LEADER: f64 = 4.0;

/// The panels, and the shaped pieces that get none, since only a template can give them.
pub fn panels(shown: &Shown, rooms: Rooms) -> (Vec<Panel>, Vec<usize>) {
    let mut groups = groups(&shown.repeats.shapes);
    groups.retain(|group| !shown.pieces[group[0]].is_rectangle);
    if groups.len() > MOST_DRAWN {
        return (Vec::new(), groups.concat());
    }
    // Where there are few, there is paper to spare.
    let least_columns = match groups.len() {
        0..=2 => COLUMNS,
        3..=12 => 2,
        _ => 1,
    };
    let mut panels = Vec::new();
    let mut left_out = Vec::new();
    for group in &groups {
        match panel(shown, group, least_columns, rooms) {
            Some(panel) => panels.push(panel),
            None => left_out.extend(group),
        }
    }
    panels.sort_by_key(|panel| std::cmp::Reverse(panel.columns));
    (panels, left_out)
}

/// `None` if a tape cannot mark even the outline.
fn panel(shown: &Shown, group: &[usize], least_columns: usize, rooms: Rooms) -> Option<Panel> {
    let piece = &shown.pieces[group[0]];
    let units = shown.units();
    let placed = Transform::rotation(-piece.grain);
    let cut = shown.job.finished.pieces[group[0]].shape.transformed(&placed).bounds();
    let measured = piece.measured.transformed(&placed);
    // The box around the piece as it is cut is the one that the layout gives a place.
    let running = |features: &Features| {
        let mut stations = features.stations.clone();
        stations.add_box(cut);
        Running::new(&stations, cut.min, cut, units)
    };
    let is_workable = |features: &Features| {
        let most_points = if cut.size().length() < LEAST_CURVED { 0 } else { MOST_POINTS };
        let is_few = features.points.len() <= most_points && features.callouts.len() <= MOST_CALLOUTS;
        is_few && running(features).fits(rooms.over(COLUMNS))
    };
    let whole = Some(Features::of(&measured)).filter(is_workable);
    let remark = if whole.is_some() { "" } else { "; for the holes, use --template" };
    let outline = || Some(Features::of(&Shape::new(measured.outer.clone(), []))).filter(is_workable);
    let features = whole.or_else(outline)?;

    let running = running(&features);
    let is_plain = features.points.is_empty() && features.callouts.len() <= 1;
    let least_columns = match features.points.len() {
        _ if piece.joins.is_some() => 1,
        _ if is_plain => least_columns,
        0..=MANY_POINTS => least_columns.max(2),
        // Their list would leave the drawing no room.
        _ => (2 * least_columns).min(COLUMNS),
    };
    // Room to spare keeps the numbers apart, and the lines that lead to them.
    let columns = rooms.columns_for(least_columns, |room| running.fits(room * 0.4));
    let room = Some(rooms.zoomed(columns)).filter(|room| running.fits(*room)).unwrap_or(rooms.over(columns));
    let list = point_list(&features.points, cut.min, room.x, units);
    let room_for_view = Point::new(room.x, (room.y - list.size.y).max(room.y / 2.0));

    let mut view = View::new(cut, running.scale(room_for_view), units);
    view.piece(shown, group[0], placed);
    running.draw(&mut view.figure, &view.to_paper);
    view.piece_outline(shown, group[0], placed);
    annotate(&mut view, &features, &measured, units);
    let mut figure = fitted(&view.figure, room_for_view);
    figure.place(&list, Point::new(0.0, figure.size.y));
    figure.size = Point::new(figure.size.x.max(list.size.x), figure.size.y + list.size.y);

    let count = if group.len() > 1 { format!("cut {}, each ", group.len()) } else { String::new() };
    let note = format!("{count}{}{remark}", units.size_on_tape(cut.size()));
    Some(Panel { caption: shown.ids(group), note, columns, figure: fitted(&figure, room) })
}

/// Draws the centres, the numbered points and the radii.
fn annotate(view: &mut View, features: &Features, shape: &Shape, units: ReportUnits) {
    for center in &features.centers {
        let at = view.to_paper.point(*center);
        for arm in [Point::new(1.0, 0.0), Point::new(0.0, 1.0)] {
            view.figure.line([at - arm, at + arm], Pen::solid(INK, 0.13));
        }
    }
    let mut taken = lettered(&view.figure);
    let to_drawing = view.to_paper.inverse();
    for (index, point) in features.points.iter().enumerate() {
        let at = view.to_paper.point(*point);
        view.figure.draw([Path::from(Contour::circle(at, 0.45))], &Transform::IDENTITY, Some(INK), None);
        // The mean of the directions that lead off the material is square to the curve.
        let around = (0..16).map(|step| Point::at_angle(22.5 * f64::from(step)));
        let off = around.filter(|way| !shape.contains(to_drawing.point(at + *way * 0.5)));
        let outward = off.fold(Point::default(), |sum, way| sum + way).unit();
        let style = Type::plain(2.2, INK).anchored(Anchor::Middle);
        let place = at - outward * 2.3 + Point::new(0.0, 0.8);
        let number = (index + 1).to_string();
        taken.push(text_bounds(&number, place, style));
        view.figure.text(number, place, style);
    }
    let on_paper = shape.transformed(&view.to_paper);
    let boundary = RingIndex::of(&on_paper);
    for callout in &features.callouts {
        call_out(view, callout, &boundary, units, &mut taken);
    }
}

/// Writes a radius or diameter on the first side of its arc where neither an edge of `boundary` nor another number stands.
fn call_out(view: &mut View, callout: &Callout, boundary: &RingIndex, units: ReportUnits, taken: &mut Vec<Bounds>) {
    let text = format!("{}{}", if callout.is_diameter { "Ø" } else { "R" }, units.on_tape(callout.length));
    let at = view.to_paper.point(callout.at);
    let outward = view.to_paper.vector(callout.outward).unit();
    let label = |leader: Point| {
        let style = FIGURES.anchored(if leader.x < 0.0 { Anchor::End } else { Anchor::Start });
        (at + leader + Point::new(0.5 * leader.x.signum(), 1.0), style)
    };
    // Inside its arc a radius keeps off the numbers around the view. A hole has no room inside.
    let first = if callout.is_diameter { outward } else { -outward } * LEADER;
    let is_free = |leader: &Point| {
        let (place, style) = label(*leader);
        let bounds = text_bounds(&text, place, style);
        let is_on_edge = |share: f64| {
            let letter = Point::new(bounds.min.x + share * bounds.size().x, bounds.center().y);
            boundary.is_within(letter, 0.6 * FIGURES.size)
        };
        ![0.1, 0.5, 0.9].into_iter().any(is_on_edge) && !taken.iter().any(|other| other.meets(bounds))
    };
    let mut leaders = vec![first, first * 2.0, -first, -first * 2.0];
    if callout.is_diameter {
        leaders.push(Point::new(LEADER, 0.0));
    }
    // Around the piece stand the running dimensions.
    leaders.sort_by_key(|leader| !boundary.contains(at + *leader));
    let leader = leaders.into_iter().find(is_free).unwrap_or(first);
    let (place, style) = label(leader);
    taken.push(text_bounds(&text, place, style));
    view.figure.line([at, at + leader], Pen { colour: INK, ..LINE });
    view.figure.text(text, place, style);
}

/// The table of offsets: each point's number, and its distances along and across.
fn point_list(points: &[Point], datum: Point, width: f64, units: ReportUnits) -> Figure {
    if points.is_empty() {
        return Figure::default();
    }
    let entry = |point: &Point| format!("{},  {}", units.on_tape(point.x - datum.x), units.on_tape(point.y - datum.y));
    let entries: Vec<String> = points.iter().map(entry).collect();
    let indent = 5.0;
    let pitch = indent + LIST_GAP + entries.iter().map(|entry| typeface::width(entry, LIST)).fold(0.0, f64::max);
    let rows = entries.len().div_ceil(((width / pitch) as usize).max(1));
    let columns = entries.len().div_ceil(rows);
    let mut list = Figure::new(Point::new(columns as f64 * pitch, (rows as f64 + 1.5) * LIST_LINE));
    list.text("Points: along, across", Point::new(0.0, LIST_LINE), Type { colour: FAINT_INK, ..LIST });
    for (index, entry) in entries.into_iter().enumerate() {
        let at = Point::new((index / rows) as f64 * pitch, (index % rows + 2) as f64 * LIST_LINE);
        list.text(
            (index + 1).to_string(),
            at + Point::new(indent - 1.5, 0.0),
            Type::bold(LIST.size).anchored(Anchor::End),
        );
        list.text(entry, at + Point::new(indent, 0.0), LIST);
    }
    list
}
