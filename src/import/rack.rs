//! Reads a stock file, and tells what is wrong with it by line.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::{Spanned, Value};

use super::read_file;
use super::reading::Reading;
use super::source::load_file;
use crate::error::{Error, Warning};
use crate::format::rack::{KindEntry, RackFile, VERSION};
use crate::geometry::Contour;
use crate::model::{Flaw, Rack, ReportUnits, Unit, bad_stock};
use crate::words::{counted, short_name};

/// The most bytes that a stock file may have.
const LARGEST: usize = 16 << 20;
/// A key is suggested for a misspelt one above this Jaro similarity.
const LEAST_SIMILARITY: f64 = 0.7;

const TOP_KEYS: [&str; 4] = ["version", "units", "least_offcut", "stock"];
const KIND_KEYS: [&str; 8] = ["name", "width", "length", "outline", "file", "holes", "count", "price"];

/// Where each key stands in the text.
type Keys = BTreeMap<Spanned<String>, Value>;

#[derive(Deserialize)]
struct KindKeys {
    #[serde(default)]
    stock: Vec<Spanned<Keys>>,
}

impl Rack {
    /// Reads the bytes of a stock file: TOML in UTF-8, UTF-16 with a byte-order mark, or Windows' Western code page.
    ///
    /// ```
    /// let rack = graincut::Rack::read(b"[[stock]]\nname = 'oak'\nwidth = '6in'\nlength = '8ft'\ncount = 3\n")?;
    /// assert_eq!(rack.kinds()[0].count(), Some(3));
    /// # Ok::<(), graincut::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `bad-stock`, with the line, for wrong TOML, an unknown key or a value that means nothing; also for a remnant's
    /// `file`, which only [`Self::read_file`] opens. `newer-stock` for a later version.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        StockText::decode(bytes)?.rack(None)
    }

    /// Reads a stock file, and the drawings of remnants that it names beside itself. Errors name the file.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let read = |bytes: Vec<u8>| StockText::decode(&bytes)?.rack(Some(path.parent().unwrap_or(Path::new(""))));
        let mut rack = load_file(path).and_then(read).map_err(|error| error.about(path.display()))?;
        rack.source.files.insert(0, path.to_owned());
        Ok(rack)
    }
}

struct StockText {
    text: String,
    /// Whether it was not Unicode, so that its code page is a guess.
    is_guessed: bool,
}

impl StockText {
    fn decode(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > LARGEST {
            return Err(bad_stock(format!("a stock file has at most {LARGEST} bytes")).with_mend("check its name"));
        }
        // A byte-order mark picks the encoding. What is not UTF-8 comes from an older Notepad or from a spreadsheet.
        let (mut text, _, is_malformed) = encoding_rs::UTF_8.decode(bytes);
        if is_malformed {
            (text, ..) = encoding_rs::WINDOWS_1252.decode(bytes);
        }
        if text.contains('\0') {
            return Err(bad_stock("the stock file is not text").with_mend("save it as UTF-8"));
        }
        Ok(Self { text: text.replace("\r\n", "\n").replace('\r', "\n"), is_guessed: is_malformed })
    }

    fn at(&self, offset: usize, error: Error) -> Error {
        let line = 1 + self.text.bytes().take(offset).filter(|byte| *byte == b'\n').count();
        error.about(format!("line {line}"))
    }

    fn parse<'a, T: Deserialize<'a>>(&'a self, mend: &str) -> Result<T, Error> {
        toml::from_str(&self.text).map_err(|cause| {
            let error = bad_stock(short_name(cause.message().trim())).with_mend(mend);
            self.at(cause.span().map_or(0, |span| span.start), error)
        })
    }

