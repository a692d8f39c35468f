//! The keys of a profile, and the value that each takes.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use super::values::{
    amount, duration, feed, layer_colour, limit, outline_role, percent, place, repeat, setting, setting_or_zero,
};
use crate::cam::Controller;
use crate::export::{Curves, DxfVersion, Paper};
use crate::geometry::{Directions, Point};
use crate::model::{Colour, Effort, Goal, JointKind, LabelPlace, LayoutKind, ReportUnits, Role, Unit, parse_length};

/// Every key, in the order of `graincut split --help`.
#[rustfmt::skip]
pub const KEYS: &[&str] = &[
    "width", "length", "stock", "grain", "same-grain", "cuts", "guillotine", "min-neck", "convex-pieces", "margin",
    "joint", "joint-size", "joint-pitch", "clearance", "allowance", "kerf", "trim", "stagger", "min-piece", "plies",
    "repeat", "half-drop",
    "tile", "feed-through", "equal-tiles", "weed-border", "dowel", "merge-colours",
    "goal", "most-pieces",
    "effort", "time-limit",
    "layer", "mark-layer", "engrave-layer", "keep-out", "grain-layer", "seam-layer", "guide-layer", "role",
    "units", "dpi", "join", "tolerance", "size", "part", "copies", "pairs", "quantities",
    "drop-frame", "no-shared-edges", "counterbores", "keep-frame", "stitch-lines", "cut-dashed", "divide",
    "paper", "report-units",
    "plan-with", "layout", "spacing", "one-way", "no-labels", "labels", "curves", "dxf-version",
    "dxf-units", "layer-colour", "stroke-width", "colours-as-layers",
    "machine", "feed", "mark-feed", "tabs", "tab-spacing", "tab-width", "lead-in",
    "gcode-units", "air-assist", "park", "start-gcode", "end-gcode",
    "power", "mark-power", "passes", "full-power",
    "tool-diameter", "depth", "pass-depth", "mark-depth", "spindle", "plunge-feed", "safe-height", "tab-height",
    "ramp-angle", "climb", "finish-pass", "pierce-delay",
    "blade-offset", "overcut", "mark-pen",
];

/// The keys whose flags take no value: they are named or left out.
pub const BARE_KEYS: [&str; 7] =
    ["drop-frame", "no-shared-edges", "counterbores", "keep-frame", "stitch-lines", "cut-dashed", "divide"];

const SWITCHES: &[(&str, bool)] = &[("true", true), ("false", false)];
const JOINTS: &[(&str, Option<JointKind>)] = &[
    ("dovetail", Some(JointKind::Dovetail)),
    ("puzzle", Some(JointKind::Puzzle)),
    ("finger", Some(JointKind::Finger)),
    ("key", Some(JointKind::Key)),
    ("scarf", Some(JointKind::Scarf)),
    ("none", None),
];
const GOALS: &[(&str, Goal)] = &[("pieces", Goal::pieces()), ("stock", Goal::stock())];
const EFFORTS: &[(&str, Effort)] = &[("fast", Effort::Fast), ("normal", Effort::Normal), ("best", Effort::Best)];
const EXTRAS: &[(&str, Extra)] = &[("finished", Extra::Finished), ("placement", Extra::Placement)];
const LAYOUTS: &[(&str, LayoutKind)] =
    &[("stock", LayoutKind::Stock), ("in-place", LayoutKind::InPlace), ("pieces", LayoutKind::Pieces)];
const CURVES: &[(&str, Curves)] =
    &[("polyline", Curves::Polyline), ("lines-arcs", Curves::LinesArcs), ("flat", Curves::Flat)];
const LABEL_PLACES: &[(&str, LabelPlace)] =
    &[("face", LabelPlace::Face), ("waste", LabelPlace::Waste), ("back", LabelPlace::Back)];
const VERSIONS: &[(&str, DxfVersion)] = &[("r2000", DxfVersion::R2000), ("r12", DxfVersion::R12)];
const MACHINES: &[(&str, MachineKind)] = &[
    ("grbl-laser", MachineKind::Laser),
    ("grbl-router", MachineKind::Router(Controller::Grbl)),
    ("linuxcnc-router", MachineKind::Router(Controller::LinuxCnc)),
    ("mach3-router", MachineKind::Router(Controller::Mach)),
    ("mach4-router", MachineKind::Router(Controller::Mach)),
    ("linuxcnc-plasma", MachineKind::Plasma),
];
const PAPERS: &[(&str, Paper)] = &[("a4", Paper::A4), ("letter", Paper::Letter), ("a3", Paper::A3), ("a0", Paper::A0)];
const REPORT_UNITS: &[(&str, ReportUnits)] =
    &[("mm", ReportUnits::Metric), ("in", ReportUnits::Inches), ("ft", ReportUnits::FeetAndInches)];
