//! The one table of how much work each stage gets at each effort.

/// A budget of work, not of seconds: the same effort gives the same plan under any load and on any number of threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Effort {
    /// For a preview.
    Fast,
    /// For most jobs.
    #[default]
    Normal,
    /// For costly material.
    Best,
}

/// What an effort allows. Each stage scales its own entries to the size of the job, and counts against them with a
/// [`Meter`](crate::work::Meter).
#[derive(Clone, Copy, Debug)]
pub struct Allotment {
    /// Degrees between the grains of a range that get a pass.
    pub grain_step: f64,
    /// Nodes that the walk over the ways to slit holes may visit.
    pub slit_work: usize,
    /// Rounds of search before the deep bound is tried.
    pub early_rounds: usize,
    /// Rounds of search after the deep bound has left a gap.
    pub late_rounds: usize,
    /// Segments that polishing may visit, and the search for the best courses too.
    pub polish_work: usize,
    /// For the deep bound, in units of about a nanosecond.
    pub bound_work: u64,
    /// The most pieces that are nested by their true shapes.
    pub nest_most_pieces: usize,
    /// The most convex cells that stand for a piece in nesting.
    pub nest_cells: usize,
    /// The searches for a shorter layout that run side by side, and so the most cores that one batch can use.
    pub nest_workers: u64,
    /// The idle rounds after which such a search gives up an attempt. More finish harder ones, and leave work for fewer.
    pub nest_patience: usize,
    /// The least share of the length that it tries to take off while it explores. With less, a short search would only
    /// polish its first local optimum.
    pub nest_least_step: f64,
    /// The share of its work that may go by without a gain, in a job of many pieces.
    pub nest_idle_share: f64,
    /// For each piece in the first layout, in the nester's units.
    pub nest_fill_work: f64,
    /// For each piece in the search for a shorter layout, over all of its workers.
    pub nest_search_work: f64,
    /// That search gets no more work beyond this many pieces.
    pub nest_full_at: f64,
    /// For each piece in the search for less stock among the plans with the fewest pieces, in about nanoseconds.
    pub fewest_stock_work: f64,
    /// The same where stock is the goal.
    pub least_stock_work: f64,
    /// For choosing the sheets of a rack for given pieces, in about nanoseconds.
    pub rack_pack_work: u64,
    /// For each search that cuts pieces to the sheets of a rack under the default goal, in about nanoseconds.
    pub rack_cut_work: u64,
}

impl Effort {
    pub(crate) fn allotment(self) -> Allotment {
        Allotment {
            grain_step: self.pick(15.0, 7.5, 2.0),
            slit_work: self.pick(50_000, 400_000, 4_000_000),
            early_rounds: self.pick(3, 6, 30),
            late_rounds: self.pick(0, 70, 1000),
            polish_work: self.pick(150_000, 1_200_000, 10_000_000),
            bound_work: self.pick(150_000_000, 3_000_000_000, 30_000_000_000),
            nest_most_pieces: self.pick(2_000, 10_000, 100_000),
            nest_cells: self.pick(8, 16, 24),
            nest_workers: self.pick(2, 4, 16),
            nest_patience: self.pick(200, 200, 700),
            nest_least_step: self.pick(0.004, 0.004, 0.002),
            nest_idle_share: self.pick(0.5, 0.5, 1.0),
            nest_fill_work: self.pick(1e5, 5e5, 1e6),
            nest_search_work: self.pick(1e6, 9e6, 7.4e8),
            nest_full_at: self.pick(50.0, 50.0, 20.0),
            fewest_stock_work: self.pick(0.0, 4e7, 1e9),
            least_stock_work: self.pick(6e7, 1.1e9, 8e9),
            rack_pack_work: self.pick(20_000_000, 150_000_000, 2_000_000_000),
            rack_cut_work: self.pick(30_000_000, 250_000_000, 3_000_000_000),
        }
    }

    fn pick<T>(self, fast: T, normal: T, best: T) -> T {
        match self {
            Self::Fast => fast,
            Self::Normal => normal,
            Self::Best => best,
        }
    }
}
