//! The points that a message names, for a program that shows the message on the drawing.

use crate::error::{Error, Warning};
use crate::geometry::Point;

impl Warning {
    /// The points of the drawing that its message names.
    ///
    /// ```
    /// use graincut::{Point, Warning};
    ///
    /// let warning = Warning::new("gaps-closed", "closed 2 gaps (of 0.1 mm) at (0.0, 1.5), (-5.0, 2.0)");
    /// assert_eq!(warning.places(), [Point::new(0.0, 1.5), Point::new(-5.0, 2.0)]);
    /// ```
    pub fn places(&self) -> Vec<Point> {
        places_in(&self.message)
    }
}

impl Error {
    /// The points of the drawing that its message names.
    pub fn places(&self) -> Vec<Point> {
        places_in(self.message())
    }
}

/// Reads back what `Point` displays.
fn places_in(message: &str) -> Vec<Point> {
    let number = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite() && text.contains('.'));
    let place = |opened: &str| {
        let (inner, _) = opened.split_once(')')?;
        let (x, y) = inner.split_once(", ")?;
        Some(Point::new(number(x)?, number(y)?))
    };
    message.split('(').skip(1).filter_map(place).collect()
}
