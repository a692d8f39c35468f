//! Equal seams in parts that are equal, mirrored or turned.
//!
//! Each part has been solved by itself. Here one of a family of twins lends its cuts to the others, where they keep
//! every rule and cost no piece.

use rayon::prelude::*;

use crate::geometry::{Path, Segment, SegmentIndex, Transform, congruences, lengthened};
use crate::model::{Drawing, PartPlan, Rules, Untidied};
use crate::solve;

/// Twins differ by no more than this many millimetres.
const TOLERANCE: f64 = 2.0 * Drawing::DEFAULT_TOLERANCE;
/// Their areas and perimeters then differ by less than this share, which spares comparing most pairs.
const SAME_SIZE: f64 = 1e-4;
/// So many of a family are tried as the lender, for the one whose cuts suit the most.
const LENDERS: usize = 3;
/// So many of the motions between two symmetric twins are tried.
const MOTIONS: usize = 4;
/// A part is compared with this many families of its size. More are variants of one design, and no twins.
const FAMILIES_OF_A_SIZE: usize = 16;
/// A part with more segments or pieces than these keeps its own seams, since checking others takes as long as solving.
const MOST_SEGMENTS: usize = 20_000;
const MOST_PIECES: usize = 500;

/// The plans, with equal seams in parts that are equal or mirrored.
pub fn alike(mut plans: Vec<PartPlan>, rules: &Rules) -> Vec<PartPlan> {
    for family in families(&plans) {
        for (index, plan) in best_loans(&plans, &family, rules) {
            log::info!("part {}: takes the seams of its twin", index + 1);
            plans[index] = plan;
        }
    }
    plans
}

/// The sets of two or more parts that are split and have one shape, each with its fewest pieces first.
fn families(plans: &[PartPlan]) -> Vec<Vec<usize>> {
    let shape = |index: usize| &plans[index].part.shape;
    let is_in_range = |&index: &usize| {
        let segments: usize = shape(index).contours().map(|contour| contour.len()).sum();
        (2..=MOST_PIECES).contains(&plans[index].pieces.len()) && segments <= MOST_SEGMENTS
    };
    let mut by_area: Vec<(f64, usize)> =
        (0..plans.len()).filter(is_in_range).map(|index| (shape(index).area(), index)).collect();
    by_area.sort_by(|(first, _), (second, _)| first.total_cmp(second));

    let is_same = |first: f64, second: f64| (first - second).abs() <= SAME_SIZE * first;
    let are_twins = |first: usize, second: usize| {
        is_same(shape(first).area(), shape(second).area())
            && is_same(shape(first).outer.length(), shape(second).outer.length())
            && shape(first).holes.len() == shape(second).holes.len()
            && congruences(shape(first), shape(second), TOLERANCE).next().is_some()
    };
    let mut families: Vec<Vec<usize>> = Vec::new();
    for (_, index) in by_area {
        match families.iter_mut().rev().take(FAMILIES_OF_A_SIZE).find(|family| are_twins(family[0], index)) {
            Some(family) => family.push(index),
            None => families.push(vec![index]),
        }
    }
    families.retain(|family| family.len() > 1);
    for family in &mut families {
        family.sort_by_key(|&index| (plans[index].pieces.len(), index));
    }
    families
}

/// What one part's cuts do for a twin.
enum Loan {
    /// It has those cuts already.
    Needless,
    Taken(Box<PartPlan>),
    Refused,
}

/// The new plans, each after its part's index, from the lender whose cuts suit the most of `family`.
fn best_loans(plans: &[PartPlan], family: &[usize], rules: &Rules) -> Vec<(usize, PartPlan)> {
    let mut best = Vec::new();
    let mut fewest_refusals = family.len();
    for &lender in family.iter().take(LENDERS) {
        let lend = |&index: &usize| {
            if index == lender { Loan::Needless } else { loan(&plans[lender], &plans[index], index, rules) }
        };
        let loans: Vec<Loan> = family.par_iter().map(lend).collect();
        let refusals = loans.iter().filter(|loan| matches!(loan, Loan::Refused)).count();
        if refusals < fewest_refusals {
            fewest_refusals = refusals;
            best = loans;
        }
        if refusals == 0 {
            break;
        }
    }
    let taken = |(&index, loan): (&usize, Loan)| match loan {
        Loan::Taken(plan) => Some((index, *plan)),
        Loan::Needless | Loan::Refused => None,
    };
    family.iter().zip(best).filter_map(taken).collect()
}

/// `own` is the plan of the part at position `index`.
fn loan(lender: &PartPlan, own: &PartPlan, index: usize, rules: &Rules) -> Loan {
    if lender.pieces.len() > own.pieces.len() {
        return Loan::Refused;
    }
    for motion in congruences(&lender.part.shape, &own.part.shape, TOLERANCE).take(MOTIONS) {
        let cuts = moved_cuts(lender, &motion);
        if has_cuts(own, &cuts) {
            return Loan::Needless;
        }
        // The twin's outline may lie a little further out, and a cut that stopped short of it would part nothing.
        let cuts: Vec<Segment> = cuts.into_iter().map(|cut| lengthened(cut, 2.0 * TOLERANCE)).collect();
        let Ok(given) = solve::plan_from_cuts(&own.part, index, &rules.for_part(&own.part), &cuts) else { continue };
        let lent = given.plan;
        if lent.pieces.len() == lender.pieces.len() && crossed_marks(&lent) <= crossed_marks(own) {
            let square = lender.square.map(|count| own.square.map_or(count, |known| known.min(count)));
            let PartPlan { min_neck, cuts, pieces, .. } = lent;
            let untidied = if own.untidied.0.is_empty() { Untidied(own.cuts.clone()) } else { own.untidied.clone() };
            return Loan::Taken(Box::new(PartPlan { min_neck, cuts, pieces, square, untidied, ..own.clone() }));
        }
    }
    Loan::Refused
}

fn moved_cuts(plan: &PartPlan, motion: &Transform) -> Vec<Segment> {
    plan.cuts.iter().map(|cut| Segment::line(motion.point(cut.from), motion.point(cut.to))).collect()
}

fn has_cuts(plan: &PartPlan, cuts: &[Segment]) -> bool {
    let own = SegmentIndex::new(plan.cuts.iter().map(|cut| cut.segment()));
    let mut points = cuts.iter().flat_map(|cut| [cut.from, cut.point_at(0.5), cut.to]);
    plan.cuts.len() == cuts.len() && points.all(|point| own.is_within(point, TOLERANCE))
}

/// Twins may be engraved differently, and equal seams are not worth spoiling that.
fn crossed_marks(plan: &PartPlan) -> usize {
    let marks = SegmentIndex::new(plan.part.marks.iter().flat_map(Path::segments));
    plan.cuts.iter().map(|cut| marks.met_by(cut.segment(), TOLERANCE).count()).sum()
}
