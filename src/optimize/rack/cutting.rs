//! Cuts one piece off what is left of a part, to fit a free rectangle of stock.
//!
//! The rectangle is held against a corner of the material, and a rip and a cross cut take off what stands out.

use std::sync::Arc;

use crate::geometry::{Path, Point, Segment, Span};
use crate::layout::with_the_nap;
use crate::model::{Guide, PartPlan, Placing, Rules, Stock};
use crate::optimize::rough::{Form, Region, RoughPart, Slice, Step};
use crate::optimize::starts::as_drawn;
use crate::solve::run_alike;
use crate::work::Meter;

/// Of a list of grains, at most so many are tried.
const MOST_GRAINS: usize = 4;
/// Where a seam cannot run, it is moved back by this share of the room, up to so many times.
const RETREAT_SHARE: f64 = 1.0 / 24.0;
const MOST_RETREATS: usize = 18;
/// A remainder below this share of the room looks like a slip, so an even seam is tried as well.
const THIN_SHARE: f64 = 0.3;
/// The seam that leaves the least sturdy remainder stays this many times that thickness from the edge.
const REMAINDER_THICKNESSES: f64 = 1.05;
/// A seam at an inner corner is tried if it leaves at least this share of the room to the piece.
const CORNER_SHARE: f64 = 0.4;
/// On the solver's scale, what a thin piece costs.
const THIN_COST: f64 = 5.0;
/// The work of measuring a region and of holding one seam against another, in about nanoseconds.
const MEASURE_WORK: [usize; 2] = [150, 25];
const TIE_WORK: usize = 8;
/// Directions whose angle has a smaller sine are parallel.
const PARALLEL: f64 = 1e-6;

/// One part, with what is tried on it.
pub struct Work<'a> {
    pub part: RoughPart<'a>,
    /// The material between its drawn seams, and those seams in the drawing's frame.
    pub regions: Vec<Arc<Region>>,
    pub drawn_cuts: Vec<Segment>,
    /// In degrees, with the nap.
    pub grains: Vec<f64>,
    /// In the rough frame.
    guides: Vec<Segment>,
    least_remainder: f64,
    stagger: f64,
    /// How far its seams keep from those of the ply below it, if it has one.
    pub lap: Option<f64>,
}

/// The seams that a new one is tied to, in the rough frame.
#[derive(Default)]
pub struct Ties {
    pub own: Vec<Segment>,
    pub ply_below: Vec<Segment>,
}

/// A piece, and what is left once it is cut off.
#[derive(Clone)]
pub struct Cutting {
    pub piece: Arc<Region>,
    /// Of its box with the room at its seams, along the grain and across it.
    pub size: Point,
    /// What lies next to the piece comes last.
    pub rest: Vec<Arc<Region>>,
    pub chords: Vec<Segment>,
    /// What its seams cost on the solver's scale.
    pub looks: f64,
}

/// The corner of the material that the stock is held against: along the grain, and across it.
pub type Corner = [f64; 2];

/// Which way and how far a piece may run.
#[derive(Clone, Copy)]
struct Limit {
    direction: Point,
    size: f64,
}

impl<'a> Work<'a> {
    /// What counts as a sliver or a near miss follows from `scale`, the side of a small sheet.
    ///
    /// `None` if the part's drawn seams do not divide it by themselves.
    pub fn new(index: usize, plan: &'a PartPlan, rules: &Rules, placing: &Placing, scale: f64) -> Option<Self> {
        let side = scale + 2.0 * rules.margin + rules.kerf;
        let small = rules.on_one_size(Stock { width: side, length: Some(side) });
        let mut part = RoughPart::new(index, plan, &small, placing);
        part.cuts = rules.for_part(&plan.part).cut_directions();
        let drawn = as_drawn(&part, rules)?;

        let square = || vec![part.grains.nearest(part.axis).0, part.grains.nearest(part.axis + 90.0).0];
        let mut grains = part.grains.listed().unwrap_or_else(square);
        grains.dedup();
        grains.truncate(MOST_GRAINS);
        let in_rough_frame = |line: Segment| Segment::line(line.from - part.origin, line.to - part.origin);
        Some(Self {
            regions: drawn.pieces,
            drawn_cuts: drawn.roots.cuts.clone(),
            grains: grains.into_iter().map(|grain| with_the_nap(grain, part.grain_zero())).collect(),
            guides: plan.part.guides.iter().flat_map(Path::segments).map(in_rough_frame).collect(),
            least_remainder: (REMAINDER_THICKNESSES * part.least_thickness).max(rules.min_piece),
            stagger: rules.stagger,
            lap: (!index.is_multiple_of(rules.plies)).then(|| rules.ply_stagger()),
            part,
        })
    }

