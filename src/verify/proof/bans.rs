//! The upright chords that necks and keep-out zones forbid.

use super::Work;
use super::slabs::{Border, Link, Slab};
use crate::geometry::{Point, Segment, Span};

pub struct Bans {
    /// For each slab, open ranges of `x`, in no order.
    pub in_slabs: Vec<Vec<Span>>,
    pub on_links: Vec<bool>,
}

pub struct Chords<'a> {
    pub slabs: &'a [Slab<'a>],
    pub links: &'a [Link],
    /// Coordinates that differ by less are the same.
    pub level: f64,
    pub work: &'a Work,
}

impl Chords<'_> {
    /// Each zone is given by its borders.
    pub fn bans(&self, neck: f64, zones: &[Vec<Border>]) -> Result<Bans, String> {
        let mut bans = Bans { in_slabs: vec![Vec::new(); self.slabs.len()], on_links: vec![false; self.links.len()] };
        for link in self.links {
            for (side, y) in [0, 1].into_iter().flat_map(|side| [(side, link.y.low), (side, link.y.high)]) {
                // A link's end that lies within the end of a slab is a reflex corner that points into that slab.
                let slab = &self.slabs[link.slabs[side]];
                if self.is_within(slab.chord(slab.end(1 - side)), y) {
                    self.ban_neck(link.slabs[side], side, y, neck, &mut bans)?;
                }
            }
        }
        for zone in zones {
            self.ban_zone(zone, &mut bans)?;
        }
        Ok(bans)
    }

    fn is_within(&self, span: Span, y: f64) -> bool {
        span.low + self.level < y && y < span.high - self.level
    }

    /// Bans what crosses the level line of length `neck` that enters `slab` at height `y`, heading for its side `ahead`.
    fn ban_neck(&self, mut slab: usize, ahead: usize, y: f64, neck: f64, bans: &mut Bans) -> Result<(), String> {
        let (start, sign) = (self.slabs[slab].end(1 - ahead), [-1.0, 1.0][ahead]);
        loop {
            let here = &self.slabs[slab];
            let (entry, exit) = ((here.end(1 - ahead) - start) * sign, (here.end(ahead) - start) * sign);
            let range = |reach: f64| Span::EMPTY.with(here.end(1 - ahead)).with(start + sign * reach);
            let mut reach = exit.min(neck);
            self.work.charge(10)?;
            for border in [here.lower, here.upper].into_iter().filter(|border| border.y.with(y) == border.y) {
                let curves = border.over(range(reach));
                self.work.charge(20 + 4 * curves.len())?;
                let crossings = curves.iter().flat_map(|curve| level_crossings(curve, y)).map(|x| (x - start) * sign);
                reach = crossings.filter(|&distance| distance >= entry).fold(reach, f64::min);
            }
            // Necks from one end of a slab all start there, so each grows the last instead of piling up.
            let (banned, list) = (range(reach), &mut bans.in_slabs[slab]);
            match list.iter_mut().find(|other| {
                other.low < banned.high
                    && banned.low < other.high
                    && (other.low == banned.low || other.high == banned.high)
            }) {
                Some(other) => *other = other.union(banned),
                None if banned.size() > 0.0 => list.push(banned),
                None => {}
            }
            let onward = here.links[ahead].clone();
            let next = onward.start + self.links[onward.clone()].partition_point(|link| link.y.high <= y);
            if reach < exit || exit >= neck - self.level || next == onward.end || !self.is_within(self.links[next].y, y)
            {
                return Ok(());
            }
            bans.on_links[next] = true;
            slab = self.links[next].slabs[ahead];
        }
    }

    fn ban_zone(&self, zone: &[Border], bans: &mut Bans) -> Result<(), String> {
        let reach = zone.iter().fold(Span::EMPTY, |reach, border| reach.union(border.x));
        self.work.charge(self.slabs.len())?;
        for (index, slab) in
            self.slabs.iter().enumerate().filter(|(_, slab)| slab.x.low < reach.high && reach.low < slab.x.high)
        {
            let mut stops = vec![slab.x.low, slab.x.high];
            for curve in zone.iter().flat_map(|border| border.over(slab.x)) {
                let edges = [slab.lower, slab.upper]
                    .map(|border| border.over(Span::new(curve.from.x.max(slab.x.low), curve.to.x.min(slab.x.high))));
                self.work.charge(100 * (edges[0].len() + edges[1].len()))?;
                let crossings = edges.into_iter().flatten().flat_map(|edge| edge.intersections(curve, self.level));
                stops.extend(
                    crossings.chain([curve.from, curve.to]).map(|point| point.x.clamp(slab.x.low, slab.x.high)),
                );
            }
            stops.sort_by(f64::total_cmp);
            stops.dedup();
            self.work.charge(200 * stops.len() * zone.len())?;
            let is_banned = |x: f64, margin: f64| self.enters(zone, x, margin, slab.chord(x));
            for pair in stops.windows(2).filter(|pair| is_banned(pair[0].midpoint(pair[1]), 0.0)) {
                let overlap = if is_banned(pair[0], self.level) { 4.0 * self.level } else { 0.0 };
                bans.in_slabs[index].push(Span::new((pair[0] - overlap).max(slab.x.low), pair[1]));
            }
            for link in slab.links[1].clone() {
                bans.on_links[link] |= self.enters(zone, slab.x.high, self.level, self.links[link].y);
            }
        }
        Ok(())
    }

    /// Whether some of the chord at `x` has the zone at `margin` on both its sides.
    fn enters(&self, zone: &[Border], x: f64, margin: f64, chord: Span) -> bool {
        let [left, right] = [x - margin, x + margin].map(|x| {
            let crossing = zone.iter().filter(|border| border.x.low <= x && x < border.x.high);
            let mut heights: Vec<f64> = crossing.map(|border| border.height(x)).collect();
            heights.sort_by(f64::total_cmp);
            heights
        });
        let shared = |a: &[f64], b: &[f64]| a[1].min(b[1]).min(chord.high) - a[0].max(b[0]).max(chord.low);
        left.chunks_exact(2).any(|a| right.chunks_exact(2).any(|b| shared(a, b) > self.level))
    }
}

/// Each `x` at which a curve that runs from left to right has the height `y`.
fn level_crossings(curve: &Segment, y: f64) -> impl Iterator<Item = f64> {
    let heights = curve.span(Point::new(0.0, 1.0));
    let found = (heights.low <= y && y <= heights.high).then(|| {
        let inner = curve.line_approaches(Point::new(0.0, y), Point::new(1.0, 0.0));
        let ends = [curve.from, curve.to].into_iter().filter(move |end| end.y == y).map(|end| end.x);
        inner.filter(|x| (curve.from.x..=curve.to.x).contains(x)).chain(ends)
    });
    found.into_iter().flatten()
}
