//! A vinyl cutter or drag knife.

use super::checks::{bad_machine, check_ranges, unless_zero};
use crate::cam::toolpaths::knife::KnifeSettings;
use crate::error::Error;

/// A vinyl cutter or drag knife that [`Job::hpgl`](crate::Job::hpgl) writes for. The knife is pen 1, and lengths are
/// millimetres.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Knife {
    blade_offset: f64,
    overcut: f64,
    pub(crate) mark_pen: Option<u8>,
}

impl Knife {
    /// A knife that follows the outlines as they are.
    pub fn new() -> Self {
        Self::default()
    }

    /// How far the blade's tip trails its axis. By default 0, for a cutter that makes up for it itself.
    #[must_use]
    pub fn with_blade_offset(self, blade_offset: f64) -> Self {
        Self { blade_offset, ..self }
    }

    /// How far a closed cut runs on past its start. By default 0.
    #[must_use]
    pub fn with_overcut(self, overcut: f64) -> Self {
        Self { overcut, ..self }
    }

    /// The pen, from 1, that draws labels and marks. They are left out without one, since the knife would cut them.
    #[must_use]
    pub fn with_mark_pen(self, pen: u8) -> Self {
        Self { mark_pen: Some(pen), ..self }
    }

    pub(crate) fn settings(&self) -> Result<KnifeSettings, Error> {
        let Self { blade_offset, overcut, mark_pen } = *self;
        check_ranges(&[("--blade-offset", unless_zero(blade_offset)), ("--overcut", unless_zero(overcut))])?;
        if mark_pen == Some(0) {
            return Err(bad_machine("--mark-pen is 0, which puts the pen away".to_owned(), "give 1 or more"));
        }
        Ok(KnifeSettings { blade_offset, overcut, mark_pen })
    }
}
