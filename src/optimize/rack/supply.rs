//! The rack as free rectangles, and an estimate of what the material that is still to be placed will cost.

use crate::geometry::{Bounds, Point};
use crate::layout::rack::Rooms;
use crate::model::{Rack, Rules, Stock, Tariff};

/// A sheet keeps so many of its largest rooms. More find smaller gaps, and each is tried at each step.
pub const MOST_ROOMS: usize = 10;
/// Material that no stock is left for counts as costing so many times the dearest.
const SHORTAGE_FACTOR: f64 = 20.0;

/// One kind of stock, as the beam search sees it.
pub struct Source {
    pub rooms: Rooms,
    pub count: usize,
    pub is_roll: bool,
    /// Of a sheet, or of a millimetre of roll.
    pub worth: f64,
    width: f64,
}

/// Some stock that could take material.
#[derive(Clone, Copy)]
pub struct Lot {
    /// For a square millimetre, with the pieces that it would take.
    pub rate: f64,
    pub area: f64,
    pub owner: Owner,
}

/// A sheet that is begun, by its place among those, or a kind in the rack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Open(usize),
    Kind(usize),
}

/// The rack, for one job.
pub struct Supply {
    /// For each kind.
    pub sources: Vec<Source>,
    /// The most that a piece of the job can span, along the grain and across it.
    largest_part: Point,
    /// The room that takes the largest piece.
    best_room: Point,
}

impl Supply {
    /// Rooms that are narrower than `least` are of no use.
    pub fn new(rack: &Rack, rules: &Rules, least: f64, largest_part: Point) -> Self {
        let tariff = Tariff::new(rack);
        let mut sources = Vec::new();
        for (index, kind) in rack.kinds.iter().enumerate() {
            let mut rooms = Rooms::of(kind, rules.margin, least);
            rooms.keep_largest(MOST_ROOMS);
            let count = if rooms.list.is_empty() { 0 } else { kind.most_sheets() };
            let Stock { width, length } = kind.stock;
            sources.push(Source { rooms, count, is_roll: length.is_none(), worth: tariff.worth(index, 1.0), width });
        }
        let rooms = sources.iter().filter(|source| source.count > 0).flat_map(|source| &source.rooms.list);
        let pieces = rooms.map(|room| clipped(room.size(), largest_part));
        let best_room = pieces.max_by(|a, b| (a.x * a.y).total_cmp(&(b.x * b.y))).unwrap_or(largest_part);
        Self { sources, largest_part, best_room }
    }

    /// About how many pieces a region takes beyond those that its area accounts for, from its size at each grain.
    pub fn awkwardness(&self, area: f64, sizes: impl Iterator<Item = Point>) -> f64 {
        /// A size that is a whole number of rooms but for rounding takes no further piece.
        const NUDGE: f64 = 1e-6;
        let in_grid = |size: Point| {
            let [columns, rows] = [size.x / self.best_room.x, size.y / self.best_room.y].map(|it| (it - NUDGE).ceil());
            (columns * rows * area / (size.x * size.y)).max(columns).max(rows)
        };
        let pieces = sizes.map(in_grid).fold(f64::INFINITY, f64::min);
        (pieces - area / (self.best_room.x * self.best_room.y)).max(0.0)
    }

    /// What a square millimetre of this room costs in pieces.
    fn piece_rate(&self, room: Bounds, piece_worth: f64) -> f64 {
        let piece = clipped(room.size(), self.largest_part);
        piece_worth / (piece.x * piece.y)
    }

    /// One for each kind, for one sheet of it.
    pub fn kind_lots(&self, piece_worth: f64) -> Vec<Lot> {
        let lot = |(index, source): (usize, &Source)| {
            let [Some((room, largest)), second] = two_largest(source.rooms.list.iter().copied()) else { return None };
            let area = largest + second.map_or(0.0, |(_, area)| area);
            let by_area = source.worth / if source.is_roll { source.width } else { area };
            Some(Lot { rate: by_area + self.piece_rate(room, piece_worth), area, owner: Owner::Kind(index) })
        };
        self.sources.iter().enumerate().filter_map(lot).collect()
    }

    /// What is free of a sheet that is paid for up to `end`.
    pub fn open_lots(&self, rooms: &Rooms, end: f64, owner: Owner, piece_worth: f64) -> impl Iterator<Item = Lot> {
        let paid_for =
            rooms.list.iter().map(|room| Bounds { max: Point::new(room.max.x.min(end), room.max.y), ..*room });
        let lot = move |(room, area)| Lot { rate: self.piece_rate(room, piece_worth), area, owner };
        two_largest(paid_for).into_iter().flatten().map(lot)
    }
}

fn clipped(room: Point, largest: Point) -> Point {
    Point::new(room.x.min(largest.x), room.y.min(largest.y))
}

/// The largest room, and the one that adds the most to it, each with the area that it adds.
fn two_largest(rooms: impl Iterator<Item = Bounds> + Clone) -> [Option<(Bounds, f64)>; 2] {
    let best = |area: &dyn Fn(Bounds) -> f64| {
        let measured = rooms.clone().map(|room| (room, area(room))).filter(|(_, area)| *area > 0.0);
        measured.max_by(|(_, a), (_, b)| a.total_cmp(b))
    };
    let Some((first, area)) = best(&Rooms::area) else { return [None; 2] };
    let shared = |room: Bounds| Bounds {
        min: Point::new(room.min.x.max(first.min.x), room.min.y.max(first.min.y)),
        max: Point::new(room.max.x.min(first.max.x), room.max.y.min(first.max.y)),
    };
    [Some((first, area)), best(&|room| Rooms::area(room) - Rooms::area(shared(room)))]
}

/// What `area` costs on the cheapest of `lots` and `fresh`, in any fractions. Each is sorted by its rate.
pub fn cost_of(mut area: f64, lots: impl Iterator<Item = Lot>, fresh: &[Lot], dearest: f64) -> f64 {
    let mut cost = 0.0;
    let mut lots = lots.peekable();
    let mut fresh = fresh.iter().copied().peekable();
    while area > 0.0 {
        let is_cheaper = |lot: &Lot| lots.peek().is_none_or(|other| lot.rate <= other.rate);
        let Some(lot) = fresh.next_if(is_cheaper).or_else(|| lots.next()) else {
            return cost + SHORTAGE_FACTOR * dearest * area;
        };
        cost += lot.rate * lot.area.min(area);
        area -= lot.area;
    }
    cost
}
