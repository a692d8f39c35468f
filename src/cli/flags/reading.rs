//! The flags that say how to read a drawing.

use std::path::{Path, PathBuf};

use clap::Args;
use graincut::values::outline_role;
use graincut::{Drawing, Error, Inspection, Point, Reading, ReportUnits, Role, Tiling, Unit, parse_length};

use crate::cli::flags::values::Switch;
use crate::cli::io::console::Console;
use crate::cli::io::files::is_standard;
use crate::cli::io::summary;
use crate::cli::io::words::some_files;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading")]
pub struct ReadingArgs {
    /// Layers that hold the outlines; * stands for any text, and a colour serves too [default: all visible]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    layer: Vec<String>,
    /// Layers to keep as marks, which travel with their piece; '*' keeps all that is not an outline
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    mark_layer: Vec<String>,
    /// Layers to keep as engraving, with their own names and colours; closed shapes stay closed at a seam
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    engrave_layer: Vec<String>,
    /// Closed shapes on this layer that no seam may cross
    #[arg(long, value_name = "LAYER", value_delimiter = ',')]
    keep_out: Vec<String>,
    /// A line on this layer is grain 0 for the part that it lies in
    #[arg(long, value_name = "LAYER", value_delimiter = ',')]
    grain_layer: Vec<String>,
    /// Lines and polylines on this layer must be seams, in any direction
    #[arg(long, value_name = "LAYER", value_delimiter = ',')]
    seam_layer: Vec<String>,
    /// Joists or studs on this layer: a seam that is parallel to one must lie on one
    #[arg(long, value_name = "LAYER", value_delimiter = ',')]
    guide_layer: Vec<String>,
    /// Give the outline through a point its own role: cut, mark, engrave, ignore, keep-out, seam, guide or grain
    #[arg(long, value_name = "X:Y=ROLE", value_parser = outline_role, value_delimiter = ',', allow_hyphen_values = true)]
    role: Vec<(Point, Role)>,
    /// The unit of the file's numbers: mm, cm, m, in, ft or yd [default: from the file, else mm]
    #[arg(long, value_name = "UNIT")]
    units: Option<Unit>,
    /// SVG pixels to the inch [default: from the authoring program, else 96]
    #[arg(long, value_name = "N")]
    dpi: Option<f64>,
    /// Widest gap that is closed [default: 0.1mm]
    #[arg(long, value_name = "LEN", value_parser = parse_length)]
    join: Option<f64>,
    /// Most deviation from a true curve [default: 0.01mm]
    #[arg(long, value_name = "LEN", value_parser = parse_length)]
    tolerance: Option<f64>,
    /// The size to take from a graded garment file [default: its sample size]
    #[arg(long, value_name = "NAME")]
    size: Option<String>,
    /// Keep only these parts, numbered as inspect lists them
    #[arg(long, value_name = "NUMBERS", value_delimiter = ',')]
    part: Vec<usize>,
    /// Make each part N times, or N times its own quantity
    #[arg(long, value_name = "N")]
    copies: Option<usize>,
    /// Make the mirror image of each part too, for left and right hands
    #[arg(long, switch = true)]
    pairs: bool,
    /// Make the pieces of a garment file as often as it says, mirrored where it says so
    #[arg(long, switch = true)]
    quantities: bool,
    /// Leave out a frame or sheet border around the parts, even where it could be a part
    #[arg(long)]
    drop_frame: bool,
    /// A rectangle around everything is a part, even where it looks like a sheet border
    #[arg(long)]
    keep_frame: bool,
    /// A line across an outline is a fold or a guide, not an edge that two parts share
    #[arg(long)]
    no_shared_edges: bool,
    /// Of concentric circles in a part the smallest is the hole, and the others are marks
    #[arg(long)]
    counterbores: bool,
    /// A ring that closely follows an outline or a hole is a mark, not a cut
    #[arg(long)]
    stitch_lines: bool,
    /// Dashed, hidden and centre lines are cut like solid ones
    #[arg(long)]
    cut_dashed: bool,
    /// An open line from edge to edge divides a part, even one that is drawn closed
    #[arg(long)]
    divide: bool,
    /// From the rules, since a picture is read in its own way.
    #[arg(skip)]
    pub tiling: Option<Tiling>,
}

