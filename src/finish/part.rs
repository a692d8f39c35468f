//! The steps that finish the pieces of one part.

use std::collections::HashSet;

use rayon::prelude::*;

use super::check::Check;
use super::joints::{self, Joints};
use super::marks::{Labeller, seam_marks};
use super::notes::{Note, Shortfall};
use super::seams::Seams;
use super::{allowance, kerf};
use crate::error::{Error, ErrorKind};
use crate::geometry::{Bounds, Circle, Divider, Path, Point, RingIndex, Shape};
use crate::model::{FinishedPiece, Finishing, PartPlan, Rules};

/// What rounding may move a point by, against its distance from the origin.
const ROUNDING: f64 = 1e-14;

#[derive(Default)]
pub struct FinishedPart {
    pub pieces: Vec<FinishedPiece>,
    pub seams: Vec<Path>,
    pub notes: Vec<Note>,
}

/// Finishes the part that has this `number` in its plan.
pub fn finish_part(
    number: usize,
    split: &PartPlan,
    rules: &Rules,
    finishing: &Finishing,
) -> Result<FinishedPart, Error> {
    let bounds = split.part.shape.bounds();
    let rounding = ROUNDING * bounds.min.length().max(bounds.max.length());
    let epsilon = rules.slack().fit.max(rounding);
    let seams = Seams::of(split, epsilon);
    let has_seams = !seams.sides.is_empty();
    let tool_diameter = finishing.tool_diameter.map(|diameter| diameter.max(rules.kerf));
    let joint = rules.joint.as_ref().filter(|_| has_seams);
    let finisher = Finisher {
        number,
        split,
        rules,
        seams: &seams,
        joints: joint.map(|joint| Joints::place(&seams, split, rules, joint, finishing)),
        divider: (rules.allowance > 0.0 && has_seams).then(|| Divider::new(&split.part.shape)),
        check: Check { rules, epsilon, rounding },
        mark_bounds: split.part.marks.iter().map(|mark| mark.bounds().grown(epsilon)).collect(),
        tool_diameter,
        has_labels: finishing.labels,
    };

    let mut part = FinishedPart::default();
    part.seams = finisher.seam_paths(&mut part.notes);
    let results: Vec<_> = (0..split.pieces.len()).into_par_iter().map(|piece| finisher.finish(piece)).collect();
    for result in results {
        let (piece, notes) = result?;
        part.pieces.push(piece);
        part.notes.extend(notes);
    }
    Ok(part)
}

/// What the pieces of a part share.
struct Finisher<'a> {
    number: usize,
    split: &'a PartPlan,
    rules: &'a Rules,
    seams: &'a Seams,
    joints: Option<Joints<'a>>,
    /// The whole part, where there is an allowance to add.
    divider: Option<Divider<'a>>,
    check: Check<'a>,
    /// For each of the part's own marks.
    mark_bounds: Vec<Bounds>,
    tool_diameter: Option<f64>,
    has_labels: bool,
}

/// The strokes of a piece's labels, of which the grain arrow is the last.
#[derive(Default)]
struct Labels {
    strokes: Vec<Path>,
    /// The circle within which that arrow may turn.
    arrow: Option<Circle>,
}

