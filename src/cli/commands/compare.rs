//! `graincut compare`: the plans that are worth choosing between.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, Command};
use graincut::{Choice, Error, ErrorKind, StockUse};
use schemars::JsonSchema;
use serde::Serialize;

use crate::cli::flags::goal::GoalArgs;
use crate::cli::flags::output::OutputArgs;
use crate::cli::flags::reading::{ReadingArgs, job_name};
use crate::cli::flags::rules::RulesArgs;
use crate::cli::flags::search::SearchArgs;
use crate::cli::io::console::Console;
use crate::cli::io::destination::Format;
use crate::cli::io::files::is_standard;
use crate::cli::io::progress::watched;
use crate::cli::io::words::some_files;

const EXAMPLES: &str = "\
It takes the flags of split. --most-pieces caps the plans, and -o draws them side by side, as SVG or PDF.

Examples:
  graincut compare top.dxf --width 1220 --length 2440 --joint dovetail
  graincut compare room.dxf --width 12ft --grain 0 --one-way -o choices.svg";

/// The flags that say what compare itself does, or that each plan sets for itself.
const OWN_FLAGS: [&str; 12] = [
    "goal",
    "most-pieces",
    "json",
    "output",
    "format",
    "title",
    "layout",
    "profile",
    "time-limit",
    "json-errors",
    "quiet",
    "verbose",
];

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct CompareArgs {
    /// A DXF, SVG or JSON drawing, or - for standard input; several are one job
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Print the plans as JSON
    #[arg(long)]
    json: bool,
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

/// What `graincut compare --json` prints.
#[derive(Serialize, JsonSchema)]
pub struct Comparison {
    /// The fewest pieces first.
    plans: Vec<Row>,
}

#[derive(Serialize, JsonSchema)]
struct Row {
    pieces: usize,
    /// 1 for a roll.
    sheets: usize,
    /// The used length of a roll in millimetres; null on sheets.
    stock_length: Option<f64>,
    /// What the stock costs; only on a rack with prices.
    #[serde(skip_serializing_if = "Option::is_none")]
    price: Option<f64>,
    /// From 0 to 1.
    #[serde(rename = "yield")]
    yield_share: f64,
    seam_length: f64,
    /// Whether every seam is square to its part's main edges.
    square: bool,
    /// The words after `graincut split INPUT` that give this plan.
    flags: Vec<String>,
}

/// The flags that were given and that shape a plan, as words for `split`.
pub fn shared_flags(command: &Command, matches: &ArgMatches) -> Vec<String> {
    let mut words = Vec::new();
    for flag in command.get_arguments() {
        let id = flag.get_id().as_str();
        let Some(long) = flag.get_long().filter(|long| !OWN_FLAGS.contains(long)) else { continue };
        if matches.value_source(id) != Some(clap::parser::ValueSource::CommandLine) {
            continue;
        }
        if !flag.get_action().takes_values() {
            words.push(format!("--{long}"));
            continue;
        }
        let values = matches.get_raw(id).into_iter().flatten();
        words.extend(values.map(|value| format!("--{long}={}", value.to_string_lossy())));
    }
    words
}

pub fn run(args: CompareArgs, shared_flags: &[String], console: &Console) -> Result<(), Error> {
    let rules = args.output.reported_rules(args.rules.rules()?);
    rules.check()?;
    let inputs: Vec<&Path> = args.inputs.iter().map(PathBuf::as_path).collect();
    let (destinations, files) = args.output.pictures(&inputs, &rules)?;
    let draws_on_output = destinations.iter().any(|destination| is_standard(&destination.path));
    if draws_on_output && args.json {
        return Err(Error::usage("repeated-output", "the picture and the JSON cannot both go to standard output")
            .with_mend("give -o a file's name"));
    }
    let drawing = args.reading.load_all(&args.inputs, rules.report_units(), console)?;
    let name = job_name(&args.inputs);
    console.warn(&args.rules.warning());
    console.warn_ahead(&graincut::reading_warnings(&drawing, &rules));

    let export = args.output.export();
    let most_pieces = args.goal.goal().most_pieces();
    let searches = args.search.start();
    let compare = |search: &_| graincut::compare(&drawing, &rules, most_pieces, &export, search);
    let comparison = watched("comparing", &searches.last, console, compare)
        .map_err(|error| if error.kind() == ErrorKind::Usage { error } else { error.about(&name) })?;
    console.warn(&searches.warning(&searches.last));

    let mut drawn = Vec::new();
    for destination in &destinations {
        let document = if destination.format == Format::Pdf { comparison.pdf()? } else { comparison.picture()? };
        console.warn(document.warnings());
        drawn.push((destination.path.clone(), document.into_bytes()));
    }
    let names: Vec<String> =
        drawn.iter().filter(|(path, _)| !is_standard(path)).map(|(path, _)| path.display().to_string()).collect();
    files.write(drawn, console)?;
    if args.json {
        console.print(json(comparison.choices(), shared_flags))?;
    } else if draws_on_output {
        console.say(table(comparison.choices()));
    } else {
        console.print(table(comparison.choices()))?;
    }
    if !names.is_empty() {
        console.say(format!("wrote {}", some_files(&names)));
    }
    Ok(())
}

fn json(choices: &[Choice], shared_flags: &[String]) -> String {
    let row = |choice: &Choice| Row {
        pieces: choice.plan().piece_count(),
        sheets: choice.stock_use().sheets(),
        stock_length: choice.stock_use().roll_length(),
        price: choice.stock_use().price(),
        yield_share: choice.stock_use().yield_share(),
        seam_length: choice.plan().seam_length(),
        square: choice.is_square(),
        flags: shared_flags.iter().cloned().chain(choice.flags()).collect(),
    };
    serde_json::to_string(&Comparison { plans: choices.iter().map(row).collect() }).unwrap_or_default() + "\n"
}

fn table(choices: &[Choice]) -> String {
    let stock_width = choices.iter().map(|choice| choice.stock_use().to_string().chars().count()).fold(10, usize::max);
    let line = |pieces: &str, stock: &str, yield_share: &str, seams: &str, flags: &str| {
        format!("{pieces:>6}  {stock:>stock_width$}  {yield_share:>5}  {seams:>9}  {flags}\n")
    };
    let mut table = line("pieces", "stock", "yield", "seams", "add to split");
    for choice in choices {
        let stock = choice.stock_use();
        let flags = if choice.flags().is_empty() { "nothing".to_owned() } else { choice.flags().join(" ") };
        let pieces = choice.plan().piece_count().to_string();
        let yield_share = format!("{:.0}%", stock.yield_share() * 100.0);
        let seams = choice.plan().rules().report_units().distance(choice.plan().seam_length());
        table += &line(&pieces, &stock.to_string(), &yield_share, &seams, &flags);
    }
    let cost = |stock: &StockUse| (stock.price().unwrap_or(0.0), -stock.yield_share());
    let cheaper = |best: StockUse, next: StockUse| if cost(&next) < cost(&best) { next } else { best };
    if let Some(least) = choices.iter().map(Choice::stock_use).reduce(cheaper) {
        table += &format!("least stock: {least}, {}\n", least.verdict());
    }
    table
}
