//! What a drawing was read as, even a refused one.

use graincut::{Defect, DrawnOutline, Error, Inspection, LayerUse, Part, ReportUnits, Role};
use serde::Serialize;

use super::job::Job;
use super::notice::Notice;
use super::paths::{self, Frame, ROUGH};

/// With more outlines than this a browser is slow, so they are drawn layer by layer and cannot be picked.
const MOST_OUTLINES: usize = 5000;
/// So many defects are circled.
const MOST_DEFECTS: usize = 500;

#[derive(Serialize)]
pub struct DrawingView {
    frame: Option<Frame>,
    /// Of all parts, for people.
    size: Option<String>,
    /// The unit that was used and why.
    units: Option<String>,
    parts: Vec<PartOutline>,
    layers: Vec<LayerView>,
    outlines: Vec<OutlineView>,
    defects: Vec<DefectView>,
    warnings: Vec<Notice>,
    refusal: Option<Notice>,
}

#[derive(Serialize)]
struct PartOutline {
    path: String,
    size: String,
}

#[derive(Serialize)]
struct LayerView {
    name: String,
    colour: Option<String>,
    /// What names it in a setting.
    selector: String,
    curves: usize,
    roles: Vec<String>,
}

#[derive(Serialize)]
struct OutlineView {
    path: String,
    /// The index of its layer.
    layer: Option<usize>,
    /// What names it in the setting `role`; `None` if it stands for a whole layer.
    selector: Option<String>,
    role: Option<String>,
}

#[derive(Serialize)]
struct DefectView {
    label: &'static str,
    place: [f64; 2],
}

impl DrawingView {
    pub fn new(job: &Job) -> Result<Self, Error> {
        let inspection = Inspection::read_with_outlines(&job.drawing.bytes, &job.profile()?.reading());
        let rules = job.rules().ok();
        let units = report_units(job).or(rules.as_ref().map(|rules| rules.report_units())).unwrap_or_default();
        let drawing = inspection.drawing().ok();
        let parts = drawing.map(|drawing| drawing.parts()).unwrap_or_default();
        let of_size = drawing.zip(rules.as_ref()).map(|(drawing, rules)| graincut::reading_warnings(drawing, rules));
        let outline = |part: &Part| PartOutline { path: paths::of_shape(part.shape()), size: units.size(part.size()) };

        let curves = inspection.outlines().iter().flat_map(|outline| &outline.curves);
        let drawn = curves.flat_map(|curve| curve.vertices()).map(|vertex| vertex.point);
        let around = parts.iter().flat_map(|part| part.shape().outer().flattened(ROUGH));
        let defects = inspection.defects().iter().take(MOST_DEFECTS);
        Ok(Self {
            frame: paths::frame(around.chain(drawn)),
            size: drawing.map(|drawing| units.size(drawing.size())),
            units: inspection.units().map(str::to_owned),
            parts: parts.iter().map(outline).collect(),
            layers: inspection.layers().iter().map(layer_view).collect(),
            outlines: outline_views(&inspection),
            defects: defects.map(|(kind, place)| DefectView { label: label(*kind), place: (*place).into() }).collect(),
            warnings: Notice::of_warnings(inspection.warnings().iter().chain(of_size.iter().flatten())),
            refusal: inspection.drawing().err().map(Notice::from),
        })
    }
}

/// The units that the job asks for, whatever its stock is given in.
pub fn report_units(job: &Job) -> Option<ReportUnits> {
    job.settings.get("report-units").map(|unit| ReportUnits::of_length(&format!("1{unit}")))
}

fn layer_view(layer: &LayerUse) -> LayerView {
    let selector = match &layer.colour {
        // A comma would part the list of names, and a star stands for it.
        _ if layer.name.contains(',') => layer.name.replace(',', "*"),
        Some(colour) => format!("{} ({colour})", layer.name),
        None => layer.name.clone(),
    };
    LayerView {
        name: layer.name.clone(),
        colour: layer.colour.clone(),
        selector,
        curves: layer.curves,
        roles: layer.roles.iter().map(Role::to_string).collect(),
    }
}

fn outline_views(inspection: &Inspection) -> Vec<OutlineView> {
    let numbered = inspection.layers().iter().enumerate().map(|(index, layer)| ((&layer.name, &layer.colour), index));
    let layers: std::collections::BTreeMap<_, _> = numbered.collect();
    let view = |outline: &DrawnOutline| OutlineView {
        path: paths::of_marks(outline.curves.iter().cloned()),
        layer: layers.get(&(&outline.layer, &outline.colour)).copied(),
        selector: Some(format!("{}:{}", outline.place.x, outline.place.y)),
        role: outline.role.as_ref().map(Role::to_string),
    };
    let mut views: Vec<OutlineView> = inspection.outlines().iter().map(view).collect();
    if views.len() <= MOST_OUTLINES {
        return views;
    }
    views.sort_by(|first, second| (first.layer, &first.role).cmp(&(second.layer, &second.role)));
    let joined = |alike: &[OutlineView]| OutlineView {
        path: alike.iter().map(|view| view.path.as_str()).collect(),
        layer: alike[0].layer,
        selector: None,
        role: alike[0].role.clone(),
    };
    views.chunk_by(|first, second| (first.layer, &first.role) == (second.layer, &second.role)).map(joined).collect()
}

fn label(defect: Defect) -> &'static str {
    match defect {
        Defect::ClosedGap => "A gap that was closed",
        Defect::OpenGap => "The outline does not close here",
        Defect::OpenEnd => "A loose end",
        Defect::Crossing => "Curves cross here",
        _ => "Look here",
    }
}
