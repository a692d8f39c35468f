//! The visibility graph of a proof's witnesses and fence posts, with exact predicates (Shewchuk, Discrete and
//! Computational Geometry 18, 1997).

use robust::{Coord, orient2d};

use super::members::Members;
use crate::geometry::{Bounds, Point, Span};
use crate::model::{Whiskers, Witnesses};
use crate::verify::proof::work_limit::charge;
use crate::work::Meter;

/// The work to test a line against one post of a fence and its edge.
const FENCE_POST_WORK: usize = 4;
/// A search costs this for each post that it visits, besides 1 for each word of a set, and so many visits to start.
const VISIT_WORK: usize = 6;
const START_VISITS: usize = 10;

/// A witness, or a vertex of a fence with its neighbours on that fence.
pub struct Post {
    pub at: Point,
    neighbours: Vec<Point>,
    /// From here to the tips of its whiskers.
    whiskers: Vec<Point>,
}

impl Post {
    /// How far along `inward` it lies from `start`, whiskers and all.
    pub fn depths(&self, start: Point, inward: Point) -> Span {
        let depth = (self.at - start).dot(inward);
        self.whiskers.iter().fold(Span::new(depth, depth), |span, tip| span.with(depth + tip.dot(inward)))
    }

    /// Whether a taut path can touch, here, a line that it stays on the `inward` side of.
    pub fn can_touch(&self, inward: Point, epsilon: f64) -> bool {
        self.neighbours.iter().all(|&next| (next - self.at).dot(inward) >= -epsilon)
    }
}

/// One bit for each post.
#[derive(Clone)]
pub struct PostSet {
    words: Vec<u64>,
}

impl PostSet {
    /// The posts that pass the test.
    pub fn filtered(posts: &[Post], test: impl Fn(&Post) -> bool) -> Self {
        let word = |posts: &[Post]| posts.iter().rev().fold(0, |word, post| (word << 1) | u64::from(test(post)));
        Self { words: posts.chunks(64).map(word).collect() }
    }

    pub fn contains(&self, post: usize) -> bool {
        (self.words[post / 64] >> (post % 64)) & 1 == 1
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self { words: self.words.iter().zip(&other.words).map(|(mine, theirs)| mine & theirs).collect() }
    }

    fn insert(&mut self, post: usize) {
        self.words[post / 64] |= 1 << (post % 64);
    }

    /// Moves the members that `other` has too onto the stack.
    fn move_shared(&mut self, other: &Self, stack: &mut Vec<usize>) {
        for (index, (mine, theirs)) in self.words.iter_mut().zip(&other.words).enumerate() {
            while *mine & theirs != 0 {
                let bit = (*mine & theirs).trailing_zeros() as usize;
                *mine ^= 1 << bit;
                stack.push(64 * index + bit);
            }
        }
    }
}

pub struct TautPaths {
    /// The witnesses come first.
    pub posts: Vec<Post>,
    pub witness_count: usize,
    /// For each post, those that a taut stretch leads to.
    stretches: Vec<PostSet>,
}

impl TautPaths {
    /// `whiskers_of` gives the whiskers of a post from its place and its neighbours.
    pub fn new(
        proof: &Witnesses,
        whiskers_of: impl Fn(Point, &[Point]) -> Vec<Point>,
        work: &Meter,
    ) -> Result<Self, String> {
        let witness = |(index, &at): (usize, &Point)| {
            let whiskers = proof.whiskers.iter().flat_map(|all| Whiskers::offsets(all.direction, all.lengths[index]));
            Post { at, neighbours: Vec::new(), whiskers: whiskers.collect() }
        };
        let mut posts: Vec<Post> = proof.points.iter().enumerate().map(witness).collect();
        for fence in &proof.fences {
            posts.extend(
                posts_of(fence)
                    .into_iter()
                    .map(|post| Post { whiskers: whiskers_of(post.at, &post.neighbours), ..post }),
            );
        }
        let fence_work = FENCE_POST_WORK * proof.fences.iter().map(Vec::len).sum::<usize>();
        let mut stretches = vec![PostSet::filtered(&posts, |_| false); posts.len()];
        for (index, post) in posts.iter().enumerate() {
            for (earlier, other) in posts[..index].iter().enumerate().filter(|(_, other)| is_tangent(post, other)) {
                charge(work, fence_work)?;
                if !proof.fences.iter().any(|fence| blocks(fence, post.at, other.at)) {
                    stretches[index].insert(earlier);
                    stretches[earlier].insert(index);
                }
            }
        }
        Ok(Self { posts, witness_count: proof.points.len(), stretches })
    }

    /// The witnesses that paths through the posts of `within` join to `start`, by depth-first search.
    pub fn joined_to(&self, start: usize, within: PostSet, work: &Meter) -> Result<Members, String> {
        let mut unseen = within;
        let mut members = Members::default();
        let mut stack = vec![start];
        let mut visits = START_VISITS;
        while let Some(post) = stack.pop() {
            visits += 1;
            if post < self.witness_count {
                members.insert(post);
            }
            unseen.move_shared(&self.stretches[post], &mut stack);
        }
        charge(work, visits * (VISIT_WORK + unseen.words.len()))?;
        Ok(members)
    }
}

fn posts_of(fence: &[Point]) -> Vec<Post> {
    debug_assert!(fence.len() >= 2, "the places are checked first");
    let post = |(index, &at): (usize, &Point)| {
        let before = fence[..index].last();
        let after = fence.get(index + 1);
        Post { at, neighbours: before.into_iter().chain(after).copied().collect(), whiskers: Vec::new() }
    };
    let mut posts: Vec<Post> = fence.iter().enumerate().map(post).collect();
    // A closed fence repeats its first point, and the two are one post.
    if fence.first() == fence.last()
        && let Some(repeat) = posts.pop()
    {
        posts[0].neighbours.extend(repeat.neighbours);
    }
    posts
}

/// Whether the line between two posts passes the fence of each without entering it, as a taut path does.
fn is_tangent(first: &Post, second: &Post) -> bool {
    let has_neighbour_on =
        |post: &Post, wanted: i8| post.neighbours.iter().any(|&next| side(first.at, second.at, next) == wanted);
    let straddles = |posts: &[&Post]| {
        [LEFT, RIGHT].into_iter().all(|wanted| posts.iter().any(|post| has_neighbour_on(post, wanted)))
    };
    // A path along an edge of a fence stays on one side of it, so the fence must turn the same way at both ends.
    if first.neighbours.contains(&second.at) {
        return !straddles(&[first, second]);
    }
    !straddles(&[first]) && !straddles(&[second])
}

/// Whether the line crosses the fence or passes through a post. A path that brushes a post is two stretches.
fn blocks(fence: &[Point], from: Point, to: Point) -> bool {
    let crosses = |edge: &[Point]| {
        side(from, to, edge[0]) * side(from, to, edge[1]) < 0
            && side(edge[0], edge[1], from) * side(edge[0], edge[1], to) < 0
    };
    let between = Bounds::EMPTY.with(from).with(to);
    let is_passed = |&post: &Point| between.contains(post) && post != from && post != to && side(from, to, post) == 0;
    fence.windows(2).any(crosses) || fence.iter().any(is_passed)
}

const LEFT: i8 = 1;
const RIGHT: i8 = -1;

/// The exact side of the line on which `point` lies, or 0 if it is on it.
fn side(from: Point, to: Point, point: Point) -> i8 {
    let [from, to, point] = [from, to, point].map(|Point { x, y }| Coord { x, y });
    let area = orient2d(from, to, point);
    i8::from(area > 0.0) - i8::from(area < 0.0)
}
