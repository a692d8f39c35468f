//! The flags that say what to write.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use graincut::values::layer_colour;
use graincut::{
    Colour, Curves, DxfVersion, Error, Export, LabelPlace, LayoutKind, Paper, Plan, Rack, ReportUnits, Rules, Unit,
    Warning, parse_length,
};

use crate::cli::flags::builder::WithGiven;
use crate::cli::flags::machine::MachineArgs;
use crate::cli::flags::values::{Switch, choice};
use crate::cli::io::destination::{Destination, Format};
use crate::cli::io::files::{Files, is_standard};
use crate::cli::io::outputs::{Content, Driven, Output, Outputs};

const LAYOUTS: &[(&str, LayoutKind, &str)] = &[
    ("stock", LayoutKind::Stock, "Pieces nested on the stock, grain along x; a file for each sheet"),
    ("in-place", LayoutKind::InPlace, "The outlines where they were drawn, and each seam once"),
    ("pieces", LayoutKind::Pieces, "A file for each piece"),
];

const CURVES: &[(&str, Curves, &str)] = &[
    ("polyline", Curves::Polyline, "Closed polylines with bulges, and circles"),
    ("lines-arcs", Curves::LinesArcs, "Separate lines and arcs in DXF, for OpenSCAD"),
    ("flat", Curves::Flat, "Straight chords only, in DXF, SVG and G-code"),
];

const LABEL_PLACES: &[(&str, LabelPlace, &str)] = &[
    ("face", LabelPlace::Face, "On each piece"),
    ("waste", LabelPlace::Waste, "Only the id, in the waste beside each piece"),
    ("back", LabelPlace::Back, "On each piece, in a mirrored file NAME-back to run first"),
];

const DXF_UNITS: &[(&str, Unit, &str)] = &[("mm", Unit::Millimetre, "Millimetres"), ("in", Unit::Inch, "Inches")];

const VERSIONS: &[(&str, DxfVersion, &str)] =
    &[("r2000", DxfVersion::R2000, "For most programs"), ("r12", DxfVersion::R12, "For old machine software")];

const PAPERS: &[(&str, Paper, &str)] = &[
    ("a4", Paper::A4, "210 x 297 mm"),
    ("letter", Paper::Letter, "8.5 x 11 in"),
    ("a3", Paper::A3, "297 x 420 mm"),
    ("a0", Paper::A0, "841 x 1189 mm, for the template only"),
];

const REPORT_UNITS: &[(&str, ReportUnits, &str)] = &[
    ("mm", ReportUnits::Metric, "Millimetres and metres"),
    ("in", ReportUnits::Inches, "Inches: 150 1/2\""),
    ("ft", ReportUnits::FeetAndInches, "Feet and inches: 12' 6 1/2\""),
];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Extra {
    /// Each piece as it is cut, with its marks
    Finished,
    /// Also each piece's place on the stock
    Placement,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// A file to write, in the format of its extension; may be repeated. Without one, a dry run
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// The format of `-o -`, and of a name whose extension does not tell [default: json for `-o -`]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Also draw the assembled parts in colour, as SVG
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    /// Also draw the machine's cuts, travels and tabs, as SVG; a file for each sheet
    #[arg(long, value_name = "FILE")]
    toolpath: Option<PathBuf>,
    /// Also print the pieces at full size, as a PDF of pages to tape together
    #[arg(long, value_name = "FILE")]
    template: Option<PathBuf>,
    /// Also write what is left of the stock, with its usable offcuts, as a file for --stock
    #[arg(long, value_name = "FILE")]
    offcuts: Option<PathBuf>,
    /// The paper of the template and the assembly sheet [default: a4, or letter for a job in feet or inches]
    #[arg(long, value_name = "SIZE", value_parser = choice(PAPERS), ignore_case = true)]
    paper: Option<Paper>,
    /// The job's name on the assembly sheet and the picture [default: the drawing's file name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The units of the summary and of paper; JSON stays in mm [default: those of the stock's width]
    #[arg(long, value_name = "UNITS", value_parser = choice(REPORT_UNITS), ignore_case = true)]
    report_units: Option<ReportUnits>,
    /// Add to the plan's JSON; `finished` is always there with joints, allowance or kerf
    #[arg(long, value_name = "EXTRAS", value_delimiter = ',')]
    plan_with: Vec<Extra>,
    /// What cut files show [default: stock, or pieces for tiles]
    #[arg(long, value_parser = choice(LAYOUTS), ignore_case = true)]
    layout: Option<LayoutKind>,
    /// The least gap between pieces [default: 5 mm, or room for two cuts and tabs with --tool-diameter]
    #[arg(long, value_name = "LEN", value_parser = parse_length)]
    spacing: Option<f64>,
    /// Never turn a piece end for end, for nap and print
    #[arg(long, switch = true)]
    one_way: bool,
    /// Leave out ids, grain arrows and neighbours' ids
    #[arg(long, switch = true)]
    no_labels: bool,
    /// Where labels are drawn
    #[arg(long, value_name = "PLACE", value_parser = choice(LABEL_PLACES), ignore_case = true, default_value = "face")]
    labels: LabelPlace,
    /// How arcs are written
    #[arg(long, value_name = "FORM", value_parser = choice(CURVES), ignore_case = true, default_value = "polyline")]
    curves: Curves,
    /// The release of DXF to write
    #[arg(long, value_name = "RELEASE", value_parser = choice(VERSIONS), ignore_case = true, default_value = "r2000")]
    dxf_version: DxfVersion,
    /// The unit of a written DXF
    #[arg(long, value_name = "UNIT", value_parser = choice(DXF_UNITS), ignore_case = true, default_value = "mm")]
    dxf_units: Unit,
    /// The colours of a cut file's layers: CUT_OUTER=black,MARK=#00ffff
    #[arg(long, value_name = "LAYER=COLOUR", value_parser = layer_colour, value_delimiter = ',')]
    layer_colour: Vec<(String, Colour)>,
    /// The width of the lines in SVG and DXF [default: a hairline, 0.025 mm]
    #[arg(long, value_name = "LEN", value_parser = parse_length)]
    stroke_width: Option<f64>,
    /// A tile's colours share one file, each on its own layer or pen [default: a file for each colour]
    #[arg(long, switch = true)]
    colours_as_layers: bool,
    /// A TOML file of a shop's stock and machine settings, named as the flags; flags override it
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineArgs,
}

