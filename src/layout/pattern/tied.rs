//! Which items must show one pattern, and the phases at which they can.

use crate::error::{Error, ErrorKind};
use crate::geometry::{Bounds, Point};
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::model::{Finished, Lattice, Plan};

/// The most phases that are kept for a part. More give the search more to choose from, and thin it out.
const MOST_PHASES: usize = 16;

/// The pieces of a part that has seams.
pub struct Family {
    /// The pieces' boxes, in the part's frame turned to the grain.
    pub boxes: Vec<Bounds>,
    /// Some at which all have a place on the stock; never none.
    pub phases: Vec<Point>,
}

/// A job's items on one lattice.
pub struct Tied {
    pub lattice: Lattice,
    pub families: Vec<Family>,
    /// For each item, the index of its family. A whole part or a loose key has none.
    pub family_of: Vec<Option<usize>>,
    /// For each item, whether it shares its start along the stock with all others of which this holds. So the pattern is
    /// level on walls that are drawn side by side.
    pub is_level: Vec<bool>,
    /// For each item, the index of its part.
    pub part_of: Vec<usize>,
}

impl Tied {
    pub fn new(
        lattice: Lattice,
        plan: &Plan,
        finished: &Finished,
        items: &[Item],
        container: &Container,
    ) -> Result<Self, Error> {
        let part_of: Vec<usize> = finished.pieces.iter().map(|piece| piece.part).collect();
        let pieces: Vec<usize> = (0..items.len()).filter(|item| !finished.pieces[*item].is_key()).collect();
        let mut families = Vec::new();
        let mut family_of = vec![None; items.len()];
        for members in pieces.chunk_by(|a, b| part_of[*a] == part_of[*b]).filter(|members| members.len() > 1) {
            let boxes: Vec<Bounds> = members.iter().map(|item| turned_box(&items[*item])).collect();
            let phases = lattice.phases(&boxes, container.stock, container.slack, MOST_PHASES);
            if phases.is_empty() {
                return Err(unmatched(part_of[members[0]]));
            }
            for item in members {
                family_of[*item] = Some(families.len());
            }
            families.push(Family { boxes, phases });
        }
        // Only a roll has room at any start. A copy's place in the drawing means nothing, and nor does that of a part
        // with another grain.
        let may_be_level =
            |item: usize| !finished.pieces[item].is_key() && plan.parts[part_of[item]].part.instance.is_none();
        let grain = (0..items.len()).find(|item| may_be_level(*item)).map(|item| items[item].orientations[0].grain);
        let has_any_start = container.stock.is_roll() && lattice.along.is_some();
        let is_level =
            |item: usize| has_any_start && may_be_level(item) && Some(items[item].orientations[0].grain) == grain;
        Ok(Self { lattice, families, family_of, is_level: (0..items.len()).map(is_level).collect(), part_of })
    }
}

/// The item's box in the drawing's frame, turned to its grain.
pub fn turned_box(item: &Item) -> Bounds {
    let orientation = item.orientations[0];
    let min = -orientation.transform.offset;
    Bounds { min, max: min + orientation.size }
}

fn unmatched(part: usize) -> Error {
    let message = format!(
        "part {}: with their joints and allowance, its pieces have no places on the stock at which the pattern runs on",
        part + 1
    );
    Error::new(ErrorKind::GaveUp, "repeat-unmatched", message)
        .with_mend("make the largest piece smaller with graincut edit, or split again with --cuts square")
}
