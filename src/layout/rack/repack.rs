//! Makes a packing cheaper: one or two sheets at a time are emptied, and their pieces packed again.

use super::bin::Bin;
use super::filler::{Filler, Pick};
use crate::work::Meter;

/// A packing must be cheaper by this share to replace another, so that rounding changes nothing.
const LEAST_GAIN: f64 = 1e-9;

impl Filler<'_> {
    /// Repacks one sheet or two at a time, for as long as that saves something.
    pub fn improved(&self, mut bins: Vec<Bin>, meter: &Meter) -> Vec<Bin> {
        loop {
            self.move_to_cheaper_kinds(&mut bins);
            // The sheets that are dearest for what they hold go first.
            bins.sort_by(|a, b| (self.worth_of(b) / b.area).total_cmp(&(self.worth_of(a) / a.area)));
            let singles = (0..bins.len()).map(|first| [first, first]);
            let pairs = (0..bins.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
            let mut tries = singles.chain(pairs).take_while(|_| !meter.should_stop());
            match tries.find_map(|emptied| self.repacked(&bins, emptied, meter)) {
                Some(cheaper) => bins = cheaper,
                None => return bins,
            }
        }
    }

    fn repacked(&self, bins: &[Bin], emptied: [usize; 2], meter: &Meter) -> Option<Vec<Bin>> {
        let is_emptied = |index: &usize| emptied.contains(index);
        let kept: Vec<Bin> =
            (0..bins.len()).filter(|index| !is_emptied(index)).map(|index| bins[index].clone()).collect();
        let placed = (0..bins.len()).filter(is_emptied).flat_map(|index| &bins[index].placed);
        let loose = self.largest_first(placed.map(|placed| placed.item));
        /// The work of copying a piece's place, in about nanoseconds.
        const COPY_WORK: usize = 50;
        meter.spend(COPY_WORK * (self.pile.items.len() + self.blanks.len()));
        let to_beat = self.worth(bins) * (1.0 - LEAST_GAIN);
        let picks = [Pick::LargestPiece, Pick::Cheapest].into_iter();
        picks.filter_map(|pick| self.completed(kept.clone(), &loose, pick, meter)).find(|new| self.worth(new) < to_beat)
    }

    /// Moves what lies on each sheet, as it lies, to a cheaper kind that holds it. That keeps a tight nesting.
    fn move_to_cheaper_kinds(&self, bins: &mut [Bin]) {
        for index in 0..bins.len() {
            let far_corner = bins[index].far_corner(&self.pile);
            let worth_on = |kind: usize| self.tariff.worth(kind, self.blanks[kind].with_margins(far_corner.x));
            let holds = |kind: &usize| self.blanks[*kind].is_plain && self.blanks[*kind].container.holds(far_corner);
            let cheapest =
                self.still_there(bins).into_iter().filter(holds).min_by(|a, b| worth_on(*a).total_cmp(&worth_on(*b)));
            if let Some(kind) =
                cheapest.filter(|kind| worth_on(*kind) < worth_on(bins[index].kind) * (1.0 - LEAST_GAIN))
            {
                bins[index].kind = kind;
            }
        }
    }
}
