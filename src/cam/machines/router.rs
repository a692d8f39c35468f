//! A router or mill.

use super::checks::{MOST_PASSES, bad_machine, check_ranges, required, tab_spacing, unless_zero};
use crate::cam::post::{Dialect, GcodeOptions};
use crate::cam::toolpaths::holding::Tabs;
use crate::cam::toolpaths::router::RouterSettings;
use crate::error::Error;
use crate::model::LayoutKind;

/// The width of a tab in millimetres. A wider one holds better, and is more work to remove.
const TAB_WIDTH: f64 = 6.0;

/// The slope of a ramp in degrees. A flatter one is kinder to the cutter's end, and takes longer.
const RAMP_ANGLE: f64 = 10.0;

/// The flattest ramp in degrees, and the one that is a plunge.
const FLATTEST_RAMP: f64 = 1.0;
const PLUNGE: f64 = 90.0;

/// A tab is this share of the depth high. A higher one holds better, and is more work to remove.
const TAB_SHARE: f64 = 1.0 / 3.0;

/// The most height of a tab, in millimetres, that is not asked for.
const HIGHEST_TAB: f64 = 3.0;

/// The share of the feed at which a cutter plunges, since its end clears chips badly.
const PLUNGE_SHARE: f64 = 1.0 / 3.0;

/// The height of travel in millimetres, which clears screw heads and low clamps.
const SAFE_HEIGHT: f64 = 10.0;

/// The program that runs a [`Router`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Controller {
    /// LinuxCNC.
    #[default]
    LinuxCnc,
    /// Grbl 1.1.
    Grbl,
    /// Mach3 with its dwell in seconds, or Mach4.
    Mach,
}

/// A router, with Z 0 at the top of the stock. Lengths are millimetres, and feeds millimetres a minute.
///
/// The depth, pass depth, feed and spindle speed depend on the material, so they have no default. The cutter is that
/// of [`Export::with_tool_diameter`](crate::Export::with_tool_diameter), for which the dog-bones and the spacing are
/// made. [`Job::gcode`](crate::Job::gcode) has an example.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Router {
    depth: Option<f64>,
    pass_depth: Option<f64>,
    feed: Option<f64>,
    spindle: Option<f64>,
    plunge_feed: Option<f64>,
    safe_height: Option<f64>,
    pub(super) mark_depth: Option<f64>,
    mark_feed: Option<f64>,
    tabs: Option<u8>,
    tab_width: Option<f64>,
    tab_height: Option<f64>,
    tab_spacing: Option<f64>,
    ramp_angle: Option<f64>,
    lead_in: Option<f64>,
    finish_pass: Option<f64>,
    climbs: bool,
    controller: Controller,
    pub(crate) options: GcodeOptions,
}

impl Router {
    /// A router that still lacks its depth, pass depth, feed and spindle speed.
    pub fn new() -> Self {
        Self::default()
    }

    /// The full depth of cut, from the top of the stock, which must be given.
    #[must_use]
    pub fn with_depth(self, depth: f64) -> Self {
        Self { depth: Some(depth), ..self }
    }

    /// The most depth that one pass takes, which must be given.
    #[must_use]
    pub fn with_pass_depth(self, depth: f64) -> Self {
        Self { pass_depth: Some(depth), ..self }
    }

    /// The cutting speed, which must be given.
    #[must_use]
    pub fn with_feed(self, feed: f64) -> Self {
        Self { feed: Some(feed), ..self }
    }

    /// The spindle's revolutions a minute, which must be given.
    #[must_use]
    pub fn with_spindle(self, rpm: f64) -> Self {
        Self { spindle: Some(rpm), ..self }
    }

    /// The most speed downwards, also on a ramp. By default a third of the feed.
    #[must_use]
    pub fn with_plunge_feed(self, feed: f64) -> Self {
        Self { plunge_feed: Some(feed), ..self }
    }

    /// The height of travel above the stock, which must clear the clamps. By default 10 mm.
    #[must_use]
    pub fn with_safe_height(self, height: f64) -> Self {
        Self { safe_height: Some(height), ..self }
    }

    /// The depth of labels and marks, which are left out without it.
    #[must_use]
    pub fn with_mark_depth(self, depth: f64) -> Self {
        Self { mark_depth: Some(depth), ..self }
    }

    /// The speed for labels and marks. By default the feed.
    #[must_use]
    pub fn with_mark_feed(self, feed: f64) -> Self {
        Self { mark_feed: Some(feed), ..self }
    }

    /// The most holding tabs on each contour. By default their number follows [`Self::with_tab_spacing`].
    #[must_use]
    pub fn with_tabs(self, count: u8) -> Self {
        Self { tabs: Some(count), ..self }
    }

    /// The material that a tab leaves along the cut. By default 6 mm.
    #[must_use]
    pub fn with_tab_width(self, width: f64) -> Self {
        Self { tab_width: Some(width), ..self }
    }

    /// A tab's height above the bottom of the cut. By default a third of the depth, and at most 3 mm.
    #[must_use]
    pub fn with_tab_height(self, height: f64) -> Self {
        Self { tab_height: Some(height), ..self }
    }

    /// The distance between tabs. By default 300 mm. A piece with twice that between two tabs is told as loose.
    #[must_use]
    pub fn with_tab_spacing(self, spacing: f64) -> Self {
        Self { tab_spacing: Some(spacing), ..self }
    }

    /// The slope on which the cutter goes down, from 1 to 90, which is a plunge. By default 10.
    #[must_use]
    pub fn with_ramp_angle(self, degrees: f64) -> Self {
        Self { ramp_angle: Some(degrees), ..self }
    }

