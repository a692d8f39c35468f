//! The marks by which a scarf is planed.

use crate::finish::lane::Lane;
use crate::geometry::{Path, Segment, Span};
use crate::model::Joint;

/// Hatching strokes are about this many slope lengths apart.
const HATCH_PITCH: f64 = 2.0;
/// The most strokes on a seam, however long.
const MOST_STROKES: f64 = 250.0;

/// Whether the piece on the left of `seam` is planed on the face that is marked. Its neighbour is planed on the back.
pub fn is_planed_on_face(seam: Segment) -> bool {
    seam.chord().left().dot(Joint::TONGUE_SIDE) < 0.0
}

/// The line at which the slope starts, and hatching over the slope if it is on this face. `length` is the slope's.
pub fn scarf_marks(seam: Segment, length: f64) -> Vec<Path> {
    let lane = Lane::beside(seam, Span::EMPTY);
    let half = length / 2.0;
    // The line runs past the seam's ends, to meet an outline that slants away.
    let mut marks = vec![Path::polyline([lane.point(-half, half), lane.point(lane.along.high + half, half)])];
    if is_planed_on_face(seam) {
        let count = (lane.along.high / (HATCH_PITCH * length)).ceil().min(MOST_STROKES);
        let step = lane.along.high / count;
        let lean = half.min(step / 4.0);
        for index in 0..count as usize {
            let middle = (index as f64 + 0.5) * step;
            marks.push(Path::polyline([lane.point(middle - lean, half), lane.point(middle + lean, -half)]));
        }
    }
    marks
}
