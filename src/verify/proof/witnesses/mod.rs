//! The proof from witnesses: points of the material that too few pieces cannot hold.

mod members;
mod places;
mod regions;
mod saw;
mod steps;
mod taut_paths;
mod whiskers;

use super::boundary::Boundary;
use super::piece_limits::PieceLimits;
use super::work_limit::meter;
use crate::model::{Part, Rules, Witnesses};
use taut_paths::TautPaths;

/// Checks that the points and fences are where they must be, lists what one piece can hold, and follows the steps.
pub fn check(part: &Part, proof: &Witnesses, rules: &Rules, fewer: usize) -> Result<(), String> {
    let work = meter();
    let shape = &part.shape;
    let mut limits = PieceLimits::new(rules);
    let boundary = Boundary::new(shape, limits.slack.fit);
    places::check(shape, proof, &boundary, &work)?;
    whiskers::check(part, proof, rules, &boundary, &work)?;
    // Stock that is longer than the part is a roll.
    limits.stock.length = limits.stock.length.filter(|&length| length < shape.bounds().size().length());
    let paths =
        TautPaths::new(proof, |post, neighbours| whiskers::of_post(post, neighbours, proof, rules, &boundary), &work)?;
    let regions = regions::list(&paths, proof.angle_step, &limits, &work)?;
    let partings = || saw::partings(part, proof, rules, &work);
    steps::follow(proof, regions, partings, fewer, &work)
}
