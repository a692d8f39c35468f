//! The ways in which a tradesperson would divide a part. One pattern serves all parts of a job, so equal parts are
//! divided alike.

use std::sync::Arc;

use super::rough::{Carving, Form, Region, RoughPart, Slice};
use crate::geometry::{Directions, Hull, Point, Span};
use crate::model::Stock;
use crate::work::Meter;

/// A remainder is tried in up to so many fills.
const MOST_FILLS: usize = 4;
/// A part is tried in up to so many more segments than it needs, and a ring in up to so many.
const MOST_EXTRA_SEGMENTS: usize = 2;
const MOST_EXTRA_IN_RING: usize = 16;
/// A part of more pieces keeps the solver's seams. Making a pattern takes the cube of their number.
const MOST_PIECES: usize = 80;
/// Corners that turn by less than the angle with this cosine only follow a curve.
const CORNER_COSINE: f64 = 0.7;
/// A part with more inner corners than this is not made of sticks.
const MOST_CORNERS: usize = 12;
/// The radius of a ring's edge varies by less than this share of the ring's own radius.
const ROUNDNESS: f64 = 0.02;

/// Where the seams go in a stretch that is longer than the stock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spread {
    /// Full pieces from the low end, and the remainder at the high one.
    FromLow,
    FromHigh,
    Even,
}

/// Which of the two edges at an inner corner runs on as a seam.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arm {
    /// In a frame this makes a pinwheel.
    Arriving,
    /// The one that is nearer to the part's axis.
    Along,
    Across,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern {
    /// Rows of the stock's width, in lengths that it holds. A narrow row is made of `fills` equal lengths, which then
    /// lie side by side on the stock.
    Rows { is_turned: bool, rows: Spread, lengths: Spread, fills: usize },
    /// Straight sticks between the inner corners, in even lengths.
    Sticks { arm: Arm },
    /// Equal segments, so many more than are needed: radial in a ring, and else across the part's axis.
    Segments { extra: usize },
}

impl Pattern {
    pub fn all(stock: Stock) -> Vec<Self> {
        let spreads = [Spread::Even, Spread::FromLow, Spread::FromHigh];
        let lengths = if stock.is_roll() { &spreads[..1] } else { &spreads[..] };
        let mut all: Vec<Self> = (0..=MOST_EXTRA_IN_RING).map(|extra| Self::Segments { extra }).collect();
        all.extend([Arm::Arriving, Arm::Along, Arm::Across].map(|arm| Self::Sticks { arm }));
        for fills in 1..=MOST_FILLS {
            for is_turned in [false, true] {
                for rows in spreads {
                    all.extend(lengths.iter().map(|&lengths| Self::Rows { is_turned, rows, lengths, fills }));
                }
            }
        }
        all
    }

    /// `start` carved in this way, for the ply of this number; `None` where that does not suit the part. The pieces may still be too large.
    pub fn carve(self, start: &Carving, part: &RoughPart, ply: usize, stock: Stock) -> Option<Carving> {
        if part.plan.pieces.len() > MOST_PIECES {
            return None;
        }
        let mut carver = Carver { part, stock, carving: start.clone() };
        match self {
            Self::Segments { extra } if is_ring(part) => carver.radially(part.plan.pieces.len() + extra, ply)?,
            _ if is_ring(part) => return None,
            Self::Segments { extra } if extra > MOST_EXTRA_SEGMENTS => return None,
            Self::Segments { extra } => carver.in_segments(extra)?,
            Self::Sticks { arm } => carver.in_sticks(arm)?,
            Self::Rows { is_turned, rows, lengths, fills } => {
                let grain = part.grains.nearest(part.axis + if is_turned { 90.0 } else { 0.0 }).0;
                carver.cut_to_size(|_| grain, rows, lengths)?;
                carver.in_fills(grain, fills)?;
            }
        }
        Some(carver.carving)
    }
}

/// Whether the part is round with a round hole in its middle, and may be cut radially.
pub fn is_ring(part: &RoughPart) -> bool {
    let [outer, hole] = &part.outline.rings[..] else { return false };
    let [outer, hole] =
        [outer, hole].map(|ring| ring.iter().fold(Span::EMPTY, |radii, corner| radii.with(corner.point.length())));
    let is_round = outer.size().max(hole.size()) < ROUNDNESS * outer.high;
    // The corners of a square frame lie at one distance too.
    let has_many_corners = part.outline.rings.iter().all(|ring| ring.len() > MOST_CORNERS);
    is_round && has_many_corners && part.cuts.is_any() && part.plan.part.seams.is_empty()
}

struct Carver<'a> {
    part: &'a RoughPart<'a>,
    stock: Stock,
    carving: Carving,
}

