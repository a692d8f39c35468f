//! Cuts and packs at once: each step takes one piece off a part, to suit one free rectangle of the rack.
//!
//! This is a beam search, as in Chen and others, *Dapper: Decompose-and-Pack for 3D Printing* (2015). All states of a
//! step have as many pieces, and the best are kept, by what they have spent and an estimate of the rest. The beam is
//! widened for as long as there is work to spend, so a small job sees every state.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

use super::cutting::{Corner, Cutting, Ties, Work};
use super::state::{Laid, Sheet, Sketch, State, Waiting, fingerprint};
use super::supply::{Lot, MOST_ROOMS, Owner, Supply, cost_of};
use crate::geometry::{Bounds, Point};
use crate::layout::rack::Rooms;
use crate::optimize::rough::Region;
use crate::work::Meter;

/// Each beam is at most so many times as wide as the one before, and at least so many.
const WIDENING: [f64; 2] = [12.0, 1.5];
const WIDEST: usize = 20_000;
/// So many more states of each step are kept to go back to, and a beam goes back at most so often.
const RESERVES: usize = 2;
const MOST_RETREATS: usize = 60;
/// So many sheets stay open for further pieces: those with the largest rooms.
const MOST_OPEN: usize = 16;
/// The work of weighing a step, and of each thing that a new state copies, in about nanoseconds.
const STEP_WORK: usize = 900;
const COPY_WORK: usize = 12;

/// What one search is after.
#[derive(Clone, Copy)]
pub struct Aim {
    /// How much stock a piece is worth.
    pub piece_worth: f64,
    /// The same for a unit of the solver's cost of seams.
    pub looks_worth: f64,
    pub corner: Corner,
    pub cap: PieceCap,
}

/// Up to how many pieces a search goes on, once it has a plan.
#[derive(Clone, Copy)]
pub enum PieceCap {
    /// So many times as many as its first plan has.
    Times(usize),
    Total(usize),
}

/// A cutting, with its rest weighed.
struct Cut {
    cutting: Cutting,
    grain: f64,
    rest: Vec<Rc<Waiting>>,
}

/// A step from a state, before the next state is made.
struct Move {
    from: usize,
    cut: Rc<Cut>,
    owner: Owner,
    at: Point,
    /// The sheet as the step leaves it.
    sheet: Sheet,
    spent: f64,
    /// With the estimate of the rest.
    promise: f64,
}

/// What all searches for a job share.
pub struct Beam<'a> {
    pub works: &'a [Work<'a>],
    pub supply: &'a Supply,
    pub spacing: f64,
    pub kerf: f64,
    pub margin: f64,
}

impl Beam<'_> {
    /// For each number of pieces, the cheapest sketch that is found, if it is cheaper than those with fewer.
    ///
    /// The narrowest beam is run even if the meter is spent.
    pub fn search(&self, aim: Aim, meter: &Meter) -> Vec<Sketch> {
        let mut run =
            Run { beam: self, aim, kind_lots: self.supply.kind_lots(aim.piece_worth), meter, best: BTreeMap::new() };
        let mut width = 1;
        loop {
            let before = meter.spent();
            let has_seen_all = run.with_width(width);
            let affordable =
                meter.limit().saturating_sub(meter.spent()) as f64 / (meter.spent() - before).max(1) as f64;
            if has_seen_all || width == WIDEST || affordable < WIDENING[1] || meter.should_stop() {
                log::debug!("rack: a beam of {width} ends with {:?} pieces", run.best.keys());
                return run.best.into_values().collect();
            }
            width = ((width as f64 * affordable.min(WIDENING[0])).ceil() as usize).min(WIDEST);
        }
    }
}

struct Run<'a> {
    beam: &'a Beam<'a>,
    aim: Aim,
    kind_lots: Vec<Lot>,
    meter: &'a Meter,
    /// By the number of pieces.
    best: BTreeMap<usize, Sketch>,
}

