//! What the rule of tiling means for the other rules, and for a plan's pieces.

use super::artwork::{Figure, Tile};
use super::{PartPlan, Piece, Rules, Stock, Tiling};
use crate::error::Error;
use crate::geometry::{Bounds, Point, Segment, Window};

/// Sides that are this many millimetres apart meet. It is more than the rounding of a stored plan.
const TOUCH: f64 = 2e-3;

impl Rules {
    /// Takes the drawing as one picture, and cuts it in tiles. Read it with [`Reading::with_tiling`](crate::Reading::with_tiling).
    #[must_use]
    pub fn with_tiling(self, tiling: Tiling) -> Self {
        Self { tiling: Some(tiling), ..self }
    }

    /// How the drawing is tiled; `None` if each part is split by itself.
    pub fn tiling(&self) -> Option<&Tiling> {
        self.tiling.as_ref()
    }

    pub(crate) fn is_fed(&self) -> bool {
        self.tiling.is_some_and(|tiling| tiling.is_fed)
    }

    /// The most that a tile may span with its allowance.
    pub(crate) fn tile_room(&self) -> Stock {
        self.usable_stock().shrunk(2.0 * self.tiling.map_or(0.0, |tiling| tiling.weed_border))
    }

    /// Refuses to do `what` with a tiled plan.
    pub(crate) fn check_untiled(&self, what: &str, mend: &str) -> Result<(), Error> {
        match self.tiling {
            Some(_) => Err(Error::usage("not-with-tiles", format!("{what} does not work with tiles")).with_mend(mend)),
            None => Ok(()),
        }
    }

    pub(super) fn check_tiling(&self) -> Result<(), Error> {
        let Some(tiling) = self.tiling else { return Ok(()) };
        let conflicts = [
            (self.joint.is_some(), "--joint", "tiles overlap by --allowance; without --tile, each part is jointed"),
            (self.trim > 0.0, "--trim", "drop it; --weed-border cuts a border around each tile"),
            (self.plies > 1, "--plies", "drop it, and cut the same files again"),
            (self.rack.is_some(), "--stock", "give one size with --width and --length"),
            (self.has_repeat(), "--repeat", "drop it; the tiles are not placed by the stock's pattern"),
            (self.stagger > 0.0, "--stagger", "drop it; the seams of tiles may cross"),
            (self.guillotine, "--guillotine", "drop it; tiles are rectangles already"),
            (self.convex_pieces, "--convex-pieces", "drop it; tiles are rectangles already"),
            (self.cuts.is_some(), "--cuts", "drop it; the seams of tiles are square to --grain"),
            (self.min_neck.is_some_and(|neck| neck > 0.0), "--min-neck", "drop it; a tile's backing holds its shapes"),
        ];
        if let Some((_, flag, mend)) = conflicts.into_iter().find(|(is_set, ..)| *is_set) {
            return self.check_untiled(flag, mend);
        }
        let is_length = |value: f64| value.is_finite() && value >= 0.0;
        let overlap = 2.0 * self.allowance.max(tiling.dowel / 2.0);
        let (cause, mend) = if !is_length(tiling.weed_border) || !is_length(tiling.dowel) {
            ("the weeding border or the dowel is negative or no number", "give a length of 0 or more")
        } else if tiling.is_fed && self.stock.is_roll() {
            ("--feed-through needs the length of the bed", "give --length, along which the workpiece is fed")
        } else if tiling.is_fed && tiling.weed_border > 0.0 {
            ("a weeding border would cut a fed workpiece apart", "drop --weed-border or --feed-through")
        } else if !tiling.is_fed && tiling.dowel > 0.0 {
            ("dowel holes line up a workpiece that is fed through a machine", "add --feed-through, or drop --dowel")
        } else if self.tile_room().short_side() <= 2.0 * overlap {
            ("margin, weeding border, dowels and overlap leave less of a tile than they overlap", "make them smaller")
        } else {
            return Ok(());
        };
        Err(Error::usage("bad-rule", cause).with_mend(mend))
    }
}

impl PartPlan {
    /// A tile's share of the picture's shapes, before any overlap and closed at its seams. Empty unless the plan is tiled.
    pub fn content_of(&self, piece: &Piece) -> Vec<Figure> {
        share(&self.part.content, piece)
    }

    /// The pieces as tiles, which run past each seam by the allowance.
    pub(crate) fn tiles(&self, rules: &Rules) -> Vec<Tile> {
        let allowance = rules.allowance;
        let own: Vec<Window> = self.pieces.iter().map(window_of).collect();
        let all = own.iter().fold(Bounds::EMPTY, |all, window| all.union(window.bounds));
        let tile = |window: &Window| {
            let mut bounds = window.bounds;
            for seam in own.iter().filter_map(|other| shared_side(window.bounds, other.bounds)) {
                let outward = -seam.chord().unit().left();
                bounds = bounds.with(seam.point_at(0.5) + outward * allowance);
            }
            // Equal tiles stay equal where an empty neighbour was left out.
            if rules.tiling.is_some_and(|tiling| tiling.is_equal) {
                let Bounds { min, max } = window.bounds.grown(allowance);
                let clamped = |corner: Point| {
                    Point::new(corner.x.max(all.min.x).min(all.max.x), corner.y.max(all.min.y).min(all.max.y))
                };
                bounds = Bounds { min: clamped(min), max: clamped(max) };
            }
            Tile { own: *window, overlapping: Window { bounds, ..*window } }
        };
        own.iter().map(tile).collect()
    }
}

/// What of `content` lies in a tile.
pub fn share(content: &[Figure], piece: &Piece) -> Vec<Figure> {
    if content.is_empty() {
        return Vec::new();
    }
    let window = window_of(piece);
    content.iter().flat_map(|figure| figure.within(window)).collect()
}

fn window_of(piece: &Piece) -> Window {
    Window::around(piece.shape.outer.segments(), piece.grain)
}

/// The stretch along which two rectangles meet, with the first on its left.
pub fn shared_side(own: Bounds, other: Bounds) -> Option<Segment> {
    let low = Point::new(own.min.x.max(other.min.x), own.min.y.max(other.min.y));
    let high = Point::new(own.max.x.min(other.max.x), own.max.y.min(other.max.y));
    let size = high - low;
    let side = if size.x.abs() <= TOUCH && size.y > TOUCH {
        Segment::line(low, Point::new(low.x, high.y))
    } else if size.y.abs() <= TOUCH && size.x > TOUCH {
        Segment::line(low, Point::new(high.x, low.y))
    } else {
        return None;
    };
    Some(if side.chord().cross(own.center() - low) > 0.0 { side } else { side.reversed() })
}
