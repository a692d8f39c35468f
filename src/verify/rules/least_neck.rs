//! No seam leaves a piece hanging by less than the least neck.

use super::rule::{PartView, PieceView, Rule};
use crate::verify::fault::{Fault, Neck};

pub struct LeastNeck;

impl Rule for LeastNeck {
    fn piece_faults(&self, part: &PartView, view: &PieceView) -> Vec<Fault> {
        let Some(survey) = &view.survey else { return Vec::new() };
        let id = &view.piece.id;
        let least = part.plan.min_neck;
        let fault = |&neck: &Neck| {
            let text =
                format!("piece {id} hangs by {:.3} mm, less than the least neck of {least:.3} mm,", neck.width());
            Fault::at("neck", text, neck.corner).by(least - neck.width()).with_neck(neck)
        };
        survey.thin_places.necks.iter().map(fault).collect()
    }

    /// The pieces are held to the neck that the plan states, so that must be no less than the rules ask.
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        let in_force = part.plan.min_neck;
        let Some(asked) = part.rules.min_neck.filter(|&asked| in_force < asked) else { return Vec::new() };
        vec![Fault::new(
            "neck",
            format!("the least neck in force is {in_force} mm, where the rules ask for {asked} mm"),
        )]
    }
}
