//! One outline to be split.

use super::artwork::{Engraving, Figure};
use super::colour::Colour;
use super::mark::Mark;
use super::quantity::{Instance, Quantity};
use crate::error::Error;
use crate::geometry::validity::{check_bounds, check_ring, check_shape, check_vertices};
use crate::geometry::{Contour, Path, Point, Shape};

/// A seam or guide that strays less than this many millimetres from its chord is straight.
const STRAIGHT: f64 = 0.01;

/// One connected outline with its holes, and what travels with it.
///
/// ```
/// use graincut::{Contour, Mark, Part, Point, Shape};
///
/// let outline = Contour::polygon([[0.0, 0.0], [2000.0, 0.0], [0.0, 3000.0]]);
/// let sail = Part::new(Shape::new(outline, []))
///     .with_name("jib")
///     .with_grain_line(-56.5)
///     .with_mark(Mark::polyline([[0.0, 1000.0], [400.0, 1000.0]]))
///     .with_keep_out(Contour::circle(Point::new(0.0, 0.0), 150.0));
/// assert_eq!(sail.grain_line(), 303.5);
/// assert_eq!(sail.marks().len(), 1);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub(crate) shape: Shape,
    /// Text from the input, such as a block's name; never trusted as markup or as a file name.
    pub(crate) name: Option<String>,
    /// The direction, in `0..360` degrees, from which this part's grains and cuts are measured.
    pub(crate) grain_zero: f64,
    /// The direction of the main edges, fixed when a plan with square rules is made, so that a later trim cannot turn it.
    pub(crate) axis: Option<f64>,
    /// Paths to engrave or draw, in the drawing's frame.
    pub(crate) marks: Vec<Path>,
    /// Counter-clockwise zones whose inside no seam may enter. They may stand out beyond the part.
    pub(crate) keep_out: Vec<Contour>,
    /// Lines and polylines that must be seams.
    pub(crate) seams: Vec<Path>,
    /// Joists or studs: a seam that is parallel to one must lie on one.
    pub(crate) guides: Vec<Path>,
    /// Its material in a tiled picture.
    pub(crate) colour: Option<Colour>,
    /// They may stand out beyond the part, so that a filled shape is still closed.
    pub(crate) engravings: Vec<Engraving>,
    /// Only in a tiled plan, whose part is the region of the tiles: the picture's shapes.
    pub(crate) content: Vec<Figure>,
    /// How often it is to be made. Once in a plan, whose parts are the copies.
    pub(crate) quantity: Quantity,
    /// Only in a plan: which copy of a drawn part it is.
    pub(crate) instance: Option<Instance>,
}

