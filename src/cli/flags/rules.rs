//! The flags that say what a plan must meet.

use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use graincut::{Directions, Error, Joint, JointKind, Rack, ReportUnits, Rules, Warning, parse_length};

use crate::cli::flags::tiles::TileArgs;
use crate::cli::flags::values::{Switch, choice, limit};

const JOINTS: &[(&str, Option<JointKind>, &str)] = &[
    ("dovetail", Some(JointKind::Dovetail), "A tongue that widens towards its end"),
    ("puzzle", Some(JointKind::Puzzle), "A round head on a narrow neck"),
    ("finger", Some(JointKind::Finger), "A rectangular tongue"),
    ("key", Some(JointKind::Key), "Loose bow ties, cut from the same stock"),
    ("scarf", Some(JointKind::Scarf), "A marked overlap of --joint-size, to plane and glue"),
    ("none", None, "Straight seams"),
];

#[derive(Args)]
#[command(next_help_heading = "Stock and rules")]
pub struct RulesArgs {
    /// The stock's size across its grain: 600, 60cm, 24in, "4ft 6in"
    #[arg(long, value_name = "LEN", required_unless_present = "stock")]
    width: Option<Width>,
    /// The stock's size along its grain [default: none, as on a roll]
    #[arg(long, value_name = "LEN", value_parser = limit)]
    length: Option<f64>,
    /// A TOML file of the sheets, boards, rolls and remnants that are owned or can be bought, in place of --width
    #[arg(long, value_name = "FILE", conflicts_with_all = ["width", "length"])]
    stock: Option<PathBuf>,
    /// Directions in the drawing along which the stock's length may run: 0, 0,90, -5..5, any, or square to the
    /// part's main edges
    #[arg(long, value_name = "ANGLES", allow_hyphen_values = true, default_value = "any")]
    grain: Angles,
    /// One of the permitted grains serves every piece of the job
    #[arg(long, switch = true)]
    same_grain: bool,
    /// Permitted cut directions, or square [default: along the grains, and with --length across them too]
    #[arg(long, value_name = "ANGLES", allow_hyphen_values = true)]
    cuts: Option<Angles>,
    /// Each cut runs from edge to edge of its piece, as on a panel saw
    #[arg(long, switch = true)]
    guillotine: bool,
    /// No cut leaves a piece hanging by less [default: 1% of the width]
    #[arg(long, value_name = "LEN", value_parser = parse_length)]
    min_neck: Option<f64>,
    /// Every piece is convex, for a saw or shear; a part that is not convex itself is refused
    #[arg(long, switch = true)]
    convex_pieces: bool,
    /// A band along each edge of the stock that no piece may use
    #[arg(long, value_name = "LEN", value_parser = parse_length, default_value = "0")]
    margin: f64,

    /// Interlock the seams
    #[arg(long, value_name = "KIND", value_parser = choice(JOINTS), ignore_case = true, help_heading = "Seams")]
    joint: Option<std::option::Option<JointKind>>,
    /// How far a tongue or half a key stands out past its seam, or a scarf's overlap [default: a fortieth of the stock's
    /// shorter side, 5 to 25 mm, a twentieth below 100 mm; 1.5 times that for a key; 96 mm for a scarf]
    #[arg(long, value_name = "LEN", value_parser = parse_length, help_heading = "Seams")]
    joint_size: Option<f64>,
    /// The distance from one tongue to the next [default: 5 sizes, 3 for fingers]
    #[arg(long, value_name = "LEN", value_parser = parse_length, help_heading = "Seams")]
    joint_pitch: Option<f64>,
    /// The gap between a tongue and its socket [default: 0]
    #[arg(long, value_name = "LEN", value_parser = parse_length, help_heading = "Seams")]
    clearance: Option<f64>,
    /// Extra material along seams, for sewing, welding or overlap
    #[arg(long, value_name = "LEN", value_parser = parse_length, default_value = "0", help_heading = "Seams")]
    allowance: f64,
    /// The width that the tool removes; leave it out if the next program offsets too
    #[arg(long, value_name = "LEN", value_parser = parse_length, default_value = "0", help_heading = "Seams")]
    kerf: f64,
    /// A hem or wall trim outside the outline, with the fold line as a mark
    #[arg(long, value_name = "LEN", value_parser = parse_length, default_value = "0", help_heading = "Seams")]
    trim: f64,
    /// No seams cross, and two that end on one seam from opposite sides are this far apart
    #[arg(long, value_name = "LEN", value_parser = parse_length, default_value = "0", help_heading = "Seams")]
    stagger: f64,
    /// No piece is narrower, unless the part itself is
    #[arg(long, value_name = "LEN", value_parser = parse_length, default_value = "0", help_heading = "Seams")]
    min_piece: f64,
    /// Make each part N times, with the seams of neighbouring plies --stagger apart, or else a quarter of the stock's
    /// shorter side
    #[arg(long, value_name = "N", default_value = "1", help_heading = "Seams")]
    plies: usize,
    /// The pattern's repeat along the stock and across it, such as 640,530; it then runs on across every seam
    #[arg(long, value_name = "LEN[,LEN]", value_parser = graincut::values::repeat, default_value = "0", help_heading = "Seams")]
    repeat: [f64; 2],
    /// Each repeat across the stock, or else each full width, is shifted along it by half a repeat
    #[arg(long, switch = true, help_heading = "Seams")]
    half_drop: bool,
    #[command(flatten)]
    pub tiles: TileArgs,
}

