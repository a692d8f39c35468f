use std::collections::{BTreeMap, HashMap};

use crate::error::Error;
use crate::geometry::Path;
use crate::import::findings::{Findings, listed};
use crate::import::limits::{self, Limit};
use crate::model::Colour;
use crate::model::{Quantity, Role};

/// A layer, or one colour on it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Layer {
    pub name: String,
    /// The layers that hold this one.
    pub parents: Vec<String>,
    /// As `#rrggbb`, or `#rrggbb-fill` for shapes without a stroke.
    pub colour: Option<String>,
    pub is_hidden: bool,
}

impl Layer {
    /// Its colour, whether that is a stroke's or a fill's; black if it has none.
    pub fn paint(&self) -> Colour {
        self.colour.as_ref().and_then(|colour| colour.split('-').next()?.parse().ok()).unwrap_or(Colour::BLACK)
    }

    /// The name, with the colour if it has one.
    pub fn label(&self) -> String {
        self.colour.as_ref().map_or_else(|| self.name.clone(), |colour| format!("{} ({colour})", self.name))
    }
}

/// How a curve is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    Solid,
    /// Often a centre line or a fold, so it never divides a solid outline.
    Dashed,
    /// The edge of a hatch, which counts only where nothing else draws it.
    Hatch,
    /// The rim of a flat mesh, which counts as that of a hatch does.
    Mesh,
    /// A simple ring around material that is already united. Such rings nest by the even-odd rule, and however near
    /// two of them run, neither is taken for a copy of the other.
    Painted,
}

/// Who says what the file's numbers measure.
#[derive(Clone, Debug, PartialEq)]
pub enum UnitSource {
    /// The user, or a format that leaves no doubt.
    Settled,
    /// The file, which may be wrong. `dissent` is what else it says, as in `a note says mm`.
    Stated { millimetres: f64, dissent: Option<String> },
    /// Nobody.
    Guessed,
}

/// One curve as the file has it.
#[derive(Clone, Debug)]
pub struct Stroke {
    pub path: Path,
    pub layer: usize,
    /// The garment piece that it belongs to, or 0. Pieces are read apart, since they may lie on one another.
    pub piece: u32,
    /// Counts the blocks placed in the drawing, or 0. What closes within its block is not joined to anything else.
    pub group: u32,
    pub ink: Ink,
}

/// The curves of a drawing.
pub struct Sketch {
    pub layers: Vec<Layer>,
    pub strokes: Vec<Stroke>,
    /// The names of pieces 1, 2 and so on.
    pub pieces: Vec<String>,
    /// How often each of those is to be made.
    pub quantities: Vec<Quantity>,
    /// Whether the layers are numbered as ASTM D6673 and AAMA prescribe.
    pub is_garment: bool,
    pub is_dxf: bool,
    pub unit_source: UnitSource,
    /// The layer and width of each polyline that is too wide to be a pen's line.
    pub wide_lines: Vec<(usize, f64)>,
    /// The layers that hold outlines with a role of their own, each with the layer that it is a copy of.
    pub picked: BTreeMap<usize, (usize, Role)>,
    layer_numbers: HashMap<Layer, usize>,
    vertex_count: usize,
    arc_count: usize,
    vertex_limit: Limit,
    skipped: BTreeMap<String, usize>,
}

impl Sketch {
    pub fn new(file_bytes: usize) -> Self {
        Self {
            layers: Vec::new(),
            strokes: Vec::new(),
            pieces: Vec::new(),
            quantities: Vec::new(),
            is_garment: false,
            is_dxf: false,
            unit_source: UnitSource::Settled,
            wide_lines: Vec::new(),
            picked: BTreeMap::new(),
            layer_numbers: HashMap::new(),
            vertex_count: 0,
            arc_count: 0,
            vertex_limit: limits::vertices_for(file_bytes),
            skipped: BTreeMap::new(),
        }
    }

    /// The number of this layer, which is added if it is new.
    pub fn layer(&mut self, layer: Layer) -> usize {
        *self.layer_numbers.entry(layer).or_insert_with_key(|layer| {
            self.layers.push(layer.clone());
            self.layers.len() - 1
        })
    }

    /// The number of the copy of a layer that holds its outlines of this role, which is added if it is new.
    pub fn layer_for_role(&mut self, layer: usize, role: Role) -> usize {
        if let Some((copy, _)) = self.picked.iter().find(|(_, picked)| **picked == (layer, role)) {
            return *copy;
        }
        self.layers.push(self.layers[layer].clone());
        self.picked.insert(self.layers.len() - 1, (layer, role));
        self.layers.len() - 1
    }

    pub fn add(&mut self, stroke: Stroke) -> Result<(), Error> {
        self.vertex_count += stroke.path.vertices.len();
        self.arc_count += stroke.path.vertices.iter().filter(|vertex| vertex.bulge != 0.0).count();
        self.strokes.push(stroke);
        limits::ARCS.check(self.arc_count)?;
        self.vertex_limit.check(self.vertex_count)
    }

    /// Counts vertices that are held on the way to strokes.
    pub fn count_vertices(&mut self, count: usize) -> Result<(), Error> {
        self.vertex_count += count;
        self.vertex_limit.check(self.vertex_count)
    }

    /// Counts something that is not read.
    pub fn skip(&mut self, kind: &str) {
        match self.skipped.get_mut(kind) {
            Some(count) => *count += 1,
            None => drop(self.skipped.insert(kind.to_owned(), 1)),
        }
    }

    pub fn report_skipped(&self, findings: &mut Findings) {
        if !self.skipped.is_empty() {
            let mut kinds: Vec<_> = self.skipped.iter().collect();
            kinds.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
            let kinds = listed(kinds.into_iter().map(|(kind, count)| format!("{count} {kind}")));
            findings.warn("skipped", format!("not read as outlines: {kinds}"));
        }
    }
}
