//! Each drawn seam is cut wherever it runs through material.

use super::rule::{PartView, Rule, first_faults};
use crate::geometry::{Path, Point, Segment};
use crate::verify::fault::Fault;

pub struct DrawnSeams;

impl Rule for DrawnSeams {
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        let seams = part.plan.part.seams.iter().flat_map(Path::segments).filter(|seam| seam.from != seam.to);
        let places = seams.filter_map(|seam| uncut_place(part, &seam));
        first_faults(places.map(|place| Fault::at("drawn-seam", "a drawn seam is not cut", place)))
    }
}

fn uncut_place(part: &PartView, seam: &Segment) -> Option<Point> {
    let outline = &part.outline.tree;
    let gap = part.tolerances.gap;
    // Between two meetings with the outline or a cut nothing changes, so the middle speaks for the stretch.
    let mut stops = outline.stops_along(seam, part.tolerances.noise);
    stops.extend(part.cuts.stops_along(seam, gap));
    stops.sort_by(f64::total_cmp);
    let is_in_material = |point: Point| outline.encloses(point) && !outline.is_within(point, part.tolerances.outline);
    let mut middles = stops.windows(2).map(|pair| seam.point_at(pair[0].midpoint(pair[1])));
    middles.find(|point| !part.cuts.is_within(*point, gap) && is_in_material(*point))
}
