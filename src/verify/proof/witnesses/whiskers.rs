//! Whiskers must lie in the material, and be no longer than the room that the rules demand beyond a seam.

use crate::geometry::{Directions, Point, Segment};
use crate::model::{Part, Rules, Whiskers, Witnesses};
use crate::verify::proof::boundary::Boundary;
use crate::work::Meter;

/// An edge whose angle to a whisker has a smaller cosine is square to it.
const SQUARE: f64 = 1e-12;

/// Checks the whiskers of a proof whose points are known to lie in the material. `rules` are in the drawing's frame.
pub fn check(part: &Part, proof: &Witnesses, rules: &Rules, boundary: &Boundary, work: &Meter) -> Result<(), String> {
    let Some(Whiskers { direction, lengths }) = &proof.whiskers else { return Ok(()) };
    if lengths.len() != proof.points.len() {
        return Err(format!("it has {} points, but whiskers for {}", proof.points.len(), lengths.len()));
    }
    let is_square = |angle: &f64| [0.0, 90.0].iter().any(|turn| Directions::single(direction + turn).contains(*angle));
    let are_all_square = direction.abs() <= 360.0
        && rules.cut_directions().union(&rules.grain).listed().is_some_and(|angles| angles.iter().all(is_square));
    if !are_all_square || !part.seams.is_empty() {
        return Err("whiskers are for grains and seams that all run along or across them".to_owned());
    }
    for (&point, &own) in proof.points.iter().zip(lengths) {
        if !are_permitted(own, rules) {
            return Err(format!("the whiskers of its point {point} are longer than the room that a seam needs"));
        }
        let offsets = Whiskers::offsets(*direction, own).into_iter().filter(|&offset| offset != Point::default());
        if let Some(place) = boundary.contact(offsets.map(|offset| Segment::line(point, point + offset)), work)? {
            return Err(format!("one of its whiskers leaves the material at {place}"));
        }
    }
    Ok(())
}

/// Each of the four may be as long as the allowance. A tongue is on one side only, and so earns a single bar.
fn are_permitted(lengths: [f64; 4], rules: &Rules) -> bool {
    let [ahead, left, behind, right] = lengths;
    let bars = [ahead + behind, left + right];
    let is_cross = lengths.iter().all(|&length| length <= rules.overhang());
    let is_bar = bars.contains(&0.0) && bars.iter().all(|&bar| bar <= rules.tongue());
    lengths.iter().all(|&length| length >= 0.0) && (is_cross || is_bar)
}

/// The whiskers of a post, which the proof does not list: one of the allowance's length at the tip of a notch.
///
/// The post's two `neighbours` must lie behind the whisker and on both sides of it. A taut path that bends at the post
/// then stands for a true one that crosses the whisker. If the material goes on from there to the whisker's tip, the
/// piece's allowance reaches that far.
pub fn of_post(post: Point, neighbours: &[Point], proof: &Witnesses, rules: &Rules, boundary: &Boundary) -> Vec<Point> {
    let (Some(whiskers), &[before, after]) = (&proof.whiskers, neighbours) else { return Vec::new() };
    let arms = [before - post, after - post];
    let points_away = |whisker: &Point| {
        arms.iter().all(|arm| arm.dot(*whisker) <= SQUARE * arm.length() * whisker.length())
            && arms[0].cross(*whisker) * arms[1].cross(*whisker) < 0.0
    };
    let offsets = Whiskers::offsets(whiskers.direction, [rules.overhang(); 4]).into_iter().filter(points_away);
    offsets.filter(|&whisker| !boundary.is_left_by(&Segment::line(post, post + whisker))).collect()
}
