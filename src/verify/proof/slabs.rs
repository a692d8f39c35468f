//! A shape as slabs: stretches of upright chords that share one lower and one upper border.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use crate::geometry::{Contour, Point, Segment, Span};

/// A stretch of a ring on which `x` only rises or only falls.
pub struct Border {
    /// From left to right.
    curves: Vec<Segment>,
    pub x: Span,
    pub y: Span,
    /// Whether the ring's inside is above it.
    is_lower: bool,
}

impl Border {
    fn first_past(&self, x: f64) -> usize {
        self.curves.partition_point(|curve| curve.to.x <= x).min(self.curves.len() - 1)
    }

    /// The curves that reach into `x`, from left to right.
    pub fn over(&self, x: Span) -> &[Segment] {
        let first = self.first_past(x.low);
        &self.curves[first..=first + self.curves[first + 1..].partition_point(|curve| curve.from.x < x.high)]
    }

    pub fn height(&self, x: f64) -> f64 {
        let curve = self.curves[self.first_past(x)];
        let share = (x - curve.from.x) / (curve.to.x - curve.from.x);
        if share <= 0.0 || share >= 1.0 {
            return if share <= 0.0 { curve.from.y } else { curve.to.y };
        }
        let straight = curve.from.lerp(curve.to, share).y;
        if !curve.is_arc() {
            return straight;
        }
        // An arc that turns left hangs below its chord, and the circle's other crossing is above.
        let crossings = curve.line_approaches(Point::new(x, straight), Point::new(0.0, 1.0));
        let nearest = if curve.bulge > 0.0 {
            crossings.filter(|&y| y <= 0.0).reduce(f64::max)
        } else {
            crossings.filter(|&y| y >= 0.0).reduce(f64::min)
        };
        straight + nearest.filter(|rise| rise.abs() <= curve.chord().length()).unwrap_or(0.0)
    }
}

/// The borders of these rings. Corners where `x` turns back or stands still are level if they are within `level`.
pub fn borders(rings: impl IntoIterator<Item = Contour>, level: f64) -> Vec<Border> {
    let mut rings: Vec<Contour> =
        rings.into_iter().map(|ring| Contour::from_segments(ring.segments().flat_map(one_way_stretches))).collect();
    let mut turns: Vec<&mut f64> = Vec::new();
    for ring in &mut rings {
        let runs: Vec<f64> = ring.segments().map(|segment| segment.chord().x).collect();
        let pairs = runs.last().into_iter().chain(&runs).zip(&runs);
        let passes = pairs.map(|(&before, &after)| before.min(after) > level || before.max(after) < -level);
        turns.extend(
            ring.vertices.iter_mut().zip(passes).filter(|(_, passes)| !passes).map(|(vertex, _)| &mut vertex.point.x),
        );
    }
    turns.sort_unstable_by(|a, b| a.total_cmp(b));
    let mut first = 0;
    while first < turns.len() {
        let low = *turns[first];
        let count = 1 + turns[first + 1..].iter().take_while(|x| ***x - low <= level).count();
        let middle = low.midpoint(*turns[first + count - 1]);
        turns[first..first + count].iter_mut().for_each(|x| **x = middle);
        first += count;
    }
    let mut borders = Vec::new();
    for ring in rings {
        let segments: Vec<Segment> = ring.segments().collect();
        let heading = |segment: &Segment| segment.to.x.partial_cmp(&segment.from.x);
        for run in segments.chunk_by(|a, b| heading(a) == heading(b)) {
            let curves: Vec<Segment> = match heading(&run[0]) {
                Some(Ordering::Greater) => run.to_vec(),
                Some(Ordering::Less) => run.iter().rev().map(Segment::reversed).collect(),
                _ => continue,
            };
            let x = Span::new(curves[0].from.x, curves[curves.len() - 1].to.x);
            let y = curves.iter().fold(Span::EMPTY, |y, curve| y.union(curve.span(Point::new(0.0, 1.0))));
            borders.push(Border { is_lower: run[0].to.x > run[0].from.x, curves, x, y });
        }
    }
    borders
}

fn one_way_stretches(segment: Segment) -> impl Iterator<Item = Segment> {
    let [right, left] = [1.0, -1.0].map(|x| segment.furthest_along(Point::new(x, 0.0)).unwrap_or(1.0));
    let stops = [0.0, right.min(left), right.max(left), 1.0];
    (0..3)
        .filter(move |&index| stops[index] < stops[index + 1])
        .map(move |index| if stops[1] == 1.0 { segment } else { segment.between(stops[index], stops[index + 1]) })
}

pub struct Slab<'a> {
    pub x: Span,
    pub lower: &'a Border,
    pub upper: &'a Border,
    /// The links in its left and its right end, from bottom to top.
    pub links: [std::ops::Range<usize>; 2],
}

impl Slab<'_> {
    pub fn chord(&self, x: f64) -> Span {
        Span::new(self.lower.height(x), self.upper.height(x))
    }

    /// The `x` of its left (0) or right (1) end.
    pub fn end(&self, side: usize) -> f64 {
        [self.x.low, self.x.high][side]
    }
}

