//! A part with its cuts and pieces, as a plan stores them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};

use super::flat::valid_entry;
use super::refusal::bad_plan;
use crate::error::{Error, Warning};
use crate::format::figure::FigureEntry;
use crate::format::finished::FinishedEntry;
use crate::format::layout::{PlacementEntry, or_nothing};
use crate::format::outline::{ExactEntry, PartEntry, RingEntry, ShapeEntry, contour};
use crate::format::proof::ProofEntry;
use crate::geometry::validity::{check_bounds, check_shape, check_vertices};
use crate::geometry::{Contour, Point, Segment, half_turn};
use crate::model::{Cut, Figure, FinishedPiece, Part, PartPlan, Piece, Rules, Untidied, piece_id, share};

/// The greatest coordinate, bulge or arc length in a plan. Past it, products overflow or lose every digit of a tolerance.
const LARGEST_NUMBER: f64 = 1e10;

/// The pieces of one part, and how far their count is proven.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "PartPlan")]
pub struct PartPlanEntry<P = PieceEntry> {
    /// No plan under these rules has fewer pieces.
    pub lower_bound: usize,
    /// True exactly when the count of pieces equals `lower_bound`.
    pub optimal: bool,
    /// The pieces that a fixed grid makes, where the rules permit one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grid: Option<usize>,
    /// The pieces that square seams would take, where leaning or stepped ones save some.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub square: Option<usize>,
    /// The pieces that were found without joints, allowance and the guillotine rule, where the count is not proven.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub relaxed: Option<usize>,
    /// The least neck in force, which is below the default where that had to be relaxed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_neck: Option<f64>,
    /// The seams, each once. Under the guillotine rule they are in an order that works.
    pub cuts: Vec<CutEntry>,
    pub pieces: Vec<P>,
    /// The part that was split.
    pub outline: PartEntry,
    /// In a tiled plan, whose outline is the region of the tiles: the drawing's shapes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub picture: Vec<FigureEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<ProofEntry>,
}

/// A straight cut with a different piece on each side.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Cut")]
pub struct CutEntry {
    pub from: [f64; 2],
    pub to: [f64; 2],
}

/// A piece where it lies in the drawing, before joints, allowance and kerf.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Piece")]
pub struct PieceEntry {
    /// The part's number and the piece's letters, such as `1A`.
    #[serde(default)]
    pub id: String,
    /// The direction in the drawing along which the stock's length runs.
    pub grain: f64,
    /// The outline, flattened.
    pub outer: RingEntry,
    #[serde(default)]
    pub holes: Vec<RingEntry>,
    /// The rings with their arcs; used only if `outer` and `holes` are these rings flattened.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<ExactEntry>,
    /// In a tiled plan: its share of the picture, before any overlap.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "or_nothing")]
    pub content: Option<Vec<FigureEntry>>,
    /// With joints, allowance or kerf, or on request.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    #[schemars(!skip_deserializing, default)]
    pub finished: Option<FinishedEntry>,
    /// On request.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "or_nothing")]
    pub placement: Option<PlacementEntry>,
}

/// A piece that becomes its entry only as it is written, so that a large plan is not held twice.
pub struct PieceView<'a> {
    piece: &'a Piece,
    picture: &'a [Figure],
    tolerance: f64,
    pub finished: Option<&'a FinishedPiece>,
    pub placement: Option<Box<PlacementEntry>>,
}

/// Something that was skipped, guessed or relaxed. Another program may give the text alone.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "a warning is text, or has a \"code\" and a \"message\"")]
#[schemars(rename = "PlanWarning")]
pub enum WarningEntry {
    Coded { code: String, message: String },
    Text(String),
}

impl WarningEntry {
    pub fn new(warning: &Warning) -> Self {
        Self::Coded { code: warning.code.clone(), message: warning.message.clone() }
    }

    pub fn into_warning(self) -> Warning {
        match self {
            Self::Coded { code, message } => Warning { code, message },
            Self::Text(message) => Warning::new("other", message),
        }
    }
}

/// `exact`, unless points were taken out of the flattened rings, which then no longer follow its arcs.
fn followed(exact: Option<ExactEntry>, outer: &RingEntry, holes: &[RingEntry], tolerance: f64) -> Option<ExactEntry> {
    exact.filter(|exact| {
        let mut rings = std::iter::once((&exact.outer, outer)).chain(exact.holes.iter().zip(holes));
        rings.all(|(exact, flat)| {
            let chords = |ring: Contour| ring.segments().map(|segment| segment.chord_count(tolerance) as f64).sum();
            flat.len() as f64 >= chords(contour(exact.clone()))
        })
    })
}

fn figure_entries(figures: &[Figure], tolerance: f64) -> Vec<FigureEntry> {
    figures.iter().map(|figure| FigureEntry::new(figure, valid_entry(&figure.shape, tolerance))).collect()
}

/// The picture's shapes, which are clipped before any validator sees them and so must be valid.
fn checked_picture(entries: Vec<FigureEntry>) -> Result<Vec<Figure>, Error> {
    let figures: Vec<Figure> = entries.into_iter().map(FigureEntry::into_figure).collect();
    for (figure, number) in figures.iter().zip(1..) {
        check_shape(&figure.shape)
            .map_err(|error| bad_plan(format!("in shape {number} of the picture, {}", error.message())))?;
    }
    Ok(figures)
}

