//! Chooses seams and places together, by simulated annealing on rough pieces.
//!
//! A [`draft`] has a fixed amount of stock, on which pieces may overlap and stand out, at a price. Small [`steps`] move a
//! piece or slide a seam, so that one piece gives up what its neighbour has room for. A [`kick`] changes more: it cuts
//! or joins pieces, or takes one elsewhere. It is judged only after some steps have let the draft settle, as in the basin
//! hopping of Wales and Doye (1997). A [`run`] cools a draft, and keeps the best that it meets.

mod draft;
mod kick;
mod laying;
mod piece;
mod run;
mod shop;
mod steps;
mod walker;

pub use draft::Draft;
pub use run::{Aim, Outcome, Run};
pub use shop::Shop;