impl Part {
    /// A part of this shape.
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            name: None,
            grain_zero: 0.0,
            axis: None,
            marks: Vec::new(),
            keep_out: Vec::new(),
            seams: Vec::new(),
            guides: Vec::new(),
            colour: None,
            engravings: Vec::new(),
            content: Vec::new(),
            quantity: Quantity::ONCE,
            instance: None,
        }
    }

    /// Adds a zone that no seam may cross.
    #[must_use]
    pub fn with_keep_out(mut self, zone: Contour) -> Self {
        self.keep_out.push(zone.wound(true));
        self
    }

    /// Adds a mark, which travels with the pieces that it lies on.
    #[must_use]
    pub fn with_mark(mut self, mark: Mark) -> Self {
        self.marks.push(mark.path);
        self
    }

    /// Adds a line or polyline that must be a seam, in any direction.
    ///
    /// It may overshoot the part. An end inside the material is carried straight on, with a warning.
    #[must_use]
    pub fn with_seam(mut self, seam: Mark) -> Self {
        self.seams.push(seam.path);
        self
    }

    /// Adds the middle line of a joist or stud. A seam that is parallel to a guide must lie on one.
    #[must_use]
    pub fn with_guide(mut self, guide: Mark) -> Self {
        self.guides.push(guide.path);
        self
    }

    /// Its colour, by which [tiles](crate::Tiling) keep materials apart.
    #[must_use]
    pub fn with_colour(self, colour: Colour) -> Self {
        Self { colour: Some(colour), ..self }
    }

    /// Adds paths that keep a layer and colour of their own. The closed ones bound what is filled, by the even-odd rule,
    /// and stay closed on each piece.
    #[must_use]
    pub fn with_engraving(
        mut self,
        layer: impl Into<String>,
        colour: Colour,
        paths: impl IntoIterator<Item = Mark>,
    ) -> Self {
        let paths = paths.into_iter().map(|mark| mark.path).collect();
        self.engravings.push(Engraving { layer: layer.into(), colour, paths });
        self
    }

    /// Names the part in summaries, in the plan and on the assembly sheet.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The direction of the part's grain line, in degrees. The rules' grains and cuts are measured from it.
    #[must_use]
    pub fn with_grain_line(self, degrees: f64) -> Self {
        // Twice, since a tiny negative angle rounds up to a full turn.
        Self { grain_zero: degrees.rem_euclid(360.0) % 360.0 + 0.0, ..self }
    }

    /// The direction of the part's grain line, in `0..360` degrees; 0 unless one was drawn or set.
    pub fn grain_line(&self) -> f64 {
        self.grain_zero
    }

    /// A copy of each mark.
    pub fn marks(&self) -> impl ExactSizeIterator<Item = Mark> {
        self.marks.iter().map(|path| Mark { path: path.clone() })
    }

    /// A copy of each drawn seam.
    pub fn seams(&self) -> impl ExactSizeIterator<Item = Mark> {
        self.seams.iter().map(|path| Mark { path: path.clone() })
    }

    /// A copy of each guide.
    pub fn guides(&self) -> impl ExactSizeIterator<Item = Mark> {
        self.guides.iter().map(|path| Mark { path: path.clone() })
    }

    /// The zones that no seam may cross, each counter-clockwise.
    pub fn keep_out(&self) -> &[Contour] {
        &self.keep_out
    }

    /// The width (`x`) and height (`y`) of the box around the part.
    pub fn size(&self) -> Point {
        self.shape.bounds().size()
    }

    /// The outline and holes.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The name that the drawing gives it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }
}

/// Refuses a part unless its rings are finite and simple, and its holes lie inside it and leave it connected.
///
/// A hole may touch the outline or another hole at a point.
pub fn check_part(part: &Part) -> Result<(), Error> {
    check_shape(&part.shape)?;
    part.quantity.check()?;
    if !part.grain_zero.is_finite() {
        return Err(Error::usage("bad-angles", "the grain line's direction is not a number").with_mend("give degrees"));
    }
    for (zone, number) in part.keep_out.iter().zip(1..) {
        check_ring(zone, || format!("keep-out zone {number}"))?;
    }
    for mark in part.marks.iter().chain(part.engravings.iter().flat_map(|engraving| &engraving.paths)) {
        check_vertices(&mark.vertices)?;
        if mark.vertices.len() < 2 || mark.segments().any(|segment| segment.from == segment.to) {
            return Err(Error::input("bad-mark", "a mark has a segment of no length, or none at all")
                .with_mend("give each mark two or more points, none the same as the one before"));
        }
        check_bounds(mark.bounds())?;
    }
    check_lines(part)
}

/// Refuses drawn seams and guides unless they are finite and straight.
pub fn check_lines(part: &Part) -> Result<(), Error> {
    part.seams.iter().try_for_each(|seam| check_line(seam, "seam", "bad-seam"))?;
    part.guides.iter().try_for_each(|guide| check_line(guide, "guide", "bad-guide"))
}

fn check_line(path: &Path, noun: &str, code: &'static str) -> Result<(), Error> {
    check_vertices(&path.vertices)?;
    if path.segments().all(|segment| segment.from == segment.to) {
        let place = path.vertices.first().map(|vertex| format!(" at {}", vertex.point)).unwrap_or_default();
        return Err(Error::input(code, format!("a {noun}{place} has no length"))
            .with_mend(format!("give each {noun} two or more different points")));
    }
    // An arc that cannot be told from its chord is taken as that.
    if let Some(arc) = path.segments().find(|segment| segment.sagitta() > STRAIGHT) {
        return Err(Error::input(code, format!("a {noun} is curved at {}", arc.point_at(0.5)))
            .with_mend(format!("draw each {noun} with straight lines")));
    }
    check_bounds(path.bounds())
}
