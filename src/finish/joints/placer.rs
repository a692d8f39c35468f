//! Where tongues stand along each seam, and which of its two pieces carries them.
//!
//! Here a side stands for sockets in its own piece, and so for tongues on its neighbour, the *carrier*.

use super::sizes::Tongue;
use super::tongue::stood_on;
use crate::finish::extent::Extent;
use crate::finish::lane::Lane;
use crate::finish::seams::{Seams, opposite};
use crate::geometry::{RingIndex, Shape, Span};
use crate::model::{Joint, JointKind, PartPlan, Rules};

/// The search for obstacles starts this many epsilons off the seam, so that the seam itself is none.
const OFF_SEAM_EPSILONS: f64 = 4.0;

/// What limits tongues while they are placed.
pub struct Placer<'a> {
    seams: &'a Seams,
    rules: &'a Rules,
    /// From the full size down.
    tongues: &'a [Tongue],
    /// Whether a seam has sockets on both sides for loose keys, and no tongues.
    has_keys: bool,
    pitch: f64,
    /// For each piece.
    boundaries: Vec<RingIndex<'a>>,
    keep_out: RingIndex<'a>,
    /// Each piece's extent with the tongues that it has been promised.
    extents: Vec<Extent>,
    /// For each piece, the boxes around its sockets and tongues so far.
    taken: Vec<Vec<Lane>>,
    /// For each side.
    sockets: Vec<Sockets>,
}

/// What a side would give if no other had tongues.
#[derive(Clone, Copy)]
struct Offer {
    tongues: usize,
    /// The carrier's extent with them.
    extent: Extent,
}

/// A choice of a side that may have to be taken back.
struct Undo {
    side: usize,
    /// The carrier's extent before it.
    extent: Extent,
}

/// The sockets along one side.
#[derive(Clone, Default)]
pub struct Sockets {
    pub size: f64,
    /// Their distances along the side, in order.
    pub places: Vec<f64>,
}

impl<'a> Placer<'a> {
    /// `pieces` are the plan's with any trim, which takes room on the stock.
    pub fn new(
        seams: &'a Seams,
        split: &'a PartPlan,
        pieces: &[&Shape],
        rules: &'a Rules,
        joint: &Joint,
        tongues: &'a [Tongue],
    ) -> Self {
        let grains = split.pieces.iter().map(|piece| piece.grain);
        Self {
            seams,
            rules,
            tongues,
            has_keys: joint.kind == JointKind::Key,
            pitch: joint.spacing(),
            boundaries: seams.shapes.iter().map(RingIndex::of).collect(),
            keep_out: RingIndex::new(&split.part.keep_out),
            extents: pieces
                .iter()
                .zip(grains)
                .map(|(shape, grain)| Extent::of(shape.outer.segments(), grain))
                .collect(),
            taken: vec![Vec::new(); seams.shapes.len()],
            sockets: vec![Sockets::default(); seams.sides.len()],
        }
    }

    /// The sockets of each side. With `keeps_side`, tongues stand where the plan counted them wherever they can.
    ///
    /// All seams get their full-sized tongues before any gets a smaller one, so that a smaller one moves none of those.
    pub fn place_sockets(mut self, keeps_side: bool) -> Vec<Sockets> {
        let (full, shrunk) = self.tongues.split_at(1);
        if keeps_side || self.has_keys {
            let counted: Vec<usize> = (0..self.sockets.len() / 2).map(|seam| self.counted_side(seam)).collect();
            let uncounted: Vec<usize> = counted.iter().copied().map(opposite).collect();
            for (sides, tongues) in [(&counted, full), (&counted, shrunk), (&uncounted, full), (&uncounted, shrunk)] {
                for &side in sides {
                    self.fill(&[side], tongues);
                }
            }
            return self.sockets;
        }
        let chosen = self.choose_sides();
        for tongues in [full, shrunk] {
            for &side in &chosen {
                // The tongues that stand by now may crowd out those that the choice counted on.
                self.fill(&[side, opposite(side)], tongues);
            }
        }
        self.sockets
    }

