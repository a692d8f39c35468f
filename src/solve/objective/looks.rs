//! What makes a plan look like a slip: seams that lean, steps, near misses, lopsidedness, and no room for a tongue.
//!
//! These terms are on the scale of those in `cost.rs`. The searches do without them, since they only look for a count.

use super::edges::{Edges, Landing};
use super::lines::{bends, strays};
use super::stance::{Crossing, Stance};
use crate::geometry::{Point, Seam, Segment, SegmentIndex, Symmetry, main_axis};
use crate::solve::constraints::Partition;
use crate::solve::problem::Task;

// For a cut as long as the stock is wide, by its stance. A cut of no length costs half as much.
/// More than a seam through a small hole.
const LEANING: f64 = 4.0;
const EDGEWISE: f64 = 1.2;
const RADIAL: f64 = 0.4;
const IN_LINE: f64 = 0.2;
/// Just enough to choose the main axis where a band all but follows it.
const ACROSS: f64 = 0.05;
/// For crossing a band so many degrees off square, or more.
const ASKEW: f64 = 0.8;
const FULLY_ASKEW: f64 = 6.0;

/// The share of [`Looks::LOPSIDED`] that any one symmetry saves. The rest is shared between all of them.
const FIRST_SYMMETRY: f64 = 0.75;
/// A half turn pleases only this much as well as a mirror.
const HALF_TURN: f64 = 0.6;
/// An outline is symmetric within this share of its size, which allows for the grid that a font is drawn on,
const OUTLINE_TOLERANCE: f64 = 1e-3;
/// and seams within this share of that.
const SEAM_TOLERANCE: f64 = 0.03;

/// For each place where a seam turns a corner by itself.
const BEND: f64 = 0.6;
/// For each end of a cut that another carries on out of line, beyond a hole or a seam.
const STRAY: f64 = 0.5;
/// For two junctions that all but meet, or a junction that all but meets the boundary.
const JOG: f64 = 1.0;
/// For a seam that all but meets a corner.
const NEAR_MISS: f64 = 0.5;
/// Junctions nearly meet within this share of the stock's shorter side, and a seam nearly meets a corner within this.
const JOG_LENGTH: f64 = 0.15;
const MISS_LENGTH: f64 = 0.08;

/// For a cut as long as the stock is wide that runs close beside the boundary all the way, as down the middle of a stroke
/// or into a feather edge. A cut of no length costs half as much.
const SKIRTING: f64 = 2.0;
/// It is close within this share of the stock's shorter side, and within this share of the way to its own nearer end.
const SKIRTING_DISTANCE: f64 = 0.11;
const SKIRTING_SLOPE: f64 = 0.55;
/// The places along a cut at which that is tried, as fractions.
const SKIRTING_PLACES: [f64; 6] = [0.08, 0.25, 0.42, 0.58, 0.75, 0.92];

/// What a seam earns by carrying on a long edge from its corner, which leaves a piece with one straight side.
const FLUSH: f64 = 0.12;
/// For a seam that ends on a long, thin hole. Small holes have their own term.
const THROUGH_SLOT: f64 = 1.0;
/// For a seam that carries on a wall of a mortise or notch, whose width then depends on how the seam closes.
const ALONG_WALL: f64 = 1.0;
/// An edge that is shorter than this share of the stock's shorter side is such a wall.
const LONGEST_WALL: f64 = 0.12;
/// A seam within this many degrees of a wall carries it on.
const WALL_ANGLE: f64 = 5.0;

/// For a cut as long as the stock is wide that runs close beside marks all the way, as along the foot of a line of text.
const GRAZING: f64 = 1.0;
/// It is close within this share of the stock's shorter side, or where a tongue would come near.
const GRAZING_DISTANCE: f64 = 0.02;
/// That is tried at so many places along it.
const GRAZING_PLACES: usize = 16;

/// For a seam that has no room for a tongue, and for one that has room for a tongue of half the size.
const NO_TONGUE: f64 = 1.5;
const HALF_TONGUE: f64 = 0.3;
/// A tongue or socket with its walls needs a circle of about this radius, in joint sizes.
const TONGUE_RADIUS: f64 = 1.55;
/// The places along a seam at which that circle is tried, as fractions.
const TONGUE_PLACES: [f64; 5] = [0.5, 0.3, 0.7, 0.15, 0.85];

/// What seams on one shape are judged by.
pub struct Looks {
    /// The direction that the shape's edges are square to, in degrees.
    pub axis: f64,
    pub symmetries: Vec<Symmetry>,
    pub edges: Edges,
    is_small_hole: Vec<bool>,
    marks: Option<SegmentIndex>,
    /// 0 if seams are straight.
    joint_size: f64,
    /// Whether cuts may run in more than one direction.
    may_turn: bool,
    scale: f64,
}

