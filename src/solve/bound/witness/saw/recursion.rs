//! Whether chords can saw the witnesses into so many regions, by dynamic programming over subsets.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::chords::Parting;
use crate::solve::bound::witness::bit_set::{SLOTS, WitnessSet};
use crate::solve::bound::witness::regions::Unfinished;
use crate::solve::bound::witness::set_cover::{Weighing, WeightTable};
use crate::work::Meter;

/// The work to restrict one side to a set, to probe one in a binary search, to test a set against one region, and to
/// keep an answer.
const SIDE_WORK: usize = 4;
const PROBE_WORK: usize = 60;
const REGION_WORK: usize = 2;
const ANSWER_WORK: usize = 300;

/// A cut that parts some witnesses.
#[derive(Clone, Copy)]
pub struct Fork {
    pub halves: [WitnessSet; 2],
    /// The most that each half takes.
    pieces: [usize; 2],
}

#[derive(Clone, Copy)]
enum Answer {
    No,
    /// The set lies in one region.
    Whole,
    Sawn(Fork),
}

pub struct Recursion<'a> {
    /// Sides of chords, each within the next.
    chains: Vec<Vec<WitnessSet>>,
    /// For each slot, the regions that hold it, and all witnesses in those.
    holders: Vec<Vec<WitnessSet>>,
    companions: Vec<WitnessSet>,
    weights: WeightTable,
    heaviest: f64,
    answers: HashMap<(WitnessSet, usize), Answer, FixedState>,
    work: &'a Meter,
}

impl<'a> Recursion<'a> {
    /// `partings` are those of each direction.
    pub fn new(
        all: WitnessSet,
        partings: &[Vec<Parting>],
        regions: &[WitnessSet],
        weighing: &Weighing,
        work: &'a Meter,
    ) -> Self {
        let mut holders = vec![Vec::new(); SLOTS];
        let mut companions = vec![WitnessSet::EMPTY; SLOTS];
        for &region in regions {
            work.spend(SIDE_WORK * region.len());
            for slot in region.iter() {
                holders[slot].push(region);
                companions[slot] = companions[slot] | region;
            }
        }
        Self {
            chains: partings.iter().flat_map(|partings| chains(all, partings)).collect(),
            holders,
            companions,
            weights: WeightTable::new(weighing.weights(), work),
            heaviest: weighing.heaviest(),
            answers: HashMap::default(),
            work,
        }
    }

    /// Cuts that saw `set` into at most so many `pieces`, each cut before those in its halves. `None` if there are none.
    pub fn forks(&mut self, set: WitnessSet, pieces: usize) -> Result<Option<Vec<Fork>>, Unfinished> {
        let mut forks = Vec::new();
        let mut open = vec![(set, pieces)];
        while let Some((set, pieces)) = open.pop() {
            match self.answer(set, pieces)? {
                Answer::No => return Ok(None),
                Answer::Whole => {}
                Answer::Sawn(fork) => {
                    forks.push(fork);
                    open.extend(fork.halves.into_iter().zip(fork.pieces));
                }
            }
        }
        Ok(Some(forks))
    }

    fn answer(&mut self, set: WitnessSet, pieces: usize) -> Result<Answer, Unfinished> {
        if let Some(&known) = self.answers.get(&(set, pieces)) {
            return Ok(known);
        }
        if self.work.should_stop() {
            return Err(Unfinished);
        }
        self.work.spend(ANSWER_WORK);
        let answer = if self.is_whole(set) {
            Answer::Whole
        } else {
            self.first_fork(set, pieces)?.map_or(Answer::No, Answer::Sawn)
        };
        self.answers.insert((set, pieces), answer);
        Ok(answer)
    }

    fn is_whole(&self, set: WitnessSet) -> bool {
        let Some(first) = set.first() else { return true };
        if self.surely_needs_more(set, 1) {
            return false;
        }
        self.work.spend(REGION_WORK * self.holders[first].len());
        self.holders[first].iter().any(|region| set.is_subset(region))
    }

    fn first_fork(&mut self, set: WitnessSet, pieces: usize) -> Result<Option<Fork>, Unfinished> {
        if pieces == 1 {
            return Ok(None);
        }
        let mut sides = Vec::new();
        for chain in 0..self.chains.len() {
            self.work.spend(SIDE_WORK * self.chains[chain].len());
            sides.clear();
            sides.extend(
                self.chains[chain].iter().map(|&side| side & set).filter(|side| *side != set && !side.is_empty()),
            );
            sides.dedup();
            for first_pieces in 1..pieces {
                if let Some(fork) = self.fork_among(set, &sides, [first_pieces, pieces - first_pieces])? {
                    return Ok(Some(fork));
                }
            }
        }
        Ok(None)
    }

    /// A subset never needs more pieces. So if one of `sides` needs too many, all later ones do, and if the rest does,
    /// that of all earlier ones does. This allows a binary search.
    fn fork_among(
        &mut self,
        set: WitnessSet,
        mut sides: &[WitnessSet],
        pieces: [usize; 2],
    ) -> Result<Option<Fork>, Unfinished> {
        while !sides.is_empty() {
            self.work.spend(PROBE_WORK);
            let middle = sides.len() / 2;
            let fork = Fork { halves: [sides[middle], set - sides[middle]], pieces };
            sides = match self.failing_half(fork)? {
                None => return Ok(Some(fork)),
                Some(0) => &sides[..middle],
                Some(_) => &sides[middle + 1..],
            };
        }
        Ok(None)
    }

    fn failing_half(&mut self, Fork { halves, pieces }: Fork) -> Result<Option<usize>, Unfinished> {
        if let Some(half) = (0..2).find(|&half| self.surely_needs_more(halves[half], pieces[half])) {
            return Ok(Some(half));
        }
        // The half with fewer pieces is decided sooner.
        for half in if pieces[0] <= pieces[1] { [0, 1] } else { [1, 0] } {
            if let Answer::No = self.answer(halves[half], pieces[half])? {
                return Ok(Some(half));
            }
        }
        Ok(None)
    }

    /// By its weight, or by witnesses of which no two share a region.
    fn surely_needs_more(&self, set: WitnessSet, pieces: usize) -> bool {
        if self.weights.weigh(&set) > pieces as f64 * self.heaviest {
            return true;
        }
        let mut rest = set;
        for _ in 0..pieces {
            let Some(loner) = rest.first() else { return false };
            rest = rest - self.companions[loner];
        }
        !rest.is_empty()
    }
}

/// The sides of parallel chords that lack the first witness, as few lists in which each lies within the next.
fn chains(all: WitnessSet, partings: &[Parting]) -> Vec<Vec<WitnessSet>> {
    let root = all.first().unwrap_or(0);
    let far_side = |parting: &Parting| if parting.left.contains(root) { all - parting.left } else { parting.left };
    let mut sides: Vec<WitnessSet> = partings.iter().map(far_side).filter(|side| !side.is_empty()).collect();
    // Parallel chords do not cross, so two such sides of one size are the same or share nothing.
    sides.sort_by_key(|side| (side.len(), side.first()));
    sides.dedup();
    let mut chains: Vec<Vec<WitnessSet>> = Vec::new();
    for side in sides {
        match chains.iter_mut().find(|chain| chain[chain.len() - 1].is_subset(&side)) {
            Some(chain) => chain.push(side),
            None => chains.push(vec![side]),
        }
    }
    chains
}
