//! A laser cutter.

use super::checks::{MOST_PASSES, bad_machine, check_ranges, required, tab_spacing};
use crate::cam::post::GcodeOptions;
use crate::cam::toolpaths::holding::Tabs;
use crate::cam::toolpaths::laser::LaserSettings;
use crate::error::Error;

/// The width of a tab in millimetres, which still breaks by hand.
const TAB_WIDTH: f64 = 0.5;

/// Grbl's setting `$30` as it comes.
const FULL_POWER: f64 = 1000.0;

/// A laser under Grbl 1.1. Lengths are millimetres, and feeds millimetres a minute.
///
/// The feed and the power depend on the material, so they have no default.
///
/// ```
/// use graincut::{Export, Laser};
///
/// let laser = Laser::new().with_feed(600.0);
/// let refusal = Export::default().check_machine(&laser.clone().into()).unwrap_err();
/// assert_eq!(refusal.code(), "missing-setting");
/// assert!(Export::default().check_machine(&laser.with_power(80.0).into()).is_ok());
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Laser {
    feed: Option<f64>,
    power: Option<f64>,
    passes: Option<u32>,
    pub(super) mark_power: Option<f64>,
    mark_feed: Option<f64>,
    full_power: Option<f64>,
    tabs: Option<u8>,
    tab_spacing: Option<f64>,
    tab_width: Option<f64>,
    pub(crate) options: GcodeOptions,
}

impl Laser {
    /// A laser that still lacks its feed and power.
    pub fn new() -> Self {
        Self::default()
    }

    /// The cutting speed, which must be given.
    #[must_use]
    pub fn with_feed(self, feed: f64) -> Self {
        Self { feed: Some(feed), ..self }
    }

    /// The cutting power, which must be given.
    #[must_use]
    pub fn with_power(self, percent: f64) -> Self {
        Self { power: Some(percent), ..self }
    }

    /// How often each cut is run. By default once.
    #[must_use]
    pub fn with_passes(self, count: u32) -> Self {
        Self { passes: Some(count), ..self }
    }

    /// The power for labels and marks, which are left out without it.
    #[must_use]
    pub fn with_mark_power(self, percent: f64) -> Self {
        Self { mark_power: Some(percent), ..self }
    }

    /// The speed for labels and marks. By default the feed.
    #[must_use]
    pub fn with_mark_feed(self, feed: f64) -> Self {
        Self { mark_feed: Some(feed), ..self }
    }

    /// The `S` value of full power, which is Grbl's setting `$30`. By default 1000.
    #[must_use]
    pub fn with_full_power(self, value: f64) -> Self {
        Self { full_power: Some(value), ..self }
    }

    /// The most holding tabs on each outline. By default none.
    #[must_use]
    pub fn with_tabs(self, count: u8) -> Self {
        Self { tabs: Some(count), ..self }
    }

    /// The material that a tab leaves along the cut. By default 0.5 mm.
    #[must_use]
    pub fn with_tab_width(self, width: f64) -> Self {
        Self { tab_width: Some(width), ..self }
    }

    /// Gives each outline a tab about this often, unless their number is given.
    #[must_use]
    pub fn with_tab_spacing(self, spacing: f64) -> Self {
        Self { tab_spacing: Some(spacing), ..self }
    }

    /// What the program holds besides its cuts.
    #[must_use]
    pub fn with_options(self, options: GcodeOptions) -> Self {
        Self { options, ..self }
    }

    pub(crate) fn settings(&self) -> Result<LaserSettings, Error> {
        let [feed, power] = required("the laser", [("--feed", self.feed), ("--power", self.power)])?;
        check_ranges(&[
            ("--mark-power", self.mark_power),
            ("--mark-feed", self.mark_feed),
            ("--full-power", self.full_power),
            ("--tab-width", self.tab_width),
        ])?;
        for (flag, percent) in [("--power", self.power), ("--mark-power", self.mark_power)] {
            if let Some(percent) = percent.filter(|percent| *percent > 100.0) {
                return Err(bad_machine(format!("{flag} is {percent} percent"), "give at most 100"));
            }
        }
        let passes = self.passes.unwrap_or(1);
        if !(1..=MOST_PASSES).contains(&passes) {
            return Err(bad_machine(format!("--passes is {passes}"), format!("give 1 to {MOST_PASSES}")));
        }
        self.options.check()?;
        // A laser's piece may drop freely, so it has no tabs unless they are asked for.
        let usual_count = self.tab_spacing.is_none().then_some(0);
        Ok(LaserSettings {
            feed,
            power,
            passes,
            mark_feed: self.mark_feed.unwrap_or(feed),
            mark_power: self.mark_power,
            full_power: self.full_power.unwrap_or(FULL_POWER),
            tabs: Tabs {
                count: self.tabs.map(usize::from).or(usual_count),
                spacing: tab_spacing(self.tab_spacing)?,
                width: self.tab_width.unwrap_or(TAB_WIDTH),
            },
        })
    }
}
