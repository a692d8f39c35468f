//! Under `--stagger`, no seams cross, and two that end on one seam from opposite sides lie well apart.

use super::constraint::{Breach, Constraint, Repair};
use super::draft::Draft;
use crate::geometry::{Junction, Point, Seam, UnionFind};
use crate::solve::problem::{Problem, Task};

/// Two seams go straight on if their headings from a junction add up to a vector no longer than this.
const STRAIGHT: f64 = 1e-3;

pub struct Stagger;

/// A seam as it leaves a junction.
#[derive(Clone, Copy)]
struct Arm {
    junction: Junction,
    seam: usize,
    heading: Point,
    is_drawn: bool,
}

/// Where a seam ends on a straight run of seams.
struct Tee {
    run: usize,
    distance_along: f64,
    is_on_left: bool,
    stem: Arm,
}

impl Constraint for Stagger {
    fn breaches(&self, task: Task, draft: &Draft) -> Vec<Breach> {
        let problem = task.problem;
        if problem.stagger == 0.0 {
            return Vec::new();
        }
        let seams = &draft.division.seams;
        let arms = arms(problem, seams);
        let junctions = || arms.chunk_by(|a, b| a.junction.node == b.junction.node);
        // A run goes on past a hole that it only touches, but what meets on the boundary is no joint.
        let inner = || junctions().filter(|arms| arms[0].junction.contour.is_none());
        let mut runs = UnionFind::new(seams.len());
        for [first, second] in junctions().flat_map(straight_pairs) {
            runs.join(first.seam, second.seam);
        }

        let crossings = inner().filter(|arms| arms.len() > 3 && !arms.iter().all(|arm| arm.is_drawn));
        let mut breaches: Vec<Breach> = crossings.map(|arms| breach(problem, "seams cross", arms[0], 0.0)).collect();
        let mut tees: Vec<Tee> = inner().filter_map(|arms| tee(arms, seams, &mut runs)).collect();
        tees.sort_by(|a, b| a.run.cmp(&b.run).then(a.distance_along.total_cmp(&b.distance_along)));
        for run in tees.chunk_by(|a, b| a.run == b.run) {
            breaches.extend((0..run.len()).filter_map(|index| too_near(problem, &run[index], &run[index + 1..])));
        }
        breaches
    }
}

/// Both ends of each seam, junction by junction.
fn arms(problem: &Problem, seams: &[Seam]) -> Vec<Arm> {
    let mut arms = Vec::with_capacity(2 * seams.len());
    for (number, seam) in seams.iter().enumerate() {
        let heading = seam.segment().chord().unit();
        let is_drawn = problem.is_drawn(&seam.segment());
        arms.push(Arm { junction: seam.ends[0], seam: number, heading, is_drawn });
        arms.push(Arm { junction: seam.ends[1], seam: number, heading: -heading, is_drawn });
    }
    arms.sort_by_key(|arm| arm.junction.node);
    arms
}

/// The pairs of one junction's arms that go straight on.
fn straight_pairs(arms: &[Arm]) -> impl Iterator<Item = [Arm; 2]> {
    let pairs = (0..arms.len()).flat_map(move |index| arms[..index].iter().map(move |other| [*other, arms[index]]));
    pairs.filter(|[first, second]| (first.heading + second.heading).length() <= STRAIGHT)
}

fn tee(arms: &[Arm], seams: &[Seam], runs: &mut UnionFind) -> Option<Tee> {
    if arms.len() != 3 {
        return None;
    }
    let through = straight_pairs(arms).next()?;
    let stem = *arms.iter().find(|arm| through.iter().all(|other| other.seam != arm.seam))?;
    let run = runs.leader(through[0].seam);
    let along = seams[run].segment().chord().unit();
    Some(Tee { run, distance_along: along.dot(stem.junction.point), is_on_left: along.cross(stem.heading) > 0.0, stem })
}

/// The breach that `tee` makes with one of those `ahead` of it on its run.
fn too_near(problem: &Problem, tee: &Tee, ahead: &[Tee]) -> Option<Breach> {
    let distance = |other: &Tee| other.distance_along - tee.distance_along;
    let mut near = ahead.iter().take_while(|other| distance(other) < problem.stagger - problem.slack.fit);
    let other = near.find(|other| other.is_on_left != tee.is_on_left && !(other.stem.is_drawn && tee.stem.is_drawn))?;
    Some(breach(problem, "two joints are nearer than --stagger", tee.stem, distance(other)))
}

fn breach(problem: &Problem, cause: &'static str, arm: Arm, distance: f64) -> Breach {
    let repair = Repair { depth: 1.0 - distance / problem.stagger, radius: distance + problem.slack.hairline };
    Breach { cause, place: arm.junction.point, repair: Some(repair) }
}
