//! Every check of one part's geometry, in order.

use super::fault::{Fault, MOST_FAULTS};
use super::partition::{self, Balance, connectivity};
use super::rules::{self, PartView};
use super::tiles;
use super::tolerances::Tolerances;
use crate::geometry::{BoundaryTree, ObbTree, Shape};
use crate::model::{Part, PartPlan, Piece, Plan, Proof, Rules, Untidied};

/// What is wrong with the geometry of a part's plan that was just made. `rules` are the plan's, as asked for.
pub fn part_faults(plan: &PartPlan, rules: &Rules) -> Vec<Fault> {
    faults_within(plan, rules, Tolerances::exact(plan, rules))
}

/// What is wrong with the geometry of a part of a plan that was read from a file.
pub fn stored_faults(part: &PartPlan, plan: &Plan) -> Vec<Fault> {
    let shape = &part.part.shape;
    let tolerances = Tolerances::rounded(part, &plan.rules, plan.tolerance);
    // An outline from a file has not been through the importer's checks.
    let flaw = connectivity::degenerate(shape)
        .or_else(|| connectivity::flaw(&BoundaryTree::new(shape.contours()), &[], tolerances));
    match flaw {
        Some(flaw) => vec![flaw.of_outline()],
        None => faults_within(part, &plan.rules, tolerances),
    }
}

/// `rules` are the plan's, as asked for. The outline is taken to be sound, and the proof is not looked at.
pub fn faults_within(plan: &PartPlan, rules: &Rules, tolerances: Tolerances) -> Vec<Fault> {
    let unreadable = unreadable(plan);
    if !unreadable.is_empty() {
        return unreadable;
    }
    let (outline, cuts) = rayon::join(
        || BoundaryTree::new(plan.part.shape.contours()),
        || ObbTree::new(plan.cuts.iter().map(|cut| cut.segment()).collect()),
    );
    let Balance { seams, doubts } = partition::balance(&plan.pieces, &outline, &cuts, tolerances);
    let mut faults = partition::diagnose(doubts, &plan.pieces, &outline, &cuts, tolerances);

    let rules = rules.for_part(&plan.part);
    let part = PartView { plan, rules: &rules, outline: &outline, cuts: &cuts, seams: &seams, tolerances };
    faults.extend(rules::faults(&part));
    if faults.is_empty() {
        faults = tiles::faults(plan, &rules, tolerances);
    }
    if faults.len() > MOST_FAULTS {
        faults.truncate(MOST_FAULTS);
        faults.push(Fault::new("more-faults", format!("there are more faults than these {MOST_FAULTS}")));
    }
    faults
}

/// Where bare shapes fail to cover `part` exactly once, within the tolerance of a file.
pub fn partition_fault(part: &Shape, shapes: &[Shape]) -> Option<Fault> {
    let piece = |(number, shape): (usize, &Shape)| Piece { id: number.to_string(), grain: 0.0, shape: shape.clone() };
    let plan = PartPlan {
        part: Part::new(part.clone()),
        min_neck: 0.0,
        cuts: Vec::new(),
        pieces: (1..).zip(shapes).map(piece).collect(),
        lower_bound: 1,
        proof: Proof::Trivial,
        grid: None,
        square: None,
        relaxed: None,
        untidied: Untidied::default(),
    };
    let outline = BoundaryTree::new(part.contours());
    let no_cuts = ObbTree::new(Vec::new());
    let tolerances = Tolerances::rounded(&plan, &Rules::new(part.bounds().size().length()), 0.0);
    // With no cuts to credit, every seam is in doubt, and so the pieces are counted on both its sides.
    let doubts = partition::balance(&plan.pieces, &outline, &no_cuts, tolerances).doubts;
    partition::first_miscount(&doubts, &plan.pieces, &outline, &no_cuts, tolerances)
}

/// What no other check can be run on.
fn unreadable(plan: &PartPlan) -> Vec<Fault> {
    let mut faults = Vec::new();
    faults.extend(connectivity::degenerate(&plan.part.shape).map(|flaw| flaw.of_outline()));
    let piece_fault = |piece: &Piece| Some(connectivity::degenerate(&piece.shape)?.of_piece(piece));
    faults.extend(plan.pieces.iter().filter_map(piece_fault).take(MOST_FAULTS));
    if let Some(index) = plan.cuts.iter().position(|cut| !(cut.from.is_finite() && cut.to.is_finite())) {
        faults.push(Fault::new("idle-cut", format!("cut {} has a coordinate that is no number", index + 1)));
    }
    if plan.pieces.is_empty() {
        faults.push(Fault::new("gap", "there are no pieces"));
    }
    faults.truncate(MOST_FAULTS);
    faults
}
