//! The kinds of machine that run G-code.

use super::laser::Laser;
use super::plasma::Plasma;
use super::router::Router;
use crate::error::Error;
use crate::model::LayoutKind;

/// A machine that [`Job::gcode`](crate::Job::gcode) writes for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Machine {
    /// A laser cutter.
    Laser(Laser),
    /// A router or mill.
    Router(Router),
    /// A plasma table.
    Plasma(Plasma),
}

impl Machine {
    /// Whether it has the setting that it needs to draw marks.
    pub(crate) fn draws_marks(&self) -> bool {
        match self {
            Self::Laser(laser) => laser.mark_power.is_some(),
            Self::Router(router) => router.mark_depth.is_some(),
            Self::Plasma(_) => false,
        }
    }

    /// Refuses settings that are missing or unsafe, for a job with this cutter and layout.
    pub(crate) fn check(&self, tool_diameter: Option<f64>, layout: LayoutKind) -> Result<(), Error> {
        match self {
            Self::Laser(laser) => laser.settings().map(drop),
            Self::Router(router) => router.settings(tool_diameter, layout).map(drop),
            Self::Plasma(plasma) => plasma.settings(layout).map(drop),
        }
    }
}

impl From<Laser> for Machine {
    fn from(laser: Laser) -> Self {
        Self::Laser(laser)
    }
}

impl From<Router> for Machine {
    fn from(router: Router) -> Self {
        Self::Router(router)
    }
}

impl From<Plasma> for Machine {
    fn from(plasma: Plasma) -> Self {
        Self::Plasma(plasma)
    }
}
