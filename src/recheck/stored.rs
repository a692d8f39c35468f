//! A plan from a file that anyone may have written.

use std::io::Read;
use std::path::Path;

use super::verification::Verification;
use crate::error::Error;
use crate::format::plan::PlanFile;
use crate::import;
use crate::model::Plan;
use crate::verify::{Fault, false_contents};

/// A plan that was read within the limits of size, and the faults that only its text can have.
///
/// Unlike [`Plan::from_json`], it opens a plan that falsely calls its count optimal, and keeps that as a fault.
///
/// ```
/// use graincut::{Contour, Drawing, Part, Point, Rules, Search, Shape, StoredPlan};
///
/// let disc = Part::new(Shape::new(Contour::circle(Point::new(0.0, 0.0), 500.0), []));
/// let text = graincut::split(&Drawing::new([disc]), &Rules::new(600.0), &Search::default())?.to_json();
///
/// let stored = StoredPlan::read(text.as_bytes())?;
/// assert_eq!(stored.plan().rules().width(), 600.0);
/// assert!(stored.verify().faults().is_empty());
/// # Ok::<(), graincut::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StoredPlan {
    plan: Plan,
    text_faults: Vec<Fault>,
}

impl StoredPlan {
    /// Reads a plan's JSON. Its geometry and proofs are left to [`Self::verify`].
    ///
    /// # Errors
    ///
    /// The bytes are no plan, are of a newer version, or would take too much memory.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_file(parse(bytes)?)
    }

    /// Reads a plan from a file. Errors name the file.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        import::load_file(path).and_then(Self::from_owned).map_err(|error| error.about(path.display()))
    }

    /// Reads a plan from a stream, and gives up once that is longer than any file may be.
    pub fn read_stream(stream: impl Read) -> Result<Self, Error> {
        Self::from_owned(import::load_stream(stream)?)
    }

    /// The plan, which has not been checked.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The plan, without the faults of its text.
    pub fn into_plan(self) -> Plan {
        self.plan
    }

    /// The faults that a [`Plan`] cannot have, such as `"optimal": true` above the lower bound.
    pub fn text_faults(&self) -> &[Fault] {
        &self.text_faults
    }

    /// All that [`verify()`](crate::verify()) finds, with the faults of the text. This is `graincut verify`.
    pub fn verify(self) -> Verification {
        Verification::new(self.plan, self.text_faults)
    }

    /// Frees the text before the plan is built, so that a large one is not held three times.
    fn from_owned(bytes: Vec<u8>) -> Result<Self, Error> {
        let file = parse(&bytes)?;
        drop(bytes);
        Self::from_file(file)
    }

    fn from_file(mut file: PlanFile) -> Result<Self, Error> {
        let fault = |(part, claim)| Fault::new("false-optimal", claim).in_part(part);
        let mut text_faults: Vec<Fault> = file.false_claims().map(fault).collect();
        let contents: Vec<_> = file.parts.iter_mut().map(|part| part.take_contents()).collect();
        let plan = file.into_plan()?;
        text_faults.extend(false_contents(&plan, &contents));
        Ok(Self { plan, text_faults })
    }
}

fn parse(bytes: &[u8]) -> Result<PlanFile, Error> {
    import::check_plan_size(bytes)?;
    PlanFile::parse(bytes)
}
