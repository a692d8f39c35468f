//! The units that a plan is reported in, as it stores them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::ReportUnits;

/// The words of `--report-units`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "ReportUnits")]
pub enum UnitsEntry {
    Mm,
    In,
    Ft,
}

impl UnitsEntry {
    /// `None` for the default, which is not written.
    pub fn new(units: ReportUnits) -> Option<Self> {
        match units {
            ReportUnits::Metric => None,
            ReportUnits::Inches => Some(Self::In),
            ReportUnits::FeetAndInches => Some(Self::Ft),
        }
    }

    pub fn into_units(self) -> ReportUnits {
        match self {
            Self::Mm => ReportUnits::Metric,
            Self::In => ReportUnits::Inches,
            Self::Ft => ReportUnits::FeetAndInches,
        }
    }
}
