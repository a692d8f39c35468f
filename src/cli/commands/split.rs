//! `graincut split`: a drawing in, the fewest pieces out.

use std::path::PathBuf;

use clap::Args;
use graincut::{Error, ErrorKind};

use crate::cli::flags::goal::GoalArgs;
use crate::cli::flags::output::OutputArgs;
use crate::cli::flags::reading::{ReadingArgs, input_name};
use crate::cli::flags::rules::RulesArgs;
use crate::cli::flags::search::SearchArgs;
use crate::cli::io::console::Console;
use crate::cli::io::progress::watched;
use crate::cli::io::summary;

const EXAMPLES: &str = "\
Examples:
  Count the pieces that a 24 inch roll needs, and write nothing:
    graincut split sign.svg --width 24in

  Dovetailed planks, with a cut file for each and an assembly sheet:
    graincut split top.dxf --width 300 --length 2400 --grain 0 \\
      --joint dovetail -o plank.dxf -o top.pdf

  Cloth within 5 degrees of its grain, with 15 mm to sew:
    graincut split sail.dxf --width 54in --grain -5..5 \\
      --allowance 15 -o panels.svg

  G-code with the shop's settings:
    graincut split top.dxf --profile router.toml -o top.ngc

  From another program:
    graincut split - --width 600 -o - --json-errors < outline.json";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct SplitArgs {
    /// A DXF, SVG or JSON drawing, or - for standard input
    input: PathBuf,
    #[command(flatten)]
    rules: RulesArgs,
    #[command(flatten)]
    goal: GoalArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: SplitArgs, console: &Console) -> Result<(), Error> {
    let rules = args.rules.rules();
    rules.check()?;
    let outputs = args.output.prepare(&[&args.input], &rules)?;
    let drawing = args.reading.load(&args.input, console)?;
    let name = input_name(&args.input);
    console.say(summary::drawing(&name, &drawing));
    console.warn(&args.rules.warning());
    console.warn(&args.goal.warning());
    console.warn_ahead(&graincut::reading_warnings(&drawing, &rules));

    let searches = args.search.start();
    let search = if outputs.nests() { &searches.early } else { &searches.last };
    let plan = watched("splitting", search, console, |search| graincut::split(&drawing, &rules, search))
        .map_err(|error| if error.kind() == ErrorKind::Usage { error } else { error.about(&name) })?;
    drop(drawing);
    let stopped = searches.warning(search);
    let optimized = watched("saving stock", &searches.last, console, |search| {
        graincut::optimize(plan, args.goal.goal(), &outputs.export, search)
    })?;
    outputs.write(optimized.plan(), &searches.last, console)?;
    console.warn(&stopped.or_else(|| searches.warning(&searches.last).filter(|_| outputs.nests())));
    Ok(())
}
