//! Gathers bids: from the solver on single sizes, and from beam searches on the whole rack.

use rayon::prelude::*;

use super::beam::{Aim, Beam, PieceCap};
use super::bidder::{Bid, Bidder};
use super::cutting::{Corner, Work};
use super::sizes::Size;
use super::state::Sketch;
use super::supply::Supply;
use crate::error::Error;
use crate::geometry::Point;
use crate::model::{Drawing, Effort, Plan, Search};
use crate::optimize::fewest::Fewest;
use crate::optimize::pricer::Pricer;
use crate::optimize::searched::Searched;
use crate::split::split;
use crate::work::Meter;

/// A job of more pieces is not cut to fit, since even the narrowest beam would take too long.
const MOST_PIECES_TO_FIT: usize = 1500;
/// A job is large above so many pieces, and a rack has many kinds above so many.
const LARGE_JOB: usize = 40;
const MANY_KINDS: usize = 8;
/// Slivers are judged by the smallest kind, but by no less than this share of the largest.
const LEAST_SCALE_SHARE: f64 = 0.25;
/// A room below this share of that scale holds no new piece.
const LEAST_ROOM_SHARE: f64 = 0.1;
/// A unit of the solver's cost of seams is worth this share of a sheet, and so only breaks ties.
const LOOKS_SHARE: f64 = 1e-6;
/// The corners at which stock is held. A shape that is not symmetric may be easier from the other side.
const CORNERS: [Corner; 2] = [[1.0, 1.0], [-1.0, -1.0]];
/// Of the sketches between the fewest pieces and the least stock, so many are made into plans, with both of those.
const MOST_SKETCHES: usize = 4;

/// One kind of beam search.
#[derive(Clone, Copy)]
pub struct Thrift {
    /// How many usual sheets a piece is worth.
    pub piece_worth: f64,
    pub cap: PieceCap,
    /// Times the work of the default goal.
    pub work: f64,
}

