//! A part's seams as a list of slices, and the pieces that they make.
//!
//! A slice is a point and a direction. It runs both ways until it meets the outline or an earlier slice. So any slice
//! can be moved or taken out, and those that ended on it follow. Every such plan keeps the guillotine rule.

use std::sync::Arc;

use super::part::RoughPart;
use super::region::Region;
use crate::geometry::{Point, Segment};
use crate::work::Meter;

/// On the solver's scale, what it costs that the ends of two seams all but meet.
const JOG: f64 = 1.0;
/// Ends that are more than this many clearances apart do not look like a slip.
const JOG_CLEARANCES: f64 = 2.0;
/// What it costs that a seam opens a hole. Seams through a sink's cutout are short, but leave rails that break.
const ON_HOLE: f64 = 2.0;
/// What a piece of no area costs,
const SCRAP: f64 = 4.0;
/// which falls to nothing at this share of the mean piece's area.
const SCRAP_SHARE: f64 = 0.45;
/// The work of slicing a region, in about nanoseconds, and the more for each of its corners.
const SLICE_WORK: [usize; 2] = [500, 45];
/// The work of finding that a slice makes what it made before.
const KEPT_WORK: usize = 50;

/// One straight seam.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slice {
    /// A point of it.
    pub anchor: Point,
    /// Of length 1.
    pub along: Point,
    /// Whether it carries on beyond holes, from the outline to the outline.
    pub is_through: bool,
}

impl Slice {
    /// One that ends at the first hole.
    pub fn new(anchor: Point, along: Point) -> Self {
        Self { anchor, along, is_through: false }
    }
}

/// What is there before any slice.
pub struct Roots {
    pub regions: Vec<Arc<Region>>,
    /// The seams between the regions, in the drawing's frame.
    pub cuts: Vec<Segment>,
}

/// What one slice has done.
pub struct Step {
    pub slice: Slice,
    pub chords: Vec<Segment>,
    input: Arc<Region>,
    pub outputs: Vec<Arc<Region>>,
    pub cost: f64,
}

/// A rough part in pieces.
#[derive(Clone)]
pub struct Carving {
    pub roots: Arc<Roots>,
    pub steps: Vec<Arc<Step>>,
    pub pieces: Vec<Arc<Region>>,
    /// What its seams cost on the solver's scale.
    pub cost: f64,
}

impl Carving {
    /// The part in one piece.
    pub fn whole(part: &RoughPart) -> Self {
        Self::uncut(Roots { regions: vec![part.outline.clone()], cuts: Vec::new() })
    }

    pub fn uncut(roots: Roots) -> Self {
        Self { pieces: roots.regions.clone(), roots: Arc::new(roots), steps: Vec::new(), cost: 0.0 }
    }

    pub fn slices(&self) -> Vec<Slice> {
        self.steps.iter().map(|step| step.slice).collect()
    }

    pub fn chords(&self) -> impl Iterator<Item = Segment> + Clone {
        self.steps.iter().flat_map(|step| step.chords.iter().copied())
    }

    /// All its seams, in the drawing's frame.
    pub fn cuts(&self, part: &RoughPart) -> Vec<Segment> {
        self.roots.cuts.iter().copied().chain(self.chords().map(|chord| part.in_drawing(chord))).collect()
    }

    /// The carving with these slices instead. Pieces that have not changed are shared with this one.
    ///
    /// `None` if a slice misses the material, enters a keep-out zone, or leaves a sliver, a neck or a feather edge.
    pub fn with_slices(&self, slices: &[Slice], part: &RoughPart, meter: &Meter) -> Option<Self> {
        let mut pieces = self.roots.regions.clone();
        let mut steps = Vec::with_capacity(slices.len());
        for slice in slices {
            let place_of = |region: &Arc<Region>| pieces.iter().position(|piece| Arc::ptr_eq(piece, region));
            let earlier = self.steps.iter().find(|step| step.slice == *slice);
            meter.spend(KEPT_WORK);
            let (place, step) = match earlier.and_then(|step| Some((place_of(&step.input)?, step.clone()))) {
                Some(kept) => kept,
                None => {
                    let place = pieces.iter().position(|piece| piece.contains(slice.anchor))?;
                    (place, Arc::new(Step::new(*slice, &pieces[place], earlier, part, meter)?))
                }
            };
            pieces.swap_remove(place);
            pieces.extend(step.outputs.iter().cloned());
            steps.push(step);
        }
        let mut carving = Self { roots: self.roots.clone(), steps, pieces, cost: 0.0 };
        let seams: f64 = carving.steps.iter().map(|step| step.cost).sum();
        carving.cost = seams + carving.jog_cost(part) + carving.scrap_cost(part);
        Some(carving)
    }

    /// The carving with one more slice.
    pub fn with_slice(&self, slice: Slice, part: &RoughPart, meter: &Meter) -> Option<Self> {
        let mut slices = self.slices();
        slices.push(slice);
        self.with_slices(&slices, part, meter)
    }

