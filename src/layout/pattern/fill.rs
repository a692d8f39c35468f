//! Bottom-left fill on a lattice: each item in turn goes to the first place along the stock that its pattern permits.

use super::tied::{Family, Tied, turned_box};
use crate::geometry::{Bounds, Point};
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::layout::nest::Collider;
use crate::layout::packing::{Packing, PlacedItem, Position};
use crate::model::Lattice;
use crate::work::Meter;

/// A sheet remembers so many items. The stock before the end of any other is closed, which keeps the time linear.
const MOST_OPEN: usize = 128;
/// An item tries every row of a lattice that has no more than this, and else the places beside so many items.
const MOST_ROWS: usize = 24;
/// Where it may lie anywhere across the stock it also tries so many even steps, for shapes that interlock.
const EVEN_STEPS: usize = 8;
/// An item tries so many sheets that have room for its area, and then the last.
const MOST_SHEETS_TRIED: usize = 32;
/// The work of starting on a row, in the units of the colliders.
const ROW_WORK: usize = 20;

/// The lattice of an item that may lie anywhere.
const FREE: Lattice = Lattice { along: None, across: None, is_half_drop: false };

/// What decides a fill.
#[derive(Clone)]
pub struct Recipe {
    pub order: Vec<usize>,
    /// For each family, which of its phases it takes. With `None`, its first piece lies where it fits best.
    pub phases: Vec<Option<usize>>,
}

pub struct Filler<'a> {
    pub tied: &'a Tied,
    pub items: &'a [Item<'a>],
    /// One for each item, or none at all if their boxes must keep apart.
    pub colliders: &'a [Collider],
    pub container: &'a Container,
}

/// Where an item may lie: at `phase` and any step of `lattice`.
#[derive(Clone, Copy)]
struct Places<'a> {
    lattice: Lattice,
    phase: Point,
    /// The family whose phase this item sets, and whose other pieces must then have places too.
    leads: Option<&'a Family>,
}

#[derive(Clone, Copy)]
struct Laid {
    item: usize,
    bounds: Bounds,
}

#[derive(Default)]
struct Sheet {
    open: Vec<Laid>,
    /// No further item starts before this.
    floor: f64,
    area: f64,
}

impl Sheet {
    fn add(&mut self, laid: Laid, area: f64, spacing: f64) {
        self.area += area;
        self.open.push(laid);
        if self.open.len() > MOST_OPEN {
            let end = |index: &usize| self.open[*index].bounds.max.x;
            let first = (0..self.open.len()).min_by(|a, b| end(a).total_cmp(&end(b))).unwrap_or(0);
            self.floor = self.floor.max(self.open.remove(first).bounds.max.x + spacing);
        }
    }
}

