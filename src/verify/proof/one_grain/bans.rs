//! The upright chords that necks and keep-out zones forbid.

use crate::geometry::{Point, Segment, Span};
use crate::verify::proof::sweep::borders::{Border, UP};
use crate::verify::proof::sweep::slabs::{Decomposition, LEFT, RIGHT, Slab, opposite};
use crate::verify::proof::work_limit::charge;
use crate::work::Meter;

/// Two bans that meet at a banned chord overlap by so many epsilons, or that chord would count as free.
const OVERLAP_EPSILONS: f64 = 4.0;

/// The work to follow a neck through a slab, and for each border and each curve that might end it.
const SLAB_WORK: usize = 10;
const BORDER_WORK: usize = 20;
const CURVE_WORK: usize = 4;
/// The work to intersect two curves, and to test a chord against one border of a zone.
const INTERSECTION_WORK: usize = 100;
const CHORD_WORK: usize = 200;

pub struct Bans {
    /// For each slab, open ranges of `x`, in no order.
    pub in_slabs: Vec<Vec<Span>>,
    pub on_links: Vec<bool>,
}

impl Bans {
    /// Each zone is given by its borders.
    pub fn new(part: &Decomposition, least_neck: f64, zones: &[Vec<Border>], work: &Meter) -> Result<Self, String> {
        let bans = Self { in_slabs: vec![Vec::new(); part.slabs.len()], on_links: vec![false; part.links.len()] };
        let mut finder = Finder { part, bans, work };
        finder.ban_necks(least_neck)?;
        for zone in zones {
            finder.ban_zone(zone)?;
        }
        Ok(finder.bans)
    }
}

/// The level line from a reflex corner into the material. A chord that crosses it too soon leaves a neck.
#[derive(Clone, Copy)]
struct Ray {
    start: Point,
    /// The side that it heads for.
    ahead: usize,
}

impl Ray {
    fn sign(self) -> f64 {
        if self.ahead == RIGHT { 1.0 } else { -1.0 }
    }

    fn distance_to(self, x: f64) -> f64 {
        (x - self.start.x) * self.sign()
    }

    /// The `x` from where it enters the slab up to `distance` from its start.
    fn span_in(self, slab: &Slab, distance: f64) -> Span {
        Span::EMPTY.with(slab.end(opposite(self.ahead))).with(self.start.x + self.sign() * distance)
    }
}

struct Finder<'a> {
    part: &'a Decomposition<'a>,
    bans: Bans,
    work: &'a Meter,
}

