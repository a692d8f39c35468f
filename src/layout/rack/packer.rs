//! Chooses the sheets for a plan's pieces, so that they cost the least.
//!
//! First packings come from the nester on one kind, and from the filler on all. The cheapest is then repacked.

use super::bin::{Bin, Blank, Pile};
use super::checks::{OnRack, RackSpots};
use super::filler::{Filler, Pick};
use crate::error::Error;
use crate::geometry::{Directions, Point};
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::layout::orientation::{self, Orientation};
use crate::layout::packing::{PlacedItem, Position};
use crate::layout::{nest, shelf};
use crate::model::{Search, Spot, Tariff};
use crate::work::{Meter, try_each};

/// So many of the kinds that can take most of the job are given to the nester.
const NESTED_KINDS: usize = 2;
/// A kind is worth nesting on if it holds this share of the pieces' area.
const BULK_SHARE: f64 = 0.5;
/// Where the rack is tight, the sheets are chosen so many more times.
const RETRIES: u64 = 24;

/// A plan's finished pieces and a rack, ready to be packed.
pub struct RackPacker<'a> {
    job: RackSpots<'a>,
    filler: Filler<'a>,
}

impl<'a> RackPacker<'a> {
    /// The orientations of `start` are among those that are tried.
    pub fn new(job: RackSpots<'a>, start: Option<&OnRack>) -> Result<Self, Error> {
        let RackSpots { plan, finished, placing, rack } = job;
        let envelope = Container::checked(&plan.rules, placing.spacing)?;
        let grains: Vec<_> = plan.parts.iter().map(|part| plan.rules.for_part(&part.part).grain).collect();
        let items = try_each(&finished.pieces, |index, piece| {
            let own_grain = Directions::single(piece.grain);
            let grains = if piece.is_key() { &own_grain } else { &grains[piece.part] };
            let grain_zero = plan.parts[piece.part].part.grain_zero;
            let mut orientations = orientation::permitted(piece, grains, grain_zero, &envelope, placing.one_way)?;
            let given = start.map(|start| Orientation::new(&piece.shape, start.spots[index].grain));
            let given = given.filter(|given| orientations.iter().all(|known| known.grain != given.grain));
            orientations.extend(given);
            Ok::<_, Error>(Item::new(&piece.shape, orientations))
        })?;
        let blanks = rack.kinds.iter().map(|kind| Blank::new(kind, &plan.rules, placing.spacing)).collect();
        Ok(Self { job, filler: Filler { rack, pile: Pile::new(items), blanks, tariff: Tariff::new(rack) } })
    }

    /// The cheapest sound layout that is found from nothing; `None` if the pieces find no room.
    pub fn pack(&self, search: &Search) -> Option<OnRack> {
        let meter = meter_for(search);
        let all = self.filler.largest_first(0..self.filler.pile.items.len());
        let mut packings: Vec<Vec<Bin>> = Vec::new();
        for kind in self.bulk_kinds() {
            packings.extend(self.nested_on(kind, Vec::new(), &all, search, &meter));
            let (cheaper, rest) = self.on_cheaper_than(kind, all.clone(), &meter);
            if !cheaper.is_empty() {
                packings.extend(self.nested_on(kind, cheaper, &rest, search, &meter));
            }
        }
        for pick in [Pick::LargestPiece, Pick::Cheapest] {
            if packings.is_empty() || !meter.should_stop() {
                packings.extend(self.filler.completed(Vec::new(), &all, pick, &meter));
            }
        }
        for seed in 0..RETRIES {
            if packings.is_empty() && (seed == 0 || !meter.should_stop()) {
                packings.extend(self.filler.completed(Vec::new(), &all, Pick::Fullest(seed), &meter));
            }
        }
        packings.sort_by(|a, b| self.filler.worth(a).total_cmp(&self.filler.worth(b)));
        packings.into_iter().find_map(|bins| self.best_from(bins, search))
    }

    /// The cheapest sound layout that is found from `start`, whose pieces lie apart and are turned as they may be.
    ///
    /// It may take more of a kind than the rack has, and pieces may stand off their sheets.
    pub fn pack_from(&self, start: &OnRack, search: &Search) -> Option<OnRack> {
        let mut placed = vec![Vec::new(); start.kinds.len()];
        let mut loose = Vec::new();
        for (item, spot) in start.spots.iter().enumerate() {
            match self.position_at(item, *spot, start.kinds[spot.sheet]) {
                Some(position) => placed[spot.sheet].push(PlacedItem { item, position }),
                None => loose.push(item),
            }
        }
        let bins = start.kinds.iter().zip(placed).map(|(kind, placed)| Bin::new(*kind, placed, &self.filler.pile));
        let bins = self.within_counts(Vec::new(), bins.collect(), loose, &meter_for(search))?;
        self.best_from(bins, search)
    }

    fn position_at(&self, item: usize, spot: Spot, kind: usize) -> Option<Position> {
        let orientations = &self.filler.pile.items[item].orientations;
        let grain = Orientation::new(self.filler.pile.items[item].shape, spot.grain).grain;
        let orientation = orientations.iter().position(|known| known.grain == grain)?;
        let Orientation { transform, size, .. } = orientations[orientation];
        let at = spot.offset - transform.offset - self.filler.blanks[kind].corner;
        self.filler.blanks[kind].container.holds(at + size).then_some(Position { orientation, at })
    }

    /// The improved packing, or else the packing as it is, if either passes the check.
    fn best_from(&self, bins: Vec<Bin>, search: &Search) -> Option<OnRack> {
        let improved = self.filler.improved(bins.clone(), &meter_for(search));
        [improved, bins].into_iter().map(|bins| self.layout_of(bins)).find(|layout| {
            let fault = self.job.first_fault(layout, 0.0);
            fault.inspect(|fault| log::debug!("rack: a layout is dropped: {}", fault.message)).is_none()
        })
    }

