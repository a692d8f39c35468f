//! The colour of a shape or of a layer.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// A colour, which is read as CSS spells it (`red`, `#f80`, `#ff8800`) and displayed as `#ff8800`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour(pub(crate) [u8; 3]);

impl Colour {
    pub(crate) const BLACK: Self = Self::new(0, 0, 0);

    /// The colour with these shares of red, green and blue.
    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue])
    }

    /// `ff8800`, for the name of a file or a layer.
    pub(crate) fn digits(self) -> String {
        let [red, green, blue] = self.0;
        format!("{red:02x}{green:02x}{blue:02x}")
    }
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let colour = text.trim().parse::<svgtypes::Color>().map_err(|_| {
            Error::usage("bad-colour", format!("{text:?} is no colour"))
                .with_mend("write a name such as red, or #ff8800")
        })?;
        Ok(Self::new(colour.red, colour.green, colour.blue))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}", self.digits())
    }
}
