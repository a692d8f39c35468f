//! Brings each loose end of a drawn seam onto the outline or onto another seam.

use std::borrow::Cow;

use crate::error::{Error, ErrorKind, Warning};
use crate::geometry::{Divider, Path, Point, Segment, SegmentIndex};
use crate::model::{Part, Rules};
use crate::solve::problem::{Zone, drawn_lines, is_inside, stretches_inside};
use crate::words::counted;

/// An end that misses by no more than this many millimetres is a file's rounding, and is mended without a word.
const GAP: f64 = 0.1;
/// A seam that passes another or the outline by no more than this share of its length was meant to end there. A larger
/// share would forgive a rougher hand, and drop more stubs that were meant.
const OVERSHOOT: f64 = 0.02;

/// The straight cuts that every plan of the part must hold: its drawn seams, carried on and clipped to the material.
///
/// # Errors
///
/// As [`settled`]. A part of a plan has none.
pub fn drawn_cuts(part: &Part, rules: &Rules) -> Result<Vec<Segment>, Error> {
    let (part, _) = settled(part, rules)?;
    let lines = drawn_lines(&part);
    if lines.is_empty() {
        return Ok(lines);
    }
    Ok(stretches_inside(&SegmentIndex::new(part.shape.segments()), &lines, rules.slack().node))
}

/// The part with seams that are straight, run through its material and have no loose end, and what was changed for that.
/// A part that is settled stays as it is.
///
/// # Errors
///
/// A seam enters a keep-out zone, as it is drawn or once it is carried on.
pub fn settled<'a>(part: &'a Part, rules: &Rules) -> Result<(Cow<'a, Part>, Vec<Warning>), Error> {
    if part.seams.is_empty() {
        return Ok((Cow::Borrowed(part), Vec::new()));
    }
    let drawn = drawn_lines(part);
    let divider = Divider::new(&part.shape).with_epsilon_at_most(rules.slack().node);
    let mut network = Network { divider, seams: drawn.clone(), carried: Vec::new(), trimmed: Vec::new() };
    if let Some(place) = network.place_in_zone(part, rules) {
        let message = format!("no plan can meet the rules: a drawn seam enters a keep-out zone at {place}");
        return Err(Error::new(ErrorKind::Infeasible, "seam-in-zone", message).with_mend("move the seam or the zone"));
    }
    network.close_ends();
    if let Some(place) = network.place_in_zone(part, rules) {
        let message = format!("a drawn seam ends in the material, and carried on it enters a keep-out zone at {place}");
        return Err(Error::input("loose-seam", message).with_mend("draw it on to the outline or to another seam"));
    }

    let mut warnings = network.warnings();
    let is_idle = |path: &&Path| path.segments().all(|segment| !network.meets_material(&segment));
    if let Some(first) = part.seams.iter().find(is_idle).and_then(|path| path.vertices.first()) {
        let seams = counted(part.seams.iter().filter(is_idle).count(), "seam");
        let message = format!("left out for running through no material: {seams}, the first from {}", first.point);
        warnings.push(Warning::new("seams-outside", message));
    }
    let kept: Vec<Segment> = network.seams.iter().copied().filter(|seam| network.meets_material(seam)).collect();
    if part.seams.iter().flat_map(Path::segments).eq(kept.iter().copied()) {
        return Ok((Cow::Borrowed(part), warnings));
    }
    let seams = kept.chunk_by(|first, second| first.to == second.from).map(Path::from_segments).collect();
    Ok((Cow::Owned(Part { seams, ..part.clone() }), warnings))
}

/// One end of a seam.
#[derive(Clone, Copy)]
struct End {
    seam: usize,
    is_start: bool,
}

/// A part's seams while their ends are moved.
struct Network<'a> {
    divider: Divider<'a>,
    seams: Vec<Segment>,
    /// Each move that is worth telling, from where the end was drawn.
    carried: Vec<Segment>,
    trimmed: Vec<Segment>,
}