    /// The cheapest rectangular kinds that can take most of the job.
    fn bulk_kinds(&self) -> Vec<usize> {
        let items = &self.filler.pile.items;
        let needed = BULK_SHARE * items.iter().map(|item| item.area).sum::<f64>();
        let is_bulk = |kind: &usize| {
            let Blank { container, is_plain, .. } = &self.filler.blanks[*kind];
            let supply = container.most_area() * self.job.rack.kinds[*kind].most_sheets() as f64;
            let held = (0..items.len()).filter(|item| self.filler.holds(*kind, *item)).map(|item| items[item].area);
            *is_plain && supply >= needed && held.sum::<f64>() >= needed
        };
        self.filler.still_there(&[]).into_iter().filter(is_bulk).take(NESTED_KINDS).collect()
    }

    /// Fills the sheets that cost less for what they take than `bulk` can, and gives the pieces that are left.
    fn on_cheaper_than(&self, bulk: usize, mut loose: Vec<usize>, meter: &Meter) -> (Vec<Bin>, Vec<usize>) {
        let mut bins = Vec::new();
        while !loose.is_empty() && !meter.should_stop() {
            let mut kinds = self.filler.still_there(&bins);
            kinds.retain(|kind| self.filler.rate(*kind) < self.filler.rate(bulk));
            let next = self.filler.next_bin(&kinds, &loose, Pick::Cheapest, meter);
            let Some(bin) = next.filter(|bin| self.filler.worth_of(bin) < self.filler.rate(bulk) * bin.area) else {
                break;
            };
            loose.retain(|item| bin.placed.iter().all(|placed| placed.item != *item));
            bins.push(bin);
        }
        (bins, loose)
    }

    /// `bins`, with all of `loose` that fit this kind nested on it, and the rest wherever they fit.
    fn nested_on(
        &self,
        kind: usize,
        bins: Vec<Bin>,
        loose: &[usize],
        search: &Search,
        meter: &Meter,
    ) -> Option<Vec<Bin>> {
        let container = &self.filler.blanks[kind].container;
        let (members, others): (Vec<usize>, Vec<usize>) =
            loose.iter().partition(|item| self.filler.holds(kind, **item));
        let fitting = |item: &usize| -> Vec<usize> {
            let item = &self.filler.pile.items[*item];
            (0..item.orientations.len()).filter(|orientation| container.holds(item.size(*orientation))).collect()
        };
        let orientations: Vec<Vec<usize>> = members.iter().map(fitting).collect();
        let narrowed = |(item, orientations): (&usize, &Vec<usize>)| {
            let item = &self.filler.pile.items[*item];
            Item::new(item.shape, orientations.iter().map(|orientation| item.orientations[*orientation]).collect())
        };
        let items: Vec<Item> = members.iter().zip(&orientations).map(narrowed).collect();
        let mut packing = shelf::pack(&items, container);
        if let Some(nested) = nest::pack(&items, container, search) {
            packing = packing.or_better(nested, &items, container);
        }
        for placed in packing.sheets.iter_mut().flatten() {
            placed.position.orientation = orientations[placed.item][placed.position.orientation];
        }
        let nested =
            packing.renumbered(&members).sheets.into_iter().map(|placed| Bin::new(kind, placed, &self.filler.pile));
        self.within_counts(bins, nested.collect(), others, meter)
    }

    /// `bins`, with the fullest of `wanted` as far as the rack has them, and the other pieces wherever they fit.
    fn within_counts(
        &self,
        mut bins: Vec<Bin>,
        mut wanted: Vec<Bin>,
        mut loose: Vec<usize>,
        meter: &Meter,
    ) -> Option<Vec<Bin>> {
        let mut left: Vec<usize> = self.job.rack.kinds.iter().map(|kind| kind.most_sheets()).collect();
        wanted.sort_by(|a, b| b.area.total_cmp(&a.area));
        bins.append(&mut wanted);
        bins.retain(|bin| {
            let is_kept = left[bin.kind] > 0 && !bin.placed.is_empty();
            if is_kept {
                left[bin.kind] -= 1;
            } else {
                loose.extend(bin.placed.iter().map(|placed| placed.item));
            }
            is_kept
        });
        let loose = self.filler.largest_first(loose);
        [Pick::LargestPiece, Pick::Fullest(0)]
            .into_iter()
            .find_map(|pick| self.filler.completed(bins.clone(), &loose, pick, meter))
    }

    /// Sheets of one kind follow each other, as the rack lists them, and are numbered as their pieces are.
    fn layout_of(&self, mut bins: Vec<Bin>) -> OnRack {
        bins.sort_by_cached_key(|bin| (bin.kind, bin.placed.iter().map(|placed| placed.item).min()));
        let mut spots = vec![Spot { sheet: 0, grain: 0.0, offset: Point::default() }; self.filler.pile.items.len()];
        for (sheet, bin) in bins.iter().enumerate() {
            for &PlacedItem { item, position } in &bin.placed {
                let orientation = self.filler.pile.items[item].orientations[position.orientation];
                let offset = orientation.transform.offset + position.at + self.filler.blanks[bin.kind].corner;
                spots[item] = Spot { sheet, grain: orientation.grain, offset };
            }
        }
        OnRack { kinds: bins.iter().map(|bin| bin.kind).collect(), spots }
    }
}

fn meter_for(search: &Search) -> Meter {
    Meter::new(search.effort.allotment().rack_pack_work).with_stop(&search.stop)
}
