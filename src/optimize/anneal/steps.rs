//! Small changes to a draft, each kept or dropped at once.

use std::sync::Arc;

use super::draft::Update;
use super::piece::Piece;
use super::walker::Walker;
use crate::geometry::Point;
use crate::layout::with_the_nap;
use crate::optimize::rough::Slice;

/// How often a step slides a seam, turns a piece, and changes the length of the stock. The others move a piece.
const SLIDE_CHANCE: f64 = 0.3;
const TURN_CHANCE: f64 = 0.2;
const STRETCH_CHANCE: f64 = 0.12;

/// How often a slide makes its piece exactly as large as the stock, and how often it ends in line with a corner.
const FIT_CHANCE: f64 = 0.15;
const SNAP_CHANCE: f64 = 0.12;
/// How often the seams in one line slide together.
const IN_LINE_CHANCE: f64 = 0.5;
/// A step that gains is made again, longer by this factor, up to so many times.
const GROWTH: f64 = 1.8;
const MOST_REPEATS: usize = 4;
/// Directions whose angle has a smaller sine are parallel.
const PARALLEL: f64 = 1e-9;
/// The work of finding a corner to slide to, and of keeping a seam square, in about nanoseconds for each corner.
const SNAP_WORK: usize = 10;
const AIMING_WORK: usize = 30;

