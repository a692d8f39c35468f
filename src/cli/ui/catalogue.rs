//! The settings that the page offers, taken from the flags of `split`, so that a new flag needs no word in the page.

use clap::{Arg, Command};

use super::interface::{Setting, SettingChoice};

/// Flags that name a file or belong to one run.
const LEFT_OUT: [&str; 13] = [
    "stock",
    "profile",
    "output",
    "format",
    "picture",
    "toolpath",
    "template",
    "offcuts",
    "title",
    "time-limit",
    "plan-with",
    "help",
    "version",
];

/// `root` is the whole command.
pub fn catalogue(root: &Command) -> Vec<Setting> {
    let flags_of = |name: &str| root.find_subcommand(name).into_iter().flat_map(Command::get_arguments);
    let setting = |flag: &Arg| {
        let key = flag.get_long().filter(|key| !LEFT_OUT.contains(key))?;
        let value = flag.get_value_names().and_then(<[_]>::first).map(ToString::to_string).unwrap_or_default();
        let is_switch = !flag.get_action().takes_values() || value == "BOOL";
        let choices = flag.get_possible_values().into_iter().map(|choice| SettingChoice {
            value: choice.get_name().to_owned(),
            help: choice.get_help().map(ToString::to_string).unwrap_or_default(),
        });
        Some(Setting {
            key: key.to_owned(),
            group: flag.get_help_heading().unwrap_or_default().to_owned(),
            help: flag.get_help().map(ToString::to_string).unwrap_or_default(),
            default: flag.get_default_values().first().map(|value| value.to_string_lossy().into_owned()),
            is_switch,
            is_length: value == "LEN",
            choices: if is_switch { Vec::new() } else { choices.collect() },
            is_for_export: flags_of("export").any(|other| other.get_long() == Some(key)),
        })
    };
    flags_of("split").filter_map(setting).collect()
}
