//! A laid-out plan, as values and in every format.

use std::borrow::Cow;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::curves::{self, Curves};
use super::cut_sheets::{self, Parting};
use super::files::{CutFile, Document, Programs};
use super::finished::FinishedPlan;
use super::layers::Palette;
use super::paper::Paper;
use super::toolpath::Scene;
use super::view::JobView;
use super::{assembly, dxf, json, svg, template, tiles};
use crate::cam::{self, Knife, Machine, Setup, Texts};
use crate::error::{Error, Warning};
use crate::layout::rack::offcuts;
use crate::model::{
    FinishedPiece, Finishing, Layout, Nesting, Placing, Rack, Sheet, StockKind, StockLine, StockUse, Toolpath,
    colours_of,
};

/// A plan's pieces, finished and laid out, ready to be written in any format.
///
/// ```
/// use graincut::{Contour, Drawing, Export, Part, Rules, Search, Shape};
///
/// let panel = Shape::new(Contour::polygon([[0.0, 0.0], [900.0, 0.0], [900.0, 800.0], [0.0, 800.0]]), []);
/// let search = Search::default();
/// let plan = graincut::split(&Drawing::new([Part::new(panel)]), &Rules::new(600.0), &search)?;
/// let job = Export::default().with_title("Panel").lay_out(&plan, &search)?;
///
/// for placement in job.sheets()[0].placements() {
///     let on_roll = placement.map_shape(job.pieces()[placement.piece()].shape());
///     assert!(on_roll.outer().vertices().iter().all(|vertex| vertex.point.y < 600.001));
/// }
/// assert!(job.roll_length().is_some() && job.yield_share() > Some(0.5));
/// assert!(job.pdf()?.bytes().starts_with(b"%PDF"));
/// # Ok::<(), graincut::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Job<'a> {
    pub(super) finished: FinishedPlan<'a>,
    pub(super) layout: Layout,
    pub(super) placing: Placing,
    pub(super) finishing: Finishing,
    pub(super) warnings: Vec<Warning>,
}