impl OutputArgs {
    /// Refuses what cannot be written, before any work is spent.
    pub fn prepare(&self, inputs: &[&Path], rules: &Rules) -> Result<Outputs, Error> {
        let export = self.export();
        let mut outputs = Vec::new();
        for path in &self.output {
            let destination = Destination::new(path, self.format)?;
            let content = self.content(destination.format, &export, rules)?;
            outputs.push(Output { destination, content });
        }
        if let Some(path) = self.picture.clone() {
            let destination = Destination { path, format: Format::Picture };
            outputs.push(Output { destination, content: Content::Picture });
        }
        if let Some(path) = &self.template {
            outputs.push(Output { destination: template(path)?, content: Content::Template });
        }
        if let Some(path) = &self.offcuts {
            let destination = Destination::new(path, Some(Format::Offcuts))?;
            if destination.format != Format::Offcuts {
                let refusal = Error::usage("unknown-format", format!("{}: offcuts are TOML", path.display()));
                return Err(refusal.with_mend("end the name in .toml"));
            }
            outputs.push(Output { destination, content: Content::Offcuts });
        }
        if let Some(path) = self.toolpath.clone() {
            let has = |format| outputs.iter().any(|output| output.destination.format == format);
            let format = if has(Format::Hpgl) && !has(Format::Gcode) { Format::Hpgl } else { Format::Gcode };
            let content = Content::Toolpath(self.driven(format, &export)?);
            outputs.push(Output { destination: Destination { path, format: Format::Picture }, content });
        }
        let files = self.writer(inputs, rules);
        files.check(outputs.iter().map(|output| output.destination.path.as_path()))?;
        let layout =
            self.layout.unwrap_or(if rules.tiling().is_some() { LayoutKind::Pieces } else { LayoutKind::Stock });
        Ok(Outputs { warnings: self.warnings(&outputs), outputs, files, export, layout, remark: None })
    }

    /// A writer that leaves the inputs, the profile and the stock's files alone.
    fn writer(&self, inputs: &[&Path], rules: &Rules) -> Files {
        let stock_files = rules.rack().into_iter().flat_map(Rack::files).map(PathBuf::as_path);
        let read: Vec<&Path> = inputs.iter().copied().chain(self.profile.as_deref()).chain(stock_files).collect();
        Files::new(&read)
    }

    /// The rules, with the units that were asked for.
    pub fn reported_rules(&self, rules: Rules) -> Rules {
        rules.with_given(self.report_units, Rules::with_report_units)
    }

