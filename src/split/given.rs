//! What a whole job needs when its cuts are given, and not searched for.

use super::plies::in_plies;
use super::same_grain::candidates;
use crate::error::Error;
use crate::geometry::half_turn;
use crate::model::{Cut, Part, Rules};

/// Where a range of grains is permitted, the directions of so many cuts are tried as the job's grain.
const MOST_CUT_DIRECTIONS: usize = 4;

/// The parts of a plan with so many `lists` of cuts: each in its plies, unless they are in plies already.
pub fn parts_for_lists(parts: &[Part], lists: usize, rules: &Rules) -> Vec<Part> {
    let is_laminate =
        |plies: &[Part]| plies.len() == rules.plies && plies.iter().all(|ply| ply.shape == plies[0].shape);
    if lists == parts.len() && parts.chunks(rules.plies).all(is_laminate) {
        return parts.to_vec();
    }
    in_plies(parts, rules.plies)
}

/// What `make` gives under the rules, with the rules as a plan holds them. Under the same grain, it is tried with one
/// grain after another, and fails with the error of the first.
pub fn at_one_grain<T>(
    parts: &[Part],
    cuts: &[Vec<Cut>],
    rules: &Rules,
    make: impl Fn(&Rules) -> Result<T, Error>,
) -> Result<(Rules, T), Error> {
    let made_under = |rules: Rules| make(&rules).map(|made| (rules, made));
    if !rules.same_grain || rules.chosen_grain.is_some() {
        return made_under(rules.clone());
    }
    let mut grains = candidates(parts, rules);
    if rules.grain.listed().is_none() {
        let directions = parts.iter().zip(cuts).flat_map(|(part, cuts)| {
            cuts.iter().map(move |cut| cut.segment().chord().angle() - rules.grain_zero(part))
        });
        let square = directions.take(MOST_CUT_DIRECTIONS).flat_map(|angle| [angle, angle + 90.0]).map(half_turn);
        grains.extend(square.filter(|grain| rules.grain.contains(*grain)));
    }
    made_under(rules.with_chosen_grain(grains[0])).or_else(|error| {
        let others = grains[1..].iter().find_map(|grain| made_under(rules.with_chosen_grain(*grain)).ok());
        others.ok_or_else(|| error.about(format!("no one grain serves all parts; at {} degrees", grains[0])))
    })
}