const FILE_UNITS: &[(&str, Unit)] = &[("mm", Unit::Millimetre), ("in", Unit::Inch)];

/// More passes than this are a slip of the finger.
const MOST_PASSES: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineKind {
    Laser,
    Router(Controller),
    Plasma,
}

/// What `grain` and `cuts` take.
#[derive(Clone, Debug, PartialEq)]
pub enum Angles {
    Square,
    Given(Directions),
}

/// What the plan's JSON may hold besides the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Finished,
    Placement,
}

/// Why a value is not accepted.
pub enum Refusal {
    /// In its parser's words.
    Because(String),
    /// It is none of the words that the key takes.
    NoSuchChoice,
}

impl<Cause: std::error::Error> From<Cause> for Refusal {
    fn from(cause: Cause) -> Self {
        Self::Because(cause.to_string())
    }
}

/// Each field is the value of the key of its name. Defaults are left to the types that take the values.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub width: Option<f64>,
    /// Those that `width` was written in.
    pub width_units: ReportUnits,
    pub paper: Option<Paper>,
    pub report_units: Option<ReportUnits>,
    pub length: Option<f64>,
    pub stock: Option<PathBuf>,
    pub grain: Option<Angles>,
    pub same_grain: bool,
    pub cuts: Option<Angles>,
    pub guillotine: bool,
    pub min_neck: Option<f64>,
    pub convex_pieces: bool,
    pub margin: Option<f64>,
    pub joint: Option<JointKind>,
    pub joint_size: Option<f64>,
    pub joint_pitch: Option<f64>,
    pub clearance: Option<f64>,
    pub allowance: Option<f64>,
    pub kerf: Option<f64>,
    pub trim: Option<f64>,
    pub stagger: Option<f64>,
    pub min_piece: Option<f64>,
    pub plies: Option<usize>,
    pub repeat: [f64; 2],
    pub half_drop: bool,

    pub tile: bool,
    pub feed_through: bool,
    pub equal_tiles: bool,
    pub weed_border: Option<f64>,
    pub dowel: Option<f64>,
    pub merge_colours: bool,

    pub goal: Option<Goal>,
    pub most_pieces: Option<u32>,

    pub effort: Option<Effort>,
    pub time_limit: Option<Duration>,

    pub layer: Vec<String>,
    pub mark_layer: Vec<String>,
    pub engrave_layer: Vec<String>,
    pub keep_out: Vec<String>,
    pub grain_layer: Vec<String>,
    pub seam_layer: Vec<String>,
    pub guide_layer: Vec<String>,
    pub role: Vec<(Point, Role)>,
    pub units: Option<Unit>,
    pub dpi: Option<f64>,
    pub join: Option<f64>,
    pub tolerance: Option<f64>,
    pub size: Option<String>,
    pub part: Vec<usize>,
    pub copies: Option<usize>,
    pub pairs: bool,
    pub quantities: bool,
    pub drop_frame: bool,
    pub no_shared_edges: bool,
    pub counterbores: bool,
    pub keep_frame: bool,
    pub stitch_lines: bool,
    pub cut_dashed: bool,
    pub divide: bool,

    pub plan_with: Vec<Extra>,
    pub layout: Option<LayoutKind>,
    pub spacing: Option<f64>,
    pub one_way: bool,
    pub no_labels: bool,
    pub labels: Option<LabelPlace>,
    pub curves: Option<Curves>,
    pub dxf_version: Option<DxfVersion>,
    pub dxf_units: Option<Unit>,
    pub layer_colour: Vec<(String, Colour)>,
    pub stroke_width: Option<f64>,
    pub colours_as_layers: bool,

    pub machine: Option<MachineKind>,
    pub feed: Option<f64>,
    pub mark_feed: Option<f64>,
    pub tabs: Option<u8>,
    pub tab_width: Option<f64>,
    pub power: Option<f64>,
    pub mark_power: Option<f64>,
    pub passes: Option<u32>,
    pub full_power: Option<f64>,
    pub tool_diameter: Option<f64>,
    pub depth: Option<f64>,
    pub pass_depth: Option<f64>,
    pub mark_depth: Option<f64>,
    pub spindle: Option<f64>,
    pub plunge_feed: Option<f64>,
    pub safe_height: Option<f64>,
    pub tab_height: Option<f64>,
    pub tab_spacing: Option<f64>,
    pub lead_in: Option<f64>,
    pub gcode_units: Option<Unit>,
    pub air_assist: bool,
    pub park: Option<Point>,
    pub start_gcode: Option<String>,
    pub end_gcode: Option<String>,
    pub ramp_angle: Option<f64>,
    pub climb: bool,
    pub finish_pass: Option<f64>,
    pub pierce_delay: Option<Duration>,
    pub blade_offset: Option<f64>,
    pub overcut: Option<f64>,
    pub mark_pen: Option<u8>,
}

