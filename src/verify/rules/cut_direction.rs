//! Each cut runs in a permitted direction, unless it is drawn.

use super::given::Given;
use super::rule::{PartView, Rule};
use crate::geometry::half_turn;
use crate::verify::fault::Fault;

pub struct CutDirection;

impl Rule for CutDirection {
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        let permitted = part.rules.cut_directions();
        let given = Given::of(part);
        part.cut_faults(|index, cut| {
            let angle = half_turn(cut.chord().angle());
            let (_, degrees_off) = permitted.nearest(angle);
            // The angle of a short cut is mostly rounding, so it is judged by how far its end strays.
            let stray = cut.length() * degrees_off.to_radians().sin();
            let is_drawn = || {
                let stops = given.stops_along(cut);
                stops.windows(2).all(|pair| given.holds(cut.point_at(pair[0].midpoint(pair[1]))))
            };
            (stray > part.tolerances.gap && !is_drawn()).then(|| {
                let number = index + 1;
                let text =
                    format!("cut {number} runs at {angle:.4} degrees, where the rules permit {permitted}; it starts");
                Fault::at("cut-direction", text, cut.from).by(stray)
            })
        })
    }
}
