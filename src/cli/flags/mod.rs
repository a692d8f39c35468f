//! The groups of flags that subcommands share.

pub mod builder;
pub mod goal;
pub mod machine;
pub mod output;
pub mod profile;
pub mod reading;
pub mod rules;
pub mod search;
pub mod short_help;
pub mod tiles;
pub mod values;
