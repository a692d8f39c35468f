//! The least stock: seams and nesting, chosen together.
//!
//! The solver's plan is the first [`offer`]. In each [`stage`], the [`patterns`] that a tradesperson would draw make
//! more, and then [`anneal`] moves seams and pieces at once, on [`rough`] shapes, in the [`rounds`] of a search. The
//! [`pricer`] turns each idea into a checked plan with its layout. [`fewest`] runs the stages for each goal.
//! Where the stock is of several kinds, [`rack`] builds on all that.

mod anneal;
mod compare;
mod directions;
mod driver;
mod fewest;
mod offer;
mod optimized;
mod patterns;
mod pricer;
mod rack;
mod rough;
mod rounds;
mod searched;
mod stage;
mod starts;

pub use compare::{Choice, Comparison, compare};
pub use driver::{optimize, split, split_and_optimize};
pub use optimized::{Alternative, Optimized};
