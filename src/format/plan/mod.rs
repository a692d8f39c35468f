//! A plan as JSON, with its rules and outlines, so that `verify` and `refit` need nothing else.

pub mod entries;
mod fingerprint;
mod flat;
mod refusal;
mod rules;
mod units;

pub use entries::WarningEntry;
use entries::{PartPlanEntry, PieceEntry, PieceView};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::finished::{KeyEntry, is_about_finishing};
use super::layout::{LayoutEntry, PlacementEntry, SheetEntry, or_nothing, ours_or_nothing};
use super::outline::MarkEntry;
use crate::error::{Error, ErrorKind, Warning};
use crate::model::{Drawing, Nesting, Plan};
use fingerprint::fingerprint;
use refusal::bad_plan;
use rules::RulesEntry;
use units::UnitsEntry;

const FORMAT: &str = "graincut-plan";
/// The version that is written. Every earlier one is read too.
const VERSION: u64 = 1;
/// The least flattening tolerance in millimetres. A finer one would turn an arc into millions of points.
const LEAST_TOLERANCE: f64 = Drawing::FINEST_TOLERANCE;

/// How each part of a drawing is split. Lengths are millimetres with y up, and angles are degrees.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Plan")]
pub struct PlanFile<P = PieceEntry> {
    #[schemars(extend("const" = FORMAT))]
    pub format: String,
    #[schemars(extend("const" = VERSION))]
    pub version: u64,
    /// The name of the drawing's file, which heads the assembly sheet.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "or_nothing")]
    pub title: Option<String>,
    /// The units of summaries and paper. The numbers in this file are millimetres whatever it says.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "or_nothing")]
    pub report_units: Option<UnitsEntry>,
    /// What was skipped, guessed or relaxed.
    #[serde(default)]
    pub warnings: Vec<WarningEntry>,
    pub rules: RulesEntry,
    /// The most deviation from a true curve where one is flattened.
    #[serde(default = "default_tolerance")]
    pub tolerance: f64,
    pub parts: Vec<PartPlanEntry<P>>,
    /// With finished pieces: each seam once, with its tongues.
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    #[schemars(!skip_deserializing, default)]
    pub seams: Vec<MarkEntry>,
    /// With finished pieces: the loose keys of a key joint.
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    #[schemars(!skip_deserializing, default)]
    pub keys: Vec<KeyEntry>,
    /// With placements: the stock that they use.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "or_nothing")]
    pub sheets: Vec<SheetEntry>,
    /// Where the pieces lie on the stock, if the plan keeps that.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "ours_or_nothing")]
    pub layout: Option<LayoutEntry>,
}

/// What any version of a plan starts with.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

fn layout_entry(nesting: &Nesting, plan: &Plan) -> LayoutEntry {
    LayoutEntry::new(nesting, plan, fingerprint(plan))
}

fn default_tolerance() -> f64 {
    Drawing::DEFAULT_TOLERANCE
}

impl Header {
    fn check(&self) -> Result<(), Error> {
        if self.format.as_deref() != Some(FORMAT) {
            return Err(Error::input("not-a-plan", format!("not a plan: its \"format\" is not \"{FORMAT}\""))
                .with_mend("`graincut split -o PLAN.json` writes one"));
        }
        match self.version {
            Some(1..=VERSION) => Ok(()),
            None | Some(0) => Err(bad_plan("the plan has no \"version\" of 1 or more")),
            Some(newer) => {
                let cause = format!("the plan has version {newer}, and this graincut reads up to version {VERSION}");
                Err(Error::input("newer-plan", cause).with_mend("update graincut"))
            }
        }
    }
}

impl<'a> PlanFile<PieceView<'a>> {
    pub fn new(plan: &'a Plan) -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            title: plan.title.clone(),
            report_units: UnitsEntry::new(plan.rules.report_units),
            warnings: plan.warnings.iter().map(WarningEntry::new).collect(),
            rules: RulesEntry::new(&plan.rules),
            tolerance: plan.tolerance,
            parts: plan.parts.iter().map(|part| PartPlanEntry::new(part, plan.tolerance)).collect(),
            seams: Vec::new(),
            keys: Vec::new(),
            sheets: Vec::new(),
            layout: plan.nesting.as_ref().map(|nesting| layout_entry(nesting, plan)),
        }
    }

    /// Makes this layout the plan's, for pieces that carry their own placements.
    pub fn keep(&mut self, nesting: &Nesting, plan: &Plan) {
        self.layout.insert(layout_entry(nesting, plan)).placements = None;
    }

    /// One line of JSON, ended.
    pub fn to_text(&self) -> String {
        serde_json::to_string(self).expect("a plan has no map, whose keys alone can fail") + "\n"
    }
}