impl Finisher<'_> {
    /// Each seam once, with its tongues.
    fn seam_paths(&self, notes: &mut Vec<Note>) -> Vec<Path> {
        let Some(joints) = &self.joints else {
            return self.split.cuts.iter().map(|cut| Path::polyline([cut.from, cut.to])).collect();
        };
        let mut paths = Vec::new();
        for side in (0..self.seams.sides.len()).step_by(2) {
            paths.push(joints.seam(side));
            if joints.is_straight(side) {
                notes.push(self.seam_note(Shortfall::StraightSeam, side));
            }
        }
        paths
    }

    fn finish(&self, piece: usize) -> Result<(FinishedPiece, Vec<Note>), Error> {
        let mut notes = Vec::new();
        let true_shape = self.true_shape(piece, &mut notes)?;
        let kerfed = self.checked_with_kerf(piece, &true_shape, &mut notes)?;
        let grain = self.grain_with_the_nap(piece);
        let mut marks = self.marks(piece, &true_shape);
        let mut labels = Labels::default();
        if self.has_labels {
            // Labels stay inside the seam line, where no overlap is trimmed away.
            let room = if self.divider.is_some() { &self.seams.shapes[piece] } else { &true_shape };
            let labeller = Labeller::new(room, &marks, self.rules, self.tool_diameter);
            labels = self.labels(piece, labeller, grain, &mut notes);
        }
        marks.extend(labels.strokes);
        let id = self.id(piece).to_owned();
        let shape = kerfed.unwrap_or(true_shape);
        Ok((FinishedPiece { part: self.number, id, grain, shape, marks, arrow: labels.arrow }, notes))
    }

    /// The piece as it should come off the machine: with its allowance, or with its joints and dog-bones.
    fn true_shape(&self, piece: usize, notes: &mut Vec<Note>) -> Result<Shape, Error> {
        if let Some(divider) = self.divider.as_ref().filter(|_| !self.seams.of_piece[piece].is_empty()) {
            let widened = allowance::widen(self.seams, piece, self.split.pieces[piece].grain, divider, self.rules);
            let widened = widened.ok_or_else(|| self.refusal(piece, "has no outline with its allowance"))?;
            notes.extend(self.piece_notes(Shortfall::NarrowAllowance, piece, widened.narrowed));
            return Ok(widened.shape);
        }
        let jointed = match &self.joints {
            Some(joints) => joints.shape(piece),
            None => self.seams.shapes[piece].clone(),
        };
        let Some(diameter) = self.tool_diameter else { return Ok(jointed) };
        let mated = self.mated_corners(piece);
        if mated.is_empty() {
            return Ok(jointed);
        }
        let relieved = joints::relieve(&jointed, diameter, |point| mated.contains(&bits(point)));
        notes.extend(self.piece_notes(Shortfall::NoDogBone, piece, relieved.cramped));
        Ok(relieved.shape)
    }

    /// The corners that another piece must fit into: those where a seam turns, and those of joints.
    fn mated_corners(&self, piece: usize) -> HashSet<[u64; 2]> {
        let rings: Vec<_> = self.seams.shapes[piece].contours().collect();
        let mut mated = HashSet::new();
        for [before, after] in self.seams.corners(piece) {
            if before.edge != after.edge {
                mated.insert(bits(rings[after.ring].vertices[after.edge].point));
            }
        }
        if let Some(joints) = &self.joints {
            for &side in &self.seams.of_piece[piece] {
                mated.extend(joints.vertices(side).iter().map(|vertex| bits(vertex.point)));
            }
        }
        mated
    }

    /// Checks what will be cut, and gives the tool's path if a kerf makes that differ from `shape`.
    fn checked_with_kerf(&self, piece: usize, shape: &Shape, notes: &mut Vec<Note>) -> Result<Option<Shape>, Error> {
        let check = |cut: &Shape| {
            let verdict = self.check.verdict(cut, self.split.pieces[piece].grain);
            verdict.map_err(|fault| format!("{fault} once it is finished"))
        };
        if self.rules.kerf > 0.0 {
            let kerfed =
                kerf::compensate(shape, self.rules.kerf, check).map_err(|fault| self.refusal(piece, &fault))?;
            notes.extend(self.piece_notes(Shortfall::LostHole, piece, kerfed.lost_holes));
            notes.extend(self.piece_notes(Shortfall::UncutDetail, piece, kerfed.uncut));
            if kerfed.is_flattened {
                notes.extend(self.piece_notes(Shortfall::FlatKerf, piece, vec![shape.bounds().center()]));
            }
            return Ok(Some(kerfed.shape));
        }
        // A piece that nothing has changed has passed the plan's own check.
        if *shape != self.seams.shapes[piece] {
            check(shape).map_err(|fault| self.refusal(piece, &fault))?;
        }
        Ok(None)
    }

    /// The sense of the piece's grain that is nearer to the part's zero of grain.
    fn grain_with_the_nap(&self, piece: usize) -> f64 {
        let grain = self.split.pieces[piece].grain;
        let is_backwards = Point::at_angle(grain - self.split.part.grain_zero).x < 0.0;
        grain + if is_backwards { 180.0 } else { 0.0 }
    }

    /// The part's own marks and the allowance's, as far as they lie on this piece.
    fn marks(&self, piece: usize, shape: &Shape) -> Vec<Path> {
        let mut of_allowance = Vec::new();
        if self.divider.is_some() {
            for &side in &self.seams.of_piece[piece] {
                of_allowance.extend(seam_marks(self.seams, side, self.rules.allowance));
            }
        }
        if of_allowance.is_empty() && self.mark_bounds.is_empty() {
            return Vec::new();
        }
        let boundary = RingIndex::of(shape);
        let bounds = shape.bounds();
        let of_part = self.split.part.marks.iter().zip(&self.mark_bounds);
        let nearby = of_part.filter(|(_, around)| around.meets(bounds)).map(|(mark, _)| mark);
        nearby.chain(&of_allowance).flat_map(|mark| boundary.clip(mark, self.seams.epsilon)).collect()
    }

    /// The neighbours' ids, the piece's own and last its arrow.
    fn labels(&self, piece: usize, mut labeller: Labeller, grain: f64, notes: &mut Vec<Note>) -> Labels {
        // The piece's own id matters most, so it has the first choice of room.
        let Some(name) = labeller.name(self.id(piece), grain) else {
            let place = self.split.pieces[piece].shape.bounds().center();
            notes.extend(self.piece_notes(Shortfall::NoLabel, piece, vec![place]));
            return Labels::default();
        };
        let socket_depth = self.rules.joint.as_ref().map_or(0.0, |joint| joint.depth() + joint.clearance);
        let mut strokes = Vec::new();
        let mut mentioned = HashSet::new();
        let mut unlabelled_sides = Vec::new();
        for &side in &self.seams.of_piece[piece] {
            let neighbour = self.seams.neighbour(side);
            if let Some(label) = labeller.neighbour(self.id(neighbour), self.seams.sides[side].line, socket_depth) {
                strokes.extend(label);
                mentioned.insert(neighbour);
            } else {
                unlabelled_sides.push(side);
            }
        }
        // A neighbour gets one note, and only if none of its seams has a label.
        for side in unlabelled_sides {
            if mentioned.insert(self.seams.neighbour(side)) {
                notes.push(self.seam_note(Shortfall::NoNeighbourLabel, side));
            }
        }
        strokes.extend(name.strokes);
        Labels { strokes, arrow: Some(name.arrow) }
    }

    fn id(&self, piece: usize) -> &str {
        &self.split.pieces[piece].id
    }

    fn piece_notes(&self, shortfall: Shortfall, piece: usize, places: Vec<Point>) -> impl Iterator<Item = Note> {
        places.into_iter().map(move |place| Note { shortfall, subject: self.id(piece).to_owned(), place })
    }

    fn seam_note(&self, shortfall: Shortfall, side: usize) -> Note {
        let own = self.seams.sides[side];
        let subject = format!("{}/{}", self.id(own.piece), self.id(self.seams.neighbour(side)));
        Note { shortfall, subject, place: own.line.point_at(0.5) }
    }

    fn refusal(&self, piece: usize, fault: &str) -> Error {
        Error::new(ErrorKind::GaveUp, "cannot-finish", format!("piece {} {fault}", self.id(piece)))
            .with_mend("try a slightly different --width, --joint-size, --allowance, --kerf or --tool-diameter")
    }
}

/// A key by which a copy of a point is recognised exactly.
fn bits(point: Point) -> [u64; 2] {
    [point.x.to_bits(), point.y.to_bits()]
}
