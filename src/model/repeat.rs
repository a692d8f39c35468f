//! The rule for patterned stock.

use std::ops::RangeInclusive;

use super::{Lattice, Repeat, Rules};
use crate::error::Error;

/// The shortest and the longest repeat in millimetres. Any other is a slip of units.
const REPEATS: RangeInclusive<f64> = 0.1..=1e6;

impl Rules {
    /// The stock's pattern repeats at this length along the grain, and must run on across every seam. 0 is none.
    ///
    /// A repeat implies [`Self::with_same_grain`], and no piece is turned end for end. Where the pattern starts is free
    /// for each part.
    ///
    /// ```
    /// use graincut::{Contour, Drawing, Export, Part, Rules, Search, Shape};
    ///
    /// let wall = Contour::polygon([[0.0, 0.0], [3000.0, 0.0], [3000.0, 2400.0], [0.0, 2400.0]]);
    /// let rules = Rules::new(530.0).with_grain("90".parse()?).with_repeat(640.0).with_repeat_across(530.0);
    /// let search = Search::default();
    /// let plan = graincut::split(&Drawing::new([Part::new(Shape::new(wall, []))]), &rules, &search)?;
    ///
    /// // Each drop but the last takes four whole repeats.
    /// assert_eq!(Export::default().lay_out(&plan, &search)?.roll_length(), Some(5.0 * 2560.0 + 2400.0));
    /// # Ok::<(), graincut::Error>(())
    /// ```
    #[must_use]
    pub fn with_repeat(self, along: f64) -> Self {
        Self { repeat: Repeat { along, ..self.repeat }, same_grain: self.same_grain || along != 0.0, ..self }
    }

    /// The pattern repeats at this length across the grain; for wallpaper, the roll's width. 0 is none.
    #[must_use]
    pub fn with_repeat_across(self, across: f64) -> Self {
        Self { repeat: Repeat { across, ..self.repeat }, same_grain: self.same_grain || across != 0.0, ..self }
    }

    /// Whether each repeat across the stock is shifted along it by half a repeat. With no repeat across, that is the
    /// stock's width inside the margins.
    #[must_use]
    pub fn with_half_drop(self, is_half_drop: bool) -> Self {
        Self { repeat: Repeat { is_half_drop, ..self.repeat }, ..self }
    }

    /// The pattern's repeat along the grain.
    pub fn repeat(&self) -> Option<f64> {
        (self.repeat.along != 0.0).then_some(self.repeat.along)
    }

    /// The pattern's repeat across the grain, which a half drop has even if none was given.
    pub fn repeat_across(&self) -> Option<f64> {
        let given = (self.repeat.across != 0.0).then_some(self.repeat.across);
        given.or(self.repeat.is_half_drop.then(|| self.stock_inside_margins().width))
    }

    /// Whether the pattern is a half drop.
    pub fn half_drop(&self) -> bool {
        self.repeat.is_half_drop
    }

    pub(crate) fn has_repeat(&self) -> bool {
        self.repeat != Repeat::default()
    }

    /// Whether pieces that fit the stock may still find no places at which they match. A roll is long enough for any.
    pub(crate) fn repeat_limits_seams(&self) -> bool {
        self.repeat_across().is_some() || (self.has_repeat() && !self.stock.is_roll())
    }

    pub(crate) fn lattice(&self) -> Lattice {
        Lattice { along: self.repeat(), across: self.repeat_across(), is_half_drop: self.half_drop() }
    }

    /// With no repeat across, the lattice at which a pattern also matches if it runs on from one edge of the stock to
    /// the other, as that of nearly all printed stock does.
    pub(crate) fn edge_to_edge(&self) -> Option<Lattice> {
        let is_open = self.has_repeat() && self.repeat_across().is_none();
        is_open.then(|| Lattice { across: Some(self.stock_inside_margins().width), ..self.lattice() })
    }

    /// How far a finished piece may stand out past a seam, without the kerf.
    pub(crate) fn past_seam(&self) -> f64 {
        self.overhang() + self.tongue()
    }

    pub(super) fn check_repeat(&self) -> Result<(), Error> {
        let refuse = |message: String, mend: &str| Err(Error::usage("bad-rule", message).with_mend(mend));
        let Repeat { along, across, is_half_drop } = self.repeat;
        if let Some(length) = [along, across].into_iter().find(|length| *length != 0.0 && !REPEATS.contains(length)) {
            return refuse(format!("the repeat is {length} mm"), "give a length from 0.1 mm to 1000 m, or 0 for none");
        }
        if is_half_drop && along == 0.0 {
            return refuse("a half drop needs a repeat along the stock".to_owned(), "give --repeat");
        }
        // Two neighbours must both hold the pattern at their seam, a whole number of repeats apart.
        let room = self.usable_stock().shrunk(2.0 * self.past_seam());
        for (way, repeat, room) in
            [("across", self.repeat_across(), room.width), ("along", self.repeat(), room.max_length())]
        {
            if let Some(repeat) = repeat.filter(|repeat| *repeat > room + self.slack().fit) {
                let [repeat, room] = [repeat, room.max(0.0)].map(|length| self.report_units.length(length));
                let message = format!(
                    "the pattern repeats every {repeat} {way} the stock, and margin, kerf, allowance and joint leave \
                     {room} from seam to seam"
                );
                return refuse(message, "give --repeat ALONG,ACROSS as measured on the stock, or make those smaller");
            }
        }
        if self.plies > 1 && self.repeat_limits_seams() {
            let message = "--plies cannot keep its seams apart where --repeat says where they lie";
            return refuse(message.to_owned(), "split the patterned ply by itself");
        }
        Ok(())
    }
}
