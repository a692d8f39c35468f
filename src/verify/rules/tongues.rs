//! Each seam has room for its tongues: one of its two pieces fits the stock with a strip as deep as a tongue along it.

use super::grain::permitted_grain;
use super::rule::{PartView, Rule, first_faults};
use crate::geometry::{Border, ObbTree, OrientedBox, Point, Segment, SegmentIndex, Span};
use crate::model::Piece;
use crate::verify::fault::Fault;
use crate::verify::partition::Seam;

pub struct Tongues;

impl Rule for Tongues {
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        if part.rules.tongue() == 0.0 {
            return Vec::new();
        }
        let extents = extents(part);
        // A piece that is too large even without tongues has a fault of its own.
        if !extents.iter().all(|extent| extent.fits(part)) {
            return Vec::new();
        }
        let stretches = stretches(part);
        let mut sides = Sides::new(part, &stretches, extents);
        let cramped = (0..stretches.len()).filter(|&stretch| !sides.settle(stretch));
        first_faults(cramped.map(|stretch| fault(part, stretches[stretch])))
    }
}

fn fault(part: &PartView, [(first, seam), (second, _)]: Stretch) -> Fault {
    let [first, second] = [first, second].map(|piece| &part.plan.pieces[piece].id);
    let depth = part.rules.tongue();
    let text =
        format!("the stock has no room for tongues of {depth:.1} mm on {first} or on {second}, along their seam");
    Fault::at("no-room-for-tongue", text, seam.point_at(0.5)).of_piece(first)
}

/// What a piece spans along and across its grain.
#[derive(Clone, Copy)]
struct Extent {
    axes: [Point; 2],
    spans: [Span; 2],
}

impl Extent {
    /// With tongues all along a seam that has the piece on its left.
    fn carrying(mut self, seam: Segment, part: &PartView) -> Self {
        let tongue = -seam.chord().unit().left() * part.rules.tongue();
        for (span, axis) in self.spans.iter_mut().zip(self.axes) {
            *span = span.with((seam.from + tongue).dot(axis)).with((seam.to + tongue).dot(axis));
        }
        self
    }

    fn fits(&self, part: &PartView) -> bool {
        let stock = part.rules.usable_stock().grown(part.tolerances.fit);
        let [along, across] = self.spans;
        along.size() <= stock.max_length() && across.size() <= stock.width
    }
}

/// Of each piece, with its trim.
fn extents(part: &PartView) -> Vec<Extent> {
    let outline = &part.plan.part.shape.outer;
    let border = (part.rules.trim > 0.0).then(|| Border::new(outline, part.rules.trim, part.tolerances.outline));
    let trim = border.flatten().map(|border| (border, SegmentIndex::new(part.cuts.segments().iter().copied())));
    let extent = |piece: &Piece| {
        let along = Point::at_angle(permitted_grain(part, piece.grain).unwrap_or(piece.grain));
        let axes = [along, along.left()];
        let trimmed = trim.as_ref().map(|(border, cuts)| border.added_to(&piece.shape, cuts).shape);
        Extent { axes, spans: axes.map(|axis| trimmed.as_ref().unwrap_or(&piece.shape).span(axis)) }
    };
    part.plan.pieces.iter().map(extent).collect()
}

/// A straight stretch of seam between two pieces: each piece, and the stretch with that piece on its left.
type Stretch = [(usize, Segment); 2];

fn stretches(part: &PartView) -> Vec<Stretch> {
    let gap = part.tolerances.gap;
    // The direction of a shorter seam is mostly rounding.
    let seams: Vec<&Seam> = part.seams.iter().filter(|seam| seam.segment.length() > gap).collect();
    let tree = ObbTree::new(seams.iter().map(|seam| seam.segment).collect());
    let mut stretches = Vec::new();
    for seam in &seams {
        tree.each(&OrientedBox::around(&seam.segment).grown(2.0 * gap), |other, facing| {
            if seam.piece < seams[other].piece
                && let Some(shared) = shared(seam.segment, *facing, gap)
            {
                stretches.push([(seam.piece, shared), (seams[other].piece, shared.reversed())]);
            }
        });
    }
    stretches
}

