//! The ways to find cuts. None of them decides whether its plan is sound or good: that is for the constraints and the
//! objective.

// Each imports only those above it.
mod round;

pub mod strips;

pub mod convex;

pub mod passes;

pub mod rows;

pub mod guillotine;

pub mod cover;

pub use round::Round;
