//! A shape as slabs: stretches of upright chords that share one lower and one upper border.
//!
//! This is a boustrophedon decomposition (Choset and Pignon, Field and Service Robotics, 1997), found by a plane sweep.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};
use std::ops::Range;

use super::borders::Border;
use crate::geometry::Span;

/// Why a shape has no slabs.
pub const TANGLED: &str = "the outline crosses or touches itself";

/// The two ends of a slab and the two sides of a link, as indices.
pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;

pub fn opposite(side: usize) -> usize {
    1 - side
}

pub struct Slab<'a> {
    pub x: Span,
    pub lower: &'a Border,
    pub upper: &'a Border,
    /// The links in its left and its right end, from bottom to top.
    pub links: [Range<usize>; 2],
}

impl Slab<'_> {
    pub fn chord(&self, x: f64) -> Span {
        Span::new(self.lower.height(x), self.upper.height(x))
    }

    /// The `x` of one end.
    pub fn end(&self, side: usize) -> f64 {
        [self.x.low, self.x.high][side]
    }
}

/// The chord that a slab on the left shares with one on the right.
pub struct Link {
    pub slabs: [usize; 2],
    pub y: Span,
}

pub struct Decomposition<'a> {
    /// In order of their left ends.
    pub slabs: Vec<Slab<'a>>,
    /// From left to right.
    pub links: Vec<Link>,
    /// Coordinates that differ by less are the same.
    pub epsilon: f64,
}

impl<'a> Decomposition<'a> {
    /// `None` if the borders cross.
    pub fn new(borders: &'a [Border], epsilon: f64) -> Option<Self> {
        let mut sweep = Sweep {
            borders,
            status: BTreeSet::new(),
            partners: vec![None; borders.len()],
            unpaired: Vec::new(),
            ended: Vec::new(),
            result: Self { slabs: Vec::new(), links: Vec::new(), epsilon },
        };
        for events in sorted_events(borders).chunk_by(|a, b| a.x == b.x) {
            sweep.advance(events)?;
        }
        Some(sweep.result)
    }

    /// Whether it has as many links as a tree, which the slabs of a simple ring form.
    pub fn may_be_tree(&self) -> bool {
        self.links.len() + 1 == self.slabs.len()
    }

    /// Links the slabs that end at `x` to those that begin there, wherever they share a chord.
    fn link(&mut self, ended: Vec<usize>, begun: Vec<usize>, x: f64) {
        let mut on_left = self.chords_upwards(ended, x).into_iter().peekable();
        let mut on_right = self.chords_upwards(begun, x).into_iter().peekable();
        while let Some(&(left_slab, left)) = on_left.peek()
            && let Some(&(right_slab, right)) = on_right.peek()
        {
            let y = Span::new(left.low.max(right.low), left.high.min(right.high));
            // A sliver is rounding, unless the part itself is as thin there.
            let is_whole = y.size() == left.size().max(right.size());
            if y.size() > 0.0 && (y.size() > self.epsilon || is_whole) {
                self.add_link(Link { slabs: [left_slab, right_slab], y });
            }
            if left.high < right.high {
                on_left.next();
            } else {
                on_right.next();
            }
        }
    }

    /// Each slab with its chord at `x`, from bottom to top.
    fn chords_upwards(&self, slabs: Vec<usize>, x: f64) -> Vec<(usize, Span)> {
        let mut chords: Vec<_> = slabs.into_iter().map(|slab| (slab, self.slabs[slab].chord(x))).collect();
        chords.sort_by(|(_, a), (_, b)| a.middle().total_cmp(&b.middle()));
        chords
    }

    fn add_link(&mut self, link: Link) {
        let index = self.links.len();
        for side in [LEFT, RIGHT] {
            let range = &mut self.slabs[link.slabs[side]].links[opposite(side)];
            if range.end == 0 {
                range.start = index;
            }
            range.end = index + 1;
        }
        self.links.push(link);
    }
}

/// An end of a border.
struct Event {
    x: f64,
    is_start: bool,
    border: usize,
}

