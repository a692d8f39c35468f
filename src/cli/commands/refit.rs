//! `graincut refit`: carries a plan over to an outline inside the old one.

use std::path::PathBuf;

use clap::Args;
use graincut::{Error, ErrorKind, refit};

use crate::cli::commands::verify::load;
use crate::cli::flags::output::OutputArgs;
use crate::cli::flags::reading::{ReadingArgs, input_name};
use crate::cli::flags::search::SearchArgs;
use crate::cli::io::console::Console;
use crate::cli::io::files::is_standard;
use crate::cli::io::progress::watched;
use crate::cli::io::summary;

const EXAMPLES: &str = "\
The rules are the plan's. Draw the new outline with the same origin as the old one.

Examples:
  See what becomes of the pieces after measuring on site:
    graincut refit top.json measured.dxf

  Write the new plan and its cut file:
    graincut refit top.json measured.dxf -o top-2.json -o top-2.dxf";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct RefitArgs {
    /// The plan as JSON, or - for standard input
    plan: PathBuf,
    /// A DXF, SVG or JSON drawing whose outlines lie inside the plan's, or - for standard input
    new_outline: PathBuf,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: RefitArgs, console: &Console) -> Result<(), Error> {
    if is_standard(&args.plan) && is_standard(&args.new_outline) {
        return Err(Error::usage("bad-usage", "the plan and the new outline cannot both come from standard input")
            .with_mend("name a file for one of them"));
    }
    // The old bound and its claim are not carried over, so a false one does no harm.
    let plan = args.output.reported_plan(load(&args.plan)?.into_plan());
    let outputs = args.output.prepare(&[&args.plan, &args.new_outline], plan.rules())?;
    let drawing = args.reading.load(&args.new_outline, console)?;
    console.say(summary::drawing(&input_name(&args.new_outline), &drawing, plan.rules().report_units()));
    console.warn_ahead(drawing.warnings());

    let searches = args.search.start();
    let search = if outputs.nests() { &searches.early } else { &searches.last };
    let refitted = watched("refitting", search, console, |search| refit(&plan, &drawing, search)).map_err(|error| {
        let file = if error.kind() == ErrorKind::Fault { &args.plan } else { &args.new_outline };
        error.about(input_name(file))
    })?;
    for part in refitted.parts() {
        console.say(part.to_string());
    }
    outputs.write(refitted.plan(), &searches.last, console)?;
    console.warn(&searches.warning(search));
    Ok(())
}
