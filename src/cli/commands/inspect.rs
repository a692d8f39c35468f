//! `graincut inspect`: what a drawing is read as.

use std::path::{Path, PathBuf};

use clap::Args;
use graincut::{Error, Inspection};

use crate::cli::flags::reading::{ReadingArgs, drawing_in, input_name};
use crate::cli::io::console::Console;
use crate::cli::io::files::{Files, is_standard};

const EXAMPLES: &str = "\
Examples:
  graincut inspect sign.dxf
  graincut inspect sheet.dxf --layer 'CUT*' --drop-frame -o check.svg
  graincut inspect sign.svg --json > outlines.json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct InspectArgs {
    /// A DXF, SVG or JSON file, or - for standard input; of several, the tables follow one another
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Print the outlines as JSON, which split reads, instead of the table
    #[arg(long)]
    json: bool,
    /// Write a picture (.svg) with gaps and open ends circled, even of a refused drawing, or the outlines (.json)
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingArgs,
}

pub fn run(args: InspectArgs, console: &Console) -> Result<(), Error> {
    args.reading.check_several(&args.inputs)?;
    if args.inputs.len() > 1 && (args.json || !args.output.is_empty()) {
        return Err(Error::usage("bad-usage", "--json and -o show one file, and there are several")
            .with_mend("inspect them one at a time"));
    }
    for (index, input) in args.inputs.iter().enumerate() {
        if index > 0 {
            console.print("\n")?;
        }
        inspect(input, &args, console)?;
    }
    Ok(())
}

fn inspect(input: &Path, args: &InspectArgs, console: &Console) -> Result<(), Error> {
    if let Some(path) = args.output.iter().find(|path| !is_picture(path) && !has_extension(path, "json")) {
        let refusal = Error::usage("unknown-format", "inspect writes only .svg and .json");
        return Err(refusal.about(path.display()).with_mend("split writes cut files"));
    }
    let is_piped = args.output.iter().any(|path| is_standard(path));
    if is_piped && args.json {
        return Err(Error::usage("repeated-output", "--json and -o - both use standard output")
            .with_mend("give the picture a name"));
    }
    let files = Files::new(&[input]);
    files.check(args.output.iter().map(PathBuf::as_path))?;

    let name = input_name(input);
    let inspection = args.reading.inspect(input)?;
    let outputs = args.output.iter().filter_map(|path| Some((path.clone(), content(&inspection, &name, path)?)));
    files.write(outputs.collect(), console)?;
    if args.json {
        console.print(inspection.to_json().unwrap_or_default())?;
    } else if !is_piped {
        console.print(inspection.to_table(&name))?;
    }
    console.warn(inspection.warnings());
    drawing_in(inspection, input).map(drop)
}

fn content(inspection: &Inspection, name: &str, output: &Path) -> Option<Vec<u8>> {
    if is_picture(output) { inspection.to_picture(name) } else { inspection.to_json().map(String::into_bytes) }
}

fn is_picture(path: &Path) -> bool {
    has_extension(path, "svg") || is_standard(path)
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}
