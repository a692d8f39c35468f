//! The one gate between a method's cuts and a plan.

use super::constraint::{Breach, Constraint, Origin};
use super::draft::Draft;
use super::drawn_seams::DrawnSeams;
use super::fit;
use super::guides::Guides;
use super::guillotine::Guillotine;
use super::keep_out::KeepOut;
use super::least_neck::LeastNeck;
use super::least_piece::LeastPiece;
use super::plies::Plies;
use super::stagger::Stagger;
use crate::geometry::{Division, Segment, Shape};
use crate::model::Cut;
use crate::solve::problem::{Neck, Problem, Task};

/// Every rule but the fit, the cheapest to check first.
const ALL: [&dyn Constraint; 8] =
    [&Guillotine, &DrawnSeams, &KeepOut, &Guides, &Plies, &Stagger, &LeastPiece, &LeastNeck];

/// Pieces that have been held against every rule. They break none, or only such as moving a cut may mend.
#[derive(Clone, Debug)]
pub struct Partition {
    draft: Draft,
    breaches: Vec<Breach>,
}

impl Partition {
    /// Checks a division of the task's shape. `hints` are the grains to try first.
    ///
    /// # Errors
    ///
    /// The first breach that cannot be mended.
    pub fn check(task: Task, division: Division, hints: &[f64], origin: Origin) -> Result<Self, Breach> {
        let grains = fit::grains(task, &division, hints)?;
        let draft = Draft::new(task.problem, division, grains);
        let mut breaches = Vec::new();
        for constraint in ALL.iter().filter(|constraint| !constraint.is_built_into(origin)) {
            let found = constraint.breaches(task, &draft);
            if let Some(fatal) = found.iter().find(|breach| breach.repair.is_none()) {
                return Err(*fatal);
            }
            breaches.extend(found);
        }
        Ok(Self { draft, breaches })
    }

    /// Whether it keeps every rule.
    pub fn is_sound(&self) -> bool {
        self.breaches.is_empty()
    }

    /// Each has a [`Repair`](super::constraint::Repair).
    pub fn breaches(&self) -> &[Breach] {
        &self.breaches
    }

    pub fn division(&self) -> &Division {
        &self.draft.division
    }

    pub fn pieces(&self) -> &[Shape] {
        &self.draft.division.pieces
    }

    pub fn count(&self) -> usize {
        self.pieces().len()
    }

    /// One for each piece.
    pub fn grains(&self) -> &[f64] {
        &self.draft.grains
    }

    /// Its grains, each once. They are the hints for a plan that differs little from this one.
    pub fn distinct_grains(&self) -> Vec<f64> {
        let mut distinct: Vec<f64> = Vec::new();
        for grain in self.grains() {
            if !distinct.contains(grain) {
                distinct.push(*grain);
            }
        }
        distinct
    }

    /// In an order that works under the guillotine rule, if there is one.
    pub fn cuts(&self) -> &[Cut] {
        &self.draft.order.cuts
    }

    /// The cuts as segments.
    pub fn segments(&self) -> Vec<Segment> {
        self.cuts().iter().map(|cut| cut.segment()).collect()
    }

    /// The necks that are narrower than the problem's clearance.
    pub fn necks(&self, problem: &Problem) -> &[Neck] {
        self.draft.necks(problem)
    }

    /// The cuts, and each piece with its grain.
    pub fn into_parts(self) -> (Vec<Cut>, impl Iterator<Item = (Shape, f64)>) {
        let Draft { division, grains, order, .. } = self.draft;
        (order.cuts, division.pieces.into_iter().zip(grains))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Point};
    use crate::model::{Part, Rules};

    /// A 300 mm square with a V-notch from the left to x = 100.
    fn notched_square() -> Part {
        let corners = [[0, 0], [300, 0], [300, 300], [0, 300], [0, 160], [100, 150], [0, 140]];
        Part::new(Shape::new(Contour::polygon(corners.map(|corner| corner.map(f64::from))), []))
    }

    fn check(part: &Part, rules: &Rules, cuts: &[[[i32; 2]; 2]]) -> Result<Partition, Breach> {
        let problem = Problem::plain(part, rules);
        let task = Task::new(&part.shape, &problem);
        let point = |point: [i32; 2]| Point::from(point.map(f64::from));
        let cuts: Vec<Segment> = cuts.iter().map(|&[from, to]| Segment::line(point(from), point(to))).collect();
        Partition::check(task, task.divide(&task.divider(), &cuts).unwrap(), &[], Origin::Other)
    }

    fn upright_at(x: i32) -> [[[i32; 2]; 2]; 1] {
        [[[x, 0], [x, 300]]]
    }

    #[test]
    fn a_cut_that_keeps_every_rule_is_sound() {
        let partition = check(&notched_square(), &Rules::new(200.0), &upright_at(150)).unwrap();
        assert!(partition.is_sound());
        assert_eq!(partition.grains(), [90.0, 90.0]);
    }

    #[test]
    fn a_piece_that_is_too_large_or_a_seam_in_a_zone_drops_the_plan() {
        let too_large = check(&notched_square(), &Rules::new(200.0), &upright_at(250)).unwrap_err();
        assert!(too_large.cause.contains("fits the stock"), "{too_large}");
        let guarded = notched_square().with_keep_out(Contour::circle(Point::new(150.0, 50.0), 10.0));
        let in_zone = check(&guarded, &Rules::new(200.0), &upright_at(150)).unwrap_err();
        assert_eq!(in_zone.to_string(), format!("a seam enters a keep-out zone at {}", Point::new(150.0, 50.0)));
    }

    #[test]
    fn a_pinwheel_is_dropped_only_under_the_guillotine_rule() {
        let pinwheel =
            [[[0, 100], [200, 100]], [[200, 0], [200, 200]], [[300, 200], [150, 200]], [[150, 300], [150, 100]]];
        assert!(check(&notched_square(), &Rules::new(200.0), &pinwheel).is_ok());
        assert!(check(&notched_square(), &Rules::new(200.0).with_guillotine(true), &pinwheel).is_err());
    }

    #[test]
    fn a_thin_neck_is_kept_for_mending() {
        let partition = check(&notched_square(), &Rules::new(200.0).with_min_neck(8.0), &upright_at(102)).unwrap();
        let [breach] = partition.breaches() else { panic!("one breach") };
        assert_eq!(breach.place, Point::new(102.0, 150.0));
        assert_eq!(breach.repair.unwrap().depth, 0.75);
    }
}
