//! The proof behind a lower bound, as a plan stores it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::Point;
use crate::model::{FaceProof, GrainProof, LatticeWeights, Proof, Step, Whiskers, Witnesses};

/// Why no plan has fewer pieces than `lower_bound`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ProofEntry {
    /// Every plan has a piece.
    #[default]
    Trivial,
    /// The part fits the stock at no permitted grain.
    Oversize,
    /// The part's area over the most that one piece can have.
    Area,
    /// The part's extent along a direction over the most that one piece can span along it.
    Extent {
        /// Degrees counter-clockwise from +x.
        direction: f64,
    },
    /// The least extent of a convex part across a permitted grain, over the width.
    Convex,
    /// The exact count for one grain, cuts along it, no length and no holes.
    OneGrain,
    /// The longest run of material across the only grain, with the allowance at each seam.
    Run,
    /// A convex polygon inside the material needs no more pieces than the part.
    Subpolygon {
        /// The polygon, counter-clockwise.
        corners: Vec<[f64; 2]>,
    },
    /// Fewer pieces cannot hold all of some points of the material.
    Witnesses {
        /// Points strictly inside the material.
        points: Vec<[f64; 2]>,
        /// Where seams need room, what a piece's stock must hold together with each point.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        whiskers: Option<WhiskersEntry>,
        /// Polylines strictly outside the material. A closed one repeats its first point.
        fences: Vec<Vec<[f64; 2]>>,
        /// With a length, ranges of grain are tried in steps of at most this many degrees.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        angle_step: Option<f64>,
        /// The argument, in order: `weigh POINT:WEIGHT ...`, `take POINT ...` and `saw POINT:WEIGHT ...`, with
        /// points counted from 0.
        steps: Vec<StepEntry>,
    },
    /// The sum of the bounds of the faces between the drawn seams.
    Faces {
        /// A face that is not listed needs one piece, or two if a drawn seam runs through it.
        faces: Vec<FaceEntry>,
    },
    /// With the same grain: the least of the bounds at each permitted grain.
    EachGrain { grains: Vec<GrainEntry> },
    /// The part fits no kind in the rack whole, or fewer of its largest sheets have less than the part's area.
    Rack,
    /// Points of a lattice in the material weigh more than fewer sheets can hold.
    Lattice {
        /// The first point of the first row.
        origin: [f64; 2],
        /// That of the rows, in degrees. Each row lies to the left of the one before.
        direction: f64,
        /// From point to point, and from row to row.
        pitch: [f64; 2],
        /// Each row's weights: whole numbers between spaces. A row may end early.
        rows: Vec<RowEntry>,
    },
}

/// Four lines from each point, along and across the cuts, that lie in the material.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Whiskers")]
pub struct WhiskersEntry {
    /// That of each first whisker, in degrees. The others follow at quarter turns to the left.
    direction: f64,
    /// For each point.
    lengths: Vec<[f64; 4]>,
}

/// A row of weights as one line of text, since a lattice has thousands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
#[schemars(with = "String")]
pub struct RowEntry(Vec<u32>);

impl From<RowEntry> for String {
    fn from(RowEntry(weights): RowEntry) -> Self {
        weights.iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
    }
}

impl TryFrom<String> for RowEntry {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let weights: Result<_, _> = text.split_whitespace().map(str::parse).collect();
        weights.map(Self).or(Err("a row of a lattice is whole numbers between spaces"))
    }
}

/// The bound of one face between drawn seams.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "FaceBound")]
pub struct FaceEntry {
    /// Any point inside the face.
    point: [f64; 2],
    lower_bound: usize,
    proof: ProofEntry,
}

/// The bound of a part if all its pieces have one grain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "GrainBound")]
pub struct GrainEntry {
    /// Measured as the rules' grains are.
    grain: f64,
    lower_bound: usize,
    proof: ProofEntry,
}

impl From<&FaceProof> for FaceEntry {
    fn from(face: &FaceProof) -> Self {
        Self { point: face.point.into(), lower_bound: face.count, proof: (&face.proof).into() }
    }
}

impl From<FaceEntry> for FaceProof {
    fn from(entry: FaceEntry) -> Self {
        Self { point: entry.point.into(), count: entry.lower_bound, proof: entry.proof.into() }
    }
}

impl From<&GrainProof> for GrainEntry {
    fn from(case: &GrainProof) -> Self {
        Self { grain: case.grain, lower_bound: case.count, proof: (&case.proof).into() }
    }
}

impl From<GrainEntry> for GrainProof {
    fn from(entry: GrainEntry) -> Self {
        Self { grain: entry.grain, count: entry.lower_bound, proof: entry.proof.into() }
    }
}

/// A step as one line of text, since a long proof has thousands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
#[schemars(with = "String")]
pub struct StepEntry(Step);

impl From<StepEntry> for String {
    fn from(StepEntry(step): StepEntry) -> Self {
        let weighted = |(point, weight): (usize, u32)| format!(" {point}:{weight}");
        let (verb, items): (_, Self) = match step {
            Step::Weigh(weights) => ("weigh", weights.into_iter().map(weighted).collect()),
            Step::Saw(weights) => ("saw", weights.into_iter().map(weighted).collect()),
            Step::Take(points) => ("take", points.iter().map(|point| format!(" {point}")).collect()),
        };
        format!("{verb}{items}")
    }
}