    /// Gives a seam that is still straight the first of `tongues` that has room, on the first of its `sides` that has.
    fn fill(&mut self, sides: &[usize], tongues: &[Tongue]) {
        if [sides[0], opposite(sides[0])].iter().any(|&side| !self.sockets[side].places.is_empty()) {
            return;
        }
        for tongue in tongues {
            for &side in sides {
                let places = self.places(side, tongue);
                if !places.is_empty() {
                    return self.take(side, tongue, places);
                }
            }
        }
    }

    /// The side of a seam into which the plan lets the tongues stand out.
    fn counted_side(&self, seam: usize) -> usize {
        let first = 2 * seam;
        let inward = self.seams.sides[first].line.chord().left();
        if inward.dot(Joint::TONGUE_SIDE) > 0.0 { first } else { opposite(first) }
    }

    /// Where sockets can stand along a side: clear of everything, and with their tongues within the stock.
    fn places(&self, side: usize, tongue: &Tongue) -> Vec<f64> {
        let line = self.seams.sides[side].line;
        let mut extent = self.extents[self.carrier(side)];
        let mut places = Vec::new();
        for stretch in self.free_stretches(side, tongue) {
            // As many as the pitch allows, centred in the stretch.
            let gaps = (stretch.size() / self.pitch).floor();
            for index in 0..=gaps as usize {
                let place = stretch.middle() + (index as f64 - gaps / 2.0) * self.pitch;
                let grown = extent.with(stood_on(&tongue.profile, line, place).segments());
                if self.has_keys {
                    places.push(place);
                } else if grown.fits(self.rules) {
                    extent = grown;
                    places.push(place);
                }
            }
        }
        places
    }

    /// The stretches of a side in which the middle of a socket has a wall all round it, and the tongue one behind it.
    fn free_stretches(&self, side: usize, tongue: &Tongue) -> Vec<Span> {
        let own = self.seams.sides[side];
        let off_seam = OFF_SEAM_EPSILONS * self.seams.epsilon;
        let ahead = Lane::beside(own.line, Span::new(off_seam, tongue.footprint.y + tongue.wall));
        let behind = Lane::beside(own.line, Span::new(-self.depth_behind(tongue) - tongue.wall, -off_seam));

        let mut blocked: Vec<Span> = ahead.blocked(self.keep_out.near(ahead.bounds())).collect();
        if self.has_keys {
            blocked.extend(behind.blocked(self.keep_out.near(behind.bounds())));
        }
        for (lane, piece) in [(ahead, own.piece), (behind, self.carrier(side))] {
            let bounds = lane.bounds();
            blocked.extend(lane.blocked(self.boundaries[piece].near(bounds)));
            for taken in self.taken[piece].iter().filter(|taken| taken.bounds().meets(bounds)) {
                blocked.extend(lane.blocked(taken.outline().segments()));
            }
        }
        ahead.room(blocked.into_iter(), tongue.footprint.x + 2.0 * tongue.wall)
    }

    /// How deep a joint cuts into the piece behind its side.
    fn depth_behind(&self, tongue: &Tongue) -> f64 {
        if self.has_keys { tongue.footprint.y } else { 0.0 }
    }

    fn carrier(&self, side: usize) -> usize {
        self.seams.neighbour(side)
    }

    /// The carrier's extent with the tongues for these sockets.
    fn carrying(&self, side: usize, tongue: &Tongue, places: &[f64]) -> Extent {
        let mut extent = self.extents[self.carrier(side)];
        for &place in places {
            extent = extent.with(stood_on(&tongue.profile, self.seams.sides[side].line, place).segments());
        }
        extent
    }

