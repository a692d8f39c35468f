//! Finds the part that an edit is meant for.

use super::edit::{Action, Edit, Name, SAME_PLACE, bad_edit};
use crate::error::Error;
use crate::geometry::{Path, Point, Segment};
use crate::model::{PartPlan, Plan};
use crate::words::counted;

/// A point names a seam within this share of the stock's shorter side. A larger one would forgive a rougher guess, and
/// more often take a wrong number for another seam.
const PICKING_SHARE: f64 = 0.05;

/// The index of the one part that `edit` can mean.
pub fn part_for(edit: &Edit, plan: &Plan) -> Result<usize, Error> {
    let count = plan.parts.len();
    let among: Vec<usize> = match edit.part {
        None => (0..count).collect(),
        Some(index) if index < count => vec![index],
        Some(index) => {
            let message =
                format!("there is no part {} in a plan of {}", index.saturating_add(1), counted(count, "part"));
            return Err(bad_edit(message).with_mend("count the parts as the summary does"));
        }
    };
    let name = match &edit.action {
        Action::Add(points) => return part_under(points, plan, among),
        Action::Slide(name, _) | Action::Lay(name, _) => name,
        Action::Remove(name) | Action::Pin(name) | Action::Unpin(name) => name,
    };
    match name {
        Name::Between(ids) => part_with(ids, plan, &among),
        Name::At(point) if matches!(edit.action, Action::Unpin(_)) => {
            part_near(*point, plan, &among, "pinned seam", |part| {
                part.part.seams.iter().flat_map(Path::segments).collect()
            })
        }
        Name::At(point) => {
            part_near(*point, plan, &among, "seam", |part| part.cuts.iter().map(|cut| cut.segment()).collect())
        }
    }
}

/// The index of the piece with this id. Ids are not told apart by case.
pub fn piece_index(part: &PartPlan, id: &str) -> Option<usize> {
    part.pieces.iter().position(|piece| piece.id.eq_ignore_ascii_case(id))
}

/// The part that holds the first of two pieces, which must both exist.
fn part_with(ids: &[String; 2], plan: &Plan, among: &[usize]) -> Result<usize, Error> {
    let part_of = |id: &String| {
        among.iter().copied().find(|index| piece_index(&plan.parts[*index], id).is_some()).ok_or_else(|| {
            let shown: String = id.chars().take(40).collect();
            no_seam(format!("there is no piece {shown:?}")).with_mend("--picture shows the ids")
        })
    };
    part_of(&ids[1])?;
    part_of(&ids[0])
}

/// The part with the nearest of the lines that `lines_of` gives, which are called `noun`.
fn part_near(
    point: Point,
    plan: &Plan,
    among: &[usize],
    noun: &str,
    lines_of: impl Fn(&PartPlan) -> Vec<Segment>,
) -> Result<usize, Error> {
    let by_distance = |a: &Point, b: &Point| a.distance(point).total_cmp(&b.distance(point));
    let nearest_in = |index: &usize| {
        let lines = lines_of(&plan.parts[*index]).into_iter().filter(|line| line.from != line.to);
        Some((*index, lines.map(|line| line.closest_point(point)).min_by(by_distance)?))
    };
    let places: Vec<(usize, Point)> = among.iter().filter_map(nearest_in).collect();
    let Some(nearest) = places.iter().map(|(_, place)| *place).min_by(by_distance) else {
        return Err(no_seam(format!("there is no {noun} at {point}, nor anywhere else")).with_mend("drop this edit"));
    };
    let distance = nearest.distance(point);
    if distance > PICKING_SHARE * plan.rules.stock.short_side() {
        return Err(no_seam(format!("there is no {noun} at {point}; the nearest passes {nearest}"))
            .with_mend("give a point on it, or the ids of its two pieces"));
    }
    let as_near = places.iter().filter(|(_, place)| place.distance(point) <= distance + SAME_PLACE);
    only_part(as_near.map(|(index, _)| *index).collect(), point)
}

/// The part through which the line of an added seam runs.
fn part_under(points: &[Point], plan: &Plan, mut among: Vec<usize>) -> Result<usize, Error> {
    let lines: Vec<Segment> = points.array_windows().map(|&[from, to]| Segment::line(from, to)).collect();
    among.retain(|index| {
        let shape = &plan.parts[*index].part.shape;
        let bounds = shape.bounds();
        let mut near = lines.iter().filter(|line| line.from != line.to && line.bounds().meets(bounds));
        near.any(|line| {
            shape.contains(line.from) || shape.segments().any(|edge| !edge.intersections(line, SAME_PLACE).is_empty())
        })
    });
    if among.is_empty() {
        return Err(bad_edit(format!("the line from {} meets no part", points[0]))
            .with_mend("give its points in the drawing's coordinates"));
    }
    only_part(among, points[0])
}

/// `parts` is not empty.
fn only_part(parts: Vec<usize>, place: Point) -> Result<usize, Error> {
    match parts[..] {
        [first, second, ..] => {
            let message = format!("the edit at {place} could mean part {} or part {}", first + 1, second + 1);
            Err(ambiguous(message).with_mend("name the part"))
        }
        _ => Ok(parts[0]),
    }
}

pub fn no_seam(message: String) -> Error {
    Error::usage("no-such-seam", message)
}

pub fn ambiguous(message: String) -> Error {
    Error::usage("ambiguous-seam", message)
}