    /// Whether its new seams must be held against others.
    pub fn has_ties(&self) -> bool {
        self.stagger > 0.0 || self.lap.is_some()
    }

    /// The size of a region's box with the room at its seams, along this grain and across it.
    pub fn size_of(&self, region: &Arc<Region>, grain: f64, meter: &Meter) -> Point {
        let along = Point::at_angle(grain);
        let [x, y] = self.spans(region, [along, along.left()], meter);
        Point::new(x.size(), y.size())
    }

    fn spans<const N: usize>(&self, region: &Arc<Region>, directions: [Point; N], meter: &Meter) -> [Span; N] {
        meter.spend(MEASURE_WORK[0] + MEASURE_WORK[1] * region.corner_count());
        if self.part.room.at_seams.is_zero() && self.part.room.trim == 0.0 {
            return directions.map(|direction| region.span(direction));
        }
        let extremes = Form::new(region.clone(), self.part.room).extremes;
        directions.map(|direction| extremes.iter().fold(Span::EMPTY, |span, point| span.with(point.dot(direction))))
    }

    /// The ways to get a piece of at most `room` from a corner of the region.
    pub fn cuttings(
        &self,
        region: &Arc<Region>,
        grain: f64,
        room: Point,
        corner: Corner,
        ties: &Ties,
        meter: &Meter,
    ) -> Vec<Cutting> {
        let along = Point::at_angle(grain);
        let length = Limit { direction: along * corner[0], size: room.x };
        let width = Limit { direction: along.left() * corner[1], size: room.y };
        let size = self.size_of(region, grain, meter);
        let whole = Cutting { piece: region.clone(), size, rest: Vec::new(), chords: Vec::new(), looks: 0.0 };
        let needs_both = size.x > room.x + self.part.epsilon && size.y > room.y + self.part.epsilon;
        // The rips on both sides of a long cross cut could not be staggered, so such a part is laid in courses.
        let may_cross_first = needs_both && self.stagger == 0.0;

        let mut all = Vec::new();
        for [first, second] in [[width, length], [length, width]].into_iter().take(1 + usize::from(may_cross_first)) {
            for strip in self.within(&whole, first, ties, meter) {
                all.extend(self.within(&strip, second, ties, meter));
            }
        }
        for cutting in all.iter_mut().filter(|cutting| !cutting.chords.is_empty()) {
            cutting.size = self.size_of(&cutting.piece, grain, meter);
        }
        // A later seam's tongue or allowance may stand out past an earlier one.
        all.retain(|it| it.size.x <= room.x + self.part.epsilon && it.size.y <= room.y + self.part.epsilon);
        all
    }

    /// The ways to bring a cutting's piece within one limit.
    fn within(&self, start: &Cutting, limit: Limit, ties: &Ties, meter: &Meter) -> Vec<Cutting> {
        let Limit { direction, size } = limit;
        let [span] = self.spans(&start.piece, [direction], meter);
        if span.size() <= size + self.part.epsilon {
            return vec![start.clone()];
        }
        if !self.part.cuts.contains(direction.left().angle()) {
            return Vec::new();
        }
        let bare = start.piece.span(direction);
        let furthest =
            (span.low + size - self.part.room.at_seams.towards(direction)).min(bare.high - self.least_remainder);
        let is_between =
            |place: &f64| *place <= furthest + self.part.epsilon && *place >= bare.low + self.least_remainder;
        let cut_at = |place: f64| {
            let mut cutting = self.cut_off(start, direction, place, ties, meter)?;
            let thin_sides = [place - bare.low, bare.high - place].into_iter().filter(|side| *side < THIN_SHARE * size);
            cutting.looks += THIN_COST * thin_sides.count() as f64;
            Some(cutting)
        };

        let mut on_guides = self.guide_places(direction);
        if !on_guides.is_empty() {
            on_guides.retain(is_between);
            return on_guides.into_iter().filter_map(cut_at).take(2).collect();
        }
        let retreats = (0..=MOST_RETREATS).map(|step| furthest - step as f64 * RETREAT_SHARE * size);
        let mut found = Vec::from_iter(retreats.take_while(is_between).find_map(cut_at));
        let even = (bare.high - furthest < THIN_SHARE * size).then(|| bare.middle());
        let corners = start.piece.reflex_corners().map(|[_, corner, _]| corner.dot(direction));
        let at_corner = corners.filter(|place| is_between(place) && *place >= bare.low + CORNER_SHARE * size);
        let others = even.into_iter().chain(at_corner.reduce(f64::max));
        found.extend(
            others.filter(|place| is_between(place) && *place < furthest - self.part.epsilon).filter_map(cut_at),
        );
        found
    }

