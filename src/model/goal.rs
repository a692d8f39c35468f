//! What a plan should save first.

/// The fewest pieces or the least stock, for [`optimize`](crate::optimize()).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Goal {
    is_stock: bool,
    most_pieces: Option<usize>,
}

impl Goal {
    /// By default the goal of stock may take this many times the fewest pieces.
    pub(crate) const DEFAULT_CAP: usize = 2;

    /// The fewest pieces, and among such plans the least stock. This is the default.
    pub const fn pieces() -> Self {
        Self { is_stock: false, most_pieces: None }
    }

    /// The fewest sheets or the least roll, then the longest offcut. A further piece must save something worth a seam.
    pub const fn stock() -> Self {
        Self { is_stock: true, most_pieces: None }
    }

    /// The most pieces in the whole job, where the goal is stock. By default twice the fewest.
    #[must_use]
    pub fn with_most_pieces(self, most_pieces: usize) -> Self {
        Self { most_pieces: Some(most_pieces), ..self }
    }

    /// Whether stock counts before pieces.
    pub fn is_stock(&self) -> bool {
        self.is_stock
    }

    /// The cap on the pieces, if one was set.
    pub fn most_pieces(&self) -> Option<usize> {
        self.most_pieces
    }
}