impl Filler<'_> {
    pub fn fill(&self, recipe: &Recipe, meter: &Meter) -> Packing {
        let mut phases: Vec<Option<Point>> = vec![None; self.tied.families.len()];
        let mut sheets: Vec<Sheet> = Vec::new();
        let mut packing = Packing::default();
        let mut first_sheet = 0;
        let mut last_area = 0.0;
        let mut level = None;
        for &index in &recipe.order {
            let item = &self.items[index];
            // The sheets that had no room for one copy have little for the next.
            if (item.area - last_area).abs() > self.container.slack * item.area.sqrt() {
                first_sheet = 0;
            }
            let choices = self.choices(index, &phases, level.filter(|_| self.tied.is_level[index]), recipe);
            let (number, at) = self.first_place(index, &choices, &sheets, first_sheet, meter);
            if number == sheets.len() {
                sheets.push(Sheet::default());
            }
            let bounds = Bounds { min: at, max: at + item.size(0) };
            sheets[number].add(Laid { item: index, bounds }, item.area, self.container.spacing);
            packing.add(number, PlacedItem { item: index, position: Position { orientation: 0, at } });
            if let Some(family) = self.tied.family_of[index] {
                phases[family].get_or_insert(at - turned_box(item).min);
            }
            if self.tied.is_level[index] {
                level.get_or_insert(at.x - turned_box(item).min.x);
            }
            first_sheet = number;
            last_area = item.area;
        }
        packing
    }

    /// The ways in which the item may lie, given the `phases` that are set and any `level` that it must keep. The last
    /// has a place on an empty sheet.
    fn choices(&self, item: usize, phases: &[Option<Point>], level: Option<f64>, recipe: &Recipe) -> Vec<Places<'_>> {
        let along = self.tied.lattice.along.filter(|_| level.is_some());
        let anywhere =
            Places { lattice: Lattice { along, ..FREE }, phase: Point::new(level.unwrap_or(0.0), 0.0), leads: None };
        let Some(index) = self.tied.family_of[item] else { return vec![anywhere] };
        let lattice = self.tied.lattice;
        if let Some(phase) = phases[index] {
            return vec![Places { lattice, phase, leads: None }];
        }
        let family = &self.tied.families[index];
        let along = lattice.along.filter(|_| level.is_some() || !self.container.stock.is_roll());
        let phase = family.phases[recipe.phases[index].unwrap_or(0)];
        let phase = Point::new(level.unwrap_or(phase.x), phase.y);
        let known = Places { lattice: Lattice { along, ..lattice }, phase, leads: None };
        match recipe.phases[index] {
            Some(_) => vec![known],
            None => vec![Places { leads: Some(family), ..anywhere }, known],
        }
    }

    /// The first sheet from `first_sheet` on that has room, or else a new one, and the place there.
    fn first_place(
        &self,
        item: usize,
        choices: &[Places],
        sheets: &[Sheet],
        first_sheet: usize,
        meter: &Meter,
    ) -> (usize, Point) {
        let place_on = |sheet: &Sheet| {
            let places = choices.iter().filter_map(|places| self.lowest(item, *places, sheet, meter));
            places.reduce(|best, next| if self.is_before(next, best) { next } else { best })
        };
        let has_area = |number: &usize| sheets[*number].area + self.items[item].area <= self.container.most_area();
        let last = sheets.len().saturating_sub(1);
        meter.spend(last.saturating_sub(first_sheet));
        let earlier = (first_sheet..last).filter(has_area).take(MOST_SHEETS_TRIED);
        let mut tried = earlier.chain((last..sheets.len()).filter(has_area));
        let found = tried.find_map(|number| Some((number, place_on(&sheets[number])?)));
        found.unwrap_or_else(|| {
            let at = place_on(&Sheet::default());
            if at.is_none() {
                log::warn!("layout: pattern: item {item} has no place on an empty sheet");
            }
            // The last check refuses a layout that this has spoilt.
            (sheets.len(), at.unwrap_or_default())
        })
    }

    fn is_before(&self, first: Point, second: Point) -> bool {
        if (first.x - second.x).abs() > self.container.slack { first.x < second.x } else { first.y < second.y }
    }

    /// The first free one of `places` on the sheet, as the low corner of the item's box.
    fn lowest(&self, item: usize, places: Places, sheet: &Sheet, meter: &Meter) -> Option<Point> {
        let own_box = turned_box(&self.items[item]);
        let Container { stock, slack, .. } = *self.container;
        let suits_family = |at: Point| {
            let Some(family) = places.leads else { return true };
            meter.spend(family.boxes.len());
            family.boxes.iter().all(|piece| self.tied.lattice.has_place(*piece, at - own_box.min, stock, slack))
        };
        let mut best: Option<Point> = None;
        for start in self.row_starts(own_box, places, sheet) {
            let latest = best.map_or(stock.max_length() - own_box.size().x + slack, |best| best.x);
            let Some(at) = self.slide(item, start, places.lattice, sheet, latest, meter) else { continue };
            if best.is_none_or(|best| self.is_before(at, best)) && suits_family(at) {
                best = Some(at);
            }
        }
        best
    }

    /// A place in each row that is worth trying, from one edge of the stock to the other.
    fn row_starts(&self, own_box: Bounds, places: Places, sheet: &Sheet) -> Vec<Point> {
        let Container { stock, slack, spacing, .. } = *self.container;
        let Places { lattice, phase, .. } = places;
        let placed = Bounds { min: own_box.min + phase, max: own_box.max + phase };
        let beside = sheet.open.iter().rev().take(MOST_ROWS).map(|laid| laid.bounds.max.y + spacing);
        let Some(across) = lattice.across else {
            let play = (stock.width - own_box.size().y).max(0.0);
            let steps = if self.colliders.is_empty() { 1 } else { EVEN_STEPS };
            let even = (0..=steps).map(|step| play * step as f64 / steps as f64);
            let mut heights: Vec<f64> = beside.filter(|y| *y <= play + slack).chain(even).collect();
            heights.sort_by(f64::total_cmp);
            heights.dedup();
            return heights.into_iter().map(|y| Point::new(placed.min.x, y)).collect();
        };
        let all = lattice.rows(placed, stock.width, slack);
        let mut rows: Vec<i64> = all.clone().take(MOST_ROWS + 1).collect();
        if rows.len() > MOST_ROWS {
            let next_rows = beside.map(|y| ((y - slack / 4.0 - placed.min.y) / across).ceil() as i64);
            // In a half drop, the row after may start sooner.
            let wanted = next_rows.chain([*all.start(), *all.end() - 1]).flat_map(|row| [row, row + 1]);
            rows = wanted.filter(|row| all.contains(row)).collect();
            rows.sort_unstable();
            rows.dedup();
        }
        rows.into_iter().map(|row| placed.min + lattice.step_to(row)).collect()
    }

    /// The first free place in the row of `start`, unless that is after `latest`.
    fn slide(
        &self,
        item: usize,
        start: Point,
        lattice: Lattice,
        sheet: &Sheet,
        latest: f64,
        meter: &Meter,
    ) -> Option<Point> {
        let Container { slack, spacing, .. } = *self.container;
        let size = self.items[item].size(0);
        // Boxes that just keep the spacing are apart, which the colliders cannot tell. A drop of whole repeats needs that.
        let gap = spacing - slack / 2.0;
        let is_in_row = |laid: &&Laid| laid.bounds.min.y - gap < start.y + size.y && start.y < laid.bounds.max.y + gap;
        let in_row: Vec<&Laid> = sheet.open.iter().filter(is_in_row).collect();
        meter.spend(ROW_WORK + sheet.open.len());

        let exit = |laid: &Laid, x: f64| {
            if x + size.x <= laid.bounds.min.x - gap || laid.bounds.max.x + gap <= x {
                return None;
            }
            let past_box = laid.bounds.max.x + spacing;
            let Some(own) = self.colliders.get(item) else { return Some(past_box) };
            let distance =
                own.exit_distance(&self.colliders[laid.item], laid.bounds.min - Point::new(x, start.y), meter);
            (distance > 0.0).then(|| past_box.min(x + f64::from(distance)))
        };
        let mut x = lattice.next_along(start.x, sheet.floor, if sheet.floor > 0.0 { slack / 4.0 } else { slack });
        while x <= latest {
            meter.spend(in_row.len());
            let Some(least) = in_row.iter().filter_map(|laid| exit(laid, x)).reduce(f64::max) else {
                return Some(Point::new(x, start.y));
            };
            let next = lattice.next_along(start.x, least, slack / 4.0);
            // Rounding must not hold the item where it is.
            x = if next > x { next } else { x + lattice.along.unwrap_or(slack) };
        }
        None
    }
}