/// What `--width` takes. A job is reported in the units that its stock is given in.
#[derive(Clone, Copy)]
struct Width {
    millimetres: f64,
    units: ReportUnits,
}

impl FromStr for Width {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self { millimetres: parse_length(text)?, units: ReportUnits::of_length(text) })
    }
}

/// What `--grain` and `--cuts` take.
#[derive(Clone)]
enum Angles {
    Square,
    Given(Directions),
}

impl FromStr for Angles {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.trim().eq_ignore_ascii_case("square") { Ok(Self::Square) } else { text.parse().map(Self::Given) }
    }
}

impl RulesArgs {
    pub fn rules(&self) -> Result<Rules, Error> {
        let mut rules = self
            .stock()?
            .with_same_grain(self.same_grain)
            .with_plies(self.plies)
            .with_repeat(self.repeat[0])
            .with_repeat_across(self.repeat[1])
            .with_half_drop(self.half_drop)
            .with_guillotine(self.guillotine)
            .with_convex_pieces(self.convex_pieces)
            .with_margin(self.margin)
            .with_kerf(self.kerf)
            .with_trim(self.trim)
            .with_stagger(self.stagger)
            .with_min_piece(self.min_piece)
            .with_allowance(self.allowance);
        if let Some(length) = self.length.filter(|length| length.is_finite()) {
            rules = rules.with_length(length);
        }
        rules = match &self.grain {
            Angles::Square => rules.with_square_grain(),
            Angles::Given(grain) => rules.with_grain(grain.clone()),
        };
        rules = match &self.cuts {
            Some(Angles::Square) => rules.with_square_cuts(),
            Some(Angles::Given(cuts)) => rules.with_cuts(cuts.clone()),
            None => rules,
        };
        if let Some(tiling) = self.tiles.tiling() {
            rules = rules.with_tiling(tiling);
        }
        if let Some(min_neck) = self.min_neck {
            rules = rules.with_min_neck(min_neck);
        }
        Ok(match self.joint.flatten() {
            Some(kind) => {
                let joint = self.joint(kind, &rules);
                rules.with_joint(joint)
            }
            None => rules,
        })
    }

    /// The rules that say nothing but the stock's width, or its rack.
    fn stock(&self) -> Result<Rules, Error> {
        match (self.width, &self.stock) {
            (Some(width), _) => Ok(Rules::new(width.millimetres).with_report_units(width.units)),
            (None, Some(path)) => Rack::read_file(path).map(Rules::from_rack),
            (None, None) => Err(Error::usage("bad-usage", "no stock is given").with_mend("give --width or --stock")),
        }
    }

    pub fn warning(&self) -> Option<Warning> {
        let is_described = self.joint_size.or(self.joint_pitch).or(self.clearance).is_some();
        let message = "--joint-size, --joint-pitch and --clearance do nothing without --joint, so seams stay straight";
        (is_described && self.joint.is_none()).then(|| Warning::new("unused-flag", message))
    }

    fn joint(&self, kind: JointKind, rules: &Rules) -> Joint {
        let mut joint = self.joint_size.map_or_else(|| rules.default_joint(kind), |size| Joint::new(kind, size));
        if let Some(pitch) = self.joint_pitch {
            joint = joint.with_pitch(pitch);
        }
        joint.with_clearance(self.clearance.unwrap_or(0.0))
    }
}