    /// The carving with a slice wherever a line runs through `piece`, and `is_wanted` holds at the middle of that
    /// stretch. Those that cannot be cut are left out. `None` if all are.
    pub fn with_line(
        &self,
        piece: &Region,
        line: Slice,
        is_wanted: impl Fn(Point) -> bool,
        part: &RoughPart,
    ) -> Option<Self> {
        let mut carving = None::<Self>;
        for anchor in piece.middles_on(line.anchor, line.along, part.epsilon).into_iter().filter(|it| is_wanted(*it)) {
            let latest = carving.as_ref().unwrap_or(self);
            carving = latest.with_slice(Slice { anchor, ..line }, part, &Meter::unlimited()).or(carving);
        }
        carving
    }

    fn scrap_cost(&self, part: &RoughPart) -> f64 {
        let fair_area = SCRAP_SHARE * part.outline.area / self.pieces.len() as f64;
        self.pieces.iter().map(|piece| SCRAP * (1.0 - piece.area / fair_area).max(0.0).powi(2)).sum()
    }

    fn jog_cost(&self, part: &RoughPart) -> f64 {
        let least = JOG_CLEARANCES * part.clearance;
        let ends: Vec<Point> = self.chords().flat_map(|chord| [chord.from, chord.to]).collect();
        let mut cost = 0.0;
        for (index, end) in ends.iter().enumerate() {
            // The two ends of one short seam are no jog.
            for other in &ends[..index - index % 2] {
                let gap = *other - *end;
                if gap.dot(gap) < least * least && gap.length() > part.epsilon {
                    cost += JOG;
                }
            }
        }
        cost
    }
}

impl Step {
    /// `earlier` is what the same slice made of another region.
    pub fn new(
        slice: Slice,
        input: &Arc<Region>,
        earlier: Option<&Arc<Self>>,
        part: &RoughPart,
        meter: &Meter,
    ) -> Option<Self> {
        let mut step =
            Self { slice, chords: Vec::new(), input: input.clone(), outputs: vec![input.clone()], cost: 0.0 };
        let [mut is_open_behind, mut is_open_ahead] = step.cut_at(slice.anchor, part, meter)?;
        step.slice.anchor = step.chords[0].point_at(0.5);
        if slice.is_through && (is_open_behind || is_open_ahead) {
            let middles = input.middles_on(step.slice.anchor, slice.along, part.epsilon);
            let distance = |middle: &Point| slice.along.dot(*middle - step.slice.anchor);
            let behind = middles.partition_point(|middle| distance(middle) < -part.epsilon);
            let ahead = middles.partition_point(|middle| distance(middle) <= part.epsilon);
            let ends_on_holes = |middle: &Point| Some(input.chord(*middle, slice.along, part.epsilon)?.ends_on_holes());
            for middle in &middles[ahead..] {
                if is_open_ahead {
                    [_, is_open_ahead] = ends_on_holes(middle)?;
                    step.cut_at(*middle, part, meter)?;
                }
            }
            for middle in middles[..behind].iter().rev() {
                if is_open_behind {
                    [is_open_behind, _] = ends_on_holes(middle)?;
                    step.cut_at(*middle, part, meter)?;
                }
            }
        }
        if step.outputs.len() > 1 && !step.outputs.iter().all(|output| part.is_sturdy(output)) {
            return None;
        }
        // A piece that is as it was keeps its identity, which spares all later work on it.
        for output in &mut step.outputs {
            if let Some(same) = earlier.and_then(|step| step.outputs.iter().find(|known| **known == *output)) {
                *output = same.clone();
            }
        }
        Some(step)
    }

    /// Cuts the output that holds `anchor` along the chord there. Tells which ends of that lie on holes.
    fn cut_at(&mut self, anchor: Point, part: &RoughPart, meter: &Meter) -> Option<[bool; 2]> {
        let is_only = self.outputs.len() == 1;
        let place = self.outputs.iter().position(|output| is_only || output.contains(anchor))?;
        let region = self.outputs.swap_remove(place);
        meter.spend(SLICE_WORK[0] + SLICE_WORK[1] * region.corner_count());
        let chord = region.chord(anchor, self.slice.along, part.epsilon)?;
        let segment = chord.segment();
        if region.has_neck_beside(segment, part.clearance, part.epsilon) {
            return None;
        }
        self.cost += part.appraiser.cost(&part.in_drawing(segment))?;
        self.cost += ON_HOLE * chord.ends_on_holes().into_iter().filter(|is_on_hole| *is_on_hole).count() as f64;
        self.chords.push(segment);
        self.outputs.extend(region.split(&chord).into_iter().map(Arc::new));
        (!self.outputs.is_empty()).then(|| chord.ends_on_holes())
    }
}
