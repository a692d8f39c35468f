//! A plan from cuts that the caller has chosen.

use rayon::prelude::*;

use crate::error::{Error, ErrorKind, Warning};
use crate::geometry::Segment;
use crate::geometry::validity::check_point;
use crate::model::{Cut, Drawing, Part, PartPlan, Plan, Rules};
use crate::solve::{GivenPlan, plan_from_cuts};
use crate::split::{Copies, all_parts, at_one_grain, check_job, parts_for_lists, prepared, validated};
use crate::words::counted;

impl Plan {
    /// The plan that given cuts make, with no search. `cuts` holds one list for each part of `drawing`, or with
    /// plies for each ply of each part. They must hold the drawn seams, which may run in any direction.
    /// A part's list serves all its copies, and is mirrored with them.
    ///
    /// Cuts may overshoot the outline, cross, overlap and come in any order: the plan lists them trimmed to the
    /// material, and in an order that works. Each piece gets a grain at which it fits. The lower bound is one that is
    /// quick to prove, and may be below that of [`split`](crate::split()).
    ///
    /// The default least neck is never relaxed here. To take the cuts of a plan where it was, pass that plan's
    /// [`min_neck`](crate::PartPlan::min_neck) in the rules.
    ///
    /// ```
    /// use graincut::{Contour, Cut, Drawing, Part, Plan, Rules, Shape};
    ///
    /// let outline = Contour::polygon([[0.0, 0.0], [1000.0, 0.0], [1000.0, 800.0], [0.0, 800.0]]);
    /// let drawing = Drawing::new([Part::new(Shape::new(outline, []))]);
    /// let rules = Rules::new(600.0).with_grain("0".parse()?);
    /// let across_at = |y| [Cut::new([-10.0, y], [1010.0, y])];
    ///
    /// let plan = Plan::from_cuts(&drawing, [across_at(550.0)], &rules)?;
    /// assert_eq!(plan.parts()[0].pieces().len(), 2);
    /// assert!(Plan::from_cuts(&drawing, [across_at(650.0)], &rules).is_err());
    /// # Ok::<(), graincut::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `bad-cuts`, of the kind [`ErrorKind::Fault`] and with the place, if a piece is too large, a neck too thin, or a
    /// cut runs in a forbidden direction, enters a keep-out zone, breaks the guillotine rule or parts nothing. Where
    /// only a stretch of a cut parts nothing, that stretch is left out with the warning `idle-cut`.
    ///
    /// `bad-cuts` is of the kind [`ErrorKind::Usage`] for the wrong number of lists, and for ends that are not finite.
    /// Wrong rules and invalid shapes are refused as by `split`.
    pub fn from_cuts(
        drawing: &Drawing,
        cuts: impl IntoIterator<Item = impl AsRef<[Cut]>>,
        rules: &Rules,
    ) -> Result<Self, Error> {
        let cuts: Vec<Vec<Cut>> = cuts.into_iter().map(|list| list.as_ref().to_vec()).collect();
        rules.check_untiled("a plan from cuts", "give the cuts to the parts as drawn seams, and split")?;
        check_job(drawing, rules)?;
        let copies = Copies::new(drawing, rules);
        let cuts = match &copies {
            Some(copies) => cuts_of_hands(copies, drawing, &cuts, rules.plies)?,
            None => cuts,
        };
        let (parts, changes) = prepared(copies.as_ref().map_or(&drawing.parts, |copies| &copies.hands), rules)?;
        let parts = parts_for_lists(&parts, cuts.len(), rules);
        if cuts.len() != parts.len() {
            return Err(wrong_count(cuts.len(), parts.len()));
        }
        let (rules, given) = at_one_grain(&parts, &cuts, rules, |rules| {
            let jobs = parts.par_iter().zip(&cuts).enumerate();
            all_parts(jobs.map(|(index, (part, cuts))| cut_part(part, index, rules, cuts)).collect())
        })?;

        let mut warnings = drawing.warnings.clone();
        warnings.extend(changes);
        for (part, number) in given.iter().zip(1..) {
            for idle in &part.idle_stretches {
                warnings.push(Warning::new("idle-cut", format!("part {number}: {idle}, and is left out there")));
            }
        }
        let mut parts: Vec<PartPlan> = given.into_iter().map(|part| part.plan).collect();
        if let Some(copies) = &copies {
            warnings.extend(copies.warning(rules.plies));
            parts = copies.multiplied(&parts, rules.plies);
        }
        validated(Self {
            title: drawing.title.clone(),
            rules,
            tolerance: drawing.tolerance,
            parts,
            warnings,
            nesting: None,
        })
        .map_err(|fault| {
            Error::new(ErrorKind::Fault, "bad-cuts", fault.to_string())
                .with_mend("move or add a cut there, or change the rules")
        })
    }
}

/// The lists for each ply of each hand, from those of the parts as they are drawn.
fn cuts_of_hands(copies: &Copies, drawing: &Drawing, cuts: &[Vec<Cut>], plies: usize) -> Result<Vec<Vec<Cut>>, Error> {
    if cuts.len() != drawing.parts.len() * plies {
        return Err(wrong_count(cuts.len(), drawing.parts.len() * plies));
    }
    let mut lists = Vec::new();
    for (index, motion) in copies.origins(drawing) {
        let moved = |cut: &Cut| Cut::new(motion.point(cut.from), motion.point(cut.to));
        lists.extend(cuts[index * plies..][..plies].iter().map(|list| list.iter().map(moved).collect()));
    }
    Ok(lists)
}

fn wrong_count(lists: usize, parts: usize) -> Error {
    let message = format!("{} of cuts for {}", counted(lists, "list"), counted(parts, "part"));
    Error::usage("bad-cuts", message).with_mend("give each part a list, which may be empty")
}

fn cut_part(part: &Part, index: usize, rules: &Rules, cuts: &[Cut]) -> Result<GivenPlan, Error> {
    for (cut, number) in cuts.iter().zip(1..) {
        if check_point(cut.from).is_err() || check_point(cut.to).is_err() {
            let message = format!("cut {number} has an end that is not finite, or far beyond any drawing");
            return Err(Error::usage("bad-cuts", message).with_mend("give its ends in millimetres"));
        }
    }
    let segments: Vec<Segment> = cuts.iter().map(|cut| cut.segment()).collect();
    plan_from_cuts(part, index, &rules.for_part(part), &segments)
}