impl Serialize for PieceView<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Piece { id, grain, shape } = self.piece;
        let placement = self.placement.as_deref().cloned();
        let ShapeEntry { outer, holes, exact } = valid_entry(shape, self.tolerance);
        let finished = self.finished.map(|piece| {
            FinishedEntry::new(piece, placement.as_ref().map_or(piece.grain, |placed| placed.grain), self.tolerance)
        });
        let content =
            (!self.picture.is_empty()).then(|| figure_entries(&share(self.picture, self.piece), self.tolerance));
        PieceEntry { id: id.clone(), grain: *grain, outer, holes, exact, content, finished, placement }
            .serialize(serializer)
    }
}

impl PieceEntry {
    fn into_piece(self, default_id: impl FnOnce() -> String, tolerance: f64) -> Result<Piece, Error> {
        let Self { id, grain, outer, holes, exact, .. } = self;
        // An id goes into file names and onto the material.
        if id.len() > 32 || !id.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_".contains(letter)) {
            let shown: String = id.chars().take(40).collect();
            return Err(Error::input("bad-plan", format!("{shown:?} is no id for a piece"))
                .with_mend("use at most 32 letters, digits, - and _"));
        }
        let exact = followed(exact, &outer, &holes, tolerance);
        Ok(Piece {
            id: if id.is_empty() { default_id() } else { id },
            grain: half_turn(grain),
            shape: ShapeEntry { outer, holes, exact }.into_shape(),
        })
    }
}

impl<'a> PartPlanEntry<PieceView<'a>> {
    pub fn new(plan: &'a PartPlan, tolerance: f64) -> Self {
        let view = |piece| PieceView { piece, picture: &plan.part.content, tolerance, finished: None, placement: None };
        Self {
            lower_bound: plan.lower_bound,
            optimal: plan.is_optimal(),
            grid: plan.grid,
            square: plan.square,
            relaxed: plan.relaxed,
            min_neck: Some(plan.min_neck),
            cuts: plan.cuts.iter().map(|cut| CutEntry { from: cut.from.into(), to: cut.to.into() }).collect(),
            pieces: plan.pieces.iter().map(view).collect(),
            outline: PartEntry::new(&plan.part, tolerance),
            picture: figure_entries(&plan.part.content, tolerance),
            proof: Some(ProofEntry::from(&plan.proof)),
        }
    }
}

impl PartPlanEntry {
    /// What each piece of a tiled part says that it holds. A shape that could not be measured counts as missing.
    pub fn take_contents(&mut self) -> Vec<Vec<Figure>> {
        if self.picture.is_empty() {
            return Vec::new();
        }
        let is_sane =
            |ring: &Contour| ring.len() > 1 && check_vertices(&ring.vertices).and(check_bounds(ring.bounds())).is_ok();
        let stated = |piece: &mut PieceEntry| {
            let figures = piece.content.take().into_iter().flatten().map(FigureEntry::into_figure);
            figures.filter(|figure| figure.shape.contours().all(is_sane)).collect()
        };
        self.pieces.iter_mut().map(stated).collect()
    }

    pub fn into_part_plan(self, index: usize, rules: &Rules, tolerance: f64) -> Result<PartPlan, Error> {
        let pieces = self.pieces.into_iter().enumerate();
        let mut outline = self.outline;
        outline.exact = followed(outline.exact, &outline.outer, &outline.holes, tolerance);
        let plan = PartPlan {
            part: Part { content: checked_picture(self.picture)?, ..outline.into_part() },
            min_neck: self.min_neck.unwrap_or(rules.neck()),
            cuts: self.cuts.iter().map(|cut| Cut { from: cut.from.into(), to: cut.to.into() }).collect(),
            pieces: pieces
                .map(|(number, piece)| piece.into_piece(|| piece_id(index, number), tolerance))
                .collect::<Result<_, _>>()?,
            lower_bound: self.lower_bound,
            proof: self.proof.unwrap_or_default().into(),
            grid: self.grid,
            square: self.square,
            relaxed: self.relaxed,
            untidied: Untidied::default(),
        };
        check_numbers(&plan)?;
        Ok(plan)
    }
}

fn check_numbers(plan: &PartPlan) -> Result<(), Error> {
    if plan.min_neck < 0.0 {
        return Err(bad_plan(format!("\"min_neck\" is {} mm", plan.min_neck)));
    }
    let shapes = plan.pieces.iter().map(|piece| &piece.shape).chain([&plan.part.shape]);
    let rings = shapes.flat_map(|shape| shape.contours()).chain(&plan.part.keep_out);
    let lengths = rings.clone().flat_map(Contour::segments).filter(Segment::is_arc).map(|arc| arc.length());
    let paths = plan
        .part
        .marks
        .iter()
        .chain(&plan.part.seams)
        .chain(&plan.part.guides)
        .chain(plan.part.engravings.iter().flat_map(|engraving| &engraving.paths));
    let vertices = rings.map(|ring| &ring.vertices).chain(paths.map(|path| &path.vertices)).flatten();
    let points = vertices.flat_map(|vertex| [vertex.point, Point::new(vertex.bulge, 0.0)]);
    let numbers = points.chain(plan.cuts.iter().flat_map(|cut| [cut.from, cut.to])).flat_map(<[f64; 2]>::from);
    match numbers.chain(lengths).chain([plan.min_neck]).find(|number| number.abs() > LARGEST_NUMBER) {
        Some(number) => {
            Err(bad_plan(format!("a coordinate or length of {number:e} is past the limit of {LARGEST_NUMBER:e}")))
        }
        None => Ok(()),
    }
}
