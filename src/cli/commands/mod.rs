//! One module for each subcommand.

pub mod compare;
pub mod edit;
pub mod export;
pub mod inspect;
pub mod manual;
pub mod plugin;
pub mod refit;
pub mod schema;
pub mod split;
pub mod ui;
pub mod verify;
