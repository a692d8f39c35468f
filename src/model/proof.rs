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
    /// Weights on a lattice of points, which fewer sheets cannot hold.
    Lattice,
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
    /// Points of the material weigh more than fewer sheets can hold.
    Lattice(LatticeWeights),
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
            Self::Lattice(_) => ProofKind::Lattice,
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
            Self::Lattice(own) => Self::Lattice(LatticeWeights { origin: own.origin + offset, ..own.clone() }),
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
            Self::Lattice(_) => "weights on a lattice that fewer sheets cannot hold",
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
    /// Where seams need room, what a placement must hold together with each point.
    pub whiskers: Option<Whiskers>,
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

    /// Whether the argument rests on the directions in which cuts may run.
    pub fn knows_cuts(&self) -> bool {
        self.whiskers.is_some() || self.steps.iter().any(|step| matches!(step, Step::Saw(_)))
    }
}

/// Four lines from each witness, along and across the cuts, that lie in the material.
#[derive(Clone, Debug, PartialEq)]
pub struct Whiskers {
    /// That of each first whisker, in degrees. The others follow at quarter turns to the left.
    pub direction: f64,
    /// For each witness.
    pub lengths: Vec<[f64; 4]>,
}

impl Whiskers {
    /// From a witness to the tips of whiskers with these lengths.
    pub fn offsets(direction: f64, [ahead, left, behind, right]: [f64; 4]) -> [Point; 4] {
        let axis = Point::at_angle(direction);
        [axis * ahead, axis.left() * left, -axis * behind, -axis.left() * right]
    }
}

/// Weights on the points of a lattice. Those that have any lie in the material.
#[derive(Clone, Debug, PartialEq)]
pub struct LatticeWeights {
    /// The first point of the first row.
    pub origin: Point,
    /// That of the rows, in degrees. Each row lies to the left of the one before.
    pub direction: f64,
    /// From point to point, and from row to row.
    pub pitch: [f64; 2],
    /// A row may end early.
    pub rows: Vec<Vec<u32>>,
}

impl LatticeWeights {
    /// The most points in a proof, with every row as long as the longest.
    pub const MOST_POINTS: usize = 250_000;

    pub fn point(&self, column: usize, row: usize) -> Point {
        let along = Point::at_angle(self.direction);
        self.origin + along * (column as f64 * self.pitch[0]) + along.left() * (row as f64 * self.pitch[1])
    }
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
    /// As [`Self::Weigh`], and the case is also closed if guillotine cuts cannot part the points into its regions.
    Saw(Vec<(usize, u32)>),
}
