//! The rule for laminated parts.

use super::Rules;
use crate::error::Error;

/// More plies than this are a slip of the finger.
const MOST_PLIES: usize = 100;
/// With no stagger given, the seams of two plies keep this share of the stock's shorter side apart: about a foot on
/// plywood. More laps better, and costs pieces sooner.
const DEFAULT_LAP: f64 = 0.25;

impl Rules {
    /// Makes each part so many times, as that many parts of the plan in a row.
    ///
    /// Seams of neighbouring plies that run within 45 degrees of each other lie [`Self::ply_stagger`] apart. Drawn
    /// seams go into the first, the third and every other ply.
    #[must_use]
    pub fn with_plies(self, plies: usize) -> Self {
        Self { plies, ..self }
    }

    /// How many times each part is made.
    pub fn plies(&self) -> usize {
        self.plies
    }

    /// The least distance between the seams of neighbouring plies: the stagger, or with none a quarter of the stock's
    /// shorter side.
    pub fn ply_stagger(&self) -> f64 {
        if self.stagger > 0.0 { self.stagger } else { DEFAULT_LAP * self.stock.short_side() }
    }

    pub(super) fn check_plies(&self) -> Result<(), Error> {
        if (1..=MOST_PLIES).contains(&self.plies) {
            return Ok(());
        }
        Err(Error::usage("bad-rule", format!("there are {} plies", self.plies))
            .with_mend(format!("give 1 to {MOST_PLIES}")))
    }
}
