//! DXF as text: a group code on one line and its value on the next.

use std::fmt::{Display, Write};

use crate::decimal::Decimal;
use crate::geometry::Point;
use crate::model::Unit;

/// Decimals of a millimetre: enough that an exact fit still fits when the file is read again.
const DECIMALS: u8 = 8;
/// Decimals of an inch, for at least that precision.
const INCH_DECIMALS: u8 = 10;

pub struct Pairs {
    pub text: String,
    pub last_handle: u64,
    pub is_in_inches: bool,
}

/// A length as the file holds it.
pub fn in_file(millimetres: f64, is_in_inches: bool) -> Decimal {
    if is_in_inches {
        Decimal(millimetres / Unit::Inch.millimetres(), INCH_DECIMALS)
    } else {
        Decimal(millimetres, DECIMALS)
    }
}

impl Pairs {
    pub fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        for place in [1000, 100, 10, 1].into_iter().skip(usize::from(code < 1000)) {
            self.text.push(if code < place && place > 1 { ' ' } else { char::from(b'0' + (code / place % 10) as u8) });
        }
        self.text.push_str("\r\n");
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{value}");
        self.text.push_str("\r\n");
        self
    }

    /// A real number, always with a decimal point.
    pub fn real(&mut self, code: u16, value: Decimal) -> &mut Self {
        if value.rounded().fract() == 0.0 { self.put(code, format_args!("{value}.0")) } else { self.put(code, value) }
    }

    pub fn length(&mut self, code: u16, millimetres: f64) -> &mut Self {
        self.real(code, in_file(millimetres, self.is_in_inches))
    }

    /// The point whose x has this code, at height 0.
    pub fn point(&mut self, code: u16, point: Point) -> &mut Self {
        self.length(code, point.x).length(code + 10, point.y).put(code + 20, "0.0")
    }

    pub fn handle(&mut self) -> String {
        self.last_handle += 1;
        format!("{:X}", self.last_handle)
    }
}
