//! Joists and studs that are drawn with their thickness.

use crate::geometry::{Path, Point};

/// A rectangle at least this many times as long as wide is one joist. A squarer one is a frame of four.
const SLENDERNESS: f64 = 4.0;
/// The corners of a rectangle may be this many millimetres out of true.
const OUT_OF_TRUE: f64 = 0.1;

/// The middle line of a long rectangle; any other path as it is.
pub fn middle_line(path: Path) -> Path {
    let Some([a, b, c, d]) = rectangle(&path) else { return path };
    if a.distance(b) >= SLENDERNESS * b.distance(c) {
        Path::polyline([a.lerp(d, 0.5), b.lerp(c, 0.5)])
    } else if b.distance(c) >= SLENDERNESS * a.distance(b) {
        Path::polyline([a.lerp(b, 0.5), d.lerp(c, 0.5)])
    } else {
        path
    }
}

fn rectangle(path: &Path) -> Option<[Point; 4]> {
    let sides: Vec<_> = path.segments().filter(|side| side.length() > OUT_OF_TRUE).take(5).collect();
    let sides = <[_; 4]>::try_from(sides).ok()?;
    let [a, b, c, d] = sides.map(|side| side.from);
    let is_closed = sides[3].to.distance(a) <= OUT_OF_TRUE;
    // The diagonals of a rectangle halve each other and are equally long.
    let is_parallelogram = a.lerp(c, 0.5).distance(b.lerp(d, 0.5)) <= OUT_OF_TRUE;
    let is_square = (a.distance(c) - b.distance(d)).abs() <= OUT_OF_TRUE;
    (is_closed && is_parallelogram && is_square && sides.iter().all(|side| !side.is_arc())).then_some([a, b, c, d])
}
