//! Gives a claimant the dead ends that stand out of its placement, into the room that it keeps for seams.

use super::tiling::{Claimant, Link, Tiling, holds};
use crate::geometry::{Division, Segment};
use crate::solve::problem::Task;

/// Lets claimants have the tiles that none has, where those lie within their stock and leave room for every seam.
pub fn grant_dead_ends(task: Task, tiling: &mut Tiling, division: &Division, claimants: &[Claimant]) {
    let is_bare: Vec<bool> = tiling.tiles.iter().map(|tile| !tile.has_claimant()).collect();
    if task.problem.seam_room.is_zero() || !is_bare.contains(&true) {
        return;
    }
    let earlier_seams = task.earlier_seams_of(division);
    for (number, claimant) in claimants.iter().enumerate() {
        let room = Room { task, claimant };
        let mut is_extra: Vec<bool> = tiling.tiles.iter().map(|tile| !tile.allows(number)).collect();
        for ((face, seams), &tile) in division.pieces.iter().zip(&earlier_seams).zip(&tiling.tile_of) {
            is_extra[tile] = is_extra[tile]
                && holds(&claimant.stock, face, task.problem.slack.fit)
                && seams.iter().all(|&seam| room.suffices_beyond(seam));
        }
        room.drop_cramped(tiling, number, &mut is_extra);

        // Tiles that others can have stay theirs, unless they lead to a bare one.
        let (group_of, count) = tiling.components(|[first, second]| is_extra[first] && is_extra[second]);
        let mut is_needed = vec![false; count];
        let mut is_attached = vec![false; count];
        for tile in (0..is_extra.len()).filter(|&tile| is_extra[tile]) {
            is_needed[group_of[tile]] |= is_bare[tile];
            is_attached[group_of[tile]] |= tiling.adjacency.at(tile).any(|(_, next)| tiling.tiles[next].allows(number));
        }
        for (tile, group) in tiling.tiles.iter_mut().zip(group_of) {
            if is_needed[group] && is_attached[group] {
                tile.allow(number);
            }
        }
    }
}

/// What one claimant's stock leaves for seams.
struct Room<'a> {
    task: Task<'a>,
    claimant: &'a Claimant,
}

impl Room<'_> {
    /// Whether the stock holds what grows from a seam that has the claimant on its left.
    fn suffices_beyond(&self, seam: Segment) -> bool {
        let problem = self.task.problem;
        let outward = -seam.chord().unit().left();
        let overhang = outward * problem.seam_room.towards(outward);
        [seam.from, seam.to].iter().all(|&end| self.claimant.stock.excess(end + overhang) <= problem.slack.fit)
    }

    /// Drops each extra tile whose link to a tile that claimant `number` cannot have would be a seam without room.
    fn drop_cramped(&self, tiling: &Tiling, number: usize, is_extra: &mut [bool]) {
        let mut to_check: Vec<usize> = (0..is_extra.len()).filter(|&tile| is_extra[tile]).collect();
        while let Some(tile) = to_check.pop() {
            let is_cramped = |(link, next): (usize, usize)| {
                let Link { tiles: [left, _], segment, .. } = tiling.links[link];
                let seam = if left == tile { segment } else { segment.reversed() };
                !is_extra[next] && !tiling.tiles[next].allows(number) && !self.suffices_beyond(seam)
            };
            if is_extra[tile] && tiling.adjacency.at(tile).any(is_cramped) {
                is_extra[tile] = false;
                to_check.extend(tiling.adjacency.at(tile).map(|(_, next)| next));
            }
        }
    }
}
