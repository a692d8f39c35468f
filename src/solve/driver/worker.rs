//! The searches that suit a task, run side by side a round at a time.
//!
//! Rounds are of fixed work and their results are read in a fixed order, so threads do not change the plan.

use std::fmt;
use std::ops::RangeInclusive;

use fastrand::Rng;
use rayon::prelude::*;

use crate::geometry::{Directions, Divider};
use crate::solve::constraints::Partition;
use crate::solve::methods::cover::{CoverOptions, CoverSearch};
use crate::solve::methods::{Round, guillotine};
use crate::solve::objective::Candidate;
use crate::solve::problem::{Problem, Task};
use crate::solve::refine::Neighbourhood;

/// A plan with more pieces than this is improved a neighbourhood at a time,
const MOST_AT_ONCE: usize = 24;
/// except by the first worker's cover search, which takes on so many. It can gather the slack of the whole plan, but
/// each further piece is one more at which its cover may fail to become a plan.
const MOST_IN_ONE_COVER: usize = 150;
/// How many pieces a neighbourhood has for the rollout, and for the cover search. More hold more slack, and take longer.
const ROLLOUT_GROUPS: RangeInclusive<u32> = 4..=12;
const COVER_GROUPS: RangeInclusive<u32> = 6..=24;
/// The share of the stock that a cover search keeps for staircases. Less gives fewer pieces but more corners.
const FINE_STAIRS: f64 = 0.1;
const COARSE_STAIRS: f64 = 0.25;

/// Every so many rounds go to the rollout where it is the only search that can keep the rules,
const ALWAYS: usize = 1;
/// where the cover search's plans are often dropped or waste room: with the guillotine rule, stairs or seam room,
const OFTEN: usize = 3;
/// and otherwise, for variety, on one worker,
const SELDOM: usize = 4;
/// but not on the other.
const NEVER: usize = usize::MAX;

/// Two workers. A fixed number keeps the result the same on any machine.
pub struct Team<'a>([Worker<'a>; 2]);

impl<'a> Team<'a> {
    pub fn new(task: Task<'a>, divider: &'a Divider<'a>) -> Self {
        let problem = task.problem;
        let aligned = aligned_grains(problem);
        // At the other grains, a staircase of permitted cuts can stand in for a side of the stock.
        let can_step = problem.cuts.only().is_none() && !problem.guillotine;
        let has_stairs = can_step && aligned.as_ref() != Some(&problem.grain);
        // Only the first worker stakes on room that a cover may turn out to lack, so the second always makes headway.
        let straight =
            |seed| aligned.clone().map(|grain| CoverOptions { grain, stair_share: 0.0, is_hopeful: seed == 1, seed });
        let stepped = |stair_share, seed| {
            has_stairs.then(|| CoverOptions { grain: problem.grain.clone(), stair_share, is_hopeful: false, seed })
        };

        // Each worker takes one kind of cover search. Where both must take stairs, theirs differ in size.
        let second_stairs = if aligned.is_some() { FINE_STAIRS } else { COARSE_STAIRS };
        let first_cover = straight(1).or_else(|| stepped(FINE_STAIRS, 1));
        let second_cover = stepped(second_stairs, 2).or_else(|| straight(2));
        let [first_period, second_period] = if first_cover.is_none() {
            [ALWAYS, ALWAYS]
        } else if problem.guillotine {
            [OFTEN, ALWAYS]
        } else if has_stairs || !problem.seam_room.is_zero() {
            [OFTEN, OFTEN]
        } else {
            [NEVER, SELDOM]
        };
        Self([
            Worker { most_in_cover: MOST_IN_ONE_COVER, ..Worker::new(task, divider, first_cover, first_period, 1) },
            Worker::new(task, divider, second_cover, second_period, 2),
        ])
    }

    /// The best sound plan of at most `pieces` that a round finds. `known` is where to start from.
    pub fn round(&mut self, known: &Partition, pieces: usize) -> Option<Candidate> {
        let found: Vec<Candidate> = self.0.par_iter_mut().filter_map(|worker| worker.round(known, pieces)).collect();
        found.into_iter().min_by(Candidate::order)
    }
}

/// The rounds that each search has had, for the log.
impl fmt::Display for Team<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounds: usize = self.0.iter().map(|worker| worker.rounds).sum();
        let cover_rounds: usize = self.0.iter().map(|worker| worker.cover_rounds).sum();
        write!(formatter, "{cover_rounds} rounds of the cover search and {} of the rollout", rounds - cover_rounds)
    }
}