impl Looks {
    /// For seams that share none of the outline's symmetries: more than unevenness, less than a seam through a small hole.
    pub const LOPSIDED: f64 = 1.4;

    pub fn of(task: Task) -> Self {
        let axis = main_axis(task.shape);
        let size = task.shape.bounds().size();
        Self {
            axis,
            symmetries: Symmetry::all_of(&task.shape.outer, axis, OUTLINE_TOLERANCE * size.x.max(size.y)),
            edges: Edges::of(task),
            is_small_hole: task.small_holes(),
            marks: task.problem.marks.clone(),
            joint_size: task.problem.seam_room.tongue,
            may_turn: task.problem.cuts.only().is_none(),
            scale: task.problem.stock.short_side(),
        }
    }

    /// For a joint that takes no room beyond its seam, but needs some beside it.
    #[must_use]
    pub fn with_joint_size(self, joint_size: f64) -> Self {
        Self { joint_size, ..self }
    }

    /// At most 0 for a plan with nothing to mend.
    pub fn cost(&self, partition: &Partition) -> f64 {
        let cuts = partition.segments();
        let seams = &partition.division().seams;
        let of_cuts: f64 = cuts.iter().map(|cut| self.cut(&self.crossing(*cut))).sum();
        let of_seams: f64 =
            seams.iter().map(|seam| self.jog(seam) + self.tongue(seam.segment()) + self.slots(seam)).sum();
        let index = SegmentIndex::new(cuts.iter().copied());
        // Strips in different arms are each as wide as they may be, and nobody expects them to line up.
        let strays = if self.may_turn { strays(&cuts, &index, self.scale) } else { 0 };
        let of_lines = BEND * bends(seams).len() as f64 + STRAY * strays as f64;
        of_cuts + of_seams + of_lines + self.lopsidedness(&cuts, &index)
    }

    /// The terms that a cut has whatever the other cuts are.
    pub fn lone_cut(&self, crossing: &Crossing) -> f64 {
        let slots = crossing.landings.iter().flatten().filter(|landing| self.is_slot(landing.contour)).count();
        self.cut(crossing) + self.tongue(crossing.cut) + THROUGH_SLOT * slots as f64
    }

    /// Whether the contour with this number is a small hole.
    pub fn is_small_hole(&self, contour: usize) -> bool {
        self.is_small_hole[contour]
    }

    pub fn crossing(&self, cut: Segment) -> Crossing {
        Crossing::new(cut, &self.edges, Point::at_angle(self.axis), self.scale)
    }

    /// One for each cut.
    pub fn stances(&self, partition: &Partition) -> impl Iterator<Item = Stance> {
        partition.cuts().iter().map(|cut| self.stance(&self.crossing(cut.segment())))
    }

    /// The outline's symmetries that `cuts` share.
    pub fn symmetries_of(&self, cuts: &[Segment]) -> Vec<Symmetry> {
        let index = SegmentIndex::new(cuts.iter().copied());
        self.symmetries.iter().filter(|symmetry| unmatched_share(cuts, &index, symmetry) == 0.0).copied().collect()
    }

    /// A cut that can run in no other direction is as square as it gets.
    pub fn stance(&self, crossing: &Crossing) -> Stance {
        if self.may_turn { crossing.stance() } else { Stance::Square }
    }

    fn cut(&self, crossing: &Crossing) -> f64 {
        let weight = match self.stance(crossing) {
            Stance::Square => 0.0,
            Stance::Askew(degrees) => ASKEW * (degrees / FULLY_ASKEW).min(1.0),
            Stance::Across => ACROSS,
            Stance::Flush => IN_LINE,
            Stance::Radial => RADIAL,
            Stance::Edgewise | Stance::Mitre => EDGEWISE,
            Stance::Leaning => LEANING,
        };
        let ends: f64 = crossing.landings.iter().flatten().map(|landing| self.end(crossing, landing)).sum();
        (weight + self.skirting(crossing.cut) + self.grazing(crossing.cut)) * (1.0 + crossing.cut.length() / self.scale)
            / 2.0
            + ends
    }

    fn skirting(&self, cut: Segment) -> f64 {
        let is_close = |fraction: &f64| {
            let from_end = fraction.min(1.0 - fraction) * cut.length();
            let radius = (SKIRTING_SLOPE * from_end).min(SKIRTING_DISTANCE * self.scale);
            self.edges.is_near_plain_edge(cut.point_at(*fraction), radius)
        };
        SKIRTING * SKIRTING_PLACES.into_iter().filter(is_close).count() as f64 / SKIRTING_PLACES.len() as f64
    }

