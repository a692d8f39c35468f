//! `graincut export`: a stored plan in, its cut files out.

use std::path::PathBuf;

use clap::Args;
use graincut::{Error, ErrorKind, StoredPlan};

use crate::cli::commands::verify::load;
use crate::cli::flags::output::OutputArgs;
use crate::cli::flags::reading::input_name;
use crate::cli::flags::search::SearchArgs;
use crate::cli::io::console::Console;
use crate::cli::io::words::counted;

const EXAMPLES: &str = "\
The stock, joints, allowance and kerf are the plan's. With the same output flags and effort, the files are those that
split wrote. A plan with a fault is refused, with exit status 4.

Examples:
  Keep a plan, and cut it later:
    graincut split top.dxf --width 600 -o top.json
    graincut export top.json -o cut.dxf -o assembly.pdf

  G-code with the shop's settings:
    graincut export top.json --profile router.toml -o top.ngc";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct ExportArgs {
    /// A plan as JSON, also one that was edited or written by another program, or - for standard input
    plan: PathBuf,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: ExportArgs, console: &Console) -> Result<(), Error> {
    let stored = load(&args.plan)?;
    let outputs = args.output.prepare(&[&args.plan], stored.plan().rules())?;
    refuse_faults(&stored, console).map_err(|error| error.about(input_name(&args.plan)))?;

    let searches = args.search.start();
    outputs.write(&args.output.reported_plan(stored.into_plan()), &searches.last, console)?;
    if outputs.nests() {
        console.warn(&searches.warning(&searches.last));
    }
    Ok(())
}

/// Tells each fault, as `graincut verify` does.
fn refuse_faults(stored: &StoredPlan, console: &Console) -> Result<(), Error> {
    let mut faults = graincut::verify(stored.plan());
    // Such a seam gets smaller tongues or none, and finishing warns of that.
    faults.retain(|fault| fault.code() != "no-room-for-tongue");
    faults.extend_from_slice(stored.text_faults());
    if faults.is_empty() {
        return Ok(());
    }
    for fault in &faults {
        console.fail(&Error::from(fault));
    }
    Err(Error::new(ErrorKind::Fault, "faulty-plan", counted(faults.len(), "fault"))
        .with_mend("nothing was written; correct the plan, or split the drawing again"))
}