/// The grains at which cuts may follow every side of the stock.
fn aligned_grains(problem: &Problem) -> Option<Directions> {
    let along = problem.grain.intersection(&problem.cuts)?;
    if problem.stock.is_roll() { Some(along) } else { along.intersection(&problem.cuts.turned(90.0)) }
}

struct Worker<'a> {
    task: Task<'a>,
    divider: &'a Divider<'a>,
    /// `None` where the cover search cannot work on this task.
    cover_options: Option<CoverOptions>,
    /// The cover search on the whole shape, which goes on from round to round.
    cover: Option<CoverSearch<'a>>,
    /// The most pieces for that search.
    most_in_cover: usize,
    /// Every so many rounds go to the rollout.
    rollout_period: usize,
    rounds: usize,
    cover_rounds: usize,
    /// Work, in rounds, that overlong rounds have taken in advance.
    debt: f64,
    random: Rng,
}

impl<'a> Worker<'a> {
    fn new(
        task: Task<'a>,
        divider: &'a Divider<'a>,
        cover_options: Option<CoverOptions>,
        rollout_period: usize,
        seed: u64,
    ) -> Self {
        let random = Rng::with_seed(seed);
        Self {
            task,
            divider,
            cover_options,
            cover: None,
            most_in_cover: MOST_AT_ONCE,
            rollout_period,
            rounds: 0,
            cover_rounds: 0,
            debt: 0.0,
            random,
        }
    }

    fn round(&mut self, known: &Partition, pieces: usize) -> Option<Candidate> {
        if self.debt >= 1.0 {
            self.debt -= 1.0;
            return None;
        }
        self.rounds += 1;
        let is_rollout_turn = self.rounds.is_multiple_of(self.rollout_period);
        let cover_options = self.cover_options.clone().filter(|_| !is_rollout_turn);
        let seed = self.random.u64(..);
        let covers_before = self.cover_rounds;

        let most_at_once = if cover_options.is_some() { self.most_in_cover } else { MOST_AT_ONCE };
        let Round { plan, work } = if known.count() > most_at_once && pieces < known.count() {
            self.search_neighbourhood(known, cover_options, seed).unwrap_or_default()
        } else {
            self.search_whole(known, pieces, cover_options, seed)
        };
        self.debt = (self.debt + work - 1.0).max(0.0);

        let plan = plan?;
        debug_assert!(plan.is_sound() && plan.count() <= pieces);
        let search = if self.cover_rounds > covers_before { "cover search" } else { "rollout" };
        log::info!("{}: {search}: {} pieces in round {}", self.task.problem.trace, plan.count(), self.rounds);
        Some(plan)
    }

    /// A round of the cover search if it has `options`, and else of the rollout.
    fn search_whole(&mut self, known: &Partition, pieces: usize, options: Option<CoverOptions>, seed: u64) -> Round {
        if let Some(options) = options {
            if self.cover.is_none() {
                self.cover = CoverSearch::new(self.task, self.divider, options, known.pieces(), known.grains());
            }
            if let Some(cover) = &mut self.cover {
                self.cover_rounds += 1;
                return cover.round(pieces);
            }
            log::info!("{}: the cover search cannot work on this outline", self.task.problem.trace);
            self.cover_options = None;
        }
        guillotine::round(self.task, self.divider, pieces, seed)
    }

    /// The same on a few neighbouring pieces, to do with one fewer. `None` where no neighbourhood could be drawn.
    fn search_neighbourhood(&mut self, known: &Partition, options: Option<CoverOptions>, seed: u64) -> Option<Round> {
        let sizes = if options.is_some() { COVER_GROUPS } else { ROLLOUT_GROUPS };
        let neighbourhood = Neighbourhood::draw(self.task, self.divider, known, sizes, &mut self.random)?;
        let task = neighbourhood.task(self.task);
        let divider = task.divider();
        let pieces = neighbourhood.pieces.len() - 1;
        let cover = options.and_then(|options| {
            let options = CoverOptions { seed, ..options };
            CoverSearch::new(task, &divider, options, &neighbourhood.pieces, &neighbourhood.grains)
        });
        self.cover_rounds += usize::from(cover.is_some());
        let local = match cover {
            Some(mut cover) => cover.round(pieces),
            None => guillotine::round(task, &divider, pieces, seed),
        };
        let put_back = |plan: Candidate| neighbourhood.replaced(self.task, self.divider, known, &plan.partition);
        Some(Round { plan: local.plan.and_then(put_back), work: local.work })
    }
}
