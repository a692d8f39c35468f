//! A plan while it is edited.

use rayon::prelude::*;

use super::choice::part_for;
use super::edit::Edit;
use super::part::PartEditor;
use super::solve::solved;
use crate::edit::checks::{faulty, geometry_faults, set_bound};
use crate::error::{Error, Warning};
use crate::format::edited::{EditedFile, FaultEntry};
use crate::format::plan::PlanFile;
use crate::model::{PartPlan, Plan, Rules, Search};
use crate::solve::MOST_PIECES;
use crate::verify::{Fault, proof};

/// A plan whose seams are being edited. It always has its pieces and its faults, and gives a [`Plan`] when it has none.
///
/// Each edit makes a new value. To undo, keep the one before; to drag, apply each position to the one from before the
/// drag.
///
/// ```
/// use graincut::{Contour, Drawing, Edit, EditedPlan, Part, Rules, SeamRef, Search, Shape};
///
/// let outline = Contour::polygon([[0.0, 0.0], [1000.0, 0.0], [1000.0, 800.0], [0.0, 800.0]]);
/// let rules = Rules::new(600.0).with_grain("0".parse()?);
/// let plan = graincut::split(&Drawing::new([Part::new(Shape::new(outline, []))]), &rules, &Search::default())?;
///
/// let too_far = EditedPlan::new(plan)?.apply(&Edit::move_to(SeamRef::between("1A", "1B"), [0.0, 650.0]))?;
/// assert_eq!(too_far.faults()[0].code(), "too-wide");
/// assert!(too_far.plan().is_err());
///
/// let mended = too_far.apply(&Edit::add([[0.0, 300.0], [1000.0, 300.0]]))?;
/// assert_eq!(mended.plan()?.piece_count(), 3);
/// # Ok::<(), graincut::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct EditedPlan {
    /// Its bounds are proven, and may be above the count of a part that has a fault.
    plan: Plan,
    /// Sorted by part.
    faults: Vec<Fault>,
}

impl EditedPlan {
    /// Checks a plan, which may be unsound, and drops any layout that it keeps. A lower bound whose proof fails gives
    /// way to a quick one, with a warning.
    ///
    /// # Errors
    ///
    /// `faulty-plan` for a fault that no edit could mend, such as a broken outline or a repeated id.
    pub fn new(mut plan: Plan) -> Result<Self, Error> {
        plan.rules
            .check_untiled("edit", "draw the seams for --seam-layer, or zones for --keep-out, and split again")?;
        plan.nesting = None;
        let faults = geometry_faults(&plan.parts, &plan);
        if let Some(fault) = faults.iter().find(|fault| is_beyond_editing(fault)) {
            return Err(faulty(fault));
        }
        let confirm = |(index, part)| confirm_bound(part, index, &plan.rules);
        let withdrawn: Vec<Warning> = plan.parts.par_iter_mut().enumerate().filter_map(confirm).collect();
        plan.warnings.extend(withdrawn);
        Ok(Self::with_faults(plan, faults))
    }

    /// The plan after an edit, whatever rules it then breaks.
    ///
    /// Pieces that the edit does not touch stay as they are. One that changes keeps its id, and its grain if it still
    /// fits there. A piece that fits nowhere gets the grain at which it exceeds the stock least.
    ///
    /// # Errors
    ///
    /// `no-such-seam` and `ambiguous-seam` unless the edit names one seam, and `bad-edit` where a seam would part
    /// nothing or a point is not finite.
    pub fn apply(&self, edit: &Edit) -> Result<Self, Error> {
        edit.check()?;
        let index = part_for(edit, &self.plan)?;
        let subject = format!("part {}", index + 1);
        let outcome = PartEditor::new(&self.plan, index).and_then(|editor| editor.apply(edit));
        let (part, warnings) = outcome.map_err(|error| error.about(&subject))?;
        let mut plan = self.plan.clone();
        plan.parts[index] = part;
        plan.warnings.extend(warnings.iter().map(|told| Warning::new(&told.code, format!("{subject}: {told}"))));

        // Only the part's own plies can be affected, so a drag costs no more in a job of many parts.
        let first = index - index % plan.rules.plies;
        let plies = first..first + plan.rules.plies;
        let mut faults: Vec<Fault> =
            self.faults.iter().filter(|fault| !plies.contains(&fault.part())).cloned().collect();
        for fault in geometry_faults(&plan.parts[plies], &plan) {
            let part = first + fault.part();
            faults.push(fault.in_part(part));
        }
        Ok(Self::with_faults(plan, faults))
    }

