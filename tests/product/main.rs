//! Tests of the command and of the public API.

mod runner;

mod by_hand;
mod command;
mod courses;
mod cut_files;
mod dialects;
mod docs;
mod drawn;
mod editing;
mod encodings;
mod finishing;
mod hostile;
mod library_inputs;
mod library_outputs;
mod looks;
mod machines;
mod meanings;
mod milling;
mod plans;
mod plugins;
mod quantities;
mod rack;
mod reading;
mod roles;
mod seams;
mod solving;
mod stock;
mod svg_painting;
mod tiles;
mod writing;