impl Carver<'_> {
    fn add(&mut self, slice: Slice) -> Option<()> {
        self.carving = self.carving.with_slice(slice, self.part, &Meter::unlimited())?;
        Some(())
    }

    /// Cuts through `piece` square to `direction`, at `place` along that.
    fn cut_across(&mut self, piece: &Region, direction: Point, place: f64) -> Option<()> {
        if !self.part.cuts.contains(direction.angle() + 90.0) || self.carving.pieces.len() > 2 * MOST_PIECES {
            return None;
        }
        self.carving =
            self.carving.with_line(piece, Slice::new(direction * place, direction.left()), |_| true, self.part)?;
        Some(())
    }

    fn radially(&mut self, count: usize, ply: usize) -> Option<()> {
        let radius = self.part.outline.rings.iter().map(|ring| ring[0].point.length()).sum::<f64>() / 2.0;
        for number in 0..count {
            // The first seam is upright, so the pattern is its own mirror image. Every other ply starts half a segment on.
            let segments = number as f64 + (ply % 2) as f64 / 2.0;
            let along = Point::at_angle(90.0 + 360.0 * segments / count as f64);
            self.add(Slice::new(along * radius, along))?;
        }
        Some(())
    }

    fn in_segments(&mut self, extra: usize) -> Option<()> {
        let outline = self.part.outline.clone();
        let axis = Point::at_angle(self.part.axis);
        let needed = self.count_for(self.span(&outline, axis).size(), self.stock.max_length());
        let count = needed.max(self.part.plan.pieces.len()) + extra;
        for number in 1..count {
            let place = self.part.place_in(&outline, axis, number as f64 / count as f64);
            let [anchor] = outline.middles_on(axis * place, axis.left(), self.part.epsilon)[..] else { return None };
            let across = self.part.across_at(anchor);
            let is_band = across.cross(axis).abs() > CORNER_COSINE;
            self.add(Slice::new(anchor, if is_band { across } else { self.part.cut_near(self.part.axis + 90.0) }))?;
        }
        Some(())
    }

    fn in_sticks(&mut self, arm: Arm) -> Option<()> {
        let outline = self.part.outline.clone();
        let headings =
            |[before, corner, after]: [Point; 3]| (corner, (corner - before).unit(), (corner - after).unit());
        let is_sharp = |(_, arriving, back): &(Point, Point, Point)| -arriving.dot(*back) < CORNER_COSINE;
        let corners: Vec<_> = outline.reflex_corners().map(headings).filter(is_sharp).collect();
        if !(1..=MOST_CORNERS).contains(&corners.len()) {
            return None;
        }
        let axis = Point::at_angle(self.part.axis);
        for (corner, arriving, back) in corners {
            let is_arriving_along = arriving.dot(axis).abs() > back.dot(axis).abs();
            let takes_arriving = arm == Arm::Arriving || is_arriving_along == (arm == Arm::Along);
            let heading = if takes_arriving { arriving } else { back };
            let along = self.part.cut_near(heading.angle());
            let anchor = corner + along * (along.dot(heading).signum() * self.part.clearance / 4.0);
            // A corner that has its seam already, or can take none, is passed over.
            self.add(Slice::new(anchor, along));
        }
        let grains = &self.part.grains;
        let own_grain = |piece: &Region| {
            let hull = Hull::around(piece.rings[0].iter().map(|corner| corner.point).collect());
            grains.nearest(hull.narrowest(&Directions::any()).0).0
        };
        self.cut_to_size(own_grain, Spread::Even, Spread::Even)
    }

    /// Cuts every piece to the stock's width and length, at the grain that it is given.
    fn cut_to_size(&mut self, grain_of: impl Fn(&Region) -> f64, rows: Spread, lengths: Spread) -> Option<()> {
        let mut waiting: Vec<(Arc<Region>, Point)> =
            self.carving.pieces.iter().map(|piece| (piece.clone(), Point::at_angle(grain_of(piece)))).collect();
        while let Some((piece, grain)) = waiting.pop() {
            let limits = [(grain.left(), self.stock.width, rows), (grain, self.stock.max_length(), lengths)];
            let is_too_large = |(direction, limit, _): &(Point, f64, Spread)| {
                self.span(&piece, *direction).size() > limit + self.part.epsilon
            };
            let Some((direction, limit, spread)) = limits.into_iter().find(is_too_large) else { continue };
            let direction = if spread == Spread::FromHigh { -direction } else { direction };
            let span = self.span(&piece, direction);
            let mut place = span.low + limit - self.part.room.at_seams.towards(direction);
            if spread == Spread::Even {
                let count = self.count_for(span.size(), limit);
                place = place.min(self.part.place_in(&piece, direction, 1.0 / count as f64));
            }
            let before = self.carving.pieces.clone();
            self.cut_across(&piece, direction, place)?;
            let is_new = |piece: &&Arc<Region>| !before.iter().any(|old| Arc::ptr_eq(old, piece));
            waiting.extend(self.carving.pieces.iter().filter(is_new).map(|piece| (piece.clone(), grain)));
            if self.carving.steps.len() > 4 * MOST_PIECES {
                return None;
            }
        }
        Some(())
    }

    /// Cuts each piece of which `count` would lie side by side into so many equal lengths.
    fn in_fills(&mut self, grain: f64, count: usize) -> Option<()> {
        let grain = Point::at_angle(grain);
        let mut has_fills = count == 1;
        for piece in self.carving.pieces.clone().into_iter().filter(|_| count > 1) {
            let width = self.span(&piece, grain.left()).size();
            let side_by_side = (self.stock.width / width + 1e-9).floor() as usize;
            let span = piece.span(grain);
            let count = count.min(side_by_side).min((span.size() / width) as usize);
            for number in 1..count {
                self.cut_across(&piece, grain, self.part.place_in(&piece, grain, number as f64 / count as f64))?;
                has_fills = true;
            }
        }
        has_fills.then_some(())
    }

    /// What a piece spans with the room at its seams.
    fn span(&self, piece: &Arc<Region>, direction: Point) -> Span {
        let form = Form::new(piece.clone(), self.part.room);
        form.extremes.iter().fold(Span::EMPTY, |span, point| span.with(point.dot(direction)))
    }

    /// Into how many lengths of at most `limit` something of this size goes, when each new seam needs its room.
    fn count_for(&self, size: f64, limit: f64) -> usize {
        let room = self.part.room.at_seams;
        let at_seam = room.most() + room.allowance;
        (((size - at_seam - self.part.epsilon) / (limit - at_seam)).ceil() as usize).max(1)
    }
}
