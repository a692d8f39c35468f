//! Outlines as JSON: the input of `split`, the output of `inspect --json`, and the shapes inside a plan.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::artwork::ColourEntry;
use super::layout::or_nothing;
use crate::geometry::{Contour, Path, Point, Shape, Vertex};
use crate::model::{Engraving, Instance, Part, Quantity};

/// How far, in millimetres, a flattened point may lie off its exact ring: more than rounding, less than any edit.
const AGREEMENT: f64 = 1e-6;

/// `[x, y]`, or `[x, y, bulge]` where an arc leaves the point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VertexEntry(pub Vertex);

/// A closed ring that does not repeat its first point.
pub type RingEntry = Vec<VertexEntry>;

/// The same shape with its arcs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Exact")]
pub struct ExactEntry {
    pub outer: RingEntry,
    #[serde(default)]
    pub holes: Vec<RingEntry>,
}

/// One connected outline with its holes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Shape")]
pub struct ShapeEntry {
    pub outer: RingEntry,
    #[serde(default)]
    pub holes: Vec<RingEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<ExactEntry>,
}

/// A path to engrave or draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Mark")]
pub struct MarkEntry {
    pub points: Vec<VertexEntry>,
    /// Whether the last point leads back to the first.
    #[serde(default)]
    pub closed: bool,
}

/// The paths of one layer of engraving. The closed ones bound what is filled, by the even-odd rule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Engraving")]
pub struct EngravingEntry {
    layer: String,
    colour: ColourEntry,
    paths: Vec<MarkEntry>,
}

/// One outline with its holes and what travels with it, in millimetres with y up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Part")]
pub struct PartEntry {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The outline, in either winding. The first point is not repeated.
    pub outer: RingEntry,
    #[serde(default)]
    pub holes: Vec<RingEntry>,
    /// The rings with their arcs; used only if `outer` and `holes` are these rings flattened.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<ExactEntry>,
    /// The direction, in degrees, from which this part's grains and cuts are measured.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub grain_zero: f64,
    /// The direction, in degrees, to which `square` grains and cuts are square. By default that of the main edges.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub axis: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<MarkEntry>,
    /// Zones that no seam may cross.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub keep_out: Vec<RingEntry>,
    /// Lines and polylines that must be seams.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub seams: Vec<MarkEntry>,
    /// Joists or studs: a seam that is parallel to one must lie on one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub guides: Vec<MarkEntry>,
    /// Its material in a tiled picture.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub colour: Option<ColourEntry>,
    /// Paths that keep a layer and colour of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub engraving: Vec<EngravingEntry>,
    /// How often the part is made as it is drawn; once by default. A plan has each copy as a part instead.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quantity: Option<usize>,
    /// How often it is also made mirrored left to right.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mirrored_quantity: Option<usize>,
    /// Only in a plan: which copy this is, so that one new outline can serve them all.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "or_nothing")]
    pub copy: Option<CopyEntry>,
    #[serde(flatten, skip_serializing)]
    #[schemars(skip)]
    pub unknown: UnknownKeys,
}

/// How a part of a plan comes from one that was drawn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Copy")]
pub struct CopyEntry {
    /// The drawn part, counted from 1.
    pub of: usize,
    /// Whether x was negated.
    #[serde(default)]
    pub mirrored: bool,
    /// The move that follows.
    pub offset: [f64; 2],
}

/// Keys that mean nothing here, such as a misspelt `holes`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct UnknownKeys(pub Vec<String>);

/// The parts of a drawing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Outlines")]
pub struct OutlinesFile {
    pub parts: Vec<PartEntry>,
}

pub fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

/// The ring with its arcs.
pub fn exact_ring(contour: &Contour) -> RingEntry {
    contour.vertices.iter().copied().map(VertexEntry).collect()
}

fn flat_ring(contour: &Contour, tolerance: f64) -> RingEntry {
    let mut ring = Vec::with_capacity(contour.len());
    let points = contour.segments().flat_map(|segment| segment.flattened(tolerance));
    points.for_each(|point| ring.push(VertexEntry(Vertex::new(point, 0.0))));
    ring
}

/// The ring without points that repeat the one before, or the first at the end.
pub fn contour(ring: RingEntry) -> Contour {
    let mut vertices: Vec<Vertex> = ring.into_iter().map(|entry| entry.0).collect();
    vertices.dedup_by(|later, kept| {
        let repeats = later.point == kept.point;
        if repeats {
            kept.bulge = later.bulge;
        }
        repeats
    });
    if vertices.len() > 1 && vertices[0].point == vertices[vertices.len() - 1].point {
        vertices.pop();
    }
    Contour { vertices }
}

