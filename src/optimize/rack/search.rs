//! Which bids each goal asks for, and which of them wins.

use rayon::prelude::*;

use super::beam::PieceCap;
use super::bidder::{Bid, Bidder};
use super::shortage::{check_area, gave_up};
use super::sizes::{Size, cheapest_first, least_pieces, sizes};
use super::tender::Thrift;
use crate::error::Error;
use crate::export::Export;
use crate::model::{Effort, Goal, Plan, Rack, Search};
use crate::optimize::optimized::{Alternative, Optimized};
use crate::optimize::searched::Searched;

/// The solver is asked for so many of the sizes that promise the fewest pieces, and for the cheapest one.
const LARGE_SIZES: usize = 2;
/// Under the goal of stock, so many of the cheapest sizes get its whole search. A large job gets one.
const CHEAP_SIZES: usize = 2;
/// Seams that are cut to fit must save this share of the stock, to replace as many that were chosen for their looks.
const LOOKS_SHARE: f64 = 0.02;
/// A further piece must save this share of what a mean sheet of the default plan costs. A roll counts as squares.
const PIECE_SHARE: f64 = 0.05;

/// The searches of the default goal: for the fewest pieces, and a brief one for little stock, which also finds a plan
/// where the rack is tight.
const FOR_PIECES: [Thrift; 2] = [
    Thrift { piece_worth: 30.0, cap: PieceCap::Times(1), work: 1.0 },
    Thrift { piece_worth: 0.1, cap: PieceCap::Times(Goal::DEFAULT_CAP), work: 0.5 },
];
/// The worths of a piece in the searches for the least stock. Each finds plans with another number of pieces.
const STOCK_PIECE_WORTHS: [f64; 3] = [0.02, 0.15, 1.0];
const STOCK_WORK: f64 = 3.0;

/// What the search for the fewest pieces on a rack has reached.
pub struct RackSearch<'a> {
    bidder: Bidder<'a>,
    sizes: Vec<Size>,
    best: Bid,
    /// The others.
    bids: Vec<Bid>,
}

impl<'a> RackSearch<'a> {
    /// `bounded` is the solver's plan for the rack's envelope.
    pub fn find(bounded: &'a Plan, rack: &'a Rack, export: &'a Export, search: &Search) -> Result<Self, Error> {
        let search = &search.without_listener();
        let bidder = Bidder::new(bounded, rack, export)?;
        check_area(bounded, rack, export, search)?;
        let sizes = sizes(bounded, rack);
        let mut asked: Vec<Size> = sizes.iter().copied().take(LARGE_SIZES).collect();
        let cheapest = cheapest_first(&sizes).into_iter().next();
        asked.extend(cheapest.filter(|size| !asked.contains(size)));

        let (first, others) = asked.split_at(asked.len().min(1));
        let mut bids = on_sizes(&bidder, first, None, &search.stage(0.0, 0.3));
        // A size that is proven to take more pieces can only give a hint, and so gets a brief look.
        let to_beat = bids.first().map_or(usize::MAX, Bid::pieces);
        let (rivals, hints): (Vec<Size>, Vec<Size>) =
            others.iter().partition(|size| least_pieces(bounded, **size) <= to_beat);
        bids.extend(on_sizes(&bidder, &rivals, None, &search.stage(0.3, 0.5)));
        bids.extend(on_sizes(&bidder, &hints, None, &search.stage(0.5, 0.6).with_effort(Effort::Fast)));
        if asked.iter().all(|size| size.stock != bounded.rules.stock) {
            bids.extend(bidder.of_plan(bounded.clone(), None, &search.stage(0.6, 0.6)));
        }
        if !bids.iter().any(|bid| bid.usage.is_optimal() && bid.plan.parts.iter().all(|part| part.is_optimal())) {
            bids.extend(bidder.cut_to_fit(&FOR_PIECES, &search.stage(0.6, 1.0)));
        }
        if bids.is_empty() {
            bids = bidder.cut_to_fit(&for_stock(PieceCap::Times(1)), &search.stage(1.0, 1.0));
        }
        for bid in &bids {
            log::info!("rack: {bid}");
        }
        let rank = |bid: &Bid| (bid.pieces(), looks_worth(bid));
        let winner =
            (0..bids.len()).reduce(|best, next| if rank(&bids[next]) < rank(&bids[best]) { next } else { best });
        let best = bids.swap_remove(winner.ok_or_else(|| gave_up(bounded, rack, export, search))?);
        search.report(1.0);
        Ok(Self { bidder, sizes, best, bids })
    }

