//! Moves items towards a corner of their sheet, through free positions only.

use crate::geometry::Point;
use crate::layout::nest::collision::Scene;
use crate::layout::packing::Position;

/// The first step of a slide, over the item's diagonal.
const FIRST_STEP: f64 = 0.25;
/// A careful slide ends when its step falls below this share of the diagonal. Less leaves finer gaps, for more queries.
pub const FINEST_STEP: f64 = 1e-5;
/// The factor on the step after a move.
const STEP_GROWTH: f64 = 1.5;
/// The factor on the step when every direction is blocked.
const STEP_DECAY: f64 = 0.25;
/// The most steps of one slide, which could otherwise creep along a slanted gap.
const MOST_STEPS: usize = 120;
/// How often compaction slides every item. Each pass opens a little room for the next.
const COMPACTION_PASSES: usize = 3;

/// The long edge of the stock that an item leans to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gravity {
    Bottom,
    Top,
}

impl Gravity {
    /// The sign of y that leads away from the edge.
    fn up(self) -> f64 {
        match self {
            Self::Bottom => 1.0,
            Self::Top => -1.0,
        }
    }

    /// Whether `first` is further back along the strip than `second`, or as far back and nearer to the edge.
    fn prefers(self, first: Point, second: Point) -> bool {
        first.x < second.x || (first.x == second.x && self.up() * first.y < self.up() * second.y)
    }
}

/// Slides a lifted item from a free position towards the start of its sheet, and then to an edge.
pub fn slide(scene: &Scene, item: usize, mut position: Position, gravity: Gravity, finest_step: f64) -> Position {
    let up = gravity.up();
    // The two slanted directions let the item slip along a neighbour's slanted side.
    let directions = [[-1.0, 0.0], [-0.5, -up], [-0.5, up], [0.0, -up]].map(Point::from);
    let sheet_start = scene.strip.start_of(scene.strip.sheet_at(position.at.x));
    let diagonal = scene.size(item, position.orientation).length();
    let mut step = FIRST_STEP * diagonal;
    for _ in 0..MOST_STEPS {
        let stepped = |direction: Point| {
            let at = position.at + direction * step;
            scene.clamp(item, position.orientation, Point::new(at.x.max(sheet_start), at.y))
        };
        let is_progress = |next: &Position| gravity.prefers(next.at, position.at) && scene.is_free(item, *next);
        if let Some(next) = directions.into_iter().map(stepped).find(is_progress) {
            position = next;
            step *= STEP_GROWTH;
        } else {
            step *= STEP_DECAY;
        }
        if step < finest_step * diagonal {
            break;
        }
    }
    position
}

/// Slides every item of a scene without overlaps towards its sheet's corner, so that the offcut is in one place.
pub fn compact(scene: &mut Scene) {
    let mut order: Vec<usize> = (0..scene.item_count()).collect();
    for _ in 0..COMPACTION_PASSES {
        // Those at the back go first, and make room for the others.
        order.sort_by(|&a, &b| scene.bounds(a).center().x.total_cmp(&scene.bounds(b).center().x));
        for &item in &order {
            let start = scene.lift(item);
            let rest = slide(scene, item, start, Gravity::Bottom, FINEST_STEP);
            scene.put(item, rest);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::nest::testing::{Fixture, at};
    use crate::layout::tests::rectangle;

    #[test]
    fn a_lone_item_slides_into_the_corner_that_it_leans_to() {
        let shapes = [rectangle(10, 10)];
        let fixture = Fixture::new(&shapes, 50.0, 0.0);
        let scene = fixture.empty_scene();
        assert_eq!(slide(&scene, 0, at(15.0, 17.0), Gravity::Bottom, FINEST_STEP), at(0.0, 0.0));
        assert_eq!(slide(&scene, 0, at(15.0, 17.0), Gravity::Top, FINEST_STEP), at(0.0, 40.0));
    }

    #[test]
    fn compaction_closes_gaps_down_to_the_spacing() {
        let shapes = [rectangle(10, 20), rectangle(10, 20)];
        let fixture = Fixture::new(&shapes, 20.0, 2.0);
        let mut scene = fixture.scene(&[[60.0, 0.0], [20.0, 0.0]], 100.0);
        compact(&mut scene);
        assert!((22.0..22.01).contains(&scene.used_length()), "{}", scene.used_length());
    }
}
