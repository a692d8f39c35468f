//! `graincut verify`: rechecks a plan from the file alone.

use std::path::{Path, PathBuf};

use clap::Args;
use graincut::{Error, ErrorKind, StoredPlan};

use crate::cli::flags::reading::input_name;
use crate::cli::io::console::Console;
use crate::cli::io::files::is_standard;

const EXAMPLES: &str = "\
The exit status is 0 for a sound plan and 4 for one with faults, each of which is named with its place.

Examples:
  graincut split top.dxf --width 600 -o top.json
  graincut verify top.json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct VerifyArgs {
    /// A plan as JSON, also one that was edited or written by another program, or - for standard input
    plan: PathBuf,
}

/// The plan in a file, or on standard input for `-`. Errors name the file.
pub fn load(path: &Path) -> Result<StoredPlan, Error> {
    if !is_standard(path) {
        return StoredPlan::read_file(path);
    }
    StoredPlan::read_stream(std::io::stdin().lock()).map_err(|error| error.about(input_name(path)))
}

pub fn run(args: VerifyArgs, console: &Console) -> Result<(), Error> {
    let name = input_name(&args.plan);
    let stored = load(&args.plan)?;
    console.warn(stored.plan().warnings().iter().filter(|warning| warning.code == "stale-layout"));
    let verification = stored.verify();
    let mut report: String = verification.sound_parts().map(|part| part.to_string() + "\n").collect();
    if let Some(stock) = verification.stock_use() {
        report += &format!("layout: sound; {stock}, {}, by the area\n", stock.verdict());
    }
    console.print(report)?;

    let faults = verification.faults();
    for fault in faults {
        console.fail(&Error::from(fault));
    }
    let message = match faults.len() {
        0 => {
            console.say(format!("{name}: no faults"));
            return Ok(());
        }
        1 => "1 fault".to_owned(),
        count => format!("{count} faults"),
    };
    Err(Error::new(ErrorKind::Fault, "faulty-plan", message).with_mend("do not cut from this plan").about(name))
}
