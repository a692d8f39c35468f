//! The stages that nest one batch: shelves, bottom-left fill, then a search on an ever shorter strip.

use super::bound::Bound;
use super::budget::Budget;
use super::collision::{Catalogue, Scene};
use super::strip::StockStrip;
use super::{construct, improve};
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::layout::packing::{Packing, PlacedItem};
use crate::layout::shelf;
use crate::model::Search;

/// Items that are nested together.
pub struct Batch<'a> {
    pub items: &'a [Item<'a>],
    pub container: &'a Container,
    pub budget: Budget,
    pub search: &'a Search,
}

impl Batch<'_> {
    /// The best packing that any stage reaches.
    pub fn nest(&self) -> Packing {
        let shelves = shelf::pack(self.items, self.container);
        let strip = StockStrip::new(self.container, self.items);
        let bound = Bound::new(self.items, &strip);
        let length = strip.used_length(&shelves, self.items);
        if bound.is_met_by(length) || (self.items.len() > construct::ALWAYS_FILLED && self.search.is_stopped()) {
            return shelves;
        }
        let catalogue = self.catalogue();
        let mut scene = Scene::new(&catalogue, strip, length);

        let constructed = self.construct(&mut scene, shelves);
        let improved = self.improve(&mut scene, constructed.clone());
        self.better_of(constructed, improved)
    }

    /// What the search makes of a packing whose items may overlap a little; `None` if they cannot be parted.
    pub fn resume(&self, start: &Packing) -> Option<Packing> {
        let catalogue = self.catalogue();
        let strip = StockStrip::new(self.container, self.items);
        let length = strip.used_length(start, self.items);
        let mut scene = Scene::new(&catalogue, strip, length);
        scene.reset(&strip.positions(start), length);
        if !improve::repair(&mut scene, self.budget.alone(), self.search) {
            return None;
        }
        let parted = strip.cut_into_sheets(scene.positions());
        let improved = self.improve(&mut scene, parted.clone());
        Some(self.better_of(parted, improved))
    }

    fn catalogue(&self) -> Catalogue {
        // Tables serve only the search.
        let table_work = if self.search.is_stopped() { 0 } else { self.budget.tables() };
        Catalogue::new(self.items, self.budget.cells, self.container.spacing, table_work)
    }

    /// The best of `shelves` and of the bottom-left fills of an empty scene.
    fn construct(&self, scene: &mut Scene, shelves: Packing) -> Packing {
        let reordered = construct::reorder(scene, self.items, self.budget, self.search);
        let order = construct::largest_first(scene);
        let filled = construct::Fill::careful(self.items, self.budget.fill, self.search).all(scene, &order);

        let mut best = shelves;
        for positions in [filled, reordered].into_iter().flatten() {
            best = self.better_of(best, scene.strip.cut_into_sheets(&positions));
        }
        best
    }

    /// What the search for a shorter strip makes of `start`.
    fn improve(&self, scene: &mut Scene, mut start: Packing) -> Packing {
        // The search empties the last sheet, so that should be the one with the least on it.
        start.sheets.sort_by(|a, b| self.area_on(b).total_cmp(&self.area_on(a)));
        let strip = scene.strip;
        scene.reset(&strip.positions(&start), strip.used_length(&start, self.items));

        improve::shrink(scene, Bound::new(self.items, &strip), self.budget, self.search);
        construct::compact(scene);
        strip.cut_into_sheets(scene.positions())
    }

    fn area_on(&self, sheet: &[PlacedItem]) -> f64 {
        sheet.iter().map(|placed| self.items[placed.item].area).sum()
    }

    fn better_of(&self, incumbent: Packing, challenger: Packing) -> Packing {
        incumbent.or_better(challenger, self.items, self.container)
    }
}