impl Run<'_> {
    /// Tells whether no state was dropped for want of width.
    fn with_width(&mut self, width: usize) -> bool {
        let mut has_seen_all = true;
        let mut states = vec![self.first_state()];
        // The next best states of each step, the latest last.
        let mut reserves: Vec<State> = Vec::new();
        let mut retreats = 0;
        loop {
            if states.is_empty() && self.best.is_empty() && retreats < MOST_RETREATS {
                // A rule can leave a region that no stock suits. The cause is mostly a few steps back.
                states.extend(reserves.pop());
                retreats += 1;
            }
            let Some(pieces) = states.first().map(|state| state.laid.len() + 1) else { return has_seen_all };
            let is_given_up = width > 1 && self.meter.should_stop();
            if pieces > self.most_pieces() || is_given_up {
                return has_seen_all && !is_given_up;
            }
            let to_beat = self.best.range(..=pieces).map(|(_, sketch)| sketch.worth).fold(f64::INFINITY, f64::min);
            let mut moves = Vec::new();
            for (index, state) in states.iter().enumerate() {
                self.add_moves(state, index, to_beat, &mut moves);
                // Without this, a wide beam on a large rack would hold millions.
                if moves.len() > 8 * width + 1000 {
                    moves.sort_by(|a: &Move, b| a.promise.total_cmp(&b.promise));
                    moves.truncate(4 * width + 500);
                    has_seen_all = false;
                }
            }
            let is_last = |step: &Move| states[step.from].waiting.len() == 1 && step.cut.rest.is_empty();
            moves.sort_by(|a, b| is_last(b).cmp(&is_last(a)).then(a.promise.total_cmp(&b.promise)));
            let mut seen = BTreeSet::new();
            let mut next = Vec::new();
            for step in moves {
                if is_last(&step) {
                    self.record(self.after(&states[step.from], step));
                } else if next.len() == width + RESERVES {
                    break;
                } else {
                    let state = self.after(&states[step.from], step);
                    next.extend(seen.insert(fingerprint(&state)).then_some(state));
                }
            }
            has_seen_all &= next.len() <= width;
            reserves.extend(next.drain(width.min(next.len())..).rev());
            reserves.drain(..reserves.len().saturating_sub(MOST_RETREATS));
            states = next;
        }
    }

    fn most_pieces(&self) -> usize {
        match (self.aim.cap, self.best.keys().next()) {
            (PieceCap::Total(most), _) => most,
            (PieceCap::Times(times), Some(fewest)) => times * fewest,
            (PieceCap::Times(_), None) => usize::MAX,
        }
    }

    fn record(&mut self, state: State) {
        let pieces = state.laid.len();
        if self.best.range(..=pieces).all(|(_, known)| state.spent < known.worth) {
            self.best.retain(|count, known| *count < pieces || known.worth < state.spent);
            let laid = state.laid.iter().map(|laid| Laid::clone(laid)).collect();
            self.best.insert(pieces, Sketch { pieces: laid, worth: state.spent });
        }
    }

    /// The largest part is cut first. Equal ones keep their order, as plies must.
    fn first_state(&self) -> State {
        let works = self.beam.works;
        let mut order: Vec<usize> = (0..works.len()).collect();
        order.sort_by(|a, b| works[*b].part.plan.part.shape.area().total_cmp(&works[*a].part.plan.part.shape.area()));
        let regions =
            order.into_iter().rev().flat_map(|work| works[work].regions.iter().map(move |region| (work, region)));
        State {
            waiting: regions.map(|(work, region)| self.waiting(work, region)).collect(),
            open: Vec::new(),
            left: self.beam.supply.sources.iter().map(|source| source.count).collect(),
            sheet_count: 0,
            laid: Vec::new(),
            spent: 0.0,
        }
    }

    fn waiting(&self, work: usize, region: &Arc<Region>) -> Rc<Waiting> {
        let owner = &self.beam.works[work];
        let sizes = owner.grains.iter().map(|grain| owner.size_of(region, *grain, self.meter));
        Rc::new(Waiting { work, region: region.clone(), awkwardness: self.beam.supply.awkwardness(region.area, sizes) })
    }

    /// Adds each step from `state` that spends less than `to_beat`.
    fn add_moves(&self, state: &State, from: usize, to_beat: f64, moves: &mut Vec<Move>) {
        let Some((next, later)) = state.waiting.split_last() else { return };
        let lots = self.lots_of(state);
        let dearest = self.kind_lots.iter().map(|lot| lot.rate).fold(0.0, f64::max);
        let later_area: f64 = later.iter().map(|waiting| waiting.region.area).sum();
        let later_awkwardness: f64 = later.iter().map(|waiting| waiting.awkwardness).sum();
        let mut cuts = Cuts { run: self, next, ties: self.ties_of(state, next.work), known: Vec::new() };

        for (owner, sheet, price) in self.sheets_for(state) {
            if state.spent + price >= to_beat {
                continue;
            }
            for room in rooms_to_try(&sheet) {
                for cut in cuts.within(room.size()) {
                    let (after, extension) = self.with_piece(&sheet, room.min, cut.cutting.size);
                    let spent = state.spent + price + extension + self.aim.looks_worth * cut.cutting.looks;
                    if spent >= to_beat {
                        continue;
                    }
                    let mut fresh: Vec<Lot> =
                        self.beam.supply.open_lots(&after.rooms, after.end, owner, self.aim.piece_worth).collect();
                    fresh.sort_by(|a, b| a.rate.total_cmp(&b.rate));
                    let others = lots.iter().filter_map(|lot| self.without_one(*lot, owner, state));
                    let area = later_area + cut.rest.iter().map(|waiting| waiting.region.area).sum::<f64>();
                    let awkwardness =
                        later_awkwardness + cut.rest.iter().map(|waiting| waiting.awkwardness).sum::<f64>();
                    let promise = spent + cost_of(area, others, &fresh, dearest) + self.aim.piece_worth * awkwardness;
                    self.meter.spend(STEP_WORK + COPY_WORK * lots.len());
                    moves.push(Move { from, cut, owner, at: room.min, sheet: after, spent, promise });
                }
            }
        }
    }

    /// The sheets that are begun, and a new one of each kind, with what it costs to begin it.
    fn sheets_for(&self, state: &State) -> Vec<(Owner, Rc<Sheet>, f64)> {
        let open = state.open.iter().enumerate().map(|(index, sheet)| (Owner::Open(index), sheet.clone(), 0.0));
        let kinds = self.beam.supply.sources.iter().enumerate().filter(|(kind, _)| state.left[*kind] > 0);
        let new = kinds.map(|(kind, source)| {
            let (end, price) = if source.is_roll { (0.0, 0.0) } else { (f64::INFINITY, source.worth) };
            let sheet = Sheet { number: state.sheet_count, kind, rooms: source.rooms.clone(), end };
            (Owner::Kind(kind), Rc::new(sheet), price)
        });
        open.chain(new).collect()
    }

    /// The sheet with a piece on it, and what the further length of a roll costs.
    fn with_piece(&self, sheet: &Sheet, at: Point, size: Point) -> (Sheet, f64) {
        let Beam { supply, spacing, kerf, margin, .. } = *self.beam;
        let taken = Bounds { min: at, max: at + size + Point::new(kerf, kerf) };
        let mut rooms = sheet.rooms.clone();
        rooms.take(taken.grown(spacing));
        rooms.keep_largest(MOST_ROOMS);
        let source = &supply.sources[sheet.kind];
        let end = sheet.end.max(taken.max.x);
        let margins = if sheet.end == 0.0 { margin } else { 0.0 };
        let extension = if source.is_roll { source.worth * (end - sheet.end + margins) } else { 0.0 };
        (Sheet { rooms, end, ..*sheet }, extension)
    }

    /// All stock that a state has left, from the cheapest. A kind's lot is for one sheet.
    fn lots_of(&self, state: &State) -> Vec<Lot> {
        let mut lots = self.kind_lots.clone();
        for (index, sheet) in state.open.iter().enumerate() {
            lots.extend(self.beam.supply.open_lots(&sheet.rooms, sheet.end, Owner::Open(index), self.aim.piece_worth));
        }
        lots.sort_by(|a, b| a.rate.total_cmp(&b.rate));
        self.meter.spend(STEP_WORK + 8 * COPY_WORK * lots.len() + COPY_WORK * state.waiting.len());
        lots
    }

    /// All that is left of a lot, once a step has changed a sheet of `owner`.
    fn without_one(&self, lot: Lot, owner: Owner, state: &State) -> Option<Lot> {
        let Owner::Kind(kind) = lot.owner else { return (lot.owner != owner).then_some(lot) };
        let source = &self.beam.supply.sources[kind];
        // A roll that is begun goes on.
        let count = if source.is_roll { source.count } else { state.left[kind] - usize::from(lot.owner == owner) };
        (count > 0).then_some(Lot { area: lot.area * count as f64, ..lot })
    }

    fn ties_of(&self, state: &State, work: usize) -> Ties {
        if !self.beam.works[work].has_ties() {
            return Ties::default();
        }
        let chords_of =
            |work: usize| state.laid.iter().filter(move |laid| laid.work == work).flat_map(|laid| &laid.chords);
        let below = self.beam.works[work].lap.map(|_| work - 1);
        Ties {
            own: chords_of(work).copied().collect(),
            ply_below: below.into_iter().flat_map(chords_of).copied().collect(),
        }
    }

    fn after(&self, before: &State, step: Move) -> State {
        let mut state = before.clone();
        self.meter.spend(STEP_WORK + COPY_WORK * (state.waiting.len() + state.laid.len() + state.left.len()));
        let Move { cut, sheet, owner, at, spent, .. } = step;
        let work = state.waiting.pop().map_or(0, |waiting| waiting.work);
        state.waiting.extend(cut.rest.iter().cloned());
        let Cutting { piece, chords, .. } = &cut.cutting;
        let Sheet { number, kind, .. } = sheet;
        let laid =
            Laid { work, region: piece.clone(), chords: chords.clone(), grain: cut.grain, sheet: number, kind, at };
        state.laid.push(Rc::new(laid));
        state.spent = spent;
        match owner {
            Owner::Open(index) => state.open[index] = Rc::new(sheet),
            Owner::Kind(kind) => {
                state.left[kind] -= 1;
                state.sheet_count += 1;
                state.open.push(Rc::new(sheet));
            }
        }
        state.open.retain(|sheet| !sheet.rooms.list.is_empty());
        state.open.sort_by(|a, b| Rooms::area(b.rooms.list[0]).total_cmp(&Rooms::area(a.rooms.list[0])));
        state.open.truncate(MOST_OPEN);
        state
    }
}

