//! The way from a plan to a run's files.

use std::cell::OnceCell;
use std::path::PathBuf;

use graincut::{
    Document, Error, Export, FinishedPlan, Job, Knife, LayoutKind, Machine, Plan, Programs, Search, Warning,
};

use super::console::Console;
use super::destination::Destination;
use super::files::{Files, is_standard};
use super::progress::watched;
use super::{summary, words};

/// What a program is written for. A run has at most one of each.
pub enum Driven {
    Machine(Box<Machine>),
    Knife(Knife),
}

/// A format with all that it needs to know.
pub enum Content {
    Dxf,
    Svg,
    Program(Driven),
    /// The picture of a program.
    Toolpath(Driven),
    Pdf,
    Html,
    Csv,
    Template,
    Picture,
    Offcuts,
    /// The plan alone.
    Json,
    JsonWithFinished,
    JsonWithPlacement,
}

impl Content {
    fn needs_layout(&self) -> bool {
        !matches!(self, Self::Picture | Self::Json | Self::JsonWithFinished)
    }
}

/// What one `-o` asks for.
pub struct Output {
    pub destination: Destination,
    pub content: Content,
}

/// A run's outputs, checked as far as they can be before there is a plan.
pub struct Outputs {
    pub outputs: Vec<Output>,
    pub files: Files,
    pub export: Export,
    pub layout: LayoutKind,
    /// About the flags.
    pub warnings: Vec<Warning>,
    /// A line to follow the one on the stock.
    pub remark: Option<String>,
}

impl Outputs {
    /// Whether a search for the nesting follows the plan.
    pub fn nests(&self) -> bool {
        self.needs_layout() && self.layout == LayoutKind::Stock
    }

    /// A dry run lays out too, since what it is run for is to learn how much stock the job takes.
    fn needs_layout(&self) -> bool {
        self.outputs.is_empty() || self.outputs.iter().any(|output| output.content.needs_layout())
    }

    /// Tells the plan's warnings and summary, and writes every output or none.
    pub fn write(&self, plan: &Plan, search: &Search, console: &Console) -> Result<(), Error> {
        console.warn(self.warnings.iter().chain(plan.warnings()));
        console.say(summary::plan(plan));
        let stages = Stages {
            plan,
            export: &self.export,
            search,
            console,
            finished: OnceCell::new(),
            job: OnceCell::new(),
            gcode: OnceCell::new(),
            hpgl: OnceCell::new(),
        };
        // First, so that the outputs which need less take it from the job, in whatever order they were named.
        let laid_out = if self.needs_layout() { stages.job()?.stock_use() } else { None };
        let stock = laid_out.or(plan.stock_use()).map(|stock| summary::stock(plan.rules(), stock));
        let list = stages.job.get().filter(|_| laid_out.is_some()).map_or_else(|| plan.stock_list(), Job::stock_list);
        let list: Vec<String> = list.iter().map(|line| format!("  {line}")).collect();
        let instructions = stages.job.get().map(Job::instructions).unwrap_or_default();
        for line in instructions.iter().chain(&stock).chain(&list).chain(&self.remark) {
            console.say(line);
        }
        if self.outputs.is_empty() {
            console.say("dry run: nothing was written; add -o FILE.dxf, .svg, .pdf or .json");
            return Ok(());
        }
        let mut rendered = Vec::new();
        for output in &self.outputs {
            rendered.extend(stages.render(output)?);
        }
        let written: Vec<PathBuf> = rendered.iter().map(|(name, _)| name.clone()).collect();
        self.files.write(rendered, console)?;
        self.report(&written, console);
        Ok(())
    }

    fn report(&self, written: &[PathBuf], console: &Console) {
        let files = written.iter().filter(|name| !is_standard(name));
        let names: Vec<_> = files.map(|name| name.display().to_string()).collect();
        if !names.is_empty() {
            console.say(format!("wrote {}", words::some_files(&names)));
        }
        for output in &self.outputs {
            console.warn(&output.destination.stale(written, &self.files));
        }
    }
}

/// Finishing, layout and programs, each run when an output first needs it, and its warnings told then.
struct Stages<'a> {
    plan: &'a Plan,
    export: &'a Export,
    search: &'a Search,
    console: &'a Console,
    finished: OnceCell<FinishedPlan<'a>>,
    job: OnceCell<Job<'a>>,
    gcode: OnceCell<Programs>,
    hpgl: OnceCell<Programs>,
}

impl<'a> Stages<'a> {
    fn finished(&self) -> Result<&FinishedPlan<'a>, Error> {
        if let Some(finished) = self.job.get().map(Job::finished).or(self.finished.get()) {
            return Ok(finished);
        }
        let finished = self.export.finish(self.plan)?;
        self.console.warn(finished.warnings());
        Ok(self.finished.get_or_init(|| finished))
    }

    fn job(&self) -> Result<&Job<'a>, Error> {
        if let Some(job) = self.job.get() {
            return Ok(job);
        }
        let job = watched("nesting", self.search, self.console, |search| self.export.lay_out(self.plan, search))?;
        self.console.warn(job.warnings());
        Ok(self.job.get_or_init(|| job))
    }

    fn programs(&self, driven: &Driven) -> Result<&Programs, Error> {
        let cell = match driven {
            Driven::Machine(_) => &self.gcode,
            Driven::Knife(_) => &self.hpgl,
        };
        if let Some(programs) = cell.get() {
            return Ok(programs);
        }
        let (format, programs) = match driven {
            Driven::Machine(machine) => ("G-code", self.job()?.gcode(machine)?),
            Driven::Knife(knife) => ("HPGL", self.job()?.hpgl(knife)?),
        };
        self.console.warn(programs.warnings());
        self.console.say(summary::programs(format, &programs, self.plan.rules().report_units()));
        Ok(cell.get_or_init(|| programs))
    }

    /// The output's files under their names.
    fn render(&self, output: &Output) -> Result<Vec<(PathBuf, Vec<u8>)>, Error> {
        let destination = &output.destination;
        let one = |bytes: Vec<u8>| Ok(vec![(destination.path.clone(), bytes)]);
        let document = |document: Document| {
            self.console.warn(document.warnings());
            one(document.into_bytes())
        };
        match &output.content {
            Content::Dxf => destination.named(self.job()?.dxf()?),
            Content::Svg => destination.named(self.job()?.svg()?),
            Content::Program(driven) => destination.named(self.programs(driven)?.files().to_vec()),
            Content::Toolpath(driven) => destination.named(self.programs(driven)?.pictures()),
            Content::Pdf => document(self.job()?.pdf()?),
            Content::Csv => document(self.job()?.csv()?),
            Content::Template => document(self.job()?.template()?),
            Content::Html => document(self.job()?.html()?),
            Content::Picture => match self.job.get() {
                Some(job) => document(job.picture()),
                None => document(self.finished()?.picture()),
            },
            Content::Offcuts => one(self.job()?.offcuts()?.to_toml().into_bytes()),
            Content::Json => one(self.plan.to_json().into_bytes()),
            Content::JsonWithFinished => one(self.finished()?.to_json().into_bytes()),
            Content::JsonWithPlacement => one(self.job()?.to_json().into_bytes()),
        }
    }
}
