//! A job part of the way through being cut to fit.

use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use crate::geometry::{Point, Segment};
use crate::layout::rack::Rooms;
use crate::optimize::rough::Region;

/// States whose rooms and material agree to so many steps to the millimetre are the same.
const SAME_PLACE: f64 = 100.0;

/// A piece on a sheet.
#[derive(Clone)]
pub struct Laid {
    /// An index into the works.
    pub work: usize,
    pub region: Arc<Region>,
    /// The seams that cut it off, in the rough frame.
    pub chords: Vec<Segment>,
    pub grain: f64,
    pub sheet: usize,
    pub kind: usize,
    /// The low corner of its box, in the sheet's frame.
    pub at: Point,
}

/// All parts in pieces, and those on sheets.
#[derive(Clone)]
pub struct Sketch {
    pub pieces: Vec<Laid>,
    /// Its stock, and a little for the looks of its seams.
    pub worth: f64,
}

/// Material that is still to be placed.
pub struct Waiting {
    pub work: usize,
    pub region: Arc<Region>,
    pub awkwardness: f64,
}

/// A sheet that is begun.
pub struct Sheet {
    pub number: usize,
    pub kind: usize,
    pub rooms: Rooms,
    /// How far it is paid for.
    pub end: f64,
}

#[derive(Clone)]
pub struct State {
    /// The next comes last.
    pub waiting: Vec<Rc<Waiting>>,
    pub open: Vec<Rc<Sheet>>,
    /// For each kind, how many are still in the rack.
    pub left: Vec<usize>,
    pub sheet_count: usize,
    pub laid: Vec<Rc<Laid>>,
    pub spent: f64,
}

/// The same for states that have the same material and stock left, in whatever order they came to that.
pub fn fingerprint(state: &State) -> u64 {
    fn hash(value: impl Hash) -> u64 {
        foldhash::quality::FixedState::default().hash_one(value)
    }
    let steps = |point: Point| [point.x, point.y].map(|length| (length * SAME_PLACE).round() as i64);
    let of_waiting = |it: &Rc<Waiting>| hash((it.work, steps(it.region.bounds.size()), it.region.area.round() as i64));
    let of_sheet =
        |sheet: &Rc<Sheet>| sheet.rooms.list.iter().map(|room| hash(steps(room.size()))).fold(0, u64::wrapping_add);
    let all = state.waiting.iter().map(of_waiting).chain(state.open.iter().map(of_sheet).map(hash));
    all.fold(hash(&state.left), u64::wrapping_add)
}
