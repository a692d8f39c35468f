//! Whether a set of witnesses can be sawn into so many regions, by dynamic programming over its subsets.

use std::collections::HashMap;

use crate::verify::proof::witnesses::members::Members;
use crate::verify::proof::work_limit::charge;
use crate::work::Meter;

/// The work to look at one side of a chord, and to test a set against one region.
const SIDE_WORK: usize = 100;
const REGION_WORK: usize = 3;
/// The work to answer a question for the first time. With the limit on work, it also limits the memory for answers.
const ANSWER_WORK: usize = 10_000;

pub struct Recursion<'a> {
    /// Sides of chords, each within the next.
    chains: Vec<Vec<Members>>,
    /// For each witness, the regions that hold it, and all witnesses in those.
    holders: Vec<Vec<Members>>,
    companions: Vec<Members>,
    /// For each witness.
    weights: Vec<u64>,
    /// Of any region.
    heaviest: u64,
    answers: HashMap<(Members, usize), bool>,
    work: &'a Meter,
}

impl<'a> Recursion<'a> {
    /// `partings` has, for each direction, one side of each chord. `weights` has one for each witness.
    pub fn new(partings: &[Vec<Members>], regions: &[Members], weights: Vec<u64>, work: &'a Meter) -> Self {
        let count = weights.len();
        let holders_of = |witness| regions.iter().filter(|region| region.contains(witness)).copied().collect();
        let holders: Vec<Vec<Members>> = (0..count).map(holders_of).collect();
        let union = |regions: &Vec<Members>| regions.iter().fold(Members::default(), |all, region| all.with(region));
        let heaviest = regions.iter().map(|region| region.iter().map(|witness| weights[witness]).sum()).max();
        Self {
            chains: partings.iter().flat_map(|sides| chains(sides, Members::of(0..count))).collect(),
            companions: holders.iter().map(union).collect(),
            holders,
            weights,
            heaviest: heaviest.unwrap_or(0),
            answers: HashMap::new(),
            work,
        }
    }

    /// Whether cuts can part `set` into at most so many `pieces`, each within a region.
    pub fn can_saw(&mut self, set: Members, pieces: usize) -> Result<bool, String> {
        if self.surely_needs_more(set, pieces) {
            return Ok(false);
        }
        // A piece for each witness may be too few, but to think otherwise only makes the proof harder.
        let Some(first) = set.iter().next().filter(|_| pieces < set.count() as usize) else { return Ok(true) };
        if let Some(&known) = self.answers.get(&(set, pieces)) {
            return Ok(known);
        }
        charge(self.work, ANSWER_WORK + REGION_WORK * self.holders[first].len())?;
        let mut can = self.holders[first].iter().any(|region| set.is_subset(region));
        for chain in 0..self.chains.len() {
            let mut sides: Vec<Members> = self.chains[chain].iter().map(|side| side.within(&set)).collect();
            sides.dedup();
            sides.retain(|side| *side != set && *side != Members::default());
            for first_pieces in 1..pieces {
                can = can || self.can_part(set, &sides, [first_pieces, pieces - first_pieces])?;
            }
        }
        self.answers.insert((set, pieces), can);
        Ok(can)
    }

    /// Whether one of `sides` and the rest of `set` can be sawn into so many `pieces` each.
    ///
    /// A subset never needs more pieces. So if a side needs too many, all later ones do, and if its rest does, that of
    /// all earlier ones does. This allows a binary search.
    fn can_part(&mut self, set: Members, mut sides: &[Members], pieces: [usize; 2]) -> Result<bool, String> {
        while !sides.is_empty() {
            charge(self.work, SIDE_WORK)?;
            let middle = sides.len() / 2;
            let halves = [sides[middle], set.without(&sides[middle])];
            // The quick test comes first, and then the half with fewer pieces.
            let mut failed = (0..2).find(|&half| self.surely_needs_more(halves[half], pieces[half]));
            for half in if pieces[0] <= pieces[1] { [0, 1] } else { [1, 0] } {
                if failed.is_none() && !self.can_saw(halves[half], pieces[half])? {
                    failed = Some(half);
                }
            }
            sides = match failed {
                None => return Ok(true),
                Some(0) => &sides[..middle],
                Some(_) => &sides[middle + 1..],
            };
        }
        Ok(false)
    }

    /// By its weight, or by witnesses of which no two share a region.
    fn surely_needs_more(&self, set: Members, pieces: usize) -> bool {
        let weight: u64 = set.iter().map(|witness| self.weights[witness]).sum();
        if u128::from(weight) > pieces as u128 * u128::from(self.heaviest) {
            return true;
        }
        let mut rest = set;
        for _ in 0..pieces {
            let Some(loner) = rest.iter().next() else { return false };
            rest = rest.without(&self.companions[loner]);
        }
        rest != Members::default()
    }
}

/// The sides of parallel chords, as few lists in which each lies within the next.
fn chains(sides: &[Members], all: Members) -> Vec<Vec<Members>> {
    let mut sides: Vec<Members> =
        sides.iter().map(|side| if side.contains(0) { all.without(side) } else { *side }).collect();
    sides.sort_by_key(|side| (side.count(), *side));
    sides.dedup();
    let mut chains: Vec<Vec<Members>> = Vec::new();
    for side in sides {
        match chains.iter_mut().find(|chain| chain[chain.len() - 1].is_subset(&side)) {
            Some(chain) => chain.push(side),
            None => chains.push(vec![side]),
        }
    }
    chains
}
