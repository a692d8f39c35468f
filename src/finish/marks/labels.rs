//! Each piece's id, grain arrow and neighbours, placed in its material.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::lettering::{Sign, arrow};
use crate::finish::lane::Lane;
use crate::geometry::{Bounds, Circle, Path, Point, RingIndex, Segment, Shape, Span};
use crate::model::Rules;

/// The lowest letters, in millimetres, that a laser or pen still draws legibly.
const LEAST_HEIGHT: f64 = 1.5;
/// The lowest letters in widths of a cutter: the bowls of a B stay open, and neighbouring letters apart.
const LEAST_CUTTER_WIDTHS: f64 = 4.0;
/// What a label shrinks to each time that it finds no room. Nearer to 1 gives larger labels for more tries.
const SHRINK: f64 = 0.7;
/// The free room around a label, in heights. It is more than a cutter's width, so no stroke nicks an edge.
const PADDING: f64 = 0.3;
/// The radius of the grain arrow, in heights.
const ARROW_RADIUS: f64 = 0.8;
/// The height of a neighbour's id against the piece's own, which keeps the two apart at a glance.
const NEIGHBOUR_HEIGHT: f64 = 0.6;
/// The most lanes that are searched at one size, and the most places that are tried in one lane.
const MOST_LANES: usize = 41;
/// A piece of very many segments is still searched in its middle and to both sides.
const FEWEST_LANES: usize = 3;
/// Between those limits, the lanes together pass at most this many segments.
const MOST_SEGMENTS_PASSED: usize = 1_000_000;
/// Lanes are no closer than this many to a label's height, since closer ones find the same room.
const LANES_PER_HEIGHT: f64 = 8.0;
/// How many ever smaller squares are tried for the spot of a number in a picture.
const SPOT_TRIES: usize = 24;

/// The height of a piece's id in millimetres, where there is room: in proportion to the stock and to the piece.
fn preferred_height(shape: &Shape, rules: &Rules) -> f64 {
    let by_stock = rules.stock.short_side() / 60.0;
    let by_piece = shape.area().sqrt() / 10.0;
    by_stock.min(by_piece).clamp(3.0, 20.0)
}

/// The lowest letters that this cutter, or without one a laser or pen, draws legibly.
pub fn least_height(tool_diameter: Option<f64>) -> f64 {
    LEAST_HEIGHT.max(LEAST_CUTTER_WIDTHS * tool_diameter.unwrap_or(0.0))
}

/// Places the labels of one piece, each clear of those before it.
pub struct Labeller<'a> {
    shape: &'a Shape,
    boundary: RingIndex<'a>,
    /// The part's own marks, which labels keep off where they can.
    marks: Vec<(Bounds, &'a Path)>,
    /// The boxes of the labels so far. An R-tree, since it grows between queries.
    taken: RTree<GeomWithData<Rectangle<[f64; 2]>, Lane>>,
    /// Of the piece's id.
    height: f64,
    /// Below this no letter can be read.
    least_height: f64,
    /// Whether the labels are to be read from the back.
    pub is_mirrored: bool,
}

/// A piece's own label.
pub struct Name {
    /// The id, with the grain arrow as the last stroke.
    pub strokes: Vec<Path>,
    /// The circle within which that arrow may turn.
    pub arrow: Circle,
}

/// Whether a label may lie over the part's own marks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Marks {
    Avoided,
    Ignored,
}

/// A free box, and the height of the letters that fill it.
struct Fit {
    lane: Lane,
    height: f64,
}

impl<'a> Labeller<'a> {
    pub fn new(shape: &'a Shape, marks: &'a [Path], rules: &Rules, tool_diameter: Option<f64>) -> Self {
        let least_height = least_height(tool_diameter);
        Self { least_height, ..Self::at_height(shape, marks, preferred_height(shape, rules).max(least_height)) }
    }

    fn at_height(shape: &'a Shape, marks: &'a [Path], height: f64) -> Self {
        let marks = marks.iter().map(|mark| (mark.bounds(), mark)).collect();
        Self {
            shape,
            boundary: RingIndex::of(shape),
            marks,
            taken: RTree::new(),
            height,
            least_height: LEAST_HEIGHT,
            is_mirrored: false,
        }
    }

