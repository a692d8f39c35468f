//! A seam as something to slide: its position across its own direction, and the positions that it snaps to.

use graincut::{Cut, Edit, EditedPlan, Error, Mark, PartPlan, Point, SeamRef};
use lyon_geom::{LineSegment, point};
use serde::Serialize;

use super::job::bad_request;
use super::paths::ROUGH;
use super::plan_view::corners;

/// Places within so many millimetres are one.
const SAME_PLACE: f64 = 0.01;
/// A seam is held at least this share of its length from its ends, where it could be taken for another.
const END_SHARE: f64 = 0.05;
/// The stock's limits are found to one part in so many of a millimetre, on the side that fits.
const LIMIT_STEPS: f64 = 10.0;
/// So many positions on each side are tried for a limit. More would find narrower ranges that fit.
const LIMIT_SAMPLES: i64 = 6;

/// A position is the distance along `normal` from the part's furthest point behind the seam.
#[derive(Serialize)]
pub struct Handle {
    part: usize,
    /// Its index among the part's cuts.
    cut: usize,
    /// A point on it, which names it in a step.
    seam: [f64; 2],
    normal: [f64; 2],
    position: f64,
    /// The position of the part's other end.
    extent: f64,
    is_pinned: bool,
    stops: Vec<Stop>,
}

#[derive(Serialize)]
pub struct Stop {
    position: f64,
    kind: StopKind,
    /// The point that it lines up with.
    place: Option<[f64; 2]>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum StopKind {
    Corner,
    Seam,
    Guide,
    Limit,
}

impl Handle {
    /// The handle of the part's seam that is nearest to `near`.
    pub fn new(plan: &EditedPlan, part: usize, near: Point) -> Result<Self, Error> {
        let part_plan = plan.parts().get(part).ok_or_else(|| bad_request("there is no such part"))?;
        let distance = |cut: &Cut| distance_to(cut.from, cut.to, near);
        let cuts = part_plan.cuts().iter().enumerate().filter(|(_, cut)| cut.from != cut.to);
        let nearest = cuts.min_by(|(_, first), (_, second)| distance(first).total_cmp(&distance(second)));
        let (index, cut) = nearest.ok_or_else(|| Error::usage("no-such-seam", "this part has no seam"))?;

        let along = cut.to - cut.from;
        let share = (dot(near - cut.from, along) / dot(along, along)).clamp(END_SHARE, 1.0 - END_SHARE);
        let on_seam = cut.from + along * share;
        let seam = Point::new(rounded(on_seam.x), rounded(on_seam.y));
        let normal = rightward_normal(along);
        let outline = part_plan.part().shape().outer().flattened(ROUGH / 100.0);
        let offsets = || outline.iter().map(|point| dot(*point, normal));
        let origin = offsets().fold(f64::INFINITY, f64::min);
        let passes = |mark: Mark| lines(&mark).any(|(from, to)| distance_to(from, to, seam) < SAME_PLACE);
        Ok(Self {
            part,
            cut: index,
            seam: seam.into(),
            normal: normal.into(),
            position: dot(seam, normal) - origin,
            extent: offsets().fold(f64::NEG_INFINITY, f64::max) - origin,
            is_pinned: part_plan.part().seams().any(passes),
            stops: stops(part_plan, seam, normal, origin),
        })
    }