impl Network<'_> {
    /// Each step may loosen a seam that ended on the one that it moves, except the last, which only lengthens.
    fn close_ends(&mut self) {
        self.move_loose_ends(Self::nearby_corner);
        self.move_loose_ends(Self::stop_just_behind);
        self.move_loose_ends(Self::stop_ahead);
    }

    fn move_loose_ends(&mut self, target_of: fn(&Self, End) -> Option<Point>) {
        for end in self.loose_ends() {
            let seam = self.towards(end);
            // An earlier move may have reached this end.
            let is_met = self.others(end).any(|other| other.distance(seam.to) <= self.divider.epsilon);
            let Some(target) = target_of(self, end).filter(|target| !is_met && *target != seam.from) else { continue };
            let step = Segment::line(seam.to, target);
            if step.length() > GAP {
                let is_onwards = step.chord().dot(seam.chord()) > 0.0;
                if is_onwards { &mut self.carried } else { &mut self.trimmed }.push(step);
            }
            let moved = &mut self.seams[end.seam];
            *(if end.is_start { &mut moved.from } else { &mut moved.to }) = target;
        }
    }

    fn loose_ends(&self) -> Vec<End> {
        let epsilon = self.divider.epsilon;
        let index = SegmentIndex::new(self.seams.iter().copied());
        let is_loose = |end: &End| {
            let point = self.towards(*end).to;
            let mut near = index.numbered_near(Segment::line(point, point).bounds().grown(epsilon));
            let is_met = near.any(|(number, other)| number != end.seam && other.distance(point) <= epsilon);
            !is_met && is_inside(&self.divider.boundary, point, epsilon)
        };
        let ends = (0..self.seams.len()).flat_map(|seam| [true, false].map(|is_start| End { seam, is_start }));
        ends.filter(is_loose).collect()
    }

    /// The seam, headed for this end.
    fn towards(&self, end: End) -> Segment {
        if end.is_start { self.seams[end.seam].reversed() } else { self.seams[end.seam] }
    }

    fn others(&self, end: End) -> impl Iterator<Item = &Segment> {
        self.seams[..end.seam].iter().chain(&self.seams[end.seam + 1..])
    }

    /// A corner of the part or the end of another seam that is all but met. Carried on, the seam could slip past it.
    fn nearby_corner(&self, end: End) -> Option<Point> {
        let point = self.towards(end).to;
        let edges = self.divider.boundary.near(Segment::line(point, point).bounds().grown(GAP));
        let corners = edges.chain(self.others(end).copied()).flat_map(|segment| [segment.from, segment.to]);
        nearest(point, corners).filter(|corner| corner.distance(point) <= GAP)
    }

    /// What the seam has only just passed, unless what lies ahead is nearer.
    fn stop_just_behind(&self, end: End) -> Option<Point> {
        let seam = self.towards(end);
        let behind = self.first_stop(end, seam.point_at(1.0 - OVERSHOOT))?;
        let is_nearer = |ahead: Point| seam.to.distance(ahead) < seam.to.distance(behind);
        (!self.stop_ahead(end).is_some_and(is_nearer)).then_some(behind)
    }

    fn stop_ahead(&self, end: End) -> Option<Point> {
        let seam = self.towards(end);
        let across_the_part = self.divider.shape.bounds().size().length();
        self.first_stop(end, seam.to + seam.chord().unit() * across_the_part)
    }

    /// Where the way from an end to `goal` first meets the boundary or another seam.
    fn first_stop(&self, end: End, goal: Point) -> Option<Point> {
        let epsilon = self.divider.epsilon;
        let way = Segment::line(self.towards(end).to, goal);
        let edges = self.divider.boundary.along(way, epsilon).map(|(_, edge)| edge);
        nearest(way.from, edges.chain(self.others(end)).flat_map(|other| other.intersections(&way, epsilon)))
    }

    fn meets_material(&self, seam: &Segment) -> bool {
        let line = Segment::line(seam.from, seam.to);
        seam.from != seam.to && !stretches_inside(&self.divider.boundary, &[line], self.divider.epsilon).is_empty()
    }

    fn place_in_zone(&self, part: &Part, rules: &Rules) -> Option<Point> {
        if part.keep_out.is_empty() {
            return None;
        }
        let stretches = stretches_inside(&self.divider.boundary, &self.seams, self.divider.epsilon);
        let mut zones = part.keep_out.iter().map(|zone| Zone::new(zone, rules.slack().snap));
        zones.find_map(|zone| stretches.iter().find_map(|stretch| zone.entry_of(stretch)))
    }

    fn warnings(&self) -> Vec<Warning> {
        let tell = |steps: &[Segment], code: &str, deed: &str| {
            let longest = steps.iter().max_by(|first, second| first.length().total_cmp(&second.length()))?;
            let ends = counted(steps.len(), "loose end");
            let Segment { from, to, .. } = longest;
            let message = format!(
                "{deed} {ends} of drawn seams, by up to {:.1} mm, from {from} to {to}; to have it otherwise, draw each \
                 seam up to the outline or to another",
                longest.length()
            );
            Some(Warning::new(code, message))
        };
        let carried = tell(&self.carried, "seam-carried-on", "carried on");
        carried.into_iter().chain(tell(&self.trimmed, "seam-trimmed", "trimmed back")).collect()
    }
}

fn nearest(origin: Point, points: impl Iterator<Item = Point>) -> Option<Point> {
    points.min_by(|first, second| first.distance(origin).total_cmp(&second.distance(origin)))
}