impl Bidder<'_> {
    /// The solver's plan for one size, with its seams then moved for less stock. `most_pieces` is for the goal of stock.
    pub fn on_size(&self, size: Size, most_pieces: Option<usize>, search: &Search) -> Option<Bid> {
        let tell = |error: &Error| log::debug!("rack: no plan on {:?}: {error}", size.stock);
        // A size that is pieced together from several kinds wastes much, so it only stands in where cutting to fit fails.
        // So does one size for a large job on a rack of many.
        let is_brief = size.kind.is_none() || (self.is_large() && self.rack.at_hand().count() > MANY_KINDS);
        let search = &if is_brief { search.clone().with_effort(Effort::Fast) } else { search.clone() };
        let plan = self.split_for(size, &search.stage(0.0, 0.3)).inspect_err(tell).ok()?;
        if size.kind.is_none() {
            return self.of_plan(plan, None, &search.stage(0.3, 1.0));
        }
        let fewest = Pricer::new(&plan, self.export).and_then(|pricer| Fewest::find(pricer, &search.stage(0.3, 0.5)));
        let fewest = fewest.inspect_err(tell).ok()?;
        let optimized = match most_pieces {
            Some(most) if most < plan.piece_count() => return None,
            Some(most) => fewest.least_stock(most, &search.stage(0.5, 0.9)),
            None => fewest.fewest_pieces(),
        };
        self.of_plan(optimized.into_plan(), size.kind, &search.stage(0.9, 1.0))
    }

    /// Whether the search for less stock on one size takes many seconds.
    pub fn is_large(&self) -> bool {
        self.pricer.fewest.piece_count() > LARGE_JOB
    }

    fn split_for(&self, size: Size, search: &Search) -> Result<Plan, Error> {
        let bounded = self.pricer.fewest;
        let mut rules = self.pricer.rules.on_one_size(size.stock);
        if size.stock == bounded.rules.stock && rules.is_all_roll() == bounded.rules.is_all_roll() {
            return Ok(Plan { rules, nesting: None, ..bounded.clone() });
        }
        // These defaults follow the size of the stock, and must stay those of the whole rack.
        rules.min_neck = bounded.parts.iter().map(|part| part.min_neck).reduce(f64::min);
        if rules.plies > 1 {
            rules.stagger = bounded.rules.ply_stagger();
        }
        let parts = bounded.parts.iter().step_by(rules.plies).map(|plan| plan.part.clone());
        let drawing = Drawing { tolerance: bounded.tolerance, is_checked: true, ..Drawing::new(parts) };
        split(&drawing, &rules, search)
    }

    /// The plans that beam searches find, from the fewest pieces to the least stock.
    pub fn cut_to_fit(&self, thrifts: &[Thrift], search: &Search) -> Vec<Bid> {
        let Pricer { fewest: bounded, rules, placing, .. } = &self.pricer;
        let sides = self.rack.at_hand().map(|(_, kind)| kind.stock.short_side() - 2.0 * rules.margin - rules.kerf);
        let scale = sides.fold(f64::INFINITY, f64::min).max(LEAST_SCALE_SHARE * rules.usable_stock().short_side());
        if bounded.piece_count() > MOST_PIECES_TO_FIT {
            return Vec::new();
        }
        let works =
            bounded.parts.par_iter().enumerate().map(|(index, part)| Work::new(index, part, rules, placing, scale));
        let Some(works) = works.collect::<Option<Vec<Work>>>() else { return Vec::new() };

        let unmetered = Meter::unlimited();
        let boxes = works
            .iter()
            .flat_map(|work| work.grains.iter().map(|grain| work.size_of(&work.part.outline, *grain, &unmetered)));
        let boxes: Vec<Point> = boxes.collect();
        let largest =
            boxes.iter().fold(Point::default(), |most, size| Point::new(most.x.max(size.x), most.y.max(size.y)));
        let least_room = boxes.iter().fold(LEAST_ROOM_SHARE * scale, |least, size| least.min(size.x).min(size.y));
        let supply = Supply::new(self.rack, rules, least_room, largest);
        let beam =
            Beam { works: &works, supply: &supply, spacing: placing.spacing, kerf: rules.kerf, margin: rules.margin };

        let sheet_worth = self.usual_sheet_worth();
        let runs: Vec<(Thrift, Corner)> =
            thrifts.iter().flat_map(|thrift| CORNERS.map(|corner| (*thrift, corner))).collect();
        let run = |&(Thrift { piece_worth, cap, work }, corner): &(Thrift, Corner)| {
            let aim =
                Aim { piece_worth: piece_worth * sheet_worth, looks_worth: LOOKS_SHARE * sheet_worth, corner, cap };
            let work = work * search.effort.allotment().rack_cut_work as f64;
            beam.search(aim, &Meter::new(work as u64).with_stop(&search.stop))
        };
        let sketches: Vec<Sketch> = runs.par_iter().flat_map_iter(run).collect();
        search.report(0.7);
        self.best_of(sketches, &works, &search.clone().with_progress(|_| ()))
    }

    /// Makes plans of the sketches that no other beats. Where one fails, those that it hid get their turn.
    fn best_of(&self, mut sketches: Vec<Sketch>, works: &[Work], search: &Search) -> Vec<Bid> {
        sketches.sort_by(|a, b| a.pieces.len().cmp(&b.pieces.len()).then(a.worth.total_cmp(&b.worth)));
        let mut bids = Vec::new();
        for _ in 0..MOST_SKETCHES {
            let mut least = f64::INFINITY;
            let is_cheaper = |sketch: &mut Sketch| {
                let is_cheaper = sketch.worth < least;
                least = least.min(sketch.worth);
                is_cheaper
            };
            let front: Vec<Sketch> = sketches.extract_if(.., is_cheaper).collect();
            let last = front.len().saturating_sub(1);
            let mut chosen: Vec<usize> = (0..MOST_SKETCHES).map(|rank| rank * last / (MOST_SKETCHES - 1)).collect();
            chosen.dedup();
            chosen.truncate(front.len());
            let made: Vec<Option<Bid>> =
                chosen.par_iter().map(|index| self.of_sketch(&front[*index], works, search)).collect();
            let all_hold = made.iter().all(Option::is_some);
            bids.extend(made.into_iter().flatten());
            if all_hold {
                break;
            }
        }
        bids
    }

    /// What the stock for one piece of the solver's plan costs, at the rack's mean rate.
    fn usual_sheet_worth(&self) -> f64 {
        let bounded = self.pricer.fewest;
        let area: f64 = bounded.parts.iter().map(|part| part.part.shape.area()).sum();
        self.tariff.usual_rate * area / bounded.piece_count() as f64
    }
}
