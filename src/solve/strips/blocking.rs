//! The chords that may not be cut: those too near a notch, and those through a keep-out zone.

use super::cells::{Cell, Cells, Site};
use crate::geometry::{Bounds, Rim, Segment, Shape, Span};
use crate::solve::threads::both;
use crate::solve::zone::Zone;

/// An open range of chords in a cell, or a door.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub site: Site,
    pub x: Span,
    /// The `x` of the notch that causes it; for a zone, where the block starts.
    pub source: f64,
}

/// What the notches block that point one way.
struct Shadows {
    /// For each cell, the `x` that is reached and the `x` of the nearest notch.
    cells: Vec<Option<(f64, f64)>>,
    /// The `x` of the nearest notch.
    doors: Vec<Option<f64>>,
}

impl Cells<'_> {
    /// The chords that would leave less than `neck` behind a notch or a step, in the order of their sites.
    pub fn behind_notches(&self, neck: f64) -> Vec<Block> {
        let (left, right) = both(self.list.len(), || self.shadows(0, neck), || self.shadows(1, neck));
        let mut blocks = Vec::new();
        for (number, cell) in self.list.iter().enumerate() {
            for (entry, shadow) in [(cell.x.low, left.cells[number]), (cell.x.high, right.cells[number])] {
                let site = Site::Cell(number as u32);
                blocks.extend(shadow.map(|(far, source)| Block { site, x: Span::EMPTY.with(entry).with(far), source }));
            }
        }
        for (number, (left, right)) in (0..).zip(left.doors.into_iter().zip(right.doors)) {
            let x = || self.door_x(number);
            let nearest = left.into_iter().chain(right).min_by(|a, b| (a - x()).abs().total_cmp(&(b - x()).abs()));
            blocks.extend(nearest.map(|source| Block { site: Site::Door(number), x: Span::new(x(), x()), source }));
        }
        blocks
    }

    /// What the notches and steps in this side of each cell block.
    fn shadows(&self, side: usize, neck: f64) -> Shadows {
        let mut shadows = Shadows { cells: vec![None; self.list.len()], doors: vec![None; self.doors.len()] };
        for (number, cell) in (0..).zip(&self.list) {
            let mut last = cell.sides[side].low;
            let doors = cell.doors[side].clone().map(|door| self.doors[door as usize].y);
            for y in doors.flat_map(|door| [door.low, door.high]) {
                if y > last + self.chains.level && y < cell.sides[side].high - self.chains.level {
                    self.follow(number, side, y, neck, &mut shadows);
                    last = y;
                }
            }
        }
        shadows
    }

    /// Blocks what a ray crosses that enters a cell through its `side` at height `y`, up to the boundary or `length`.
    fn follow(&self, mut number: u32, side: usize, y: f64, length: f64, shadows: &mut Shadows) {
        let further = if side == 0 { f64::max } else { f64::min };
        let ends = |cell: &Cell| [cell.x.low, cell.x.high];
        let (source, sense) = (ends(&self.list[number as usize])[side], if side == 0 { 1.0 } else { -1.0 });
        loop {
            let cell = &self.list[number as usize];
            let (entry, exit) = (ends(cell)[side], ends(cell)[1 - side]);
            let passes = (exit - source) * sense < length - self.chains.level;
            let far = if passes { exit } else { (source + sense * length).clamp(cell.x.low, cell.x.high) };
            let hit = self.first_hit(cell, Span::EMPTY.with(entry).with(far), y, side == 0);
            let shadow = shadows.cells[number as usize].get_or_insert((entry, source));
            *shadow = (further(shadow.0, hit.unwrap_or(far)), further(shadow.1, source));
            let range = cell.doors[1 - side].clone();
            let doors = &self.doors[range.start as usize..range.end as usize];
            let position = doors.partition_point(|door| door.y.high <= y + self.chains.level);
            match doors.get(position) {
                Some(door) if passes && hit.is_none() && door.y.low < y - self.chains.level => {
                    let nearest = shadows.doors[range.start as usize + position].get_or_insert(source);
                    *nearest = if (source - exit).abs() < (*nearest - exit).abs() { source } else { *nearest };
                    number = door.cells[1 - side];
                }
                _ => return,
            }
        }
    }

    /// The `x` at which a level ray over `x` first meets the cell's floor or ceiling.
    fn first_hit(&self, cell: &Cell, x: Span, y: f64, rightwards: bool) -> Option<f64> {
        let frame = self.chains.frame;
        let (origin, nearer): (_, fn(f64, f64) -> f64) =
            (frame.point(0.0, y), if rightwards { f64::min } else { f64::max });
        let height = origin.dot(frame.along);
        let hit = |curve: Segment| {
            let heights = curve.span(frame.along);
            let within = Span::EMPTY.with(frame.x(curve.from)).with(frame.x(curve.to));
            (heights.low <= height && height <= heights.high).then(|| {
                let crossings = curve
                    .line_approaches(origin, frame.across)
                    .filter(|x| (x - within.middle()).abs() <= within.size() / 2.0 + self.chains.level);
                crossings.reduce(nearer).unwrap_or(nearer(within.low, within.high)).clamp(x.low, x.high)
            })
        };
        let passes_by =
            |chain: &u32| self.chains.list[*chain as usize].y.with(y) != self.chains.list[*chain as usize].y;
        let hits = [cell.floor, cell.ceiling].into_iter().filter(|chain| !passes_by(chain)).filter_map(|chain| {
            let mut curves = self.chains.stretch(chain, x);
            if rightwards { curves.find_map(hit) } else { curves.rev().find_map(hit) }
        });
        hits.reduce(nearer)
    }

    /// The chords that end on one of the chosen contours.
    pub fn ending_on(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<Block> {
        let mut blocks = Vec::new();
        for (number, cell) in (0..).zip(&self.list) {
            if [cell.floor, cell.ceiling]
                .into_iter()
                .any(|chain| is_chosen(self.chains.list[chain as usize].contour as usize))
            {
                let doors = cell.doors.iter().cloned().flatten().map(Site::Door);
                blocks.extend(doors.chain([Site::Cell(number)]).map(|site| Block {
                    site,
                    x: cell.x,
                    source: cell.x.low,
                }));
            }
        }
        blocks
    }

    /// The chords that enter a zone.
    pub fn through_zones(&self, shape: &Shape, zones: &[Zone]) -> Vec<Block> {
        let (mut blocks, bounds) = (Vec::new(), shape.bounds());
        let zones: Vec<&Zone> = zones.iter().filter(|zone| zone.bounds.meets(bounds)).collect();
        if zones.is_empty() {
            return blocks;
        }
        let rim = Rim::of(shape);
        for zone in zones {
            let changes = self.changes(zone, &rim);
            let (low, high) = (changes[0], changes[changes.len() - 1]);
            let is_blocked = |site, x| zone.is_entered_by(&self.chord(site, x));
            for (number, cell) in (0..).zip(&self.list).filter(|(_, cell)| cell.x.low < high && cell.x.high > low) {
                let site = Site::Cell(number);
                let inner = changes.iter().copied().filter(|x| *x > cell.x.low && *x < cell.x.high);
                let stops: Vec<f64> = [cell.x.low].into_iter().chain(inner).chain([cell.x.high]).collect();
                let first = blocks.len();
                for pair in stops.windows(2).filter(|pair| is_blocked(site, pair[0].midpoint(pair[1]))) {
                    match blocks[first..].last_mut() {
                        Some(Block { x, .. }) if x.high == pair[0] && is_blocked(site, pair[0]) => x.high = pair[1],
                        _ => blocks.push(Block { site, x: Span::new(pair[0], pair[1]), source: pair[0] }),
                    }
                }
                let x = cell.x.high;
                let shut = cell.doors[1].clone().map(Site::Door).filter(|&door| is_blocked(door, x));
                blocks.extend(shut.map(|site| Block { site, x: Span::new(x, x), source: x }));
            }
        }
        blocks
    }

    /// Every `x`, in order, at which chords may begin or cease to enter `zone`.
    fn changes(&self, zone: &Zone, rim: &Rim) -> Vec<f64> {
        let (frame, level) = (self.chains.frame, self.chains.level);
        let mut changes = Vec::new();
        for segment in zone.contour.segments() {
            let turns = [frame.across, -frame.across].into_iter().filter_map(|side| segment.furthest_along(side));
            changes.extend(turns.chain([0.0]).map(|fraction| frame.x(segment.point_at(fraction))));
            let near: Bounds = segment.bounds().grown(level);
            changes.extend(
                rim.near(near).flat_map(|edge| edge.intersections(&segment, level)).map(|point| frame.x(point)),
            );
        }
        changes.sort_by(f64::total_cmp);
        changes.dedup_by(|later, earlier| *later - *earlier <= level);
        changes
    }
}