/// Each room of a sheet, and on a roll also what is paid for of it.
fn rooms_to_try(sheet: &Sheet) -> impl Iterator<Item = Bounds> {
    let passes_end = |room: &&Bounds| room.min.x < sheet.end && sheet.end < room.max.x;
    let paid_for = |room: &Bounds| Bounds { max: Point::new(sheet.end, room.max.y), ..*room };
    sheet.rooms.list.iter().copied().chain(sheet.rooms.list.iter().filter(passes_end).map(paid_for))
}

type GrainAndRoom = (f64, Point);

/// The cuttings of one region, each made once however many rooms it suits.
struct Cuts<'a> {
    run: &'a Run<'a>,
    next: &'a Waiting,
    ties: Ties,
    /// By the grain and the room, as far as the region would fill it.
    known: Vec<(GrainAndRoom, Vec<Rc<Cut>>)>,
}

impl Cuts<'_> {
    fn within(&mut self, room: Point) -> Vec<Rc<Cut>> {
        let Run { beam, aim, meter, .. } = *self.run;
        let Waiting { work, region, .. } = self.next;
        let owner = &beam.works[*work];
        let room = room - Point::new(beam.kerf, beam.kerf);
        let mut all = Vec::new();
        for &grain in &owner.grains {
            let size = owner.size_of(region, grain, meter);
            let key = (grain, Point::new(room.x.min(size.x), room.y.min(size.y)));
            let index = self.known.iter().position(|(known, _)| *known == key).unwrap_or(self.known.len());
            if index == self.known.len() {
                let weighed = |cutting: Cutting| {
                    let rest = cutting.rest.iter().map(|region| self.run.waiting(*work, region)).collect();
                    Rc::new(Cut { cutting, grain, rest })
                };
                let cuttings = owner.cuttings(region, grain, room, aim.corner, &self.ties, meter);
                self.known.push((key, cuttings.into_iter().map(weighed).collect()));
            }
            all.extend(self.known[index].1.iter().cloned());
        }
        all
    }
}
