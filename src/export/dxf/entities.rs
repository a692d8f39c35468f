//! Toolpaths as DXF entities.

use rayon::prelude::*;

use super::pairs::Pairs;
use crate::decimal::Decimal;
use crate::export::curves::{self, Curves};
use crate::export::layers::Palette;
use crate::geometry::{Circle, Path, Segment, Vertex};
use crate::model::Toolpath;

/// Decimals of a bulge, and of an angle in degrees: all that an `f64` holds of them.
const BULGE_DECIMALS: u8 = 15;
const ANGLE_DECIMALS: u8 = 12;

/// The line weight that means "as the layer".
const WEIGHT_BY_LAYER: i16 = -1;

/// The only line weights that DXF has, in hundredths of a millimetre.
const WEIGHTS: [i16; 24] =
    [0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];

/// So many toolpaths are written by one thread.
const BATCH: usize = 1024;

struct Writer<'a> {
    out: &'a mut Pairs,
    layer: &'a str,
    weight: i16,
    /// The handle of model space. R12 has no handles, and no subclasses either.
    owner: Option<&'a str>,
}

/// Writes R2000 entities that belong to `owner`, or without one those of R12.
pub fn write(out: &mut Pairs, toolpaths: &[Toolpath], form: Curves, palette: &Palette, owner: Option<&str>) {
    let mut batches = Vec::new();
    for batch in toolpaths.chunks(BATCH) {
        batches.push((Pairs { text: String::new(), ..*out }, batch));
        out.last_handle += most_handles(batch);
    }
    batches.par_iter_mut().for_each(|(pairs, batch)| write_batch(pairs, batch, form, palette, owner));
    out.text.extend(batches.into_iter().map(|(pairs, _)| pairs.text));
}

/// No toolpath makes more entities than it has vertices.
pub fn most_handles(toolpaths: &[Toolpath]) -> u64 {
    toolpaths.iter().map(|toolpath| toolpath.path.vertices.len() as u64).sum()
}

fn write_batch(out: &mut Pairs, toolpaths: &[Toolpath], form: Curves, palette: &Palette, owner: Option<&str>) {
    let weight = palette.stroke_width.map_or(WEIGHT_BY_LAYER, nearest_weight);
    for Toolpath { layer, path, .. } in toolpaths {
        let mut writer = Writer { out, layer: &palette.style(*layer).name, weight, owner };
        match (curves::circle(path), form, owner) {
            (Some(circle), ..) => writer.round("CIRCLE", circle),
            (None, Curves::LinesArcs, _) => path.segments().for_each(|segment| writer.line_or_arc(segment)),
            (None, _, None) => writer.polyline(path),
            (None, _, Some(_)) => writer.light_polyline(path),
        }
    }
}

fn nearest_weight(millimetres: f64) -> i16 {
    let wanted = (millimetres * 100.0) as i16;
    WEIGHTS.into_iter().min_by_key(|weight| weight.abs_diff(wanted)).unwrap_or(WEIGHT_BY_LAYER)
}

/// Each corner with the bulge that leaves it.
fn corners(path: &Path) -> impl Iterator<Item = Vertex> {
    let end = path.vertices.last().filter(|_| !path.closed).map(|vertex| Vertex::new(vertex.point, 0.0));
    path.segments().map(curves::straightened).map(|segment| Vertex::new(segment.from, segment.bulge)).chain(end)
}

impl Writer<'_> {
    fn begin(&mut self, kind: &str, subclass: &str) -> &mut Pairs {
        self.out.put(0, kind);
        let Some(owner) = self.owner else { return self.out.put(8, self.layer) };
        let handle = self.out.handle();
        self.out.put(5, handle).put(330, owner).put(100, "AcDbEntity").put(8, self.layer);
        self.out.put(370, self.weight).put(100, subclass)
    }

    fn bulge(&mut self, bulge: f64) {
        if bulge != 0.0 {
            self.out.real(42, Decimal(bulge, BULGE_DECIMALS));
        }
    }

    fn round(&mut self, kind: &str, circle: Circle) {
        self.begin(kind, "AcDbCircle").point(10, circle.center).length(40, circle.radius);
    }

    fn line_or_arc(&mut self, segment: Segment) {
        let Some(circle) = curves::straightened(segment).circle() else {
            self.begin("LINE", "AcDbLine").point(10, segment.from).point(11, segment.to);
            return;
        };
        self.round("ARC", circle);
        if self.owner.is_some() {
            self.out.put(100, "AcDbArc");
        }
        // A DXF arc always runs counter-clockwise.
        let arc = if segment.bulge > 0.0 { segment } else { segment.reversed() };
        for (code, end) in [(50, arc.from), (51, arc.to)] {
            self.out.real(code, Decimal((end - circle.center).angle().rem_euclid(360.0), ANGLE_DECIMALS));
        }
    }

    fn light_polyline(&mut self, path: &Path) {
        self.begin("LWPOLYLINE", "AcDbPolyline").put(90, path.vertices.len()).put(70, u8::from(path.closed));
        for corner in corners(path) {
            self.out.length(10, corner.point.x).length(20, corner.point.y);
            self.bulge(corner.bulge);
        }
    }

    fn polyline(&mut self, path: &Path) {
        self.out.put(0, "POLYLINE").put(8, self.layer).put(66, 1).point(10, Default::default());
        self.out.put(70, u8::from(path.closed));
        for corner in corners(path) {
            self.out.put(0, "VERTEX").put(8, self.layer).point(10, corner.point);
            self.bulge(corner.bulge);
        }
        self.out.put(0, "SEQEND").put(8, self.layer);
    }
}