    /// The id and the grain arrow, as near to the middle of the piece as there is room.
    pub fn name(&mut self, id: &str, grain: f64) -> Option<Name> {
        let text = Sign::text(id).mirrored_if(self.is_mirrored);
        let length = text.size.x + 2.0 * ARROW_RADIUS + 3.0 * PADDING;
        let size = Point::new(length, text.size.y.max(2.0 * ARROW_RADIUS) + 2.0 * PADDING);
        let along = Point::at_angle(grain);
        // Text reads along the grain, which is upright on the stock, unless only the other way has room.
        let Fit { lane, height } = self.first_fit(self.height, |height, marks| {
            [along, -along.left()].into_iter().find_map(|heading| self.anywhere(heading, size * height, marks))
        })?;
        self.take(lane);
        self.height = height;

        let text_middle = lane.along.low + (PADDING + text.size.x / 2.0) * height;
        let mut strokes = text.strokes_in(&lane.frame(text_middle, lane.across.middle(), height));
        let label_frame = lane.frame(lane.along.low, lane.across.middle(), height);
        let center = label_frame.point(Point::new(length - PADDING - ARROW_RADIUS, 0.0));
        let radius = ARROW_RADIUS * height;
        // The arrow shows the grain, whichever way the text reads.
        let arrow_frame = Lane { origin: center, heading: along, ..lane }.frame(0.0, 0.0, radius);
        strokes.push(arrow().transformed(&arrow_frame));
        Some(Name { strokes, arrow: Circle { center, radius } })
    }

    /// The id of the piece beyond `seam`, which has this piece on its left and sockets `socket_depth` deep.
    pub fn neighbour(&mut self, id: &str, seam: Segment, socket_depth: f64) -> Option<Vec<Path>> {
        self.at_seam(Sign::neighbour(id), seam, 0.0, socket_depth)
    }

    /// As [`Self::neighbour`], behind a slope that starts `slope` from the seam, and with the face to plane if that fits.
    pub fn scarf(&mut self, id: &str, seam: Segment, slope: f64, is_on_face: bool) -> Option<Vec<Path>> {
        let face = if is_on_face { "PLANE FACE" } else { "PLANE BACK" };
        let in_full = self.at_seam(Sign::neighbour(&format!("{id} {face}")), seam, slope, 0.0);
        in_full.or_else(|| self.at_seam(Sign::neighbour(id), seam, slope, 0.0))
    }

    /// The sign at least `inset` from `seam`, and behind its sockets if it has no room between them.
    fn at_seam(&mut self, sign: Sign, seam: Segment, inset: f64, socket_depth: f64) -> Option<Vec<Path>> {
        let sign = sign.mirrored_if(self.is_mirrored);
        let size = sign.size + Point::new(PADDING, PADDING) * 2.0;
        let tallest = (self.height * NEIGHBOUR_HEIGHT).max(self.least_height);
        let Fit { lane, height } = self.first_fit(tallest, |height, marks| {
            let size = size * height;
            let at_seam = inset + PADDING * height;
            let behind_sockets = at_seam + socket_depth.max(size.y);
            [at_seam, behind_sockets].into_iter().find_map(|inset| self.beside(seam, inset, size, marks))
        })?;
        self.take(lane);
        Some(sign.strokes_in(&lane.frame(lane.along.middle(), lane.across.middle(), height)))
    }

    fn take(&mut self, lane: Lane) {
        self.taken.insert(GeomWithData::new(Rectangle::from_aabb(lane.bounds().envelope()), lane));
    }

    /// The first box that `find` gives as the letters shrink. Crossing a mark is the last resort.
    fn first_fit(&self, tallest: f64, find: impl Fn(f64, Marks) -> Option<Lane>) -> Option<Fit> {
        let shrinking = |marks: Marks| {
            let least = self.least_height;
            let smaller = |&height: &f64| (height > least).then(|| (height * SHRINK).max(least));
            let mut heights = std::iter::successors(Some(tallest), smaller);
            heights.find_map(|height| Some(Fit { lane: find(height, marks)?, height }))
        };
        let fit = shrinking(Marks::Avoided);
        if fit.is_none() && !self.marks.is_empty() { shrinking(Marks::Ignored) } else { fit }
    }