/// The chord that a slab on the left shares with one on the right.
pub struct Link {
    pub slabs: [usize; 2],
    pub y: Span,
}

/// A border among those that one upright line meets. Borders do not cross, so any `x` that two share orders them.
#[derive(Clone, Copy)]
struct Ranked<'a>(usize, &'a Border);

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.0 == other.0 {
            return Ordering::Equal;
        }
        let (mine, theirs) = (self.1, other.1);
        if mine.y.high < theirs.y.low || theirs.y.high < mine.y.low {
            return mine.y.low.total_cmp(&theirs.y.low);
        }
        let (low, high) = (mine.x.low.max(theirs.x.low), mine.x.high.min(theirs.x.high));
        // Drawings touch themselves at round fractions, if anywhere.
        let x = low + (high - low) * std::f64::consts::FRAC_2_PI;
        mine.height(x).total_cmp(&theirs.height(x)).then((mine.is_lower, self.0).cmp(&(theirs.is_lower, other.0)))
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Ranked<'_> {}

/// The slabs in order of their left ends, and the links between them. `None` if the borders cross.
pub fn slabs(borders: &[Border], level: f64) -> Option<(Vec<Slab<'_>>, Vec<Link>)> {
    let ends = borders
        .iter()
        .enumerate()
        .flat_map(|(index, border)| [(border.x.high, false, index), (border.x.low, true, index)]);
    let mut events: Vec<(f64, bool, usize)> = ends.collect();
    events.sort_unstable_by(|a, b| (a.0 + 0.0).total_cmp(&(b.0 + 0.0)).then(a.1.cmp(&b.1)));
    let (mut slabs, mut links, mut line) = (Vec::<Slab>::new(), Vec::new(), BTreeSet::new());
    // For each border, its unfinished slab and the border across that.
    let mut facing: Vec<Option<(usize, usize)>> = vec![None; borders.len()];
    for events in events.chunk_by(|a, b| a.0 == b.0) {
        let (x, first_new, mut ended, mut single) = (events[0].0, slabs.len(), Vec::new(), Vec::new());
        let mut part = |border: usize, facing: &mut [Option<(usize, usize)>], single: &mut Vec<usize>| {
            if let Some((slab, across)) = facing[border].take() {
                facing[across] = None;
                single.push(across);
                ended.push(slab);
            }
        };
        for &(_, starts, border) in events {
            if starts {
                line.insert(Ranked(border, &borders[border]));
                single.push(border);
            } else {
                line.remove(&Ranked(border, &borders[border])).then_some(())?;
                part(border, &mut facing, &mut single);
            }
        }
        while let Some(border) = single.pop() {
            let this = Ranked(border, &borders[border]);
            if this.1.x.high <= x || facing[border].is_some() {
                continue;
            }
            let across = *if this.1.is_lower {
                line.range((Excluded(this), Unbounded)).next()
            } else {
                line.range(..this).next_back()
            }?;
            if across.1.is_lower == this.1.is_lower || facing[across.0].is_some_and(|(slab, _)| slab >= first_new) {
                return None;
            }
            part(across.0, &mut facing, &mut single);
            (facing[border], facing[across.0]) = (Some((slabs.len(), across.0)), Some((slabs.len(), border)));
            let (lower, upper) = if this.1.is_lower { (this.1, across.1) } else { (across.1, this.1) };
            slabs.push(Slab { x: Span::new(x, x), lower, upper, links: [0..0, 0..0] });
        }
        ended.iter().for_each(|&slab| slabs[slab].x.high = x);
        let begun = (first_new..slabs.len()).collect();
        link([ended, begun], x, level, &mut slabs, &mut links);
    }
    Some((slabs, links))
}

/// Links the slabs that end at `x` to those that begin there, wherever they share a chord.
fn link(sides: [Vec<usize>; 2], x: f64, level: f64, slabs: &mut [Slab], links: &mut Vec<Link>) {
    let [left, right] = sides.map(|side| {
        let mut chords: Vec<_> = side.into_iter().map(|slab| (slab, slabs[slab].chord(x))).collect();
        chords.sort_by(|a, b| a.1.middle().total_cmp(&b.1.middle()));
        chords
    });
    let (mut left, mut right) = (left.as_slice(), right.as_slice());
    while let (Some(&(before, first)), Some(&(after, second))) = (left.first(), right.first()) {
        let y = Span::new(first.low.max(second.low), first.high.min(second.high));
        if y.size() > 0.0 && (y.size() > level || y.size() == first.size().max(second.size())) {
            for (slab, side) in [(before, 1), (after, 0)] {
                let range = &mut slabs[slab].links[side];
                *range = if range.end == 0 { links.len() } else { range.start }..links.len() + 1;
            }
            links.push(Link { slabs: [before, after], y });
        }
        if first.high < second.high { left = &left[1..] } else { right = &right[1..] }
    }
}
