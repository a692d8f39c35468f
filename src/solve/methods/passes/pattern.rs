//! One or two passes, and the cuts that they make.

use std::fmt;

use crate::geometry::{Division, Rounding, Segment, is_convex};
use crate::solve::constraints::{Origin, Partition};
use crate::solve::methods::convex;
use crate::solve::methods::strips::{Chords, PassOptions, Strips};
use crate::solve::objective::Candidate;
use crate::solve::problem::{Problem, Task};
use crate::solve::refine::mend;

/// Ranges of grain are tried in steps of this many degrees where the cuts are oblique to them.
const OBLIQUE_GRAIN_STEP: f64 = 5.0;
/// Each of two passes gets this fraction of the work for slitting holes, since a pattern is one of many.
const TWO_PASS_WORK_DIVISOR: usize = 8;

/// Cuts that all run in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pass {
    /// No piece spans more than `limit` across the cuts.
    Strips { direction: f64, limit: f64 },
    /// Each piece fits the stock at some grain, whatever its angle to the cuts.
    Oblique { direction: f64 },
}

/// A way to a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pattern {
    pub first: Pass,
    /// For each piece of the first pass that does not fit yet.
    pub second: Option<Pass>,
    /// Whether the first of two passes spreads its slack. Full strips and a narrow last one are sometimes better.
    pub is_even: bool,
    /// The grain that it is meant for.
    pub grain: f64,
}

/// Cuts that have not been held against the rules, and the number of pieces that they make.
#[derive(Clone, Debug, Default)]
pub struct CutSet {
    pub cuts: Vec<Segment>,
    pub pieces: usize,
}

impl Pass {
    fn chords(self, task: Task, options: PassOptions) -> Option<Chords> {
        match self {
            Self::Strips { direction, limit } => {
                // With nothing to steer round, the best places in a convex shape are known without a sweep.
                let problem = task.problem;
                let is_bare = problem.zones.is_empty() && problem.marks.is_none() && !problem.has_course_rules();
                if options.spreads && is_bare && is_convex(task.shape, Rounding::Forgiven) {
                    convex::equal_strips(task, direction, limit)
                } else {
                    Strips::new(task, direction)?.fewest(limit, options)
                }
            }
            Self::Oblique { direction } => {
                Strips::new(task, direction)?.oblique(&oblique_grains(task.problem, direction))
            }
        }
    }
}

/// The grains at which pieces between cuts in `direction` are tried on the stock.
pub fn oblique_grains(problem: &Problem, direction: f64) -> Vec<f64> {
    let mut grains = problem.grain.sampled(OBLIQUE_GRAIN_STEP);
    if problem.grain.listed().is_none() {
        // The longest chords fit along the stock or along its diagonals, which the steps would miss.
        let diagonal = problem.stock.width.atan2(problem.stock.max_length()).to_degrees();
        let promising = [direction, direction + diagonal, direction - diagonal];
        grains.extend(promising.map(|angle| problem.fit().nearest_grain(angle)));
    }
    grains
}

impl Pattern {
    /// Whether it is one pass along the grain, whose cuts are already at their best places.
    pub fn is_single(&self) -> bool {
        matches!((self.first, self.second), (Pass::Strips { .. }, None))
    }

    /// Whether it is cheap enough to judge a remainder by.
    pub fn is_quick(&self) -> bool {
        self.second.is_none() || !self.is_even
    }

    /// Its cuts; `None` where some material that must stay together is too large for it.
    pub fn cuts(&self, task: Task, options: PassOptions) -> Option<CutSet> {
        let Some(second) = self.second else {
            let chords = self.first.chords(task, options)?;
            return Some(CutSet { cuts: chords.segments().collect(), pieces: chords.pieces });
        };
        // The bound is for the whole pattern, and says nothing of either pass.
        let options = PassOptions { slit_work: options.slit_work / TWO_PASS_WORK_DIVISOR, lower_bound: 1, ..options };
        let lengthwise = self.first.chords(task, PassOptions { spreads: self.is_even, ..options })?;
        let strips = task.faces(lengthwise.cut_graph())?;
        let for_each_strip = PassOptions { slit_work: options.slit_work / strips.pieces.len(), ..options };

        let mut all = CutSet { cuts: lengthwise.segments().collect(), pieces: 0 };
        for (shape, seams) in strips.pieces.iter().zip(&task.seams_of(&strips)) {
            let strip = task.for_piece(shape, seams);
            if strip.grain(&[self.grain]).is_some() {
                all.pieces += 1;
                continue;
            }
            let crosswise = second.chords(strip, for_each_strip)?;
            all.cuts.extend(crosswise.segments());
            all.pieces += crosswise.pieces;
        }
        Some(all)
    }

    /// Its pieces.
    pub fn division(&self, task: Task, options: PassOptions) -> Option<Division> {
        match self.second {
            // Parallel chords do not cross, which spares the search for crossings.
            None => task.faces(self.first.chords(task, options)?.cut_graph()),
            Some(_) => task.divide(&task.divider(), &self.cuts(task, options)?.cuts),
        }
    }

    /// Its pieces, held against the rules.
    pub fn partition(&self, task: Task, options: PassOptions) -> Option<Partition> {
        let division = self.division(task, options)?;
        let origin = if self.is_single() { Origin::OnePass } else { Origin::Other };
        let checked = Partition::check(task, division, &[self.grain], origin);
        let trace = &task.problem.trace;
        let partition = checked.inspect_err(|breach| log::debug!("{trace}: {self}: dropped, since {breach}")).ok()?;
        if partition.is_sound() || task.problem.min_piece == 0.0 {
            return Some(partition);
        }
        // A pass knows only how deep a piece is. One at a slanted edge may be narrower than that.
        let (mended, _) = mend(task, &task.divider(), Candidate::new(task, partition));
        Some(mended.partition)
    }
}

impl fmt::Display for Pass {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Strips { direction, limit } => write!(formatter, "strips of {limit:.1} mm at {direction:.1} degrees"),
            Self::Oblique { direction } => write!(formatter, "oblique cuts at {direction:.1} degrees"),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.second {
            None => write!(formatter, "{}", self.first),
            Some(second) => write!(formatter, "{}, then {second}", self.first),
        }
    }
}