impl Settings {
    /// Sets one of [`KEYS`] from the text that would follow its flag.
    pub fn set(&mut self, key: &str, text: &str) -> Result<(), Refusal> {
        match key {
            "width" => {
                self.width = Some(parse_length(text)?);
                self.width_units = ReportUnits::of_length(text);
            }
            "length" => self.length = Some(limit(text)?),
            "stock" => self.stock = Some(text.into()),
            "grain" => self.grain = Some(angles(text)?),
            "same-grain" => self.same_grain = word(text, SWITCHES)?,
            "cuts" => self.cuts = Some(angles(text)?),
            "guillotine" => self.guillotine = word(text, SWITCHES)?,
            "min-neck" => self.min_neck = Some(parse_length(text)?),
            "convex-pieces" => self.convex_pieces = word(text, SWITCHES)?,
            "margin" => self.margin = Some(parse_length(text)?),
            "joint" => self.joint = choice(text, JOINTS)?,
            "joint-size" => self.joint_size = Some(parse_length(text)?),
            "joint-pitch" => self.joint_pitch = Some(parse_length(text)?),
            "clearance" => self.clearance = Some(parse_length(text)?),
            "allowance" => self.allowance = Some(parse_length(text)?),
            "kerf" => self.kerf = Some(parse_length(text)?),
            "trim" => self.trim = Some(parse_length(text)?),
            "stagger" => self.stagger = Some(parse_length(text)?),
            "min-piece" => self.min_piece = Some(parse_length(text)?),
            "plies" => self.plies = Some(text.parse()?),
            "repeat" => self.repeat = repeat(text)?,
            "half-drop" => self.half_drop = word(text, SWITCHES)?,

            "tile" => self.tile = word(text, SWITCHES)?,
            "feed-through" => self.feed_through = word(text, SWITCHES)?,
            "equal-tiles" => self.equal_tiles = word(text, SWITCHES)?,
            "weed-border" => self.weed_border = Some(parse_length(text)?),
            "dowel" => self.dowel = Some(parse_length(text)?),
            "merge-colours" => self.merge_colours = word(text, SWITCHES)?,

            "goal" => self.goal = Some(choice(text, GOALS)?),
            "most-pieces" => self.most_pieces = Some(count(text, 1..=u32::MAX)?),

            "effort" => self.effort = Some(choice(text, EFFORTS)?),
            "time-limit" => self.time_limit = Some(duration(text)?),

            "layer" => self.layer = list(text)?,
            "mark-layer" => self.mark_layer = list(text)?,
            "engrave-layer" => self.engrave_layer = list(text)?,
            "keep-out" => self.keep_out = list(text)?,
            "grain-layer" => self.grain_layer = list(text)?,
            "seam-layer" => self.seam_layer = list(text)?,
            "guide-layer" => self.guide_layer = list(text)?,
            "role" => self.role = text.split(',').map(outline_role).collect::<Result<_, _>>()?,
            "units" => self.units = Some(text.parse()?),
            "dpi" => self.dpi = Some(text.parse()?),
            "join" => self.join = Some(parse_length(text)?),
            "tolerance" => self.tolerance = Some(parse_length(text)?),
            "size" => self.size = Some(text.to_owned()),
            "part" => self.part = list(text)?,
            "copies" => self.copies = Some(text.parse()?),
            "pairs" => self.pairs = word(text, SWITCHES)?,
            "quantities" => self.quantities = word(text, SWITCHES)?,
            "drop-frame" => self.drop_frame = word(text, SWITCHES)?,
            "no-shared-edges" => self.no_shared_edges = word(text, SWITCHES)?,
            "counterbores" => self.counterbores = word(text, SWITCHES)?,
            "keep-frame" => self.keep_frame = word(text, SWITCHES)?,
            "stitch-lines" => self.stitch_lines = word(text, SWITCHES)?,
            "cut-dashed" => self.cut_dashed = word(text, SWITCHES)?,
            "divide" => self.divide = word(text, SWITCHES)?,

            "paper" => self.paper = Some(choice(text, PAPERS)?),
            "report-units" => self.report_units = Some(choice(text, REPORT_UNITS)?),
            "plan-with" => self.plan_with = extras(text)?,
            "layout" => self.layout = Some(choice(text, LAYOUTS)?),
            "spacing" => self.spacing = Some(parse_length(text)?),
            "one-way" => self.one_way = word(text, SWITCHES)?,
            "no-labels" => self.no_labels = word(text, SWITCHES)?,
            "labels" => self.labels = Some(choice(text, LABEL_PLACES)?),
            "dxf-units" => self.dxf_units = Some(choice(text, FILE_UNITS)?),
            "layer-colour" => self.layer_colour = text.split(',').map(layer_colour).collect::<Result<_, _>>()?,
            "stroke-width" => self.stroke_width = Some(parse_length(text)?),
            "colours-as-layers" => self.colours_as_layers = word(text, SWITCHES)?,
            "curves" => self.curves = Some(choice(text, CURVES)?),
            "dxf-version" => self.dxf_version = Some(choice(text, VERSIONS)?),

            "machine" => self.machine = Some(choice(text, MACHINES)?),
            "feed" => self.feed = Some(feed(text)?),
            "mark-feed" => self.mark_feed = Some(feed(text)?),
            "tabs" => self.tabs = Some(count(text, 0..=u8::MAX)?),
            "tab-width" => self.tab_width = Some(setting(text)?),
            "power" => self.power = Some(percent(text)?),
            "mark-power" => self.mark_power = Some(percent(text)?),
            "passes" => self.passes = Some(count(text, 1..=MOST_PASSES)?),
            "full-power" => self.full_power = Some(amount(text)?),
            "tool-diameter" => self.tool_diameter = Some(setting(text)?),
            "depth" => self.depth = Some(setting(text)?),
            "pass-depth" => self.pass_depth = Some(setting(text)?),
            "mark-depth" => self.mark_depth = Some(setting(text)?),
            "spindle" => self.spindle = Some(amount(text)?),
            "plunge-feed" => self.plunge_feed = Some(feed(text)?),
            "safe-height" => self.safe_height = Some(setting(text)?),
            "tab-height" => self.tab_height = Some(setting(text)?),
            "tab-spacing" => self.tab_spacing = Some(setting(text)?),
            "lead-in" => self.lead_in = Some(setting_or_zero(text)?),
            "gcode-units" => self.gcode_units = Some(choice(text, FILE_UNITS)?),
            "air-assist" => self.air_assist = word(text, SWITCHES)?,
            "park" => self.park = Some(place(text)?),
            "start-gcode" => self.start_gcode = Some(text.to_owned()),
            "end-gcode" => self.end_gcode = Some(text.to_owned()),
            "ramp-angle" => self.ramp_angle = Some(amount(text)?),
            "climb" => self.climb = word(text, SWITCHES)?,
            "finish-pass" => self.finish_pass = Some(setting_or_zero(text)?),
            "pierce-delay" => self.pierce_delay = Some(duration(text)?),
            "blade-offset" => self.blade_offset = Some(setting_or_zero(text)?),
            "overcut" => self.overcut = Some(setting_or_zero(text)?),
            "mark-pen" => self.mark_pen = Some(count(text, 1..=u8::MAX)?),
            _ => return Err(Refusal::NoSuchChoice),
        }
        Ok(())
    }
}