    /// A stored plan, with the units that were asked for.
    pub fn reported_plan(&self, plan: Plan) -> Plan {
        plan.with_given(self.report_units, Plan::with_report_units)
    }

    pub fn export(&self) -> Export {
        let colours = self.layer_colour.iter();
        colours
            .fold(Export::default(), |export, (layer, colour)| export.with_layer_colour(layer, *colour))
            .with_label_place(self.labels)
            .with_dxf_inches(self.dxf_units == Unit::Inch)
            .with_given(self.stroke_width, Export::with_stroke_width)
            .with_colours_as_layers(self.colours_as_layers)
            .with_given(self.layout, Export::with_layout)
            .with_one_way(self.one_way)
            .with_labels(!self.no_labels)
            .with_curves(self.curves)
            .with_dxf_version(self.dxf_version)
            .with_given(self.spacing, Export::with_spacing)
            .with_given(self.machine.tool_diameter, Export::with_tool_diameter)
            .with_given(self.paper, Export::with_paper)
            .with_given(self.title.clone(), Export::with_title)
    }

    /// The files of `compare`, which are pictures, and a writer for them.
    pub fn pictures(&self, inputs: &[&Path], rules: &Rules) -> Result<(Vec<Destination>, Files), Error> {
        if self.picture.is_some() || self.toolpath.is_some() || self.template.is_some() || self.offcuts.is_some() {
            return Err(Error::usage("bad-usage", "compare has no --picture, --toolpath, --template or --offcuts")
                .with_mend("draw the plans with -o FILE.svg or -o FILE.pdf"));
        }
        let mut destinations = Vec::new();
        for path in &self.output {
            let destination = Destination::new(path, self.format.or(is_standard(path).then_some(Format::Svg)))?;
            if !matches!(destination.format, Format::Svg | Format::Picture | Format::Pdf) {
                let refusal = Error::usage("unknown-format", format!("{}: compare only draws", path.display()));
                return Err(refusal.with_mend("name a .svg or .pdf file; split writes the plan that you choose"));
            }
            destinations.push(destination);
        }
        let files = self.writer(inputs, rules);
        files.check(destinations.iter().map(|destination| destination.path.as_path()))?;
        Ok((destinations, files))
    }

    fn content(&self, format: Format, export: &Export, rules: &Rules) -> Result<Content, Error> {
        Ok(match format {
            Format::Dxf => Content::Dxf,
            Format::Svg => Content::Svg,
            Format::Json => self.json_content(rules),
            Format::Gcode | Format::Hpgl => Content::Program(self.driven(format, export)?),
            Format::Pdf => Content::Pdf,
            Format::Csv => Content::Csv,
            Format::Template => Content::Template,
            Format::Html => Content::Html,
            Format::Picture => Content::Picture,
            Format::Offcuts => Content::Offcuts,
        })
    }

    /// What a program in this format drives.
    fn driven(&self, format: Format, export: &Export) -> Result<Driven, Error> {
        if format == Format::Hpgl {
            return Ok(Driven::Knife(self.machine.knife()));
        }
        let machine = self.machine.controlled()?;
        export.check_machine(&machine)?;
        Ok(Driven::Machine(Box::new(machine)))
    }

    fn json_content(&self, rules: &Rules) -> Content {
        // Whoever cuts the plan's own pieces under such rules would cut the wrong shapes.
        if self.plan_with.contains(&Extra::Placement) {
            Content::JsonWithPlacement
        } else if self.plan_with.contains(&Extra::Finished) || rules.changes_pieces() {
            Content::JsonWithFinished
        } else {
            Content::Json
        }
    }

    fn warnings(&self, outputs: &[Output]) -> Vec<Warning> {
        let has = |format| outputs.iter().any(|output| output.destination.format == format);
        let mut warnings = Vec::new();
        if self.format.is_some_and(|format| !has(format)) {
            let message = "--format serves only `-o -` and names whose extension does not tell the format";
            warnings.push(Warning::new("unused-flag", message));
        }
        if has(Format::Gcode) {
            warnings.extend(self.machine.warning());
        }
        warnings
    }
}

/// Refuses a name that promises another format, since a template is always a PDF.
fn template(path: &Path) -> Result<Destination, Error> {
    if !matches!(Destination::new(path, Some(Format::Pdf))?.format, Format::Pdf) {
        let refusal = Error::usage("unknown-format", format!("{}: a template is a PDF", path.display()));
        return Err(refusal.with_mend("end its name in .pdf"));
    }
    Ok(Destination { path: path.to_owned(), format: Format::Template })
}
