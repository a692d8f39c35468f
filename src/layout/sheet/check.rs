//! The last word on a sheet, from the true curves as they will be cut. It shares nothing with the nester.

use std::cell::LazyCell;

use rayon::prelude::*;

use crate::error::{Error, ErrorKind};
use crate::geometry::{Bounds, BoxIndex, Point, Segment, SegmentIndex, Shape};
use crate::layout::container::Container;

/// Curves nearer than this share of their pieces' size count as crossing.
const TOUCHING: f64 = 1e-8;

/// Refuses placed shapes that leave the page or enter its margin, overlap, or are nearer than the spacing.
pub fn check(shapes: &[Shape], ids: &[&str], page: Bounds, container: &Container) -> Result<(), Error> {
    match first_clash(shapes, ids, page, container) {
        Some((_, message)) => Err(bad_layout(message)),
        None => Ok(()),
    }
}

/// The index of the first shape that [`check`] would refuse, and why.
pub fn first_clash(shapes: &[Shape], ids: &[&str], page: Bounds, container: &Container) -> Option<(usize, String)> {
    let boxes: Vec<Bounds> = shapes.iter().map(Shape::bounds).collect();
    let inside_margins = Bounds { min: page.min + container.corner(), max: page.max - container.corner() };
    let room = inside_margins.grown(container.checked_slack);
    if let Some(piece) = boxes.iter().position(|bounds| !room.contains(bounds.min) || !room.contains(bounds.max)) {
        return Some((piece, format!("piece {} leaves the stock", ids[piece])));
    }

    let pieces = Pieces { shapes, index: BoxIndex::new(boxes.iter().copied()), boxes, container };
    let clash = (0..shapes.len()).into_par_iter().find_map_first(|first| pieces.clash_with_later(first));
    let Clash { first, second, place } = clash?;
    Some((first, format!("pieces {} and {} overlap or are too near at {place}", ids[first], ids[second])))
}

fn bad_layout(message: String) -> Error {
    Error::new(ErrorKind::Fault, "bad-layout", message).with_mend(
        "this is a fault in graincut, not in the drawing; try a slightly different --spacing or another --effort, \
         or use --layout pieces and place the pieces in the machine's program",
    )
}

/// Two pieces that overlap or are too near.
struct Clash {
    first: usize,
    second: usize,
    place: Point,
}

/// The pieces of one sheet, indexed by place.
struct Pieces<'a> {
    shapes: &'a [Shape],
    boxes: Vec<Bounds>,
    index: BoxIndex,
    container: &'a Container,
}

impl Pieces<'_> {
    /// A clash of the piece `first` with one that has a higher number.
    fn clash_with_later(&self, first: usize) -> Option<Clash> {
        let least_gap = self.container.spacing - self.container.slack;
        let own_shape = &self.shapes[first];
        let own_box = self.boxes[first];
        // Where the boxes keep the spacing, as in a shelf packing, this index is never built.
        let own_curves = LazyCell::new(|| SegmentIndex::new(own_shape.segments()));
        for second in self.index.meeting(own_box.grown(self.container.spacing)) {
            let other_box = self.boxes[second];
            if second <= first || gap_between(own_box, other_box) >= least_gap {
                continue;
            }
            // Even without a spacing, curves that cross must be found.
            let smaller_diagonal = own_box.size().length().min(other_box.size().length());
            let radius = least_gap.max(TOUCHING * smaller_diagonal);
            let other_shape = &self.shapes[second];
            let place = point_within(radius, &own_curves, other_shape)
                .or_else(|| corner_inside(own_shape, other_shape))
                .or_else(|| corner_inside(other_shape, own_shape));
            if let Some(place) = place {
                return Some(Clash { first, second, place });
            }
        }
        None
    }
}

/// The widest gap between two boxes along either axis; negative if they overlap.
fn gap_between(first: Bounds, second: Bounds) -> f64 {
    let ahead = second.min - first.max;
    let behind = first.min - second.max;
    ahead.x.max(ahead.y).max(behind.x).max(behind.y)
}

/// A point of the shape's boundary that is nearer than `radius` to one of `curves`.
fn point_within(radius: f64, curves: &SegmentIndex, shape: &Shape) -> Option<Point> {
    for side in shape.segments() {
        // The index is asked along the chord, from which an arc strays by its sagitta.
        let sagitta = side.bulge.abs() * side.chord().length() / 2.0;
        for (_, curve) in curves.along(Segment::line(side.from, side.to), radius + sagitta) {
            let (on_side, on_curve) = side.closest_pair(curve);
            if on_side.distance(on_curve) < radius {
                return Some(on_side);
            }
        }
    }
    None
}

/// Where boundaries do not meet, one corner tells whether `inner` lies in the material of `outer`.
fn corner_inside(outer: &Shape, inner: &Shape) -> Option<Point> {
    let corner = inner.outer.vertices.first()?.point;
    outer.contains(corner).then_some(corner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Contour;
    use crate::model::Rules;

    fn disc(x: f64, y: f64, radius: f64) -> Contour {
        Contour::circle(Point::new(x, y), radius)
    }

    fn verdict(first: Shape, second: Contour, spacing: f64) -> Result<(), String> {
        let container = Container::new(&Rules::new(200.0).with_length(200.0).with_margin(10.0), spacing);
        let shapes = [first, Shape::new(second, [])];
        check(&shapes, &["1A", "1B"], container.page(0.0), &container).map_err(|error| error.message().to_owned())
    }

    #[test]
    fn arcs_keep_the_spacing_between_their_ends() {
        // The centres are 50 apart.
        let pair =
            |radius, spacing| verdict(Shape::new(disc(60.0, 60.0, 25.0), []), disc(90.0, 100.0, radius), spacing);
        assert_eq!(pair(24.99, 0.0), Ok(()));
        assert_eq!(pair(20.0, 5.0), Ok(()));
        assert!(pair(25.01, 0.0).unwrap_err().starts_with("pieces 1A and 1B overlap"));
        assert!(pair(20.01, 5.0).is_err());
    }

    #[test]
    fn a_piece_may_lie_in_a_hole_but_not_in_material() {
        let large = disc(100.0, 100.0, 80.0);
        let small = disc(100.0, 100.0, 20.0);
        assert_eq!(verdict(Shape::new(large.clone(), [disc(100.0, 100.0, 30.0)]), small.clone(), 5.0), Ok(()));
        assert!(verdict(Shape::new(large.clone(), []), small.clone(), 5.0).is_err());
        assert!(verdict(Shape::new(small.clone(), []), large, 5.0).is_err());
        assert!(verdict(Shape::new(small.clone(), []), small, 0.0).is_err());
    }

    #[test]
    fn the_margin_stays_free() {
        let at = |y| verdict(Shape::new(disc(50.0, 50.0, 20.0), []), disc(150.0, y, 20.0), 0.0);
        assert_eq!(at(170.0), Ok(()));
        assert_eq!(at(170.01), Err("piece 1B leaves the stock".to_owned()));
    }
}
