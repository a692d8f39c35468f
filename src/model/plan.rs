//! The result of splitting: cuts, pieces and a lower bound for each part.

use super::{Nesting, Part, Proof, ProofKind, ReportUnits, Rules, StockLine, StockUse, stock_list};
use crate::error::Warning;
use crate::geometry::{Point, Segment, Shape};

/// How each part of a drawing is split.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// Text from the input; never trusted as markup or as a file name.
    pub(crate) title: Option<String>,
    /// As they were asked for; [`Rules::for_part`] gives each part's own directions.
    pub(crate) rules: Rules,
    /// The most deviation from a true curve where one is flattened.
    pub(crate) tolerance: f64,
    pub(crate) parts: Vec<PartPlan>,
    pub(crate) warnings: Vec<Warning>,
    /// The layout that the seams were chosen for. Whatever changes a piece must drop it.
    pub(crate) nesting: Option<Nesting>,
}

impl Plan {
    /// One entry for each part, in the drawing's order.
    pub fn parts(&self) -> &[PartPlan] {
        &self.parts
    }

    /// The name of the drawing's file, if it was read from one. It heads the assembly sheet and the picture.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The rules, as they were asked for.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The same plan, reported in other units than those of its rules.
    #[must_use]
    pub fn with_report_units(mut self, units: ReportUnits) -> Self {
        self.rules.report_units = units;
        if let Some(nesting) = &mut self.nesting {
            nesting.usage.units = units;
        }
        self
    }

    /// The most deviation from a true curve where one is flattened, in millimetres.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The number of pieces in all parts.
    pub fn piece_count(&self) -> usize {
        self.parts.iter().map(|part| part.pieces.len()).sum()
    }

    /// The length of all seams in millimetres.
    pub fn seam_length(&self) -> f64 {
        self.parts.iter().map(PartPlan::seam_length).sum()
    }

    /// What its layout takes of the stock, if it keeps one, as the plans of [`optimize`](crate::optimize()) do.
    pub fn stock_use(&self) -> Option<StockUse> {
        self.nesting.as_ref().map(|nesting| nesting.usage)
    }

    /// What its layout takes of each kind in its [`Rack`](crate::Rack); empty without a rack or a layout.
    pub fn stock_list(&self) -> Vec<StockLine> {
        let listed = self.nesting.as_ref().zip(self.rules.rack());
        listed.map(|(nesting, rack)| stock_list(&nesting.taken, rack, self.rules.report_units)).unwrap_or_default()
    }

    /// What was skipped, guessed or relaxed, from reading onwards.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The pieces of one part, and how far their count is proven.
#[derive(Clone, Debug, PartialEq)]
pub struct PartPlan {
    pub(crate) part: Part,
    /// The least neck in force, which is below the rules' default where that had to be relaxed.
    pub(crate) min_neck: f64,
    pub(crate) cuts: Vec<Cut>,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) lower_bound: usize,
    pub(crate) proof: Proof,
    /// The pieces that a fixed grid from the bounding box's corner makes, where the rules permit one.
    pub(crate) grid: Option<usize>,
    /// The pieces that square seams would take, where leaning or stepped ones save some.
    pub(crate) square: Option<usize>,
    /// The pieces that were found without joints, allowance and the guillotine rule, where the count is not proven.
    pub(crate) relaxed: Option<usize>,
    pub(crate) untidied: Untidied,
}

/// The cuts that the solver had before it moved them for their looks; none if it did not. They may nest better.
///
/// They are only a hint for the search for less stock. So they are not stored, and make no two plans differ.
#[derive(Clone, Debug, Default)]
pub struct Untidied(pub Vec<Cut>);

impl PartialEq for Untidied {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl PartPlan {
    /// The part that was split.
    pub fn part(&self) -> &Part {
        &self.part
    }

    /// The seams, each once. Under the guillotine rule they are in an order that works.
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    /// The pieces, where they lie in the drawing.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// No plan under these rules has fewer pieces.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the count is proven to be the least.
    pub fn is_optimal(&self) -> bool {
        self.pieces.len() == self.lower_bound
    }

    /// The kind of argument behind [`Self::lower_bound`].
    pub fn proof_kind(&self) -> ProofKind {
        self.proof.kind()
    }

    /// The least neck in force, in millimetres. It is below the default where no plan was found that meets that.
    pub fn min_neck(&self) -> f64 {
        self.min_neck
    }

    /// For comparison, the pieces that a fixed grid makes; `None` where the rules permit no grid.
    pub fn grid_count(&self) -> Option<usize> {
        self.grid
    }

    /// The pieces that square seams would take, where this plan's leaning or stepped ones save some.
    pub fn square_count(&self) -> Option<usize> {
        self.square
    }

    /// The pieces that the part takes without joints, allowance and the guillotine rule. It is only known where one of
    /// those may be what keeps the count above its bound.
    pub fn relaxed_count(&self) -> Option<usize> {
        self.relaxed
    }

    /// The length of all seams in millimetres.
    pub fn seam_length(&self) -> f64 {
        self.cuts.iter().fold(0.0, |sum, cut| sum + cut.from.distance(cut.to))
    }
}

/// A straight cut through material, with a different piece on each side at every point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// One end.
    pub from: Point,
    /// The other end.
    pub to: Point,
}

impl Cut {
    /// The cut from one point to another.
    pub fn new(from: impl Into<Point>, to: impl Into<Point>) -> Self {
        Self { from: from.into(), to: to.into() }
    }

    pub(crate) fn segment(self) -> Segment {
        Segment::line(self.from, self.to)
    }
}

/// A piece in the drawing's frame, before joints, allowance and kerf.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub(crate) id: String,
    pub(crate) grain: f64,
    pub(crate) shape: Shape,
}

impl Piece {
    /// The part's number and the piece's letters, such as `1A`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The direction in the drawing along which the stock's length runs, in `0..180` degrees.
    pub fn grain(&self) -> f64 {
        self.grain
    }

    /// The outline and holes.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }
}

/// `1A` to `1Z`, then `1AA`, from indices that start at zero.
pub fn piece_id(part: usize, piece: usize) -> String {
    const LETTERS: usize = 26;
    let mut id = (part + 1).to_string();
    let digits = id.len();
    // Bijective base 26, as a spreadsheet names its columns: there is no letter for zero.
    let mut rest = piece + 1;
    while rest > 0 {
        let letter = b'A' + ((rest - 1) % LETTERS) as u8;
        id.insert(digits, char::from(letter));
        rest = (rest - 1) / LETTERS;
    }
    id
}
