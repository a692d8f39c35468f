//! The empty drawing that the `dxf` crate writes, changed into what strict readers accept and filled with a sheet.
//!
//! The crate's header holds the time and random ids, and calls the drawing imperial. In R12 it writes the subclass
//! markers of later releases. In R2000 its tables have no handles, and the blocks and the root dictionary are missing.

use super::entities;
use super::pairs::Pairs;
use super::version::DxfVersion;
use crate::export::layers::Palette;
use crate::export::options::FileOptions;
use crate::model::Sheet;

/// More than the handles that the mends take.
const SPARE_HANDLES: u64 = 32;

/// The group code of a comment, which readers pass over.
const COMMENT: u16 = 999;
/// Older readers take no line of more than 255 bytes.
const LONGEST_LINE: usize = 255;

/// The two spaces that every R2000 drawing has.
const SPACES: [&str; 2] = ["*MODEL_SPACE", "*PAPER_SPACE"];

pub fn mended(raw: &str, free_handle: u64, sheet: &Sheet, options: &FileOptions, palette: &Palette) -> String {
    let version = options.dxf_version;
    let mut out = Pairs { text: String::new(), last_handle: free_handle, is_in_inches: options.dxf_is_in_inches };
    out.header(version, sheet);
    let mut lines = raw.lines();
    let pairs = std::iter::from_fn(|| Some((lines.next()?.trim().parse::<u16>().ok()?, lines.next()?.trim())));
    let after_header = pairs.skip_while(|pair| *pair != (0, "ENDSEC")).skip(1);
    let fill =
        |out: &mut Pairs, owner: Option<&str>| entities::write(out, &sheet.toolpaths, options.curves, palette, owner);
    match version {
        DxfVersion::R12 => out.r12(after_header, fill),
        DxfVersion::R2000 => out.r2000(after_header, fill),
    }
    out.text
}

/// With other letters as DXF spells them, so that the file stays the same in every code page.
fn in_ascii(text: &str) -> String {
    let spelt = |unit: u16| {
        u8::try_from(unit)
            .ok()
            .filter(u8::is_ascii)
            .map_or_else(|| format!("\\U+{unit:04X}"), |byte| char::from(byte).into())
    };
    let mut line: String = text.encode_utf16().map(spelt).collect();
    line.truncate(LONGEST_LINE);
    line
}

impl Pairs {
    fn header(&mut self, version: DxfVersion, sheet: &Sheet) {
        if let Some(note) = sheet.stock_note() {
            self.put(COMMENT, in_ascii(&note));
        }
        self.put(0, "SECTION").put(2, "HEADER");
        self.put(9, "$ACADVER").put(1, if version == DxfVersion::R12 { "AC1009" } else { "AC1015" });
        self.put(9, "$DWGCODEPAGE").put(3, "ANSI_1252");
        self.put(9, "$EXTMIN").point(10, sheet.page.min).put(9, "$EXTMAX").point(10, sheet.page.max);
        let (unit, system) = if self.is_in_inches { (1, 0) } else { (4, 1) };
        self.put(9, "$INSUNITS").put(70, unit).put(9, "$MEASUREMENT").put(70, system);
        if version == DxfVersion::R2000 {
            let seed = format!("{:X}", self.last_handle + SPARE_HANDLES + entities::most_handles(&sheet.toolpaths));
            self.put(9, "$HANDSEED").put(5, seed);
        }
        self.put(0, "ENDSEC");
    }

    fn r12<'a>(&mut self, pairs: impl Iterator<Item = (u16, &'a str)>, fill: impl Fn(&mut Self, Option<&str>)) {
        for (code, value) in pairs.filter(|(code, _)| !matches!(code, 5 | 100)) {
            self.put(code, value);
            if (code, value) == (2, "ENTITIES") {
                fill(self, None);
            }
        }
    }

    fn r2000<'a>(&mut self, pairs: impl Iterator<Item = (u16, &'a str)>, fill: impl Fn(&mut Self, Option<&str>)) {
        self.put(0, "SECTION").put(2, "CLASSES").put(0, "ENDSEC");
        let mut record = "";
        let mut section = "";
        let mut table = "";
        let mut table_handle = String::new();
        let mut spaces = Vec::new();
        for (code, value) in pairs {
            match (code, record) {
                (0, _) => record = value,
                (2, "SECTION") => section = value,
                (2, "TABLE") => (table, table_handle) = (value, self.handle()),
                (5, "BLOCK_RECORD") => spaces.push(value),
                _ => {}
            }
            match (code, record, section) {
                (0, "ENDSEC", "TABLES") => self.empty_tables().put(0, value).blocks(&spaces),
                (0, "ENDSEC", "OBJECTS") => self.dictionaries().put(0, value),
                (2, "TABLE", _) => self.put(2, value).put(5, &table_handle).put(330, 0),
                (70, "TABLE", _) if table == "DIMSTYLE" => self.put(70, value).put(100, "AcDbDimStyleTable"),
                (5, "DIMSTYLE", _) => self.put(105, value).put(330, &table_handle),
                (5, _, "TABLES") => self.put(5, value).put(330, &table_handle),
                (340..=344, "DIMSTYLE", _) | (70, "BLOCK_RECORD", _) => continue,
                _ => self.put(code, value),
            };
            if (code, value) == (2, "ENTITIES") {
                fill(self, Some(spaces.first().unwrap_or(&"0")));
            }
        }
    }

    fn empty_tables(&mut self) -> &mut Self {
        for name in ["VIEW", "UCS"] {
            let handle = self.handle();
            self.put(0, "TABLE").put(2, name).put(5, handle).put(330, 0);
            self.put(100, "AcDbSymbolTable").put(70, 0).put(0, "ENDTAB");
        }
        self
    }

    fn blocks(&mut self, owners: &[&str]) -> &mut Self {
        self.put(0, "SECTION").put(2, "BLOCKS");
        for (name, owner) in SPACES.into_iter().zip(owners) {
            let begin = self.handle();
            let end = self.handle();
            self.put(0, "BLOCK").put(5, begin).put(330, owner).put(100, "AcDbEntity").put(8, 0);
            self.put(100, "AcDbBlockBegin").put(2, name).put(70, 0).put(10, 0).put(20, 0).put(30, 0);
            self.put(3, name).put(1, "");
            self.put(0, "ENDBLK").put(5, end).put(330, owner).put(100, "AcDbEntity").put(8, 0).put(100, "AcDbBlockEnd");
        }
        self.put(0, "ENDSEC")
    }

    fn dictionaries(&mut self) -> &mut Self {
        let root = self.handle();
        let groups = self.handle();
        self.put(0, "DICTIONARY").put(5, &root).put(330, 0).put(100, "AcDbDictionary");
        self.put(3, "ACAD_GROUP").put(350, &groups);
        self.put(0, "DICTIONARY").put(5, groups).put(330, root).put(100, "AcDbDictionary")
    }
}
