//! The sizes of stock for which the solver is worth asking.

use crate::geometry::Point;
use crate::layout::rack::{Rooms, usable_area};
use crate::model::{PartPlan, Plan, Rack, Stock, Tariff};
use crate::solve::quick_bound;

/// Only so many of the largest kinds are looked at, since each is held against all.
const MOST_KINDS: usize = 200;

/// A size of which the rack has enough for the whole job, counting all kinds that hold it.
#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    pub stock: Stock,
    /// The kind of just this size, if that alone has enough.
    pub kind: Option<usize>,
    /// About how many pieces the job takes on it.
    pieces: f64,
    /// What a square millimetre of its own kind costs.
    rate: f64,
}

/// All such sizes, from the one that promises the fewest pieces.
pub fn sizes(plan: &Plan, rack: &Rack) -> Vec<Size> {
    let rules = &plan.rules;
    let tariff = Tariff::new(rack);
    let needed: f64 = plan.parts.iter().map(|part| part.part.shape.area()).sum();
    // A remnant stands for its largest rectangle.
    let rectangle = |index: usize| {
        let kind = &rack.kinds[index];
        if kind.is_plain() {
            return Some((index, kind.stock));
        }
        let mut rooms = Rooms::of(kind, 0.0, kind.stock.short_side() / 10.0);
        rooms.keep_largest(1);
        rooms.list.first().map(|room| (index, Stock { width: room.size().y, length: Some(room.size().x) }))
    };
    let mut rectangles: Vec<(usize, Stock)> = rack.at_hand().filter_map(|(index, _)| rectangle(index)).collect();
    rectangles.retain(|(_, stock)| rules.on_one_size(*stock).check().is_ok());
    rectangles.sort_by(|(_, a), (_, b)| (b.width * b.max_length()).total_cmp(&(a.width * a.max_length())));
    rectangles.truncate(MOST_KINDS);

    let supply_of = |index: usize| {
        let kind = &rack.kinds[index];
        if kind.stock.is_roll() { f64::INFINITY } else { usable_area(kind, rules) * kind.most_sheets() as f64 }
    };
    let mut sizes = Vec::new();
    for &(index, stock) in &rectangles {
        let holds = |other: &Stock| other.width >= stock.width && other.max_length() >= stock.max_length();
        let supply: f64 = rectangles.iter().filter(|(_, other)| holds(other)).map(|(other, _)| supply_of(*other)).sum();
        if supply >= needed {
            let kind = Some(index).filter(|index| rack.kinds[*index].is_plain() && supply_of(*index) >= needed);
            let pieces = plan.parts.iter().map(|part| pieces_on(part, stock)).sum();
            sizes.push(Size { stock, kind, pieces, rate: tariff.worth(index, 1.0) / tariff.area(index, 1.0) });
        }
    }
    sizes.sort_by(|a, b| a.pieces.total_cmp(&b.pieces).then(a.rate.total_cmp(&b.rate)));
    sizes
}

/// Of those that one kind can serve alone, the cheapest by area first.
pub fn cheapest_first(sizes: &[Size]) -> Vec<Size> {
    let mut own: Vec<Size> = sizes.iter().copied().filter(|size| size.kind.is_some()).collect();
    own.sort_by(|a, b| a.rate.total_cmp(&b.rate));
    own
}

/// A quick bound on the pieces that the job takes on this size alone.
pub fn least_pieces(plan: &Plan, size: Size) -> usize {
    let rules = plan.rules.on_one_size(size.stock);
    plan.parts.iter().map(|part| quick_bound(&part.part, &rules.for_part(&part.part)).count).sum()
}

/// A grid on the part's box at its planned grain, in fractions of pieces so that near ties are still ranked.
fn pieces_on(part: &PartPlan, stock: Stock) -> f64 {
    let along = Point::at_angle(part.pieces[0].grain);
    let [length, width] = [along, along.left()].map(|direction| part.part.shape.span(direction).size());
    (length / stock.max_length()).max(1.0) * (width / stock.width).max(1.0)
}