    /// A free box of this size at `inset` from a seam, as near to the seam's middle as there is room.
    fn beside(&self, seam: Segment, inset: f64, size: Point, marks: Marks) -> Option<Lane> {
        // Run backwards, the seam lies above the text.
        let lane = Lane::beside(seam.reversed(), Span::new(-inset - size.y, -inset));
        let nearest_to_middle = |room: Span| lane.along.middle().max(room.low).min(room.high);
        self.within(lane, size.x, marks, nearest_to_middle)
    }

    /// A free box of this size, from the middle of the piece outwards.
    fn anywhere(&self, heading: Point, size: Point, marks: Marks) -> Option<Lane> {
        let along = self.shape.span(heading);
        let across = self.shape.span(heading.left());
        let play = across.size() - size.y;
        if play <= 0.0 {
            return None;
        }
        let count = self.lane_count(play, size.y);
        (0..count).find_map(|index| {
            // The lanes alternate between the two sides of the middle.
            let sense = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
            let steps = index.div_ceil(2) as f64 * sense;
            let low = across.middle() + steps * play / count as f64 - size.y / 2.0;
            let lane = Lane { origin: Point::default(), heading, along, across: Span::new(low, low + size.y) };
            self.within(lane, size.x, marks, Span::middle)
        })
    }

    /// How many lanes of this `height` are spread over `play`. The number is odd, so that one lies in the middle.
    fn lane_count(&self, play: f64, height: f64) -> usize {
        let segments: usize = self.shape.contours().map(|contour| contour.len()).sum();
        let affordable = (MOST_SEGMENTS_PASSED / segments.max(1)).clamp(FEWEST_LANES, MOST_LANES);
        let useful = 1 + (LANES_PER_HEIGHT * play / height) as usize;
        affordable.min(useful) | 1
    }

    /// A free stretch of `lane` in the material: of the places that `pick` takes in each gap, the most central.
    fn within(&self, lane: Lane, length: f64, marks: Marks, pick: impl Fn(Span) -> f64) -> Option<Lane> {
        let gaps = lane.room(self.blocked(lane, marks).into_iter(), length);
        let mut places: Vec<f64> = gaps.into_iter().map(pick).collect();
        let off_middle = |place: f64| (place - lane.along.middle()).abs();
        places.sort_by(|&a, &b| off_middle(a).total_cmp(&off_middle(b)));
        // No boundary crosses a gap, so one point tells whether it is material or void.
        let is_material = |&place: &f64| self.boundary.contains(lane.point(place, lane.across.middle()));
        let place = places.into_iter().take(MOST_LANES).find(is_material)?;
        Some(lane.stretch(place, length))
    }

    /// The stretches of `lane` that the boundary, marks and other labels take.
    fn blocked(&self, lane: Lane, marks: Marks) -> Vec<Span> {
        let bounds = lane.bounds();
        let mut blocked: Vec<Span> = lane.blocked(self.boundary.near(bounds)).collect();
        if marks == Marks::Avoided {
            let nearby = self.marks.iter().filter(|(around, _)| around.meets(bounds));
            blocked.extend(lane.blocked(nearby.flat_map(|(_, mark)| mark.segments())));
        }
        for taken in self.taken.locate_in_envelope_intersecting(bounds.envelope()) {
            // A smaller label would fit between the sides of a larger one's box.
            let outline = taken.data.outline();
            blocked.extend(lane.blocked(outline.segments()).reduce(Span::union));
        }
        blocked
    }
}

/// A large circle in the shape's material, where a number can stand in a picture.
pub fn label_spot(shape: &Shape) -> Circle {
    let labeller = Labeller::at_height(shape, &[], 0.0);
    let mut side = shape.area().sqrt();
    for _ in 0..SPOT_TRIES {
        if let Some(square) = labeller.anywhere(Point::new(1.0, 0.0), Point::new(side, side), Marks::Ignored) {
            return Circle { center: square.bounds().center(), radius: square.along.size() / 2.0 };
        }
        side *= SHRINK;
    }
    Circle { center: shape.bounds().center(), radius: 0.0 }
}
