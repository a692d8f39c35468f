//! Colours and line types, and how an entity inherits them.

use super::tags::Record;

/// A colour as `0xrrggbb`.
pub type Rgb = u32;

/// Index 7, which is black on paper and white on a dark screen.
pub const PLAIN: Rgb = 0x00_0000;
const WHITE: Rgb = 0xff_ffff;

/// Words in the names of the usual broken lines, for files whose table does not give the pattern.
const BROKEN_NAMES: [&str; 7] = ["DASH", "HIDDEN", "CENTER", "CENTRE", "DOT", "PHANTOM", "DIVIDE"];
const UNBROKEN_NAMES: [&str; 2] = ["CONTINU", "SOLID"];

/// Where an entity gets a property from.
#[derive(Clone, Copy, Default)]
pub enum Inherited<T> {
    #[default]
    ByLayer,
    ByBlock,
    Own(T),
}

impl<T> Inherited<T> {
    pub fn resolve(self, of_layer: T, of_block: T) -> T {
        match self {
            Self::ByLayer => of_layer,
            Self::ByBlock => of_block,
            Self::Own(own) => own,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub colour: Inherited<Rgb>,
    /// The number of the line type's name.
    pub line_type: Inherited<usize>,
}

/// Whether a line type is a broken line. `has_gaps` is what the table of line types says, if it lists this one.
pub fn is_dashed(name: &str, has_gaps: Option<bool>) -> bool {
    let name = name.to_ascii_uppercase();
    let is_among = |words: &[&str]| words.iter().any(|word| name.contains(word));
    has_gaps.map_or_else(|| !is_among(&UNBROKEN_NAMES), |has_gaps| has_gaps || is_among(&BROKEN_NAMES))
}

impl Record<'_> {
    /// The true colour if there is one, else that of the index. A damaged colour is no reason to refuse a drawing.
    pub fn colour(&self) -> Inherited<Rgb> {
        let number = |code| self.value(self.find(code)?).ok().map(|number| number as i64);
        if let Some(colour) = number(420) {
            return Inherited::Own(colour as Rgb & WHITE);
        }
        // A layer that is switched off has its index negated.
        match number(62).map(i64::unsigned_abs) {
            Some(0) => Inherited::ByBlock,
            Some(index @ 1..=255) => Inherited::Own(indexed(index as usize)),
            _ => Inherited::ByLayer,
        }
    }

    /// Whether the pattern of an LTYPE lifts the pen.
    pub fn has_gaps(&self) -> bool {
        self.values(&self.tags, 49).is_ok_and(|lengths| lengths.iter().any(|length| *length < 0.0))
    }
}

/// AutoCAD's colours 1 to 255: nine named ones, 24 hues in five shades that are each full and pale, and six greys.
pub fn indexed(index: usize) -> Rgb {
    const NAMED: [Rgb; 9] =
        [0xff_0000, 0xff_ff00, 0x00_ff00, 0x00_ffff, 0x00_00ff, 0xff_00ff, PLAIN, 0x80_8080, 0xc0_c0c0];
    const SHADES: [f64; 5] = [255.0, 165.75, 127.5, 76.5, 38.25];
    const GREYS: [Rgb; 6] = [0x33_3333, 0x5b_5b5b, 0x84_8484, 0xad_adad, 0xd6_d6d6, WHITE];
    match index {
        ..10 => NAMED[index - 1],
        250.. => GREYS[index - 250],
        _ => {
            let sixths = (index / 10 - 1) as f64 / 4.0;
            let saturation = if index.is_multiple_of(2) { 1.0 } else { 0.5 };
            let channel = |offset: f64| {
                let turn = (offset + sixths) % 6.0;
                let fading = turn.min(4.0 - turn).clamp(0.0, 1.0);
                (SHADES[index % 10 / 2] * (1.0 - saturation * fading)) as Rgb
            };
            (channel(5.0) << 16) | (channel(3.0) << 8) | channel(1.0)
        }
    }
}
