//! The steps that finish the pieces of one part.

use std::collections::HashSet;

use rayon::prelude::*;

use super::check::Check;
use super::joints::{self, Joints};
use super::keys::KeyMaker;
use super::marks::{Labeller, is_planed_on_face, scarf_marks, seam_marks};
use super::notes::{Note, Shortfall};
use super::seams::Seams;
use super::trim::Trim;
use super::{allowance, kerf};
use crate::error::{Error, ErrorKind};
use crate::geometry::{Bounds, Circle, Divider, Path, Point, RingIndex, Shape};
use crate::model::{Artwork, FinishedPiece, Finishing, JointKind, LabelPlace, Layer, PartPlan, Rules};

/// What rounding may move a point by, against its distance from the origin.
const ROUNDING: f64 = 1e-14;

#[derive(Default)]
pub struct FinishedPart {
    pub pieces: Vec<FinishedPiece>,
    pub keys: Vec<FinishedPiece>,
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
    let joint = rules.joint.as_ref().filter(|joint| has_seams && joint.kind != JointKind::Scarf);
    let untraced = || refusal(format!("the trim of part {} cannot be traced along its pieces", number + 1));
    let trim = (rules.trim > 0.0).then(|| Trim::of(split, &seams, rules).ok_or_else(untraced)).transpose()?;
    let hemmed_part = trim.as_ref().map(|trim| trim.around(&split.part.shape));
    let on_stock: Vec<&Shape> = match &trim {
        Some(trim) => trim.pieces.iter().map(|piece| &piece.shape).collect(),
        None => split.pieces.iter().map(|piece| &piece.shape).collect(),
    };
    let finisher = Finisher {
        number,
        split,
        rules,
        seams: &seams,
        joints: joint.map(|joint| Joints::place(&seams, split, &on_stock, rules, joint, finishing)),
        trim: trim.as_ref(),
        divider: (rules.overhang() > 0.0 && has_seams)
            .then(|| Divider::new(hemmed_part.as_ref().unwrap_or(&split.part.shape))),
        check: Check { rules, epsilon, rounding },
        mark_bounds: split.part.marks.iter().map(|mark| mark.bounds().grown(epsilon)).collect(),
        tool_diameter,
        label_place: finishing.labels.then_some(finishing.label_place),
    };

    let mut part = FinishedPart::default();
    part.seams = finisher.seam_paths(&mut part.notes);
    let results: Vec<_> = (0..split.pieces.len()).into_par_iter().map(|piece| finisher.finish(piece)).collect();
    for result in results {
        let (piece, notes) = result?;
        part.pieces.push(piece);
        part.notes.extend(notes);
    }
    part.keys = finisher.keys()?;
    Ok(part)
}

