//! Makes the cuts that saw the witnesses in the true part, and slides them until the pieces are as small as can be.

use super::chords::Parting;
use super::recursion::Fork;
use crate::geometry::{Divider, Point, Segment, Shape, Span};
use crate::solve::bound::witness::bit_set::WitnessSet;
use crate::solve::cells::{Cells, LEFT, RIGHT};
use crate::work::Meter;

/// How often the part is cut. Between two times the cuts slide as though the pieces were boxes.
const CUTTINGS: usize = 3;
const SLIDES: usize = 40;
/// A cut stays this share of its range away from the witnesses and notches that end it.
const CLEAR_SHARE: f64 = 1e-3;
/// The work to divide a shape, and for each of its segments.
const DIVIDE_WORK: usize = 10_000;
const SEGMENT_WORK: usize = 600;
/// The work to slide one cut against one piece.
const SLIDE_WORK: usize = 10;

/// A part with its two directions of cuts. Every pair here has a value for each; its `x` runs across those cuts.
pub struct Bench<'a> {
    pub shape: &'a Shape,
    pub cells: [Cells<'a>; 2],
    /// For each permitted grain, the most that a piece spans.
    pub limits: Vec<[f64; 2]>,
    pub epsilon: f64,
    pub work: &'a Meter,
}

/// The part in pieces.
pub struct Trial {
    pub pieces: Vec<Piece>,
    pub seams: Vec<Segment>,
}

pub struct Piece {
    pub shape: Shape,
    pub spans: [Span; 2],
    witnesses: WitnessSet,
}

/// One cut, and where it may slide without passing a witness.
struct Cut {
    axis: usize,
    witnesses: WitnessSet,
    partings: Vec<Parting>,
    x: f64,
}

impl Cut {
    /// The parting that is nearest to the cut's `x`, and the nearest place in it.
    fn settled(&self) -> Option<(Parting, f64)> {
        let nearest = |parting: &Parting| {
            let clear = CLEAR_SHARE * parting.x.size();
            (*parting, self.x.min(parting.x.high - clear).max(parting.x.low + clear))
        };
        self.partings.iter().map(nearest).min_by(|(_, a), (_, b)| (a - self.x).abs().total_cmp(&(b - self.x).abs()))
    }

    fn range(&self) -> Span {
        self.partings.iter().fold(Span::EMPTY, |range, parting| range.union(parting.x))
    }
}

/// A piece as a box. Each of its sides is fixed, or moves with a cut.
struct Block {
    spans: [Span; 2],
    cuts: [[Option<usize>; 2]; 2],
}

impl Block {
    fn sizes(&self, cuts: &[Cut]) -> [f64; 2] {
        [0, 1].map(|axis| {
            let [low, high] = self.cuts[axis].map(|cut| cut.map(|cut| cuts[cut].x));
            high.unwrap_or(self.spans[axis].high) - low.unwrap_or(self.spans[axis].low)
        })
    }
}

