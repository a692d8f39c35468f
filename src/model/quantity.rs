//! How often a part is made, and where each copy lies.

use std::fmt;

use crate::error::Error;
use crate::geometry::{Point, Transform};

/// How often a part is made in each hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quantity {
    pub as_drawn: usize,
    pub mirrored: usize,
}

impl Quantity {
    pub const ONCE: Self = Self { as_drawn: 1, mirrored: 0 };

    pub fn total(self) -> usize {
        self.as_drawn.saturating_add(self.mirrored)
    }

    pub fn check(self) -> Result<(), Error> {
        if self.total() > 0 {
            return Ok(());
        }
        Err(Error::input("bad-quantity", "its quantity is 0").with_mend("give 1 or more, or leave it out with --part"))
    }
}

impl fmt::Display for Quantity {
    /// `2` or `1 and 1 mirrored`.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.mirrored {
            0 => write!(formatter, "{}", self.as_drawn),
            mirrored => write!(formatter, "{} and {mirrored} mirrored", self.as_drawn),
        }
    }
}

/// One of the parts of a plan that a drawn part with a quantity has become.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instance {
    /// The index of that part in its drawing.
    pub of: usize,
    /// Whether x was negated.
    pub is_mirrored: bool,
    /// The move that follows.
    pub offset: Point,
}

impl Instance {
    /// From the drawn part to this one.
    pub fn motion(self) -> Transform {
        Transform::scale(if self.is_mirrored { -1.0 } else { 1.0 }, 1.0).then(Transform::translation(self.offset))
    }
}
