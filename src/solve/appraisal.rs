//! The solver's view of single seams, for a search outside it that moves them.

use std::sync::OnceLock;

use super::constraints::{Origin, Partition};
use super::objective::{Looks, Objective};
use super::problem::{Problem, Task, Trace};
use crate::geometry::{Divider, Division, Segment, SegmentIndex, Symmetry};
use crate::model::{Cut, PartPlan, Rules, Search};

pub use super::problem::SeamRoom;

/// Says what a seam would cost in one part, and where cuts would part it.
pub struct Appraiser<'a> {
    plan: &'a PartPlan,
    problem: Problem,
    /// The same on stock that holds any piece.
    roomy: Problem,
    divider: Divider<'a>,
    small_holes: Option<SegmentIndex>,
    /// Surveyed when first needed.
    looks: OnceLock<Looks>,
}

impl<'a> Appraiser<'a> {
    /// `rules` are in the drawing's frame.
    pub fn new(plan: &'a PartPlan, rules: &Rules) -> Self {
        let shape = &plan.part.shape;
        let problem = Problem::new(&plan.part, rules, plan.min_neck, &Search::default(), &Trace::default());
        let task = Task::new(shape, &problem);
        let small = shape.contours().zip(task.small_holes()).filter(|(_, is_small)| *is_small);
        let edges: Vec<Segment> = small.flat_map(|(hole, _)| hole.segments()).collect();
        let divider = Divider::new(shape).with_epsilon_at_most(problem.slack.node);
        let small_holes = (!edges.is_empty()).then(|| SegmentIndex::new(edges));
        let roomy = Problem { stock: problem.stock.grown(2.0 * plan.part.size().length()), ..problem.clone() };
        Self { plan, problem, roomy, divider, small_holes, looks: OnceLock::new() }
    }

    /// A seam keeps this far from notches and holes where it can.
    pub fn clearance(&self) -> f64 {
        self.problem.clearance
    }

    /// Whether a hole of this size is a feature that [`Self::cost`] keeps seams away from.
    pub fn is_small_hole(&self, size: f64) -> bool {
        self.problem.is_small_hole(size)
    }

    /// On the solver's scale, for the seam's length and for the marks and small holes that it crosses. `None` if it
    /// enters a keep-out zone, or leaves too thin a neck beside a small hole.
    pub fn cost(&self, seam: &Segment) -> Option<f64> {
        if self.problem.zones.iter().any(|zone| zone.is_entered_by(seam)) {
            return None;
        }
        Some(Objective::of(&self.problem).seam(seam, self.ends_on_small_holes(seam)?))
    }

    fn ends_on_small_holes(&self, seam: &Segment) -> Option<usize> {
        let Some(holes) = &self.small_holes else { return Some(0) };
        let mut crossings = 0;
        let mut is_near = false;
        for (_, edge) in holes.along(*seam, self.plan.min_neck) {
            let (here, there) = seam.closest_pair(edge);
            crossings += edge.intersections(seam, self.divider.epsilon).len();
            is_near |= here.distance(there) < self.plan.min_neck;
        }
        (crossings > 0 || !is_near).then_some(crossings)
    }

    /// The true pieces that `cuts` make, and the stretches of them that have a different piece on each side.
    pub fn divide(&self, cuts: &[Segment]) -> Option<Division> {
        self.divider.divide(cuts)
    }

    /// Whether there are `cuts`, and some mirror of the outline takes them to themselves.
    pub fn are_mirrored(&self, cuts: &[Cut]) -> bool {
        if cuts.is_empty() {
            return false;
        }
        let looks = self.looks.get_or_init(|| Looks::of(Task::new(&self.plan.part.shape, &self.problem)));
        let segments: Vec<Segment> = cuts.iter().copied().map(Cut::segment).collect();
        looks.symmetries_of(&segments).iter().any(Symmetry::is_mirror)
    }

    /// Whether some rule ties seams to each other or to guides, so that [`Self::cost`] cannot judge them one by one.
    pub fn ties_seams(&self) -> bool {
        self.problem.stagger > 0.0 || self.problem.min_piece > 0.0 || !self.plan.part.guides.is_empty()
    }

    /// Whether `cuts` keep every rule but the size of the stock.
    pub fn admits(&self, cuts: &[Segment]) -> bool {
        let task = Task::new(&self.plan.part.shape, &self.roomy);
        let checked = self.divide(cuts).map(|division| Partition::check(task, division, &[], Origin::Other));
        checked.is_some_and(|checked| checked.is_ok_and(|partition| partition.is_sound()))
    }
}