    /// The positions beyond which a piece no longer fits the stock.
    ///
    /// They are found by trying the move, so they hold for every kind of stock, joint and grain that the validator knows.
    pub fn limits(&self, plan: &EditedPlan, alone: bool) -> Vec<Stop> {
        let misfits = |step: i64| self.misfits(plan, step as f64 / LIMIT_STEPS, alone);
        // No piece beside the seam can grow by more than the stock's longer side.
        let span = plan.rules().length().unwrap_or(0.0).max(plan.rules().width());
        let here = (self.position * LIMIT_STEPS).round() as i64;
        let lowest = ((self.position - span).max(1.0) * LIMIT_STEPS) as i64;
        let highest = ((self.position + span).min(self.extent - 1.0) * LIMIT_STEPS) as i64;
        let below = (1..=LIMIT_SAMPLES).rev().map(|sample| here + (lowest - here) * sample / LIMIT_SAMPLES);
        let above = (0..=LIMIT_SAMPLES).map(|sample| here + (highest - here) * sample / LIMIT_SAMPLES);
        let samples: Vec<(i64, usize)> = below.chain(above).filter_map(|step| Some((step, misfits(step)?))).collect();
        let fewest = samples.iter().map(|(_, count)| *count).min();

        let mut limits = Vec::new();
        for &[(first, first_count), (second, second_count)] in samples.array_windows() {
            let (mut fitting, mut failing) = match [first_count, second_count].map(|count| Some(count) == fewest) {
                [true, false] => (first, second),
                [false, true] => (second, first),
                _ => continue,
            };
            while fitting.abs_diff(failing) > 1 {
                let middle = fitting.midpoint(failing);
                *(if misfits(middle) == fewest { &mut fitting } else { &mut failing }) = middle;
            }
            limits.push(Stop { position: fitting as f64 / LIMIT_STEPS, kind: StopKind::Limit, place: None });
        }
        limits
    }

    /// How many pieces are too large with the seam at this position; `None` if it cannot go there.
    fn misfits(&self, plan: &EditedPlan, position: f64, alone: bool) -> Option<usize> {
        let target = Point::from(self.seam) + Point::from(self.normal) * (position - self.position);
        let edit = Edit::move_to(SeamRef::at(self.seam), target).in_part(self.part);
        let moved = plan.apply(&if alone { edit.alone() } else { edit }).ok()?;
        Some(
            moved
                .faults()
                .iter()
                .filter(|fault| matches!(fault.code(), "too-wide" | "too-long" | "no-room-for-tongue"))
                .count(),
        )
    }
}

fn stops(plan: &PartPlan, seam: Point, normal: Point, origin: f64) -> Vec<Stop> {
    let stop = |kind, place: Point| Stop { position: dot(place, normal) - origin, kind, place: Some(place.into()) };
    let is_parallel = |(from, to): &(Point, Point)| dot(*to - *from, normal).abs() < SAME_PLACE;
    let is_elsewhere = |(from, _): &(Point, Point)| dot(*from - seam, normal).abs() > SAME_PLACE;
    let guides: Vec<Mark> = plan.part().guides().collect();
    let on_guides = guides.iter().flat_map(lines).filter(is_parallel).map(|(from, _)| stop(StopKind::Guide, from));
    let cuts = plan.cuts().iter().map(|cut| (cut.from, cut.to)).filter(is_parallel).filter(is_elsewhere);
    let on_corners = corners(plan.part().shape()).into_iter().map(|corner| stop(StopKind::Corner, corner));
    on_guides.chain(on_corners).chain(cuts.map(|(from, _)| stop(StopKind::Seam, from))).collect()
}

/// The unit normal that points right or up, whichever is nearer to it, so that positions grow as on a ruler.
fn rightward_normal(along: Point) -> Point {
    let normal = Point::new(along.y, -along.x) / along.x.hypot(along.y);
    let larger = if normal.x.abs() > normal.y.abs() { normal.x } else { normal.y };
    normal * larger.signum()
}

fn lines(mark: &Mark) -> impl Iterator<Item = (Point, Point)> {
    let vertices = mark.vertices();
    let ends = vertices.iter().skip(1).chain(vertices.first().filter(|_| mark.is_closed()));
    vertices.iter().zip(ends).map(|(from, to)| (from.point, to.point))
}

fn distance_to(from: Point, to: Point, place: Point) -> f64 {
    LineSegment { from: point(from.x, from.y), to: point(to.x, to.y) }.distance_to_point(point(place.x, place.y))
}

fn dot(first: Point, second: Point) -> f64 {
    first.x * second.x + first.y * second.y
}

/// Short enough for a command line, and far finer than any rule.
fn rounded(millimetres: f64) -> f64 {
    (millimetres * 1e6).round() / 1e6 + 0.0
}
