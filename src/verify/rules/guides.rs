//! A seam that is parallel to a guide lies on one. Drawn seams lie where they were drawn.

use super::given::Given;
use super::rule::{PartView, Rule};
use crate::geometry::{ObbTree, Path, Point, Segment};
use crate::model::Guide;
use crate::verify::fault::Fault;

pub struct Guides;

impl Rule for Guides {
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        let lines = part.plan.part.guides.iter().flat_map(Path::segments);
        let guides: Vec<Segment> = lines.filter(|line| line.from != line.to).map(run_on).collect();
        if guides.is_empty() {
            return Vec::new();
        }
        let given = Given::of(part);
        let tolerance = Guide::TOLERANCE + part.tolerances.gap;
        part.cut_faults(|index, cut| {
            // Rounding turns a short cut, so one that is only just parallel gets the benefit of the doubt.
            let most_lean = Guide::PARALLEL * cut.length() - part.tolerances.gap;
            let is_parallel = |guide: &&Segment| guide.chord().unit().cross(cut.chord()).abs() < most_lean;
            let parallel: Vec<Segment> = guides.iter().filter(is_parallel).copied().collect();
            if parallel.is_empty() {
                return None;
            }
            let parallel = ObbTree::new(parallel);
            let place = point_off(cut, &parallel, &given, tolerance)?;
            let distance = parallel.segments().iter().map(|guide| guide.distance(place)).fold(f64::INFINITY, f64::min);
            Some(
                Fault::at("off-guide", format!("cut {} is parallel to a guide, and lies on none", index + 1), place)
                    .by(distance),
            )
        })
    }
}

fn run_on(guide: Segment) -> Segment {
    let beyond = guide.chord().unit() * Guide::RUN_ON;
    Segment::line(guide.from - beyond, guide.to + beyond)
}

/// A point of the cut that is neither on a guide nor on a drawn seam.
fn point_off(cut: &Segment, guides: &ObbTree, given: &Given, tolerance: f64) -> Option<Point> {
    let mut stops = guides.stops_along(cut, tolerance);
    stops.extend(given.stops_along(cut));
    stops.sort_by(f64::total_cmp);
    let stretches = stops.windows(2).map(|pair| cut.between(pair[0], pair[1]));
    let mut added = stretches.filter(|stretch| stretch.length() > tolerance && !given.is_drawn(stretch));
    // A cut that leans across a guide is on it in the middle only.
    added.find_map(|stretch| {
        let points = [0.5, 0.0, 1.0].map(|fraction| stretch.point_at(fraction));
        points.into_iter().find(|point| !guides.is_within(*point, 2.0 * tolerance))
    })
}
