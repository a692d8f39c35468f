//! Small parts made of squares, whose best plans on the lattice can be found by trying all. Each of those is a true
//! plan, so no bound may exceed it.

use fastrand::Rng;
use graincut::{Contour, Mark, Part, ProofKind, Rules, Shape};

use super::{bounds, counts, line, roll, split};

const UNIT: f64 = 100.0;
const SIDE: usize = 4;

/// A set of squares, with the bit `x + SIDE * y` for each.
type Squares = u16;

fn square(x: usize, y: usize) -> Squares {
    1 << (x + SIDE * y)
}

fn point(x: usize, y: usize) -> [f64; 2] {
    [x as f64 * UNIT, y as f64 * UNIT]
}

/// The side that two squares share.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Wall {
    /// Its lower or left end.
    start: [usize; 2],
    is_upright: bool,
}

impl Wall {
    fn all() -> Vec<Self> {
        let pairs = (1..SIDE).flat_map(|across| (0..SIDE).map(move |along| [across, along]));
        let both = |[across, along]: [usize; 2]| {
            [Self { start: [across, along], is_upright: true }, Self { start: [along, across], is_upright: false }]
        };
        pairs.flat_map(both).collect()
    }

    fn sides(self) -> Squares {
        let [x, y] = self.start;
        square(x, y) | if self.is_upright { square(x - 1, y) } else { square(x, y - 1) }
    }

    fn is_inside(self, squares: Squares) -> bool {
        squares & self.sides() == self.sides()
    }

    fn next(self) -> Self {
        let [x, y] = self.start;
        Self { start: if self.is_upright { [x, y + 1] } else { [x + 1, y] }, ..self }
    }
}

/// A piece may span so many squares in x and in y.
#[derive(Clone, Copy, Debug)]
struct Limits {
    size: [usize; 2],
    may_cut_level: bool,
    may_cut_upright: bool,
}

/// Columns that stand on one line, perhaps with a hole, and with drawn seams.
#[derive(Debug)]
struct Skyline {
    heights: [usize; SIDE],
    has_hole: bool,
    /// Each is a straight run of walls.
    drawn: Vec<Vec<Wall>>,
}

impl Skyline {
    fn random(random: &mut Rng) -> Self {
        let has_hole = random.u8(..3) == 0;
        let heights = std::array::from_fn(|x| random.usize(if has_hole && x < 3 { 3 } else { 1 }..=SIDE));
        Self { heights, has_hole, drawn: Vec::new() }
    }

    fn squares(&self) -> Squares {
        let all: Squares = (0..SIDE).flat_map(|x| (0..self.heights[x]).map(move |y| square(x, y))).sum();
        if self.has_hole { all - square(1, 1) } else { all }
    }

    /// Draws a seam from edge to edge. It may end on the hole, where it parts nothing by itself.
    fn draw_seam(&mut self, random: &mut Rng) {
        let inner: Vec<Wall> = Wall::all().into_iter().filter(|wall| wall.is_inside(self.squares())).collect();
        let is_free = |wall: &Wall| !self.drawn.concat().contains(wall);
        let starts = inner.iter().filter(|wall| is_free(wall) && !inner.iter().any(|other| other.next() == **wall));
        let Some(first) = random.choice(starts.copied().collect::<Vec<_>>()) else { return };
        let run = std::iter::successors(Some(first), |wall| Some(wall.next()).filter(|next| inner.contains(next)));
        self.drawn.push(run.collect());
    }

    /// It lies so many squares to the `right`.
    fn part(&self, right: usize) -> Part {
        let at = |x: usize, y: usize| point(x + right, y);
        let mut corners = vec![at(0, 0), at(SIDE, 0)];
        corners.extend((0..SIDE).rev().flat_map(|x| [at(x + 1, self.heights[x]), at(x, self.heights[x])]));
        corners.dedup();
        let hole = self.has_hole.then(|| Contour::polygon([at(1, 1), at(2, 1), at(2, 2), at(1, 2)]));
        let seam = |run: &Vec<Wall>| -> Mark {
            let [from, to] = [run[0], run[run.len() - 1].next()].map(|wall| at(wall.start[0], wall.start[1]));
            line(from, to)
        };
        self.drawn.iter().map(seam).fold(Part::new(Shape::new(Contour::polygon(corners), hole)), Part::with_seam)
    }

    /// The fewest pieces of whole squares, by dynamic programming over the sets of squares.
    fn fewest(&self, limits: Limits) -> Option<usize> {
        let all = self.squares();
        let walls: Vec<Wall> = Wall::all().into_iter().filter(|wall| wall.is_inside(all)).collect();
        let drawn = self.drawn.concat();
        let keeps_rules = |piece: Squares, wall: &Wall| {
            let is_seam = (piece & wall.sides()).count_ones() == 1;
            let may_cut = if wall.is_upright { limits.may_cut_upright } else { limits.may_cut_level };
            if drawn.contains(wall) { !wall.is_inside(piece) } else { may_cut || !is_seam }
        };
        let is_piece = |&piece: &Squares| {
            piece & !all == 0
                && fits(piece, limits.size)
                && walls.iter().all(|wall| keeps_rules(piece, wall))
                && is_connected(piece, &walls)
        };
        let pieces: Vec<Squares> = (1..=all).filter(is_piece).collect();

        let mut fewest = vec![None; usize::from(all) + 1];
        fewest[0] = Some(0);
        for done in 0..all {
            let Some(count) = fewest[usize::from(done)] else { continue };
            let first_left = 1 << (all & !done).trailing_zeros();
            for piece in pieces.iter().filter(|&piece| piece & first_left != 0 && piece & done == 0) {
                let known = &mut fewest[usize::from(done | piece)];
                *known = Some(known.map_or(count + 1, |known: usize| known.min(count + 1)));
            }
        }
        fewest[usize::from(all)]
    }
}

