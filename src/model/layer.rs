//! The layers of a cut file.

use super::colour::Colour;

/// A cut file's layers, in cutting order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    /// Labels for the back of the stock, which go into a file of their own.
    Back,
    /// The engraving with this index in [`Finished::engravings`](super::Finished::engravings).
    Engrave(usize),
    Mark,
    /// The marks by which tiles are lined up. A knife cuts them, and any other tool draws them.
    Register,
    /// The holes by which a workpiece is lined up.
    Dowel,
    CutInner,
    Seam,
    CutOuter,
    /// The outlines and holes of one colour of a picture, and that colour's place in the order of laying.
    Colour(usize, Colour),
    /// The border around a tile.
    Weed,
}

impl Layer {
    /// Whether a laser, router or torch does not cut it through.
    pub fn is_drawn(self) -> bool {
        matches!(self, Self::Back | Self::Engrave(_) | Self::Mark | Self::Register)
    }

    /// Whether it parts material from waste.
    pub fn is_edge(self) -> bool {
        !self.is_drawn() && self != Self::Seam
    }
}
