//! The moves of a laser.

use super::holding::{Holding, Tabs};
use super::moves::Move;
use super::ring::{Lap, Ring};
use crate::cam::setup::Setup;
use crate::cam::shortfalls::Shortfalls;
use crate::geometry::{Contour, Segment};
use crate::model::{Layer, Sheet, Toolpath};

/// Checked settings. Feeds are millimetres a minute, and powers are percent.
pub struct LaserSettings {
    pub feed: f64,
    pub power: f64,
    pub passes: u32,
    pub mark_feed: f64,
    pub mark_power: Option<f64>,
    pub full_power: f64,
    pub tabs: Tabs,
}

/// How one layer is burnt.
struct Beam {
    feed: f64,
    power: f64,
    passes: u32,
    cuts_through: bool,
}

impl LaserSettings {
    pub fn moves(&self, setup: &Setup, sheet: &Sheet, shortfalls: &mut Shortfalls) -> Vec<Move> {
        let mut laps = self.laps(setup, sheet, shortfalls).into_iter();
        // The beam may be on from whatever ran before.
        let mut moves = vec![Move::ToolOff];
        for toolpath in &sheet.toolpaths {
            let lap = if is_ring(toolpath) { laps.next() } else { None };
            let Some(beam) = self.beam(toolpath.layer) else { continue };
            moves.push(Move::Piece(toolpath.piece));
            moves.extend(lap.iter().flat_map(Lap::tab_middles).map(Move::Tab));
            let runs: Vec<Vec<Segment>> = match lap {
                Some(lap) => lap.stretches.into_iter().filter(|run| !run.is_tab).map(|run| run.segments).collect(),
                None => vec![toolpath.path.segments().collect()],
            };
            for _ in 0..beam.passes {
                for run in &runs {
                    self.burn(&mut moves, run, &beam);
                }
            }
        }
        moves
    }

    /// One for each closed cut, in their order.
    fn laps(&self, setup: &Setup, sheet: &Sheet, shortfalls: &mut Shortfalls) -> Vec<Lap> {
        let contour = |toolpath: &Toolpath| Contour::new(toolpath.path.vertices.iter().copied());
        let ring = |toolpath: &Toolpath| Ring {
            takes_tabs: contour(toolpath).signed_area() > 0.0,
            ..Ring::new(contour(toolpath), toolpath.piece)
        };
        let rings: Vec<Ring> = sheet.toolpaths.iter().filter(|toolpath| is_ring(toolpath)).map(ring).collect();
        let cut_width = setup.plan.rules.kerf;
        let holding = Holding { setup, sheet, tabs: self.tabs, cut_width, extra_width: 0.0, holds_offcuts: false };
        holding.laps(&rings, shortfalls)
    }

    /// `None` for marks that are left out.
    fn beam(&self, layer: Layer) -> Option<Beam> {
        if layer.is_drawn() {
            return self.mark_power.map(|power| Beam { feed: self.mark_feed, power, passes: 1, cuts_through: false });
        }
        Some(Beam { feed: self.feed, power: self.power, passes: self.passes, cuts_through: true })
    }

    /// The beam is switched off after each run, so that no travel burns even where laser mode is off.
    fn burn(&self, moves: &mut Vec<Move>, run: &[Segment], beam: &Beam) {
        let Some(first) = run.first() else { return };
        moves.push(Move::Rapid(first.from));
        moves.push(Move::BeamOn { power: beam.power / 100.0 * self.full_power });
        let feed = beam.feed;
        for &segment in run {
            moves.push(if beam.cuts_through { Move::Cut { segment, feed } } else { Move::Mark { segment, feed } });
        }
        moves.push(Move::ToolOff);
    }
}

fn is_ring(toolpath: &Toolpath) -> bool {
    toolpath.layer.is_edge() && toolpath.path.closed
}
