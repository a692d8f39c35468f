//! The moves of a plasma torch. Its height is left to the controller.

use super::leads::add_leads;
use super::moves::{Move, cuts};
use super::ring::{Lap, Ring};
use crate::cam::setup::Setup;
use crate::cam::shortfalls::{Shortfall, Shortfalls};
use crate::geometry::Contour;
use crate::model::Sheet;

/// Checked settings, in millimetres, millimetres a minute and seconds.
pub struct PlasmaSettings {
    pub feed: f64,
    pub pierce_delay: f64,
    /// The radius of the arc onto an edge.
    pub lead_in: Option<f64>,
}

impl PlasmaSettings {
    pub fn moves(&self, setup: &Setup, sheet: &Sheet, shortfalls: &mut Shortfalls) -> Vec<Move> {
        let edges = sheet.toolpaths.iter().filter(|toolpath| !toolpath.layer.is_drawn());
        let mut rings: Vec<Ring> =
            edges.map(|edge| Ring::new(Contour::new(edge.path.vertices.iter().copied()), edge.piece)).collect();
        if let Some(radius) = self.lead_in {
            add_leads(&mut rings, radius, setup.material(sheet), setup.plan.rules.kerf);
        }
        let mut moves = vec![Move::ToolOff];
        for ring in &rings {
            // The swirl of the gas leaves the square side of the cut on the right.
            let lap = Lap::new(&ring.contour, ring.lead, &[], 0.0).reversed();
            if self.lead_in.is_some() && lap.lead.is_none() {
                shortfalls.add(Shortfall::NoLead, setup.place(sheet, ring.piece, lap.start));
            }
            moves.extend([Move::Piece(ring.piece), Move::Rapid(lap.entry_point()), Move::TorchOn]);
            if self.pierce_delay > 0.0 {
                moves.push(Move::Dwell { seconds: self.pierce_delay });
            }
            // There is no lead-out: once the ring is closed, the arc has nothing left to burn.
            let edge = lap.stretches.iter().flat_map(|stretch| stretch.segments.iter().copied());
            moves.extend(cuts(lap.lead.map(|lead| lead.entry).into_iter().chain(edge), self.feed));
            moves.push(Move::ToolOff);
        }
        moves
    }
}
