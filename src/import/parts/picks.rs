//! Single outlines: which curves make one, and the roles that they are given apart from their layers.

use std::collections::BTreeMap;
use std::ops::Range;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::error::Error;
use crate::geometry::{Bounds, Path, Point, Segment};
use crate::import::Reading;
use crate::import::curves::{Sketch, Stroke};
use crate::import::findings::{DrawnOutline, Findings};
use crate::model::Mark;

/// A point names an outline within so many millimetres. More would forgive a rougher guess, and more often take a
/// wrong number for another outline.
const PICKING_RADIUS: f64 = 5.0;
/// Outlines whose distances from a point differ by fewer millimetres are equally near it.
const EQUALLY_NEAR: f64 = 0.005;
/// An outline's own point is rounded to this many parts of a millimetre, so that it can be typed.
const PLACE_STEPS: f64 = 1000.0;
/// So many segments of an outline are tried for a point that no other outline passes.
const MOST_TRIES: usize = 16;
/// Where on a segment that point is. Other lines often end at the middle, a third or a quarter.
const PLACE_FRACTION: f64 = 0.375;
/// Where more curves than this start or end in one place, none of them is looked at further.
const CROWD: usize = 16;

/// Moves each outline that has a role of its own to a layer of its own, and lists all outlines if `findings` asks.
///
/// Each range in `wholes` is the strokes of one filled shape, which only mean something together.
pub fn pick(
    sketch: &mut Sketch,
    wholes: &[Range<usize>],
    reading: &Reading,
    findings: &mut Findings,
) -> Result<(), Error> {
    if reading.roles.is_empty() && !findings.lists_outlines {
        return Ok(());
    }
    let outlines = outlines(&sketch.strokes, wholes, reading.join);
    let index = OutlineIndex::new(&sketch.strokes, &outlines);
    let mut roles = BTreeMap::new();
    let mut refusal = None;
    for (place, role) in &reading.roles {
        let nearest = index.nearest(*place, PICKING_RADIUS);
        if nearest.is_empty() {
            let message = format!("no outline passes within {PICKING_RADIUS} mm of {place}");
            let mend = "give --role a point on the line, in the drawing as inspect shows it";
            refusal.get_or_insert(Error::usage("no-such-outline", message).with_mend(mend));
        }
        roles.extend(nearest.into_iter().map(|outline| (outline, *role)));
    }
    if findings.lists_outlines {
        let listed = |(number, strokes): (usize, &Vec<usize>)| {
            let paths = || strokes.iter().map(|stroke| &sketch.strokes[*stroke].path);
            let layer = &sketch.layers[sketch.strokes[strokes[0]].layer];
            Some(DrawnOutline {
                place: index.own_place(number, paths())?,
                curves: paths().map(|path| Mark { path: path.clone() }).collect(),
                layer: layer.name.clone(),
                colour: layer.colour.clone(),
                role: roles.get(&number).copied(),
            })
        };
        findings.outlines = outlines.iter().enumerate().filter_map(listed).collect();
    }
    for (outline, role) in roles {
        for &stroke in &outlines[outline] {
            sketch.strokes[stroke].layer = sketch.layer_for_role(sketch.strokes[stroke].layer, role);
        }
    }
    refusal.map_or(Ok(()), Err)
}

/// The strokes of each outline: a closed curve, a filled shape, or open curves of one layer that follow one another
/// with no branch.
fn outlines(strokes: &[Stroke], wholes: &[Range<usize>], join: f64) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); strokes.len()];
    let within_wholes = wholes.iter().flat_map(|whole| whole.clone().zip(whole.clone().skip(1)));
    for (first, second) in within_wholes.chain(meetings(strokes, join)) {
        neighbours[first].push(second);
        neighbours[second].push(first);
    }
    let mut is_taken = vec![false; strokes.len()];
    let mut outlines = Vec::new();
    for start in 0..strokes.len() {
        let mut outline = Vec::new();
        let mut waiting = vec![start];
        while let Some(stroke) = waiting.pop() {
            if !std::mem::replace(&mut is_taken[stroke], true) {
                outline.push(stroke);
                waiting.extend(&neighbours[stroke]);
            }
        }
        if !outline.is_empty() {
            outlines.push(outline);
        }
    }
    outlines
}