/// The stretch of `edge` along which `facing` runs the other way.
fn shared(edge: Segment, facing: Segment, gap: f64) -> Option<Segment> {
    let [from, to] = [facing.to, facing.from].map(|end| edge.fraction_of(end).clamp(0.0, 1.0));
    let shared = Segment::line(edge.point_at(from), edge.point_at(to));
    let is_beside = [shared.from, shared.to].iter().all(|&end| facing.distance(end) <= 2.0 * gap);
    (is_beside && (to - from) * edge.length() > 4.0 * gap).then_some(shared)
}

/// Which piece of each stretch carries its tongues.
///
/// A piece is too large exactly when two of its strips are too far apart, so this is 2-satisfiability. A choice whose
/// forced consequences all hold need never be taken back (Even, Itai and Shamir, SIAM Journal on Computing 5, 1976).
struct Sides<'a> {
    part: &'a PartView<'a>,
    stretches: &'a [Stretch],
    /// For each piece, its stretches and its side of each.
    of_piece: Vec<Vec<(usize, usize)>>,
    /// With the tongues that are settled.
    extents: Vec<Extent>,
    carriers: Vec<Option<usize>>,
}

impl<'a> Sides<'a> {
    fn new(part: &'a PartView<'a>, stretches: &'a [Stretch], extents: Vec<Extent>) -> Self {
        let mut of_piece = vec![Vec::new(); extents.len()];
        for (number, stretch) in stretches.iter().enumerate() {
            for (side, &(piece, _)) in stretch.iter().enumerate() {
                of_piece[piece].push((number, side));
            }
        }
        let mut sides = Self { part, stretches, of_piece, extents, carriers: vec![None; stretches.len()] };
        // A free choice must not crowd out a stretch that has only one side to choose.
        for stretch in 0..stretches.len() {
            if !(sides.has_room(stretch, 0) && sides.has_room(stretch, 1)) {
                sides.settle(stretch);
            }
        }
        sides
    }

    /// Whether the stretch has a carrier, or can get one.
    fn settle(&mut self, stretch: usize) -> bool {
        self.carriers[stretch].is_some() || self.try_side(stretch, 0) || self.try_side(stretch, 1)
    }

    fn has_room(&self, stretch: usize, side: usize) -> bool {
        let (piece, seam) = self.stretches[stretch][side];
        self.extents[piece].carrying(seam, self.part).fits(self.part)
    }

    /// Chooses a side and all that this forces, or changes nothing.
    fn try_side(&mut self, stretch: usize, side: usize) -> bool {
        let mut forced = vec![(stretch, side)];
        let mut trail: Vec<(usize, usize, Extent)> = Vec::new();
        while let Some((stretch, side)) = forced.pop() {
            if self.carriers[stretch] == Some(side) {
                continue;
            }
            if self.carriers[stretch].is_some() || !self.has_room(stretch, side) {
                for (stretch, piece, extent) in trail.into_iter().rev() {
                    self.carriers[stretch] = None;
                    self.extents[piece] = extent;
                }
                return false;
            }
            let (piece, seam) = self.stretches[stretch][side];
            let open: Vec<(usize, usize)> = self.open_sides(piece).filter(|&(other, _)| other != stretch).collect();
            trail.push((stretch, piece, self.extents[piece]));
            self.carriers[stretch] = Some(side);
            self.extents[piece] = self.extents[piece].carrying(seam, self.part);
            let crowded_out = open.into_iter().filter(|&(other, own)| !self.has_room(other, own));
            forced.extend(crowded_out.map(|(other, own)| (other, 1 - own)));
        }
        true
    }

    /// The unsettled stretches whose tongues this piece could still carry.
    fn open_sides(&self, piece: usize) -> impl Iterator<Item = (usize, usize)> {
        let is_open =
            |&(stretch, side): &(usize, usize)| self.carriers[stretch].is_none() && self.has_room(stretch, side);
        self.of_piece[piece].iter().copied().filter(is_open)
    }
}
