//! Scales an effort's allotment to the size of a job, in the units of work that [`collision`](super::collision) counts.

use crate::model::Effort;

/// Up to this many items the work grows with their square, so that a handful is quick.
const FEW_ITEMS: f64 = 20.0;
/// Above this many items each gets half the cells: a looser outline, but a cheaper test for overlap.
const MANY_ITEMS: usize = 500;
/// Up to this many items, other orders of filling are tried. More have too many orders.
const MOST_REORDERED: usize = 16;
/// The share of the search's work that those orders then get.
const REORDER_SHARE: f64 = 0.5;
/// Few items have few layouts and soon meet the best, so their search may idle for as little as this share of its work.
const LEAST_IDLE_SHARE: f64 = 0.1;
/// Tables of overlaps may take this much work, over that of the search which they speed up about threefold.
const TABLE_SHARE: f64 = 0.4;

/// What each stage of nesting may spend, over all of its workers.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The most convex cells for an item.
    pub cells: usize,
    /// Searches that run side by side. The effort sets their number, so the result does not depend on the cores.
    pub workers: u64,
    /// For the first bottom-left fill.
    pub fill: u64,
    /// For fills in other orders.
    pub reorder: u64,
    /// For shortening the strip.
    pub shrink: u64,
    /// The share of either that may go by without a gain.
    pub idle_share: f64,
    /// The idle rounds after which exploration gives up an attempt.
    pub patience: usize,
    /// The smallest step of exploration.
    pub least_step: f64,
}

impl Budget {
    /// `None` where `count` items are too many to nest by their true shapes at this effort.
    pub fn new(effort: Effort, count: usize) -> Option<Self> {
        let allotment = effort.allotment();
        if count > allotment.nest_most_pieces {
            return None;
        }
        let items = count as f64;
        let paid_items = items.min(allotment.nest_full_at);
        let small_job_share = (items / FEW_ITEMS).min(1.0);
        let search = allotment.nest_search_work * paid_items * small_job_share;
        let reorder = if count <= MOST_REORDERED { REORDER_SHARE * search } else { 0.0 };
        Some(Self {
            cells: if count > MANY_ITEMS { allotment.nest_cells / 2 } else { allotment.nest_cells },
            workers: allotment.nest_workers,
            fill: (allotment.nest_fill_work * items) as u64,
            reorder: reorder as u64,
            shrink: (search - reorder) as u64,
            idle_share: (allotment.nest_idle_share * small_job_share * small_job_share).max(LEAST_IDLE_SHARE),
            patience: allotment.nest_patience,
            least_step: allotment.nest_least_step,
        })
    }

    /// The share of `count` items out of `total`.
    pub fn share(self, count: usize, total: usize) -> Self {
        let share = |work: u64| work / total as u64 * count as u64;
        Self { fill: share(self.fill), reorder: share(self.reorder), shrink: share(self.shrink), ..self }
    }

    /// The most work for tables of overlaps.
    pub fn tables(self) -> u64 {
        (TABLE_SHARE * self.shrink as f64) as u64
    }

    /// For a search that has only one worker: as much as two cores would each do.
    pub fn alone(self) -> u64 {
        (self.reorder + self.shrink) / 2
    }
}
