//! Refits one part: its seams, its ids, its lower bound and what there is to tell.

use std::collections::BTreeMap;

use super::containment::Subpolygon;
use super::outcome::{Guarantee, Refitted};
use super::partition::Fragments;
use super::trial::{Judged, Trial};
use crate::edit::checks::{bound_of, geometry_faults, set_bound};
use crate::edit::ids::Ids;
use crate::error::{Error, Warning};
use crate::geometry::{BoundaryTree, Divider, Path};
use crate::model::{Drawing, Part, PartPlan, Plan, Rules, Search};
use crate::solve::settled;
use crate::verify::{Tolerances, faults_within, part_faults};

/// One new outline, and the part of the plan that it lies in.
pub struct PartRefit<'a> {
    pub plan: &'a Plan,
    /// The index of the old part.
    pub host: usize,
    /// The index of the new part.
    pub number: usize,
    pub trim: &'a Part,
    /// How near to the old outline counts as on it.
    pub epsilon: f64,
    pub search: &'a Search,
}

/// A part's plan as it was, with a lower bound that is known to hold.
pub fn unchanged(old: &PartPlan, rules: &Rules) -> PartPlan {
    bounded(old.clone(), Some(old), rules)
}

/// The plan with the better of `other`'s bound and a quick one, as far as their proofs hold for it.
fn bounded(mut plan: PartPlan, other: Option<&PartPlan>, rules: &Rules) -> PartPlan {
    let count = plan.pieces.len();
    set_bound(&mut plan, other.map(bound_of), count, rules);
    plan
}

/// What became of one ply of a part.
pub struct RefittedPart {
    pub plan: PartPlan,
    pub outcome: Refitted,
    pub warnings: Vec<Warning>,
}

/// What the old seams make of a new outline.
struct Attempt {
    part: Part,
    /// The pieces before any were joined.
    restricted: usize,
    /// The plan and its notes, or why there is none.
    carried: Result<(PartPlan, Vec<String>), String>,
    warnings: Vec<Warning>,
}

/// Refits all `plies` of a part to one outline. Their seams depend on each other, so all keep them or none.
pub fn run(plies: &[PartRefit], ids: &mut Ids) -> Result<Vec<RefittedPart>, Error> {
    let PartRefit { plan, search, .. } = plies[0];
    let mut attempts = plies.iter().map(|ply| ply.attempt(ids)).collect::<Result<Vec<Attempt>, Error>>()?;
    if let Some(cause) = common_obstacle(&attempts, plan) {
        for attempt in &mut attempts {
            attempt.carried = Err(cause.clone());
        }
    }
    let fresh = crate::split(&Drawing::new([attempts[0].part.clone()]), &plan.rules, search);
    let finish = |(number, (ply, attempt)): (usize, (&PartRefit, Attempt))| {
        ply.finish(attempt, fresh.as_ref().map(|fresh| &fresh.parts[number]), ids)
    };
    plies.iter().zip(attempts).enumerate().map(finish).collect()
}

/// Why the plies of a laminated part cannot all keep their seams.
fn common_obstacle(attempts: &[Attempt], plan: &Plan) -> Option<String> {
    if attempts.len() == 1 {
        return None;
    }
    let mut plies = Vec::new();
    for (attempt, number) in attempts.iter().zip(1..) {
        match &attempt.carried {
            Ok((ply, _)) => plies.push(ply.clone()),
            Err(cause) => return Some(format!("in ply {number}, {cause}")),
        }
    }
    // A corridor or a moved seam may have come too near to a seam of the next ply.
    let fault = geometry_faults(&plies, plan).into_iter().next()?;
    Some(format!("in ply {}, {}", fault.part() + 1, fault.message()))
}

