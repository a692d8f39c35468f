use super::{Part, Proof, Rules};
use crate::error::Warning;
use crate::geometry::{Point, Segment, Shape};

/// How each part of a drawing is split.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// As they were asked for; [`Rules::for_part`] gives each part's own directions.
    pub(crate) rules: Rules,
    /// The most deviation from a true curve where one is flattened.
    pub(crate) tolerance: f64,
    pub(crate) parts: Vec<PartPlan>,
    pub(crate) warnings: Vec<Warning>,
}

impl Plan {
    /// One entry for each part, in the drawing's order.
    pub fn parts(&self) -> &[PartPlan] {
        &self.parts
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
    let (mut id, mut rest) = ((part + 1).to_string(), piece + 1);
    let digits = id.len();
    while rest > 0 {
        id.insert(digits, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    id
}
