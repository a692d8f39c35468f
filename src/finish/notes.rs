//! What finishing could not do, gathered into one warning of each kind.

use crate::error::Warning;
use crate::geometry::Point;

/// The most places that one warning lists.
const LISTED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shortfall {
    StraightSeam,
    NarrowAllowance,
    NoDogBone,
    LostHole,
    UncutDetail,
    FlatKerf,
    NoLabel,
    NoNeighbourLabel,
}

/// One place where something was left out.
pub struct Note {
    pub shortfall: Shortfall,
    /// The piece or pieces.
    pub subject: String,
    pub place: Point,
}

impl Shortfall {
    /// The code, the thing that is counted, what happened to it, and the mend.
    fn wording(self) -> [&'static str; 4] {
        match self {
            Self::StraightSeam => {
                ["straight-seam", "seam", "left straight, with no room for a tongue", "try a smaller --joint-size"]
            }
            Self::NarrowAllowance => {
                ["narrow-allowance", "seam", "with the allowance trimmed to the stock", "try a smaller --allowance"]
            }
            Self::NoDogBone => [
                "no-dog-bone",
                "inner corner",
                "with no room for a dog-bone",
                "square up by hand, or use a smaller cutter",
            ],
            Self::LostHole => {
                ["hole-below-kerf", "hole", "narrower than the kerf and left out", "drill, or use a finer tool"]
            }
            Self::UncutDetail => [
                "detail-below-kerf",
                "contour",
                "with a slot or notch narrower than the kerf, left uncut",
                "use a finer tool",
            ],
            Self::FlatKerf => [
                "kerf-without-arcs",
                "piece",
                "too rough to offset with arcs, and written as short lines",
                "smooth the outline, or let the machine's program add the kerf",
            ],
            Self::NoLabel => {
                ["no-room-for-label", "piece", "too small for a label", "mark by hand from the assembly sheet"]
            }
            Self::NoNeighbourLabel => {
                ["no-room-for-neighbour", "seam", "too short for the neighbour's id", "join by the assembly sheet"]
            }
        }
    }
}

pub fn warnings(mut notes: Vec<Note>) -> Vec<Warning> {
    notes.sort_by_key(|note| note.shortfall);
    let warning = |notes: &[Note]| {
        let [code, thing, fate, mend] = notes[0].shortfall.wording();
        let mut places: Vec<_> =
            notes.iter().take(LISTED).map(|note| format!("{} at {}", note.subject, note.place)).collect();
        places.extend((notes.len() > LISTED).then(|| format!("and {} more", notes.len() - LISTED)));
        let plural = if notes.len() == 1 { "" } else { "s" };
        Warning::new(code, format!("{} {thing}{plural} {fate}: {}; {mend}", notes.len(), places.join(", ")))
    };
    notes.chunk_by(|first, second| first.shortfall == second.shortfall).map(warning).collect()
}
