//! From a request to its answer.

use graincut::{EditedPlan, Error};

use super::attachment::Attachment;
use super::commands::Commands;
use super::download::Download;
use super::drawing_view::DrawingView;
use super::editor::OpenPlans;
use super::handle::Handle;
use super::job::{Job, Step, bad_request};
use super::notice::Notice;
use super::plan_view::PartView;
use super::protocol::{Reply, Request};
use super::samples::samples;
use super::searches::{self, Caller, edited_view};
use super::setting::{Setting, of_profile};

pub struct Interface {
    catalogue: Vec<Setting>,
    /// The file to start with.
    input: Option<Attachment>,
    plans: OpenPlans,
}

impl Interface {
    pub fn new(catalogue: Vec<Setting>, input: Option<Attachment>) -> Self {
        Self { catalogue, input, plans: OpenPlans::default() }
    }

    /// Before this, the caller stops each search that the request [ends](Request::ends).
    pub fn answer(&self, request: Request, caller: &Caller) -> Reply {
        self.try_answer(request, caller).unwrap_or_else(|error| Reply::Error { error: Notice::from(&error) })
    }

    fn try_answer(&self, request: Request, caller: &Caller) -> Result<Reply, Error> {
        Ok(match request {
            Request::Start => Reply::Start {
                version: env!("CARGO_PKG_VERSION"),
                catalogue: self.catalogue.clone(),
                samples: samples(),
                input: self.input.clone(),
                most_bytes: Attachment::MOST_BYTES,
            },
            Request::Open { file } => Reply::Open { job: Job::from_saved(&file.bytes).transpose()? },
            Request::Profile { file } => {
                let (settings, left_out) = of_profile(&file.bytes, &self.catalogue)?;
                Reply::Profile { settings, left_out }
            }
            Request::Read { job } => Reply::Read { view: DrawingView::new(&job)? },
            Request::Plan { job } => searches::plan(&job, caller)?,
            Request::Show { job } => searches::show(&job, caller)?,
            Request::Solve { job } => searches::solve(&job, caller)?,
            Request::Compare { job } => searches::compare(&job, caller)?,
            Request::Grab { plan, part, near } => {
                Reply::Grab { handle: Handle::new(&*self.plans.open(&plan)?, part, near.into())? }
            }
            Request::Limits { plan, part, near, alone } => {
                let plan = self.plans.open(&plan)?;
                Reply::Limits { stops: Handle::new(&plan, part, near.into())?.limits(&plan, alone) }
            }
            Request::Try { plan, part, step } => {
                let tried = self.apply(&plan, &step)?;
                let part_plan = tried.parts().get(part).ok_or_else(|| bad_request("there is no such part"))?;
                Reply::Try {
                    part: PartView::new(part, part_plan, tried.rules().report_units()),
                    faults: tried.faults().iter().map(Notice::from).collect(),
                }
            }
            Request::Edit { plan, step } => {
                let edited = self.apply(&plan, &step)?;
                Reply::Edit { text: edited.to_json(), view: edited_view(&edited) }
            }
            Request::Length { text } => Reply::Length { millimetres: graincut::parse_length(&text)? },
            Request::Commands { job } => Reply::Commands { commands: Commands::new(&job, &self.catalogue)? },
            Request::Download { job, output } => {
                Reply::Download { download: Download::new(&job, output, &caller.search(&job.profile()?, 0.0, 1.0))? }
            }
            Request::Stop => Reply::Stop,
        })
    }

    fn apply(&self, plan: &str, step: &Step) -> Result<EditedPlan, Error> {
        let edit = step.edit().ok_or_else(|| bad_request("a search is not an edit"))?;
        self.plans.open(plan)?.apply(&edit)
    }
}
