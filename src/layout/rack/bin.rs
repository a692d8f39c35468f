//! One sheet with pieces on it, and where on it another piece can lie.
//!
//! A piece goes as far back as it fits: the bottom-left rule, on a sample of rows.

use std::sync::OnceLock;

use super::slabs::{Slab, cover, walls};
use crate::geometry::{Bounds, Contour, Point, Span};
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::layout::packing::{PlacedItem, Position, used_length};
use crate::model::{Rules, StockKind};
use crate::work::Meter;

/// The steps of the staircase around a curved piece. More nest tighter, and each costs its square.
const PIECE_STEPS: usize = 16;
/// A piece tries at most so many rows that lie against something, and so many more that are evenly spread.
const MOST_ROWS: usize = 40;
const EVEN_ROWS: usize = 8;
/// Pieces that reach into each other's boxes keep at least so many slacks apart, since curves that touch are refused.
const HAIR_SLACKS: f64 = 16.0;
/// The work of a row, and of one slab against another, in about nanoseconds.
const ROW_WORK: usize = 60;
const SLAB_WORK: usize = 4;

/// A kind of stock, made ready to be packed.
pub struct Blank {
    pub container: Container,
    /// Where the container's origin lies in the sheet's frame.
    pub corner: Point,
    /// What is missing of the container, in the sheet's frame.
    walls: Vec<Slab>,
    margin: f64,
    pub is_plain: bool,
}

impl Blank {
    pub fn new(kind: &StockKind, rules: &Rules, spacing: f64) -> Self {
        let container = Container::new(rules, spacing).of_size(kind.stock);
        let corner = kind.page(0.0).min + container.corner();
        Self { container, corner, walls: walls(kind), margin: rules.margin, is_plain: kind.is_plain() }
    }

    /// The length of stock with its margins, where pieces take so much.
    pub fn with_margins(&self, length: f64) -> f64 {
        length + 2.0 * self.margin
    }
}

/// The pieces of a job, each with its slabs in each orientation once they are needed.
pub struct Pile<'a> {
    pub items: Vec<Item<'a>>,
    slabs: Vec<Vec<OnceLock<Vec<Slab>>>>,
}

impl<'a> Pile<'a> {
    pub fn new(items: Vec<Item<'a>>) -> Self {
        let slabs = items.iter().map(|item| vec![OnceLock::new(); item.orientations.len()]).collect();
        Self { items, slabs }
    }

    /// With the low corner of the piece's box at the origin.
    fn slabs(&self, item: usize, orientation: usize) -> &[Slab] {
        self.slabs[item][orientation].get_or_init(|| {
            let Item { shape, orientations, .. } = &self.items[item];
            let turned = shape.transformed(&orientations[orientation].transform);
            // A hole that is below a step of the staircase holds no piece.
            let least_hole = orientations[orientation].size.y / PIECE_STEPS as f64;
            let holes = turned.holes.iter().filter(|hole| hole.bounds().size().y > 2.0 * least_hole);
            let rings: Vec<&Contour> = [&turned.outer].into_iter().chain(holes).collect();
            cover(&rings, PIECE_STEPS)
        })
    }

    fn box_of(&self, placed: &PlacedItem) -> Bounds {
        let Position { orientation, at } = placed.position;
        Bounds { min: at, max: at + self.items[placed.item].size(orientation) }
    }
}

/// One sheet of a packing.
#[derive(Clone, Debug)]
pub struct Bin {
    /// An index into the rack's kinds.
    pub kind: usize,
    pub placed: Vec<PlacedItem>,
    /// Of the pieces on it.
    pub area: f64,
}

impl Bin {
    pub fn new(kind: usize, placed: Vec<PlacedItem>, pile: &Pile) -> Self {
        let area = placed.iter().map(|placed| pile.items[placed.item].area).sum();
        Self { kind, placed, area }
    }

    pub fn used_length(&self, pile: &Pile) -> f64 {
        used_length(&self.placed, &pile.items)
    }

    /// The far corner of the box around its pieces.
    pub fn far_corner(&self, pile: &Pile) -> Point {
        self.placed.iter().fold(Bounds::EMPTY, |bounds, placed| bounds.union(pile.box_of(placed))).max
    }

