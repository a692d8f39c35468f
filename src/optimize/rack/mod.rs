//! Seams for the stock that a shop has.
//!
//! The solver's plan for a size that holds every kind gives the bounds, which [`bound`] raises. Plans to cut come from two sides: the solver on
//! the few [`sizes`] of which the rack has enough, and a [`beam`] search that makes one [`cutting`] after another to
//! suit the [`supply`]. The [`bidder`] packs and checks each, [`tender`] gathers them, and [`search`] chooses. [`shortage`] explains a failure.

// Each imports only those above it.
mod cutting;

mod supply;

mod state;

mod beam;

mod sizes;

mod bound;

mod bidder;

mod tender;

mod shortage;

mod search;

pub use search::RackSearch;
