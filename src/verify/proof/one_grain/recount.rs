//! The fewest pieces that upright chords can make of a tree of slabs, by dynamic programming from the leaves.
//!
//! A subtree is always cut into its fewest pieces: one more would at best spare one further on. So all that it hands
//! on is that count, and the *positions* of the stock's left edge at which its last piece can go on.

use super::bans::Bans;
use crate::geometry::Span;
use crate::verify::proof::sweep::slabs::{Decomposition, LEFT, RIGHT, Slab, TANGLED, opposite};
use crate::verify::proof::work_limit::charge;
use crate::work::Meter;

/// The work to sort one end of a range of positions.
const END_WORK: usize = 20;

/// The count is a float because a plan from a file can make it larger than any integer.
pub fn fewest_pieces(tree: &Decomposition, mut bans: Bans, width: f64, work: &Meter) -> Result<f64, String> {
    // For each link, the subtree beyond it, from when that is done until its parent takes it.
    let mut beyond: Vec<Option<Subtree>> = tree.links.iter().map(|_| None).collect();
    let mut subtree = Subtree::EMPTY;
    for Visit { slab: index, parent_link, near } in parents_first(tree)?.into_iter().rev() {
        let slab = &tree.slabs[index];
        let far = opposite(near);
        subtree.gather(slab, far, &mut beyond);
        let mut free = free_ranges(slab.x, &mut bans.in_slabs[index], tree.epsilon);
        if near == LEFT {
            free.reverse();
        }
        for range in free {
            subtree.pass(range[far], range[near], width, work)?;
        }
        subtree.gather(slab, near, &mut beyond);
        if let Some(link) = parent_link {
            if !bans.on_links[link] {
                subtree.pass(slab.end(near), slab.end(near), width, work)?;
            }
            beyond[link] = Some(subtree);
            subtree = Subtree::EMPTY;
        }
    }
    subtree.settle(width, work)?;
    Ok(subtree.finished)
}

/// A slab's place in the tree whose root is the first slab.
#[derive(Clone, Copy)]
struct Visit {
    slab: usize,
    parent_link: Option<usize>,
    /// The end of the slab that this link is in.
    near: usize,
}

/// The slabs in breadth-first order. The error is for slabs that form no tree.
fn parents_first(Decomposition { slabs, links, .. }: &Decomposition) -> Result<Vec<Visit>, String> {
    let mut order = vec![Visit { slab: 0, parent_link: None, near: LEFT }];
    let mut next = 0;
    // A cycle would be walked for ever, so the walk ends once it has more visits than there are slabs.
    while next < order.len() && order.len() <= slabs.len() {
        let visit = order[next];
        for side in [LEFT, RIGHT] {
            for link in slabs[visit.slab].links[side].clone().filter(|&link| Some(link) != visit.parent_link) {
                order.push(Visit { slab: links[link].slabs[side], parent_link: Some(link), near: opposite(side) });
            }
        }
        next += 1;
    }
    if order.len() == slabs.len() { Ok(order) } else { Err(TANGLED.to_owned()) }
}

/// The material on one side of some chord, cut into the fewest pieces. The piece at the chord is still open.
struct Subtree {
    /// The pieces that are finished, if each of `arms` is finished too.
    finished: f64,
    /// What the open piece spans since the last chord that may be cut.
    span: Span,
    /// For each branch that ends in that span, the positions at which the open piece can take over the branch's last
    /// piece: ranges that are apart.
    arms: Vec<Vec<Span>>,
}

impl Subtree {
    const EMPTY: Self = Self { finished: 0.0, span: Span::EMPTY, arms: Vec::new() };

    /// Extends the open piece to one end of the slab, and joins it with those of the children there.
    fn gather(&mut self, slab: &Slab, side: usize, beyond: &mut [Option<Self>]) {
        self.span = self.span.with(slab.end(side));
        for link in slab.links[side].clone() {
            if let Some(child) = beyond[link].take() {
                self.absorb(child);
            }
        }
    }