impl Bench<'_> {
    /// `witnesses` are slots with their points in the drawing. `None` where rounding defeats a cut.
    pub fn trial(&self, forks: &[Fork], partings: &[Vec<Parting>], witnesses: &[(usize, Point)]) -> Option<Trial> {
        let mut cuts: Vec<Cut> = forks.iter().map(|fork| cut_for(fork, partings)).collect::<Option<_>>()?;
        let mut trial = self.cut(&mut cuts, witnesses)?;
        for _ in 1..CUTTINGS {
            self.slide(&mut cuts, &trial.pieces);
            trial = self.cut(&mut cuts, witnesses)?;
        }
        Some(trial)
    }

    /// By how much a piece of these sizes is too large each way, at the grain at which it is least so.
    pub fn excess(&self, sizes: [f64; 2]) -> [f64; 2] {
        let excesses = self.limits.iter().map(|limits| [sizes[0] - limits[0], sizes[1] - limits[1]]);
        excesses.min_by(|a, b| a[0].max(a[1]).total_cmp(&b[0].max(b[1]))).unwrap_or(sizes)
    }

    /// Settles each cut on a chord, and makes it.
    fn cut(&self, cuts: &mut [Cut], witnesses: &[(usize, Point)]) -> Option<Trial> {
        let all = witnesses.iter().map(|&(slot, _)| slot).collect();
        let mut trial = Trial { pieces: vec![self.piece(self.shape.clone(), all)], seams: Vec::new() };
        for cut in cuts {
            let (parting, x) = cut.settled()?;
            cut.x = x;
            let position = trial.pieces.iter().position(|piece| piece.witnesses == cut.witnesses)?;
            let whole = trial.pieces.swap_remove(position).shape;
            self.work.spend(DIVIDE_WORK + SEGMENT_WORK * whole.outer.len());
            let chord = self.cells[cut.axis].chord(parting.site, x);
            let division = Divider::new(&whole).with_epsilon_at_most(self.epsilon).divide(&[chord])?;
            let seam = division.seams.first()?;
            // A chord runs upwards, so its left is the side of lower `x`.
            let left = seam.sides[if seam.segment().chord().dot(chord.chord()) > 0.0 { LEFT } else { RIGHT }];
            trial.seams.extend(division.seams.iter().map(|seam| seam.segment()));
            let halves: [Shape; 2] = division.pieces.try_into().ok()?;
            for (number, half) in halves.into_iter().enumerate() {
                let own = if number == left { cut.witnesses & parting.left } else { cut.witnesses - parting.left };
                trial.pieces.push(self.piece(half, own));
            }
        }
        Some(trial)
    }

    fn piece(&self, shape: Shape, witnesses: WitnessSet) -> Piece {
        let spans = [0, 1].map(|axis| {
            let frame = self.cells[axis].chains.frame;
            let span = shape.span(frame.across);
            let origin = frame.origin.dot(frame.across);
            Span::new(span.low - origin, span.high - origin)
        });
        Piece { shape, spans, witnesses }
    }

    /// Moves each cut in turn to where the pieces on its two sides are too large by the same amount.
    fn slide(&self, cuts: &mut [Cut], pieces: &[Piece]) {
        let blocks: Vec<Block> = pieces.iter().map(|piece| self.block(piece, cuts)).collect();
        let ranges: Vec<Span> = cuts.iter().map(Cut::range).collect();
        self.work.spend(SLIDE_WORK * SLIDES * cuts.len() * blocks.len());
        for _ in 0..SLIDES {
            for (number, range) in ranges.iter().enumerate() {
                let axis = cuts[number].axis;
                let worst = |side: usize| {
                    let ending_here = blocks.iter().filter(|block| block.cuts[axis][side] == Some(number));
                    ending_here.map(|block| self.excess(block.sizes(cuts))[axis]).reduce(f64::max)
                };
                // A cut that bounds the pieces of one side only gives those all the room that it can.
                let shift = match (worst(RIGHT), worst(LEFT)) {
                    (Some(before), Some(after)) => (after - before) / 2.0,
                    (Some(before), None) => -before.max(0.0),
                    (None, after) => after.unwrap_or(0.0).max(0.0),
                };
                cuts[number].x = (cuts[number].x + shift).clamp(range.low, range.high);
            }
        }
    }

    fn block(&self, piece: &Piece, cuts: &[Cut]) -> Block {
        let cut_at = |axis: usize, x: f64| {
            let bounds_it =
                |cut: &Cut| piece.witnesses.is_subset(&cut.witnesses) && (cut.x - x).abs() <= 4.0 * self.epsilon;
            cuts.iter().position(|cut| cut.axis == axis && bounds_it(cut))
        };
        let ends = |axis: usize| [piece.spans[axis].low, piece.spans[axis].high].map(|x| cut_at(axis, x));
        Block { spans: piece.spans, cuts: [ends(0), ends(1)] }
    }
}

/// The cut for a fork, in the direction in which it can slide furthest.
fn cut_for(fork: &Fork, partings: &[Vec<Parting>]) -> Option<Cut> {
    let witnesses = fork.halves[0] | fork.halves[1];
    let in_direction = |(axis, partings): (usize, &Vec<Parting>)| {
        let suits = |parting: &&Parting| fork.halves.contains(&(parting.left & witnesses));
        let cut = Cut { axis, witnesses, partings: partings.iter().filter(suits).copied().collect(), x: 0.0 };
        (!cut.partings.is_empty()).then(|| Cut { x: cut.range().middle(), ..cut })
    };
    partings.iter().enumerate().filter_map(in_direction).max_by(|a, b| a.range().size().total_cmp(&b.range().size()))
}
