//! All that a person has chosen. With a format and a version before it, it is the file of a saved job.

use graincut::{Drawing, Edit, Error, Profile, Rack, Rules, SeamRef, StoredPlan};
use serde::{Deserialize, Serialize};

use super::attachment::Attachment;
use super::setting::{Settings, profile};

const FORMAT: &str = "graincut-job";
const VERSION: u64 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub drawing: Attachment,
    /// A stock file, in place of `width` and `length`.
    pub stock: Option<Attachment>,
    pub settings: Settings,
    pub plan: Option<KeptPlan>,
}

/// A plan, and how it came about.
#[derive(Clone, Serialize, Deserialize)]
pub struct KeptPlan {
    /// A stored plan.
    pub text: String,
    /// Those under which it was searched for.
    pub settings: Settings,
    /// What was done to it since.
    pub steps: Vec<Step>,
    /// Whether a search was cut short, so that no command would repeat it.
    pub stopped: bool,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "op", rename_all = "lowercase")]
pub enum Step {
    Move { part: usize, seam: [f64; 2], to: [f64; 2], alone: bool },
    Add { part: Option<usize>, points: Vec<[f64; 2]> },
    Remove { part: usize, seam: [f64; 2] },
    Pin { part: usize, seam: [f64; 2] },
    Unpin { part: usize, seam: [f64; 2] },
    Solve,
}

#[derive(Deserialize)]
struct Header {
    format: String,
    version: Option<u64>,
}

impl Job {
    /// The job in a saved file; `None` if that is some other kind of file.
    pub fn from_saved(bytes: &[u8]) -> Option<Result<Self, Error>> {
        const HEAD: usize = 100;
        let damaged = |cause: &dyn std::fmt::Display| {
            Error::input("bad-job", format!("the saved job is damaged: {cause}"))
                .with_mend("save it again, or start from the drawing")
        };
        let header = match serde_json::from_slice::<Header>(bytes) {
            Ok(header) => header,
            // A job that was cut short must not be told of as a bad drawing.
            Err(cause) => {
                let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]);
                return head.contains(&format!("\"{FORMAT}\"")).then(|| Err(damaged(&cause)));
            }
        };
        let read = || match header.version {
            Some(VERSION) => serde_json::from_slice::<Self>(bytes).map_err(|cause| damaged(&cause))?.checked(),
            Some(version) if version > VERSION => {
                let message = format!("the job is of version {version}, and this graincut reads up to {VERSION}");
                Err(Error::input("newer-job", message).with_mend("use a newer graincut"))
            }
            _ => Err(damaged(&"it has no version")),
        };
        (header.format == FORMAT).then(read)
    }

    fn checked(self) -> Result<Self, Error> {
        self.profile()?;
        if let Some(plan) = &self.plan {
            StoredPlan::read(plan.text.as_bytes())?;
        }
        Ok(self)
    }

    pub fn profile(&self) -> Result<Profile, Error> {
        profile(&self.settings)
    }

    pub fn read(&self) -> Result<Drawing, Error> {
        let drawing = graincut::read(&self.drawing.bytes, &self.profile()?.reading())?;
        Ok(drawing.with_title(&self.drawing.name))
    }

    pub fn rules(&self) -> Result<Rules, Error> {
        match &self.stock {
            // Unlike `Rack::read_file`, this refuses a remnant that names a file.
            Some(file) => self.profile()?.rules_on(Rack::read(&file.bytes).map_err(|error| error.about(&file.name))?),
            None => self.profile()?.rules(),
        }
    }

    pub fn kept_plan(&self) -> Result<&KeptPlan, Error> {
        self.plan.as_ref().ok_or_else(|| bad_request("there is no plan yet"))
    }
}

impl Step {
    /// `None` for the step that is a search.
    pub fn edit(&self) -> Option<Edit> {
        Some(match *self {
            Self::Move { part, seam, to, alone } => {
                let edit = Edit::move_to(SeamRef::at(seam), to).in_part(part);
                if alone { edit.alone() } else { edit }
            }
            Self::Add { part: None, ref points } => Edit::add(points.iter().copied()),
            Self::Add { part: Some(part), ref points } => Edit::add(points.iter().copied()).in_part(part),
            Self::Remove { part, seam } => Edit::remove(SeamRef::at(seam)).in_part(part),
            Self::Pin { part, seam } => Edit::pin(SeamRef::at(seam)).in_part(part),
            Self::Unpin { part, seam } => Edit::unpin(SeamRef::at(seam)).in_part(part),
            Self::Solve => return None,
        })
    }
}

pub fn bad_request(message: impl Into<String>) -> Error {
    Error::usage("bad-request", message)
}