    /// The radius of arcs in the waste by which the cutter comes onto an edge and leaves it. By default 0, for none.
    #[must_use]
    pub fn with_lead_in(self, radius: f64) -> Self {
        Self { lead_in: Some(radius), ..self }
    }

    /// What the passes leave on each edge for a last one at full depth. By default 0, for no such pass.
    #[must_use]
    pub fn with_finish_pass(self, skin: f64) -> Self {
        Self { finish_pass: Some(skin), ..self }
    }

    /// Whether it mills by climbing. By default it mills conventionally, which a machine with backlash needs.
    #[must_use]
    pub fn with_climb(self, climbs: bool) -> Self {
        Self { climbs, ..self }
    }

    /// The controller that the G-code is spelt for. By default LinuxCNC.
    #[must_use]
    pub fn with_controller(self, controller: Controller) -> Self {
        Self { controller, ..self }
    }

    /// What the program holds besides its cuts.
    #[must_use]
    pub fn with_options(self, options: GcodeOptions) -> Self {
        Self { options, ..self }
    }

    pub(crate) fn dialect(&self) -> &'static Dialect {
        match self.controller {
            Controller::LinuxCnc => &Dialect::LINUXCNC,
            Controller::Grbl => &Dialect::GRBL,
            Controller::Mach => &Dialect::MACH,
        }
    }

    pub(crate) fn settings(&self, tool_diameter: Option<f64>, layout: LayoutKind) -> Result<RouterSettings, Error> {
        let needed = [
            ("--tool-diameter", tool_diameter),
            ("--depth", self.depth),
            ("--pass-depth", self.pass_depth),
            ("--feed", self.feed),
            ("--spindle", self.spindle),
        ];
        let [diameter, depth, pass_depth, feed, spindle] = required("the router", needed)?;
        check_ranges(&[
            ("--plunge-feed", self.plunge_feed),
            ("--safe-height", self.safe_height),
            ("--mark-depth", self.mark_depth),
            ("--mark-feed", self.mark_feed),
            ("--tab-width", self.tab_width),
            ("--tab-height", self.tab_height),
        ])?;
        self.check_depths(depth, pass_depth)?;
        self.options.check()?;
        let finish_pass = self.skin(diameter)?;
        if layout == LayoutKind::InPlace {
            let cause = "a cutter that runs along a seam takes material out of both pieces".to_owned();
            return Err(bad_machine(cause, "use --layout stock or --layout pieces for a router"));
        }
        Ok(RouterSettings {
            diameter,
            depth,
            pass_depth,
            mark_depth: self.mark_depth,
            feed,
            mark_feed: self.mark_feed.unwrap_or(feed),
            plunge_feed: self.plunge_feed.unwrap_or(feed * PLUNGE_SHARE),
            spindle,
            safe_height: self.safe_height.unwrap_or(SAFE_HEIGHT),
            tabs: Tabs {
                count: self.tabs.map(usize::from),
                spacing: tab_spacing(self.tab_spacing)?,
                width: self.tab_width.unwrap_or(TAB_WIDTH),
            },
            tab_height: self.tab_height.unwrap_or((depth * TAB_SHARE).min(HIGHEST_TAB)),
            ramp_angle: self.ramp()?,
            lead_in: self.lead(diameter, finish_pass.is_some())?,
            finish_pass,
            climbs: self.climbs,
        })
    }

    fn ramp(&self) -> Result<Option<f64>, Error> {
        let angle = self.ramp_angle.unwrap_or(RAMP_ANGLE);
        if !(FLATTEST_RAMP..=PLUNGE).contains(&angle) {
            let mend = format!("give {FLATTEST_RAMP} to {PLUNGE}, which goes straight down");
            return Err(bad_machine(format!("--ramp-angle is {angle} degrees"), mend));
        }
        Ok((angle < PLUNGE).then_some(angle))
    }

    fn skin(&self, diameter: f64) -> Result<Option<f64>, Error> {
        let skin = self.finish_pass.and_then(unless_zero);
        check_ranges(&[("--finish-pass", skin)])?;
        if let Some(skin) = skin.filter(|skin| *skin > diameter / 4.0) {
            let cause = format!("--finish-pass is {skin} mm, which is too much to take at full depth");
            return Err(bad_machine(cause, "give at most a quarter of --tool-diameter"));
        }
        Ok(skin)
    }

    fn lead(&self, diameter: f64, has_finish_pass: bool) -> Result<Option<f64>, Error> {
        let radius = self.lead_in.and_then(unless_zero);
        check_ranges(&[("--lead-in", radius)])?;
        if let Some(radius) = radius.filter(|radius| has_finish_pass && *radius > diameter) {
            let cause = format!("a --lead-in of {radius} mm would take the finishing pass through solid stock");
            return Err(bad_machine(cause, "give at most --tool-diameter"));
        }
        Ok(radius)
    }

    fn check_depths(&self, depth: f64, pass_depth: f64) -> Result<(), Error> {
        for (flag, value) in [("--mark-depth", self.mark_depth), ("--tab-height", self.tab_height)] {
            if let Some(value) = value.filter(|value| *value >= depth) {
                let cause = format!("{flag} is {value} mm, and the whole cut only {depth} mm deep");
                return Err(bad_machine(cause, "give less than --depth"));
            }
        }
        if depth / pass_depth > f64::from(MOST_PASSES) {
            let cause = format!("{depth} mm in steps of {pass_depth} mm is more than {MOST_PASSES} passes");
            return Err(bad_machine(cause, "raise --pass-depth"));
        }
        Ok(())
    }
}