    /// The bid that is cheapest with the worth of its pieces, of those that save something and keep the cap.
    fn cheapest<'b>(&'b self, bids: impl Iterator<Item = &'b Bid>, most_pieces: usize) -> &'b Bid {
        let total = |bid: &Bid| looks_worth(bid) + self.least_saving() * bid.pieces() as f64;
        let saves = |bid: &&Bid| bid.usage.amount() < self.best.usage.amount() || bid.pieces() < self.best.pieces();
        let allowed = bids.filter(|bid| bid.pieces() <= most_pieces && bid.usage.amount() <= self.best.usage.amount());
        allowed.filter(saves).fold(&self.best, |best, next| if total(next) < total(best) { next } else { best })
    }
}

impl Searched for RackSearch<'_> {
    fn plan(&self) -> &Plan {
        &self.best.plan
    }

    fn solved_pieces(&self) -> usize {
        self.best.pieces()
    }

    fn least_saving(&self) -> f64 {
        let taken = self.best.plan.nesting.iter().flat_map(|nesting| &nesting.taken);
        let sheets = taken.filter(|sheet| self.bidder.tariff.charge(sheet.kind, sheet.length) > 0.0).map(|sheet| {
            let stock = self.bidder.rack.kinds[sheet.kind].stock;
            if stock.is_roll() { sheet.length / stock.width } else { 1.0 }
        });
        PIECE_SHARE * self.best.usage.amount() / sheets.sum::<f64>().max(1.0)
    }

    fn fewest_pieces(&self) -> Optimized {
        let cheapest = self.cheapest(self.bids.iter(), Goal::DEFAULT_CAP * self.best.pieces());
        let other = (cheapest.usage.amount() < self.best.usage.amount()).then(|| alternative(cheapest));
        Optimized { plan: self.best.plan.clone(), other }
    }

    fn least_stock(&self, most_pieces: usize, search: &Search) -> Optimized {
        let search = &search.without_listener();
        let mut bids = Vec::new();
        if !self.best.usage.is_optimal() {
            let count = if self.bidder.is_large() { 1 } else { CHEAP_SIZES };
            let cheap: Vec<Size> = cheapest_first(&self.sizes).into_iter().take(count).collect();
            bids = self.bidder.cut_to_fit(&for_stock(PieceCap::Total(most_pieces)), &search.stage(0.0, 0.3));
            if !bids.iter().any(|bid| bid.usage.is_optimal() && bid.pieces() == self.best.pieces()) {
                bids.splice(0..0, on_sizes(&self.bidder, &cheap, Some(most_pieces), &search.stage(0.3, 1.0)));
            }
        }
        for bid in &bids {
            log::info!("rack: for less stock: {bid}");
        }
        let cheapest = self.cheapest(self.bids.iter().chain(&bids), most_pieces);
        let other = (cheapest.pieces() > self.best.pieces()).then(|| alternative(&self.best));
        search.report(1.0);
        Optimized { plan: cheapest.plan.clone(), other }
    }
}

fn alternative(bid: &Bid) -> Alternative {
    Alternative { pieces: bid.pieces(), stock: bid.usage }
}

fn for_stock(cap: PieceCap) -> [Thrift; 3] {
    STOCK_PIECE_WORTHS.map(|piece_worth| Thrift { piece_worth, cap, work: STOCK_WORK })
}

fn on_sizes(bidder: &Bidder, sizes: &[Size], most_pieces: Option<usize>, search: &Search) -> Vec<Bid> {
    let searches = search.shared_between(sizes.len());
    let bids = sizes.par_iter().zip(&searches).map(|(size, search)| bidder.on_size(*size, most_pieces, search));
    bids.flatten().collect()
}

/// A bid's worth, with a surcharge for seams that follow the stock and not the part.
fn looks_worth(bid: &Bid) -> f64 {
    bid.worth * if bid.is_cut_to_fit { 1.0 + LOOKS_SHARE } else { 1.0 }
}
