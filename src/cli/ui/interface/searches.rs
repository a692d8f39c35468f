//! The requests that search, and tell of their progress on the way.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use graincut::{EditedPlan, Effort, Error, Plan, Profile, ReportUnits, Search};

use super::editor::{Checked, checked_plan};
use super::job::{Job, KeptPlan, Step};
use super::plan_view::{PartView, PlanView};
use super::protocol::{Choice, Reply};
use super::setting::Settings;

/// The share of the progress that splitting takes when nesting follows.
const SPLIT_SHARE: f64 = 0.4;
/// Progress is told in so many steps.
const PROGRESS_STEPS: f64 = 50.0;

/// Whoever sent a request.
#[derive(Clone)]
pub struct Caller {
    /// Takes the replies that come before the answer, from any thread.
    pub tell: Arc<dyn Fn(Reply) + Send + Sync>,
    /// Set when the search is to end with the best that it has.
    pub stop: Arc<AtomicBool>,
}

impl Caller {
    /// A search that takes the progress from one share to another.
    pub fn search(&self, profile: &Profile, from: f64, to: f64) -> Search {
        let tell = Arc::clone(&self.tell);
        let furthest = AtomicU32::new(0);
        profile.search().with_stop(Arc::clone(&self.stop)).with_progress(move |share| {
            let done = from + (to - from) * share;
            let steps = (done * PROGRESS_STEPS) as u32;
            if furthest.fetch_max(steps, Ordering::Relaxed) < steps {
                tell(Reply::Progress { done });
            }
        })
    }

    fn showing_parts(&self, search: Search, units: ReportUnits) -> Search {
        let tell = Arc::clone(&self.tell);
        search.with_listener(move |index, plan| tell(Reply::Better { part: PartView::new(index, plan, units) }))
    }

    fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}

/// The stages of `graincut split`.
pub fn plan(job: &Job, caller: &Caller) -> Result<Reply, Error> {
    let profile = job.profile()?;
    let rules = job.rules()?;
    let drawing = job.read()?;
    let export = profile.export();
    let optimized = if rules.rack().is_some() {
        graincut::split_and_optimize(&drawing, &rules, profile.goal(), &export, &caller.search(&profile, 0.0, 1.0))?
    } else {
        let search = caller.showing_parts(caller.search(&profile, 0.0, SPLIT_SHARE), rules.report_units());
        let fewest = graincut::split(&drawing, &rules, &search)?;
        let quick = Search::default().with_effort(Effort::Fast).with_stop(Arc::clone(&caller.stop));
        (caller.tell)(Reply::Draft { view: PlanView::laid_out(&fewest, &export.lay_out(&fewest, &quick)?) });
        graincut::optimize(fewest, profile.goal(), &export, &caller.search(&profile, SPLIT_SHARE, 1.0))?
    };
    let history = KeptPlan { text: String::new(), settings: job.settings.clone(), steps: Vec::new(), stopped: false };
    answer(optimized.plan(), history, &profile, caller)
}

pub fn show(job: &Job, caller: &Caller) -> Result<Reply, Error> {
    let kept = job.kept_plan()?.clone();
    match checked_plan(job)? {
        Checked::Sound(plan) => answer(&plan, kept, &job.profile()?, caller),
        Checked::Faulty(plan, refusal) => {
            let edited = EditedPlan::new(plan)?;
            // The fault is in the text or in the layout, where no edit can mend it.
            if edited.faults().is_empty() {
                return Err(refusal.with_mend("start the plan again"));
            }
            Ok(Reply::Plan { plan: kept, view: edited_view(&edited) })
        }
    }
}

pub fn solve(job: &Job, caller: &Caller) -> Result<Reply, Error> {
    let profile = job.profile()?;
    let (Checked::Sound(plan) | Checked::Faulty(plan, _)) = checked_plan(job)?;
    let units = plan.rules().report_units();
    let solved = EditedPlan::new(plan)?.solve(&caller.showing_parts(caller.search(&profile, 0.0, 1.0), units))?;
    let mut history = job.kept_plan()?.clone();
    history.steps.push(Step::Solve);
    answer(solved.plan()?, history, &profile, caller)
}

pub fn compare(job: &Job, caller: &Caller) -> Result<Reply, Error> {
    let profile = job.profile()?;
    let export = profile.export();
    let search = caller.search(&profile, 0.0, 1.0);
    let comparison = graincut::compare(&job.read()?, &job.rules()?, None, &export, &search)?;
    let choice = |choice: &graincut::Choice| {
        let plan = choice.plan();
        let settings = with_flags(&job.settings, &choice.flags());
        Ok(Choice {
            plan: KeptPlan { text: plan.to_json(), settings, steps: Vec::new(), stopped: caller.is_stopped() },
            view: PlanView::laid_out(plan, &export.lay_out(plan, &search)?),
            is_square: choice.is_square(),
        })
    };
    Ok(Reply::Compare { choices: comparison.choices().iter().map(choice).collect::<Result<_, Error>>()? })
}

pub fn edited_view(plan: &EditedPlan) -> PlanView {
    PlanView::new(plan.parts(), plan.rules(), plan.faults(), plan.warnings())
}

/// Lays a plan out. The text keeps that layout, so that a download is what was shown, and is not nested again.
fn answer(plan: &Plan, history: KeptPlan, profile: &Profile, caller: &Caller) -> Result<Reply, Error> {
    let job = profile.export().lay_out(plan, &caller.search(profile, SPLIT_SHARE, 1.0))?;
    let text = if job.stock_use().is_some() { job.to_json() } else { plan.to_json() };
    let stopped = history.stopped || caller.is_stopped();
    Ok(Reply::Plan { plan: KeptPlan { text, stopped, ..history }, view: PlanView::laid_out(plan, &job) })
}

/// The settings with a choice's own goal. Its words are flags, each followed by its value.
fn with_flags(settings: &Settings, words: &[String]) -> Settings {
    let mut settings = settings.clone();
    settings.retain(|key, _| key != "goal" && key != "most-pieces");
    for [flag, value] in words.as_chunks().0 {
        settings.insert(flag.trim_start_matches('-').to_owned(), value.clone());
    }
    settings
}
