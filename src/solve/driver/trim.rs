//! Plans for a part that gets a trim outside its outline.
//!
//! The methods know no trim. They solve problems that have none, and their cuts are then held against the true one.

use super::budget::Budget;
use super::part::solve_bare;
use super::{drawn, naming};
use crate::error::{Error, ErrorKind};
use crate::geometry::{Rounding, Segment, Shape, is_convex};
use crate::model::{Part, PartPlan, Proof, Rules, Search};
use crate::solve::bound::{self, Bound};
use crate::solve::constraints::{Origin, Partition};
use crate::solve::problem::{Problem, Task, Trace};

/// The last resort keeps so many trims free along each edge of the stock, tried in turn. One is enough unless a seam
/// meets the outline at a slant, and the last is enough for any.
const SPARE_TRIMS: [f64; 4] = [0.5, 1.0, 2.0, 4.0];

/// Splits the part at position `index` of its drawing. `rules` are in the drawing's frame.
pub fn solve(part: &Part, index: usize, rules: &Rules, budget: Budget, search: &Search) -> Result<PartPlan, Error> {
    if rules.trim == 0.0 {
        return solve_bare(part, index, rules, budget, search);
    }
    // A listener must not be shown plans that leave no room for the trim.
    let unheard = search.clone().with_listener(|_, _| {});
    let trace = Trace::new(index);
    let problem = Problem::new(part, rules, rules.neck(), &unheard, &trace);
    let solver = TrimSolver { part, index, rules, bare_rules: rules.clone().with_trim(0.0), budget, problem };
    let plan = solver.solve()?;
    search.announce(index, &plan);
    Ok(plan)
}

struct TrimSolver<'a> {
    part: &'a Part,
    index: usize,
    rules: &'a Rules,
    bare_rules: Rules,
    budget: Budget,
    /// With the trim.
    problem: Problem,
}

impl TrimSolver<'_> {
    fn solve(&self) -> Result<PartPlan, Error> {
        let border = self.problem.border.as_ref().ok_or_else(|| gave_up("the outline cannot be offset by its trim"))?;
        let grown = border.around(&self.part.shape.holes);
        // A trim only takes room, so what is proven without it, a bound or that there is no plan, holds with it.
        let bare = self.solve_without_trim(self.part, &self.bare_rules)?;
        let plan = self.trimmed(&bare).or_else(|| self.with_room_made(grown.clone()));
        let plan =
            plan.ok_or_else(|| gave_up("no plan was found that leaves room for the trim, though one may exist"))?;

        let mut bound = self.bound_by_size(&grown);
        // The bare proof may rest on necks that this plan has given up.
        if plan.min_neck >= bare.min_neck && bare.lower_bound >= bound.count {
            bound = Bound { count: bare.lower_bound, proof: bare.proof };
        }
        let min_neck = plan.min_neck.min(bare.min_neck);
        Ok(PartPlan { lower_bound: bound.count, proof: bound.proof, min_neck, ..plan })
    }

    /// The cuts for the part with its trim all round, or if they serve the bare part badly, those for smaller stock.
    fn with_room_made(&self, grown: Shape) -> Option<PartPlan> {
        let grown_part = Part { shape: grown, ..self.part.clone() };
        let mut best = None;
        if let Ok(grown_plan) = self.solve_without_trim(&grown_part, &self.bare_rules) {
            best = self.trimmed(&grown_plan);
            if best.as_ref().is_some_and(|plan| plan.pieces.len() <= grown_plan.pieces.len()) {
                return best;
            }
        }
        let on_smaller_stock = SPARE_TRIMS.into_iter().find_map(|trims| {
            let rules = self.bare_rules.clone().with_margin(self.rules.margin + trims * self.rules.trim);
            rules.check().ok()?;
            self.trimmed(&self.solve_without_trim(self.part, &rules).ok()?)
        });
        best.into_iter().chain(on_smaller_stock).min_by_key(|plan| plan.pieces.len())
    }

    fn solve_without_trim(&self, part: &Part, rules: &Rules) -> Result<PartPlan, Error> {
        solve_bare(part, self.index, rules, self.budget, &self.problem.search)
    }

    /// What the cuts of `other` make of the part, if that keeps every rule with the trim. Its bound is still `other`'s.
    fn trimmed(&self, other: &PartPlan) -> Option<PartPlan> {
        let problem = Problem { neck: other.min_neck.max(self.problem.slack.hairline), ..self.problem.clone() };
        let task = Task::new(&self.part.shape, &problem);
        let cuts: Vec<Segment> = other.cuts.iter().map(|cut| cut.segment()).collect();
        let mut grains: Vec<f64> = other.pieces.iter().map(|piece| piece.grain).collect();
        grains.sort_by(f64::total_cmp);
        grains.dedup();
        let division = task.divide(&task.divider(), &cuts)?;
        let checked = Partition::check(task, division, &grains, Origin::Other);
        let partition = checked
            .and_then(|partition| partition.breaches().first().copied().map_or(Ok(partition), Err))
            .inspect_err(|breach| log::info!("{}: with the trim, {breach}", problem.trace))
            .ok()?;
        let (cuts, pieces) = naming::named(partition, self.index, problem.stock.short_side());
        Some(PartPlan { part: self.part.clone(), cuts, pieces, ..other.clone() })
    }

    /// The pieces with their trim cover `grown`. Only such proofs are taken as need no more than its width, which is the
    /// part's and twice the trim.
    fn bound_by_size(&self, grown: &Shape) -> Bound {
        let rules = Rules { allowance: 0.0, joint: None, ..self.bare_rules.clone() };
        let bound = bound::quick(grown, &rules);
        match bound.proof {
            Proof::Extent { .. } | Proof::Oversize => bound,
            Proof::Convex if is_convex(&self.part.shape, Rounding::Counts) => bound,
            _ => drawn::quick_bound(self.part, &self.bare_rules),
        }
    }
}

fn gave_up(message: &str) -> Error {
    Error::new(ErrorKind::GaveUp, "no-plan-found", message)
        .with_mend("try a smaller --trim, wider stock or more --cuts directions")
}