fn fits(piece: Squares, [wide, high]: [usize; 2]) -> bool {
    let members = || (0..SIDE * SIDE).filter(move |bit| piece >> bit & 1 == 1);
    let extent = |of: fn(usize) -> usize| members().map(of).max().unwrap() - members().map(of).min().unwrap() + 1;
    extent(|bit| bit % SIDE) <= wide && extent(|bit| bit / SIDE) <= high
}

fn is_connected(piece: Squares, walls: &[Wall]) -> bool {
    let mut found: Squares = 1 << piece.trailing_zeros();
    let leads_on = |wall: &Wall, found: Squares| wall.is_inside(piece) && (wall.sides() & found).count_ones() == 1;
    while let Some(wall) = walls.iter().find(|wall| leads_on(wall, found)) {
        found |= wall.sides();
    }
    found == piece
}

/// Stock of whole squares. A roll is cut only along its grain, and a sheet across it too.
#[derive(Clone, Copy, Debug)]
struct Stock {
    width: usize,
    length: Option<usize>,
}

impl Stock {
    fn random(random: &mut Rng) -> Self {
        Self { width: random.usize(1..=2), length: random.bool().then(|| random.usize(2..=3)) }
    }

    fn rules(self, grains: &str) -> Rules {
        let rules = roll(self.width as f64 * UNIT, grains);
        match self.length {
            Some(length) => rules.with_length(length as f64 * UNIT).with_cuts("0,90".parse().unwrap()),
            None => rules,
        }
    }

    fn limits(self, is_grain_upright: bool) -> Limits {
        let length = self.length.unwrap_or(SIDE);
        Limits {
            size: if is_grain_upright { [self.width, length] } else { [length, self.width] },
            may_cut_level: !is_grain_upright || self.length.is_some(),
            may_cut_upright: is_grain_upright || self.length.is_some(),
        }
    }
}

#[test]
fn no_bound_under_drawn_seams_exceeds_brute_force() {
    let mut random = Rng::with_seed(1);
    let mut met = 0;
    let mut raised = 0;
    for _ in 0..60 {
        let mut skyline = Skyline::random(&mut random);
        let stock = Stock::random(&mut random);
        let is_upright = random.bool();
        let free = skyline.fewest(stock.limits(is_upright));
        for _ in 0..random.usize(1..=2) {
            skyline.draw_seam(&mut random);
        }
        let Some(fewest) = skyline.fewest(stock.limits(is_upright)) else { continue };

        let plan = split([skyline.part(0)], &stock.rules(if is_upright { "90" } else { "0" }));
        let bound = bounds(&plan)[0];
        assert!(bound <= fewest, "at least {bound}, where {fewest} do: {skyline:?} on {stock:?}, {is_upright}");
        met += usize::from(bound == fewest);
        raised += usize::from(free.is_some_and(|free| bound > free));
    }
    assert!(met >= 45 && raised >= 20, "{met} bounds were met, and the seams raised {raised}");
}

#[test]
fn no_bound_under_the_same_grain_exceeds_brute_force_at_either_grain() {
    let mut random = Rng::with_seed(2);
    let mut met = 0;
    let mut by_each_grain = 0;
    let mut at_worse_grain = 0;
    for _ in 0..30 {
        let mut skylines = [Skyline::random(&mut random), Skyline::random(&mut random)];
        if random.u8(..3) == 0 {
            skylines[0].draw_seam(&mut random);
        }
        let stock = Stock::random(&mut random);
        let parts = [skylines[0].part(0), skylines[1].part(2 * SIDE)];
        let plan = split(parts, &stock.rules("0,90").with_same_grain(true));

        for (index, skyline) in skylines.iter().enumerate() {
            let at_grains = [false, true].map(|is_upright| skyline.fewest(stock.limits(is_upright)));
            let fewest = at_grains.into_iter().flatten().min().unwrap();
            let bound = bounds(&plan)[index];
            assert!(bound <= fewest, "at least {bound}, where {fewest} do: {skyline:?} on {stock:?}");
            met += usize::from(bound == fewest);
            by_each_grain += usize::from(plan.parts()[index].proof_kind() == ProofKind::EachGrain);
            // Here the bound of the chosen grain alone would be too high.
            at_worse_grain += usize::from(counts(&plan)[index] > fewest);
        }
    }
    assert!(met >= 45 && by_each_grain >= 10 && at_worse_grain >= 2, "{met}, {by_each_grain}, {at_worse_grain}");
}
