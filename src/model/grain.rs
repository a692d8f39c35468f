//! The rules that say where directions are measured from, and that one grain serves a whole job.

use super::{Part, Rules};
use crate::error::Error;
use crate::geometry::{Directions, main_axis};

impl Rules {
    /// Permits the grains along and across each part's main edges, in place of [`Self::with_grain`].
    ///
    /// ```
    /// use graincut::{Contour, Drawing, Part, Rules, Search, Shape};
    ///
    /// let room = Contour::polygon([[0.0, 0.0], [4000.0, 3000.0], [1600.0, 6200.0], [-2400.0, 3200.0]]);
    /// let rules = Rules::new(4000.0).with_square_grain();
    /// let plan = graincut::split(&Drawing::new([Part::new(Shape::new(room, []))]), &rules, &Search::default())?;
    /// assert!((plan.parts()[0].pieces()[0].grain() - 36.87).abs() < 0.01);
    /// # Ok::<(), graincut::Error>(())
    /// ```
    #[must_use]
    pub fn with_square_grain(self) -> Self {
        Self { square_grain: true, ..self.with_grain(along_and_across()) }
    }

    /// Permits cuts along and across each part's main edges, in place of [`Self::with_cuts`].
    #[must_use]
    pub fn with_square_cuts(self) -> Self {
        Self { square_cuts: true, ..self.with_cuts(along_and_across()) }
    }

    /// Whether one of the permitted grains must serve every piece of the job, as a carpet's pile must.
    #[must_use]
    pub fn with_same_grain(self, same_grain: bool) -> Self {
        Self { same_grain: same_grain || self.has_repeat(), chosen_grain: None, ..self }
    }

    /// Whether the grains run along and across the main edges.
    pub fn square_grain(&self) -> bool {
        self.square_grain
    }

    /// Whether the cuts run along and across the main edges.
    pub fn square_cuts(&self) -> bool {
        self.square_cuts
    }

    /// Whether one grain must serve every piece.
    pub fn same_grain(&self) -> bool {
        self.same_grain
    }

    /// In the rules of a plan with the same grain, which of [`Self::grain`] that is.
    ///
    /// A plan that is made with these rules keeps it, unless [`Self::with_same_grain`] has opened the choice again.
    pub fn chosen_grain(&self) -> Option<f64> {
        self.chosen_grain
    }

    /// The same rules with directions in the drawing's frame, and with no grain but the chosen one if there is one.
    pub(crate) fn for_part(&self, part: &Part) -> Self {
        let zero = self.grain_zero(part);
        let permitted = self.grain.turned(zero);
        let cuts_zero = if self.square_cuts { axis_of(part) } else { part.grain_zero };
        Self {
            open_grain: self.chosen_grain.map(|_| permitted.clone()),
            grain: self.chosen_grain.map_or(permitted, |chosen| Directions::single(zero + chosen)),
            cuts: self.cuts.as_ref().map(|cuts| cuts.turned(cuts_zero)),
            square_grain: false,
            square_cuts: false,
            chosen_grain: None,
            ..self.clone()
        }
    }

    /// The direction in the drawing from which the part's grains are measured.
    pub(crate) fn grain_zero(&self, part: &Part) -> f64 {
        if self.square_grain { axis_of(part) } else { part.grain_zero }
    }

    /// On a roll, seams run along the grains unless the user has said otherwise. These rules permit them across too.
    pub(crate) fn with_cross_seams(&self) -> Self {
        let grain = self.chosen_grain.map_or_else(|| self.grain.clone(), Directions::single);
        let crossed = grain.union(&grain.turned(90.0));
        if !self.is_all_roll() || self.cuts.is_some() || crossed == grain {
            return self.clone();
        }
        Self { cuts: Some(crossed), square_cuts: self.square_grain, ..self.clone() }
    }

    pub(crate) fn with_chosen_grain(&self, grain: f64) -> Self {
        Self { chosen_grain: Some(grain), ..self.clone() }
    }

    /// The rules as though each piece could choose its own grain. A bound under these holds whichever one is chosen.
    pub(crate) fn with_open_grain(&self) -> Self {
        let grain = self.open_grain.as_ref().unwrap_or(&self.grain).clone();
        Self { grain, chosen_grain: None, open_grain: None, ..self.clone() }
    }

    pub(super) fn check_chosen_grain(&self) -> Result<(), Error> {
        let Some(chosen) = self.chosen_grain.filter(|chosen| !self.grain.contains(*chosen)) else { return Ok(()) };
        Err(Error::usage("bad-rule", format!("the same grain is {chosen}, where {} is permitted", self.grain))
            .with_mend("give one of the permitted grains"))
    }
}

fn along_and_across() -> Directions {
    Directions::single(0.0).union(&Directions::single(90.0))
}

/// The parts of a plan have their axis with them, so it is measured only before there is one.
fn axis_of(part: &Part) -> f64 {
    part.axis.unwrap_or_else(|| main_axis(&part.shape))
}
