//! Small shapes made of unit squares, whose best plans can be found by trying all.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::geometry::{Contour, Shape};

type Square = (i32, i32);

pub struct Polyomino {
    squares: Vec<Square>,
    pub shape: Shape,
}

impl Polyomino {
    /// `count` squares in a box of 6 by 5, none of which touch at a corner alone.
    pub fn random(count: usize, random: &mut Rng) -> Self {
        loop {
            let mut squares = vec![(2, 2)];
            while squares.len() < count {
                let (x, y) = (random.i32(0..6), random.i32(0..5));
                let touching = squares.iter().filter(|(a, b)| (a - x).abs() + (b - y).abs() == 1).count();
                if !squares.contains(&(x, y)) && (touching == 1 || touching > 1 && random.u8(..3) == 0) {
                    squares.push((x, y));
                }
            }
            if let Some(shape) = outline(&squares) {
                return Self { squares, shape };
            }
        }
    }

    fn position(&self, square: Square) -> Option<usize> {
        self.squares.iter().position(|&other| other == square)
    }

    /// The squares of `within` that are joined to the first of them, where `is_cut` tells the square right of a cut.
    fn component(&self, within: u32, is_cut: impl Fn(Square) -> bool) -> u32 {
        let (mut found, mut stack) = (0, vec![within.trailing_zeros() as usize]);
        while let Some(index) = stack.pop() {
            if (within & !found) >> index & 1 == 1 {
                found |= 1 << index;
                let (x, y) = self.squares[index];
                let steps = [
                    ((x + 1, y), !is_cut((x + 1, y))),
                    ((x - 1, y), !is_cut((x, y))),
                    ((x, y + 1), true),
                    ((x, y - 1), true),
                ];
                stack.extend(steps.into_iter().filter(|step| step.1).filter_map(|step| self.position(step.0)));
            }
        }
        found
    }

    fn size(&self, set: u32) -> Square {
        let members = || (0..).zip(&self.squares).filter(|(index, _)| set >> index & 1 == 1).map(|(_, square)| square);
        let span =
            |value: fn(&Square) -> i32| members().map(value).max().unwrap() - members().map(value).min().unwrap() + 1;
        (span(|square| square.0), span(|square| square.1))
    }

    /// The fewest connected sets of whole squares that each fit one of the boxes.
    pub fn fewest_sets(&self, boxes: &[Square]) -> usize {
        self.fewest_that(|set| self.fits(set, boxes))
    }

    fn fits(&self, set: u32, boxes: &[Square]) -> bool {
        let size = self.size(set);
        boxes.iter().any(|most| size.0 <= most.0 && size.1 <= most.1)
    }

