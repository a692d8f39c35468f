//! How hard to search, when to stop, and whom to tell on the way.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use super::effort::Effort;
use super::plan::PartPlan;
use crate::work::StopSignal;

/// Progress is summed over threads in whole steps, of which each task has this many.
const PROGRESS_STEPS: f64 = 1e6;

type Progress = dyn Fn(f64) + Send + Sync;
type Listener = dyn Fn(usize, &PartPlan) + Send + Sync;

/// How hard to search, and when to stop early with the best valid result so far.
#[derive(Clone, Default)]
pub struct Search {
    pub(crate) effort: Effort,
    pub(crate) stop: StopSignal,
    progress: Option<Arc<Progress>>,
    listener: Option<Arc<Listener>>,
}

impl Search {
    /// Sets the budget of work.
    #[must_use]
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Ends the search at this time. The result then depends on the machine's speed.
    #[must_use]
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.stop.deadline = Some(deadline);
        self
    }

    /// Ends the search once `flag` is set.
    #[must_use]
    pub fn with_stop(mut self, flag: Arc<AtomicBool>) -> Self {
        self.stop.flag = Some(flag);
        self
    }

    /// Calls `progress`, from any thread, with the share of the running stage that is done, from 0 to 1.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }

    /// Calls `listener`, from any thread, with a part's index and each better plan that [`split`](crate::split()) finds
    /// for it: the first, each with fewer pieces or a higher bound, and the last, whose seams are at their best places.
    ///
    /// These plans are for showing. Only the plan that `split` returns has been through the validator.
    ///
    /// ```
    /// use std::sync::mpsc;
    ///
    /// use graincut::{Contour, Drawing, Part, Rules, Search, Shape};
    ///
    /// let (sender, counts) = mpsc::channel();
    /// let search = Search::default().with_listener(move |_part, plan| _ = sender.send(plan.pieces().len()));
    /// let panel = Shape::new(Contour::polygon([[0.0, 0.0], [900.0, 0.0], [900.0, 800.0], [0.0, 800.0]]), []);
    /// graincut::split(&Drawing::new([Part::new(panel)]), &Rules::new(600.0), &search)?;
    /// assert_eq!(counts.try_iter().last(), Some(2));
    /// # Ok::<(), graincut::Error>(())
    /// ```
    #[must_use]
    pub fn with_listener(self, listener: impl Fn(usize, &PartPlan) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Whether the deadline has passed or the flag is set.
    pub fn is_stopped(&self) -> bool {
        self.stop.is_raised()
    }

    /// One search for each of `count` tasks that run side by side, whose progress adds up to this one's.
    pub(crate) fn shared_between(&self, count: usize) -> Vec<Self> {
        let Some(progress) = &self.progress else { return vec![self.clone(); count] };
        let total = Arc::new(AtomicU64::new(0));
        let share = |_| {
            let progress = progress.clone();
            let total = total.clone();
            let furthest = AtomicU64::new(0);
            self.clone().with_progress(move |done| {
                // A task that starts again, as with a thinner neck, must not move the whole backwards.
                let steps = (done * PROGRESS_STEPS) as u64;
                let gain = steps.saturating_sub(furthest.fetch_max(steps, Ordering::Relaxed));
                let all_steps = total.fetch_add(gain, Ordering::Relaxed) + gain;
                progress(all_steps as f64 / PROGRESS_STEPS / count as f64);
            })
        };
        (0..count).map(share).collect()
    }

    pub(crate) fn report(&self, done: f64) {
        if let Some(progress) = &self.progress {
            progress(done);
        }
    }

    /// The same search for trials, whose plans are not to be shown.
    pub(crate) fn without_listener(&self) -> Self {
        Self { listener: None, ..self.clone() }
    }

    pub(crate) fn has_listener(&self) -> bool {
        self.listener.is_some()
    }

    pub(crate) fn announce(&self, part: usize, plan: &PartPlan) {
        if let Some(listener) = &self.listener {
            listener(part, plan);
        }
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Search")
            .field("effort", &self.effort)
            .field("deadline", &self.stop.deadline)
            .finish_non_exhaustive()
    }
}
