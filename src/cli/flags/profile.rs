//! `--profile`: each of its keys stands for the flag of that name, unless the flag is given.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use graincut::{Error, Profile};

/// The arguments of `command`, with those that their `--profile` stands for put in.
pub fn expanded(command: &Command, mut arguments: Vec<OsString>) -> Result<Vec<OsString>, Error> {
    if !arguments.iter().any(|argument| argument.as_encoded_bytes().starts_with(b"--profile")) {
        return Ok(arguments);
    }
    // Whatever else is wrong with the arguments is told by the real parse.
    let matches = command.clone().ignore_errors(true).try_get_matches_from(&arguments).unwrap_or_default();
    let Some((name, given)) = matches.subcommand() else { return Ok(arguments) };
    let Some(subcommand) = command.find_subcommand(name) else { return Ok(arguments) };
    let Ok(Some(path)) = given.try_get_one::<PathBuf>("profile") else { return Ok(arguments) };

    let profile = Profile::read_file(path)?;
    let open = profile.flags().filter(|(key, _)| is_open(subcommand, given, key));
    let added = open.map(|(key, value)| match value {
        Some(value) => OsString::from(format!("--{key}={value}")),
        None => OsString::from(format!("--{key}")),
    });
    // Straight after the subcommand's name, where they cannot follow a `--`.
    let place = (1..arguments.len()).find(|index| arguments[*index] == name).map_or(arguments.len(), |index| index + 1);
    arguments.splice(place..place, added);
    Ok(arguments)
}

/// Whether the subcommand has this flag and was not given it. `refit` has no rules to set: it keeps those of its plan.
fn is_open(subcommand: &Command, given: &ArgMatches, key: &str) -> bool {
    let flag = |key: &str| subcommand.get_arguments().find(|flag| flag.get_long() == Some(key));
    let is_given = |key: &str| {
        flag(key).is_some_and(|flag| given.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine))
    };
    // Stock that is given in one way overrides the profile's in the other.
    let is_overridden = match key {
        "width" | "length" => is_given("stock"),
        "stock" => is_given("width"),
        _ => false,
    };
    flag(key).is_some() && !is_given(key) && !is_overridden
}
