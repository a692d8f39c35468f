//! The sizes of paper.

use crate::geometry::Point;
use crate::model::ReportUnits;

/// The paper that the template and the assembly sheet are printed on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    A4,
    /// 8.5 by 11 inches.
    Letter,
    /// 297 by 420 mm.
    A3,
    /// 841 by 1189 mm, for a template from a plotter. The assembly sheet stays on office paper.
    A0,
}

impl Paper {
    /// What is in the printer of someone who measures in these units.
    pub(crate) fn usual(units: ReportUnits) -> Self {
        if units == ReportUnits::Metric { Self::A4 } else { Self::Letter }
    }

    /// In millimetres, upright.
    pub(crate) fn size(self) -> Point {
        match self {
            Self::A4 => Point::new(210.0, 297.0),
            Self::Letter => Point::new(215.9, 279.4),
            Self::A3 => Point::new(297.0, 420.0),
            Self::A0 => Point::new(841.0, 1189.0),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::A4 => "A4",
            Self::Letter => "Letter",
            Self::A3 => "A3",
            Self::A0 => "A0",
        }
    }
}
