//! The rule that takes a drawing as one picture.

/// How a drawing is cut as one picture, in rectangles that keep each shape in its place. Lengths are millimetres.
///
/// ```
/// use graincut::{Contour, Drawing, Export, Part, Point, Rules, Search, Shape, Tiling};
///
/// let dot = |x| Part::new(Shape::new(Contour::circle(Point::new(x, 0.0), 200.0), []));
/// let rules = Rules::new(600.0).with_length(600.0).with_allowance(5.0).with_tiling(Tiling::new());
/// let search = Search::default();
/// let plan = graincut::split(&Drawing::new([dot(0.0), dot(450.0)]), &rules, &search)?;
///
/// // The seam falls between the two dots, and each tile is a file.
/// let part = &plan.parts()[0];
/// assert!(part.pieces().iter().all(|tile| part.content_of(tile).len() == 1));
/// assert_eq!(Export::default().lay_out(&plan, &search)?.svg()?.len(), 2);
/// # Ok::<(), graincut::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tiling {
    pub(crate) is_fed: bool,
    pub(crate) is_equal: bool,
    pub(crate) merges_colours: bool,
    pub(crate) weed_border: f64,
    pub(crate) dowel: f64,
}

impl Tiling {
    /// The most tiles of a picture: far above any real job, and few enough to compare each with each.
    pub(crate) const MOST_TILES: usize = 2000;
    /// Half the size of a registration mark.
    pub(crate) const MARK_RADIUS: f64 = 4.0;
    /// The waste that is left between a mark and a shape, so that it can be weeded.
    pub(crate) const MARK_GAP: f64 = 3.0;

    /// Tiles that are cut apart and laid together by their marks, such as those of vinyl.
    pub fn new() -> Self {
        Self::default()
    }

    /// One workpiece that is fed along its grain through a machine, whose bed is the stock. Each tile is a position,
    /// and nothing is cut along a seam.
    pub fn feed_through() -> Self {
        Self { is_fed: true, ..Self::default() }
    }

    /// Whether all tiles are cut to one size, wherever the seams then fall.
    #[must_use]
    pub fn with_equal_tiles(self, is_equal: bool) -> Self {
        Self { is_equal, ..self }
    }

    /// Whether the drawing's colours are all one material, so that a shape inside another is a hole.
    #[must_use]
    pub fn with_merged_colours(self, merges_colours: bool) -> Self {
        Self { merges_colours, ..self }
    }

    /// A rectangle that is cut this far outside each tile, inside the stock's limits.
    #[must_use]
    pub fn with_weed_border(self, weed_border: f64) -> Self {
        Self { weed_border, ..self }
    }

    /// Holes of this diameter line a fed workpiece up, in place of marks. The allowance becomes at least their radius.
    #[must_use]
    pub fn with_dowel(self, diameter: f64) -> Self {
        Self { dowel: diameter, ..self }
    }

    /// Whether it is one workpiece that is fed through a machine.
    pub fn is_fed_through(&self) -> bool {
        self.is_fed
    }

    pub(crate) fn keeps_colours(&self) -> bool {
        !self.is_fed && !self.merges_colours
    }

    /// How far the middle of a mark or dowel hole stays from the edge of its tiles.
    pub(crate) fn register_inset(&self) -> f64 {
        if self.dowel > 0.0 { self.dowel } else { Self::MARK_RADIUS + 1.0 }
    }

    /// How far that middle stays from any shape. A cutter passes between a dowel and a shape, and is no wider than it.
    pub(crate) fn register_clearance(&self) -> f64 {
        Self::MARK_GAP + if self.dowel > 0.0 { 1.5 * self.dowel } else { Self::MARK_RADIUS }
    }
}
