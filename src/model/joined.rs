//! Several drawings as one job.

use super::shelves::moves_beside;
use super::{Drawing, Part};
use crate::error::Warning;
use crate::geometry::{Bounds, Transform};
use crate::words::some_of;

/// The title names so many files.
const MOST_TITLES: usize = 3;

impl Drawing {
    /// The parts of all these drawings, in order, as one job.
    ///
    /// If the boxes around any two drawings meet, each but the first is moved beside it. A part without a name takes
    /// that of its file, and each warning names its file. The tolerance is the finest of all.
    ///
    /// ```
    /// use graincut::{Contour, Drawing, Part, Point, Shape};
    ///
    /// let disc = |radius| Drawing::new([Part::new(Shape::new(Contour::circle(Point::new(0.0, 0.0), radius), []))]);
    /// let job = Drawing::joined([disc(500.0).with_copies(4), disc(300.0)]);
    /// assert_eq!(job.parts().iter().map(Part::quantity).collect::<Vec<_>>(), [4, 1]);
    /// assert!(job.size().x > 1600.0);
    /// ```
    pub fn joined(drawings: impl IntoIterator<Item = Self>) -> Self {
        let mut drawings: Vec<Self> = drawings.into_iter().filter(|drawing| !drawing.parts.is_empty()).collect();
        if drawings.len() < 2 {
            return drawings.pop().unwrap_or_else(|| Self::new([]));
        }
        set_apart(&mut drawings);
        let titles: Vec<String> = drawings.iter().filter_map(|drawing| drawing.title.clone()).collect();
        let mut units: Vec<&str> = drawings.iter().map(|drawing| drawing.units.as_str()).collect();
        units.sort_unstable();
        units.dedup();
        // A doubt about the size is one about the largest part.
        let extent = |drawing: &&Self| drawing.parts.iter().map(|part| part.size().length()).fold(0.0, f64::max);
        let largest = drawings.iter().max_by(|first, second| extent(first).total_cmp(&extent(second)));

        let mut job = Self::new([]);
        job.title = (!titles.is_empty()).then(|| some_of(&titles, MOST_TITLES));
        job.units = units.join("; ");
        job.stated_unit = largest.and_then(|drawing| drawing.stated_unit);
        job.tolerance = drawings.iter().map(|drawing| drawing.tolerance).fold(f64::INFINITY, f64::min);
        for drawing in drawings {
            let title = drawing.title.as_deref();
            let stem = title.map(|title| title.rsplit_once('.').map_or(title, |(stem, _)| stem).to_owned());
            let named = |part: Part| Part { name: part.name.or_else(|| stem.clone()), ..part };
            job.parts.extend(drawing.parts.into_iter().map(named));
            let about = title.map(|title| format!("{title}: ")).unwrap_or_default();
            let told = |warning: &Warning| Warning::new(&warning.code, format!("{about}{}", warning.message));
            job.warnings.extend(drawing.warnings.iter().map(told));
        }
        job
    }
}

/// Drawings that keep apart may share one frame, as the rooms of a house do, and so stay where they are.
fn set_apart(drawings: &mut [Drawing]) {
    let boxes: Vec<Bounds> = drawings.iter().map(Drawing::bounds).collect();
    let meets_earlier = |index: usize| boxes[..index].iter().any(|earlier| earlier.meets(boxes[index]));
    if !(1..boxes.len()).any(meets_earlier) {
        return;
    }
    for (drawing, offset) in drawings[1..].iter_mut().zip(moves_beside(boxes[0], &boxes[1..], 0.0)) {
        for part in &mut drawing.parts {
            *part = part.transformed(&Transform::translation(offset));
        }
    }
}