impl Walker<'_> {
    /// Tries one change to the piece at `index`, by a length between two shares of the stock's shorter side.
    pub fn step(&mut self, index: usize, lengths: [f64; 2]) {
        let length = self.random_length(lengths);
        let part = &self.shop.parts[self.draft.pieces[index].part];
        if self.prices.pressure > 0.0 && self.chance(STRETCH_CHANCE) {
            self.stretch(index, length);
        } else if self.chance(SLIDE_CHANCE)
            && let Some((slice, outward)) = self.seam_of(index)
        {
            self.slide_somehow(index, slice, outward, length);
        } else if part.grains.ranges()[0].size() > 0.0 && self.chance(TURN_CHANCE) {
            self.turn(index, length);
        } else {
            self.nudge(index, length);
        }
    }

    fn try_updates(&mut self, updates: &[Update], allowed: f64) -> bool {
        self.draft.update(updates, allowed, self.shop, &self.meter)
    }

    fn nudge(&mut self, index: usize, length: f64) {
        let direction = match self.random.u8(..4) {
            0 => Point::new(1.0, 0.0),
            1 => Point::new(0.0, 1.0),
            _ => Point::new(self.random.f64() - 0.5, self.random.f64() - 0.5).unit(),
        };
        let mut shift = direction * length;
        let mut allowed = self.allowance();
        let mut may_turn_back = true;
        for _ in 0..=MOST_REPEATS {
            let piece = &self.draft.pieces[index];
            let moved = self.draft.seated(Piece { at: piece.at + shift, ..piece.clone() }, self.shop);
            if moved.at != piece.at && self.try_updates(&[(index, moved)], allowed) {
                shift = shift * GROWTH;
            } else if may_turn_back {
                shift = -shift;
            } else {
                return;
            }
            may_turn_back = false;
            // Only the first try may go uphill.
            allowed = -f64::EPSILON;
        }
    }

    /// Turns the piece so that its ends move by about `length`.
    fn turn(&mut self, index: usize, length: f64) {
        let piece = &self.draft.pieces[index];
        let part = &self.shop.parts[piece.part];
        let wanted = piece.body.grain + (2.0 * length / piece.body.size.length()).to_degrees();
        let mut grain = with_the_nap(part.grains.nearest(wanted).0, part.grain_zero());
        if !self.shop.one_way && Point::at_angle(grain - wanted).x < 0.0 {
            grain += 180.0;
        }
        let turned = self.draft.seated(piece.turned(grain, &self.meter), self.shop);
        let allowed = self.allowance();
        self.try_updates(&[(index, turned)], allowed);
    }

    /// Lengthens or shortens the roll or the last sheet beside the piece, and moves all that lies beyond it.
    fn stretch(&mut self, index: usize, change: f64) {
        let before = self.draft.length;
        let length = (before + change).min(self.shop.stock.max_length());
        if length <= 0.0 || length == before {
            return;
        }
        let side = if self.random.bool() { f64::EPSILON } else { -f64::EPSILON };
        let line = self.draft.pieces[index].center().x + side * before;
        let allowed = self.allowance() - self.prices.pressure * (length - before) / self.shop.scale();

        self.draft.length = length;
        let mut updates = Vec::new();
        for (other, piece) in self.draft.pieces.iter().enumerate() {
            if piece.sheet + 1 == self.draft.sheets {
                let shift = if piece.center().x > line { length - before } else { 0.0 };
                let moved = Piece { at: piece.at + Point::new(shift, 0.0), ..piece.clone() };
                let seated = self.draft.seated(moved, self.shop);
                if seated.at != piece.at || seated.excess != piece.excess {
                    updates.push((other, seated));
                }
            }
        }
        if !self.try_updates(&updates, allowed) {
            self.draft.length = before;
        }
    }

    /// One of the slices that bound a piece, by its index, and the direction out of the piece there.
    pub fn seam_of(&mut self, index: usize) -> Option<(usize, Point)> {
        let piece = &self.draft.pieces[index];
        if self.shop.is_frozen[piece.part] {
            return None;
        }
        let seams = || piece.form.region.edges().filter(|(from, _)| from.is_seam);
        let count = seams().count();
        let (from, to) = seams().nth(self.random.usize(..count.max(1)))?;
        let middle = from.point.lerp(to.point, 0.5);
        let epsilon = self.shop.parts[piece.part].epsilon;
        let steps = &self.draft.carvings[piece.part].steps;
        let slice = steps.iter().position(|step| {
            step.slice.along.cross(middle - step.slice.anchor).abs() <= 2.0 * epsilon
                && step.chords.iter().any(|chord| chord.distance(middle) <= 2.0 * epsilon)
        })?;
        let normal = steps[slice].slice.along.left();
        Some((slice, normal * -normal.dot((to.point - from.point).left()).signum()))
    }

    /// Slides a seam out of the piece at `index` by `length`, or to a place near there that is special.
    fn slide_somehow(&mut self, index: usize, slice: usize, outward: Point, length: f64) {
        let part = self.draft.pieces[index].part;
        let special = if self.chance(FIT_CHANCE) {
            self.spare_towards(index, outward)
        } else if self.chance(SNAP_CHANCE) {
            self.corner_near(part, slice, outward, length)
        } else {
            None
        };
        let takes_line = self.chance(IN_LINE_CHANCE);
        let allowed = self.allowance();
        self.slide(part, slice, outward * special.unwrap_or(length), takes_line, allowed);
    }

    /// How much larger the stock is than the piece in this direction of the part, if that is along an edge of it.
    fn spare_towards(&self, index: usize, direction: Point) -> Option<f64> {
        let piece = &self.draft.pieces[index];
        let spare = self.draft.room(piece.sheet, self.shop) - piece.body.size;
        let grain = Point::at_angle(piece.body.grain);
        if grain.dot(direction).abs() < PARALLEL {
            return Some(spare.y);
        }
        (grain.cross(direction).abs() < PARALLEL).then_some(spare.x)
    }

    /// How far in `direction` the slice must go to meet the inner corner, guide or seam's end that is nearest to `wanted`.
    fn corner_near(&self, part: usize, slice: usize, direction: Point, wanted: f64) -> Option<f64> {
        let rough = &self.shop.parts[part];
        let carving = &self.draft.carvings[part];
        self.meter.spend(SNAP_WORK * rough.outline.corner_count());
        let corners = rough.outline.reflex_corners().map(|[_, corner, _]| corner);
        let ends = carving.chords().flat_map(|chord| [chord.from, chord.to]);
        let guides = rough.plan.part.guides.iter().map(|guide| guide.vertices[0].point - rough.origin);
        let anchor = carving.steps[slice].slice.anchor;
        let distances = corners.chain(ends).chain(guides).map(|point| direction.dot(point - anchor));
        let elsewhere = distances.filter(|distance| distance.abs() > rough.epsilon);
        elsewhere.min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs()))
    }

    fn slide(&mut self, part: usize, slice: usize, shift: Point, takes_line: bool, allowed: f64) {
        let rough = &self.shop.parts[part];
        let before = &self.draft.carvings[part];
        let mut slices = before.slices();
        let Slice { anchor, along, .. } = slices[slice];
        for (number, other) in slices.iter_mut().enumerate() {
            let is_in_line =
                along.cross(other.along).abs() < PARALLEL && along.cross(other.anchor - anchor).abs() <= rough.epsilon;
            if number == slice || (takes_line && is_in_line) {
                other.anchor = other.anchor + shift;
            }
        }
        // A seam across a curved band stays square to it.
        if rough.cuts.ranges()[0].size() > 0.0 {
            self.meter.spend(AIMING_WORK * rough.outline.corner_count());
            if along.cross(rough.across_at(anchor)).abs() < PARALLEL {
                slices[slice].along = rough.across_at(anchor + shift);
            }
        }
        let Some(carving) = before.with_slices(&slices, rough, &self.meter) else { return };
        if carving.pieces.len() != before.pieces.len() {
            return;
        }
        let allowed = allowed - self.prices.seam * (carving.cost - before.cost);
        let updates = self.draft.reshaping(part, &carving, self.shop, &self.meter).updates;
        // Those rules are slow to check, so that is done only for a slide that is wanted.
        let undo = self.shop.ties_seams(part).then(|| self.draft.clone());
        if !self.try_updates(&updates, allowed) {
            return;
        }
        self.draft.carvings[part] = Arc::new(carving);
        if let Some(undo) = undo.filter(|_| !self.shop.admits(part, &self.draft.carvings, &self.meter)) {
            self.draft = undo;
        }
    }
}
