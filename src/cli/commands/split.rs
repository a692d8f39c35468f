//! `graincut split`: a drawing in, the fewest pieces or the least stock out.

use std::path::{Path, PathBuf};

use clap::Args;
use graincut::{Error, ErrorKind, LayoutKind, Search};

use crate::cli::flags::goal::GoalArgs;
use crate::cli::flags::output::OutputArgs;
use crate::cli::flags::reading::{ReadingArgs, job_name};
use crate::cli::flags::rules::RulesArgs;
use crate::cli::flags::search::SearchArgs;
use crate::cli::io::console::Console;
use crate::cli::io::progress::watched;
use crate::cli::io::summary;

const EXAMPLES: &str = "\
Examples:
  Count the pieces that a 24 inch roll needs, and write nothing:
    graincut split sign.svg --width 24in

  The least carpet, with fills where they pay:
    graincut split room.dxf --width 12ft --grain 0 --one-way --goal stock -o room.pdf

  Dovetailed planks, with a cut file for each and an assembly sheet:
    graincut split top.dxf --width 300 --length 2400 --grain 0 \\
      --joint dovetail -o plank.dxf -o top.pdf

  Cloth within 5 degrees of its grain, with 15 mm to sew:
    graincut split sail.dxf --width 54in --grain -5..5 \\
      --allowance 15 -o panels.svg

  From the shop's rack, keeping what is left for the next job:
    graincut split top.dxf --stock rack.toml --offcuts left.toml -o cut.dxf

  Six chairs, from two files:
    graincut split seat.dxf sides.json --width 1220 --length 2440 --copies 6

  Wallpaper whose pattern repeats every 64 cm:
    graincut split wall.dxf --width 530 --grain 90 --repeat 640,530 -o drops.pdf

  A sign in strips of vinyl, with each letter in its place:
    graincut split sign.svg --tile --width 24in --allowance 5 -o sign.plt

  G-code with the shop's settings:
    graincut split top.dxf --profile router.toml -o top.ngc

  From another program:
    graincut split - --width 600 -o - --json-errors < outline.json";

#[derive(Args)]
// A later flag overrides an earlier one, so that those which `compare` gives can be added to a command.
#[command(after_help = EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
pub struct SplitArgs {
    /// A DXF, SVG or JSON drawing, or - for standard input; several are one job
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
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

pub fn run(mut args: SplitArgs, console: &Console) -> Result<(), Error> {
    let rules = args.output.reported_rules(args.rules.rules()?);
    rules.check()?;
    args.reading.tiling = rules.tiling().copied();
    let inputs: Vec<&Path> = args.inputs.iter().map(PathBuf::as_path).collect();
    let mut outputs = args.output.prepare(&inputs, &rules)?;
    let drawing = args.reading.load_all(&args.inputs, rules.report_units(), console)?;
    let name = job_name(&args.inputs);
    console.warn(&args.rules.warning());
    console.warn(&args.rules.tiles.warning());
    console.warn(&args.goal.warning());
    console.warn_ahead(&graincut::reading_warnings(&drawing, &rules));

    let goal = args.goal.goal();
    let searches = args.search.start();
    // Whether stock is searched for must not depend on the outputs, or the plan would.
    let saves_stock = goal.is_stock() || outputs.layout == LayoutKind::Stock;
    let search = if saves_stock { &searches.early } else { &searches.last };
    let about_input = |error: Error| if error.kind() == ErrorKind::Usage { error } else { error.about(&name) };
    if rules.rack().is_some() {
        // On a rack, seams and layout can only be chosen together.
        let both = |search: &Search| graincut::split_and_optimize(&drawing, &rules, goal, &outputs.export, search);
        let optimized = watched("splitting", &searches.last, console, both).map_err(about_input)?;
        outputs.remark = summary::alternative(&optimized);
        outputs.write(optimized.plan(), &searches.last, console)?;
        console.warn(&searches.warning(&searches.last));
        return Ok(());
    }
    let plan = watched("splitting", search, console, |search| graincut::split(&drawing, &rules, search));
    let plan = plan.map_err(about_input)?;
    drop(drawing);
    let stopped = searches.warning(search);

    let optimize = |search: &Search| graincut::optimize(plan, goal, &outputs.export, search);
    let optimized = watched("nesting", &searches.last, console, optimize).map_err(about_input)?;
    outputs.remark = summary::alternative(&optimized);
    outputs.write(optimized.plan(), &searches.last, console)?;
    let has_nested = outputs.nests() || optimized.plan().stock_use().is_some();
    console.warn(&stopped.or_else(|| searches.warning(&searches.last).filter(|_| has_nested)));
    Ok(())
}