    fn absorb(&mut self, mut other: Self) {
        // Moving the shorter list into the longer keeps a comb from taking quadratic time.
        if other.arms.len() > self.arms.len() {
            std::mem::swap(&mut self.arms, &mut other.arms);
        }
        self.arms.append(&mut other.arms);
        self.finished += other.finished;
        self.span = self.span.union(other.span);
    }

    /// Finishes the open piece, and gives the positions at which it takes over the most arms, from left to right.
    fn settle(&mut self, width: f64, work: &Meter) -> Result<Vec<Span>, String> {
        let possible = Span::new(self.span.high - width, self.span.low);
        if possible.size() < 0.0 {
            return Err("no cuts along the grain meet the rules".to_owned());
        }
        let mut ends = Vec::new();
        for range in self.arms.drain(..).flatten() {
            let low = range.low.max(possible.low);
            let high = range.high.min(possible.high);
            if low <= high {
                // Adding zero turns -0 into 0, which sorting would tell apart.
                ends.push(RangeEnd { position: low + 0.0, is_high: false });
                ends.push(RangeEnd { position: high + 0.0, is_high: true });
            }
        }
        charge(work, END_WORK * ends.len())?;
        let (arms_taken, positions) = deepest_overlaps(ends, possible);
        self.finished += f64::from(1 - arms_taken);
        Ok(positions)
    }

    /// Goes on through chords that may all be cut, from `from` to `to`, and cuts as late as possible.
    fn pass(&mut self, from: f64, to: f64, width: f64, work: &Meter) -> Result<(), String> {
        self.span = self.span.with(from);
        let mut positions = self.settle(width, work)?;
        let lowest = positions[0].low;
        let highest = positions[positions.len() - 1].high;
        let shortfall = (to - highest - width).max(lowest - to);
        if shortfall > 0.0 {
            // Whole widths make up the shortfall, and the last piece may slide by what they leave over.
            let more = (shortfall / width).ceil();
            let spare = more * width - shortfall;
            self.finished += more;
            let last = if to > from { Span::new(to - width, to - width + spare) } else { Span::new(to - spare, to) };
            positions = vec![last];
        }
        self.span = Span::new(to, to);
        self.arms = vec![positions];
        Ok(())
    }
}

/// An end of a closed range of positions.
struct RangeEnd {
    position: f64,
    is_high: bool,
}

/// The most ranges that share a point, and where that many do; with no ranges, 0 and `everywhere`.
fn deepest_overlaps(mut ends: Vec<RangeEnd>, everywhere: Span) -> (i32, Vec<Span>) {
    // Low ends come first, so that ranges that only touch count as overlapping.
    ends.sort_by(|a, b| a.position.total_cmp(&b.position).then(a.is_high.cmp(&b.is_high)));
    let mut depth = 0;
    let mut greatest_depth = 0;
    let mut deepest = vec![everywhere];
    for pair in ends.windows(2) {
        depth += if pair[0].is_high { -1 } else { 1 };
        if depth > greatest_depth {
            greatest_depth = depth;
            deepest.clear();
        }
        if depth == greatest_depth {
            deepest.push(Span::new(pair[0].position, pair[1].position));
        }
    }
    debug_assert!(!deepest.is_empty());
    (greatest_depth, deepest)
}

/// The left and right ends of the closed ranges of a slab that are not banned, from left to right.
fn free_ranges(slab: Span, bans: &mut [Span], epsilon: f64) -> Vec<[f64; 2]> {
    bans.sort_by(|a, b| a.low.total_cmp(&b.low));
    let closing_ban = Span::new(slab.high, slab.high);
    let mut free = Vec::new();
    let mut start = slab.low;
    for ban in bans.iter().chain([&closing_ban]) {
        let room = ban.low - start;
        // Two bans that just meet leave a lone chord. At an end of the slab, such a chord is left to the links.
        let is_inner = start > slab.low + epsilon && ban.low < slab.high - epsilon;
        if room > epsilon || (is_inner && room >= -epsilon) {
            free.push([start, ban.low.max(start)]);
        }
        start = start.max(ban.high);
    }
    free
}
