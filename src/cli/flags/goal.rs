//! The flags that say what a plan should save first.

use clap::{Args, value_parser};
use graincut::{Goal, Warning};

use crate::cli::flags::builder::WithGiven;
use crate::cli::flags::values::choice;

const GOALS: &[(&str, Goal, &str)] = &[
    ("pieces", Goal::pieces(), "The fewest pieces, then the least stock"),
    ("stock", Goal::stock(), "The fewest sheets or the least roll, with more seams where they pay"),
];

#[derive(Args)]
#[command(next_help_heading = "Goal")]
pub struct GoalArgs {
    /// What to save first
    #[arg(long, value_name = "GOAL", value_parser = choice(GOALS), ignore_case = true, default_value = "pieces")]
    goal: Goal,
    /// The most pieces in the whole job under --goal stock [default: twice the fewest]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    most_pieces: Option<u32>,
}

impl GoalArgs {
    pub fn goal(&self) -> Goal {
        self.goal.with_given(self.most_pieces.map(|most| most as usize), Goal::with_most_pieces)
    }

    pub fn warning(&self) -> Option<Warning> {
        let message = "--most-pieces does nothing without --goal stock, so the plan has the fewest pieces";
        (self.most_pieces.is_some() && !self.goal.is_stock()).then(|| Warning::new("unused-flag", message))
    }
}
