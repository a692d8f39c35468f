//! The names, colours and line width of a cut file's layers.

use std::collections::BTreeMap;

use super::options::FileOptions;
use crate::error::Error;
use crate::import::indexed_colour;
use crate::model::{Colour, Engraving, Layer, Sheet};

/// The layers that any job may have. Their colours are pure, since laser drivers match colours exactly.
const FIXED: [(Layer, &str, Colour); 7] = [
    (Layer::Mark, "MARK", Colour::new(0, 0, 255)),
    (Layer::Register, "REGISTER", Colour::new(0, 255, 255)),
    (Layer::Dowel, "DOWEL", Colour::new(255, 127, 0)),
    (Layer::CutInner, "CUT_INNER", Colour::new(0, 255, 0)),
    (Layer::Seam, "SEAM", Colour::new(255, 0, 255)),
    (Layer::CutOuter, "CUT_OUTER", Colour::new(255, 0, 0)),
    (Layer::Weed, "WEED", Colour::new(128, 128, 128)),
];
/// The longest name of a layer in DXF R12.
const LONGEST_NAME: usize = 31;
/// The widest line in millimetres, which is the heaviest of DXF.
const WIDEST_STROKE: f64 = 2.11;

/// How a layer appears in a file.
#[derive(Clone)]
pub struct Style {
    pub name: String,
    pub colour: Colour,
}

/// How each layer of a job appears.
pub struct Palette {
    styles: BTreeMap<Layer, Style>,
    /// In millimetres, if one was asked for.
    pub stroke_width: Option<f64>,
}

impl Style {
    /// The nearest colour in AutoCAD's palette.
    pub fn colour_index(&self) -> u8 {
        let distance = |index: &u8| {
            let [_, channels @ ..] = indexed_colour(usize::from(*index)).to_be_bytes();
            channels
                .into_iter()
                .zip(self.colour.0)
                .map(|(own, other)| u32::from(own.abs_diff(other)).pow(2))
                .sum::<u32>()
        };
        (1..=u8::MAX).min_by_key(distance).unwrap_or(1)
    }
}

impl Palette {
    /// `colours` are those of a tiled picture.
    pub fn new(options: &FileOptions, engravings: &[Engraving], colours: &[Colour]) -> Result<Self, Error> {
        if let Some(width) = options.stroke_width.filter(|width| !(*width > 0.0 && *width <= WIDEST_STROKE)) {
            return Err(Error::usage("bad-usage", format!("the stroke is {width} mm wide"))
                .with_mend(format!("give more than 0 and at most {WIDEST_STROKE} mm")));
        }
        let fixed = FIXED.map(|(layer, name, colour)| (layer, Style { name: name.to_owned(), colour }));
        let mut palette = Self { styles: BTreeMap::from(fixed), stroke_width: options.stroke_width };
        for &colour in colours {
            let name = format!("CUT_{}", colour.digits().to_uppercase());
            palette.styles.insert(Layer::Colour(0, colour), Style { name, colour });
        }
        // A machine that goes by colour would take a mark for a cut, or cut the engraving through.
        for layer in [Layer::Mark, Layer::Register, Layer::Weed] {
            if let Some(mut style) = palette.styles.remove(&layer) {
                style.colour =
                    if colours.contains(&style.colour) { palette.free_colour(style.colour) } else { style.colour };
                palette.styles.insert(layer, style);
            }
        }
        palette.set_colours(options);
        for (index, engraving) in engravings.iter().enumerate() {
            let style =
                Style { name: palette.free_name(&engraving.layer), colour: palette.free_colour(engraving.colour) };
            palette.styles.insert(Layer::Engrave(index), style);
        }
        palette.set_colours(options);
        palette.check_names(options)?;
        Ok(palette)
    }

    pub fn style(&self, layer: Layer) -> &Style {
        let key = if let Layer::Colour(_, colour) = layer { Layer::Colour(0, colour) } else { layer };
        self.styles.get(&key).unwrap_or(&self.styles[&Layer::Mark])
    }

    fn set_colours(&mut self, options: &FileOptions) {
        for (name, colour) in &options.layer_colours {
            for style in self.styles.values_mut().filter(|style| style.name.eq_ignore_ascii_case(name)) {
                style.colour = *colour;
            }
        }
    }

    fn check_names(&self, options: &FileOptions) -> Result<(), Error> {
        let names: Vec<&str> = self.styles.values().map(|style| style.name.as_str()).collect();
        let mut wanted = options.layer_colours.iter().map(|(name, _)| name);
        let Some(unknown) = wanted.find(|name| !names.iter().any(|known| known.eq_ignore_ascii_case(name))) else {
            return Ok(());
        };
        Err(Error::usage("no-such-layer", format!("cut files have no layer {unknown:?} to colour"))
            .with_mend(format!("the layers are {}", names.join(", "))))
    }

    /// `wanted`, or if a layer has that, the first that none has of black and then AutoCAD's colours.
    fn free_colour(&self, wanted: Colour) -> Colour {
        let indexed = (1..=usize::from(u8::MAX)).map(|index| {
            let [_, red, green, blue] = indexed_colour(index).to_be_bytes();
            Colour::new(red, green, blue)
        });
        let is_free = |colour: &Colour| self.styles.values().all(|style| style.colour != *colour);
        [wanted, Colour::BLACK].into_iter().chain(indexed).find(is_free).unwrap_or(wanted)
    }

    /// The drawing's name for a layer, in the letters that every DXF and SVG takes, and unlike any other.
    fn free_name(&self, drawn: &str) -> String {
        let letters =
            drawn.chars().map(|it| if it.is_ascii_alphanumeric() || it == '-' { it.to_ascii_uppercase() } else { '_' });
        let mut name: String = letters.take(LONGEST_NAME - 12).collect();
        let is_taken = |name: &str| self.styles.values().any(|style| style.name == name);
        if !name.starts_with(|first: char| first.is_ascii_alphabetic())
            || is_taken(&name) && !name.starts_with("ENGRAVE")
        {
            name.insert_str(0, "ENGRAVE_");
        }
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        std::iter::once(name.clone()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
    }
}

/// The layers that a sheet uses, in cutting order.
pub fn used(sheet: &Sheet) -> Vec<Layer> {
    let layers: std::collections::BTreeSet<Layer> = sheet.toolpaths.iter().map(|toolpath| toolpath.layer).collect();
    layers.into_iter().collect()
}
