//! The options for reading a drawing.

use crate::error::Error;
use crate::geometry::Point;
use crate::geometry::validity::check_point;
use crate::model::{Drawing, Fonts, Role, Tiling, Unit};

/// How to read a drawing. The default takes every visible layer, in the units that the file gives.
///
/// A layer's name is matched in any case, and `*` in it stands for any text. A colour, such as `red` or
/// `#ff0000`, serves as a layer too.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub(crate) layers: Vec<String>,
    pub(crate) mark_layers: Vec<String>,
    pub(crate) engrave_layers: Vec<String>,
    pub(crate) keep_out_layers: Vec<String>,
    pub(crate) grain_layers: Vec<String>,
    pub(crate) seam_layers: Vec<String>,
    pub(crate) guide_layers: Vec<String>,
    pub(crate) roles: Vec<(Point, Role)>,
    pub(crate) units: Option<Unit>,
    pub(crate) dpi: Option<f64>,
    pub(crate) join: f64,
    pub(crate) tolerance: f64,
    pub(crate) size: Option<String>,
    pub(crate) parts: Vec<usize>,
    pub(crate) drop_frame: bool,
    pub(crate) shared_edges: bool,
    pub(crate) counterbores: bool,
    pub(crate) keep_frame: bool,
    pub(crate) stitch_lines: bool,
    pub(crate) cut_dashed: bool,
    pub(crate) divide: bool,
    pub(crate) copies: usize,
    pub(crate) pairs: bool,
    pub(crate) quantities: bool,
    pub(crate) fonts: Fonts,
    pub(crate) tiling: Option<Tiling>,
}

impl Default for Reading {
    fn default() -> Self {
        Self {
            layers: Vec::new(),
            mark_layers: Vec::new(),
            engrave_layers: Vec::new(),
            keep_out_layers: Vec::new(),
            grain_layers: Vec::new(),
            seam_layers: Vec::new(),
            guide_layers: Vec::new(),
            roles: Vec::new(),
            units: None,
            dpi: None,
            join: Self::DEFAULT_JOIN,
            tolerance: Drawing::DEFAULT_TOLERANCE,
            size: None,
            parts: Vec::new(),
            drop_frame: false,
            shared_edges: true,
            counterbores: false,
            keep_frame: false,
            stitch_lines: false,
            cut_dashed: false,
            divide: false,
            copies: 1,
            pairs: false,
            quantities: false,
            fonts: Fonts::default(),
            tiling: None,
        }
    }
}

