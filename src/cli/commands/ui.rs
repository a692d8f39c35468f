//! `graincut ui`: the whole job in a page of the browser.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::{Args, Command};
use graincut::{Error, Warning};

use crate::cli::io::console::Console;
use crate::cli::ui::{Attachment, Interface, Server, catalogue};

const EXAMPLES: &str = "\
The page is served to this computer only, until Ctrl-C. Its address is the first line of standard output.

Examples:
  graincut ui
  graincut ui sign.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct UiArgs {
    /// A drawing or a saved job to start with
    input: Option<PathBuf>,
    /// The port to listen on [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
}

pub fn run(args: UiArgs, root: &Command, console: &Console) -> Result<(), Error> {
    let input = args.input.as_deref().map(load).transpose()?;
    let server = Server::bind(args.port.unwrap_or(0), Interface::new(catalogue(root), input))?;
    let address = server.address();
    console.print(format!("{address}\n"))?;
    console.say("the page is at the address above until you press Ctrl-C");
    if !args.no_open
        && let Err(cause) = open::that_detached(&address)
    {
        let message = format!("cannot start a browser ({cause}); open the address in yours");
        console.warn(&[Warning::new("no-browser", message)]);
    }
    server.run()
}

fn load(path: &Path) -> Result<Attachment, Error> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(Attachment::MOST_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| {
            Error::input("unreadable-input", format!("cannot read it: {cause}"))
                .with_mend("check the name and the folder")
        });
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    read.and_then(|_| Attachment::checked(&name, bytes)).map_err(|error| error.about(path.display()))
}
