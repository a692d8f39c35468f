//! Errors, warnings and faults in one form.

use graincut::{Error, Fault, Point, Warning};
use serde::Serialize;

#[derive(Clone, Serialize)]
pub struct Notice {
    code: String,
    message: String,
    mend: Option<String>,
    /// Points of the drawing that show it.
    places: Vec<[f64; 2]>,
    /// For a fault, the index of its part and the id of any piece.
    part: Option<usize>,
    piece: Option<String>,
}

impl Notice {
    fn new(code: &str, message: &str, places: impl IntoIterator<Item = Point>) -> Self {
        let places = places.into_iter().map(Into::into).collect();
        Self { code: code.to_owned(), message: message.to_owned(), mend: None, places, part: None, piece: None }
    }

    /// Each warning once, though several stages may tell it.
    pub fn of_warnings<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> Vec<Self> {
        let mut told = std::collections::BTreeSet::new();
        let fresh = warnings.into_iter().filter(|warning| told.insert(&warning.message));
        fresh.map(|warning| Self::new(&warning.code, &warning.message, warning.places())).collect()
    }
}

impl From<&Error> for Notice {
    fn from(error: &Error) -> Self {
        Self { mend: error.mend().map(str::to_owned), ..Self::new(error.code(), error.message(), error.places()) }
    }
}

impl From<&Fault> for Notice {
    fn from(fault: &Fault) -> Self {
        let plain = Self::new(fault.code(), fault.message(), fault.place());
        Self { part: Some(fault.part()), piece: fault.piece().map(str::to_owned), ..plain }
    }
}