    /// Where the guides that run square to `direction` lie along it, from the furthest.
    fn guide_places(&self, direction: Point) -> Vec<f64> {
        let across =
            self.guides.iter().filter(|guide| guide.chord().dot(direction).abs() < Guide::PARALLEL * guide.length());
        let mut places: Vec<f64> = across.map(|guide| guide.point_at(0.5).dot(direction)).collect();
        places.sort_by(|a, b| b.total_cmp(a));
        places.dedup();
        places
    }

    /// The cutting whose piece is what lies before `place`, and holds the material that comes first along `direction`.
    fn cut_off(&self, start: &Cutting, direction: Point, place: f64, ties: &Ties, meter: &Meter) -> Option<Cutting> {
        let epsilon = self.part.epsilon;
        let anchors = start.piece.middles_on(direction * place, direction.left(), epsilon);
        let mut cutting = self.sliced(start, &anchors, direction, meter)?;
        // Where the line crosses several arms, those that do not bound the piece stay whole.
        let inside = direction * (8.0 * epsilon);
        let needed: Vec<Point> =
            anchors.iter().copied().filter(|anchor| cutting.piece.contains(*anchor - inside)).collect();
        if needed.len() < anchors.len() {
            cutting = self.sliced(start, &needed, direction, meter)?;
        }
        let is_short = cutting.piece.span(direction).high <= place + 2.0 * epsilon;
        let fresh = &cutting.chords[start.chords.len()..];
        (is_short && fresh.iter().all(|chord| self.keeps_ties(chord, ties, meter))).then_some(cutting)
    }

    /// The cutting with a seam square to `direction` at each of the anchors at which one can run.
    fn sliced(&self, start: &Cutting, anchors: &[Point], direction: Point, meter: &Meter) -> Option<Cutting> {
        let mut cutting = start.clone();
        let mut regions = vec![start.piece.clone()];
        for &anchor in anchors {
            let Some(index) = regions.iter().position(|region| region.contains(anchor)) else { continue };
            let slice = Slice::new(anchor, direction.left());
            let Some(step) = Step::new(slice, &regions[index], None, &self.part, meter) else { continue };
            regions.swap_remove(index);
            regions.extend(step.outputs);
            cutting.chords.extend(step.chords);
            cutting.looks += step.cost;
        }
        regions.sort_by(|a, b| b.span(direction).low.total_cmp(&a.span(direction).low).then(a.area.total_cmp(&b.area)));
        cutting.piece = regions.pop()?;
        cutting.rest.append(&mut regions);
        Some(cutting)
    }

    /// Whether a new seam is staggered against its part's earlier ones, and laps those of the ply below.
    fn keeps_ties(&self, chord: &Segment, ties: &Ties, meter: &Meter) -> bool {
        meter.spend(TIE_WORK * (ties.own.len() + ties.ply_below.len()));
        let epsilon = self.part.epsilon;
        let is_unstaggered = |other: &Segment| {
            let along = chord.chord().unit();
            let other = if other.chord().dot(along) < 0.0 { other.reversed() } else { *other };
            let is_parallel = along.cross(other.chord().unit()).abs() < PARALLEL;
            // One ends where the other starts, and so they meet one seam from opposite sides.
            let gaps = [other.from - chord.to, other.to - chord.from];
            is_parallel
                && gaps.iter().any(|gap| gap.dot(along).abs() <= 4.0 * epsilon && gap.length() < self.stagger - epsilon)
        };
        let is_stacked = |other: &Segment| {
            let (here, there) = chord.closest_pair(other);
            run_alike(chord, other) && self.lap.is_some_and(|lap| here.distance(there) < lap - epsilon)
        };
        let is_staggered = self.stagger == 0.0 || !ties.own.iter().any(is_unstaggered);
        is_staggered && !ties.ply_below.iter().any(is_stacked)
    }
}
