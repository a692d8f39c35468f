use clap::Args;
use graincut::Error;

use crate::cli::io::console::Console;

#[derive(Args)]
pub struct EditArgs {}

pub fn run(_args: EditArgs, _console: &Console) -> Result<(), Error> {
    Ok(())
}
