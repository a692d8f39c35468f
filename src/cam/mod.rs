//! Laid-out pieces to programs that drive a machine: G-code for a laser, a router or plasma, and HPGL for a knife.
//!
//! `machines` holds what the caller describes, with the defaults and the checks. `toolpaths` turns a sheet into moves
//! that know no controller, and `post` writes those as text, after a table for each dialect.

pub mod arcs;
mod feed;
mod machines;
mod post;
mod programs;
mod setup;
mod shortfalls;
mod slips;
mod toolpaths;
mod trace;

pub use feed::steps as feed_steps;
pub use machines::{Controller, Knife, Laser, Machine, Plasma, Router};
pub use post::GcodeOptions;
pub use programs::{Texts, gcode, hpgl};
pub use setup::Setup;
pub use toolpaths::holding::WEB;
pub use trace::Trace;
