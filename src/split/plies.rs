//! Laminated parts: two plans for each part whose seams keep apart, laid in turn.

use std::f64::consts::FRAC_PI_4;

use rayon::prelude::*;

use super::checks::all_parts;
use crate::error::{Error, ErrorKind};
use crate::geometry::{Point, Segment, SegmentIndex, Transform, box_center, lengthened, main_axis};
use crate::model::{Cut, Part, PartPlan, Rules, Search, piece_id};
use crate::solve::bound::Bound;
use crate::solve::{self, Budget, run_alike};

/// A round part's seams are turned in steps of this many degrees.
const TURN_STEP: usize = 3;
/// A part is round if it fills its box as a disc does, within this share.
const ROUNDNESS: f64 = 0.01;
/// Turned cuts are made longer by this share of the part's size, to reach an outline that is only nearly symmetric.
const LENGTHENING: f64 = 2e-3;
/// Each turned copy that keeps its distance costs a check of all rules.
const MOST_COPIES: usize = 8;
/// Seams are pushed towards this side, which is square to no usual direction.
const ONE_SIDE: Point = Point::new(1.0, 0.9);

/// Each part so many times in a row. Drawn seams would lie on each other, so only every other ply has them.
pub fn in_plies(parts: &[Part], plies: usize) -> Vec<Part> {
    let ply = |part: &Part, number: usize| if number.is_multiple_of(2) { part.clone() } else { without_seams(part) };
    parts.iter().flat_map(|part| (0..plies).map(move |number| ply(part, number))).collect()
}

fn without_seams(part: &Part) -> Part {
    Part { seams: Vec::new(), ..part.clone() }
}

/// Whether the seams of neighbouring plies keep apart. `plans` are those of whole parts, each with its plies in a row.
pub fn keeps_plies(plans: &[PartPlan], rules: &Rules) -> bool {
    let least = rules.ply_stagger();
    let keep_apart = |[lower, upper]: &[PartPlan; 2]| {
        least_gap(&segments(&lower.cuts), &segments(&upper.cuts), least) >= least - rules.slack().fit
    };
    plans.chunks(rules.plies).all(|plies| plies.array_windows().all(keep_apart))
}

/// The least distance between seams of two plies that run alike, or `most` if that is less.
fn least_gap(lower: &[Segment], upper: &[Segment], most: f64) -> f64 {
    let index = SegmentIndex::new(lower.iter().copied());
    let mut least = most;
    for seam in upper {
        for (_, other) in index.along(*seam, most).filter(|(_, other)| run_alike(seam, other)) {
            let (here, there) = seam.closest_pair(other);
            least = least.min(here.distance(there));
        }
    }
    least
}

fn segments(cuts: &[Cut]) -> Vec<Segment> {
    cuts.iter().map(|cut| cut.segment()).collect()
}

/// The plans of all plies, from the plan of each part alone.
pub fn laminated(singles: Vec<PartPlan>, rules: &Rules, search: &Search) -> Result<Vec<PartPlan>, Error> {
    if rules.plies == 1 {
        return Ok(singles);
    }
    let budget = Budget::new(search.effort, singles.iter().filter(|plan| !plan.cuts.is_empty()).count().max(1));
    let quiet = search.without_listener().with_progress(|_| ());
    let pair_for = |(index, single): (usize, &PartPlan)| {
        let rules = rules.for_part(&single.part).with_min_neck(single.min_neck);
        Laminator { single, index, upper_part: without_seams(&single.part), rules, budget, search: &quiet }.pair()
    };
    let pairs = all_parts(singles.par_iter().enumerate().map(pair_for).collect())?;
    let mut plans: Vec<PartPlan> =
        pairs.iter().flat_map(|pair| pair.iter().cycle().take(rules.plies)).cloned().collect();
    for (index, plan) in plans.iter_mut().enumerate() {
        for (number, piece) in plan.pieces.iter_mut().enumerate() {
            piece.id = piece_id(index, number);
        }
        search.announce(index, plan);
    }
    debug_assert!(keeps_plies(&plans, rules));
    Ok(plans)
}

