//! The cost that decides between plans with as many pieces. All its terms are on one scale, and less is better.

use super::looks::Looks;
use crate::geometry::{Seam, Segment, Shape};
use crate::solve::constraints::Partition;
use crate::solve::problem::{Problem, Task};

/// For a seam as long as the stock is wide. At this weight, a seam shorter by a tenth of the width is worth making two
/// even pieces differ by a third of it.
const SEAM: f64 = 0.5;
/// For each end of a seam on a small hole, and for a seam across marks: more than any unevenness, less than a sliver.
const BLEMISH: f64 = 1.5;
/// For a piece of no thickness.
const SLIVER: f64 = 5.0;
/// For a neck of no width.
const NECK: f64 = 2.0;
/// For two junctions that all but meet.
const JOG: f64 = 0.3;
/// For each place where a rule is broken: more than all other terms together.
const BREACH: f64 = 1e4;

/// A piece thinner than this share of the stock begins to be a sliver.
const THIN: f64 = 0.2;
/// A seam that passes within this share of the stock of a mark crosses it.
const MARK_MARGIN: f64 = 1e-3;
/// A seam that crosses this many marks is as bad as one that crosses more.
const MOST_COUNTED_MARKS: usize = 8;

/// The cost of a whole plan, and its terms one by one for methods that place a cut at a time.
#[derive(Clone, Copy)]
pub struct Objective<'a> {
    problem: &'a Problem,
}

impl<'a> Objective<'a> {
    /// For each straight cut, so that one long seam beats a staircase.
    pub const CUT: f64 = 0.1;

    pub fn of(problem: &'a Problem) -> Self {
        Self { problem }
    }

    /// The whole cost of a partition of the task's shape. This surveys the shape; to judge many plans of one shape, keep
    /// its [`Looks`] and add their cost to [`Self::search_cost`].
    pub fn cost(task: Task, partition: &Partition) -> f64 {
        Self::search_cost(task, partition) + Looks::of(task).cost(partition)
    }

    /// The cost without the terms for looks, which would only slow down a search for fewer pieces.
    pub fn search_cost(task: Task, partition: &Partition) -> f64 {
        let objective = Objective::of(task.problem);
        let seams = &partition.division().seams;
        let small_holes = task.small_holes();

        let mut cost = Self::CUT * partition.cuts().len() as f64;
        for seam in seams {
            let contours = seam.ends.iter().filter_map(|end| end.contour);
            let on_small_holes = contours.filter(|contour| small_holes[*contour]).count();
            cost += objective.seam(&seam.segment(), on_small_holes);
        }
        let is_between_junctions = |seam: &&Seam| seam.ends.iter().all(|end| end.contour.is_none());
        let jogs = seams.iter().filter(is_between_junctions).map(|seam| objective.jog(seam.segment().length()));
        cost += jogs.sum::<f64>();

        let area_of = |piece: &Shape| piece.outer.signed_area();
        let areas: Vec<f64> = partition.pieces().iter().map(area_of).collect();
        let mean_area = areas.iter().sum::<f64>() / areas.len() as f64;
        for (piece, area) in partition.pieces().iter().zip(areas) {
            // Three areas over the perimeter is between 0.75 and 1.5 times the thickness of any rectangle.
            let thickness = 3.0 * area / piece.outer.length();
            cost += Self::piece(area / mean_area / 2.0, thickness / objective.scale());
        }
        for neck in partition.necks(task.problem) {
            cost += objective.neck(neck.width);
        }
        for repair in partition.breaches().iter().filter_map(|breach| breach.repair) {
            cost += BREACH * (1.0 + repair.depth);
        }
        cost
    }

    /// For a seam's length, for its ends on small holes, and for the marks that it crosses.
    pub fn seam(&self, seam: &Segment, ends_on_small_holes: usize) -> f64 {
        // The root makes the first mark count most: after it, the engraving is spoilt anyway.
        let blemishes = ends_on_small_holes as f64 + (self.crossed_marks(seam) as f64).sqrt();
        SEAM * seam.length() / self.scale() + BLEMISH * blemishes
    }

    /// For a cut of this `length` that has no blemish.
    pub fn plain_cut(&self, length: f64) -> f64 {
        Self::CUT + SEAM * length / self.scale()
    }

    /// For a piece that is about a rectangle with these sides, and has this `share` of the pieces' mean area.
    pub fn block(&self, share: f64, length: f64, height: f64) -> f64 {
        let thickness = 1.5 * length * height / (length + height);
        Self::piece(share / 2.0, thickness / self.scale())
    }

    /// For a neck that is narrower than the clearance.
    pub fn neck(&self, width: f64) -> f64 {
        let shortfall = (1.0 - width / self.problem.clearance).max(0.0);
        NECK * shortfall.powi(2)
    }

    /// From a piece's size and thickness, both as shares of the stock. Squares make even sizes the cheapest.
    pub fn piece(size: f64, thickness: f64) -> f64 {
        let thinness = (1.0 - thickness / THIN).max(0.0);
        size * size + SLIVER * thinness.powi(2)
    }

    /// For a seam from one junction or corner to the next. A very short one takes no joint and looks like a slip.
    fn jog(&self, length: f64) -> f64 {
        JOG * (1.0 - length / (2.0 * self.problem.clearance)).max(0.0)
    }

    fn crossed_marks(&self, seam: &Segment) -> usize {
        let Some(marks) = &self.problem.marks else { return 0 };
        marks.met_by(*seam, self.scale() * MARK_MARGIN).take(MOST_COUNTED_MARKS).count()
    }

    fn scale(&self) -> f64 {
        self.problem.stock.short_side()
    }
}
