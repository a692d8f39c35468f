//! What reading learns besides the parts, which a person needs most when it fails.

use crate::error::Warning;
use crate::geometry::{Path, Point};
use crate::model::{Mark, Part, Role};
pub use crate::words::counted;

/// A list in a message names this many things and counts the rest.
const MOST_LISTED: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// The unit that was used and why.
    pub units: String,
    /// That unit in millimetres, if it rests on the word of the file.
    pub stated_unit: Option<f64>,
    pub warnings: Vec<Warning>,
    pub layers: Vec<LayerUse>,
    /// The numbers of the parts that were kept.
    pub numbers: Vec<usize>,
    /// What was assembled before the drawing was refused.
    pub rejected: Vec<Part>,
    /// Curves on the outline layers that are no part of a part.
    pub unused: Vec<Path>,
    pub spots: Vec<(Defect, Point)>,
    /// Whether to fill `outlines`, which copies every curve.
    pub lists_outlines: bool,
    pub outlines: Vec<DrawnOutline>,
}

/// What can be given a [`Role`] of its own: a closed curve, a filled shape, or open curves that follow one another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnOutline {
    /// As the file draws them, in millimetres.
    pub curves: Vec<Mark>,
    /// The `name` of its [`LayerUse`].
    pub layer: String,
    /// The `colour` of its [`LayerUse`].
    pub colour: Option<String>,
    /// A point that names it for [`Reading::with_role`](crate::Reading::with_role).
    pub place: Point,
    /// The role that it was given in place of its layer's.
    pub role: Option<Role>,
}

/// A layer, or one colour on it, and what became of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayerUse {
    /// As the file spells it.
    pub name: String,
    /// The colour as `#rrggbb`, or in SVG `#rrggbb-fill` for shapes that are only filled. A DXF file that is all in
    /// the default colour has none.
    pub colour: Option<String>,
    /// How many curves it draws.
    pub curves: usize,
    /// What it was taken for: `outlines`, `outlines and marks`, `marks`, `keep-out zones`, `keep-out zones and marks`,
    /// `grain lines`, `seams`, `guides`, `guides and marks`, `hidden` or `not read`.
    pub purpose: &'static str,
    /// The same as values: one role, or two where it serves as both.
    pub roles: &'static [Role],
}

/// What is amiss at a place in a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Defect {
    /// A gap that was narrow enough to be closed.
    ClosedGap,
    /// The widest gap of an outline that does not close.
    OpenGap,
    /// An end of a curve that meets no other.
    OpenEnd,
    /// Curves cross.
    Crossing,
}

impl Findings {
    pub fn warn(&mut self, code: &str, message: impl Into<String>) {
        self.warnings.push(Warning::new(code, message));
    }
}

/// `a, b, c`, or `a, b and 12 more`.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let named = items.by_ref().take(MOST_LISTED).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => named,
        more => format!("{named} and {more} more"),
    }
}

/// A length to a tenth, or to two digits if it is small, without trailing zeros.
pub fn rounded(length: f64) -> String {
    let decimals = (1.0 - length.abs().log10().floor()).clamp(1.0, 9.0) as usize;
    format!("{length:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// `900 x 500 mm`.
pub fn dimensions(size: Point) -> String {
    format!("{} x {} mm", rounded(size.x), rounded(size.y))
}
