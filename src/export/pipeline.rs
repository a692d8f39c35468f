//! The settings of an export, and the way from a plan to a job.

use super::curves::Curves;
use super::dxf::DxfVersion;
use super::finished::FinishedPlan;
use super::job::Job;
use super::kept;
use super::options::FileOptions;
use super::paper::Paper;
use crate::cam::{Machine, WEB};
use crate::error::{Error, Warning};
use crate::finish::finish;
use crate::format::finished::is_about_finishing;
use crate::layout::{label_in_waste, lay_out};
use crate::model::{Colour, Finishing, Fonts, LabelPlace, LayoutKind, Placing, Plan, Search};
use crate::words;

/// How a plan becomes cut files. Lengths are millimetres.
///
/// ```
/// use graincut::{Contour, Drawing, Export, LayoutKind, Part, Rules, Search, Shape};
///
/// let panel = Shape::new(Contour::polygon([[0.0, 0.0], [900.0, 0.0], [900.0, 800.0], [0.0, 800.0]]), []);
/// let search = Search::default();
/// let plan = graincut::split(&Drawing::new([Part::new(panel)]), &Rules::new(600.0), &search)?;
/// let job = Export::default().with_layout(LayoutKind::Pieces).lay_out(&plan, &search)?;
/// let files = job.dxf()?;
/// assert_eq!(files.iter().map(|file| file.suffix()).collect::<Vec<_>>(), [Some("1A"), Some("1B")]);
/// # Ok::<(), graincut::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Export {
    finishing: Finishing,
    /// `None` follows the plan.
    layout: Option<LayoutKind>,
    /// `None` follows the cutter.
    spacing: Option<f64>,
    one_way: bool,
    options: FileOptions,
}

impl Export {
    /// What the files show. By default, the pieces nested on the stock, or a file for each tile.
    #[must_use]
    pub fn with_layout(self, layout: LayoutKind) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// The least gap between two pieces. By default 5 mm, or with a cutter two of its cuts and a web between them.
    #[must_use]
    pub fn with_spacing(self, spacing: f64) -> Self {
        Self { spacing: Some(spacing), ..self }
    }

    /// Whether the half turn is forbidden, for nap and print.
    #[must_use]
    pub fn with_one_way(self, one_way: bool) -> Self {
        Self { one_way, ..self }
    }

    /// Whether each piece is marked with its id, grain and neighbours, as it is by default.
    #[must_use]
    pub fn with_labels(self, labels: bool) -> Self {
        Self { finishing: Finishing { labels, ..self.finishing }, ..self }
    }

    /// Where the labels are drawn. By default on the face of each piece, and in the waste of a tile.
    #[must_use]
    pub fn with_label_place(self, label_place: LabelPlace) -> Self {
        Self { finishing: Finishing { label_place, ..self.finishing }, ..self }
    }

    /// A router's cutter: joints get dog-bones, labels are large enough for it, and pieces lie far enough apart.
    #[must_use]
    pub fn with_tool_diameter(self, diameter: f64) -> Self {
        Self { finishing: Finishing { tool_diameter: Some(diameter), ..self.finishing }, ..self }
    }

    /// How arcs are written.
    #[must_use]
    pub fn with_curves(self, curves: Curves) -> Self {
        Self { options: FileOptions { curves, ..self.options }, ..self }
    }

    /// The release of DXF to write.
    #[must_use]
    pub fn with_dxf_version(self, dxf_version: DxfVersion) -> Self {
        Self { options: FileOptions { dxf_version, ..self.options }, ..self }
    }

    /// Whether a DXF is in inches, and not in millimetres.
    #[must_use]
    pub fn with_dxf_inches(mut self, is_in_inches: bool) -> Self {
        self.options.dxf_is_in_inches = is_in_inches;
        self
    }

    /// The colour of a cut file's layer, such as `CUT_OUTER`. A DXF gets the nearest of AutoCAD's colours.
    #[must_use]
    pub fn with_layer_colour(mut self, layer: impl Into<String>, colour: Colour) -> Self {
        self.options.layer_colours.push((layer.into(), colour));
        self
    }

    /// The width of the lines in SVG and in DXF R2000. By default a hairline, which laser drivers cut.
    #[must_use]
    pub fn with_stroke_width(mut self, width: f64) -> Self {
        self.options.stroke_width = Some(width);
        self
    }

    /// Whether a tile's colours share one file, each on its own layer or pen. By default each has a file of its own.
    #[must_use]
    pub fn with_colours_as_layers(mut self, as_layers: bool) -> Self {
        self.options.colours_as_layers = as_layers;
        self
    }

