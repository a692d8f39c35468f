//! One workpiece that is fed through the machine, a position at a time.
//!
//! The moves are planned once for the whole workpiece, so that offsets, tabs and order do not depend on the seams. Each
//! position then gets those that lie in it.

use super::toolpaths::moves::Move;
use super::toolpaths::router::APPROACH;
use crate::decimal::Decimal;
use crate::geometry::{Bounds, Point, Segment, Span};
use crate::model::{Finished, Layout, Sheet};

/// What passes a limit by less than this many millimetres does not pass it.
const EPSILON: f64 = 1e-6;
/// Decimals of a millimetre in what the operator reads.
const DECIMALS: u8 = 2;

/// How a tool takes up a cut in its middle.
#[derive(Clone, Copy)]
pub enum Entry {
    Beam,
    Cutter { safe_height: f64, plunge_feed: f64 },
}

/// What one position does, in its own frame.
pub struct Position {
    /// From the frame of the whole workpiece's moves.
    shift: Point,
    /// Where it cuts, along x.
    cuts: Span,
    /// Where it draws, which is without the overlap.
    draws: Span,
}

impl Position {
    /// `first` is the sheet of the first position. `None` for a sheet that is no position, such as one for the back.
    pub fn new(sheet: &Sheet, first: &Sheet, finished: &Finished) -> Option<Self> {
        let placement = sheet.placements.first()?;
        let tile = finished.pieces[placement.piece].artwork.tile?;
        let offset = placement.offset();
        // At the workpiece's ends, the tool passes its outline.
        let span = |bounds: Bounds| {
            let low = if placement.piece == 0 { f64::NEG_INFINITY } else { bounds.min.x + offset.x };
            let is_last = placement.piece + 1 == finished.pieces.len();
            Span::new(low, if is_last { f64::INFINITY } else { bounds.max.x + offset.x })
        };
        let shift = offset - first.placements.first()?.offset();
        Some(Self { shift, cuts: span(tile.overlapping.bounds), draws: span(tile.own.bounds) })
    }

    /// The position's own moves, and then its share of the workpiece's. Both are whole programs.
    pub fn moves(&self, mut own: Vec<Move>, whole: &[Move], entry: Entry) -> Vec<Move> {
        // The spindle runs on between the two.
        if matches!(entry, Entry::Cutter { .. }) {
            own.pop_if(|last| *last == Move::ToolOff);
        }
        let mut tool = Tool { entry, moves: own, at: Point::default(), height: 0.0, power: 0.0, is_engaged: false };
        for step in whole {
            self.follow(*step, &mut tool);
        }
        tool.leave();
        if matches!(entry, Entry::Cutter { .. }) {
            tool.moves.push(Move::ToolOff);
        }
        tool.moves
    }

    fn follow(&self, step: Move, tool: &mut Tool) {
        let shifted =
            |segment: Segment| Segment { from: segment.from + self.shift, to: segment.to + self.shift, ..segment };
        match step {
            Move::Rapid(to) => {
                tool.leave();
                tool.at = to + self.shift;
            }
            Move::RapidHeight(height) => {
                tool.leave();
                tool.height = height;
            }
            Move::FeedHeight { height, .. } => {
                tool.height = height;
                if tool.is_engaged {
                    tool.moves.push(step);
                } else if holds(self.cuts, tool.at.x) {
                    tool.enter(tool.at, height);
                }
            }
            Move::Cut { segment, feed } => {
                tool.run(shifted(segment), self.cuts, None, |segment, _| Move::Cut { segment, feed })
            }
            Move::Mark { segment, feed } => {
                tool.run(shifted(segment), self.draws, None, |segment, _| Move::Mark { segment, feed })
            }
            Move::Ramp { segment, height, feed } => {
                tool.run(shifted(segment), self.cuts, Some(height), |segment, height| Move::Ramp {
                    segment,
                    height,
                    feed,
                });
            }
            Move::Tab(middle) if holds(self.draws, middle.x + self.shift.x) => {
                tool.moves.push(Move::Tab(middle + self.shift))
            }
            Move::BeamOn { power } => tool.power = power,
            Move::ToolOff => tool.leave(),
            Move::Tab(_) | Move::Piece(_) | Move::SpindleOn { .. } | Move::TorchOn | Move::Dwell { .. } => {}
        }
    }
}