impl ReadingArgs {
    fn reading(&self) -> Reading {
        let mut reading = Reading::new()
            .with_layers(&self.layer)
            .with_mark_layers(&self.mark_layer)
            .with_engrave_layers(&self.engrave_layer)
            .with_keep_out_layers(&self.keep_out)
            .with_grain_layers(&self.grain_layer)
            .with_seam_layers(&self.seam_layer)
            .with_guide_layers(&self.guide_layer)
            .with_parts(self.part.iter().copied())
            .with_copies(self.copies.unwrap_or(1))
            .with_pairs(self.pairs)
            .with_quantities(self.quantities)
            .with_drop_frame(self.drop_frame)
            .with_shared_edges(!self.no_shared_edges)
            .with_keep_frame(self.keep_frame)
            .with_stitch_lines(self.stitch_lines)
            .with_cut_dashed(self.cut_dashed)
            .with_divide(self.divide)
            .with_counterbores(self.counterbores);
        for (place, role) in &self.role {
            reading = reading.with_role(*place, *role);
        }
        if let Some(units) = self.units {
            reading = reading.with_units(units);
        }
        if let Some(tiling) = self.tiling {
            reading = reading.with_tiling(tiling);
        }
        if let Some(dpi) = self.dpi {
            reading = reading.with_dpi(dpi);
        }
        if let Some(join) = self.join {
            reading = reading.with_join(join);
        }
        if let Some(tolerance) = self.tolerance {
            reading = reading.with_tolerance(tolerance);
        }
        if let Some(size) = &self.size {
            reading = reading.with_size(size);
        }
        reading
    }

    /// The drawing in a file, or on standard input for `-`. Errors name the file.
    ///
    /// The drawing carries its warnings. Those of a failed reading are told here, since they often say why.
    pub fn load(&self, input: &Path, console: &Console) -> Result<Drawing, Error> {
        let inspection = self.inspect(input)?;
        if inspection.drawing().is_err() {
            console.warn(inspection.warnings());
        }
        drawing_in(inspection, input)
    }

    /// The drawings in all `inputs` as one job. Each is summed up as it is read.
    pub fn load_all(&self, inputs: &[PathBuf], units: ReportUnits, console: &Console) -> Result<Drawing, Error> {
        self.check_several(inputs)?;
        let mut drawings = Vec::new();
        for input in inputs {
            let drawing = self.load(input, console)?;
            console.say(summary::drawing(&input_name(input), &drawing, units));
            drawings.push(drawing);
        }
        Ok(Drawing::joined(drawings))
    }

    /// Refuses what has a meaning only for one input.
    pub fn check_several(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        if inputs.iter().filter(|input| is_standard(input)).count() > 1 {
            return Err(Error::usage("bad-usage", "only one drawing can come from standard input")
                .with_mend("name a file for the others"));
        }
        if inputs.len() > 1 && self.tiling.is_some() {
            return Err(Error::usage("not-with-tiles", "tiles are of one picture, and there are several drawings")
                .with_mend("tile each by itself, or put them into one file"));
        }
        if inputs.len() > 1 && !self.part.is_empty() {
            return Err(Error::usage("bad-usage", "--part counts the parts of one file, and there are several")
                .with_mend("save the choice with graincut inspect FILE --part NUMBERS -o FILE.json, and give that"));
        }
        Ok(())
    }

    /// Fails only for wrong flags, which are no fault of the file.
    pub fn inspect(&self, input: &Path) -> Result<Inspection, Error> {
        let reading = self.reading();
        reading.check()?;
        if is_standard(input) {
            return Ok(Inspection::read_stream(std::io::stdin().lock(), &reading));
        }
        Ok(Inspection::read_file(input, &reading))
    }
}

/// The drawing that was read from `input`. The library names a file in its errors, but cannot name a stream.
pub fn drawing_in(inspection: Inspection, input: &Path) -> Result<Drawing, Error> {
    inspection.into_drawing().map_err(|error| if is_standard(input) { error.about(input_name(input)) } else { error })
}

/// The inputs of one job as messages name them.
pub fn job_name(inputs: &[PathBuf]) -> String {
    some_files(&inputs.iter().map(|input| input_name(input)).collect::<Vec<_>>())
}

/// The input as messages name it.
pub fn input_name(input: &Path) -> String {
    if is_standard(input) { "standard input".to_owned() } else { input.display().to_string() }
}