impl PartRefit<'_> {
    fn old(&self) -> &PartPlan {
        &self.plan.parts[self.host]
    }

    fn attempt(&self, ids: &mut Ids) -> Result<Attempt, Error> {
        let old = self.old();
        let rules = &self.plan.rules;
        let (part, warnings) = self.new_part()?;

        // Rounded numbers, in the plan or in the new outline, may need a file's tolerances. The stock allows for none.
        let exact = Tolerances::exact(old, rules);
        let rounded = Tolerances { fit: exact.fit, ..Tolerances::rounded(old, rules, 0.0) };
        let mut restricted = 0;
        let mut carry = |tolerances| {
            let divider = Divider::new(&part.shape);
            let trial =
                Trial { old, part: &part, rules, divider, tolerances, epsilon: self.epsilon, search: self.search };
            let plain = trial.restrict().ok_or("they do not divide the new outline")?;
            restricted = plain.partition.fragments.len();
            self.carry(&trial, plain, ids)
        };
        let carried =
            if part_faults(old, rules).is_empty() { carry(exact).or_else(|_| carry(rounded)) } else { carry(rounded) };
        Ok(Attempt { part, restricted, carried, warnings })
    }

    /// The plan on the old seams if there is one, or else the `fresh` one.
    fn finish(&self, attempt: Attempt, fresh: Result<&PartPlan, &Error>, ids: &mut Ids) -> Result<RefittedPart, Error> {
        let Attempt { part, restricted, carried, mut warnings } = attempt;
        let old = self.old();
        let rules = &self.plan.rules;
        let (plan, notes) = match carried {
            Ok((plan, notes)) => {
                let grid = fresh.ok().and_then(|fresh| fresh.grid);
                (bounded(PartPlan { grid, ..plan }, fresh.ok(), rules), notes)
            }
            Err(cause) => {
                let mut fresh = fresh.map_err(Error::clone)?.clone();
                for piece in &mut fresh.pieces {
                    piece.id = ids.unused(self.host);
                }
                let message =
                    format!("the old seams cannot be kept, since {cause}; this is a fresh split, with new ids");
                warnings.push(Warning::new("seams-not-kept", message));
                (fresh, Vec::new())
            }
        };
        if plan.min_neck < rules.neck() - Tolerances::rounded(old, rules, 0.0).gap {
            let message = format!(
                "necks may be as thin as {:.3} mm instead of {:.3} mm; look at the seams, or split afresh",
                plan.min_neck,
                rules.neck()
            );
            warnings.push(Warning::new("neck-relaxed", message));
        }
        let outcome = Refitted {
            part: self.number,
            before: old.pieces.len(),
            restricted,
            after: plan.pieces.len(),
            fresh: fresh.ok().map(|fresh| fresh.pieces.len()),
            guarantee: self.guarantee(&part),
            notes,
        };
        Ok(RefittedPart { plan, outcome, warnings })
    }

    /// The new outline, with what travelled with the old one unless it brings its own, and what was changed of that.
    fn new_part(&self) -> Result<(Part, Vec<Warning>), Error> {
        let old = &self.old().part;
        let new = self.trim;
        let added_zones = new.keep_out.iter().filter(|zone| !old.keep_out.contains(zone));
        let own_or = |own: &[Path], old: &[Path]| if own.is_empty() { old } else { own }.to_vec();
        let part = Part {
            shape: new.shape.clone(),
            name: new.name.clone().or_else(|| old.name.clone()),
            grain_zero: old.grain_zero,
            axis: old.axis,
            marks: own_or(&new.marks, &old.marks),
            keep_out: old.keep_out.iter().chain(added_zones).cloned().collect(),
            seams: old.seams.clone(),
            guides: own_or(&new.guides, &old.guides),
            colour: old.colour,
            engravings: if new.engravings.is_empty() { &old.engravings } else { &new.engravings }.clone(),
            content: Vec::new(),
            quantity: old.quantity,
            instance: old.instance,
        };
        let ply = self.host % self.plan.rules.plies;
        if new.seams.is_empty() || !ply.is_multiple_of(2) {
            return Ok((part, Vec::new()));
        }
        let redrawn = Part { seams: new.seams.clone(), ..part };
        let (part, warnings) = settled(&redrawn, &self.plan.rules)?;
        Ok((part.into_owned(), warnings))
    }

    /// The plan on the old seams and its notes, or why there is none.
    fn carry(&self, trial: &Trial, plain: Judged, ids: &mut Ids) -> Result<(PartPlan, Vec<String>), String> {
        let fragments_before: BTreeMap<usize, usize> =
            plain.partition.families().into_iter().map(|(owner, all)| (owner, all.len())).collect();
        let (joined, causes) =
            if self.obstacle().is_none() { trial.reconfigure(plain) } else { (plain, BTreeMap::new()) };
        let (Judged { partition, mut faults }, moves) = trial.clear_necks(joined);

        let mut plan = trial.plan(&partition);
        while trial.rules.min_neck.is_none()
            && let Some(width) = faults.iter().filter_map(|fault| fault.neck).map(|neck| neck.width()).reduce(f64::min)
        {
            plan.min_neck = width;
            faults = faults_within(&plan, trial.rules, trial.tolerances);
        }
        if let Some(fault) = faults.first() {
            return Err(fault.message().to_owned());
        }
        let mut notes = self.name_pieces(&mut plan, &partition, &fragments_before, &causes, ids);
        notes.extend(moves);
        Ok((plan, notes))
    }

    /// Why the rules permit no corridor.
    fn obstacle(&self) -> Option<&'static str> {
        let rules = &self.plan.rules;
        if rules.guillotine {
            Some("a corridor between them needs cuts that are not guillotine")
        } else if rules.cut_directions().only().is_some() {
            Some("a corridor between them needs a second cut direction")
        } else if rules.convex_pieces {
            Some("a piece with a corridor is not convex")
        } else {
            None
        }
    }

    /// Gives each old id to the largest fragment of its piece, sorts the pieces, and tells what became of them.
    fn name_pieces(
        &self,
        plan: &mut PartPlan,
        partition: &Fragments,
        fragments_before: &BTreeMap<usize, usize>,
        causes: &BTreeMap<usize, String>,
        ids: &mut Ids,
    ) -> Vec<String> {
        let old = &self.old().pieces;
        let families = partition.families();
        let mut notes = Vec::new();
        for (owner, fragments) in &families {
            let id = &old[*owner].id;
            for &fragment in fragments {
                plan.pieces[fragment].id = ids.keep(self.host, id);
            }
            if let Some(before) = fragments_before.get(owner).filter(|&&before| before > fragments.len()) {
                notes.push(format!(
                    "{id} fell into {before} fragments, and a corridor along the new outline joins {}",
                    if fragments.len() == 1 { "them" } else { "some" }
                ));
            }
            if fragments.len() > 1 {
                let names: Vec<&str> = fragments.iter().map(|&fragment| plan.pieces[fragment].id.as_str()).collect();
                let cause = self
                    .obstacle()
                    .or(causes.get(owner).map(String::as_str))
                    .unwrap_or("no stretch of the new outline leads from one to the other");
                notes.push(format!("{id} stays in fragments {}: {cause}", names.join(", ")));
            }
        }
        let is_gone = |owner: &usize| families.binary_search_by_key(owner, |family| family.0).is_err();
        let gone: Vec<&str> = (0..old.len()).filter(is_gone).map(|owner| old[owner].id.as_str()).collect();
        if !gone.is_empty() {
            notes.push(format!("nothing is left of {} in this outline", gone.join(", ")));
        }
        plan.pieces.sort_by(|a, b| (a.id.len(), &a.id).cmp(&(b.id.len(), &b.id)));
        notes
    }

    /// Theorem 3, which asks for convexity along the cuts of a guillotine plan, and along the stock's edges otherwise.
    fn guarantee(&self, part: &Part) -> Guarantee {
        let old = self.old();
        let rules = self.plan.rules.for_part(part);
        if !old.part.shape.holes.is_empty() {
            return Guarantee::Holes;
        }
        let is_guillotine = rules.guillotine || rules.cut_directions().only().is_some();
        let directions =
            if is_guillotine { rules.cut_directions() } else { Rules { cuts: None, ..rules.clone() }.cut_directions() };
        let [inner, outer] = [part, &old.part].map(|part| BoundaryTree::new(part.shape.contours()));
        let size = old.part.shape.bounds().size().length();
        if let Some(chord) = Subpolygon::new(&inner, &outer, self.epsilon).nonconvex_chord(&directions, size) {
            return Guarantee::Chord(chord);
        }
        let unknown_rules = [
            (old.min_neck > 0.0, "--min-neck"),
            (!part.keep_out.is_empty(), "--keep-out"),
            (!part.seams.is_empty(), "--seam-layer"),
            (!part.guides.is_empty(), "--guide-layer"),
            (rules.stagger > 0.0, "--stagger"),
            (rules.min_piece > 0.0, "--min-piece"),
            (rules.plies > 1, "--plies"),
            (rules.repeat_limits_seams(), "--repeat"),
            (rules.trim > 0.0, "--trim"),
            (rules.convex_pieces, "--convex-pieces"),
            (rules.allowance > 0.0 && !is_guillotine, "--allowance"),
            (rules.joint.is_some() && !is_guillotine, "--joint"),
        ];
        let flags: Vec<_> = unknown_rules.into_iter().filter(|(applies, _)| *applies).map(|(_, flag)| flag).collect();
        if flags.is_empty() { Guarantee::Holds } else { Guarantee::HoldsWithout(flags) }
    }
}
