//! What each method is given.

use std::borrow::Cow;

use super::stock::Stock;
use super::strips::Cells;
use super::taste::Taste;
use super::zone::Zone;
use crate::geometry::{Directions, Divider, Division, Point, Segment, SegmentIndex, Shape, Span};
use crate::model::{Part, Rules, Search};

/// With no least neck, pieces still hang together by this many times the slack, so that rounding cannot part them.
const HAIRLINE: f64 = 8.0;

/// The rules for one part, in the drawing's frame and with every default filled in.
#[derive(Clone)]
pub struct Terms {
    pub stock: Stock,
    pub cuts: Directions,
    pub guillotine: bool,
    pub neck: f64,
    pub zones: Vec<Zone>,
    pub taste: Taste,
    pub search: Search,
}

impl Terms {
    pub fn new(part: &Part, rules: &Rules, neck: f64, search: &Search) -> Self {
        let stock = Stock::new(rules);
        Self {
            cuts: rules.cut_directions(),
            // Guillotine cuts leave the pieces of a convex part convex.
            guillotine: rules.guillotine || rules.convex_pieces,
            neck: neck.max(HAIRLINE * stock.slack),
            zones: part.keep_out.iter().map(|zone| Zone::new(zone, stock.level())).collect(),
            taste: Taste::new(stock.width.min(stock.length), neck, &part.marks),
            search: search.clone(),
            stock,
        }
    }

    /// The same terms with no zones and no least neck.
    pub fn unhindered(&self) -> Self {
        Self { zones: Vec::new(), neck: HAIRLINE * self.stock.slack, ..self.clone() }
    }

    /// The same terms with no room kept at seams.
    pub fn without_reserve(&self) -> Self {
        Self { stock: Stock { allowance: 0.0, tongue: 0.0, ..self.stock.clone() }, ..self.clone() }
    }
}

/// A part, or some of it, to be split.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub shape: &'a Shape,
    pub terms: &'a Terms,
    /// The stretches of its boundary that are seams already. Only kept where seams need room.
    pub seams: &'a [Segment],
    /// A sweep that is kept because several steps need it. It may be of another shape.
    pub swept: Option<&'a Cells<'a>>,
}

impl<'a> Task<'a> {
    pub fn new(shape: &'a Shape, terms: &'a Terms) -> Self {
        Self { shape, terms, seams: &[], swept: None }
    }

    /// The shape's cells for cuts in this direction.
    pub fn cells(&self, direction: f64) -> Option<Cow<'a, Cells<'a>>> {
        let kept = self.swept.filter(|cells| cells.is_of(self.shape, direction));
        kept.map(Cow::Borrowed).or_else(|| Cells::new(self.shape, direction, self.terms.stock.level()).map(Cow::Owned))
    }

    /// The shape made ready to be split. On stock much smaller than the part, the usual reach would spoil an exact fit.
    pub fn divider(&self) -> Divider<'a> {
        Divider::new(self.shape).with_reach_at_most(self.terms.stock.level() / 2.0)
    }

    /// The number of segments in the shape.
    pub fn size(&self) -> usize {
        self.shape.contours().map(|contour| contour.len()).sum()
    }

    /// A grain at which the shape needs no cut; `hints` are tried first.
    pub fn grain(&self, hints: &[f64]) -> Option<f64> {
        self.terms.stock.grain_for(&[&self.shape.outer], self.seams, hints)
    }

    /// For each piece of a division of this shape, the seams on its boundary, with the piece on their left.
    pub fn seams_of(&self, division: &Division) -> Vec<Vec<Segment>> {
        let mut seams = vec![Vec::new(); division.pieces.len()];
        if self.terms.stock.reach() == 0.0 {
            return seams;
        }
        for seam in &division.seams {
            seams[seam.sides[0]].push(seam.segment());
            seams[seam.sides[1]].push(seam.segment().reversed());
        }
        if !self.seams.is_empty() {
            let earlier = SegmentIndex::new(self.seams.iter().copied());
            for (piece, seams) in division.pieces.iter().zip(&mut seams) {
                seams.extend(
                    piece.segments().filter(|edge| earlier.is_within(edge.point_at(0.5), self.terms.stock.slack)),
                );
            }
        }
        seams
    }

    /// What a piece needs beyond a seam at its low and its high end along `axis`, and where on that axis earlier seams
    /// need it too.
    pub fn reserve(&self, axis: Point) -> ([f64; 2], Span) {
        let is_square = |seam: &&Segment| seam.chord().unit().cross(axis).abs() < 1e-6;
        let is_parallel = |seam: &&Segment| seam.chord().unit().dot(axis).abs() < 1e-6;
        let (stock, mut facing) = (&self.terms.stock, self.seams.iter().filter(|seam| !is_square(seam)));
        let seamed = facing.clone().fold(Span::EMPTY, |span, seam| span.union(seam.span(axis)));
        let sides = if facing.all(|seam| is_parallel(&seam)) {
            [-axis, axis].map(|outward| stock.reach_towards(outward))
        } else {
            [stock.reach(); 2]
        };
        (sides, seamed)
    }

    /// For the outline and then each hole, whether it is a small hole.
    pub fn small_holes(&self) -> Vec<bool> {
        let sizes = self.shape.holes.iter().map(|hole| hole.bounds().size());
        std::iter::once(false).chain(sizes.map(|size| self.terms.taste.is_small(size.x.max(size.y)))).collect()
    }
}
