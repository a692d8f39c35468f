//! What finishing could not do, gathered into one warning of each kind.

use crate::error::Warning;
use crate::geometry::Point;

/// The most places that one warning lists.
const LISTED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shortfall {
    StraightSeam,
    NarrowAllowance,
    FilledSlot,
    NoDogBone,
    LostHole,
    UncutDetail,
    FlatKerf,
    NoLabel,
    NoNeighbourLabel,
    NoTileLabel,
    NoRegister,
}

/// One place where something was left out.
pub struct Note {
    pub shortfall: Shortfall,
    /// The piece or pieces.
    pub subject: String,
    pub place: Point,
}

/// The words of a warning.
struct Wording {
    code: &'static str,
    /// What is counted, in the singular.
    thing: &'static str,
    /// What happened to it.
    fate: &'static str,
    mend: &'static str,
}

impl Shortfall {
    fn wording(self) -> Wording {
        match self {
            Self::StraightSeam => Wording {
                code: "straight-seam",
                thing: "seam",
                fate: "left straight, with no room for a tongue",
                mend: "glue it, or try a finer tool or a smaller --joint-size, --clearance or --min-neck",
            },
            Self::NarrowAllowance => Wording {
                code: "narrow-allowance",
                thing: "seam",
                fate: "with the allowance trimmed to the stock",
                mend: "try a smaller --allowance, or for a scarf --joint-size",
            },
            Self::FilledSlot => Wording {
                code: "slot-in-trim",
                thing: "piece",
                fate: "with a slot or notch that the trim fills",
                mend: "slit it by hand between the fold lines, or use a smaller --trim",
            },
            Self::NoDogBone => Wording {
                code: "no-dog-bone",
                thing: "inner corner",
                fate: "with no room for a dog-bone",
                mend: "square up by hand, or use a smaller cutter",
            },
            Self::LostHole => Wording {
                code: "hole-below-kerf",
                thing: "hole",
                fate: "narrower than the kerf and left out",
                mend: "drill, or use a finer tool",
            },
            Self::UncutDetail => Wording {
                code: "detail-below-kerf",
                thing: "contour",
                fate: "with a slot or notch narrower than the kerf, left uncut",
                mend: "use a finer tool",
            },
            Self::FlatKerf => Wording {
                code: "kerf-without-arcs",
                thing: "piece",
                fate: "too rough to offset with arcs, and written as short lines",
                mend: "smooth the outline, or let the machine's program add the kerf",
            },
            Self::NoLabel => Wording {
                code: "no-room-for-label",
                thing: "piece",
                fate: "too small for a label",
                mend: "mark by hand from the assembly sheet",
            },
            Self::NoTileLabel => Wording {
                code: "no-room-for-label",
                thing: "tile",
                fate: "with no waste to hold a label",
                mend: "mark by hand from the assembly sheet",
            },
            Self::NoRegister => Wording {
                code: "no-room-for-marks",
                thing: "seam",
                fate: "with too little waste for two registration marks",
                mend: "line the tiles up by the edges of their shapes, or use larger stock",
            },
            Self::NoNeighbourLabel => Wording {
                code: "no-room-for-neighbour",
                thing: "seam",
                fate: "too short for the neighbour's id",
                mend: "join by the assembly sheet",
            },
        }
    }
}

pub fn warnings(mut notes: Vec<Note>) -> Vec<Warning> {
    notes.sort_by_key(|note| note.shortfall);
    notes.chunk_by(|first, second| first.shortfall == second.shortfall).map(warning).collect()
}

/// One warning for notes of the same kind.
fn warning(notes: &[Note]) -> Warning {
    let Wording { code, thing, fate, mend } = notes[0].shortfall.wording();
    let count = notes.len();
    let mut places: Vec<_> =
        notes.iter().take(LISTED).map(|note| format!("{} at {}", note.subject, note.place)).collect();
    if count > LISTED {
        places.push(format!("and {} more", count - LISTED));
    }
    let plural = if count == 1 { "" } else { "s" };
    Warning::new(code, format!("{count} {thing}{plural} {fate}: {}; {mend}", places.join(", ")))
}