impl<'a> Job<'a> {
    /// The job as it was before the layout.
    pub fn finished(&self) -> &FinishedPlan<'a> {
        &self.finished
    }

    /// The pieces of all parts as they are cut, in the plan's order and in the drawing's frame.
    pub fn pieces(&self) -> &[FinishedPiece] {
        self.finished.pieces()
    }

    /// What each cut file shows: a sheet, the used stretch of a roll, one piece, or the drawing in place.
    pub fn sheets(&self) -> &[Sheet] {
        &self.layout.sheets
    }

    /// The pieces' area over that of the sheets or of the used roll, from 0 to 1; `None` unless they lie on stock.
    pub fn yield_share(&self) -> Option<f64> {
        self.layout.usage.map(|usage| usage.yield_share)
    }

    /// The millimetres of roll that are used, with the margins; `None` unless the pieces lie on a roll.
    pub fn roll_length(&self) -> Option<f64> {
        self.layout.usage?.roll_length()
    }

    /// What the job takes of the stock, with its lower bound; `None` unless the pieces lie on stock.
    pub fn stock_use(&self) -> Option<StockUse> {
        self.layout.usage
    }

    /// What the job takes of each kind in its [`Rack`]; empty unless the pieces lie on one.
    pub fn stock_list(&self) -> Vec<StockLine> {
        self.view().stock_list()
    }

    /// What is left of the rack once the job is cut, with the offcuts that are large enough to use.
    ///
    /// Stock that was given by its size stands as a kind named `stock`, of which any number can be bought.
    ///
    /// # Errors
    ///
    /// `bad-usage` unless the pieces lie on stock.
    pub fn offcuts(&self) -> Result<Rack, Error> {
        if self.layout.usage.is_none() {
            return Err(Error::usage("bad-usage", "offcuts are known only where pieces lie on the stock")
                .with_mend("use --layout stock"));
        }
        let rules = &self.finished.plan.rules;
        let one_size = || Rack::new([StockKind { stock: rules.stock, ..StockKind::roll("stock", 0.0) }]);
        let rack = Rack { report_units: rules.report_units, ..rules.rack().cloned().unwrap_or_else(one_size) };
        // A finished outline is the middle of a laser's cut, and the edge of a cutter's.
        let removed = (rules.kerf / 2.0).max(self.finishing.tool_diameter.unwrap_or(0.0));
        Ok(offcuts(&rack, &self.layout, &self.finished.finished, removed.max(self.placing.spacing)))
    }

    /// What finishing and layout skipped or changed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// For tiles, what the operator must know: their overlap and colours, or how far to feed before each position.
    pub fn instructions(&self) -> Vec<String> {
        tiles::instructions(&self.view())
    }

    /// A DXF file for each sheet or piece. In every format, each colour of a tile and the labels for a back get their own.
    pub fn dxf(&self) -> Result<Vec<CutFile>, Error> {
        let options = &self.finished.options;
        self.files(|sheet, palette| dxf::write(sheet, options, palette))
    }

    /// An SVG file for each sheet or piece.
    pub fn svg(&self) -> Result<Vec<CutFile>, Error> {
        self.files(|sheet, palette| Ok(svg::write(sheet, palette)))
    }

    /// A G-code program for each sheet or piece.
    ///
    /// ```
    /// use graincut::{Contour, Drawing, Export, Part, Point, Router, Rules, Search, Shape};
    ///
    /// let top = Shape::new(Contour::circle(Point::new(0.0, 0.0), 400.0), []);
    /// let search = Search::default();
    /// let plan = graincut::split(&Drawing::new([Part::new(top)]), &Rules::new(600.0).with_margin(20.0), &search)?;
    /// let job = Export::default().with_tool_diameter(6.0).lay_out(&plan, &search)?;
    ///
    /// let router = Router::new().with_depth(18.0).with_pass_depth(6.0).with_feed(2000.0).with_spindle(18000.0);
    /// let programs = job.gcode(&router.into())?;
    /// assert!(programs.files()[0].bytes().ends_with(b"M2\n"));
    /// assert_eq!(programs.warnings()[0].code, "marks-left-out");
    /// # Ok::<(), graincut::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Export::check_machine`](crate::Export::check_machine), and `no-cutter-path` where no path keeps a
    /// router's cutter out of a piece.
    pub fn gcode(&self, machine: &Machine) -> Result<Programs, Error> {
        let layout = self.in_files(machine.draws_marks());
        Ok(programs(&layout, cam::gcode(machine, &self.setup(&layout))?))
    }

    /// An HPGL program for each sheet or piece.
    ///
    /// # Errors
    ///
    /// `bad-machine` for a setting that is out of range.
    pub fn hpgl(&self, knife: &Knife) -> Result<Programs, Error> {
        let layout = self.in_files(knife.mark_pen.is_some());
        Ok(programs(&layout, cam::hpgl(knife, &self.setup(&layout))?))
    }

    /// The assembly sheet on pages: the assembled parts, each sheet's layout, a cut list, each piece's dimensions and the
    /// proof.
    pub fn pdf(&self) -> Result<Document, Error> {
        let options = &self.finished.options;
        let (bytes, warning) = assembly::pdf(&self.view(), self.finished.title(), self.paper(), &options.fonts);
        Ok(Document { bytes, warnings: Vec::from_iter(warning) })
    }

    /// The pieces at full size, as a PDF of pages to tape together. Equal pieces of equal parts are printed once.
    ///
    /// # Errors
    ///
    /// `too-many-pages` beyond 2000.
    pub fn template(&self) -> Result<Document, Error> {
        let fonts = &self.finished.options.fonts;
        let (bytes, warning) = template::pdf(&self.view(), self.finished.title(), self.paper(), fonts)?;
        Ok(Document { bytes, warnings: Vec::from_iter(warning) })
    }

    /// The cut list as CSV, with a row for each piece. Text that a spreadsheet would evaluate has an apostrophe before it.
    pub fn csv(&self) -> Result<Document, Error> {
        Ok(Document::new(assembly::csv(&self.view())))
    }

    /// The assembly sheet as one self-contained page.
    pub fn html(&self) -> Result<Document, Error> {
        Ok(Document::new(assembly::html(&self.view(), self.finished.title())))
    }

    /// All parts where they were drawn, with coloured and numbered pieces, as SVG. Arrows show the grains as laid out.
    pub fn picture(&self) -> Document {
        Document::new(assembly::picture(&self.view(), self.finished.title()))
    }

    /// The plan as JSON, with the finished pieces, their placements and the sheets. A layout on stock becomes part of the
    /// stored plan.
    pub fn to_json(&self) -> String {
        let Placing { spacing, one_way, .. } = self.placing;
        let tool_diameter = self.finishing.tool_diameter;
        let nesting = self.layout.usage.map(|usage| Nesting {
            spacing,
            one_way,
            tool_diameter,
            spots: self.layout.spots(),
            taken: self.layout.taken(),
            usage,
        });
        json::write(&self.view(), nesting.as_ref())
    }

    pub(super) fn view(&self) -> JobView<'_> {
        let FinishedPlan { plan, finished, .. } = &self.finished;
        JobView { plan, finished, layout: &self.layout, warnings: &self.warnings }
    }

    fn paper(&self) -> Paper {
        self.finished.options.paper.unwrap_or(Paper::usual(self.finished.plan.rules.report_units))
    }

    fn setup<'s>(&'s self, layout: &'s Layout) -> Setup<'s> {
        let FinishedPlan { plan, finished, options } = &self.finished;
        let keeps_arcs = options.curves != Curves::Flat;
        Setup {
            plan,
            finished,
            layout,
            tool_diameter: self.finishing.tool_diameter,
            keeps_arcs,
            seams: OnceLock::new(),
        }
    }

    /// The layout with a sheet for each file.
    fn in_files(&self, has_back: bool) -> Cow<'_, Layout> {
        cut_sheets::in_files(
            &self.layout,
            Parting { colours_as_layers: self.finished.options.colours_as_layers, has_back },
        )
    }

    /// Each sheet's file, or the first sheet's error, whichever thread met one first.
    fn files(&self, write: impl Fn(&Sheet, &Palette) -> Result<Vec<u8>, Error> + Sync) -> Result<Vec<CutFile>, Error> {
        let FinishedPlan { finished, options, .. } = &self.finished;
        let palette = Palette::new(options, &finished.engravings, &colours_of(&finished.whole.figures))?;
        let file =
            |sheet: &Sheet| Ok(CutFile { suffix: sheet.suffix.clone(), bytes: write(&self.in_form(sheet), &palette)? });
        let files: Vec<_> = self.in_files(true).sheets.par_iter().map(file).collect();
        files.into_iter().collect()
    }

    /// The sheet with chords for arcs, where those were asked for.
    fn in_form<'s>(&self, sheet: &'s Sheet) -> Cow<'s, Sheet> {
        if self.finished.options.curves != Curves::Flat {
            return Cow::Borrowed(sheet);
        }
        let tolerance = self.finished.plan.tolerance;
        let flat = |toolpath: &Toolpath| Toolpath { path: curves::flattened(&toolpath.path, tolerance), ..*toolpath };
        Cow::Owned(Sheet { toolpaths: sheet.toolpaths.iter().map(flat).collect(), ..sheet.clone() })
    }
}

fn programs(layout: &Layout, texts: Texts) -> Programs {
    let file = |(sheet, text): (&Sheet, String)| CutFile { suffix: sheet.suffix.clone(), bytes: text.into_bytes() };
    let files = layout.sheets.iter().zip(texts.programs).map(file).collect();
    let scenes = layout.sheets.iter().zip(texts.traces).map(|(sheet, trace)| Scene::new(sheet, trace)).collect();
    Programs { files, scenes, warnings: texts.warnings }
}
