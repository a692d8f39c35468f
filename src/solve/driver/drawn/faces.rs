//! Solves the faces between fixed cuts, and puts their plans together.

use rayon::prelude::*;

use crate::geometry::{Contour, Divider, Division, Segment, Shape};
use crate::model::{Part, Rules};
use crate::solve::bound::Bound;
use crate::solve::constraints::{Breach, Origin, Partition};
use crate::solve::driver::budget::Budget;
use crate::solve::driver::method::Method;
use crate::solve::driver::solution::Attempt;
use crate::solve::driver::tidy;
use crate::solve::objective::Candidate;
use crate::solve::problem::{Problem, Task, Zone};
use crate::solve::refine::polish;

/// The zone that keeps a joint from facing another is this many millimetres deep: enough for any cut that ends there to
/// enter it.
const JOINT_ZONE_DEPTH: f64 = 0.1;
/// A cut whose angle to a seam has a smaller sine runs along it, and makes no joint.
const PARALLEL: f64 = 1e-3;

/// A part with drawn seams, at one least neck.
#[derive(Clone, Copy)]
pub struct FaceSolver<'a> {
    pub part: &'a Part,
    /// In the drawing's frame.
    pub rules: &'a Rules,
    /// For the whole part.
    pub task: Task<'a>,
    pub divider: &'a Divider<'a>,
}

/// A face, and how it is split.
pub struct Face {
    pub shape: Shape,
    pub bound: Bound,
    /// As [`Task::seams`] wants them.
    seams: Vec<Segment>,
    cuts: Vec<Segment>,
    grains: Vec<f64>,
}

impl FaceSolver<'_> {
    pub fn divide(&self, cuts: &[Segment]) -> Result<Division, Breach> {
        let untraced = || Breach::fatal("the pieces cannot be traced", cuts[0].from);
        self.task.divide(self.divider, cuts).ok_or_else(untraced)
    }

    /// Each face between the `fixed` cuts, solved with no regard for the others.
    pub fn faces(&self, fixed: &[Segment], budget: Budget) -> Result<Vec<Face>, Breach> {
        let division = self.divide(fixed)?;
        let seams = self.task.seams_of(&division);
        let problem = self.task.problem.for_face();
        let tasks: Vec<Task> = (division.pieces.iter().zip(&seams))
            .map(|(shape, seams)| Task::new(shape, &problem).for_piece(shape, seams))
            .collect();
        let budget = budget.shared_between(tasks.iter().filter(|task| task.grain(&[]).is_none()).count());
        // All results are gathered first, so that which failure is told does not depend on the threads.
        let solved: Vec<_> = tasks.into_par_iter().map(|task| self.face(task, budget)).collect();
        solved.into_iter().collect()
    }

    fn face(&self, task: Task, budget: Budget) -> Result<Face, Breach> {
        let shape = task.shape.clone();
        let seams = task.seams.to_vec();
        if let Some(grain) = task.grain(&[]) {
            return Ok(Face { shape, seams, bound: Bound::TRIVIAL, cuts: Vec::new(), grains: vec![grain] });
        }
        let Part { marks, keep_out, guides, .. } = self.part;
        let alone =
            Part { marks: marks.clone(), keep_out: keep_out.clone(), guides: guides.clone(), ..Part::new(shape) };
        let attempt = Attempt { task, rules: self.rules, budget, announce: &|_, _| () };
        let unsolved = || Breach::fatal("no cuts were found for the face", task.shape.bounds().center());
        let solution = Method::for_part(&alone, self.rules).solve(attempt).ok_or_else(unsolved)?;
        let (solution, _) = tidy::tidied(attempt, solution);
        let cuts = solution.partition.segments();
        let grains = solution.partition.distinct_grains();
        Ok(Face { shape: alone.shape, seams, bound: solution.bound, cuts, grains })
    }

    /// The sound plan that the `fixed` cuts make with those of their `faces`.
    pub fn assemble(&self, fixed: &[Segment], faces: &[Face], budget: Budget) -> Result<Candidate, Breach> {
        let mut cuts = fixed.to_vec();
        let mut hints: Vec<f64> = Vec::new();
        let for_each = budget.shared_between(faces.iter().filter(|face| !face.cuts.is_empty()).count());
        for face in faces {
            let staggered = self.staggered(face, fixed, &cuts, for_each);
            let face = staggered.as_ref().unwrap_or(face);
            cuts.extend(&face.cuts);
            for grain in &face.grains {
                if !hints.contains(grain) {
                    hints.push(*grain);
                }
            }
        }
        let partition = Partition::check(self.task, self.divide(&cuts)?, &hints, Origin::Other)?;
        let mut plan = Candidate::new(self.task, partition);
        // A face cannot see the necks and joints that it makes together with its neighbours.
        if !plan.is_sound() {
            plan = self.polished(plan, budget);
        }
        match plan.partition.breaches().first() {
            Some(breach) => Err(*breach),
            None => Ok(plan),
        }
    }

    pub fn polished(&self, plan: Candidate, budget: Budget) -> Candidate {
        let work = budget.polish_work(plan.count());
        polish(self.task, self.divider, plan, work)
    }

    /// The face solved again, if its cuts end too near where `earlier` ones end on the other side of a fixed cut.
    fn staggered(&self, face: &Face, fixed: &[Segment], earlier: &[Segment], budget: Budget) -> Option<Face> {
        if self.task.problem.stagger == 0.0 || face.cuts.is_empty() {
            return None;
        }
        let stems = earlier.iter().flat_map(|cut| [*cut, cut.reversed()]);
        let zones: Vec<Zone> =
            stems.flat_map(|stem| fixed.iter().filter_map(move |seam| self.zone_facing(&stem, seam))).collect();
        if !zones.iter().any(|zone| face.cuts.iter().any(|cut| zone.is_entered_by(cut))) {
            return None;
        }
        let mut problem: Problem = self.task.problem.for_face();
        problem.zones.extend(zones);
        self.face(Task::new(&face.shape, &problem).for_piece(&face.shape, &face.seams), budget).ok()
    }

    /// If `stem` ends on `seam`, the strip along the far side in which no other cut may end.
    fn zone_facing(&self, stem: &Segment, seam: &Segment) -> Option<Zone> {
        let Problem { slack, stagger, .. } = *self.task.problem;
        let along = seam.chord().unit();
        let lean = along.cross(stem.chord().unit());
        let is_clear_of_ends = [seam.from, seam.to].iter().all(|end| end.distance(stem.to) > slack.fit);
        if lean.abs() < PARALLEL || !is_clear_of_ends || seam.distance(stem.to) > slack.fit {
            return None;
        }
        let beyond = along.left() * (lean.signum() * JOINT_ZONE_DEPTH);
        let [back, ahead] = [stem.to - along * stagger, stem.to + along * stagger];
        Some(Zone::new(&Contour::polygon([back, ahead, ahead + beyond, back + beyond]).wound(true), slack.snap))
    }
}