    /// Keeps the pinned seams, and has all others of every part found afresh. Ids stay with the pieces most like their
    /// old ones.
    ///
    /// # Errors
    ///
    /// As [`split`](crate::split()), and `bad-edit` for a pin in a ply above the first.
    pub fn solve(&self, search: &Search) -> Result<Self, Error> {
        Ok(Self { plan: solved(&self.plan, search)?, faults: Vec::new() })
    }

    /// The cuts and pieces of each part, sound or not.
    pub fn parts(&self) -> &[PartPlan] {
        &self.plan.parts
    }

    /// The plan's rules.
    pub fn rules(&self) -> &Rules {
        &self.plan.rules
    }

    /// Those of the plan, and what the edits have guessed.
    pub fn warnings(&self) -> &[Warning] {
        &self.plan.warnings
    }

    /// Each rule that the pieces and seams break, as [`verify()`](crate::verify()) finds it, in the order of the parts.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The plan, to be laid out and cut.
    ///
    /// # Errors
    ///
    /// `faulty-plan`, with the first fault.
    pub fn plan(&self) -> Result<&Plan, Error> {
        match self.faults.first() {
            None => Ok(&self.plan),
            Some(fault) => Err(faulty(fault).with_mend("move or add a seam there")),
        }
    }

    /// The plan's JSON with any `faults`. [`Plan::from_json`] and [`Self::new`] take it up again.
    pub fn to_json(&self) -> String {
        let entry = |fault: &Fault| FaultEntry {
            code: fault.code().to_owned(),
            message: fault.message().to_owned(),
            part: fault.part() + 1,
            piece: fault.piece().map(str::to_owned),
            place: fault.place().map(Into::into),
            amount: fault.amount(),
        };
        EditedFile { plan: PlanFile::new(&self.plan), faults: self.faults.iter().map(entry).collect() }.to_text()
    }

    fn with_faults(mut plan: Plan, mut faults: Vec<Fault>) -> Self {
        faults.sort_by_key(Fault::part);
        if faults.is_empty() {
            // A bound is proven for exact sizes, and a piece in a file may exceed them by its rounding.
            for part in plan.parts.iter_mut().filter(|part| part.lower_bound > part.pieces.len()) {
                set_bound(part, None, part.pieces.len(), &plan.rules);
            }
        }
        Self { plan, faults }
    }
}

/// Faults of the outline, of the ids, or of what the plan states about a part as a whole.
fn is_beyond_editing(fault: &Fault) -> bool {
    match fault.code() {
        "broken-outline" | "repeated-id" => true,
        "grain" | "neck" | "plies" => fault.place().is_none(),
        _ => false,
    }
}

fn confirm_bound(part: &mut PartPlan, index: usize, rules: &Rules) -> Option<Warning> {
    let stated = part.lower_bound;
    if (1..=MOST_PIECES).contains(&stated) && proof::check(part, rules).is_ok() {
        return None;
    }
    set_bound(part, None, MOST_PIECES, rules);
    let message = format!("part {}: the lower bound of {stated} is not proven, and is {}", index + 1, part.lower_bound);
    (part.lower_bound < stated).then(|| Warning::new("bound-withdrawn", message))
}
