//! What the validator reports.

use std::fmt;

use crate::geometry::Point;

/// The most faults that are named for one part. Past that many, the first explain the rest.
pub const MOST_FAULTS: usize = 100;
/// Faults within so many millimetres of each other are in one place.
const SAME_PLACE: f64 = 1e-3;

/// Something that is wrong with a plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    part: usize,
    pub(crate) code: &'static str,
    message: String,
    place: Option<Point>,
    piece: Option<String>,
    amount: Option<f64>,
    /// The neck, if that is the fault.
    pub(crate) neck: Option<Neck>,
}

impl Fault {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { part: 0, code, message: message.into(), place: None, piece: None, amount: None, neck: None }
    }

    /// A fault whose message is followed by its place.
    pub(crate) fn at(code: &'static str, message: impl fmt::Display, place: Point) -> Self {
        Self { place: Some(place), ..Self::new(code, format!("{message} at {place}")) }
    }

    pub(crate) fn of_piece(self, id: &str) -> Self {
        Self { piece: Some(id.to_owned()), ..self }
    }

    /// The rule is missed by so many millimetres.
    pub(crate) fn by(self, amount: f64) -> Self {
        Self { amount: Some(amount), ..self }
    }

    pub(crate) fn with_neck(self, neck: Neck) -> Self {
        Self { neck: Some(neck), ..self }
    }

    /// Whether both are of one kind and in one place, give or take the noise of splitting a shape again.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let places = self.place.zip(other.place);
        self.code == other.code && places.is_none_or(|(mine, theirs)| mine.distance(theirs) < SAME_PLACE)
    }

    pub(crate) fn in_part(self, part: usize) -> Self {
        Self { part, ..self }
    }

    /// The index of its part in [`Plan::parts`](crate::Plan::parts).
    pub fn part(&self) -> usize {
        self.part
    }

    /// A name for its kind, such as `overlap`, that stays the same in later releases.
    pub fn code(&self) -> &str {
        self.code
    }

    /// What is wrong and where, for people.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// A point of the drawing that shows it.
    pub fn place(&self) -> Option<Point> {
        self.place
    }

    /// The id of the piece, where the fault is one piece's.
    pub fn piece(&self) -> Option<&str> {
        self.piece.as_deref()
    }

    /// By how many millimetres the rule is missed, where it sets a length.
    pub fn amount(&self) -> Option<f64> {
        self.amount
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "part {}: {}", self.part + 1, self.message)
    }
}

/// A thin place that a seam leaves in a piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neck {
    /// The reflex corner, or the point of the concave arc.
    pub corner: Point,
    /// The point that it faces.
    pub foot: Point,
}

impl Neck {
    pub fn width(&self) -> f64 {
        self.corner.distance(self.foot)
    }
}
