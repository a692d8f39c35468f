//! Improves a large plan by uniting a few neighbouring pieces and solving their union again.

use fastrand::Rng;

use super::draft::{Draft, Rated};
use super::incidence::Incidence;
use super::task::Task;
use crate::geometry::{Divider, Segment};

/// How many pieces are united. Larger groups hold more slack, and take longer to search.
const GROUP: std::ops::RangeInclusive<u32> = 4..=12;
/// The seed of a group is the smallest of this many pieces.
const TOURNAMENT: usize = 6;

/// `solve` gets a group's union and its present pieces, and returns a plan of it with fewer.
pub fn regroup(
    task: Task,
    divider: &Divider,
    plan: &Draft,
    random: &mut Rng,
    solve: impl for<'a> FnOnce(Task<'a>, &'a Divider<'a>, &Draft) -> Option<Rated>,
) -> Option<Rated> {
    let (pieces, seams) = (&plan.division.pieces, &plan.division.seams);
    let incidence = Incidence::new(pieces.len(), seams.iter().map(|seam| seam.sides));
    let smallest = |among: &[usize], tries: usize, random: &mut Rng| {
        (0..tries)
            .filter_map(|_| random.choice(among).copied())
            .min_by(|&a, &b| pieces[a].area().total_cmp(&pieces[b].area()))
    };
    let mut group = vec![smallest(&(0..pieces.len()).collect::<Vec<_>>(), TOURNAMENT, random)?];
    for _ in 1..random.u32(GROUP) {
        // A piece that borders the group several times is drawn more often, which keeps the group compact.
        let around: Vec<usize> = group
            .iter()
            .flat_map(|&piece| incidence.at(piece))
            .map(|(_, other)| other)
            .filter(|other| !group.contains(other))
            .collect();
        group.extend(smallest(&around, 2, random));
    }
    let inside = |sides: [usize; 2]| sides.iter().filter(|side| group.contains(side)).count();
    let segments = |counts: std::ops::RangeInclusive<usize>| {
        seams
            .iter()
            .filter(|seam| counts.contains(&inside(seam.sides)))
            .map(|seam| seam.segment())
            .collect::<Vec<Segment>>()
    };

    let outside = divider.divide(&segments(1..=1))?;
    let probe = segments(2..=2).into_iter().max_by(|a, b| a.length().total_cmp(&b.length()))?.point_at(0.5);
    let union = outside.pieces.iter().position(|piece| piece.contains(probe))?;
    let local = Task { shape: &outside.pieces[union], seams: &task.seams_of(&outside)[union], ..task };
    let local_divider = local.divider();
    let mut start = Draft::whole(local.shape, 0.0);
    (start.division.pieces, start.grains) =
        group.iter().map(|&piece| (pieces[piece].clone(), plan.grains[piece])).unzip();

    let better = solve(local, &local_divider, &start)?;
    let hints = [better.draft.hints(), plan.hints()].concat();
    let whole = Rated::from_cuts(task, divider, &[segments(0..=1), better.draft.segments()].concat(), &hints)?;
    (whole.keeps_necks() && whole.draft.count() < plan.count()).then_some(whole)
}
