//! Large neighbourhood search (P. Shaw, CP 1998): a few neighbouring pieces of a large plan are united, and their union
//! is solved again as a task of its own.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::geometry::{Adjacency, Divider, Segment, Shape};
use crate::solve::constraints::Partition;
use crate::solve::objective::Candidate;
use crate::solve::problem::Task;

/// A group starts from the smallest of this many random pieces, since small pieces are the easiest to do without.
const SEED_DRAWS: usize = 6;
/// It grows by the smallest of this many random neighbours.
const NEIGHBOUR_DRAWS: usize = 2;

/// Some connected pieces of a plan, and their union.
pub struct Neighbourhood {
    /// The pieces as they are now.
    pub pieces: Vec<Shape>,
    /// One for each of them.
    pub grains: Vec<f64>,
    union: Shape,
    /// The seams on the union's boundary, as [`Task::seams`] wants them.
    union_seams: Vec<Segment>,
    /// All seams of the plan that are not inside the union.
    kept_seams: Vec<Segment>,
}

impl Neighbourhood {
    /// A random neighbourhood of `plan`, which splits the task's shape, with one of these `sizes` in pieces. `None`
    /// where it would be a single piece.
    pub fn draw(
        task: Task,
        divider: &Divider,
        plan: &Partition,
        sizes: RangeInclusive<u32>,
        random: &mut Rng,
    ) -> Option<Self> {
        let group = draw_group(plan, sizes, random)?;
        let mut kept_seams = Vec::new();
        let mut border = Vec::new();
        let mut inner = Vec::new();
        for seam in &plan.division().seams {
            let sides_in_group = seam.sides.iter().filter(|side| group.contains(side)).count();
            match sides_in_group {
                0 => kept_seams.push(seam.segment()),
                1 => {
                    kept_seams.push(seam.segment());
                    border.push(seam.segment());
                }
                _ => inner.push(seam.segment()),
            }
        }

        // Cutting along the border alone leaves the union in one piece. The middle of an inner seam tells which.
        let mut division = task.divide(divider, &border)?;
        let longest_inner = inner.into_iter().max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let position = division.pieces.iter().position(|piece| piece.contains(longest_inner.point_at(0.5)))?;
        let union_seams = task.seams_of(&division).swap_remove(position);
        Some(Self {
            pieces: group.iter().map(|&piece| plan.pieces()[piece].clone()).collect(),
            grains: group.iter().map(|&piece| plan.grains()[piece]).collect(),
            union: division.pieces.swap_remove(position),
            union_seams,
            kept_seams,
        })
    }

    /// The task of splitting the union.
    pub fn task<'a>(&'a self, whole: Task<'a>) -> Task<'a> {
        whole.for_piece(&self.union, &self.union_seams)
    }

    /// `plan` with the union split as `local` splits it, if that is sound and has fewer pieces.
    pub fn replaced(&self, task: Task, divider: &Divider, plan: &Partition, local: &Partition) -> Option<Candidate> {
        let hints = [local.distinct_grains(), plan.distinct_grains()].concat();
        let cuts = [self.kept_seams.clone(), local.segments()].concat();
        // The new cuts end on the border, where they may make necks that the local task could not see.
        let whole = Candidate::from_cuts(task, divider, &cuts, &hints)?;
        (whole.is_sound() && whole.count() < plan.count()).then_some(whole)
    }
}

/// The numbers of some connected pieces.
fn draw_group(plan: &Partition, sizes: RangeInclusive<u32>, random: &mut Rng) -> Option<Vec<usize>> {
    let pieces = plan.pieces();
    let adjacency = Adjacency::new(pieces.len(), plan.division().seams.iter().map(|seam| seam.sides));
    let all: Vec<usize> = (0..pieces.len()).collect();
    let mut group = vec![smallest_of_draws(pieces, &all, SEED_DRAWS, random)?];
    for _ in 1..random.u32(sizes) {
        // A piece that borders the group several times is drawn more often, which keeps the group compact.
        let neighbours = group.iter().flat_map(|&piece| adjacency.at(piece)).map(|(_, other)| other);
        let outside: Vec<usize> = neighbours.filter(|other| !group.contains(other)).collect();
        group.extend(smallest_of_draws(pieces, &outside, NEIGHBOUR_DRAWS, random));
    }
    Some(group)
}

/// Tournament selection: the smallest of so many pieces drawn from `among`.
fn smallest_of_draws(pieces: &[Shape], among: &[usize], draws: usize, random: &mut Rng) -> Option<usize> {
    let drawn = (0..draws).filter_map(|_| random.choice(among).copied());
    drawn.min_by(|&a, &b| pieces[a].area().total_cmp(&pieces[b].area()))
}
