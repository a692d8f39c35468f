//! An estimate of the stock that pieces take, by their boxes: best fit, with guillotine cuts.

/// An offcut is worth less than its share of a sheet, and a small one less again, since it may never be used.
const USED_SHARE: f64 = 0.7;
const SMALL_DISCOUNT: f64 = 0.3;

/// A box that lies along the rows.
#[derive(Clone, Copy, Debug)]
pub struct Blank {
    pub length: f64,
    pub height: f64,
}

impl Blank {
    pub fn area(self) -> f64 {
        self.length * self.height
    }
}

/// How blanks are cut from stock.
#[derive(Clone, Copy, Debug)]
pub struct Saw {
    pub sheet: Blank,
    /// What is lost between two blanks.
    pub gap: f64,
    /// An offcut with a shorter side is thrown away.
    pub least: f64,
    /// So many offcuts are kept, the largest.
    pub most_kept: usize,
    /// A blank may exceed an offcut by this.
    pub slack: f64,
}

/// The sheets that have been opened, and what is left of them.
#[derive(Clone, Debug, Default)]
pub struct Offcuts {
    pub sheets: usize,
    /// From the smallest to the largest.
    kept: Vec<Blank>,
}

impl Offcuts {
    /// The sheets for `blanks`, taken from the largest down.
    pub fn sheets_for(blanks: &[Blank], saw: Saw) -> usize {
        let mut blanks = blanks.to_vec();
        blanks.sort_by(|a, b| b.area().total_cmp(&a.area()));
        let mut offcuts = Self::default();
        for blank in blanks {
            offcuts.take(blank, saw);
        }
        offcuts.sheets
    }

    /// The largest first.
    pub fn kept(&self) -> impl Iterator<Item = Blank> {
        self.kept.iter().rev().copied()
    }

    /// Cuts `blank` from the smallest offcut that holds it, or else from a new sheet.
    pub fn take(&mut self, blank: Blank, saw: Saw) {
        let holds =
            |offcut: &Blank| blank.length <= offcut.length + saw.slack && blank.height <= offcut.height + saw.slack;
        let source = if let Some(position) = self.kept.iter().position(holds) {
            self.kept.remove(position)
        } else {
            self.sheets += 1;
            saw.sheet
        };
        let beyond = source.length - blank.length - saw.gap;
        let above = source.height - blank.height - saw.gap;
        // The first cut goes the way that leaves the larger offcut.
        let leftovers = if beyond * source.height >= above * source.length {
            [Blank { length: beyond, ..source }, Blank { height: above, ..blank }]
        } else {
            [Blank { height: above, ..source }, Blank { length: beyond, ..blank }]
        };
        for offcut in leftovers.into_iter().filter(|offcut| offcut.length.min(offcut.height) >= saw.least - saw.slack) {
            let position = self.kept.partition_point(|other| other.area() < offcut.area());
            self.kept.insert(position, offcut);
            if self.kept.len() > saw.most_kept {
                self.kept.remove(0);
            }
        }
    }

    /// The sheets that are opened, less what the offcuts are likely to save.
    pub fn spent(&self, saw: Saw) -> f64 {
        let shares = self.kept.iter().map(|offcut| offcut.area() / saw.sheet.area());
        let worth: f64 = shares.map(|share| USED_SHARE * share * (1.0 - SMALL_DISCOUNT * (1.0 - share))).sum();
        self.sheets as f64 - worth
    }
}
