//! The least stock: seams and nesting, chosen together.
//!
//! The solver's plan is the first [`offer`]. The [`patterns`] that a tradesperson would draw make more, and then
//! [`anneal`] moves seams and pieces at once, on [`rough`] shapes, in the [`rounds`] of a search. The [`pricer`] turns
//! each idea into a checked plan with its layout, and the [`driver`] takes the best for the goal.

mod anneal;
mod driver;
mod offer;
mod optimized;
mod patterns;
mod pricer;
mod rough;
mod rounds;
mod starts;

pub use driver::optimize;
pub use optimized::{Alternative, Optimized};

pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}