/// What the pieces of a part share.
struct Finisher<'a> {
    number: usize,
    split: &'a PartPlan,
    rules: &'a Rules,
    seams: &'a Seams,
    joints: Option<Joints<'a>>,
    trim: Option<&'a Trim>,
    /// The whole part with any trim, where there is an allowance or a scarf to add.
    divider: Option<Divider<'a>>,
    check: Check<'a>,
    /// For each of the part's own marks.
    mark_bounds: Vec<Bounds>,
    tool_diameter: Option<f64>,
    label_place: Option<LabelPlace>,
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
            paths.extend(joints.seam(side));
            if joints.is_straight(side) {
                notes.push(self.seam_note(Shortfall::StraightSeam, side));
            }
        }
        paths
    }

    /// The loose keys, seam by seam.
    fn keys(&self) -> Result<Vec<FinishedPiece>, Error> {
        let Some(joints) = &self.joints else { return Ok(Vec::new()) };
        let Self { number, split, tool_diameter, label_place, .. } = *self;
        let has_labels = label_place == Some(LabelPlace::Face);
        let maker = KeyMaker { number, split, check: &self.check, tool_diameter, has_labels };
        let keys = (0..self.seams.sides.len()).step_by(2).flat_map(|side| joints.keys(side));
        keys.enumerate().map(|(index, key)| maker.finish(index, &key).map_err(refusal)).collect()
    }

    fn finish(&self, piece: usize) -> Result<(FinishedPiece, Vec<Note>), Error> {
        let mut notes = Vec::new();
        let jointed = self.jointed(piece, &mut notes);
        let true_shape = self.true_shape(piece, &jointed, &mut notes)?;
        let kerfed = self.checked_with_kerf(piece, &true_shape, &mut notes)?;
        let grain = self.grain_with_the_nap(piece);
        let mut marks = self.marks(piece, &true_shape);
        let mut labels = Labels::default();
        let is_on_back = self.label_place == Some(LabelPlace::Back);
        if is_on_back || self.label_place == Some(LabelPlace::Face) {
            let avoided = if is_on_back { Vec::new() } else { self.with_engraving(&marks, &jointed) };
            // Labels stay inside the seam and fold lines, where nothing is cut or folded away.
            let mut labeller = Labeller::new(&jointed, &avoided, self.rules, self.tool_diameter);
            labeller.is_mirrored = is_on_back;
            labels = self.labels(piece, labeller, grain, &mut notes);
        }
        let mut artwork = Artwork::default();
        if is_on_back {
            artwork.lines.extend(labels.strokes.into_iter().map(|stroke| (Layer::Back, stroke)));
        } else {
            marks.extend(labels.strokes);
        }
        let id = self.id(piece).to_owned();
        let shape = kerfed.unwrap_or(true_shape);
        Ok((
            FinishedPiece { part: self.number, id, grain, shape, marks, arrow: labels.arrow, joins: None, artwork },
            notes,
        ))
    }

    /// The marks, and the engraving near `shape`: all that a label keeps off.
    fn with_engraving(&self, marks: &[Path], shape: &Shape) -> Vec<Path> {
        let engraved = self.split.part.engravings.iter().flat_map(|engraving| &engraving.paths);
        let bounds = shape.bounds();
        marks.iter().chain(engraved.filter(|path| path.bounds().meets(bounds))).cloned().collect()
    }

    /// The piece as it should come off the machine: `jointed` with its trim, or with its trim and its allowance.
    fn true_shape(&self, piece: usize, jointed: &Shape, notes: &mut Vec<Note>) -> Result<Shape, Error> {
        let filled_slot = self.trim.and_then(|trim| trim.filled_slot(piece, self.joints.is_some()));
        notes.extend(self.piece_notes(Shortfall::FilledSlot, piece, Vec::from_iter(filled_slot)));
        let Some(divider) = self.divider.as_ref().filter(|_| !self.seams.of_piece[piece].is_empty()) else {
            return Ok(self.trim.map_or_else(|| jointed.clone(), |trim| trim.added_to(jointed)));
        };
        let hemmed = self.trim.map(|trim| &trim.pieces[piece]);
        let widened = allowance::widen(self.seams, piece, hemmed, self.split.pieces[piece].grain, divider, self.rules);
        let widened = widened.ok_or_else(|| self.refusal(piece, "has no outline with its allowance"))?;
        notes.extend(self.piece_notes(Shortfall::NarrowAllowance, piece, widened.narrowed));
        Ok(widened.shape)
    }

    /// The piece as it lies in the assembled part: with its tongues, sockets and dog-bones.
    fn jointed(&self, piece: usize, notes: &mut Vec<Note>) -> Shape {
        let jointed = match &self.joints {
            Some(joints) => joints.shape(piece),
            None => self.seams.shapes[piece].clone(),
        };
        // Pieces that overlap fit into no corner.
        let Some(diameter) = self.tool_diameter.filter(|_| self.divider.is_none()) else { return jointed };
        let mated = self.mated_corners(piece);
        if mated.is_empty() {
            return jointed;
        }
        let relieved = joints::relieve(&jointed, diameter, |point| mated.contains(&bits(point)));
        notes.extend(self.piece_notes(Shortfall::NoDogBone, piece, relieved.cramped));
        relieved.shape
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

    /// The part's own marks and those of the allowance, scarf and trim, as far as they lie on this piece.
    fn marks(&self, piece: usize, shape: &Shape) -> Vec<Path> {
        let mut added = self.trim.map(|trim| trim.marks(piece)).unwrap_or_default();
        if self.divider.is_some() {
            for &side in &self.seams.of_piece[piece] {
                added.extend(match self.scarf() {
                    Some(length) => scarf_marks(self.seams.sides[side].line, length),
                    None => seam_marks(self.seams, side, self.rules.allowance),
                });
            }
        }
        if added.is_empty() && self.mark_bounds.is_empty() {
            return Vec::new();
        }
        let boundary = RingIndex::of(shape);
        let bounds = shape.bounds();
        let of_part = self.split.part.marks.iter().zip(&self.mark_bounds);
        let nearby = of_part.filter(|(_, around)| around.meets(bounds)).map(|(mark, _)| mark);
        nearby.chain(&added).flat_map(|mark| boundary.clip(mark, self.seams.epsilon)).collect()
    }

    /// The neighbours' ids, the piece's own and last its arrow.
    fn labels(&self, piece: usize, mut labeller: Labeller, grain: f64, notes: &mut Vec<Note>) -> Labels {
        // The piece's own id matters most, so it has the first choice of room.
        let Some(name) = labeller.name(self.id(piece), grain) else {
            let place = self.split.pieces[piece].shape.bounds().center();
            notes.extend(self.piece_notes(Shortfall::NoLabel, piece, vec![place]));
            return Labels::default();
        };
        let slope = self.scarf().map(|length| length / 2.0);
        let socket_depth = self.rules.joint.as_ref().map_or(0.0, |joint| joint.size + joint.clearance);
        let mut strokes = Vec::new();
        let mut mentioned = HashSet::new();
        let mut unlabelled_sides = Vec::new();
        for &side in &self.seams.of_piece[piece] {
            let neighbour = self.seams.neighbour(side);
            let line = self.seams.sides[side].line;
            let label = match slope {
                Some(slope) => labeller.scarf(self.id(neighbour), line, slope, is_planed_on_face(line)),
                None => labeller.neighbour(self.id(neighbour), line, socket_depth),
            };
            if let Some(label) = label {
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

    /// The length of a scarf's slope, if the seams are scarfed.
    fn scarf(&self) -> Option<f64> {
        self.rules.joint.as_ref().filter(|joint| joint.kind == JointKind::Scarf).map(|joint| joint.size)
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
        refusal(format!("piece {} {fault}", self.id(piece)))
    }
}

fn refusal(message: String) -> Error {
    Error::new(ErrorKind::GaveUp, "cannot-finish", message)
        .with_mend("try a slightly different --width, --joint-size, --allowance, --trim, --kerf or --tool-diameter")
}

/// A key by which a copy of a point is recognised exactly.
fn bits(point: Point) -> [u64; 2] {
    [point.x.to_bits(), point.y.to_bits()]
}
