//! Where seams fail to run on in one line.

use crate::geometry::{Junction, Point, Seam, Segment, SegmentIndex};

/// Seams whose angle has a smaller sine run straight on.
const STRAIGHT_ON: f64 = 1e-4;
/// The eye carries a cut on over a hole of up to this share of the stock's shorter side,
const LONGEST_GAP: f64 = 0.45;
/// and takes a cut that starts within this share to its side for the same line, gone astray.
const WIDEST_STRAY: f64 = 0.2;
/// Within this share nobody sees it.
const IN_LINE: f64 = 1e-3;

/// The places inside the material where just two seams meet, at an angle.
pub fn bends(seams: &[Seam]) -> Vec<Point> {
    let mut arms: Vec<(Junction, Point)> = Vec::new();
    for seam in seams {
        let heading = seam.segment().chord().unit();
        arms.extend(seam.ends.iter().filter(|end| end.contour.is_none()).map(|end| (*end, heading)));
    }
    arms.sort_by_key(|(junction, _)| junction.node);
    let bend = |meeting: &[(Junction, Point)]| match meeting {
        [(junction, first), (_, second)] if first.cross(*second).abs() > STRAIGHT_ON => Some(junction.point),
        _ => None,
    };
    arms.chunk_by(|(first, _), (second, _)| first.node == second.node).filter_map(bend).collect()
}

/// How many ends of `cuts` are carried on by a cut that is a little out of line, and by none that is in line. `index`
/// holds the same cuts, and `scale` is the stock's shorter side.
pub fn strays(cuts: &[Segment], index: &SegmentIndex, scale: f64) -> usize {
    let strays_ahead = |cut: &Segment| {
        let heading = cut.chord().unit();
        let onward = Segment::line(cut.to, cut.to + heading * (LONGEST_GAP * scale));
        let carries_on = |other: &&Segment| {
            let gap = other.span(heading).low - cut.to.dot(heading);
            other.chord().unit().cross(heading).abs() <= STRAIGHT_ON
                && (-IN_LINE * scale..=LONGEST_GAP * scale).contains(&gap)
        };
        let sequels = index.along(onward, WIDEST_STRAY * scale).map(|(_, other)| other).filter(carries_on);
        let offsets = sequels.map(|other| heading.cross(other.from - cut.to).abs() / scale);
        (IN_LINE..WIDEST_STRAY).contains(&offsets.fold(f64::INFINITY, f64::min))
    };
    cuts.iter().flat_map(|cut| [*cut, cut.reversed()]).filter(strays_ahead).count()
}
