//! What `optimize` and `compare` ask of a search, whether its stock is one size or a rack.

use super::optimized::Optimized;
use crate::model::{Plan, Search};

/// A job whose best plan with the fewest pieces has been found.
pub trait Searched {
    /// That plan, with its layout.
    fn plan(&self) -> &Plan;

    /// No cap on the pieces may be below this count, and the default cap is measured from it.
    fn solved_pieces(&self) -> usize;

    /// What a further piece must save, in the measure of the stock's bound.
    fn least_saving(&self) -> f64;

    /// The result of the default goal.
    fn fewest_pieces(&self) -> Optimized;

    /// The result of the goal of stock, which never takes more than [`Self::plan`].
    fn least_stock(&self, most_pieces: usize, search: &Search) -> Optimized;
}
