//! What can be done to the seams of a plan.

use crate::error::Error;
use crate::geometry::Point;
use crate::geometry::validity::check_point;

/// Names a seam: the straight stretch between two pieces, from one junction to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct SeamRef(pub(super) Name);

#[derive(Clone, Debug, PartialEq)]
pub enum Name {
    At(Point),
    Between([String; 2]),
}

impl SeamRef {
    /// The seam nearest to a point of the drawing, within a twentieth of the stock's shorter side.
    pub fn at(point: impl Into<Point>) -> Self {
        Self(Name::At(point.into()))
    }

    /// The seam between the pieces with these ids.
    pub fn between(first: impl Into<String>, second: impl Into<String>) -> Self {
        Self(Name::Between([first.into(), second.into()]))
    }
}

/// One change to the seams of a plan, for [`EditedPlan::apply`](crate::EditedPlan::apply).
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub(super) action: Action,
    pub(super) part: Option<usize>,
    pub(super) is_alone: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Slide(Name, Point),
    Lay(Name, [Point; 2]),
    Add(Vec<Point>),
    Remove(Name),
    Pin(Name),
    Unpin(Name),
}

impl Edit {
    /// Slides a seam, with those that continue it in a straight line, until its line passes through `point`.
    ///
    /// Its ends follow the outline and the seams that it meets, and the seams that end on it follow.
    pub fn move_to(seam: SeamRef, point: impl Into<Point>) -> Self {
        Self::new(Action::Slide(seam.0, point.into()))
    }

    /// As [`Self::move_to`], but also turns the seam, onto the endless line through two points.
    pub fn move_onto(seam: SeamRef, first: impl Into<Point>, second: impl Into<Point>) -> Self {
        Self::new(Action::Lay(seam.0, [first.into(), second.into()]))
    }

    /// Adds seams along a line or polyline. It may overshoot the part, and an end inside a piece is carried straight
    /// on.
    pub fn add(points: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self::new(Action::Add(points.into_iter().map(Into::into).collect()))
    }

    /// Joins the two pieces beside a seam, and so removes every seam between them.
    pub fn remove(seam: SeamRef) -> Self {
        Self::new(Action::Remove(seam.0))
    }

    /// Makes a [drawn seam](crate::Part::with_seam) of a seam and of those that continue it in a straight line.
    ///
    /// [`EditedPlan::solve`](crate::EditedPlan::solve) keeps it, it may run in any direction, and it is a fault to
    /// leave it uncut.
    pub fn pin(seam: SeamRef) -> Self {
        Self::new(Action::Pin(seam.0))
    }

    /// Drops a straight line of the drawn seams, whether it was pinned or came with the drawing. No piece changes.
    pub fn unpin(seam: SeamRef) -> Self {
        Self::new(Action::Unpin(seam.0))
    }

    /// Moves or pins the seam without those that continue it.
    #[must_use]
    pub fn alone(self) -> Self {
        Self { is_alone: true, ..self }
    }

    /// Keeps the edit to the part at this index. That is needed where parts lie on each other, as plies do.
    #[must_use]
    pub fn in_part(self, index: usize) -> Self {
        Self { part: Some(index), ..self }
    }

    fn new(action: Action) -> Self {
        Self { action, part: None, is_alone: false }
    }

    /// Refuses what is wrong whatever the plan.
    pub(super) fn check(&self) -> Result<(), Error> {
        let (name, points) = match &self.action {
            Action::Slide(name, point) => (Some(name), std::slice::from_ref(point)),
            Action::Lay(name, points) => (Some(name), points.as_slice()),
            Action::Add(points) => (None, points.as_slice()),
            Action::Remove(name) | Action::Pin(name) | Action::Unpin(name) => (Some(name), [].as_slice()),
        };
        let named_point = if let Some(Name::At(point)) = name { Some(point) } else { None };
        if points.iter().chain(named_point).any(|point| check_point(*point).is_err()) {
            return Err(
                bad_edit("a point is not finite, or far beyond any drawing").with_mend("give it in millimetres")
            );
        }
        let needs_line = matches!(self.action, Action::Lay(..) | Action::Add(_));
        if needs_line && points.iter().all(|point| point.distance(points[0]) < SAME_PLACE) {
            return Err(bad_edit("the line has no length").with_mend("give two different points"));
        }
        if self.is_alone && matches!(self.action, Action::Add(_) | Action::Remove(_) | Action::Unpin(_)) {
            return Err(bad_edit("only a move or a pin can be alone").with_mend("leave that word out"));
        }
        Ok(())
    }
}

/// Points within so many millimetres are in one place. It is well above the rounding of a plan from another program,
/// and below what anybody means to tell apart.
pub const SAME_PLACE: f64 = 0.01;

pub fn bad_edit(message: impl Into<String>) -> Error {
    Error::usage("bad-edit", message)
}