    /// Records sockets at these places, for later ones to keep clear of.
    fn take(&mut self, side: usize, tongue: &Tongue, places: Vec<f64>) {
        let own = self.seams.sides[side];
        let carrier = self.carrier(side);
        let lane = Lane::beside(own.line, Span::new(0.0 - self.depth_behind(tongue), tongue.footprint.y));
        for piece in [own.piece, carrier] {
            self.taken[piece].extend(places.iter().map(|&place| lane.stretch(place, tongue.footprint.x)));
        }
        if self.has_keys {
            let mirrored = places.iter().rev().map(|place| own.line.length() - place).collect();
            self.sockets[opposite(side)] = Sockets { size: tongue.size, places: mirrored };
        } else {
            self.extents[carrier] = self.carrying(side, tongue, &places);
        }
        self.sockets[side] = Sockets { size: tongue.size, places };
    }

    /// A side of each seam, such that every seam that can have tongues has them if any choice allows it.
    ///
    /// A piece is too large exactly when two of its tongues are too far apart, so this is 2-satisfiability. It is
    /// solved by limited backtracking (Even, Itai and Shamir, 1976): a choice whose forced consequences hold is never
    /// taken back.
    fn choose_sides(&mut self) -> Vec<usize> {
        let offers: Vec<Offer> = (0..self.seams.sides.len()).map(|side| self.offer(side)).collect();
        let mut chosen = vec![None; offers.len() / 2];
        for seam in 0..chosen.len() {
            if chosen[seam].is_some() {
                continue;
            }
            let preferred = self.preferred_side(seam, &offers);
            let is_settled = self.try_choose(preferred, &offers, &mut chosen)
                || self.try_choose(opposite(preferred), &offers, &mut chosen);
            if !is_settled {
                // It gets whatever still fits when its turn comes.
                chosen[seam] = Some(preferred);
            }
        }
        chosen.into_iter().flatten().collect()
    }

    fn offer(&self, side: usize) -> Offer {
        let full = &self.tongues[0];
        let places = self.places(side, full);
        Offer { tongues: places.len(), extent: self.carrying(side, full, &places) }
    }

    /// The side of a seam that gives more tongues, or as many and leaves its carrier more room on the stock.
    fn preferred_side(&self, seam: usize, offers: &[Offer]) -> usize {
        let first = 2 * seam;
        let second = opposite(first);
        let spare = |side: usize| offers[side].extent.spare(self.rules.usable_stock());
        let is_second_better = if offers[second].tongues == offers[first].tongues {
            spare(second) > spare(first) + self.seams.epsilon
        } else {
            offers[second].tongues > offers[first].tongues
        };
        if is_second_better { second } else { first }
    }

    /// Chooses a side and all that this forces, or changes nothing if some seam would be left without tongues.
    fn try_choose(&mut self, first: usize, offers: &[Offer], chosen: &mut [Option<usize>]) -> bool {
        let mut forced = vec![first];
        let mut trail = Vec::new();
        while let Some(side) = forced.pop() {
            let seam = side / 2;
            if chosen[seam] == Some(side) {
                continue;
            }
            let carrier = self.carrier(side);
            let before = self.extents[carrier];
            let grown = before.union(offers[side].extent);
            if chosen[seam].is_some() || offers[side].tongues == 0 || !grown.fits(self.rules) {
                self.take_back(trail, chosen);
                return false;
            }
            trail.push(Undo { side, extent: before });
            chosen[seam] = Some(side);
            self.extents[carrier] = grown;
            if grown == before {
                continue;
            }
            // Where the carrier has no room left for another seam's tongues, it must take that seam's sockets.
            for &own in &self.seams.of_piece[carrier] {
                let carried = offers[opposite(own)];
                if chosen[own / 2].is_none() && carried.tongues > 0 && !grown.union(carried.extent).fits(self.rules) {
                    forced.push(own);
                }
            }
        }
        true
    }

    fn take_back(&mut self, trail: Vec<Undo>, chosen: &mut [Option<usize>]) {
        for Undo { side, extent } in trail.into_iter().rev() {
            let carrier = self.carrier(side);
            chosen[side / 2] = None;
            self.extents[carrier] = extent;
        }
    }
}