impl Finder<'_> {
    fn ban_necks(&mut self, least_neck: f64) -> Result<(), String> {
        let part = self.part;
        for link in &part.links {
            for side in [LEFT, RIGHT] {
                let slab = &part.slabs[link.slabs[side]];
                let x = slab.end(opposite(side));
                let chord = slab.chord(x);
                for y in [link.y.low, link.y.high] {
                    // A link's end that lies within the end of a slab is a reflex corner that points into that slab.
                    if self.is_within(chord, y) {
                        self.ban_along(Ray { start: Point::new(x, y), ahead: side }, link.slabs[side], least_neck)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Bans what crosses the ray, from slab to slab, until it is `least_neck` long or leaves the material.
    fn ban_along(&mut self, ray: Ray, first_slab: usize, least_neck: f64) -> Result<(), String> {
        let part = self.part;
        let mut index = first_slab;
        loop {
            let slab = &part.slabs[index];
            let exit = ray.distance_to(slab.end(ray.ahead));
            let length = self.length_in_material(ray, slab, exit.min(least_neck))?;
            add_neck_ban(&mut self.bans.in_slabs[index], ray.span_in(slab, length));
            if length < exit || exit >= least_neck - part.epsilon {
                return Ok(());
            }
            let Some(link) = self.link_at(slab, ray.ahead, ray.start.y) else { return Ok(()) };
            self.bans.on_links[link] = true;
            index = part.links[link].slabs[ray.ahead];
        }
    }

    /// How far from its start the ray first meets a border of the slab, or `length` if it meets none before that.
    fn length_in_material(&self, ray: Ray, slab: &Slab, mut length: f64) -> Result<f64, String> {
        charge(self.work, SLAB_WORK)?;
        let entry = ray.distance_to(slab.end(opposite(ray.ahead)));
        let y = ray.start.y;
        for border in [slab.lower, slab.upper] {
            if y < border.y.low || y > border.y.high {
                continue;
            }
            let curves = border.over(ray.span_in(slab, length));
            charge(self.work, BORDER_WORK + CURVE_WORK * curves.len())?;
            let crossings = curves.iter().flat_map(|curve| level_crossings(curve, y));
            let distances = crossings.map(|x| ray.distance_to(x)).filter(|&distance| distance >= entry);
            length = distances.fold(length, f64::min);
        }
        Ok(length)
    }

    /// The link in one end of the slab that has the height `y` well within it.
    fn link_at(&self, slab: &Slab, side: usize, y: f64) -> Option<usize> {
        let range = slab.links[side].clone();
        let links = &self.part.links[range.clone()];
        let position = links.partition_point(|link| link.y.high <= y);
        self.is_within(links.get(position)?.y, y).then_some(range.start + position)
    }

    fn is_within(&self, span: Span, y: f64) -> bool {
        span.low + self.part.epsilon < y && y < span.high - self.part.epsilon
    }

    fn ban_zone(&mut self, zone: &[Border]) -> Result<(), String> {
        let part = self.part;
        let zone_x = zone.iter().fold(Span::EMPTY, |x, border| x.union(border.x));
        charge(self.work, part.slabs.len())?;
        for (index, slab) in part.slabs.iter().enumerate() {
            if slab.x.low < zone_x.high && zone_x.low < slab.x.high {
                self.ban_zone_in_slab(zone, index)?;
            }
        }
        Ok(())
    }

    fn ban_zone_in_slab(&mut self, zone: &[Border], index: usize) -> Result<(), String> {
        let Decomposition { slabs, links, epsilon } = self.part;
        let slab = &slabs[index];
        let stops = self.stops(zone, slab)?;
        charge(self.work, CHORD_WORK * stops.len() * zone.len())?;
        for pair in stops.windows(2) {
            // Between two stops either all chords enter the zone or none does.
            let middle = pair[0].midpoint(pair[1]);
            if self.enters(zone, middle, 0.0, slab.chord(middle)) {
                let is_start_banned = self.enters(zone, pair[0], *epsilon, slab.chord(pair[0]));
                let overlap = if is_start_banned { OVERLAP_EPSILONS * epsilon } else { 0.0 };
                self.bans.in_slabs[index].push(Span::new((pair[0] - overlap).max(slab.x.low), pair[1]));
            }
        }
        for link in slab.links[RIGHT].clone() {
            self.bans.on_links[link] |= self.enters(zone, slab.x.high, *epsilon, links[link].y);
        }
        Ok(())
    }

    /// In order, the slab's ends and each `x` in it at which the zone has a vertex or crosses one of its borders.
    fn stops(&self, zone: &[Border], slab: &Slab) -> Result<Vec<f64>, String> {
        let mut stops = vec![slab.x.low, slab.x.high];
        for curve in zone.iter().flat_map(|border| border.over(slab.x)) {
            let shared_x = Span::new(curve.from.x.max(slab.x.low), curve.to.x.min(slab.x.high));
            let below = slab.lower.over(shared_x);
            let above = slab.upper.over(shared_x);
            charge(self.work, INTERSECTION_WORK * (below.len() + above.len()))?;
            let crossings = below.iter().chain(above).flat_map(|edge| edge.intersections(curve, self.part.epsilon));
            let points = crossings.chain([curve.from, curve.to]);
            stops.extend(points.map(|point| point.x.clamp(slab.x.low, slab.x.high)));
        }
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        Ok(stops)
    }

    /// Whether some of the chord at `x` has the zone at `margin` on both its sides. It may run along the zone's edge.
    fn enters(&self, zone: &[Border], x: f64, margin: f64, chord: Span) -> bool {
        let on_left = inside_at(zone, x - margin);
        let on_right = inside_at(zone, x + margin);
        let shared = |a: &Span, b: &Span| a.high.min(b.high).min(chord.high) - a.low.max(b.low).max(chord.low);
        on_left.iter().any(|left| on_right.iter().any(|right| shared(left, right) > self.part.epsilon))
    }
}

/// Necks from one end of a slab all start there, so each grows the last instead of piling up.
fn add_neck_ban(bans: &mut Vec<Span>, new: Span) {
    let overlaps = |old: &Span| old.low < new.high && new.low < old.high;
    let shares_end = |old: &Span| old.low == new.low || old.high == new.high;
    if let Some(old) = bans.iter_mut().find(|old| overlaps(old) && shares_end(old)) {
        *old = old.union(new);
    } else if new.size() > 0.0 {
        bans.push(new);
    }
}

/// The ranges of `y` in which the upright line at `x` is inside the zone.
fn inside_at(zone: &[Border], x: f64) -> Vec<Span> {
    let crossed = zone.iter().filter(|border| border.x.low <= x && x < border.x.high);
    let mut heights: Vec<f64> = crossed.map(|border| border.height(x)).collect();
    heights.sort_by(f64::total_cmp);
    heights.chunks_exact(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}

/// Each `x` at which a curve that runs from left to right has the height `y`.
fn level_crossings(curve: &Segment, y: f64) -> impl Iterator<Item = f64> {
    let heights = curve.span(UP);
    let crossings = (heights.low <= y && y <= heights.high).then(|| {
        let on_line = curve.line_approaches(Point::new(0.0, y), Point::new(1.0, 0.0));
        let inner = on_line.filter(|x| (curve.from.x..=curve.to.x).contains(x));
        // Rounding can put a crossing at an end just outside the curve.
        let ends = [curve.from, curve.to].into_iter().filter(move |end| end.y == y).map(|end| end.x);
        inner.chain(ends)
    });
    crossings.into_iter().flatten()
}