    /// The job's name on the assembly sheet and the picture. By default, the plan's title.
    #[must_use]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.options.title = Some(title.into());
        self
    }

    /// The paper of the template and the assembly sheet. By default A4, or Letter for a job in feet or inches.
    #[must_use]
    pub fn with_paper(mut self, paper: Paper) -> Self {
        self.options.paper = Some(paper);
        self
    }

    /// The fonts for names in the PDF that Helvetica cannot set. By default those of this computer.
    #[must_use]
    pub fn with_fonts(mut self, fonts: Fonts) -> Self {
        self.options.fonts = fonts;
        self
    }

    /// Refuses a machine that [`Job::gcode`] would refuse, before any work is spent.
    ///
    /// # Errors
    ///
    /// `missing-setting` names the settings that have no default. `bad-machine` is for one that is out of range or
    /// unsafe, such as a mark as deep as the cut, or a router with [`LayoutKind::InPlace`].
    pub fn check_machine(&self, machine: &Machine) -> Result<(), Error> {
        machine.check(self.finishing.tool_diameter, self.layout())
    }

    /// Gives the plan's pieces their joints, allowance, dog-bones, kerf and marks, and lays nothing out.
    pub fn finish<'a>(&self, plan: &'a Plan) -> Result<FinishedPlan<'a>, Error> {
        let finished = finish(plan, &self.for_plan(plan).checked_finishing()?)?;
        Ok(FinishedPlan { plan, finished, options: self.options.clone() })
    }

    /// Finishes the plan's pieces and lays them out, once for any number of formats.
    ///
    /// A plan that keeps a layout gets the same sheets, with that layout's spacing, cutter and nap unless they are set
    /// here. Where the settings rule it out, the pieces are nested anew, with the warning `layout-changed`.
    ///
    /// The plan is taken to be sound. Check one that comes from a file with [`verify()`](crate::verify()) first.
    pub fn lay_out<'a>(&self, plan: &'a Plan, search: &Search) -> Result<Job<'a>, Error> {
        let export = self.for_plan(plan);
        if plan.rules.is_fed() && export.layout() == LayoutKind::Stock {
            plan.rules.check_untiled(
                "nesting the positions of one workpiece",
                "drop --layout, to get a file for each position",
            )?;
        }
        let finished = export.finish(plan)?;
        let (placing, widened) = export.placing(plan.rules.kerf);
        let mut layout =
            match plan.nesting.as_ref().filter(|_| placing.kind == LayoutKind::Stock && plan.rules.rack.is_none()) {
                Some(nesting) => kept::lay_out(plan, &finished.finished, &placing, nesting, search)?,
                None => lay_out(plan, &finished.finished, &placing, search)?,
            };
        if export.finishing.labels && export.finishing.label_place == LabelPlace::Waste {
            label_in_waste(&mut layout, &finished.finished, export.finishing.tool_diameter);
        }
        log::info!(
            "laid out {} on {}, at least {} mm apart",
            words::counted(plan.piece_count(), "piece"),
            words::counted(layout.sheets.len(), "sheet"),
            words::millimetres(placing.spacing)
        );
        let warnings: Vec<Warning> =
            finished.warnings().iter().chain(&widened).chain(&layout.warnings).cloned().collect();
        debug_assert!(warnings.iter().all(is_about_finishing), "a stored plan would repeat one of {warnings:?}");
        Ok(Job { finished, layout, placing, finishing: export.finishing, warnings })
    }

    /// These settings, with those of the plan's layout for what they leave open.
    fn for_plan(&self, plan: &Plan) -> Self {
        let mut export = self.clone();
        if plan.rules.tiling.is_some() {
            export.layout.get_or_insert(LayoutKind::Pieces);
        }
        let Some(nesting) = &plan.nesting else { return export };
        export.finishing.tool_diameter = self.finishing.tool_diameter.or(nesting.tool_diameter);
        export.one_way |= nesting.one_way;
        // Another cutter needs its own room.
        if export.finishing.tool_diameter == nesting.tool_diameter {
            export.spacing = self.spacing.or(Some(nesting.spacing));
        }
        export
    }

    /// What finishing adds to the pieces.
    pub(crate) fn checked_finishing(&self) -> Result<Finishing, Error> {
        let is_unfit = |diameter: &f64| !diameter.is_normal() || *diameter < 0.0;
        if let Some(diameter) = self.finishing.tool_diameter.filter(is_unfit) {
            let refusal = Error::usage("bad-machine", format!("the tool's diameter is {diameter} mm"));
            return Err(refusal.with_mend("give more than 0"));
        }
        Ok(self.finishing.clone())
    }

    /// How pieces with this kerf are laid out, and a warning if that is not as it was asked for.
    pub(crate) fn placing(&self, kerf: f64) -> (Placing, Option<Warning>) {
        let (spacing, widened) = self.spacing_for(kerf);
        (Placing { kind: self.layout(), spacing, one_way: self.one_way }, widened)
    }

    /// What the files show.
    pub(crate) fn layout(&self) -> LayoutKind {
        self.layout.unwrap_or_default()
    }

    /// The gap between finished outlines, which already stand half the kerf off their pieces.
    fn spacing_for(&self, kerf: f64) -> (f64, Option<Warning>) {
        let usual = Placing::default().spacing;
        let Some(diameter) = self.finishing.tool_diameter.filter(|_| self.layout() == LayoutKind::Stock) else {
            return (self.spacing.unwrap_or(usual), None);
        };
        let least = (diameter - kerf).max(0.0);
        match self.spacing {
            // Each piece has a cut of its own, and tabs need a web of waste between the two.
            None => (usual.max(least + diameter + 2.0 * WEB), None),
            Some(spacing) if (0.0..least).contains(&spacing) => {
                let [asked, least] = [spacing, least].map(words::millimetres);
                let message = format!("the cutter cannot pass a spacing of {asked} mm, so pieces lie {least} mm apart");
                (diameter - kerf, Some(Warning::new("spacing-widened", message)))
            }
            Some(spacing) => (spacing, None),
        }
    }
}