impl PlanFile {
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        match serde_json::from_slice::<Self>(bytes) {
            Ok(file) => {
                Header { format: Some(file.format.clone()), version: Some(file.version) }.check().map(|()| file)
            }
            Err(cause) => {
                // Another format or version explains the failure better than the first key that differs.
                if let Ok(header) = serde_json::from_slice::<Header>(bytes) {
                    header.check()?;
                }
                Err(bad_plan(format!("not a readable plan: {cause}")))
            }
        }
    }

    /// The parts whose `optimal` disagrees with their counts, by index, each with a sentence. A [`Plan`] cannot say that.
    pub fn false_claims(&self) -> impl Iterator<Item = (usize, String)> {
        self.parts.iter().enumerate().filter_map(|(index, part)| {
            let count = part.pieces.len();
            let bound = part.lower_bound;
            let optimal = part.optimal;
            (optimal != (count == bound)).then(|| {
                (index, format!("\"optimal\" is {optimal}, but the count is {count} and the lower bound {bound}"))
            })
        })
    }

    /// Refuses numbers that mean nothing, and leaves the geometry to the validator.
    pub fn into_plan(self) -> Result<Plan, Error> {
        let units = self.report_units.map(UnitsEntry::into_units).unwrap_or_default();
        let rules = self.rules.into_rules()?.with_report_units(units);
        let tolerance = self.tolerance;
        if tolerance < LEAST_TOLERANCE {
            return Err(bad_plan(format!("the tolerance is {tolerance} mm, less than {LEAST_TOLERANCE} mm")));
        }
        if self.parts.is_empty() {
            return Err(bad_plan("the plan has no parts"));
        }
        if rules.tiling.is_some() && self.parts.len() > 1 {
            return Err(bad_plan("a tiled plan has one part, which holds the picture"));
        }
        let placements = self.parts.iter().flat_map(|part| &part.pieces).filter_map(|piece| piece.placement.as_ref());
        let spots = placements.map(PlacementEntry::to_spot).collect();
        let parts = self.parts.into_iter().enumerate().map(|(index, part)| {
            part.into_part_plan(index, &rules, tolerance).map_err(|error| error.about(format!("part {}", index + 1)))
        });
        let parts = parts.collect::<Result<_, _>>()?;
        let warnings = self.warnings.into_iter().map(WarningEntry::into_warning);
        let mut plan = Plan {
            title: self.title,
            rules,
            tolerance,
            parts,
            warnings: warnings.filter(|warning| !is_about_finishing(warning)).collect(),
            nesting: None,
        };
        let Some(layout) = self.layout else { return Ok(plan) };
        if layout.made_for.as_ref().is_none_or(|made_for| *made_for == fingerprint(&plan)) {
            plan.nesting = Some(layout.into_nesting(spots, &self.sheets, &plan.rules));
        } else {
            let message = "the pieces or rules have changed since the plan's layout was made, so that is dropped";
            plan.warnings.push(Warning::new("stale-layout", message));
        }
        Ok(plan)
    }
}

impl Plan {
    /// The plan as JSON, with its rules, outlines and proofs, and its layout if it keeps one.
    pub fn to_json(&self) -> String {
        PlanFile::new(self).to_text()
    }

    /// Reads a plan of this or an earlier release, or of another program. Its geometry and proofs are not checked.
    ///
    /// # Errors
    ///
    /// The text is no plan, has a newer version, or calls a count optimal that is not its lower bound.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let file = PlanFile::parse(text.as_bytes())?;
        if let Some((index, claim)) = file.false_claims().next() {
            return Err(Error::new(ErrorKind::Fault, "false-optimal", claim).about(format!("part {}", index + 1)));
        }
        file.into_plan()
    }
}
