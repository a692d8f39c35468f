//! With a stagger, no seams cross, and two that end on one seam from opposite sides are that far apart.
//! Drawn seams may do both among themselves.

use super::given::Given;
use super::rule::{PartView, Rule, first_faults};
use crate::geometry::{ObbTree, OrientedBox, Point, Segment};
use crate::verify::fault::Fault;

/// Headings that differ by less than this many radians are the same.
const SAME_HEADING: f64 = 1e-3;

pub struct Stagger;

/// A point inside the material where cuts meet.
struct Meeting {
    place: Point,
    /// The unit vectors along which cuts leave it.
    headings: Vec<Point>,
}

/// Where a seam ends on a straight one.
struct Tee {
    place: Point,
    along: Point,
    stem: Point,
}

impl Rule for Stagger {
    fn part_faults(&self, part: &PartView) -> Vec<Fault> {
        if part.rules.stagger == 0.0 {
            return Vec::new();
        }
        let given = Given::of(part);
        let meetings = meetings(part);
        let is_drawn = |meeting: &Meeting| meeting.headings.iter().all(|heading| given.leaves(meeting.place, *heading));
        let crossings = meetings.iter().filter(|meeting| meeting.headings.len() > 3 && !is_drawn(meeting));
        let mut faults = first_faults(crossings.map(|meeting| Fault::at("unstaggered", "seams cross", meeting.place)));

        let tees: Vec<Tee> = meetings.iter().filter_map(Meeting::as_tee).collect();
        let places = ObbTree::new(tees.iter().map(|tee| Segment::line(tee.place, tee.place)).collect());
        let fault_at = |index| joint_too_near(part, &given, &tees, &places, index);
        faults.extend(first_faults((0..tees.len()).filter_map(fault_at)));
        faults
    }
}

/// Each once.
fn meetings(part: &PartView) -> Vec<Meeting> {
    let gap = part.tolerances.gap;
    let mut meetings = Vec::new();
    for (index, cut) in part.cuts.segments().iter().enumerate() {
        let mut places: Vec<Point> =
            part.cuts.stops_along(cut, gap).into_iter().map(|stop| cut.point_at(stop)).collect();
        places.dedup_by(|later, earlier| later.distance(*earlier) <= 2.0 * gap);
        for place in places {
            // The first of the cuts that meet speaks for them all.
            let earlier = part.cuts.find_within(place, gap, |other, _| (other < index).then_some(other));
            if earlier.is_none() && !part.outline.tree.is_within(place, part.tolerances.outline) {
                meetings.push(Meeting::at(part, place));
            }
        }
    }
    meetings
}

impl Meeting {
    fn at(part: &PartView, place: Point) -> Self {
        let gap = part.tolerances.gap;
        let mut headings: Vec<Point> = Vec::new();
        part.cuts.each_within(place, gap, |_, cut| {
            let forwards = cut.chord().unit();
            for (end, heading) in [(cut.to, forwards), (cut.from, -forwards)] {
                let is_new = headings.iter().all(|known| known.distance(heading) > SAME_HEADING);
                if is_new && end.distance(place) > 2.0 * gap {
                    headings.push(heading);
                }
            }
        });
        Self { place, headings }
    }

    fn as_tee(&self) -> Option<Tee> {
        let [a, b, c] = self.headings[..] else { return None };
        let mut choices = [[a, b, c], [b, c, a], [c, a, b]].into_iter();
        let [along, _, stem] = choices.find(|[along, back, _]| along.distance(-*back) < SAME_HEADING / 2.0)?;
        Some(Tee { place: self.place, along, stem })
    }
}

/// The fault that the tee at `index` makes with a later one. `places` holds those of all `tees`.
fn joint_too_near(part: &PartView, given: &Given, tees: &[Tee], places: &ObbTree, index: usize) -> Option<Fault> {
    let tee = &tees[index];
    let gap = part.tolerances.gap;
    let least = part.rules.stagger;
    let beside = Segment::line(tee.place - tee.along * least, tee.place + tee.along * least);
    let is_drawn = |tee: &Tee| given.leaves(tee.place, tee.stem);
    places.find(&OrientedBox::around(&beside).grown(gap + SAME_HEADING * least), |number, _| {
        let other = &tees[number];
        let between = Segment::line(tee.place, other.place);
        let distance = between.length();
        let is_in_line = tee.along.cross(other.along).abs() < SAME_HEADING
            && tee.along.cross(between.chord()).abs() <= gap + SAME_HEADING * distance;
        let is_opposite = tee.along.cross(tee.stem) * tee.along.cross(other.stem) < 0.0;
        let is_near = distance < least - part.tolerances.fit - 2.0 * gap;
        if number <= index || !(is_in_line && is_opposite && is_near) || (is_drawn(tee) && is_drawn(other)) {
            return None;
        }
        let text = format!("two joints are {distance:.3} mm apart, where the stagger is {least} mm,");
        is_all_seam(part, &between).then(|| Fault::at("unstaggered", text, tee.place).by(least - distance))
    })
}

fn is_all_seam(part: &PartView, path: &Segment) -> bool {
    let gap = part.tolerances.gap;
    let stops = part.cuts.stops_along(path, gap);
    stops.windows(2).all(|pair| part.cuts.is_within(path.point_at(pair[0].midpoint(pair[1])), gap))
}