impl TryFrom<String> for StepEntry {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let weighted = |word: &str| {
            let (point, weight) = word.split_once(':')?;
            Some((point.parse().ok()?, weight.parse().ok()?))
        };
        let mut words = text.split_whitespace();
        let step = match words.next() {
            Some("weigh") => words.map(weighted).collect::<Option<_>>().map(Step::Weigh),
            Some("saw") => words.map(weighted).collect::<Option<_>>().map(Step::Saw),
            Some("take") => words.map(|word| word.parse().ok()).collect::<Option<_>>().map(Step::Take),
            _ => None,
        };
        step.map(Self).ok_or("a step of a proof is `weigh POINT:WEIGHT ...`, `saw POINT:WEIGHT ...` or `take POINT ...`, in whole numbers")
    }
}

impl From<&Proof> for ProofEntry {
    fn from(proof: &Proof) -> Self {
        let pairs = |points: &Vec<Point>| points.iter().map(|&point| point.into()).collect();
        match proof {
            Proof::Trivial => Self::Trivial,
            Proof::Oversize => Self::Oversize,
            Proof::Area => Self::Area,
            Proof::Extent { direction } => Self::Extent { direction: *direction },
            Proof::Convex => Self::Convex,
            Proof::OneGrain => Self::OneGrain,
            Proof::Run => Self::Run,
            Proof::Rack => Self::Rack,
            Proof::Lattice(lattice) => Self::Lattice {
                origin: lattice.origin.into(),
                direction: lattice.direction,
                pitch: lattice.pitch,
                rows: lattice.rows.iter().cloned().map(RowEntry).collect(),
            },
            Proof::Subpolygon { corners } => Self::Subpolygon { corners: pairs(corners) },
            Proof::Faces(faces) => Self::Faces { faces: faces.iter().map(Into::into).collect() },
            Proof::EachGrain(cases) => Self::EachGrain { grains: cases.iter().map(Into::into).collect() },
            Proof::Witnesses(witnesses) => Self::Witnesses {
                points: pairs(&witnesses.points),
                whiskers: witnesses
                    .whiskers
                    .clone()
                    .map(|Whiskers { direction, lengths }| WhiskersEntry { direction, lengths }),
                fences: witnesses.fences.iter().map(pairs).collect(),
                angle_step: witnesses.angle_step,
                steps: witnesses.steps.iter().cloned().map(StepEntry).collect(),
            },
        }
    }
}

impl From<ProofEntry> for Proof {
    fn from(entry: ProofEntry) -> Self {
        let points_of = |pairs: Vec<[f64; 2]>| pairs.into_iter().map(Point::from).collect();
        match entry {
            ProofEntry::Trivial => Self::Trivial,
            ProofEntry::Oversize => Self::Oversize,
            ProofEntry::Area => Self::Area,
            ProofEntry::Extent { direction } => Self::Extent { direction },
            ProofEntry::Convex => Self::Convex,
            ProofEntry::OneGrain => Self::OneGrain,
            ProofEntry::Run => Self::Run,
            ProofEntry::Rack => Self::Rack,
            ProofEntry::Lattice { origin, direction, pitch, rows } => {
                let rows = rows.into_iter().map(|RowEntry(weights)| weights).collect();
                Self::Lattice(LatticeWeights { origin: origin.into(), direction, pitch, rows })
            }
            ProofEntry::Subpolygon { corners } => Self::Subpolygon { corners: points_of(corners) },
            ProofEntry::Faces { faces } => Self::Faces(faces.into_iter().map(Into::into).collect()),
            ProofEntry::EachGrain { grains } => Self::EachGrain(grains.into_iter().map(Into::into).collect()),
            ProofEntry::Witnesses { points, whiskers, fences, angle_step, steps } => Self::Witnesses(Witnesses {
                points: points_of(points),
                whiskers: whiskers.map(|WhiskersEntry { direction, lengths }| Whiskers { direction, lengths }),
                fences: fences.into_iter().map(points_of).collect(),
                angle_step,
                steps: steps.into_iter().map(|StepEntry(step)| step).collect(),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn witnesses_keep_their_stored_form() {
        let text = r#"{"kind":"witnesses","points":[[1.0,2.0],[3.0,4.0]],"fences":[[[0.0,0.0],[9.0,0.0]]],"steps":["take 0 1","weigh 0:5 1:7"]}"#;
        let proof = Proof::from(serde_json::from_str::<ProofEntry>(text).unwrap());
        let Proof::Witnesses(witnesses) = &proof else { panic!("{proof:?}") };
        assert_eq!(witnesses.steps, [Step::Take(vec![0, 1]), Step::Weigh(vec![(0, 5), (1, 7)])]);
        assert_eq!(serde_json::to_string(&ProofEntry::from(&proof)).unwrap(), text);
    }

    #[test]
    fn a_garbled_step_is_refused() {
        for text in ["", "guess 1", "take -1", "weigh 1", "weigh 1:0.5", "weigh 1:99999999999"] {
            assert!(StepEntry::try_from(text.to_owned()).is_err(), "{text}");
        }
    }
}
