//! A sketch to parts: layers chosen, outlines assembled, and the rest attached or reported.

mod attach;
mod engraving;
mod guides;
mod picks;
mod picture;
mod roles;
mod size;
mod zones;

use super::Reading;
use super::curves::{Ink, Sketch, Stroke};
use super::findings::{Defect, Findings, counted, rounded};
use super::limits::{self, TangleGuard};
use super::outline::{self, Repairs, Stray, Workshop};
use crate::error::Error;
use crate::geometry::{Path, Point, Shape};
use crate::model::{Part, Quantity, check_lines};
use attach::{Extras, Misses};
pub use picks::pick;
use roles::Role;

/// The parts, from the largest to the smallest; in a garment file, piece by piece.
pub fn from_sketch(mut sketch: Sketch, reading: &Reading, findings: &mut Findings) -> Result<Vec<Part>, Error> {
    let earlier_warnings = findings.warnings.len();
    sketch.report_skipped(findings);
    let roles = roles::assign(&sketch, reading, findings)?;
    let mut strokes = std::mem::take(&mut sketch.strokes);
    strokes.retain(|stroke| !matches!(roles[stroke.layer], Role::Hidden | Role::Unused));
    for path in strokes.iter().map(|stroke| &stroke.path) {
        path.vertices.iter().try_for_each(|vertex| limits::check_point(vertex.point))?;
        limits::check_bounds(path.bounds())?;
    }
    // The layers of a garment say what is cut, however it is drawn.
    if reading.cut_dashed || sketch.is_garment {
        for stroke in strokes.iter_mut().filter(|stroke| stroke.ink == Ink::Dashed) {
            stroke.ink = Ink::Solid;
        }
    }
    strokes.sort_by_key(|stroke| stroke.piece);
    let budget = TangleGuard::for_segments(strokes.iter().map(|stroke| stroke.path.vertices.len()).sum());
    let mut workshop = Workshop {
        reading,
        layers: &sketch.layers,
        is_dxf: sketch.is_dxf,
        is_garment: sketch.is_garment,
        budget,
        repairs: Repairs::default(),
    };

    let mut parts = Vec::new();
    let mut misses = Misses::default();
    let mut strokes = strokes.into_iter().peekable();
    while let Some(&Stroke { piece, .. }) = strokes.peek() {
        let own = std::iter::from_fn(|| strokes.next_if(|stroke| stroke.piece == piece));
        let name = piece.checked_sub(1).map(|index| &sketch.pieces[index as usize]);
        let quantity = piece.checked_sub(1).map_or(Quantity::ONCE, |index| sketch.quantities[index as usize]);
        let found = assemble(own, &roles, &mut workshop, &mut misses, findings)?;
        parts.extend(found.into_iter().map(|part| Part { name: name.cloned(), quantity, ..part }));
    }

    // What may change the cut is told before what was merely skipped.
    let skipped = findings.warnings.split_off(earlier_warnings);
    let sizes = parts.iter().map(|part| part.shape.bounds().size());
    if let Some(largest) = sizes.max_by(|first, second| first.length().total_cmp(&second.length())) {
        size::review(largest, &sketch, findings);
    }
    workshop.report(findings);
    report_wide(&sketch, &roles, findings);
    misses.report(sketch.is_garment || !reading.grain_layers.is_empty(), findings);
    report_open(findings);
    findings.warnings.extend(skipped);
    match workshop.repairs.refusal {
        None if parts.is_empty() => Err(outline::refusal(&workshop.repairs.unclosed, &findings.unused)),
        None => Ok(parts),
        Some(refusal) => {
            findings.rejected = parts;
            Err(refusal)
        }
    }
}

