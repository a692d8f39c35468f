//! An owner for each tile, such that each owner's tiles are connected.
//!
//! A stranded tile claims a path to one of its claimants through others' tiles, which may strand others. Tiles that are
//! fought over get dearer, until paths are found that all can live with. This is negotiated congestion, as in the
//! PathFinder router (L. McMurchie and C. Ebeling, 1995).

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Range;

use fastrand::Rng;

use super::tiling::{Claimant, Tiling};
use crate::solve::methods::cover::placement::ACROSS;

/// How many paths may be claimed. Some covers have no assignment, and more claims would waste time on those.
const MOST_CLAIMS: usize = 60;
/// A large cover gets this many for each claimant instead.
const CLAIMS_PER_CLAIMANT: usize = 2;
/// What a path pays for a tile that has no owner.
const FREE_PRICE: u32 = 1;
/// What it pays at first for a tile that has one, so that it makes some detour to avoid that.
const FIRST_PRICE: u32 = 10;
/// By how much a tile gets dearer when it is claimed. Chance keeps two claimants from taking turns for ever.
const PRICE_RISES: Range<u32> = 5..20;
/// What it pays on top for a frail link, which would leave a neck to mend.
const FRAIL_PRICE: u32 = 50;
/// When a claimant must choose between components, area that no other can have counts this many times.
const EXCLUSIVE_WEIGHT: f64 = 1e3;

/// For each tile, the number of one of its claimants. `None` where none was found that keeps all connected.
pub fn assign(tiling: &Tiling, claimants: &[Claimant], random: &mut Rng) -> Option<Vec<usize>> {
    let mut assignment = Assignment {
        tiling,
        claimants: claimants.len(),
        owners: first_owners(tiling, claimants, random),
        prices: vec![FIRST_PRICE; tiling.tiles.len()],
    };
    for _ in 0..MOST_CLAIMS.max(CLAIMS_PER_CLAIMANT * claimants.len()) {
        assignment.release_strays();
        assignment.grow();
        let stranded: Vec<usize> = (0..tiling.tiles.len()).filter(|&tile| assignment.owners[tile].is_none()).collect();
        let Some(tile) = random.choice(stranded) else { return assignment.owners.into_iter().collect() };
        assignment.claim_path(tile, random);
    }
    None
}

/// Gives each tile to the placement in which it lies deepest. Random head starts make each attempt differ.
fn first_owners(tiling: &Tiling, claimants: &[Claimant], random: &mut Rng) -> Vec<Option<usize>> {
    let head_start = |claimant: &Claimant| claimant.placement.half_size[ACROSS] * random.f64();
    let head_starts: Vec<f64> = claimants.iter().map(head_start).collect();
    let owners = tiling.tiles.iter().map(|tile| {
        let depth = |claimant: usize| head_starts[claimant] - claimants[claimant].placement.excess(tile.middle);
        tile.claimants().iter().copied().max_by(|&a, &b| depth(a).total_cmp(&depth(b)))
    });
    owners.collect()
}

struct Assignment<'a> {
    tiling: &'a Tiling,
    /// How many there are.
    claimants: usize,
    /// For each tile.
    owners: Vec<Option<usize>>,
    /// What a path pays for each tile while it has an owner.
    prices: Vec<u32>,
}

impl Assignment<'_> {
    /// Leaves each owner one component: the one that holds most of what no other can have.
    fn release_strays(&mut self) {
        let owners = &self.owners;
        let (component_of, count) = self.tiling.components(|[a, b]| owners[a].is_some() && owners[a] == owners[b]);
        let mut weights = vec![0.0; count];
        for (tile, &component) in self.tiling.tiles.iter().zip(&component_of) {
            weights[component] += if tile.has_one_claimant() { tile.area * EXCLUSIVE_WEIGHT } else { tile.area };
        }
        let mut heaviest: Vec<Option<usize>> = vec![None; self.claimants];
        for (&owner, &component) in owners.iter().zip(&component_of) {
            if let Some(owner) = owner
                && heaviest[owner].is_none_or(|known| weights[component] > weights[known])
            {
                heaviest[owner] = Some(component);
            }
        }
        for (owner, component) in self.owners.iter_mut().zip(component_of) {
            *owner = owner.filter(|&owner| heaviest[owner] == Some(component));
        }
    }

    /// Lets all owners spread over the free tiles that they may have, breadth first.
    fn grow(&mut self) {
        let mut queue: VecDeque<usize> = (0..self.owners.len()).filter(|&tile| self.owners[tile].is_some()).collect();
        while let Some(tile) = queue.pop_front() {
            let Some(owner) = self.owners[tile] else { continue };
            for (_, other) in self.tiling.adjacency.at(tile) {
                if self.owners[other].is_none() && self.tiling.tiles[other].allows(owner) {
                    self.owners[other] = Some(owner);
                    queue.push_back(other);
                }
            }
        }
    }

    /// Gives a stranded tile to one of its claimants, with a path to that claimant's other tiles.
    fn claim_path(&mut self, stranded: usize, random: &mut Rng) {
        let allowed = self.tiling.tiles[stranded].claimants();
        debug_assert!(!allowed.is_empty(), "every tile has a claimant");
        let Some(&claimant) = random.choice(allowed) else { return };
        // A claimant that has lost all its tiles starts again from this one.
        let path = self.cheapest_path(stranded, claimant).unwrap_or_else(|| vec![stranded]);
        for tile in path {
            self.owners[tile] = Some(claimant);
            self.prices[tile] += random.u32(PRICE_RISES);
        }
    }

    /// The cheapest tiles that lead from one that `claimant` owns back to `start`, by Dijkstra's algorithm.
    fn cheapest_path(&self, start: usize, claimant: usize) -> Option<Vec<usize>> {
        let mut came_from = vec![None; self.owners.len()];
        // The cost so far, a tile, and the tile before it.
        let mut frontier = BinaryHeap::from([(Reverse(0), start, start)]);
        while let Some((Reverse(cost), tile, before)) = frontier.pop() {
            if came_from[tile].is_some() {
                continue;
            }
            came_from[tile] = Some(before);
            if self.owners[tile] == Some(claimant) {
                let step_back = |&tile: &usize| came_from[tile].filter(|_| tile != start);
                return Some(std::iter::successors(Some(tile), step_back).collect());
            }
            for (link, other) in self.tiling.adjacency.at(tile) {
                if self.tiling.tiles[other].allows(claimant) {
                    frontier.push((Reverse(cost + self.price(link, other)), other, tile));
                }
            }
        }
        None
    }

    /// What a path pays to enter `tile` over `link`.
    fn price(&self, link: usize, tile: usize) -> u32 {
        let price = if self.owners[tile].is_some() { self.prices[tile] } else { FREE_PRICE };
        if self.tiling.links[link].is_frail { price + FRAIL_PRICE } else { price }
    }
}