    /// Puts the item where it ends soonest, if that is before `end`. Tells whether it found room.
    pub fn try_add(&mut self, item: usize, end: f64, blank: &Blank, pile: &Pile, meter: &Meter) -> bool {
        let Container { stock, slack, .. } = blank.container;
        let end = end.min(stock.max_length());
        meter.spend(SLAB_WORK);
        if self.area + pile.items[item].area > (end + slack) * (stock.width + slack) {
            return false;
        }
        let mut best = None;
        let mut end_to_beat = end + slack;
        for orientation in 0..pile.items[item].orientations.len() {
            let size = pile.items[item].size(orientation);
            if size.x > end_to_beat || !blank.container.holds(size) {
                continue;
            }
            let scan = Scan { bin: self, blank, pile, slabs: pile.slabs(item, orientation), size, meter };
            for y in scan.rows() {
                let x = scan.first_free(y);
                if x + size.x <= end_to_beat {
                    best = Some(Position { orientation, at: Point::new(x, y) });
                    // Of rows that are as good, the lowest wins.
                    end_to_beat = x + size.x - slack;
                }
                if x == 0.0 {
                    break;
                }
            }
        }
        let Some(position) = best else { return false };
        self.placed.push(PlacedItem { item, position });
        self.area += pile.items[item].area;
        true
    }
}

/// The search for one piece in one orientation.
struct Scan<'a> {
    bin: &'a Bin,
    blank: &'a Blank,
    pile: &'a Pile<'a>,
    slabs: &'a [Slab],
    size: Point,
    meter: &'a Meter,
}

impl Scan<'_> {
    /// The heights at which to try it, from the bottom up.
    fn rows(&self) -> Vec<f64> {
        let Container { stock, spacing, slack, .. } = self.blank.container;
        let highest = (stock.width - self.size.y).max(0.0);
        let mut rows = Vec::new();
        for placed in self.bin.placed.iter().rev().take(MOST_ROWS) {
            let bounds = self.pile.box_of(placed);
            rows.extend([bounds.max.y + spacing, bounds.min.y, bounds.min.y - spacing - self.size.y]);
        }
        for wall in &self.blank.walls {
            let [low, high] = [wall.y.low, wall.y.high].map(|y| y - self.blank.corner.y);
            rows.extend([high + self.blank.margin, low - self.blank.margin - self.size.y]);
        }
        rows.retain(|y| (0.0..highest).contains(y));
        rows.sort_by(f64::total_cmp);
        rows.dedup_by(|later, earlier| *later - *earlier < slack / 4.0);
        let stride = rows.len().div_ceil(MOST_ROWS).max(1);
        let mut rows: Vec<f64> = rows.into_iter().step_by(stride).collect();
        // A rectangle that fits between rectangles also fits against one of them.
        let even_rows = if self.slabs.len() > 1 || !self.blank.is_plain { EVEN_ROWS } else { 1 };
        rows.extend((0..=even_rows).map(|row| highest * row as f64 / even_rows as f64));
        rows.sort_by(f64::total_cmp);
        rows.dedup();
        rows
    }

    /// The least x at which the piece is clear of everything, at this height. It may be beyond the sheet's end.
    fn first_free(&self, y: f64) -> f64 {
        let Container { spacing, slack, .. } = self.blank.container;
        // Half of the slack is left for what rounding adds when the piece is moved.
        let slack = slack / 2.0;
        let mut blocked: Vec<Span> = Vec::new();
        self.meter.spend(ROW_WORK + SLAB_WORK * self.bin.placed.len());
        for placed in &self.bin.placed {
            let near = self.pile.box_of(placed).grown(spacing);
            if y + self.size.y <= near.min.y + slack || y >= near.max.y - slack {
                continue;
            }
            let first = blocked.len();
            let fixed = self.pile.slabs(placed.item, placed.position.orientation);
            self.add_blocked(&mut blocked, fixed, placed.position.at, y, spacing.max(HAIR_SLACKS * slack));
            for span in &mut blocked[first..] {
                *span = Span::new(span.low.max(near.min.x - self.size.x), span.high.min(near.max.x));
            }
        }
        self.add_blocked(&mut blocked, &self.blank.walls, -self.blank.corner, y, self.blank.margin);

        blocked.sort_by(|a, b| a.low.total_cmp(&b.low));
        let mut x = 0.0_f64;
        for span in blocked {
            if span.low + slack >= x {
                break;
            }
            x = x.max(span.high);
        }
        x
    }

    /// Adds where the piece at height `y` comes nearer than `gap` to slabs that are moved by `at`.
    fn add_blocked(&self, blocked: &mut Vec<Span>, fixed: &[Slab], at: Point, y: f64, gap: f64) {
        let slack = self.blank.container.slack / 2.0;
        self.meter.spend(SLAB_WORK * fixed.len() * self.slabs.len());
        for other in fixed {
            for own in self.slabs {
                let span = own.blocked(other, y - at.y, gap, slack);
                blocked.extend(span.map(|span| Span::new(span.low + at.x, span.high + at.x)));
            }
        }
    }
}
