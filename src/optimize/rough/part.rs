//! One part's rules and rough outline, in a frame whose origin is its middle.

use std::sync::Arc;

use super::body::Room;
use super::region::Region;
use super::simplified::region_around;
use crate::geometry::{Bounds, Directions, Point, Segment, Shape, Span, main_axis};
use crate::model::{PartPlan, Placing, Rules};
use crate::solve::appraisal::{Appraiser, SeamRoom};

/// Details below this share of the stock's shorter side are left out. A finer outline fits tighter, and is slower.
const DETAIL: f64 = 0.004;
/// Where that leaves more corners than this for each piece, the detail is doubled,
const MOST_CORNERS: usize = 40;
/// up to so many times.
const MOST_DOUBLINGS: i32 = 4;
/// Halos are wider by this share of that side, so that one that only touches another is clear of it.
const SPARE_GAP: f64 = 2e-5;

/// A new piece is no thinner than this share of that side, or than this share of the part's own thickness.
const LEAST_THICKNESS: [f64; 2] = [0.1, 0.5];
/// It has no less area than this share of that side squared, or than this share of the part.
const LEAST_AREA: [f64; 2] = [0.05, 0.08];

/// What stays the same while a part's seams are searched.
pub struct RoughPart<'a> {
    /// Its place in the plan.
    pub index: usize,
    /// Its plan with the fewest pieces.
    pub plan: &'a PartPlan,
    /// In the drawing's frame.
    pub origin: Point,
    pub outline: Arc<Region>,
    pub grains: Directions,
    pub cuts: Directions,
    /// Of the two directions that its main edges are square to, that in which it is longer, in degrees.
    pub axis: f64,
    pub room: Room,
    pub appraiser: Appraiser<'a>,
    /// Points nearer than this are one.
    pub epsilon: f64,
    /// How near a seam may pass a notch or a step.
    pub clearance: f64,
    depth: f64,
    pub least_thickness: f64,
    least_area: f64,
}

impl<'a> RoughPart<'a> {
    pub fn new(index: usize, plan: &'a PartPlan, rules: &Rules, placing: &Placing) -> Self {
        let rules = rules.for_part(&plan.part);
        let side = rules.usable_stock().short_side();
        let epsilon = rules.slack().snap;
        let appraiser = Appraiser::new(plan, &rules);
        let origin = plan.part.shape.bounds().center();
        let filled = without_small_holes(&plan.part.shape, &appraiser);

        let mut depth = DETAIL * side;
        let mut outline = region_around(&filled, origin, depth, &[], epsilon);
        for _ in 0..MOST_DOUBLINGS {
            if outline.corner_count() <= MOST_CORNERS * plan.pieces.len() {
                break;
            }
            depth *= 2.0;
            outline = region_around(&filled, origin, depth, &[], epsilon);
        }
        let square = main_axis(&plan.part.shape);
        let [along, across] = [square, square + 90.0].map(|degrees| outline.span(Point::at_angle(degrees)).size());
        let gap = (placing.spacing + rules.kerf) / 2.0 + SPARE_GAP * side;
        let by_looks = (LEAST_THICKNESS[0] * side).min(LEAST_THICKNESS[1] * outline.thickness());
        Self {
            index,
            plan,
            origin,
            cuts: rules.cut_directions(),
            axis: if along >= across { square } else { square + 90.0 },
            room: Room { at_seams: SeamRoom::of(&rules), trim: rules.trim, gap },
            epsilon,
            clearance: appraiser.clearance().max(plan.min_neck + depth),
            appraiser,
            depth,
            least_thickness: by_looks,
            least_area: (LEAST_AREA[0] * side * side).min(LEAST_AREA[1] * outline.area),
            outline: Arc::new(outline),
            grains: rules.grain,
        }
    }

    /// The region around a piece of the part that `cuts` have made.
    pub fn region_of(&self, piece: &Shape, cuts: &[Segment]) -> Region {
        region_around(&without_small_holes(piece, &self.appraiser), self.origin, self.depth, cuts, self.epsilon)
    }

    /// Whether nobody would take a new piece of this shape for a sliver.
    pub fn is_sturdy(&self, piece: &Region) -> bool {
        piece.area >= self.least_area && piece.thickness() >= self.least_thickness
    }

    /// How far the box of a region is from that of a true piece.
    pub fn unlikeness(&self, region: &Region, piece: Bounds) -> f64 {
        let Bounds { min, max } = region.bounds;
        (min + self.origin).distance(piece.min) + (max + self.origin).distance(piece.max)
    }

    /// The place along `direction` that lies this share of the way through `piece`.
    ///
    /// The rough outline is not quite as symmetric as the true one, so that has the last word.
    pub fn place_in(&self, piece: &Region, direction: Point, share: f64) -> f64 {
        let shift = self.origin.dot(direction);
        let whole = self.plan.part.shape.span(direction);
        let whole = Span::new(whole.low - shift, whole.high - shift);
        let rough = piece.span(direction);
        let span = Span::new(rough.low.max(whole.low), rough.high.min(whole.high));
        let place = span.low + span.size() * share;
        if (place - whole.middle()).abs() < self.depth { whole.middle() } else { place }
    }

    /// The direction from which the part's grains are measured.
    pub fn grain_zero(&self) -> f64 {
        self.plan.part.grain_zero
    }

    /// A rough segment where it lies in the drawing.
    pub fn in_drawing(&self, segment: Segment) -> Segment {
        Segment::line(segment.from + self.origin, segment.to + self.origin)
    }

    /// The permitted direction of cut that is nearest to square to the outline beside `point`.
    pub fn across_at(&self, point: Point) -> Point {
        let edges = self.outline.edges().map(|(from, to)| Segment::line(from.point, to.point));
        let measured = edges.map(|edge| (edge.distance(point), edge));
        let nearest = measured.min_by(|(first, _), (second, _)| first.total_cmp(second));
        self.cut_near(nearest.map_or(self.axis, |(_, edge)| edge.chord().angle()) + 90.0)
    }

    /// The permitted direction of cut that is nearest to `degrees`.
    pub fn cut_near(&self, degrees: f64) -> Point {
        Point::at_angle(self.cuts.nearest(degrees).0)
    }
}

/// No piece can lie in such a hole, and the appraiser keeps seams away from it.
fn without_small_holes(shape: &Shape, appraiser: &Appraiser) -> Shape {
    let is_large = |size: Point| !appraiser.is_small_hole(size.x.max(size.y));
    Shape::new(shape.outer.clone(), shape.holes.iter().filter(|hole| is_large(hole.bounds().size())).cloned())
}
