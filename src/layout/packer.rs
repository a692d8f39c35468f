//! Finds a spot on the stock for each finished piece.

use super::container::Container;
use super::item::Item;
use super::orientation::{self, Orientation};
use super::packing::{Packing, PlacedItem, Position};
use super::pattern::Pattern;
use super::spots::Spots;
use super::{nest, shelf};
use crate::error::Error;
use crate::geometry::{Directions, Point};
use crate::model::{Finished, Placing, Plan, Search, Spot};
use crate::work::try_each;

/// A plan's finished pieces as items, ready to be packed.
pub struct Packer<'a> {
    plan: &'a Plan,
    finished: &'a Finished,
    placing: &'a Placing,
    container: Container,
    /// In the order of the finished pieces.
    items: Vec<Item<'a>>,
    /// Where a repeat ties the pieces' places.
    pattern: Option<Pattern>,
}

impl<'a> Packer<'a> {
    pub fn new(plan: &'a Plan, finished: &'a Finished, placing: &'a Placing) -> Result<Self, Error> {
        let container = Container::checked(&plan.rules, placing.spacing)?;
        let grains: Vec<_> = plan.parts.iter().map(|part| plan.rules.for_part(&part.part).grain).collect();
        let one_way = placing.one_way || plan.rules.has_repeat();
        let items = try_each(&finished.pieces, |_, piece| {
            let grain_zero = plan.parts[piece.part].part.grain_zero;
            let own_grain = Directions::single(piece.grain);
            let grains = if piece.is_key() { &own_grain } else { &grains[piece.part] };
            let orientations = orientation::permitted(piece, grains, grain_zero, &container, one_way)?;
            Ok::<_, Error>(Item::new(&piece.shape, orientations))
        })?;
        let pattern = Pattern::new(plan, finished, &items, &container)?;
        Ok(Self { plan, finished, placing, container, items, pattern })
    }

    /// By the pieces' boxes alone, which takes no search.
    pub fn shelve(&self) -> Vec<Spot> {
        if let Some(pattern) = &self.pattern {
            return self.spots_of(pattern.pack(&self.items, &self.container, None));
        }
        self.spots_of(shelf::pack(&self.items, &self.container))
    }

    /// The better of the shelf packing and the nester's.
    pub fn nest(&self, search: &Search) -> Vec<Spot> {
        let Self { items, container, .. } = self;
        if let Some(pattern) = &self.pattern {
            return self.spots_of(pattern.pack(items, container, Some(search)));
        }
        let mut best = shelf::pack(items, container);
        log::debug!("layout: shelves: {}", best.describe(items, container));
        if let Some(nested) = nest::pack(items, container, search) {
            log::debug!("layout: nesting: {}", nested.describe(items, container));
            best = best.or_better(nested, items, container);
        }
        search.report(1.0);
        self.spots_of(best)
    }

    /// A layout on no more sheets than `start`, and shorter if the search can make it so.
    ///
    /// Pieces may overlap a little there, and some may have no spot. `None` if they cannot be parted.
    pub fn nest_from(mut self, start: &[Option<Spot>], search: &Search) -> Option<Vec<Spot>> {
        // Parting pieces would move them off their pattern.
        if self.pattern.is_some() {
            return Some(self.nest(search));
        }
        let sheet_count = start.iter().flatten().map(|spot| spot.sheet + 1).max()?;
        let mut packing = Packing::default();
        for item in 0..self.items.len() {
            let spot = start.get(item).copied().flatten();
            let position = spot.and_then(|spot| self.position_at(item, spot)).unwrap_or_default();
            packing.add(spot.map_or(item % sheet_count, |spot| spot.sheet), PlacedItem { item, position });
        }
        packing.sheets.retain(|sheet| !sheet.is_empty());

        // The nester sees pieces larger than they are, so it may fail on a start that is sound as it stands.
        let parted = nest::resume(&self.items, &self.container, packing.clone(), search);
        let spots = self.spots_of(packing.clone());
        let Self { plan, finished, placing, .. } = self;
        let is_sound = Spots { plan, finished, placing, spots: &spots }.first_fault(0.0).is_none();
        let packings = is_sound.then_some(packing).into_iter().chain(parted);
        let best = packings.reduce(|best, next| best.or_better(next, &self.items, &self.container))?;
        Some(self.spots_of(best))
    }

    /// Gives the item the spot's orientation, and moves it onto the stock. `None` where it may not lie so.
    fn position_at(&mut self, item: usize, spot: Spot) -> Option<Position> {
        let Self { plan, finished, placing, .. } = *self;
        let piece = &finished.pieces[item];
        let orientation = Orientation::new(&piece.shape, spot.grain);
        let breach = Spots { plan, finished, placing, spots: &[] }.wrong_turn(piece, spot.grain, 0.0);
        if breach.is_some() || !self.container.holds(orientation.size) {
            return None;
        }
        let corner = spot.offset - orientation.transform.offset - self.container.corner();
        let stock = self.container.stock;
        let x = corner.x.min(stock.max_length() - orientation.size.x).max(0.0);
        let y = corner.y.min(stock.width - orientation.size.y).max(0.0);

        let orientations = &mut self.items[item].orientations;
        let known = orientations.iter().position(|known| known.grain == orientation.grain);
        let index = known.unwrap_or(orientations.len());
        if known.is_none() {
            orientations.push(orientation);
        }
        Some(Position { orientation: index, at: Point::new(x, y) })
    }

    fn spots_of(&self, mut packing: Packing) -> Vec<Spot> {
        debug_assert_eq!(packing.item_count(), self.items.len());
        packing.sort_sheets(&self.items);
        let mut spots = vec![Spot { sheet: 0, grain: 0.0, offset: Point::default() }; self.items.len()];
        for (sheet, placed_items) in packing.sheets.iter().enumerate() {
            for &PlacedItem { item, position } in placed_items {
                let orientation = self.items[item].orientations[position.orientation];
                let offset = orientation.transform.offset + position.at + self.container.corner();
                spots[item] = Spot { sheet, grain: orientation.grain, offset };
            }
        }
        spots
    }
}
