//! The patterns of joints that floor layers avoid.

/// Joints within this share of a whole piece's length look as if they were in line.
const IN_LINE: f64 = 0.06;

/// The share of `joints` that make an H or a staircase with those of the two rows before, from 0 to 1.
///
/// In an H a joint lies in line with one two rows back. In a staircase it is as far from one in the last row as that is
/// from one in the row before. All lists are in order, and `length` is that of a whole piece.
pub fn regularity(joints: &[f64], last: &[f64], before_last: &[f64], length: f64) -> f64 {
    let is_taken =
        |place: f64| nearest(before_last, place).is_some_and(|other| (other - place).abs() < IN_LINE * length);
    let is_regular =
        |joint: &&f64| is_taken(**joint) || nearest(last, **joint).is_some_and(|step| is_taken(2.0 * step - **joint));
    joints.iter().filter(is_regular).count() as f64 / joints.len().max(1) as f64
}

fn nearest(joints: &[f64], place: f64) -> Option<f64> {
    let next = joints.partition_point(|joint| *joint < place);
    let around = &joints[next.saturating_sub(1)..joints.len().min(next + 1)];
    around.iter().copied().min_by(|a, b| (a - place).abs().total_cmp(&(b - place).abs()))
}