    /// The same where a set needs `room` beyond each seam on its right, top, left and bottom.
    pub fn fewest_with_room(&self, boxes: &[[f64; 2]], room: [f64; 4]) -> usize {
        const SIDES: [Square; 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
        self.fewest_that(|set| {
            let reach = |side: usize| {
                let (right, up) = SIDES[side];
                let members = (0..).zip(&self.squares).filter(|(index, _)| set >> index & 1 == 1);
                let ends = members.map(|(_, &(x, y))| {
                    let is_seam = self.position((x + right, y + up)).is_some_and(|other| set >> other & 1 == 0);
                    f64::from(x * right + y * up) + 0.5 + if is_seam { room[side] } else { 0.0 }
                });
                ends.fold(f64::MIN, f64::max)
            };
            let size = [reach(0) + reach(2), reach(1) + reach(3)];
            boxes.iter().any(|most| size[0] <= most[0] && size[1] <= most[1])
        })
    }

    /// The fewest pieces that cuts from edge to edge on the lattice leave of a shape without holes.
    pub fn fewest_sawn(&self, boxes: &[Square]) -> usize {
        self.sawn((1 << self.squares.len()) - 1, boxes, &mut BTreeMap::new())
    }

    fn sawn(&self, set: u32, boxes: &[Square], known: &mut BTreeMap<u32, usize>) -> usize {
        if self.fits(set, boxes) {
            return 1;
        }
        if let Some(&count) = known.get(&set) {
            return count;
        }
        let has = |square| self.position(square).is_some_and(|index| set >> index & 1 == 1);
        let mut fewest = usize::MAX;
        for (right, up) in [(1, 0), (0, 1)] {
            // A chord runs between these squares and those a step further.
            let is_inner = |(x, y): Square| has((x, y)) && has((x + right, y + up));
            for &(x, y) in self.squares.iter().filter(|&&(x, y)| is_inner((x, y)) && !is_inner((x - up, y - right))) {
                let near: Vec<Square> =
                    (0..).map(|step| (x + step * up, y + step * right)).take_while(|&it| is_inner(it)).collect();
                let bits = |squares: &[Square]| squares.iter().map(|&it| 1 << self.position(it).unwrap()).sum::<u32>();
                let far: Vec<Square> = near.iter().map(|(x, y)| (x + right, y + up)).collect();
                let mut side = 0;
                let mut rest = set - bits(&far);
                while side & bits(&near) == 0 {
                    side = self.component(rest, |_| false);
                    rest -= side;
                }
                fewest = fewest.min(self.sawn(side, boxes, known) + self.sawn(set - side, boxes, known));
            }
        }
        known.insert(set, fewest);
        fewest
    }

    fn fewest_that(&self, fits: impl Fn(u32) -> bool) -> usize {
        let all = (1_u32 << self.squares.len()) - 1;
        let mut pieces = vec![Vec::new(); self.squares.len()];
        for set in (1..=all).filter(|&set| self.component(set, |_| false) == set && fits(set)) {
            pieces[set.trailing_zeros() as usize].push(set);
        }
        let mut fewest = vec![0];
        for set in 1..=all {
            let first = pieces[set.trailing_zeros() as usize].iter().filter(|&&piece| piece & !set == 0);
            fewest.push(1 + first.map(|piece| fewest[(set - piece) as usize]).min().unwrap());
        }
        fewest[all as usize]
    }

    /// The fewest pieces from upright chords on the lattice, with a least neck of 1 or 2 and a square to keep out of
    /// that is 2 wide and 1 high and has its middle on the left side of `zone`.
    pub fn fewest_by_chords(&self, width: i32, neck: i32, zone: Option<Square>) -> Option<usize> {
        let has = |x, y| self.position((x, y)).is_some();
        let is_inner = |x, y| has(x, y) && has(x - 1, y);
        let is_notch = |x, y| (0..4).filter(|corner| has(x - corner % 2, y - corner / 2)).count() == 3;
        let mut chords: Vec<Vec<Square>> = Vec::new();
        for &(x, bottom) in self.squares.iter().filter(|&&(x, y)| is_inner(x, y) && !is_inner(x, y - 1)) {
            let chord: Vec<Square> = (bottom..).take_while(|&y| is_inner(x, y)).map(|y| (x, y)).collect();
            let is_by_notch = chord[1..].iter().any(|&(x, y)| is_notch(x - 1, y) || is_notch(x + 1, y));
            if (neck < 2 || !is_by_notch) && !zone.is_some_and(|zone| chord.contains(&zone)) {
                chords.push(chord);
            }
        }
        let count = |chosen: u32| {
            let is_cut =
                |square| (0..).zip(&chords).any(|(index, chord)| chosen >> index & 1 == 1 && chord.contains(&square));
            let (mut rest, mut count) = ((1 << self.squares.len()) - 1, 0);
            while rest != 0 {
                let piece = self.component(rest, is_cut);
                (rest, count) = (rest - piece, (self.size(piece).0 <= width).then_some(count + 1)?);
            }
            Some(count)
        };
        (0..1 << chords.len()).filter_map(count).min()
    }
}

fn outline(squares: &[Square]) -> Option<Shape> {
    let mut next = BTreeMap::new();
    for &(x, y) in squares {
        let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
        for (side, beside) in [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)].into_iter().enumerate() {
            if !squares.contains(&beside) && next.insert(corners[side], corners[(side + 1) % 4]).is_some() {
                return None;
            }
        }
    }
    let mut rings = Vec::new();
    while let Some((&start, _)) = next.first_key_value() {
        let ring = std::iter::successors(next.remove(&start), |corner| next.remove(corner));
        rings.push(Contour::polygon(ring.map(|(x, y)| [f64::from(x), f64::from(y)])));
    }
    Some(Shape::new(rings.remove(0), rings))
}
