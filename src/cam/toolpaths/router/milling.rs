//! The cutter's way down through the stock.

use super::settings::RouterSettings;
use crate::cam::toolpaths::moves::{Move, cuts};
use crate::cam::toolpaths::ring::{Lap, backwards};
use crate::geometry::{Path, Point, Segment};

/// Rapid moves down stop this many millimetres above the stock.
pub const APPROACH: f64 = 1.0;

/// The seconds that a spindle is given to come up to speed.
const SPIN_UP: f64 = 3.0;

/// A depth may exceed a whole number of passes by this share of one, so that rounding adds no pass.
const ROUNDING: f64 = 1e-9;

/// The most turns of a helix, or ways there and back, in one ramp. With less room than that it is steeper, and slower.
const MOST_TURNS: f64 = 12.0;

/// A track whose ends are this many millimetres apart is closed.
const EPSILON: f64 = 1e-6;

/// A router at work. Each operation starts and ends at the safe height.
pub struct Mill<'a> {
    settings: &'a RouterSettings,
    moves: Vec<Move>,
    /// Of the cutter's tip, while it is in a ring.
    height: f64,
}

impl<'a> Mill<'a> {
    pub fn start(settings: &'a RouterSettings) -> Self {
        let lift = Move::RapidHeight(settings.safe_height);
        let moves = vec![lift, Move::SpindleOn { rpm: settings.spindle }, Move::Dwell { seconds: SPIN_UP }];
        Self { settings, moves, height: settings.safe_height }
    }

    pub fn stop(mut self) -> Vec<Move> {
        self.moves.push(Move::ToolOff);
        self.moves
    }

    pub fn announce(&mut self, piece: Option<usize>) {
        self.moves.push(Move::Piece(piece));
    }

    pub fn mark(&mut self, path: &Path, depth: f64) {
        let Some(first) = path.vertices.first() else { return };
        // An open mark ends away from its start, so the cutter is lifted after each pass.
        for height in self.passes(depth) {
            self.moves.push(Move::Rapid(first.point));
            self.hover();
            self.feed_to(height);
            self.moves.extend(path.segments().map(|segment| Move::Mark { segment, feed: self.settings.mark_feed }));
            self.lift();
        }
    }

    /// Peck drilling: the cutter is lifted out after each step, to clear the chips.
    pub fn drill(&mut self, center: Point) {
        self.moves.push(Move::Rapid(center));
        self.hover();
        for height in self.passes(self.settings.depth) {
            self.feed_to(height);
            self.hover();
        }
        self.lift();
    }

    /// Cuts a ring in passes. With a `rough` lap those follow it, and `lap` is one last pass at full depth.
    pub fn ring(&mut self, lap: &Lap, rough: Option<&Lap>) {
        self.moves.extend(lap.tab_middles().map(Move::Tab));
        self.in_passes(rough.unwrap_or(lap));
        if let Some(rough) = rough {
            if let Some(lead) = lap.lead {
                // The lead lies in solid waste, which is cleared in passes too.
                self.lift();
                self.enter(lap.entry_point());
                for height in self.passes(self.settings.depth) {
                    self.go_to(height, &[lead.way_back().reversed()]);
                }
            } else {
                self.cut([Segment::line(rough.start, lap.start)]);
            }
            self.pass(lap, -self.settings.depth);
        }
        self.lift();
    }

    fn in_passes(&mut self, lap: &Lap) {
        self.enter(lap.entry_point());
        for (pass, height) in self.passes(self.settings.depth).enumerate() {
            if pass > 0 {
                self.cut(lap.lead.map(|lead| lead.way_back()));
            }
            self.pass(lap, height);
        }
    }

    fn pass(&mut self, lap: &Lap, height: f64) {
        if let Some(lead) = lap.lead {
            self.go_to(height, &[lead.way_back().reversed()]);
            self.cut([lead.entry]);
        }
        let tab_top = self.settings.tab_height - self.settings.depth;
        for stretch in &lap.stretches {
            self.go_to(if stretch.is_tab { height.max(tab_top) } else { height }, &stretch.segments);
            self.cut(stretch.segments.iter().copied());
        }
        self.cut(lap.lead.map(|lead| lead.exit));
    }

    /// Changes height and ends up where the cutter is. On the way down it may use `track`, which starts there.
    fn go_to(&mut self, height: f64, track: &[Segment]) {
        let drop = self.height - height;
        if drop.abs() < EPSILON {
            return;
        }
        let angle = self.settings.ramp_angle.filter(|_| drop > 0.0 && length(track) > EPSILON);
        let Some(angle) = angle else { return self.feed_to(height) };
        let ramp = ramp(track, drop / angle.to_radians().tan());
        let run = length(&ramp);
        // However steep it is, the cutter sinks no faster than in a plunge.
        let feed = self.settings.feed.min(self.settings.plunge_feed * run.hypot(drop) / drop);
        let mut left = run;
        for segment in ramp {
            left -= segment.length();
            self.moves.push(Move::Ramp { segment, height: height + drop * (left / run).max(0.0), feed });
        }
        self.height = height;
    }

    /// Goes to where a ramp begins, on top of the stock.
    fn enter(&mut self, point: Point) {
        self.moves.push(Move::Rapid(point));
        self.hover();
        if self.settings.ramp_angle.is_some() {
            self.feed_to(0.0);
        }
    }

    /// The height of each pass, in equal steps down to the full depth.
    fn passes(&self, depth: f64) -> impl Iterator<Item = f64> + use<> {
        let count = (depth / self.settings.pass_depth - ROUNDING).ceil().max(1.0);
        (1..=count as usize).map(move |pass| -depth * pass as f64 / count)
    }

    fn cut(&mut self, segments: impl IntoIterator<Item = Segment>) {
        self.moves.extend(cuts(segments, self.settings.feed));
    }

    fn feed_to(&mut self, height: f64) {
        self.height = height;
        self.moves.push(Move::FeedHeight { height, feed: self.settings.plunge_feed });
    }

    fn hover(&mut self) {
        self.height = APPROACH.min(self.settings.safe_height);
        self.moves.push(Move::RapidHeight(self.height));
    }

    fn lift(&mut self) {
        self.height = self.settings.safe_height;
        self.moves.push(Move::RapidHeight(self.height));
    }
}

/// A way of at least the length `run` that comes back to the track's start: round a short closed track, which makes a
/// helix, or else there and back.
fn ramp(track: &[Segment], run: f64) -> Vec<Segment> {
    let is_closed = track.first().zip(track.last()).is_some_and(|(first, last)| first.from.distance(last.to) < EPSILON);
    let turn = if is_closed && length(track) <= run {
        track.to_vec()
    } else {
        let there = head(track, run / 2.0);
        [there.clone(), backwards(&there)].concat()
    };
    let turns = (run / length(&turn) - EPSILON).ceil().clamp(1.0, MOST_TURNS);
    turn.repeat(turns as usize)
}

/// The first stretch of this length, or the whole track if that is shorter.
fn head(track: &[Segment], wanted: f64) -> Vec<Segment> {
    let mut left = wanted;
    let mut head = Vec::new();
    for segment in track {
        if segment.length() >= left {
            head.push(segment.between(0.0, left / segment.length()));
            break;
        }
        head.push(*segment);
        left -= segment.length();
    }
    head
}

fn length(segments: &[Segment]) -> f64 {
    segments.iter().map(Segment::length).sum()
}
