//! One part's share of the work that an effort allows.

use crate::model::Effort;

/// Up to this many oversize parts each get the whole allotment; more share that many.
const FULL_PARTS: f64 = 3.0;
/// A plan of more pieces than this gets less work, since each step goes over the whole plan to save one piece at most.
const FULL_PIECES: usize = 500;

/// However many parts there are, each gets at least this much.
const COARSEST_GRAIN_STEP: f64 = 15.0;
const LEAST_SLIT_WORK: usize = 5_000;
const LEAST_POLISH_WORK: usize = 10_000;
/// A part with at least this share of an allotment gets a round of search, and a fast bound.
const SHARE_FOR_A_ROUND: f64 = 0.02;

/// With at least this share, the deep bound runs at the job's effort.
const SHARE_FOR_FULL_BOUND: f64 = 0.5;
/// With at least this share of the best effort, it runs at the normal one.
const SHARE_FOR_LESSER_BOUND: f64 = 0.05;

/// A plan of this many pieces gets all late rounds. One of fewer has few arrangements to try, and gets its share.
const PIECES_FOR_ALL_ROUNDS: usize = 10;
/// A large plan has many neighbourhoods to try. Every so many pieces, up to a limit, count as so many more.
const LARGE_PLAN_STEP: usize = 25;
const LARGE_PLAN_LIMIT: usize = 200;
const LARGE_PLAN_BONUS: usize = 3;

/// A second search, for seams that look better, gets these fractions of the first one's rounds. More find square seams
/// on tight jobs, and are wasted wherever there are none.
const TIDYING_EARLY_DIVISOR: usize = 2;
const TIDYING_LATE_DIVISOR: usize = 4;

/// The work that one part's search may do. Units are counts of what each method visits, never seconds.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// Degrees between the grains of a range that get a pass.
    pub grain_step: f64,
    /// Nodes for the walk over the ways to slit holes.
    pub slit_work: usize,
    /// The effort of the deep bound; `None` leaves it out.
    pub bound_effort: Option<Effort>,
    early_rounds: usize,
    late_rounds: usize,
    polish_work: usize,
    course_work: usize,
    effort: Effort,
    /// How many share the allotment.
    parts: usize,
}

impl Budget {
    /// For each of `parts` oversize parts.
    pub fn new(effort: Effort, parts: usize) -> Self {
        let whole = effort.allotment();
        let share = (FULL_PARTS / parts as f64).min(1.0);
        let shared = |work: usize| (work as f64 * share) as usize;
        let polish_work = shared(whole.polish_work).max(LEAST_POLISH_WORK);
        Self {
            grain_step: (whole.grain_step / share.sqrt()).min(COARSEST_GRAIN_STEP),
            slit_work: shared(whole.slit_work).max(LEAST_SLIT_WORK),
            bound_effort: bound_effort(effort, share),
            early_rounds: shared(whole.early_rounds).max(usize::from(share >= SHARE_FOR_A_ROUND)),
            late_rounds: shared(whole.late_rounds),
            polish_work,
            course_work: polish_work,
            effort,
            parts,
        }
    }

    /// For a second search under stricter rules. Its bound only tells when to give up, and its plan is polished later.
    #[must_use]
    pub fn for_tidying(self) -> Self {
        let late_rounds = self.late_rounds / TIDYING_LATE_DIVISOR;
        Self {
            bound_effort: self.bound_effort.filter(|_| late_rounds > 0).map(|_| Effort::Fast),
            early_rounds: self.early_rounds / TIDYING_EARLY_DIVISOR,
            late_rounds,
            polish_work: 0,
            ..self
        }
    }

    /// For a search that is only worth a few rounds.
    #[must_use]
    pub fn without_late_rounds(self) -> Self {
        Self { bound_effort: None, late_rounds: 0, ..self }
    }

    /// For each of `count` tasks that one part falls into.
    #[must_use]
    pub fn shared_between(self, count: usize) -> Self {
        Self::new(self.effort, self.parts.saturating_mul(count.max(1)))
    }

    /// For each of `count` trials, which only have to show which is worth the whole budget.
    #[must_use]
    pub fn for_trials(self, count: usize) -> Self {
        Self { bound_effort: None, ..Self { effort: Effort::Fast, ..self }.shared_between(count) }
    }

    /// Rounds of search on a plan of this many pieces, before the deep bound is tried.
    pub fn early_rounds(&self, pieces: usize) -> usize {
        Self::for_pieces(self.early_rounds, pieces)
    }

    /// Rounds of search after the deep bound has left a gap.
    pub fn late_rounds(&self, pieces: usize) -> usize {
        let bonus = pieces.min(LARGE_PLAN_LIMIT) / LARGE_PLAN_STEP * LARGE_PLAN_BONUS;
        let weight = pieces.clamp(2, PIECES_FOR_ALL_ROUNDS) + bonus;
        Self::for_pieces(self.late_rounds * weight / PIECES_FOR_ALL_ROUNDS, pieces)
    }

    /// Segments for moving cuts to better places.
    pub fn polish_work(&self, pieces: usize) -> usize {
        Self::for_pieces(self.polish_work, pieces)
    }

    /// Segments for finding the best courses.
    pub fn course_work(&self, pieces: usize) -> usize {
        Self::for_pieces(self.course_work, pieces)
    }

    /// What is left of some `work` for a plan of this many pieces.
    pub fn for_pieces(work: usize, pieces: usize) -> usize {
        // The product passes 32 bits at the best effort.
        (work as u64 * FULL_PIECES as u64 / pieces.max(FULL_PIECES) as u64) as usize
    }
}

/// A deep bound that is cut short proves nothing, so a part with a small share gets a lower effort instead.
fn bound_effort(effort: Effort, share: f64) -> Option<Effort> {
    if share >= SHARE_FOR_FULL_BOUND {
        return Some(effort);
    }
    match effort {
        Effort::Best if share >= SHARE_FOR_LESSER_BOUND => Some(Effort::Normal),
        Effort::Best => Some(Effort::Fast),
        Effort::Normal | Effort::Fast => (share >= SHARE_FOR_A_ROUND).then_some(Effort::Fast),
    }
}
