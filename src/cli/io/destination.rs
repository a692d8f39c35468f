//! Where an output goes, in which format, and under which names.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use graincut::{CutFile, Error, Warning};

use crate::cli::io::files::{Files, folder_of, is_standard};
use crate::cli::io::words;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Format {
    /// Cut file (.dxf)
    Dxf,
    /// Cut file (.svg)
    Svg,
    /// The plan (.json)
    Json,
    /// Program for a --machine (.nc, .ngc, .gcode, .gc, .tap)
    Gcode,
    /// Program for a vinyl cutter (.hpgl, .plt, .hpg)
    Hpgl,
    /// Assembly sheet (.pdf)
    Pdf,
    /// Assembly sheet (.html, .htm)
    Html,
    /// Cut list (.csv)
    Csv,
    /// Full-size pages to tape together, as PDF (--template)
    Template,
    /// The assembled parts in colour, as SVG (--picture)
    Picture,
    /// What is left of the stock, as TOML (--offcuts)
    Offcuts,
}

impl Format {
    fn of(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "dxf" => Self::Dxf,
            "svg" => Self::Svg,
            "json" => Self::Json,
            "nc" | "ngc" | "gcode" | "gc" | "tap" => Self::Gcode,
            "hpgl" | "plt" | "hpg" => Self::Hpgl,
            "csv" => Self::Csv,
            "pdf" => Self::Pdf,
            "html" | "htm" => Self::Html,
            _ => return None,
        })
    }

    /// Whether there is a file for each sheet, which a machine cuts.
    pub fn is_cut(self) -> bool {
        matches!(self, Self::Dxf | Self::Svg | Self::Gcode | Self::Hpgl)
    }
}

pub struct Destination {
    pub path: PathBuf,
    pub format: Format,
}

impl Destination {
    /// The extension picks the format; `fallback` serves standard output and names that do not tell.
    pub fn new(path: &Path, fallback: Option<Format>) -> Result<Self, Error> {
        let format = Format::of(path).or(fallback).or(is_standard(path).then_some(Format::Json)).ok_or_else(|| {
            Error::usage("unknown-format", format!("{}: the name does not tell the format", path.display()))
                .with_mend("end it in .dxf, .svg, .json, .pdf, .html, .csv, .nc or .hpgl, or give --format")
        })?;
        Ok(Self { path: path.to_owned(), format })
    }

    /// Each file under its name: `NAME.dxf` alone, or `NAME-1.dxf`, `NAME-2.dxf` and so on.
    pub fn named(&self, files: Vec<CutFile>) -> Result<Vec<(PathBuf, Vec<u8>)>, Error> {
        let is_stream = is_standard(&self.path) || (self.path.exists() && !self.path.is_file());
        if is_stream && files.len() > 1 {
            let cause = format!("this job makes {} files, and a stream holds only one", files.len());
            return Err(
                Error::usage("several-files", cause).with_mend("give -o a file's name, or use --layout in-place")
            );
        }
        let name = |suffix: Option<&str>| {
            let Some(suffix) = suffix.filter(|_| !is_stream) else { return self.path.clone() };
            // An edited plan may hold any id, and none may lead out of the folder.
            let suffix = suffix.replace(|letter: char| !(letter.is_alphanumeric() || letter == '-'), "_");
            let mut name = self.path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{suffix}"));
            if let Some(extension) = self.path.extension() {
                name.push(".");
                name.push(extension);
            }
            self.path.with_file_name(name)
        };
        Ok(files.into_iter().map(|file| (name(file.suffix()), file.into_bytes())).collect())
    }

    /// Names the files that look as if they belonged to this output, but that this run did not write.
    pub fn stale(&self, written: &[PathBuf], files: &Files) -> Option<Warning> {
        if !self.format.is_cut() || is_standard(&self.path) {
            return None;
        }
        let written: BTreeSet<&Path> = written.iter().map(PathBuf::as_path).collect();
        let siblings = std::fs::read_dir(folder_of(&self.path)).ok()?.flatten().map(|entry| entry.file_name());
        let mut stale: Vec<String> = siblings
            .filter(|name| self.could_name(Path::new(name)))
            .map(|name| self.path.with_file_name(name))
            .filter(|path| path.is_file() && !written.contains(path.as_path()) && !files.is_input(path))
            .map(|path| path.display().to_string())
            .collect();
        stale.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        let message = format!(
            "not part of this job, so do not cut: {}; delete or move what an earlier run left",
            words::some_files(&stale)
        );
        (!stale.is_empty()).then(|| Warning::new("stale-output", message))
    }

    fn could_name(&self, name: &Path) -> bool {
        let [stem, own_stem] =
            [name, &self.path].map(|path| path.file_stem().map(OsStr::as_encoded_bytes).unwrap_or_default());
        let is_suffix = |rest: &[u8]| match rest {
            [] => true,
            [b'-', b'1'..=b'9', rest @ ..] => {
                rest.iter().skip_while(|byte| byte.is_ascii_digit()).all(u8::is_ascii_uppercase)
            }
            _ => false,
        };
        name.extension() == self.path.extension()
            && stem.strip_prefix(own_stem).map(without_ending).is_some_and(is_suffix)
    }
}

/// A suffix without the `-back` or the colour, such as `-ff8800`, that tells the files of one sheet apart.
fn without_ending(suffix: &[u8]) -> &[u8] {
    let is_colour = |word: &[u8]| word.len() == 6 && word.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'));
    let dash = suffix.iter().rposition(|byte| *byte == b'-');
    dash.filter(|dash| &suffix[dash + 1..] == b"back" || is_colour(&suffix[dash + 1..]))
        .map_or(suffix, |dash| &suffix[..dash])
}