/// The value of a word that is spelt exactly so.
fn word<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T, Refusal> {
    let choice = choices.iter().find(|(word, _)| *word == text);
    choice.map(|(_, value)| *value).ok_or(Refusal::NoSuchChoice)
}

/// The value of a word in any case.
fn choice<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T, Refusal> {
    word(&text.to_ascii_lowercase(), choices)
}

fn angles(text: &str) -> Result<Angles, Refusal> {
    Ok(if text.trim().eq_ignore_ascii_case("square") { Angles::Square } else { Angles::Given(text.parse()?) })
}

fn extras(text: &str) -> Result<Vec<Extra>, Refusal> {
    text.split(',').map(|item| word(item, EXTRAS)).collect()
}

fn list<T: FromStr>(text: &str) -> Result<Vec<T>, T::Err> {
    text.split(',').map(str::parse).collect()
}

fn count<T: TryFrom<i64> + PartialOrd + Display>(text: &str, range: RangeInclusive<T>) -> Result<T, Refusal> {
    let number: i64 = text.parse()?;
    let count = T::try_from(number).ok().filter(|count| range.contains(count));
    count.ok_or_else(|| Refusal::Because(format!("{number} is not in {}..={}", range.start(), range.end())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_sets_a_field_of_its_own() {
        let values = [
            "7",
            "1,2",
            "true",
            "mm",
            "puzzle",
            "best",
            "finished",
            "pieces",
            "flat",
            "r12",
            "a3",
            "grbl-laser",
            "back",
            "MARK=red",
            "1:2=mark",
        ];
        let mut seen = vec![Settings::default()];
        for key in KEYS {
            let mut settings = Settings::default();
            assert!(values.iter().any(|value| settings.set(key, value).is_ok()), "{key} takes nothing");
            assert!(!seen.contains(&settings), "{key} sets nothing, or another key's field");
            seen.push(settings);
        }
    }
}
