//! A job's files.

use std::io::{Cursor, Write};

use graincut::{CutFile, Document, Error, ErrorKind, Machine, Profile, Programs, Search, Warning};
use serde::{Deserialize, Serialize};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::attachment::{Attachment, safe_name};
use super::editor::{Checked, checked_plan};
use super::job::Job;
use super::notice::Notice;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Output {
    Dxf,
    Svg,
    Gcode,
    Hpgl,
    Pdf,
    Html,
    Template,
    Csv,
    Offcuts,
    Plan,
}

#[derive(Serialize)]
pub struct Download {
    /// A ZIP archive where there are several files.
    file: Attachment,
    warnings: Vec<Notice>,
}

impl Output {
    /// The end of the file's name, and its extension.
    fn naming(self) -> (&'static str, &'static str) {
        match self {
            Self::Dxf => ("cut", "dxf"),
            Self::Svg => ("cut", "svg"),
            Self::Gcode => ("cut", "nc"),
            Self::Hpgl => ("cut", "plt"),
            Self::Pdf => ("assembly", "pdf"),
            Self::Html => ("assembly", "html"),
            Self::Template => ("template", "pdf"),
            Self::Csv => ("list", "csv"),
            Self::Offcuts => ("offcuts", "toml"),
            Self::Plan => ("plan", "json"),
        }
    }
}

/// Files, each with what tells it from the others.
struct Rendered {
    files: Vec<(Option<String>, Vec<u8>)>,
    warnings: Vec<Warning>,
}

impl Download {
    pub fn new(job: &Job, output: Output, search: &Search) -> Result<Self, Error> {
        let plan = match checked_plan(job)? {
            Checked::Sound(plan) => plan,
            Checked::Faulty(_, refusal) => return Err(refusal.with_mend("nothing was written; move or add a seam")),
        };
        let profile = job.profile()?;
        let Rendered { files, warnings } = render(&profile.export().lay_out(&plan, search)?, output, &profile)?;

        let (kind, extension) = output.naming();
        let stem = format!("{}-{kind}", job.drawing.stem());
        let named = |(suffix, bytes): (Option<String>, Vec<u8>)| {
            let suffix = suffix.map(|suffix| format!("-{}", safe_name(&suffix))).unwrap_or_default();
            Attachment { name: format!("{stem}{suffix}.{extension}"), bytes }
        };
        let file = match <[Attachment; 1]>::try_from(files.into_iter().map(named).collect::<Vec<_>>()) {
            Ok([only]) => only,
            Err(several) => {
                let bytes = archive(&several).map_err(|cause| {
                    Error::new(ErrorKind::Output, "unwritable-output", format!("cannot pack the files: {cause}"))
                })?;
                Attachment { name: format!("{stem}-{extension}.zip"), bytes }
            }
        };
        Ok(Self { file, warnings: Notice::of_warnings(&warnings) })
    }
}

fn render(job: &graincut::Job, output: Output, profile: &Profile) -> Result<Rendered, Error> {
    let text = |text: String| Rendered { files: vec![(None, text.into_bytes())], warnings: Vec::new() };
    let cut = |files: Vec<CutFile>| {
        let files = files.into_iter().map(|file| (file.suffix().map(str::to_owned), file.into_bytes()));
        Rendered { files: files.collect(), warnings: Vec::new() }
    };
    let programs =
        |programs: Programs| Rendered { warnings: programs.warnings().to_vec(), ..cut(programs.into_files()) };
    let document = |document: Document| Rendered {
        warnings: document.warnings().to_vec(),
        files: vec![(None, document.into_bytes())],
    };
    Ok(match output {
        Output::Dxf => cut(job.dxf()?),
        Output::Svg => cut(job.svg()?),
        Output::Gcode => programs(job.gcode(&machine(profile)?)?),
        Output::Hpgl => programs(job.hpgl(&profile.knife())?),
        Output::Pdf => document(job.pdf()?),
        Output::Html => document(job.html()?),
        Output::Template => document(job.template()?),
        Output::Csv => document(job.csv()?),
        Output::Offcuts => text(job.offcuts()?.to_toml()),
        Output::Plan => text(profile.plan_json(job)),
    })
}

fn machine(profile: &Profile) -> Result<Machine, Error> {
    let missing = || Error::usage("missing-setting", "G-code needs a machine").with_mend("choose yours");
    let machine = profile.machine().ok_or_else(missing)?;
    profile.export().check_machine(&machine)?;
    Ok(machine)
}

fn archive(files: &[Attachment]) -> zip::result::ZipResult<Vec<u8>> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for file in files {
        writer.start_file(&file.name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))?;
        writer.write_all(&file.bytes)?;
    }
    Ok(writer.finish()?.into_inner())
}