/// Looks for the lower and the upper ply of one part.
struct Laminator<'a> {
    /// The best plan of one ply alone.
    single: &'a PartPlan,
    index: usize,
    upper_part: Part,
    /// In the drawing's frame.
    rules: Rules,
    budget: Budget,
    search: &'a Search,
}

impl Laminator<'_> {
    fn pair(&self) -> Result<[PartPlan; 2], Error> {
        let single = self.single;
        let Some(first_cut) = single.cuts.first() else { return Ok([single.clone(), single.clone()]) };
        let [lower, upper] = self.best_pair().ok_or_else(|| {
            let message = format!(
                "no plan was found whose plies have their seams {:.1} mm apart, though one may exist: one ply has a \
                 seam at {}",
                self.rules.ply_stagger(),
                first_cut.segment().point_at(0.5)
            );
            Error::new(ErrorKind::GaveUp, "no-plan-found", message)
                .with_mend("give a lower --stagger, or permit more --cuts directions")
        })?;
        // A bound that was found beside the other ply holds only there. That of a ply alone holds wherever it lies.
        let bound = Bound { count: single.lower_bound, proof: single.proof.clone() };
        let has_drawn_seams = !single.part.seams.is_empty();
        let upper_bound = if has_drawn_seams { solve::quick_bound(&upper.part, &self.rules) } else { bound.clone() };
        let bounded = |plan: PartPlan, bound: Bound| PartPlan {
            lower_bound: bound.count,
            proof: bound.proof,
            grid: single.grid,
            square: None,
            ..plan
        };
        Ok([bounded(lower, bound), bounded(upper, upper_bound)])
    }

    /// Even pieces put the seams in the middle of their play, which may leave the other ply no room on either side.
    /// So the lower ply is tried as it is, and then with its seams moved out of the way.
    fn best_pair(&self) -> Option<[PartPlan; 2]> {
        if let Some(upper) = self.turned_copy() {
            return Some([self.single.clone(), upper]);
        }
        let lowers: [&dyn Fn() -> Option<PartPlan>; 4] =
            [&|| Some(self.single.clone()), &|| self.pushed(1.0), &|| self.pushed(-1.0), &|| self.packed()];
        let plies = self.rules.plies;
        let pieces =
            |[lower, upper]: &[PartPlan; 2]| lower.pieces.len() * plies.div_ceil(2) + upper.pieces.len() * (plies / 2);
        let mut best: Option<[PartPlan; 2]> = None;
        for (number, lower) in lowers.into_iter().enumerate() {
            let is_enough =
                |pair: &[PartPlan; 2]| pieces(pair) <= plies * self.single.pieces.len() || self.search.is_stopped();
            if best.as_ref().is_some_and(is_enough) {
                break;
            }
            let budget = if number == 0 { self.budget } else { self.budget.for_trials(1) };
            let Some(lower) = lower() else { continue };
            let Some(upper) = self.beside(&self.upper_part, segments(&lower.cuts), budget) else { continue };
            let lower = if number == 0 { lower } else { self.evened(lower, &upper) };
            let pair = [lower, upper];
            if best.as_ref().is_none_or(|best| pieces(&pair) < pieces(best)) {
                best = Some(pair);
            }
        }
        best
    }

    /// A plan of `part` whose seams keep away from `ply_seams`.
    fn beside(&self, part: &Part, ply_seams: Vec<Segment>, budget: Budget) -> Option<PartPlan> {
        let rules = Rules { ply_seams, ..self.rules.clone() };
        let plan = solve::solve(part, self.index, &rules, budget, self.search);
        plan.inspect_err(|error| log::debug!("part {}: no such ply: {error}", self.index + 1)).ok()
    }

    /// The lower ply with its seams moved back as far as the upper one lets them, if that costs no piece.
    fn evened(&self, lower: PartPlan, upper: &PartPlan) -> PartPlan {
        let again = self.beside(&self.single.part, segments(&upper.cuts), self.budget.for_trials(1));
        again.filter(|again| again.pieces.len() <= lower.pieces.len()).unwrap_or(lower)
    }

    /// A plan that leaves room for seams half a stagger to one side of the single ply's.
    fn pushed(&self, side: f64) -> Option<PartPlan> {
        let drawn = SegmentIndex::new(solve::drawn_cuts(&self.single.part, &self.rules).ok()?);
        let is_free = |cut: &Segment| !drawn.is_within(cut.point_at(0.5), self.rules.slack().seam_gap);
        let shifted = |cut: Segment| {
            let across = cut.chord().unit().left();
            let shift = across * (side * across.dot(ONE_SIDE).signum() * self.rules.ply_stagger() / 2.0);
            Segment::line(cut.from + shift, cut.to + shift)
        };
        let room: Vec<Segment> = segments(&self.single.cuts).into_iter().filter(is_free).map(shifted).collect();
        (!room.is_empty()).then(|| self.beside(&self.single.part, room, self.budget.for_trials(1)))?
    }

    fn packed(&self) -> Option<PartPlan> {
        let part = &self.single.part;
        let cuts = part.seams.is_empty().then(|| solve::packed_cuts(part, &self.rules))??;
        solve::plan_from_cuts(part, self.index, &self.rules, &cuts).ok().map(|given| given.plan)
    }

    /// The single ply turned or turned over, as a joiner would lay it, if the part is symmetric enough for that.
    fn turned_copy(&self) -> Option<PartPlan> {
        let cuts = segments(&self.single.cuts);
        let size = self.upper_part.size().length();
        let moved = |transform: Transform| {
            let moved_cut = |cut: &Segment| Segment::line(transform.point(cut.from), transform.point(cut.to));
            let copy: Vec<Segment> = cuts.iter().map(moved_cut).collect();
            (least_gap(&cuts, &copy, size).round(), copy)
        };
        // Without its drawn seams the part may need fewer pieces than a copy has.
        if !self.single.part.seams.is_empty() {
            return None;
        }
        let mut copies: Vec<(f64, Vec<Segment>)> = self.symmetries().into_iter().map(moved).collect();
        copies.retain(|(gap, _)| *gap >= self.rules.ply_stagger().floor());
        copies.sort_by(|first, second| second.0.total_cmp(&first.0));

        let rules = Rules { ply_seams: cuts.clone(), ..self.rules.clone() };
        copies.iter().take(MOST_COPIES).find_map(|(_, copy)| {
            let copy: Vec<Segment> = copy.iter().map(|cut| lengthened(*cut, LENGTHENING * size)).collect();
            let plan = solve::plan_from_cuts(&self.upper_part, self.index, &rules, &copy).ok()?.plan;
            (plan.pieces.len() == self.single.pieces.len()).then_some(plan)
        })
    }

    /// The turns and mirrorings that may map the part onto itself, the plainest first.
    ///
    /// They are those of its box, and not only its true symmetries: the seams often suit a notched part as well.
    fn symmetries(&self) -> Vec<Transform> {
        let shape = &self.upper_part.shape;
        let axis = main_axis(shape);
        let along = Point::at_angle(axis);
        let [length, width] = [along, along.left()].map(|direction| shape.span(direction));
        let center = box_center(&shape.outer, along);
        let disc = FRAC_PI_4 * length.size().max(width.size()).powi(2);
        let is_round = (shape.outer.signed_area() / disc - 1.0).abs() < ROUNDNESS;

        let mut maps = vec![Transform::rotation(180.0), Transform::scale(-1.0, 1.0), Transform::scale(1.0, -1.0)];
        if (length.size() / width.size() - 1.0).abs() < ROUNDNESS {
            maps.push(Transform::rotation(90.0));
        }
        if is_round {
            maps.extend((TURN_STEP..180).step_by(TURN_STEP).map(|degrees| Transform::rotation(degrees as f64)));
        }
        let into_place = Transform::translation(-center).then(Transform::rotation(-axis));
        let back = Transform::rotation(axis).then(Transform::translation(center));
        maps.into_iter().map(|map| into_place.then(map).then(back)).collect()
    }
}
