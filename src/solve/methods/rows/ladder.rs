//! Stops along an axis that leave no piece too short or too long.
//!
//! This is a breadth-first search backwards from the end, on sets of intervals. Each *rung* holds the places from which
//! so many more stops get there, so a walk down the rungs never meets a dead end.

use super::places::Places;
use crate::geometry::Span;
use crate::solve::problem::{MOST_PIECES, Reserve};

/// A walk may have this many stops more than the fewest. That can spare stops in the next row, or stock.
const SPARE_STOPS: usize = 1;

/// A span to be cut into pieces, and where its stops may lie if nothing is in their way.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub span: Span,
    pub first: Span,
    pub last: Span,
    /// The least and the greatest distance between two stops.
    pub step: Span,
    /// What a piece needs beyond a stop at its low end, and at its high end.
    pub room: [f64; 2],
    /// The same at the span's own ends.
    pub end_room: [f64; 2],
}

impl Stretch {
    /// Pieces take at most `limit` with their room, and at least `least` without.
    pub fn new(span: Span, least: f64, limit: f64, reserve: Reserve) -> Self {
        let [before, after] = reserve.sides;
        let start_room = (span.low - reserve.seamed.low + before).clamp(0.0, before);
        let end_room = (reserve.seamed.high + after - span.high).clamp(0.0, after);
        Self {
            span,
            first: Span::new(span.low + least, span.low + limit - start_room - after),
            last: Span::new(span.high - limit + before + end_room, span.high - least),
            step: Span::new(least, limit - before - after),
            room: reserve.sides,
            end_room: [start_room, end_room],
        }
    }

    /// What the piece over `range` takes with its room.
    pub fn taken(&self, range: Span) -> f64 {
        let before = if range.low == self.span.low { self.end_room[0] } else { self.room[0] };
        let after = if range.high == self.span.high { self.end_room[1] } else { self.room[1] };
        range.size() + before + after
    }

    /// The first stop from which whole steps lead to `place`.
    pub fn first_towards(&self, place: f64) -> f64 {
        self.first.high - (self.first.high - place).rem_euclid(self.step.high)
    }

    /// The pieces between `stops`.
    pub fn ranges(&self, stops: &[f64]) -> impl Iterator<Item = Span> {
        let lows = [self.span.low].into_iter().chain(stops.iter().copied());
        let highs = stops.iter().copied().chain([self.span.high]);
        lows.zip(highs).map(|(low, high)| Span::new(low, high))
    }
}

pub struct Ladder {
    stretch: Stretch,
    /// The first holds the places for the last stop.
    rungs: Vec<Places>,
    /// The lowest rung that holds a place for the first stop.
    fewest: usize,
}

/// Where a walk begins.
#[derive(Clone, Copy)]
pub struct Foothold {
    rung: usize,
    pub place: f64,
}

impl Ladder {
    /// `None` where no stops at these places will do.
    pub fn new(stretch: Stretch, places: &Places) -> Option<Self> {
        // Rules that need more than a few times the stops of a bare stretch are taken as unmet, which bounds the work.
        const MOST_STOPS_FACTOR: f64 = 4.0;
        let most_rungs = (MOST_STOPS_FACTOR * (stretch.span.size() / stretch.step.high + 1.0)) as usize;
        let mut rungs = Vec::new();
        let mut fewest = None;
        let mut rung = places.within(stretch.last);
        while !rung.is_empty()
            && rungs.len() <= fewest.map_or(most_rungs.min(MOST_PIECES), |fewest| fewest + SPARE_STOPS)
        {
            if fewest.is_none() && rung.nearest(stretch.first, stretch.first.high).is_some() {
                fewest = Some(rungs.len());
            }
            let next = places.leading_to(&rung, stretch.step);
            rungs.push(std::mem::replace(&mut rung, next));
            if stretch.step.size() < 0.0 {
                break;
            }
        }
        Some(Self { stretch, rungs, fewest: fewest? })
    }

    /// For each number of stops, the first stops that are nearest to the `aims`. Each place comes once, with its fewest.
    pub fn footholds(&self, aims: &[f64], epsilon: f64) -> Vec<Foothold> {
        let mut footholds: Vec<Foothold> = Vec::new();
        for rung in self.fewest..self.rungs.len() {
            for place in aims.iter().filter_map(|aim| self.rungs[rung].nearest(self.stretch.first, *aim)) {
                if footholds.iter().all(|known| (known.place - place).abs() > epsilon) {
                    footholds.push(Foothold { rung, place });
                }
            }
        }
        footholds
    }

    /// The earliest and the latest first stop among the walks with the fewest stops.
    pub fn extremes(&self) -> [Option<f64>; 2] {
        let first = self.stretch.first;
        [first.low, first.high].map(|aim| self.rungs[self.fewest].nearest(first, aim))
    }

    /// The stops of a walk whose steps are as long as they can be.
    pub fn walk(&self, start: Foothold) -> Option<Vec<f64>> {
        self.walk_towards(start, |_| f64::INFINITY)
    }

    /// The fewest stops, as evenly spread as they can be.
    pub fn even_walk(&self) -> Option<Vec<f64>> {
        let span = self.stretch.span;
        let aim = |rung: usize| span.high - span.size() * (rung + 1) as f64 / (self.fewest + 2) as f64;
        let place = self.rungs[self.fewest].nearest(self.stretch.first, aim(self.fewest))?;
        self.walk_towards(Foothold { rung: self.fewest, place }, aim)
    }

    /// `aim` gives the best place on each rung. `None` only where rounding takes a step out of range.
    fn walk_towards(&self, start: Foothold, aim: impl Fn(usize) -> f64) -> Option<Vec<f64>> {
        let step = self.stretch.step;
        let mut stops = Vec::with_capacity(start.rung + 1);
        let mut place = start.place;
        stops.push(place);
        for rung in (0..start.rung).rev() {
            place = self.rungs[rung].nearest(Span::new(place + step.low, place + step.high), aim(rung))?;
            stops.push(place);
        }
        Some(stops)
    }
}
