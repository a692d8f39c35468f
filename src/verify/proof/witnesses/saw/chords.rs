//! The sets of witnesses that lie on one side of a chord.

use crate::geometry::{Point, Shape, Transform};
use crate::model::{Part, Rules, Slack, Witnesses};
use crate::verify::proof::sweep::borders::borders;
use crate::verify::proof::sweep::slabs::{Decomposition, LEFT, RIGHT, TANGLED};
use crate::verify::proof::witnesses::members::Members;
use crate::verify::proof::work_limit::charge;
use crate::work::Meter;

/// Witnesses within this share of the slack of one chord are moved to the same side of it. Regions allow for more.
const TIE_SHARE: f64 = 1.0 / 64.0;
/// The work to test a witness against a slab, and to hand a set over a link.
const SLAB_WORK: usize = 5;
const LINK_WORK: usize = 50;

/// For each permitted direction, one side of each chord. `rules` are in the drawing's frame.
pub fn partings(part: &Part, proof: &Witnesses, rules: &Rules, work: &Meter) -> Result<Vec<Vec<Members>>, String> {
    let is_plain = part.shape.holes.is_empty() && part.seams.is_empty() && proof.whiskers.is_none();
    let directions = rules.cut_directions().listed().filter(|_| rules.guillotine && is_plain);
    let directions = directions.ok_or(
        "`saw` is for guillotine cuts in listed directions, and for a part without holes, drawn seams and whiskers",
    )?;
    directions.into_iter().map(|direction| sides(&part.shape, &proof.points, direction, rules.slack(), work)).collect()
}

/// The left side of each chord in one direction.
fn sides(shape: &Shape, points: &[Point], direction: f64, slack: Slack, work: &Meter) -> Result<Vec<Members>, String> {
    let upright = Transform::translation(-shape.bounds().center()).then(Transform::rotation(90.0 - direction));
    let outline = borders([shape.outer.transformed(&upright)], slack.snap);
    let tree = Decomposition::new(&outline, slack.snap).filter(Decomposition::may_be_tree).ok_or(TANGLED)?;
    charge(work, tree.slabs.len() * (SLAB_WORK * points.len() + LINK_WORK))?;

    let points: Vec<Point> = points.iter().map(|&point| upright.point(point)).collect();
    let mut in_slab = vec![Vec::new(); tree.slabs.len()];
    for (witness, point) in points.iter().enumerate() {
        let is_over = |low: f64, high: f64, value: f64| (low..=high).contains(&value);
        let slab = tree.slabs.iter().position(|slab| {
            is_over(slab.x.low, slab.x.high, point.x)
                && is_over(slab.chord(point.x).low, slab.chord(point.x).high, point.y)
        });
        in_slab[slab.ok_or("one of its points lies on no chord")?].push(witness);
    }

    let left_of_link = left_of_links(&tree, &in_slab, Members::of(0..points.len()))?;
    let mut sides = left_of_link.clone();
    for (slab, mut witnesses) in tree.slabs.iter().zip(in_slab) {
        let mut left = slab.links[LEFT].clone().fold(Members::default(), |left, link| left.with(&left_of_link[link]));
        sides.push(left);
        witnesses.sort_by(|&a, &b| points[a].x.total_cmp(&points[b].x));
        let mut rest = &witnesses[..];
        while let Some(&first) = rest.first() {
            let ties = rest.partition_point(|&other| points[other].x <= points[first].x + TIE_SHARE * slack.fit);
            left = left.with(&Members::of(rest[..ties].iter().copied()));
            sides.push(left);
            rest = &rest[ties..];
        }
    }
    Ok(sides)
}

/// For each link, the witnesses that stay with its left slab when the tree is cut there.
fn left_of_links(tree: &Decomposition, in_slab: &[Vec<usize>], all: Members) -> Result<Vec<Members>, String> {
    // Leaves are plucked one by one, and hand their witnesses on over their last link.
    let mut gathered: Vec<Members> = in_slab.iter().map(|own| Members::of(own.iter().copied())).collect();
    let mut degrees: Vec<usize> =
        tree.slabs.iter().map(|slab| slab.links[LEFT].len() + slab.links[RIGHT].len()).collect();
    let mut leaves: Vec<usize> = (0..degrees.len()).filter(|&slab| degrees[slab] == 1).collect();
    let mut left_of_link = vec![None; tree.links.len()];
    while let Some(leaf) = leaves.pop() {
        let mut links = tree.slabs[leaf].links.iter().cloned().flatten();
        let Some(link) = links.find(|&link| left_of_link[link].is_none()) else { continue };
        let [left, right] = tree.links[link].slabs;
        let stem = if leaf == left { right } else { left };
        left_of_link[link] = Some(if leaf == left { gathered[leaf] } else { all.without(&gathered[leaf]) });
        gathered[stem] = gathered[stem].with(&gathered[leaf]);
        degrees[stem] -= 1;
        if degrees[stem] == 1 {
            leaves.push(stem);
        }
    }
    left_of_link.into_iter().collect::<Option<_>>().ok_or_else(|| TANGLED.to_owned())
}