/// From left to right, and at one `x` the borders that end before those that start.
fn sorted_events(borders: &[Border]) -> Vec<Event> {
    let mut events = Vec::with_capacity(2 * borders.len());
    for (index, border) in borders.iter().enumerate() {
        events.push(Event { x: border.x.high, is_start: false, border: index });
        events.push(Event { x: border.x.low, is_start: true, border: index });
    }
    // Adding zero turns -0 into 0, which `total_cmp` would tell apart.
    events.sort_unstable_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)).then(a.is_start.cmp(&b.is_start)));
    events
}

/// A border's unfinished slab, and the border across that.
#[derive(Clone, Copy)]
struct Partner {
    slab: usize,
    border: usize,
}

struct Sweep<'a> {
    borders: &'a [Border],
    /// The borders that the sweep line meets, from bottom to top.
    status: BTreeSet<Ranked<'a>>,
    partners: Vec<Option<Partner>>,
    /// At the sweep line, the borders that may need a new slab, and the slabs that end.
    unpaired: Vec<usize>,
    ended: Vec<usize>,
    result: Decomposition<'a>,
}

impl<'a> Sweep<'a> {
    /// Handles all events at one `x`. `None` if borders cross.
    fn advance(&mut self, events: &[Event]) -> Option<()> {
        let x = events[0].x;
        let first_new_slab = self.result.slabs.len();
        for event in events {
            let border = self.ranked(event.border);
            if event.is_start {
                self.status.insert(border);
                self.unpaired.push(event.border);
            } else {
                // A border that has crossed another is out of order, and is not found.
                self.status.take(&border)?;
                self.end_slab_of(event.border);
            }
        }
        while let Some(border) = self.unpaired.pop() {
            if self.borders[border].x.high > x && self.partners[border].is_none() {
                self.begin_slab(self.ranked(border), x, first_new_slab)?;
            }
        }
        let ended = std::mem::take(&mut self.ended);
        for &slab in &ended {
            self.result.slabs[slab].x.high = x;
        }
        let begun = (first_new_slab..self.result.slabs.len()).collect();
        self.result.link(ended, begun, x);
        Some(())
    }

    fn end_slab_of(&mut self, border: usize) {
        if let Some(partner) = self.partners[border].take() {
            self.partners[partner.border] = None;
            self.unpaired.push(partner.border);
            self.ended.push(partner.slab);
        }
    }

    /// Pairs a border with its neighbour across the material. `None` if lower and upper borders do not alternate.
    fn begin_slab(&mut self, this: Ranked<'a>, x: f64, first_new_slab: usize) -> Option<()> {
        let is_lower = this.border.is_lower;
        let across = if is_lower {
            *self.status.range((Excluded(this), Unbounded)).next()?
        } else {
            *self.status.range(..this).next_back()?
        };
        let is_taken = self.partners[across.index].is_some_and(|partner| partner.slab >= first_new_slab);
        if across.border.is_lower == is_lower || is_taken {
            return None;
        }
        // A notch that starts inside a slab ends it, although both its borders go on.
        self.end_slab_of(across.index);
        let slab = self.result.slabs.len();
        self.partners[this.index] = Some(Partner { slab, border: across.index });
        self.partners[across.index] = Some(Partner { slab, border: this.index });
        let [lower, upper] = if is_lower { [this.border, across.border] } else { [across.border, this.border] };
        self.result.slabs.push(Slab { x: Span::new(x, x), lower, upper, links: [0..0, 0..0] });
        Some(())
    }

    fn ranked(&self, index: usize) -> Ranked<'a> {
        Ranked { index, border: &self.borders[index] }
    }
}

/// A border among those that one upright line meets. Borders do not cross, so any `x` that two share orders them.
#[derive(Clone, Copy)]
struct Ranked<'a> {
    index: usize,
    border: &'a Border,
}

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.index == other.index {
            return Ordering::Equal;
        }
        let mine = self.border;
        let theirs = other.border;
        if mine.y.high < theirs.y.low || theirs.y.high < mine.y.low {
            return mine.y.low.total_cmp(&theirs.y.low);
        }
        let shared = Span::new(mine.x.low.max(theirs.x.low), mine.x.high.min(theirs.x.high));
        // Drawings touch themselves at round fractions, if anywhere.
        let x = shared.low + shared.size() * std::f64::consts::FRAC_2_PI;
        let by_height = mine.height(x).total_cmp(&theirs.height(x));
        by_height.then(mine.is_lower.cmp(&theirs.is_lower)).then(self.index.cmp(&other.index))
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Ranked<'_> {}
