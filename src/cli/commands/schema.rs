//! `graincut schema`: the JSON Schemas of all that the hook reads and writes.

use std::collections::BTreeMap;

use clap::{Args, ValueEnum};
use graincut::Error;
use schemars::{Schema, schema_for};

use crate::cli::commands::compare::Comparison;
use crate::cli::io::console::{Console, Message};

#[derive(Clone, Copy, ValueEnum)]
enum Document {
    /// The input of split, and the output of inspect --json
    Outlines,
    /// The output of split and refit, and the input of export, verify, refit and edit
    Plan,
    /// A line of standard error under --json-errors
    Message,
    /// The output of compare --json
    Comparison,
    /// The input of edit --edits
    Edits,
    /// The output of edit: a plan with any faults
    Edited,
    /// The file of --stock and --offcuts, which is TOML
    Stock,
}

#[derive(Args)]
pub struct SchemaArgs {
    /// The schema to print [default: one object that holds each under its name]
    document: Option<Document>,
}

impl Document {
    fn schema(self) -> Schema {
        match self {
            Self::Outlines => parsed(&graincut::outlines_schema()),
            Self::Plan => parsed(&graincut::plan_schema()),
            Self::Edits => parsed(&graincut::edits_schema()),
            Self::Edited => parsed(&graincut::edited_plan_schema()),
            Self::Stock => parsed(&graincut::stock_schema()),
            Self::Message => schema_for!(Message),
            Self::Comparison => schema_for!(Comparison),
        }
    }
}

fn parsed(text: &str) -> Schema {
    serde_json::from_str(text).expect("the library's schemas are JSON")
}

pub fn run(args: SchemaArgs, console: &Console) -> Result<(), Error> {
    let named = |document: &Document| Some((document.to_possible_value()?.get_name().to_owned(), document.schema()));
    let text = match args.document {
        Some(document) => serde_json::to_string_pretty(&document.schema()),
        None => serde_json::to_string_pretty(
            &Document::value_variants().iter().filter_map(named).collect::<BTreeMap<_, _>>(),
        ),
    };
    console.print(text.expect("a schema is JSON already") + "\n")
}
