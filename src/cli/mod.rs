//! The command line: arguments, summary and progress.

mod commands;
mod explorer;
mod flags;
mod io;
mod ui;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ArgAction, ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use graincut::Error;

use commands::{compare, edit, export, inspect, manual, plugin, refit, schema, split, verify};
use flags::{profile, short_help};
use io::console::Console;
use io::logger;

const AFTER_HELP: &str = "\
Examples:
  graincut ui
  graincut inspect sign.dxf
  graincut split sign.dxf --width 600 -o cut.dxf -o assembly.pdf
  graincut split -h

Exit status:
  0  done
  1  unreadable input or unwritable output
  2  wrong usage
  3  no plan can meet the rules
  4  a plan has a fault
  5  no plan was found, though one may exist";

/// Split oversize parts into the fewest pieces that fit a roll, plank, sheet or machine bed
#[derive(Parser)]
#[command(name = "graincut", bin_name = "graincut", version, max_term_width = 120, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print errors, warnings and the summary as JSON, one object a line
    #[arg(long, global = true, help_heading = "Messages", display_order = 900)]
    json_errors: bool,
    /// Print warnings and errors only
    #[arg(short, long, global = true, help_heading = "Messages", display_order = 901)]
    quiet: bool,
    /// Also print what each method tried and reached; twice for the details
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = "Messages", display_order = 902)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Open a page in the browser to see the plan, choose it and move its seams
    Ui(commands::ui::UiArgs),
    /// Split each part of a drawing into the fewest pieces that fit the stock
    Split(Box<split::SplitArgs>),
    /// List the plans worth choosing between, from the fewest pieces to the least stock
    Compare(Box<compare::CompareArgs>),
    /// Write the cut files of a stored plan
    Export(Box<export::ExportArgs>),
    /// Install or remove the plugin for Inkscape or FreeCAD
    Plugin(plugin::PluginArgs),
    /// Show the layers, parts, sizes and units that a drawing is read as
    Inspect(Box<inspect::InspectArgs>),
    /// Recheck a plan from its file alone
    Verify(verify::VerifyArgs),
    /// Carry a plan over to an outline inside the old one
    Refit(Box<refit::RefitArgs>),
    /// Move, add or remove seams of a plan, and see what no longer fits
    Edit(Box<edit::EditArgs>),
    /// Print the JSON Schemas of outlines, plans, edits, comparisons, stock files and messages
    Schema(schema::SchemaArgs),
    /// Print a completion script for a shell
    Completions(manual::CompletionsArgs),
    /// Print the manual page, or write one for each command into a folder
    Man(manual::ManArgs),
}

impl Command {
    fn run(self, matches: &ArgMatches, console: &Console) -> Result<(), Error> {
        match self {
            Self::Ui(args) => commands::ui::run(args, &Cli::command(), console),
            Self::Split(args) => split::run(*args, console),
            Self::Compare(args) => {
                let command = Cli::command();
                let given = command.find_subcommand("compare").zip(matches.subcommand_matches("compare"));
                let flags = given.map(|(command, matches)| compare::shared_flags(command, matches));
                compare::run(*args, &flags.unwrap_or_default(), console)
            }
            Self::Export(args) => export::run(*args, console),
            Self::Plugin(args) => plugin::run(args, console),
            Self::Inspect(args) => inspect::run(*args, console),
            Self::Verify(args) => verify::run(args, console),
            Self::Refit(args) => refit::run(*args, console),
            Self::Edit(args) => edit::run(*args, console),
            Self::Schema(args) => schema::run(args, console),
            Self::Completions(args) => manual::completions(args, Cli::command(), console),
            Self::Man(args) => manual::man(args, Cli::command(), console),
        }
    }
}

fn parse(arguments: Vec<OsString>) -> Result<(Cli, ArgMatches), clap::Error> {
    let asks_short_help = arguments.iter().any(|argument| argument == "-h");
    let command = if asks_short_help { short_help::abridged(Cli::command()) } else { Cli::command() };
    let matches = command.try_get_matches_from(arguments)?;
    Ok((Cli::from_arg_matches(&matches)?, matches))
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().collect();
    // Explorer closes the console as the program ends, so there the help could not even be read.
    let arguments = if cfg!(windows) { explorer::with_page(arguments) } else { arguments };
    let early_console = Console::new(arguments.iter().any(|argument| argument == "--json-errors"), false);
    let (cli, matches) = match profile::expanded(&Cli::command(), arguments).map(parse) {
        Ok(Ok(parsed)) => parsed,
        Ok(Err(refusal)) => return early_console.refuse(&refusal),
        Err(error) => return early_console.fail(&error),
    };
    let console = Console::new(cli.json_errors, cli.quiet);
    logger::start(console, cli.verbose);
    cli.command.run(&matches, &console).map_or_else(|error| console.fail(&error), |()| ExitCode::SUCCESS)
}
