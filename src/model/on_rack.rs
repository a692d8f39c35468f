//! Rules whose stock is a rack.

use std::sync::Arc;

use super::{Rack, Rules, Stock, bad_stock};
use crate::error::Error;

impl Rules {
    /// Rules for cutting from a rack, at any grain, reported in the units of its stock file.
    ///
    /// [`Self::width`] and [`Self::length`] are then the largest of any kind, and defaults follow those.
    pub fn from_rack(rack: Rack) -> Self {
        let report_units = rack.report_units;
        Self { stock: rack.envelope(), rack: Some(Arc::new(rack)), report_units, ..Self::new(0.0) }
    }

    /// The rack, if the stock is one.
    pub fn rack(&self) -> Option<&Rack> {
        self.rack.as_deref()
    }

    /// The same rules for an endless supply of one size.
    pub(crate) fn on_one_size(&self, stock: Stock) -> Self {
        Self { stock, rack: None, ..self.clone() }
    }

    /// The same rules for an endless supply of a size that holds each kind. They permit every plan that the rack does.
    pub(crate) fn on_envelope(&self) -> Self {
        let mut rules = self.on_one_size(self.stock);
        // Beside a roll, sheets still permit seams across the grain.
        if self.cuts.is_none() && rules.is_all_roll() != self.is_all_roll() {
            rules.cuts = Some(self.cut_directions());
            rules.square_cuts = self.square_grain;
        }
        rules
    }

    pub(crate) fn check_rack(&self) -> Result<(), Error> {
        let Some(rack) = self.rack() else { return Ok(()) };
        rack.check()?;
        if self.stock != rack.envelope() {
            return Err(bad_stock("the stock is given both as a rack and by a length").with_mend("drop the length"));
        }
        self.check_untiled("--stock", "give the one size of the tiles' stock with --width")?;
        if self.has_repeat() {
            let cause = "a repeat cannot be matched on a rack, since where the pattern lies on each kind is not known";
            return Err(Error::usage("bad-rule", cause).with_mend("give one size with --width in place of --stock"));
        }
        Ok(())
    }
}