    fn grazing(&self, cut: Segment) -> f64 {
        let Some(marks) = &self.marks else { return 0.0 };
        let radius = (GRAZING_DISTANCE * self.scale).max(TONGUE_RADIUS * self.joint_size);
        let places = (0..GRAZING_PLACES).map(|number| cut.point_at((number as f64 + 0.5) / GRAZING_PLACES as f64));
        GRAZING * places.filter(|place| marks.is_within(*place, radius)).count() as f64 / GRAZING_PLACES as f64
    }

    /// For an end that carries on a wall or a long edge, or just misses a corner.
    fn end(&self, crossing: &Crossing, landing: &Landing) -> f64 {
        let Some(edges) = landing.corner else {
            let Some(corner) = self.edges.corner_beside(landing).filter(|_| !landing.is_on_feature) else { return 0.0 };
            return NEAR_MISS * (1.0 - corner.distance(landing.point) / (MISS_LENGTH * self.scale)).max(0.0);
        };
        let is_wall = |edge: &Segment| landing.is_on_feature || edge.length() < LONGEST_WALL * self.scale;
        let is_carried_on = |wall: &Segment| crossing.degrees_off(wall.chord().unit()) <= WALL_ANGLE;
        match edges.iter().find(|edge| is_carried_on(edge)) {
            Some(edge) if is_wall(edge) => ALONG_WALL,
            Some(edge) if !edge.is_arc() => -FLUSH,
            _ => 0.0,
        }
    }

    fn jog(&self, seam: &Seam) -> f64 {
        // A short seam from edge to edge crosses one of the part's own thin places.
        if seam.ends.iter().all(|end| end.contour.is_some()) {
            return 0.0;
        }
        JOG * (1.0 - seam.segment().length() / (JOG_LENGTH * self.scale)).max(0.0).sqrt()
    }

    fn slots(&self, seam: &Seam) -> f64 {
        let contours = seam.ends.iter().filter_map(|end| end.contour);
        THROUGH_SLOT * contours.filter(|&contour| self.is_slot(contour)).count() as f64
    }

    fn is_slot(&self, contour: usize) -> bool {
        self.edges.is_feature(contour) && !self.is_small_hole[contour]
    }

    fn tongue(&self, seam: Segment) -> f64 {
        if self.joint_size == 0.0 || self.has_room(seam, self.joint_size) {
            return 0.0;
        }
        if self.has_room(seam, self.joint_size / 2.0) { HALF_TONGUE } else { NO_TONGUE }
    }

    fn has_room(&self, seam: Segment, joint_size: f64) -> bool {
        let radius = TONGUE_RADIUS * joint_size;
        TONGUE_PLACES.iter().any(|&fraction| {
            fraction.min(1.0 - fraction) * seam.length() >= radius
                && !self.edges.is_within(seam.point_at(fraction), radius)
        })
    }

    fn lopsidedness(&self, cuts: &[Segment], index: &SegmentIndex) -> f64 {
        let Some(first) = self.symmetries.first() else { return 0.0 };
        let mut best: f64 = 0.0;
        let mut sum = 0.0;
        for symmetry in &self.symmetries {
            // Seams that nearly all match earn half, which leads the search towards those that all do.
            let unmatched = unmatched_share(cuts, index, symmetry);
            let merit = if unmatched == 0.0 { 1.0 } else { (1.0 - unmatched) / 2.0 };
            best = best.max(if symmetry.is_mirror() == first.is_mirror() { merit } else { HALF_TURN * merit });
            sum += merit;
        }
        let mean = sum / self.symmetries.len() as f64;
        Self::LOPSIDED * (FIRST_SYMMETRY * (1.0 - best) + (1.0 - FIRST_SYMMETRY) * (1.0 - mean))
    }
}

/// The share of the length of `cuts` whose image is on none of them. `index` holds the same cuts.
fn unmatched_share(cuts: &[Segment], index: &SegmentIndex, symmetry: &Symmetry) -> f64 {
    let is_matched = |cut: &&Segment| {
        // The ends are left out, since the outline on which they lie may be less exact.
        let images = [0.1, 0.5, 0.9].map(|fraction| symmetry.map.point(cut.point_at(fraction)));
        images.iter().all(|image| index.is_within(*image, SEAM_TOLERANCE * symmetry.tolerance))
    };
    let unmatched: f64 = cuts.iter().filter(|cut| !is_matched(cut)).map(Segment::length).sum();
    if unmatched > 0.0 { unmatched / cuts.iter().map(Segment::length).sum::<f64>() } else { 0.0 }
}