/// The pairs of open strokes whose ends meet where no third ends.
fn meetings(strokes: &[Stroke], join: f64) -> Vec<(usize, usize)> {
    let mut ends = Vec::new();
    for (number, stroke) in strokes.iter().enumerate().filter(|(_, stroke)| !stroke.path.closed) {
        let tips = [stroke.path.vertices.first(), stroke.path.vertices.last()];
        let points = tips.into_iter().flatten().map(|vertex| vertex.point).filter(|point| is_finite(*point));
        ends.extend(points.map(|point| GeomWithData::new(<[f64; 2]>::from(point), number)));
    }
    let tree = RTree::bulk_load(ends.clone());
    let kind = |stroke: usize| (strokes[stroke].layer, strokes[stroke].piece);
    let partner = |end: &GeomWithData<[f64; 2], usize>| {
        let around = square(Point::from(*end.geom()), join.max(EQUALLY_NEAR));
        let near = tree.locate_in_envelope(around).take(CROWD).map(|other| other.data);
        let others: Vec<usize> = near.filter(|other| *other != end.data && kind(*other) == kind(end.data)).collect();
        (others.len() == 1).then(|| (end.data, others[0]))
    };
    ends.iter().filter_map(partner).collect()
}

/// A segment with its outline's number.
type Entry = GeomWithData<Rectangle<[f64; 2]>, (usize, Segment)>;

/// The segments of all outlines.
struct OutlineIndex(RTree<Entry>);

impl OutlineIndex {
    fn new(strokes: &[Stroke], outlines: &[Vec<usize>]) -> Self {
        let mut entries = Vec::new();
        for (number, outline) in outlines.iter().enumerate() {
            for segment in outline.iter().flat_map(|stroke| strokes[*stroke].path.segments()) {
                let bounds = segment.bounds();
                if is_finite(bounds.min) && is_finite(bounds.max) {
                    entries.push(GeomWithData::new(Rectangle::from_aabb(bounds.envelope()), (number, segment)));
                }
            }
        }
        Self(RTree::bulk_load(entries))
    }

    /// The outlines that are nearest to `place`, if they are within `radius`.
    fn nearest(&self, place: Point, radius: f64) -> Vec<usize> {
        let near = self.0.locate_in_envelope_intersecting(square(place, radius));
        let distances: Vec<(usize, f64)> =
            near.map(|entry| entry.data).map(|(outline, segment)| (outline, segment.distance(place))).collect();
        let least = distances.iter().map(|(_, distance)| *distance).fold(radius, f64::min);
        let nearest = distances.into_iter().filter(|(_, distance)| *distance <= least + EQUALLY_NEAR);
        nearest.map(|(outline, _)| outline).collect()
    }

    /// A point that names this outline, and if possible no other. `None` if it draws nothing.
    fn own_place<'a>(&self, outline: usize, paths: impl Iterator<Item = &'a Path>) -> Option<Point> {
        let rounded = |value: f64| (value * PLACE_STEPS).round() / PLACE_STEPS + 0.0;
        let points = paths.flat_map(Path::segments).map(|segment| segment.point_at(PLACE_FRACTION));
        let places = points.map(|point| Point::new(rounded(point.x), rounded(point.y)));
        let places: Vec<Point> = places.filter(|place| is_finite(*place)).take(MOST_TRIES).collect();
        let is_own = |place: &&Point| {
            let mut near = self.0.locate_in_envelope_intersecting(square(**place, 2.0 * EQUALLY_NEAR)).take(CROWD);
            near.all(|entry| {
                let (other, segment) = entry.data;
                other == outline || segment.distance(**place) > 2.0 * EQUALLY_NEAR
            })
        };
        places.iter().find(is_own).or(places.first()).copied()
    }
}

fn square(center: Point, radius: f64) -> AABB<[f64; 2]> {
    Bounds::EMPTY.with(center).grown(radius).envelope()
}

/// Picking comes before a drawing's numbers are checked, and the trees multiply them.
fn is_finite(point: Point) -> bool {
    const LARGEST: f64 = 1e100;
    point.x.abs() < LARGEST && point.y.abs() < LARGEST
}