/// Follows the whole workpiece's moves, and makes only some of them.
struct Tool {
    entry: Entry,
    moves: Vec<Move>,
    /// Where those moves have it, as have `height` and `power`.
    at: Point,
    height: f64,
    power: f64,
    /// Whether it really is there, at work.
    is_engaged: bool,
}

impl Tool {
    /// Makes the stretches of a cut that lie within `limits`. `make` is given each with the height at its end.
    fn run(&mut self, segment: Segment, limits: Span, end_height: Option<f64>, make: impl Fn(Segment, f64) -> Move) {
        let start_height = self.height;
        let end_height = end_height.unwrap_or(start_height);
        let height_at = |fraction: f64| start_height + (end_height - start_height) * fraction;
        for ends in stops(&segment, limits).windows(2) {
            let stretch = segment.between(ends[0], ends[1]);
            let is_crumb = stretch.length() <= EPSILON;
            if !holds(limits, stretch.point_at(0.5).x) {
                self.leave();
            } else if self.is_engaged || !is_crumb {
                self.enter(stretch.from, height_at(ends[0]));
                self.moves.push(make(stretch, height_at(ends[1])));
            }
        }
        self.at = segment.to;
        self.height = end_height;
    }

    fn enter(&mut self, point: Point, height: f64) {
        if std::mem::replace(&mut self.is_engaged, true) {
            return;
        }
        self.moves.push(Move::Rapid(point));
        match self.entry {
            Entry::Beam => self.moves.push(Move::BeamOn { power: self.power }),
            // The pass before came by the same place, so the plunge takes no more than one pass.
            Entry::Cutter { safe_height, plunge_feed } => self
                .moves
                .extend([Move::RapidHeight(APPROACH.min(safe_height)), Move::FeedHeight { height, feed: plunge_feed }]),
        }
    }

    fn leave(&mut self) {
        if std::mem::take(&mut self.is_engaged) {
            self.moves.push(match self.entry {
                Entry::Beam => Move::ToolOff,
                Entry::Cutter { safe_height, .. } => Move::RapidHeight(safe_height),
            });
        }
    }
}

fn holds(limits: Span, x: f64) -> bool {
    limits.low - EPSILON <= x && x <= limits.high + EPSILON
}

/// The fractions at which a segment starts, crosses a limit, and ends.
fn stops(segment: &Segment, limits: Span) -> Vec<f64> {
    let bounds = segment.bounds();
    let mut stops = vec![0.0, 1.0];
    for x in
        [limits.low, limits.high].into_iter().filter(|x| bounds.min.x + EPSILON < *x && *x < bounds.max.x - EPSILON)
    {
        let limit = Segment::line(Point::new(x, bounds.min.y - 1.0), Point::new(x, bounds.max.y + 1.0));
        stops.extend(
            segment.intersections(&limit, EPSILON).into_iter().map(|point| segment.fraction_of(point).clamp(0.0, 1.0)),
        );
    }
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    stops
}

/// What to do before the position on this sheet is cut, in two clauses; nothing for the first.
pub fn steps(sheet: &Sheet, layout: &Layout, finished: &Finished, has_dowels: bool) -> Option<[String; 2]> {
    let placement = sheet.placements.first()?;
    let mut placements = layout.sheets.iter().flat_map(|sheet| &sheet.placements);
    let before = placements.find(|other| other.piece + 1 == placement.piece)?;
    let distance = Decimal(before.offset().x - placement.offset().x, DECIMALS);
    let earlier = &finished.pieces[before.piece].artwork.registers;
    let shared = finished.pieces[placement.piece].artwork.registers.iter().filter(|center| earlier.contains(center));
    let place = |point: Point| format!("X{} Y{}", Decimal(point.x, DECIMALS), Decimal(point.y, DECIMALS));
    let places: Vec<String> = shared.map(|center| place(placement.map_point(*center))).collect();
    let check = match (&places[..], has_dowels) {
        ([], _) => "there are no marks, so keep it against a fence".to_owned(),
        (_, true) => format!("its holes go on pins at {} mm", places.join(" and ")),
        (_, false) => format!("its marks then lie at {} mm", places.join(" and ")),
    };
    Some([format!("feed the workpiece {distance} mm towards -X"), check])
}
