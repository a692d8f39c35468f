//! Stored plans, opened for editing or for cutting.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use graincut::{EditedPlan, Error, Plan, StoredPlan};

use super::drawing_view::report_units;
use super::job::Job;

/// So many plans stay open, which covers a few tabs.
const KEPT: usize = 4;

/// Opening a plan checks its proofs, which is too slow for every move of a drag. This only saves that time: no reply
/// depends on what it holds.
#[derive(Default)]
pub struct OpenPlans(Mutex<VecDeque<(String, Arc<EditedPlan>)>>);

impl OpenPlans {
    pub fn open(&self, text: &str) -> Result<Arc<EditedPlan>, Error> {
        let plans = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, plan)) = plans().iter().find(|(known, _)| known == text) {
            return Ok(Arc::clone(plan));
        }
        let plan = Arc::new(EditedPlan::new(StoredPlan::read(text.as_bytes())?.into_plan())?);
        let mut plans = plans();
        plans.truncate(KEPT - 1);
        plans.push_front((text.to_owned(), Arc::clone(&plan)));
        Ok(plan)
    }
}

/// A job's plan in the job's units.
pub enum Checked {
    Sound(Plan),
    Faulty(Plan, Error),
}

/// Checks a job's plan as `graincut export` does.
pub fn checked_plan(job: &Job) -> Result<Checked, Error> {
    let stored = StoredPlan::read(job.kept_plan()?.text.as_bytes())?;
    let faults = graincut::verify(stored.plan());
    let refusal = faults.iter().chain(stored.text_faults()).next().map(Error::from);
    let mut plan = stored.into_plan();
    if let Some(units) = report_units(job) {
        plan = plan.with_report_units(units);
    }
    Ok(match refusal {
        None => Checked::Sound(plan),
        Some(refusal) => Checked::Faulty(plan, refusal),
    })
}