fn assemble(
    strokes: impl Iterator<Item = Stroke>,
    roles: &[Role],
    workshop: &mut Workshop,
    misses: &mut Misses,
    findings: &mut Findings,
) -> Result<Vec<Part>, Error> {
    let mut outlines = Vec::new();
    let mut zones = Vec::new();
    let mut engraved = Vec::new();
    let mut extras = Extras::default();
    for stroke in strokes {
        match roles[stroke.layer] {
            role if role.has_outlines() => outlines.push(stroke),
            Role::Engraving => engraved.push(stroke),
            Role::KeepOutAndEngraving => {
                engraved.push(stroke.clone());
                zones.push(stroke);
            }
            Role::KeepOut => zones.push(stroke),
            Role::KeepOutAndMarks => {
                extras.marks.push(stroke.path.clone());
                zones.push(stroke);
            }
            Role::Grain => extras.grain_lines.extend(stroke.path.segments().filter(|segment| !segment.is_arc())),
            Role::Seams => extras.seams.push(stroke.path),
            Role::Guides => extras.guides.push(guides::middle_line(stroke.path)),
            Role::GuidesAndMarks => {
                extras.marks.push(stroke.path.clone());
                extras.guides.push(guides::middle_line(stroke.path));
            }
            _ => extras.marks.push(stroke.path),
        }
    }
    let is_drawn = |layer: usize| matches!(roles[layer], Role::KeepOutAndMarks | Role::KeepOutAndEngraving);
    extras.zones = zones::close(zones, is_drawn, workshop)?;
    extras.engravings = engraving::gather(engraved, workshop);
    let reading = workshop.reading;
    let groups =
        if reading.keeps_colours() { picture::by_colour(outlines, workshop.layers) } else { vec![(None, outlines)] };
    let mut shapes = Vec::new();
    let mut colours = Vec::new();
    for (colour, strokes) in groups {
        let earlier = colour.map(|_| (std::mem::take(&mut workshop.repairs.layers), workshop.repairs.refusal.clone()));
        let own = shapes_of(strokes, roles, workshop, &mut extras.marks, findings)?;
        if let Some((layers, refusal)) = earlier {
            // Only layers of one colour are cut together, and a colour without shapes is told of as open paths.
            if workshop.repairs.layers.len() < 2 {
                workshop.repairs.layers.clear();
            }
            workshop.repairs.layers.extend(layers);
            if own.is_empty() {
                workshop.repairs.refusal = refusal;
            }
        }
        colours.resize(colours.len() + own.len(), colour);
        shapes.extend(own);
    }
    // The first part of a picture carries the rest, so that cannot be done where only some parts are kept.
    let whole = (reading.tiling.is_some() && reading.parts.is_empty()).then(|| {
        let grain_lines = std::mem::take(&mut extras.grain_lines);
        std::mem::replace(&mut extras, Extras { grain_lines, ..Extras::default() })
    });
    let mut parts = attach::attach(shapes, extras, misses, &workshop.budget)?;
    for (part, colour) in parts.iter_mut().zip(colours) {
        part.colour = colour;
    }
    if let (Some(first), Some(whole)) = (parts.first_mut(), whole) {
        picture::attach_whole(first, whole);
        check_lines(first)?;
    }
    Ok(parts)
}

/// The shapes that these strokes outline, the largest first. What is left of them goes to `marks`, or is unused.
fn shapes_of(
    outlines: Vec<Stroke>,
    roles: &[Role],
    workshop: &mut Workshop,
    marks: &mut Vec<Path>,
    findings: &mut Findings,
) -> Result<Vec<Shape>, Error> {
    let is_marked = |layer: usize| roles[layer] == Role::OutlinesAndMarks;
    let mut assembly = outline::assemble(outlines, is_marked, workshop)?;
    marks.append(&mut assembly.marks);
    for Stray { path, layer, .. } in assembly.strays {
        if is_marked(layer) && !assembly.shapes.is_empty() { &mut *marks } else { &mut findings.unused }.push(path);
    }
    // Rounded, so that the order does not hang on the last digits of a file.
    assembly.shapes.sort_by_cached_key(|shape| {
        let Point { x, y } = shape.bounds().min;
        [-shape.area().sqrt(), x, y].map(|measure| (measure * 100.0).round() as i64)
    });
    Ok(assembly.shapes)
}

fn report_wide(sketch: &Sketch, roles: &[Role], findings: &mut Findings) {
    let widths = || sketch.wide_lines.iter().filter(|(layer, _)| roles[*layer].has_outlines()).map(|(_, width)| *width);
    if let Some(widest) = widths().reduce(f64::max) {
        let lines = counted(widths().count(), "polyline");
        let message = format!("read along the middle: {lines} up to {} mm wide", rounded(widest));
        findings.warn("width-ignored", format!("{message}; if the width is material, draw its edges"));
    }
}

fn report_open(findings: &mut Findings) {
    let length = |path: &Path| path.segments().map(|segment| segment.length()).sum::<f64>();
    let open = || findings.unused.iter().filter(|path| !path.closed);
    let Some((longest, path)) =
        open().map(|path| (length(path), path)).max_by(|first, second| first.0.total_cmp(&second.0))
    else {
        return;
    };
    let count = counted(open().count(), "open path");
    let longest = rounded(longest);
    let message = format!("left out {count}, the longest {longest} mm from {}", path.vertices[0].point);
    let ends = open().flat_map(|path| [path.vertices[0].point, path.vertices[path.vertices.len() - 1].point]);
    findings.spots.extend(ends.map(|end| (Defect::OpenEnd, end)));
    findings.warn("open-paths", format!("{message}; --mark-layer '*' keeps those inside a part as marks"));
}

/// For each layer, whether outlines will be taken from it.
pub fn outline_layers(sketch: &Sketch, reading: &Reading) -> Result<Vec<bool>, Error> {
    let roles = roles::assign(sketch, reading, &mut Findings::default())?;
    Ok(roles.into_iter().map(Role::has_outlines).collect())
}
