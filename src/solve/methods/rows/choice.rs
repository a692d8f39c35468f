//! Choosing among the ways to lay the rows: all are counted quickly, some are laid, and the best are laid with care.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::beam::{Beam, Prices, STARTS, Tally, saw};
use super::course::Bond;
use super::floor::Floor;
use super::lines::{bonds, row_lines};
use super::offcuts::Offcuts;
use crate::geometry::{Divider, Division, Segment};
use crate::solve::constraints::{Origin, Partition};
use crate::solve::problem::Task;

/// In sheets, where the fewest pieces come first.
const DEAR_PIECE: f64 = 1e3;
/// In sheets, where more pieces may save stock. Each gives a search of its own.
const CHEAP_PIECES: [f64; 3] = [0.6, 0.3, 0.1];
/// More pieces must save more sheets than this.
const LEAST_SAVING: f64 = 0.5;
/// In sheets. The first hardly costs stock, and the second finds the irregular floors that happen to cost none.
const BLEMISH_PRICES: [f64; 2] = [0.01, 0.12];
/// In the end, blemishes only decide between plans that take as much stock.
const FINAL_BLEMISH_PRICE: f64 = 1e-3;
/// A staggered floor gets narrower rows between full ones only if that saves more than this share of its pieces.
const RIPPING_SHARE: f64 = 0.03;
/// Staggered rows run across the grain only in a plan of at most so many pieces, or where they cannot run along it.
const MOST_PIECES_ACROSS: usize = 12;

/// The least and the most ways to lay the rows that are counted, and that are laid, for each bond.
const COUNTED: [usize; 2] = [6, 128];
const LAID: [usize; 2] = [2, 16];
/// So many of the best are laid again with a wider beam.
const FINALISTS: usize = 2;
/// The widths of the first beam, and the most for the second.
const NARROW_BEAM: usize = 12;
const WIDEST_BEAM: usize = 64;
/// The best so many layings of a beam get their stock counted, with so many offcuts kept.
const COUNTED_LAYINGS: usize = 12;
const KEPT_OFFCUTS: usize = 256;
/// So many layings are held against the rules before the rows give up.
const MOST_CHECKS: usize = 48;

#[derive(Clone, Copy, Debug)]
pub struct RowOptions {
    /// The pieces that one beam may try.
    pub work: usize,
    /// The least and the most that may be lost between two pieces on the stock, as far as the layout is known.
    pub gaps: [f64; 2],
}

/// One way to lay the rows.
struct Rows {
    bond: Bond,
    division: Division,
    estimate: Tally,
    /// The factor by which its pieces count for more.
    handicap: f64,
}

/// Rows with their joints.
struct Entry<'a> {
    rows: &'a Rows,
    joints: Vec<Vec<f64>>,
    tally: Tally,
    /// The mean over both gaps.
    sheets: f64,
}

/// The sound plan in rows with the fewest pieces, and among those the least stock.
pub fn best(task: Task, options: RowOptions) -> Option<Partition> {
    let divider = task.divider();
    let [along, across] = bonds(task);
    let best_of = |bonds: &[Bond]| {
        let search = Search::new(task, &divider, bonds, options);
        let mut entries = search.entries(DEAR_PIECE);
        entries.sort_by(Entry::order);
        entries.iter().take(MOST_CHECKS).find_map(|entry| search.checked(entry))
    };
    let lengthwise = best_of(&along);
    let is_floor = |plan: &Partition| task.problem.stagger > 0.0 && plan.count() > MOST_PIECES_ACROSS;
    let crosswise = if lengthwise.as_ref().is_some_and(is_floor) { None } else { best_of(&across) };
    let best = lengthwise.into_iter().chain(crosswise).min_by_key(Partition::count);
    match &best {
        Some(plan) => log::info!("{}: rows: {} pieces", task.problem.trace, plan.count()),
        None => log::info!("{}: rows: no plan", task.problem.trace),
    }
    best
}

/// Sound plans in rows along the grain, of at most `most_pieces`. Each has more pieces than the one before, and is
/// expected to take less stock.
pub fn thrifty(task: Task, options: RowOptions, most_pieces: usize) -> Vec<Partition> {
    let divider = task.divider();
    let [along, _] = bonds(task);
    let search = Search::new(task, &divider, &along, options);
    let prices = [DEAR_PIECE].into_iter().chain(CHEAP_PIECES);
    let mut entries: Vec<Entry> = prices.flat_map(|price| search.entries(price)).collect();
    entries.retain(|entry| entry.tally.pieces <= most_pieces);
    entries.sort_by(Entry::order);

    let mut plans = Vec::new();
    let mut least_price = f64::INFINITY;
    let mut failures = 0;
    for entry in &entries {
        let price = entry.sheets + entry.tally.flaws;
        if price >= least_price || failures >= MOST_CHECKS {
            continue;
        }
        match search.checked(entry) {
            Some(plan) => {
                plans.push(plan);
                least_price = price - LEAST_SAVING;
            }
            None => failures += 1,
        }
    }
    plans
}

struct Search<'a> {
    task: Task<'a>,
    divider: &'a Divider<'a>,
    options: RowOptions,
    /// Those worth laying, of all bonds.
    rows: Vec<Rows>,
}

impl<'a> Search<'a> {
    fn new(task: Task<'a>, divider: &'a Divider<'a>, bonds: &[Bond], options: RowOptions) -> Self {
        let mut search = Self { task, divider, options, rows: Vec::new() };
        search.rows = bonds.iter().flat_map(|bond| search.promising_rows(*bond)).collect();
        search
    }

    /// The work of carrying one state through a floor of this bond.
    fn work_per_state(&self, bond: Bond) -> usize {
        let pieces = self.task.shape.area() / bond.sheet.area();
        STARTS * (pieces as usize + 1) + self.task.size()
    }