/// Whether `flat` starts where `exact` does, visits its vertices in order, and between them stays on its arcs.
fn agrees(exact: &RingEntry, flat: &RingEntry) -> bool {
    let exact = Contour::new(exact.iter().map(|entry| entry.0));
    let mut points = flat.iter().map(|entry| entry.0.point).peekable();
    let follows = exact.segments().all(|segment| {
        let starts = points.next().is_some_and(|point| point.distance(segment.from) <= AGREEMENT);
        let is_inner = |point: &Point| *point != segment.to && segment.distance(*point) <= AGREEMENT;
        let inner = std::iter::from_fn(|| points.next_if(|point| segment.is_arc() && is_inner(point))).count();
        starts && inner + 1 >= segment.chord_count(f64::INFINITY)
    });
    follows && points.next().is_none() && flat.iter().all(|entry| entry.0.bulge == 0.0)
}

impl ExactEntry {
    fn agrees(&self, outer: &RingEntry, holes: &[RingEntry]) -> bool {
        self.holes.len() == holes.len()
            && agrees(&self.outer, outer)
            && self.holes.iter().zip(holes).all(|(exact, flat)| agrees(exact, flat))
    }
}

impl ShapeEntry {
    /// Flattened within `tolerance`, and exact too if the shape has an arc.
    pub fn new(shape: &Shape, tolerance: f64) -> Self {
        Self {
            outer: flat_ring(&shape.outer, tolerance),
            holes: shape.holes.iter().map(|hole| flat_ring(hole, tolerance)).collect(),
            exact: shape.segments().any(|segment| segment.is_arc()).then(|| ExactEntry {
                outer: exact_ring(&shape.outer),
                holes: shape.holes.iter().map(exact_ring).collect(),
            }),
        }
    }

    /// The exact rings where they agree with the flattened ones, else those. Not checked for validity.
    pub fn into_shape(self) -> Shape {
        let (outer, holes) = match self.exact {
            Some(exact) if exact.agrees(&self.outer, &self.holes) => (exact.outer, exact.holes),
            _ => (self.outer, self.holes),
        };
        Shape::new(contour(outer), holes.into_iter().map(contour))
    }
}

impl MarkEntry {
    pub fn new(path: &Path) -> Self {
        Self { points: path.vertices.iter().copied().map(VertexEntry).collect(), closed: path.closed }
    }

    pub fn into_path(self) -> Path {
        Path { vertices: self.points.into_iter().map(|entry| entry.0).collect(), closed: self.closed }
    }
}

impl EngravingEntry {
    fn new(Engraving { layer, colour, paths }: &Engraving) -> Self {
        Self { layer: layer.clone(), colour: ColourEntry(*colour), paths: paths.iter().map(MarkEntry::new).collect() }
    }

    fn into_engraving(self) -> Engraving {
        let paths = self.paths.into_iter().map(MarkEntry::into_path).collect();
        Engraving { layer: self.layer, colour: self.colour.0, paths }
    }
}

impl PartEntry {
    pub fn new(part: &Part, tolerance: f64) -> Self {
        let ShapeEntry { outer, holes, exact } = ShapeEntry::new(&part.shape, tolerance);
        Self {
            name: part.name.clone(),
            outer,
            holes,
            exact,
            grain_zero: part.grain_zero,
            axis: part.axis,
            marks: part.marks.iter().map(MarkEntry::new).collect(),
            keep_out: part.keep_out.iter().map(exact_ring).collect(),
            seams: part.seams.iter().map(MarkEntry::new).collect(),
            guides: part.guides.iter().map(MarkEntry::new).collect(),
            quantity: (part.quantity != Quantity::ONCE).then_some(part.quantity.as_drawn),
            mirrored_quantity: (part.quantity.mirrored > 0).then_some(part.quantity.mirrored),
            copy: part.instance.map(|copy| CopyEntry {
                of: copy.of + 1,
                mirrored: copy.is_mirrored,
                offset: copy.offset.into(),
            }),
            colour: part.colour.map(ColourEntry),
            engraving: part.engravings.iter().map(EngravingEntry::new).collect(),
            unknown: UnknownKeys::default(),
        }
    }

