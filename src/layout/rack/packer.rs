//! Chooses the sheets for a plan's pieces, so that they cost the least.
//!
//! First packings come from the nester on one kind, and from filling one sheet after another with the kind that is
//! cheapest for what it takes. Then one or two sheets at a time are emptied and their pieces packed again.

use fastrand::Rng;

use super::bin::{Bin, Blank, Pile};
use super::checks::{OnRack, RackSpots};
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
/// Once the work is spent, so many kinds are tried for a sheet, and so many pieces may fail on it.
const HURRIED_KINDS: usize = 2;
const HURRIED_MISSES: usize = 12;
/// Where the rack is tight, the sheets are chosen so many more times, with their ranking disturbed by up to this factor.
const RETRIES: u64 = 24;
const DISTURBANCE: f64 = 0.5;
/// A packing must be cheaper by this share to replace another, so that rounding changes nothing.
const LEAST_GAIN: f64 = 1e-9;

/// A plan's finished pieces and a rack, ready to be packed.
pub struct RackPacker<'a> {
    job: RackSpots<'a>,
    pile: Pile<'a>,
    /// For each kind.
    blanks: Vec<Blank>,
    tariff: Tariff,
}

/// How the next sheet is chosen.
#[derive(Clone, Copy, PartialEq)]
enum Pick {
    /// The cheapest for what it takes, of those that hold the largest piece. Large pieces are then never left over.
    LargestPiece,
    /// The cheapest for what it takes, so that free remnants are used up on small pieces.
    Cheapest,
    /// The fullest of those that hold the largest piece, disturbed by this seed. It is for a rack that barely suffices.
    Fullest(u64),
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
        Ok(Self { job, pile: Pile::new(items), blanks, tariff: Tariff::new(rack) })
    }

    /// The cheapest sound layout that is found from nothing; `None` if the pieces find no room.
    pub fn pack(&self, search: &Search) -> Option<OnRack> {
        let meter = meter_for(search);
        let all = self.largest_first(0..self.pile.items.len());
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
                packings.extend(self.completed(Vec::new(), &all, pick, &meter));
            }
        }
        for seed in 0..RETRIES {
            if packings.is_empty() && (seed == 0 || !meter.should_stop()) {
                packings.extend(self.completed(Vec::new(), &all, Pick::Fullest(seed), &meter));
            }
        }
        packings.sort_by(|a, b| self.worth(a).total_cmp(&self.worth(b)));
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
        let bins = start.kinds.iter().zip(placed).map(|(kind, placed)| Bin::new(*kind, placed, &self.pile));
        let bins = self.within_counts(Vec::new(), bins.collect(), loose, &meter_for(search))?;
        self.best_from(bins, search)
    }

    fn position_at(&self, item: usize, spot: Spot, kind: usize) -> Option<Position> {
        let orientations = &self.pile.items[item].orientations;
        let grain = Orientation::new(self.pile.items[item].shape, spot.grain).grain;
        let orientation = orientations.iter().position(|known| known.grain == grain)?;
        let Orientation { transform, size, .. } = orientations[orientation];
        let at = spot.offset - transform.offset - self.blanks[kind].corner;
        self.blanks[kind].container.holds(at + size).then_some(Position { orientation, at })
    }

    /// The improved packing, or else the packing as it is, if either passes the check.
    fn best_from(&self, bins: Vec<Bin>, search: &Search) -> Option<OnRack> {
        let improved = self.improved(bins.clone(), &meter_for(search));
        [improved, bins].into_iter().map(|bins| self.layout_of(bins)).find(|layout| {
            let fault = self.job.first_fault(layout, 0.0);
            fault.inspect(|fault| log::debug!("rack: a layout is dropped: {}", fault.message)).is_none()
        })
    }

    fn largest_first(&self, items: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let bulk = |item: usize| self.pile.items[item].size(0).x * self.pile.items[item].size(0).y;
        let mut items: Vec<usize> = items.into_iter().collect();
        items.sort_by(|a, b| bulk(*b).total_cmp(&bulk(*a)).then(a.cmp(b)));
        items
    }

    fn worth(&self, bins: &[Bin]) -> f64 {
        bins.iter().map(|bin| self.worth_of(bin)).sum()
    }

    fn worth_of(&self, bin: &Bin) -> f64 {
        self.tariff.worth(bin.kind, self.blanks[bin.kind].with_margins(bin.used_length(&self.pile)))
    }

    /// What a square millimetre of this kind costs.
    fn rate(&self, kind: usize) -> f64 {
        self.tariff.worth(kind, 1.0) / self.tariff.area(kind, 1.0)
    }

    fn holds(&self, kind: usize, item: usize) -> bool {
        self.pile.items[item].orientations.iter().any(|it| self.blanks[kind].container.holds(it.size))
    }

    /// The kinds of which `bins` leave some in the rack, from the cheapest by area.
    fn still_there(&self, bins: &[Bin]) -> Vec<usize> {
        let mut left: Vec<usize> = self.job.rack.kinds.iter().map(|kind| kind.most_sheets()).collect();
        for bin in bins {
            left[bin.kind] = left[bin.kind].saturating_sub(1);
        }
        let mut kinds: Vec<usize> = (0..left.len()).filter(|kind| left[*kind] > 0).collect();
        kinds.sort_by(|a, b| self.rate(*a).total_cmp(&self.rate(*b)));
        kinds
    }

    /// The cheapest rectangular kinds that can take most of the job.
    fn bulk_kinds(&self) -> Vec<usize> {
        let items = &self.pile.items;
        let needed = BULK_SHARE * items.iter().map(|item| item.area).sum::<f64>();
        let is_bulk = |kind: &usize| {
            let Blank { container, is_plain, .. } = &self.blanks[*kind];
            let supply = container.most_area() * self.job.rack.kinds[*kind].most_sheets() as f64;
            let held = (0..items.len()).filter(|item| self.holds(*kind, *item)).map(|item| items[item].area);
            *is_plain && supply >= needed && held.sum::<f64>() >= needed
        };
        self.still_there(&[]).into_iter().filter(is_bulk).take(NESTED_KINDS).collect()
    }

    /// Fills the sheets that cost less for what they take than `bulk` can, and gives the pieces that are left.
    fn on_cheaper_than(&self, bulk: usize, mut loose: Vec<usize>, meter: &Meter) -> (Vec<Bin>, Vec<usize>) {
        let mut bins = Vec::new();
        while !loose.is_empty() && !meter.should_stop() {
            let mut kinds = self.still_there(&bins);
            kinds.retain(|kind| self.rate(*kind) < self.rate(bulk));
            let next = self.next_bin(&kinds, &loose, Pick::Cheapest, meter);
            let Some(bin) = next.filter(|bin| self.worth_of(bin) < self.rate(bulk) * bin.area) else { break };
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
        let container = &self.blanks[kind].container;
        let (members, others): (Vec<usize>, Vec<usize>) = loose.iter().partition(|item| self.holds(kind, **item));
        let fitting = |item: &usize| -> Vec<usize> {
            let item = &self.pile.items[*item];
            (0..item.orientations.len()).filter(|orientation| container.holds(item.size(*orientation))).collect()
        };
        let orientations: Vec<Vec<usize>> = members.iter().map(fitting).collect();
        let narrowed = |(item, orientations): (&usize, &Vec<usize>)| {
            let item = &self.pile.items[*item];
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
        let nested = packing.renumbered(&members).sheets.into_iter().map(|placed| Bin::new(kind, placed, &self.pile));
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
        let loose = self.largest_first(loose);
        [Pick::LargestPiece, Pick::Fullest(0)]
            .into_iter()
            .find_map(|pick| self.completed(bins.clone(), &loose, pick, meter))
    }

    /// `bins` with the `loose` pieces in their gaps and on further sheets; `None` if some find no room.
    fn completed(&self, mut bins: Vec<Bin>, loose: &[usize], pick: Pick, meter: &Meter) -> Option<Vec<Bin>> {
        let mut loose = loose.to_vec();
        for bin in &mut bins {
            let is_roll = self.blanks[bin.kind].container.stock.is_roll();
            let paid_for = if is_roll { bin.used_length(&self.pile) } else { f64::INFINITY };
            loose = self.fill(bin, &loose, paid_for, meter);
        }
        while !loose.is_empty() {
            let Some(bin) = self.next_bin(&self.still_there(&bins), &loose, pick, meter) else { break };
            let mut is_placed = vec![false; self.pile.items.len()];
            for placed in &bin.placed {
                is_placed[placed.item] = true;
            }
            loose.retain(|item| !is_placed[*item]);
            bins.push(bin);
        }
        // A roll that is begun is no longer in the rack, but it has no end.
        for bin in bins.iter_mut().filter(|bin| self.blanks[bin.kind].container.stock.is_roll()) {
            loose = self.fill(bin, &loose, f64::INFINITY, meter);
        }
        loose.is_empty().then_some(bins)
    }

    /// Adds what fits of `loose` before `end`, and gives the rest.
    fn fill(&self, bin: &mut Bin, loose: &[usize], end: f64, meter: &Meter) -> Vec<usize> {
        let blank = &self.blanks[bin.kind];
        let mut rest: Vec<usize> = Vec::new();
        let mut misses = 0;
        for &item in loose {
            let is_hurried = misses >= HURRIED_MISSES && meter.should_stop();
            if is_hurried || !self.holds(bin.kind, item) {
                rest.push(item);
            } else if !bin.try_add(item, end, blank, &self.pile, meter) {
                misses += 1;
                rest.push(item);
            }
        }
        rest
    }

    /// The best sheet of these kinds, filled from `loose`.
    fn next_bin(&self, kinds: &[usize], loose: &[usize], pick: Pick, meter: &Meter) -> Option<Bin> {
        let mut random = Rng::with_seed(if let Pick::Fullest(seed) = pick { seed + loose.len() as u64 } else { 0 });
        let mut ranked: Vec<(f64, Bin)> = Vec::new();
        for &kind in kinds {
            if ranked.len() >= HURRIED_KINDS && meter.should_stop() {
                break;
            }
            let mut bin = Bin::new(kind, Vec::new(), &self.pile);
            let takes_largest = bin.try_add(loose[0], f64::INFINITY, &self.blanks[kind], &self.pile, meter);
            if takes_largest || pick == Pick::Cheapest {
                self.fill(&mut bin, &loose[1..], f64::INFINITY, meter);
            }
            let spent = match pick {
                Pick::LargestPiece | Pick::Cheapest => self.worth_of(&bin),
                Pick::Fullest(0) => self.tariff.area(kind, bin.used_length(&self.pile)),
                Pick::Fullest(_) => {
                    self.tariff.area(kind, bin.used_length(&self.pile)) * (1.0 + DISTURBANCE * random.f64())
                }
            };
            if !bin.placed.is_empty() {
                ranked.push((spent / bin.area, bin));
            }
        }
        ranked.into_iter().min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, bin)| bin)
    }

    /// Repacks one sheet or two at a time, for as long as that saves something.
    fn improved(&self, mut bins: Vec<Bin>, meter: &Meter) -> Vec<Bin> {
        loop {
            self.move_to_cheaper_kinds(&mut bins);
            // The sheets that are dearest for what they hold go first.
            bins.sort_by(|a, b| (self.worth_of(b) / b.area).total_cmp(&(self.worth_of(a) / a.area)));
            let singles = (0..bins.len()).map(|first| [first, first]);
            let pairs = (0..bins.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
            let mut tries = singles.chain(pairs).take_while(|_| !meter.should_stop());
            match tries.find_map(|emptied| self.repacked(&bins, emptied, meter)) {
                Some(cheaper) => bins = cheaper,
                None => return bins,
            }
        }
    }

    fn repacked(&self, bins: &[Bin], emptied: [usize; 2], meter: &Meter) -> Option<Vec<Bin>> {
        let is_emptied = |index: &usize| emptied.contains(index);
        let kept: Vec<Bin> =
            (0..bins.len()).filter(|index| !is_emptied(index)).map(|index| bins[index].clone()).collect();
        let placed = (0..bins.len()).filter(is_emptied).flat_map(|index| &bins[index].placed);
        let loose = self.largest_first(placed.map(|placed| placed.item));
        /// The work of copying a piece's place, in about nanoseconds.
        const COPY_WORK: usize = 50;
        meter.spend(COPY_WORK * (self.pile.items.len() + self.blanks.len()));
        let to_beat = self.worth(bins) * (1.0 - LEAST_GAIN);
        let picks = [Pick::LargestPiece, Pick::Cheapest].into_iter();
        picks.filter_map(|pick| self.completed(kept.clone(), &loose, pick, meter)).find(|new| self.worth(new) < to_beat)
    }

    /// Moves what lies on each sheet, as it lies, to a cheaper kind that holds it. That keeps a tight nesting.
    fn move_to_cheaper_kinds(&self, bins: &mut [Bin]) {
        for index in 0..bins.len() {
            let far_corner = bins[index].far_corner(&self.pile);
            let worth_on = |kind: usize| self.tariff.worth(kind, self.blanks[kind].with_margins(far_corner.x));
            let holds = |kind: &usize| self.blanks[*kind].is_plain && self.blanks[*kind].container.holds(far_corner);
            let cheapest =
                self.still_there(bins).into_iter().filter(holds).min_by(|a, b| worth_on(*a).total_cmp(&worth_on(*b)));
            if let Some(kind) =
                cheapest.filter(|kind| worth_on(*kind) < worth_on(bins[index].kind) * (1.0 - LEAST_GAIN))
            {
                bins[index].kind = kind;
            }
        }
    }

    /// Sheets of one kind follow each other, as the rack lists them, and are numbered as their pieces are.
    fn layout_of(&self, mut bins: Vec<Bin>) -> OnRack {
        bins.sort_by_cached_key(|bin| (bin.kind, bin.placed.iter().map(|placed| placed.item).min()));
        let mut spots = vec![Spot { sheet: 0, grain: 0.0, offset: Point::default() }; self.pile.items.len()];
        for (sheet, bin) in bins.iter().enumerate() {
            for &PlacedItem { item, position } in &bin.placed {
                let orientation = self.pile.items[item].orientations[position.orientation];
                let offset = orientation.transform.offset + position.at + self.blanks[bin.kind].corner;
                spots[item] = Spot { sheet, grain: orientation.grain, offset };
            }
        }
        OnRack { kinds: bins.iter().map(|bin| bin.kind).collect(), spots }
    }
}

fn meter_for(search: &Search) -> Meter {
    Meter::new(search.effort.allotment().rack_pack_work).with_stop(&search.stop)
}