fn owned(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

impl Reading {
    pub(crate) const DEFAULT_JOIN: f64 = 0.1;

    /// The default reading.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the drawing as one picture for these tiles: each colour by itself unless they merge colours, and with the
    /// marks, seams and zones that lie between the shapes. The first part carries those.
    #[must_use]
    pub fn with_tiling(self, tiling: Tiling) -> Self {
        Self { tiling: Some(tiling), ..self }
    }

    /// Keeps these layers as engraving, with their own names and colours. Closed shapes stay closed on each piece.
    #[must_use]
    pub fn with_engrave_layers(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { engrave_layers: owned(names), ..self }
    }

    pub(crate) fn keeps_colours(&self) -> bool {
        self.tiling.is_some_and(|tiling| tiling.keeps_colours())
    }

    /// Takes outlines from these layers only, hidden or not.
    #[must_use]
    pub fn with_layers(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { layers: owned(names), ..self }
    }

    /// Keeps what these layers draw inside a part as its marks; of a layer that holds outlines, the open paths.
    #[must_use]
    pub fn with_mark_layers(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { mark_layers: owned(names), ..self }
    }

    /// Takes closed shapes on these layers as zones that no seam may cross.
    #[must_use]
    pub fn with_keep_out_layers(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { keep_out_layers: owned(names), ..self }
    }

    /// Takes a line on these layers as the zero of grain for the part that it lies in.
    #[must_use]
    pub fn with_grain_layers(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { grain_layers: owned(names), ..self }
    }

    /// Takes lines and polylines on these layers as [seams](crate::Part::with_seam) of the parts that they cross.
    #[must_use]
    pub fn with_seam_layers(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { seam_layers: owned(names), ..self }
    }

    /// Takes lines on these layers as [guides](crate::Part::with_guide) of the parts that they cross. A long
    /// rectangle stands for its middle line.
    #[must_use]
    pub fn with_guide_layers(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { guide_layers: owned(names), ..self }
    }

    /// Gives the [outline](crate::DrawnOutline) that is nearest to `place` a role in place of its layer's. The point is
    /// in millimetres, and must be within 5 mm of it. Of two roles for one outline the later holds.
    #[must_use]
    pub fn with_role(mut self, place: impl Into<Point>, role: Role) -> Self {
        self.roles.push((place.into(), role));
        self
    }

    /// The unit of the file's numbers, whatever it declares.
    #[must_use]
    pub fn with_units(self, units: Unit) -> Self {
        Self { units: Some(units), ..self }
    }

    /// SVG pixels to the inch, whatever the authoring program implies.
    #[must_use]
    pub fn with_dpi(self, dpi: f64) -> Self {
        Self { dpi: Some(dpi), ..self }
    }

    /// The widest gap that is closed, in millimetres; 0.1 by default.
    #[must_use]
    pub fn with_join(self, join: f64) -> Self {
        Self { join, ..self }
    }

    /// The most deviation from a true curve, in millimetres; 0.01 by default.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The size to take from a graded garment file, instead of its sample size.
    #[must_use]
    pub fn with_size(self, size: impl Into<String>) -> Self {
        Self { size: Some(size.into()), ..self }
    }

    /// Keeps only these parts, counted from 1 in the order in which they are read.
    #[must_use]
    pub fn with_parts(self, numbers: impl IntoIterator<Item = usize>) -> Self {
        Self { parts: numbers.into_iter().collect(), ..self }
    }

    /// Leaves out a frame or sheet border around the parts, even where it could be a part.
    #[must_use]
    pub fn with_drop_frame(self, drop_frame: bool) -> Self {
        Self { drop_frame, ..self }
    }

    /// Whether a line across an outline of loose curves is an edge that two parts share, as it is by default.
    #[must_use]
    pub fn with_shared_edges(self, shared_edges: bool) -> Self {
        Self { shared_edges, ..self }
    }

    /// Takes the smallest of concentric circles in a part as the hole, and the others as marks.
    #[must_use]
    pub fn with_counterbores(self, counterbores: bool) -> Self {
        Self { counterbores, ..self }
    }

    /// Takes a rectangle around everything as a part, even where it looks like a sheet border.
    #[must_use]
    pub fn with_keep_frame(self, keep_frame: bool) -> Self {
        Self { keep_frame, ..self }
    }

    /// Takes a ring that closely follows an outline or a hole as a mark.
    #[must_use]
    pub fn with_stitch_lines(self, stitch_lines: bool) -> Self {
        Self { stitch_lines, ..self }
    }

    /// Takes dashed, hidden and centre lines as solid ones.
    #[must_use]
    pub fn with_cut_dashed(self, cut_dashed: bool) -> Self {
        Self { cut_dashed, ..self }
    }

    /// Lets an open line from edge to edge divide a part, even one whose outline is drawn closed.
    #[must_use]
    pub fn with_divide(self, divide: bool) -> Self {
        Self { divide, ..self }
    }

    /// Multiplies the [quantity](crate::Part::with_quantity) of every part.
    #[must_use]
    pub fn with_copies(self, copies: usize) -> Self {
        Self { copies, ..self }
    }

    /// Makes the mirror image of everything too, for left and right hands.
    #[must_use]
    pub fn with_pairs(self, pairs: bool) -> Self {
        Self { pairs, ..self }
    }

    /// Takes the quantities that the pieces of a garment file ask for. Without this each is read once, with a warning.
    #[must_use]
    pub fn with_quantities(self, quantities: bool) -> Self {
        Self { quantities, ..self }
    }

    /// The fonts for live text in SVG; by default those of this computer.
    #[must_use]
    pub fn with_fonts(self, fonts: Fonts) -> Self {
        Self { fonts, ..self }
    }

    /// Refuses values that mean nothing, as reading does before it looks at the file.
    pub fn check(&self) -> Result<(), Error> {
        let refuse = |message: &str, mend: &str| Err(Error::usage("bad-reading", message).with_mend(mend));
        if !(self.tolerance.is_finite() && self.tolerance >= Drawing::FINEST_TOLERANCE) {
            return refuse("--tolerance must be at least 0.000001 mm", "0.01 suits most machines");
        }
        if !(self.join.is_finite() && self.join >= 0.0) {
            return refuse("--join must be a length of zero or more", "0.1 suits most drawings");
        }
        if self.dpi.is_some_and(|dpi| !(dpi.is_finite() && dpi > 0.0)) {
            return refuse("--dpi must be above zero", "72, 90 and 96 are usual");
        }
        if self.dpi.is_some() && self.units.is_some() {
            return refuse("--units and --dpi both set the scale", "give one of them");
        }
        if self.drop_frame && self.keep_frame {
            return refuse("--drop-frame and --keep-frame contradict each other", "give one of them");
        }
        if self.roles.iter().any(|(place, _)| check_point(*place).is_err()) {
            return refuse("a point of --role is not finite, or far beyond any drawing", "give it in millimetres");
        }
        if self.copies == 0 {
            return refuse("--copies is 0", "give 1 or more");
        }
        if self.parts.contains(&0) {
            return refuse("parts are counted from 1", "graincut inspect lists them");
        }
        Ok(())
    }
}