    /// Whether `exact` is there but will not be used, because the flattened rings were edited.
    pub fn has_stale_arcs(&self) -> bool {
        self.exact.as_ref().is_some_and(|exact| !exact.agrees(&self.outer, &self.holes))
    }

    /// As a part of a drawing, which has a quantity and is no copy. Not checked for validity.
    pub fn into_drawn_part(self) -> Part {
        let quantity = Quantity { as_drawn: self.quantity.unwrap_or(1), mirrored: self.mirrored_quantity.unwrap_or(0) };
        Part { quantity, instance: None, ..self.into_part() }
    }

    /// As a part of a plan. Not checked for validity.
    pub fn into_part(self) -> Part {
        Part {
            shape: ShapeEntry { outer: self.outer, holes: self.holes, exact: self.exact }.into_shape(),
            name: self.name,
            grain_zero: self.grain_zero.rem_euclid(360.0),
            axis: self.axis.map(|axis| axis % 180.0),
            marks: self.marks.into_iter().map(MarkEntry::into_path).collect(),
            keep_out: self.keep_out.into_iter().map(|zone| contour(zone).wound(true)).collect(),
            seams: self.seams.into_iter().map(MarkEntry::into_path).collect(),
            guides: self.guides.into_iter().map(MarkEntry::into_path).collect(),
            colour: self.colour.map(|entry| entry.0),
            engravings: self.engraving.into_iter().map(EngravingEntry::into_engraving).collect(),
            content: Vec::new(),
            quantity: Quantity::ONCE,
            instance: self.copy.map(|copy| Instance {
                of: copy.of.saturating_sub(1),
                is_mirrored: copy.mirrored,
                offset: copy.offset.into(),
            }),
        }
    }
}

impl<'de> Deserialize<'de> for UnknownKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        BTreeMap::<String, de::IgnoredAny>::deserialize(deserializer).map(|keys| Self(keys.into_keys().collect()))
    }
}

impl Serialize for VertexEntry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Vertex { point, bulge } = self.0;
        serializer.collect_seq(&[point.x, point.y, bulge][..if bulge == 0.0 { 2 } else { 3 }])
    }
}

impl<'de> Deserialize<'de> for VertexEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(VertexVisitor)
    }
}

struct VertexVisitor;

impl<'de> Visitor<'de> for VertexVisitor {
    type Value = VertexEntry;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a point as [x, y] or [x, y, bulge]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<VertexEntry, A::Error> {
        let x = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let y = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
        let bulge: Option<f64> = numbers.next_element()?;
        if bulge.is_some() && numbers.next_element::<de::IgnoredAny>()?.is_some() {
            return Err(de::Error::invalid_length(4, &self));
        }
        Ok(VertexEntry(Vertex::new(Point::new(x, y), bulge.unwrap_or(0.0))))
    }
}

impl JsonSchema for VertexEntry {
    fn schema_name() -> Cow<'static, str> {
        "Vertex".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "description": "[x, y], or [x, y, bulge] where an arc leaves the point. The bulge is the tangent of a \
                quarter of the sweep, positive counter-clockwise.",
            "type": "array",
            "items": {"type": "number"},
            "minItems": 2,
            "maxItems": 3
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn washer(hole_radius: f64) -> Shape {
        Shape::new(Contour::circle(Point::new(0.1, 0.2), 50.0), [Contour::circle(Point::default(), hole_radius)])
    }

    #[test]
    fn arcs_survive_a_round_trip() {
        for (tolerance, radius) in [(5.0, 3.0), (0.01, 3.0), (1e-6, 3.0), (0.01, 1e-4), (1e-6, 1e-3)] {
            let text = serde_json::to_string(&ShapeEntry::new(&washer(radius), tolerance)).unwrap();
            assert_eq!(serde_json::from_str::<ShapeEntry>(&text).unwrap().into_shape(), washer(radius));
        }
    }

    #[test]
    fn an_edit_to_the_flat_rings_overrules_the_arcs() {
        let mut entry = ShapeEntry::new(&washer(3.0), 0.01);
        entry.outer[5].0.point.x += 1.0;
        assert!(entry.into_shape().segments().all(|segment| !segment.is_arc()));
    }

    #[test]
    fn a_point_has_two_or_three_numbers() {
        for text in ["[1]", "[1, 2, 3, 4]", "[1, \"2\"]", "{}"] {
            assert!(serde_json::from_str::<VertexEntry>(text).is_err(), "{text}");
        }
    }
}
