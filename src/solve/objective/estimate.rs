//! What one cut would add to a plan's cost, told without tracing any piece.
//!
//! Tracing takes far longer, so this chooses the few plans that are worth it. It decides nothing.

use super::cost::Objective;
use super::looks::Looks;
use crate::geometry::Segment;
use crate::solve::problem::Problem;

#[derive(Clone, Copy)]
pub struct Estimator<'a> {
    pub problem: &'a Problem,
    pub looks: &'a Looks,
}

impl Estimator<'_> {
    /// For a cut that lies in the material all the way. Infinite if it enters a zone or leaves too thin a neck.
    pub fn cut(self, cut: Segment) -> f64 {
        let problem = self.problem;
        let neck = self.looks.edges.neck_beside(cut, problem.clearance);
        if neck < problem.neck - problem.slack.fit || problem.zones.iter().any(|zone| zone.is_entered_by(&cut)) {
            return f64::INFINITY;
        }
        let objective = Objective::of(problem);
        let crossing = self.looks.crossing(cut);
        let landings = crossing.landings.iter().flatten();
        let on_small_holes = landings.filter(|landing| self.looks.is_small_hole(landing.contour)).count();
        Objective::CUT + objective.seam(&cut, on_small_holes) + objective.neck(neck) + self.looks.lone_cut(&crossing)
    }

    /// What a cut costs beyond its length, which is about the most that sliding it can gain.
    pub fn blemishes(self, cut: Segment) -> f64 {
        self.cut(cut) - Objective::of(self.problem).plain_cut(cut.length())
    }

    pub fn cuts(self, cuts: &[Segment]) -> f64 {
        cuts.iter().map(|cut| self.cut(*cut)).sum()
    }
}
