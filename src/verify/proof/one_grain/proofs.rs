//! The exact count, and the longest run across the grain.

use super::bans::Bans;
use super::recount::fewest_pieces;
use crate::geometry::{Contour, Shape, Transform};
use crate::model::{Part, Rules};
use crate::verify::proof::piece_limits::PieceLimits;
use crate::verify::proof::sweep::borders::borders;
use crate::verify::proof::sweep::slabs::{Decomposition, TANGLED};
use crate::verify::proof::work_limit::meter;

/// The share of the slack that cuts may not spend: making corners level takes half, and a little is left for rounding.
/// If they could spend it all, a few pieces in a row would gain a whole least neck from slack alone.
const UNSPENT_SLACK: f64 = 0.53;

/// Counts again the fewest pieces that chords along the grain can make of a part without holes.
pub fn count(part: &Part, min_neck: f64, rules: &Rules, limits: &PieceLimits, fewer: usize) -> Result<(), String> {
    let shape = &part.shape;
    let upright = upright(shape, rules)?;
    if !shape.holes.is_empty() {
        return Err("the proof is for a part without holes".to_owned());
    }
    let epsilon = limits.slack.snap;
    let borders_of = |ring: &Contour| borders([ring.transformed(&upright)], epsilon);
    let outline = borders_of(&shape.outer);
    let zones: Vec<_> = part.keep_out.iter().map(borders_of).collect();
    let tree = Decomposition::new(&outline, epsilon).filter(Decomposition::may_be_tree).ok_or(TANGLED)?;

    let work = meter();
    // Even with no least neck asked for, no piece may hang by a rounding error.
    let least_neck = min_neck.max(limits.slack.hairline);
    let bans = Bans::new(&tree, least_neck, &zones, &work)?;
    let width = limits.stock.width - UNSPENT_SLACK * limits.slack.fit;
    let count = fewest_pieces(&tree, bans, width, &work)?;
    if count > fewer as f64 {
        return Ok(());
    }
    Err(format!("cuts along the grain can make {count} pieces"))
}

/// Along a path on which `x` only rises, both pieces at each seam overhang it by the allowance.
pub fn run(shape: &Shape, rules: &Rules, limits: &PieceLimits, fewer: usize) -> Result<(), String> {
    let upright = upright(shape, rules)?;
    let epsilon = limits.slack.snap;
    let outline = borders(shape.contours().map(|ring| ring.transformed(&upright)), epsilon);
    let run = longest_run(&Decomposition::new(&outline, epsilon).ok_or(TANGLED)?);
    let spanned = fewer as f64 * limits.stock.width - (fewer - 1) as f64 * 2.0 * rules.overhang();
    if run > spanned {
        return Ok(());
    }
    Err(format!("{fewer} pieces with their allowance can span {spanned:.3} mm, and the longest run is {run:.3} mm"))
}

fn longest_run(Decomposition { slabs, links, .. }: &Decomposition) -> f64 {
    // Going through the links from right to left, a slab's furthest end is final before it is handed on.
    let mut ends: Vec<f64> = slabs.iter().map(|slab| slab.x.high).collect();
    for link in links.iter().rev() {
        let [left, right] = link.slabs;
        ends[left] = ends[left].max(ends[right]);
    }
    slabs.iter().zip(ends).map(|(slab, end)| end - slab.x.low).fold(0.0, f64::max)
}

/// The map that stands the only grain upright, if all cuts run along it.
fn upright(shape: &Shape, rules: &Rules) -> Result<Transform, String> {
    let cuts = rules.cut_directions();
    let grain = rules.grain.only().filter(|&grain| cuts.only().is_some() && cuts.contains(grain));
    let grain = grain.ok_or("the proof is for one grain with cuts along it only")?;
    Ok(Transform::translation(-shape.bounds().center()).then(Transform::rotation(90.0 - grain)))
}
