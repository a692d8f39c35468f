//! The certificates of lower bounds.

use crate::geometry::Point;

/// The kind of argument by which no plan has fewer pieces. The certificate itself is in the plan's JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofKind {
    /// Every plan has a piece. A stored plan that names no proof has this kind too.
    Trivial,
    /// The part fits the stock at no permitted grain.
    Oversize,
    /// The part's area over the most that one piece can have.
    Area,
    /// The part's extent along a direction over the most that one piece can span.
    Extent,
    /// The least width of a convex part.
    Convex,
    /// The exact method for one grain.
    OneGrain,
    /// The longest run of material across the grain, with the allowance at each seam.
    Run,
    /// The least width of a convex polygon inside the part.
    Subpolygon,
    /// Points of the material that fewer pieces cannot all hold.
    Witnesses,
    /// The sum of the bounds of the faces between the drawn seams.
    Faces,
    /// The least of the bounds at each grain that could serve the whole job.
    EachGrain,
    /// The sizes and counts of the kinds in a rack.
    Rack,
}

/// Why no plan has fewer pieces than the lower bound, with what is needed to check that again.
#[derive(Clone, Debug, PartialEq)]
pub enum Proof {
    /// Every plan has a piece.
    Trivial,
    /// The part fits the stock at no permitted grain, so it needs two pieces.
    Oversize,
    /// The part's area over the most that one piece can have.
    Area,
    /// The part's extent along a direction, in degrees, over the most that one piece can span along it.
    Extent { direction: f64 },
    /// The part is convex, so it needs its least extent across a permitted grain over the width (Corollary 17).
    Convex,
    /// One grain, cuts along it only, no length and no holes: the count of the exact method on the tree of chords.
    OneGrain,
    /// One grain and cuts along it only: the longest run of material across the grain, with allowance at each seam.
    Run,
    /// This convex polygon, counter-clockwise, lies inside the material and needs no more pieces than it (Theorem 3).
    Subpolygon { corners: Vec<Point> },
    /// Fewer pieces cannot hold all of some points of the material.
    Witnesses(Witnesses),
    /// No piece crosses a drawn seam, so the bounds of the faces between them add up. A face that is not listed needs
    /// one piece, or two if a drawn seam runs through it.
    Faces(Vec<FaceProof>),
    /// One grain serves the job, and the part needs as many pieces at each permitted one.
    EachGrain(Vec<GrainProof>),
    /// The part fits no kind in the rack whole, or fewer of its largest sheets have less than the part's area.
    Rack,
}

/// The bound of one face between drawn seams.
#[derive(Clone, Debug, PartialEq)]
pub struct FaceProof {
    /// Any point inside the face.
    pub point: Point,
    pub count: usize,
    pub proof: Proof,
}

/// The bound of a part if all its pieces have one grain.
#[derive(Clone, Debug, PartialEq)]
pub struct GrainProof {
    /// Measured as the rules' grains are.
    pub grain: f64,
    pub count: usize,
    pub proof: Proof,
}

impl Proof {
    pub fn kind(&self) -> ProofKind {
        match self {
            Self::Trivial => ProofKind::Trivial,
            Self::Oversize => ProofKind::Oversize,
            Self::Area => ProofKind::Area,
            Self::Extent { .. } => ProofKind::Extent,
            Self::Convex => ProofKind::Convex,
            Self::OneGrain => ProofKind::OneGrain,
            Self::Run => ProofKind::Run,
            Self::Subpolygon { .. } => ProofKind::Subpolygon,
            Self::Witnesses(_) => ProofKind::Witnesses,
            Self::Faces(_) => ProofKind::Faces,
            Self::EachGrain(_) => ProofKind::EachGrain,
            Self::Rack => ProofKind::Rack,
        }
    }

    /// The same proof for the part after it was moved by `offset`.
    pub fn moved(&self, offset: Point) -> Self {
        let moved = |points: &Vec<Point>| points.iter().map(|point| *point + offset).collect();
        match self {
            Self::Subpolygon { corners } => Self::Subpolygon { corners: moved(corners) },
            Self::Witnesses(own) => {
                let fences = own.fences.iter().map(moved).collect();
                Self::Witnesses(Witnesses { points: moved(&own.points), fences, ..own.clone() })
            }
            Self::Faces(faces) => {
                let face = |face: &FaceProof| FaceProof {
                    point: face.point + offset,
                    proof: face.proof.moved(offset),
                    ..*face
                };
                Self::Faces(faces.iter().map(face).collect())
            }
            Self::EachGrain(cases) => Self::EachGrain(
                cases.iter().map(|case| GrainProof { proof: case.proof.moved(offset), ..*case }).collect(),
            ),
            Self::Trivial
            | Self::Oversize
            | Self::Area
            | Self::Extent { .. }
            | Self::Convex
            | Self::OneGrain
            | Self::Rack
            | Self::Run => self.clone(),
        }
    }

    /// The proof in a few words, for people.
    pub fn describe(&self) -> String {
        match self {
            Self::Trivial => "every plan has a piece",
            Self::Oversize => "the part does not fit in one piece",
            Self::Area => "the area of the part",
            Self::Extent { .. } => "the extent of the part",
            Self::Convex => "the least width of a convex part",
            Self::OneGrain => "the exact method for one grain",
            Self::Run => "the longest run across the grain, with the allowance at each seam",
            Self::Subpolygon { .. } => "the least width of a convex polygon inside the part",
            Self::Faces(_) => "the sum over the faces between the drawn seams",
            Self::EachGrain(_) => "a bound at each permitted grain",
            Self::Rack => "the sizes and counts in the rack",
            Self::Witnesses(witnesses) => {
                return format!("{} points that fewer pieces cannot hold", witnesses.points.len());
            }
        }
        .to_owned()
    }
}

/// Points of the material, and an argument that one piece fewer than the lower bound cannot hold them all.
///
/// A region is a set of the points that lie in one placement of the stock and are joined inside it by paths that cross
/// no fence. The points of any piece lie in one region.
#[derive(Clone, Debug, PartialEq)]
pub struct Witnesses {
    pub points: Vec<Point>,
    /// Polylines outside the material, which stand in for its boundary. A closed one repeats its first point.
    pub fences: Vec<Vec<Point>>,
    /// With a length, ranges of grain are tried in steps of at most this many degrees, on stock grown to match.
    pub angle_step: Option<f64>,
    pub steps: Vec<Step>,
}

impl Witnesses {
    /// The most points in a proof.
    pub const MOST_POINTS: usize = 256;
    /// The most fence vertices in a proof.
    pub const MOST_FENCE_POINTS: usize = 768;
}

/// One move in the refutation of a case: that some number of regions hold the points that are still open.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// Gives points weights. The case is closed if its regions cannot hold their sum even if each is the heaviest;
    /// otherwise the regions that are too light to take part are ruled out.
    Weigh(Vec<(usize, u32)>),
    /// Opens the case that one region is spent on these points. Once that is closed, the regions that hold no other
    /// open point are ruled out.
    Take(Vec<usize>),
}