    /// Drawings are looked for in `folder`.
    fn rack(&self, folder: Option<&Path>) -> Result<Rack, Error> {
        let top: Keys =
            self.parse("write one key a line, with text and units in straight quotes, such as width = \"4ft\"")?;
        let on_line_of = |keys: &Keys, key: &str, error: Error| {
            let place = keys.keys().find(|known| known.get_ref() == key);
            self.at(place.map_or(0, |key| key.span().start), error)
        };
        check_version(top.get("version")).map_err(|error| on_line_of(&top, "version", error))?;
        self.check_keys(&top, &TOP_KEYS)?;
        let KindKeys { stock: entries } = self.parse("start each kind with the line [[stock]], in double brackets")?;
        for entry in &entries {
            self.check_keys(entry.get_ref(), &KIND_KEYS)?;
        }
        let file: RackFile =
            self.parse("a name is text in quotes, a count a whole number, and a price a plain number")?;

        debug_assert!(file.version.is_none_or(|version| version <= VERSION));
        let unit = file.units.as_deref().map_or(Ok(Unit::Millimetre), str::parse);
        let unit = unit.map_err(|error| on_line_of(&top, "units", as_bad_stock(&error)))?;
        let in_kind = |index: usize, Flaw { key, error }| {
            let error = as_bad_stock(&error).about(format!("\"{}\"", short_name(&file.stock[index].name)));
            on_line_of(entries[index].get_ref(), key, error)
        };
        let mut rack = Rack { report_units: report_units(&file.stock, unit), ..Rack::default() };
        for (index, entry) in file.stock.iter().enumerate() {
            let drawn = entry.file.as_ref().map(|name| drawn_rings(name, folder, &mut rack)).transpose();
            let kind = drawn.map_err(|error| Flaw { key: "file", error }).and_then(|rings| entry.to_kind(unit, rings));
            rack.kinds.push(kind.map_err(|flaw| in_kind(index, flaw))?);
        }
        if let Some((index, flaw)) = rack.first_flaw() {
            return Err(in_kind(index, flaw));
        }
        if let Some(kind) = rack.kinds.iter().find(|kind| self.is_guessed && !kind.name.is_ascii()) {
            let message = format!(
                "the stock file is not UTF-8, and was read as Western European; if \"{}\" is garbled, save it as UTF-8",
                short_name(&kind.name)
            );
            rack.source.warnings.push(Warning::new("stock-encoding", message));
        }
        let least = file.least_offcut.map(|least| least.millimetres(unit)).transpose();
        let checked = least.and_then(|least| {
            rack.least_offcut = least;
            rack.check_least_offcut()
        });
        checked.map_err(|error| on_line_of(&top, "least_offcut", as_bad_stock(&error)))?;
        Ok(rack)
    }

    fn check_keys(&self, keys: &Keys, known: &[&str]) -> Result<(), Error> {
        let unknown = keys.keys().filter(|key| !known.contains(&key.get_ref().as_str()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(()) };
        let name = key.get_ref().to_lowercase();
        let rated = known.iter().map(|known| (strsim::jaro(&name, known), known));
        let nearest = rated.max_by(|(a, _), (b, _)| a.total_cmp(b)).filter(|(score, _)| *score > LEAST_SIMILARITY);
        let mend = match nearest {
            _ if KIND_KEYS.contains(&key.get_ref().as_str()) => "put the line [[stock]] above each kind".to_owned(),
            _ if TOP_KEYS.contains(&key.get_ref().as_str()) => "move it above the first [[stock]]".to_owned(),
            Some((_, nearest)) => format!("did you mean {nearest}?"),
            None => format!("a kind has the keys {}", KIND_KEYS.join(", ")),
        };
        let cause = format!("\"{}\" is not a key here", short_name(key.get_ref()));
        Err(self.at(key.span().start, bad_stock(cause).with_mend(mend)))
    }
}

fn check_version(version: Option<&Value>) -> Result<(), Error> {
    match version.map(Value::as_integer) {
        None | Some(Some(1..=VERSION)) => Ok(()),
        Some(Some(newer)) if newer > VERSION => {
            let cause = format!("the stock file is of version {newer}, and this graincut reads up to {VERSION}");
            Err(Error::usage("newer-stock", cause).with_mend("use a newer graincut"))
        }
        Some(_) => Err(bad_stock("the version is not a whole number from 1").with_mend("write version = 1")),
    }
}

fn as_bad_stock(cause: &Error) -> Error {
    bad_stock(cause.message()).with_mend(cause.mend().unwrap_or("correct it"))
}

/// Those of the file's unit, or else of the first width that is not given in metric units.
fn report_units(entries: &[KindEntry], unit: Unit) -> ReportUnits {
    let widths = entries.iter().filter_map(|entry| Some(entry.width.as_ref()?.report_units()));
    let of_file = ReportUnits::of_length(&format!("1 {}", unit.name()));
    [of_file].into_iter().chain(widths).find(|units| *units != ReportUnits::Metric).unwrap_or_default()
}

/// The outline and holes in a remnant's drawing. The rack notes the file and its warnings.
fn drawn_rings(name: &str, folder: Option<&Path>, rack: &mut Rack) -> Result<Vec<Contour>, Error> {
    let Some(folder) = folder else {
        return Err(bad_stock("a drawing can only be named in a stock file on disk").with_mend("list its outline"));
    };
    // Windows parts folders with a backslash, and takes a slash too.
    let path: PathBuf = folder.join(name.replace('\\', "/"));
    let drawing = read_file(&path, &Reading::new())?;
    let [part] = &drawing.parts[..] else {
        let cause = format!("{} holds {}", path.display(), counted(drawing.parts.len(), "outline"));
        return Err(bad_stock(cause).with_mend("draw each remnant in a file of its own"));
    };
    let told = drawing.warnings.iter().map(|it| Warning::new(&it.code, format!("{}: {}", path.display(), it.message)));
    rack.source.warnings.extend(told);
    rack.source.files.push(path);
    Ok(part.shape.contours().cloned().collect())
}
