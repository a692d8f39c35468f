//! What the page may ask, and what it is told.

use serde::{Deserialize, Serialize};

use super::attachment::Attachment;
use super::commands::Commands;
use super::download::{Download, Output};
use super::drawing_view::DrawingView;
use super::handle::{Handle, Stop};
use super::job::{Job, KeptPlan, Step};
use super::notice::Notice;
use super::plan_view::{PartView, PlanView};
use super::samples::Sample;
use super::setting::{Setting, Settings};

/// Each is answered by the reply of its own name, or by an error. In each, `plan` is the text of a stored plan.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Request {
    Start,
    /// Tells a saved job from a drawing.
    Open {
        file: Attachment,
    },
    /// Reads a shop's profile.
    Profile {
        file: Attachment,
    },
    Read {
        job: Job,
    },
    /// Searches for the job's plan.
    Plan {
        job: Job,
    },
    /// Lays out the plan that the job has, and is answered by `plan`.
    Show {
        job: Job,
    },
    /// Keeps the pinned seams, searches for the others, and is answered by `plan`.
    Solve {
        job: Job,
    },
    Compare {
        job: Job,
    },
    Grab {
        plan: String,
        part: usize,
        near: [f64; 2],
    },
    Limits {
        plan: String,
        part: usize,
        near: [f64; 2],
        alone: bool,
    },
    /// Shows what a step would do to its part.
    Try {
        plan: String,
        part: usize,
        step: Step,
    },
    Edit {
        plan: String,
        step: Step,
    },
    /// Reads a typed length.
    Length {
        text: String,
    },
    Commands {
        job: Job,
    },
    Download {
        job: Job,
        output: Output,
    },
    /// Ends the searches with the best that they have.
    Stop,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Reply {
    Start {
        version: &'static str,
        catalogue: Vec<Setting>,
        samples: Vec<Sample>,
        input: Option<Attachment>,
        most_bytes: usize,
    },
    /// `job` is `None` for anything but a saved job.
    Open {
        job: Option<Job>,
    },
    Profile {
        settings: Settings,
        left_out: Vec<String>,
    },
    Read {
        view: DrawingView,
    },
    Plan {
        plan: KeptPlan,
        view: PlanView,
    },
    Compare {
        choices: Vec<Choice>,
    },
    Grab {
        handle: Handle,
    },
    Limits {
        stops: Vec<Stop>,
    },
    Try {
        part: PartView,
        faults: Vec<Notice>,
    },
    Edit {
        text: String,
        view: PlanView,
    },
    Length {
        millimetres: f64,
    },
    Commands {
        commands: Commands,
    },
    Download {
        download: Download,
    },
    Stop,
    Error {
        error: Notice,
    },

    // These come before the answer, any number of times.
    /// The share of the search that is done.
    Progress {
        done: f64,
    },
    /// A part's best plan so far.
    Better {
        part: PartView,
    },
    /// The fewest pieces, in a quick layout.
    Draft {
        view: PlanView,
    },
}

/// One of the plans that are worth choosing between.
#[derive(Serialize)]
pub struct Choice {
    /// Its settings are those that make `split` give it.
    pub plan: KeptPlan,
    pub view: PlanView,
    pub is_square: bool,
}

/// Searches of which only the newest matters.
#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    Plan,
    Compare,
}

impl Request {
    /// The lane that it searches in; `None` for a request that must not be cut short.
    pub fn lane(&self) -> Option<Lane> {
        match self {
            Self::Plan { .. } | Self::Show { .. } | Self::Solve { .. } => Some(Lane::Plan),
            Self::Compare { .. } => Some(Lane::Compare),
            _ => None,
        }
    }

    /// Whether it ends the search in a lane.
    pub fn ends(&self, lane: Lane) -> bool {
        matches!(self, Self::Stop | Self::Plan { .. }) || self.lane() == Some(lane)
    }
}