    fn promising_rows(&self, bond: Bond) -> Vec<Rows> {
        let states = self.options.work / self.work_per_state(bond);
        let mut lines = row_lines(self.task, bond);
        lines.truncate(states.clamp(COUNTED[0], COUNTED[1]));
        let mut rows: Vec<Rows> = lines.par_iter().filter_map(|cuts| self.counted(bond, cuts)).collect();
        rows.sort_by(|a, b| {
            let by_count = a.count_order(&a.estimate, b, &b.estimate);
            by_count.then(a.estimate.flaws.total_cmp(&b.estimate.flaws))
        });
        rows.truncate((states / NARROW_BEAM).clamp(LAID[0], LAID[1]));
        rows
    }

    fn counted(&self, bond: Bond, cuts: &[Segment]) -> Option<Rows> {
        let problem = self.task.problem;
        let division = self.task.divide(self.divider, cuts)?;
        let floor = Floor::new(self.task, bond, &division)?;
        let needs_joints = floor.courses.iter().any(|course| course.places.is_some());
        if needs_joints && !problem.cuts.contains(bond.direction + 90.0) {
            return None;
        }
        let estimate = Tally::estimate(&floor)?;
        let handicap = if floor.has_ripped_row && problem.stagger > 0.0 { 1.0 + RIPPING_SHARE } else { 1.0 };
        Some(Rows { bond, division, estimate, handicap })
    }

    /// Layings of all rows by a narrow beam, and of the best few by wide ones. `piece` is the price of one.
    fn entries(&self, piece: f64) -> Vec<Entry<'_>> {
        let [least_gap, most_gap] = self.options.gaps;
        let plain = Prices { piece, blemish: BLEMISH_PRICES[0], gap: most_gap };
        let first: Vec<Vec<Entry>> = self.rows.par_iter().map(|rows| self.laid(rows, plain, NARROW_BEAM)).collect();
        let mut leaders: Vec<&Entry> = first.iter().filter_map(|list| list.iter().min_by(|a, b| a.order(b))).collect();
        let price = |entry: &Entry| piece * entry.rows.handicap * entry.tally.pieces as f64 + entry.price();
        leaders.sort_by(|a, b| a.tally.narrow.cmp(&b.tally.narrow).then(price(a).total_cmp(&price(b))));

        let gaps = if least_gap < most_gap { &self.options.gaps[..] } else { &self.options.gaps[..1] };
        let mut runs = Vec::new();
        for leader in leaders.iter().take(FINALISTS) {
            for &gap in gaps {
                runs.extend(BLEMISH_PRICES.map(|blemish| (leader.rows, Prices { piece, blemish, gap })));
            }
        }
        let second: Vec<Vec<Entry>> =
            runs.par_iter().map(|&(rows, prices)| self.laid_with_care(rows, prices)).collect();
        first.into_iter().chain(second).flatten().collect()
    }

    /// Nothing where there is no work left for that.
    fn laid_with_care<'r>(&self, rows: &'r Rows, prices: Prices) -> Vec<Entry<'r>> {
        let width = (self.options.work / self.work_per_state(rows.bond)).min(WIDEST_BEAM);
        if width < NARROW_BEAM / 2 || self.task.problem.search.is_stopped() {
            return Vec::new();
        }
        self.laid(rows, prices, width)
    }

    fn laid<'r>(&self, rows: &'r Rows, prices: Prices, width: usize) -> Vec<Entry<'r>> {
        let Some(floor) = Floor::new(self.task, rows.bond, &rows.division) else { return Vec::new() };
        let saws = self.options.gaps.map(|gap| saw(&floor, gap, KEPT_OFFCUTS));
        let mut entries = Vec::new();
        for laying in Beam::search(&floor, prices, width).into_iter().take(COUNTED_LAYINGS) {
            let [fewest, most] = saws.map(|saw| Offcuts::sheets_for(&laying.blanks, saw) as f64);
            entries.push(Entry { rows, joints: laying.joints, tally: laying.tally, sheets: fewest.midpoint(most) });
        }
        entries
    }

    /// The entry's pieces, if they keep every rule.
    fn checked(&self, entry: &Entry) -> Option<Partition> {
        let Rows { bond, division, .. } = entry.rows;
        let cuts = Floor::new(self.task, *bond, division)?.cuts(&entry.joints);
        let pieces = self.task.divide(self.divider, &cuts)?;
        let breach = match Partition::check(self.task, pieces, &[bond.grain], Origin::Other) {
            Ok(partition) if partition.is_sound() => return Some(partition),
            Ok(partition) => partition.breaches()[0],
            Err(breach) => breach,
        };
        log::debug!("{}: rows at {:.1} degrees: dropped, since {breach}", self.task.problem.trace, bond.direction);
        None
    }
}

impl Rows {
    /// Fewer narrow pieces first, then fewer pieces.
    fn count_order(&self, tally: &Tally, other: &Self, other_tally: &Tally) -> Ordering {
        let pieces = tally.pieces as f64 * self.handicap;
        let other_pieces = other_tally.pieces as f64 * other.handicap;
        tally.narrow.cmp(&other_tally.narrow).then(pieces.total_cmp(&other_pieces))
    }
}

impl Entry<'_> {
    /// In sheets, without its pieces.
    fn price(&self) -> f64 {
        self.sheets + self.tally.flaws + FINAL_BLEMISH_PRICE * self.tally.blemishes
    }

    fn order(&self, other: &Self) -> Ordering {
        self.rows.count_order(&self.tally, other.rows, &other.tally).then(self.price().total_cmp(&other.price()))
    }
}
